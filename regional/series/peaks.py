"""Partial-duration series: the peaks of independent events."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.checks import checked_numbers, checked_positive
from regional.errors import InputError
from regional.messages import message
from regional.series.durations import DAY, Duration, parse_duration
from regional.series.maxima import DECIMALS, Windows, checked_record, checked_rules, windows
from regional.series.time_series import Series
from regional.series.years import Rules, Year, years

# The least depth in mm that counts as intense rain, by minutes (Pinto 2013, CPRM's atlas).
CPRM_THRESHOLDS = {
    5: 8, 10: 12, 15: 15, 30: 20, 45: 23, 60: 25, 120: 30, 180: 33,
    240: 35, 480: 40, 840: 47, 1200: 55, 1440: 55, 2880: 70,
}  # fmt: skip
_LONGEST_EVENT_GAP = 3 * DAY  # no event lasts through more missing readings; a judgement
_TRACE_MM = 1e-6  # a smaller sum is only rounding


@dataclass(frozen=True)
class Peaks:
    """Peaks (year, start, depth_mm) above a threshold, from the complete `years`."""

    table: pd.DataFrame
    threshold: float
    years: list[int]

    @property
    def rate(self) -> float:
        """The mean number of peaks in a year."""
        return len(self.table) / len(self.years)

    @property
    def counts(self) -> Array:
        """The number of peaks in each of the `years`."""
        return self.table["year"].value_counts().reindex(self.years, fill_value=0).to_numpy()


def cprm_threshold(duration: Duration) -> float:
    """CPRM's threshold in mm, interpolated in the logarithm of the duration."""
    minutes, depths = np.array(list(CPRM_THRESHOLDS.items())).T
    if not minutes[0] <= duration.minutes <= minutes[-1]:
        raise InputError(
            message("CPRM's thresholds cover 5min to 48h, not {duration}", duration=duration),
            "Give a threshold, or a number of events per year",
        )
    return float(np.interp(np.log(duration.minutes), np.log(minutes), depths))


def events(series: Series, depth: Array, dry_hours: float = 6) -> tuple[Array, Array]:
    """The wet steps, and the number of the event that each belongs to.

    Events are parted by `dry_hours` without rain. Missing steps do not count as dry, but three
    days between wet steps part two events in any case.
    """
    wet = np.flatnonzero(depth > 0)
    dry = np.diff(np.cumsum(depth == 0)[wet]) * series.step_min
    split = (dry >= dry_hours * 60) | (np.diff(wet) * series.step_min > _LONGEST_EVENT_GAP)
    return wet, np.r_[0, np.cumsum(split)][: len(wet)]


def _candidates(series: Series, duration: Duration, found: Windows, usable: Array) -> Array:
    """The steps, among the `usable` ones, at which a peak's window may start."""
    starts = np.flatnonzero((found.depth > _TRACE_MM) & usable)
    if duration.fixed and not series.daily:
        return starts  # these begin at the reading hour, wet or not
    return starts[(series.depth[starts] > 0) | (series.status[starts] > 0)]


def _independent_peaks(
    series: Series, duration: Duration, found: Windows, whole: list[Year], wet: Array, event: Array
) -> pd.DataFrame:
    """The windows that share no event with a larger one, largest first."""
    label = np.zeros(len(found.depth), int)
    for year in whole:
        label[year.first : year.stop] = year.label
    starts = _candidates(series, duration, found, label > 0)
    spans = pd.DataFrame(
        {
            "at": starts,
            "first": event[np.searchsorted(wet, starts).clip(max=len(wet) - 1)],
            "last": event[np.searchsorted(wet, starts + found.steps) - 1],
            "depth": (found.depth[starts] * found.factor[starts]).round(DECIMALS),
        }
    )
    spans = spans.sort_values("depth", ascending=False, kind="stable")
    used = np.zeros(len(wet), bool)
    kept = []
    for at, first, last, depth in spans.drop_duplicates(["first", "last"]).itertuples(index=False):
        if not used[first : last + 1].any():
            used[first : last + 1] = True
            kept.append((label[at], series.time(at)[()], depth))
    return pd.DataFrame(kept, columns=["year", "start", "depth_mm"])


def partial_series(
    series: Series,
    duration: str | Duration,
    threshold: float | None = None,
    per_year: float | None = None,
    rules: Rules | None = None,
    dry_hours: float = 6,
    without: Collection[int] = (),
) -> Peaks:
    """Find the peaks of independent rain events in a record's complete years.

    A long window may take in several events; each event then serves only its largest peak.

    Parameters
    ----------
    series
        One gauge's record.
    duration
        Such as "1h" or "1day".
    threshold
        The least depth in mm; by default, CPRM's for the duration.
    per_year
        Keep the largest peaks, this many a year on average. It overrules `threshold`.
    rules
        When years start and which count as complete; by default, `Rules()`.
    dry_hours
        The hours without rain that part two events.
    without
        Years to pass over, like incomplete ones.

    Returns
    -------
    Peaks
        Its `table` has year, start and depth_mm. It also has the `threshold` in mm, the `years`
        used, and the `rate` of peaks a year.

    Examples
    --------
    >>> depth = np.zeros(365)
    >>> depth[[40, 41, 200, 300]] = 82.5, 60.0, 71.0, 20.0
    >>> record = Series("A", np.datetime64("2021-01-01T00:00"), 1440, depth, np.zeros(365, int))
    >>> partial_series(record, "1day", threshold=50).table["depth_mm"].tolist()
    [82.5, 71.0]
    """
    series = checked_record(series, "series")
    duration, rules = parse_duration(duration), checked_rules(rules)
    checked_positive(dry_hours, "dry_hours")
    if threshold is not None and threshold != 0:
        checked_positive(threshold, "threshold")
    found = windows(series, duration, rules)
    whole = [
        year
        for year in years(series, found.known, rules)
        if year.complete and year.label not in without
    ]
    if not whole:
        raise InputError(
            message("{station} has no complete year", station=series.station),
            "Raise --max-missing",
            file=series.source,
        )
    wet, event = events(series, series.usable(rules.doubtful), dry_hours)
    table = _independent_peaks(series, duration, found, whole, wet, event)
    if per_year is not None:
        if not 0 < checked_numbers(per_year, "per_year") < np.inf:
            raise InputError(
                message("{count:g} events a year is none", count=per_year),
                "Give a number such as 2",
            )
        table = table.head(max(1, round(per_year * len(whole))))
        threshold = float(table["depth_mm"].min())
    elif threshold is None:
        threshold = cprm_threshold(duration)
    table = table[table["depth_mm"] >= threshold].sort_values("start", ignore_index=True)
    return Peaks(table, threshold, [year.label for year in whole])
