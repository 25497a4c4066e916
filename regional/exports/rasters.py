"""Maps as cloud-optimised GeoTIFF with QGIS styles, and as CF NetCDF, written tile by tile."""

from __future__ import annotations

import errno
import shutil
import tempfile
import zlib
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
from regional.exports.file_names import slug
from regional.exports.styles import category_style, graded_style
from regional.language import Translator, translator
from regional.progress import track
from regional.series.durations import parse_duration
from regional.spatial.grid import TILE, Grid, Tile, parse_crs

NODATA = -9999.0
_CACHE_MB = 64  # GDAL's own cache would grow to a twentieth of the memory
_SPARE_BYTES = 2**20  # for the NetCDF file's own structure
_ERROR_LAYERS = ("index_se", "max_error_pct")
_SHOWN_UNITS = {"1": "", "mm h-1": "mm/h", "percent": "%"}
_DURATION_CODE = {
    "units": "min",
    "long_name": "duration in minutes, negative for daily readings: 24h is 1440, 1day is -1440",
}


class _Band(NamedTuple):
    """One GeoTIFF. `at` is its duration and return period within the layer, if it has them."""

    file: str
    layer: str
    at: tuple[int, ...]
    tags: dict[str, str]


def _bands(maps: Maps) -> Iterator[_Band]:
    leading = maps.model.measured[0].duration
    for name in maps.layers:
        _dimensions, attributes = maps.describe(name)
        tags = {key: value for key, value in attributes.items() if key != "grid_mapping"}
        if maps.shape(name):
            for row, column in np.ndindex(maps.shape(name)):
                duration, years = maps.durations[row], f"{maps.periods[column]:g}"
                own = {"duration": duration, "return_period": years, "basis": maps.bases[row]}
                own["warming_c"] = f"{maps.used.warming[:, row].mean():.2f}"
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


def _style(maps: Maps, band: _Band, raw: Path, _: Translator) -> bytes:
    """The band's QGIS style, in the colours of the report's maps."""
    if band.layer == "region":
        return category_style(maps.model.zones.names, first=1)
    if band.layer == "extrapolated":
        return category_style([_("Within reach of the gauges"), _("Extrapolated")], first=0)
    low, high = np.inf, -np.inf
    for _tile, block in _blocks(raw, maps.grid):
        known = block[np.isfinite(block)]
        low, high = known.min(initial=low), known.max(initial=high)
    if low > high:
        low, high = 0, 1  # no cell has a value
    units = _SHOWN_UNITS.get(band.tags["units"], band.tags["units"])
    ramp = "YlOrBr" if band.layer in _ERROR_LAYERS else "YlGnBu"
    return graded_style(float(low), float(high), units, ramp, _)


def _duration_codes(maps: Maps) -> list[float]:
    """A number for each duration that tells 1day from 24h, which are both 1,440 minutes."""
    durations = [parse_duration(text) for text in maps.durations]
    return [float(-d.minutes if d.fixed else d.minutes) for d in durations]


def _frame_bytes(maps: Maps) -> bytes:
    """The file without its layers, in a form that suits CF, GDAL and xarray at once.

    CF allows no text as a coordinate variable, so the names of the durations are stored as rows of
    characters: plain data to CF, and the index of that dimension to xarray. GDAL labels the bands
    from a dimension's only one-dimensional variable. That must be the code, so the minutes and
    the warming get a second dimension.
    """
    frame = maps.frame()
    minutes = frame["duration_min"].variable.astype(float)
    by_band = {"duration": len(maps.durations), "return_period": len(maps.periods)}
    frame = frame.assign_coords(
        duration_code=("duration", _duration_codes(maps), _DURATION_CODE),
        duration_min=minutes.set_dims(by_band),
        warming_c=frame["warming_c"].variable.set_dims(by_band),
    )
    encoding: dict[Any, Any] = {}
    for name in frame.coords:
        # CF forbids a fill value on coordinates.
        encoding[name] = {"_FillValue": None} if frame[name].dtype.kind == "f" else {"dtype": "S1"}
    return bytes(frame.to_netcdf(engine="h5netcdf", encoding=encoding))


def _write_netcdf(maps: Maps, bands: list[_Band], scratch: Path, path: Path) -> None:
    import h5netcdf
    import h5py

    path.write_bytes(_frame_bytes(maps))
    # HDF5 does not survive a full disk, so the room is made sure of first.
    needed = sum(raw.stat().st_size for raw in scratch.iterdir()) + _SPARE_BYTES
    if shutil.disk_usage(scratch).free < needed:
        raise OSError(errno.ENOSPC, "No space left on device", str(path))
    with h5netcdf.File(path, "a") as file:
        del file.attrs["coordinates"]  # xarray's note of those that no layer named yet
        for band in bands:
            if band.layer not in file.variables:
                _create_variable(file, maps, band)
    with h5py.File(path, "a") as file:
        for band in bands:
            variable = file[band.layer]
            for tile, block in _blocks(scratch / band.file, maps.grid):
                if not np.isnan(block).all():
                    corner = (*band.at, tile.rows.start, tile.columns.start)
                    variable.id.write_direct_chunk(corner, _chunk(block, variable.chunks[-2:]))


def _chunk(block: Array, shape: tuple[int, int]) -> bytes:
    """A tile as HDF5 stores it, shuffled and deflated. HDF5 is slower, and halts other threads."""
    whole = np.full(shape, np.nan, "<f4")
    whole[: block.shape[0], : block.shape[1]] = block
    shuffled = whole.view(np.uint8).reshape(-1, whole.itemsize).T.tobytes()
    deflater = zlib.compressobj(strategy=zlib.Z_RLE)
    return deflater.compress(shuffled) + deflater.flush()


def _create_variable(file: Any, maps: Maps, band: _Band) -> None:
    """An empty variable for the band's layer, with a chunk for each tile of each band."""
    dimensions, attributes = maps.describe(band.layer)
    variable = file.create_variable(
        band.layer,
        dimensions,
        "<f4",
        fillvalue=np.nan,
        chunks=(*(1 for _ in band.at), *(min(TILE, size) for size in maps.grid.shape)),
        compression="gzip",
        compression_opts=1,
        shuffle=True,
    )
    variable.attrs.update(attributes)
    if band.at:
        variable.attrs["coordinates"] = "duration_code duration_min basis warming_c"
        # GDAL shows a layer's attributes on each of its bands.
        key = zip(_duration_codes(maps), maps.durations, strict=True)
        variable.attrs["durations"] = ", ".join(f"{code:g} is {name}" for code, name in key)


def write_maps(maps: Maps, folder: Path, language: str = "en") -> None:
    """A styled GeoTIFF for each layer, duration and return period, and all of them in depths.nc."""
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
            raw, path = scratch / band.file, folder / band.file
            _write_cog(band, raw, maps.grid, path)
            path.with_suffix(".qml").write_bytes(_style(maps, band, raw, translator(language)))
        _write_netcdf(maps, bands, scratch, folder / "depths.nc")
