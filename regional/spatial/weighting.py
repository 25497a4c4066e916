"""Weighted means of near gauges: inverse distance, nearest gauge and region of influence."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from regional.arrays import Array
from regional.spatial.sites import Estimate, Sites
from regional.sphere import nearest

POOLED_YEARS = 500  # five times the 100-year return period (Robson and Reed 1999)
_IDW_GAUGES = 8  # a judgement
LEAST_KM = 0.1  # keeps the weights finite at a gauge, and above zero at the farthest one
_LEAST_SPACING_KM = 1.0


def nearest_elsewhere(xyz: Array, count: int, folds: Array | None) -> tuple[Array, Array]:
    """As `nearest`, for each gauge among those outside its fold; by default, all but itself."""
    if folds is None:
        km, index = nearest(xyz, xyz, count + 1)
        # Among coincident gauges, a gauge need not be its own first neighbour.
        order = np.argsort(index == np.arange(len(xyz))[:, None], axis=1, kind="stable")[:, :-1]
        return np.take_along_axis(km, order, 1), np.take_along_axis(index, order, 1)
    count = min(count, len(xyz) - np.unique(folds, return_counts=True)[1].max())
    km, index = np.empty((len(xyz), count)), np.empty((len(xyz), count), int)
    for fold in np.unique(folds):
        inside, others = folds == fold, np.flatnonzero(folds != fold)
        km[inside], found = nearest(xyz[others], xyz[inside], count)
        index[inside] = others[found]
    return km, index


@dataclass(frozen=True)
class Weighted:
    """The mean of the `count` nearest gauges.

    With `years`, weights are record lengths that taper to zero at the farthest gauge (Burn 1990).
    Without, they are inverse squared distances. The variance comes from leaving gauges out.
    """

    xyz: Array
    values: Array
    count: int
    years: Array | None = None
    variance: float = 0.0
    spacing_km: float = 1.0

    @classmethod
    def fit(
        cls,
        sites: Sites,
        values: Array,
        errors: Array,
        count: int = _IDW_GAUGES,
        years: Array | None = None,
    ) -> Weighted:
        """Fit to values with sampling variances `errors`."""
        plain = cls(sites.xyz, values, count, years)
        km, index = nearest_elsewhere(sites.xyz, count, None)
        weights = plain._weights(km, index)
        missed = (weights * values[index]).sum(axis=1) - values
        excess = np.average(missed**2 - errors, weights=1 / errors)
        sampling = (weights**2 * errors[index]).sum(axis=1).mean()
        spacing = max(float(np.quantile(km[:, 0], 0.75)), _LEAST_SPACING_KM)
        return replace(plain, variance=float(max(excess, sampling)), spacing_km=spacing)

    @classmethod
    def influence(cls, sites: Sites, values: Array, errors: Array, years: Array) -> Weighted:
        """The region of influence that pools about POOLED_YEARS station-years."""
        # The taper halves the weight on average, so twice the gauges are taken.
        return cls.fit(sites, values, errors, int(np.ceil(2 * POOLED_YEARS / years.mean())), years)

    def _weights(self, km: Array, index: Array) -> Array:
        if self.years is None:
            weights = np.maximum(km, LEAST_KM) ** -2.0
        else:
            # A network that is pooled whole has no edge to taper to.
            is_part = km.shape[1] < len(self.values) - 1
            edge = km[:, -1:] + LEAST_KM if is_part else np.inf
            weights = self.years[index] * (1 - (km / edge) ** 2)
        return weights / weights.sum(axis=1, keepdims=True)

    def _estimate(self, km: Array, index: Array) -> Estimate:
        mean = (self._weights(km, index) * self.values[index]).sum(axis=1)
        # The error grows beyond the usual spacing, up to that of knowing no neighbour.
        grown = self.variance * np.maximum(km[:, 0] / self.spacing_km, 1)
        return Estimate(mean, np.minimum(grown, self.variance + self.values.var()))

    def predict(self, sites: Sites) -> Estimate:
        """The estimate at each site."""
        return self._estimate(*nearest(self.xyz, sites.xyz, self.count))

    def weights(self, site: Sites) -> Array:
        """The weight of each gauge's value in the estimate at one site."""
        km, index = nearest(self.xyz, site.xyz, self.count)
        return np.bincount(index[0], self._weights(km, index)[0], len(self.values))

    def held_out(self, folds: Array | None = None) -> Estimate:
        """The estimate at each gauge without its fold; without only itself by default."""
        return self._estimate(*nearest_elsewhere(self.xyz, self.count, folds))
