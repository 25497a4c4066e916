"""From a study's settings to its screened network, step by step."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from regional.errors import InputError, some
from regional.io.places import read_points
from regional.messages import message
from regional.network.area import read_area, read_zones
from regional.network.daily_checks import check_daily
from regional.network.gathering import Gathered, gather
from regional.network.given_sums import given_trend_sums
from regional.network.monthly import screened_months
from regional.network.network import FEWEST_GAUGES, Network, most_gauges
from regional.network.quality_control import screen_values, screening_notices, with_dates
from regional.network.usable_series import usable_lmoments
from regional.notices import study as study_notices
from regional.series.maxima import COLUMNS, SERIES_KEYS
from regional.series.quality_log import EXCLUDED, as_log
from regional.settings.study import Study


@dataclass
class Loaded:
    """A network, the log of its quality control, and the `places` and `gridded` tables if any.

    `monthly` has the statistics of its gauges' monthly maxima.
    """

    network: Network
    screening: pd.DataFrame
    notices: list[str]
    tables: dict[str, pd.DataFrame]
    monthly: pd.DataFrame


def _check_enough_gauges(lmoments: pd.DataFrame, log: pd.DataFrame) -> None:
    usable = most_gauges(lmoments)
    if usable >= FEWEST_GAUGES:
        return
    cause = message(
        "{count} gauges are usable, and a region needs {needed}", count=usable, needed=FEWEST_GAUGES
    )
    lost = log[(log["action"] == EXCLUDED) & log["year"].isna()].drop_duplicates("station")
    if len(lost):
        reasons = [
            message("{station} ({reason})", station=row.station, reason=row.reason)
            for row in lost.itertuples()
        ]
        cause = message("{cause}; left out: {reasons}", cause=cause, reasons=some(reasons, 3))
    raise InputError(
        cause,
        "Give positions under stations, lower min_years, or use `regional site` for one gauge",
        place="data",
    )


def _lost_to_gaps(found: Gathered, lmoments: pd.DataFrame, log: pd.DataFrame) -> list[str]:
    """The gauges that are left out only because each of their years is incomplete."""
    gaps = log["check"] == "incomplete"
    others = set(lmoments["station"]) | set(log["station"][~gaps & (log["action"] == EXCLUDED)])
    candidates = set(log["station"][gaps]) - others
    return [station for station in found.stations.index if station in candidates]


def _about_screening(
    found: Gathered, lmoments: pd.DataFrame, log: pd.DataFrame, long_years: int
) -> list[str]:
    notices: list[str] = []
    gappy = _lost_to_gaps(found, lmoments, log)
    if gappy:
        notices.append(study_notices.GAUGES_WITHOUT_A_YEAR(stations=some(gappy)))
    if lost := len(found.stations) - lmoments["station"].nunique() - len(gappy):
        notices.append(study_notices.GAUGES_LEFT_OUT(count=lost, total=len(found.stations)))
    notices += screening_notices(log, lmoments)
    if short := (lmoments["n"] < long_years).sum():
        notices.append(study_notices.SHORT_RECORDS_USED(count=short, years=long_years))
    return notices


def load(study: Study) -> Loaded:
    """Read a study's files, screen the maxima, and take the L-moments of what passes."""
    data, folder = study.data, study.folder
    found, about_days = check_daily(gather(data, folder), data, study.screening)
    maxima, log = screen_values(found.maxima, found.stations, study.screening, found.lmoments)
    lmoments, log = usable_lmoments(
        maxima, found.lmoments, log, data.min_years or 1, study.index.statistic, data.long_years
    )
    _check_enough_gauges(lmoments, log)
    if about_days:
        log = pd.concat([log, as_log(about_days)], ignore_index=True)
    log = with_dates(log, found.maxima)
    notices = found.notices + _about_screening(found, lmoments, log, data.long_years)

    maxima = maxima[COLUMNS]
    if len(maxima):
        maxima = maxima.merge(lmoments[SERIES_KEYS])
    stations = found.stations[found.stations.index.isin(lmoments["station"])]
    monthly = found.monthly_statistics[:0]
    if not data.season:
        monthly, log, remarks = screened_months(found, stations.index, log, data, study.screening)
        notices += remarks
    area = read_area(study.area, folder, stations)
    notices += area.notices
    sums, remarks = given_trend_sums(study, stations)
    notices += remarks
    network = Network(
        stations,
        lmoments,
        maxima,
        area.boundary,
        area.elevation,
        area.drifts,
        read_zones(study.regions.polygons, study.regions.column, folder),
        read_zones(study.idf.zones, study.idf.zone_column, folder),
        data.long_years,
        sums,
    )

    tables = {}
    if study.area.places is not None:
        tables["places"], remarks = read_points(study.path(study.area.places), data.dialect())
        notices += remarks
    if study.gridded.files:
        from regional.network.grid_use import with_gridded

        network, tables["gridded"], remarks = with_gridded(
            network, found.series, study.gridded, data.rules(), folder
        )
        notices += remarks
    return Loaded(network, log, notices, tables, monthly)
