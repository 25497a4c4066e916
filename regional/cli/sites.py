"""The command for one gauge."""

from __future__ import annotations

import tomllib
from typing import Annotated, Any, Literal

from typer import Context, Option

from regional.cli import climate, options
from regional.cli.command_line import command_line
from regional.cli.console import words
from regional.cli.option_groups import with_groups
from regional.cli.queries import open_atlas
from regional.cli.reading_options import Reading
from regional.cli.site_summary import print_study
from regional.cli.study_file import files_by_kind
from regional.errors import InputError
from regional.messages import message


@with_groups
def site(
    context: Context,
    files: options.Files,
    out: options.Out,
    station: Annotated[str | None, Option(help="By default, the longest record.")] = None,
    atlas: Annotated[
        str | None,
        Option(help="The atlas to join, or none; by default, brazil for a gauge in Brazil."),
    ] = None,
    lat: options.Lat = None,
    lon: options.Lon = None,
    durations: options.Durations = None,
    return_periods: options.Periods = None,
    distribution: Annotated[
        str,
        Option(
            help="Fit the gauge alone: gev, gamma3, gumbel:moments, anderson-darling or fechine."
        ),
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
        str | None,
        Option(help="Disaggregate the gauge alone: cetesb, isozones, bell, or as in [idf]."),
    ] = None,
    zone: Annotated[str | None, Option(help="The isozone, as in D.")] = None,
    parameters: Annotated[
        str | None, Option(help="The ratios' coefficients, as in 'b=12, c=0.75'.")
    ] = None,
    daily_factor: Annotated[float | None, Option(help="The 24 h depth over the 1-day one.")] = None,
    as_published: Annotated[
        bool, Option("--as-published", help="Leave the isozones' inconsistencies in.")
    ] = False,
    form: options.Form = "power",
    objective: options.Objective = "log",
    segments: options.Segments = None,
    keep: Annotated[
        list[str] | None, Option(help="Years that screening must keep, as in 1972.")
    ] = None,
    exclude: Annotated[
        list[str] | None, Option(help="Years to leave out, as in 1954-1968.")
    ] = None,
    min_years: Annotated[int, Option(help="The shortest record that is used; 5 or more.")] = 10,
    year_start: options.YearStart = "1",
    max_missing: options.MaxMissing = 0.1,
    completeness: options.Completeness = "auto",
    months: options.Months = None,
    doubtful: options.Doubtful = False,
    correction: options.Correction = "weiss",
    reading_hour: options.ReadingHour = 7,
    utc_offset: options.UtcOffset = None,
    duration: options.TableDuration = None,
    year: climate.Year = None,
    scenario: climate.Scenario = None,
    warming: climate.Warming = None,
    rate: climate.Rate = None,
    *,
    reading: Reading,
) -> None:
    """One gauge: screening, fit, IDF table, equation and report."""
    from regional import workflow

    climate.chosen(year, scenario, warming, rate)  # refused under the options' names
    disaggregated = (ratios or "auto") != "auto" or zone or parameters or daily_factor
    if disaggregated and distribution == "auto" and shape is None:
        distribution = "anderson-darling"  # the classical procedure, on the gauge alone
    data = options.given(
        min_years=min_years,
        year_start=year_start,
        max_missing=max_missing,
        completeness=completeness,
        months=options.months(months),
        doubtful=doubtful,
        correction=correction,
        reading_hour=reading_hour,
        utc_offset=utc_offset,
        duration=duration,
        **reading.settings(),
    )
    study = {
        "language": words().language,
        "data": data | _gauge_files(files, data),
        "screening": {"keep": _years(keep), "exclude": _years(exclude)},
        "idf": options.given(
            ratios=ratios,
            zone=zone,
            parameters=_coefficients(parameters),
            daily_factor=daily_factor,
            as_published=as_published,
            scaling_fit=scaling_fit,
        ),
        "climate": options.given(rate=rate),
        "site": options.given(
            station=station,
            lat=lat,
            lon=lon,
            durations=durations,
            return_periods=options.numbers(return_periods, "--return-periods"),
            distribution=distribution,
            shape=shape,
            series=series,
            threshold=threshold,
            per_year=per_year,
            periods=periods,
            model=model,
            position=position,
            form=form,
            objective=objective,
            segments=segments,
            year=year,
            scenario=scenario,
            warming=warming,
            atlas="none" if atlas == "none" else None,
        ),
    }
    named = open_atlas(atlas) if atlas and atlas != "none" else None
    (result,) = workflow.run_site(study, out, named, command_line(context))
    print_study(result, out)


def _gauge_files(files: list[str], data: dict[str, Any]) -> dict[str, list[str]]:
    """Those of the files that a gauge's study reads, under the names of their settings."""
    found = files_by_kind(files, options.data_settings(**data).dialect())
    return {kind: found[kind] for kind in ("series", "maxima", "stations") if kind in found}


def _years(given: list[str] | None) -> list[str]:
    """Years such as 1972 as a study writes them, station:year, with * for any station."""
    entries = [entry for text in given or [] for entry in text.split(",") if entry]
    return [entry if ":" in entry else f"*:{entry}" for entry in entries]


def _coefficients(text: str | None) -> dict[str, Any] | None:
    """`b=12, c=0.75` as a dictionary."""
    if not text:
        return None
    try:
        return tomllib.loads("table = {" + text + "}")["table"]
    except tomllib.TOMLDecodeError:
        raise InputError(
            message("'{text}' is not a list of values", text=text),
            "Write it as 'b=12, c=0.75'",
            place="--parameters",
        ) from None
