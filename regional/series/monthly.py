"""Each month's maximum of a record, and the statistics of such maxima."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from regional.series.durations import DAY, Duration, distance_from_a_day, e_folds, parse_duration
from regional.series.maxima import DECIMALS, windows
from regional.series.months import YEAR
from regional.series.time_series import Series
from regional.series.years import Rules

MONTHLY_KEYS = ["station", "year", "month", "duration"]
MONTHLY_COLUMNS = [*MONTHLY_KEYS, "depth_mm"]
# By gauge, duration and month: its years, those with rain, and the maxima's mean and deviation.
STATISTIC_KEYS = ["station", "duration", "month"]
STATISTIC_COLUMNS = [*STATISTIC_KEYS, "years", "wet_years", "mean_mm", "sd_mm"]
# Showers and long wet spells have seasons of their own. These durations stand for them.
SHORT, LONG = Duration(60), Duration(7 * DAY, True)
_LEAST_RATIO = 3  # between two durations whose seasons are told apart
_LONGEST = 10 * DAY  # a longer window seldom fits inside one month


def season_durations(durations: Iterable[str]) -> list[str]:
    """Those that seasons are learned from: the nearest to a day, then to an hour and to a week.

    >>> season_durations(["10min", "1h", "6h", "24h", "1day", "2day", "5day"])
    ['24h', '1h', '5day']
    """
    names = sorted(dict.fromkeys(durations), key=distance_from_a_day)
    usable = [one for one in map(parse_duration, names) if one.minutes <= _LONGEST]
    if not usable:
        return []
    main = usable[0]
    shorter = [one for one in usable if one.minutes * _LEAST_RATIO <= main.minutes]
    longer = [one for one in usable if one.minutes >= main.minutes * _LEAST_RATIO]
    shorter.sort(key=lambda one: e_folds(one, SHORT))
    longer.sort(key=lambda one: e_folds(one, LONG))
    return [str(one) for one in (main, *shorter[:1], *longer[:1])]


def monthly_maxima(series: Series, duration: Duration, rules: Rules) -> pd.DataFrame:
    """The maximum in mm of each complete month. An incomplete one gets no row: it is unknown.

    Windows stay inside their month, so that no storm is counted in two.
    """
    found = windows(series, duration, replace(rules, months=YEAR))
    ends = series.time(np.array([0, len(series.depth) - 1])).astype("M8[M]")
    months = np.arange(ends[0], ends[1] + 2)
    edges, rows = series.step_at(months), []
    for month, first, stop in zip(months.tolist(), edges, edges[1:], strict=False):
        read = found.known[max(first, 0) : stop].sum()
        inside = slice(max(first, 0), max(stop - found.steps + 1, 0))
        sums = found.depth[inside]
        if read and read >= (1 - rules.max_missing) * (stop - first) and (sums >= 0).any():
            depth = round(float(sums.max() * found.factor[inside][sums.argmax()]), DECIMALS)
            rows.append((series.station, month.year, month.month, str(duration), depth))
    return pd.DataFrame(rows, columns=MONTHLY_COLUMNS)


def monthly_statistics(maxima: pd.DataFrame) -> pd.DataFrame:
    """A table of STATISTIC_COLUMNS. Dry months count in the mean and deviation, as zeros."""
    depth = maxima["depth_mm"].astype(float)
    groups = maxima.assign(depth_mm=depth, wet=depth > 0).groupby(STATISTIC_KEYS)
    table = groups.agg(
        years=("depth_mm", "size"), wet_years=("wet", "sum"), mean_mm=("depth_mm", "mean")
    )
    return table.assign(sd_mm=groups["depth_mm"].std(ddof=0)).reset_index()
