"""Lines that each have a start and an end, and need not be of one length."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from regional.arrays import Array
from regional.io.dates import looks_dated
from regional.io.gauge_readings import Readings
from regional.io.summing import commonest
from regional.io.tables import Table
from regional.messages import message
from regional.series.durations import DAY, HOUR

_LONGEST_LINE = 400 * DAY  # a longer one has a mistyped date


def line_bounds(table: Table) -> tuple[Array, Array] | None:
    """When each line starts, and its minutes; None unless they matter and both ends are given."""
    if table.columns("date", "month"):
        return None  # beside a date, a start and an end are those of the station's record
    first, last = table.columns("start")[:1], table.columns("end")[:1]
    if not (first and last and all(looks_dated(table.rows[c].iloc[0]) for c in first + last)):
        return None
    starts, ends = (table.times(column, keep_hours=True)[0] for column in first + last)
    lengths = (ends - starts).astype(int)
    if (bad := (lengths < 0) | (lengths > _LONGEST_LINE)).any():
        cause = message("the line ends before it starts, or over a year later")
        raise table.error(cause, message("Correct it"), table.rows.index[bad][0], last[0])
    # A line may end on its last step, as in 00:00 to 00:59, and not when the next begins.
    order = np.argsort(starts, kind="stable")
    between = (starts[order][1:] - ends[order][:-1]).astype(int)
    last_step, share = commonest(between)
    if last_step < 0 or (lengths.min() > 0 and (last_step > 1 or share < 0.5)):
        last_step = 0
    lengths += last_step
    if lengths.min() == 0:
        return None
    if lengths.min() >= DAY - HOUR:  # daily readings keep their dates, whatever their hour
        days = (lengths / DAY).round().astype(int)
        if np.median(days) > 1 or days.max() == 1:
            return None
        starts, lengths, last_step = starts.astype("M8[D]").astype("M8[m]"), days * DAY, 0
    table.use(first[0], "start")
    table.use(last[0], "end")
    return starts - np.timedelta64(last_step * (table.convention.stamps == "end"), "m"), lengths


def with_runs_unfolded(gauge: Readings) -> Readings:
    """The readings, with each line that stands for a run of equal steps repeated for each.

    That is a dry line, if every wet line is one step; or any line of an agency that writes so.
    """
    if gauge.lengths is None:
        return gauge
    step = int(np.gcd.reduce(gauge.lengths))
    if not gauge.table.convention.runs:
        wet = gauge.lengths[gauge.written > 0]
        if not len(wet) or (wet != step).any():
            return gauge
    counts = gauge.lengths // step
    rows = np.repeat(np.arange(len(counts)), counts)
    into_run = np.arange(len(rows)) - np.repeat(np.cumsum(counts) - counts, counts)
    times = gauge.times[rows] + (into_run * step).astype("m8[m]")
    return replace(gauge.only(rows), times=times, lengths=np.full(len(rows), step))
