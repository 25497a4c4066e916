"""Rainfall series from any files: the format is recognised, and a gauge's files are joined."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import permutations
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.io.account import Account, notices_of
from regional.io.agencies import AGENCIES
from regional.io.agencies.ana import NotRainError
from regional.io.dialect import Dialect
from regional.io.places import STATION_COLUMNS
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sheets import read_parquet, read_sheets
from regional.io.sources import Source, find_files, unpack
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.progress import track
from regional.series.codes import code_key, same_codes
from regional.series.time_series import Series, join

_HEAD_CHARACTERS = 8000  # in which an agency's marks are sought


class Reading(NamedTuple):
    """One series for each gauge, and what the readers have to say."""

    series: list[Series]
    notices: list[str]


def agency_of(source: Source) -> ModuleType | None:
    """The module of the agency whose layout this text has, if any."""
    if source.is_workbook or source.is_parquet:
        return None
    head = source.text[:_HEAD_CHARACTERS].lower()
    return next((agency for agency in AGENCIES if agency.recognises(head)), None)


def _read_workbook(source: Source, dialect: Dialect) -> Found:
    """A workbook's series. An agency's table that passed through it is read as its download."""
    texts = {
        sheet.name: Source(source.name, sheet.as_text().encode())
        for sheet in read_sheets(source, dialect.sheets)
    }
    if not any(map(agency_of, texts.values())):
        return read_plain(source, dialect)
    found = Found([], [])
    for name, text in texts.items():
        if agency := agency_of(text):
            stem = source.name if len(texts) == 1 else f"{source.name}/{name}.csv"
            series, accounts = agency.read(replace(text, name=stem), dialect)
            found.series.extend(series)
        else:
            notice = reading_notices.SHEET_IGNORED(file=source.name, sheet=name)
            accounts = [Account(source.name, layout=message("not read"), notices=[notice])]
        found.accounts.extend(
            replace(one, sheet=name, format=message("workbook")) for one in accounts
        )
    return found


def _as_download(source: Source) -> Source:
    """An agency's table that was saved as Parquet, as the text that its reader expects."""
    if not source.is_parquet:
        return source
    table = read_parquet(source)
    if not agency_of(Source(source.name, table.head(3).to_csv(index=False).encode())):
        return source
    return replace(source, data=table.to_csv(index=False).encode())


def read_source(source: Source, dialect: Dialect) -> Found:
    """The series in one file, and the account of how it was read."""
    try:
        source = _as_download(source)
        if dialect.layout == "auto" and source.is_workbook:
            series, accounts = _read_workbook(source, dialect)
        elif dialect.layout == "auto" and (agency := agency_of(source)):
            series, accounts = agency.read(source, dialect)
        else:
            series, accounts = read_plain(source, dialect)
    except InputError as error:
        raise error.at(source.name) from None
    empty = [one.station for one in series if np.isnan(one.depth).all()]
    if len(empty) == len(series):
        raise InputError("the file has no rainfall reading", "Leave it out", file=source.name)
    for station in empty:
        accounts[0].tell(reading_notices.NO_READING(file=source.name, station=station))
    return Found(
        [replace(s, source=source.name) for s in series if s.station not in empty], accounts
    )


def _told_apart(parts: list[Series]) -> set[str]:
    """The codes that are spelled alike, but that one file gives side by side for the same times."""
    alike: dict[tuple[str, str], list[Series]] = {}
    for part in parts:
        alike.setdefault((part.source, code_key(part.station)), []).append(part)
    return {
        one.station
        for group in alike.values()
        for one, other in permutations(group, 2)
        if one.station != other.station
        and max(one.start, other.start) < min(s.time(len(s.depth))[()] for s in (one, other))
    }


def _joined(parts: list[Series]) -> Reading:
    """One series for each gauge, under the fullest spelling of its code."""
    spelling = same_codes(_told_apart(parts), [part.station for part in parts])
    gauges: dict[str, list[Series]] = {}
    for part in parts:
        code = spelling[part.station]
        gauges.setdefault(code, []).append(replace(part, station=code))
    joined = [join(gauges.pop(code)) for code in sorted(gauges, key=code_key)]
    return Reading(
        [series for series, _ in joined], [text for _, texts in joined for text in texts]
    )


def read_records(
    files: str | Path | Iterable[str | Path], dialect: Dialect | None = None
) -> Reading:
    """Read raw rainfall records, in any format that regional knows.

    A file that is named must read. One that is only found in a folder or an archive is skipped,
    with a notice, if it fails.

    Parameters
    ----------
    files
        Files, folders, patterns or archives.
    dialect
        Settings for whatever the files leave open.

    Returns
    -------
    series : list of Series
        One for each gauge, in mm.
    notices : list of Notice
        What was ignored, inferred or found amiss.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder) / "A1.csv"
    ...     _ = path.write_text("Data;Chuva (mm)\\n30/01/2020;12,5\\n31/01/2020;0")
    ...     series, notices = read_records(path)
    >>> series[0].station, series[0].depth.tolist()
    ('A1', [12.5, 0.0])
    """
    files = [files] if isinstance(files, str | Path) else list(files)
    dialect = dialect or Dialect()
    found = Found([], [])
    failures: list[InputError] = []
    for path, named in track(list(find_files(files).items()), "Reading records"):
        for source in unpack(path, named, dialect.encoding):
            try:
                series, accounts = read_source(source, dialect)
            except InputError as error:
                if source.named and not isinstance(error, NotRainError):
                    raise
                failures.append(error)
            else:
                found.series.extend(series)
                found.accounts.extend(accounts)
    if not found.series:
        if failures:
            raise failures[0]
        raise InputError(
            "there is no file to read", "Check the path", file=", ".join(map(str, files))
        )
    faults = [error for error in failures if not isinstance(error, NotRainError)]
    notices = notices_of(found.accounts)
    notices += [reading_notices.FILE_SKIPPED(error=error.message) for error in faults]
    if others := len(failures) - len(faults):
        notices.append(reading_notices.HIDROWEB_SKIPPED(count=others))
    series, disagreements = _joined(found.series)
    return Reading(series, notices + disagreements)


def stations_of(records: Iterable[Series]) -> pd.DataFrame:
    """The names and positions that the series themselves give."""
    rows = [(s.station, s.name, s.lat, s.lon, s.elevation_m) for s in records]
    return pd.DataFrame(rows, columns=["station", *STATION_COLUMNS]).set_index("station")
