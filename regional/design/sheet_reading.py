"""Reads a user's sheet of places. A row that cannot be read keeps its reason, and stops nothing."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from regional.design.discharge import Drainage
from regional.design.sheet_columns import Column, columns_by_role
from regional.errors import InputError, some
from regional.frequency.distributions import non_exceedance
from regional.geography.coordinates import from_projected, parse_crs, parse_degrees
from regional.geography.location import Location
from regional.idf.areal import checked_area
from regional.io import cells
from regional.io.dialect import Dialect
from regional.io.framing import from_frame, read_table
from regional.io.places import is_vector_file
from regional.io.positions import METRES_PER_FOOT, off_land
from regional.io.tables import Table
from regional.io.vocabulary import CELLS
from regional.messages import joined, message
from regional.notices import design as design_notices
from regional.notices import places as places_notices
from regional.series.durations import parse_duration

# Below this area, the default factor is above 0.98 for an hour.
POINT_KM2 = 10
_KM2 = {"km2": 1, "ha": 0.01, "m2": 1e-6}
_KM = {"km": 1, "m": 0.001, "ft": METRES_PER_FOOT / 1000}
_OWN_VALUES = ("duration", "period", "area", "runoff", "length", "drop")


class Request(NamedTuple):
    """One row: its place, and the duration and return period if it has its own.

    A row that cannot be answered has a `fault`, and may have no location. A row of a sheet
    with a catchment's data has `drainage`.
    """

    point: str
    location: Location | None
    duration: str | None = None
    period: float | None = None
    fault: InputError | None = None
    notes: tuple[str, ...] = ()
    line: int = 1
    drainage: Drainage | None = None


@dataclass(frozen=True)
class Sheet:
    """The requests, beside the user's own cells as text and any shapes, all in one order.

    `roles` says what the columns gave, and `brazilian` that semicolons parted them.
    """

    requests: list[Request]
    name: str = ""
    own: pd.DataFrame = field(default_factory=pd.DataFrame)
    shapes: list[Any] | None = None
    roles: frozenset[str] = frozenset()
    brazilian: bool = False
    notices: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, location: Location) -> Sheet:
        """The sheet of one place."""
        return cls([Request(location.name or "1", location)])


class _Row:
    """The cells of one row, by the role of their column."""

    def __init__(self, texts: list[str], columns: dict[str, Column], marks: dict[str, str]) -> None:
        self._texts, self.columns, self._marks = texts, columns, marks

    def text(self, role: str) -> str:
        """The cell, or "" if it is blank or the sheet has no such column."""
        text = self._texts[self.columns[role].number] if role in self.columns else ""
        return "" if cells.tidy(text) in CELLS["blank"] else text

    def unit(self, role: str) -> str:
        """The unit in the column's title, or else metres."""
        return (self.columns[role].unit if role in self.columns else "") or "m"

    def number(self, role: str, suffix: str = "") -> float | None:
        """The cell's number, which may be followed by a word that the pattern `suffix` matches."""
        if not (text := self.text(role)):
            return None
        try:
            return cells.number(re.sub(rf"\s*({suffix})$", "", cells.tidy(text)), self._marks[role])
        except cells.CellError as error:
            title = self.columns[role].title
            cause = message("'{text}' under '{column}' is no clear number", text=text, column=title)
            raise InputError(cause, "Correct the cell") from error


def _system(row: _Row, crs: str | None) -> str | None:
    """The row's coordinate system, or else the sheet's. A bare zone takes its hemisphere."""
    own = row.text("crs")
    zone = parse_crs(crs).utm_zone if crs else None
    if zone and re.fullmatch(r"\d\d?", own):
        return crs if int(own) == int(zone[:-1]) else own + zone[-1]
    return own or crs


