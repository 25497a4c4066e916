"""Rainfall records in plain tables: long, a column for each gauge, or a row for each month."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.io.agencies.common import Reading, days_of, months_of
from regional.io.cells import MONTH_NUMBERS
from regional.io.headers import plain
from regional.io.tables import Table
from regional.io.units import Unit
from regional.series.durations import DAY
from regional.series.time_series import Series, regular

_NO_READING, _PERHAPS_NO_READING = (888, 999, 999.9), (99.9, 99.99)


def _depths(table: Table, column: int) -> Array:
    table.rows[column] = table.rows[column].mask(table.rows[column].isin(["T", "Tr", "tr"]), "0")
    depth = table.depths(column)
    written = (depth / table.unit(column).mm).round(6)
    # In tenths of a mm, 888 and 999 are ordinary readings.
    if (coded := (np.isin(written, _NO_READING) & (depth >= 888)) | (depth < 0)).any():
        line = table.rows.index[coded][0]
        table.notices.append(
            notice(
                f"{table.name}: {coded.sum()} readings such as {written[coded][0]:g} "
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


def _doubts(series: Series) -> Iterator[str]:
    """Signs that the values are not each step's own rain. They could be, so they are kept."""
    values = series.depth[~np.isnan(series.depth)]
    rises, falls = (np.diff(values) > 0).sum(), (np.diff(values) < 0).sum()
    if rises > max(50, 3 * falls):
        yield notice(
            f"{series.station} looks like a running total. Each line must hold only its own rain."
        )
    for code in _PERHAPS_NO_READING:
        if (count := (values == code).sum()) >= 5:
            yield notice(
                f"{series.station} reads {code} mm {count} times. If that means no reading, "
                "list it under missing."
            )


def _series(station: str, times: Array, depth: Array, utc: bool, unit: Unit) -> Series:
    depth = (depth * unit.over(step := _step(station, times))).round(9)
    if step == DAY:
        return regular(station, times.astype("M8[D]"), depth, DAY)
    return replace(regular(station, times, depth, step), utc=utc)


def _records(table: Table, stem: str) -> list[Series]:
    code = table.station_column()
    titles = [re.fullmatch(r"(?:d|dia|day|chuva)?[ _]?0?(\d\d?)", plain(t)) for t in table.titles]
    by_day = {int(found[1]): column for column, found in enumerate(titles) if found}
    rows = np.arange(len(table.rows))
    if sorted(by_day) == list(range(1, 32)) and table.find("month") is not None:
        dates, real = days_of(_months(table))
        depth = np.stack([_depths(table, by_day[day]) for day in range(1, 32)], axis=1)[real]
        times, utc, rows = dates[real].astype("M8[m]"), False, np.nonzero(real)[0]
        unit = table.unit(by_day[1])
    else:
        times, utc = _times(table)
        if code is None and not table.columns("depth"):
            names = table.gauge_columns()
            if len(names) < 2 and not any(
                "mm" in table.header(c).units or re.search(r"\d", n) for c, n in names.items()
            ):
                table.require("depth")
            if len(set(names.values())) < len(names):
                raise table.error("two columns have the same station", "Keep one")
            return [
                _series(n, times, _depths(table, c), utc, table.unit(c)) for c, n in names.items()
            ]
        depth, unit = _depths(table, column := table.rainfall(annual=False)), table.unit(column)
    codes = np.full(len(rows), stem, object) if code is None else table.codes(code)[rows]
    about = {key: table.degrees(c) for key in ("lat", "lon") if (c := table.find(key)) is not None}
    if (height := table.find("elevation")) is not None:
        about["elevation_m"] = table.numbers(height, "m")
    found = []
    for station, at in pd.Series(codes).groupby(codes).indices.items():
        place = {key: float(values[rows[at[-1]]]) for key, values in about.items()}
        found.append(replace(_series(str(station), times[at], depth[at], utc, unit), **place))  # type: ignore[arg-type]
    return found


def read(table: Table, stem: str) -> Reading:
    """The records in a table. A lone column of depths takes `stem` as its station."""
    found = _records(table, stem)
    return Reading(found, [*table.notices, *(text for one in found for text in _doubts(one))])
