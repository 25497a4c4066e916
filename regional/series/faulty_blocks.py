"""Runs of years whose maxima are all far too low, as when an observer loses the large readings."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, repeat

import numpy as np
import pandas as pd
from scipy.special import ndtr

from regional.arrays import Array
from regional.notices import series as series_notices
from regional.series.plausibility import DEVIATION_PER_MAD
from regional.series.quality_log import EXCLUDED, Finding, about_rows

CHECK = "faulty block"
# These limits are judgements.
_LOW = 0.5  # of the median of the other years
_SHORTEST_BLOCK = 3
_FEWEST_OTHER_YEARS = 8
_LARGEST_SHARE = 0.5  # of the record; beyond it, the other years may be the faulty ones
# Droughts last, so a run must be far rarer among independent years than any test would ask.
_CHANCE = 1e-13
_LEAST_DEVIATION = 0.25  # of log maxima: a luckily even record must not make every dip a fault


def _low_runs(depths: Array) -> Iterator[Array]:
    """The positions of each run of low years. The limit is set by the years that are not low."""
    low = depths < _LOW * np.median(depths)
    low = depths < _LOW * np.median(depths[~low])
    for is_low, run in groupby(range(len(depths)), low.__getitem__):
        if is_low:
            yield np.array(list(run))


def _is_faulty(depths: Array, run: Array) -> bool:
    others = np.log(np.delete(depths, run))
    if len(run) < _SHORTEST_BLOCK or len(others) < _FEWEST_OTHER_YEARS:
        return False
    if len(run) > _LARGEST_SHARE * len(depths):
        return False
    median = np.median(others)
    deviation = max(DEVIATION_PER_MAD * np.median(np.abs(others - median)), _LEAST_DEVIATION)
    one_year = ndtr((np.log(np.median(depths[run])) - median) / deviation)
    return bool(len(depths) * one_year ** len(run) < _CHANCE)


def check_blocks(maxima: pd.DataFrame) -> Iterator[Finding]:
    """Exclude each faulty run. It needs no neighbours, so it serves a gauge that stands alone."""
    wet = maxima[maxima["depth_mm"] > 0].sort_values("year")
    for _, rows in wet.groupby(["station", "duration"]):
        depths = rows["depth_mm"].to_numpy(float)
        for run in _low_runs(depths):
            if _is_faulty(depths, run):
                block = rows.iloc[run]
                reason = series_notices.FAULTY_BLOCK(
                    first=str(block["year"].iloc[0]),
                    last=str(block["year"].iloc[-1]),
                    median=np.median(np.delete(depths, run)),
                )
                yield from about_rows(block, CHECK, EXCLUDED, repeat(reason))
