"""Partial-duration series: the peaks of independent events."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.series.durations import DAY, Duration, parse_duration
from regional.series.maxima import windows
from regional.series.time_series import Series
from regional.series.years import Rules, years

# The least depth in mm that counts as intense rain, by minutes (Pinto 2013, CPRM's atlas).
CPRM_THRESHOLDS = {
    **{5: 8, 10: 12, 15: 15, 30: 20, 45: 23, 60: 25, 120: 30, 180: 33},
    **{240: 35, 480: 40, 840: 47, 1200: 55, 1440: 55, 2880: 70},
}


@dataclass(frozen=True)
class Peaks:
    """Peaks (year, start, depth_mm) above a threshold, from the complete `years`."""

    table: pd.DataFrame
    threshold: float
    years: list[int]

    @property
    def rate(self) -> float:
        return len(self.table) / len(self.years)

    @property
    def counts(self) -> Array:
        return self.table["year"].value_counts().reindex(self.years, fill_value=0).to_numpy()


def cprm_threshold(duration: Duration) -> float:
    minutes, depths = np.array(list(CPRM_THRESHOLDS.items())).T
    if not minutes[0] <= duration.minutes <= minutes[-1]:
        raise InputError(
            f"CPRM's thresholds cover 5min to 48h, not {duration}",
            "Give a threshold, or a number of events per year",
        )
    return float(np.interp(np.log(duration.minutes), np.log(minutes), depths))


def events(series: Series, depth: Array, dry_hours: float = 6) -> tuple[Array, Array]:
    """The wet steps, and the event of each. A gap is not dry, but one of three days splits too."""
    wet = np.flatnonzero(depth > 0)
    dry = np.diff(np.cumsum(depth == 0)[wet]) * series.step_min
    split = (dry >= dry_hours * 60) | (np.diff(wet) * series.step_min > 3 * DAY)
    return wet, np.r_[0, np.cumsum(split)][: len(wet)]


def partial_series(
    series: Series,
    duration: str | Duration,
    threshold: float | None = None,
    per_year: float | None = None,
    rules: Rules | None = None,
    dry_hours: float = 6,
    without: Collection[int] = (),
) -> Peaks:
    """The peaks above `threshold` (CPRM's by default), or the largest `per_year` on average.

    A long window may take in several events; each event then serves only its largest peak.
    The years in `without` are passed over, like incomplete ones.
    """
    duration, rules = parse_duration(duration), rules or Rules()
    found = windows(series, duration, rules)
    whole = [
        year
        for year in years(series, found.known, rules)
        if year.complete and year.label not in without
    ]
    if not whole:
        raise InputError(
            f"{series.station} has no complete year", "Raise --max-missing", file=series.source
        )
    label = np.zeros(len(found.depth), int)
    for year in whole:
        label[year.first : year.stop] = year.label
    wet, event = events(series, series.usable(rules.doubtful), dry_hours)
    starts = np.flatnonzero((found.depth > 1e-6) & (label > 0))
    if not (duration.fixed and not series.daily):
        starts = starts[(series.depth[starts] > 0) | (series.status[starts] > 0)]
    first = event[np.searchsorted(wet, starts).clip(max=len(wet) - 1)]
    last = event[np.searchsorted(wet, starts + found.steps) - 1]
    spans = pd.DataFrame({"at": starts, "first": first, "last": last})
    spans["depth"] = (found.depth[starts] * found.factor).round(4)
    spans = spans.sort_values("depth", ascending=False, kind="stable")
    used, kept = np.zeros(len(wet), bool), []
    for at, a, b, depth in spans.drop_duplicates(["first", "last"]).itertuples(index=False):
        if not used[a : b + 1].any():
            used[a : b + 1] = True
            kept.append((label[at], series.time(at)[()], depth))
    table = pd.DataFrame(kept, columns=["year", "start", "depth_mm"])
    if per_year is not None:
        if per_year <= 0:
            raise InputError(f"{per_year:g} events a year is none", "Give a number such as 2")
        table = table.head(max(1, round(per_year * len(whole))))
        threshold = float(table["depth_mm"].min())
    elif threshold is None:
        threshold = cprm_threshold(duration)
    table = table[table["depth_mm"] >= threshold].sort_values("start", ignore_index=True)
    return Peaks(table, threshold, [year.label for year in whole])
