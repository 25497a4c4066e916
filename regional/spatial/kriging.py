"""Kriging with an error per gauge, height and external drifts."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from regional.arrays import Array
from regional.regions.dependence import Records
from regional.spatial.covariance import Covariance, fit_covariance, inverse, signal_variance
from regional.spatial.sites import Estimate, Sites

_DEGREES_OF_FREEDOM = 6  # of the Student errors, which let an odd gauge count less
_BLOCK = 250_000  # covariances at a time


def held_out_weights(precision: Array, folds: Array | None) -> Array:
    """Row i turns the values into the error at gauge i when its fold is unknown (Dubrule 1983)."""
    if folds is None:
        return precision / np.diag(precision)[:, None]
    rows = np.empty_like(precision)
    for fold in np.unique(folds):
        inside = folds == fold
        rows[inside] = np.linalg.solve(precision[np.ix_(inside, inside)], precision[inside])
    return rows


@dataclass(frozen=True)
class Kriging:
    """A fitted field. It estimates the true value at a site, free of any gauge's sampling error.

    The weights treat the gauges' errors as independent. The variance does not: with `records` it
    adds the error that neighbours share because they saw the same storms.
    """

    sites: Sites
    values: Array
    errors: Array
    covariance: Covariance
    trend_variance: Array
    records: Records | None = None
    order: int = 1
    distrust: Array | float = 0.0

    @classmethod
    def fit(
        cls,
        sites: Sites,
        values: Array,
        errors: Array,
        records: Records | None = None,
        order: int = 1,
        slopes: Array | None = None,
    ) -> Kriging:
        """Fit to values with sampling variances `errors`, which are L-moments of this `order`.

        `slopes` may give the prior deviation of each drift's slope; NaN leaves it nearly free.
        """
        total = signal_variance(values, errors) + errors.mean()
        spread = sites.drift.var(axis=0)
        free = total / np.where(spread > 1e-12, spread, np.inf)
        given = free if slopes is None else np.where(np.isnan(slopes), free, slopes**2)
        trend_variance = np.r_[100 * total, given]
        terms = _trend_terms(sites, sites, trend_variance)
        covariance = fit_covariance(sites, values - values.mean(), errors, terms @ terms.T)
        errors = covariance.error_scale * errors
        plain = cls(sites, values, errors, covariance, trend_variance)
        return cls(
            sites, values, errors, covariance, trend_variance, records, order, plain._doubt()
        )

    @cached_property
    def _terms(self) -> Array:
        return _trend_terms(self.sites, self.sites, self.trend_variance)

    @cached_property
    def _matrix(self) -> Array:
        noise = np.diag(self.errors + self.distrust)
        return self.covariance.among(self.sites) + self._terms @ self._terms.T + noise

    @cached_property
    def _precision(self) -> Array:
        return inverse(self._matrix)[0]

    @cached_property
    def _weights(self) -> Array:
        return self._precision @ (self.values - self.values.mean())

    @cached_property
    def _shared(self) -> Array:
        """The covariance of distinct gauges' sampling errors."""
        if self.records is None:
            return np.zeros_like(self._matrix)
        matrix = self.records.error_correlation(self.order) - np.eye(len(self.errors))
        return matrix * np.sqrt(np.outer(self.errors, self.errors))

    @cached_property
    def _reduction(self) -> Array:
        """c' R c is what the gauges take off the variance at a site whose covariances are c."""
        return self._precision - self._precision @ self._shared @ self._precision

    def _doubt(self) -> Array:
        """Extra variance for each gauge that its neighbours contradict, by the EM algorithm."""
        usual = self.errors + self.covariance.nugget
        extra = np.zeros(len(usual))
        for _ in range(3):
            precision = inverse(self._matrix + np.diag(extra))[0]
            noise = usual + extra
            residual = noise * (precision @ (self.values - self.values.mean()))
            square = residual**2 + noise - noise**2 * np.diag(precision)
            extra = (square - usual) / (_DEGREES_OF_FREEDOM + 1)
        return extra

    @property
    def slopes(self) -> Array:
        """The fitted change in value for one unit of each drift."""
        return (self._weights @ self._terms * np.sqrt(self.trend_variance))[1:]

    def predict(self, sites: Sites) -> Estimate:
        mean, variance = np.empty((2, len(sites)))
        step = max(1, _BLOCK // len(self.values))
        for start in range(0, len(sites), step):
            block = slice(start, start + step)
            terms = _trend_terms(sites[block], self.sites, self.trend_variance)
            cross = self.covariance.between(sites[block], self.sites)
            cross += terms @ self._terms.T
            mean[block] = cross @ self._weights
            known = np.einsum("ij,ij->i", cross @ self._reduction, cross)
            variance[block] = self.covariance.sill + (terms**2).sum(axis=1) - known
        variance = np.maximum(variance, self.covariance.nugget)
        return Estimate(mean + self.values.mean(), variance + sites.drift_variance @ self.slopes**2)

    def held_out(self, folds: Array | None = None) -> Estimate:
        rows = held_out_weights(self._precision, folds)
        others = np.eye(len(rows)) - rows
        variance = ((rows @ self._matrix) * rows).sum(axis=1) - self.errors - self.distrust
        variance += ((others @ self._shared) * others).sum(axis=1)
        mean = self.values - rows @ (self.values - self.values.mean())
        return Estimate(mean, np.maximum(variance, self.covariance.nugget))


def _trend_terms(sites: Sites, gauges: Sites, variance: Array) -> Array:
    return np.c_[np.ones(len(sites)), sites.drift - gauges.drift.mean(axis=0)] * np.sqrt(variance)
