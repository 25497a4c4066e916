"""Regional L-moments of many simulated regions whose gauges share storms: the bounds' inner loop.

Normal values and depths are both read from tables, which is many times faster than computing them.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from scipy.special import log_ndtr, ndtri

from regional.arrays import Array
from regional.frequency.distributions import family
from regional.frequency.lmoments import order_weights

_BATCH = 200_000  # values at a time, to stay in the processor's cache
_NORMAL_VALUES = 2**16  # one for each 16-bit number
# Normal values from −5.5 to 5.5 are rounded into equal steps, so that depths can be looked up.
# The depth is exact at every eighth step, and linear between.
_REACH = 5.5
_STEPS = 2049
_COARSE = 8


@cache
def _normal_table() -> Array:
    return ndtri((np.arange(_NORMAL_VALUES) + 0.5) / _NORMAL_VALUES).astype(np.float32)


def _normal_values(rng: np.random.Generator, count: int) -> Array:
    """Independent standard normal values. Each raw draw has 64 bits, and so gives four."""
    places = rng.bit_generator.random_raw(math.ceil(count / 4)).view(np.uint16)[:count]
    return _normal_table().take(places, mode="wrap")


def _depth_tables(name: str, parents: Array) -> Array:
    """The depth at each step of the normal value, for one parent after another."""
    steps = (np.arange(_STEPS) + 0.5) / _STEPS * 2 * _REACH - _REACH
    exact = family(name).quantile_of_log(log_ndtr(steps[::_COARSE]), parents[:, None])
    tables = [np.interp(steps, steps[::_COARSE], row) for row in exact]
    return np.concatenate(tables).astype(np.float32)


def _ratios(ordered: Array) -> Array:
    """t, t3, t4 and t5, along the first axis, of records that are sorted along their rows."""
    moments = np.ascontiguousarray((ordered @ order_weights(ordered.shape[1]).astype(np.float32)).T)
    moments[2:] /= moments[1]
    moments[1] /= moments[0]
    return moments[1:]


def regional_lmoments(
    name: str, parents: Array, n: Array, correlation: Array, simulations: int, seed: int
) -> Array:
    """Regional 1, t, t3, t4, t5 of each replicate. Records end in the same year."""
    rng, tables = np.random.default_rng(seed), _depth_tables(name, parents)
    by_length = np.argsort(n, kind="stable")
    n, correlation = n[by_length], correlation[np.ix_(by_length, by_length)]
    # This turns independent normal values into correlated ones, counted in steps.
    factor = (np.linalg.cholesky(correlation) * _STEPS / (2 * _REACH)).astype(np.float32)
    lengths, firsts, counts = np.unique(n, return_index=True, return_counts=True)
    pooled = np.zeros((5, simulations))
    batch = max(1, _BATCH // (len(n) * n.max()))
    for start in range(0, simulations, batch):
        size = min(batch, simulations - start)
        scores = factor @ _normal_values(rng, len(n) * size * n.max()).reshape(len(n), -1)
        scores += _STEPS / 2
        scores = scores.clip(0, _STEPS - 1, out=scores).reshape(len(n), size, -1)
        # Which parent each gauge has in each replicate, and so which table it reads.
        dealt = rng.permuted(np.tile(np.arange(len(n), dtype=np.int32), (size, 1)), axis=1).T
        for length, first, count in zip(lengths, firsts, counts, strict=True):
            gauges = slice(first, first + count)
            steps = scores[gauges, :, :length].astype(np.int32)
            steps.sort()
            steps += dealt[gauges, :, None] * _STEPS
            ratios = _ratios(tables.take(steps.reshape(-1, length), mode="wrap"))
            pooled[1:, start : start + size] += ratios.reshape(4, count, size).sum(axis=1) * length
    pooled /= n.sum()
    pooled[0] = 1
    return pooled.T
