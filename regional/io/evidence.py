"""What values say: whether they are rain, codes, running totals or in another unit."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.io.summing import MOVING, RUNNING, summing_of
from regional.messages import message
from regional.series.durations import DAY
from regional.series.plausibility import world_record

FEWEST_DAYS = 30  # with fewer, values say nothing
_FEWEST_WET_DAYS = 100  # to judge the shape of their distribution
_LEAST_DRY_SHARE = 0.12  # the wettest climates have a fifth of their days dry or nearly so
# The 99th percentile over the median is 6 or more for wet days, and 2 for sunshine or a wind vane.
_LEAST_SKEW = 3
# The correlation of successive days is under 0.5 for rain, and over 0.9 for snow depth.
_MOST_PERSISTENCE = 0.8
# A column of codes has at most so many values, and so many daily sums.
_MOST_CODES = 8
_MOST_SUMS_OF_CODES = 24
WETTEST_YEAR_MM = 13_000  # the mean at Lloró and Mawsynram
_VERY_WET_YEAR_MM = 4000
_VERY_WET_DAY_MM = 250
# No climate's wet days stay below this mean and this usual annual maximum.
_DRIZZLE_MEAN_MM = 1.5
_DRIZZLE_MOST_MM = 16
_USUAL_CODES = (888, 999, 999.9)
# Shares of the world record, from which a repeated value may be a code: any, or one like 99.9.
_HUGE_SHARE = 0.15
_LARGE_SHARE = 0.025
_COMMONER = 5  # times as often as the values around it
_MOST_NEGATIVE_CODES = 5  # more distinct negative values are measurements, as of temperature
_LEAST_NEGATIVE = -0.1  # values nearer to zero may be a model's rounding
_NEVER_DRY = 0.25  # of the median day: with rain, one day in twenty has far less
_NEARLY_DRY = 0.1  # of the median wet day
_NOISE_MEDIANS = 5  # times the median change, which is zero unless a counter is noisy
_FULL_YEAR = 0.8  # of the days of the fullest year
_FEWEST_FULL_YEARS = 3  # one or two may just have had a great storm
_WETTEST_USUAL_DAY = 0.4  # of the world record: no place has more in most years


def by_day(times: Array, values: Array) -> tuple[Array, Array]:
    """The days that have readings, and their sums."""
    read = values >= 0
    days = times[read].astype("M8[D]").astype(int)
    if not len(days):
        return days.astype("M8[D]"), values[:0]
    present = np.flatnonzero(np.bincount(days - days.min()))
    sums = np.bincount(days - days.min(), values[read])[present]
    return (present + days.min()).astype("M8[D]"), sums


def _entering(times: Array, values: Array) -> Array:
    """The values; or if they are sums of many steps, what each adds, which is to be judged."""
    if summing_of(times, values).kind not in (RUNNING, MOVING):
        return values
    order = np.argsort(times, kind="stable")
    added = np.empty(len(values))
    added[order] = np.diff(values[order], prepend=np.nan).round(6).clip(0)
    # A weighing gauge's noise must not make every day wet.
    noise = np.median(abs(np.nan_to_num(np.diff(values[order]))))
    return np.where(added <= _NOISE_MEDIANS * noise, 0, added) if (added == 0).any() else added


def _only_wet_days(times: Array, values: Array) -> bool:
    """Whether the values are storms with many days between them, as where no zero is written."""
    days, sums = by_day(times, values)
    # Counting breaks, and not missing days, keeps a long gap from passing for dry weather.
    broken = (np.diff(days).astype(int) > 1).mean() > _LEAST_DRY_SHARE
    return bool(broken and np.quantile(sums, 0.99) > _LEAST_SKEW * np.median(sums))


def cannot_be_rain(times: Array, values: Array) -> str:
    """Why values are no rainfall, whatever their title says; empty if they may be."""
    if len(np.unique(values[values < _LEAST_NEGATIVE])) > _MOST_NEGATIVE_CODES:
        return message("it has many negative values")
    days = by_day(times, values)[1]
    if len(days) >= 2 * FEWEST_DAYS:
        low, middle, high = np.quantile(days, [0.05, 0.5, 0.95])
        steady = low > _NEVER_DRY * middle > 0 and high > low
        if steady and not (summing_of(times, values).kind or _only_wet_days(times, values)):
            return message("it is never dry")
    return ""


def unlike_rain(times: Array, values: Array) -> str:
    """Why one gauge's values do not behave like rain; empty if they do, or are too few to tell."""
    if reason := cannot_be_rain(times, values):
        return reason
    values = _entering(times, values)
    days = by_day(times, values)[1]
    wet = days[days > 0]
    if 0 < len(days) < FEWEST_DAYS:
        return ""
    if not len(wet):
        return message("it is empty or always zero")
    dry_share = (days <= _NEARLY_DRY * np.median(wet)).mean()
    if dry_share < _LEAST_DRY_SHARE and not _only_wet_days(times, values):
        return message("it is never dry")
    if (
        len(wet) >= FEWEST_DAYS
        and len(np.unique(values[values > 0])) <= _MOST_CODES
        and len(np.unique(wet)) <= _MOST_SUMS_OF_CODES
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


def _huge_repeats(values: Array, counts: Array, least: float) -> list[float]:
    """Of the three largest sorted values, those that recur and lie far above all that do not."""
    codes = []
    for at in reversed(range(len(values))[-3:]):
        fewest_repeats = 2 if _looks_like_code(values[at]) else 3
        if counts[at] < fewest_repeats:
            break
        if values[at] > least and at >= 5 and values[at] > 2 * values[at - 1]:
            codes += values[at:].tolist()
    return codes


def _common_patterns(values: Array, counts: Array, least: float) -> list[float]:
    """The values like 99.9 that are far commoner than those within a tenth of them."""
    codes = []
    for at in np.flatnonzero((counts >= _COMMONER) & (values > least)):
        if _looks_like_code(values[at]):
            near = abs(values / values[at] - 1) < 0.1
            near[at] = False
            usual_count = counts[near].mean() if near.any() else 1
            if counts[at] >= _COMMONER * usual_count:
                codes.append(values[at])
    return codes


def missing_codes(written: Array, mm: float, step_min: int) -> list[float]:
    """The values that stand for no reading. `mm` is the depth of one unit."""
    record = world_record(step_min) / mm
    values, counts = np.unique(written[written > 0], return_counts=True)
    codes = [value for value in _USUAL_CODES if mm >= 1 and value in values]
    codes += _huge_repeats(values, counts, _HUGE_SHARE * record)
    codes += _common_patterns(values, counts, _LARGE_SHARE * record)
    return sorted(set(map(float, codes)))


class UnitDoubt(NamedTuple):
    """Why depths fit no climate, and the choice of `units` in which they would; empty if none."""

    cause: str
    likely: str
    too_small: bool


def _usual_year(days: Array, sums: Array) -> tuple[float, float, int]:
    """The usual total and wettest day of the fullest years, and how many those are."""
    years = days.astype("M8[Y]").astype(int)
    starts = np.flatnonzero(np.r_[True, np.diff(years) > 0])
    lengths = np.diff(np.r_[starts, len(days)])
    fullest = lengths >= _FULL_YEAR * lengths.max()
    total = float(np.median(np.add.reduceat(sums, starts)[fullest]))
    largest = float(np.median(np.maximum.reduceat(sums, starts)[fullest]))
    return total, largest, int(fullest.sum())


def unit_doubt(
    times: Array, depth: Array, step: int, whole: bool, assumed: bool
) -> UnitDoubt | None:
    """Any doubt about depths in mm. They were `whole` numbers, or in an `assumed` unit."""
    days, sums = by_day(times, depth)
    wet = sums[sums > 0]
    if len(wet) < FEWEST_DAYS:
        return None
    total, largest, years = _usual_year(days, sums)

    def drizzle(factor: float) -> bool:
        return factor * wet.mean() < _DRIZZLE_MEAN_MM and factor * largest < _DRIZZLE_MOST_MM

    def first_that_fits(factors: dict[str, float]) -> str:
        for unit, factor in factors.items():
            ordinary = (
                factor * total < _VERY_WET_YEAR_MM and factor * largest < 2 * _VERY_WET_DAY_MM
            )
            if ordinary and not drizzle(factor):
                return unit
        return ""

    very_stormy = largest > _VERY_WET_DAY_MM and years >= _FEWEST_FULL_YEARS
    impossible = total > WETTEST_YEAR_MM or largest > _WETTEST_USUAL_DAY * world_record(DAY)
    if impossible or (whole and assumed and (total > _VERY_WET_YEAR_MM or very_stormy)):
        cause = message(
            "a usual year would have {total:.0f} mm, and {largest:.0f} mm in one day",
            total=total,
            largest=largest,
        )
        # Tenths are whole numbers, and only a step under an hour makes a rate look large.
        factors = {"tenths": 0.1} if whole else {"mm/h": step / 60} if step < 60 else {}
        return UnitDoubt(cause, first_that_fits(factors), False)
    if drizzle(1):
        cause = message("a wet day would average only {mean:.2f} mm", mean=wet.mean())
        return UnitDoubt(cause, first_that_fits({"in": 25.4, "cm": 10, "m": 1000}), True)
    return None
