"""The L-moments of annual maxima at some sites, at every duration, and the depths they give."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.idf.shape import limited_slopes
from regional.idf.splines import Spline, basis
from regional.series.durations import Duration
from regional.spatial.growth import growth_estimate
from regional.spatial.sites import Estimate

STATISTICS = ("log_index", "log_lcv", "skewness")
# For the two ratios, e / 2b at 100 years in a GEV of L-CV and L-skewness 0.17; e is the change
# in log depth for a unit of the ratio. The index gets none, as real gauges gained nothing by it.
ALLOWANCE_PER_VARIANCE = (0.0, 2.0, 4.6)
# The durations at which the allowance for error is computed, in minutes: 1 min to 23 days.
ALLOWANCE_MINUTES = 2.0 ** np.arange(16)


class Values(NamedTuple):
    """The three statistics, each shaped (sites, durations)."""

    log_index: Estimate
    log_lcv: Estimate
    skewness: Estimate


@dataclass(frozen=True)
class Moments:
    """A spline for each of STATISTICS, whose first coefficient is for the `reference` duration.

    `distribution` is the growth curve's family, and `statistic` the index: "mean" or "median".
    Between the minutes of `predictive`, the two ratios allow for the error of the estimates.
    """

    splines: tuple[Spline, ...]
    reference: Duration
    distribution: str = "gev"
    statistic: str = "mean"
    predictive: tuple[float, float] | None = None

    def _terms(self, minutes: Array) -> Array:
        return basis(minutes, self.reference.minutes)

    def allowance(self, statistic: int, minutes: Array) -> Array:
        """What is added to a statistic for the error of its estimate, shaped (sites, durations).

        A depth set too low gains more exceedances than one set as much too high loses. So the best
        estimate of the 100-year depth is passed more often than once in 100 years. Raising it by
        σ² / 2b mends that, for an error σ in its logarithm and a slope b on the Gumbel variate:
        the expected-probability adjustment (Beard 1960).
        """
        spline = self.splines[statistic]
        if self.predictive is None:
            return np.zeros((len(spline.mean), len(minutes)))
        variance = spline.variance(self._terms(minutes.clip(*self.predictive)))
        return ALLOWANCE_PER_VARIANCE[statistic] * variance

    @cached_property
    def coefficients(self) -> list[Array]:
        """Those of the three splines, with the allowance, and limited to the shape of rain."""
        found, reference = [one.mean.copy() for one in self.splines], self.reference.minutes
        to_slopes = np.linalg.pinv(self._terms(ALLOWANCE_MINUTES)[:, 1:]).T
        for statistic in np.flatnonzero(ALLOWANCE_PER_VARIANCE).tolist():
            level = self.allowance(statistic, np.array([reference]))
            slopes = (self.allowance(statistic, ALLOWANCE_MINUTES) - level) @ to_slopes
            found[statistic] += np.c_[level, slopes]
        index, lcv, skewness = (one[:, 1:] for one in found)
        index[:], lcv[:], skewness[:] = limited_slopes(index, lcv, skewness, reference)
        return found

    def at(self, minutes: Array) -> Values:
        """The statistics at some durations, for the reference's kind of window."""
        terms = self._terms(minutes)
        pairs = zip(self.coefficients, self.splines, strict=True)
        return Values(*(Estimate(mean @ terms.T, one.variance(terms)) for mean, one in pairs))

    def index_and_growth(self, minutes: Array, f: Array) -> tuple[Estimate, Estimate]:
        """Their logarithms, which broadcast to the shape (sites, durations, probabilities)."""
        index, *ratios = self.at(minutes)
        lcv, skewness = (Estimate(one.mean.ravel(), one.variance.ravel()) for one in ratios)
        growth = growth_estimate(lcv, skewness, f, self.distribution, self.statistic)
        shape = (*index.mean.shape, len(f))
        return (
            Estimate(index.mean[..., None], index.variance[..., None]),
            Estimate(growth.mean.reshape(shape), growth.variance.reshape(shape)),
        )

    def log_depth(self, minutes: Array, f: Array) -> Estimate:
        """Log index plus log growth, shaped (sites, durations, probabilities)."""
        index, growth = self.index_and_growth(minutes, f)
        return Estimate(index.mean + growth.mean, index.variance + growth.variance)
