"""Whole series at the wrong level, as when a gauge's file is in inches or tenths of a mm."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import notice, some
from regional.series.durations import parse_duration
from regional.series.plausibility import ARID, EXCLUDED, FLAGGED, Finding, about_gauge, world_record
from regional.sphere import cartesian, nearest

CHECK = "level"
_NEIGHBOURS, _NEIGHBOUR_KM = 8, 500
_ODD, _WRONG = 3, 6  # times the neighbours' level: mountains reach the first, and units the second
_LOWEST, _HIGHEST = 0.004, 0.2  # of the world record: only deserts and the wettest slopes pass them


def usual_depths(maxima: pd.DataFrame, lmoments: pd.DataFrame | None = None) -> pd.DataFrame:
    """Each series' `level`: the median of its wet years, or else its given mean."""
    wet = maxima[maxima["depth_mm"] > 0].groupby(["station", "duration"])["depth_mm"]
    parts = [wet.median()]
    if lmoments is not None and len(lmoments):
        parts.append(lmoments.set_index(["station", "duration"])["mean"])
    levels = pd.concat([part.astype(float) for part in parts]).rename("level").reset_index()
    return levels[levels["level"] > 0]


def _around(levels: Array, places: pd.DataFrame) -> tuple[Array, Array]:
    """The neighbours' median level, NaN with under three; and whether five or more agree on it."""
    placed = places.notna().all(axis=1).to_numpy()
    usual, agreed = np.full(len(levels), np.nan), np.zeros(len(levels), bool)
    if placed.sum() > 3:
        xyz = cartesian(places["lat"][placed], places["lon"][placed])
        km, index = nearest(xyz, xyz, _NEIGHBOURS + 1)
        near = (km <= _NEIGHBOUR_KM) & (index != np.arange(len(xyz))[:, None])
        heard = near.sum(axis=1) >= 3
        others = np.where(near, levels[placed][index], np.nan)[heard]
        if len(rows := np.flatnonzero(placed)[heard]):
            low, usual[rows], high = np.nanquantile(others, [0.25, 0.5, 0.75], axis=1)
            agreed[rows] = (near[heard].sum(axis=1) >= 5) & (high < 2 * low)
    return usual, agreed


def check_levels(levels: pd.DataFrame, stations: pd.DataFrame | None) -> Iterator[Finding]:
    """Findings for the table of `usual_depths`. With positions, neighbours are heard too."""
    positions = (pd.DataFrame() if stations is None else stations).reindex(columns=["lat", "lon"])
    for duration, rows in levels.groupby("duration", sort=False):
        level, record = rows["level"].to_numpy(), world_record(parse_duration(duration).minutes)
        usual, agreed = _around(level, positions.reindex(rows["station"]))
        times, rare = level / usual, (level < _LOWEST * record) | (level > _HIGHEST * record)
        apart = np.maximum(times, 1 / times)
        # Neighbours whose own level is rare may be the ones in the wrong unit.
        wrong = (apart > _WRONG) & agreed & (usual > ARID * record) & (usual < _HIGHEST * record)
        for at in np.flatnonzero((apart > _ODD) | rare):
            reason = (
                notice(f"its usual maximum is {times[at]:.2f} times its neighbours'")
                if apart[at] > _ODD
                else notice(f"its usual maximum, {level[at]:.1f} mm, is rare in any climate")
            )
            action = EXCLUDED if wrong[at] else FLAGGED
            yield about_gauge(rows["station"].iloc[at], CHECK, action, reason, duration)


def level_notices(log: pd.DataFrame, usable: pd.DataFrame) -> list[str]:
    """Warnings for the log's odd levels, since one such gauge bends the whole map around it."""
    odd = log[log["check"] == CHECK]
    keys = ["station", "duration"]
    used = odd[odd["action"] == FLAGGED].merge(usable[keys], on=keys)["station"].unique()
    dropped = odd["station"][odd["action"] == EXCLUDED].unique()
    texts = []
    if len(used):
        texts.append(
            notice(f"Unusually high or low series are in use. Check their units: {some(used)}.")
        )
    if len(dropped):
        texts.append(
            notice(f"Series far from their neighbours' level were left out: {some(dropped)}.")
        )
    return texts
