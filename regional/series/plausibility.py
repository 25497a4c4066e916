"""Quality control of annual maxima. Only what is clearly wrong is excluded."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.notices import series as series_notices
from regional.series.contradictions import check_contradictions
from regional.series.durations import DAY, parse_duration
from regional.series.faulty_years import check_years
from regional.series.quality_log import (
    EXCLUDED,
    FLAGGED,
    LOG_COLUMNS,
    Finding,
    about_gauge,
    about_rows,
    as_log,
    excluded_rows,
)
from regional.series.twins import check_twins
from regional.series.witnesses import WIDESPREAD_MINUTES
from regional.sphere import cartesian, nearest_others

# The limits below are judgements. "Times" are multiples of the gauge's median maximum.
ARID = 0.012  # a median maximum under this share of the world record marks a desert
_YEARS_FOR_MEDIAN = 5  # a shorter record is judged by the network's median
_NEIGHBOURS = 12
_NEIGHBOUR_KM = 150
_FEW_WITNESSES = 3  # neighbours' maxima around a year that can support a value
_MANY_WITNESSES = 9  # and that can condemn one

_HIGH_TIMES = 3  # needs the neighbours' support
_WRONG_TIMES = 5  # is wrong without it
_GROSS_TIMES = 8  # is wrong in any case
_GREAT_SHARE = 0.2  # of the world record; no smaller depth is excluded for being high

_LOW_TIMES = 0.35  # needs the neighbours' support
_VERY_LOW_TIMES = 0.25  # is wrong in an ordinary year
_EMPTY_TIMES = 0.1  # is wrong in any case, outside deserts
_ORDINARY_TIMES = 0.7  # a year is no drought if three quarters of the neighbours pass this
_LOW_DEVIATIONS = 4  # of the neighbours' log maxima
_VALUES_FOR_DEVIATION = 60
_OFTEN = 4  # low years, which point to a gauge that loses readings
DEVIATION_PER_MAD = 1.4826  # of a normal distribution

_LONG_RUN = 3  # years with one depth
# A series copies another if this many, and this share, of their common years are equal.
_FEWEST_COPIED = 5
_COPIED_SHARE = 0.8
_FEWEST_FOR_WHOLE_COPY = 10
_ROUNDING_MM = 0.05  # half of a gauge's usual resolution


def world_record(minutes: float) -> float:
    """The envelope of the greatest depths ever measured, 422 h^0.475 mm (WMO 2009)."""
    return 422 * (minutes / 60) ** 0.475


def _neighbours(names: pd.Index, stations: pd.DataFrame) -> dict[str, list[str]]:
    """The codes of the gauges near each gauge that has a position."""
    placed = stations.reindex(names)[["lat", "lon"]].dropna()
    if len(placed) < 2:
        return {}
    xyz = cartesian(placed["lat"], placed["lon"])
    index, near = nearest_others(xyz, _NEIGHBOURS, _NEIGHBOUR_KM)
    ids = placed.index.to_numpy()
    return {name: ids[row[ok]].tolist() for name, row, ok in zip(ids, index, near, strict=True)}


def _check_depths(rows: pd.DataFrame, near: dict[str, list[str]], minutes: float) -> list[Finding]:
    """Maxima of one duration that are impossible, or far from their gauge's median."""
    depth, record = rows["depth_mm"], world_record(minutes)
    by_gauge = depth.where(depth > 0).groupby(rows["station"])
    overall = depth[depth > 0].median()
    median = by_gauge.transform("median").where(
        by_gauge.transform("count") >= _YEARS_FOR_MEDIAN, overall
    )
    times = depth / median
    # In a desert a year may really be dry, and a storm many times the median.
    arid = median < ARID * record
    impossible = (depth < 0) | (depth > record)
    gross = ~impossible & (times > _GROSS_TIMES) & (depth > _GREAT_SHARE * record)
    empty = (depth >= 0) & ~(times >= _EMPTY_TIMES) & ~arid
    reason = series_notices.IMPOSSIBLE_DEPTH(record=record)
    found = about_rows(rows[impossible], "impossible", EXCLUDED, repeat(reason))
    for bad, check in ((gross, "gross"), (empty, "dry year")):
        why = (series_notices.DEPTH_FAR_FROM_MEDIAN(times=value) for value in times[bad].fillna(0))
        found += about_rows(rows[bad], check, EXCLUDED, why)
    # Errors of one batch would vouch for each other, so they are taken out first.
    sound = rows.assign(times=times)[~(impossible | gross | empty) & (depth > 0)]
    return [*found, *_check_support(sound, near, minutes)]


