"""Maps as cloud-optimised GeoTIFF and CF NetCDF, written tile by tile."""

from __future__ import annotations

import errno
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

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
_CACHE_MB = 64


class _Band(NamedTuple):
    file: str
    layer: str
    at: tuple[int, ...]
    tags: dict[str, str]


def slug(text: str) -> str:
    return re.sub(r"[^\w.-]+", "-", text).strip("-.") or "unnamed"


def _bands(maps: Maps) -> Iterator[_Band]:
    reference = maps.model.fields[0].duration
    for name in maps.layers:
        tags = {k: v for k, v in maps.describe(name)[1].items() if k != "grid_mapping"}
        for at in np.ndindex(maps.shape(name)):
            file = (
                f"equation_{name}"
                if name in EQUATION_LAYERS
                else name.replace("index", f"index_{reference}")
            )
            if at:
                duration, years = maps.durations[at[0]], f"{maps.periods[at[1]]:g}"
                file = f"{name}_{duration}_T{years}"
                tags = tags | {
                    "duration": duration,
                    "return_period": years,
                    "basis": maps.bases[at[0]],
                }
            yield _Band(f"{slug(file)}.tif", name, at, tags)


def _blocks(path: Path, grid: Grid) -> Iterator[tuple[Tile, Array]]:
    """A band's tiles, from the scratch file in which they lie one after another."""
    with path.open("rb") as file:
        for tile in grid.tiles():
            height, width = (part.stop - part.start for part in tile)
            yield tile, np.fromfile(file, np.float32, height * width).reshape(height, width)


def _write_cog(band: _Band, raw: Path, grid: Grid, path: Path) -> None:
    profile = {"driver": "GTiff", "count": 1, "dtype": "float32", "nodata": NODATA, "tiled": True}
    profile |= {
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
    path.write_bytes(
        frame.to_netcdf(
            engine="h5netcdf",
            encoding={
                name: {"_FillValue": None} for name in frame.coords if frame[name].dtype.kind == "f"
            },
        )
    )
    # HDF5 does not survive a full disk, so the room is made sure of first.
    if (
        shutil.disk_usage(scratch).free
        < sum(raw.stat().st_size for raw in scratch.iterdir()) + 2**20
    ):
        raise OSError(errno.ENOSPC, "No space left on device", str(path))
    with h5netcdf.File(path, "a") as file:
        for band in bands:
            if band.layer not in file.variables:
                dimensions, attributes = maps.describe(band.layer)
                chunks = (*(1 for _ in band.at), *(min(TILE, size) for size in maps.grid.shape))
                made = file.create_variable(
                    band.layer,
                    dimensions,
                    "f4",
                    fillvalue=np.nan,
                    chunks=chunks,
                    compression="gzip",
                    compression_opts=1,
                    shuffle=True,
                )
                made.attrs.update(
                    attributes | ({"coordinates": "duration_min basis"} if band.at else {})
                )
            variable = file[band.layer]
            for tile, block in _blocks(scratch / band.file, maps.grid):
                if not np.isnan(block).all():
                    variable[(*band.at, *tile)] = block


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
