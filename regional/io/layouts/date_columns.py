"""A row for each gauge and a column for each date."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.io import dates
from regional.io.cells import CellError
from regional.io.gauge_readings import Readings
from regional.io.layouts.common import from_block
from regional.io.steps import check_spacing
from regional.io.tables import Table

NAME = "date-columns"


def _dated(table: Table) -> list[int]:
    return [column for column, title in enumerate(table.titles) if dates.looks_dated(title)]


def fits(table: Table) -> bool:
    return len(_dated(table)) >= 3 and not table.columns("date", "year")


def lay_out(table: Table) -> list[Readings]:
    columns = _dated(table)
    if not table.columns("station", "name") and columns[0] > 0:
        table.assign(0, "station")
    try:
        titles = pd.Series([table.titles[column].lower() for column in columns])
        times, _, short = dates.times(titles, table.dialect.date_order)
    except CellError as error:
        raise table.error(error.cause, error.remedy) from None
    if short:
        table.tell_century(times)
    check_spacing(table, times)
    return from_block(table, columns, np.tile(times, (len(table.rows), 1)))
