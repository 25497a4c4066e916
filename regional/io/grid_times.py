"""The time axis of a grid: its calendar, what its stamps mark, and running totals along it."""

from __future__ import annotations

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


class Stamps(NamedTuple):
    """What a file says of its times: that they are "bounded", ECMWF's, or on a model calendar."""

    bounded: bool
    ecmwf: bool
    calendar: str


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
        raise InputError(cause, 'Take their differences first, or set totals = "step" (--totals)')
    return None


def differences(totals: xr.DataArray, restarts: Array) -> xr.DataArray:
    """Each step's own rain. `restarts` marks the steps whose total holds nothing earlier."""
    own = (totals - totals.shift(time=1)).clip(min=0)
    return own.where(~xr.DataArray(restarts, dims="time"), totals)
