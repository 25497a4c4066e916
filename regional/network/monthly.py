"""A study's monthly maxima: taken from its series and tables, screened, and summed up."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from regional.network.exclusions import rows_named
from regional.network.gathering import Gathered
from regional.notices import seasons as season_notices
from regional.series.durations import parse_duration
from regional.series.maxima import SERIES_KEYS, usual_durations
from regional.series.monthly import (
    MONTHLY_COLUMNS,
    MONTHLY_KEYS,
    STATISTIC_KEYS,
    monthly_maxima,
    monthly_statistics,
    season_durations,
)
from regional.series.months import NAMES
from regional.series.plausibility import implausible_months
from regional.series.quality_log import EXCLUDED, FLAGGED, REPLACED, about_rows, as_log
from regional.settings.data import DataSettings
from regional.settings.sections import ScreeningSettings

# These checks find a series too short or a year too gappy. Its complete months are still sound.
_NO_FAULT = ("incomplete", "short")


def _all_months(found: Gathered, data: DataSettings) -> pd.DataFrame:
    """The monthly maxima of the tables, and those of the series that seasons rest on."""
    parts = [found.monthly[MONTHLY_COLUMNS]]
    for series in found.series:
        if data.utc_offset is not None:
            series = replace(series, utc_offset=data.utc_offset)
        names = season_durations(map(str, usual_durations(series, multiday=True)))
        parts += [monthly_maxima(series, parse_duration(one), data.rules()) for one in names]
    table = pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)
    return table.drop_duplicates(MONTHLY_KEYS).astype({"year": int, "depth_mm": float})


def _condemned(months: pd.DataFrame, log: pd.DataFrame, year_start: int | str) -> pd.Series:
    """The months of the series and years that the screening of annual maxima found faulty.

    A fault at one duration is a fault of the record, so all of that year's durations go.
    """
    faults = log[log["action"].isin([EXCLUDED, REPLACED]) & ~log["check"].isin(_NO_FAULT)]
    series, years = faults[faults["year"].isna()], faults.dropna(subset="year")

    def among(table: pd.DataFrame, listed: pd.DataFrame, keys: list[str]) -> pd.Series:
        rows = pd.MultiIndex.from_frame(table[keys])
        return pd.Series(rows.isin(pd.MultiIndex.from_frame(listed[keys])), table.index)

    gone = months["station"].isin(series["station"][series["duration"] == ""])
    gone |= among(months, series, SERIES_KEYS)
    # If each gauge has its own first month, either calendar year may hold the faulty one.
    for first in (1, 13) if year_start == "auto" else (int(year_start),):
        labelled = months.assign(year=months["year"] - (months["month"] < first))
        gone |= among(labelled, years, ["station", "year"])
    return gone


def screened_months(
    found: Gathered, stations: pd.Index, log: pd.DataFrame, data: DataSettings,
    rules: ScreeningSettings,
) -> tuple[pd.DataFrame, pd.DataFrame, list[str]]:  # fmt: skip
    """The monthly statistics of the `stations` in use, the `log` with its new rows, and notices."""
    months = _all_months(found, data)
    given = found.monthly_statistics[found.monthly_statistics["station"].isin(stations)]
    if months.empty:
        return given, log, []
    sound = months[months["station"].isin(stations) & ~_condemned(months, log, data.year_start)]
    times, impossible, gross, high = implausible_months(sound)
    kept = np.full(len(sound), not rules.automatic)
    for entry in rules.keep:
        kept |= rows_named(sound, entry)
    wrong = impossible | (gross & ~kept)
    findings = []
    for action, rows in ((EXCLUDED, sound[wrong]), (FLAGGED, sound[high & ~wrong])):
        reasons = [
            season_notices.IMPLAUSIBLE_MONTH(month=NAMES[int(month) - 1], times=times[at])
            for at, month in rows["month"].items()
        ]
        findings += about_rows(rows, "monthly", action, reasons)
    if findings:
        log = pd.concat([log, as_log(findings).assign(date="")], ignore_index=True)
    lost = len(months) - (~wrong).sum()
    tables = [one for one in (monthly_statistics(sound[~wrong]), given) if len(one)] or [given]
    statistics = pd.concat(tables, ignore_index=True).drop_duplicates(STATISTIC_KEYS)
    return statistics, log, [season_notices.MONTHS_LEFT_OUT(count=lost)] if lost else []
