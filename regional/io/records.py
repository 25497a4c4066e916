"""Raw rainfall records from any files: the format is recognised, and a gauge's files are joined."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from regional.errors import InputError, notice
from regional.io import plain
from regional.io.agencies import ana, cemaden, funceme, ghcn, inmet
from regional.io.agencies.common import Reading
from regional.io.cells import Dialect
from regional.io.places import STATION_COLUMNS, code_key, same_codes
from regional.io.sheets import read_table
from regional.io.sources import Source, find_files, unpack
from regional.progress import track
from regional.series.time_series import Series, join

_AGENCIES = (ana, inmet, funceme, cemaden, ghcn)


def agency_of(source: Source) -> str:
    """The name of the agency whose layout this is; empty for any other file."""
    if source.is_workbook or source.is_parquet:
        return ""
    head = source.text[:6000].lower()
    return next((m.__name__.rpartition(".")[2] for m in _AGENCIES if m.recognises(head)), "")


def _read_source(source: Source, dialect: Dialect) -> Reading:
    try:
        reader = {m.__name__.rpartition(".")[2]: m.read for m in _AGENCIES}.get(agency_of(source))
        series, notices = (
            reader(source, dialect)
            if reader
            else plain.read(read_table(source, dialect), source.stem)
        )
    except InputError as error:
        raise error.at(source.name) from None
    empty = [one.station for one in series if np.isnan(one.depth).all()]
    if len(empty) == len(series):
        raise InputError("the file has no rainfall reading", "Leave it out", file=source.name)
    notices += [notice(f"{source.name} has no reading for {station}.") for station in empty]
    return Reading(
        [replace(s, source=source.name) for s in series if s.station not in empty], notices
    )


def read_records(
    files: str | Path | Iterable[str | Path], dialect: Dialect | None = None
) -> Reading:
    """One series for each gauge in these files, folders, patterns and archives; and notices.

    A file that was named must read. One that was only found is skipped with a notice if it fails.
    """
    files = [files] if isinstance(files, str | Path) else list(files)
    parts: list[Series] = []
    notices: list[str] = []
    failures: list[InputError] = []
    for path, named in track(list(find_files(files).items()), "Reading records"):
        for source in unpack(path, named):
            try:
                found = _read_source(source, dialect or Dialect())
            except InputError as error:
                if source.named and not isinstance(error, ana.NotRainError):
                    raise
                failures.append(error)
            else:
                parts += found.series
                notices += found.notices
    if not parts:
        raise (
            failures[0]
            if failures
            else InputError(
                "there is no file to read", "Check the path", file=", ".join(map(str, files))
            )
        )
    faults = [error for error in failures if not isinstance(error, ana.NotRainError)]
    notices += [notice(f"Skipped {error}") for error in faults]
    if others := len(failures) - len(faults):
        notices.append(notice(f"Skipped {others} HidroWeb files that hold no rainfall."))
    spelling = same_codes([], [part.station for part in parts])
    gauges: dict[str, list[Series]] = {}
    for part in parts:
        gauges.setdefault(spelling[part.station], []).append(
            replace(part, station=spelling[part.station])
        )
    joined = [join(gauges.pop(code)) for code in sorted(gauges, key=code_key)]
    return Reading(
        [series for series, _ in joined], notices + [t for _, texts in joined for t in texts]
    )


def stations_of(records: Iterable[Series]) -> pd.DataFrame:
    """The names and positions that the records themselves give."""
    rows = [(s.station, s.name, s.lat, s.lon, s.elevation_m) for s in records]
    return pd.DataFrame(rows, columns=["station", *STATION_COLUMNS]).set_index("station")
