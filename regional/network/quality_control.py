"""From tables as they were read to the values that a study uses, with a log of the rest."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.frequency.distributions import family
from regional.frequency.lmoments import lmoment_table
from regional.io.places import code_key
from regional.network.network import daily_duration
from regional.series.durations import parse_duration
from regional.series.levels import check_levels, level_notices, usual_depths
from regional.series.plausibility import (
    EXCLUDED,
    FLAGGED,
    KEPT,
    Finding,
    about_gauge,
    about_rows,
    as_log,
    check_maxima,
    check_positions,
    world_record,
)
from regional.settings.sections import Screening

_LAST_YEAR = 2020  # records of unknown years are taken to overlap, which is the cautious view


def _matching(table: pd.DataFrame, entry: str) -> Array:
    """The rows that `station`, `station:year` or `station:year:duration` speaks of.

    The station may be `*` for all, and the year a range such as 1954-1968.
    """
    keys = table["station"].map(code_key)
    if (whole := keys == code_key(entry)).any():
        return whole.to_numpy()
    station, year, duration = ([*entry.split(":"), "", ""])[:3]
    rows = (keys == code_key(station)) | (station == "*")
    if year:
        ends = pd.to_numeric(pd.Series(year.split("-")), errors="coerce")
        rows &= table["year"].astype(float).between(ends.iloc[0], ends.iloc[-1])
    if duration:
        rows &= table["duration"] == str(parse_duration(duration))
    return rows.to_numpy(bool)


def _covered(table: pd.DataFrame, log: pd.DataFrame) -> Array:
    """The rows of the table that the log excludes."""
    out = log[log["action"] == EXCLUDED]
    whole = out[out["year"].isna()]
    found = table["station"].isin(whole["station"][whole["duration"] == ""]).to_numpy().copy()
    for rows, keys in (
        (whole, ["station", "duration"]),
        (out.dropna(subset="year"), ["station", "year", "duration"]),
    ):
        if len(rows) and set(keys) <= set(table):
            found |= pd.MultiIndex.from_frame(table[keys]).isin(
                pd.MultiIndex.from_frame(rows[keys])
            )
    return found


def _overruled(findings: list[Finding], values: pd.DataFrame, rules: Screening) -> pd.DataFrame:
    log = as_log(findings)
    hopeless = log["reason"].isin(
        [notice("the gauge has no position"), notice("the position is not on the globe")]
    )
    if not rules.automatic:
        log.loc[~hopeless & ~log["check"].isin(["incomplete", "impossible"]), "action"] = FLAGGED
    added = []
    for setting, entries in (("keep", rules.keep), ("exclude", rules.exclude)):
        for entry in entries:
            if not (rows := _matching(values, entry)).any():
                raise InputError(
                    f"'{entry}' matches no gauge or value",
                    "Write station, station:year or station:year:duration, as in screening.csv",
                    place=f"screening.{setting}",
                )
            why = notice("the study's settings leave it out")
            if setting == "keep":
                # Keeping a whole gauge does not make its incomplete years usable.
                fit = ~hopeless & ((log["check"] != "incomplete") | (":" in entry))
                log.loc[_matching(log, entry) & fit, "action"] = KEPT
            elif values["year"][rows].isna().any() or ":" not in entry:
                duration = values["duration"][rows].iloc[0] if entry.count(":") == 2 else ""
                for station in values["station"][rows].unique():
                    added.append(about_gauge(station, "user", EXCLUDED, why, duration))
            else:
                added += about_rows(values[rows], "user", EXCLUDED, [why] * rows.sum())
    return pd.concat([log, as_log(added)], ignore_index=True) if added else log


def _about_years(maxima: pd.DataFrame) -> list[Finding]:
    """What the extraction of maxima from raw records had to say."""
    if "complete" not in maxima:
        return []
    short = maxima[maxima["complete"].eq(False)]
    reasons = (notice(f"{100 * share:.0f} % of the year is missing") for share in short["missing"])
    remarked = maxima[maxima["complete"].eq(True) & (maxima["remark"] != "")]
    return about_rows(short, "incomplete", EXCLUDED, reasons) + about_rows(
        remarked, "reading", FLAGGED, remarked["remark"]
    )


def complete_years(maxima: pd.DataFrame) -> pd.DataFrame:
    """The maxima of a table, and those of a raw record's complete years."""
    return maxima[~maxima["complete"].eq(False)] if "complete" in maxima else maxima


def wrong_values(log: pd.DataFrame) -> pd.DataFrame:
    """The log's single maxima that are excluded, other than for an incomplete year."""
    return log[(log["action"] == EXCLUDED) & log["year"].notna() & (log["check"] != "incomplete")]


def screening_notices(log: pd.DataFrame, usable: pd.DataFrame) -> list[str]:
    wrong = len(wrong_values(log))
    text = notice(f"{wrong} annual maxima were left out; screening.csv says why.")
    return [text] * bool(wrong) + level_notices(log, usable)


