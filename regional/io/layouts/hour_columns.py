"""A row for each day and a column for each of its hours."""

from __future__ import annotations

import numpy as np

from regional.io.gauge_readings import Readings
from regional.io.layouts.common import from_block, numbered_columns
from regional.io.layouts.dated_rows import row_days
from regional.io.tables import Table
from regional.messages import message

NAME = "hour-columns"


def _hours(table: Table) -> dict[int, int]:
    hours = numbered_columns(table, "h|hr|hora|hour", r" ?h(?:00)?|:00(?::00)?")
    if sorted(hours) in (list(range(0, 2400, 100)), list(range(100, 2500, 100))):
        hours = {hour // 100: column for hour, column in hours.items()}
    # With one title damaged, the rest must not pass for gauges.
    whole_day = any(set(hours) <= set(range(first, first + 24)) for first in (0, 1))
    return hours if whole_day and len(hours) >= 23 else {}


def fits(table: Table) -> bool:
    return bool(_hours(table)) and bool(table.columns("date", "day"))


def lay_out(table: Table) -> list[Readings]:
    hours = _hours(table)
    if len(hours) < 24:
        raise table.error(
            message("the titles are hours of the day, but one is missing"),
            message('Correct it; if they are gauges, set layout = "dated-rows" (--layout)'),
        )
    # In a table that runs from 8 h to 7 h, the hours after midnight are of the next day.
    order = np.array(list(hours))
    order += 24 * np.cumsum(np.diff(order, prepend=-1) < 0)
    times = row_days(table)[0].astype("M8[D]")[:, None] + order.astype("m8[h]")
    ends = message("the hours, which run from 1 to 24") if 24 in hours else ""
    return from_block(table, list(hours.values()), times, ends=ends)
