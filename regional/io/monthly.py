"""Tables of monthly maxima, and of their statistics."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd

from regional.io.account import notices_of
from regional.io.captions import tell_gauges
from regional.io.dialect import Dialect
from regional.io.duration_columns import durations_in
from regional.io.framing import Tabular, read_tables
from regional.io.maxima import depths_in
from regional.io.table_kinds import tables_of_kind
from regional.io.tables import Table
from regional.messages import message
from regional.series.monthly import MONTHLY_COLUMNS, MONTHLY_KEYS, STATISTIC_COLUMNS, STATISTIC_KEYS

_MOST_YEARS = 10_000


def _refuse_twice(table: Table, rows: pd.DataFrame, keys: list[str]) -> None:
    if (twice := rows.duplicated(keys)).any():
        cause = message("this month of the gauge is listed twice")
        raise table.error(cause, message("Keep one line"), rows.index[twice][0])


def read_monthly_maxima(
    given: Tabular, duration: str | None, dialect: Dialect
) -> tuple[pd.DataFrame, list[str]]:
    """A table with a line or a column for each month, as MONTHLY_COLUMNS; and notices."""
    tables = read_tables(given, replace(dialect, layout="monthly-maxima"))
    chosen = tables_of_kind(tables, "maxima")
    maxima = pd.concat([depths_in(table, duration, by_month=True) for table in chosen])
    tell_gauges(chosen)
    maxima = maxima.drop_duplicates(MONTHLY_COLUMNS)
    _refuse_twice(chosen[-1], maxima, MONTHLY_KEYS)
    return maxima.reset_index(drop=True), notices_of(table.account for table in tables)


def read_monthly_statistics(given: Tabular, dialect: Dialect) -> tuple[pd.DataFrame, list[str]]:
    """A table of STATISTIC_COLUMNS, under those titles; and notices."""
    table = max(read_tables(given, dialect), key=lambda one: one.rows.size)
    columns = table.named(*STATISTIC_COLUMNS)
    for name in STATISTIC_COLUMNS:
        if name not in columns:
            raise table.no_such_column(name)
    values = {
        "station": table.codes(columns["station"]),
        "duration": durations_in(table, columns["duration"]),
        "month": table.whole_numbers(columns["month"], 1, 12),
        "years": table.whole_numbers(columns["years"], 1, _MOST_YEARS),
        "wet_years": table.whole_numbers(columns["wet_years"], 0, _MOST_YEARS),
        "mean_mm": table.numbers(columns["mean_mm"]),
        "sd_mm": table.numbers(columns["sd_mm"]),
    }
    rows = pd.DataFrame(values, table.rows.index)
    possible = rows.eval("mean_mm >= 0 and sd_mm >= 0 and wet_years <= years")
    possible &= (rows["wet_years"] > 0) | (rows["mean_mm"] == 0)
    if not possible.all():
        cause = message("these cannot be the statistics of a month's maxima")
        raise table.error(cause, message("Correct it"), possible.idxmin())
    _refuse_twice(table, rows, STATISTIC_KEYS)
    table.account.tell_ignored()
    return rows.reset_index(drop=True), notices_of([table.account])
