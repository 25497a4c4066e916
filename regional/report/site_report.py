"""The report and files of a single-gauge study."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.atlas.atlas import Atlas
from regional.exports.spreadsheets import by_period, write_csv
from regional.figures.curves import plot_idf, plot_probability, plot_series
from regional.figures.style import new_axes
from regional.frequency.estimators import annual_period
from regional.idf.scaling import Koutsoyiannis
from regional.language import Translator, translator
from regional.report.pages import Picture, picture, render
from regional.report.tables import Columns, Shown, quality_control_tables, shown
from regional.series.durations import parse_duration
from regional.site.file import SITE_FILE, site_json
from regional.site.study import SiteStudy

_PLOTTED_DURATIONS = ("10min", "1h", "6h", "24h")  # a spread of those that a recording gauge has


def write_site(
    site: SiteStudy,
    folder: Path,
    language: str = "en",
    beside: pd.DataFrame | None = None,
    brazilian: bool = False,
) -> None:
    """report.html, the tables as CSV, equation.json, and site.json for later queries."""
    _ = translator(language)
    idf, equation = site.idf, site.equation
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in _csv_tables(site, idf).items():
        write_csv(table, folder / f"{name}.csv", brazilian)
    record = equation.to_dict() | {"climate": site.curves.climate.label}
    (folder / "equation.json").write_text(json.dumps(record, indent=1), "utf-8")
    (folder / SITE_FILE).write_text(site_json(site.model), "utf-8")
    render(
        "site.html",
        folder / "report.html",
        _,
        site=site,
        title=site.name,
        equation=equation,
        scaling=scaling_formula(site.scaling, _) if site.scaling else "",
        tables=_page_tables(site, idf, beside, _),
        figures=_pictures(site, idf, beside, language),
        notices=site.notices + site.notes + equation.notices,
    )


def atlas_beside(site: SiteStudy, atlas: Atlas) -> pd.DataFrame | None:
    """The atlas's table at the gauge, for the gauge's durations; None if it does not cover it."""
    model = site.model
    if np.isnan(model.lat):
        return None
    outside, _beyond = atlas.model.reach(atlas.model.terrain.sites(model.lat, model.lon))
    if outside[0]:
        return None
    periods = np.array(site.settings.return_periods)
    depths = atlas.depths(
        model.lat,
        model.lon,
        return_periods=annual_period(periods) if model.partial_periods else periods,
        usual=",".join([*site.idf["duration"].unique(), *model.durations]),
        **site.curves.climate.keywords(),
    )
    table = depths.table()
    return table.assign(return_period=np.resize(periods, len(table)))


def scaling_formula(fitted: Koutsoyiannis, _: Translator) -> str:
    """Koutsoyiannis's equation with its units and range."""
    return _(
        "i = a(T) / (d + {theta:.4f})^{eta:.4f}, a ~ {scale}; i in mm/h, d from {shortest:.3g} "
        "to {longest:g} h",
        theta=fitted.theta,
        eta=fitted.eta,
        scale=_.formula(str(fitted.scale)),
        shortest=fitted.hours[0],
        longest=fitted.hours[1],
    )


def _csv_tables(site: SiteStudy, idf: pd.DataFrame) -> dict[str, pd.DataFrame]:
    tables = {
        "idf": idf,
        "estimates": site.estimates,
        "maxima": site.maxima,
        "screening": site.screening,
        "screening_tests": site.tests,
        "fits": site.fits,
        "ratios": site.ratios.reset_index(),
    }
    if site.peaks:
        parts = [peaks.table.assign(duration=duration) for duration, peaks in site.peaks.items()]
        tables["peaks"] = pd.concat(parts)
    return tables


