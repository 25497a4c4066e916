"""From a study to its single gauges' curves, after CPRM's rainfall atlas (Pinto 2013)."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas, joined_model
from regional.errors import InputError
from regional.frequency.estimators import SHRUNK
from regional.idf.ratios import Ratios
from regional.idf.scaling import sliding_intensities
from regional.idf.warming import warming_in
from regional.model.assumed_ratios import assumed_ratios, fitted_shape
from regional.model.model import Model
from regional.network.area import read_zones
from regional.network.gathering import Gathered, gather
from regional.network.monthly import screened_months
from regional.notices import products as products_notices
from regional.notices import seasons as season_notices
from regional.notices import site as site_notices
from regional.series.durations import DAY, parse_duration
from regional.series.months import YEAR, Season, season_title
from regional.settings.data import DataSettings
from regional.settings.sections import IdfSettings
from regional.settings.site import SiteSettings
from regional.settings.study import Study, StudyLike, load_study
from regional.site.fitting import fit_durations, with_scaling
from regional.site.model import SiteModel
from regional.site.record import choose_station, peaks_of, screened_record, series_tests
from regional.site.region import (
    Place,
    covers,
    found_by_code,
    named_atlas,
    national_atlas,
    position_doubts,
)
from regional.site.seasons import with_seasons
from regional.site.study import SiteStudy
from regional.spatial.sites import Sites


def is_classical(site: SiteSettings) -> bool:
    """Whether the settings name a procedure, which is then followed to the letter."""
    named = site.distribution != "auto" or site.shape is not None or site.model != "separate"
    return named or "partial" in (site.series, site.periods)


def _data(data: DataSettings, classical: bool) -> DataSettings:
    """The settings of [data], with the classical procedures' rule for a complete year."""
    if classical and data.completeness == "auto":
        return data.model_copy(update={"completeness": "year"})
    return data


def _ratios(
    settings: IdfSettings, folder: Path, maxima: pd.DataFrame, place: Place, classical: bool
) -> Ratios:
    """Where the durations that the gauge did not record come from."""
    if settings.ratios == "koutsoyiannis":
        shape = fitted_shape(sliding_intensities(maxima), settings.scaling_fit)
        return Ratios([shape], None, settings.daily_factor)
    if settings.zones is not None and np.isnan(place.lat):
        raise InputError(
            "the gauge has no position to find its zone by", "Name the zone, or give the stations"
        )
    if classical and settings.ratios == "auto":  # the classical procedure has CETESB's
        settings = settings.model_copy(update={"ratios": "cetesb"})
    zones = read_zones(settings.zones, settings.zone_column, folder)
    return assumed_ratios(settings, zones, Sites.at([place.lat], [place.lon]))


def _place(
    found: Gathered, station: str, site: SiteSettings, atlas: Atlas | None
) -> tuple[Place, list[str]]:
    """The gauge's place, at the given position if there is one; and any doubt about it."""
    row = found.stations.loc[station]
    recorded = Place(row["name"], row["lat"], row["lon"], row["elevation_m"])
    place = recorded
    if site.lat is not None and site.lon is not None:
        place = replace(recorded, lat=site.lat, lon=site.lon)
    return place, position_doubts(station, place, recorded, atlas)


def _region(
    station: str, place: Place, site: SiteSettings, classical: bool, atlas: Atlas | None
) -> tuple[Place, Atlas | None, list[str]]:
    """The gauge's place, the atlas that covers it if any does, and notices."""
    if atlas is None and site.atlas == "none":
        return place, None, []
    place = found_by_code(station, place, atlas)
    if atlas is None and classical:
        return place, None, place.notices
    if atlas is None:
        national = national_atlas(place)
        return place, national if national and covers(national, place) else None, place.notices
    if covers(atlas, place):
        return place, atlas, place.notices
    return place, None, [*place.notices, products_notices.GAUGE_OUTSIDE_ATLAS(station=station)]


def _of_same_season(
    atlas: Atlas | None, taken: Season | None, months: Season | None
) -> tuple[Atlas | None, list[str]]:
    """The atlas, if its maxima were `taken` from the same months as the gauge's; and notices."""
    if atlas and (own := atlas.study.data.season) != taken:
        atlas = None
        if own and not taken:
            return None, [season_notices.ATLAS_OF_A_SEASON(months=season_title(own))]
    if atlas and months and not isinstance(atlas.model, Model):
        atlas = None  # one of an earlier format answers for no months
    if taken and not atlas:
        return None, [season_notices.SEASON_ALONE(months=season_title(taken))]
    return atlas, []


