"""The time axis of a grid: its calendar, what its stamps mark, and running totals along it."""

from __future__ import annotations

import re
from typing import NamedTuple

import cftime
import numpy as np
import pandas as pd
import xarray as xr

from regional.arrays import Array
from regional.errors import InputError
from regional.messages import message
from regional.series.durations import DAY

MODEL_CALENDARS = ("noleap", "365_day", "360_day")
_NOISE_MM = 0.02  # what packing leaves in the difference of two equal totals
_SURE_RESETS, _SURE_RISES = 10, 30
# ERA5's variables of rain. Each value is of the hour that ends at its time.
_ERA5_DEPTHS = ("tp", "cp", "lsp")
_ERA5_RATES = ("avg_tprate", "avg_cpr", "avg_lsprate", "mtpr", "mcpr", "mlspr")
# What CDO, NCO, CF and Copernicus's daily statistics leave in a file whose steps they have merged.
_MERGED = re.compile(r"day(sum|mean|avg)|timsel|ncra|resample|time: *(sum|mean)|time_shift")
_LEAST_COVERED = 0.6  # of a step; bounds may name only the first and last hours that were summed


class Stamps(NamedTuple):
    """What a file says of its times.

    `era5` is "depth" or "rate" for those variables of ERA5. `aggregated` is whether a tool has
    merged the steps, and `bounded` whether each has its start and end.
    """

    ecmwf: bool
    era5: str
    aggregated: bool
    bounded: bool = False
    calendar: str = ""


def stamps_of(dataset: xr.Dataset, values: xr.DataArray) -> Stamps:
    """What the names and attributes of a variable say of its times."""
    names = {str(values.name), values.attrs.get("GRIB_shortName")}
    in_metres = re.match(r"m($| of|et)", str(values.attrs.get("units", "")))
    from_grib = "valid_time" in values.dims or "GRIB_stepType" in values.attrs
    era5 = ""
    if names.intersection(_ERA5_RATES):
        era5 = "rate"
    elif (from_grib and (in_metres or names.intersection(_ERA5_DEPTHS))) or (
        in_metres and "tp" in names
    ):
        era5 = "depth"
    attributes = [dataset.attrs, values.attrs, *(axis.attrs for axis in values.coords.values())]
    return Stamps(from_grib or bool(era5), era5, bool(_MERGED.search(str(attributes))))


def starts_of_bounds(bounds: Array) -> Array:
    """When each step starts. Steps that cover only a part of the time between them are refused."""
    starts, length = bounds.min(axis=1), np.median(np.ptp(bounds, axis=1))
    if len(starts) > 1 and 0 < length < _LEAST_COVERED * np.diff(np.sort(starts)).min():
        raise InputError(
            "by their bounds, the steps cover only a part of the time", "Download every step"
        )
    return starts


def decoded(numbers: Array, attributes: dict[str, str]) -> Array:
    """CF times as real ones. A model's year keeps its days in a row, from 1 January on."""
    calendar = str(attributes.get("calendar", "standard")).lower()
    try:
        if calendar in ("standard", "gregorian", "proleptic_gregorian"):
            axis = xr.Dataset({"time": ("step", numbers, attributes | {"calendar": calendar})})
            return xr.decode_cf(axis)["time"].to_numpy().astype("M8[s]")
        moments = cftime.num2date(numbers, attributes["units"], calendar)
    except (ValueError, KeyError, OverflowError, TypeError):
        raise InputError(
            "the times of the grid cannot be read", "Give them CF units and a calendar"
        ) from None
    years = np.array([moment.year - 1970 for moment in moments]).astype("M8[Y]")
    seconds = [86400 * (m.dayofyr - 1) + 3600 * m.hour + 60 * m.minute + m.second for m in moments]
    times = years.astype("M8[s]") + np.array(seconds, "m8[s]")
    if (times.astype("M8[Y]") != years).any():
        cause = message("the calendar {calendar} has days that do not exist", calendar=calendar)
        raise InputError(cause, "Convert it to the standard calendar")
    return times


def lag_of_stamps(
    times: pd.DatetimeIndex, step: int, stamps: Stamps, given: str
) -> tuple[int, str]:
    """The minutes from a step's start to its stamp, and on what ground."""
    if given != "auto":
        return (step if given == "end" else 0), message("a time is as the setting stamps says")
    if stamps.bounded:
        return 0, message("the file gives the bounds of each step")
    if step == DAY:
        at_midnight = times[0] == times[0].normalize()
        if stamps.era5 == "depth" and at_midnight and not stamps.aggregated:
            return DAY, message("ERA5-Land's total at 00 UTC is that of the day before")
        return 0, message("a reading keeps its date")
    if stamps.ecmwf:
        return step, message(
            "a time ends its step, from {origin}", origin=message("the agency's convention")
        )
    if 2 * ((60 * times[0].hour + times[0].minute) % step) == step:
        return step // 2, message("a time is the middle of its step")
    return 0, message(
        "a time starts its step, from {origin}",
        origin=message("custom, since the file states none"),
    )


def resets(sample: Array, minute_of_day: Array, ecmwf: bool, forced: bool) -> list[int] | None:
    """The minutes of the day at which running totals start anew; None if they are no such totals.

    `sample` is in mm, by step and cell. `minute_of_day` is that of each step's start.
    """
    change = np.diff(sample, axis=0)
    wet = (sample[1:] > _NOISE_MM) & (sample[:-1] > _NOISE_MM)
    rises = ((change > _NOISE_MM) & wet).any(axis=1).sum()
    falls = (change < -_NOISE_MM).any(axis=1)
    minutes = np.unique(minute_of_day[1:][falls]).tolist()
    daily_reset = len(minutes) <= 2 and len(np.unique(minute_of_day)) >= 4 * max(len(minutes), 1)
    if daily_reset and rises >= 3 and (falls.sum() >= _SURE_RESETS or (ecmwf and minutes == [0])):
        return minutes
    if (rises >= _SURE_RISES and not falls.any()) or (forced and (daily_reset or not falls.any())):
        return minutes
    if forced or (rises >= _SURE_RISES and falls.sum() < 0.15 * rises):
        cause = message("the values are running totals that start anew at irregular times")
        raise InputError(cause, "Take their differences first")
    return None


def differences(totals: xr.DataArray, restarts: Array) -> xr.DataArray:
    """Each step's own rain. `restarts` marks the steps whose total holds nothing earlier."""
    own = (totals - totals.shift(time=1)).clip(min=0)
    return own.where(~xr.DataArray(restarts, dims="time"), totals)
