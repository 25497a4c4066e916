"""Reads files as a study would, and describes how each was read and what it holds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from regional.errors import InputError, some
from regional.io.account import Account
from regional.io.dialect import Dialect
from regional.io.framing import read_tables
from regional.io.gridded import is_store, open_gridded
from regional.io.intensities import intensities_in
from regional.io.kinds import COMPANIONS, map_kind, source_kinds
from regional.io.lmoments import lmoments_in
from regional.io.maxima import maxima_in
from regional.io.places import place_tables, stations_in
from regional.io.rain_series import read_source
from regional.io.sources import Source, find_files, unpack
from regional.io.table_kinds import tables_of_kind
from regional.io.tables import Table
from regional.messages import joined, message
from regional.series.durations import DAY, Duration
from regional.series.time_series import Series

_LARGEST = 3  # values that are shown
_KINDS = {
    "series": message("rainfall series"),
    "maxima": message("table of annual maxima"),
    "lmoments": message("table of L-moments"),
    "intensities": message("table of intensities"),
    "stations": message("table of places"),
    "gridded": message("gridded rainfall"),
    "elevation": message("raster"),
    "boundary": message("polygons"),
}


@dataclass
class Inspection:
    """One file: its kind, its tables' accounts and a line on each gauge; or why it is refused."""

    file: str
    kind: str = ""
    accounts: list[Account] = field(default_factory=list)
    contents: list[str] = field(default_factory=list)
    error: InputError | None = None


def _about_gaps(series: Series) -> str:
    missing = np.isnan(series.depth)
    edges = np.flatnonzero(np.diff(np.r_[False, missing, False]))
    days = (edges[1::2] - edges[::2]) * series.step_min / DAY
    if not len(days):
        return message("no gaps")
    percent = 100 * missing.mean()
    longest = round(days.max(), 2)
    if len(days) == 1:
        return message(
            "{percent:.1f} % missing in one gap of {days:g} d", percent=percent, days=longest
        )
    return message(
        "{percent:.1f} % missing in {gaps} gaps, the longest of {days:g} d",
        percent=percent,
        gaps=len(days),
        days=longest,
    )


def _about_gauge(series: Series) -> str:
    """The code, with the name and the position where the file has them."""
    gauge = series.station
    if series.name and series.name != series.station:
        gauge += f" {series.name}"
    if np.isnan(series.lat):
        return gauge
    return message(
        "{gauge} (latitude {lat:.4f}, longitude {lon:.4f})",
        gauge=gauge,
        lat=series.lat,
        lon=series.lon,
    )


def _about_series(series: Series) -> str:
    def shown(step: int) -> str:
        return str(series.time(step).astype("M8[D]" if series.daily else "M8[m]")).replace("T", " ")

    missing = np.isnan(series.depth)
    largest = np.argsort(-np.nan_to_num(series.depth, nan=-1), kind="stable")[:_LARGEST]
    return message(
        "{station}: steps of {step}, from {first} to {last}{clock}; {gaps}; "
        "{yearly:.0f} mm a year; largest: {largest}",
        station=_about_gauge(series),
        step=Duration(series.step_min, series.daily),
        first=shown(0),
        last=shown(len(missing) - 1),
        clock=" UTC" if series.utc else "",
        gaps=_about_gaps(series),
        yearly=np.nanmean(series.depth) * 365.25 * DAY / series.step_min,
        largest=joined(
            message("{depth:g} mm ({when})", depth=series.depth[at], when=shown(at))
            for at in largest
            if not missing[at]
        ),
    )


def _about_maxima(maxima: pd.DataFrame) -> Iterator[str]:
    for duration, rows in maxima.groupby("duration", sort=False):
        spans = rows.groupby("station")["year"].agg(lambda years: np.ptp(years) + 1)
        yield message(
            "{duration}: {count} maxima at {stations}, from {first} to {last}, with {gaps} years "
            "missing; largest: {largest}",
            duration=duration,
            count=len(rows),
            stations=some(spans.index, 3),
            first=rows["year"].min(),
            last=rows["year"].max(),
            gaps=spans.sum() - len(rows),
            largest=joined(
                message(
                    "{depth:g} mm ({when})", depth=row.depth_mm, when=f"{row.station} {row.year}"
                )
                for row in rows.nlargest(_LARGEST, "depth_mm").itertuples()
            ),
        )


def _read_rows(found: Inspection, tables: list[Table], kind: str, duration: str | None) -> None:
    found.accounts = [table.account for table in tables]
    for table in tables_of_kind(tables, kind):
        if kind == "lmoments":
            rows = lmoments_in(table, duration or "1day")
        else:
            rows = stations_in(table) if kind == "stations" else intensities_in(table)
        found.contents.append(message("{count} lines are read", count=len(rows)))


def _read_source(
    found: Inspection, source: Source, kind: str, dialect: Dialect, duration: str | None
) -> None:
    if kind == "series":
        series, found.accounts = read_source(source, dialect)
        found.contents = [_about_series(one) for one in series]
    elif kind == "maxima":
        maxima, found.accounts = maxima_in(read_tables(source, dialect), duration)
        found.contents = list(_about_maxima(maxima))
    else:
        _read_rows(found, place_tables(source, dialect), kind, duration)


def _read_grid(found: Inspection, dialect: Dialect) -> None:
    units = None if dialect.units == "auto" else dialect.units
    cube = open_gridded(found.file, None, units, None, dialect.stamps, dialect.totals)
    times = cube.depth["time"].to_numpy().astype("M8[m]")
    found.accounts = [cube.account] if cube.account else []
    found.contents.append(
        message(
            "{rows} × {columns} cells: steps of {step}, from {first} to {last}; {percent:.1f} % "
            "missing; largest: {depth:.1f} mm",
            rows=cube.depth.sizes["lat"],
            columns=cube.depth.sizes["lon"],
            step=Duration(cube.step_min, cube.step_min == DAY),
            first=times[0],
            last=times[-1],
            percent=100 * float(cube.depth.isnull().mean()),
            depth=float(cube.depth.fillna(0).max()),
        )
    )


def _inspect_path(path: Path, dialect: Dialect, duration: str | None) -> Iterator[Inspection]:
    if kind := "gridded" if is_store(path) else map_kind(path):
        found = Inspection(str(path), _KINDS[kind])
        if kind == "gridded":
            _read_grid(found, dialect)
        elif kind == "stations":
            _read_rows(found, place_tables(path, dialect), kind, duration)
        yield found
        return
    for source in unpack(path, encoding=dialect.encoding):
        for kind in source_kinds(source, dialect):
            found = Inspection(source.name, _KINDS[kind])
            try:
                _read_source(found, source, kind, dialect, duration)
            except InputError as error:
                found = Inspection(source.name, error=error)
            yield found


def inspect_files(
    files: Iterable[str], dialect: Dialect, duration: str | None = None
) -> Iterator[Inspection]:
    """Inspect each file in these files, folders, patterns and archives."""
    for given in map(Path, files):
        paths = {given: True} if is_store(given) else find_files([given])
        for path, named in paths.items():
            if not named and path.suffix.lower() in COMPANIONS:
                continue
            try:
                yield from _inspect_path(path, dialect, duration)
            except InputError as error:
                yield Inspection(str(path), error=error)
