"""Annual maxima and L-moments as users hand them over, checked so that none is misread."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import (
    argument_place,
    checked_numbers,
    checked_table,
    require_distinct,
    require_filled,
    require_one,
)
from regional.errors import InputError, some
from regional.messages import message
from regional.notices import series as series_notices

LMomentsLike: TypeAlias = ArrayLike | Mapping[str, float] | pd.Series | pd.DataFrame

_LABELS = {"mean", "l1", "l2", "t", "t3", "t4", "t5"}
# The bounds of unbiased sample ratios, which the shortest possible samples reach.
_SAMPLE_RANGES = {"t": (0, 1), "t3": (-1, 1), "t4": (-1.5, 1), "t5": (-2, 2)}
_ROUNDING = 1e-9
_YEARS_FOR_RATIOS = 5  # t5 needs five values
# Judgements. No one computes more L-moments than this, so a longer list is a sample.
_MOST_LMOMENTS = 8
# Rainfall's L-CV is above this. The logarithms of depths have a lower one, but a mean below 6.
_LEAST_LCV = 0.05
_LARGEST_MEAN_OF_LOGS = 6


def checked_maxima(
    maxima: object, labels: Sequence[str] = ("station", "duration"), numbers: Sequence[str] = ()
) -> pd.DataFrame:
    """A table of annual maxima with `depth_mm` and these columns, and no year twice.

    Rows that `annual_maxima` marks as not `complete` are left out, with a warning.
    """
    table = checked_table(maxima, "maxima", [*numbers, "depth_mm"], labels, "annual_maxima")
    if "complete" in table and (incomplete := table["complete"].isin([False])).any():
        # Level 3 is the line that called the public step.
        warnings.warn(
            series_notices.INCOMPLETE_YEARS_LEFT_OUT(count=int(incomplete.sum())), stacklevel=3
        )
        table = table[~incomplete]
    depth = table["depth_mm"].to_numpy(float)
    if (wrong := depth[(depth < 0) | np.isinf(depth)]).size:
        raise InputError(
            message("{depth:g} mm is not a depth", depth=wrong[0]),
            "Leave missing years out, or pass the table through `screen`",
            place=argument_place("maxima"),
        )
    if "year" in table:
        keys = [name for name in ("station", "duration", "year") if name in table]
        require_distinct(table[table["year"].notna()], "maxima", keys)
    return table


def _refuse_short_records(region: pd.DataFrame, numbers: Sequence[str]) -> None:
    """`lmoment_table` leaves blank the ratios that a record is too short for."""
    if "n" not in region or not pd.api.types.is_numeric_dtype(region["n"]):
        return
    short = region["n"].to_numpy(float) < _YEARS_FOR_RATIOS
    if short.any():
        short &= region[list(numbers)].isna().any(axis=1).to_numpy()
    if short.any():
        gauges = region["station"][short] if "station" in region else region.index[short]
        raise InputError(
            message(
                "the records of {gauges} are too short for L-moment ratios", gauges=some(gauges)
            ),
            'Keep the longer ones, as in table[table["n"] >= 10]',
            place=argument_place("table"),
        )


def checked_region(table: object, numbers: Sequence[str]) -> pd.DataFrame:
    """A region's table of L-moments: one duration, a row for each gauge, these columns filled."""
    region = checked_table(table, "table", numbers, made_by="lmoment_table")
    require_one(region, "table", "duration")
    _refuse_short_records(region, numbers)
    require_filled(region, "table", numbers)
    if "station" in region:
        require_distinct(region, "table", ["station"])
    elif region.index.name == "station":
        require_distinct(region.index.to_frame(index=False), "table", ["station"])
    for name in numbers:
        low, high = (1, np.inf) if name == "n" else _SAMPLE_RANGES[name]
        values = region[name].to_numpy(float)
        if (wrong := values[(values < low - _ROUNDING) | (values > high + _ROUNDING)]).size:
            raise InputError(
                message("no record has {column} = {value:g}", column=name, value=wrong[0]),
                "Give years in n, and ratios in t (l2 / mean), t3 and t4, as `lmoment_table` does",
                place=argument_place("table"),
            )
    return region


def is_labelled(lmoments: object) -> bool:
    """Whether L-moments come with their names, as in a row of `lmoment_table`."""
    if isinstance(lmoments, Mapping):
        return True
    return isinstance(lmoments, pd.Series | pd.DataFrame) and not _LABELS.isdisjoint(
        lmoments.keys()
    )


def lmoment_array(lmoments: LMomentsLike) -> Array:
    """l1, l2, t3, ... along the last axis. Labelled values are read by name, in any order."""
    if not (isinstance(lmoments, Mapping | pd.Series | pd.DataFrame) and is_labelled(lmoments)):
        return checked_numbers(lmoments, "lmoments")
    named = {key: checked_numbers(lmoments[key], "lmoments") for key in _LABELS if key in lmoments}
    if not ({"l1", "mean"} & set(named) and {"l2", "t"} & set(named)):
        raise InputError(
            "the L-moments lack the mean or the spread",
            "Give a row of `lmoment_table`, or the labels mean and t, or l1 and l2",
            place=argument_place("lmoments"),
        )
    l1 = named["l1"] if "l1" in named else named["mean"]
    l2 = named["l2"] if "l2" in named else l1 * named["t"]
    ratios = [named.get(key, np.nan) for key in ("t3", "t4", "t5")]
    return np.stack(np.broadcast_arrays(l1, l2, *ratios), axis=-1)


def one_set_of_lmoments(lmoments: LMomentsLike) -> Array:
    """l1, l2, t3, ... of one series. Unlabelled numbers must look like nothing else."""
    values, place = lmoment_array(lmoments), argument_place("lmoments")
    if values.ndim == 2 and len(values) == 1:
        values = values[0]
    if values.ndim != 1:
        raise InputError(
            "these are not the L-moments of one series",
            "Select one row of `lmoment_table`, or fit many at once with family(name).fit",
            place=place,
        )
    if is_labelled(lmoments):
        return values
    if _looks_like_a_sample(values):
        raise InputError(
            message("these {count} numbers look like a sample, not L-moments", count=len(values)),
            "Give sample_lmoments(sample), which is l1, l2, t3, t4, t5",
            place=place,
        )
    if _has_lcv_for_l2(values):
        raise InputError(
            message(
                "beside a mean of {mean:g}, {second:g} looks like the L-CV t and not like l2",
                mean=values[0],
                second=values[1],
            ),
            "Give l2 = mean × t, or label the values in a dict: mean and t, or l1 and l2",
            place=place,
        )
    return values


def _looks_like_a_sample(values: Array) -> bool:
    largest = np.full(len(values), _SAMPLE_RANGES["t5"][1], float)
    largest[:2] = np.inf
    largest[2:3] = 1
    return len(values) > _MOST_LMOMENTS or bool((np.abs(values) > largest + _ROUNDING).any())


def _has_lcv_for_l2(values: Array) -> bool:
    if len(values) < 2:
        return False
    mean, second = values[:2]
    return bool(mean > _LARGEST_MEAN_OF_LOGS and 0 < second < min(1, _LEAST_LCV * mean))
