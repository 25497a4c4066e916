"""Reads a study's rainfall files into three tables: stations, annual maxima and L-moments."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from regional.errors import InputError, some
from regional.io.lmoments import read_lmoments
from regional.io.maxima import read_maxima
from regional.io.monthly import read_monthly_maxima, read_monthly_statistics
from regional.io.places import STATION_COLUMNS, read_stations
from regional.io.rain_series import read_records, stations_of
from regional.io.sources import find_files
from regional.messages import message
from regional.notices import study as study_notices
from regional.series.codes import same_codes
from regional.series.durations import Duration, parse_duration, sliding_factor
from regional.series.maxima import COLUMNS, SERIES_KEYS, VALUE_KEYS, annual_maxima, usual_durations
from regional.series.monthly import MONTHLY_COLUMNS, MONTHLY_KEYS, STATISTIC_COLUMNS, STATISTIC_KEYS
from regional.series.time_series import Series
from regional.settings.data import DataSettings
from regional.settings.study import located


@dataclass
class Gathered:
    """A study's tables as they were read, with one spelling of each station's code.

    `series` holds the raw time series behind those of the maxima that came from them.
    `monthly` and `monthly_statistics` are those that were given as tables.
    """

    stations: pd.DataFrame
    maxima: pd.DataFrame
    lmoments: pd.DataFrame
    series: list[Series]
    notices: list[str]
    monthly: pd.DataFrame
    monthly_statistics: pd.DataFrame


def _durations_of(series: Series, wanted: list[Duration], multiday: bool) -> list[Duration]:
    """Those of the wanted durations that a series can give; if none are named, its usual ones."""
    usual = usual_durations(series, multiday)
    if not wanted:
        return usual
    gives_days = any(duration.fixed for duration in usual)
    gives_windows = not series.daily
    return [
        duration
        for duration in wanted
        if duration.minutes % series.step_min == 0
        and (gives_days if duration.fixed else gives_windows)
    ]


def maxima_of_series(
    every: list[Series], data: DataSettings, multiday: bool = True
) -> pd.DataFrame:
    """The annual maxima of each series. `multiday` adds runs of days to the usual durations."""
    wanted = [parse_duration(text) for text in data.durations]
    parts = []
    for series in every:
        if data.utc_offset is not None:
            series = replace(series, utc_offset=data.utc_offset)
        if durations := _durations_of(series, wanted, multiday):
            parts.append(annual_maxima([series], durations, data.rules()))
    return pd.concat(parts, ignore_index=True) if parts else annual_maxima([])


def _raised_to_sliding(maxima: pd.DataFrame, data: DataSettings) -> pd.DataFrame:
    """Raise a table's sliding maxima for the clock steps that they were summed from."""
    unknown = pd.Series(np.nan, maxima.index)
    step = maxima.get("step_min", unknown)
    if data.step:
        step = step.fillna(parse_duration(data.step).minutes)
    durations = {text: parse_duration(text) for text in maxima["duration"].unique()}
    sliding_minutes = {text: np.nan if d.fixed else d.minutes for text, d in durations.items()}
    steps = maxima["duration"].map(sliding_minutes) / step
    if (steps < 1).any():
        duration = maxima["duration"][steps < 1].iloc[0]
        cause = message("{duration} is shorter than the step", duration=duration)
        raise InputError(cause, "Correct the step", place="data.step")
    applied = maxima.get("factor", unknown).fillna(1)
    due = (applied == 1) & (data.correction == "weiss")
    factor = steps.map(sliding_factor).where(due).fillna(1)
    return maxima.assign(depth_mm=maxima["depth_mm"] * factor, factor=applied * factor)


def _read_tables(
    reader: Callable[..., Any], files: list[Any], settings: tuple[Any, ...], notices: list[str]
) -> list[pd.DataFrame]:
    """Read each file, folder or table in memory, and add what the reader says to `notices`."""
    tables = []
    for given in files:
        for source in [given] if isinstance(given, pd.DataFrame) else find_files([given]):
            table, remarks = reader(source, *settings)
            tables.append(table)
            notices += remarks
    return tables


def _stacked(
    tables: list[pd.DataFrame], columns: list[str], spelling: dict[str, str], data: DataSettings
) -> pd.DataFrame:
    """The tables as one, with only the study's durations and one spelling of each code."""
    table = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=columns)
    if data.durations and "duration" in table:
        table = table[table["duration"].isin([str(parse_duration(d)) for d in data.durations])]
    return table.assign(station=table["station"].map(spelling).astype(str))