def _position(row: _Row, crs: str | None, countries: Collection[str]) -> Location:
    """Degrees come before x and y, unless a system was given for the whole sheet."""
    x, y, lat, lon = (row.text(role) for role in ("x", "y", "lat", "lon"))
    if lat and lon and not (crs and x and y):
        if not crs or "x" in row.columns:
            return Location(
                parse_degrees(lat, "lat", row.columns["lat"].title),
                parse_degrees(lon, "lon", row.columns["lon"].title),
            )
        x, y = lon, lat
    if x and y:
        if system := _system(row, crs):
            return Location(*from_projected(x, y, system), projected=(x, y, parse_crs(system).name))
        return Location(parse_degrees(y, "lat"), parse_degrees(x, "lon"))
    if row.text("position"):
        return Location.named(row.text("position"), countries)
    # Beside coordinates, a municipality only describes the row: its seat is not the row's place.
    if row.text("town") and not {"lat", "x", "position"} & set(row.columns):
        text = ", ".join(filter(None, (row.text("town"), row.text("state"))))
        return Location.named(text, countries)
    raise InputError("the point has no position", "Give its latitude and longitude")


def _elevation(row: _Row) -> float | None:
    height = row.number("elevation", "m|ft")
    if height is None or height in cells.MISSING_CODES:
        return None
    if row.columns["elevation"].unit == "ft":
        height *= METRES_PER_FOOT
    if off_land(pd.Series([height]).to_numpy())[0]:
        cause = message("no land is at {height:g} m", height=height)
        raise InputError(cause, "Give metres, or no elevation")
    return height


def _duration(row: _Row) -> str | None:
    text = row.text("duration")
    if re.search(r"[A-Za-z]", text):
        return str(parse_duration(text))
    if (value := row.number("duration")) is None:
        return None
    minutes = value * 60 if row.columns["duration"].unit == "h" else value
    return str(parse_duration(f"{minutes:.4f}".rstrip("0").rstrip(".") + "min"))


def _period(row: _Row) -> float | None:
    years = row.number("period", "anos?|years?")
    if years is not None:
        non_exceedance([years])
    return years


def _area(row: _Row) -> float | None:
    """The row's area in km². Zero stands for a point."""
    if not (area := row.number("area")):
        return None
    return float(checked_area(area * _KM2[row.columns["area"].unit]))


def _drainage(row: _Row) -> Drainage | None:
    """The row's data for a discharge, if the sheet has columns for them."""
    if not {"runoff", "length"} & set(row.columns):
        return None
    length, drop = (row.number(role, row.unit(role)) for role in ("length", "drop"))
    if length is not None:
        length *= _KM[row.columns["length"].unit]
    if drop is not None:
        drop *= {"ft": METRES_PER_FOOT, "km": 1000}.get(row.unit("drop"), 1)
    return Drainage(row.number("runoff"), length, drop).checked()


def _from_shape(shape: Any, catchments: bool) -> tuple[Location, tuple[str, ...]]:
    """A feature's location, and the notes on it."""
    if shape is None or shape.is_empty:
        raise InputError("the point has no position", "Give its latitude and longitude")
    if catchments and shape.area == 0:
        raise InputError("the feature is no polygon", "Give points and lines with --points")
    location = Location.of_polygon(shape)
    if catchments:
        checked_area(location.km2 or 0)
        return location, ()
    large = (location.km2 or 0) > POINT_KM2
    notes = (places_notices.POLYGON_AS_POINT(km2=POINT_KM2),) if large else ()
    return Location(location.lat, location.lon), notes


def _identifiers(table: Table, columns: dict[str, Column]) -> list[str]:
    """A name for each row: the column of codes, or else the first that tells the rows apart."""
    used = {column.number for role, column in columns.items() if role != "town"}
    code = table.take("point", "station", "name")
    if code is None or not table.rows[code].is_unique:
        free = [number for number in range(len(table.titles)) if number not in used]
        distinct = [n for n in free if table.rows[n].is_unique]
        worded = [n for n in distinct if n == 0 or table.rows[n].str.contains("[A-Za-z]").all()]
        if worded and table.take("point", "station") in (None, columns.get("town", [None])[0]):
            code = worded[0]
    if code is None:
        return [str(number + 1) for number in range(len(table.rows))]
    return table.codes(code).tolist()


def _decimal_marks(table: Table, columns: dict[str, Column]) -> dict[str, str]:
    """By role, the mark that its cells prove, or the other columns, or the file's kind; or ""."""
    proved = {
        role: {cells.decimal_mark(text) for text in table.rows[column.number].unique()} - {""}
        for role, column in columns.items()
    }
    anywhere = set().union(*proved.values())
    usual = min(anywhere) if len(anywhere) == 1 else {";": ",", "": "."}.get(table.delimiter, "")
    return {role: min(marks) if len(marks) == 1 else usual for role, marks in proved.items()}


