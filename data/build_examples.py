"""Rebuilds the bundled examples.

python -m data.build_examples SOURCE    their tables from the source records, then their atlases
python -m data.build_examples           only their atlases, as after a change to the method
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import regional
from data import sources
from regional.atlas.examples import FITTED, example_folder
from regional.design.nearby import GREATEST_FILE, greatest_of
from regional.idf.learned_ratios import GRID_DEGREES, RATIO_MINUTES, RATIOS_FILE
from regional.idf.trends import SUMS
from regional.model.climate import sums_table
from regional.network.loading import Loaded, load
from regional.network.network import Network
from regional.sphere import cartesian, distances, nearest

SOUTHERN_STATES = ["RS", "SC"]
# A sum over fewer gauges would give away their records, which are not ours to publish.
FEWEST_IN_SUM = 3
FARTHEST_MERGE_KM = 500  # the distance over which rates are pooled anyway
NODES_WITHIN_KM = 300  # of a gauge: enough to cover the Amazon's gaps


def screened(source: Path) -> Loaded:
    """The gauges of all three agencies, screened as one national network."""
    agencies = [sources.ana(source), sources.inmet(source), sources.alerta_rio(source)]
    stations, maxima = (pd.concat(tables) for tables in zip(*agencies, strict=True))
    data = {"stations": stations, "maxima": maxima, "monthly_maxima": sources.monthly(source)}
    return load(regional.load_study({"data": data}))


def write_monthly_statistics(statistics: pd.DataFrame) -> None:
    """Those of the series that have enough years of every month to give away no record."""
    years = statistics.groupby(["station", "duration"])["years"]
    whole = (years.transform("size") == 12) & (years.transform("min") >= FEWEST_IN_SUM)
    path = example_folder("brazil") / "inputs" / "monthly_statistics.csv"
    statistics[whole].round(2).to_csv(path, index=False, lineterminator="\n")


def without_single_records(year: pd.DataFrame) -> pd.DataFrame:
    """One year's trend sums, with each thin cell added to the nearest, or else left out."""
    xyz, sums = cartesian(year["lat"], year["lon"]), year[SUMS].to_numpy(float, copy=True)
    km, kept = distances(xyz, xyz), np.ones(len(year), bool)
    for row in np.argsort(sums[:, 0], kind="stable"):
        if sums[row, 0] < FEWEST_IN_SUM:
            kept[row] = False
            nearest = np.where(kept, km[row], np.inf).argmin()
            if kept[nearest] and km[row, nearest] <= FARTHEST_MERGE_KM:
                sums[nearest] += sums[row]
    return year.assign(**dict(zip(SUMS, sums.T, strict=True)))[kept].astype({"gauges": int})


def write_tables(example: str, network: Network) -> None:
    """Only statistics are written: positions, L-moments, greatest depths and a trend's sums."""
    inputs = example_folder(example) / "inputs"
    places = network.stations[["name", "lat", "lon", "elevation_m", "uf"]]
    places.round({"lat": 4, "lon": 4, "elevation_m": 0}).to_csv(inputs / "stations.csv")
    table = network.lmoments.rename(columns={"first": "first_year", "last": "last_year"})
    table = table.round({"mean": 2, "median": 2, "daily_mean": 2, "warming_c": 2}).round(4)
    table.to_csv(inputs / "lmoments.csv", index=False)
    greatest = greatest_of(network.maxima).round({"depth_mm": 1})
    greatest.to_csv(inputs.parent / GREATEST_FILE, index=False)
    years = sums_table(network).groupby(["duration", "year"])
    sums = pd.concat(without_single_records(year) for _, year in years)
    sums.sort_index().round(4).to_csv(inputs / "trend_sums.csv", index=False)


def write_atlas(example: str) -> None:
    atlas = regional.fit(example_folder(example) / "study.toml")
    atlas.validate()
    (example_folder(example) / "atlas.nc").unlink(missing_ok=True)
    atlas.save(example_folder(example))


def write_learned_ratios() -> None:
    """The 2-year ratios of `brazil` at the nodes of a grid, for networks without recorders."""
    atlas = regional.Atlas.open(example_folder("brazil"))
    lat, lon = (one.ravel() for one in np.mgrid[-90:90:GRID_DEGREES, -180:180:GRID_DEGREES])
    gauges = atlas.model.measured[0].xyz
    near = nearest(gauges, cartesian(lat, lon))[0][:, 0] < NODES_WITHIN_KM
    names = [f"{minutes}min" for minutes in RATIO_MINUTES]
    depth = atlas.depths(lat[near], lon[near], None, [*names, "24h"], 2).depth[..., 0]
    table = pd.DataFrame({"lat": lat[near], "lon": lon[near]})
    table[names] = (depth[:, :-1] / depth[:, -1:]).round(3)
    table.to_csv(RATIOS_FILE, index=False, lineterminator="\n")


def main(source: Path | None) -> None:
    if source:
        loaded = screened(source)
        network = loaded.network
        write_monthly_statistics(loaded.monthly)
        elsewhere = network.stations.index[~network.stations["uf"].isin(SOUTHERN_STATES)]
        write_tables("southern-brazil", network.without(elsewhere))
        write_tables("brazil", network)
    for example in FITTED:
        write_atlas(example)
    write_learned_ratios()


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
