"""The alternating block storm (Chow, Maidment and Mays 1988)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from regional.arrays import Array

_ROUNDING = 1e-9  # a peak on the edge between two blocks belongs to the earlier one


def blocks(depth: Callable[[Array], Array], ends: Array, peak: float) -> Array:
    """The curve's increments, largest at the peak and the others by turns around it."""
    count = len(ends)
    increments = np.diff(np.maximum.accumulate(depth(ends)), prepend=0)
    peak_block = int(np.clip(np.ceil(peak * count - _ROUNDING) - 1, 0, count - 1))
    offset = np.arange(count) - peak_block
    # Each side fills at a pace that suits its length, the later one first.
    turn = np.where(offset > 0, (offset - 0.5) / (1 - peak), -offset / peak)
    placed = np.empty(count)
    placed[np.argsort(turn, kind="stable")] = np.sort(increments)[::-1]
    return placed
