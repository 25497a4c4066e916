"""The atlas: a fitted study that gives design rainfall at any point, without its inputs."""

from __future__ import annotations

import os
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.atlas.answers import depth_table, equation_table, station_table
from regional.atlas.contents import About, AnyModel, Parts
from regional.atlas.file import read_atlas, write_atlas
from regional.atlas.points import batches, checked_points
from regional.errors import InputError
from regional.idf.curves import EQUATION_DURATIONS, Curves, checked_periods, equation_range
from regional.idf.depths import DURATIONS, Depths, Durations
from regional.idf.seasons import no_seasons
from regional.idf.warming import RECORDS, Climate
from regional.legacy.model import OldModel
from regional.model.climate import trend_of
from regional.model.findings import Findings
from regional.model.sensitivity import Trend
from regional.network.network import sites_of
from regional.notices import study as study_notices
from regional.parallel import one_thread
from regional.series.months import Months

if TYPE_CHECKING:
    import xarray as xr

    from regional.atlas.maps import Maps
    from regional.idf.ratios import Ratios
    from regional.legacy.joined_model import OldJoinedModel
    from regional.model.joining import JoinedModel
    from regional.settings.study import Study
    from regional.spatial.sites import Sites

ATLAS_FILE = "atlas.nc"


def _check_months(model: AnyModel, climate: Climate) -> None:
    """The evaluator of an earlier format knows no seasons, and would answer for the year."""
    if climate.months and isinstance(model, OldModel):
        raise no_seasons()


