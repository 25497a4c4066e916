"""Tables of places: the gauges, and the points at which rainfall is wanted."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.io.account import notices_of
from regional.io.agencies import ghcn_stations
from regional.io.dialect import Dialect
from regional.io.framing import IN_MEMORY, Tabular, from_frame, read_tables
from regional.io.positions import angles, heights
from regional.io.sources import Source, one_source
from regional.io.table_kinds import tables_of_kind
from regional.io.tables import Table
from regional.messages import message
from regional.series.codes import code_key

_VECTOR_SUFFIXES = (".gpkg", ".shp", ".geojson", ".json", ".kml", ".gml", ".fgb")
_FEATURES = rb'"(features|geometry|geometries|coordinates|arcs)"\s*:'
_HEAD_BYTES = 100_000
STATION_COLUMNS = ["name", "lat", "lon", "elevation_m"]


def is_vector_file(path: Path) -> bool:
    """Whether a file holds features, by its suffix. JSON may be a web service's records instead."""
    if path.suffix.lower() == ".json" and path.is_file():
        with path.open("rb") as file:
            return bool(re.search(_FEATURES, file.read(_HEAD_BYTES)))
    return path.suffix.lower() in _VECTOR_SUFFIXES


def place_tables(given: Tabular, dialect: Dialect) -> list[Table]:
    """The tables of a file or frame of places. Features give their attributes and positions."""
    is_path = isinstance(given, str | Path)
    if hasattr(given, "crs") or (is_path and is_vector_file(Path(str(given)))):
        from regional.io.vectors import read_features, without_geometry

        return [
            from_frame(
                without_geometry(read_features(given)),
                str(given) if is_path else IN_MEMORY,
                dialect,
            )
        ]
    if is_path:
        given = one_source(str(given), dialect.encoding)
    if isinstance(given, Source) and ghcn_stations.recognises(given.data):
        return [from_frame(ghcn_stations.read(given.text), given.name, dialect)]
    return read_tables(given, dialect)


def _positions(table: Table) -> pd.DataFrame:
    lat, lon = angles(table, "lat"), angles(table, "lon")
    if (np.abs(lat) > 90).mean() > 0.5:
        raise table.error(
            message("the latitudes are beyond 90°"),
            message(
                "Give degrees, with lat and lon in their own columns, or a vector file with a CRS"
            ),
            table.rows.index[np.abs(lat) > 90][0],
            table.take("lat"),
        )
    height = heights(table) if table.columns("elevation") else np.nan
    return pd.DataFrame({"lat": lat, "lon": lon, "elevation_m": height}, table.rows.index)


def stations_in(table: Table) -> pd.DataFrame:
    """The stations in one table, indexed by line."""
    code = table.require("station", "point", "name")
    table.skip(table.rows[code].eq("").to_numpy(), message("no station code"))
    stations = _positions(table)
    # In a table with both "código" and "estação", the second is the name.
    name = next(iter([*table.columns("name"), *table.columns("station")[1:]]), None)
    stations.insert(0, "name", "" if name is None else table.rows[table.use(name, "name")])
    for column, title in enumerate(table.titles):
        if title and title not in (*STATION_COLUMNS, "station") and column not in (code, name):
            stations[title] = table.rows[column]
            table.account.roles.setdefault(column, "attribute")
    stations.insert(0, "station", table.codes(table.use(code, "station")))
    return stations


def read_stations(given: Tabular, dialect: Dialect | None = None) -> tuple[pd.DataFrame, list[str]]:
    """Read the gauges' positions. An agency's inventory will do.

    Parameters
    ----------
    given
        A table, a vector file with a CRS, a DataFrame or a GeoDataFrame.
    dialect
        Settings for whatever the table leaves open.

    Returns
    -------
    stations : DataFrame
        By station: name, lat and lon in degrees, elevation_m, then the other columns as text.
    notices : list of Notice
        What was ignored, inferred or found amiss.
    """
    tables = place_tables(given, dialect or Dialect())
    chosen = tables_of_kind(tables, "stations")
    stations = pd.concat(map(stations_in, chosen)).drop_duplicates(["station", "lat", "lon"])
    # One name in two spellings at one position is one gauge.
    stations = stations[
        ~stations[["lat", "lon"]].assign(key=stations["station"].map(code_key)).duplicated()
    ]
    if (twice := stations["station"].duplicated()).any():
        cause = message(
            "{station} is listed twice, at different positions",
            station=stations["station"][twice].iloc[0],
        )
        raise chosen[-1].error(cause, message("Keep one of the two lines"), twice.idxmax())
    return stations.set_index("station"), notices_of(table.account for table in tables)


def _points_in(table: Table) -> pd.DataFrame:
    points = _positions(table)
    code, name = table.take("point", "station", "name"), table.take("name")
    points.insert(
        0, "point", np.arange(1, len(points) + 1).astype(str) if code is None else table.codes(code)
    )
    points.insert(1, "name", points["point"] if name is None else table.rows[name])
    try:
        check_points(points["lat"], points["lon"])
    except InputError as error:
        bad = ~((points["lat"].abs() <= 90) & (points["lon"].abs() <= 360))
        raise table.error(error.cause, error.remedy, points.index[bad][0]) from None
    return points


def read_points(given: Tabular, dialect: Dialect | None = None) -> tuple[pd.DataFrame, list[str]]:
    """Read the points at which rainfall is wanted. A polygon gives a point inside it.

    Parameters
    ----------
    given
        A table, a vector file with a CRS, a DataFrame or a GeoDataFrame.
    dialect
        Settings for whatever the table leaves open.

    Returns
    -------
    points : DataFrame
        The columns point, name, lat and lon in degrees, and elevation_m.
    notices : list of Notice
        What was ignored, inferred or found amiss.
    """
    tables = place_tables(given, dialect or Dialect())
    points = pd.concat(map(_points_in, tables_of_kind(tables, "stations")), ignore_index=True)
    return points, notices_of(table.account for table in tables)


def check_points(lat: Iterable[float], lon: Iterable[float]) -> None:
    """Refuse positions that are blank or off the globe."""
    for y, x in zip(lat, lon, strict=True):
        if np.isnan(y + x):
            raise InputError("the point has no position", "Give its latitude and longitude")
        if not (abs(y) <= 90 and abs(x) <= 360):
            raise InputError(
                message(
                    "latitude {lat:g}, longitude {lon:g} is no place on the globe", lat=y, lon=x
                ),
                "Give both in degrees, with south and west negative",
            )
