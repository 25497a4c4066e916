"""The study of one gauge, after CPRM's rainfall atlas (Pinto 2013)."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.idf.curves import Curves
from regional.idf.equation import Equation
from regional.idf.ratios import Ratios
from regional.idf.scaling import Koutsoyiannis, sliding_intensities
from regional.idf.warming import warming_in
from regional.model.assumed_ratios import assumed_ratios, fitted_shape
from regional.network.area import read_zones
from regional.network.gathering import Gathered, gather
from regional.series.durations import DAY, parse_duration
from regional.series.peaks import Peaks
from regional.settings.sections import Idf, Site
from regional.settings.study import Study, StudyLike, load_study
from regional.site.fitting import fit_durations, with_scaling
from regional.site.model import SiteModel
from regional.site.record import choose_station, peaks_of, screened_record, series_tests


@dataclass(frozen=True)
class SiteStudy:
    """The study of one gauge, from `study_sites` or `run_site`.

    Parameters
    ----------
    name, settings
        The gauge's code and name, and its [[site]] settings.
    model
        Its fitted distributions; `curves`, `idf` and `equation` come from them.
    maxima, peaks
        The annual maxima that were used, in mm; and by duration the peaks, if they were fitted.
    screening, tests
        The log of quality control, and the tests of each series.
    fits
        Every candidate distribution at every duration, with its tests and fit indices.
    chosen, reason
        The candidate that is used, and why.
    scaling
        Koutsoyiannis's model, if it was asked for.
    notices
        The warnings and remarks.
    """

    name: str
    settings: Site
    model: SiteModel
    maxima: pd.DataFrame
    peaks: dict[str, Peaks]
    screening: pd.DataFrame
    tests: pd.DataFrame
    fits: pd.DataFrame
    chosen: str
    reason: str
    scaling: Koutsoyiannis | None
    notices: list[str]

    @property
    def curves(self) -> Curves:
        """The gauge's curves, for any table, equation or design storm, in the study's climate."""
        site = self.settings
        return self.model.curves.in_climate(site.year, site.scenario, site.warming)

    @property
    def climate(self) -> str:
        """A sentence that says which climate the table and the equation are for."""
        found = self.curves.depths(self.settings.durations or None, self.settings.return_periods)
        assert found.climate is not None
        return found.climate.sentence()

    @property
    def idf(self) -> pd.DataFrame:
        """Depths in mm and intensities in mm/h, at the study's durations and return periods."""
        return self.curves.table(self.settings.durations or None, self.settings.return_periods)

    @property
    def notes(self) -> list[str]:
        """The warnings about the table's values."""
        found = self.curves.depths(self.settings.durations or None, self.settings.return_periods)
        return [text for text, where in found.notes.items() if where.any()]

    @property
    def equation(self) -> Equation:
        """The IDF equation, in the study's form."""
        site = self.settings
        return self.curves.equation(
            site.durations or None, site.return_periods, site.form, site.objective, site.segments
        )

    @property
    def ratios(self) -> pd.DataFrame:
        """Each duration's depth over that of 24 h, or of the longest, by return period."""
        table = self.idf.pivot_table("depth_mm", "duration", "return_period", sort=False)
        return table / table.loc["24h" if "24h" in table.index else table.index[-1]]

    def __repr__(self) -> str:
        return f"<SiteStudy {self.name!r}: {self.model.years} years, {self.chosen}>"

    def _repr_html_(self) -> str:
        table = self.idf.pivot_table("depth_mm", "duration", "return_period", sort=False)
        return table.round(1).to_html()


def _ratios(settings: Idf, folder: Path, maxima: pd.DataFrame, lat: float) -> Ratios:
    """Where the durations that the gauge did not record come from."""
    if settings.ratios == "koutsoyiannis":
        shape = fitted_shape(sliding_intensities(maxima), settings.scaling_fit)
        return Ratios([shape], None, settings.daily_factor)
    if settings.zones is not None and np.isnan(lat):
        raise InputError(
            "the gauge has no position to find its zone by", "Name the zone, or give the stations"
        )
    return assumed_ratios(settings, read_zones(settings.zones, settings.zone_column, folder))


def _study_gauge(found: Gathered, study: Study, site: Site) -> SiteStudy:
    station, about_choice = choose_station(found.maxima, site.station)
    record = screened_record(found, station, study.screening, study.data.long_years)
    peaks = {}
    if site.series == "partial":
        peaks = peaks_of(found.series, record, site, study.data.rules())
    own = fit_durations(record, peaks, site, study.seed)
    if site.model == "koutsoyiannis":
        own = with_scaling(own, record, site, study.idf.scaling_fit)
    tests, about_tests = series_tests(record, peaks)

    place = found.stations.loc[station]
    lat, lon = place["lat"], place["lon"]
    if site.lat is not None and site.lon is not None:
        lat, lon = site.lat, site.lon
    years = record.maxima.groupby("duration")["year"]
    model = SiteModel(
        station=station,
        lat=lat,
        lon=lon,
        years=record.years,
        durations=own.durations,
        distributions=own.distributions,
        factors=own.factors,
        deviations=own.deviations,
        ratios=_ratios(study.idf, study.folder, record.maxima, lat),
        partial_periods=site.periods == "partial",
        warmings=[float(warming_in(years.get_group(one)).mean()) for one in own.durations],
        rate=study.climate.rate,
    )
    return SiteStudy(
        name=f"{station} {place['name']}".strip(),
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
        notices=found.notices + about_choice + record.notices + own.notices + about_tests,
    )


def study_sites(study: StudyLike) -> list[SiteStudy]:
    """Study single gauges, each from its own record. Nothing is written to disk.

    Parameters
    ----------
    study
        The path of a study.toml, a dict of the same shape, or the result of `load_study`.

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
    try:
        found = gather(settings.data, settings.folder, any(d.minutes > DAY for d in wanted))
        return [_study_gauge(found, settings, site) for site in settings.site or [Site()]]
    except InputError as error:
        raise error.at(settings.file or "") from None