def implausible_months(months: pd.DataFrame) -> tuple[pd.Series, pd.Series, pd.Series, pd.Series]:
    """Each monthly maximum over its gauge's median annual one; and which are impossible, gross or
    high, by the limits for annual maxima. None is too low, since a month may well be dry.
    """
    depth, series = months["depth_mm"], ["station", "duration"]
    record = months["duration"].map(lambda text: world_record(parse_duration(text).minutes))
    tops = months[depth > 0].groupby([*series, "year"])["depth_mm"].max()
    own = tops.groupby(series).agg(["median", "size"])
    own = own["median"].where(own["size"] >= _YEARS_FOR_MEDIAN)
    overall = months["duration"].map(tops.groupby("duration").median()).astype(float)
    times = (depth / months.join(own, on=series)["median"].fillna(overall)).fillna(0)
    great = depth > _GREAT_SHARE * record.astype(float)
    impossible = (depth < 0) | (depth > record.astype(float))
    return times, impossible, great & (times > _GROSS_TIMES), great & (times > _HIGH_TIMES)


def _judge_high(times: float, depth: float, minutes: float, that_year: Array) -> str | None:
    """The action for a high maximum, or None if the neighbours' `that_year` supports it."""
    if len(that_year) >= _FEW_WITNESSES and that_year.max() >= times / 2:
        return None
    wrong = (
        len(that_year) >= _MANY_WITNESSES
        and times > _WRONG_TIMES
        and depth > _GREAT_SHARE * world_record(minutes)
        and minutes >= WIDESPREAD_MINUTES
    )
    return EXCLUDED if wrong else FLAGGED


def _judge_low(
    times: float, minutes: float, that_year: Array, all_years: Array, own: Array
) -> str | None:
    """The action for a low maximum, or None if the neighbours vary as much over `all_years`."""
    deviation = 0.0
    if len(all_years) >= _VALUES_FOR_DEVIATION:
        deviation = DEVIATION_PER_MAD * np.median(np.abs(np.log(all_years)))
    if np.log(times) > -_LOW_DEVIATIONS * deviation:
        return None
    if not deviation or minutes < DAY:
        return FLAGGED
    # So far below is a loss of readings, unless the year was a drought.
    ordinary = len(that_year) >= _MANY_WITNESSES and np.quantile(that_year, 0.25) > _ORDINARY_TIMES
    often = (own < _LOW_TIMES).sum() >= _OFTEN
    return EXCLUDED if often or (ordinary and times < _VERY_LOW_TIMES) else FLAGGED


def _check_support(
    rows: pd.DataFrame, near: dict[str, list[str]], minutes: float
) -> Iterator[Finding]:
    """Maxima far above or below the gauge's median, when its neighbours saw nothing of the kind."""
    odd = rows[(rows["times"] > _HIGH_TIMES) | (rows["times"] < _LOW_TIMES)]
    if odd.empty:
        return
    wide = rows.pivot(index="station", columns="year", values="times")
    row_of = {station: row for row, station in enumerate(wide.index)}
    years, table = wide.columns.to_numpy(), wide.to_numpy()
    for station, year, duration, depth, times in odd[[*LOG_COLUMNS[:4], "times"]].to_numpy():
        others = table[[row_of[name] for name in near.get(station, []) if name in row_of]]
        # Hydrological years may start in different months at two gauges.
        that_year = others[:, abs(years - year) <= 1]
        that_year = that_year[~np.isnan(that_year)]
        if times > 1:
            action = _judge_high(times, depth, minutes, that_year)
        else:
            all_years = others[~np.isnan(others)]
            action = _judge_low(times, minutes, that_year, all_years, table[row_of[station]])
        if action:
            reason = series_notices.UNSUPPORTED_DEPTH(times=times)
            yield Finding(station, year, duration, depth, "unsupported", action, reason)


