"""Sample L-moment ratios of many simulated records: the inner loop of H and Z.

Drawing, sorting and evaluating each simulated year would take nearly all of the time. So:

- Records are made in order. In a sorted sample of n exponential values, the gaps are independent
  exponential values divided by n, n − 1, ..., 1 (Rényi 1953). Their running sum needs no sorting.
- Each gap is picked at random from a shuffled deck of exponential values, and the next simulation
  takes the next card. Every simulation is then a random region, at the cost of one draw for all.
- An exponential value y stands for the probability 1 − exp(−y), whose quantile is in a table.
"""

from __future__ import annotations

from functools import cache
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from regional.arrays import Array
from regional.frequency.distributions import Distribution, family
from regional.frequency.lmoments import order_weights

_CARDS = 2**16
_MOST_SIMULATIONS = 1000  # at a time, so that they use a small part of the deck
_BATCH = 200_000  # values at a time, to stay in the processor's cache
_STEPS = 2**16
STEP = 20 / _STEPS  # of y in the table. Beyond its end lie two years in a billion
# The table is exact for this many steps at the start, where quantiles bend most. After them it is
# exact at every 64th step, and linear.
_EXACT_STEPS = 1024
_EVERY = 64


def quantile_table(parent: Distribution) -> Array:
    """The parent's quantile at the middle of each STEP of the exponential variate."""
    nodes = np.concatenate([np.arange(_EXACT_STEPS), np.arange(_EXACT_STEPS, _STEPS + 1, _EVERY)])
    log_f = np.log1p(-np.exp(-(nodes + 0.5) * STEP))
    values = family(parent.name).quantile_of_log(log_f, parent.parameters).astype(np.float32)
    exact, spaced = values[:_EXACT_STEPS], values[_EXACT_STEPS:]
    shares = np.arange(_EVERY, dtype=np.float32) / _EVERY
    between = spaced[:-1, None] + np.diff(spaced)[:, None] * shares
    return np.concatenate([exact, between.ravel()])


@cache
def _deck() -> Array:
    """Shuffled exponential values, counted in steps. Each row holds a card and those after it."""
    values = -np.log((np.arange(_CARDS) + 0.5) / _CARDS) / STEP
    cards = np.random.default_rng(0).permutation(values).astype(np.float32)
    return sliding_window_view(np.r_[cards, cards[: _MOST_SIMULATIONS - 1]], _MOST_SIMULATIONS)


def _lmoments(table: Array, n: Array, simulations: int, rng: np.random.Generator) -> Array:
    """l1 to l4 of records of lengths `n`, shaped (gauges, 4, simulations).

    Shorter records are filled up to the longest with values that have no weight.
    """
    longest = int(n.max())
    years_left = n - np.arange(longest)[:, None]
    gap_scale = np.where(years_left > 0, 1 / np.maximum(years_left, 1), 0).astype(np.float32)
    weights = np.zeros((len(n), 4, longest), np.float32)
    for gauge, years in enumerate(n.tolist()):
        weights[gauge, :, :years] = order_weights(years)[:, :4].T

    y = _deck()[rng.integers(_CARDS, size=years_left.shape), :simulations]
    y *= gap_scale[..., None]
    for lower, higher in pairwise(y):  # many times as fast as cumsum
        higher += lower
    depths = table.take(y.astype(np.int32), mode="wrap", out=y)
    return weights @ depths.swapaxes(0, 1)


def simulate_ratios(parent: Distribution, n: Array, simulations: int, seed: int) -> Array:
    """t, t3 and t4 of independent records of lengths `n`, shaped (3, gauges, simulations)."""
    rng, table = np.random.default_rng(seed), quantile_table(parent)
    by_length = np.argsort(n, kind="stable")  # so that a batch needs little filling up
    moments = np.empty((4, len(n), simulations), np.float32)
    for first in range(0, simulations, _MOST_SIMULATIONS):
        count = min(_MOST_SIMULATIONS, simulations - first)
        batch = n[by_length].cumsum() * count // _BATCH
        for gauges in np.split(by_length, 1 + np.flatnonzero(np.diff(batch))):
            found = _lmoments(table, n[gauges], count, rng)
            moments[:, gauges, first : first + count] = found.swapaxes(0, 1)
    moments[2:] /= moments[1]
    moments[1] /= moments[0]
    return moments[1:]
