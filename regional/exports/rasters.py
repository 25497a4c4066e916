"""Maps as cloud-optimised GeoTIFF and CF NetCDF, written tile by tile."""

from __future__ import annotations

import errno
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import rasterio
import rasterio.shutil
from rasterio.transform import Affine
from rasterio.windows import Window

from regional.arrays import Array
from regional.atlas.maps import EQUATION_LAYERS, Maps
from regional.progress import track
from regional.spatial.grid import TILE, Grid, Tile, parse_crs

NODATA = -9999.0
_CACHE_MB = 64  # GDAL's own cache would grow to a twentieth of the memory
_SPARE_BYTES = 2**20  # for the NetCDF file's own structure


class _Band(NamedTuple):
    """One GeoTIFF. `at` is its duration and return period within the layer, if it has them."""

    file: str
    layer: str
    at: tuple[int, ...]
    tags: dict[str, str]


def slug(text: str) -> str:
    """The text as a safe part of a file's name."""
    return re.sub(r"[^\w.-]+", "-", text).strip("-.") or "unnamed"


def _bands(maps: Maps) -> Iterator[_Band]:
    leading = maps.model.fields[0].duration
    for name in maps.layers:
        _dimensions, attributes = maps.describe(name)
        tags = {key: value for key, value in attributes.items() if key != "grid_mapping"}
        if maps.shape(name):
            for row, column in np.ndindex(maps.shape(name)):
                duration, years = maps.durations[row], f"{maps.periods[column]:g}"
                own = {"duration": duration, "return_period": years, "basis": maps.bases[row]}
                file = slug(f"{name}_{duration}_T{years}")
                yield _Band(f"{file}.tif", name, (row, column), tags | own)
        elif name in EQUATION_LAYERS:
            yield _Band(f"equation_{name}.tif", name, (), tags)
        else:
            file = slug(name.replace("index", f"index_{leading}"))
            yield _Band(f"{file}.tif", name, (), tags)


def _blocks(path: Path, grid: Grid) -> Iterator[tuple[Tile, Array]]:
    """A band's tiles, from the scratch file in which they lie one after another."""
    with path.open("rb") as file:
        for tile in grid.tiles():
            height, width = (part.stop - part.start for part in tile)
            yield tile, np.fromfile(file, np.float32, height * width).reshape(height, width)


def _write_cog(band: _Band, raw: Path, grid: Grid, path: Path) -> None:
    profile = {
        "driver": "GTiff",
        "count": 1,
        "dtype": "float32",
        "nodata": NODATA,
        "tiled": True,
        "height": grid.shape[0],
        "width": grid.shape[1],
        "blockxsize": TILE,
        "blockysize": TILE,
    }
    transform = Affine(grid.step, 0, grid.west, 0, -grid.step, grid.north)
    with rasterio.MemoryFile() as plain, rasterio.MemoryFile() as final:
        with plain.open(**profile, crs=parse_crs(grid.crs).to_wkt(), transform=transform) as raster:
            for tile, block in _blocks(raw, grid):
                raster.write(np.nan_to_num(block, nan=NODATA), 1, Window.from_slices(*tile))
            raster.update_tags(**band.tags)
            raster.units, raster.descriptions = [band.tags["units"]], [band.tags["long_name"]]
        rasterio.shutil.copy(
            plain.name,
            final.name,
            driver="COG",
            compress="DEFLATE",
            level=3,
            predictor="YES",
            overview_resampling="NEAREST",
        )
        # GDAL only logs a failed write, so the bytes go to disk through Python.
        path.write_bytes(final.read())


def _write_netcdf(maps: Maps, bands: list[_Band], scratch: Path, path: Path) -> None:
    import h5netcdf

    frame = maps.frame()
    # CF forbids a fill value on coordinates.
    no_fill = {name: {"_FillValue": None} for name in frame.coords if frame[name].dtype.kind == "f"}
    path.write_bytes(frame.to_netcdf(engine="h5netcdf", encoding=no_fill))
    # HDF5 does not survive a full disk, so the room is made sure of first.
    needed = sum(raw.stat().st_size for raw in scratch.iterdir()) + _SPARE_BYTES
    if shutil.disk_usage(scratch).free < needed:
        raise OSError(errno.ENOSPC, "No space left on device", str(path))
    with h5netcdf.File(path, "a") as file:
        for band in bands:
            if band.layer not in file.variables:
                _create_variable(file, maps, band)
            variable = file[band.layer]
            for tile, block in _blocks(scratch / band.file, maps.grid):
                if not np.isnan(block).all():
                    variable[(*band.at, *tile)] = block


def _create_variable(file: Any, maps: Maps, band: _Band) -> None:
    """An empty variable for the band's layer, with a chunk for each tile of each band."""
    dimensions, attributes = maps.describe(band.layer)
    variable = file.create_variable(
        band.layer,
        dimensions,
        "f4",
        fillvalue=np.nan,
        chunks=(*(1 for _ in band.at), *(min(TILE, size) for size in maps.grid.shape)),
        compression="gzip",
        compression_opts=1,
        shuffle=True,
    )
    variable.attrs.update(attributes)
    if band.at:
        variable.attrs["coordinates"] = "duration_min basis"


def write_maps(maps: Maps, folder: Path) -> None:
    """A GeoTIFF for each layer, duration and return period, and all of them in depths.nc."""
    folder.mkdir(exist_ok=True)
    bands = list(_bands(maps))
    with tempfile.TemporaryDirectory(dir=folder) as name, rasterio.Env(GDAL_CACHEMAX=_CACHE_MB):
        scratch = Path(name)
        for tile, blocks in maps.tiles():
            blank = np.full([part.stop - part.start for part in tile], np.nan, np.float32)
            for band in bands:
                with (scratch / band.file).open("ab") as file:
                    file.write((blocks[band.layer][band.at] if blocks else blank).tobytes())
        for band in track(bands, "Writing rasters"):
            _write_cog(band, scratch / band.file, maps.grid, folder / band.file)
        _write_netcdf(maps, bands, scratch, folder / "depths.nc")
