"""From cells that are placed in time to series: the step, stamps, codes, flags and unit."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from regional.arrays import Array
from regional.errors import InputError, some
from regional.io import evidence, flags
from regional.io.account import Account
from regional.io.tables import Table
from regional.io.unit_choice import Settled, doubted
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import DAY, Duration
from regional.series.plausibility import world_record
from regional.series.time_series import Series, regular

_SHORTEST_DAY = 23 * 60  # minutes, when the clocks go forward
_LONGEST_RUN = 20  # so many equal intervals in a row are a change of step, and not gaps


class Found(NamedTuple):
    """The series in one file, and the account of each of its tables."""

    series: list[Series]
    accounts: list[Account]


@dataclass
class Readings:
    """One gauge's values as they are `written`, with their times and flags.

    `ends` says why the times mark the ends of their steps, if the table shows that they do.
    `duration` is the one in the column's title, and `place` holds fields of `Series`.
    """

    table: Table
    station: str
    times: Array
    written: Array
    unit: Settled
    marks: Array
    spans: Array
    utc: bool = False
    ends: str = ""
    duration: Duration | None = None
    place: dict[str, Any] = field(default_factory=dict)


def _distinct(times: Array) -> Array:
    ordered = np.sort(times.view(np.int64), kind="stable")
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) > 0].view(times.dtype)


def check_spacing(table: Table, times: Array) -> None:
    """Refuse a table of weekly, monthly or yearly values."""
    gaps = np.diff(_distinct(times)).astype(int)
    if len(gaps) and np.median(gaps) >= 7 * DAY:
        raise table.error(
            message("the values are weeks or months apart"),
            message(
                "Give daily or shorter readings, dry days included; annual maxima go under maxima"
            ),
        )


def _step(gauge: Readings) -> int:
    """The time step in minutes: the commonest interval, which must hold throughout."""
    distinct = _distinct(gauge.times)
    gaps = np.diff(distinct).astype(int)
    if not len(gaps) or gaps.min() >= _SHORTEST_DAY:
        return DAY
    # A synoptic table has several lines a day, and the day's rain on one of them.
    read = np.diff(_distinct(gauge.times[~np.isnan(gauge.written)])).astype(int)
    if len(read) >= evidence.FEWEST_DAYS and read.min() >= _SHORTEST_DAY:
        return DAY
    sizes, counts = np.unique(gaps, return_counts=True)
    step = int(sizes[counts.argmax()])
    runs = np.flatnonzero(np.r_[True, np.diff(gaps) != 0, True])
    if (changed := (np.diff(runs) >= _LONGEST_RUN) & (gaps[runs[:-1]] != step)).any():
        cause = message(
            "the time step of {station} changes at {time}",
            station=gauge.station,
            time=distinct[runs[:-1][changed][0]],
        )
        raise gauge.table.error(cause, message("Split the record into two stations there"))
    return step


def settle_stamps(table: Table, ends: str) -> bool:
    """Whether times mark the ends of their steps. `ends` is the file's reason to think so."""
    account, given = table.account, table.dialect.stamps
    origin: str
    if given != "auto":
        at_end, origin = given == "end", message("the setting stamps")
    elif table.convention.stamps:
        at_end, origin = table.convention.stamps == "end", message("the agency's convention")
    elif ends:
        at_end, origin = True, ends
        account.tell(reading_notices.STAMPS_AT_END(file=table.name, origin=ends))
    elif "start" in account.roles.values():
        at_end, origin = False, message("the title")
    else:
        at_end, origin = False, message("custom, since the file states none")
        account.tell(reading_notices.STAMPS_ASSUMED(file=table.name))
    if at_end:
        account.clock = message("a time ends its step, from {origin}", origin=origin)
    else:
        account.clock = message("a time starts its step, from {origin}", origin=origin)
    return at_end


def _step_starts(gauge: Readings, step: int) -> Array:
    if step == DAY:
        gauge.table.account.clock = message("a reading keeps its date")
        return gauge.times.astype("M8[D]")
    first, last = (int(time.astype(int)) % DAY for time in (gauge.times.min(), gauge.times.max()))
    ends = gauge.ends
    if not ends and first == step and last == 0 and len(gauge.times) * step >= DAY:
        ends = message("the record, which runs from one step after midnight to midnight")
    return gauge.times - np.timedelta64(step * settle_stamps(gauge.table, ends), "m")


def _check_title(gauge: Readings, step: int) -> None:
    """Refuse moving sums or samples, such as 24 h totals on hourly lines."""
    table, titled = gauge.table, gauge.duration
    settled = table.dialect.rain_columns or table.dialect.totals != "auto"
    if titled and titled.minutes != step and len(gauge.times) > 1 and not settled:
        cause = message(
            "the title gives the rain of {duration}, but the lines are {step} apart",
            duration=titled,
            step=Duration(step, step == DAY),
        )
        raise table.error(
            cause, message("If each line holds only its own rain, set totals (--totals step)")
        )


