"""Puts a record that follows summer time back on standard time, without knowing its zone.

When summer time ends, an hour of the night comes twice, and both hours had their own rain. When
it begins, an hour is skipped. The readings between the two are moved an hour back.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from regional.arrays import Array
from regional.errors import some
from regional.io.gauge_readings import Readings
from regional.io.summing import commonest
from regional.notices import reading as reading_notices
from regional.series.durations import DAY, HOUR

_WEEK = 7 * DAY
# Clocks change from 22 h on a Saturday to 4 h on the Sunday. NumPy's weeks begin on a Thursday.
_NIGHT = (2 * DAY + 22 * HOUR, 3 * DAY + 4 * HOUR)
_MONTHS = (2, 3, 4, 9, 10, 11)
_LONGEST_SEASON = 260 * DAY  # of summer time, or of standard time
_SHORTEST_SEASON = 90 * DAY


def _may_change(minutes: Array) -> Array:
    """Which times lie in a night in which clocks are changed."""
    month = minutes.astype("M8[m]").astype("M8[M]").astype(int) % 12 + 1
    return (minutes % _WEEK >= _NIGHT[0]) & (minutes % _WEEK <= _NIGHT[1]) & np.isin(month, _MONTHS)


def _repeated_hours(minutes: Array, step: int) -> list[Array]:
    """For each hour that comes twice in such a night, the rows of its second coming."""
    again = np.flatnonzero(np.diff(minutes) == 0) + 1
    runs = np.split(again, np.flatnonzero(np.diff(minutes[again]) > DAY) + 1)
    return [
        rows
        for rows in runs
        if len(rows)
        and np.ptp(minutes[rows]) < HOUR
        and 2 * len(rows) > HOUR / step
        and (np.diff(minutes[rows]) > 0).all()
        and _may_change(minutes[rows]).all()
    ]


def _quiet_hour(minutes: Array, values: Array, before: int) -> int | None:
    """The start of an hour amid the longest stretch before a time in which nothing changed."""
    rows = np.flatnonzero((minutes < before) & (minutes > before - _SHORTEST_SEASON))
    changes = np.flatnonzero(np.diff(np.nan_to_num(values[rows]), prepend=np.nan, append=np.nan))
    if len(changes) < 2:
        return None
    first, last = minutes[rows[changes[:-1]]], minutes[rows[changes[1:] - 1]]
    longest = (last - first).argmax()
    if last[longest] - first[longest] < 2 * HOUR:
        return None
    return int(first[longest] + (last[longest] - first[longest]) // (2 * HOUR) * HOUR)


def on_standard_time(gauge: Readings) -> Readings:
    """The readings in order of time, with no hour repeated by the end of summer time."""
    order = np.arange(len(gauge.times))[:: -1 if gauge.times[0] > gauge.times[-1] else 1]
    gauge = gauge.only(order[np.argsort(gauge.times[order], kind="stable")])
    minutes = gauge.times.astype(int)
    gaps = np.diff(minutes)
    if gaps.all() or gauge.utc or gauge.table.convention.utc or gauge.lengths is not None:
        return gauge
    step = commonest(gaps[gaps > 0])[0]
    if not 0 < step <= HOUR:
        return gauge
    skipped = minutes[:-1][gaps == HOUR + step] + step
    skipped = skipped[_may_change(skipped)]
    summer, kept, ends = np.zeros(len(minutes), bool), np.ones(len(minutes), bool), []
    for rows in _repeated_hours(minutes, step):
        end = minutes[rows[0]]
        begins = skipped[(skipped < end - _SHORTEST_SEASON) & (skipped > end - _LONGEST_SEASON)]
        differ = not np.array_equal(gauge.written[rows], gauge.written[rows - 1], equal_nan=True)
        # Where no hour was skipped, as at the start of a record, a dry one makes room.
        begin = begins[-1] if len(begins) else _quiet_hour(minutes, gauge.written, end)
        if begin is None or not (differ or len(begins)):
            continue  # lines that were only copied count once
        kept &= (minutes < begin) | (minutes >= begin + HOUR)
        summer |= (minutes >= begin) & (minutes < end + HOUR)
        summer[rows] = False
        ends.append(end)
    if not ends:
        return gauge
    last_summer = skipped[
        (skipped > ends[-1] + _SHORTEST_SEASON) & (skipped > minutes[-1] - _LONGEST_SEASON)
    ]
    if len(last_summer):
        summer |= minutes > last_summer[0]
    gauge.table.account.tell(
        reading_notices.SUMMER_TIME(station=gauge.station, times=some(np.array(ends, "M8[m]"), 3))
    )
    times = gauge.times - summer * np.timedelta64(HOUR, "m")
    rows = np.flatnonzero(kept)
    return replace(gauge, times=times).only(rows[np.argsort(times[rows], kind="stable")])
