"""What the measurements of accuracy share: networks, folds, and scores against maxima."""

import numpy as np
import pandas as pd

import regional
from data.sources import read

FOLDS = 5
PARTS = {
    "North": "AM PA AC RO RR AP TO",
    "Northeast": "MA PI CE RN PB PE AL SE BA",
    "Centre-West": "GO MT MS DF",
    "Southeast": "SP RJ MG ES",
    "South": "RS SC PR",
}
PART_OF_STATE = {state: part for part, states in PARTS.items() for state in states.split()}


def markdown(table):
    rows = [table.columns, ["---"] * table.shape[1], *table.astype(str).to_numpy()]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def network(folder):
    """The stations.csv and maxima.csv of a folder, in regional's own formats."""
    return read(folder / "stations.csv"), read(folder / "maxima.csv")


def deal(count, rng=None):
    """A fold for each of so many gauges."""
    return (rng or np.random.default_rng(0)).permutation(count) % FOLDS


def study(stations, maxima):
    """A study with default settings, of those of the stations that have maxima."""
    places = stations.loc[stations["station"].isin(maxima["station"])]
    places = places[["station", "lat", "lon", "elevation_m"]]
    used = maxima[maxima["station"].isin(places["station"])]
    return {"data": {"stations": places, "maxima": used}}


def fit(stations, maxima):
    return regional.fit(study(stations, maxima))


def design_depths(atlas, stations, durations, periods):
    """The atlas's table at some gauges, with its depth named `design`."""
    where = stations["lat"], stations["lon"], stations["elevation_m"]
    table = atlas.idf(*where, durations, periods, stations["station"])
    table = table.rename(columns={"point": "station", "depth_mm": "design"})
    return table[["station", "duration", "return_period", "design", "lower_mm", "upper_mm"]]


def gev_depths(samples, periods):
    """The depths of each sample's own GEV, by L-moments."""
    gev = regional.family("gev")
    fitted = gev.fit(regional.sample_lmoments(samples))
    return gev.quantile(1 - 1 / np.array(periods), fitted[..., None, :])


def against_years(rows):
    """For rows of `depth_mm`, `design` and `return_period`: how often, and the quantile loss."""
    excess = rows["depth_mm"] - rows["design"]
    loss = excess * ((excess > 0) - 1 / rows["return_period"])
    return pd.Series({"exceeded_every": 1 / (excess > 0).mean(), "loss": loss.mean()})
