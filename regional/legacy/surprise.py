"""Widens the intervals where near gauges differ more than the kriging expects.

One covariance serves a few hundred gauges, but some corners of a network vary more than the rest,
and a small network's covariance is itself uncertain. Gauges left out in turn show both.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.spatial.weighting import nearest_elsewhere
from regional.sphere import nearest

NEIGHBOURS = 12
# The fitted variance counts as this many gauges without sampling noise: it may be off by its size.
PRIOR_WEIGHT = 2
MOST_SQUARED_SCORE = 9  # a gauge over three deviations off is more likely faulty than telling
EDGE_KM = 0.1  # keeps the farthest neighbour's weight defined when all stand at one place


class Surprise(NamedTuple):
    """By gauge, left out: its `squared_score`, which should average 1, and the `share` of that
    score's variance that is the map's error and not the gauge's sampling noise.
    """

    squared_score: Array
    share: Array

    def _factor(self, km: Array, gauges: Array) -> Array:
        weights = 1 - (km / (km[:, -1:] + EDGE_KM)) ** 2
        share = self.share[gauges]
        excess = self.squared_score[gauges].clip(max=MOST_SQUARED_SCORE) - 1
        evidence = (weights * share**2).sum(axis=1) + PRIOR_WEIGHT
        # A few gauges that happen to agree are no ground for a narrower interval.
        return np.maximum(1 + (weights * share * excess).sum(axis=1) / evidence, 1)

    def widening(self, gauge_xyz: Array, xyz: Array) -> Array:
        """The factor on the variance of the index at some places."""
        return self._factor(*nearest(gauge_xyz, xyz, NEIGHBOURS))

    def widening_left_out(self, gauge_xyz: Array) -> Array:
        """The factor at each gauge, without its own score."""
        return self._factor(*nearest_elsewhere(gauge_xyz, NEIGHBOURS, None))
