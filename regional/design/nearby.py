"""The greatest depths that gauges have measured near a place."""

from __future__ import annotations

import tomllib

import pandas as pd
from numpy.typing import ArrayLike

from regional.atlas.atlas import Atlas
from regional.atlas.examples import FITTED, example_folder
from regional.messages import message
from regional.network.network import CELL_PREFIX
from regional.series.durations import DAY, e_folds, parse_duration
from regional.sphere import cartesian, nearest

# An example holds no annual maxima. Among its inputs, this file would pass for them.
GREATEST_FILE = "greatest.csv"
RARE_YEARS = 100  # from this return period on, an answer comes with what has fallen nearby
REACH_KM = 100  # a storm this near could as well have fallen on the site; a judgement
LISTED = 3  # gauges for each duration
COLUMNS = ["duration", "depth_mm", "station", "name", "year", "km"]
GREATER_STORMS = message(
    "A design depth is no upper limit. Storms far beyond it do occur, and most miss the gauges: "
    "Petrópolis, in Brazil, had 534 mm in 24 h in 2022."
)


def greatest_of(maxima: pd.DataFrame) -> pd.DataFrame:
    """Each gauge's greatest annual maximum at each duration, with its year."""
    ordered = maxima.sort_values(["station", "duration", "depth_mm"])
    greatest = ordered.drop_duplicates(["station", "duration"], keep="last")
    greatest = greatest[~greatest["station"].astype(str).str.startswith(CELL_PREFIX)]
    return greatest[["station", "duration", "year", "depth_mm"]].astype({"year": int})


def greatest_in(atlas: Atlas) -> pd.DataFrame:
    """As `greatest_of`, with names and positions. Empty for an atlas made from L-moments."""
    network = atlas.findings.network
    greatest = greatest_of(network.maxima)
    for folder in map(example_folder, FITTED if greatest.empty else ()):
        study = tomllib.loads((folder / "study.toml").read_text("utf-8"))
        path = folder / GREATEST_FILE
        if (study["name"], study["data"]["source"]) == (atlas.name, atlas.source) and path.exists():
            greatest = pd.read_csv(path, dtype={"station": str})
    places = network.stations[["name", "lat", "lon"]].fillna({"name": ""})
    return greatest.join(places, on="station", how="inner")


def greatest_near(
    greatest: pd.DataFrame, lat: ArrayLike, lon: ArrayLike, duration: str
) -> pd.DataFrame:
    """The largest of `greatest_in` within reach of some places, with their distance in `km`.

    They are for the measured duration closest to this one. Daily gauges are many and old, so the
    closest duration in days is listed too, from a day up.
    """
    if greatest.empty:
        return pd.DataFrame(columns=COLUMNS)
    places, gauges = cartesian(lat, lon).reshape(-1, 3), cartesian(greatest["lat"], greatest["lon"])
    near = greatest.assign(km=nearest(places, gauges)[0][:, 0])
    near = near[near["km"] <= REACH_KM]
    measured = sorted(near["duration"].unique(), key=lambda one: e_folds(one, duration))
    chosen = measured[:1]
    if parse_duration(duration).minutes >= DAY:
        chosen = list({parse_duration(one).fixed: one for one in measured[:2][::-1]}.values())
    near = near[near["duration"].isin(chosen)].sort_values(["duration", "depth_mm"])
    return near[::-1].groupby("duration").head(LISTED)[COLUMNS]


def none_near(greatest: pd.DataFrame) -> str:
    """Why nothing is listed."""
    if greatest.empty:
        return message("This atlas holds no single year's depths, so the greatest are not listed.")
    return message("No gauge of the atlas lies within {km} km.", km=REACH_KM)