def _check_runs(rows: pd.DataFrame) -> list[Finding]:
    """Years in a row with one depth, in maxima that are sorted by gauge and year."""
    values = rows[["station", "depth_mm"]]
    run = (values != values.shift()).any(axis=1).cumsum()
    length = run.map(run.value_counts())
    repeated = length >= _LONG_RUN
    why = (series_notices.REPEATED_DEPTH(years=years) for years in length[repeated])
    return about_rows(rows[repeated], "repeated", FLAGGED, why)


def _check_copies(rows: pd.DataFrame, near: dict[str, list[str]]) -> Iterator[Finding]:
    """Gauges that repeat a neighbour. Of each pair, the shorter record is taken for the copy."""
    wide = rows.pivot(index="station", columns="year", values="depth_mm")
    values = wide.to_numpy()
    row_of = {station: row for row, station in enumerate(wide.index)}
    counts = (~np.isnan(values)).sum(axis=1)
    for station, row in row_of.items():
        others = [row_of[name] for name in near.get(station, []) if name in row_of]
        longer = [at for at in others if (counts[at], wide.index[at]) > (counts[row], station)]
        same = (values[longer] == values[row]).sum(axis=1)
        common = (~np.isnan(values[longer] + values[row])).sum(axis=1)
        copied = np.where(same >= np.maximum(_FEWEST_COPIED, _COPIED_SHARE * common), same, 0)
        if not copied.any():
            continue
        original = wide.index[longer[copied.argmax()]]
        reason = series_notices.COPIED_SERIES(same=copied.max(), count=counts[row], other=original)
        whole_copy = copied.max() == counts[row] and counts[row] >= _FEWEST_FOR_WHOLE_COPY
        action = EXCLUDED if whole_copy else FLAGGED
        yield about_gauge(station, "duplicate", action, reason, rows["duration"].iloc[0])


def _check_durations(maxima: pd.DataFrame) -> list[Finding]:
    """Maxima that are below that of a shorter duration in the same year."""
    order = {name: parse_duration(name) for name in maxima["duration"].unique()}
    rows = maxima.assign(
        minutes=maxima["duration"].map({k: d.minutes for k, d in order.items()}),
        fixed=maxima["duration"].map({k: d.fixed for k, d in order.items()}),
    ).sort_values("minutes", kind="stable")
    shorter = rows.groupby(["station", "year", "fixed"])[["depth_mm", "duration"]].shift()
    # The correction of fixed steps lifts short durations most, and may invert two a little.
    raw = rows["depth_mm"] / rows.get("factor", 1.0)
    falls = raw < raw.groupby([rows["station"], rows["year"], rows["fixed"]]).shift() - _ROUNDING_MM
    why = (
        series_notices.DEPTH_FALLS_WITH_DURATION(duration=duration, depth=depth)
        for depth, duration in shorter[falls].to_numpy()
    )
    return about_rows(rows[falls], "falls with duration", FLAGGED, why)


def check_maxima(maxima: pd.DataFrame, stations: pd.DataFrame | None = None) -> list[Finding]:
    """Findings for a table of maxima. With positions, gauges are compared with neighbours too."""
    found = [*_check_durations(maxima), *check_contradictions(maxima)]
    for duration, rows in maxima.groupby("duration", sort=False):
        near = {} if stations is None else _neighbours(pd.Index(rows["station"].unique()), stations)
        found += _check_depths(rows, near, parse_duration(duration).minutes)
        wet = rows[rows["depth_mm"] > 0].sort_values(["station", "year"])
        found += _check_runs(wet)
        found += _check_copies(wet, near)
    found += list(check_years(maxima, stations, found))
    if stations is not None:
        # Only what stays in use can stand for its twin.
        found += check_twins(maxima[~excluded_rows(maxima, as_log(found))], stations)
    return found
