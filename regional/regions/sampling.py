"""Sample L-moment ratios of many simulated records: the inner loop of H and Z."""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import Distribution, family
from regional.frequency.lmoments import sorted_lmoments

_BATCH = 50_000  # values at a time, to stay in the processor's cache


def simulate_ratios(parent: Distribution, n: Array, simulations: int, seed: int) -> Array:
    """t, t3 and t4 of independent records of lengths `n`, shaped (simulations, gauges, 3)."""
    rng = np.random.default_rng(seed)
    ratios = np.empty((simulations, len(n), 3))
    for length in np.unique(n):
        gauges = np.flatnonzero(n == length)
        step = max(1, _BATCH // (length * len(gauges)))
        for start in range(0, simulations, step):
            block = slice(start, min(start + step, simulations))
            log_f = -rng.standard_exponential((block.stop - start, len(gauges), length))
            log_f.sort(axis=-1)
            moments = sorted_lmoments(family(parent.name).quantile_of_log(log_f, parent.parameters))
            moments[..., 1] /= moments[..., 0]
            ratios[block, gauges] = moments[..., 1:4]
    return ratios
