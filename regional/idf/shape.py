"""The limits that give curves the shape of rain.

Depth rises with duration, intensity falls, and no added hour brings more rain than the one before.
For a scaling exponent s = d ln(depth) / d ln(duration), these say 0 < s < 1 and s′ ≤ s (1 − s).
"""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.idf.splines import KNOT_MINUTES, KNOT_STEP

# A margin inside 0 and 1, so that bounds and warming have room to vary with duration too.
EXPONENT_RANGE = (0.04, 0.92)
LARGEST_TURN = 0.3  # of the exponent between two knots, which is 0.075 over a step of √2
# The splines are limited for return periods up to this. There, d ln(growth) / d(L-skewness) is 4 to
# 6 for a GEV of rainfall.
LIMITED_PERIOD = 10_000
SKEWNESS_LEVERAGE = 6.5
# At the shortest return periods, depth falls by up to this much for each e-fold of L-CV.
DRY_YEAR_LEVERAGE = 2
# Of the rise in depth, or of the fall in intensity, that a factor or a bound may cancel. The second
# is smaller because factors are interpolated along the depth, and not along the intensity.
RISE_SHARE = 0.9
FALL_SHARE = 0.5
LEAST_RISE = 1e-12  # keeps a flat stretch of a published curve from dividing by zero


def _neighbour_range(exponent: Array, longer: bool) -> tuple[Array, Array]:
    """The exponents that the next longer or shorter knot may have."""
    if longer:
        low, high = exponent - LARGEST_TURN, exponent + KNOT_STEP * exponent * (1 - exponent)
    else:  # the same limit, solved for the shorter knot
        half = (1 + KNOT_STEP) / (2 * KNOT_STEP)
        low, high = half - np.sqrt(half**2 - exponent / KNOT_STEP), exponent + LARGEST_TURN
    least, most = EXPONENT_RANGE
    return (
        np.maximum(low, exponent - LARGEST_TURN).clip(least, most),
        np.minimum(high, exponent + LARGEST_TURN).clip(least, most),
    )


def limited(exponents: Array, reference: float) -> Array:
    """Exponents by site and knot, each moved as little as gives the shape of rain.

    They are set outward from the `reference` duration in minutes, where they are best known. What
    one knot must give up goes to the next, so that the depths beyond stay as they were.
    """
    first = int(np.abs(np.log(KNOT_MINUTES / reference)).argmin())
    found = exponents.clip(*EXPONENT_RANGE)
    for step, end in ((1, len(KNOT_MINUTES)), (-1, -1)):
        owed = (exponents[:, first] - found[:, first]) / 2
        for knot in range(first + step, end, step):
            wanted = exponents[:, knot] + owed
            found[:, knot] = wanted.clip(*_neighbour_range(found[:, knot - step], step > 0))
            owed = wanted - found[:, knot]
    return found


def limited_slopes(
    index: Array, lcv: Array, skewness: Array, reference: float
) -> tuple[Array, Array, Array]:
    """The slopes of log index, log L-CV and L-skewness, limited for every return period at once.

    A quantile's exponent lies between three: the index's, the L-scale's, and the farthest tail's.
    """
    index = limited(index, reference)
    lcv = lcv.clip((index - 1) / DRY_YEAR_LEVERAGE, index / DRY_YEAR_LEVERAGE)
    scale = limited(index + lcv, reference)
    tail = limited(scale + SKEWNESS_LEVERAGE * skewness, reference)
    return index, scale - index, (tail - scale) / SKEWNESS_LEVERAGE


def held(values: Array, log_depth: Array, minutes: Array, first: int, both_ways: bool) -> Array:
    """Values to add to a log depth, held so that depth still rises and intensity still falls.

    The arrays are shaped (sites, durations, periods), with `minutes` rising. The values are set
    outward from the duration number `first`. If `both_ways`, they may be subtracted too.
    """
    width = np.diff(np.log(minutes))[:, None]
    rise = np.diff(log_depth, axis=1).clip(0, width)
    down, up = RISE_SHARE * rise, FALL_SHARE * (width - rise)
    if both_ways:
        down = up = np.minimum(down, up)
    found = np.array(np.broadcast_to(values, log_depth.shape))
    for at in range(first + 1, len(minutes)):
        before = found[:, at - 1]
        found[:, at] = found[:, at].clip(before - down[:, at - 1], before + up[:, at - 1])
    for at in range(first - 1, -1, -1):
        after = found[:, at + 1]
        found[:, at] = found[:, at].clip(after - up[:, at], after + down[:, at])
    return found


def along_depth(values: Array, log_depth: Array, minutes: Array, wanted: Array, at: Array) -> Array:
    """Values known at `minutes`, interpolated in step with the log depth, which is `at` there."""
    above = np.searchsorted(minutes, wanted).clip(max=len(minutes) - 1)
    below = np.where(minutes[above] == wanted, above, above - 1)
    rise = np.maximum(log_depth[:, above] - log_depth[:, below], LEAST_RISE)
    share = ((at - log_depth[:, below]) / rise).clip(0, 1)
    return values[:, below] + share * (values[:, above] - values[:, below])
