"""Rasters of heights or drifts, read into degrees."""

from __future__ import annotations

import warnings
from pathlib import Path

import numpy as np
import rasterio
from rasterio.crs import CRS
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.io import MemoryFile
from rasterio.transform import Affine
from rasterio.warp import Resampling, reproject, transform_bounds

from regional.arrays import Array
from regional.errors import InputError
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.spatial.terrain import Surface
from regional.sphere import unwrap

MOST_CELLS = 4_000_000  # that are kept; more are averaged down
# A header can declare any size, and the time to read it grows with the cells.
MOST_DECLARED_CELLS = 10_000_000_000  # Brazil in cells of 50 m
MOST_CELLS_READ = 400_000_000  # 5.5° by 5.5° in cells of 30 m
_MARGIN = 0.5  # degrees kept around the study area
_VOIDS = (-99999, -32768, -32767, -9999, -999, 32767, 65535)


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
            message("this is no readable raster ({detail})", detail=error),
            "Give a GeoTIFF",
            file=path,
        ) from None
    except InputError as error:
        raise error.at(path) from None


def _check_size(cells: float, most: int) -> None:
    if cells > most:
        cause = message(
            "the raster has {cells:.0f} million cells to read, and the limit is {most:.0f} million",
            cells=cells / 1e6,
            most=most / 1e6,
        )
        raise InputError(
            cause, "Clip it to the study area, or resample it to larger cells, in a GIS"
        )


def _target(
    raster: rasterio.DatasetReader, crs: CRS, bounds: tuple[float, ...]
) -> tuple[Surface, int]:
    """An empty grid in degrees around the bounds, and how many times coarser it had to be."""
    west, south, east, north = transform_bounds(crs, 4326, *raster.bounds)
    south, north = sorted((south, north))
    width = east - west if east > west else east - west + 360
    dx, dy = width / raster.width, (north - south) / raster.height
    centre = (bounds[0] + bounds[2]) / 2
    west = float(unwrap(west + width / 2, centre)) - width / 2
    # Whole cells are cut off, so a raster already in degrees keeps its values.
    first = np.floor((bounds[0] - _MARGIN - west) / dx)
    last = np.ceil((bounds[2] + _MARGIN - west) / dx)
    if width < 359:
        first, last = max(first, 0), min(last, raster.width)
    top = max(np.floor((north - bounds[3] - _MARGIN) / dy), 0)
    bottom = min(np.ceil((north - bounds[1] + _MARGIN) / dy), raster.height)
    if last <= first or bottom <= top:
        raise InputError("the raster lies outside the study area", "Check its CRS and extent")
    _check_size((last - first) * (bottom - top), MOST_CELLS_READ)
    coarser = int(np.ceil(np.sqrt((last - first) * (bottom - top) / MOST_CELLS)))
    shape = (int(np.ceil((bottom - top) / coarser)), int(np.ceil((last - first) / coarser)))
    corner = (float(west + first * dx), float(north - top * dy))
    return Surface(np.full(shape, np.nan, np.float32), *corner, dx * coarser, dy * coarser), coarser


def _resampled(
    raster: rasterio.DatasetReader, crs: CRS, target: Surface, method: Resampling
) -> Array:
    values = target.values.copy()
    reproject(
        rasterio.band(raster, 1),
        values,
        src_crs=crs,
        src_transform=raster.transform,
        dst_crs=CRS.from_epsg(4326),
        dst_transform=Affine(target.dx, 0, target.west, 0, -target.dy, target.north),
        dst_nodata=np.nan,
        resampling=method,
    )
    return values


def _is_void(values: Array) -> Array:
    return np.isin(values, _VOIDS) | (np.abs(values) > 1e30)


def _without_voids(
    raster: rasterio.DatasetReader, crs: CRS, target: Surface, method: Resampling
) -> Array:
    """As `_resampled`, from a copy in which the voids are declared, so that none is blended in."""
    _check_size(raster.width * raster.height, MOST_CELLS_READ)  # the whole of it is copied
    profile = {"width": raster.width, "height": raster.height, "transform": raster.transform}
    with MemoryFile() as memory:
        with memory.open(
            "GTiff", count=1, dtype="float32", crs=crs, nodata=np.nan, compress="lzw", **profile
        ) as copy:
            for _, window in raster.block_windows(1):
                block = raster.read(1, window=window, masked=True).astype(float).filled(np.nan)
                copy.write(
                    np.where(_is_void(block), np.nan, block).astype(np.float32), 1, window=window
                )
        with memory.open() as copy:
            return _resampled(copy, crs, target, method)


def _warped(
    raster: rasterio.DatasetReader, bounds: tuple[float, ...], name: str
) -> tuple[Surface, list[str]]:
    _check_size(raster.width * raster.height, MOST_DECLARED_CELLS)
    # GDAL takes minutes to find that a text is cut short. Each cell needs a character at least.
    in_text = raster.driver in ("AAIGrid", "GRASSASCIIGrid")
    if in_text and Path(raster.name).stat().st_size < raster.width * raster.height:
        raise InputError("the raster has fewer cells than its header says", "Download it again")
    notices: list[str] = []
    if not (crs := raster.crs):
        if raster.transform.is_identity or np.abs(raster.bounds).max() > 360:
            raise InputError("the raster has no CRS", "Assign one in a GIS")
        crs = CRS.from_epsg(4326)
        notices.append(reading_notices.RASTER_WITHOUT_CRS(file=name))
    surface, coarser = _target(raster, crs, bounds)
    if coarser > 1:
        notices.append(reading_notices.RASTER_AVERAGED(file=name, cells=coarser))
    method = Resampling.average if coarser > 1 else Resampling.bilinear
    # A void is far from any height, so it survives as the least or the greatest value of a cell.
    extremes = np.stack(
        [_resampled(raster, crs, surface, way) for way in (Resampling.min, Resampling.max)]
    )
    if (void := _is_void(extremes)).any():
        notices.append(
            reading_notices.RASTER_VOIDS(
                file=name, count=void.any(axis=0).sum(), value=extremes[void][0]
            )
        )
    values = (_without_voids if void.any() else _resampled)(raster, crs, surface, method)
    surface.values[:] = values * raster.scales[0] + raster.offsets[0]
    return surface, notices
