"""Gridded rainfall from NetCDF or Zarr, opened lazily as depths on regular steps."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
import xarray as xr

from regional.arrays import Array
from regional.errors import InputError, some, suggest
from regional.io import grid_times
from regional.io.account import Account
from regional.io.dialect import check_choice
from regional.io.evidence import WETTEST_YEAR_MM
from regional.io.sources import find_files
from regional.io.units import MM, Unit
from regional.io.vocabulary import mentions
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import DAY
from regional.series.plausibility import world_record
from regional.sphere import unwrap

CHUNK_BYTES = 8 * 2**20
_SAMPLE_BYTES = 256 * 2**20  # read from the start of a grid, to judge its values
_DRIEST_SUMMED_YEAR_MM = 200  # one hour of each day gives less than this in any climate
# A header can declare any size. These are beyond a century of 5 minutes, and the globe at 5 km.
_LONGEST_AXIS = 20_000_000
_MOST_CELLS = 50_000_000
_FILL_VALUES = (32767, 65535, -32767)  # that NetCDF gives to integers that were never written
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
    "avg_tprate",
    "mtpr",
    "rain",
    "rainfall",
    "rr",
    "ppt",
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
    account: Account | None = None


def to_millimetres(units: str, step_min: float) -> float:
    """The factor from a total or a rate in these units to mm in one step.

    >>> to_millimetres("mm/hr", 30), to_millimetres("kg m-2 s-1", 60), to_millimetres("m", 60)
    (0.5, 3600.0, 1000.0)
    """
    text = re.sub(r"millimet(?:er|re)s?", "mm", units.lower().replace("of water equivalent", ""))
    text = re.sub(r"[\s*^.]", "", re.sub(r"met(?:er|re)s?", "m", text)).replace("per", "/")
    if not (found := _UNITS.fullmatch(text)):
        raise InputError(
            message("the units '{units}' are not known as rainfall", units=units),
            "Set units (--units), as in mm or mm/h",
        )
    per_min = int(found[2] or 1) * _MINUTES[found[3][0]] if found[3] else None
    unit = Unit(MM.get(found[1][:2], 1.0), per_min)
    return float(unit.mm * unit.over(step_min))


def _variable(dataset: xr.Dataset, name: str | None) -> xr.DataArray:
    names = [str(key) for key, values in dataset.data_vars.items() if values.ndim >= 3]
    if name:
        if name not in names:
            cause = message("there is no variable '{name}' over time and space", name=name)
            raise InputError(cause, suggest(name, names))
        return dataset[name]
    described = {
        key: " ".join(str(dataset[key].attrs.get(k, "")) for k in ("standard_name", "long_name"))
        for key in names
    }
    possible = [
        key
        for key in names
        if not mentions(f"{key} {described[key]}", "other") or mentions(described[key], "rain")
    ]
    likely = (
        [key for key in names if key.lower() in _RAIN]
        or [key for key in possible if mentions(described[key], "rain")]
        or possible
    )
    if len(likely) != 1:
        cause = message("the rain may be in any of {titles}", titles=some(likely or names or "-"))
        raise InputError(cause, "Set variable (--variable)")
    return dataset[likely[0]]


def _valid(values: xr.DataArray) -> xr.DataArray:
    """The values, less those outside the stated range and the default fill values."""
    attributes, packing = values.attrs, values.encoding
    scale, offset = packing.get("scale_factor", 1), packing.get("add_offset", 0)
    limits = np.ravel(
        attributes.get(
            "valid_range",
            [attributes.get("valid_min", -np.inf), attributes.get("valid_max", np.inf)],
        )
    )
    stated = [
        np.asarray(attributes[key])
        for key in attributes
        if key in ("valid_range", "valid_min", "valid_max")
    ]
    low, high = limits.astype(float)[[0, -1]]
    if all(limit.dtype.kind in "iu" for limit in stated):  # a range of packed values
        low, high = sorted((low * scale + offset, high * scale + offset))
    valid = (values >= np.float32(low)) & (values <= np.float32(high)) & (abs(values) < 1e30)
    if "scale_factor" not in packing:
        valid &= ~values.isin(_FILL_VALUES)
    return values.where(valid).assign_attrs(attributes)


def _with_axes(dataset: xr.Dataset, values: xr.DataArray) -> tuple[xr.DataArray, grid_times.Stamps]:
    """The variable on the axes time, lat and lon, with real times."""
    stamps = grid_times.stamps_of(dataset, values)
    for axis, spellings in _AXES.items():
        for dim in values.dims:
            words = {
                str(dim).lower(),
                *(str(values[dim].attrs.get(k)) for k in ("standard_name", "units")),
            }
            if words & set(spellings) and dim in values.coords:
                values = values.reset_coords(drop=True).rename({dim: axis})
                break
        else:
            cause = message(
                "there is no {axis} axis among {axes}", axis=axis, axes=some(values.dims)
            )
            raise InputError(cause, "Give a grid in degrees, over time")
    values = values.squeeze(
        [d for d in values.dims if d not in _AXES and values.sizes[d] == 1], drop=True
    )
    if (
        values.ndim > 3
        or abs(values["lat"]).max() > 90
        or "since" not in values["time"].attrs.get("units", "")
    ):
        raise InputError(
            "this is not one grid in degrees, over time", "Regrid it, or select one level"
        )
    attributes = {k: v for k, v in values["time"].attrs.items() if k in ("units", "calendar")}
    numbers, edges = values["time"].to_numpy(), values["time"].attrs.get("bounds")
    if bounded := edges in dataset.variables:
        numbers = grid_times.starts_of_bounds(dataset[edges].to_numpy())
    stamps = stamps._replace(bounded=bounded, calendar=attributes.get("calendar", ""))
    return values.assign_coords(time=grid_times.decoded(numbers, attributes)), stamps


def _too_large(size: int, most: int) -> InputError:
    cause = message(
        "the grid has {size:.0f} million cells or steps, and the limit is {most:.0f} million",
        size=size / 1e6,
        most=most / 1e6,
    )
    return InputError(cause, "Clip it to the study area")


def _within(values: xr.DataArray, bounds: tuple[float, ...] | None) -> xr.DataArray:
    """The cells around the bounds, in ascending order and in chunks of time."""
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
    if (cells := values.sizes["lat"] * values.sizes["lon"]) > _MOST_CELLS:
        raise _too_large(cells, _MOST_CELLS)
    steps = max(1, CHUNK_BYTES // (4 * cells))
    return values.reset_coords(drop=True).chunk({"time": steps}).transpose(*_AXES)


def _dataset(path: Path, group: str) -> xr.Dataset:
    """The named group, or else the first that has a variable over time and space."""
    options: dict[str, Any] = {"cache": False, "decode_times": False, "decode_timedelta": False}
    if path.is_dir():
        options |= {"engine": "zarr", "consolidated": False}
    elif h5py.is_hdf5(path):
        # h5netcdf prints a traceback of its own when the root of a file is damaged.
        with h5py.File(path) as file:
            dict(file.attrs)
    chosen = options | {"group": group} if group else options
    with xr.open_dataset(path, create_default_indexes=False, **chosen) as unread:
        if (longest := max(unread.sizes.values(), default=0)) > _LONGEST_AXIS:
            raise _too_large(longest, _LONGEST_AXIS)
    dataset = xr.open_dataset(path, **chosen)
    if any(values.ndim >= 3 for values in dataset.data_vars.values()) or group:
        return dataset
    groups = xr.open_groups(path, **options).values()
    return next(
        (one for one in groups if any(v.ndim >= 3 for v in one.data_vars.values())), dataset
    )


def _open(
    path: Path, variable: str | None, bounds: tuple[float, ...] | None
) -> tuple[xr.DataArray, grid_times.Stamps, Account]:
    group, _, name = (variable or "").rpartition("/")
    try:
        dataset = _dataset(path, group)
        chosen = _variable(dataset, name)
        values, stamps = _with_axes(dataset, chosen)
        values = _within(values, bounds)
        values.encoding = chosen.encoding
        titles = [str(key) for key, other in dataset.data_vars.items() if other.ndim >= 3]
        account = Account(str(path), titles, format="Zarr" if path.is_dir() else "NetCDF")
        account.roles[titles.index(str(chosen.name))] = "depth"
        return _valid(values), stamps, account
    except InputError as error:
        raise error.at(path) from None
    except (OSError, ValueError, KeyError, TypeError, IndexError, RuntimeError):
        raise InputError(
            "this is no readable NetCDF file or Zarr store", "Download it again", file=path
        ) from None


def _step(times: pd.DatetimeIndex, account: Account) -> int:
    if times.has_duplicates:
        cause = message("the time {time} is given twice", time=times[times.duplicated()][0])
        raise InputError(cause, "Leave one file out")
    gaps = np.diff(times.sort_values()).astype("m8[m]").astype(int)
    step = int(gaps.min()) if len(gaps) else DAY
    if DAY % step or (gaps % step).any():
        raise InputError(
            "the time steps are irregular or longer than a day", "Give daily or shorter steps"
        )
    if not len(gaps):
        account.tell(reading_notices.GRID_ONE_STEP())
    return step


def _on_every_step(
    parts: list[xr.DataArray], times: pd.DatetimeIndex, step: int, calendar: str, account: Account
) -> xr.DataArray:
    """The files in one array, with NaN for the steps that they lack."""
    try:
        depth = xr.concat(parts, "time", join="exact").assign_coords(time=times)
    except ValueError:
        raise InputError("the files have different grids", "Give one product") from None
    every = pd.date_range(times.min(), times.max(), freq=f"{step}min")
    if calendar in grid_times.MODEL_CALENDARS:
        account.tell(reading_notices.GRID_CALENDAR(calendar=calendar))
    if len(every) > len(times):
        account.tell(reading_notices.GRID_STEPS_MISSING(count=len(every) - len(times)))
    return depth if times.equals(every) else depth.sortby("time").reindex(time=every)


def _sample(depth: xr.DataArray) -> Array:
    """The first steps at up to 64 cells, by step and cell."""
    steps = max(200, _SAMPLE_BYTES // (4 * depth[0].size))
    rows, columns = (-(-size // 8) for size in depth.shape[1:])
    values = depth[:steps, ::rows, ::columns].compute(scheduler="synchronous").to_numpy()
    return values.reshape(len(values), -1)


def _yearly_mm(sample: Array, step: int) -> float:
    """The rain of a usual year; NaN if the sample is shorter than most of one."""
    read = sample[(sample >= 0) & (sample <= world_record(step))]
    a_year = len(sample) * step >= 300 * DAY and read.size
    return float(read.mean()) * 365 * DAY / step if a_year else np.nan


def _check_sampling(
    sample: Array, times: pd.DatetimeIndex, step: int, stamps: grid_times.Stamps, account: Account
) -> None:
    """Refuse ERA5's hours where they were sampled and not summed."""
    unsummed_days = step == DAY and not stamps.aggregated
    if (
        60 < step < DAY
        or (unsummed_days and times[0] != times[0].normalize())
        or (
            step == DAY
            and stamps.era5 == "depth"
            and _yearly_mm(sample, step) < _DRIEST_SUMMED_YEAR_MM
        )
    ):
        cause = message(
            "ERA5 gives the rain of one hour, but the times are {hours:g} hours apart",
            hours=step / 60,
        )
        raise InputError(cause, "Download every hour. Sums of your own need time bounds")
    if unsummed_days and stamps.era5 == "rate":  # one hour's rate has the same mean as the day's
        account.tell(reading_notices.GRID_DAILY_RATES())


