"""A row for each time, with one column of rain or one for each gauge."""

from __future__ import annotations

from itertools import permutations

import numpy as np

from regional.arrays import Array
from regional.errors import some
from regional.io import evidence
from regional.io.dates import looks_dated, months_of
from regional.io.dry_steps import unwritten_in
from regional.io.flags import marks_of
from regional.io.gauge_readings import Readings
from regional.io.headers import TIME_ROLES, recognise, without_unit
from regional.io.intervals import line_bounds, with_runs_unfolded
from regional.io.layouts.common import by_station, calendar_years, holds_numbers, month_numbers
from regional.io.rain_columns import choose_rain
from regional.io.steps import check_spacing
from regional.io.tables import Table
from regional.io.time_columns import check_one_block, find_clock
from regional.io.tips import lists_tips, tips_by_minute
from regional.io.unit_choice import settle_unit
from regional.io.units import MILLIMETRES, MM_PER_HOUR
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import DAY

NAME = "dated-rows"


def _holds_dates(table: Table, column: int) -> bool:
    texts = [text for text in table.rows[column].head(20) if text]
    return bool(texts) and sum(map(looks_dated, texts)) > 0.8 * len(texts)


def _adds_hours(table: Table, column: int, days: int) -> bool:
    """Whether a column has the dates of another, each with a time of day."""
    pairs = zip(table.rows[column].head(20), table.rows[days].head(20), strict=True)
    return all(day and text != day and text.startswith(day) for text, day in pairs)


def _date_column(table: Table) -> int | None:
    """The column of whole dates, by its title or else by its cells."""
    if (
        table.columns("date")
        and table.columns("month")
        and holds_numbers(table, table.columns("date")[0], 1, 31)
    ):
        table.assign(table.columns("date")[0], "day")
    for column in table.columns("time", "day", "start", "end"):
        if _holds_dates(table, column) and not table.columns("date"):
            role = table.header(column).role
            return table.use(column, role if role in ("start", "end") else "date")
    for day, moment in permutations(table.columns("date"), 2):
        if table.header(day).rank >= 0 and _adds_hours(table, moment, day):
            return table.use(moment, "date")
    if table.columns("date") or table.columns("month", "day_of_year"):
        return table.take("date")
    for column in table.columns(""):
        if _holds_dates(table, column) and table.rows[column].nunique() > 1:
            return table.use(column, "date")
    return table.take("time", "day")


def fits(table: Table) -> bool:
    return bool(table.columns(*TIME_ROLES)) or any(
        _holds_dates(table, c) for c in table.columns("")
    )


def row_days(table: Table) -> tuple[Array, bool]:
    """Each row's date, with any time that its cell gives; and whether that is UTC."""
    if (column := _date_column(table)) is not None:
        if table.columns("time") not in ([], [column]):
            table.fill_down(column)
        times, utc = table.times(column)
        for part in table.columns("year", "month", "day"):
            table.account.roles.setdefault(part, table.header(part).role)
        return times, utc or "utc" in table.header(column).units
    if table.columns("month") and table.columns("day"):
        starts = months_of(calendar_years(table), month_numbers(table, table.require("month")))
        days = table.whole_numbers(column := table.require("day"), 1, 31)
    elif table.columns("day_of_year"):
        starts = (calendar_years(table) - 1970).astype("M8[Y]")
        days = table.whole_numbers(column := table.require("day_of_year"), 1, 366)
    elif table.columns("month"):
        raise table.error(
            message("these are monthly values"), message("Give daily or shorter readings")
        )
    else:
        cause = message("there is no column of dates among {titles}", titles=table.listing())
        raise table.error(
            cause,
            message(
                "Name it with date_column (--date-column), or three columns as year,month,day; "
                "annual maxima go under maxima"
            ),
        )
    dates = starts.astype("M8[D]") + (days - 1)
    real = dates.astype(starts.dtype) == starts
    table.skip(~real, message("days that do not exist"))
    return dates[real].astype("M8[m]"), False


