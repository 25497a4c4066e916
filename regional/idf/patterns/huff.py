"""The median storms at a point of Huff (1990, table 3), by the quarter that gets the most rain."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from regional.arrays import Array

# For each quartile, the % of the rain that has fallen at every 5 % of the storm's length.
CUMULATIVE_PERCENT = (
    (0, 16, 33, 43, 52, 60, 66, 71, 75, 79, 82, 84, 86, 88, 90, 92, 94, 96, 97, 98, 100),
    (0, 3, 8, 12, 16, 22, 29, 39, 51, 62, 70, 76, 81, 85, 88, 91, 93, 95, 97, 98, 100),
    (0, 3, 6, 9, 12, 15, 19, 23, 27, 32, 38, 45, 57, 70, 79, 85, 89, 92, 95, 97, 100),
    (0, 2, 5, 8, 10, 13, 16, 19, 22, 25, 28, 32, 35, 39, 45, 51, 59, 72, 84, 92, 100),
)
# Huff found the first quartile typical of storms of up to 6 h, the second to 12 h, and the third
# to 24 h.
LONGEST_MINUTES = (360, 720, 1440)


def usual_quartile(minutes: float) -> int:
    """The quartile, from 1 to 4, that is typical of a storm of this length."""
    return int(np.searchsorted(LONGEST_MINUTES, minutes)) + 1


def blocks(
    depth: Callable[[Array], Array], ends: Array, peak: float, quartile: int | None = None
) -> Array:
    """The whole storm's depth, shared out as in this quartile, or else in the usual one."""
    fallen = np.array(CUMULATIVE_PERCENT[(quartile or usual_quartile(ends[-1])) - 1]) / 100
    shares = np.interp(ends / ends[-1], np.linspace(0, 1, len(fallen)), fallen)
    return depth(ends[-1:]) * np.diff(shares, prepend=0)


first = partial(blocks, quartile=1)
second = partial(blocks, quartile=2)
third = partial(blocks, quartile=3)
fourth = partial(blocks, quartile=4)
