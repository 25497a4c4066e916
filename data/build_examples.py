"""Rebuilds the bundled examples' tables from the source records.

python data/build_examples.py ../shared/data/brazil
"""

from __future__ import annotations

import sys
from pathlib import Path

import pandas as pd

from regional.study.inputs import load
from regional.study.settings import load_study

EXAMPLES = Path(__file__).resolve().parents[1] / "regional" / "data"
RECORDED = "1h,2h,3h,6h,12h,24h,48h,72h,120h,168h,1day,2day,3day,5day,7day"


def daily_gauges(source: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """ANA's gauges, screened as one national network."""
    folder = source / "brazil_annual_maxima"
    data = {"stations": folder / "stations.csv", "maxima": folder / "annual_maxima.csv"}
    network = load(load_study({"data": data})).network
    return network.stations, network.lmoments


def recording_gauges(source: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """INMET's hourly gauges. Their records are short and broken, so a fifth of a year may be
    missing.
    """
    folder = source / "inmet_hourly"
    data = {"stations": folder / "stations.csv", "series": folder / "hourly.parquet"}
    data |= {"durations": RECORDED, "max_missing": 0.2, "utc_offset": -3}
    network = load(load_study({"data": data})).network
    return network.stations, network.lmoments


def write(example: str, stations: pd.DataFrame, lmoments: pd.DataFrame) -> None:
    places = stations[["name", "lat", "lon", "elevation_m", "uf"]]
    places.round({"lat": 4, "lon": 4, "elevation_m": 0}).to_csv(
        EXAMPLES / example / "inputs" / "stations.csv"
    )
    table = lmoments[lmoments["station"].isin(stations.index)]
    table = table.rename(columns={"first": "first_year", "last": "last_year"})
    table = table.round({"mean": 2, "median": 2}).round(4)
    table.to_csv(EXAMPLES / example / "inputs" / "lmoments.csv", index=False)


def main(source: Path) -> None:
    (daily, daily_moments), (hourly, hourly_moments) = (
        daily_gauges(source),
        recording_gauges(source),
    )
    south = pd.concat([daily[daily["uf"].isin(["RS", "SC"])], hourly])
    write("southern-brazil", south, pd.concat([daily_moments, hourly_moments]))
    write("brazil", daily, daily_moments)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
