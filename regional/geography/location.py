"""The place that a design depth is for: a point, a town or a catchment."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import shapely

from regional.arrays import Array
from regional.geography.coordinates import parse_position
from regional.geography.towns import Town, find_town

# Design depths vary over tens of km, so a mean over this many cells is good to 0.1 %.
_CELLS = 100


def area_km2(shape: shapely.Geometry) -> float:
    """The area on the ellipsoid of polygons in longitude and latitude."""
    from pyproj import Geod  # late, so that a query at a point does not wait for it

    parts = shapely.orient_polygons(polygons_in(shape))
    return abs(Geod(ellps="WGS84").geometry_area_perimeter(parts)[0]) / 1e6


def polygons_in(shape: shapely.Geometry) -> shapely.MultiPolygon:
    """A shape without its stray lines and points."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon([part for part in parts if part.area > 0])


def sample_points(shape: shapely.Geometry) -> tuple[Array, Array, Array]:
    """Latitudes and longitudes all over a polygon, and the share of its area around each."""
    pieces = []
    side = np.sqrt(shape.area / _CELLS)
    for part in shapely.get_parts(polygons_in(shape)):
        west, south, east, north = part.bounds
        step = max(side, (east - west) / _CELLS, (north - south) / _CELLS)
        x, y = np.meshgrid(np.arange(west, east, step), np.arange(south, north, step))
        cells = shapely.box(x, y, x + step, y + step).ravel()
        shapely.prepare(part)
        pieces.extend(shapely.intersection(cells[shapely.intersects(part, cells)], part))
    kept = [piece for piece in pieces if piece.area > 0]
    lon, lat = shapely.get_coordinates(shapely.centroid(kept)).T
    weights = shapely.area(kept) * np.cos(np.radians(lat))
    return lat, lon, weights / weights.sum()


@dataclass(frozen=True)
class Location:
    """A place in degrees on WGS 84. With a `shape`, the position is that of a point inside it.

    `km2` is the area to reduce the depths to. `projected` is the easting, northing and name of the
    coordinate system, if the place was given that way.
    """

    lat: float
    lon: float
    name: str = ""
    elevation: float | None = None
    km2: float | None = None
    shape: shapely.Geometry | None = None
    town: Town | None = None
    projected: tuple[str, str, str] | None = None

    @classmethod
    def named(cls, text: str, countries: Collection[str] = ()) -> Location:
        """A town, or a pair of coordinates in one text. See `find_town` for `countries`."""
        if position := parse_position(text):
            return cls(*position)
        town = find_town(text, countries)
        return cls(town.lat, town.lon, town.label, town=town)

    @classmethod
    def of_polygon(cls, shape: shapely.Geometry, name: str = "") -> Location:
        """A catchment, from its outline in longitude and latitude."""
        centre = shape.centroid
        if not shape.intersects(centre):
            centre = shape.point_on_surface()
        return cls(centre.y, centre.x, name, km2=area_km2(shape), shape=polygons_in(shape))
