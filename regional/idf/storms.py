"""Design storms from a depth-duration curve."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, suggest

PATTERNS = ("alternating", "chicago")
_MOST_BLOCKS = 5000


def _alternating(depth: Callable[[Array], Array], ends: Array, peak: float) -> Array:
    """The curve's increments, largest at the peak and the others by turns around it."""
    increments = np.sort(np.diff(np.maximum.accumulate(depth(ends)), prepend=0))[::-1]
    offset = np.arange(len(ends)) - int(
        np.clip(np.ceil(peak * len(ends) - 1e-9) - 1, 0, len(ends) - 1)
    )
    # Each side fills at a pace that suits its length, the later one first.
    turn = np.where(offset > 0, (offset - 0.5) / (1 - peak), -offset / peak)
    blocks = np.empty(len(ends))
    blocks[np.argsort(turn, kind="stable")] = increments
    return blocks


def _chicago(depth: Callable[[Array], Array], ends: Array, peak: float) -> Array:
    """Every window that straddles the peak in its proportion holds the curve's depth."""
    total, step = ends[-1], ends[0]
    lag = np.r_[0, ends] - peak * total
    share = np.where(lag < 0, peak, 1 - peak)
    window = np.minimum(np.abs(lag) / share, total)
    # Within one step of the peak the intensity is that of the step.
    mass = np.sign(lag) * share * depth(np.maximum(window, step)) * np.minimum(window / step, 1)
    return np.diff(np.maximum.accumulate(mass))


def hyetograph(
    depth: Callable[[Array], Array],
    minutes: float,
    step: float,
    pattern: str = "alternating",
    peak: float = 0.5,
) -> pd.DataFrame:
    """Blocks of a storm whose `depth` in mm is a function of minutes. `peak` is a share of it.

    The alternating block is after Chow, Maidment and Mays (1988); Chicago, Keifer and Chu (1957).

    >>> hyetograph(lambda t: np.array([10, 16, 19]), 30, 10)["depth_mm"].tolist()
    [3.0, 10.0, 6.0]
    """
    if pattern not in PATTERNS:
        raise InputError(f"there is no storm pattern '{pattern}'", suggest(pattern, PATTERNS))
    if not 0 < peak < 1:
        raise InputError(
            f"the peak cannot be at {peak:g} of the storm", "Give a share between 0 and 1"
        )
    count = round(minutes / step)
    if abs(count * step - minutes) > 1e-6 or not 1 <= count <= _MOST_BLOCKS:
        raise InputError(
            f"{minutes:g} min is not 1 to {_MOST_BLOCKS} whole steps of {step:g} min",
            "Change the step",
        )
    ends = np.linspace(step, minutes, count)
    blocks = (_alternating if pattern == "alternating" else _chicago)(depth, ends, peak)
    # Rounding the running total keeps the printed blocks' sum exact.
    running = np.cumsum(blocks).round(3)
    blocks = np.diff(running, prepend=0).round(3)
    columns = {"start_min": ends - step, "end_min": ends, "depth_mm": blocks}
    return pd.DataFrame(
        columns | {"intensity_mm_h": (blocks * 60 / step).round(3), "cumulative_mm": running}
    )


def swmm_series(storm: pd.DataFrame) -> str:
    """The storm as an EPA SWMM time series file, for a rain gage of format VOLUME."""

    def clock(minutes: float) -> str:
        hours, seconds = divmod(round(minutes * 60), 3600)
        return f"{hours}:{seconds // 60:02d}" + (f":{seconds % 60:02d}" if seconds % 60 else "")

    lines = [f";Rain format VOLUME, interval {clock(storm['end_min'].iloc[0])}, units mm"]
    lines += [
        f"{clock(t)} {mm:.3f}" for t, mm in zip(storm["start_min"], storm["depth_mm"], strict=True)
    ]
    return "\n".join([*lines, f"{clock(storm['end_min'].iloc[-1])} 0.000\n"])
