"""Annual maxima of a record, for any duration."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.series.durations import DAY, Duration, parse_duration, sliding_factor
from regional.series.time_series import CARRIED, DOUBTFUL, ESTIMATED, Series
from regional.series.years import Rules, in_season, years

COLUMNS = ["station", "year", "duration", "depth_mm"]
DETAILS = ["start", "missing", "complete", "step_min", "factor", "remark"]
_USUAL = "5min 10min 15min 30min 1h 2h 3h 6h 12h 24h 48h 72h 120h 168h 1day"


class Windows(NamedTuple):
    """The depth in the window that starts at each step: −1 where no window may start.

    A window with a gap holds only the rain that was read, so it is a lower bound.
    """

    depth: Array
    steps: int
    known: Array
    factor: float


def usual_durations(series: Series, multiday: bool = False) -> list[Duration]:
    """The customary durations that this record can give."""
    if series.daily:
        return [Duration(days * DAY, True) for days in ((1, 2, 3, 5, 7) if multiday else (1,))]
    usual = [parse_duration(text) for text in _USUAL.split()]
    unknown_day = (series.utc and series.utc_offset is None) or 60 % series.step_min
    return [d for d in usual if d.minutes % series.step_min == 0 and not (d.fixed and unknown_day)]


def windows(series: Series, duration: Duration, rules: Rules) -> Windows:
    steps = series.steps_in(duration)
    if duration.minutes > 365 * DAY:
        raise InputError(f"{duration} does not fit in a year", "Ask for a shorter duration")
    if series.daily and not duration.fixed and rules.correction == "none":
        raise InputError(
            f"{series.station} has daily readings, which do not give the sliding {duration}",
            f"Ask for {steps}day, or convert them with --correction weiss",
            file=series.source,
        )
    depth = in_season(series, series.usable(rules.doubtful), rules)
    known = ~np.isnan(depth)
    running = np.r_[0, np.cumsum(np.where(known, depth, 0))]
    sums = np.r_[running[steps:], np.full(min(steps, len(running)) - 1, running[-1])] - running[:-1]
    if (carried := series.status == CARRIED).any():
        # A total over several steps counts only in a window that holds all of them.
        inside = np.r_[False, carried[:-1]]
        sums[inside] = -1
        reading = np.cumsum(~inside)
        known &= np.bincount(reading)[reading] <= steps
    if duration.fixed and not series.daily:
        offset = series.reading_offset(rules.reading_hour, rules.utc_offset)
        sums[series.time(np.arange(len(sums))).astype(int) % DAY != offset] = -1
    corrected = rules.correction == "weiss" and not duration.fixed
    return Windows(sums, steps, known, sliding_factor(steps) if corrected else 1.0)


def _remark(series: Series, window: slice, year: slice, found: Windows, depth: float) -> str:
    """Why the true maximum of this year may differ from the one found."""
    status = series.status[year]
    if status.any():
        hidden = series.depth[year][~found.known[year]]
        if (hidden > depth).any():
            return notice(
                f"a doubtful or accumulated reading of {np.nanmax(hidden):g} mm is left out"
            )
        if np.isin(series.status[window], (ESTIMATED, DOUBTFUL)).any():
            return notice("the agency marks the reading as estimated or doubtful")
    if found.known[window].sum() < found.steps:
        return notice("the window has a gap, so the depth is a lower bound")
    return ""


def _rows(series: Series, duration: Duration, rules: Rules) -> Iterable[tuple[object, ...]]:
    found = windows(series, duration, rules)
    for year in years(series, found.known, rules):
        # Windows stay inside the year, so that no storm is counted in two.
        last = year.stop - found.steps + 1
        sums = found.depth[year.first : max(last, year.first + (year.stop == len(found.depth)))]
        if not len(sums) or sums.max() < 0:
            continue
        at = year.first + int(sums.argmax())
        depth = round(float(sums.max()), 4)
        window, whole = slice(at, at + found.steps), slice(year.first, year.stop)
        yield (
            *(series.station, year.label, str(duration), round(depth * found.factor, 4)),
            *(series.time(at)[()], year.missing, year.complete, series.step_min, found.factor),
            _remark(series, window, whole, found, depth),
        )


def annual_maxima(
    records: Iterable[Series],
    durations: Sequence[str | Duration] | None = None,
    rules: Rules | None = None,
) -> pd.DataFrame:
    """A row for each gauge, duration and year. Use only the rows that are `complete`.

    Without `durations`, each record gives the customary ones for its time step.
    """
    rows: list[tuple[object, ...]] = []
    for series in records:
        for duration in map(parse_duration, durations or usual_durations(series)):
            rows += _rows(series, duration, rules or Rules())
    return pd.DataFrame(rows, columns=COLUMNS + DETAILS).astype({"complete": bool})
