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
from regional.idf.patterns import FIXED_SHAPES, PATTERNS, TITLES
from regional.idf.patterns.huff import usual_quartile
from regional.messages import message
from regional.notices import places as places_notices
from regional.series.durations import DAY, Duration

MOST_BLOCKS = 5000  # over three days of minutes, so more is likely a slip in the step
MM_PER_INCH = 25.4
_DECIMALS = 3
_INCH_DECIMALS = 5
_LONGEST_LINE = 1000  # bytes, since SWMM reads up to 1,024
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
    minutes = float(checked_positive(minutes, "minutes"))
    step = float(checked_positive(step, "step"))
    count = round(minutes / step)
    if abs(count * step - minutes) > _ROUNDING_MIN or not 1 <= count <= MOST_BLOCKS:
        raise InputError(
            message(
                "{minutes:g} min is not 1 to {most} whole steps of {step:g} min",
                minutes=minutes,
                most=MOST_BLOCKS,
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
        "alternating" blocks (Chow, Maidment and Mays 1988), "chicago" (Keifer and Chu 1957),
        the quartiles "huff1" to "huff4" (Huff 1990), "huff" for the one that is usual at this
        length, or "nrcs-ii" for the type II storm. Those from "huff1" on have their own peak.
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
    if pattern in FIXED_SHAPES and peak != 0.5:
        cause = message("the pattern {name} has its own peak", name=pattern)
        raise InputError(cause, "Leave the peak out, or use alternating or chicago")
    ends = _block_ends(minutes, step)
    module, _, function = PATTERNS[pattern].partition(":")
    arrange = getattr(import_module(f"regional.idf.patterns.{module}"), function or "blocks")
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


def describe_pattern(pattern: str, minutes: float) -> str:
    """What a pattern is called in a storm of this length, with its source."""
    if pattern == "huff":
        pattern = f"huff{usual_quartile(minutes)}"
    return TITLES.get(pattern, pattern)


def pattern_notices(pattern: str, minutes: float) -> list[str]:
    """What a user of this pattern should know."""
    found: list[str] = [places_notices.FIXED_PATTERN()] if pattern in FIXED_SHAPES else []
    if pattern == "nrcs-ii" and minutes < DAY:
        found.append(places_notices.PART_OF_PATTERN(duration=Duration(minutes)))
    return found


def _clock(minutes: float) -> str:
    """A time as H:MM, or as H:MM:SS if it has seconds."""
    hours, seconds = divmod(round(minutes * 60), 3600)
    whole_minutes, seconds = divmod(seconds, 60)
    if seconds:
        return f"{hours}:{whole_minutes:02d}:{seconds:02d}"
    return f"{hours}:{whole_minutes:02d}"


def swmm_series(storm: pd.DataFrame, units: str = "mm", comment: str = "") -> str:
    """Write a storm as an EPA SWMM time series, for a rain gage of format VOLUME.

    Parameters
    ----------
    storm
        The result of `hyetograph` or `Curves.storm`.
    units
        "mm", or "in" for a project whose flows are in CFS, GPM or MGD. SWMM reads the numbers in
        the project's unit, whatever the file says.
    comment
        Text to add to the first line, such as what the storm is for.

    Returns
    -------
    str
        The text of the file.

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
    if units not in ("mm", "in"):
        raise InputError("SWMM reads depths in mm or in inches", suggest(units, ("mm", "in")))
    decimals = _DECIMALS
    if units == "in":
        decimals = _INCH_DECIMALS
        depths = np.diff((np.cumsum(depths) / MM_PER_INCH).round(decimals), prepend=0)
    heading = f";Rain format VOLUME, interval {_clock(step)}, units {units}"
    if comment:
        heading += ". " + " ".join(comment.split())
    lines = [heading.encode()[:_LONGEST_LINE].decode(errors="ignore")]
    for start, depth in zip(starts, depths, strict=True):
        lines.append(f"{_clock(start)} {depth:.{decimals}f}")
    lines.append(f"{_clock(ends[-1])} 0.000")
    return "\n".join(lines) + "\n"
