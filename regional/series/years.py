"""Years of a record, and the named rules that say whether one is complete enough."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.series.durations import DAY
from regional.series.time_series import Series

CORRECTIONS = ("none", "weiss")


class Gaps(NamedTuple):
    """The missing share of a year and of each of its months, and its longest gap in days."""

    year: float
    months: Array
    wet: Array
    longest: float


COMPLETENESS: dict[str, Callable[[Gaps, float], bool]] = {
    "year": lambda gaps, most: gaps.year <= most,
    "month": lambda gaps, most: gaps.months.max() <= most,
    "wet-months": lambda gaps, most: bool((gaps.months[gaps.wet] <= most).all()),
    "basso": lambda gaps, _: gaps.year < 0.1,
    "wmo": lambda gaps, _: gaps.months.max() < 11 / 31 and gaps.longest < 5,
    "complete": lambda gaps, _: gaps.year == 0,
}


@dataclass(frozen=True)
class Rules:
    """How maxima and peaks are taken from a record. `year_start` is a month, or "auto"."""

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
                raise InputError(f"there is no rule '{value}'", suggest(value, valid))
        if self.year_start not in ("auto", *range(1, 13)):
            raise InputError(f"a year cannot start at '{self.year_start}'", "Give 1 to 12, or auto")
        if not 0 <= self.max_missing <= 1:
            raise InputError(f"{self.max_missing} is no share of a year", "Give 0 to 1, as in 0.1")
        if not self.months or not set(self.months) <= set(range(1, 13)):
            raise InputError(f"{list(self.months)} are not months", "Give numbers from 1 to 12")


class Year(NamedTuple):
    """Steps `first` to `stop` of the record. The label is the calendar year in which it starts."""

    label: int
    first: int
    stop: int
    missing: float
    complete: bool


def _months(series: Series) -> tuple[Array, Array]:
    """Every month from a year before the record to a year after, and its first step."""
    ends = series.time(np.array([0, len(series.depth) - 1])).astype("M8[M]")
    months = np.arange(ends[0] - 12, ends[1] + 14)
    return months.astype(int), series.step_at(months)


def _by_month(values: Array, edges: Array) -> Array:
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
        wet = np.isin(months[:-1] % 12, np.argsort(-monthly_means(series))[:4])
    found = []
    for start in np.flatnonzero(months[:-12] % 12 == first_month(series, rules) - 1):
        these = start + np.flatnonzero(season[start : start + 12])
        if not read[these].any():
            continue
        first, stop = max(edges[these[0]], 0), min(edges[these[-1] + 1], len(known))
        longest = 0.0
        if rules.completeness == "wmo":
            steps = np.r_[edges[these[0]] - 1, first + np.flatnonzero(known[first:stop])]
            longest = (
                (np.diff(steps, append=edges[these[-1] + 1]).max() - 1) * series.step_min / DAY
            )
        lost, size = sizes[these] - read[these], sizes[these]
        gaps = Gaps(lost.sum() / size.sum(), lost / size, wet[these], longest)
        complete = bool(COMPLETENESS[rules.completeness](gaps, rules.max_missing))
        found.append(Year(1970 + int(months[start]) // 12, first, stop, gaps.year, complete))
    return found
