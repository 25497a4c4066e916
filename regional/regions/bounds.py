"""Accuracy of a regional growth curve, by simulation (Hosking and Wallis 1997, section 6.4)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr

from regional.arrays import Array
from regional.frequency.distributions import Distribution, family
from regional.frequency.lmoments import sorted_lmoments

_BATCH = 200_000


@dataclass(frozen=True)
class GrowthError:
    """The ratio of the estimated curve to a site's true one, at the probabilities `f`.

    An estimate q has RMSE q · `rmse`, and 90 % bounds q / `ratio_95` and q / `ratio_05`.
    """

    f: Array
    rmse: Array
    ratio_05: Array
    ratio_95: Array


def spread_parents(curve: Distribution, gauges: int, lcv_deviation: float) -> Array:
    """One set of parameters per gauge: the curve, with L-CV spread evenly around its own."""
    chosen = family(curve.name)
    lmoments = np.tile(curve.lmoments(), (gauges, 1))
    even = (np.arange(gauges) + 0.5) / gauges - 0.5
    lmoments[:, 1] *= np.maximum(1 + even * np.sqrt(12) * lcv_deviation / lmoments[:, 1], 0.2)
    parents = chosen.fit(lmoments)
    return np.where(np.isnan(parents), curve.parameters, parents)


def _simulated_lmoments(
    name: str, growth: Array, n: Array, correlation: Array, simulations: int, seed: int
) -> Array:
    """Regional 1, t, t3, t4, t5 of each replicate. Records end in the same year."""
    rng, chosen = np.random.default_rng(seed), family(name)
    factor = np.linalg.cholesky(correlation)
    pooled = np.zeros((simulations, 5))
    step = max(1, _BATCH // (len(n) * n.max()))
    for start in range(0, simulations, step):
        size = min(step, simulations - start)
        normal = factor @ rng.standard_normal((size, len(n), n.max()))
        order = rng.permuted(np.tile(np.arange(len(n)), (size, 1)), axis=1)
        for length in np.unique(n):
            gauges = np.flatnonzero(n == length)
            log_f = log_ndtr(np.sort(normal[:, gauges, :length], axis=-1))
            moments = sorted_lmoments(chosen.quantile_of_log(log_f, growth[order[:, gauges], None]))
            moments[..., 1] /= moments[..., 0]
            pooled[start : start + size] += moments.sum(axis=1) * length / n.sum()
    pooled[:, 0] = 1
    return pooled


def simulate_growth_error(
    distribution: str,
    parents: ArrayLike,
    n: ArrayLike,
    f: ArrayLike,
    correlation: ArrayLike = 0.0,
    simulations: int = 500,
    seed: int = 1,
    index: str = "mean",
) -> GrowthError:
    """Refit `distribution` to regions simulated from `parents`, one row of parameters per gauge.

    `correlation` is a matrix, or one value for every pair. The parents are dealt afresh among
    the gauges in each replicate, as lmomRFA's `regsimq` does.
    """
    chosen, n, f = family(distribution), np.asarray(n, int), np.asarray(f, float)
    parents = np.broadcast_to(np.asarray(parents, float), (len(n), len(chosen.parameters)))
    matrix = np.array(np.broadcast_to(correlation, (len(n), len(n))), float)
    np.fill_diagonal(matrix, 1)
    lmoments = _simulated_lmoments(distribution, parents, n, matrix, simulations, seed)
    if chosen.name == "kap":
        # A replicate above the logistic line has no kappa: take the one just below it.
        lmoments[:, 3] = np.minimum(lmoments[:, 3], (1 + 5 * lmoments[:, 2] ** 2) / 6 - 1e-3)
    fitted = chosen.fit(lmoments)
    fitted = fitted[np.isfinite(fitted).all(axis=1)]
    estimated, true = chosen.quantile(f, fitted[:, None]), chosen.quantile(f, parents[:, None])
    if index == "median":
        estimated /= chosen.quantile(0.5, fitted[:, None])
        true /= chosen.quantile(0.5, parents[:, None])
    else:
        true /= chosen.lmoments(parents)[:, :1]
    # The mean of (estimated / true − 1)² over replicates, without forming every pair.
    squares = (estimated**2).mean(axis=0) / true**2 - 2 * estimated.mean(axis=0) / true + 1
    some = true[:: -(-len(true) // 50)]
    low, high = np.quantile(estimated[:, None] / some, [0.05, 0.95], axis=(0, 1))
    return GrowthError(f, np.sqrt(np.maximum(squares, 0)).mean(axis=0), low, high)
