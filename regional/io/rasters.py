"""Rasters of heights or drifts, read into degrees."""

from __future__ import annotations

import warnings
from pathlib import Path

import numpy as np
import rasterio
from rasterio.crs import CRS
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.transform import Affine
from rasterio.warp import Resampling, reproject, transform_bounds

from regional.errors import InputError, notice
from regional.spatial.terrain import Surface
from regional.sphere import unwrap

MOST_CELLS = 4_000_000
_MARGIN = 0.5  # degrees kept around the study area
_VOIDS = (-32768, -32767, -9999, 32767, 65535)


def read_surface(
    path: Path, bounds: tuple[float, float, float, float]
) -> tuple[Surface, list[str]]:
    """The first band around these bounds (west, south, east, north), and notices."""
    if not Path(path).exists():
        raise InputError("there is no such file", "Check the path", file=path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            with rasterio.open(path) as raster:
                return _warped(raster, bounds, Path(path).name)
    except RasterioError as error:
        raise InputError(
            f"this is no readable raster ({error})", "Give a GeoTIFF", file=path
        ) from None
    except InputError as error:
        raise error.at(path) from None


def _warped(
    raster: rasterio.DatasetReader, bounds: tuple[float, ...], name: str
) -> tuple[Surface, list[str]]:
    notices, crs = [], raster.crs
    if not crs:
        if raster.transform.is_identity or np.abs(raster.bounds).max() > 360:
            raise InputError("the raster has no CRS", "Assign one in a GIS")
        crs = CRS.from_epsg(4326)
        notices.append(notice(f"{name} has no CRS, and is read as longitude and latitude."))
    west, south, east, north = transform_bounds(crs, 4326, *raster.bounds)
    south, north = sorted((south, north))
    width = east - west if east > west else east - west + 360
    dx, dy = width / raster.width, (north - south) / raster.height
    centre = (bounds[0] + bounds[2]) / 2
    west = float(unwrap(west + width / 2, centre)) - width / 2
    # Whole cells are cut off, so a raster already in degrees keeps its values.
    first, last = (
        np.floor((bounds[0] - _MARGIN - west) / dx),
        np.ceil((bounds[2] + _MARGIN - west) / dx),
    )
    if width < 359:
        first, last = max(first, 0), min(last, raster.width)
    top = max(np.floor((north - bounds[3] - _MARGIN) / dy), 0)
    bottom = min(np.ceil((north - bounds[1] + _MARGIN) / dy), raster.height)
    if last <= first or bottom <= top:
        raise InputError("the raster lies outside the study area", "Check its CRS and extent")
    coarser = int(np.ceil(np.sqrt((last - first) * (bottom - top) / MOST_CELLS)))
    if coarser > 1:
        notices.append(notice(f"{name} was averaged over blocks of {coarser} cells a side."))
    values = np.full(
        (-int((top - bottom) // coarser), -int((first - last) // coarser)), np.nan, np.float32
    )
    surface = Surface(
        values, float(west + first * dx), float(north - top * dy), dx * coarser, dy * coarser
    )
    reproject(
        rasterio.band(raster, 1),
        values,
        src_crs=crs,
        src_transform=raster.transform,
        dst_crs=CRS.from_epsg(4326),
        dst_transform=Affine(surface.dx, 0, surface.west, 0, -surface.dy, surface.north),
        dst_nodata=np.nan,
        resampling=Resampling.average if coarser > 1 else Resampling.bilinear,
    )
    if (void := np.isin(values, _VOIDS) | (np.abs(values) > 1e30)).any():
        notices.append(
            notice(f"{name}: {void.sum()} cells such as {values[void][0]:g} count as missing.")
        )
        values[void] = np.nan
    values *= raster.scales[0]
    values += raster.offsets[0]
    return surface, notices
