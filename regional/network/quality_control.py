"""Runs the checks of quality control, and gives the maxima that pass with a log of the rest."""

from __future__ import annotations

import pandas as pd

from regional.checks import checked_table, require_distinct
from regional.errors import some
from regional.messages import message
from regional.network.exclusions import codes_of, overruled_log, wrong_values
from regional.notices import study as study_notices
from regional.series.contradictions import contradiction_notices
from regional.series.faulty_blocks import check_blocks
from regional.series.faulty_years import faulty_year_notices
from regional.series.incomplete_years import FEWEST_COMPLETE_YEARS, rank_among
from regional.series.levels import check_levels, level_notices, usual_depths
from regional.series.maxima import SERIES_KEYS, VALUE_KEYS, complete_years
from regional.series.plausibility import check_maxima
from regional.series.positions import check_positions, position_notices
from regional.series.quality_log import (
    EXCLUDED,
    FLAGGED,
    KEPT,
    REPLACED,
    Finding,
    about_rows,
    as_log,
    excluded_rows,
)
from regional.series.twins import twin_notices
from regional.settings.sections import ScreeningSettings

_VALUES_NAMED = 5
# The remarks that say why a year with gaps is used.
_USED_WITH_GAPS = ("gaps_in_dry_season", "maximum_large_enough")
# A dropped maximum is called large if it is above this share of the gauge's complete years.
_LARGE_RANK = 0.9


def _why_incomplete(incomplete: pd.DataFrame, complete: pd.DataFrame) -> list[str]:
    """The reason for leaving out each incomplete year. It says so if the maximum is large."""
    kept = {key: depths.to_numpy() for key, depths in complete.groupby(SERIES_KEYS)["depth_mm"]}
    everywhere = {
        key: depths.to_numpy() for key, depths in complete.groupby("duration")["depth_mm"]
    }
    reasons: list[str] = []
    for row in incomplete.itertuples():
        others = kept.get((row.station, row.duration), [])
        if len(others) < FEWEST_COMPLETE_YEARS:  # the network's years must stand in for its own
            others = everywhere.get(row.duration, [])
        rank = rank_among(row.depth_mm, others) if len(others) >= FEWEST_COMPLETE_YEARS else 0
        if rank >= _LARGE_RANK:
            reasons.append(
                study_notices.LARGE_BUT_INCOMPLETE(percent=100 * row.missing, rank=100 * rank)
            )
        else:
            reasons.append(study_notices.INCOMPLETE_YEAR(percent=100 * row.missing))
    return reasons


def _about_years(maxima: pd.DataFrame) -> list[Finding]:
    """What the extraction of maxima from raw series had to say."""
    if not {"complete", "missing", "remark"} <= set(maxima):
        return []
    incomplete, complete = maxima[maxima["complete"].eq(False)], maxima[maxima["complete"].eq(True)]
    with_gaps = codes_of(complete["remark"]).isin(_USED_WITH_GAPS)
    used, remarked = complete[with_gaps], complete[~with_gaps & (complete["remark"] != "")]
    return [
        *about_rows(incomplete, "incomplete", EXCLUDED, _why_incomplete(incomplete, complete)),
        *about_rows(used, "incomplete", KEPT, used["remark"]),
        *about_rows(remarked, "reading", FLAGGED, remarked["remark"]),
    ]


def with_dates(log: pd.DataFrame, maxima: pd.DataFrame) -> pd.DataFrame:
    """The log with the `date` on which each maximum began; blank where that is not known."""
    if "start" not in maxima:
        return log.assign(date="")
    dates = pd.to_datetime(maxima["start"]).dt.strftime("%Y-%m-%d")
    known = maxima[VALUE_KEYS].astype({"year": "Int64"}).assign(date=dates)
    dates = log[VALUE_KEYS].merge(known, "left")["date"].fillna("").to_numpy()
    # A reading that was set aside is no longer its year's maximum, but its reason has the date.
    own = [getattr(reason, "values", {}).get("date") for reason in log["reason"]]
    return log.assign(date=[first or second for first, second in zip(own, dates, strict=True)])


def _named(values: pd.DataFrame) -> str:
    """The largest few of some rows of the log, for a notice."""
    largest = values.nlargest(len(values), "depth_mm")
    names = [
        message(
            "{station} in {year}, {depth:.1f} mm in {duration}",
            station=row.station,
            year=str(row.year),
            depth=row.depth_mm,
            duration=row.duration,
        )
        for row in largest.itertuples()
    ]
    return some(names, _VALUES_NAMED, "; ")


def _one_per_year(values: pd.DataFrame) -> pd.DataFrame:
    """One row for each storm, that of its shortest duration."""
    return values.sort_values("depth_mm").drop_duplicates(["station", "year"])


def screening_notices(log: pd.DataFrame, usable: pd.DataFrame) -> list[str]:
    """What the log holds that a user must not miss. `usable` lists the series that are kept."""
    notices: list[str] = []
    if wrong := len(wrong_values(log)):
        notices.append(study_notices.MAXIMA_LEFT_OUT(count=wrong))
    if len(totals := _one_per_year(log[log["action"] == REPLACED])):
        notices.append(study_notices.TOTALS_SET_ASIDE(count=len(totals), values=_named(totals)))
    gaps = log[log["check"] == "incomplete"]
    dropped = gaps[gaps["action"] == EXCLUDED]
    if len(gaps):
        notices.append(
            study_notices.YEARS_WITH_GAPS(count=len(dropped), kept=len(gaps) - len(dropped))
        )
    if len(large := _one_per_year(dropped[codes_of(dropped["reason"]) == "large_but_incomplete"])):
        notices.append(study_notices.LARGE_VALUES_LEFT_OUT(count=len(large), values=_named(large)))
    notices += faulty_year_notices(log) + twin_notices(log) + position_notices(log, usable)
    return notices + contradiction_notices(log) + level_notices(log, usable)


def screen_values(
    maxima: pd.DataFrame,
    stations: pd.DataFrame | None,
    rules: ScreeningSettings,
    lmoments: pd.DataFrame | None = None,
    blocks: bool = False,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The maxima that pass, and the log. `lmoments` has the series that come without maxima.

    `blocks` also leaves out runs of faulty years, which in a network the neighbours reveal.
    """
    findings = _about_years(maxima)
    placed = None
    if stations is not None:
        findings += check_positions(stations)
        placed = stations[~excluded_rows(stations.reset_index(), as_log(findings))]
    complete = complete_years(maxima)
    if len(complete):
        findings += check_maxima(complete, placed)
    if blocks:
        findings += check_blocks(complete)
    findings += check_levels(usual_depths(complete, lmoments), placed)

    values = maxima.astype({"year": "Int64"})
    if lmoments is not None and len(lmoments):
        values = pd.concat([values, lmoments[SERIES_KEYS]], ignore_index=True)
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
    maxima = checked_table(maxima, "maxima", ["year", "depth_mm"], VALUE_KEYS, "read_maxima")
    require_distinct(maxima, "maxima", VALUE_KEYS)
    if stations is not None:
        stations = checked_table(stations, "stations", ["lat", "lon"], ["station"], "read_stations")
        require_distinct(stations, "stations", ["station"])
        stations = stations.set_index("station")
        stations = stations.reindex(pd.Index(maxima["station"].unique(), name="station"))
    return screen_values(maxima, stations, ScreeningSettings(), blocks=stations is None)
