"""Tells what a file holds, so that users need not say."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from regional.errors import InputError
from regional.io.agencies import ghcn_stations
from regional.io.dialect import Dialect
from regional.io.framing import read_tables
from regional.io.places import is_vector_file
from regional.io.rain_series import agency_of, read_records
from regional.io.sources import ArchiveLimitError, Source, find_files, unpack
from regional.io.table_kinds import table_kind

_BY_SUFFIX = dict.fromkeys((".tif", ".tiff", ".asc", ".vrt"), "elevation") | dict.fromkeys(
    (".nc", ".nc4"), "gridded"
)
COMPANIONS = (".dbf", ".shx", ".prj", ".cpg", ".qmd", ".xml", ".toml")


def source_kinds(source: Source, dialect: Dialect) -> list[str]:
    """A file's kind of rainfall table, then "stations" if another sheet lists them."""
    if ghcn_stations.recognises(source.data):
        return ["stations"]
    try:
        if agency_of(source):
            return ["series"]
        kinds = {table_kind(table) for table in read_tables(source.head(), dialect)}
    except InputError:
        return ["series"]  # whose reader says what is wrong with it
    rainfall = [kind for kind in ("series", "maxima", "lmoments", "intensities") if kind in kinds]
    return [*rainfall[:1], *kinds.intersection(["stations"])] or ["series"]


def map_kind(path: Path) -> str:
    """elevation, gridded, stations or boundary for a file that holds a map; or else empty."""
    if is_vector_file(path):
        from regional.io.vectors import read_features

        return (
            "stations" if read_features(path).geom_type.str.contains("Point").all() else "boundary"
        )
    return _BY_SUFFIX.get(path.suffix.lower(), "")


def kinds_of(path: Path, dialect: Dialect) -> list[str]:
    """What it holds: series, maxima, lmoments, stations, boundary, elevation or gridded."""
    if kind := map_kind(path):
        return [kind]
    try:
        source = next(unpack(path, encoding=dialect.encoding), None)
    except ArchiveLimitError:
        raise
    except InputError:
        return ["series"]
    if source is None or not source.named:
        return ["series"]
    return [kind for kind in source_kinds(source, dialect) if kind != "intensities"] or ["series"]


def sort_files(files: Iterable[str | Path], dialect: Dialect) -> dict[str, list[str]]:
    """The files by kind. A folder or pattern that holds only raw records is kept as it was given.

    Among mixed files that were only found, one that cannot be read is `unknown`.
    """
    found: dict[str, list[str]] = {}
    for given in files:
        paths = find_files([given])
        kinds = [
            (path, kind)
            for path, named in paths.items()
            if named or path.suffix.lower() not in COMPANIONS
            for kind in kinds_of(path, dialect)
        ]
        if all(kind == "series" for _, kind in kinds):
            kinds = [(Path(given), "series")]
        for path, kind in kinds:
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
