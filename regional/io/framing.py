"""Finds the tables in a sheet: their titles and rows, and the notes and summaries around them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.io.account import Account
from regional.io.cells import is_number
from regional.io.dates import YEAR, looks_dated
from regional.io.dialect import Dialect
from regional.io.headers import TIME_ROLES, is_unit, recognise
from regional.io.sheets import Sheet, read_parquet, read_sheets
from regional.io.sources import Source, one_source
from regional.io.stacked_titles import with_cell_below, with_row_above
from regional.io.tables import Table
from regional.io.time_columns import find_date_parts
from regional.io.vocabulary import MONTHS, WORDS, month_number, opening_role, words_of
from regional.messages import message
from regional.notices import reading as reading_notices

Tabular: TypeAlias = str | Path | Source | pd.DataFrame
IN_MEMORY = "the table"  # the name of a DataFrame in messages
_MOST_SUBHEADERS = 3  # a logger writes two rows under its titles
_MATCHING_SHARE = 0.9  # of an untitled column's cells, since the rest may be a footer
_FEWEST_MONTH_TITLES = 3  # one or two may be gauges with a month's name
_WIDE_HEADER = 6  # titles: with more, all but the first are enough to know a repeated header
_MOST_LOOSE_ROWS = 10_000  # without a time are tried as notes, since each is slow
_COLUMN_WIDTH = r"\d+[sdn]"  # under each title of an RDB table, with its type
_RULE = r"#( .*)?|[-=_: ]{4,}|```\w*"


def _each_cell(column: pd.Series, test: Callable[[str], bool]) -> Array:
    """Test each distinct cell once."""
    codes, distinct = pd.factorize(column)
    return np.array([test(text) for text in distinct], bool)[codes]


def _line(cells: Iterable[str]) -> str:
    """A row outside the table, as a line of text."""
    return " ".join(cell for cell in cells if cell)


def _has_no_header(first: list[str]) -> bool:
    filled = [cell for cell in first if cell]
    if sum(map(looks_dated, filled)) in (1, 2):
        return True
    years = [cell for cell in filled if re.fullmatch(YEAR, cell)]
    return all(map(is_number, filled)) and len(years) == 1 and bool(re.fullmatch(YEAR, first[0]))


def _titles_by_values(rows: pd.DataFrame) -> list[str]:
    """Titles for a table that has none: its first columns may be the year, month and day."""
    titles = [""] * rows.shape[1]
    for column, (title, pattern) in enumerate(
        (("year", YEAR), ("month", r"0?[1-9]|1[012]"), ("day", r"0?[1-9]|[12]\d|3[01]"))
    ):
        if (
            column >= len(titles) - 1
            or rows[column].str.fullmatch(pattern).mean() < _MATCHING_SHARE
        ):
            break
        titles[column] = title
    return titles


def _is_second_header(titles: list[str], row: list[str]) -> bool:
    """Whether the row holds the titles under a merged one, as 5, 10 and 15 under 'Duration'."""
    first = next((at for at, title in enumerate(titles) if title), 0)
    below_blanks = [cell for title, cell in zip(titles, row, strict=True) if cell and not title]
    return not all(map(is_unit, below_blanks)) and not any(row[: first + 1])


def _is_subheader(titles: list[str], row: list[str]) -> bool:
    """Whether the row holds units or remarks, and no data."""
    filled = [cell for cell in row if cell]
    if filled and all(re.fullmatch(_COLUMN_WIDTH, cell) for cell in filled):
        return True
    if any(is_number(cell) or looks_dated(cell) for cell in filled):
        return False
    if set(filled) == {"-"} or (filled and 2 * sum(map(is_unit, filled)) >= len(filled)):
        return True
    keys = [cell for title, cell in zip(titles, row, strict=True) if _is_time_title(title)]
    return bool(keys) and not any(map(_is_key, keys)) and not _is_caption(_line(row))


def _is_time_title(title: str) -> bool:
    return recognise(title).role in TIME_ROLES


def _is_key(cell: str) -> bool:
    """Whether a cell of a column of times could be one."""
    return cell.lstrip("'")[:1].isdigit() or next(iter(words_of(cell)), "") in MONTHS


def _is_summary(cell: str) -> bool:
    return next(iter(words_of(cell)), "") in WORDS["summary"]


def _is_caption(line: str) -> bool:
    """Whether a line such as 'Ano: 2001' or 'Posto: Iraí' opens a new block."""
    role = opening_role(line)
    if role == "year":
        return bool(re.search(YEAR, line))
    return role in ("station", "name") and ":" in line


def _header(sheet: Sheet) -> tuple[list[str], pd.DataFrame, list[str]]:
    """The titles, the rows under them, and the words of the header that are only notes."""
    first = sheet.grid.iloc[0].tolist()
    if _has_no_header(first):
        return _titles_by_values(sheet.grid), sheet.grid, []
    titles = [" ".join(title.lstrip("#/ ").split()) for title in first]
    rows, notes = sheet.grid.iloc[1:], []
    if sheet.above:
        titles = with_row_above(titles, sheet.above[-1])
    if len(rows) > 1 and _is_second_header(titles, lower := rows.iloc[0].tolist()):
        notes = [title for title, cell in zip(titles, lower, strict=True) if title and cell]
        titles = [cell or title for title, cell in zip(titles, lower, strict=True)]
        rows = rows.iloc[1:]
    for _ in range(_MOST_SUBHEADERS):
        if len(rows) < 2 or not _is_subheader(titles, lower := rows.iloc[0].tolist()):
            break
        titles = [with_cell_below(*pair) for pair in zip(titles, lower, strict=True)]
        notes += [cell for cell in lower if cell and not is_unit(cell)]
        rows = rows.iloc[1:]
    return titles, rows, notes


def _repeated_headers(rows: pd.DataFrame, header: list[str]) -> Array:
    """The rows that repeat the header. Its first cell may differ, as where it holds the year."""
    titled = [column for column, title in enumerate(header) if title]
    if not titled or _has_no_header(header):
        return np.zeros(len(rows), bool)
    compared = titled[1:] if len(titled) > _WIDE_HEADER else titled
    return np.logical_and.reduce([(rows[c] == header[c]).to_numpy() for c in compared])


def _outside_rows(rows: pd.DataFrame, titles: list[str], counts: Array) -> tuple[Array, Array]:
    """Which rows are summaries, and which are lines of text. `counts` are their filled cells."""
    keys = [column for column, title in enumerate(titles) if _is_time_title(title)]
    if (
        not keys
        and sum(month_number(title) is not None for title in titles) >= _FEWEST_MONTH_TITLES
    ):
        keys = [0]
    if not keys:
        return _footer_rows(rows, len(titles), counts)
    keyed = np.logical_or.reduce([rows[c].str.match(r"\d").to_numpy(bool) for c in keys])
    summary = np.zeros(len(rows), bool)
    for column in keys:
        worded = np.flatnonzero(~rows[column].str.match(r"\d|$").to_numpy(bool))
        summary[worded] |= _each_cell(rows[column].iloc[worded], _is_summary)
        keyed[worded] |= _each_cell(rows[column].iloc[worded], _is_key)
    text = np.zeros(len(rows), bool)
    last_keyed = np.flatnonzero(keyed).max(initial=-1)
    for at in np.flatnonzero(~keyed & ~summary)[-_MOST_LOOSE_ROWS:]:
        filled = [cell for cell in rows.iloc[at] if cell]
        if not any(map(is_number, filled)) or filled[0].endswith(":") or _is_caption(_line(filled)):
            text[at] = True
        else:
            summary[at] = _is_summary(filled[0]) or at > last_keyed >= 0
    if "year" not in {recognise(title).role for title in titles}:  # so a lone year is a caption
        lone = np.flatnonzero(counts == 1)
        for column in keys:
            text[lone] |= rows[column].iloc[lone].str.fullmatch(YEAR).to_numpy(bool)
    return summary & ~text, text


def _footer_rows(rows: pd.DataFrame, width: int, counts: Array) -> tuple[Array, Array]:
    """The summaries and text at the foot of a table that has no column of times."""
    summary, text = np.zeros(len(rows), bool), np.zeros(len(rows), bool)
    for at in range(len(rows) - 1, 0, -1):
        first = next(cell for cell in rows.iloc[at] if cell)
        if counts[at] == 1 and re.match(r"\D.*[ :]" if width > 2 else r"\D.*:", first):
            text[at] = True
        elif set(words_of(first)) - {"geral"} <= WORDS["total"] and words_of(first):
            summary[at] = True
        else:
            break
    return summary, text


def _check_widths(table: Table, width: int) -> None:
    """Refuse rows whose cells may have slid into the wrong columns."""
    rows = table.rows
    if (extra := (rows.iloc[:, width:] != "").any(axis=1)).any():
        raise table.error(
            message("the line has more cells than the header's {width}", width=width),
            message("Quote any cell that holds the separator, such as a decimal comma"),
            rows.index[extra][0],
        )
    by_month = sum(month_number(title) is not None for title in table.titles) == 12
    if table.delimiter == " " and width > 2 and not (by_month and table.columns("day")):
        keys = sum(map(_is_time_title, table.titles))
        if (short := (rows[width - 1] == "") & (rows[min(keys, width - 1)] != "")).any():
            raise table.error(
                message("the line has too few cells, and spaces do not show which is missing"),
                message("Write NA in the empty cells, or save the table with semicolons"),
                rows.index[short][0],
            )


def _side_by_side(table: Table) -> None:
    """Stack a long table that was printed in several panels: year, depth, year, depth."""
    titles = table.titles
    for width in range(2, len(titles) // 2 + 1):
        panel = titles[:width]
        if titles == panel * (len(titles) // width) and any(map(_is_time_title, panel)):
            panels = [
                table.rows.iloc[:, start : start + width].set_axis(range(width), axis=1)
                for start in range(0, len(titles), width)
            ]
            rows = pd.concat(panels)
            table.rows = rows[(rows != "").any(axis=1)]
            table.titles = table.account.titles = panel
            table.account.tell(reading_notices.PANELS_STACKED(file=table.name, count=len(panels)))
            return


def _names_panels(above: list[str], table: Table) -> bool:
    """Whether the row above the titles tells panels apart. Years add nothing to whole dates."""
    labels = [cell for cell in above if cell]
    years = all(re.fullmatch(YEAR, cell) or opening_role(cell) == "year" for cell in labels)
    return len(labels) > 1 and not (years and table.columns("date"))


def _drop_empty_columns(table: Table) -> None:
    kept = [c for c, title in enumerate(table.titles) if title or (table.rows[c] != "").any()]
    table.rows = table.rows[kept].set_axis(range(len(kept)), axis=1)
    table.titles = table.account.titles = [table.titles[column] for column in kept]


def frame(sheet: Sheet, file: str, dialect: Dialect) -> list[Table]:
    """The tables of a sheet: one, or one for each block under a caption or a repeated header."""
    titles, rows, header_notes = _header(sheet)
    header = sheet.grid.iloc[0].tolist()
    counts = (rows != "").sum(axis=1).to_numpy()
    rows, counts = rows[counts > 0], counts[counts > 0]
    repeated = _repeated_headers(rows, header)
    ruled = rows[0].str.fullmatch(_RULE).to_numpy(bool)
    summary, text = _outside_rows(rows, titles, counts)
    text = (text | ruled) & ~repeated
    is_data = ~(repeated | summary | text)
    top = [*map(_line, sheet.above), *header_notes]
    lines = {at: _line(rows.iloc[at]) for at in np.flatnonzero(text | repeated)}
    # Data that follow a header or a caption start a block.
    opens = repeated.copy()
    for at in np.flatnonzero(text):
        opens[at] = _is_caption(lines[at]) or bool(re.fullmatch(YEAR, lines[at]))
    data = np.flatnonzero(is_data)
    blocks = np.split(data, np.flatnonzero(np.diff(np.cumsum(opens)[data])) + 1)
    footer = [line for at, line in lines.items() if at > data.max(initial=-1) and text[at]]
    width = max((column for column, title in enumerate(header) if title), default=0) + 1
    width = max(width, *(column + 1 for column, title in enumerate(titles) if title), 0)
    tables: list[Table] = []
    previous = -1
    for block in blocks:
        between = [at for at in lines if previous < at < block.min(initial=len(rows))]
        caption = [lines[at] for at in between if text[at]]
        own_titles = list(titles)
        for at in between:
            if repeated[at] and rows.iloc[at, 0] != header[0]:
                own_titles[0] = rows.iloc[at, 0]
        account = Account(file, own_titles, sheet.name, sheet.format)
        table = Table(account, rows.iloc[block], dialect, sheet.delimiter)
        table.caption = [line for line in (caption if tables else top + caption) if line]
        table.notes = [line for line in top + footer if line]
        if sheet.delimiter and len(block):
            _check_widths(table, width)
        _drop_empty_columns(table)
        if not (sheet.above and _names_panels(sheet.above[-1], table)):
            _side_by_side(table)
        find_date_parts(table)
        tables.append(table)
        previous = block.max(initial=-1)
    remarks = text & ~opens & ~ruled & (np.arange(len(rows)) > data.min(initial=0))
    tables[0].tell_skipped(rows.index[summary | remarks], message("a footer, a note or a summary"))
    return tables


def _column_text(column: pd.Series) -> pd.Series:
    """Each distinct value is written once, since a record repeats few values millions of times."""
    try:
        codes, distinct = pd.factorize(column, use_na_sentinel=False)
    except TypeError:  # cells that hold lists
        codes, distinct = pd.factorize(column.map(str))
    texts = pd.Series(distinct).astype(str).where(pd.notna(distinct), "").str.strip()
    return texts.take(codes).reset_index(drop=True)


def from_frame(frame: pd.DataFrame, name: str, dialect: Dialect) -> Table:
    """A DataFrame as a table. Its lines are numbered as they would be in a CSV file."""
    has_keys = any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex)
    frame = frame.reset_index(drop=not has_keys, allow_duplicates=True)
    rows = pd.DataFrame({c: _column_text(frame.iloc[:, c]) for c in range(frame.shape[1])})
    account = Account(name, list(map(str, frame.columns)), format=message("table of typed columns"))
    return Table(account, rows.set_axis(rows.index + 2), dialect)


def read_tables(given: Tabular, dialect: Dialect) -> list[Table]:
    """Every table in a file or DataFrame. At least one has rows."""
    if isinstance(given, pd.DataFrame):
        tables = [from_frame(given, IN_MEMORY, dialect)]
    else:
        source = given if isinstance(given, Source) else one_source(given, dialect.encoding)
        tables = _tables_of(source, dialect)
    if all(table.rows.empty for table in tables):
        raise InputError("the table has a header and no rows", "Add the data", file=tables[0].name)
    return tables


def _tables_of(source: Source, dialect: Dialect) -> list[Table]:
    if source.is_parquet:
        return [from_frame(read_parquet(source), source.name, dialect)]
    sheets = read_sheets(source, dialect.sheets)
    tables = [table for sheet in sheets for table in frame(sheet, source.name, dialect)]
    if not source.is_workbook and source.decoded.guessed:
        notice = reading_notices.ENCODING_GUESSED(
            file=source.name, encoding=source.decoded.encoding
        )
        tables[0].account.tell(notice)
    return tables


def read_table(given: Tabular, dialect: Dialect | None = None) -> Table:
    """The one table of a file: of several sheets, the first that names most of its columns."""
    tables = [table for table in read_tables(given, dialect or Dialect()) if len(table.rows)]
    best = max(
        tables, key=lambda table: len({recognise(title).role for title in table.titles} - {""})
    )
    blocks = [table.rows for table in tables if table.account.sheet == best.account.sheet]
    best.rows = pd.concat(blocks).fillna("").iloc[:, : len(best.titles)]
    for table in tables:
        if table.account.sheet != best.account.sheet:
            best.account.tell(
                reading_notices.SHEET_IGNORED(file=table.name, sheet=table.account.sheet)
            )
    return best
