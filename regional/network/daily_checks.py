"""Checks each daily series against its neighbours, before its maxima are screened."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd

from regional.errors import some
from regional.network.exclusions import rows_named
from regional.network.gathering import Gathered, maxima_of_series
from regional.notices import series as series_notices
from regional.series.durations import parse_duration
from regional.series.maxima import VALUE_KEYS
from regional.series.neighbours import (
    Total,
    aligned,
    find_shifts,
    find_totals,
    neighbours_of,
    with_totals,
)
from regional.series.quality_log import FLAGGED, KEPT, REPLACED, Finding, about_gauge
from regional.series.time_series import Series
from regional.settings.data import DataSettings
from regional.settings.sections import ScreeningSettings
from regional.sphere import cartesian

_YEARS_NAMED = 8


def _holding(maxima: pd.DataFrame, series: Series, total: Total) -> pd.DataFrame:
    """Those of a gauge's annual maxima whose window holds a suspect reading."""
    minutes = maxima["duration"].map(lambda text: parse_duration(text).minutes)
    into_window = (series.time(total.day)[()] - maxima["start"]) / pd.Timedelta(minutes=1)
    return maxima[(into_window >= 0) & (into_window < minutes)]


def _judge_totals(
    series: Series, totals: list[Total], maxima: pd.DataFrame, rules: ScreeningSettings
) -> tuple[list[Finding], list[Total]]:
    """A finding for each of a gauge's maxima that holds a total; and the totals to set aside."""
    findings, set_aside = [], []
    for total in totals:
        rows = _holding(maxima, series, total)
        action = REPLACED if total.clear and rules.automatic else FLAGGED
        if any(rows_named(rows, entry).any() for entry in rules.keep):
            action = KEPT
        if action == REPLACED:
            set_aside.append(total)
        date = str(series.time(total.day).astype("M8[D]"))
        reason = series_notices.ACCUMULATED_READING(
            date=date, days=total.days, total=total.neighbours_mm
        )
        for values in rows[[*VALUE_KEYS, "depth_mm"]].itertuples(index=False):
            findings.append(Finding(*values, "accumulated", action, reason))  # type: ignore[call-arg]
    return findings, set_aside


def _about_shifts(station: str, shifts: dict[int, list[int]]) -> list[Finding]:
    why = [
        series_notices.SHIFTED_DATES(years=some(y, _YEARS_NAMED), days=lag)
        for lag, y in shifts.items()
    ]
    return [about_gauge(station, "shifted dates", FLAGGED, reason) for reason in why]


def _with_maxima_of(maxima: pd.DataFrame, mended: list[Series], data: DataSettings) -> pd.DataFrame:
    """The table with the maxima that came from these gauges' series taken again."""
    stale = maxima["station"].isin([series.station for series in mended]) & maxima["start"].notna()
    again = maxima_of_series(mended, data).merge(maxima.loc[stale, VALUE_KEYS])
    return pd.concat([maxima[~stale], again], ignore_index=True)


def check_daily(
    found: Gathered, data: DataSettings, rules: ScreeningSettings
) -> tuple[Gathered, list[Finding]]:
    """The tables without the readings that are clearly totals of many days; and the findings."""
    places = found.stations[["lat", "lon"]].dropna()
    daily = [one for one in found.series if one.daily and one.station in places.index]
    if len(daily) < 2:
        return found, []
    places = places.loc[[one.station for one in daily]]
    by_station = found.maxima.groupby("station")
    findings, mended = [], []
    for series, near in zip(daily, neighbours_of(cartesian(places.lat, places.lon)), strict=True):
        around = aligned(series, [daily[row] for row in near])
        findings += _about_shifts(series.station, find_shifts(series, around))
        if totals := list(find_totals(series, around)):
            maxima = by_station.get_group(series.station)
            about_totals, set_aside = _judge_totals(series, totals, maxima, rules)
            findings += about_totals
            if set_aside:
                mended.append(with_totals(series, set_aside))
    if mended:
        found = replace(found, maxima=_with_maxima_of(found.maxima, mended, data))
    return found, findings
