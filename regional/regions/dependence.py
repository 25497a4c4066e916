"""Correlation between gauges. One storm wets several, so their sampling errors are shared."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from regional.arrays import Array
from regional.sphere import distances

# Of one record's errors in L-CV and L-skewness: a big storm raises both. A judgement.
RATIO_CORRELATION = 0.4
# Atlases store a weight for each of these ranges, so they cannot change.
RANGES_KM = np.array([10.0, 30, 100, 300, 1000, 3000])
# Judgements of the least that shows a correlation.
_FEWEST_COMMON_YEARS = 10
_FEWEST_PAIRS = 10
_MOST_GAUGES = 1000  # a larger network is sampled, since pairs grow as its square
_NEAR_KM = 20  # pairs within about this distance count alike in the fit
_LARGEST_CORRELATION = 0.95  # keeps the matrix of coincident gauges invertible
_LEAST_VARIANCE_SHARE = 0.05  # of independent gauges', since sampled pairs could make it negative


@dataclass(frozen=True)
class Correlation:
    """Correlation of annual maxima at a distance: a sum of exponentials of fixed ranges."""

    weights: tuple[float, ...]
    estimated: bool = True

    def __call__(self, km: Array) -> Array:
        total = np.zeros(np.shape(km))
        for weight, reach in zip(self.weights, RANGES_KM, strict=True):
            if weight:
                total += weight * np.exp(-km / reach)
        return total


# Stands in where there are no years to compare: 0.5 at 10 km, 0.2 at 100 km, 0.05 at 500 km.
ASSUMED = Correlation((0.0, 0.4, 0.0, 0.25, 0.0, 0.0), estimated=False)
INDEPENDENT = Correlation((0.0,) * len(RANGES_KM))


def assumed_correlation(days: float) -> Correlation:
    """ASSUMED for maxima of this duration in days.

    Longer storms are wider. At hourly gauges, the reach grows about as the root of the duration.
    """
    steps, weights = np.arange(len(RANGES_KM)), np.zeros(len(RANGES_KM))
    places = np.interp(np.log(RANGES_KM * np.sqrt(days)), np.log(RANGES_KM), steps)
    for weight, place in zip(ASSUMED.weights, places, strict=True):
        weights += weight * np.maximum(1 - np.abs(steps - place), 0)
    return Correlation(tuple(weights.tolist()), estimated=False)


def estimate_correlation(
    depths: pd.DataFrame, xyz: Array, assumed: Correlation = ASSUMED
) -> Correlation:
    """Fit the correlation of normal scores in a years × gauges table, against distance.

    With too few common years to compare, the answer is the `assumed` one.
    """
    from scipy.optimize import nnls

    every = max(math.ceil(depths.shape[1] / _MOST_GAUGES), 1)
    depths, xyz = depths.iloc[:, ::every], xyz[::every]
    scores = ndtri((depths.rank() / (depths.count() + 1)).to_numpy(float))
    present = np.isfinite(scores).astype(float)
    scores = np.nan_to_num(scores)
    # For each pair: the years in common, and the first gauge's sum of squares over those years.
    common = present.T @ present
    power = (scores**2).T @ present
    pairs = np.triu((common >= _FEWEST_COMMON_YEARS) & (power * power.T > 0), 1)
    if pairs.sum() < _FEWEST_PAIRS:
        return assumed
    r = (scores.T @ scores)[pairs] / np.sqrt((power * power.T)[pairs])
    km = distances(xyz, xyz)[pairs]
    # Far pairs are many and alike; near ones decide the error of a local average.
    weight = np.sqrt(common[pairs] / (km + _NEAR_KM))
    fitted = nnls(np.exp(-km[:, None] / RANGES_KM) * weight[:, None], r * weight)[0]
    return Correlation(tuple((fitted / max(1, fitted.sum() / _LARGEST_CORRELATION)).tolist()))


@dataclass(frozen=True)
class Dependence:
    """Where gauges stand, which years they cover, and how alike their maxima are.

    By gauge: the earth-centred position `xyz` in km, `n` years of record, and the `first` and
    `last` of them.
    """

    xyz: Array
    n: Array
    first: Array
    last: Array
    correlation: Correlation

    def __getitem__(self, which: Array) -> Dependence:
        return Dependence(
            self.xyz[which], self.n[which], self.first[which], self.last[which], self.correlation
        )

    def yearly_correlation(self) -> Array:
        """The correlation of each pair of gauges' maxima in one year."""
        matrix = self.correlation(distances(self.xyz, self.xyz))
        np.fill_diagonal(matrix, 1)
        return matrix

    def overlapping_correlation(self) -> Array:
        """The yearly correlation that gives the same shared error if all records end together."""
        if len(self.n) < 2:
            return np.ones((1, 1))
        yearly, apart = self.yearly_correlation(), ~np.eye(len(self.n), dtype=bool)
        together = yearly * np.minimum.outer(self.n, self.n) / np.sqrt(np.outer(self.n, self.n))
        share = min(self.error_correlation()[apart].sum() / max(together[apart].sum(), 1e-12), 1)
        return np.where(apart, yearly * share, 1)

    def variance_of_sum(self, deviations: Array, order: int) -> float:
        """The variance of a sum of gauges' errors. A large network's pairs come from a sample."""
        sample = np.arange(0, len(deviations), math.ceil(len(deviations) / _MOST_GAUGES))
        some = deviations[sample]
        pairs = some @ self[sample].error_correlation(order) @ some - some @ some
        own = deviations @ deviations
        return float(
            max(own + pairs * (len(deviations) / len(some)) ** 2, _LEAST_VARIANCE_SHARE * own)
        )

    def error_correlation(self, order: int = 1) -> Array:
        """Correlation between the gauges' errors in an L-moment of this order.

        It is about ρ^order (Stedinger 1983), in proportion to the years that two records share.
        """
        span = self.last - self.first + 1
        shared = np.minimum.outer(self.last, self.last) - np.maximum.outer(self.first, self.first)
        share = np.sqrt(self.n) / span
        matrix = self.yearly_correlation() ** order * np.maximum(shared + 1, 0)
        matrix *= np.outer(share, share)
        np.fill_diagonal(matrix, 1)
        return matrix