def screen_values(
    maxima: pd.DataFrame,
    stations: pd.DataFrame | None,
    rules: Screening,
    others: pd.DataFrame | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The maxima that pass, and the log. `others` has the series that come as L-moments."""
    found, placed = _about_years(maxima), stations
    if stations is not None:
        found += check_positions(stations)
        placed = stations[~_covered(stations.reset_index(), as_log(found))]
    complete = complete_years(maxima)
    if len(complete):
        found += check_maxima(complete, placed)
    found += check_levels(usual_depths(complete, others), placed)
    values = maxima.astype({"year": "Int64"})
    if others is not None and len(others):
        values = pd.concat([values, others[["station", "duration"]]], ignore_index=True)
    log = _overruled(found, values, rules)
    return maxima[~_covered(maxima, log)].reset_index(drop=True), log


def _unusable(
    table: pd.DataFrame, min_years: int, long_years: int, index: str
) -> Iterator[Finding]:
    minutes = table["duration"].map(lambda text: parse_duration(text).minutes).astype(float)
    t, t3, short = table["t"], table["t3"], table["n"] < long_years
    possible_t3 = t3.abs() <= 1 + 1e-9
    long_ratios = (t > 0) & (t < 1) & possible_t3 & table["t4"].between(-1.5, 1 + 1e-9)
    # A short record may lack the ratios that need more years than it has.
    short_ratios = (t.between(-1e-9, 1) | t.isna()) & (possible_t3 | t3.isna())
    possible = table["mean"].between(0, world_record(minutes), "right")
    possible &= np.where(short, short_ratios, long_ratios)
    for row, fine in zip(table.itertuples(), possible, strict=True):
        if row.n < min_years:
            why = "short", notice(f"the record has {row.n} years, and {min_years} are needed")
        elif (abs(row.t) <= 1e-9 and row.n > 2) or row.mean == 0:
            why = "constant", notice("every year has the same depth")
        elif not fine:
            why = "impossible", notice("the L-moments are missing or impossible")
        elif getattr(row, index) <= 0:
            why = "dry year", notice("most years have no rain, so the median is no index")
        else:
            continue
        yield about_gauge(row.station, why[0], EXCLUDED, why[1], row.duration)


def _daily_statistics(maxima: pd.DataFrame) -> pd.DataFrame:
    """By series: mean, t and t3 of the gauge's daily maxima of the same years, if it has all."""
    is_daily = maxima["duration"] == daily_duration(maxima["duration"])
    others = maxima.loc[~is_daily, ["station", "year", "duration"]]
    paired = others.merge(maxima.loc[is_daily, ["station", "year", "depth_mm"]], "left")
    gaps = paired["depth_mm"].isna().groupby([paired["station"], paired["duration"]])
    table = lmoment_table(paired[~gaps.transform("any")]).set_index(["station", "duration"])
    return table[["mean", "t", "t3"]].add_prefix("daily_")


def usable_lmoments(
    maxima: pd.DataFrame,
    given: pd.DataFrame,
    log: pd.DataFrame,
    min_years: int,
    index: str = "mean",
    long_years: int = 1,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The L-moments of every usable series, with median and years; and the full log.

    A series needs `min_years`. Below `long_years` it is short, and needs no more than a mean.
    """
    parts = []
    if len(maxima):
        series = maxima.groupby(["station", "duration"])
        about = series.agg(
            median=("depth_mm", "median"), first=("year", "min"), last=("year", "max")
        )
        if len(daily := _daily_statistics(maxima)):
            about = about.join(daily)
        parts.append(lmoment_table(maxima).join(about, on=["station", "duration"]))
    if len(given):
        given = given[~_covered(given, log)]
        gev = family("gev")
        fitted = gev.fit(np.c_[given["mean"], given["mean"] * given["t"], given["t3"]])
        median = given.get("median", pd.Series(np.nan, given.index))
        median = median.fillna(pd.Series(gev.quantile(0.5, fitted), given.index))
        median = median.mask(given["n"] <= 2, given["mean"])
        years = given.reindex(columns=["first", "last"])
        last = years["last"].fillna(_LAST_YEAR)
        parts.append(
            given.assign(
                median=median, first=years["first"].fillna(last - given["n"] + 1), last=last
            )
        )
    if not parts:
        return given, log
    table = pd.concat(parts, ignore_index=True)
    unusable = as_log(_unusable(table, min_years, long_years, index))
    table = table[~_covered(table, unusable)].sort_values(
        ["duration", "station"], ignore_index=True
    )
    if "daily_t" in table:
        table["daily_t"] = table["daily_t"].where(table["daily_t"].between(0, 1, "neither"))
    return table, pd.concat([log, unusable], ignore_index=True)


def screen(
    maxima: pd.DataFrame, stations: pd.DataFrame | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The maxima that pass quality control, and the log of flags and exclusions."""
    if stations is not None:
        stations = stations.set_index("station") if "station" in stations else stations
        stations = stations.reindex(pd.Index(maxima["station"].unique(), name="station"))
    return screen_values(maxima, stations, Screening())
