"""Daily readings against the neighbours': totals entered as one day, and shifted dates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.series.time_series import CARRIED, Series
from regional.sphere import nearest_others

# The limits here are judgements. docs/accuracy.md has their hits and false alarms.
_NEIGHBOURS = 8
_NEIGHBOUR_KM = 60  # a day's rain says little about a gauge farther off
_FEWEST_WITNESSES = 3

_SUSPECTS_A_YEAR = 2  # only a gauge's largest readings can be an annual maximum
_LONGEST_SPAN_DAYS = 31
_SHORTEST_SPAN_DAYS = 14
_CLEAR_SPAN_DAYS = 28
_WET_MM = 1
_FEWEST_WET_DAYS = 6  # that the neighbours typically had while the gauge reported none
_LEAST_TOTAL = 0.6  # of the reading: the neighbours' rain in those days must explain it
_SAME_STORM = 0.5  # of the reading: a neighbour with this much within a day confirms it

_LAGS = (0, -1, 1, -2, 2, -3, 3, -30, 30, -31, 31)  # days: a slipped column, or a slipped month
_FEWEST_RAIN_DAYS = 20  # in a year, for its correlation to mean anything
_GOOD_MATCH = 0.5
_BETTER_BY = 0.2


class Total(NamedTuple):
    """A reading at step `day` that is likely the total of the steps `first` to `last`."""

    day: int
    first: int
    last: int
    neighbours_mm: float

    @property
    def days(self) -> int:
        """How many days it would hold."""
        return self.last - self.first + 1

    @property
    def clear(self) -> bool:
        """Whether the silence is too long for a local dry spell that ended in a local storm."""
        return self.days >= _CLEAR_SPAN_DAYS


def neighbours_of(xyz: Array) -> list[Array]:
    """For each gauge, the rows of the near ones."""
    index, near = nearest_others(xyz, _NEIGHBOURS, _NEIGHBOUR_KM)
    return [rows[kept] for rows, kept in zip(index, near, strict=True)]


def aligned(series: Series, others: list[Series]) -> Array:
    """The other gauges' readings on this one's days, shaped (others, days); NaN where unread."""
    table = np.full((len(others), len(series.depth)), np.nan, np.float32)
    for row, other in enumerate(others):
        offset = int((other.start.astype("M8[D]") - series.start.astype("M8[D]")).astype(int))
        first, stop = max(offset, 0), min(offset + len(other.depth), table.shape[1])
        if first < stop:
            table[row, first:stop] = other.depth[first - offset : stop - offset]
    return table


def _silent_span(series: Series, day: int) -> tuple[int, int]:
    """The days around a reading on which the gauge reported no rain.

    A total may close any run of days, but it is written before them only within their month.
    """
    month = series.time(day).astype("M8[M]")
    month_end = min(int(series.step_at(np.array(month + 1))), len(series.depth))
    earliest = max(day - _LONGEST_SPAN_DAYS, 0)
    before = np.flatnonzero(series.depth[earliest:day] > 0)
    after = np.flatnonzero(series.depth[day + 1 : month_end] > 0)
    first = earliest + before[-1] + 1 if len(before) else earliest
    return int(first), day if len(after) else month_end - 1


def _total_at(series: Series, around: Array, day: int) -> Total | None:
    first, last = _silent_span(series, day)
    if last - first + 1 < _SHORTEST_SPAN_DAYS:
        return None
    span = around[:, first : last + 1]
    span = span[~np.isnan(span).any(axis=1)]
    if len(span) < _FEWEST_WITNESSES:
        return None
    reading = series.depth[day]
    same_days = np.nan_to_num(around[:, max(day - 1, 0) : day + 2])
    if same_days.max() >= _SAME_STORM * reading:
        return None
    total, wet_days = np.median(span.sum(axis=1)), np.median((span >= _WET_MM).sum(axis=1))
    if total < _LEAST_TOTAL * reading or wet_days < _FEWEST_WET_DAYS:
        return None
    return Total(day, first, last, float(total))


def find_totals(series: Series, around: Array) -> Iterator[Total]:
    """Those of a gauge's largest readings that the neighbours, `around`, show to be totals."""
    depth = np.nan_to_num(series.usable())
    count = int(_SUSPECTS_A_YEAR * np.isfinite(series.depth).sum() / 365) + 1
    for day in np.sort(np.argsort(-depth)[:count]):
        if depth[day] > 0 and (total := _total_at(series, around, int(day))):
            yield total


def with_totals(series: Series, totals: list[Total]) -> Series:
    """The series with each total marked, so that only windows that hold all its days count it."""
    depth, status = series.depth.copy(), series.status.copy()
    for total in totals:
        reading = depth[total.day]
        depth[total.first : total.last], status[total.first : total.last] = 0, CARRIED
        depth[total.last] = reading
    return replace(series, depth=depth, status=status)


def _correlations(own: Array, theirs: Array, year: Array) -> Array:
    """Of two daily series within each year, over the days that both have."""
    both = ~np.isnan(own + theirs)
    x, y, groups = own[both], theirs[both], year[both]
    n, sx, sy, sxx, syy, sxy = (
        np.bincount(groups, values, year[-1] + 1) for values in (None, x, y, x * x, y * y, x * y)
    )
    with np.errstate(all="ignore"):  # a year without rain has no correlation
        return np.nan_to_num((n * sxy - sx * sy) / np.sqrt((n * sxx - sx**2) * (n * syy - sy**2)))


def find_shifts(series: Series, around: Array) -> dict[int, list[int]]:
    """By the days that its readings would have to move: the years that are out of step."""
    # Roots keep one great storm from deciding the correlation.
    own, witnesses = np.sqrt(series.usable().clip(0)), np.isfinite(around).sum(axis=0)
    theirs = np.nansum(np.sqrt(around.clip(0)), axis=0) / np.maximum(witnesses, 1)
    theirs[witnesses < _FEWEST_WITNESSES] = np.nan
    labels = series.time(np.arange(len(own))).astype("M8[Y]").astype(int) + 1970
    year = labels - labels[0]
    padded = np.pad(theirs, max(_LAGS), constant_values=np.nan)
    scores = np.array(
        [_correlations(own, padded[max(_LAGS) + lag :][: len(own)], year) for lag in _LAGS]
    )
    rain_days = np.bincount(year, (own > 0) & ~np.isnan(theirs))
    best = scores.max(axis=0)
    shifted = (
        (best > _GOOD_MATCH) & (best > scores[0] + _BETTER_BY) & (rain_days >= _FEWEST_RAIN_DAYS)
    )
    found: dict[int, list[int]] = {}
    for number in np.flatnonzero(shifted):
        found.setdefault(_LAGS[scores[:, number].argmax()], []).append(int(labels[0] + number))
    return found
