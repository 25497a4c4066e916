"""The command for one gauge."""

from __future__ import annotations

import tomllib
from typing import Annotated, Literal

from typer import Option

from regional.cli import options as o
from regional.cli.console import print_depths, warn
from regional.cli.queries import open_atlas
from regional.errors import InputError


def site(
    files: o.Files,
    out: o.Out,
    station: Annotated[str | None, Option(help="By default, the longest record.")] = None,
    atlas: Annotated[
        str | None, Option(help="An atlas, or an example such as brazil, to show beside the gauge.")
    ] = None,
    lat: o.Lat = None,
    lon: o.Lon = None,
    durations: o.Durations = None,
    return_periods: o.Periods = None,
    distribution: Annotated[
        str, Option(help="As in gev, gamma3 or gumbel:moments; or auto, or fechine.")
    ] = "auto",
    shape: Annotated[
        float | None, Option(help="A fixed GEV shape; negative is heavy-tailed.")
    ] = None,
    series: Annotated[
        Literal["annual", "partial"], Option(help="Annual maxima, or peaks.")
    ] = "annual",
    threshold: Annotated[float | None, Option(help="For peaks, in mm; by default, CPRM's.")] = None,
    per_year: Annotated[float | None, Option(help="Peaks a year, in place of a threshold.")] = None,
    periods: Annotated[
        Literal["annual", "partial"], Option(help="The kind of return period.")
    ] = "annual",
    model: Annotated[
        Literal["separate", "koutsoyiannis"], Option(help="Fit each duration, or all at once.")
    ] = "separate",
    scaling_fit: Annotated[
        str, Option(help="kruskal-wallis, least-squares or least-absolute.")
    ] = "kruskal-wallis",
    position: Annotated[
        str, Option(help="weibull, blom, cunnane, gringorten or hazen.")
    ] = "gringorten",
    ratios: Annotated[
        str, Option(help="Disaggregation: cetesb, isozones, bell, and the others of [idf].")
    ] = "cetesb",
    zone: Annotated[str | None, Option(help="The isozone, as in D.")] = None,
    parameters: Annotated[
        str | None, Option(help="The ratios' coefficients, as in 'b=12, c=0.75'.")
    ] = None,
    daily_factor: Annotated[float | None, Option(help="The 24 h depth over the 1-day one.")] = None,
    as_published: Annotated[
        bool, Option("--as-published", help="Leave the isozones' inconsistencies in.")
    ] = False,
    form: o.Form = "power",
    objective: o.Objective = "log",
    segments: o.Segments = None,
    keep: Annotated[
        list[str] | None, Option(help="Years that screening must keep, as in 1972.")
    ] = None,
    exclude: Annotated[
        list[str] | None, Option(help="Years to leave out, as in 1954-1968.")
    ] = None,
    min_years: Annotated[int, Option(help="The shortest record that is used.")] = 10,
    year_start: o.YearStart = "1",
    max_missing: o.MaxMissing = 0.1,
    completeness: o.Completeness = "year",
    months: o.Months = None,
    doubtful: o.Doubtful = False,
    correction: o.Correction = "weiss",
    reading_hour: o.ReadingHour = 7,
    utc_offset: o.UtcOffset = None,
    duration: o.TableDuration = None,
    date_order: o.DateOrder = "auto",
    decimal: o.Decimal = "auto",
    units: o.Units = "auto",
    missing: o.Missing = None,
    language: o.Language = None,
) -> None:
    """One gauge: screening, fit, IDF table, equation and report."""
    given = dict(locals())
    from regional import workflow
    from regional.cli.gauge_files import sorted_files
    from regional.settings.sections import Data, Idf, Screening, Site

    try:
        given["parameters"] = parameters and tomllib.loads(f"p = {{{parameters}}}")["p"]
    except tomllib.TOMLDecodeError:
        raise InputError(
            f"'{parameters}' is not a list of values",
            "Write it as 'b=12, c=0.75'",
            place="--parameters",
        ) from None
    for name in ("keep", "exclude"):
        years = ",".join(given[name] or ()).split(",")
        given[name] = [text if ":" in text else f"*:{text}" for text in years if text]
    data = o.settings_among(given | {"durations": None, "series": None}, Data)
    found = sorted_files(files, data)
    study = {
        "language": language or "en",
        "data": data
        | {kind: found[kind] for kind in ("series", "maxima", "stations") if kind in found},
        **{
            name: o.settings_among(given, kind)
            for name, kind in (("screening", Screening), ("idf", Idf), ("site", Site))
        },
    }
    (result,) = workflow.run_site(study, out, open_atlas(atlas) if atlas else None)
    table, equation = result.idf, result.equation
    warn([*result.notices, *result.notes, *equation.notices])
    print(f"{result.name}: {result.model.years} years. {result.reason}")
    print_depths(table)
    if result.scaling:
        print(f"\n{result.scaling}")
    print(f"\n{equation}\n\nOpen {out / 'report.html'}.")