def _row_times(table: Table) -> tuple[Array, bool, str]:
    """Each row's time, whether it is UTC, and any reason to take it as the end of its step."""
    times, utc = row_days(table)
    ends = message("the title") if "end" in table.account.roles.values() else ""
    clocks = [c for c in table.columns("time", "start", "end") if c in table.unused()]
    if (times.astype(int) % DAY).any():
        return times, utc, ends
    if not clocks:
        if (found := find_clock(table, times)) is None:
            return times, utc, ends
        clocks = [found]
    clock = table.header(clocks[0])
    minutes = table.minutes_of_day(table.use(clocks[0], clock.role))
    for column in range(len(table.titles)):
        # 'Min' may be a temperature, unless it holds whole minutes.
        titled = table.header(column).role == "minute" or table.titles[column].lower() in (
            "min",
            "mi",
            "mm",
        )
        if (
            titled
            and not (minutes % 60).any()
            and abs(column - clocks[0]) == 1
            and holds_numbers(table, column, 0, 59)
        ):
            minutes = minutes + table.whole_numbers(table.use(column, "minute"), 0, 59)
    if len(np.unique(times)) == len(np.unique(times + minutes)) > 1:
        return times, False, ""  # one reading a day
    if clock.role == "end":
        ends = message("the title")
    elif minutes.max() == DAY:
        ends = message("the hours, which run from 1 to 24")
    return times + minutes.astype("m8[m]"), utc or "utc" in clock.units, ends


def _keep_rain_rows(table: Table) -> None:
    """In a table with a line for each variable, keep the lines of rain."""
    if (column := table.take("variable")) is None:
        return
    names = table.rows[column].unique().tolist()
    rain = [name for name in names if recognise(name).role == "depth"]
    rain = [name for name in rain if recognise(name).rank == min(recognise(n).rank for n in rain)]
    if len(rain) != 1 and (len(names) > 1 or recognise(names[0]).role == "other"):
        cause = message("the rain is not one of the variables {names}", names=some(names))
        raise table.error(cause, message("Keep only the lines of rainfall"), column=column)
    if len(names) > 1:
        others = some(name for name in names if name not in rain)
        table.account.tell(
            reading_notices.VARIABLES_IGNORED(file=table.name, used=rain[0], others=others)
        )
        table.rows = table.rows[table.rows[column] == rain[0]]


def _free_gauges(table: Table, times: Array) -> None:
    """A gauge may be called Cota, Long or Posto. Its values tell it from a height or a code."""
    for column in table.columns("station", "name", "lat", "lon", "elevation", "n", "t", "period"):
        if table.header(column).rank >= 0 and table.rows[column].head(400).nunique() > 10:
            values = table.numbers_if_any(column)
            if (
                values is not None
                and (values == 0).any()
                and not evidence.unlike_rain(times, values)
            ):
                table.assign(column, "")


def lay_out(table: Table) -> list[Readings]:
    _keep_rain_rows(table)
    bounds = line_bounds(table)
    times, utc, ends = _row_times(table)
    if not len(times):
        return []
    lengths = None
    if bounds:
        times, lengths = bounds
    elif lists_tips(table, times):
        return tips_by_minute(table, times, table.stations(times), utc)
    else:
        check_spacing(table, times)
    _free_gauges(table, times)
    stations = table.stations(times)
    columns = choose_rain(table, times, stations)
    check_one_block(table, columns)
    names = [without_unit(table.titles[column]) for column in columns]
    if len(set(names)) < len(names) or (stations is not None and len(names) > 1):
        raise table.error(message("two columns have the same station"), message("Keep one"))
    spans = np.full(len(times), np.nan)
    if len(columns) == 1 and (span := table.take("span")) is not None:
        spans = table.numbers(span)
    found = []
    for column, name in zip(columns, names, strict=True):
        header = table.header(column)
        is_gauge = stations is None and bool(name) and (len(columns) > 1 or not header.role)
        table.use(column, "gauge" if is_gauge else "depth")
        unit = settle_unit(
            table, column, MM_PER_HOUR if header.role == "intensity" else MILLIMETRES
        )
        written = table.rainfall(column, unit.suffix)
        marks = marks_of(table, column, written, len(columns) == 1)
        duration = header.duration if header.role == "depth" else None
        station = name if is_gauge else table.station
        whole = Readings(
            table, station, times, written, unit, marks, spans, utc, ends, duration, lengths=lengths
        )
        whole.unwritten = unwritten_in(table, column)
        found += by_station(whole, stations, np.arange(len(times)))
    return [with_runs_unfolded(gauge) for gauge in found]
