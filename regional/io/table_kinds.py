"""Tells what a table holds, and picks a file's tables of one kind."""

from __future__ import annotations

import pandas as pd

from regional.errors import some
from regional.io.captions import name_gauges, other_variable, says_rain
from regional.io.dialect import check_choice
from regional.io.layouts import LAYOUTS, dated_rows
from regional.io.layouts.year_columns import year_columns
from regional.io.tables import Table
from regional.io.vocabulary import mentions
from regional.messages import message
from regional.notices import reading as reading_notices

MAXIMA_LAYOUTS = ("annual-maxima", "monthly-maxima")
SERIES_LAYOUTS = {layout.NAME: layout for layout in LAYOUTS}


def _is_yearly(table: Table) -> bool:
    """Whether a table with dates has a line for each year, and not for each reading."""
    says_maxima = any(mentions(table.titles[c], "maximum") for c in table.columns("depth"))
    if not table.columns("date", "day", "day_of_year", "time"):
        return says_maxima or not table.columns("month")
    if table.columns("year"):
        years = table.rows[table.columns("year")[0]]
    elif says_maxima and table.columns("date"):
        years = table.rows[table.columns("date")[0]].str.extract(r"(\d{4})")[0]
    else:
        return False
    keys = [years, *(table.rows[c] for c in table.columns("station", "name", "duration"))]
    repeats = pd.concat([key.reset_index(drop=True) for key in keys], axis=1).duplicated()
    return bool(
        repeats.mean() < 0.3 and (years.nunique() > 1 or says_maxima or table.columns("duration"))
    )


def table_kind(table: Table) -> str:
    """series, maxima, lmoments, intensities or stations; empty if it is none of them."""
    layout = table.dialect.layout
    check_choice("layout", layout, ("auto", *SERIES_LAYOUTS, *MAXIMA_LAYOUTS))
    if table.rows.empty:
        return ""
    table.apply_column_settings(strict=False)
    if table.columns("t3") and table.columns("t4"):
        return "lmoments"
    if table.columns("lat") and table.columns("lon"):
        timed = table.columns("date", "time", "year", "day", "month")
        own_places = table.rows[table.columns("lat")[0]].nunique() > 0.5 * len(table.rows)
        if (
            (not timed or (own_places and not table.columns("depth")))
            and not year_columns(table)
            and not any(one.fits(table) for one in LAYOUTS[:-1])
        ):
            return "stations"
    if layout != "auto" and dated_rows.fits(table):
        return "maxima" if layout in MAXIMA_LAYOUTS else "series"
    if any(one.fits(table) for one in LAYOUTS if one is not dated_rows):
        return "series"
    if year_columns(table) and not table.columns("date"):
        return "maxima"
    if table.columns("year", "date") and _is_yearly(table):
        return "maxima"
    if dated_rows.fits(table):
        return "series"
    return "intensities" if table.columns("duration", "period") else ""


def _of_rain(tables: list[Table]) -> list[Table]:
    """The tables, less those that a heading gives to another variable."""
    headings: list[str] = []
    for previous, table in zip([None, *tables], tables, strict=False):
        heading = other_variable(table)
        # In a sheet of blocks, a heading holds until the next.
        same_sheet = previous is not None and previous.account.sheet == table.account.sheet
        headings.append(
            headings[-1] if same_sheet and not heading and not says_rain(table) else heading
        )
    if all(headings):
        cause = message(
            "the tables hold {variables}, and no rain", variables=some(dict.fromkeys(headings))
        )
        raise tables[0].error(cause, message("Give a table of rain, or correct its heading"))
    return [table for table, heading in zip(tables, headings, strict=True) if not heading]


def tables_of_kind(tables: list[Table], kind: str) -> list[Table]:
    """The tables to read. The other sheets are named, and one of notes may give the unit.

    If no table is of the kind, the largest is given, so that its reader can say what it lacks.
    """
    kinds = [table_kind(table) for table in tables]
    chosen = [table for table, own in zip(tables, kinds, strict=True) if own == kind]
    if chosen and kind in ("series", "maxima"):
        chosen = _of_rain(chosen)
    chosen = chosen or [max(tables, key=lambda table: table.rows.size)]
    read_sheets = {table.account.sheet for table in chosen}
    for table, own in zip(tables, kinds, strict=True):
        if table in chosen:
            continue
        if table.account.sheet in read_sheets:
            table.tell_skipped(table.rows.index, message("another kind of table"))
            continue
        table.account.layout = message("not read")
        table.account.notices[:] = [
            reading_notices.SHEET_IGNORED(file=table.name, sheet=table.account.sheet)
        ]
        if not own:
            lines = [
                *table.caption,
                *(
                    " ".join(row)
                    for row in [table.titles, *table.rows.head(50).to_numpy().tolist()]
                ),
            ]
            for other in chosen:
                other.notes = [*other.notes, *lines]
    name_gauges(chosen)
    return chosen
