"""Prints a query's table, or writes it to the file that --out names."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from regional.cli.console import _, say, words
from regional.cli.printing import print_table, translated, wrapped
from regional.cli.where import Where
from regional.language.catalogues import ENGLISH

if TYPE_CHECKING:
    import pandas as pd

    from regional.design.sheet_reading import Sheet


def state(lines: list[str], on_screen: bool) -> None:
    """Say what a result is for: above it `on_screen`, and otherwise apart from it."""
    if on_screen:
        print("\n".join(map(wrapped, lines)))
    else:
        say("\n".join(lines))


def _shapes(table: pd.DataFrame, sheet: Sheet) -> list[object]:
    """For each row of a result, the user's own feature, or else its point."""
    import shapely

    places = [request.location for request in sheet.requests]
    shapes = sheet.shapes or [place and shapely.Point(place.lon, place.lat) for place in places]
    return [shapes[row] for row in table.index]


def _is_brazilian(format: str, like_input: bool = False) -> bool:
    """Whether a CSV file gets semicolons and decimal commas. `--format csv` keeps them out."""
    return format == "csv-br" or (format != "csv" and (like_input or words().language != ENGLISH))


def _in_words(table: pd.DataFrame, ours: list[bool]) -> pd.DataFrame:
    """The table with these columns translated. The others are the user's, and stay as they are."""
    import pandas as pd

    parts = [table.iloc[:, [at]] for at in range(table.shape[1])]
    pairs = zip(parts, ours, strict=True)
    return pd.concat([translated(part) if own else part for part, own in pairs], axis=1)


def deliver_series(
    table: pd.DataFrame, format: str | None, out: Path | None, inputs: list[str]
) -> None:
    """Print a table of maxima or peaks, by default as CSV; or write it to a .csv or an .xlsx."""
    from regional.design.units import with_minutes
    from regional.exports.single_file import checked_suffix, replacing, write_table
    from regional.exports.spreadsheets import rounded

    if out is None:
        print_table(table, format or "csv")
        return
    table = rounded(table)
    if checked_suffix(out, (".csv", ".xlsx")) == ".xlsx":
        table = translated(with_minutes(table))
    with replacing(out, map(Path, inputs)) as partial:
        write_table(table, partial, _is_brazilian(format or ""))
    print(_("Wrote {file}.", file=out))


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
    brazilian = _is_brazilian(format, sheet.brazilian)
    suffix = checked_suffix(out, TABLE_SUFFIXES)
    mark = None  # a workbook or a GeoPackage holds numbers as numbers
    if suffix == ".csv":
        mark = "," if brazilian else "."
    whole = rounded(with_own_columns(table, sheet, first=True, mark=mark))
    if suffix == ".xlsx":
        # A workbook is for people to read. The other formats are for programs, and stay in English.
        ours = [name in table for name in whole]
        whole = _in_words(whole, ours)
    with replacing(out, [where.file, *inputs]) as partial:
        write_table(whole, partial, brazilian, _shapes(table, sheet) if suffix == ".gpkg" else ())
    print(_("Wrote {file}.", file=out))
