"""The grids of cells in a text file, a workbook or a DataFrame, each from its header down."""

from __future__ import annotations

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from regional.errors import InputError, suggest
from regional.io.cells import is_number
from regional.io.dates import YEAR, looks_dated
from regional.io.headers import TIME_ROLES, recognise
from regional.io.sources import Source
from regional.io.stacked_titles import are_titles_over_units, merged_by_position
from regional.io.vocabulary import month_number, plain
from regional.messages import message

HEAD_LINES = 120  # in which the header is sought
_MOST_COLUMNS = 40_000  # a century of days
_MOST_SPACED_COLUMNS = 2000  # more is prose or markup
_MOST_CELLS = 200_000_000
_MOST_SHEET_CELLS = 50_000_000  # each takes 32 bytes, even if it is empty
_LONE_TIME = r"(?i)\d+[-/.]\w+[-/.]\d+ \d\d?:[\d:.]+(?: [ap]m)?"
_DELIMITERS = ";\t|,"
_DELIMITER_NAMES = {
    ";": message("semicolons"),
    "\t": message("tabs"),
    "|": message("bars"),
    ",": message("commas"),
    " ": message("spaces"),
}


@dataclass
class Sheet:
    """Trimmed cells. `grid` starts at the header and is indexed by line; `above` is the rest."""

    name: str
    format: str
    above: list[list[str]]
    grid: pd.DataFrame
    delimiter: str = ""

    def as_text(self) -> str:
        """The sheet as it would be saved with semicolons."""
        rows = [*self.above, *self.grid.to_numpy().tolist()]
        return "\n".join(";".join(row).rstrip(";") for row in rows)


def _roles(row: Sequence[str]) -> set[object]:
    """The distinct things that a row's cells would name, if it were the header."""
    filled = [cell for cell in row if cell]
    dated = sum(map(looks_dated, filled))
    # A row of data has a date or two, and 'Year, 2001' is a caption.
    if dated in (1, 2) or (len(filled) == 2 and re.fullmatch(YEAR, filled[1])):
        return set()
    if len(filled) < 2 and not (len(row) > 1 and row[1] and not row[0]):
        return set()
    words = [cell for cell in filled if not is_number(cell) and not cell.endswith(":")]
    roles: set[object] = set()
    for header in map(recognise, words):
        if header.duration and header.role in ("depth", "intensity"):
            if len(words) == len(filled):  # beside numbers, '1day' is a value
                roles.add(header.duration)
        elif header.role and not (header.role == "depth" and header.name and len(filled) < 3):
            roles.add(header.role)
    months = {month_number(cell) for cell in words} - {None}
    return roles | months | {"day"} if len(months) >= 3 else roles


def _find_header(rows: Sequence[Sequence[str]]) -> tuple[int, int]:
    """Which row is the header, and how many things it names."""
    roles = [_roles(row) for row in rows]
    widths = [sum(map(bool, row)) for row in rows]
    if not any(roles):
        # The first row that is about as wide as the table.
        usual = sorted(widths)[len(widths) * 3 // 4] if widths else 0
        return next((at for at, width in enumerate(widths) if width >= max(usual - 1, 2)), 0), 0
    best = max(range(len(rows)), key=lambda at: (len(roles[at]), widths[at]))
    if roles[best].isdisjoint(TIME_ROLES):
        # A small table about the station may stand above the table of readings.
        for at in range(best + 1, len(rows) - 1):
            if not roles[at].isdisjoint(TIME_ROLES) and not any(map(is_number, rows[at])):
                return at, len(roles[at])
    return best, len(roles[best])


def _split(lines: list[str], delimiter: str) -> list[list[str]]:
    if delimiter == " ":
        lines = [re.sub(r"\s+", " ", line.strip()) for line in lines]
    read = (
        next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])
        for line in lines
    )
    return [[cell.strip() for cell in row] for row in read]


