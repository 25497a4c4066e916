"""Gridded rainfall from NetCDF or Zarr, opened lazily as depths on regular steps."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from regional.errors import InputError, notice, some, suggest
from regional.io.sources import find_files
from regional.io.units import MM, Unit
from regional.series.durations import DAY
from regional.sphere import unwrap

CHUNK_BYTES = 8 * 2**20
_AXES = {
    "time": ("time", "valid_time", "t", "date"),
    "lat": ("lat", "latitude", "y", "degrees_north"),
    "lon": ("lon", "longitude", "x", "degrees_east"),
}
_RAIN = (
    "precipitation",
    "precipitationcal",
    "precip",
    "prec",
    "pr",
    "prcp",
    "tp",
    "rain",
    "rainfall",
)
_UNITS = re.compile(
    r"(kg/?m-?2|mm|cm|in(?:ch(?:es)?)?|m)(?:/?(\d*)(s|sec|min|h|hr|hour|d|day|dia)(?:-1)?)?"
)
_MINUTES = {"s": 1 / 60, "m": 1, "h": 60, "d": DAY}


@dataclass(frozen=True)
class Cube:
    """`depth` is in mm, by time, lat and lon, ascending. A time is when its step begins, in UTC."""

    depth: xr.DataArray
    step_min: int
    notices: list[str]


def to_millimetres(units: str, step_min: float) -> float:
    """The factor from a total or a rate in these units to mm in one step.

    >>> to_millimetres("mm/hr", 30), to_millimetres("kg m-2 s-1", 60), to_millimetres("m", 60)
    (0.5, 3600.0, 1000.0)
    """
    text = re.sub(r"[\s*^.]", "", units.lower()).replace("millimeters", "mm").replace("per", "/")
    if not (found := _UNITS.fullmatch(text)):
        raise InputError(
            f"the units '{units}' are not known as rainfall",
            "Set units (--units), as in mm or mm/h",
        )
    per_min = int(found[2] or 1) * _MINUTES[found[3][0]] if found[3] else None
    unit = Unit(MM.get(found[1][:2], 1.0), per_min)
    return float(unit.mm * unit.over(step_min))


def _variable(dataset: xr.Dataset, name: str | None) -> xr.DataArray:
    names = [str(key) for key, values in dataset.data_vars.items() if values.ndim >= 3]
    likely = [name] if name else [key for key in names if key.lower() in _RAIN] or names
    if name and name not in names:
        raise InputError(f"there is no variable '{name}' over time and space", suggest(name, names))
    if len(likely) != 1:
        raise InputError(
            f"the rainfall could be any of: {some(likely) or 'none'}", "Set variable (--variable)"
        )
    return dataset[likely[0]]


def _standard(
    dataset: xr.Dataset, variable: str | None, bounds: tuple[float, ...] | None
) -> xr.DataArray:
    values = _variable(dataset, variable)
    for axis, spellings in _AXES.items():
        words = {
            d: {str(d).lower(), *(values[d].attrs.get(k) for k in ("standard_name", "units"))}
            for d in values.dims
        }
        if not (
            found := [d for d in values.dims if words[d] & set(spellings) and d in values.coords]
        ):
            raise InputError(
                f"there is no {axis} axis among {some(values.dims)}",
                "Give a grid in degrees, over time",
            )
        values = values.rename({found[0]: axis})
    values = values.squeeze(
        [d for d in values.dims if d not in _AXES and values.sizes[d] == 1], drop=True
    )
    if values.ndim > 3 or abs(values["lat"]).max() > 90 or values["time"].dtype.kind != "M":
        raise InputError(
            "this is not one grid in degrees on the usual calendar",
            "Regrid it, or select one level",
        )
    if (edges := values["time"].attrs.get("bounds")) in dataset:
        values = values.assign_coords(time=dataset[edges].to_numpy().min(axis=1))
    lon = values["lon"].to_numpy().astype(float)
    centre = (
        (bounds[0] + bounds[2]) / 2
        if bounds
        else 180 * (np.ptp(lon) < 180 and lon.min() < 180 < lon.max())
    )
    values = values.assign_coords(
        lon=unwrap(lon, centre).round(5), lat=values["lat"].astype(float).round(5)
    )
    for axis, at in (("lon", 0), ("lat", 1)):
        distinct, order = np.unique(values[axis], return_index=True)
        if bounds:
            margin = 2 * np.diff(distinct).min(initial=1)
            order = order[(distinct >= bounds[at] - margin) & (distinct <= bounds[at + 2] + margin)]
        if len(order) < 2:
            raise InputError("the grid does not cover the gauges", "Check its extent")
        values = values.isel({axis: order})
    steps = max(1, CHUNK_BYTES // (4 * values.sizes["lat"] * values.sizes["lon"]))
    return values.reset_coords(drop=True).chunk({"time": steps}).transpose(*_AXES)


def _open(path: Path, variable: str | None, bounds: tuple[float, ...] | None) -> xr.DataArray:
    try:
        store: dict[str, Any] = {"engine": "zarr", "consolidated": False} if path.is_dir() else {}
        dataset = xr.open_dataset(path, cache=False, decode_timedelta=False, **store)
        return _standard(dataset, variable, bounds)
    except InputError as error:
        raise error.at(path) from None
    except (OSError, ValueError, KeyError):
        raise InputError(
            "this is no readable NetCDF file or Zarr store", "Download it again", file=path
        ) from None


def open_gridded(
    files: str | Path | Iterable[str | Path],
    variable: str | None = None,
    units: str | None = None,
    bounds: tuple[float, float, float, float] | None = None,
) -> Cube:
    """The rainfall in these files, within `bounds` (west, south, east, north) if given."""
    paths: list[Path] = []
    for given in map(Path, [files] if isinstance(files, str | Path) else files):
        store = any((given / marker).exists() for marker in (".zgroup", "zarr.json"))
        paths += [given] if store else find_files([given])
    if not paths:
        raise InputError("there is no gridded file to read", "Check the path")
    parts = [_open(path, variable, bounds) for path in paths]
    times = pd.DatetimeIndex(np.concatenate([part["time"] for part in parts])).round("min")
    if times.has_duplicates:
        raise InputError(
            f"the time {times[times.duplicated()][0]} is given twice",
            "Leave one file out",
            file=paths[0],
        )
    gaps, notices = np.diff(times.sort_values()).astype("m8[m]").astype(int), []
    step = int(gaps.min()) if len(gaps) else DAY
    if DAY % step or (gaps % step).any():
        raise InputError(
            "the time steps are irregular or longer than a day",
            "Give daily or shorter steps",
            file=paths[0],
        )
    if not len(gaps):
        notices.append(notice("The grid has one time step, which is taken as a day."))
    try:
        parts = [
            p.astype(np.float32) * to_millimetres(units or p.attrs.get("units", ""), step)
            for p in parts
        ]
        depth = xr.concat(parts, "time", join="exact").assign_coords(time=times)
    except InputError as error:
        raise error.at(paths[0]) from None
    except ValueError:
        raise InputError(
            "the files have different grids", "Give one product", file=paths[0]
        ) from None
    every = pd.date_range(times.min(), times.max(), freq=f"{step}min")
    if not times.equals(every):
        depth = depth.sortby("time").reindex(time=every)
    if len(every) > len(times):
        notices.append(notice(f"{len(every) - len(times)} time steps of the grid are missing."))
    # Rounding leaves tiny negative rates. Anything lower is a code for no data.
    return Cube(
        depth.where(depth > -0.01).clip(min=0).rename("depth").assign_attrs(units="mm"),
        step,
        notices,
    )
