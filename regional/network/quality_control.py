"""Runs the checks of quality control, and gives the maxima that pass with a log of the rest."""

from __future__ import annotations

import pandas as pd

from regional.checks import checked_table, require_distinct
from regional.network.exclusions import excluded_rows, overruled_log, wrong_values
from regional.notices import study as told
from regional.series.levels import check_levels, level_notices, usual_depths
from regional.series.plausibility import (
    EXCLUDED,
    FLAGGED,
    Finding,
    about_rows,
    as_log,
    check_maxima,
    check_positions,
)
from regional.settings.sections import Screening


def _about_years(maxima: pd.DataFrame) -> list[Finding]:
    """What the extraction of maxima from raw series had to say."""
    if "complete" not in maxima:
        return []
    incomplete = maxima[maxima["complete"].eq(False)]
    reasons = [told.INCOMPLETE_YEAR(percent=100 * share) for share in incomplete["missing"]]
    remarked = maxima[maxima["complete"].eq(True) & (maxima["remark"] != "")]
    return [
        *about_rows(incomplete, "incomplete", EXCLUDED, reasons),
        *about_rows(remarked, "reading", FLAGGED, remarked["remark"]),
    ]


def complete_years(maxima: pd.DataFrame) -> pd.DataFrame:
    """The maxima of a table, and those of a raw series' complete years."""
    return maxima[~maxima["complete"].eq(False)] if "complete" in maxima else maxima


def screening_notices(log: pd.DataFrame, usable: pd.DataFrame) -> list[str]:
    """What the log holds that a user must not miss. `usable` lists the series that are kept."""
    notices: list[str] = []
    if wrong := len(wrong_values(log)):
        notices.append(told.MAXIMA_LEFT_OUT(count=wrong))
    return notices + level_notices(log, usable)


def screen_values(
    maxima: pd.DataFrame,
    stations: pd.DataFrame | None,
    rules: Screening,
    lmoments: pd.DataFrame | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The maxima that pass, and the log. `lmoments` has the series that come without maxima."""
    findings = _about_years(maxima)
    placed = None
    if stations is not None:
        findings += check_positions(stations)
        placed = stations[~excluded_rows(stations.reset_index(), as_log(findings))]
    complete = complete_years(maxima)
    if len(complete):
        findings += check_maxima(complete, placed)
    findings += check_levels(usual_depths(complete, lmoments), placed)

    values = maxima.astype({"year": "Int64"})
    if lmoments is not None and len(lmoments):
        values = pd.concat([values, lmoments[["station", "duration"]]], ignore_index=True)
    log = overruled_log(findings, values, rules)
    return maxima[~excluded_rows(maxima, log)].reset_index(drop=True), log


def screen(
    maxima: pd.DataFrame, stations: pd.DataFrame | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Check annual maxima for implausible values, as a study does.

    Parameters
    ----------
    maxima
        A table of `station`, `year`, `duration` and `depth_mm`, as from `read_maxima` or
        `annual_maxima`.
    stations
        A table of `station`, `lat` and `lon` in degrees, as from `read_stations`. With it,
        positions are checked too, and each gauge against its neighbours.

    Returns
    -------
    passed : pandas.DataFrame
        The rows of `maxima` that are not excluded.
    log : pandas.DataFrame
        Every flag and exclusion, with its `check`, `action` and `reason`.

    Examples
    --------
    >>> depths = [80, 95, 70, 110, 88, 76, 102, 91, 84, 9999]
    >>> maxima = pd.DataFrame({"year": range(2001, 2011), "depth_mm": depths})
    >>> passed, log = screen(maxima.assign(station="A", duration="1day"))
    >>> len(passed), log["year"].tolist()
    (9, [2010])
    """
    maxima = checked_table(
        maxima, "maxima", ["year", "depth_mm"], ["station", "year", "duration"], "read_maxima"
    )
    require_distinct(maxima, "maxima", ["station", "year", "duration"])
    if stations is not None:
        stations = checked_table(stations, "stations", ["lat", "lon"], ["station"], "read_stations")
        require_distinct(stations, "stations", ["station"])
        stations = stations.set_index("station")
        stations = stations.reindex(pd.Index(maxima["station"].unique(), name="station"))
    return screen_values(maxima, stations, Screening())
