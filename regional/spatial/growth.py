"""Growth curves at any site. Each gives log growth, shaped (sites, probabilities)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import family, gumbel_variate
from regional.regions.bounds import GrowthError
from regional.spatial.anchored import Anchored
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.weighting import nearest_elsewhere
from regional.spatial.zones import Zones

Z90 = 1.6448536269514722
_LEAST_GROWTH = 0.01  # an unbounded lower tail turns negative just above one year


class Curve(Protocol):
    def quantile(self, f: Array) -> Array: ...


class Growth(Protocol):
    def predict(self, sites: Sites, f: Array) -> Estimate: ...

    def held_out(self, f: Array) -> Estimate:
        """The estimate at each gauge without its own record."""
        ...


def _logs(values: Array, index: str) -> Array:
    """Log growth from quantiles whose last column is the median."""
    logs = np.log(np.maximum(values, _LEAST_GROWTH))
    return logs[..., :-1] - (logs[..., -1:] if index == "median" else 0)


def log_growth(
    t: Array, t3: Array, f: Array, distribution: str = "gev", index: str = "mean"
) -> Array:
    """From each site's L-CV and L-skewness, for a family of two or three parameters."""
    chosen = family(distribution)
    lmoments = np.c_[np.ones(len(t)), t.clip(1e-3, 0.95), t3.clip(-0.8, 0.8)]
    return _logs(chosen.quantile(np.r_[f, 0.5], chosen.fit(lmoments)[:, None]), index)


@dataclass(frozen=True)
class RatioGrowth:
    """One family, with fields of log L-CV and L-skewness: `smooth` and `influence`."""

    lcv: Interpolator
    skewness: Interpolator
    distribution: str = "gev"
    index: str = "mean"

    def from_ratios(self, lcv: Estimate, skewness: Estimate, f: Array) -> Estimate:
        def curve(more_lcv: Array | float, more_skewness: Array | float) -> Array:
            t, t3 = np.exp(lcv.mean + more_lcv), skewness.mean + more_skewness
            return log_growth(t, t3, f, self.distribution, self.index)

        mean = curve(0, 0)
        a, b = curve(np.sqrt(lcv.variance), 0) - mean, curve(0, np.sqrt(skewness.variance)) - mean
        # Errors in L-CV and L-skewness go together: a big storm raises both.
        return Estimate(mean, a**2 + b**2 + 2 * 0.4 * a * b)

    def ratios(self, sites: Sites) -> tuple[Estimate, Estimate]:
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
        mean = _logs(np.array([curve.quantile(np.r_[f, 0.5]) for curve in self.curves]), self.index)
        y = gumbel_variate(f)
        deviations = [
            np.interp(y, gumbel_variate(e.f), np.log(e.ratio_95 / e.ratio_05.clip(1e-3)))
            / (2 * Z90)
            for e in self.errors
        ]
        return Estimate(mean, np.array(deviations) ** 2)

    def predict(self, sites: Sites, f: Array) -> Estimate:
        return Estimate(*np.array(self.by_region(f))[:, self.zones.locate(sites)])

    def held_out(self, f: Array) -> Estimate:
        """The neighbour's region, with the change that the gauge's absence makes to a GEV."""
        region = self.labels
        if not self.zones.shapes:
            region = region[nearest_elsewhere(self.xyz, 1, None)[1][:, 0]]
        own = self.gauges * np.c_[np.ones(len(region)), self.gauges[:, [0, 0]]]
        sums = np.array([np.bincount(self.labels, column) for column in own.T]).T[region]
        rest = sums - own * ((region == self.labels) & (sums[:, 0] > own[:, 0]))[:, None]
        before, after = (
            log_growth(s[:, 1] / s[:, 0], s[:, 2] / s[:, 0], f, index=self.index)
            for s in (sums, rest)
        )
        mean, variance = np.array(self.by_region(f))[:, region]
        return Estimate(mean + after - before, variance)


@dataclass(frozen=True)
class AnchoredGrowth:
    """A sparse duration's growth: the dense one's, changed as their smooth curves differ."""

    base: Growth
    smooth: RatioGrowth
    lcv: Anchored
    skewness: Anchored

    def from_ratios(self, lcv: Estimate, skewness: Estimate, f: Array, offset: Array) -> Estimate:
        """The curve of these ratios, moved by the `offset` of the base from its smooth curve."""
        mean, variance = self.smooth.from_ratios(lcv, skewness, f)
        return Estimate(mean + offset, variance)

    def _offset(self, sites: Sites, f: Array) -> Array:
        return self.base.predict(sites, f).mean - self.smooth.predict(sites, f).mean

    def predict(self, sites: Sites, f: Array) -> Estimate:
        plain = sites.without_drift()
        lcv, skewness = self.lcv.predict(plain), self.skewness.predict(plain)
        return self.from_ratios(lcv, skewness, f, self._offset(sites, f))

    def held_out(self, f: Array) -> Estimate:
        rows, parent = self.lcv.rows, self.lcv.base
        while isinstance(parent, Anchored):  # up to each gauge's row in the base
            rows, parent = np.where(rows >= 0, parent.rows[rows], -1), parent.base
        offset, in_base = self._offset(self.lcv.sites, f), rows[rows >= 0]
        offset[rows >= 0] = (
            self.base.held_out(f).mean[in_base] - self.smooth.held_out(f).mean[in_base]
        )
        return self.from_ratios(self.lcv.held_out(), self.skewness.held_out(), f, offset)