def _own_rain(gauge: Readings, written: Array) -> Array:
    """Each step's own rain, from values that may be running totals."""
    table, order = gauge.table, np.argsort(gauge.times, kind="stable")
    if table.dialect.totals == "auto" and evidence.is_running_total(written[order]):
        raise table.error(
            message("the values of {station} look like a running total", station=gauge.station),
            message('Set totals = "running" to take their differences, or "step" (--totals)'),
        )
    if table.dialect.totals != "running":
        return written
    times, first, again = np.unique(gauge.times, return_index=True, return_inverse=True)
    totals, gaps = written[first], np.diff(times).astype(int)
    change = np.where(np.diff(totals) < 0, totals[1:], np.diff(totals))  # a fall is a reset
    change[gaps > (np.median(gaps) if len(gaps) else 0)] = np.nan
    return np.r_[np.nan, change][again]


def _without_codes(gauge: Readings, mm: float, step: int) -> Array:
    """The written values, with codes, negative values and flagged gaps as NaN."""
    table, written = gauge.table, gauge.written
    coded = written < 0
    if table.dialect.totals != "running":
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
    return np.where(
        coded | presumed | ((gauge.marks == flags.MISSING) & (written == 0)), np.nan, written
    )


def _series(gauge: Readings) -> tuple[Series, tuple[str, str] | None]:
    """The gauge's series, and any doubt about its unit."""
    table, step = gauge.table, _step(gauge)
    _check_title(gauge, step)
    mm = float(gauge.unit.unit.mm * gauge.unit.unit.over(step))
    written = _own_rain(gauge, _without_codes(gauge, mm, step))
    depth, starts = (written * mm).round(9), _step_starts(gauge, step)
    whole = gauge.unit.ground == "assumed" and not (written % 1 > 0).any()
    in_order = (np.diff(gauge.times).astype(int) > 0).all()
    distinct = slice(None) if in_order else np.unique(gauge.times, return_index=True)[1]
    doubt = evidence.unit_doubt(starts[distinct], depth[distinct], whole)
    if (impossible := depth > world_record(step)).any() and not doubt:
        table.account.tell(
            reading_notices.IMPOSSIBLE_DEPTHS(
                station=gauge.station, count=impossible.sum(), depth=np.nanmax(depth)
            )
        )
        depth = np.where(impossible, np.nan, depth)
    status = np.where(gauge.marks <= flags.DOUBTFUL, gauge.marks, flags.GOOD)
    series = regular(gauge.station, starts, depth, step, status)
    series = flags.with_accumulations(
        series, starts, gauge.marks, gauge.spans if step == DAY else None
    )
    totals = np.count_nonzero((gauge.marks == flags.TOTAL) | (gauge.spans > 1))
    if totals or (gauge.marks == flags.DOUBTFUL).any():
        doubtful = np.count_nonzero(gauge.marks == flags.DOUBTFUL)
        table.account.tell(
            reading_notices.FLAGS_APPLIED(station=gauge.station, totals=totals, doubtful=doubtful)
        )
    utc = step < DAY and (gauge.utc or table.convention.utc)
    return replace(series, utc=utc, **gauge.place), doubt


def _merged(parts: list[Readings]) -> Readings:
    """One gauge's readings from several blocks or sheets."""
    names = ("times", "written", "marks", "spans")
    arrays: dict[str, Any] = {
        name: np.concatenate([getattr(p, name) for p in parts]) for name in names
    }
    return replace(parts[0], **arrays)


def to_series(parts: list[Readings]) -> list[Series]:
    """The series of a file's readings. If most gauges fit no climate, the file is refused."""
    groups: dict[object, list[Readings]] = {}
    for part in parts:
        groups.setdefault((part.station, part.unit.unit), []).append(part)
    found, doubts = [], []
    for group in groups.values():
        gauge = _merged(group)
        try:
            series, doubt = _series(gauge)
        except InputError as error:
            raise error.at(gauge.table.name) from None
        found.append(series)
        for part in group:
            part.table.account.clock = gauge.table.account.clock
        if doubt:
            doubts.append((gauge, *doubt))
    for gauge, cause, likely in doubts:
        # A stated unit and small values may be a desert.
        excused = gauge.unit.ground == "set" or (gauge.unit.ground == "stated" and likely == "in")
        if 2 * len(doubts) > len(found) and not excused:
            raise doubted(gauge.table, gauge.unit, cause, likely)
        gauge.table.account.tell(
            reading_notices.UNIT_DOUBTED(station=gauge.station, evidence=cause)
        )
    return found
