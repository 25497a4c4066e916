"""Prints a query's table, or writes it to the file that --out names."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from regional.cli.console import _, say
from regional.cli.printing import print_table
from regional.cli.where import Where

if TYPE_CHECKING:
    import pandas as pd

    from regional.design.sheet_reading import Sheet


def state(lines: list[str], on_screen: bool) -> None:
    """Say what a result is for: above it `on_screen`, and otherwise apart from it."""
    text = "\n".join(lines)
    if on_screen:
        print(text)
    else:
        say(text)


def _shapes(table: pd.DataFrame, sheet: Sheet) -> list[object]:
    """For each row of a result, the user's own feature, or else its point."""
    import shapely

    places = [request.location for request in sheet.requests]
    shapes = sheet.shapes or [place and shapely.Point(place.lon, place.lat) for place in places]
    return [shapes[row] for row in table.index]


def deliver(
    table: pd.DataFrame,
    sheet: Sheet,
    where: Where,
    format: str,
    out: Path | None,
    *inputs: Path | None,
) -> None:
    """Give results, indexed by the sheet's rows, together with the sheet's own columns.

    In a file those come first, so that it is the user's sheet with more columns. Printed, they
    come last, so that the results keep their places for the programs that read them.
    """
    from regional.design.own_columns import with_own_columns
    from regional.exports.single_file import TABLE_SUFFIXES, checked_suffix, replacing, write_table
    from regional.exports.spreadsheets import rounded

    if out is None:
        mark = {"csv": ".", "csv-br": ",", "table": "."}.get(format)
        print_table(with_own_columns(table, sheet, first=False, mark=mark), format)
        return
    brazilian = format == "csv-br" or (sheet.brazilian and format != "csv")
    suffix = checked_suffix(out, TABLE_SUFFIXES)
    mark = None  # a workbook or a GeoPackage holds numbers as numbers
    if suffix == ".xlsx" and "note" in table:
        # A workbook is for people to read. The other formats are for programs, and stay in English.
        table = table.assign(note=table["note"].map(_, na_action="ignore"))
    if suffix == ".csv":
        mark = "," if brazilian else "."
    whole = rounded(with_own_columns(table, sheet, first=True, mark=mark))
    with replacing(out, [where.file, *inputs]) as partial:
        write_table(whole, partial, brazilian, _shapes(table, sheet) if suffix == ".gpkg" else ())
    print(_("Wrote {file}.", file=out))