def _check_level(sample: Array, step: int) -> None:
    """Refuse totals that fit no climate."""
    yearly = _yearly_mm(sample, step)
    wet = sample[sample > 0]
    if yearly > WETTEST_YEAR_MM or (
        wet.size >= 100
        and (np.median(wet) > world_record(step) or (yearly > 0 and wet.max() < 0.2))
    ):
        raise InputError(
            "in the file's units, the values fit no climate",
            "Set units (--units), as in mm or mm/h",
        )


def _as_depths(
    opened: list[tuple[xr.DataArray, grid_times.Stamps, Account]],
    units: str | None,
    stamps: str,
    totals: str,
) -> Cube:
    first, said, account = opened[0]
    times = pd.DatetimeIndex(np.concatenate([part["time"] for part, _, _ in opened])).round("min")
    step = _step(times, account)
    lag, account.clock = grid_times.lag_of_stamps(times, step, said, stamps)
    if stamps == "auto" and not said.bounded:
        if step < DAY:
            account.tell(reading_notices.GRID_STAMPS(convention=account.clock))
        elif lag:
            account.tell(reading_notices.GRID_DAY_BEFORE())
    stated = str(first.attrs.get("units", ""))
    origin = message("the setting units") if units else message("the file")
    account.units.append(message("{unit}, from {origin}", unit=units or stated, origin=origin))
    parts = [
        part.astype(np.float32) * to_millimetres(units or str(part.attrs.get("units", "")), step)
        for part, _, _ in opened
    ]
    depth = _on_every_step(parts, times - pd.Timedelta(minutes=lag), step, said.calendar, account)
    # Rounding leaves tiny negative rates. Anything lower is a code for no data.
    depth = depth.where(depth > -0.01).clip(min=0)
    minute, sample = depth["time"].to_numpy().astype("M8[m]").astype(int) % DAY, _sample(depth)
    resets = (
        None
        if totals == "step"
        else grid_times.resets(sample, minute[: len(sample)], said.ecmwf, totals == "running")
    )
    if resets is not None:
        account.tell(reading_notices.GRID_RUNNING_TOTALS())
        depth = grid_times.differences(depth, np.isin(minute, resets))
    elif not units:
        if said.era5 and not said.bounded:
            _check_sampling(sample, times, step, said, account)
        _check_level(sample, step)
    if resets is None and (impossible := sample > world_record(step)).any():
        account.tell(reading_notices.GRID_IMPOSSIBLE(depth=sample[impossible].max()))
    depth = depth.where(depth <= world_record(step))
    return Cube(
        depth.rename("depth").drop_attrs().assign_attrs(units="mm"), step, account.notices, account
    )


