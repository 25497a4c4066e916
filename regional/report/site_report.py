"""The report and files of a single-gauge study."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas
from regional.exports.spreadsheets import by_period, write_csv
from regional.figures import curves as curve_plots
from regional.figures.style import new_axes
from regional.frequency.estimators import annual_period
from regional.language import Translator, translator
from regional.report.atlas_report import screening_tables
from regional.report.pages import Shown, picture, render, shown
from regional.series.durations import parse_duration
from regional.site.model import SITE_FILE
from regional.site.study import SiteStudy


def _wide(idf: pd.DataFrame, values: pd.Series, _: Translator) -> Shown:
    """Worded values as a row for each duration and a column for each return period."""
    columns: dict[Any, tuple[str, Any]] = {"duration": (_("Duration"), _.duration)}
    columns |= {years: (_(f"{years:g} years"), str) for years in idf["return_period"].unique()}
    found = shown(by_period(idf, values), columns | {"basis": (_("Basis"), _)}, _)
    return found._replace(numeric=[False, *[True] * (len(columns) - 1), False])


def _with_interval(idf: pd.DataFrame, _: Translator) -> Shown:
    rows = idf[["depth_mm", "lower_mm", "upper_mm"]].to_numpy()
    return _wide(
        idf,
        pd.Series(
            [f"{_.number(a, 1)} ({_.number(b, 0)}–{_.number(c, 0)})" for a, b, c in rows], idf.index
        ),
        _,
    )


def _tables(site: SiteStudy, idf: pd.DataFrame, _: Translator) -> dict[str, Shown]:
    duration, model = (_("Duration"), _.duration), site.model
    tests: dict[str, tuple[str, Any]] = {
        "duration": duration,
        "test": (_("Test"), _),
        "statistic": (_("Statistic"), 2),
        "p_value": ("p", 3),
    }
    tests["value"] = _("Outliers, or slope in mm a year"), 2
    fits: dict[str, tuple[str, Any]] = {
        "candidate": (_("Candidate"), str),
        "chi2_p": ("p χ²", 2),
        "ks_p": ("p KS", 2),
        "ad_p": ("p AD", 2),
    }
    fits |= {
        "slope": (_("Slope"), 3),
        "r2": ("R²", 3),
        "dqm": ("DQM", 3),
        "dqr": ("DQR", 3),
        "dpma_pct": ("DPMA (%)", 1),
    }
    fitted = pd.DataFrame({"duration": model.durations, "fit": map(str, model.distributions)})
    fitted = fitted.sort_values("duration", key=lambda names: names.map(parse_duration))
    fitted["n"] = fitted["duration"].map(site.maxima["duration"].value_counts())
    parameters: dict[str, tuple[str, Any]] = {
        "duration": duration,
        "n": (_("Years"), 0),
        "fit": (_("Distribution of annual maxima"), str),
    }
    if site.peaks:
        for name, heading in (("threshold", _("Threshold (mm)")), ("rate", _("Peaks a year"))):
            fitted[name], parameters[name] = (
                [getattr(site.peaks[d], name) for d in fitted["duration"]],
                (heading, 2),
            )
    ratios = pd.Series(site.ratios.to_numpy().ravel())
    first = site.tests["duration"] == model.durations[0]
    return screening_tables(site.screening, _) | {
        "depths": _with_interval(idf, _),
        "intensities": _wide(idf, idf["intensity_mm_h"].map(lambda value: _.number(value, 1)), _),
        "ratios": _wide(idf, ratios.map(lambda value: _.number(value, 3)), _),
        "tests": shown(site.tests[first], tests, _),
        "other_tests": shown(site.tests[~first], tests, _),
        "fits": shown(
            site.fits.groupby("candidate", sort=False).mean(numeric_only=True).reset_index(),
            fits,
            _,
        ),
        "parameters": shown(fitted, parameters, _),
    }


def atlas_beside(site: SiteStudy, atlas: Atlas | None) -> pd.DataFrame | None:
    """The atlas's table at the gauge, for the gauge's durations; None if it does not cover it."""
    model, periods = site.model, np.array(site.settings.return_periods)
    if (
        atlas is None
        or np.isnan(model.lat)
        or atlas.model.reach(atlas.model.terrain.sites(model.lat, model.lon))[0][0]
    ):
        return None
    wanted = ",".join([*site.idf["duration"].unique(), *model.durations])
    table = atlas.depths(
        model.lat,
        model.lon,
        None,
        None,
        annual_period(periods) if model.partial_periods else periods,
        wanted,
    ).table()
    return table.assign(return_period=np.resize(periods, len(table)))


def write_site(
    site: SiteStudy,
    folder: Path,
    language: str = "en",
    beside: pd.DataFrame | None = None,
    brazilian: bool = False,
) -> None:
    """report.html, the tables as CSV, equation.json, and site.json for later queries."""
    _, idf, equation, model = translator(language), site.idf, site.equation, site.model
    folder.mkdir(parents=True, exist_ok=True)
    files = {
        "idf": idf,
        "maxima": site.maxima,
        "screening": site.screening,
        "screening_tests": site.tests,
        "fits": site.fits,
    }
    files["ratios"] = site.ratios.reset_index()
    if site.peaks:
        files["peaks"] = pd.concat(
            [peaks.table.assign(duration=d) for d, peaks in site.peaks.items()]
        )
    for name, table in files.items():
        write_csv(table, folder / f"{name}.csv", brazilian)
    (folder / "equation.json").write_text(json.dumps(equation.to_dict(), indent=1), "utf-8")
    (folder / SITE_FILE).write_text(model.to_json(), "utf-8")
    drawn = [d for d in model.durations if d in ("10min", "1h", "6h", "24h")] or model.durations[:1]
    figures = {
        "idf": [picture(curve_plots.plot_idf(idf, beside, new_axes(), language))],
        "series": [picture(curve_plots.plot_series(site, new_axes(), language))],
        "fits": [
            picture(curve_plots.plot_probability(site, d, beside, new_axes(), language))
            for d in sorted(drawn, key=parse_duration)
        ],
    }
    tables = _tables(site, idf, _) | (
        {} if beside is None else {"atlas": _with_interval(beside, _)}
    )
    render(
        "site.html",
        folder / "report.html",
        _,
        site=site,
        title=site.name,
        equation=equation,
        tables=tables,
        figures=figures,
        notices=site.notices + site.notes + equation.notices,
    )
