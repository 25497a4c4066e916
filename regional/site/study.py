"""The study of one gauge, after CPRM's rainfall atlas (Pinto 2013)."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice, some, suggest
from regional.frequency.distributions import FAMILIES, Distribution, gumbel_probability
from regional.frequency.estimators import ANNUAL, PARTIAL, Estimator, annual_from_peaks
from regional.frequency.goodness import Tested
from regional.idf.curves import Curves
from regional.idf.equation import Equation
from regional.idf.ratios import Ratios
from regional.idf.scaling import Koutsoyiannis, fit_koutsoyiannis, sliding_intensities
from regional.io.places import code_key
from regional.model.assumed_ratios import assumed_ratios, fitted_shape
from regional.network.loading import Gathered, gather, read_zones
from regional.network.quality_control import (
    complete_years,
    screen_values,
    screening_notices,
    usable_lmoments,
    wrong_values,
)
from regional.series.durations import DAY, parse_duration
from regional.series.hypothesis_tests import LEVEL, cunnane, screening_tests
from regional.series.maxima import COLUMNS
from regional.series.peaks import Peaks, partial_series
from regional.series.plausibility import FLAGGED
from regional.settings.sections import Site
from regional.settings.study import Study, load_study
from regional.site.distribution_choice import choose, try_candidates
from regional.site.model import VARIATES, SiteModel

_RESOLUTION = 0.05  # mm: a peak read at the threshold exceeded it by up to this


@dataclass(frozen=True)
class SiteStudy:
    """`fits` tests every candidate. `peaks` is empty for an annual series."""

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
        return self.model.curves

    @property
    def idf(self) -> pd.DataFrame:
        return self.curves.table(self.settings.durations or None, self.settings.return_periods)

    @property
    def notes(self) -> list[str]:
        """The warnings about the table's values."""
        found = self.curves.depths(self.settings.durations or None, self.settings.return_periods)
        return [text for text, where in found.notes.items() if where.any()]

    @property
    def equation(self) -> Equation:
        s = self.settings
        return self.curves.equation(
            s.durations or None, s.return_periods, s.form, s.objective, s.segments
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


def _station(found: Gathered, wanted: str | None, notices: list[str]) -> str:
    maxima = complete_years(found.maxima)
    years = (
        maxima.groupby("station")["year"]
        .nunique()
        .reindex(found.maxima["station"].unique(), fill_value=0)
    )
    if years.empty:
        raise InputError("there are no annual maxima", "Give a raw record or a table of maxima")
    if wanted is None:
        if len(years) > 1:
            others = some(years.index.drop(years.idxmax()))
            notices.append(
                notice(
                    f"{years.idxmax()} has the longest record and is used; --station "
                    f"chooses another: {others}."
                )
            )
        return str(years.idxmax())
    for code in years.index:
        if code_key(code) == code_key(wanted):
            return code
    raise InputError(f"there is no station '{wanted}'", suggest(wanted, years.index[:30]))


def _peaks(
    found: Gathered, station: str, durations: list[str], study: Study, site: Site, out: pd.DataFrame
) -> dict[str, Peaks]:
    series = next((s for s in found.records if s.station == station), None)
    if series is None:
        raise InputError(
            "peaks need the raw record, not its annual maxima", "Give the record itself"
        )
    if site.threshold and len(durations) > 1:
        raise InputError(
            "one threshold cannot suit several durations", "Give events per year, or one duration"
        )
    peaks = {}
    for duration in durations:
        if site.threshold or site.per_year or parse_duration(duration).minutes <= 2 * DAY:
            wrong = out["year"][out["duration"] == duration].tolist()
            rules = study.data.rules()
            peaks[duration] = one = partial_series(
                series, duration, site.threshold, site.per_year, rules, without=wrong
            )
            if len(one.table) < 10:
                cause = f"only {len(one.table)} peaks of {duration} pass {one.threshold:g} mm"
                raise InputError(cause, "Lower the threshold, or give events per year (--per-year)")
    return peaks


def _annual(tested: Tested, peaks: Peaks | None, seed: int) -> tuple[Distribution, Array]:
    """The distribution of annual maxima, and the deviations of its log quantiles."""
    fitted, replicates = tested.fitted, tested.replicates
    if peaks:
        rates = np.random.default_rng(seed).poisson(len(peaks.table), len(replicates)).clip(
            1
        ) / len(peaks.years)
        level = peaks.threshold - _RESOLUTION
        fitted = Distribution(
            "gev", tuple(annual_from_peaks(np.array(fitted.parameters), level, peaks.rate).tolist())
        )
        replicates = annual_from_peaks(replicates, level, rates)
    quantiles = FAMILIES[fitted.name].quantile(gumbel_probability(VARIATES), replicates[:, None])
    return fitted, np.log(quantiles.clip(0.01)).std(axis=0)


def _tests(
    maxima: pd.DataFrame, peaks: dict[str, Peaks], station: str, notices: list[str]
) -> pd.DataFrame:
    tests = screening_tests(maxima)
    for duration, one in peaks.items():
        outcome = cunnane(one.counts)
        tests.loc[len(tests)] = [station, duration, "cunnane", *outcome, outcome.p_value < LEVEL]
    if tests["rejected"].any():
        counts = tests["rejected"].sum(), tests["p_value"].count()
        notices.append(
            notice(
                f"{counts[0]} of {counts[1]} screening tests reject at 5 %; nothing was "
                "dropped for that."
            )
        )
    return tests


def study_gauge(found: Gathered, study: Study, site: Site) -> SiteStudy:
    notices = list(found.notices)
    station = _station(found, site.station, notices)
    maxima, log = screen_values(found.maxima, None, study.screening)
    maxima, log = (table[table["station"] == station] for table in (maxima, log))
    usable, log = usable_lmoments(maxima, found.lmoments[:0], log, study.data.long_years)
    if usable.empty:
        why = log["reason"].iloc[-1] if len(maxima) else "no year is complete"
        raise InputError(
            f"{station} cannot be used: {why}", "Raise --max-missing, or lower --min-years"
        )
    notices += screening_notices(log, usable)
    odd = log[(log["action"] == FLAGGED) & (log["check"] == "unsupported")]
    if len(odd := odd[odd["year"].isin(maxima["year"])]):
        years = some(odd["year"].unique(), 15)
        notices.append(
            notice(
                f"The maxima of {years} are far from the rest. Check them; --exclude drops them."
            )
        )
    durations = sorted(
        usable["duration"],
        key=lambda d: (abs(np.log(parse_duration(d).minutes / DAY)), parse_duration(d).fixed),
    )
    maxima = maxima[maxima["duration"].isin(durations)][COLUMNS]
    peaks = (
        _peaks(found, station, durations, study, site, wrong_values(log))
        if site.series == "partial"
        else {}
    )
    samples = {
        d: p.table["depth_mm"].to_numpy() - p.threshold + _RESOLUTION for d, p in peaks.items()
    }
    samples = samples or {
        d: maxima["depth_mm"][maxima["duration"] == d].to_numpy(float) for d in durations
    }
    candidates, wanted = PARTIAL if peaks else ANNUAL, site.distribution
    if site.shape is not None:
        if peaks or wanted not in ("auto", "gev"):
            raise InputError("a fixed shape is for the GEV of annual maxima", "Leave the shape out")
        candidates, wanted = [Estimator.gev_with_shape(site.shape), *candidates], "gev"
    trials, fits = try_candidates(samples, candidates, study.seed)
    chosen, reason = choose(fits, candidates, wanted)
    if failed := some(
        fits["duration"][(fits["candidate"] == chosen.name) & (fits["ad_p"] < LEVEL)]
    ):
        notices.append(notice(f"The Anderson-Darling test rejects {chosen.name} at {failed}."))
    fitted, deviations = zip(
        *(_annual(trials[chosen.name, d], peaks.get(d), study.seed) for d in samples), strict=True
    )
    distributions, factors, scaling = list(fitted), [1.0] * len(samples), None
    if site.model == "koutsoyiannis":
        if peaks:
            raise InputError(
                "Koutsoyiannis's model is fitted to annual maxima", "Use the annual series"
            )
        scaling = fit_koutsoyiannis(maxima, chosen.family, study.idf.scaling_fit, site.shape)
        for at, duration in enumerate(map(parse_duration, samples)):
            if not duration.fixed:
                distributions[at], factors[at] = (
                    scaling.scale,
                    float(duration.minutes / 60 / scaling.divisor(duration.minutes)),
                )
    place = found.stations.loc[station].copy()
    if site.lat is not None and site.lon is not None:
        place[["lat", "lon"]] = site.lat, site.lon
    model = SiteModel(
        station,
        place["lat"],
        place["lon"],
        int(usable["n"].max()),
        list(samples),
        distributions,
        factors,
        np.array(deviations),
        _ratios(study, maxima, place["lat"]),
        site.periods == "partial",
    )
    tests, name = _tests(maxima, peaks, station, notices), f"{station} {place['name']}".strip()
    return SiteStudy(
        name, site, model, maxima, peaks, log, tests, fits, chosen.name, reason, scaling, notices
    )


def _ratios(study: Study, maxima: pd.DataFrame, lat: float) -> Ratios:
    if study.idf.ratios == "koutsoyiannis":
        return Ratios(
            [fitted_shape(sliding_intensities(maxima), study.idf.scaling_fit)],
            None,
            study.idf.daily_factor,
        )
    if study.idf.zones is not None and np.isnan(lat):
        raise InputError(
            "the gauge has no position to find its zone by", "Name the zone, or give the stations"
        )
    return assumed_ratios(study.idf, read_zones(study, study.idf.zones, study.idf.zone_column))


def study_sites(study: Study | Mapping[str, Any] | str | os.PathLike[str]) -> list[SiteStudy]:
    """The single-gauge studies of a study's [[site]] entries; without any, of its longest."""
    settings = load_study(study)
    longer = any(parse_duration(d).minutes > DAY for site in settings.site for d in site.durations)
    try:
        found = gather(settings, multiday=longer)
        return [study_gauge(found, settings, site) for site in settings.site or [Site()]]
    except InputError as error:
        raise error.at(settings.file or "") from None
