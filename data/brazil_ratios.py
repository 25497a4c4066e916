"""Computes the ratios between durations that regional/idf/measured.py holds.

python -m data.brazil_ratios SOURCE
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from data import sources
from regional import growth_curve, lmoment_table
from regional.series.durations import parse_duration


def _mean_maxima(maxima: pd.DataFrame) -> pd.DataFrame:
    """Each gauge's mean maximum, with a column for each sliding duration in minutes."""
    means = maxima[maxima["duration"] != "1day"].pivot_table("depth_mm", "station", "duration")
    return means.rename(columns=lambda text: int(parse_duration(text).minutes))


def below_an_hour(source: Path) -> pd.DataFrame:
    """Ratios to 1 h at each place: by its equation, or by its mean maxima in Rio de Janeiro."""
    equations = sources.equations(source)
    published = {t: sources.equation_depth(equations, t, 2) for t in (5, 10, 15, 30, 60)}
    rio = _mean_maxima(sources.alerta_rio(source)[1])[[15, 30, 60]]
    depths = pd.concat([pd.DataFrame(published), rio], keys=["equations", "rio"])
    return depths.div(depths[60], axis=0)


def period_exponents(source: Path) -> pd.Series:
    """The e for which a ratio to 1 h goes as T^e, from the growth curves of Rio de Janeiro.

    The equations cannot tell, since their form gives every duration the same growth.
    """
    lmoments, periods = lmoment_table(sources.alerta_rio(source)[1]), np.array([2, 5, 10, 25, 50])
    growth = {
        minutes: growth_curve(lmoments[lmoments["duration"] == name]).quantile(1 - 1 / periods)
        for minutes, name in ((15, "15min"), (30, "30min"), (60, "1h"))
    }
    ratios = np.log(pd.DataFrame(growth).div(growth[60], axis=0))
    return ratios.apply(lambda column: np.polyfit(np.log(periods), column, 1)[0])


def measured_ratios(source: Path) -> dict[str, dict[int, float]]:
    """The tables of `regional.idf.measured`, by name."""
    short, hourly = below_an_hour(source), _mean_maxima(sources.inmet(source)[1])
    long = hourly[[60, 120, 180, 360, 720, 1440]].div(hourly[1440], axis=0)
    return {
        "TO_ONE_HOUR": short.drop(columns=60).median().round(3).to_dict(),
        # Rio's gauges stand in one city, and would understate the scatter over the country.
        "DEVIATION_TO_ONE_HOUR": np.log(short.loc["equations"]).std().round(3).to_dict(),
        "PERIOD_EXPONENT": period_exponents(source).round(3).to_dict(),
        "TO_24_HOURS": long.median().round(3).to_dict(),
    }


if __name__ == "__main__":
    for name, table in measured_ratios(Path(sys.argv[1])).items():
        print(f"{name} = {table}")
