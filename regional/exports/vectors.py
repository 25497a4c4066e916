"""Regions, gauges and isohyets as vector features."""

from __future__ import annotations

import errno
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely
import xarray as xr
from contourpy import contour_generator
from matplotlib.ticker import MaxNLocator
from shapely.affinity import translate

from regional.arrays import Array
from regional.atlas.atlas import Atlas

_SHORT = {"return_period": "period", "station_years": "st_years"}  # a shapefile allows ten letters
_FLAT_RANGE = 0.01  # of the highest value; a flatter map gets wider levels, so as not to draw noise
_WORLD = shapely.box(-180, -90, 180, 90)


def region_features(atlas: Atlas) -> gpd.GeoDataFrame:
    """The regions with their tests. They cover the study area, with no gap or overlap."""
    table = atlas.regions
    table = table[table["duration"] == atlas.durations[0]]
    return gpd.GeoDataFrame(
        table, geometry=atlas.model.zones.polygons(atlas.findings.network.boundary), crs=4326
    )


def gauge_features(atlas: Atlas) -> gpd.GeoDataFrame:
    """The gauges as points, with their regions and L-moments."""
    table = atlas.stations
    return gpd.GeoDataFrame(
        table, geometry=gpd.points_from_xy(table["lon"], table["lat"]), crs=4326
    )


def round_levels(values: Array, count: int = 10) -> Array:
    """About `count` round levels that span the values."""
    low, high = np.nanmin(values), np.nanmax(values)
    if high == low or high - low < _FLAT_RANGE * abs(high):
        margin = max(_FLAT_RANGE / 2 * abs(high), 1e-6)
        low, high = low - margin, high + margin
    return np.asarray(MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))


def isohyets(layers: list[xr.DataArray], boundary: shapely.Geometry) -> gpd.GeoDataFrame:
    """Lines of equal depth, at round values, of maps in degrees."""
    rows = []
    for layer in layers:
        lines = contour_generator(
            layer["lon"], layer["lat"], np.ma.masked_invalid(layer.to_numpy()), line_type="Separate"
        )
        for level in round_levels(layer.to_numpy()):
            line = shapely.MultiLineString([part for part in lines.lines(level) if len(part) > 1])
            parts = [part for part in shapely.get_parts(line.intersection(boundary)) if part.length]
            if parts:
                about = layer["duration"].item(), layer["return_period"].item(), level
                rows.append((*about, layer.attrs["climate"], shapely.MultiLineString(parts)))
    features = gpd.GeoDataFrame(
        rows, columns=["duration", "return_period", "depth_mm", "climate", "geometry"], crs=4326
    )
    months = layers[0].attrs.get("months") if layers else None
    return features.assign(months=months) if months else features


def _within_180(shape: shapely.Geometry) -> shapely.Geometry:
    """The shape cut at the date line, across which a study's own longitudes run on."""
    west, _south, east, _north = shape.bounds
    if shape.is_empty or (west >= -180 and east <= 180):
        return shape
    dimensions = shapely.get_dimensions(shape)
    if dimensions == 0:
        return shapely.Point((shape.x + 180) % 360 - 180, shape.y)
    parts = []
    for shift in (-360, 0, 360):
        piece = translate(shape, shift).intersection(_WORLD)
        parts += [part for part in shapely.get_parts(piece) if not part.is_empty]
    # A shape that only touches the line leaves a point or an edge on its other side.
    parts = [part for part in parts if shapely.get_dimensions(part) == dimensions]
    return shapely.union_all(parts) if dimensions == 2 else shapely.MultiLineString(parts)


def write_features(
    features: gpd.GeoDataFrame, path: Path, crs: str, layer: str | None = None
) -> None:
    """Write one layer in the given CRS. GeoJSON stays in WGS 84, as RFC 7946 demands."""
    options = {}
    if path.suffix == ".geojson":
        shapes = [_within_180(shape) for shape in features.geometry]
        features = features.set_geometry(gpd.GeoSeries(shapes, features.index, crs=4326))
        options["RFC7946"] = "YES"  # GDAL then turns the rings, and writes no `crs`
    else:
        features = features.to_crs(crs)
    if path.suffix == ".shp":
        features = features.rename(columns=_SHORT)
    multi = layer != "gauges"
    try:
        features.to_file(path, layer=layer or path.stem, promote_to_multi=multi, **options)
    except RuntimeError as error:
        raise OSError(errno.EIO, str(error), str(path)) from None
