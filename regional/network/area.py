"""Reads the study area: its boundary, zones, heights and drifts."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely

from regional.arrays import Array
from regional.errors import InputError
from regional.geography.layers import layer
from regional.notices import study as study_notices
from regional.settings.sections import AreaSettings
from regional.settings.study import located
from regional.spatial.grid import Grid
from regional.spatial.terrain import Surface
from regional.spatial.zones import Zones, buffered_hull, inside
from regional.sphere import KM_PER_DEGREE, Plane, unwrap

# A coarse grid misses mountain gauges by less. A usual gap beyond it suggests feet.
_HEIGHTS_AGREE_M = 300
# Gauges just outside a boundary still inform it.
_NEAR_BOUNDARY_DEGREES = 1
# The coast is drawn to within a few km, so the default area keeps this strip of sea.
_SHORE_KM = 5
# With a larger share of gauges off the land, the drawn coast is no guide to the network.
_MOST_AT_SEA = 0.25


class StudyArea(NamedTuple):
    """The boundary in degrees, and the rasters. A positive drift is held as its logarithm."""

    boundary: shapely.Geometry
    elevation: Surface | None
    drifts: list[Surface]
    notices: list[str]


def read_zones(given: Any, column: str | None, folder: Path) -> Zones | None:
    """The polygons of a file, named by a column; None if no file is given."""
    if given is None:
        return None
    from regional.io.vectors import read_polygons

    shapes = read_polygons(located(given, folder), column)
    return Zones(list(shapes), shapes=list(shapes.values()))


def default_area(lat: Array, lon: Array) -> shapely.Geometry:
    """The gauges' buffered hull, without the sea. Every gauge stays inside it."""
    hull = buffered_hull(lat, lon)
    margin = _SHORE_KM / KM_PER_DEGREE
    land = layer("land", hull.buffer(margin).bounds, margin / 5).buffer(margin, quad_segs=2)
    gauges = shapely.points(unwrap(lon, hull.centroid.x), lat)
    shapely.prepare(land)
    at_sea = ~shapely.intersects(land, gauges)
    if at_sea.mean() > _MOST_AT_SEA:
        return hull
    # A gauge off the land as it is drawn stands on an island too small to be drawn.
    islands = shapely.buffer(gauges[at_sea], margin, quad_segs=4)
    parts = shapely.get_parts(hull.intersection(shapely.union_all([land, *islands])))
    return shapely.union_all(parts[shapely.area(parts) > 0])


def _boundary(given: Any, folder: Path, stations: pd.DataFrame) -> shapely.Geometry:
    lat, lon = stations["lat"].to_numpy(), stations["lon"].to_numpy()
    zones = read_zones(given, None, folder)
    if zones is None:
        return default_area(lat, lon)
    # Longitudes run on past 180° around the gauges, so that the date line cuts nothing.
    centre = Plane.around(lat, lon).lon
    parts = shapely.transform(zones.shapes, lambda xy: np.c_[unwrap(xy[:, 0], centre), xy[:, 1]])
    boundary = shapely.union_all(shapely.make_valid(parts)).buffer(0)
    if not inside(boundary.envelope.buffer(_NEAR_BOUNDARY_DEGREES), lat, lon).any():
        raise InputError(
            "no gauge is in or near the boundary",
            "Check its CRS, and the signs of the positions",
            file=given,
        )
    return boundary


def extent(stations: pd.DataFrame, boundary: shapely.Geometry) -> tuple[float, float, float, float]:
    """West, south, east and north of the boundary and the gauges together, in degrees."""
    lon = unwrap(stations["lon"].to_numpy(), boundary.centroid.x)
    return shapely.multipoints(np.c_[lon, stations["lat"]]).union(boundary.envelope).bounds


def _raster(
    given: Any, folder: Path, stations: pd.DataFrame, boundary: shapely.Geometry, notices: list[str]
) -> Surface:
    from regional.io.rasters import read_surface

    surface, remarks = read_surface(located(given, folder), extent(stations, boundary))
    notices += remarks
    off = np.isnan(surface.sample(stations["lat"].to_numpy(), stations["lon"].to_numpy()))
    if off.all():
        raise InputError(
            "the raster covers none of the gauges", "Check its CRS and extent", file=given
        )
    if off.any():
        notices.append(study_notices.GAUGES_OFF_RASTER(count=off.sum(), file=Path(given).name))
    return surface


def read_area(area: AreaSettings, folder: Path, stations: pd.DataFrame) -> StudyArea:
    """Read the files of a study's [area] section, as far as they cover its gauges and boundary."""
    notices: list[str] = []
    boundary = _boundary(area.boundary, folder, stations)
    Grid.over(boundary, area.resolution_km, area.crs)  # refuses an impossible map before the fit
    elevation = None
    if area.elevation:
        elevation = _raster(area.elevation, folder, stations, boundary, notices)
        heights = elevation.sample(stations["lat"].to_numpy(), stations["lon"].to_numpy())
        usual_gap = (heights - stations["elevation_m"]).dropna().abs().median()
        if usual_gap > _HEIGHTS_AGREE_M:
            notices.append(study_notices.HEIGHTS_DISAGREE(metres=usual_gap))
    drifts = []
    for given in area.drift:
        drift = _raster(given, folder, stations, boundary, notices)
        if np.nanmin(drift.values) > 0:
            # The index is kriged as a logarithm, so a positive drift is taken as one too.
            drift = replace(drift, values=np.log(drift.values))
        drifts.append(drift)
    return StudyArea(boundary, elevation, drifts, notices)
