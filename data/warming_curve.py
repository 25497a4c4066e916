"""Derives the curve of global warming that regional ships, regional/data/warming.csv.

python -m data.warming_curve SOURCE    SOURCE holds observed_warming.csv and ar6_warming.csv

The observations are those of the Indicators of Global Climate Change (CC BY 4.0). The scenarios
are those of the IPCC's sixth assessment, figure SPM.8a (Fyfe et al. 2021).
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from regional.idf.warming import CURVE_FILE, LAST_YEAR, MIDDLE_SCENARIO, SCENARIOS

SMOOTHING_YEARS = 11  # long enough to average out El Niño, and one solar cycle
JOINED_BY = 2040  # from here on each scenario is the published one, with no offset
WIDTH_OF_90_PERCENT = 3.29  # in standard deviations


def read_scenario(source: Path, name: str) -> pd.DataFrame:
    """One scenario by year. The published ones end in 2099, so the last step is repeated."""
    table = pd.read_csv(source / "ar6_warming.csv")
    table = table[table["scenario"].str.lower() == name].drop(columns="scenario").set_index("year")
    table.loc[LAST_YEAR] = 2 * table.loc[LAST_YEAR - 1] - table.loc[LAST_YEAR - 2]
    return table


def smoothed_past(source: Path) -> pd.Series:
    """The centred mean of the observations, up to the last observed year."""
    observed = pd.read_csv(source / "observed_warming.csv", index_col="year")["anomaly_c"]
    past = observed.rolling(SMOOTHING_YEARS, center=True, min_periods=1).mean()
    # A window cut short would lag behind the warming, so the last years take the assessed pace.
    last_whole = observed.index[-1] - SMOOTHING_YEARS // 2
    pace = read_scenario(source, MIDDLE_SCENARIO)["mean_c"].loc[last_whole : observed.index[-1]]
    past.loc[last_whole:] = past[last_whole] + pace - pace[last_whole]
    return past


def curves(source: Path) -> pd.DataFrame:
    """By year: each scenario's warming in °C, and its deviation in the years not yet observed."""
    past = smoothed_past(source)
    last = past.index[-1]
    columns = {}
    for name in SCENARIOS:
        scenario = read_scenario(source, name)
        future = scenario.loc[last + 1 :]
        step = past[last] - scenario["mean_c"][last]
        offset = np.interp(future.index, [last, JOINED_BY], [step, 0])
        columns[name] = pd.concat([past, future["mean_c"] + offset])
        columns[f"{name}_sd"] = (future["p95_c"] - future["p05_c"]) / WIDTH_OF_90_PERCENT
    return pd.DataFrame(columns).round(3)


if __name__ == "__main__":
    curves(Path(sys.argv[1])).to_csv(CURVE_FILE, lineterminator="\n")