def _find_delimiter(lines: list[str]) -> str:
    """Of the delimiters that most lines have, the one that gives the best header."""
    filled = [line.strip() for line in lines if line.strip()]
    if sum(bool(re.fullmatch(_LONE_TIME, line)) for line in filled) > 0.8 * len(filled):
        return ";"  # a list of times, whose spaces part nothing
    splits = {delimiter: _split(lines, delimiter) for delimiter in _DELIMITERS}
    counts = {key: sum(len(row) > 1 for row in rows) for key, rows in splits.items()}
    usual = [key for key in _DELIMITERS if counts[key] >= max(1, 0.3 * max(counts.values()))]
    merits = {key: _find_header(splits[key])[1] for key in usual}
    best = max(usual, key=merits.__getitem__, default=" ")
    if best == " " or merits[best]:
        return best
    few = counts[best] < 0.5 * sum(map(bool, lines))
    return " " if few or _find_header(_split(lines, " "))[1] > 1 else best


def _parsed(body: str, delimiter: str, width: int) -> pd.DataFrame:
    return pd.read_csv(
        io.BytesIO(body.encode(errors="replace")),
        sep=r"\s+" if delimiter == " " else delimiter,
        names=range(width),
        dtype=str,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
    )


def _grid_of(body: str, delimiter: str, width: int, first_line: int) -> pd.DataFrame:
    """The cells of a text. `width` is that of its first lines, which a footer may exceed."""
    # pandas would make an index of the first line's extra cells.
    width = max(width, len(body.partition("\n")[0].split(delimiter.strip() or None)))
    if width > _MOST_COLUMNS or (delimiter == " " and width > _MOST_SPACED_COLUMNS):
        raise InputError("the line has too many cells", "Check its separators and quotes")
    try:
        try:
            return _parsed(body, delimiter, width + 1)
        except pd.errors.ParserError:
            lines = body.split("\n")
            width = max(len(line.split(delimiter.strip() or None)) for line in lines)
            if width * len(lines) > _MOST_CELLS:
                raise
            return _parsed(body, delimiter, width + 1)
    except pd.errors.ParserError as error:
        place = ""
        if found := re.search(r"(line|row) (\d+)", str(error)):
            place = message("line {line}", line=int(found[2]) + first_line + (found[1] == "row"))
        if "EOF" in str(error):
            cause = message("a quote is never closed")
        else:
            cause = message("the line has too many cells")
        raise InputError(cause, "Check its separators and quotes", place=place) from None


def _aligned_header(lines: list[str], line: int) -> tuple[int, int, str]:
    """In a text of aligned columns, the first and last lines of the header, and its titles."""
    for top in (line, line - 1):
        if 0 <= top < len(lines) - 1 and are_titles_over_units(*lines[top : top + 2]):
            return top, top + 1, merged_by_position(*lines[top : top + 2])
    return line, line, lines[line]


def _without_aligning_tabs(body: str, rows: list[list[str]]) -> str:
    """The text without a doubled tab in its header, which only keeps a title above its column."""
    titles, data = rows[0], [row for row in rows[1:] if row and looks_dated(row[0])]
    if (
        len(titles) < 3
        or titles[1]
        or not titles[-1]
        or {len(row) for row in data} != {len(titles) - 1}
    ):
        return body
    *header, rest = body.split("\n", rows.index(data[0]))
    return "\n".join([*(line.replace("\t\t", "\t", 1) for line in header), rest])


def _text_sheet(source: Source) -> Sheet:
    text = source.text
    if not text.strip(' \n\t,;|"'):
        raise InputError("the file is empty", "Give a table with a header")
    if re.match(r"(?i)\s*<(?:!doctype|html|table)", text):
        raise InputError("this is a web page", "Open it in a spreadsheet and save it as xlsx")
    lines = text.split("\n", HEAD_LINES)[:HEAD_LINES]
    delimiter = _find_delimiter(lines)
    rows = _split(lines, delimiter)
    line = top = _find_header(rows)[0]
    if delimiter == " ":
        top, line, header = _aligned_header(lines, line)
    body = text.split("\n", line)[-1]
    if delimiter == "\t":
        body = _without_aligning_tabs(body, rows[line:])
    if delimiter == " ":
        # A unit belongs to the title before it, and a time of day to its date.
        rest = body.partition("\n")[2]
        header = re.sub(r"^\s*#+\s*| +(?=[(\[])", "", header)
        if len(header.split()) < max(map(len, rows[line + 1 :]), default=0):
            rest = re.sub(r"(?<=[-/]\d\d) (?=\d\d?:\d\d)|(?<=/\d{4}) (?=\d\d?:\d\d)", "T", rest)
        body = f"{header}\n{rest}"
    grid = _grid_of(body, delimiter, max(map(len, rows[line:])), line)
    grid = grid.fillna("").apply(lambda column: column.str.strip())
    grid.index = pd.RangeIndex(line + 1, line + 1 + len(grid))
    format = source.decoded.container or message(
        "text in {encoding}, with {delimiter}",
        encoding=source.decoded.encoding,
        delimiter=_DELIMITER_NAMES[delimiter],
    )
    above = [[text.strip()] for text in lines[:top]] if delimiter == " " else rows[:line]
    return Sheet("", format, above, grid, delimiter)


