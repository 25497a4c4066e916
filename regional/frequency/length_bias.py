"""How far the L-moment ratios of a record fall short of the true ones, on average.

Most records miss the rare storms that give rainfall its skew. The shortfall is in proportion to
1/n, and pooling many records does not remove it: left in, it thins a whole atlas's tail.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array

# The shortfall times the years of record, for a GEV of each L-skewness. These come from simulating
# records of 10 to 40 years, which a test repeats. The L-CV hardly matters.
_SKEWNESS = (0.05, 0.12, 0.17, 0.25, 0.33)
_OF_LOG_LCV = (0.25, 0.31, 0.36, 0.54, 0.85)
_OF_SKEWNESS = (0.03, 0.12, 0.20, 0.37, 0.62)


def log_lcv_shortfall(years: ArrayLike, skewness: float) -> Array:
    """What to add to the logarithm of a record's t, in a region of this L-skewness."""
    return np.interp(skewness, _SKEWNESS, _OF_LOG_LCV) / np.asarray(years, float)


def skewness_shortfall(years: ArrayLike, skewness: float) -> Array:
    """What to add to a record's t3, in a region of this L-skewness."""
    return np.interp(skewness, _SKEWNESS, _OF_SKEWNESS) / np.asarray(years, float)
