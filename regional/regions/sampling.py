"""Sample L-moment ratios of many simulated records: the inner loop of H and Z.

A record is drawn as 16-bit ranks into a table of the parent's quantiles. Sorting ranks and looking
them up is many times faster than evaluating the parent, and agrees with it to four digits.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import Distribution, family
from regional.frequency.lmoments import order_weights

LEVELS = 2**16
_BATCH = 60_000  # values at a time, to stay in the processor's cache
# The table is exact for this many slices at each end. Between them it is exact at every 32nd
# slice, and linear.
_EXACT_TAIL = 512
_EVERY = 32


def quantile_table(name: str, parameters: Array) -> Array:
    """The quantile at the middle of each of 65,536 equal slices of probability."""
    tail = np.arange(_EXACT_TAIL)
    nodes = np.r_[tail, _EXACT_TAIL : LEVELS - _EXACT_TAIL : _EVERY, LEVELS - _EXACT_TAIL + tail]
    values = family(name).quantile((nodes + 0.5) / LEVELS, parameters)
    table = np.repeat(values[:-1], np.diff(nodes)).astype(np.float32)
    middle = table[_EXACT_TAIL : LEVELS - _EXACT_TAIL].reshape(-1, _EVERY)
    rises = np.diff(values[_EXACT_TAIL : 1 - _EXACT_TAIL]).astype(np.float32)
    middle += rises[:, None] * (np.arange(_EVERY, dtype=np.float32) / _EVERY)
    return np.append(table, np.float32(values[-1]))


def random_ranks(rng: np.random.Generator, count: int) -> Array:
    """Uniform whole numbers from 0 to 65,535."""
    # Each raw draw has 64 bits, and so gives four ranks.
    return rng.bit_generator.random_raw(math.ceil(count / 4)).view(np.uint16)[:count]


@cache
def _weights(length: int, orders: int) -> Array:
    """The weights that turn a sorted record into its first L-moments, shaped (length, orders)."""
    return np.ascontiguousarray(order_weights(length)[:, :orders], np.float32)


def _as_ratios(moments: Array) -> Array:
    """t, t3, ... along the first axis, from the L-moments in each row."""
    ratios = np.ascontiguousarray(moments.T)
    ratios[2:] /= ratios[1]
    ratios[1] /= ratios[0]
    return ratios[1:]


def ratios_of(ordered: Array, orders: int) -> Array:
    """t, t3, ... up to this order, along the first axis, of records sorted along their rows."""
    return _as_ratios(ordered @ _weights(ordered.shape[1], orders))


def sort_rows(ranks: Array) -> Array:
    """The ranks, sorted along the last axis."""
    # NumPy has vector sorts for 32 bits on most processors, but for 16 bits on few.
    wide = ranks.astype(np.int32)
    wide.sort(axis=-1)
    return wide


def simulate_ratios(parent: Distribution, n: Array, simulations: int, seed: int) -> Array:
    """t, t3 and t4 of independent records of lengths `n`, shaped (3, gauges, simulations)."""
    rng = np.random.default_rng(seed)
    table = quantile_table(parent.name, np.array(parent.parameters))
    order = np.argsort(n, kind="stable")
    moments = np.empty((len(n) * simulations, 4), np.float32)
    done = 0
    # Records of one length are drawn together.
    lengths, counts = np.unique(n, return_counts=True)
    for length, gauges in zip(lengths.tolist(), counts.tolist(), strict=True):
        stop = done + gauges * simulations
        step = max(1, _BATCH // length)
        for start in range(done, stop, step):
            size = min(step, stop - start)
            ranks = sort_rows(random_ranks(rng, size * length).reshape(size, length))
            ordered = table.take(ranks, mode="wrap")
            np.matmul(ordered, _weights(length, 4), out=moments[start : start + size])
        done = stop
    return _as_ratios(moments).reshape(3, len(n), simulations).take(np.argsort(order), axis=1)
