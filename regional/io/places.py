"""Tables of places: the gauges, and the points at which rainfall is wanted."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.io.cells import Dialect
from regional.io.sheets import Tabular, from_frame, read_table
from regional.io.tables import Table

VECTOR_SUFFIXES = (".gpkg", ".shp", ".geojson", ".json", ".kml", ".gml", ".fgb")
STATION_COLUMNS = ["name", "lat", "lon", "elevation_m"]


def code_key(code: str) -> str:
    """What two spellings of a code share when a spreadsheet has dropped leading zeros."""
    return code.zfill(20) if code.isdigit() else code


def same_codes(*groups: Iterable[str]) -> dict[str, str]:
    """Each code's fullest spelling. Two that one table tells apart, as 01 and 1, stay apart."""
    tables = [set(group) for group in groups]
    spellings: dict[str, set[str]] = {}
    for code in set().union(*tables):
        spellings.setdefault(code_key(code), set()).add(code)
    return {
        code: code if len(alike & tables[0]) > 1 else max(alike, key=len)
        for alike in spellings.values()
        for code in alike
    }


def _table(given: Tabular, dialect: Dialect | None) -> Table:
    vector = isinstance(given, str | Path) and Path(given).suffix.lower() in VECTOR_SUFFIXES
    if not vector and not hasattr(given, "crs"):
        return read_table(given, dialect)
    from regional.io.vectors import read_features, without_geometry

    return from_frame(
        without_geometry(read_features(given)),
        str(given) if vector else "the table",
        dialect or Dialect(),
    )


def off_land(metres: Array) -> Array:
    """Heights that no land has."""
    return (metres < -450) | (metres > 8850)


def _positions(table: Table) -> pd.DataFrame:
    lat, lon = (table.degrees(table.require(axis)) for axis in ("lat", "lon"))
    if (np.abs(lat) > 90).mean() > 0.5:
        raise table.error(
            "the latitudes are beyond 90°",
            "Give degrees, with lat and lon in their own columns, or a vector file with a CRS",
            table.rows.index[np.abs(lat) > 90][0],
            table.find("lat"),
        )
    places = pd.DataFrame({"lat": lat, "lon": lon, "elevation_m": np.nan}, table.rows.index)
    if (column := table.find("elevation")) is not None:
        feet = "ft" in table.header(column).units
        height = table.numbers(column, "ft" if feet else "m") * (0.3048 if feet else 1)
        if (odd := off_land(height)).any():
            line = table.rows.index[odd][0]
            table.notices.append(
                notice(
                    f"{table.name}: {odd.sum()} impossible heights are ignored, from line {line}."
                )
            )
        places["elevation_m"] = np.where(odd, np.nan, height)
    return places


def read_stations(given: Tabular, dialect: Dialect | None = None) -> tuple[pd.DataFrame, list[str]]:
    """name, lat, lon and elevation_m by station, then the other columns as text; and notices."""
    table = _table(given, dialect)
    code = table.require("station", "point", "name")
    table.skip(table.rows[code].eq("").to_numpy(), notice("no station code"))
    stations = _positions(table)
    # In a table with both "código" and "estação", the second is the name.
    name = next(iter([*table.columns("name"), *table.columns("station")[1:]]), None)
    stations.insert(0, "name", "" if name is None else table.rows[name])
    for column, title in enumerate(table.titles):
        if title and title not in (*STATION_COLUMNS, "station") and column not in (code, name):
            stations[title] = table.rows[column]
    stations.insert(0, "station", table.codes(code))
    stations = stations.drop_duplicates(["station", "lat", "lon"])
    if (twice := stations["station"].duplicated()).any():
        line = stations.index[twice][0]
        cause = f"{stations['station'][line]} is listed twice, at different positions"
        raise table.error(cause, "Keep one of the two lines", line)
    return stations.set_index("station"), table.notices


def read_points(given: Tabular, dialect: Dialect | None = None) -> tuple[pd.DataFrame, list[str]]:
    """point, name, lat, lon and elevation_m, and notices. A polygon gives a point inside it."""
    table = _table(given, dialect)
    points = _positions(table)
    code, name = table.find("point", "station", "name"), table.find("name")
    points.insert(
        0, "point", np.arange(1, len(points) + 1).astype(str) if code is None else table.codes(code)
    )
    points.insert(1, "name", points["point"] if name is None else table.rows[name])
    try:
        check_points(points["lat"], points["lon"])
    except InputError as error:
        bad = ~((points["lat"].abs() <= 90) & (points["lon"].abs() <= 360))
        raise error.at(table.name, f"line {points.index[bad][0]}") from None
    return points.reset_index(drop=True), table.notices


def check_points(lat: Iterable[float], lon: Iterable[float]) -> None:
    for y, x in zip(lat, lon, strict=True):
        if np.isnan(y + x):
            raise InputError("the point has no position", "Give its latitude and longitude")
        if not (abs(y) <= 90 and abs(x) <= 360):
            raise InputError(
                f"latitude {y:g}, longitude {x:g} is no place on the globe",
                "Give both in degrees, with south and west negative",
            )
