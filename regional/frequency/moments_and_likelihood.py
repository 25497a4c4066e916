"""Parameters by moments or by likelihood, for samples along the last axis.

The lognormals come out as generalized normals, and the three-parameter gamma as Pearson type III.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import special

from regional.arrays import Array

Parameters = tuple[Array, ...]

# Fixed counts of steps, so that whole batches are solved together.
_GUMBEL_STEPS = 12
_GAMMA_STEPS = 3
_LEAST_SKEWNESS = 0.01  # a lognormal with a lower bound is skewed to the right
# The lower bound is sought from 0.03 to 300 deviations below the smallest value (a judgement):
# first on this grid of logarithms, then by these shares of its step.
_BOUND_GRID = np.linspace(np.log(0.03), np.log(300), 24)
_FINER_STEPS = np.array([0.5, 0.25, 0.12, 0.06, 0.03])


def pearson3_moments(x: Array) -> Parameters:
    """Mean, deviation and bias-corrected skewness."""
    n = x.shape[-1]
    mean, deviation = x.mean(-1), x.std(-1, ddof=1)
    skewness = n / ((n - 1) * (n - 2)) * ((x - mean[..., None]) ** 3).sum(-1) / deviation**3
    return mean, deviation, skewness


def gumbel_moments(x: Array) -> Parameters:
    scale = x.std(-1, ddof=1) * np.sqrt(6) / np.pi
    return x.mean(-1) - np.euler_gamma * scale, scale


def gumbel_likelihood(x: Array) -> Parameters:
    y, scale = x - x.min(-1, keepdims=True), gumbel_moments(x)[1]
    for _ in range(_GUMBEL_STEPS):  # Newton's method on scale = mean − weighted mean
        w = special.softmax(-y / scale[..., None], axis=-1)
        first, second = (w * y).sum(-1), (w * y**2).sum(-1)
        scale = scale - (scale - y.mean(-1) + first) / (1 + (second - first**2) / scale**2)
    return x.min(-1) - scale * np.log(np.exp(-y / scale[..., None]).mean(-1)), scale


def _lognormal(location: Array | float, mu: Array, sigma: Array) -> Parameters:
    """The generalized normal's ξ, α and k, when ln(x − location) is normal (mu, sigma)."""
    return location + np.exp(mu), sigma * np.exp(mu), -sigma


def lognormal2_moments(x: Array, location: Array | float = 0.0) -> Parameters:
    mean = x.mean(-1) - location
    square = np.log1p(x.var(-1, ddof=1) / mean**2)
    return _lognormal(location, np.log(mean) - square / 2, np.sqrt(square))


def lognormal2_likelihood(x: Array) -> Parameters:
    return _lognormal(0, np.log(x).mean(-1), np.log(x).std(-1))


def lognormal3_moments(x: Array) -> Parameters:
    mean, deviation, skew = pearson3_moments(x)
    variation = 2 * np.sinh(np.arcsinh(np.maximum(skew, _LEAST_SKEWNESS) / 2) / 3)
    return lognormal2_moments(x, mean - deviation / variation)


def _best_location(x: Array, likelihood: Callable[[Array], Array]) -> Array:
    """The lower bound, kept off the smallest value, where the likelihood has a false peak."""
    lowest, deviation = x.min(-1), x.std(-1)

    def height(u: Array | float) -> Array:
        return likelihood(x - (lowest - np.exp(u) * deviation)[..., None])

    u = _BOUND_GRID[np.argmax([height(at) for at in _BOUND_GRID], axis=0)]
    for step in (_BOUND_GRID[1] - _BOUND_GRID[0]) * _FINER_STEPS:
        move = np.argmax([height(u + side * step) for side in (-1, 0, 1)], axis=0) - 1
        u = (u + move * step).clip(_BOUND_GRID[0], _BOUND_GRID[-1])
    return lowest - np.exp(u) * deviation


def lognormal3_likelihood(x: Array) -> Parameters:
    location = _best_location(x, lambda y: -np.log(y).mean(-1) - np.log(np.log(y).std(-1)))
    logs = np.log(x - location[..., None])
    return _lognormal(location, logs.mean(-1), logs.std(-1))


def gamma2_moments(x: Array) -> Parameters:
    mean, variance = x.mean(-1), x.var(-1, ddof=1)
    return mean**2 / variance, variance / mean


def gamma2_likelihood(x: Array) -> Parameters:
    s = np.log(x.mean(-1)) - np.log(x).mean(-1)
    # A closed-form first guess, then steps toward ln(shape) − digamma(shape) = s.
    shape = (3 - s + np.sqrt((s - 3) ** 2 + 24 * s)) / (12 * s)
    for _ in range(_GAMMA_STEPS):
        shape = shape * (np.log(shape) - special.digamma(shape)) / s
    return shape, x.mean(-1) / shape


def gamma3_likelihood(x: Array) -> Parameters:
    def likelihood(y: Array) -> Array:
        shape, scale = gamma2_likelihood(y)
        return (
            (shape - 1) * np.log(y).mean(-1) - shape * (1 + np.log(scale)) - special.gammaln(shape)
        )

    shape, scale = gamma2_likelihood(x - _best_location(x, likelihood)[..., None])
    return x.mean(-1), np.sqrt(shape) * scale, 2 / np.sqrt(shape)
