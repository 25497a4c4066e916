"""Rainfall records in plain tables: long, a column for each gauge, or a row for each month."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.io.agencies.common import Reading, days_of, months_of
from regional.io.cells import MONTH_NUMBERS
from regional.io.headers import plain
from regional.io.tables import Table
from regional.series.durations import DAY
from regional.series.records import Series, regular

_NO_READING = (888, 999, 999.9)


def _depths(table: Table, column: int) -> Array:
    table.rows[column] = table.rows[column].mask(table.rows[column].isin(["T", "Tr", "tr"]), "0")
    depth = table.depths(column)
    if (coded := np.isin(depth, _NO_READING) | (depth < 0)).any():
        line = table.rows.index[coded][0]
        table.notices.append(
            notice(
                f"{table.name}: {coded.sum()} readings such as {depth[coded][0]:g} "
                f"(line {line}) count as missing."
            )
        )
    return np.where(coded, np.nan, depth)


def _months(table: Table) -> Array:
    month = table.require("month")
    table.rows[month] = table.rows[month].map(
        lambda text: str(MONTH_NUMBERS.get(plain(text)[:3], text))
    )
    return months_of(
        table.whole_numbers(table.require("year"), 1000, 2999), table.whole_numbers(month, 1, 12)
    )


def _distinct(times: Array) -> Array:
    ordered = np.sort(times.view(np.int64), kind="stable")
    return ordered[np.r_[True, np.diff(ordered) > 0]].view(times.dtype)


def _times(table: Table) -> tuple[Array, bool]:
    date, clock = table.find("date"), table.find("time")
    if date is None and table.find("year") is not None and table.find("month") is not None:
        if (date := table.find("day")) is None:
            raise table.error("these are monthly values", "Give daily or shorter readings")
        days = table.whole_numbers(date, 1, 31).astype(str)
        texts = pd.Series(_months(table).astype(str), table.rows.index) + "-" + days
    else:
        date = table.require("date", "time", "day")
        texts = table.rows[date]
    if clock not in (None, date):
        hours = table.rows[clock].str.replace(r"^(\d)(\d\d)$", r"0\1\2", regex=True)
        texts = (texts.str.replace(r"[ T]00:00(:00)?$", "", regex=True) + " " + hours).str.strip()
    times, utc = table.times(date, texts)
    gaps = np.diff(_distinct(times)).astype(int)
    if len(gaps) and np.median(gaps) >= 7 * DAY:
        raise table.error(
            "the values are weeks or months apart",
            "Give daily or shorter readings, dry days included; annual maxima go under maxima",
        )
    return times, utc or any("utc" in table.header(c).units for c in (date, clock) if c is not None)


def _step(station: str, times: Array) -> int:
    """The record's time step in minutes: the commonest interval, which must hold throughout."""
    distinct = _distinct(times)
    gaps = np.diff(distinct).astype(int)
    if not len(gaps):
        return DAY
    sizes, counts = np.unique(gaps, return_counts=True)
    step = int(sizes[counts.argmax()])
    if sizes[0] >= 23 * 60:
        return DAY
    # Many equal intervals in a row are a change of step, and not gaps.
    runs = np.flatnonzero(np.r_[True, np.diff(gaps) != 0, True])
    if (changed := (np.diff(runs) >= 20) & (gaps[runs[:-1]] != step)).any():
        raise InputError(
            f"the time step of {station} changes at {distinct[runs[:-1][changed][0]]}",
            "Split the record into two stations there",
        )
    return step


def _series(station: str, times: Array, depth: Array, utc: bool) -> Series:
    if (step := _step(station, times)) == DAY:
        return regular(station, times.astype("M8[D]"), depth, DAY)
    return replace(regular(station, times, depth, step), utc=utc)


def read(table: Table, stem: str) -> Reading:
    """The records in a table. A lone column of depths takes `stem` as its station."""
    code = table.find("station", "name")
    if code is not None and (blank := table.rows[code] == "").any():
        raise table.error("the station is blank", "Repeat it on every line", blank.idxmax(), code)
    titles = [re.fullmatch(r"(?:d|dia|day|chuva)?[ _]?0?(\d\d?)", plain(t)) for t in table.titles]
    by_day = {int(found[1]): column for column, found in enumerate(titles) if found}
    rows = np.arange(len(table.rows))
    if sorted(by_day) == list(range(1, 32)) and table.find("month") is not None:
        dates, real = days_of(_months(table))
        depth = np.stack([_depths(table, by_day[day]) for day in range(1, 32)], axis=1)[real]
        times, utc, rows = dates[real].astype("M8[m]"), False, np.nonzero(real)[0]
    else:
        times, utc = _times(table)
        if code is None and table.find("depth") is None:
            columns = [
                c for c, title in enumerate(table.titles) if title and not table.header(c).role
            ]
            if (
                not any(
                    "mm" in table.header(c).units or re.search(r"\d", table.titles[c])
                    for c in columns
                )
                and len(columns) < 2
            ):
                table.require("depth")
            names = [re.sub(r"\s*\(mm\)$", "", table.titles[c]) for c in columns]
            if len(set(names)) < len(names):
                raise table.error("two columns have the same station", "Keep one")
            found = [
                _series(n, times, _depths(table, c), utc)
                for n, c in zip(names, columns, strict=True)
            ]
            return Reading(found, table.notices)
        depth = _depths(table, table.require("depth"))
    codes = np.full(len(rows), stem, object) if code is None else table.codes(code)[rows]
    about = {key: table.degrees(c) for key in ("lat", "lon") if (c := table.find(key)) is not None}
    if (height := table.find("elevation")) is not None:
        about["elevation_m"] = table.numbers(height, "m")
    found = []
    for station, at in pd.Series(codes).groupby(codes).indices.items():
        place = {key: float(values[rows[at[-1]]]) for key, values in about.items()}
        found.append(replace(_series(str(station), times[at], depth[at], utc), **place))  # type: ignore[arg-type]
    return Reading(found, table.notices)
