"""Reading the log of quality control, and overruling it with the user's keep and exclude."""

from __future__ import annotations

import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.messages import message
from regional.notices import study as study_notices
from regional.series.codes import code_key
from regional.series.durations import parse_duration
from regional.series.quality_log import (
    EXCLUDED,
    FLAGGED,
    KEPT,
    Finding,
    about_gauge,
    about_rows,
    as_log,
    excluded_rows,
)
from regional.series.twins import CHECK as TWIN
from regional.settings.sections import ScreeningSettings

# A gauge that cannot be placed cannot be kept.
_UNPLACED = ("no_position", "position_off_globe")


def codes_of(notices: pd.Series) -> pd.Series:
    """The code of each notice in a column; blank where it holds none."""
    return notices.map(lambda notice: getattr(notice, "code", "")).astype(object)


def wrong_values(log: pd.DataFrame) -> pd.DataFrame:
    """The log's single maxima that are excluded, other than for gaps or for counting twice."""
    sound = log["check"].isin(["incomplete", TWIN])
    return log[(log["action"] == EXCLUDED) & log["year"].notna() & ~sound]


def rows_named(table: pd.DataFrame, entry: str) -> Array:
    """The rows that `station`, `station:year` or `station:year:duration` speaks of.

    The station may be `*` for all, and the year a range such as 1954-1968.
    """
    keys = table["station"].map(code_key)
    whole = keys == code_key(entry)  # a code may itself hold a colon
    if whole.any():
        return whole.to_numpy()
    station, year, duration = [*entry.split(":"), "", ""][:3]
    rows = (keys == code_key(station)) | (station == "*")
    if year:
        ends = pd.to_numeric(pd.Series(year.split("-")), errors="coerce")
        rows &= table["year"].astype(float).between(ends.iloc[0], ends.iloc[-1])
    if duration:
        rows &= table["duration"] == str(parse_duration(duration))
    return rows.to_numpy(bool)


def _values_named(values: pd.DataFrame, entry: str, setting: str) -> pd.DataFrame:
    named = values[rows_named(values, entry)]
    if named.empty:
        raise InputError(
            message("'{entry}' matches no gauge or value", entry=entry),
            "Write station, station:year or station:year:duration, as in screening.csv",
            place=setting,
        )
    return named


def _excluded_by_user(values: pd.DataFrame, entry: str) -> list[Finding]:
    named = _values_named(values, entry, "screening.exclude")
    reason = study_notices.EXCLUDED_BY_USER()
    if ":" in entry and named["year"].notna().all():
        return about_rows(named, "user", EXCLUDED, [reason] * len(named))
    # Whole gauges, or series that came as L-moments and so have no years.
    duration = named["duration"].iloc[0] if entry.count(":") == 2 else ""
    return [about_gauge(s, "user", EXCLUDED, reason, duration) for s in named["station"].unique()]


def overruled_log(
    findings: list[Finding], values: pd.DataFrame, rules: ScreeningSettings
) -> pd.DataFrame:
    """The log of the findings about some `values`, as the study's [screening] amends it."""
    log = as_log(findings)
    placed = ~codes_of(log["reason"]).isin(_UNPLACED)
    if not rules.automatic:
        log.loc[placed & ~log["check"].isin(["incomplete", "impossible"]), "action"] = FLAGGED
    for entry in rules.keep:
        _values_named(values, entry, "screening.keep")
        kept = rows_named(log, entry) & placed
        if ":" not in entry:  # keeping a whole gauge does not make its incomplete years usable
            kept &= log["check"] != "incomplete"
        log.loc[kept, "action"] = KEPT
    added = [finding for entry in rules.exclude for finding in _excluded_by_user(values, entry)]
    if not added:
        return log
    # A year that the user leaves out at one code must stay at its twin.
    twins = log[(log["check"] == TWIN) & (log["action"] == EXCLUDED)]
    originals = twins.assign(station=[reason.values["other"] for reason in twins["reason"]])
    log.loc[twins.index[excluded_rows(originals, as_log(added))], "action"] = FLAGGED
    return pd.concat([log, as_log(added)], ignore_index=True)
