"""What the agencies' layouts share."""

from __future__ import annotations

import csv
import re
from typing import Any

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.io.account import Account
from regional.io.dialect import Dialect
from regional.io.sources import Source
from regional.io.tables import Table
from regional.io.unit_choice import against_settings
from regional.io.units import MILLIMETRES
from regional.io.vocabulary import squeezed
from regional.messages import message

_WEST = {"AC": -5, **dict.fromkeys(("AM", "MS", "MT", "RO", "RR"), -4)}


def brazilian_offset(state: str) -> int:
    """Standard time less UTC, in hours."""
    return _WEST.get(state.strip().upper(), -3)


def brazilian_offset_at(lat: float, lon: float) -> int | None:
    """As `brazilian_offset`, for the state at a position in degrees; None if it has none."""
    import shapely

    from regional.geography.layers import outline

    if np.isnan(lat + lon):
        return None
    within = (state for state in _WEST if outline(f"BR-{state}").contains(shapely.Point(lon, lat)))
    return brazilian_offset(next(within, ""))


def _rows(text: str, delimiter: str, width: int, kept: list[int], first_line: int) -> pd.DataFrame:
    """The kept columns by line, without blank lines, comments and remnants of a web page."""
    rows, lines, padding = [], [], [""] * width
    try:
        for line, row in enumerate(csv.reader(text.split("\n"), delimiter=delimiter), first_line):
            if delimiter == "," and any(row[width:]):  # decimal commas, without quotes
                place = message("line {line}", line=line)
                raise InputError(
                    "the line has too many cells", "Check its separators and quotes", place=place
                )
            row = row[:width] if len(row) >= width else (row + padding)[:width]
            key = row[kept[0]].strip()
            if (key or any(row[c].strip() for c in kept)) and not key.startswith(("<", "//")):
                rows.append(row)
                lines.append(line)
    except csv.Error as error:
        raise InputError(
            message("the file is damaged ({detail})", detail=error), "Download it again"
        ) from None
    return pd.DataFrame(np.array(rows, object).reshape(-1, width)[:, kept], lines, dtype=object)


def body(
    source: Source, agency: str, header: str, dialect: Dialect, wanted: str = ""
) -> tuple[str, Table]:
    """The text above the line that matches `header`, and the table below it.

    With `wanted`, only the columns whose squeezed titles match it are kept.
    """
    found = re.search(header, source.text, re.MULTILINE | re.IGNORECASE)
    if found is None:
        raise InputError("the header line is missing", "Download the file again", file=source.name)
    above, below = source.text[: found.start()], source.text[found.start() :]
    first, _, rest = below.partition("\n")
    delimiter = max(";\t,", key=first.count) if ";" not in first else ";"
    titles = [title.strip('/" ') for title in first.split(delimiter)]
    kept = [
        c for c, title in enumerate(titles) if re.search(wanted, squeezed(title), re.IGNORECASE)
    ]
    if not kept:
        raise InputError("the header line is missing", "Download the file again", file=source.name)
    rows = _rows(rest, delimiter, len(titles), kept, above.count("\n") + 2)
    if rows.empty:
        raise InputError("the file has a header and no readings", "Leave it out", file=source.name)
    # The account lists the kept columns first, so that they have the same numbers as in the table.
    others = [title for c, title in enumerate(titles) if title and c not in kept]
    format = source.decoded.container or message(
        "text in {encoding}", encoding=source.decoded.encoding
    )
    table = Table(
        Account(source.name, [titles[c] for c in kept], "", format, agency),
        rows,
        dialect,
        delimiter,
    )
    table.account.titles = [*table.titles, *others]
    table.account.clock = message("a reading keeps its date")
    return above, table


def block(table: Table, columns: list[int]) -> Array:
    """Many columns of numbers at once. In an agency's file, a mark is always the decimal one."""
    codes, distinct = pd.factorize(table.rows[columns].to_numpy().ravel())
    try:
        values = np.array([float(text.replace(",", ".") or "nan") for text in distinct])
    except ValueError:
        return np.stack([table.numbers(column) for column in columns], axis=1)
    values[np.isin(values, table.missing_codes) | np.isinf(values)] = np.nan
    return values[codes].reshape(-1, len(columns))


def depths(table: Table, columns: list[int]) -> Array:
    """Columns of rain that the agency gives in mm, with negative values as NaN."""
    table.account.roles |= dict.fromkeys(columns, "depth")
    values = block(table, columns)
    values[values < 0] = np.nan
    return values * against_settings(table.account, table.dialect, MILLIMETRES).unit.mm


def stated(preamble: str, key: str) -> str:
    """The value on the preamble's line that starts with `key`."""
    found = re.search(rf"^{key}[^:\n]*:[;\t]?([^;\t\n]*)", preamble, re.MULTILINE | re.IGNORECASE)
    return found[1].strip(' ,"') if found else ""


def position(lat: str, lon: str, height: str = "") -> dict[str, Any]:
    """The fields of a Series for these texts, with NaN for blanks and codes such as −999."""
    values = pd.to_numeric([text.replace(",", ".") for text in (lat, lon, height)], errors="coerce")
    return dict(
        zip(
            ("lat", "lon", "elevation_m"),
            np.where(values > -900, values, np.nan).tolist(),
            strict=True,
        )
    )
