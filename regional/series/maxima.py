"""Annual maxima of a record, for any duration."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.checks import argument_place
from regional.errors import InputError
from regional.messages import message
from regional.notices import series as series_notices
from regional.series.durations import DAY, Duration, listed, parse_duration, sliding_factor
from regional.series.incomplete_years import reason_to_use
from regional.series.time_series import CARRIED, DOUBTFUL, ESTIMATED, Series
from regional.series.years import Rules, Year, in_season, years

COLUMNS = ["station", "year", "duration", "depth_mm"]
SERIES_KEYS = ["station", "duration"]
VALUE_KEYS = ["station", "year", "duration"]
DETAILS = ["start", "missing", "complete", "step_min", "factor", "remark"]
_USUAL = "5min 10min 15min 30min 1h 2h 3h 6h 12h 24h 48h 72h 120h 168h 1day"
_USUAL_DAYS = (1, 2, 3, 5, 7)
DECIMALS = 4  # of a depth in mm: finer than any gauge, and enough to hide the rounding of sums


class Windows(NamedTuple):
    """The depth in the window that starts at each step: −1 where no window may start.

    A window with a gap holds only the rain that was read, so it is a lower bound. `factor`
    raises each window from clock steps to a sliding one.
    """

    depth: Array
    steps: int
    known: Array
    factor: Array


def complete_years(maxima: pd.DataFrame) -> pd.DataFrame:
    """The maxima of a table, and those of a raw series' complete years."""
    return maxima[~maxima["complete"].eq(False)] if "complete" in maxima else maxima


def usual_durations(series: Series, multiday: bool = False) -> list[Duration]:
    """The customary durations that this record can give."""
    if series.daily:
        return [Duration(days * DAY, True) for days in (_USUAL_DAYS if multiday else (1,))]
    usual = [parse_duration(text) for text in _USUAL.split()]
    unknown_day = (series.utc and series.utc_offset is None) or 60 % series.step_min
    return [d for d in usual if d.minutes % series.step_min == 0 and not (d.fixed and unknown_day)]


def _logger_steps(lengths: Array) -> Array:
    """Each reading's length where a logger kept a longer step, and 1 for a lone total."""
    same = np.diff(lengths) == 0
    return np.where(np.r_[same, False] | np.r_[False, same], lengths, 1).clip(1)


def windows(series: Series, duration: Duration, rules: Rules) -> Windows:
    """The depth of this duration that starts at each step of a record."""
    steps = series.steps_in(duration)
    if duration.minutes > 365 * DAY:
        raise InputError(
            message("{duration} does not fit in a year", duration=duration),
            "Ask for a shorter duration",
        )
    if series.daily and not duration.fixed and rules.correction == "none":
        raise InputError(
            message(
                "{station} has daily readings, which do not give the sliding {duration}",
                station=series.station,
                duration=duration,
            ),
            message("Ask for {days}day, or convert them with --correction weiss", days=steps),
            file=series.source,
        )
    depth = in_season(series, series.usable(rules.doubtful), rules)
    known = ~np.isnan(depth)
    running = np.r_[0, np.cumsum(np.where(known, depth, 0))]
    # The last windows run off the record, and hold what is left of it.
    overrun = np.full(min(steps, len(running)) - 1, running[-1])
    sums = np.r_[running[steps:], overrun] - running[:-1]
    corrected = rules.correction == "weiss" and not duration.fixed
    factor = np.broadcast_to(sliding_factor(steps) if corrected else 1.0, len(sums))
    if (carried := series.status == CARRIED).any():
        # A total over several steps counts only in a window that holds all of them.
        inside = np.r_[False, carried[:-1]]
        sums[inside] = -1
        reading = np.cumsum(~inside)
        lengths = np.bincount(reading)
        known &= lengths[reading] <= steps
        if not series.daily:
            own_step = _logger_steps(lengths)[reading]
            known &= steps % own_step == 0
            if corrected:
                factor = np.vectorize(sliding_factor)(np.arange(steps + 1).clip(1))[
                    steps // own_step
                ]
    if duration.fixed and not series.daily:
        offset = series.reading_offset(rules.reading_hour, rules.utc_offset)
        sums[series.time(np.arange(len(sums))).astype(int) % DAY != offset] = -1
    return Windows(sums, steps, known, factor)


def _remark(series: Series, window: slice, year: slice, found: Windows, depth: float) -> str:
    """Why the true maximum of this year may differ from the one found."""
    status = series.status[year]
    if status.any():
        hidden = series.depth[year][~found.known[year]]
        if (hidden > depth).any():
            return series_notices.LARGER_READING_LEFT_OUT(depth=np.nanmax(hidden))
        if np.isin(series.status[window], (ESTIMATED, DOUBTFUL)).any():
            return series_notices.READING_MARKED_BY_AGENCY()
    if found.known[window].sum() < found.steps:
        return series_notices.WINDOW_HAS_GAP()
    return ""


