"""An index that is a raster of gridded rainfall, scaled to the gauges."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.spatial.sites import Estimate, Sites


@dataclass(frozen=True)
class ScaledDrift:
    """The last drift itself as the field, moved by its mean gap from the gauges."""

    gaps: Array
    values: Array
    variance: float

    @classmethod
    def fit(cls, sites: Sites, values: Array, errors: Array) -> ScaledDrift:
        """Fit to values with sampling variances `errors`."""
        gaps = values - sites.drift[:, -1]
        return cls(gaps, values, float(max(gaps.var() - errors.mean(), errors.mean() / len(gaps))))

    def predict(self, sites: Sites) -> Estimate:
        """The estimate at each site."""
        mean = sites.drift[:, -1] + self.gaps.mean()
        return Estimate(mean, self.variance + sites.drift_variance[:, -1])

    def weights(self, site: Sites) -> Array:
        """The weight of each gauge's value in the estimate at one site."""
        return np.full(len(self.gaps), 1 / len(self.gaps))

    def held_out(self, folds: Array | None = None) -> Estimate:
        """The estimate at each gauge without its fold; without only itself by default."""
        folds = np.arange(len(self.gaps)) if folds is None else folds
        rest = self.gaps.sum() - np.bincount(folds, self.gaps)
        level = (rest / (len(folds) - np.bincount(folds)))[folds]
        return Estimate(self.values - self.gaps + level, np.full(len(folds), self.variance))
