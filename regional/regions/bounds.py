"""Accuracy of a regional growth curve, by simulation (Hosking and Wallis 1997, section 6.4)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri

from regional.arrays import Array
from regional.frequency.distributions import Distribution, family
from regional.regions.sampling import LEVELS, random_ranks, ratios_of, sort_rows

_BATCH = 200_000
_STEPS, _COARSE, _REACH = 2049, 8, 5.5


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


@cache
def _normal_tables() -> tuple[Array, Array]:
    """The normal value of each rank, and the equal steps into which normal values are rounded."""
    values = ndtri((np.arange(LEVELS) + 0.5) / LEVELS).astype(np.float32)
    return values, (np.arange(_STEPS) + 0.5) / _STEPS * 2 * _REACH - _REACH


def _simulated_lmoments(
    name: str, parents: Array, n: Array, correlation: Array, simulations: int, seed: int
) -> Array:
    """Regional 1, t, t3, t4, t5 of each replicate. Records end in the same year."""
    rng, (normals, steps) = np.random.default_rng(seed), _normal_tables()
    # One table for each parent, from a step of the normal value to the depth.
    tables = family(name).quantile_of_log(log_ndtr(steps[::_COARSE]), parents[:, None])
    tables = np.concatenate([np.interp(steps, steps[::_COARSE], row) for row in tables])
    tables = tables.astype(np.float32)
    by_length = np.argsort(n, kind="stable")
    n, correlation = n[by_length], correlation[np.ix_(by_length, by_length)]
    factor = (np.linalg.cholesky(correlation) * _STEPS / (2 * _REACH)).astype(np.float32)
    lengths, firsts, counts = np.unique(n, return_index=True, return_counts=True)
    pooled = np.zeros((5, simulations))
    batch = max(1, _BATCH // (len(n) * n.max()))
    for start in range(0, simulations, batch):
        size = min(batch, simulations - start)
        noise = normals.take(random_ranks(rng, len(n) * size * n.max()), mode="wrap")
        scores = factor @ noise.reshape(len(n), -1)
        scores += _STEPS / 2
        scores = scores.clip(0, _STEPS - 1, out=scores).reshape(len(n), size, -1)
        dealt = rng.permuted(np.tile(np.arange(len(n), dtype=np.int32), (size, 1)), axis=1).T
        for length, first, count in zip(lengths, firsts, counts, strict=True):
            gauges = slice(first, first + count)
            ranks = sort_rows(scores[gauges, :, :length])
            ranks += dealt[gauges, :, None] * _STEPS
            ratios = ratios_of(tables.take(ranks.reshape(-1, length), mode="wrap"), 5)
            pooled[1:, start : start + size] += ratios.reshape(4, count, size).sum(axis=1) * length
    pooled /= n.sum()
    pooled[0] = 1
    return pooled.T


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
    # Each replicate meets a few sites, in turn, which is enough for the 5 % points.
    turns = np.arange(len(estimated) * max(1, 20_000 // len(estimated)))
    pairs = estimated[turns % len(estimated)] / true[(turns + turns // len(estimated)) % len(true)]
    low, high = np.quantile(pairs, [0.05, 0.95], axis=0)
    return GrowthError(f, np.sqrt(np.maximum(squares, 0).mean(axis=0)), low, high)
