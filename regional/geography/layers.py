"""Land, coasts, borders, rivers and lakes, from Natural Earth, in longitude and latitude.

Countries and coasts are drawn for a scale of 1:10 million, and are good to a few km. States,
rivers and lakes are drawn for 1:50 million. They show where a place is, and settle no boundary.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.geography.shape_files import read_shapes
from regional.messages import message
from regional.sphere import KM_PER_DEGREE, unwrap

Layer = Literal["land", "coast", "borders", "state_borders", "rivers", "lakes"]
LAYERS: tuple[Layer, ...] = ("land", "coast", "borders", "state_borders", "rivers", "lakes")
# A place on a beach or a small island may be this far off the land as it is drawn.
_SHORE_DEGREES = 0.25
_BEYOND_FRAME_DEGREES = 0.1


class Box(NamedTuple):
    """Bounds in degrees, in shapely's order. Across the date line, `east` is beyond 180."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, lat: float, lon: float, km: float) -> Box:
        """The box that reaches this far from a point in each direction."""
        high = km / KM_PER_DEGREE
        wide = min(high / np.cos(np.radians(lat)), 180)
        return cls(lon - wide, max(lat - high, -90), lon + wide, min(lat + high, 90))


WORLD = Box(-180, -90, 180, 90)


def _shifted(shapes: Array, degrees: float) -> Array:
    return shapely.transform(shapes, lambda points: points + np.array([degrees, 0]))


def _clipped(name: str, box: Box) -> Iterator[Geometry]:
    """The pieces of a stored layer within a box, at the box's own longitudes."""
    shapes, _ = read_shapes(name)
    for turn in (-360, 0, 360):
        if box.west - turn >= 180 or box.east - turn <= -180:
            continue
        frame = shapely.box(box.west - turn, box.south, box.east - turn, box.north)
        parts = shapely.get_parts(shapes[shapely.intersects(shapely.envelope(shapes), frame)])
        parts = parts[shapely.intersects(shapely.envelope(parts), frame)]
        pieces = shapely.get_parts(shapely.intersection(parts, frame))
        # A shape that only touches the frame leaves a line or a point.
        whole = shapely.get_dimensions(pieces) == shapely.get_dimensions(shapes[0])
        yield from _shifted(pieces[whole & ~shapely.is_empty(pieces)], turn)


@lru_cache(maxsize=1)
def _land_around(box: Box) -> Geometry:
    """The land of a slightly larger box, so that the frame is not taken for a shore."""
    west, south, east, north = box
    margin = _BEYOND_FRAME_DEGREES
    wider = Box(west - margin, south - margin, east + margin, north + margin)
    return shapely.MultiPolygon(
        list(shapely.get_parts(shapely.union_all(list(_clipped("countries", wider)))))
    )


def layer(name: Layer, box: tuple[float, ...] = WORLD, tolerance: float = 0) -> Geometry:
    """One layer within a box, as a MultiPolygon (land, lakes) or a MultiLineString.

    `box` is west, south, east and north. Detail finer than `tolerance` degrees is left out.

    >>> layer("land", (-50, -28, -49, -27)).area  # inland Santa Catarina
    1.0
    """
    if name not in LAYERS:
        raise InputError(
            message("there is no map layer '{name}'", name=name), suggest(name, LAYERS)
        )
    box = Box(*box)
    if name == "coast":
        shore = shapely.boundary(_land_around(box))
        lines = shapely.get_parts(shapely.intersection(shore, shapely.box(*box)))
        shape = shapely.MultiLineString([line for line in lines if line.length > 0])
    elif name == "land":
        land = shapely.intersection(_land_around(box), shapely.box(*box))
        shape = shapely.MultiPolygon([part for part in shapely.get_parts(land) if part.area > 0])
    elif name == "lakes":
        shape = shapely.MultiPolygon(list(_clipped(name, box)))
    else:
        shape = shapely.MultiLineString(list(_clipped(name, box)))
    return shape.simplify(tolerance) if tolerance else shape


def outline(*codes: str) -> Geometry:
    """The area of some countries ("BR") or states ("BR-SC") together.

    There are states for Brazil, the USA, Canada and Australia.
    """
    known: dict[str, Geometry] = {}
    for name in ("countries", "states"):
        shapes, names = read_shapes(name)
        known |= {code: shape for code, shape in zip(names.tolist(), shapes, strict=True) if code}
    for code in codes:
        if code.upper() not in known:
            cause = message("there is no country or state '{code}'", code=code)
            raise InputError(cause, "Give a code such as BR or BR-SC")
    return shapely.union_all([known[code.upper()] for code in codes])


def countries_at(lat: ArrayLike, lon: ArrayLike) -> list[str]:
    """The two-letter codes of the countries that hold any of these points."""
    shapes, codes = read_shapes("countries")
    points = shapely.points(unwrap(np.atleast_1d(lon), 0), np.atleast_1d(lat))
    held = shapely.STRtree(points).query(shapes, "intersects")[0]
    if not len(held):
        held = shapely.STRtree(shapes).query_nearest(points, max_distance=_SHORE_DEGREES)[1]
    return sorted(set(codes[held].tolist()) - {""})