def _cell_text(value: object) -> str:
    """A workbook's cell as text, with a decimal point and ISO dates."""
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02d}"
    return str(value).strip()


def _check_extent(data: bytes) -> None:
    """Refuse an xlsx sheet with a stray cell so far out that its grid would fill the memory."""
    from openpyxl.utils import column_index_from_string

    if not zipfile.is_zipfile(io.BytesIO(data)):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        for name in book.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                continue
            # Cells that are only formatted close at once, and take no room.
            filled = re.findall(rb'<c r="([A-Z]{1,3})(\d+)"[^>/]*>', book.read(name))
            letters = {column.decode() for column, _ in filled}
            width = max(map(column_index_from_string, letters), default=0)
            if filled and width * int(filled[-1][1]) > _MOST_SHEET_CELLS:
                cause = message(
                    "a sheet spans {rows} rows and {columns} columns, and the limit is "
                    "{most:.0f} million cells",
                    rows=int(filled[-1][1]),
                    columns=width,
                    most=_MOST_SHEET_CELLS / 1e6,
                )
                raise InputError(cause, "Delete the cells that lie far from the table")


def _workbook_cells(source: Source) -> dict[str, list[list[str]]]:
    from python_calamine import CalamineWorkbook

    try:
        _check_extent(source.data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        return {
            name: [
                [_cell_text(value) for value in row]
                for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            ]
            for name in book.sheet_names
        }
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # the library's panics are no Exceptions
        cause = message("the workbook is damaged or locked ({detail})", detail=str(error)[:80])
        raise InputError(cause, "Save it again") from None


def _workbook_sheets(source: Source, wanted: Sequence[str]) -> list[Sheet]:
    cells = _workbook_cells(source)
    if wanted:
        keys = {plain(name) or name for name in wanted}
        chosen = {name: rows for name, rows in cells.items() if (plain(name) or name) in keys}
        if not chosen:
            cause = message("there is no sheet '{name}'", name=wanted[0])
            raise InputError(cause, suggest(wanted[0], cells))
        cells = chosen
    sheets = []
    for name, rows in cells.items():
        if not any(map(any, rows)):
            continue
        if all(not any(row[1:]) for row in rows) and ";" in rows[-1][0]:
            rows = _split([row[0] for row in rows], ";")  # a CSV that was opened into one column
        line = _find_header(rows[:HEAD_LINES])[0]
        grid = pd.DataFrame(rows[line:], range(line + 1, len(rows) + 1), dtype=str).fillna("")
        sheets.append(Sheet(name, message("workbook"), rows[:line], grid))
    if not sheets:
        raise InputError("the workbook is empty", "Give one with data")
    return sheets


def read_sheets(source: Source, wanted: Sequence[str] = ()) -> list[Sheet]:
    """The one sheet of a text file, or those of a workbook: the `wanted` ones, if any are."""
    try:
        return _workbook_sheets(source, wanted) if source.is_workbook else [_text_sheet(source)]
    except InputError as error:
        raise error.at(source.name) from None


def read_parquet(source: Source) -> pd.DataFrame:
    """The table in a Parquet file."""
    try:
        return pd.read_parquet(io.BytesIO(source.data))
    except Exception as error:  # a damaged file fails in any of a dozen ways
        cause = message("the file is damaged ({detail})", detail=str(error)[:80])
        raise InputError(cause, "Save it again", file=source.name) from None
