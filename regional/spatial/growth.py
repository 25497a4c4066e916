"""Growth curves at any site. Each gives log growth, shaped (sites, probabilities)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import family, gumbel_variate
from regional.regions.bounds import GrowthError
from regional.regions.dependence import RATIO_CORRELATION
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.weighting import nearest_elsewhere
from regional.spatial.zones import Zones

Z90 = 1.6448536269514722  # normal deviations on each side of a 90 % interval
# Interpolated ratios are kept where every family can be fitted.
LCV_RANGE = (1e-3, 0.95)
SKEWNESS_RANGE = (-0.8, 0.8)
_LEAST_RATIO = 1e-3  # keeps the logarithm of a simulated bound finite
LEAST_GROWTH = 0.01  # an unbounded lower tail turns negative just above one year


class Curve(Protocol):
    """One growth curve: multiples of the index at non-exceedance probabilities."""

    def quantile(self, f: Array) -> Array: ...


class Growth(Protocol):
    """Log growth and its variance anywhere, at the non-exceedance probabilities `f`."""

    def predict(self, sites: Sites, f: Array) -> Estimate: ...

    def held_out(self, f: Array) -> Estimate:
        """The estimate at each gauge without its own record."""
        ...


def _logs(values: Array, index: str) -> Array:
    """Log growth from quantiles whose last column is the median."""
    logs = np.log(np.maximum(values, LEAST_GROWTH))
    return logs[..., :-1] - (logs[..., -1:] if index == "median" else 0)


def log_growth(
    t: Array, t3: Array, f: Array, distribution: str = "gev", index: str = "mean"
) -> Array:
    """Log growth from each site's L-CV and L-skewness, for a family of two or three parameters."""
    chosen = family(distribution)
    lmoments = np.c_[np.ones(len(t)), t.clip(*LCV_RANGE), t3.clip(*SKEWNESS_RANGE)]
    return _logs(chosen.quantile(np.r_[f, 0.5], chosen.fit(lmoments)[:, None]), index)


def growth_estimate(
    lcv: Estimate, skewness: Estimate, f: Array, distribution: str, index: str
) -> Estimate:
    """Log growth and its variance, from estimates of log L-CV and L-skewness."""

    def curve(more_lcv: Array | float, more_skewness: Array | float) -> Array:
        t, t3 = np.exp(lcv.mean + more_lcv), skewness.mean + more_skewness
        return log_growth(t, t3, f, distribution, index)

    mean = curve(0, 0)
    # What one deviation of each ratio does to the curve.
    by_lcv = curve(np.sqrt(lcv.variance), 0) - mean
    by_skewness = curve(0, np.sqrt(skewness.variance)) - mean
    shared = 2 * RATIO_CORRELATION * by_lcv * by_skewness
    return Estimate(mean, by_lcv**2 + by_skewness**2 + shared)


@dataclass(frozen=True)
class RatioGrowth:
    """Growth from fields of log L-CV and L-skewness: the method `influence`."""

    lcv: Interpolator
    skewness: Interpolator
    distribution: str = "gev"
    index: str = "mean"

    def from_ratios(self, lcv: Estimate, skewness: Estimate, f: Array) -> Estimate:
        return growth_estimate(lcv, skewness, f, self.distribution, self.index)

    def ratios(self, sites: Sites) -> tuple[Estimate, Estimate]:
        """Log L-CV and L-skewness at each site."""
        plain = sites.without_drift()
        return self.lcv.predict(plain), self.skewness.predict(plain)

    def predict(self, sites: Sites, f: Array) -> Estimate:
        return self.from_ratios(*self.ratios(sites), f)

    def held_out(self, f: Array, folds: Array | None = None) -> Estimate:
        return self.from_ratios(self.lcv.held_out(folds), self.skewness.held_out(folds), f)


@dataclass(frozen=True)
class RegionGrowth:
    """A curve and its simulated error for each region. `gauges` has rows of n, t and t3."""

    zones: Zones
    curves: list[Curve]
    errors: list[GrowthError]
    xyz: Array
    labels: Array
    gauges: Array
    index: str = "mean"

    def by_region(self, f: Array) -> Estimate:
        """Log growth and its variance, shaped (regions, probabilities)."""
        mean = _logs(np.array([curve.quantile(np.r_[f, 0.5]) for curve in self.curves]), self.index)
        y = gumbel_variate(f)
        deviations = [
            np.interp(y, gumbel_variate(e.f), np.log(e.ratio_95 / e.ratio_05.clip(_LEAST_RATIO)))
            / (2 * Z90)
            for e in self.errors
        ]
        return Estimate(mean, np.array(deviations) ** 2)

    def predict(self, sites: Sites, f: Array) -> Estimate:
        return Estimate(*np.array(self.by_region(f))[:, self.zones.locate(sites)])

    def held_out(self, f: Array) -> Estimate:
        """The estimate at each gauge without its own record.

        The gauge takes its nearest neighbour's region, unless regions are polygons. That curve is
        moved as much as the gauge's absence would move the region's GEV.
        """
        region = self.labels
        if not self.zones.shapes:
            region = region[nearest_elsewhere(self.xyz, 1, None)[1][:, 0]]
        years, t, t3 = self.gauges.T
        own = np.c_[years, years * t, years * t3]
        sums = np.array([np.bincount(self.labels, column) for column in own.T]).T[region]
        # A gauge is taken out of the sums if it is in them, and is not all that they hold.
        removable = (region == self.labels) & (sums[:, 0] > years)
        rest = np.where(removable[:, None], sums - own, sums)
        before, after = (
            log_growth(s[:, 1] / s[:, 0], s[:, 2] / s[:, 0], f, index=self.index)
            for s in (sums, rest)
        )
        mean, variance = np.array(self.by_region(f))[:, region]
        return Estimate(mean + after - before, variance)
