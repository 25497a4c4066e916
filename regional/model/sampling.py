"""The three statistics of a record, their sampling errors, and how one gauge's errors correlate."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import eval_sh_legendre

from regional.arrays import Array
from regional.frequency.length_bias import log_lcv_shortfall, skewness_shortfall
from regional.regions.short_records import without_length_bias, working_values
from regional.series.durations import Duration
from regional.spatial.growth import log_growth

CV_PER_LCV = 1.9  # for a GEV with rainfall's usual skewness
MEDIAN_VARIANCE_RATIO = 1.4  # a sample median's variance over the mean's, for a GEV of rainfall
# Sampling variances from one year of record, of which n years have 1/n. They are a little above
# that GEV's 0.6 and 0.3, and the kriging fits a factor on them.
LOG_LCV_VARIANCE = 0.7
SKEWNESS_VARIANCE = 0.45
# One storm sets the maxima of several durations. Their means, Δ e-folds apart, have errors with
# the correlation (1 + (Δ / 1.25)²)^−0.45. The other statistics take a power of it.
_STORM_E_FOLDS = 1.25
_STORM_DECAY = 0.45
_CORRELATION_POWERS = (1, 1.6, 2.2)
_BETWEEN_WINDOWS = 0.9  # times that, between a fixed and a sliding window
# No record is a copy of the gauge's others: this share of its variance at least is its own.
_OWN_SHARE = 0.15
# Probabilities and their weights, evenly spaced in the Gumbel variate, up to a million years.
_VARIATES = np.arange(-2.8, 13.8, 0.1)
_QUADRATURE = np.exp(-np.exp(-_VARIATES)), 0.1 * np.exp(-_VARIATES - np.exp(-_VARIATES))


def sample_statistics(
    table: pd.DataFrame, long: Array, lcv: Array, skewness: float, index: str
) -> list[pd.DataFrame]:
    """Log index, log L-CV and L-skewness of some records, each free of the bias of their length.

    `table` has their L-moments, and `long` marks the long ones. `lcv` is the L-CV expected at each
    and `skewness` the region's. `index` is "mean" or "median". Each table that is returned has the
    `value`, its sampling `variance`, and the `n`, `first` and `last` years, where there is a value.
    """
    n, mean, median, t, t3 = table[["n", "mean", "median", "t", "t3"]].to_numpy(float).T
    with np.errstate(divide="ignore", invalid="ignore"):
        # Var(ln mean) = ln(1 + CV² / n), and the logarithm is low by half of that.
        index_variance = np.log1p((CV_PER_LCV * lcv) ** 2 / n)
        log_index = np.log(mean) + np.where(long, 0, index_variance / 2)
        if index == "median":
            own = long & ~np.isnan(median)
            over_mean = log_growth(lcv, np.full(len(n), skewness), np.array([0.5]))[:, 0]
            log_index = np.where(own, np.log(median), log_index + over_mean)
            index_variance *= np.where(own, MEDIAN_VARIANCE_RATIO, 1)
        log_lcv = np.log(t) + log_lcv_shortfall(n, skewness)
        t3 = t3 + skewness_shortfall(n, skewness)
        if not long.all():
            short = without_length_bias(table[~long])
            log_lcv[~long], t3[~long] = working_values(short, lcv[~long], skewness)
        # A record spends one year on its mean and another on its spread.
        estimates = [
            (log_index, index_variance),
            (log_lcv, LOG_LCV_VARIANCE / np.where(long, n, n - 1)),
            (t3, SKEWNESS_VARIANCE / np.where(long, n, (n - 2).clip(0))),
        ]
    years = table[["n", "first", "last"]]
    return [
        years.assign(value=value, variance=variance)[np.isfinite(value + variance)]
        for value, variance in estimates
    ]


def curve_statistics(quantile: Callable[[Array], Array], index: str) -> Array:
    """Log index, log L-CV and L-skewness of a curve of depths, by quadrature over its quantiles."""
    f, weights = _QUADRATURE
    depths = quantile(np.r_[f, 0.5])
    l1, l2, l3 = (weights * depths[:-1]) @ eval_sh_legendre(np.arange(3), f[:, None])
    return np.array([np.log(depths[-1] if index == "median" else l1), np.log(l2 / l1), l3 / l2])


def _duration_correlation(durations: list[Duration], statistic: int) -> Array:
    """That of one statistic's sampling errors, between records of the same years."""
    u, fixed = np.log([one.minutes for one in durations]), [one.fixed for one in durations]
    of_means = (1 + (np.subtract.outer(u, u) / _STORM_E_FOLDS) ** 2) ** -_STORM_DECAY
    of_means *= np.where(np.equal.outer(fixed, fixed), 1, _BETWEEN_WINDOWS)
    return of_means ** _CORRELATION_POWERS[statistic]


class Records(NamedTuple):
    """One statistic of some gauges at some `durations`.

    `values` is shaped (gauges, durations), with NaN where there is none. `covariance` is that of
    each gauge's sampling errors, shaped (gauges, durations, durations).
    """

    durations: list[Duration]
    values: Array
    covariance: Array

    @classmethod
    def of(
        cls, stations: pd.Index, samples: list[tuple[Duration, pd.DataFrame]], statistic: int
    ) -> Records:
        """From each duration's table of `sample_statistics`. `statistic` is its number there."""
        durations, columns = (
            [one for one, _ in samples],
            ["value", "variance", "n", "first", "last"],
        )
        tables = [table.reindex(stations)[columns].to_numpy(float) for _, table in samples]
        values, variance, n, first, last = np.transpose(tables, (2, 1, 0))
        span = np.minimum(last[:, :, None], last[:, None]) + 1
        span -= np.maximum(first[:, :, None], first[:, None])
        shared = np.minimum(np.minimum(n[:, :, None], n[:, None]), span.clip(0))
        overlap = np.nan_to_num(shared / np.sqrt(n[:, :, None] * n[:, None]))
        # Gaps make the years in common a guess, so the matrix may need mending.
        scales, axes = np.linalg.eigh(overlap * _duration_correlation(durations, statistic))
        correlation = (axes * scales.clip(_OWN_SHARE)[:, None]) @ axes.transpose(0, 2, 1)
        deviation = np.sqrt(np.nan_to_num(variance))
        return cls(durations, values, correlation * deviation[:, :, None] * deviation[:, None])

    @property
    def minutes(self) -> Array:
        """The durations in minutes."""
        return np.array([one.minutes for one in self.durations], float)

    def precision(self, design: Array, variances: Array) -> Array:
        """The inverse covariance of each gauge's values, with zeros for those that it lacks.

        The truth is `design` times some independent unknowns, with these `variances` by gauge.
        """
        known = ~np.isnan(self.values)
        both = known[:, :, None] & known[:, None]
        total = (design * variances[:, None]) @ design.T + self.covariance
        return np.linalg.inv(np.where(both, total, np.eye(len(design)))) * both

    def updated(self, design: Array, means: Array, variances: Array) -> tuple[Array, Array]:
        """Those unknowns' means and covariance, given each gauge's values: a Kalman update."""
        cross = design.T * variances[:, :, None]
        gain = cross @ self.precision(design, variances)
        gaps = np.nan_to_num(self.values - means @ design.T)
        before = variances[:, None] * np.eye(design.shape[1])
        return means + (gain @ gaps[..., None])[..., 0], before - gain @ cross.transpose(0, 2, 1)
