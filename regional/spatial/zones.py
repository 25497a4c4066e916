"""Named parts of the map, and the outline of a network."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from regional.arrays import Array
from regional.spatial.sites import Sites
from regional.sphere import KM_PER_DEGREE, Plane, cartesian, geographic, nearest, unwrap

_MARGIN_KM = (5, 100)  # the least and most by which a network's hull is widened; a judgement
EDGE_DEGREES = 0.05  # between the points that stand for a zone's edge
_STEPS_ACROSS = 200  # pieces into which an area's outline is cut, so that it bends when projected
_ROUGH_KM_PER_DEGREE = 100

# Brazil, drawn up to some 100 km outside its borders, as longitude and latitude.
BRAZIL = (
    "POLYGON ((-53.4 -34.1, -57.9 -30.4, -56 -27.9, -54.1 -26.8, -54.9 -25.7, -54.7 -24.2, "
    "-55.8 -24.2, -56.1 -22.6, -58.3 -22.3, -58.5 -19.7, -58.7 -16.6, -60.5 -16.5, -60.8 -14, "
    "-65.4 -12.2, -65.7 -10.1, -68.6 -11.4, -70.9 -11.3, -73.4 -9.6, -74.3 -7.4, -73.1 -4.8, "
    "-70.2 -3.9, -70.3 2, -64.5 2.4, -65.1 4.5, -60 5.6, -59.2 2, -54.2 2.7, -51.4 4.8, -49 1, "
    "-39.5 -2.3, -32 -3.5, -34.3 -8.5, -39.3 -20, -41.6 -23.4, -47.8 -25.8, -48.3 -28.8, "
    "-53.4 -34.1))"
)


def inside(shape: shapely.Geometry, lat: Array, lon: Array) -> Array:
    """Which points lie in a shape that is given in degrees."""
    shapely.prepare(shape)
    west, _, east, _ = shape.bounds
    return shapely.intersects_xy(shape, unwrap(lon, (west + east) / 2), lat)


def in_brazil(lat: Array, lon: Array) -> Array:
    """Which points lie in Brazil, or just outside its borders."""
    return inside(shapely.from_wkt(BRAZIL), lat, lon)


def _to_degrees(shape: shapely.Geometry, plane: Plane, step_km: float) -> shapely.Geometry:
    """A shape on the plane, in longitude and latitude. Its edges are first cut to `step_km`."""
    moved = shapely.transform(
        shapely.segmentize(shape, step_km), lambda xy: np.c_[plane.unproject(xy)[::-1]]
    )
    return shapely.make_valid(moved, method="structure", keep_collapsed=False)


def spacing_km(xyz: Array) -> Array:
    """Each gauge's mean distance to its three nearest."""
    return nearest(xyz, xyz, 4)[0][:, 1:].mean(axis=1) if len(xyz) > 1 else np.zeros(1)


def buffered_hull(lat: Array, lon: Array) -> shapely.Geometry:
    """The gauges' convex hull, widened by their usual spacing."""
    plane = Plane.around(lat, lon)
    margin = float(np.clip(np.median(spacing_km(cartesian(lat, lon))), *_MARGIN_KM))
    hull = shapely.multipoints(plane.project(lat, lon)).convex_hull.buffer(margin)
    outline = _to_degrees(hull, plane, 2 * margin)
    if inside(outline, lat, lon).all():
        return outline
    # Around a pole the hull has no outline in degrees, so it is drawn in degrees.
    hull = shapely.multipoints(np.c_[unwrap(lon, plane.lon), lat]).convex_hull
    return hull.buffer(margin / KM_PER_DEGREE).intersection(shapely.box(-720, -90, 720, 90))


@dataclass(frozen=True)
class Zones:
    """Zones given as `shapes`, or made of the places nearest to labelled points.

    A place outside every shape goes to the nearest one.
    """

    names: list[str]
    xyz: Array = field(default_factory=lambda: np.empty((0, 3)))
    labels: Array = field(default_factory=lambda: np.empty(0, int))
    shapes: list[shapely.Geometry] = field(default_factory=list)

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        """Earth-centred points along the shapes' edges, and the zone of each."""
        points, owner = shapely.get_coordinates(
            shapely.segmentize(self.shapes, EDGE_DEGREES), return_index=True
        )
        return cartesian(points[:, 1], points[:, 0]), owner

    def containing(self, sites: Sites) -> Array:
        """The first shape that holds each site; −1 for none."""
        found = np.full(len(sites), -1)
        for number, shape in reversed(list(enumerate(self.shapes))):
            found[inside(shape, sites.lat, sites.lon)] = number
        return found

    def locate(self, sites: Sites) -> Array:
        """The number of each site's zone."""
        if len(self.names) == 1:
            return np.zeros(len(sites), int)
        found = self.containing(sites)
        if (loose := found < 0).any():
            xyz, labels = self._edges if self.shapes else (self.xyz, self.labels)
            found[loose] = labels[nearest(xyz, sites.xyz[loose])[1][:, 0]]
        return found

    def polygons(self, area: shapely.Geometry) -> list[shapely.Geometry]:
        """Each zone's part of the area. Together they cover it, and none overlap."""
        if len(self.names) == 1:
            return [area]
        west, south, east, north = area.bounds
        step = max(east - west, north - south) / _STEPS_ACROSS
        parts, left = [], area
        for shape in self.shapes:
            parts.append(left.intersection(shape))
            left = left.difference(shape)
        parts = parts or [shapely.Polygon()] * len(self.names)
        if left.area > 0:
            cells = self._thiessen(shapely.segmentize(area, step), step)
            parts = [a.union(left.intersection(b)) for a, b in zip(parts, cells, strict=True)]
        return [part.buffer(0) for part in parts]

    def _thiessen(self, area: shapely.Geometry, step: float) -> list[shapely.Geometry]:
        """For each zone, the places around the area that are nearer to it than to any other."""
        xyz, labels = self._edges if self.shapes else (self.xyz, self.labels)
        step_km = _ROUGH_KM_PER_DEGREE * step
        lon, lat = shapely.get_coordinates(area).T
        plane = Plane.around(lat, lon)
        plane = Plane(plane.lat, float(unwrap(plane.lon, lon.mean())))
        xy, first = np.unique(plane.project(*geographic(xyz)).round(3), axis=0, return_index=True)
        frame = shapely.multipoints(plane.project(lat, lon)).convex_hull.buffer(step_km)
        cells = shapely.voronoi_polygons(shapely.multipoints(xy), extend_to=frame, ordered=True)
        cells = shapely.make_valid(shapely.get_parts(cells))
        zones = (shapely.union_all(cells[labels[first] == k]) for k in range(len(self.names)))
        return [_to_degrees(zone.intersection(frame), plane, step_km) for zone in zones]