def _pictures(
    site: SiteStudy, idf: pd.DataFrame, beside: pd.DataFrame | None, language: str
) -> dict[str, list[Picture]]:
    if not site.curves.climate.of_records:
        beside = None  # the probability plots show the record, in its own climate
    if all(parse_duration(name).fixed for name in idf["duration"]):  # these make no curve
        idf = site.curves.table(None, site.settings.return_periods)
    observed = site.model.durations
    plotted = [duration for duration in _PLOTTED_DURATIONS if duration in observed] or observed[:1]
    fits = [plot_probability(site, duration, beside, new_axes(), language) for duration in plotted]
    return {
        "idf": [picture(plot_idf(idf, beside, new_axes(), language))],
        "series": [picture(plot_series(site, new_axes(), language))],
        "fits": [picture(ax) for ax in fits],
    }


def _page_tables(
    site: SiteStudy, idf: pd.DataFrame, beside: pd.DataFrame | None, _: Translator
) -> dict[str, Shown]:
    leading = site.tests["duration"] == site.model.durations[0]
    tables = {
        "depths": _depths(idf, _),
        "intensities": _by_period(idf, [_.number(i, 1) for i in idf["intensity_mm_h"]], _),
        "ratios": _by_period(idf, [_.number(r, 3) for r in site.ratios.to_numpy().ravel()], _),
        "tests": _series_tests(site.tests[leading], _),
        "other_tests": _series_tests(site.tests[~leading], _),
        "fits": _candidates(site, _),
        "parameters": _parameters(site, _),
        **quality_control_tables(site.screening, _),
    }
    if beside is not None:
        tables["atlas"] = _depths(beside, _)
    return tables


def _by_period(idf: pd.DataFrame, cells: ArrayLike, _: Translator) -> Shown:
    """A cell for each row of the table, with durations down and return periods across."""
    periods = idf["return_period"].unique()
    columns: Columns = {
        "duration": (_("Duration"), _.duration),
        **{years: (_.years(years), str) for years in periods},
        "basis": (_("Basis"), _.label),
    }
    table = shown(by_period(idf, cells), columns, _)
    return table._replace(numeric=[name not in ("duration", "basis") for name in columns])


def _depths(idf: pd.DataFrame, _: Translator) -> Shown:
    cells = [
        f"{_.number(depth, 1)} ({_.number(lower, 0)}–{_.number(upper, 0)})"
        for depth, lower, upper in idf[["depth_mm", "lower_mm", "upper_mm"]].to_numpy()
    ]
    return _by_period(idf, cells, _)


def _series_tests(tests: pd.DataFrame, _: Translator) -> Shown:
    columns: Columns = {
        "duration": (_("Duration"), _.duration),
        "test": (_("Test"), _.label),
        "statistic": (_("Statistic"), 2),
        "p_value": ("p", 3),
        "value": (_("Outliers, or slope in mm a year"), 2),
    }
    return shown(tests, columns, _)


def _candidates(site: SiteStudy, _: Translator) -> Shown:
    means = site.fits.groupby("candidate", sort=False).mean(numeric_only=True).reset_index()
    columns: Columns = {
        "candidate": (_("Candidate"), _.label),
        "chi2_p": ("p χ²", 2),
        "ks_p": ("p KS", 2),
        "ad_p": ("p AD", 2),
        "slope": (_("Slope"), 3),
        "r2": ("R²", 3),
        "dqm": ("DQM", 3),
        "dqr": ("DQR", 3),
        "dpma_pct": ("DPMA (%)", 1),
    }
    return shown(means, columns, _)


def _parameters(site: SiteStudy, _: Translator) -> Shown:
    fits = [str(distribution) for distribution in site.model.distributions]
    table = pd.DataFrame({"duration": site.model.durations, "fit": fits})
    table = table.sort_values("duration", key=lambda names: names.map(parse_duration))
    table["n"] = table["duration"].map(site.maxima["duration"].value_counts())
    columns: Columns = {
        "duration": (_("Duration"), _.duration),
        "n": (_("Years"), 0),
        "fit": (_("Distribution of annual maxima"), _.formula),
    }
    if site.peaks:
        table["threshold"] = [site.peaks[duration].threshold for duration in table["duration"]]
        table["rate"] = [site.peaks[duration].rate for duration in table["duration"]]
        columns["threshold"] = _("Threshold (mm)"), 2
        columns["rate"] = _("Peaks a year"), 2
    return shown(table, columns, _)
