"""A statistic of annual maxima as a smooth function of duration.

It is a quadratic spline in u = ln(duration). Its coefficients are its value at the reference
duration, and its slope in u at each knot. For a log depth, that slope is the scaling exponent
(Burlando and Rosso 1996). The slope is straight between knots, and constant beyond the last.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.series.durations import DAY

# From 1.4 minutes to 16 days. Knots this far apart follow Canada's nine durations within 1.5 %.
KNOT_MINUTES = DAY * 4.0 ** np.arange(-5, 3)
KNOT_STEP = float(np.log(4))
COEFFICIENTS = 1 + len(KNOT_MINUTES)


def _integrated_hats(minutes: ArrayLike) -> Array:
    """For each knot, the integral up to each duration of a slope of 1 there, and 0 at others."""
    x = np.log(np.atleast_1d(minutes)[:, None] / KNOT_MINUTES) / KNOT_STEP
    rising, falling = x.clip(-1, 0), x.clip(0, 1)
    rising, falling = rising + rising**2 / 2, falling - falling**2 / 2
    rising[:, 0], falling[:, -1] = x[:, 0].clip(max=0), x[:, -1].clip(0)
    return KNOT_STEP * (rising + falling)


def basis(minutes: ArrayLike, reference: float) -> Array:
    """What each coefficient adds at each duration, shaped (durations, coefficients).

    >>> one_slope = [0] + [0.25] * len(KNOT_MINUTES)
    >>> np.exp(basis([90, 1440], 1440) @ one_slope).round(3)
    array([0.5, 1. ])
    """
    slopes = _integrated_hats(minutes) - _integrated_hats(reference)
    return np.c_[np.ones(len(slopes)), slopes]


@dataclass(frozen=True)
class Spline:
    """One statistic's coefficients at some sites, shaped (sites, coefficients), with their error.

    The error is a sum of independent parts. Each part has a column of `loadings`, which says how
    it moves the coefficients, and a column of `variances` by site. `level_error` is one more part,
    shaped as `mean`: how one deviation of the level moves each site's coefficients.
    """

    mean: Array
    loadings: Array
    variances: Array
    level_error: Array

    @classmethod
    def of(cls, mean: Array, covariance: Array) -> Spline:
        """From the coefficients of one site, and their covariance matrix."""
        variances, loadings = np.linalg.eigh(covariance)
        return cls(mean[None], loadings, variances.clip(0)[None], np.zeros((1, len(mean))))

    def covariance(self) -> Array:
        """That of the coefficients, shaped (sites, coefficients, coefficients)."""
        by_level = self.level_error[:, :, None] * self.level_error[:, None]
        return (self.loadings * self.variances[:, None]) @ self.loadings.T + by_level

    def variance(self, terms: Array) -> Array:
        """That of the statistic, by site and duration. `terms` come from `basis`."""
        return self.variances @ ((terms @ self.loadings) ** 2).T + (self.level_error @ terms.T) ** 2
