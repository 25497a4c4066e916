"""Rainfall series in plain tables, of any layout."""

from __future__ import annotations

from regional.io.captions import tell_gauges
from regional.io.dialect import Dialect
from regional.io.framing import read_tables
from regional.io.gauge_readings import Readings
from regional.io.layouts import LAYOUTS, dated_rows
from regional.io.readings import Found, to_series
from regional.io.sources import Source
from regional.io.table_kinds import SERIES_LAYOUTS, tables_of_kind
from regional.io.tables import Convention, Table
from regional.messages import message
from regional.notices import reading as reading_notices


def _lay_out(table: Table) -> list[Readings]:
    table.apply_column_settings(strict=True)
    layout = SERIES_LAYOUTS.get(table.dialect.layout)
    if layout is None:
        layout = next((one for one in LAYOUTS if one.fits(table)), dated_rows)
        if layout is not dated_rows:
            table.account.tell(reading_notices.LAYOUT_FOUND(file=table.name, layout=layout.NAME))
    elif layout is not dated_rows and not layout.fits(table):
        cause = message(
            "the titles {titles} do not fit the layout {layout}",
            titles=table.listing(),
            layout=layout.NAME,
        )
        raise table.error(cause, message("Set another layout (--layout)"))
    table.account.layout = table.convention.agency or layout.NAME
    found: list[Readings] = layout.lay_out(table)
    if not table.convention.agency:
        table.account.tell_ignored()
    return found


def read_plain(source: Source, dialect: Dialect, convention: Convention | None = None) -> Found:
    """The series in a file's tables, under an agency's `convention` if it has one."""
    tables = read_tables(source, dialect)
    for table in tables:
        table.convention = convention or Convention()
    chosen = tables_of_kind(tables, "series")
    series = to_series([part for table in chosen for part in _lay_out(table)])
    tell_gauges(chosen)
    return Found(series, [table.account for table in tables])
