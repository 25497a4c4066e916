"""Kriging with an error per gauge, height and external drifts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from regional.arrays import Array
from regional.regions.dependence import Dependence
from regional.spatial.covariance import Covariance, fit_covariance, inverse, signal_variance
from regional.spatial.sites import Estimate, Sites

_DEGREES_OF_FREEDOM = 6  # of the Student errors, which let an odd gauge count less
_BLOCK = 200_000  # covariances at a time
_ROUGH_FROM = 2000  # sites: maps are computed in single precision, good to six digits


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
class Anchor:
    """The belief that a field follows its last drift, one for one. All three are deviations.

    `slope` is about that one, `level` of the mean gap (None if free), `spread` of the gap in space.
    """

    slope: float
    level: float | None
    spread: float


@dataclass(frozen=True)
class Kriging:
    """A fitted field. It estimates the true value at a site, free of any gauge's sampling error.

    The weights treat the gauges' errors as independent. The variance does not: with `dependence` it
    adds the error that neighbours share because they saw the same storms.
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
    distrust: Array | float = 0.0

    @classmethod
    def fit(
        cls,
        sites: Sites,
        values: Array,
        errors: Array,
        dependence: Dependence | None = None,
        order: int = 1,
        anchor: Anchor | None = None,
    ) -> Kriging:
        """Fit to values with sampling variances `errors`, which are L-moments of this `order`."""
        slopes = np.zeros(sites.drift.shape[1])
        if anchor:
            slopes[-1] = 1
        gaps = values - sites.drift @ slopes
        signal = signal_variance(gaps, errors)
        if anchor:
            # A few gauges cannot show how much the gap varies, so the belief counts as three more.
            signal = (signal * (len(gaps) - 1) + 3 * anchor.spread**2) / (len(gaps) + 2)
        total, spread = signal + errors.mean(), sites.drift.var(axis=0)
        variance = np.r_[100 * total, total / np.where(spread > 1e-12, spread, np.inf)]
        level = float(gaps.mean())
        if anchor:
            variance[-1] = anchor.slope**2
            if anchor.level is not None:
                level, variance[0] = 0.0, anchor.level**2
        terms = _trend_terms(sites, sites, variance)
        covariance = fit_covariance(sites, gaps - level, errors, terms @ terms.T, signal)
        errors = covariance.error_scale * errors
        plain = cls(sites, values, errors, covariance, level, slopes, variance, dependence, order)
        return replace(plain, distrust=plain._doubt())

    def _expected(self, sites: Sites) -> Array:
        return self.level + sites.drift @ self.prior_slopes

    @property
    def _anomalies(self) -> Array:
        return self.values - self._expected(self.sites)

    @property
    def _terms(self) -> Array:
        return _trend_terms(self.sites, self.sites, self.trend_variance)

    def _matrix(self) -> Array:
        noise = np.diag(self.errors + self.distrust)
        return self.covariance.among(self.sites) + self._terms @ self._terms.T + noise

    def _shared(self) -> Array:
        """The covariance of distinct gauges' sampling errors."""
        if self.dependence is None:
            return np.zeros((len(self.errors), len(self.errors)))
        matrix = self.dependence.error_correlation(self.order) - np.eye(len(self.errors))
        return matrix * np.sqrt(np.outer(self.errors, self.errors))

    @cached_property
    def _solution(self) -> tuple[Array, Array]:
        """The weights, and R: the gauges take c' R c off the variance where covariances are c."""
        precision = inverse(self._matrix())[0]
        return precision @ self._anomalies, precision - precision @ self._shared() @ precision

    def _doubt(self) -> Array:
        """Extra variance for each gauge that its neighbours contradict, by the EM algorithm."""
        usual, matrix = self.errors + self.covariance.nugget, self._matrix()
        extra = np.zeros(len(usual))
        for _ in range(3):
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

    def predict(self, sites: Sites) -> Estimate:
        (weights, reduction), own = self._solution, self._terms
        terms, rough = (
            _trend_terms(sites, self.sites, self.trend_variance),
            len(sites) >= _ROUGH_FROM,
        )
        # The trend's wide prior is kept out of the products, where it would swamp their digits.
        linear = np.c_[weights, reduction @ own]
        matrix = np.c_[reduction, linear].astype(np.float32 if rough else float)
        sums, step = np.empty((len(sites), 1 + linear.shape[1])), max(1, _BLOCK // len(weights))
        for start in range(0, len(sites), step):
            cross = self.covariance.between(sites[start : start + step], self.sites, rough)
            product = cross @ matrix
            sums[start : start + step, 0] = np.einsum("ij,ij->i", product[:, : len(weights)], cross)
            sums[start : start + step, 1:] = product[:, len(weights) :]
        mean = sums[:, 1] + terms @ (weights @ own)
        trend = terms - terms @ (own.T @ reduction @ own) - 2 * sums[:, 2:]
        variance = self.covariance.sill - sums[:, 0] + (terms * trend).sum(axis=1)
        variance = np.maximum(variance, self.covariance.nugget)
        variance += sites.drift_variance @ self.slopes**2
        return Estimate(mean + self._expected(sites), variance)

    def semivariances(self) -> tuple[Array, Array, Array]:
        """For each pair of gauges: its distance, and its semivariance as seen and as expected."""
        (a, b), matrix = np.triu_indices(len(self.values), 1), self._matrix()
        expected = (matrix[a, a] + matrix[b, b]) / 2 - matrix[a, b]
        km = np.linalg.norm(self.sites.xyz[a] - self.sites.xyz[b], axis=1)
        return km, (self.values[a] - self.values[b]) ** 2 / 2, expected

    def held_out(self, folds: Array | None = None) -> Estimate:
        matrix = self._matrix()
        rows = held_out_weights(inverse(matrix)[0], folds)
        others = np.eye(len(rows)) - rows
        variance = ((rows @ matrix) * rows).sum(axis=1) - self.errors - self.distrust
        variance += ((others @ self._shared()) * others).sum(axis=1)
        mean = self.values - rows @ self._anomalies
        return Estimate(mean, np.maximum(variance, self.covariance.nugget))


def _trend_terms(sites: Sites, gauges: Sites, variance: Array) -> Array:
    return np.c_[np.ones(len(sites)), sites.drift - gauges.drift.mean(axis=0)] * np.sqrt(variance)