def _used_columns(table: Table, shapes: list[Any] | None) -> dict[str, Column]:
    """The columns by role. What is said about them is added to the table's notices."""
    try:
        columns = columns_by_role(table.titles)
    except InputError as error:
        raise error.at(table.name) from None
    roles = set(columns)
    if shapes is None and not (
        {"lat", "lon"} <= roles or {"x", "y"} <= roles or {"position", "town"} & roles
    ):
        raise InputError(
            message("no column gives a position, among {titles}", titles=some(table.titles, 8)),
            "Add lat and lon, or x and y, or a column of towns called place",
            file=table.name,
        )
    if shapes is not None and any(shape is not None and shape.area > 0 for shape in shapes):
        columns.pop("area", None)  # a polygon has its own
    if "area" in columns and columns["area"].unit not in _KM2:
        table.account.notices.append(
            places_notices.AREA_WITHOUT_UNIT(column=columns.pop("area").title)
        )
    if {"length", "drop"} <= roles and columns["length"].unit not in _KM:
        table.account.notices.append(
            design_notices.LENGTH_WITHOUT_UNIT(column=columns.pop("length").title)
        )
    if not {"length", "drop"} <= set(columns):  # one alone is likely the structure's own
        columns = {role: one for role, one in columns.items() if role not in ("length", "drop")}
    if "runoff" in roles and "area" not in roles and len(columns["runoff"].title) == 1:
        del columns["runoff"]  # without an area, a C may stand for anything
    duration = columns.get("duration")
    if (
        duration
        and not duration.unit
        and table.rows[duration.number].str.fullmatch(r"[\d.,]+").any()
    ):
        table.account.notices.append(places_notices.SHEET_MINUTES_ASSUMED(column=duration.title))
    if taken := [columns[role].title for role in _OWN_VALUES if role in columns]:
        table.account.notices.append(
            places_notices.COLUMNS_TAKEN(columns=joined(f"'{t}'" for t in taken))
        )
    return columns


def _table_and_shapes(path: Path, vector: bool) -> tuple[Table, list[Any] | None]:
    if not vector and not is_vector_file(path):
        return read_table(path), None
    from regional.io.vectors import read_features  # GeoPandas is slow to load

    features = read_features(path)
    attributes = pd.DataFrame(features.drop(columns=features.geometry.name))
    if attributes.columns.empty:
        attributes["point"] = range(1, len(features) + 1)
    table = from_frame(attributes, str(path), Dialect())
    table.rows.index = pd.RangeIndex(1, len(features) + 1)
    return table, features.geometry.tolist()


def read_sheet(
    path: Path, crs: str | None = None, countries: Collection[str] = (), catchments: bool = False
) -> Sheet:
    """The places of a table or a vector file. With `catchments`, its polygons keep their areas.

    `crs` is that of x and y. See `find_town` for `countries`.
    """
    if crs:
        parse_crs(crs)
    table, shapes = _table_and_shapes(path, vector=catchments)
    columns = _used_columns(table, shapes)
    marks = _decimal_marks(table, columns)
    requests = []
    rows = zip(
        table.rows.index, _identifiers(table, columns), table.rows.to_numpy().tolist(), strict=True
    )
    for at, (line, point, texts) in enumerate(rows):
        row, request = _Row(texts, columns, marks), Request(point, None, line=line)
        try:
            if shapes:
                location, notes = _from_shape(shapes[at], catchments)
            else:
                location, notes = _position(row, crs, countries), ()
            request = request._replace(location=location, notes=notes)
            location = replace(location, elevation=_elevation(row), km2=_area(row) or location.km2)
            request = request._replace(
                location=location,
                duration=_duration(row),
                period=_period(row),
                drainage=_drainage(row),
            )
        except InputError as error:
            request = request._replace(fault=error)
        requests.append(request)
    own = table.rows.set_axis(table.titles, axis=1).reset_index(drop=True)
    brazilian = table.delimiter == ";"
    return Sheet(
        requests, table.name, own, shapes, frozenset(columns), brazilian, table.account.notices
    )
