"""What the agencies' layouts share."""

from __future__ import annotations

import io
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.io.cells import Dialect
from regional.io.sources import Source
from regional.io.tables import Table
from regional.series.time_series import Series

_WEST = {"AC": -5, **dict.fromkeys(("AM", "MS", "MT", "RO", "RR"), -4)}


class Reading(NamedTuple):
    series: list[Series]
    notices: list[str]


def brazilian_offset(state: str) -> int:
    """Standard time less UTC, in hours."""
    return _WEST.get(state.strip().upper(), -3)


def body(source: Source, header: str, dialect: Dialect, wanted: str = "") -> tuple[str, Table]:
    """The text above the line that matches `header`, and the table below it.

    With `wanted`, only the columns whose titles match it are kept.
    """
    found = re.search(header, source.text, re.MULTILINE | re.IGNORECASE)
    if found is None:
        raise InputError("the header line is missing", "Download the file again", file=source.name)
    above, below = source.text[: found.start()], source.text[found.start() :]
    first, _, rest = below.partition("\n")
    delimiter = max(";\t,", key=first.count) if ";" not in first else ";"
    titles = [title.strip('/" ') for title in first.split(delimiter)]
    kept = [c for c, title in enumerate(titles) if re.search(wanted, title, re.IGNORECASE)]
    try:
        rows = pd.read_csv(
            io.StringIO(f"{first}\n{rest}"),
            sep=delimiter,
            header=0,
            names=range(len(titles)),
            usecols=kept,
            index_col=False,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
        )
    except pd.errors.ParserError as error:
        raise InputError(
            f"the table is damaged ({error})", "Download it again", file=source.name
        ) from None
    rows = rows.set_axis(range(len(kept)), axis=1).set_axis(rows.index + above.count("\n") + 2)
    rows = rows[~rows[0].str.match(r"\s*($|<|//)", na=True)]
    if rows.empty:
        raise InputError("the file has a header and no readings", "Leave it out", file=source.name)
    return above, Table(source.name, [titles[c] for c in kept], rows, dialect, delimiter)


def block(table: Table, columns: list[int]) -> Array:
    """Many columns of numbers at once. In an agency's file, a mark is always the decimal one."""
    codes, distinct = pd.factorize(table.rows[columns].to_numpy().ravel())
    try:
        values = np.array([float(text.replace(",", ".") or "nan") for text in distinct])
    except ValueError:
        return np.stack([table.numbers(column) for column in columns], axis=1)
    return values[codes].reshape(-1, len(columns))


def days_of(months: Array) -> tuple[Array, Array]:
    """The dates of 31 days in each month, and which of them exist."""
    dates = months.astype("M8[M]").astype("M8[D]")[:, None] + np.arange(31)
    return dates, dates.astype("M8[M]") == months.astype("M8[M]")[:, None]


def months_of(year: Array, month: Array) -> Array:
    return ((year - 1970) * 12 + month - 1).astype("M8[M]")


def stated(preamble: str, key: str) -> str:
    """The value on the preamble's line that starts with `key`."""
    found = re.search(rf"^{key}[^:\n]*:;?([^;\n]*)", preamble, re.MULTILINE | re.IGNORECASE)
    return found[1].strip() if found else ""


def position(lat: str, lon: str, height: str = "") -> dict[str, float]:
    values = pd.to_numeric([text.replace(",", ".") for text in (lat, lon, height)], errors="coerce")
    return dict(
        zip(
            ("lat", "lon", "elevation_m"),
            np.where(values > -900, values, np.nan).tolist(),
            strict=True,
        )
    )
