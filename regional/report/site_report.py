"""The report and files of a single-gauge study."""

from __future__ import annotations

import json
from pathlib import Path

import pandas as pd

from regional.exports.spreadsheets import write_csv
from regional.idf.scaling import Koutsoyiannis
from regional.language import Translator, translator
from regional.report.document.html import as_html
from regional.report.memo.calculation import Brief, Calculation
from regional.report.memo.contents import memorandum_of
from regional.report.memo.gauge_account import GaugeAccount
from regional.report.memo.gauge_basis import gauge_basis, with_choices_of_study
from regional.settings.study import Study
from regional.site.file import SITE_FILE, site_json
from regional.site.study import SiteStudy


def write_site(
    site: SiteStudy, study: Study, folder: Path, language: str, command: str = ""
) -> None:
    """report.html, the tables as CSV, equation.json, and the files that later commands read.

    The report is the gauge's memorandum without design values. It quotes the `command`.
    """
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in _csv_tables(site, site.idf).items():
        write_csv(table, folder / f"{name}.csv", study.output.spreadsheet == "brazilian")
    record = site.equation.to_dict() | {"climate": site.curves.climate.label}
    record |= site.curves.climate.season
    (folder / "equation.json").write_text(json.dumps(record, indent=1), "utf-8")
    (folder / SITE_FILE).write_text(site_json(site.model), "utf-8")

    _ = translator(language)
    account = GaugeAccount.of(site, study, command)
    account.save(folder)
    calculation = Calculation(site.curves, with_choices_of_study(Brief(), account))
    basis = gauge_basis(site.model, account, calculation, None, _)
    (folder / "report.html").write_bytes(as_html(memorandum_of(basis, calculation, _)))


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
    # The year's maxima and their fits may stand behind a season's depths.
    season = site.curves.climate.season
    of_record = season if site.model.seasonal_maxima or not season else {"months": "jan-dec"}
    answers = ("idf", "estimates", "ratios")
    return {
        name: table.assign(**(season if name in answers else of_record))
        for name, table in tables.items()
    }