def _study_gauge(
    found: Gathered, study: Study, site: SiteSettings, atlas: Atlas | None, months: Season | None
) -> SiteStudy:
    """The study for some `months`, from the maxima of the year or of the `study`'s own season."""
    classical, taken = is_classical(site), study.data.season
    station, notices = choose_station(found.maxima, site.station)
    place, doubts = _place(found, station, site, atlas)
    place, atlas, about_place = _region(station, place, site, classical, atlas)
    atlas, about_season = _of_same_season(atlas, taken, months)
    # The checks of annual maxima would take a dry season for a faulty year.
    rules = study.screening.model_copy(update={"automatic": False}) if taken else study.screening
    record = screened_record(found, station, rules, study.data.site_years, classical)
    peaks = {}
    if site.series == "partial":
        peaks = peaks_of(found.series, record, site, _data(study.data, classical).rules())
    own = fit_durations(record, peaks, site, classical, study.seed)
    if site.model == "koutsoyiannis":
        own = with_scaling(own, record, site, study.idf.scaling_fit)
    tests, about_tests = series_tests(record, peaks)
    notices = doubts + found.notices + notices + about_place + about_season + record.notices

    joined, ratios = None, _ratios(study.idf, study.folder, record.maxima, place, classical)
    if atlas and not classical:
        where = atlas.model.terrain.sites(place.lat, place.lon, place.elevation_m)
        named = ratios if ratios.named else None
        if ratios.daily_factor and not named:
            named = replace(atlas.model.ratios, daily_factor=ratios.daily_factor)
        joined = joined_model(atlas, where, record.maxima, named)
        notices += joined.notices
    else:
        notices += own.notices
    if np.isnan(place.lat) and not classical and site.atlas != "none":
        notices.append(site_notices.NO_POSITION_TO_JOIN(station=station, years=record.years))

    years = record.maxima.groupby("duration")["year"]
    model = SiteModel(
        station=station,
        lat=place.lat,
        lon=place.lon,
        years=record.years,
        durations=own.durations,
        distributions=own.distributions,
        factors=own.factors,
        deviations=own.deviations,
        ratios=ratios,
        partial_periods=site.periods == "partial",
        record_years=[len(years.get_group(one)) for one in own.durations],
        warmings=[float(warming_in(years.get_group(one)).mean()) for one in own.durations],
        rate=study.climate.rate,
        smooth=own.chosen is SHRUNK and not own.scaling,
        joined=joined,
    )
    if taken:
        model = replace(model, months=taken, seasonal_maxima=True)
    else:
        used = pd.Index([station])
        monthly = replace(found, series=[one for one in found.series if one.station == station])
        statistics, log, remarks = screened_months(monthly, used, record.log, study.data, rules)
        pooled = atlas.model.seasons if atlas and isinstance(atlas.model, Model) else []
        model, about_months = with_seasons(model, statistics, pooled, months)
        if months:
            record, notices = replace(record, log=log), about_months + notices + remarks
    return SiteStudy(
        name=f"{station} {place.name}".strip(),
        settings=site,
        model=model,
        maxima=record.maxima,
        peaks=peaks,
        screening=record.log,
        tests=tests,
        fits=own.fits,
        chosen=own.chosen.name,
        reason=own.reason,
        scaling=own.scaling,
        notices=notices + about_tests,
        atlas=atlas,
    )


def study_sites(study: StudyLike, atlas: Atlas | None = None) -> list[SiteStudy]:
    """Study single gauges, each joined to its region where an atlas covers it.

    A study that names a distribution or peaks gets that procedure on the gauge alone. Named ratios
    change only the durations that the gauge lacks.
    Nothing is written to disk.

    Parameters
    ----------
    study
        The path of a study.toml, a dict of the same shape, or the result of `load_study`.
    atlas
        The atlas to join. By default it is `brazil` for a gauge in Brazil, and else none.

    Returns
    -------
    list of SiteStudy
        One for each [[site]] entry; without any, one for the longest record.

    Examples
    --------
    >>> import regional
    >>> study_sites(regional.example_folder("cariri") / "study.toml")[1].name
    'Barbalha'
    """
    settings = load_study(study)
    wanted = [parse_duration(text) for site in settings.site for text in site.durations]

    @cache
    def read(classical: bool, whole_year: bool) -> Gathered:
        multiday = any(duration.minutes > DAY for duration in wanted)
        data = (annual if whole_year else settings).data
        return gather(_data(data, classical), settings.folder, multiday)

    def studied(site: SiteSettings, atlas: Atlas | None) -> SiteStudy:
        """A season is a share of the year, if the record and the procedure allow; else its own."""
        classical = is_classical(site)
        if months and not classical and not (atlas and atlas.study.data.season == months):
            found = read(classical, True)
            with suppress(InputError):  # such as too few whole years
                result = _study_gauge(found, annual, site, atlas, months)
                if result.model.seasons:
                    return result
        return _study_gauge(read(classical, False), settings, site, atlas, months)

    try:
        months, annual = settings.data.season, settings.changed(data={"months": list(YEAR)})
        studies = []
        for site in settings.site or [SiteSettings()]:
            studies.append(studied(site, named_atlas(site.atlas, settings.folder, atlas)))
        return studies
    except InputError as error:
        raise error.at(settings.file or "") from None
