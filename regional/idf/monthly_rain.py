"""The distribution of each month's maximum, and the season factor that follows from it.

A month's maximum is zero with some chance, and otherwise has a gamma distribution, fitted by
moments: a mixed gamma. Months are independent, so a season stays below a depth with the product of
its months' chances. Quantile mapping then takes that depth to the annual curve, which rests on more
gauges and has a better tail: the depth that all twelve months give for T years becomes the annual
T-year depth. The season factor is the mapped depth over the annual one.

One more month can only lower that product. So more months never give less rain, no factor is above
1, and that of the whole year is 1. Where wet months come in runs, the factor is a little too low.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import gumbel_variate
from regional.series.months import YEAR, Season
from regional.spatial.sites import Estimate

# Depths in units of the index at which the distributions are tabulated, closest near zero.
LEVELS = 9 * np.linspace(0, 1, 46) ** 2
# The factor is computed at these return periods, interpolated between them, and held beyond.
FACTOR_PERIODS = np.array(
    [1.01, 1.05, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 15, 25, 50, 100, 250, 1000]
)
_VARIATES = gumbel_variate(1 - 1 / FACTOR_PERIODS)
# Below this return period the mapping is a proportion. Here the twelve months agree with the annual
# curve; a gamma puts their median about 3 % too high, and their far tail too low.
MAPPED_FROM = 5
_FIRST_MAPPED = FACTOR_PERIODS.tolist().index(MAPPED_FROM)
# n Var(quantile) / scale² of a Gumbel law fitted by moments, as a polynomial in its variate.
_GUMBEL_VARIANCE = (1.100, 0.192, 1.168)
_LARGEST_LOG_VARIANCE = 1.0  # near a depth of zero, the error of a logarithm has no limit
LEAST_CV = 0.2  # of a month's wet maxima. One or two of them would show no spread at all.
TINY = 1e-100  # keeps the logarithm of a chance finite


def _mapped(depths: Array, year: Array, annual: Array) -> Array:
    """Depths on the scale of the twelve months' quantiles, taken to that of the annual curve."""
    year, annual = (np.c_[np.zeros(len(one)), one[:, _FIRST_MAPPED:]] for one in (year, annual))
    steps = np.maximum(np.diff(year), TINY)[:, None]
    climbed = ((depths[..., None] - year[:, None, :-1]) / steps).clip(0, 1)
    return (climbed * np.diff(annual).clip(0)[:, None]).sum(axis=2)


@dataclass(frozen=True)
class MonthlyRain:
    """One duration's monthly maxima at some sites, in units of the index rainfall.

    Each array is shaped (sites, 12): the share of years in which the month is `wet`, the `mean` of
    its maxima, their mean `square`, and the `years` of record at the site that these are worth.
    """

    STATISTICS: ClassVar = ("wet", "mean", "square", "years")

    wet: Array
    mean: Array
    square: Array
    years: Array

    def joined(self, other: MonthlyRain) -> MonthlyRain:
        """Two estimates as one, each weighed by its years."""
        years = self.years + other.years
        pairs = (self.wet, other.wet), (self.mean, other.mean), (self.square, other.square)
        wet, mean, square = ((a * self.years + b * other.years) / years for a, b in pairs)
        return MonthlyRain(wet, mean, square, years)

    @cached_property
    def _hazards(self) -> Array:
        """−ln of the chance that a month stays below each level, shaped (sites, 12, levels)."""
        from scipy.special import gammaincc

        rains = (self.wet > 0) & (self.mean > 0)
        mean, square = (
            np.divide(one, self.wet, out=np.ones(one.shape), where=rains)
            for one in (self.mean, self.square)
        )
        variance = np.maximum(square - mean**2, (LEAST_CV * mean) ** 2)
        shape, scale = (mean**2 / variance)[..., None], (variance / mean)[..., None]
        above = (self.wet * rains)[..., None] * gammaincc(shape, LEVELS / scale)
        return -np.log1p(-above.clip(TINY, 1 - 1e-12))

    def _quantiles(self, months: Season) -> tuple[Array, Array]:
        """The season's quantiles by site and period; and by month too, the error of their logs."""
        inside = np.isin(YEAR, months)[:, None]
        hazards = self._hazards * inside
        variates = -np.log(hazards.sum(axis=1))
        above = (variates[:, None] < _VARIATES[:, None]).sum(axis=2).clip(1, len(LEVELS) - 1)
        low, high = (np.take_along_axis(variates, at, 1) for at in (above - 1, above))
        share = ((_VARIATES - low) / np.maximum(high - low, TINY)).clip(0, 1)
        width = LEVELS[above] - LEVELS[above - 1]
        quantile = LEVELS[above - 1] + share * width

        # The delta method: a month's error moves the quantile by its share of the exceedances.
        ends = [np.take_along_axis(self._hazards, at[:, None], 2) for at in (above - 1, above)]
        own = ends[0] ** (1 - share[:, None]) * ends[1] ** share[:, None]
        variance = np.polyval(_GUMBEL_VARIANCE, -np.log(own)) / self.years[..., None]
        shares = own * inside / (own * inside).sum(axis=1, keepdims=True)
        log_slope = np.maximum(quantile * (high - low) / width, 1e-6)
        return quantile, shares * np.sqrt(variance) / log_slope[:, None]

    def factor(self, months: Season, f: Array, annual: Array) -> Estimate:
        """The season factor and the variance of its logarithm, shaped (sites, probabilities).

        `annual` has the year's depths by site, at the FACTOR_PERIODS. The factor is not let fall
        as the return period grows, so that a season's depth always rises.
        """
        (season, error), (year, year_error) = self._quantiles(months), self._quantiles(YEAR)
        mapped, whole = (_mapped(one, year, annual) for one in (season, year))
        ratio = np.divide(mapped, whole, out=np.zeros(year.shape), where=whole > 0)
        variance = ((error - year_error) ** 2).sum(axis=1).clip(max=_LARGEST_LOG_VARIANCE)
        wanted = gumbel_variate(f)
        weights = np.array([np.interp(wanted, _VARIATES, one) for one in np.eye(len(_VARIATES))])
        factor = np.maximum.accumulate(ratio, axis=1) @ weights
        return Estimate(factor.clip(max=1), variance @ weights)
