"""What values say: whether they are rain, codes, running totals or in another unit."""

from __future__ import annotations

import re

import numpy as np

from regional.arrays import Array
from regional.messages import message
from regional.series.durations import DAY
from regional.series.plausibility import world_record

FEWEST_DAYS = 30  # with fewer, values say nothing
_FEWEST_WET_DAYS = 100  # to judge the shape of their distribution
_LEAST_DRY_SHARE = 0.12  # the wettest climates have a fifth of their days dry or nearly so
_LEAST_SKEW = (
    3  # 99th percentile over median: 6 or more for wet days, 2 for sunshine or a wind vane
)
_MOST_PERSISTENCE = (
    0.8  # correlation of successive days: under 0.5 for rain, over 0.9 for snow depth
)
WETTEST_YEAR_MM = 13_000  # the mean at Lloró and Mawsynram
_VERY_WET_YEAR_MM, _VERY_WET_DAY_MM = 4000, 250
_DRIZZLE_MEAN_MM, _DRIZZLE_MOST_MM = 1.5, 16  # no climate's wet days stay this low
_USUAL_CODES = (888, 999, 999.9)


def by_day(times: Array, values: Array) -> tuple[Array, Array]:
    """The days that have readings, and their sums."""
    read = values >= 0
    days = times[read].astype("M8[D]").astype(int)
    if not len(days):
        return days.astype("M8[D]"), values[:0]
    present = np.flatnonzero(np.bincount(days - days.min()))
    sums = np.bincount(days - days.min(), values[read])[present]
    return (present + days.min()).astype("M8[D]"), sums


def is_running_total(values: Array) -> bool:
    """Whether values only climb until they are reset. Rain falls as often as it rises."""
    values = values[values >= 0]
    change = np.diff(values)[(values[1:] > 0) & (values[:-1] > 0)]
    rises, falls = (change > 0).sum(), (change < 0).sum()
    return bool(rises >= 30 and falls < 0.15 * rises)


def cannot_be_rain(times: Array, values: Array) -> str:
    """Why values are no rainfall, whatever their title says; empty if they may be."""
    if len(np.unique(values[values < -0.1])) > 5:
        return message("it has many negative values")
    days = by_day(times, values)[1]
    if len(days) >= 2 * FEWEST_DAYS and not is_running_total(values):
        low, middle, high = np.quantile(days, [0.05, 0.5, 0.95])
        if low > 0.25 * middle > 0 and high > low:
            return message("it is never dry")
    return ""


def unlike_rain(times: Array, values: Array) -> str:
    """Why one gauge's values do not behave like rain; empty if they do, or are too few to tell."""
    if reason := cannot_be_rain(times, values):
        return reason
    days = by_day(times, values)[1]
    wet = days[days > 0]
    if not len(wet):
        return (
            message("it is empty or always zero")
            if len(days) >= FEWEST_DAYS or not len(days)
            else ""
        )
    if len(days) < FEWEST_DAYS:
        return ""
    if is_running_total(values):
        return message("it is a running total")
    if (days <= 0.1 * np.median(wet)).mean() < _LEAST_DRY_SHARE:
        return message("it is never dry")
    if (
        len(wet) >= FEWEST_DAYS
        and len(np.unique(values[values > 0])) <= 8
        and len(np.unique(wet)) <= 24
    ):
        return message("it takes only a few values")
    if len(wet) >= _FEWEST_WET_DAYS:
        if np.quantile(wet, 0.99) < _LEAST_SKEW * np.median(wet):
            return message("it has no storms")
        if np.corrcoef(days[1:], days[:-1])[0, 1] > _MOST_PERSISTENCE:
            return message("it changes too slowly from day to day")
    return ""


def _looks_like_code(value: float) -> bool:
    """Whether a number is like 99.9, 777 or 9998."""
    return bool(re.fullmatch(r"([5-9])\1\1+\d?|[67]999", f"{value:g}".replace(".", "")))


def missing_codes(written: Array, mm: float, step_min: int) -> list[float]:
    """The values that stand for no reading. `mm` is the depth of one unit."""
    record = world_record(step_min)
    values, counts = np.unique(written[written > 0], return_counts=True)
    codes = [value for value in _USUAL_CODES if mm >= 1 and value in values]
    # Huge values that recur exactly, far above all that do not.
    top = len(values)
    while (
        top and len(values) - top < 3 and counts[top - 1] >= 3 - _looks_like_code(values[top - 1])
    ):
        top -= 1
        huge = values[top] * mm > 0.15 * record
        if huge and top >= 5 and values[top] > 2 * values[top - 1]:
            codes += values[top:].tolist()
    # Values like 99.9 that are far commoner than their neighbours.
    for at in np.flatnonzero((counts >= 5) & (values * mm > 0.025 * record)):
        if _looks_like_code(values[at]):
            near = abs(values / values[at] - 1) < 0.1
            near[at] = False
            if counts[at] >= 5 * (counts[near].mean() if near.any() else 1):
                codes.append(values[at])
    return sorted(set(map(float, codes)))


def unit_doubt(times: Array, depth: Array, whole: bool) -> tuple[str, str] | None:
    """Why depths in mm fit no climate, and the likely unit. `whole` is if all were integers."""
    days, sums = by_day(times, depth)
    wet = sums[sums > 0]
    if len(wet) < FEWEST_DAYS:
        return None
    years = days.astype("M8[Y]").astype(int)
    starts = np.flatnonzero(np.r_[True, np.diff(years) > 0])
    lengths = np.diff(np.r_[starts, len(days)])
    fullest = lengths >= 0.8 * lengths.max()
    total = float(np.median(np.add.reduceat(sums, starts)[fullest]))
    largest = float(np.median(np.maximum.reduceat(sums, starts)[fullest]))
    very_wet = total > _VERY_WET_YEAR_MM or (largest > _VERY_WET_DAY_MM and fullest.sum() >= 3)
    if total > WETTEST_YEAR_MM or largest > 0.4 * world_record(DAY) or (whole and very_wet):
        cause = message(
            "a usual year would have {total:.0f} mm, and {largest:.0f} mm in one day",
            total=total,
            largest=largest,
        )
        return cause, "tenths"
    if wet.mean() < _DRIZZLE_MEAN_MM and largest < _DRIZZLE_MOST_MM:
        return message("a wet day would average only {mean:.2f} mm", mean=wet.mean()), "in"
    return None