def open_gridded(
    files: str | Path | Iterable[str | Path],
    variable: str | None = None,
    units: str | None = None,
    bounds: tuple[float, float, float, float] | None = None,
    stamps: str = "auto",
    totals: str = "auto",
) -> Cube:
    """Open gridded rainfall lazily, as depths on regular steps.

    Parameters
    ----------
    files
        NetCDF files, folders or patterns, or a Zarr store.
    variable
        The variable, if there are several. One in a group is written "Grid/precipitation".
    units
        Its units, as in "mm/h", if the file's are absent or wrong.
    bounds
        West, south, east and north, in degrees; by default, the whole grid.
    stamps
        Whether a time marks the "start" or the "end" of its step.
    totals
        Whether a value is the rain of its own "step", or a "running" total.

    Returns
    -------
    Cube
        `depth` in mm by time, lat and lon; `step_min`; and `notices`.
    """
    check_choice("stamps", stamps, ("auto", "start", "end"))
    check_choice("totals", totals, ("auto", "step", "running"))
    paths: list[Path] = []
    for given in map(Path, [files] if isinstance(files, str | Path) else files):
        paths += [given] if is_store(given) else find_files([given])
    if not paths:
        raise InputError("there is no gridded file to read", "Check the path")
    try:
        return _as_depths([_open(path, variable, bounds) for path in paths], units, stamps, totals)
    except InputError as error:
        raise error.at(paths[0]) from None


def is_store(path: Path) -> bool:
    """Whether the path is a Zarr store."""
    return any((path / marker).exists() for marker in (".zgroup", "zarr.json"))
