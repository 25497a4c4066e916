"""Rebuilds the bundled examples.

python -m data.build_examples SOURCE    their tables from the source records, then their atlases
python -m data.build_examples           only their atlases, as after a change to the method
"""

from __future__ import annotations

import sys
from pathlib import Path

import pandas as pd

import regional
from data import sources
from regional.atlas.examples import FITTED, example_folder
from regional.network.loading import load

SOUTHERN_STATES = ["RS", "SC"]


def screened_statistics(source: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The stations and L-moments of all three agencies, screened as one national network."""
    agencies = [sources.ana(source), sources.inmet(source), sources.alerta_rio(source)]
    stations, maxima = (pd.concat(tables) for tables in zip(*agencies, strict=True))
    network = load(regional.load_study({"data": {"stations": stations, "maxima": maxima}})).network
    return network.stations, network.lmoments


def write_tables(example: str, stations: pd.DataFrame, lmoments: pd.DataFrame) -> None:
    inputs = example_folder(example) / "inputs"
    places = stations[["name", "lat", "lon", "elevation_m", "uf"]]
    places.round({"lat": 4, "lon": 4, "elevation_m": 0}).to_csv(inputs / "stations.csv")
    table = lmoments[lmoments["station"].isin(stations.index)]
    table = table.rename(columns={"first": "first_year", "last": "last_year"})
    table = table.round({"mean": 2, "median": 2, "daily_mean": 2}).round(4)
    table.to_csv(inputs / "lmoments.csv", index=False)


def write_atlas(example: str) -> None:
    atlas = regional.fit(example_folder(example) / "study.toml")
    atlas.validate()
    (example_folder(example) / "atlas.nc").unlink(missing_ok=True)
    atlas.save(example_folder(example))


def main(source: Path | None) -> None:
    if source:
        stations, lmoments = screened_statistics(source)
        write_tables("southern-brazil", stations[stations["uf"].isin(SOUTHERN_STATES)], lmoments)
        write_tables("brazil", stations, lmoments)
    for example in FITTED:
        write_atlas(example)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
