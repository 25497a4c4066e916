"""Whole series at the wrong level, as when a gauge's file is in inches or tenths of a mm."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import some
from regional.notices import series as series_notices
from regional.series.durations import parse_duration
from regional.series.plausibility import ARID, world_record
from regional.series.quality_log import EXCLUDED, FLAGGED, Finding, about_gauge
from regional.sphere import cartesian, nearest_others

CHECK = "level"
# The limits are judgements.
_NEIGHBOURS = 8
_NEIGHBOUR_KM = 500
_FEWEST_TO_COMPARE = 3
_FEWEST_TO_AGREE = 5
_AGREEMENT = 2  # neighbours agree when their quartiles are within this factor
_ODD = 3  # times the neighbours' level, which a mountain can reach
_WRONG = 6  # and which only a wrong unit reaches
# Shares of the world record. Only deserts and the wettest slopes have a level beyond them.
_LOWEST = 0.004
_HIGHEST = 0.2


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
    if placed.sum() > _FEWEST_TO_COMPARE:
        xyz = cartesian(places["lat"][placed], places["lon"][placed])
        index, near = nearest_others(xyz, _NEIGHBOURS, _NEIGHBOUR_KM)
        heard = near.sum(axis=1) >= _FEWEST_TO_COMPARE
        others = np.where(near, levels[placed][index], np.nan)[heard]
        if len(rows := np.flatnonzero(placed)[heard]):
            low, usual[rows], high = np.nanquantile(others, [0.25, 0.5, 0.75], axis=1)
            agreed[rows] = (near[heard].sum(axis=1) >= _FEWEST_TO_AGREE) & (high < _AGREEMENT * low)
    return usual, agreed


def check_levels(levels: pd.DataFrame, stations: pd.DataFrame | None) -> Iterator[Finding]:
    """Findings for the table of `usual_depths`. With positions, neighbours are compared too."""
    positions = (pd.DataFrame() if stations is None else stations).reindex(columns=["lat", "lon"])
    for duration, rows in levels.groupby("duration", sort=False):
        level, record = rows["level"].to_numpy(), world_record(parse_duration(duration).minutes)
        usual, agreed = _around(level, positions.reindex(rows["station"]))
        times = level / usual
        rare = (level < _LOWEST * record) | (level > _HIGHEST * record)
        apart = np.maximum(times, 1 / times)
        # Neighbours whose own level is rare may be the ones in the wrong unit.
        wrong = (apart > _WRONG) & agreed & (usual > ARID * record) & (usual < _HIGHEST * record)
        for at in np.flatnonzero((apart > _ODD) | rare):
            if apart[at] > _ODD:
                reason = series_notices.LEVEL_UNLIKE_NEIGHBOURS(times=times[at])
            else:
                reason = series_notices.RARE_LEVEL(depth=level[at])
            action = EXCLUDED if wrong[at] else FLAGGED
            yield about_gauge(rows["station"].iloc[at], CHECK, action, reason, duration)


def level_notices(log: pd.DataFrame, usable: pd.DataFrame) -> list[str]:
    """Warnings for the log's odd levels, since one such gauge bends the whole map around it."""
    odd = log[log["check"] == CHECK]
    keys = ["station", "duration"]
    used = odd[odd["action"] == FLAGGED].merge(usable[keys], on=keys)["station"].unique()
    dropped = odd["station"][odd["action"] == EXCLUDED].unique()
    texts: list[str] = []
    if len(used):
        texts.append(series_notices.ODD_LEVELS_IN_USE(stations=some(used)))
    if len(dropped):
        texts.append(series_notices.WRONG_LEVELS_LEFT_OUT(stations=some(dropped)))
    return texts
