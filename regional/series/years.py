"""Years of a record, and the named rules that say whether one is complete enough."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.messages import message
from regional.series.durations import DAY
from regional.series.time_series import Series

CORRECTIONS = ("none", "weiss")
_WET_MONTHS = 4  # how many of a gauge's wettest months make its rainy season; a judgement
_BASSO_MISSING = 0.1  # the share of a year at which Basso's rule drops it
# The WMO's rule drops a month with 11 days missing, or 5 in a row.
_WMO_MISSING = 11 / 31
_WMO_GAP_DAYS = 5
_STORMS_A_YEAR = 5  # the heaviest steps, whose months show when a year's maximum tends to fall
_PRIOR_YEARS = 1  # an even spread over the months counts as this much record
_EPOCH_YEAR = 1970  # NumPy counts months from its January


class Gaps(NamedTuple):
    """The missing share of a year and of each of its months, and its longest gap in days.

    `storms` is the missing share when each month counts by how often it has heavy rain.
    """

    year: float
    months: Array
    wet: Array
    longest: float
    storms: float


# Each rule says whether a year is usable, given its gaps and `Rules.max_missing`.
COMPLETENESS: dict[str, Callable[[Gaps, float], bool]] = {
    "year": lambda gaps, most: gaps.year <= most,
    "storms": lambda gaps, most: min(gaps.year, gaps.storms) <= most,
    "month": lambda gaps, most: gaps.months.max() <= most,
    "wet-months": lambda gaps, most: bool((gaps.months[gaps.wet] <= most).all()),
    "basso": lambda gaps, _: gaps.year < _BASSO_MISSING,
    "wmo": lambda gaps, _: gaps.months.max() < _WMO_MISSING and gaps.longest < _WMO_GAP_DAYS,
    "complete": lambda gaps, _: gaps.year == 0,
}


@dataclass(frozen=True)
class Rules:
    """How maxima and peaks are taken from a record.

    Parameters
    ----------
    year_start
        The month that opens the year, or "auto" for each gauge's driest.
    max_missing
        The share, 0 to 1, of a year or month that may be missing.
    completeness
        Where that share applies: to the "year", to every "month", or to each of the four
        "wet-months". Or a fixed rule: "basso" (under 10 % missing), "wmo" (under 11 days in any
        month, and under 5 in a row) or "complete" (nothing missing). "storms" is "year", but also
        uses a year whose gaps fall in the dry season, or whose maximum is large in spite of them.
    months
        The season from which maxima are taken, as months from 1 to 12.
    doubtful
        Whether to use readings that the agency marks as doubtful.
    correction
        "weiss" raises maxima of clock steps to sliding ones; "none" leaves them.
    reading_hour
        The local hour at which a daily gauge is read.
    utc_offset
        Local time less UTC in hours, for records in UTC.

    Examples
    --------
    >>> Rules(year_start=10, completeness="wet-months").max_missing
    0.1
    """

    year_start: int | str = 1
    max_missing: float = 0.1
    completeness: str = "year"
    months: tuple[int, ...] = tuple(range(1, 13))
    doubtful: bool = False
    correction: str = "none"
    reading_hour: float = 7
    utc_offset: float | None = None

    def __post_init__(self) -> None:
        for value, valid in ((self.completeness, COMPLETENESS), (self.correction, CORRECTIONS)):
            if value not in valid:
                raise InputError(
                    message("there is no rule '{name}'", name=value), suggest(value, valid)
                )
        if self.year_start not in ("auto", *range(1, 13)):
            raise InputError(
                message("a year cannot start at '{month}'", month=self.year_start),
                "Give 1 to 12, or auto",
            )
        if not 0 <= self.max_missing <= 1:
            raise InputError(
                message("{share} is no share of a year", share=self.max_missing),
                "Give 0 to 1, as in 0.1",
            )
        if not self.months or not set(self.months) <= set(range(1, 13)):
            raise InputError(
                message("{months} are not months", months=list(self.months)),
                "Give numbers from 1 to 12",
            )


class Year(NamedTuple):
    """Steps `first` to `stop` of the record. The label is the calendar year in which it starts.

    `storms_missing` is the chance that the year's largest storm fell in a gap.
    """

    label: int
    first: int
    stop: int
    missing: float
    complete: bool
    storms_missing: float


def _months(series: Series) -> tuple[Array, Array]:
    """Every month from a year before the record to a year after, and its first step."""
    ends = series.time(np.array([0, len(series.depth) - 1])).astype("M8[M]")
    months = np.arange(ends[0] - 12, ends[1] + 14)
    return months.astype(int), series.step_at(months)


def _by_month(values: Array, edges: Array) -> Array:
    """The sum of the steps' values in each month, given each month's first step."""
    return np.diff(np.r_[0, np.cumsum(values)][edges.clip(0, len(values))])


def monthly_means(series: Series) -> Array:
    """Mean depth per step in each month, January first; NaN for a month never read."""
    months, edges = _months(series)
    depth = series.usable()
    total, count = (
        np.bincount(months[:-1] % 12, _by_month(values, edges), 12)
        for values in (np.nan_to_num(depth), ~np.isnan(depth))
    )
    return total / np.where(count > 0, count, np.nan)


def storm_months(series: Series) -> Array:
    """How often a step of each month has heavy rain, January first. Only the proportions matter."""
    months, edges = _months(series)
    depth = series.usable()
    known = ~np.isnan(depth)
    years_read = known.sum() * series.step_min / (365 * DAY)
    count = max(int(_STORMS_A_YEAR * years_read), 1)
    heavy = np.zeros(len(depth), bool)
    if len(wet := depth[depth > 0]):
        heavy = depth >= np.sort(wet)[-min(count, len(wet))]
    storms = np.bincount(months[:-1] % 12, _by_month(heavy, edges), 12)
    read = np.bincount(months[:-1] % 12, _by_month(known, edges), 12)
    # A month that was seldom read is taken for an average one, and not for a dry one.
    prior_steps = _PRIOR_YEARS * 30 * DAY / series.step_min
    average = max(storms.sum(), 1) / max(read.sum(), 1)
    return (storms + average * prior_steps) / (read + prior_steps)


def first_month(series: Series, rules: Rules) -> int:
    """The month that opens the year: the given one, or the driest."""
    if rules.year_start != "auto":
        return int(rules.year_start)
    return int(np.nan_to_num(monthly_means(series), nan=-1).argmin()) + 1


def in_season(series: Series, depth: Array, rules: Rules) -> Array:
    """The depths, missing outside the chosen months."""
    if len(set(rules.months)) == 12:
        return depth
    months, edges = _months(series)
    inside = np.isin(months[:-1] % 12 + 1, rules.months)
    return np.where(np.repeat(inside, np.diff(edges.clip(0, len(depth)))), depth, np.nan)


def years(series: Series, known: Array, rules: Rules) -> list[Year]:
    """The years that have a reading. `known` marks the steps that count as read."""
    months, edges = _months(series)
    sizes, read = np.diff(edges), _by_month(known, edges)
    season = np.isin(months[:-1] % 12 + 1, rules.months)
    wet = np.zeros(len(season), bool)
    if rules.completeness == "wet-months":
        wet = np.isin(months[:-1] % 12, np.argsort(-monthly_means(series))[:_WET_MONTHS])
    stormy = np.ones(len(season))
    if rules.completeness == "storms":
        stormy = storm_months(series)[months[:-1] % 12]
    found = []
    for start in np.flatnonzero(months[:-12] % 12 == first_month(series, rules) - 1):
        these = start + np.flatnonzero(season[start : start + 12])
        if not read[these].any():
            continue
        first, stop = max(edges[these[0]], 0), min(edges[these[-1] + 1], len(known))
        longest = 0.0
        if rules.completeness == "wmo":
            read_steps = first + np.flatnonzero(known[first:stop])
            strides = np.diff(read_steps, prepend=edges[these[0]] - 1, append=edges[these[-1] + 1])
            longest = (strides.max() - 1) * series.step_min / DAY
        lost, size = sizes[these] - read[these], sizes[these]
        storms = float(lost @ stormy[these] / (size @ stormy[these]))
        gaps = Gaps(lost.sum() / size.sum(), lost / size, wet[these], longest, storms)
        complete = bool(COMPLETENESS[rules.completeness](gaps, rules.max_missing))
        label = _EPOCH_YEAR + int(months[start]) // 12
        found.append(Year(label, first, stop, gaps.year, complete, storms))
    return found