class Atlas:
    """Design rainfall at any place of a study area.

    Get one from `regional.fit`, `regional.example` or `Atlas.open`.

    Parameters
    ----------
    about, parts
        Its settings and notices; and its fitted model with what the fit found.

    Examples
    --------
    >>> import regional
    >>> regional.example("southern-brazil").durations[0]
    '1day'
    """

    def __init__(self, about: About, parts: Parts) -> None:
        self._about, self._parts = about, parts

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> Atlas:
        """Read an atlas that this or an earlier release saved.

        Parameters
        ----------
        path
            An atlas.nc, or the folder that holds it.

        Returns
        -------
        Atlas
            The atlas, which needs none of its inputs.
        """
        file = Path(path)
        return cls(*read_atlas(file / ATLAS_FILE if file.is_dir() else file))

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the atlas. One that is already there is replaced whole; no other file is.

        Parameters
        ----------
        path
            A .nc file, or a folder to hold atlas.nc.

        Returns
        -------
        pathlib.Path
            The file.
        """
        file = Path(path) if Path(path).suffix == ".nc" else Path(path) / ATLAS_FILE
        write_atlas(file, self._about, self._parts)
        return file

    @property
    def model(self) -> AnyModel:
        """The fitted model, which answers queries."""
        return self._parts.model

    @property
    def findings(self) -> Findings:
        """The network, its regions, and the tables of the fit."""
        return self._parts.findings

    @cached_property
    def study(self) -> Study:
        """The settings that made it."""
        from regional.settings.study import load_study

        return load_study(self._about.settings)

    @property
    def name(self) -> str:
        """The study's title."""
        return self._about.settings["name"]

    @property
    def source(self) -> str:
        """The credit and period of its data."""
        return self._about.settings["data"]["source"]

    @property
    def version(self) -> str:
        """The version of regional that fitted it."""
        return self._about.version

    @property
    def checksums(self) -> dict[str, str]:
        """The SHA-256 of each input, by its path from the study."""
        return self._about.checksums

    @property
    def growth_method(self) -> str:
        """How growth is pooled: regions, influence, smooth, forgex or gamlss."""
        return self._about.growth_method

    @property
    def durations(self) -> list[str]:
        """The observed durations, best observed first."""
        return [one.duration for one in self.model.measured]

    @property
    def has_seasons(self) -> bool:
        """Whether it has monthly maxima, and so answers for any `months`."""
        return not isinstance(self.model, OldModel) and bool(self.model.seasons)

    @property
    def notices(self) -> list[str]:
        """The warnings and remarks of the fit and the validation. Each is a `Notice`."""
        return self._about.notices + self.verdicts

    @property
    def verdicts(self) -> list[str]:
        """What the validation found wanting."""
        return self._about.verdicts

    @property
    def error_summary(self) -> str:
        """The validated error in one sentence; empty before validation."""
        return self._about.error_summary

    @property
    def regions(self) -> pd.DataFrame:
        """Each region's tests and growth curve, by duration."""
        return pd.DataFrame([region.row() for region in self.findings.regions])

    @property
    def stations(self) -> pd.DataFrame:
        """The gauges, with their region, L-moments and D at the best observed duration."""
        return station_table(self.findings, self.durations[0])

    @property
    def screening(self) -> pd.DataFrame:
        """Every flag and exclusion, with its reason."""
        return self.findings.tables["screening"]

    @cached_property
    def trend(self) -> Trend | None:
        """How the whole network's maxima change with global warming; None if it cannot be told.

        It has `percent` per °C, its 90 % interval from `lower` to `upper`, a `p_value`, and a
        `table()` by year.
        """
        return trend_of(self.findings.network, self.model.climate)

    @property
    def validation(self) -> pd.DataFrame | None:
        """The result of `validate`; None before it."""
        return self.findings.tables.get("validation")

    @property
    def exceedances(self) -> pd.DataFrame:
        """How often the even years exceed the depths that the odd years give, against the count
        expected. It is empty before `validate`, and for a study of L-moments.
        """
        return self.findings.tables.get("exceedances", pd.DataFrame())

    def validate(self) -> pd.DataFrame:
        """Measure the error at gauges left out, and keep the result in the atlas.

        It fits the model six more times. `exceedances` gets the counts in years left out.

        Returns
        -------
        pandas.DataFrame
            A row for each scheme, method, duration and return period, with errors in per cent,
            the quantile score in mm, and the share of gauges that the 90 % intervals cover.
        """
        from regional.model.method import Method
        from regional.model.validation import validate

        method = Method.of(self.study)
        periods = np.array(self.study.output.return_periods)
        result = validate(self.model, self.findings.network, method, periods)
        self.findings.tables.update(
            validation=result.scores, residuals=result.residuals, exceedances=result.exceedances
        )
        self._about.verdicts = result.verdicts
        if isinstance(self.model, OldModel):
            self._about.verdicts.append(study_notices.REFITTED_BY_NEW_MODEL())
        self._about.error_summary = result.summary
        return result.scores

    def depths(
        self,
        lat: ArrayLike,
        lon: ArrayLike,
        elevation: ArrayLike | None = None,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        usual: str = DURATIONS,
        *,
        year: int | None = None,
        scenario: str | None = None,
        warming: float | None = None,
        rate: str | float | None = None,
        months: Months = None,
    ) -> Depths:
        """Give the design depths at one point or many, as arrays.

        Parameters
        ----------
        lat, lon
            Degrees, with south and west negative: two numbers, or two lists of one length.
        elevation
            Metres. By default it comes from the atlas's elevation grid, or from near gauges.
        durations
            As in "10min,1h,1day", or a list. `24h` is a sliding window, and `1day` a daily
            reading. By default, those of `usual` that are in reach.
        return_periods
            Years. By default, 2, 5, 10, 25, 50 and 100.
        usual
            The durations to try when none are named.
        year, scenario, warming, rate
            The climate, as in `Curves.in_climate`. By default, that of the records.
        months
            A season, as in [5, 6, 7, 8, 9] or "nov-mar". By default, the whole year.

        Returns
        -------
        Depths
            `depth`, `lower` and `upper` in mm, and `intensity` in mm/h, each shaped (points,
            durations, return periods). They are NaN at a point far beyond the gauges.
        """
        climate = Climate.of(year, scenario, warming, rate, months)
        points = checked_points(lat, lon, elevation)
        return self._depths(points, durations, return_periods, usual, climate)

    def _depths(
        self,
        points: pd.DataFrame,
        durations: Durations,
        return_periods: ArrayLike | None,
        usual: str,
        climate: Climate,
    ) -> Depths:
        periods = checked_periods(return_periods)
        _check_months(self.model, climate)
        sites = sites_of(points, self.model.terrain)
        with one_thread():
            return self.model.depths(sites, durations, periods, usual, climate)

    def idf(
        self,
        lat: ArrayLike,
        lon: ArrayLike,
        elevation: ArrayLike | None = None,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        names: ArrayLike | None = None,
        *,
        year: int | None = None,
        scenario: str | None = None,
        warming: float | None = None,
        rate: str | float | None = None,
        months: Months = None,
    ) -> pd.DataFrame:
        """Give the intensity-duration-frequency table at one point or many.

        Parameters
        ----------
        lat, lon
            Degrees, with south and west negative: two numbers, or two lists of one length.
        elevation
            Metres. By default it comes from the atlas's elevation grid, or from near gauges.
        durations
            As in "10min,1h,1day", or a list. `24h` is a sliding window, and `1day` a daily
            reading. By default, the customary ones that are in reach.
        return_periods
            Years. By default, 2, 5, 10, 25, 50 and 100.
        names
            A name for each point. By default they are numbered.
        year, scenario, warming, rate
            The climate, as in `Curves.in_climate`. By default, that of the records.
        months
            A season, as in [5, 6, 7, 8, 9] or "nov-mar". By default, the whole year.

        Returns
        -------
        pandas.DataFrame
            A row for each point, duration and return period: `depth_mm` with its 90 % interval,
            `intensity_mm_h`, the `basis` of the duration, a `note` of warnings, the gauges
            behind it, and the `climate` that it is for.

        Examples
        --------
        >>> import regional
        >>> table = regional.example().idf(-27.4, -53.4, durations="1h", return_periods=[10, 100])
        >>> table[["duration", "return_period", "basis"]]
          duration  return_period     basis
        0       1h             10  observed
        1       1h            100  observed
        """
        climate = Climate.of(year, scenario, warming, rate, months)
        tables = []
        for points in batches(checked_points(lat, lon, elevation, names)):
            found = self._depths(points, durations, return_periods, DURATIONS, climate)
            tables.append(depth_table(points, found, self.model.zones))
        return pd.concat(tables, ignore_index=True)

    def equations(
        self,
        lat: ArrayLike,
        lon: ArrayLike,
        elevation: ArrayLike | None = None,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        names: ArrayLike | None = None,
        form: str = "power",
        objective: str = "log",
        segments: int | None = None,
        *,
        year: int | None = None,
        scenario: str | None = None,
        warming: float | None = None,
        rate: str | float | None = None,
        months: Months = None,
    ) -> pd.DataFrame:
        """Fit an IDF equation at one point or many.

        Parameters
        ----------
        lat, lon
            Degrees, with south and west negative: two numbers, or two lists of one length.
        elevation
            Metres. By default it comes from the atlas's elevation grid, or from near gauges.
        durations
            As in "10min,1h,1day", or a list. `24h` is a sliding window, and `1day` a daily
            reading. By default, 5 min to 24 h.
        return_periods
            Years. By default, 2, 5, 10, 25, 50 and 100.
        names
            A name for each point. By default they are numbered.
        form, objective, segments
            As in `fit_equation`.
        year, scenario, warming, rate
            The climate, as in `Curves.in_climate`. By default, that of the records.
        months
            A season, as in [5, 6, 7, 8, 9] or "nov-mar". By default, the whole year.

        Returns
        -------
        pandas.DataFrame
            A row for each segment of each point's equation, with its parameters, range and errors.
            The equation gives mm/h, from minutes and years.
        """
        climate = Climate.of(year, scenario, warming, rate, months)
        durations, return_periods = equation_range(durations, return_periods, form)
        tables = []
        for points in batches(checked_points(lat, lon, elevation, names)):
            found = self._depths(points, durations, return_periods, EQUATION_DURATIONS, climate)
            tables.append(equation_table(points, found, found.equations(form, objective, segments)))
        # A batch with no equation at all lacks their columns, so the widest sets the order.
        columns = max((table.columns for table in tables), key=len)
        return pd.concat(tables, ignore_index=True)[columns]

    def at(
        self,
        lat: float,
        lon: float,
        elevation: float | None = None,
        *,
        year: int | None = None,
        scenario: str | None = None,
        warming: float | None = None,
        rate: str | float | None = None,
        months: Months = None,
    ) -> Curves:
        """Give one point's curves, for its equation, return periods and design storms.

        Parameters
        ----------
        lat, lon
            Degrees, with south and west negative.
        elevation
            Metres. By default it comes from the atlas's elevation grid, or from near gauges.
        year, scenario, warming, rate
            The climate, as in `Curves.in_climate`. By default, that of the records.
        months
            A season, as in [5, 6, 7, 8, 9] or "nov-mar". By default, the whole year.

        Returns
        -------
        Curves
            The curves at that point.

        Examples
        --------
        >>> import regional
        >>> len(regional.example().at(-27.4, -53.4).storm("1h", 25, step="10min"))
        6
        """

        def depths(
            durations: Durations, periods: ArrayLike, usual: str, climate: Climate = RECORDS
        ) -> Depths:
            points = checked_points(lat, lon, elevation)
            return self._depths(points, durations, periods, usual, climate)

        return Curves(depths, Climate.of(year, scenario, warming, rate, months))

    def with_gauge(
        self, lat: float, lon: float, maxima: pd.DataFrame, elevation: float | None = None
    ) -> Curves:
        """Join one gauge's record to the atlas, weighing each by its error.

        The gauge moves the level most, the spread less, and the shape little. Its other durations
        come from the atlas. If the atlas already holds the gauge, it is not counted twice. If the
        two contradict each other, every depth gets a note.

        Parameters
        ----------
        lat, lon
            The gauge's position in degrees, with south and west negative.
        maxima
            Its annual maxima: a table of `year`, `duration` and `depth_mm`.
        elevation
            Metres. By default it comes from the atlas's elevation grid, or from near gauges.

        Returns
        -------
        Curves
            The joined curves, with their 90 % interval.

        Examples
        --------
        >>> import regional
        >>> depths = [96, 131, 88, 104, 152, 79, 118, 99, 110, 93]
        >>> maxima = pd.DataFrame({"year": range(2011, 2021), "depth_mm": depths})
        >>> curves = regional.example().with_gauge(-28.0, -53.0, maxima.assign(duration="1day"))
        >>> curves.table("1h,1day", 100)["duration"].tolist()
        ['1h', '1day']
        """
        site = sites_of(checked_points(lat, lon, elevation), self.model.terrain)
        return joined_model(self, site, maxima).curves

    def grid(
        self,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        resolution_km: float | None = None,
        crs: str | None = None,
        *,
        year: int | None = None,
        scenario: str | None = None,
        warming: float | None = None,
        rate: str | float | None = None,
        months: Months = None,
    ) -> xr.Dataset:
        """Map the study area. What is not given comes from the study's settings.

        Parameters
        ----------
        durations
            As in "1h,1day", or a list.
        return_periods
            Years.
        resolution_km
            The size of a cell.
        crs
            The grid's reference system, as in "EPSG:31982".
        year, scenario, warming, rate
            The climate, as in `Curves.in_climate`. By default, that of the records.
        months
            A season, as in [5, 6, 7, 8, 9] or "nov-mar". By default, the whole year.

        Returns
        -------
        xarray.Dataset
            `depth`, `lower` and `upper` in mm by duration and return period; the `index` rainfall
            and `region`; the `rate` of change in % per °C; and K, a, b and c of
            i = K T^a / (t + b)^c.
        """
        climate = Climate.of(year, scenario, warming, rate, months)
        return atlas_maps(self, durations, return_periods, resolution_km, crs, climate).dataset()

    def __repr__(self) -> str:
        gauges, regions = len(self.model.measured[0].xyz), len(self.model.zones.names)
        counts = f"{gauges} gauges, {regions} {'region' if regions == 1 else 'regions'}"
        return f"<Atlas {self.name!r}: {counts}, {self.growth_method} growth>"

    def _repr_html_(self) -> str:
        table = self.regions.query("duration == @self.durations[0]").drop(columns="curve")
        return f"<p>{escape(repr(self)[1:-1])}</p>{table.round(2).to_html(index=False)}"