def _without_copies(table: pd.DataFrame, keys: list[str], notices: list[str]) -> pd.DataFrame:
    again = table.duplicated(keys)
    if again.any():
        stations = some(table["station"][again].unique())
        notices.append(study_notices.VALUES_TWICE(count=again.sum(), stations=stations))
    return table[~again].reset_index(drop=True)


def _new_series(lmoments: pd.DataFrame, maxima: pd.DataFrame, notices: list[str]) -> pd.DataFrame:
    """The L-moments of the series that were not also given as maxima."""
    if lmoments.empty:
        return lmoments
    if len(maxima):
        lmoments = pd.concat([maxima[SERIES_KEYS].drop_duplicates(), lmoments])
    return _without_copies(lmoments, SERIES_KEYS, notices).dropna(subset="n").astype({"n": int})


def _one_row_each(places: pd.DataFrame, codes: set[str]) -> pd.DataFrame:
    """A row for each of the codes. The first table that knows something about a gauge prevails."""
    index = pd.Index(sorted(codes), name="station")
    places = places.replace({"name": {"": None}})
    stations = places[places["station"].isin(index)].groupby("station").first().reindex(index)
    stations = stations.astype(dict.fromkeys(STATION_COLUMNS[1:], float))
    stations["name"] = stations["name"].fillna("").astype(str)
    return stations


def gather(data: DataSettings, folder: Path, multiday: bool = True) -> Gathered:
    """Read the files of a study's [data] section, whose paths start from `folder`."""
    if not (data.maxima or data.series or data.lmoments):
        raise InputError(
            "there are no rainfall data", "Set maxima, series or lmoments", place="data"
        )
    if data.season and (data.maxima or data.lmoments):
        raise InputError(
            "a table of annual maxima or L-moments does not say in which months they fell",
            "Give the raw record, or add [data] monthly_maxima, or leave the months out",
            place="data.months",
        )
    notices: list[str] = []

    def read(reader: Callable[..., Any], files: list[Any], *settings: Any) -> list[pd.DataFrame]:
        paths = [located(given, folder) for given in files]
        return _read_tables(reader, paths, (*settings, data.dialect()), notices)

    places = [table.reset_index() for table in read(read_stations, data.stations)]
    listed = [code for table in places for code in table["station"]]
    maxima = [_raised_to_sliding(t, data) for t in read(read_maxima, data.maxima, data.duration)]
    lmoments = read(read_lmoments, data.lmoments, data.duration)
    monthly = read(read_monthly_maxima, data.monthly_maxima, data.duration)
    monthly = [_raised_to_sliding(table, data) for table in monthly]
    statistics = read(read_monthly_statistics, data.monthly_statistics)
    series: list[Series] = []
    if data.series:
        series, remarks = read_records([located(f, folder) for f in data.series], data.dialect())
        notices += remarks
        maxima.append(maxima_of_series(series, data, multiday))
        places.append(stations_of(series).reset_index())
        if idle := {one.station for one in series} - set(maxima[-1]["station"]):
            notices.append(study_notices.NO_WANTED_DURATION(stations=some(sorted(idle))))

    tables = places + maxima + lmoments + monthly + statistics
    spelling = same_codes(listed, *(table["station"].unique() for table in tables))
    values = _without_copies(_stacked(maxima, COLUMNS, spelling, data), VALUE_KEYS, notices)
    given = _new_series(_stacked(lmoments, SERIES_KEYS, spelling, data), values, notices)
    if "factor" in values and values["factor"].max() > 1:
        notices.append(study_notices.RAISED_TO_SLIDING(factor=values["factor"].max()))
    stations = _one_row_each(
        _stacked(places, ["station", *STATION_COLUMNS], spelling, data),
        {*values["station"], *given["station"]},
    )
    series = [replace(one, station=spelling[one.station]) for one in series]
    months = _stacked(monthly, MONTHLY_COLUMNS, spelling, data)
    months = _without_copies(months, MONTHLY_KEYS, notices)
    by_month = _stacked(statistics, STATISTIC_COLUMNS, spelling, data)
    by_month = _without_copies(by_month, STATISTIC_KEYS, notices)
    return Gathered(stations, values, given, series, notices, months, by_month)
