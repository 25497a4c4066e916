"""A row for each month and a column for each of its days."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.io import dates
from regional.io.gauge_readings import Readings
from regional.io.layouts.common import calendar_years, from_block, month_numbers, numbered_columns
from regional.io.tables import Table

NAME = "month-rows"
_DAY_PREFIXES = "d|dia|day|j|jour|tag|chuva|p|value|valor"


def dated_months(table: Table, column: int) -> Array:
    """The months of dates that are all the first of a month, in whichever order they are written.

    A spreadsheet that expects the month first turns 01/03/2001 into the 3rd of January.
    """
    table.dialect = replace(table.dialect, date_order="auto")
    try:
        days = table.times(column, "dmy")[0]
    except InputError:
        days = table.times(column, "mdy")[0]
    day, month = dates.day_and_month(days)
    in_january = (month == 1) & (day > 1) & (day <= 12)
    if in_january.sum() > (month > 1).sum():
        days = np.where(in_january, dates.swapped(days), days)
    return days.astype("M8[M]")


def fits(table: Table) -> bool:
    days = numbered_columns(table, _DAY_PREFIXES)
    if not set(days) >= set(range(1, 32)) or 32 in days or table.columns("day"):
        return False
    # With a line for each day, these are 31 gauges.
    return all(
        table.rows[column].head(28).str[-2:].nunique() < 20
        and table.rows[column].head(28).str[:2].nunique() < 20
        for column in table.columns("date")
    )


def _months(table: Table) -> Array:
    for column in [*table.columns("date", "month"), 0]:
        codes, texts = table.distinct(column)
        months = [dates.month_in(text) for text in texts]
        if all(month is not None for month in months):
            table.use(column, "month")
            return np.array(months)[codes]
    if table.columns("date") and not table.columns("month"):
        return dated_months(table, table.require("date"))
    return dates.months_of(calendar_years(table), month_numbers(table, table.require("month")))


def lay_out(table: Table) -> list[Readings]:
    days = numbered_columns(table, _DAY_PREFIXES)
    return from_block(table, [days[day] for day in range(1, 32)], *dates.days_of(_months(table)))
