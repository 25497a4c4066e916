"""Design storms from a depth-duration curve."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib import import_module

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.checks import (
    argument_place,
    checked_numbers,
    checked_positive,
    checked_table,
    require_filled,
)
from regional.errors import InputError, suggest
from regional.idf.patterns import PATTERNS
from regional.messages import message

_MOST_BLOCKS = 5000  # over three days of minutes, so more is likely a slip in the step
_DECIMALS = 3
_ROUNDING_MIN = 1e-6


def _checked_depths(depth: Callable[[Array], Array], minutes: Array) -> Array:
    """The depths that the user's function gives at these durations."""
    found = checked_numbers(depth(minutes), "depth") if callable(depth) else None
    if (
        found is None
        or found.shape != minutes.shape
        or not (np.isfinite(found) & (found >= 0)).all()
    ):
        raise InputError(
            "this is not a function that gives a depth for each of an array of minutes",
            "For an equation, give lambda t: equation.intensity(t, 10) * t / 60. "
            "For a place, use its `storm`",
            place=argument_place("depth"),
        )
    return found


def _block_ends(minutes: float, step: float) -> Array:
    """The minute at which each block ends."""
    minutes, step = (
        float(checked_positive(minutes, "minutes")),
        float(checked_positive(step, "step")),
    )
    count = round(minutes / step)
    if abs(count * step - minutes) > _ROUNDING_MIN or not 1 <= count <= _MOST_BLOCKS:
        raise InputError(
            message(
                "{minutes:g} min is not 1 to {most} whole steps of {step:g} min",
                minutes=minutes,
                most=_MOST_BLOCKS,
                step=step,
            ),
            "Change the step",
        )
    return np.linspace(step, minutes, count)


def hyetograph(
    depth: Callable[[Array], Array],
    minutes: float,
    step: float,
    pattern: str = "alternating",
    peak: float = 0.5,
) -> pd.DataFrame:
    """Build a design storm from a depth-duration curve.

    Parameters
    ----------
    depth
        A function from an array of durations in minutes to their depths in mm (not intensities).
    minutes
        The storm's length in minutes.
    step
        Each block's length in minutes. It must divide the storm's.
    pattern
        "alternating" blocks (Chow, Maidment and Mays 1988) or "chicago" (Keifer and Chu 1957).
    peak
        When the storm peaks, as a share of its length between 0 and 1.

    Returns
    -------
    pandas.DataFrame
        A row for each block: start_min, end_min, depth_mm, intensity_mm_h and cumulative_mm.

    Examples
    --------
    >>> hyetograph(lambda t: np.array([10, 16, 19]), 30, 10)["depth_mm"].tolist()
    [3.0, 10.0, 6.0]
    """
    if pattern not in PATTERNS:
        raise InputError(
            message("there is no storm pattern '{name}'", name=pattern), suggest(pattern, PATTERNS)
        )
    if not 0 < peak < 1:
        raise InputError(
            message("the peak cannot be at {share:g} of the storm", share=peak),
            "Give a share between 0 and 1",
        )
    ends = _block_ends(minutes, step)
    arrange = import_module(f"regional.idf.patterns.{PATTERNS[pattern]}").blocks
    blocks = arrange(partial(_checked_depths, depth), ends, peak)
    # Rounding the running total keeps the printed blocks' sum exact.
    running = np.cumsum(blocks).round(_DECIMALS)
    blocks = np.diff(running, prepend=0).round(_DECIMALS)
    return pd.DataFrame(
        {
            "start_min": ends - step,
            "end_min": ends,
            "depth_mm": blocks,
            "intensity_mm_h": (blocks * 60 / step).round(_DECIMALS),
            "cumulative_mm": running,
        }
    )


def _clock(minutes: float) -> str:
    """A time as H:MM, or as H:MM:SS if it has seconds."""
    hours, seconds = divmod(round(minutes * 60), 3600)
    whole_minutes, seconds = divmod(seconds, 60)
    if seconds:
        return f"{hours}:{whole_minutes:02d}:{seconds:02d}"
    return f"{hours}:{whole_minutes:02d}"


def swmm_series(storm: pd.DataFrame) -> str:
    """Write a storm as an EPA SWMM time series, for a rain gage of format VOLUME.

    Parameters
    ----------
    storm
        The result of `hyetograph` or `Curves.storm`.

    Returns
    -------
    str
        The text of the file, with depths in mm.

    Examples
    --------
    >>> print(swmm_series(hyetograph(lambda t: np.array([10, 16]), 20, 10)), end="")
    ;Rain format VOLUME, interval 0:10, units mm
    0:00 10.000
    0:10 6.000
    0:20 0.000
    """
    columns = ["start_min", "end_min", "depth_mm"]
    storm = checked_table(storm, "storm", columns, made_by="hyetograph")
    require_filled(storm, "storm", columns)
    starts, ends, depths = storm[columns].to_numpy(float).T
    step = ends[0] - starts[0]
    if not np.allclose(ends - starts, step) or (np.diff(starts) <= 0).any():
        raise InputError(
            "the blocks are not of one length and in order of time",
            "Give one storm, as `hyetograph` returns it",
            place=argument_place("storm"),
        )
    lines = [f";Rain format VOLUME, interval {_clock(step)}, units mm"]
    lines += [f"{_clock(start)} {depth:.3f}" for start, depth in zip(starts, depths, strict=True)]
    lines.append(f"{_clock(ends[-1])} 0.000")
    return "\n".join(lines) + "\n"
