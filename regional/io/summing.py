"""Tells from its values whether a column holds sums of many steps, and not each step's rain."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.series.durations import DAY, HOUR

RUNNING, MOVING, REPEATED = "running", "moving", "repeated"
_JUDGED_READINGS = 300_000  # the first so many are enough
# A running total rises at least this often, and falls less than this share as often.
_FEWEST_RISES = 30
_MOST_FALLS = 0.15
_FEWEST_HELD_RISES = 8  # are enough if the values stand still between them
_SMALL_FALL = 0.1  # of the reading: a weighing gauge's noise and evaporation
_FEWEST_DAILY_FALLS = 10
_NEARLY_ALL = 0.9
# The windows that stations publish, in minutes.
_WINDOWS = (
    *(10, 15, 20, 30),
    *(hours * HOUR for hours in (1, 2, 3, 4, 6, 8, 12)),
    *(days * DAY for days in (*range(1, 11), 14, 15, 30)),
)
_FEWEST_SPELLS = 5
_MOST_SPELLS = 200
_LONG_WINDOW = 12  # steps; rain does not keep one rate for so long in storm after storm
# What enters a moving sum leaves it a window later, so its changes correlate at -0.5 there.
_ECHO = -0.35
_SHORTEST_ECHO = 6  # steps; rain's own changes have such an echo over fewer


class Summing(NamedTuple):
    """The `kind` of sum, or "" for none; and the `minutes` of a moving one.

    A REPEATED sum is a day's total, written on each of the day's lines.
    """

    kind: str = ""
    minutes: int = 0


def commonest(values: Array) -> tuple[int, float]:
    """The commonest of some integers, and its share of them."""
    distinct, counts = np.unique(values, return_counts=True)
    return (int(distinct[counts.argmax()]), counts.max() / len(values)) if len(values) else (0, 0.0)


def moves(values: Array) -> tuple[int, int, int]:
    """How often values rise, hold and fall from one wet reading to the next."""
    change = np.diff(values)[(values[1:] > 0) & (values[:-1] > 0)]
    return (change > 0).sum(), (change == 0).sum(), (change < 0).sum()


def _climbs(minutes: Array, values: Array) -> bool:
    """Whether values only climb until they are reset. Rain falls as often as it rises."""
    rises, holds, falls = moves(values)
    enough = rises >= _FEWEST_RISES or (rises >= _FEWEST_HELD_RISES and holds >= 3 * rises)
    if enough and falls < _MOST_FALLS * rises:
        return True
    # A noisy counter falls often, but from day to day only by a little.
    days = values[np.diff(minutes // DAY, append=-1) != 0]
    change, wet = np.diff(days), (days[1:] > 0) & (days[:-1] > 0)
    up, large = wet & (change > 0), change < -_SMALL_FALL * days[:-1]
    return bool(
        up.sum() >= _FEWEST_RISES
        and (wet & large).sum() < _MOST_FALLS * up.sum()
        and -change[wet & ~up & ~large].sum() < _MOST_FALLS * change[up].sum()
    )


def _at_one_hour(minutes: Array, which: Array, fewest: int) -> bool:
    """Whether some changes between readings nearly all come at one time of day."""
    return bool(which.sum() >= fewest and commonest(minutes[1:][which] % DAY)[1] > _NEARLY_ALL)


def wet_spells(values: Array) -> list[Array]:
    """The first runs of wet steps that have a dry step at both ends."""
    edges = np.flatnonzero(np.diff(np.r_[False, values > 0, False])).reshape(-1, 2)
    padded = np.r_[np.nan, values, np.nan]
    closed = edges[(padded[edges[:, 0]] == 0) & (padded[edges[:, 1] + 1] == 0)]
    return [values[first:stop] for first, stop in closed[:_MOST_SPELLS]]


def _is_sum_of(spell: Array, steps: int) -> bool:
    """In a moving sum, every choice of one reading in `steps` adds up to the spell's rain."""
    sums = np.bincount(np.arange(len(spell)) % steps, spell, steps)
    return bool(np.ptp(sums) <= 0.05 * sums.max())  # which allows for rounding


def _is_moving(values: Array, spells: list[Array], steps: int) -> bool:
    if sum(len(spell) < steps for spell in spells) > (1 - _NEARLY_ALL) * len(spells):
        return False
    change = np.nan_to_num(np.diff(values))
    changed = np.flatnonzero(change)
    if len(changed) < 2 * _FEWEST_SPELLS or steps >= len(change):
        return False
    if len(changed) >= _FEWEST_RISES and commonest(changed % steps)[1] == 1:
        return False  # longer readings that were shared out among their steps
    varied = sum(np.ptp(spell) > 0 for spell in spells)
    telling = len(spells) >= _FEWEST_SPELLS and (varied > 1 or steps >= _LONG_WINDOW)
    if telling and np.mean([_is_sum_of(spell, steps) for spell in spells]) >= _NEARLY_ALL:
        return True
    # Gaps, rounding or a wet climate may leave few whole spells.
    echo = change[steps:] @ change[:-steps] / (change @ change)
    return bool(steps >= _SHORTEST_ECHO and echo < _ECHO and moves(values)[0] >= _FEWEST_RISES)


def on_every_step(minutes: Array, values: Array, step: int) -> Array:
    """The values from the first time to the last, with NaN where a step has none."""
    every = np.full((minutes[-1] - minutes[0]) // step + 1, np.nan)
    every[(minutes - minutes[0]) // step] = values
    return every


def summing_of(times: Array, values: Array) -> Summing:
    """What kind of sum one gauge's values are, if any. Their unit does not matter.

    >>> hours = np.arange(100).astype("M8[h]")
    >>> summing_of(hours, np.arange(100.0) // 2).kind
    'running'
    """
    read = np.flatnonzero(values >= 0)[:_JUDGED_READINGS]
    minutes, first = np.unique(times[read].astype("M8[m]").astype(int), return_index=True)
    values = values[read][first]
    if len(values) < 2:
        return Summing()
    step, change, holds = commonest(np.diff(minutes))[0], np.diff(values), moves(values)[1]
    # A line with the day's rain among lines of zeros also changes at one hour, but never holds.
    held = step < DAY / 2 and holds >= (change < 0).sum()
    if held and _at_one_hour(minutes, change != 0, _FEWEST_RISES):
        return Summing(REPEATED)
    if _climbs(minutes, values):
        return Summing(RUNNING)
    near = minutes < minutes[0] + _JUDGED_READINGS * step
    every = on_every_step(minutes[near], values[near], step)
    spells = wet_spells(every)
    for window in reversed(_WINDOWS):
        if window > step and window % step == 0 and _is_moving(every, spells, window // step):
            return Summing(MOVING, window)
    restarts_daily = held and _at_one_hour(minutes, change < 0, _FEWEST_DAILY_FALLS)
    return Summing(RUNNING if restarts_daily else "")
