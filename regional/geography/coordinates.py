"""Coordinates as people write them: decimal commas, minutes and seconds, and map projections."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Literal

import numpy as np

from regional.errors import InputError
from regional.messages import Message, message

# pyproj is imported where it is used, so that a query in degrees does not wait for it.
if TYPE_CHECKING:
    from pyproj import CRS, Transformer

Axis = Literal["lat", "lon"]

# Portuguese has L (leste) for east and O (oeste) for west.
_SIDES: dict[Axis, dict[str, int]] = {
    "lat": {"n": 1, "s": -1},
    "lon": {"e": 1, "l": 1, "w": -1, "o": -1},
}
_SIDE_WORDS = re.compile(r"(?<![a-z])(north|south|east|west|norte|sul|leste|oeste)(?![a-z])")
_NUMBER = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[nsewol])?\s*(?P<sign>[+-])?\s*(?P<degrees>{_NUMBER})"
    rf"(?:\s*[°d:\s]\s*(?P<minutes>{_NUMBER})(?:\s*[':\s]\s*(?P<seconds>{_NUMBER})\s*\"?|\s*')?|\s*°)?"
    r"\s*(?P<after>[nsewol])?"
)
_LOOKALIKES = str.maketrans("º˚′’‘´`″”“−–", "°°'''''\"\"\"--")
# A projection is used some way outside its own zone: a state may keep to one UTM zone.
_ZONE_MARGIN_DEGREES = 6.0
# No UTM easting in use is smaller. One that is has lost digits, or is in km.
_LEAST_UTM_EASTING = 10_000


def _tidy(text: str) -> str:
    text = " ".join(text.translate(_LOOKALIKES).lower().split())
    return _SIDE_WORDS.sub(lambda word: word[1][0], text).replace("''", '"').removeprefix("'")


def _angle(text: str, axis: Axis) -> float | None:
    """The degrees that a tidy text gives on this axis, or None if it gives none."""
    found = _ANGLE.fullmatch(text.strip())
    if not found or (found["before"] and found["after"]):
        return None
    parts = [part for part in found.group("degrees", "minutes", "seconds") if part]
    values = [float(part.replace(",", ".")) for part in parts]
    if not all(part.isdigit() for part in parts[:-1]) or any(v >= 60 for v in values[1:]):
        return None
    sign = -1 if found["sign"] == "-" else 1
    if side := found["before"] or found["after"]:
        if side not in _SIDES[axis] or (found["sign"] and sign != _SIDES[axis][side]):
            return None
        sign = _SIDES[axis][side]
    return round(sign * sum(value / 60**place for place, value in enumerate(values)), 10)


def parse_degrees(text: str | float, axis: Axis) -> float:
    """A latitude or a longitude in decimal degrees, with south and west negative.

    >>> parse_degrees("-26,9194", "lat"), parse_degrees("49°03'54\\"O", "lon")
    (-26.9194, -49.065)
    """
    try:
        value: float | None = float(text)
    except ValueError:
        value = _angle(_tidy(str(text)), axis)
    if value is not None and abs(value) <= (90 if axis == "lat" else 360):
        return value
    if axis == "lat":
        cause = message("'{text}' is not a latitude", text=str(text)[:40])
    else:
        cause = message("'{text}' is not a longitude", text=str(text)[:40])
    if value is not None and abs(value) > _LEAST_UTM_EASTING:
        raise InputError(cause, "Give projected coordinates as x and y, with their CRS (--crs)")
    if value is not None and np.isfinite(value):
        raise InputError(cause, "That is no place on the globe: check its digits")
    raise InputError(cause, "Write degrees as -26.9194 or 26°55'10\"S")


def _halves(text: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a text in two at a space, a separator or the side of the first half."""
    for cut in re.finditer(r"\s*[;/]\s*|\s*,\s*|\s+|(?<=[nsewol])(?=\d)", text):
        yield text[: cut.start()], text[cut.end() :]


def parse_position(text: str) -> tuple[float, float] | None:
    """The latitude and longitude in one text, or None if it is no pair of coordinates.

    The latitude comes first, unless letters say otherwise.

    >>> parse_position("-26,9194 -49,0661"), parse_position("49°30'W 26°45'S")
    ((-26.9194, -49.0661), (-26.75, -49.5))
    """
    readings = set()
    for first, second in _halves(_tidy(text).strip("()[] ")):
        lat, lon = _angle(first, "lat"), _angle(second, "lon")
        if lat is None or lon is None:
            lat, lon = _angle(second, "lat"), _angle(first, "lon")
        if lat is not None and lon is not None and abs(lat) <= 90 and abs(lon) <= 360:
            readings.add((lat, lon))
    if len(readings) > 1:
        cause = message("'{text}' can be read as more than one position", text=text)
        raise InputError(cause, "Put a semicolon between the latitude and the longitude")
    return readings.pop() if readings else None


def format_degrees(value: float, axis: Axis, sides: str = "NSEW") -> str:
    """Degrees, minutes and whole seconds. `sides` are the letters for north, south, east and west.

    >>> format_degrees(-26.9194, "lat"), format_degrees(-49.0661, "lon", "NSLO")
    ('26°55′10″ S', '49°03′58″ O')
    """
    minutes, seconds = divmod(round(abs(value) * 3600), 60)
    letters = sides[:2] if axis == "lat" else sides[2:]
    side = letters[1] if value < 0 else letters[0]
    return f"{minutes // 60}°{minutes % 60:02d}′{seconds:02d}″ {side}"


@cache
def parse_crs(text: str) -> CRS:
    """A coordinate system from its EPSG code, its name, or a UTM zone such as "UTM 22S".

    A bare zone is on WGS 84, which is within a metre of SIRGAS 2000. Its S means south, and
    any other letter is a band of latitude, as in 22J.
    """
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    zone = re.fullmatch(r"(?:utm)?\s*(\d{1,2})\s*([c-hj-np-x])", text.strip().lower())
    if zone and 1 <= int(zone[1]) <= 60:
        return CRS.from_epsg((32700 if zone[2] == "s" or zone[2] < "n" else 32600) + int(zone[1]))
    try:
        crs = CRS.from_user_input(text.strip())
    except CRSError:
        crs = None
    # PROJ answers a loose name, such as "SIRGAS", with whichever system it finds first.
    loose = crs is not None and not re.search(r"[:+\[]|^\s*\d+\s*$", text)
    if crs is None or (loose and crs.name.lower() != text.strip().lower()):
        raise InputError(
            message("'{text}' is not a coordinate system", text=text[:60]),
            "Give its code, such as EPSG:31982 for SIRGAS 2000 / UTM zone 22S",
        )
    if not (crs.is_projected or crs.is_geographic):
        cause = message("{name} is not a system of map coordinates", name=crs.name)
        raise InputError(cause, "Give a projection, such as EPSG:31982")
    return crs


@cache
def _to_degrees(crs: CRS) -> Transformer:
    from pyproj import Transformer

    return Transformer.from_crs(crs, 4326, always_xy=True)


def _lengths(text: str | float) -> list[float]:
    """What a projected coordinate may mean. The mark in 692.123 is for decimals or thousands."""
    if not isinstance(text, str):
        return [float(text)]
    digits = re.sub(r"\s|m?[ens]$|m$", "", _tidy(text))
    found = []
    for thousands, decimal in ((",", "."), (".", ",")):
        group, mark = re.escape(thousands), re.escape(decimal)
        if re.fullmatch(rf"[+-]?(\d+|[1-9]\d{{0,2}}({group}\d{{3}})+)({mark}\d+)?", digits):
            found.append(float(digits.replace(thousands, "").replace(decimal, ".")))
    if not found:
        cause = message("'{text}' is not a projected coordinate", text=text[:40])
        raise InputError(cause, "Write it as 692015.3 or 7.020.997,5")
    return sorted(set(found))


def _unprojected(x: float, y: float, crs: CRS) -> tuple[float, float] | None:
    """The latitude and longitude, or None if the system is not meant for use there."""
    lon, lat = _to_degrees(crs).transform(x, y)
    if not np.isfinite([lon, lat]).all() or (crs.utm_zone and abs(x) < _LEAST_UTM_EASTING):
        return None
    if area := crs.area_of_use:
        width = (area.east - area.west) % 360 or 360
        from_middle = abs((lon - area.west - width / 2 + 180) % 360 - 180)
        beyond = max(area.south - lat, lat - area.north, from_middle - width / 2)
        if beyond > _ZONE_MARGIN_DEGREES:
            return None
    return float(lat), float(lon)


def from_projected(x: str | float, y: str | float, crs: str) -> tuple[float, float]:
    """The latitude and longitude on WGS 84 of an easting and a northing.

    >>> np.round(from_projected("692.015,3", "7.020.997", "EPSG:31982"), 3)
    array([-26.92 , -49.066])
    """
    system = parse_crs(crs)
    if system.is_geographic:
        lon, lat = _to_degrees(system).transform(parse_degrees(x, "lon"), parse_degrees(y, "lat"))
        return float(lat), float(lon)
    pairs = list(product(_lengths(x), _lengths(y)))
    found = [place for pair in pairs if (place := _unprojected(*pair, system))]
    if len(found) == 1:
        return found[0]
    if found:
        cause = message("x {x} and y {y} can be read as more than one position", x=x, y=y)
        raise InputError(cause, "Write them without a mark between thousands")
    cause = message("x {x} and y {y} are outside the area of {name}", x=x, y=y, name=system.name)
    if any(_unprojected(north, east, system) for east, north in pairs):
        raise InputError(cause, "They seem to be swapped: x is the easting, and y the northing")
    raise InputError(cause, "Check the zone, and that they are in its units")


def to_utm(lat: float, lon: float) -> tuple[float, float, str]:
    """The easting and northing in metres on WGS 84, and the zone, as in "22S" for 22 south."""
    zone = f"{int((lon + 180) % 360 // 6) + 1}{'S' if lat < 0 else 'N'}"
    east, north = _to_degrees(parse_crs(zone)).transform(lon, lat, direction="INVERSE")
    return east, north, zone


def likely_slip(lat: float, lon: float, covered: Callable[[float, float], bool]) -> Message | None:
    """For a point that is not `covered`, the lost sign or the swap that would bring it in.

    >>> likely_slip(26.9, -49.1, lambda lat, lon: lat < 0 and lon < -40)
    'A minus sign seems to be lost: try latitude -26.9, longitude -49.1.'
    """
    for swapped in (False, True):
        first, second = (lon, lat) if swapped else (lat, lon)
        for y, x in product((first, -first), (second, -second)):
            if (y, x) == (lat, lon) or abs(y) > 90 or not covered(y, x):
                continue
            place = message("try latitude {lat:g}, longitude {lon:g}", lat=y, lon=x)
            if swapped:
                return message("They seem to be swapped: {advice}.", advice=place)
            if y < lat or x < lon:
                return message("A minus sign seems to be lost: {advice}.", advice=place)
            return message("A minus sign seems to be one too many: {advice}.", advice=place)
    return None
