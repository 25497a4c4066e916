"""Finds the table in a CSV, xlsx or Parquet file, under any titles and above any footer."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from regional.errors import InputError, notice
from regional.io.cells import Dialect
from regional.io.headers import is_unit, recognise
from regional.io.sources import Source, one_source
from regional.io.tables import Table

Tabular: TypeAlias = str | Path | Source | pd.DataFrame
_HEAD = 60  # lines in which the header is sought


def _score(row: Iterable[str]) -> int:
    return len({(h.role, h.duration) for h in map(recognise, row) if h.role})


def _header_line(rows: Sequence[Sequence[str]]) -> tuple[tuple[int, int], int]:
    """How much the best row looks like a header, and which row it is."""
    merits = [(_score(row), sum(map(bool, row))) for row in rows]
    merits = [merit if merit[1] > 1 else (0, merit[1]) for merit in merits]
    best = max(merits, default=(0, 0))
    return best, merits.index(best) if merits else 0


def _from_grid(name: str, grid: pd.DataFrame, line: int, dialect: Dialect, delimiter: str) -> Table:
    """The table under the header at position `line` of a grid of text."""
    grid = grid.fillna("").apply(lambda column: column.str.strip())
    titles, rows = grid.iloc[line].tolist(), grid.iloc[line + 1 :]
    filled = rows != ""
    comment = rows[0].str.startswith("# ") | rows[0].str.fullmatch(r"#|[-=_ ]{4,}|```\w*")
    rows = rows[filled.any(axis=1) & ~comment & ~(rows == titles).all(axis=1)]
    width = max(c for c, title in enumerate(titles) if title) + 1
    table = Table(name, [title.lstrip("# ") for title in titles[:width]], rows, dialect, delimiter)
    if delimiter and (extra := (rows.iloc[:, width:] != "").any(axis=1)).any():
        raise table.error(
            f"the line has more cells than the header's {width}",
            "Quote any cell that holds the separator, such as a decimal comma",
            rows.index[extra][0],
        )
    table.rows = rows.iloc[:, :width]
    if len(rows) > 1 and all(map(is_unit, units := table.rows.iloc[0].tolist())):
        table.titles = [
            f"{title} ({unit.strip('()[]')})" if re.search(r"[A-Za-z]", unit) else title
            for title, unit in zip(table.titles, units, strict=True)
        ]
        table.rows = table.rows.iloc[1:]
    if len(table.rows) > 1:
        alone = (table.rows != "").sum(axis=1) == 1
        alone &= table.rows[0].str.contains(r"^\D.*[ :]" if width > 2 else r"^\D.*:")
        total = table.rows[0].str.lower().str.fullmatch(r"total|totals|total geral|soma|sum")
        table.skip((alone | total)[::-1].cummin()[::-1].to_numpy(bool), notice("a footer"))
    return table


def _split(lines: list[str], delimiter: str) -> list[list[str]]:
    if delimiter == " ":
        lines = [re.sub(r"\s+", " ", line.strip()) for line in lines]
    read = (
        next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])
        for line in lines
    )
    return [[cell.strip() for cell in row] for row in read]


def _read_text(source: Source, dialect: Dialect) -> Table:
    lines = source.text.split("\n", _HEAD)[:_HEAD]
    splits = {delimiter: _split(lines, delimiter) for delimiter in ";\t,|"}
    if max(_header_line(rows)[0] for rows in splits.values()) < (1, 2):
        splits[" "] = _split(lines, " ")
    delimiter = max(splits, key=lambda key: _header_line(splits[key])[0])
    line = _header_line(splits[delimiter])[1]
    body = source.text.split("\n", line)[-1]
    try:
        grid = pd.read_csv(
            io.BytesIO(body.encode()),
            sep=r"\s+" if delimiter == " " else delimiter,
            names=range(max(map(len, splits[delimiter][line:])) + 1),
            dtype=str,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError as error:
        found = re.search(r"(line|row) (\d+)", str(error))
        place = f"line {int(found[2]) + line + (found[1] == 'row')}" if found else ""
        cause = "a quote is never closed" if "EOF" in str(error) else "the line has too many cells"
        raise InputError(
            cause, "Check its separators and quotes", file=source.name, place=place
        ) from None
    grid.index += line + 1
    return _from_grid(source.name, grid, 0, dialect, delimiter)


def _as_text(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.astype(str).where(frame.notna(), "").set_axis(range(frame.shape[1]), axis=1)


def _read_workbook(source: Source, dialect: Dialect) -> Table:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles that it does not keep
            sheets = pd.read_excel(
                io.BytesIO(source.data), None, header=None, dtype=object, na_filter=False
            )
    except Exception as error:  # a damaged workbook fails in any of a dozen ways
        raise InputError(
            f"the workbook is damaged ({error})", "Save it again", file=source.name
        ) from None
    grids = {name: _as_text(sheet) for name, sheet in sheets.items() if sheet.size}
    if not grids:
        raise InputError("the workbook is empty", "Give one with data", file=source.name)
    found = {
        name: _header_line(grid.head(_HEAD).to_numpy().tolist()) for name, grid in grids.items()
    }
    name = max(found, key=lambda name: found[name][0][0])
    grids[name].index += 1
    table = _from_grid(source.name, grids[name], found[name][1], dialect, "")
    if len(grids) > 1:
        table.notices.append(notice(f"{source.name}: only the sheet '{name}' was read."))
    return table


def _column_text(column: pd.Series) -> pd.Series:
    """Each distinct value is written once, since a record repeats few values millions of times."""
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    texts = pd.Series(distinct).astype(str).where(pd.notna(distinct), "").str.strip()
    return texts.take(codes).reset_index(drop=True)


def from_frame(frame: pd.DataFrame, name: str, dialect: Dialect) -> Table:
    frame = frame.reset_index(drop=not any(frame.index.names))
    rows = pd.DataFrame({c: _column_text(frame.iloc[:, c]) for c in range(frame.shape[1])})
    return Table(name, list(map(str, frame.columns)), rows.set_axis(frame.index + 2), dialect)


def read_table(given: Tabular, dialect: Dialect | None = None) -> Table:
    """The table in a file or DataFrame. Title lines above the header are passed over."""
    dialect = dialect or Dialect()
    if isinstance(given, pd.DataFrame):
        table = from_frame(given, "the table", dialect)
    elif (source := given if isinstance(given, Source) else one_source(given)).is_workbook:
        table = _read_workbook(source, dialect)
    elif source.is_parquet:
        try:
            table = from_frame(pd.read_parquet(io.BytesIO(source.data)), source.name, dialect)
        except (ValueError, OSError) as error:
            raise InputError(
                f"the file is damaged ({error})", "Save it again", file=source.name
            ) from None
    elif not source.text.strip(' \n\t,;|"'):
        raise InputError("the file is empty", "Give a table with a header", file=source.name)
    else:
        table = _read_text(source, dialect)
    if table.rows.empty:
        raise table.error("the table has a header and no rows", "Add the data")
    return table
