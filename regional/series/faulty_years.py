"""Years that a faulty recorder spoiled, judged by all their durations together.

A stuck logger adds rain at one rate, hour after hour. A real storm that no neighbour saw is a
small one, and so is over within hours. So a year is faulty if its depth grows in proportion to
the duration, or if it goes on beyond anything that the neighbours ever had.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, repeat
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.errors import some
from regional.notices import series as series_notices
from regional.series.durations import DAY, HOUR, parse_duration
from regional.series.quality_log import EXCLUDED, FLAGGED, Finding, about_gauge, about_rows
from regional.series.witnesses import WIDESPREAD_MINUTES, Testimony, Witnesses

CHECK, SUSPECT = "faulty year", "suspect gauge"
Key = tuple[str, int]  # a station and a year


class _Steady(NamedTuple):
    """A rate that is too steady for rain: depth grows as this `power` of the duration, or more.

    It does so up to at least `minutes`, from a duration `span` times shorter, and reaches `times`
    the gauge's median. Rain's usual power is 0.3, and a constant rate's is 1.
    """

    power: float
    minutes: int
    span: int
    times: float


# The limits are judgements. Steady rain on a mountain coast comes near them.
_CONSTANT = (_Steady(0.98, 6 * HOUR, 6, 2), _Steady(0.98, DAY, 3, 2))
_UNLESS_SUPPORTED = (_Steady(0.85, DAY, 8, 3), _Steady(0.85, 2 * DAY, 4, 2))
_STEEPEST = 1.02  # no window holds more than its parts, so a greater power is a slip in a table
_SUPPORT = 0.75  # of a depth: a neighbour with so much that year bears it out
_YEARS_FOR_MEDIAN = 5
_HIGH_TIMES = 2  # the gauge's median, for a depth to share the fault of its year
_SUSPECT_TIMES = 2.5  # and to be distrusted at a suspect gauge
_FAULTY_YEARS = 2  # make a gauge suspect
# Multiples of the neighbours' greatest depth, for the rain outside the storm's core and for all.
_BEYOND_IF_LASTING = 1.25
_BEYOND_ANYWAY = 3
_CORE_SHARE = 1 / 4  # of a duration
_SHORTEST_CORE = 2 * HOUR  # a shorter one may hold only a part of a cloudburst
_MOST_RELIEF = 2  # times the neighbours' level, that a gauge's own climate is allowed
_LEAST_RECORD = 1.3  # times the median: the neighbours' greatest depth is never below it


def _medians(depths: pd.DataFrame) -> pd.DataFrame:
    """For each depth, its gauge's median; or the network's, if its record is short."""
    by_gauge = depths.groupby("station")
    long = by_gauge.transform("count") >= _YEARS_FOR_MEDIAN
    return by_gauge.transform("median").where(long, depths.median(), axis=1)


def _supported(depth: float, heard: Testimony) -> bool:
    return bool(heard.that_year >= _SUPPORT * depth)


def _stuck(depths: pd.DataFrame, witnesses: Witnesses) -> Iterator[tuple[Key, str]]:
    """The years whose depths are those of a stuck sensor."""
    own = _medians(depths)
    # A rate that is quite constant may have spoiled most of a record, and so its median.
    tests = ((_CONSTANT, own.clip(upper=depths.median(), axis=1)), (_UNLESS_SUPPORTED, own))
    for long, short in combinations(reversed(depths.columns), 2):
        if parse_duration(long).fixed != parse_duration(short).fixed:
            continue  # a daily reading may split a storm that a sliding window holds
        minutes = parse_duration(long).minutes
        span = minutes / parse_duration(short).minutes
        for limits, medians in tests:
            for limit in limits:
                if minutes < limit.minutes or span < limit.span:
                    continue
                growth = depths[long] / depths[short]
                steady = growth.between(span**limit.power, span**_STEEPEST)
                for key, depth in depths[long][
                    steady & (depths[long] > limit.times * medians[long])
                ].items():
                    if limits is _CONSTANT or not _supported(depth, witnesses.about(key, long)):
                        rate = depth / minutes * HOUR
                        yield key, series_notices.STUCK_SENSOR(short=short, long=long, rate=rate)


def _needed_of_neighbours(depths: pd.DataFrame, name: str) -> pd.Series:
    """For each year, the depth that the neighbours must have reached for its own to be real."""
    minutes = parse_duration(name).minutes
    shortest = min(max(minutes / 8, _SHORTEST_CORE), 12 * HOUR)
    cores = [c for c in depths if shortest <= parse_duration(c).minutes <= _CORE_SHARE * minutes]
    lasting = depths[name] - depths[cores].max(axis=1)
    return np.fmax(lasting / _BEYOND_IF_LASTING, depths[name] / _BEYOND_ANYWAY)


def _beyond_neighbours(depths: pd.DataFrame, witnesses: Witnesses) -> Iterator[tuple[Key, str]]:
    """The years that are beyond all that the neighbours had."""
    medians = _medians(depths).clip(upper=depths.median(), axis=1)
    for name in depths:
        if parse_duration(name).minutes < WIDESPREAD_MINUTES:
            continue
        needed = _needed_of_neighbours(depths, name)
        for key, depth in needed[needed > _LEAST_RECORD * medians[name]].items():
            if not depth > (heard := witnesses.about(key, name)).ever:
                continue
            own, relief = depths.loc[key[0], name], 1.0
            if own.count() >= _YEARS_FOR_MEDIAN:
                relief = np.clip(own.quantile(0.25) / heard.lower_quartile, 1, _MOST_RELIEF)
            if depth > relief * heard.ever:
                values = {"depth": own[key[1]], "most": heard.ever, "years": heard.years}
                yield key, series_notices.BEYOND_NEIGHBOURS(duration=name, **values)


def _high_years(times: pd.DataFrame, least: float) -> Iterator[tuple[Key, pd.Index]]:
    """Each year that passes so many times the median, with the durations at which it does."""
    passes = times > least
    for key, row in passes[passes.any(axis=1)].iterrows():
        yield key, times.columns[row]


def _faulty(
    depths: pd.DataFrame, stations: pd.DataFrame | None, wrong: pd.DataFrame
) -> dict[Key, str]:
    """The reason for each faulty year. `wrong` marks the depths that are already excluded."""
    reasons: dict[Key, str] = {}
    high = (depths > _HIGH_TIMES * _medians(depths)) | wrong
    # One wrong depth among ordinary ones is a slip of the hand, and spoils no other.
    for key, row in wrong[wrong.any(axis=1) & (high.sum(axis=1) > 1)].iterrows():
        name = row.idxmax()
        reasons[key] = series_notices.SAME_FAULTY_YEAR(depth=depths.loc[key, name], duration=name)
    # Faulty loggers would vouch for each other, so those that are known go first.
    for check in (_stuck, _beyond_neighbours):
        sound = depths.mask(wrong).drop(list(reasons))
        reasons |= dict(reversed(list(check(sound, Witnesses(sound, stations)))))
    return reasons


def _at_suspect_gauges(
    sound: pd.DataFrame, stations: pd.DataFrame | None, suspects: pd.Series
) -> Iterator[tuple[Key, str]]:
    """The high years of gauges that have so many faulty ones, unless a neighbour bears them out."""
    times, witnesses = sound / _medians(sound), Witnesses(sound, stations)
    times = times[times.index.get_level_values("station").isin(suspects.index)]
    for key, names in _high_years(times, _SUSPECT_TIMES):
        for name in names:
            if not _supported(sound.loc[key, name], witnesses.about(key, name)):
                values = {"times": times.loc[key, name], "count": suspects[key[0]]}
                yield key, series_notices.HIGH_AT_SUSPECT_GAUGE(duration=name, **values)
                break


def check_years(
    maxima: pd.DataFrame, stations: pd.DataFrame | None, earlier: list[Finding]
) -> Iterator[Finding]:
    """Exclude every duration of a faulty year. `earlier` has the findings about single depths."""
    rows = maxima[maxima["depth_mm"] > 0].drop_duplicates(["station", "year", "duration"])
    if rows.empty:
        return
    too_high = {f[:3] for f in earlier if f.action == EXCLUDED and _is_too_high(f)}
    index = pd.MultiIndex.from_frame(rows[["station", "year", "duration"]])
    # The correction of clock steps would hide a constant rate.
    raw = rows["depth_mm"] / (rows["factor"].fillna(1) if "factor" in rows else 1)
    depths = raw.astype(float).set_axis(index).unstack()
    depths = depths[sorted(depths, key=parse_duration)]
    wrong = pd.Series(index.isin(too_high), index).unstack(fill_value=False)[depths.columns]

    reasons = _faulty(depths, stations, wrong)
    spoiled = {*reasons, *wrong.index[wrong.any(axis=1)]}
    counts = (
        pd.Series([station for station, _ in spoiled], dtype=object).value_counts().sort_index()
    )
    if len(suspects := counts[counts >= _FAULTY_YEARS]):
        sound = depths.mask(wrong).drop(list(reasons))
        reasons |= dict(_at_suspect_gauges(sound, stations, suspects))
    left = rows[index.droplevel("duration").isin(list(reasons)) & ~index.isin(too_high)]
    for key, values in left.groupby(["station", "year"]):
        yield from about_rows(values, CHECK, EXCLUDED, repeat(reasons[key]))
    for station, count in suspects.items():
        yield about_gauge(station, SUSPECT, FLAGGED, series_notices.SUSPECT_GAUGE(count=count))


def _is_too_high(finding: Finding) -> bool:
    if finding.check == "unsupported":
        return bool(getattr(finding.reason, "values", {})["times"] > 1)
    return finding.check in ("impossible", "gross")


def faulty_year_notices(log: pd.DataFrame) -> list[str]:
    """Warnings for the faulty years and the suspect gauges in the log of quality control."""
    years = log[(log["check"] == CHECK) & (log["action"] == EXCLUDED)]
    names = list(dict.fromkeys(f"{row.station}:{row.year}" for row in years.itertuples()))
    suspects = log["station"][(log["check"] == SUSPECT) & (log["action"] == FLAGGED)]
    notices: list[str] = []
    if names:
        notices.append(series_notices.FAULTY_YEARS(count=len(names), years=some(names)))
    if len(suspects):
        notices.append(series_notices.SUSPECT_GAUGES(stations=some(suspects)))
    return notices