def joined_model(
    atlas: Atlas, site: Sites, maxima: pd.DataFrame, named: Ratios | None = None
) -> JoinedModel | OldJoinedModel:
    """A gauge joined to an atlas. `named` ratios give the short durations, in the atlas's place."""
    from regional.legacy.joining import join_to_old
    from regional.model.joining import join_gauge

    model, network = atlas.model, atlas.findings.network
    with one_thread():
        if not isinstance(model, OldModel):
            return join_gauge(model, network, site, maxima, named)
        if named:
            raise InputError(
                "an atlas of an earlier release cannot be joined with other ratios than its own",
                "Run its study again, or leave the ratios out",
            )
        return join_to_old(model, network, site, maxima)


def atlas_maps(
    atlas: Atlas,
    durations: Durations = None,
    return_periods: ArrayLike | None = None,
    resolution_km: float | None = None,
    crs: str | None = None,
    climate: Climate = RECORDS,
) -> Maps:
    """The maps that `Atlas.grid` describes, not yet computed, so that they can go tile by tile."""
    from regional.atlas.maps import study_maps

    _check_months(atlas.model, climate)
    network, study = atlas.findings.network, atlas.study
    return study_maps(
        atlas.model, network, study, durations, return_periods, resolution_km, crs, climate
    )
