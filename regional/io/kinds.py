"""Tells what a file holds, so that users need not say."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from regional.errors import InputError
from regional.io.cells import Dialect
from regional.io.places import VECTOR_SUFFIXES
from regional.io.records import agency_of, read_records
from regional.io.sheets import read_table
from regional.io.sources import ArchiveLimitError, find_files, unpack
from regional.io.tables import Table

_BY_SUFFIX = dict.fromkeys((".tif", ".tiff", ".asc", ".vrt"), "elevation") | dict.fromkeys(
    (".nc", ".nc4"), "gridded"
)
_COMPANIONS = (".dbf", ".shx", ".prj", ".cpg", ".qmd", ".xml", ".toml")


def _table_kind(table: Table) -> str:
    def has(*roles: str) -> bool:
        return all(table.columns(role) for role in roles)

    if has("t3", "t4"):
        return "lmoments"
    if has("year") and not (has("month") or has("day") or has("time")):
        yearly = (
            not has("date")
            or any(table.header(c).duration for c in table.columns("depth"))
            or has("duration")
        )
        if yearly and (has("depth") or not has("lat")):
            return "maxima"
    return "stations" if has("lat", "lon") and not has("depth") and not has("date") else "series"


def kind_of(path: Path, dialect: Dialect) -> str:
    """series, maxima, lmoments, stations, boundary, elevation or gridded."""
    if (suffix := path.suffix.lower()) in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    if suffix in VECTOR_SUFFIXES:
        from regional.io.vectors import read_features

        return (
            "stations" if read_features(path).geom_type.str.contains("Point").all() else "boundary"
        )
    try:
        source = next(unpack(path), None)
        if source is None or not source.named or agency_of(source):
            return "series"
        return _table_kind(read_table(source.head(), dialect))
    except ArchiveLimitError:
        raise
    except InputError:
        return "series"  # whose reader says what is wrong with it


def sort_files(files: Iterable[str | Path], dialect: Dialect) -> dict[str, list[str]]:
    """The files by kind. A folder or pattern that holds only raw records is kept as it was given.

    Among mixed files that were only found, one that cannot be read is `unknown`.
    """
    found: dict[str, list[str]] = {}
    for given in files:
        paths = find_files([given])
        kinds = {
            p: kind_of(p, dialect)
            for p, named in paths.items()
            if named or p.suffix.lower() not in _COMPANIONS
        }
        if set(kinds.values()) <= {"series"}:
            kinds = {Path(given): "series"}
        for path, kind in kinds.items():
            if kind == "series" and not paths.get(path, True) and not _reads(path, dialect):
                kind = "unknown"
            found.setdefault(kind, []).append(str(path))
    return found


def _reads(path: Path, dialect: Dialect) -> bool:
    try:
        read_records([path], dialect)
    except InputError:
        return False
    return True
