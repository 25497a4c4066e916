"""A row for each day of the month and a column for each month, as in a yearbook."""

from __future__ import annotations

import calendar

import numpy as np

from regional.arrays import Array
from regional.io.dates import months_of
from regional.io.gauge_readings import Readings
from regional.io.layouts.common import from_block, holds_numbers, numbered_columns, years_of
from regional.io.tables import Table
from regional.io.vocabulary import month_number
from regional.messages import message

NAME = "day-by-month"


def month_columns(table: Table) -> dict[int, int]:
    """The columns that are titled with a month, by its number and in the table's order."""
    months = {month_number(title): column for column, title in enumerate(table.titles)}
    named = {month: column for month, column in months.items() if month}
    if len(named) >= 3:
        return named
    numbered = numbered_columns(table, "m|mes|month")
    dated = table.columns("month", "date")
    return numbered if sorted(numbered) == list(range(1, 13)) and not dated else {}


def _day_column(table: Table) -> int | None:
    for column in [*table.columns("day"), *table.columns("", "date", "span", "other")[:2]]:
        if column not in month_columns(table).values() and holds_numbers(table, column, 1, 31):
            return column if table.columns("day") or table.rows[column].nunique() >= 28 else None
    return None


def fits(table: Table) -> bool:
    return bool(month_columns(table)) and (
        bool(table.columns("day")) or _day_column(table) is not None
    )


def _realign(table: Table, columns: dict[int, int], days: Array, years: Array) -> None:
    """Where spaces part the cells, the lines of the 29th to the 31st skip the short months."""
    table.rows = table.rows.copy()
    places = list(columns.values())
    for row in np.flatnonzero((table.rows[places[-1]] == "").to_numpy()):
        texts = [text for text in table.rows.iloc[row, places] if text]
        having = [
            c
            for month, c in columns.items()
            if days[row] <= calendar.monthrange(years[row], month)[1]
        ]
        if len(texts) != len(having):
            raise table.error(
                message("the line has too few cells, and spaces do not show which is missing"),
                message("Write NA in the empty cells, or save the table with semicolons"),
                table.rows.index[row],
            )
        table.rows.iloc[row, places] = ""
        table.rows.iloc[row, having] = texts


def lay_out(table: Table) -> list[Readings]:
    columns, day_column = month_columns(table), _day_column(table)
    days = table.whole_numbers(
        table.require("day") if day_column is None else table.use(day_column, "day"), 1, 31
    )
    years, split = years_of(table)
    order = np.array(list(columns))
    later = np.cumsum(np.diff(order, prepend=0) < 0)  # the months after a hydrological new year
    if later.any() != split:
        cause = message("the order of the months does not show in which year each lies")
        raise table.error(
            cause, message("Run from January to December, or write the year as 2001/02")
        )
    if table.delimiter == " ":
        _realign(table, columns, days, years)
    months = months_of(years[:, None] + later, order)
    dates = months.astype("M8[D]") + (days[:, None] - 1)
    return from_block(table, list(columns.values()), dates, dates.astype("M8[M]") == months)
