"""Commands that make an atlas and its products."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from regional.cli import climate, options
from regional.cli.console import _, chosen_language, warn, words
from regional.cli.printing import print_table
from regional.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from regional.atlas.atlas import Atlas

StudyFile = Annotated[Path, Argument(help="The study.toml; `regional init` writes one.")]
Folder = Annotated[Path, Argument(help="The folder that holds atlas.nc.")]


def _print_summary(atlas: Atlas) -> None:
    warn(atlas.notices)
    line = _(
        "Atlas '{name}'. Gauges: {gauges}. Regions: {regions}. Growth curves: {method}.",
        name=words().study_text(atlas.name),
        gauges=len(atlas.findings.network.gauges(atlas.durations[0])),
        regions=len(atlas.model.zones.names),
        method=atlas.growth_method,
    )
    print(line)
    if atlas.error_summary:
        print(_(atlas.error_summary))


def _print_pages(folder: Path) -> None:
    report, explorer = folder / "report.html", folder / "explorer.html"
    print(_("Open {report} and {explorer}.", report=report, explorer=explorer))


def _means_over_periods(scores: pd.DataFrame) -> pd.DataFrame:
    scores = scores.drop(columns="return_period")
    means = scores.groupby(["scheme", "duration", "method"], sort=False).mean()
    return means.reset_index().astype({"gauges": int}).round(2)


def demo(
    out: options.Out,
    example: Annotated[
        str, Argument(help="southern-brazil, brazil or cariri.")
    ] = "southern-brazil",
) -> None:
    """Run a bundled example, and leave its study.toml and inputs to copy."""
    from regional import workflow

    _print_summary(workflow.demo(example, out, words().language))
    _print_pages(out)


def _fit_into(study: Path, out: Path, **how: Any) -> None:
    """Run a study, and print its summary with what changed since the folder's last fit."""
    from regional import workflow
    from regional.atlas.atlas import Atlas
    from regional.atlas.changes import changes

    before = None
    with suppress(InputError):  # the folder holds no atlas that can be read
        before = Atlas.open(out)
    atlas = workflow.run(study, out, **how)
    _print_summary(atlas)
    if before:
        with suppress(InputError):
            print("\n".join(_(notice) for notice in changes(before, atlas)))


def run(
    study: StudyFile,
    out: options.Out,
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
) -> None:
    """Fit, validate, map and report."""
    from regional import parallel

    with parallel.computing(scheduler, workers):
        _fit_into(study, out, language=chosen_language())
    _print_pages(out)


def fit(
    study: StudyFile,
    out: options.Out,
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
) -> None:
    """Make only the atlas and its tables."""
    from regional import parallel

    with parallel.computing(scheduler, workers):
        _fit_into(study, out, steps=())
    print(_("Wrote {path}.", path=out / "atlas.nc"))


def validate(
    folder: Folder,
    format: options.Format = "table",
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
) -> None:
    """Measure the error at gauges left out, beside the usual methods'."""
    from regional import parallel, workflow
    from regional.model.exceedances import COUNTED
    from regional.model.validation import REFITTED

    with parallel.computing(scheduler, workers):
        atlas = workflow.update(folder, "validate", chosen_language())
    scores = atlas.validation
    assert scores is not None
    warn(atlas.verdicts)
    if format == "table":
        print(_(atlas.error_summary), end="\n\n")
        print(_(REFITTED), end="\n\n")
        print(_("Means over the return periods:"))
        scores = _means_over_periods(scores)
    print_table(scores, format)
    if format == "table" and len(atlas.exceedances):
        print("\n" + _(COUNTED))
        print_table(atlas.exceedances.round(1), format)


def map(
    folder: Folder,
    durations: options.Durations = None,
    return_periods: options.Periods = None,
    resolution_km: Annotated[float | None, Option(help="The cell size.")] = None,
    crs: Annotated[str | None, Option(help="As in EPSG:4674.")] = None,
    vector_format: Annotated[str | None, Option(help="gpkg, geojson or shp.")] = None,
    year: climate.Year = None,
    scenario: climate.Scenario = None,
    warming: climate.Warming = None,
    rate: climate.Rate = None,
    months: options.Months = None,
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
) -> None:
    """Write rasters, isohyets and regions; by default, as the study set them."""
    from regional import parallel, workflow
    from regional.idf.warming import Climate
    from regional.workflow.steps import maps_folder

    when = climate.chosen(year, scenario, warming, rate, months=months)
    periods = options.numbers(return_periods, "--return-periods")
    with parallel.computing(scheduler, workers):
        atlas = workflow.update(
            folder,
            "map",
            output={"vector_format": vector_format},
            durations=durations,
            return_periods=periods,
            resolution_km=resolution_km,
            crs=crs,
            climate=Climate(**when),
        )
    climate.print_for_maps(atlas, when)
    print(
        _(
            "Wrote {maps} and {regions}.",
            maps=folder / maps_folder(atlas, Climate(**when)),
            regions=folder / "regions.gpkg",
        )
    )


def report(
    folder: Folder,
    figures: Annotated[str | None, Option(help="Formats, as in png,svg,pdf.")] = None,
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
) -> None:
    """Write the report, explorer, figures and workbook."""
    from regional import parallel, workflow

    output = {"figures": figures.split(",")} if figures else {}
    with parallel.computing(scheduler, workers):
        _print_summary(workflow.update(folder, "report", chosen_language(), output))
    _print_pages(folder)
