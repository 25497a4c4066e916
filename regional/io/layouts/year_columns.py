"""A row for each day of the year and a column for each year."""

from __future__ import annotations

import re

import numpy as np

from regional.io.dates import YEAR, months_of
from regional.io.gauge_readings import Readings
from regional.io.layouts.common import from_block, month_numbers, numbered_columns
from regional.io.tables import Table

NAME = "year-columns"


def year_columns(table: Table) -> dict[int, int]:
    """The columns that are titled with a year, by that year."""
    numbered = numbered_columns(table, "ano|year|y|x")
    years = {year: column for year, column in numbered.items() if re.fullmatch(YEAR, str(year))}
    return years if len(years) >= 2 and not table.columns("year") else {}


def fits(table: Table) -> bool:
    return bool(year_columns(table) and table.columns("day", "day_of_year")) and not table.columns(
        "date"
    )


def lay_out(table: Table) -> list[Readings]:
    columns = year_columns(table)
    years = np.array(list(columns))
    if (month := table.take("month")) is None:
        starts = (years - 1970).astype("M8[Y]")
        days = table.whole_numbers(table.require("day_of_year", "day"), 1, 366)
    else:
        starts = months_of(years, month_numbers(table, month)[:, None])
        days = table.whole_numbers(table.require("day"), 1, 31)
    dates = starts.astype("M8[D]") + (days[:, None] - 1)
    return from_block(table, list(columns.values()), dates, dates.astype(starts.dtype) == starts)
