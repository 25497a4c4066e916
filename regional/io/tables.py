"""A plain table from CSV, xlsx or Parquet, whose errors name the line and the column."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice, some
from regional.io import cells
from regional.io.cells import CellError, Dialect
from regional.io.headers import Header, is_unit, recognise
from regional.io.sources import Source, one_source

Tabular: TypeAlias = str | Path | Source | pd.DataFrame
_HEAD = 60  # lines in which the header is sought
_SCALES = {"mm": 1.0, "cm": 10.0, "in": 25.4}


@dataclass
class Table:
    """Cells as trimmed text. Columns are numbered from 0, and rows by their line in the file."""

    name: str
    titles: list[str]
    rows: pd.DataFrame
    dialect: Dialect = field(default_factory=Dialect)
    delimiter: str = ""
    notices: list[str] = field(default_factory=list)

    def header(self, column: int) -> Header:
        return recognise(self.titles[column])

    def columns(self, role: str) -> list[int]:
        found = [c for c in range(len(self.titles)) if self.header(c).role == role]
        return sorted(found, key=lambda c: self.header(c).rank)

    def find(self, *roles: str) -> int | None:
        """The best column for the first of these roles that the table has."""
        for role in roles:
            if found := self.columns(role):
                if len(found) > 1 and self.header(found[0]) == self.header(found[1]):
                    a, b = (self.titles[c] for c in found[:2])
                    if not self.rows[found[0]].equals(self.rows[found[1]]):
                        raise self.error(f"'{a}' and '{b}' could both be the {role}", "Remove one")
                return found[0]
        return None

    def require(self, *roles: str) -> int:
        column = self.find(*roles)
        if column is None:
            raise self.error(
                f"there is no '{roles[0]}' column among {some(self.titles, 8)}",
                "Add it, or rename the column that holds it",
            )
        return column

    def error(
        self, cause: str, remedy: str, line: object = None, column: int | None = None
    ) -> InputError:
        place = [f"line {line}"] * (line is not None)
        place += [] if column is None else [f"column '{self.titles[column]}'"]
        return InputError(cause, remedy, file=self.name, place=", ".join(place))

    def _located(self, error: CellError, column: int, texts: pd.Series) -> InputError:
        line = next((at for at, text in texts.items() if cells.tidy(text) == error.text), None)
        return self.error(error.cause, error.remedy, line, column)

    def blank(self, column: int) -> Array:
        return self.rows[column].str.lower().isin(self._blanks).to_numpy()

    def skip(self, which: Array, why: str) -> None:
        """Leave these rows out, and say so."""
        if which.any():
            lines = some(self.rows.index[which])
            self.notices.append(notice(f"{self.name}: lines left out ({why}): {lines}."))
            self.rows = self.rows[~which]

    @cached_property
    def _blanks(self) -> frozenset[str]:
        return cells.BLANKS | {cells.tidy(code) for code in self.dialect.missing}

    @cached_property
    def _codes(self) -> list[float]:
        given = pd.to_numeric(pd.Series(self.dialect.missing, dtype=object), errors="coerce")
        return [*cells.MISSING_CODES, *given.dropna()]

    @cached_property
    def _mark(self) -> str:
        seen = {
            cells.decimal_mark(text) for text in pd.unique(self.rows.head(300).to_numpy().ravel())
        }
        seen.discard("")
        if len(seen) == 1:
            return seen.pop()
        return "," if self.delimiter == ";" and not seen else ""

    def parse(self, column: int, convert: Callable[[str], float]) -> Array:
        """Convert each distinct cell once. Blanks and missing-value codes become NaN."""
        codes, distinct = pd.factorize(self.rows[column])
        texts = [cells.tidy(text) for text in distinct]
        try:
            values = np.array([np.nan if t in self._blanks else convert(t) for t in texts], float)
        except CellError as error:
            raise self._located(error, column, self.rows[column]) from None
        return np.where(np.isin(values, self._codes), np.nan, values)[codes]

    def numbers(self, column: int, unit: str = "") -> Array:
        """The column as numbers. A cell may repeat the `unit`."""
        mark = {"point": ".", "comma": ","}.get(self.dialect.decimal)
        if mark is None:
            seen = {cells.decimal_mark(text) for text in self.rows[column].unique()[:2000]} - {""}
            mark = seen.pop() if len(seen) == 1 else self._mark if self.delimiter else "."
        return self.parse(column, lambda text: cells.number(text.removesuffix(unit).strip(), mark))

    def whole_numbers(self, column: int, low: int, high: int) -> Array:
        values = self.parse(
            column, lambda text: cells.number(text, cells.decimal_mark(text) or _other(text))
        )
        if (bad := ~((values >= low) & (values <= high) & (values % 1 == 0))).any():
            line = self.rows.index[bad][0]
            cause = f"'{self.rows[column][line]}' is not a whole number from {low} to {high}"
            raise self.error(cause, "Correct it", line, column)
        return values.astype(int)

    def depths(self, column: int) -> Array:
        """The column in mm, from the unit in its title or in the settings."""
        stated = [unit for unit in self.header(column).units if unit in _SCALES]
        unit = stated[0] if stated else "mm" if self.dialect.units == "auto" else self.dialect.units
        return (self.numbers(column, unit) * _SCALES[unit]).round(9)

    def degrees(self, column: int) -> Array:
        return self.parse(column, lambda text: cells.degrees(text, self.header(column).role))

    def times(self, column: int, texts: pd.Series | None = None) -> tuple[Array, bool]:
        """The column, or `texts` built from it, as times; and whether they are UTC."""
        texts = self.rows[column] if texts is None else texts
        codes, distinct = pd.factorize(texts)
        try:
            values, utc = cells.times(pd.Series(distinct).str.lower(), self.dialect.date_order)
        except CellError as error:
            raise self._located(error, column, texts) from None
        return values[codes], utc

    def codes(self, column: int) -> Array:
        """The column as identifiers, without what a spreadsheet adds to them."""
        cells_in_order = self.rows[column]
        texts = cells_in_order.drop_duplicates().str.replace(
            r"^(?:'|=\")(\d+)\"?$", r"\1", regex=True
        )
        texts = texts.str.replace(r"^'([=+@-])", r"\1", regex=True)
        if (ruined := texts.str.fullmatch(r"\d[.,]\d+[eE]\+\d+")).any():
            line = texts.index[ruined][0]
            cause = f"a spreadsheet has rounded the code to {texts[line]}"
            raise self.error(cause, "Save the column as text", line, column)
        if texts.str.fullmatch(r"(\d+([.,]0+)?)?").all():
            texts = texts.str.replace(r"[.,]0+$", "", regex=True)
        return texts.to_numpy(object)[pd.factorize(cells_in_order)[0]]


def _other(text: str) -> str:
    """In a whole number, a lone mark before three digits groups thousands."""
    return "," if "." in text else "."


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
            f"{title} {unit}".strip() for title, unit in zip(table.titles, units, strict=True)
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
