"""From cells that are placed in time to series: the step, stamps, codes, flags and unit."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.errors import InputError, some
from regional.io import evidence, flags, totals
from regional.io.account import Account
from regional.io.captions import says_rain
from regional.io.dry_steps import with_dry_steps
from regional.io.evidence import UnitDoubt
from regional.io.gauge_readings import Readings, merged
from regional.io.steps import own_steps, stamped_at_end, usual_step
from regional.io.summer_time import on_standard_time
from regional.io.summing import Summing
from regional.io.unit_choice import doubted
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import DAY
from regional.series.plausibility import world_record
from regional.series.time_series import Series, from_intervals, require_on_step, two_depths

_MANY_REPEATS = 10  # fewer lines that repeat a date are slips


class Found(NamedTuple):
    """The series in one file, and the account of each of its tables."""

    series: list[Series]
    accounts: list[Account]


def _without_codes(gauge: Readings, mm: float, step: int) -> Array:
    """The written values, with codes, negative values and flagged gaps as NaN."""
    table, written = gauge.table, gauge.written
    coded = written < 0
    if table.dialect.totals not in ("running", "moving"):
        coded |= np.isin(written, evidence.missing_codes(written, mm, step))
    if coded.any():
        values = some(f"{value:g}" for value in np.unique(written[coded]))
        table.account.tell(
            reading_notices.CODES_FOUND(
                file=table.name, station=gauge.station, count=coded.sum(), codes=values
            )
        )
    presumed = (gauge.marks == flags.PRESUMED) & (written == 0) & (not table.dialect.presumed_zeros)
    if presumed.any():
        table.account.tell(
            reading_notices.PRESUMED_ZEROS(station=gauge.station, count=presumed.sum())
        )
    # An M beside a depth may mean "measured", so only a zero gives way to it.
    unread = ((gauge.marks == flags.MISSING) & (written == 0)) | (gauge.marks == flags.DISCARDED)
    return np.where(coded | presumed | unread, np.nan, written)


def _once_each(gauge: Readings) -> Readings:
    """One reading for each time, from readings in order. Two that disagree are refused."""
    if np.diff(gauge.times).astype(int).all():
        return gauge
    gauge = gauge.only(np.lexsort((np.isnan(gauge.written), gauge.times)))
    again = np.diff(gauge.times).astype(int) == 0
    if (clash := again & (abs(np.diff(gauge.written)) > 0)).any():
        undated = not (gauge.times.astype(int) % DAY).any()
        if undated and again.sum() >= max(_MANY_REPEATS, len(again) / 4):
            cause = message(
                "{station} has several lines for most dates, and no column is known to tell them "
                "apart",
                station=gauge.station,
            )
            remedy = message(
                "If one holds the time of day, title it Time; if one holds gauges, name it with "
                "station_column (--station-column)"
            )
            raise gauge.table.error(cause, remedy)
        raise two_depths(gauge.station, gauge.times[1:][clash][0])
    return gauge.only(np.r_[True, ~again])


def _own_rain(gauge: Readings) -> tuple[Readings, Array, Array]:
    """Readings that each hold only their own rain; with the start and the minutes of each."""
    gauge = on_standard_time(gauge)
    step, given = usual_step(gauge), gauge.table.dialect.totals
    if step == DAY and gauge.lengths is None:
        gauge = replace(gauge, times=gauge.times.astype("M8[D]").astype("M8[m]"))
    summed = gauge.lengths is None or not gauge.table.dialect.tip  # counted tips are no sums
    sums = totals.check_totals(gauge, step) if summed else Summing()
    mm = float(gauge.unit.unit.mm * gauge.unit.unit.over(step))
    gauge = _once_each(replace(gauge, written=_without_codes(gauge, mm, step)))
    at_end = stamped_at_end(gauge, step)
    lengths = own_steps(gauge, step, at_end) if gauge.lengths is None else gauge.lengths
    # An error must name the time as the file has it, so this comes before the times are moved.
    require_on_step(gauge.station, gauge.times, int(np.gcd.reduce(lengths)))
    if given == "running" and summed:
        gauge = totals.from_counter(gauge, mm, lengths)
    elif given == "moving" and summed:
        gauge = totals.from_moving_sum(gauge, sums, mm, lengths)
    return gauge, gauge.times - (lengths * at_end).astype("m8[m]"), lengths


def _tell_flags(gauge: Readings) -> None:
    summed = np.count_nonzero((gauge.marks == flags.TOTAL) | (gauge.spans > 1))
    doubtful = np.count_nonzero(gauge.marks == flags.DOUBTFUL)
    if summed or doubtful:
        gauge.table.account.tell(
            reading_notices.FLAGS_APPLIED(station=gauge.station, totals=summed, doubtful=doubtful)
        )


def _series(gauge: Readings) -> tuple[Series, UnitDoubt | None, InputError | None]:
    """The gauge's series, any doubt about its unit, and any about its dry steps."""
    if (tip := gauge.table.dialect.tip) and not gauge.unit.by_tip:
        gauge.table.account.tell(
            reading_notices.TIP_NOT_APPLIED(
                file=gauge.table.name, unit=gauge.unit.unit.name, tip=tip
            )
        )
    _tell_flags(gauge)
    gauge, starts, lengths = _own_rain(gauge)
    table, unit, step = gauge.table, gauge.unit.unit, int(lengths.min())
    depth = (gauge.written * unit.mm * unit.over(lengths)).round(9)
    sizes, which = np.unique(lengths, return_inverse=True)
    records = np.array([world_record(size) for size in sizes])[which]
    whole = not (gauge.written.round(6) % 1 > 0).any()
    doubt = evidence.unit_doubt(starts, depth, step, whole, gauge.unit.ground == "assumed")
    if (impossible := depth > records).any() and not doubt:
        table.account.tell(
            reading_notices.IMPOSSIBLE_DEPTHS(
                station=gauge.station, count=impossible.sum(), depth=np.nanmax(depth)
            )
        )
        depth = np.where(impossible, np.nan, depth)
    status = np.where(gauge.marks <= flags.DOUBTFUL, gauge.marks, flags.GOOD)
    series = from_intervals(gauge.station, starts, lengths, depth, status)
    last_steps = starts + (lengths - series.step_min).astype("m8[m]")
    series = flags.with_accumulations(
        series, last_steps, gauge.marks, gauge.spans if series.daily else None
    )
    series, never_dry = with_dry_steps(gauge, series, starts, lengths)
    utc = not series.daily and (gauge.utc or table.convention.utc)
    return replace(series, utc=utc, **gauge.place), doubt, never_dry


