"""Kriging with an error per gauge, height and external drifts."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from regional.arrays import Array
from regional.regions.dependence import Dependence
from regional.spatial.covariance import Covariance, inverse
from regional.spatial.covariance_blocks import covariance_blocks, folded, quadratic_forms
from regional.spatial.likelihood import fit_covariance, signal_variance
from regional.spatial.sites import Estimate, Sites

_DEGREES_OF_FREEDOM = 6  # of the Student errors, which let an odd gauge count less
_EM_ROUNDS = 3
# A few gauges cannot show how much a field varies, so a prior counts as this many more.
_PRIOR_GAUGES = 3
_FREE_LEVEL = 100  # times the values' variance: a prior so wide that the level is free
_CONSTANT = 1e-12  # a drift with less variance says nothing
ROUGH_FROM = 2000  # sites: maps are computed in single precision, good to six digits


def held_out_weights(precision: Array, folds: Array | None) -> Array:
    """Row i turns the values into the error at gauge i when its fold is unknown (Dubrule 1983)."""
    if folds is None:
        return precision / np.diag(precision)[:, None]
    rows = np.empty_like(precision)
    for fold in np.unique(folds):
        inside = folds == fold
        rows[inside] = np.linalg.solve(precision[np.ix_(inside, inside)], precision[inside])
    return rows


class Prior(NamedTuple):
    """What is believed of a field of anomalies, whose mean is about zero, before its gauges speak.

    `level` is the variance of that mean, and `sill` that of the field from place to place.
    `slopes` are the variances of the field's slopes on its last drifts.
    """

    level: float
    sill: float
    slopes: Array


def _trend_variances(sites: Sites, total: float, prior: Prior | None) -> Array:
    """The prior variances of the level and of each drift's slope, if the values' is `total`."""
    spread = sites.drift.var(axis=0)
    # Each drift could explain all of the variance.
    slopes = total / np.where(spread > _CONSTANT, spread, np.inf)
    if prior:
        return np.r_[prior.level, slopes[: -len(prior.slopes)], prior.slopes]
    return np.r_[_FREE_LEVEL * total, slopes]


@dataclass(frozen=True)
class Kriging:
    """A fitted field. It estimates the true value at a site, free of any gauge's sampling error.

    The weights treat the gauges' errors as independent. The variance does not: with `dependence` it
    adds the error that neighbours share because they saw the same storms.

    Attributes
    ----------
    sites, values, errors
        The gauges, their values, and the variances of their sampling errors.
    covariance
        That of the field about its trend.
    level, prior_slopes, trend_variance
        The prior of the trend: its level, its slope on each drift, and the variances of these.
    dependence, order
        How the gauges share storms, and the order of the L-moment that the values are.
    outlier_variance
        Extra error variance of each gauge that its neighbours contradict.
    """

    sites: Sites
    values: Array
    errors: Array
    covariance: Covariance
    level: float
    prior_slopes: Array
    trend_variance: Array
    dependence: Dependence | None = None
    order: int = 1
    outlier_variance: Array | float = 0.0

    @classmethod
    def fit(
        cls,
        sites: Sites,
        values: Array,
        errors: Array,
        dependence: Dependence | None = None,
        order: int = 1,
        prior: Prior | None = None,
    ) -> Kriging:
        """Fit to values with sampling variances `errors`, which are L-moments of this `order`."""
        signal, level = signal_variance(values, errors), float(values.mean())
        if prior:
            freedom, level = len(values) - 1, 0.0
            signal = (signal * freedom + _PRIOR_GAUGES * prior.sill) / (freedom + _PRIOR_GAUGES)
            # A mean that the gauges show to be far from zero is not held back by the prior.
            prior = prior._replace(
                level=max(prior.level, np.average(values, weights=1 / errors) ** 2)
            )
        variance = _trend_variances(sites, signal + errors.mean(), prior)
        terms, slopes = _trend_terms(sites, sites, variance), np.zeros(sites.drift.shape[1])
        trend, far_sill = terms @ terms.T, prior.sill if prior else None
        covariance = fit_covariance(sites, values - level, errors, trend, signal, far_sill)
        errors = covariance.error_scale * errors
        plain = cls(sites, values, errors, covariance, level, slopes, variance, dependence, order)
        # The errors of L-moment ratios are skewed, so discounting the odd ones would bias them low.
        extra = plain._outlier_variances() if order == 1 else np.zeros(len(values))
        return replace(plain, outlier_variance=extra)

    def __getstate__(self) -> dict[str, Any]:
        """What another process is sent. The solved matrices are large, and quick to redo."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def _expected(self, sites: Sites) -> Array:
        """The prior trend at some sites."""
        return self.level + sites.drift @ self.prior_slopes

    @property
    def _anomalies(self) -> Array:
        """The gauges' values less the prior trend."""
        return self.values - self._expected(self.sites)

    @cached_property
    def _terms(self) -> Array:
        return _trend_terms(self.sites, self.sites, self.trend_variance)

    def _matrix(self) -> Array:
        """The covariance matrix of the gauges' values: field, trend and errors."""
        noise = np.diag(self.errors + self.outlier_variance)
        return self.covariance.among(self.sites) + self._terms @ self._terms.T + noise

    def _shared(self) -> Array:
        """The covariance of distinct gauges' sampling errors."""
        if self.dependence is None:
            return np.zeros((len(self.errors), len(self.errors)))
        matrix = self.dependence.error_correlation(self.order) - np.eye(len(self.errors))
        return matrix * np.sqrt(np.outer(self.errors, self.errors))

    @cached_property
    def _solution(self) -> tuple[Array, Array]:
        """The weights of the anomalies, and a matrix R.

        At a site whose covariances with the gauges are c, they take c' R c off the variance.
        """
        precision = inverse(self._matrix())[0]
        return precision @ self._anomalies, precision - precision @ self._shared() @ precision

    def _outlier_variances(self) -> Array:
        """Extra variance for each gauge that its neighbours contradict, by the EM algorithm."""
        usual, matrix = self.errors + self.covariance.nugget, self._matrix()
        extra = np.zeros(len(usual))
        for _ in range(_EM_ROUNDS):
            precision = inverse(matrix + np.diag(extra))[0]
            noise = usual + extra
            residual = noise * (precision @ self._anomalies)
            square = residual**2 + noise - noise**2 * np.diag(precision)
            extra = (square - usual) / (_DEGREES_OF_FREEDOM + 1)
        return extra

    @property
    def slopes(self) -> Array:
        """The fitted change in value for one unit of each drift."""
        learned = self._solution[0] @ self._terms * np.sqrt(self.trend_variance)
        return self.prior_slopes + learned[1:]

    def _products(self, sites: Sites, rough: bool) -> tuple[Array, Array, Array]:
        """For a site's covariances c with the gauges: c' R c, c' weights, c' R (trend terms)."""
        weights, reduction = self._solution
        linear = np.vstack([weights, self._terms.T @ reduction])
        if not rough:
            cross = self.covariance.between(self.sites, sites)
            explained, sums = np.einsum("ij,ij->j", reduction @ cross, cross), linear @ cross
        else:
            explained, sums = np.empty(len(sites)), np.empty((len(linear), len(sites)))
            lower, linear = folded(reduction), linear.astype(np.float32)
            for block, cross in covariance_blocks(self.covariance, self.sites, sites):
                explained[block] = quadratic_forms(lower, cross)
                sums[:, block] = linear @ cross
        return explained, sums[0], sums[1:].T

    def predict(self, sites: Sites, rough: bool = False) -> Estimate:
        """The estimate at each site; in single precision if they are many, or `rough` says so."""
        weights, reduction = self._solution
        own = self._terms
        terms = _trend_terms(sites, self.sites, self.trend_variance)
        # The trend's wide prior is kept out of the products, where it would swamp their digits.
        explained, anomaly, with_trend = self._products(sites, rough or len(sites) >= ROUGH_FROM)
        mean = anomaly + terms @ (weights @ own)
        trend = terms - terms @ (own.T @ reduction @ own) - 2 * with_trend
        variance = self.covariance.sill - explained + np.einsum("ij,ij->i", terms, trend)
        variance = np.maximum(variance, self.covariance.nugget)
        variance += sites.drift_variance @ self.slopes**2
        return Estimate(mean + self._expected(sites), variance)

    def weights(self, sites: Sites) -> Array:
        """The weight of each gauge's value in the estimate at each site, shaped (sites, gauges)."""
        terms = _trend_terms(sites, self.sites, self.trend_variance)
        cross = self.covariance.between(sites, self.sites) + terms @ self._terms.T
        return cross @ inverse(self._matrix())[0]

    def semivariances(self) -> tuple[Array, Array, Array]:
        """For each pair of gauges: its distance, and its semivariance as seen and as expected."""
        a, b = np.triu_indices(len(self.values), 1)
        matrix = self._matrix()
        expected = (matrix[a, a] + matrix[b, b]) / 2 - matrix[a, b]
        km = np.linalg.norm(self.sites.xyz[a] - self.sites.xyz[b], axis=1)
        return km, (self.values[a] - self.values[b]) ** 2 / 2, expected

    def held_out(self, folds: Array | None = None) -> Estimate:
        """The estimate at each gauge without its fold; without only itself by default."""
        matrix = self._matrix()
        rows = held_out_weights(inverse(matrix)[0], folds)
        others = np.eye(len(rows)) - rows
        variance = ((rows @ matrix) * rows).sum(axis=1) - self.errors - self.outlier_variance
        variance += ((others @ self._shared()) * others).sum(axis=1)
        mean = self.values - rows @ self._anomalies
        return Estimate(mean, np.maximum(variance, self.covariance.nugget))


def _trend_terms(sites: Sites, gauges: Sites, variance: Array) -> Array:
    """A column for the level and each centred drift, times its prior deviation."""
    terms = np.ones((len(variance), len(sites)))
    terms[1:] = sites.drift.T - gauges.drift.mean(axis=0)[:, None]
    return (terms * np.sqrt(variance)[:, None]).T
