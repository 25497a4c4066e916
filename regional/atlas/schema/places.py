"""Sites, zones, shapes and rasters as variables."""

from __future__ import annotations

import numpy as np
import shapely

from regional.atlas.netcdf import Group
from regional.spatial.sites import Sites
from regional.spatial.terrain import Covariate, Surface
from regional.spatial.zones import Zones


def put_sites(group: Group, sites: Sites) -> None:
    """Add the gauges' positions, heights and drifts."""
    group.put("lat", "gauge", sites.lat, "degrees_north")
    group.put("lon", "gauge", sites.lon, "degrees_east")
    group.put("height", "gauge", sites.height, "km")
    group.put("height_variance", "gauge", sites.height_variance, "km2")
    if sites.drift.shape[1]:
        group.put("drift_value", "gauge drift", sites.drift)
        group.put("drift_variance", "gauge drift", sites.drift_variance)


def read_sites(group: Group) -> Sites:
    """The sites that `put_sites` added."""
    none = np.empty((len(group["lat"]), 0))
    return Sites(
        group["lat"],
        group["lon"],
        group["height"],
        group["height_variance"],
        group.arrays.get("drift_value", none),
        group.arrays.get("drift_variance", none),
    )


def put_shapes(group: Group, shapes: list[shapely.Geometry]) -> None:
    """Add shapes in degrees, as well-known binary, one after another."""
    encoded = [shape.wkb for shape in shapes]
    group.put("wkb", "byte", np.frombuffer(b"".join(encoded), np.uint8))
    group.put("wkb_length", "shape", [len(one) for one in encoded])


def read_shapes(group: Group) -> list[shapely.Geometry]:
    """The shapes that `put_shapes` added."""
    parts = np.split(group["wkb"], np.cumsum(group["wkb_length"])[:-1])
    return [shapely.from_wkb(part.tobytes()) for part in parts]


def zones_group(zones: Zones) -> Group:
    """Zones as polygons, or as labelled points."""
    group = Group()
    group.put_texts("name", "zone", zones.names)
    if zones.shapes:
        put_shapes(group, zones.shapes)
    else:
        group.put("xyz", "gauge axis", zones.xyz, "km")
        group.put("zone_number", "gauge", zones.labels)
    return group


def read_zones(group: Group) -> Zones:
    """The zones that `zones_group` was given."""
    names = group.texts("name").tolist()
    if "wkb" in group.arrays:
        return Zones(names, shapes=read_shapes(group))
    return Zones(names, group["xyz"], group["zone_number"])


def covariate_group(covariate: Covariate, units: str = "") -> Group:
    """A height or drift at the gauges where it is known, and its raster if it has one."""
    group = Group()
    group.put("xyz", "gauge axis", covariate.xyz, "km")
    group.put("value", "gauge", covariate.values, units)
    if raster := covariate.surface:
        group.put("raster", "raster_row raster_column", raster.values, units)
        edges = {"west": raster.west, "north": raster.north, "dx": raster.dx, "dy": raster.dy}
        group.attributes |= {name: float(degrees) for name, degrees in edges.items()}
    return group


def read_covariate(group: Group) -> Covariate:
    """The covariate that `covariate_group` was given."""
    raster = None
    if "raster" in group.arrays:
        edges = (group.attributes[name] for name in ("west", "north", "dx", "dy"))
        raster = Surface(group["raster"], *edges)
    return Covariate(group["xyz"], group["value"], raster)