def _of_rain(
    gauges: list[tuple[list[Readings], Readings]],
) -> list[tuple[list[Readings], Readings]]:
    """The gauges, less the blocks and sheets whose values are those of another variable."""
    some_say_rain = any(says_rain(gauge.table) for _, gauge in gauges)
    kept, refusals = [], []
    for group, gauge in gauges:
        # Beside a sheet that is named as rain, the others must prove themselves.
        strict = some_say_rain and not says_rain(gauge.table)
        test = evidence.unlike_rain if strict else evidence.cannot_be_rain
        settled = gauge.judged or gauge.table.dialect.totals != "auto"
        if reason := "" if settled else test(gauge.times, gauge.written):
            cause = message("{station} is not rain: {reason}", station=gauge.station, reason=reason)
            refusals.append(gauge.table.error(cause, message("Give a table of rain")))
        else:
            kept.append((group, gauge))
    if refusals and not kept:
        raise refusals[0]
    for error in refusals:
        kept[0][1].table.account.tell(reading_notices.FILE_SKIPPED(error=error.message))
    return kept


def to_series(parts: list[Readings]) -> list[Series]:
    """The series of a file's readings. If most gauges fit no climate, the file is refused."""
    groups: dict[object, list[Readings]] = {}
    for part in parts:
        groups.setdefault((part.station, part.unit.unit, part.lengths is None), []).append(part)
    found, doubts, refusals = [], [], []
    for group, gauge in _of_rain([(group, merged(group)) for group in groups.values()]):
        try:
            series, doubt, never_dry = _series(gauge)
        except InputError as error:
            raise error.at(gauge.table.name) from None
        found.append(series)
        for part in group:
            part.table.account.clock = gauge.table.account.clock
        if doubt:
            doubts.append((gauge, doubt))
        if never_dry:
            refusals.append(never_dry)
            gauge.table.account.tell(reading_notices.NEVER_DRY(error=never_dry.message))
    if 2 * len(refusals) > len(found):
        raise refusals[0]
    for gauge, (cause, likely, too_small) in doubts:
        # A stated unit and small values may be a desert.
        excused = gauge.unit.ground == "set" or (gauge.unit.ground == "stated" and too_small)
        if 2 * len(doubts) > len(found) and not excused:
            raise doubted(gauge.table, gauge.unit, cause, likely)
        gauge.table.account.tell(
            reading_notices.UNIT_DOUBTED(station=gauge.station, evidence=cause)
        )
    return found
