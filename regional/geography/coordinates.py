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

# The words for each hemisphere, in English, Portuguese, Spanish, French and German.
# A lone L is east (leste), and a lone O is west (oeste).
_HEMISPHERES: dict[tuple[Axis, int], str] = {
    ("lat", 1): "n north norte nord",
    ("lat", -1): "s south sul sur sud süd",
    ("lon", 1): "e l east leste este est ost",
    ("lon", -1): "w o west oeste ouest",
}
# Each word's axis and sign.
SIDES = {word: side for side, words in _HEMISPHERES.items() for word in words.split()}
_LETTERS = {word: words[0] for words in _HEMISPHERES.values() for word in words.split()}
_NUMBER = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[nsew])?\s*(?P<sign>[+-])?\s*(?P<degrees>{_NUMBER})"
    rf"(?:\s*[°d:\s]\s*(?P<minutes>{_NUMBER})(?:\s*[':\s]\s*(?P<seconds>{_NUMBER})\s*\"?|\s*')?|\s*°)?"
    r"\s*(?P<after>[nsew])?"
)
_LONGEST_ANGLE = 60  # characters
_LOOKALIKES = str.maketrans("º˚′’‘´`″”“−–", "°°'''''\"\"\"--")
# A projection is used some way outside its own zone: a state may keep to one UTM zone.
_ZONE_MARGIN_DEGREES = 6.0
# No UTM easting in use is smaller. One that is has lost digits, or is in km.
_LEAST_UTM_EASTING = 10_000


def _tidy(text: str) -> str:
    text = " ".join(text.translate(_LOOKALIKES).lower().split())
    text = re.sub(r"[a-zü]+", lambda word: _LETTERS.get(word[0], word[0]), text)
    return text.replace("''", '"').removeprefix("'")


def _angle(text: str, axis: Axis) -> float | None:
    """The degrees that a tidy text gives on this axis, or None if it gives none."""
    found = _ANGLE.fullmatch(text.strip()) if len(text) <= _LONGEST_ANGLE else None
    if not found or (found["before"] and found["after"]):
        return None
    parts = [part for part in found.group("degrees", "minutes", "seconds") if part]
    values = [float(part.replace(",", ".")) for part in parts]
    # Only the last part may have decimals: -27.359.123 is a spreadsheet's damage.
    if not all(part.isdigit() for part in parts[:-1]):
        return None
    minutes, seconds = [*values, 0, 0][1:3]
    if minutes >= 60 or seconds > 60:  # inventories round 59.6 seconds to 60
        return None
    sign = -1 if found["sign"] == "-" else 1
    if side := found["before"] or found["after"]:
        own_axis, own_sign = SIDES[side]
        if own_axis != axis or (found["sign"] and sign != own_sign):
            return None
        sign = own_sign
    return round(sign * sum(value / 60**place for place, value in enumerate(values)), 10)


def _no_angle(text: str | float, axis: Axis, remedy: str) -> InputError:
    if axis == "lat":
        return InputError(message("'{text}' is not a latitude", text=str(text)[:40]), remedy)
    return InputError(message("'{text}' is not a longitude", text=str(text)[:40]), remedy)


def sign_in_title(title: str, axis: Axis) -> int:
    """-1 if a title such as 'Lat (S)' names the south or the west alone, and else 1."""
    sides = {SIDES.get(word) for word in re.findall(r"[a-zü]+", title.lower())}
    return -1 if (axis, -1) in sides and (axis, 1) not in sides else 1


def parse_angle(text: str | float, axis: Axis, title: str = "") -> float:
    """Decimal degrees as they are written, even if they are off the globe.

    South and west are negative. The `title` of a column may name the hemisphere. A sign, a
    hemisphere and a title that contradict each other are refused.

    >>> parse_angle("27.5 Sul", "lat"), parse_angle("53 15", "lon", "Long (W)")
    (-27.5, -53.25)
    """
    tidy = _tidy(str(text))
    try:
        value: float | None = float(text)
    except ValueError:
        value = _angle(tidy, axis)
    if value is None or not np.isfinite(value):
        remedy = message("Write degrees as -26.9194 or 26°55'10\"S, with one sign or hemisphere")
        raise _no_angle(text, axis, remedy)
    if value <= 0 or sign_in_title(title, axis) > 0:
        return value
    if re.search(r"^[ne+]|[ne]$", tidy):
        cause = message("'{text}' is not in the hemisphere of '{title}'", text=text, title=title)
        raise InputError(cause, "Correct one of them")
    return -value


def parse_degrees(text: str | float, axis: Axis, title: str = "") -> float:
    """As `parse_angle`, for a latitude or a longitude that must be on the globe.

    >>> parse_degrees("-26,9194", "lat"), parse_degrees("49°03'54\\"O", "lon")
    (-26.9194, -49.065)
    """
    value = parse_angle(text, axis, title)
    if abs(value) <= (90 if axis == "lat" else 360):
        return value
    if abs(value) > _LEAST_UTM_EASTING:
        remedy = message("Give projected coordinates as x and y, with their CRS (--crs)")
    else:
        remedy = message("That is no place on the globe: check its digits")
    raise _no_angle(text, axis, remedy)


def _halves(text: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a text in two at a space, a separator or the side of the first half."""
    for cut in re.finditer(r"\s*[;/]\s*|\s*,\s*|\s+|(?<=[nsew])(?=\d)", text):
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
