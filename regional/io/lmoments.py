"""Tables of L-moments."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.idf.warming import WARMING_RANGE
from regional.io.account import notices_of
from regional.io.dates import FIRST_YEAR, LAST_YEAR
from regional.io.dialect import Dialect
from regional.io.duration_columns import NAME_THE_DURATION, durations_in, minutes_of
from regional.io.framing import Tabular, read_tables
from regional.io.table_kinds import tables_of_kind
from regional.io.tables import Table
from regional.io.unit_choice import settle_unit
from regional.io.units import rain_unit, units_in_notes
from regional.messages import message
from regional.series.durations import parse_duration


def _depths(table: Table, column: int, durations: Array) -> Array:
    """The column in mm, even if it holds the mean rates over these durations."""
    title = table.titles[column]
    if table.dialect.units == "auto" and not (
        rain_unit(title) or table.columns("unit") or units_in_notes(table.notes, title)
    ):
        return table.numbers(column, "mm")  # regional's own tables and lmomRFA's name no unit
    settled = settle_unit(table, column)
    factor = settled.unit.mm * settled.unit.over(minutes_of(durations, len(durations)))
    return (table.numbers(column, settled.suffix) * factor).round(9)


def _warming(table: Table, column: int) -> Array:
    """The mean global warming of each record's years. A blank leaves it to the first and last."""
    values, (low, high) = table.numbers(column), WARMING_RANGE
    if (wrong := (values < low) | (values > high)).any():
        line = table.rows.index[wrong][0]
        remedy = "Give °C above 1850-1900, or leave it blank"
        raise table.error("this is no global warming", remedy, line, column)
    return values


def lmoments_in(table: Table, duration: str | None) -> pd.DataFrame:
    """The L-moments in one table."""
    result = pd.DataFrame(
        {"station": table.codes(table.require("station", "name"))}, table.rows.index
    )
    if (listed := table.take("duration")) is not None:
        result["duration"] = durations_in(table, listed)
    elif duration is None:
        raise table.error(
            message("the table does not say which duration it describes"), NAME_THE_DURATION
        )
    else:
        result["duration"] = str(parse_duration(duration))
    durations = result["duration"].to_numpy()
    result["n"] = table.whole_numbers(table.require("n"), 0, 10_000)
    result["mean"] = _depths(table, table.require("mean"), durations)
    if table.header(scale := table.require("t", "l2")).role == "t":
        result["t"] = table.numbers(scale)
    else:
        result["t"] = _depths(table, scale, durations) / result["mean"]
    for role in ("t3", "t4"):
        result[role] = table.numbers(table.require(role))
    result["t5"] = np.nan if (t5 := table.take("t5")) is None else table.numbers(t5)
    if (median := table.take("median")) is not None:
        result["median"] = _depths(table, median, durations)
    for name, column in table.named("daily_mean", "daily_t", "daily_t3").items():
        result[name] = (
            _depths(table, column, durations) if name == "daily_mean" else table.numbers(column)
        )
    for name, column in table.named("warming_c").items():
        result[name] = _warming(table, column)
    if len(ends := table.named("first_year", "last_year")) == 2:
        for end in ("first", "last"):
            result[end] = table.whole_numbers(ends[f"{end}_year"], FIRST_YEAR, LAST_YEAR)
        result["first"] = np.minimum(result["first"], result["last"] - result["n"] + 1)
    table.account.tell_ignored()
    return result


def read_lmoments(
    given: Tabular, duration: str | None = None, dialect: Dialect | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """Read a table of L-moments. The column names of R's lmomRFA work too.

    Parameters
    ----------
    given
        A file or a DataFrame.
    duration
        The duration of a table that names none, as in "1day" or "24h".
    dialect
        Settings for whatever the table leaves open.

    Returns
    -------
    lmoments : DataFrame
        The columns station, duration, n, mean (mm), t, t3, t4 and t5, and any optional ones.
    notices : list of Notice
        What was ignored, inferred or found amiss.
    """
    tables = read_tables(given, dialect or Dialect())
    chosen = tables_of_kind(tables, "lmoments")
    result = pd.concat([lmoments_in(table, duration) for table in chosen]).drop_duplicates()
    if (twice := result.duplicated(["station", "duration"])).any():
        raise chosen[-1].error(
            message("the station is listed twice"), message("Keep one line"), twice.idxmax()
        )
    return result.reset_index(drop=True), notices_of(table.account for table in tables)
