"""Tables of annual maxima and of L-moments."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.idf.warming import WARMING_RANGE
from regional.io.cells import Dialect
from regional.io.sheets import Tabular, read_table
from regional.io.tables import Table
from regional.series.durations import parse_duration

_NAME_THE_DURATION = (
    'Add a duration column, or set duration (--duration) to "1day" for daily readings '
    'or to a sliding window such as "24h"'
)


def durations_in(table: Table, column: int) -> Array:
    """The column's durations in their standard spelling."""
    unit = next((u for u in table.header(column).units if u in ("min", "h", "day")), "")
    texts = table.rows[column]
    if unit:
        values = table.numbers(column, unit)
        if unit == "h":  # 0.083 h is a rounded 5 min
            minutes = (60 * values).round()
            values, unit = np.where(abs(60 * values - minutes) < 0.05, minutes, 60 * values), "min"
        texts = pd.Series([f"{value:g}{unit}" for value in values], texts.index)
    spelling = {}
    for text in texts.unique():
        try:
            spelling[text] = str(parse_duration(text))
        except InputError as error:
            raise table.error(error.cause, error.remedy, (texts == text).idxmax(), column) from None
    return texts.map(spelling).to_numpy(object)


def _depths(table: Table, column: int, durations: object) -> Array:
    """The column as depths, even if it holds the mean rates over these durations."""
    if not (unit := table.unit(column)).per_min:
        return table.depths(column)
    minutes = pd.Series(durations, table.rows.index).map(lambda text: parse_duration(text).minutes)
    return (table.depths(column) * unit.over(minutes.to_numpy(float))).round(9)


def _years(table: Table) -> Array:
    if (column := table.find("year")) is None and (date := table.find("date")) is not None:
        return table.times(date)[0].astype("M8[Y]").astype(int) + 1970
    column = table.require("year")
    # A hydrological year, 1990/91, goes by its start.
    table.rows[column] = table.rows[column].str.replace(r"^(\d{4})[-/]\d{2,4}$", r"\1", regex=True)
    return table.whole_numbers(column, 1000, 2999)


def _depth_columns(
    table: Table, code: int | None, duration: str | None
) -> list[tuple[int, object, object]]:
    """Each column of depths, with its stations and its durations."""
    listed = table.find("duration")
    stations: object = Path(table.name).stem if code is None else table.codes(code)
    if listed is not None:
        return [(table.rainfall(annual=True), stations, durations_in(table, listed))]
    titled = [c for c in table.columns("depth") if table.header(c).duration]
    if titled:
        return [(c, stations, str(table.header(c).duration)) for c in titled]
    depth = table.rainfall(annual=True) if code is not None or table.columns("depth") else None
    if duration is None:
        raise table.error(
            "the table does not say which duration its maxima have", _NAME_THE_DURATION
        )
    duration = str(parse_duration(duration))
    if depth is not None:
        return [(depth, stations, duration)]
    return [(c, name, duration) for c, name in table.gauge_columns().items()]


def read_maxima(
    given: Tabular | Table, duration: str | None = None, dialect: Dialect | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """station, year, duration and depth_mm from a long or wide table, and notices."""
    table = given if isinstance(given, Table) else read_table(given, dialect)
    code = table.station_column()
    year = _years(table)
    parts = [
        pd.DataFrame(
            {"station": stations, "year": year, "duration": durations}, table.rows.index
        ).assign(depth_mm=_depths(table, c, durations))
        for c, stations, durations in _depth_columns(table, code, duration)
    ]
    if not parts:
        table.require("depth")
    maxima = pd.concat(parts)
    # `regional maxima --details` leaves the time step and any correction beside each depth.
    for name, column in table.named("step_min", "factor").items():
        maxima[name] = np.tile(table.numbers(column), len(parts))
    if (empty := maxima["depth_mm"].isna()).any() and len(parts) == 1:
        table.skip(empty.to_numpy(), notice("no depth"))
    maxima = maxima[~empty]
    if (again := maxima.duplicated()).any():
        table.notices.append(notice(f"{table.name}: {again.sum()} repeated lines count once."))
    maxima = maxima[~again]
    if (clash := maxima.duplicated(["station", "year", "duration"])).any():
        row = maxima[clash].iloc[0]
        cause = f"{row.station} has two {row.duration} maxima in {row.year}"
        raise table.error(
            cause, "Keep one depth for each year, or list a raw record under series", row.name
        )
    return maxima.reset_index(drop=True), table.notices


def _warming(table: Table, column: int) -> Array:
    """The mean global warming of each record's years. A blank leaves it to the first and last."""
    values, (low, high) = table.numbers(column), WARMING_RANGE
    if (wrong := (values < low) | (values > high)).any():
        line = table.rows.index[wrong][0]
        remedy = "Give °C above 1850-1900, or leave it blank"
        raise table.error("this is no global warming", remedy, line, column)
    return values


def read_lmoments(
    given: Tabular | Table, duration: str | None = None, dialect: Dialect | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """station, duration, n, mean, t, t3, t4, t5 (and median), and notices. lmomRFA's names work."""
    table = given if isinstance(given, Table) else read_table(given, dialect)
    result = pd.DataFrame(
        {"station": table.codes(table.require("station", "name"))}, table.rows.index
    )
    if (listed := table.find("duration")) is not None:
        result["duration"] = durations_in(table, listed)
    elif duration is None:
        raise table.error("the table does not say which duration it describes", _NAME_THE_DURATION)
    else:
        result["duration"] = str(parse_duration(duration))
    result["n"] = table.whole_numbers(table.require("n"), 0, 10_000)
    result["mean"] = _depths(table, table.require("mean"), result["duration"])
    scale = table.require("t", "l2")
    result["t"] = (
        table.numbers(scale)
        if table.header(scale).role == "t"
        else _depths(table, scale, result["duration"]) / result["mean"]
    )
    for role in ("t3", "t4"):
        result[role] = table.numbers(table.require(role))
    result["t5"] = np.nan if (t5 := table.find("t5")) is None else table.numbers(t5)
    if (median := table.find("median")) is not None:
        result["median"] = _depths(table, median, result["duration"])
    for name, column in table.named("daily_mean", "daily_t", "daily_t3").items():
        result[name] = table.depths(column) if name == "daily_mean" else table.numbers(column)
    for name, column in table.named("warming_c").items():
        result[name] = _warming(table, column)
    if len(ends := table.named("first_year", "last_year")) == 2:
        for end in ("first", "last"):
            result[end] = table.whole_numbers(ends[f"{end}_year"], 1000, 2999)
        result["first"] = np.minimum(result["first"], result["last"] - result["n"] + 1)
    result = result.drop_duplicates()
    if (twice := result.duplicated(["station", "duration"])).any():
        raise table.error("the station is listed twice", "Keep one line", twice.idxmax())
    return result.reset_index(drop=True), table.notices