def _largest_window(found: Windows, year: Year) -> int | None:
    """The step at which a year's wettest window starts; None if it has no window."""
    # Windows stay inside the year, so that no storm is counted in two.
    last = year.stop - found.steps + 1
    ends_the_record = year.stop == len(found.depth)
    fewest_windows = 1 if ends_the_record else 0
    sums = found.depth[year.first : max(last, year.first + fewest_windows)]
    if not len(sums) or sums.max() < 0:
        return None
    return year.first + int(sums.argmax())


def _rows(series: Series, duration: Duration, rules: Rules) -> Iterable[tuple[object, ...]]:
    """The row of each year, in the order of COLUMNS and DETAILS."""
    found = windows(series, duration, rules)
    starts = {year: _largest_window(found, year) for year in years(series, found.known, rules)}
    largest = {year: at for year, at in starts.items() if at is not None}
    complete = found.depth[[at for year, at in largest.items() if year.complete]].round(DECIMALS)
    for year, at in largest.items():
        depth = round(float(found.depth[at]), DECIMALS)
        window, whole = slice(at, at + found.steps), slice(year.first, year.stop)
        usable, remark = year.complete, _remark(series, window, whole, found, depth)
        if rules.completeness == "storms" and year.missing > rules.max_missing:
            reason = reason_to_use(year, depth, complete, rules.max_missing)
            usable, remark = bool(reason), reason or remark
        yield (
            series.station,
            year.label,
            str(duration),
            round(depth * float(found.factor[at]), DECIMALS),
            series.time(at)[()],
            year.missing,
            usable,
            series.step_min,
            float(found.factor[at]),
            remark,
        )


def checked_record(record: object, argument: str) -> Series:
    """An argument that must be a gauge's `Series`."""
    if not isinstance(record, Series):
        raise InputError(
            message("a gauge's record is needed, not {kind}", kind=type(record).__name__),
            "Unpack `records, notices = read_records(...)`, and use the Series in `records`",
            place=argument_place(argument),
        )
    return record


def checked_rules(rules: object) -> Rules:
    """The argument `rules`, or the default ones for None."""
    if rules is None:
        return Rules()
    if not isinstance(rules, Rules):
        raise InputError(
            message("Rules are needed, not {kind}", kind=type(rules).__name__),
            "Give them as in Rules(year_start=10)",
            place=argument_place("rules"),
        )
    return rules


def annual_maxima(
    records: Series | Iterable[Series],
    durations: str | Sequence[str | Duration] | None = None,
    rules: Rules | None = None,
) -> pd.DataFrame:
    """Find each year's largest depth, for some gauges and durations.

    Parameters
    ----------
    records
        One `Series` or several, as from `read_records`.
    durations
        Such as ["1h", "24h", "1day"]. By default, each record gives the customary ones for its
        time step.
    rules
        When years start and which count as complete; by default, `Rules()`.

    Returns
    -------
    pandas.DataFrame
        A row for each gauge, duration and year: station, year, duration, depth_mm, the window's
        start, the missing share of the year, complete, step_min, the factor that corrected the
        depth, and a remark. Only the `complete` rows are for use. The later steps leave the others
        out, with a warning.

    Examples
    --------
    >>> depth = np.zeros(400)
    >>> depth[[40, 380]] = 82.5, 30.0
    >>> record = Series("A", np.datetime64("2021-01-01T00:00"), 1440, depth, np.zeros(400, int))
    >>> annual_maxima([record])[["year", "duration", "depth_mm", "complete"]]
       year duration  depth_mm  complete
    0  2021     1day      82.5      True
    1  2022     1day      30.0     False
    """
    rules = checked_rules(rules)
    if not isinstance(records, Iterable):
        records = [records]
    if isinstance(durations, str):
        durations = listed(durations)
    # "60min" and "1h" are one duration, and must not give each year twice.
    wanted = list(dict.fromkeys(map(parse_duration, durations or ())))

    rows: list[tuple[object, ...]] = []
    for record in records:
        series = checked_record(record, "records")
        for duration in wanted or usual_durations(series):
            rows += _rows(series, duration, rules)
    table = pd.DataFrame(rows, columns=COLUMNS + DETAILS).astype({"complete": bool})
    # A column of pandas' own strings would forget each remark's code and values.
    table["remark"] = pd.Series([row[-1] for row in rows], dtype=object)
    return table
