"""A GEV whose shape is drawn toward rainfall's usual one, for a gauge that has no region."""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import FAMILIES
from regional.frequency.length_bias import skewness_shortfall
from regional.frequency.lmoments import sample_lmoments

# The true L-skewness of rainfall maxima, and its deviation from place to place. This is a GEV
# with k = −0.05. Of the values tried, it has about the least split-sample loss on long records of
# Brazil, Canada and Colorado together, and the loss is flat around it.
USUAL_SKEWNESS = 0.20
SKEWNESS_DEVIATION = 0.04
_SKEWNESS_VARIANCE = 0.3  # of that GEV's sample t3, times the years of record
# A storm that raises a record's t3 raises its log L-CV too, by this much for each unit.
_LOG_LCV_PER_SKEWNESS = 0.7


def record_weight(years: int) -> float:
    """The record's share in the shape: 12 % for 25 years, and 35 % for 100."""
    return SKEWNESS_DEVIATION**2 / (SKEWNESS_DEVIATION**2 + _SKEWNESS_VARIANCE / years)


def shrunk_gev(samples: Array, skewness: float = USUAL_SKEWNESS) -> tuple[Array, ...]:
    """Location, scale and shape of samples along the last axis, drawn toward this `skewness`."""
    years = samples.shape[-1]
    l1, l2, t3 = np.moveaxis(sample_lmoments(samples)[..., :3], -1, 0)
    noise = (1 - record_weight(years)) * (t3 + skewness_shortfall(years, skewness) - skewness)
    t3 = t3 + skewness_shortfall(years, skewness) - noise
    lmoments = np.stack([l1, l2 * np.exp(-_LOG_LCV_PER_SKEWNESS * noise), t3], axis=-1)
    return tuple(np.moveaxis(FAMILIES["gev"].fit(lmoments), -1, 0))
