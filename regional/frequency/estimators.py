"""Fits of one record by L-moments, moments or likelihood, for many samples at once.

The lognormals come out as generalized normals, and the three-parameter gamma as Pearson type III.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.frequency.classical import Gev
from regional.frequency.distributions import FAMILIES, Distribution
from regional.frequency.lmoments import sample_lmoments

Parameters = tuple[Array, ...]


def _moments(x: Array) -> Parameters:
    """Mean, deviation and bias-corrected skewness."""
    n, mean, deviation = x.shape[-1], x.mean(-1), x.std(-1, ddof=1)
    return (
        mean,
        deviation,
        n / ((n - 1) * (n - 2)) * ((x - mean[..., None]) ** 3).sum(-1) / deviation**3,
    )


def _gumbel_moments(x: Array) -> Parameters:
    scale = x.std(-1, ddof=1) * np.sqrt(6) / np.pi
    return x.mean(-1) - np.euler_gamma * scale, scale


def _gumbel_likelihood(x: Array) -> Parameters:
    y, scale = x - x.min(-1, keepdims=True), _gumbel_moments(x)[1]
    for _ in range(12):  # Newton's method on scale = mean − weighted mean
        w = special.softmax(-y / scale[..., None], axis=-1)
        first, second = (w * y).sum(-1), (w * y**2).sum(-1)
        scale = scale - (scale - y.mean(-1) + first) / (1 + (second - first**2) / scale**2)
    return x.min(-1) - scale * np.log(np.exp(-y / scale[..., None]).mean(-1)), scale


def _lognormal(location: Array | float, mu: Array, sigma: Array) -> Parameters:
    return location + np.exp(mu), sigma * np.exp(mu), -sigma


def _lognormal2_moments(x: Array, location: Array | float = 0.0) -> Parameters:
    mean = x.mean(-1) - location
    square = np.log1p(x.var(-1, ddof=1) / mean**2)
    return _lognormal(location, np.log(mean) - square / 2, np.sqrt(square))


def _lognormal2_likelihood(x: Array) -> Parameters:
    return _lognormal(0, np.log(x).mean(-1), np.log(x).std(-1))


def _lognormal3_moments(x: Array) -> Parameters:
    mean, deviation, skew = _moments(x)
    variation = 2 * np.sinh(np.arcsinh(np.maximum(skew, 0.01) / 2) / 3)
    return _lognormal2_moments(x, mean - deviation / variation)


def _best_location(x: Array, likelihood: Callable[[Array], Array]) -> Array:
    """The lower bound, kept off the smallest value, where the likelihood has a false peak."""
    lowest, deviation, grid = x.min(-1), x.std(-1), np.linspace(np.log(0.03), np.log(300), 24)

    def height(u: Array | float) -> Array:
        return likelihood(x - (lowest - np.exp(u) * deviation)[..., None])

    u = grid[np.argmax([height(at) for at in grid], axis=0)]
    for step in (grid[1] - grid[0]) * np.array([0.5, 0.25, 0.12, 0.06, 0.03]):
        move = np.argmax([height(u + side * step) for side in (-1, 0, 1)], axis=0) - 1
        u = (u + move * step).clip(grid[0], grid[-1])
    return lowest - np.exp(u) * deviation


def _lognormal3_likelihood(x: Array) -> Parameters:
    location = _best_location(x, lambda y: -np.log(y).mean(-1) - np.log(np.log(y).std(-1)))
    logs = np.log(x - location[..., None])
    return _lognormal(location, logs.mean(-1), logs.std(-1))


def _gamma2_moments(x: Array) -> Parameters:
    mean, variance = x.mean(-1), x.var(-1, ddof=1)
    return mean**2 / variance, variance / mean


def _gamma2_likelihood(x: Array) -> Parameters:
    s = np.log(x.mean(-1)) - np.log(x).mean(-1)
    shape = (3 - s + np.sqrt((s - 3) ** 2 + 24 * s)) / (12 * s)
    for _ in range(3):
        shape = shape * (np.log(shape) - special.digamma(shape)) / s
    return shape, x.mean(-1) / shape


def _gamma3_likelihood(x: Array) -> Parameters:
    def likelihood(y: Array) -> Array:
        shape, scale = _gamma2_likelihood(y)
        return (
            (shape - 1) * np.log(y).mean(-1) - shape * (1 + np.log(scale)) - special.gammaln(shape)
        )

    shape, scale = _gamma2_likelihood(x - _best_location(x, likelihood)[..., None])
    return x.mean(-1), np.sqrt(shape) * scale, 2 / np.sqrt(shape)


def _by_lmoments(name: str, x: Array) -> Parameters:
    return tuple(np.moveaxis(FAMILIES[name].fit(sample_lmoments(x)), -1, 0))


def _pareto_excess(x: Array) -> Parameters:
    l1, l2 = np.moveaxis(sample_lmoments(x)[..., :2], -1, 0)
    return 0 * l1, l1 * (l1 / l2 - 1), l1 / l2 - 2


@dataclass(frozen=True)
class Estimator:
    """A distribution with a way to fit it. `family` is the one that holds its parameters."""

    distribution: str
    method: str
    family: str
    solve: Callable[[Array], Parameters]

    @property
    def name(self) -> str:
        return f"{self.distribution}:{self.method}"

    def parameters(self, samples: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.stack(self.solve(samples), axis=-1)

    def fit(self, sample: ArrayLike) -> Distribution:
        found = self.parameters(np.asarray(sample, float))
        if not np.isfinite(found).all():
            raise InputError(
                f"{self.name} cannot be fitted to this record", "Choose another distribution"
            )
        return Distribution(self.family, tuple(found.tolist()))

    @classmethod
    def gev_with_shape(cls, k: float) -> Estimator:
        def solve(x: Array) -> Parameters:
            l1, l2 = np.moveaxis(sample_lmoments(x)[..., :2], -1, 0)
            return Gev.with_shape(l1, l2, np.full(l1.shape, k))

        return cls("gev", "fixed-shape", "gev", solve)


def _lmoment_estimator(name: str) -> Estimator:
    return Estimator(name, "lmoments", name, partial(_by_lmoments, name))


BY_LMOMENTS = [
    _lmoment_estimator(name) for name in ("gev", "gum", "glo", "gno", "pe3", "gam", "gpa", "exp")
]
# The five of Fechine Sobrinho (2011), each by the method that gives his results.
FECHINE = [
    Estimator("gumbel", "likelihood", "gum", _gumbel_likelihood),
    Estimator("lognormal2", "moments", "gno", _lognormal2_moments),
    Estimator("lognormal3", "likelihood", "gno", _lognormal3_likelihood),
    Estimator("gamma2", "moments", "gam", _gamma2_moments),
    Estimator("gamma3", "moments", "pe3", _moments),
]
ANNUAL = [
    *BY_LMOMENTS,
    *FECHINE,
    Estimator("gumbel", "moments", "gum", _gumbel_moments),
    Estimator("lognormal2", "likelihood", "gno", _lognormal2_likelihood),
    Estimator("lognormal3", "moments", "gno", _lognormal3_moments),
    Estimator("gamma2", "likelihood", "gam", _gamma2_likelihood),
    Estimator("gamma3", "likelihood", "pe3", _gamma3_likelihood),
]
# For the excesses of peaks over a known threshold.
PARTIAL = [
    Estimator("pareto", "lmoments", "gpa", _pareto_excess),
    Estimator(
        "exponential", "lmoments", "gpa", lambda x: (0 * x.mean(-1), x.mean(-1), 0 * x.mean(-1))
    ),
]


def estimator_named(name: str, among: list[Estimator] = ANNUAL) -> Estimator:
    """By `distribution:method`, or by the distribution alone for its first method."""
    for estimator in among:
        if name.lower() in (estimator.name, estimator.distribution):
            return estimator
    names = [word for one in among for word in (one.distribution, one.name)]
    raise InputError(f"there is no candidate '{name}'", suggest(name, names))


def annual_from_peaks(excess: Array, threshold: float, rate: Array | float) -> Array:
    """The GEV parameters of annual maxima, for Poisson peaks with generalized Pareto excesses."""
    _, alpha, k = np.moveaxis(excess, -1, 0)
    log_rate = np.log(rate)
    location = threshold + alpha * log_rate * special.exprel(-k * log_rate)
    return np.stack([location, alpha * np.exp(-k * log_rate), k], axis=-1)


def annual_period(partial_period: ArrayLike) -> Array:
    """The return period of annual maxima that matches one of peaks (Langbein 1949).

    >>> annual_period([1, 10]).round(2)
    array([ 1.58, 10.51])
    """
    return -1 / np.expm1(-1 / np.asarray(partial_period, float))
