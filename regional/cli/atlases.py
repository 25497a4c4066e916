"""Commands that make an atlas and its products."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from regional.cli import options as o
from regional.cli.console import print_table, warn

if TYPE_CHECKING:
    from regional.atlas.atlas import Atlas

StudyFile = Annotated[Path, Argument(help="The study.toml; `regional init` writes one.")]
Folder = Annotated[Path, Argument(help="The folder that holds atlas.nc.")]


def _summary(atlas: Atlas, out: Path, reported: bool = True) -> None:
    warn(atlas.notices)
    print(repr(atlas)[1:-1])
    if atlas.error_summary:
        print(atlas.error_summary)
    print(
        f"Open {out / 'report.html'} and {out / 'explorer.html'}."
        if reported
        else f"Wrote {out / 'atlas.nc'}."
    )


def demo(
    out: o.Out,
    example: Annotated[
        str, Argument(help="southern-brazil, brazil or cariri.")
    ] = "southern-brazil",
    language: o.Language = None,
) -> None:
    """Run a bundled example, and leave its study.toml and inputs to copy."""
    from regional import workflow

    _summary(workflow.demo(example, out, language or "en"), out)


def run(
    study: StudyFile, out: o.Out, scheduler: o.Scheduler = None, workers: o.Workers = None
) -> None:
    """Fit, validate, map and report."""
    from regional import parallel, workflow

    with parallel.computing(scheduler, workers):
        _summary(workflow.run(study, out), out)


def fit(
    study: StudyFile, out: o.Out, scheduler: o.Scheduler = None, workers: o.Workers = None
) -> None:
    """Make only the atlas and its tables."""
    from regional import parallel, workflow

    with parallel.computing(scheduler, workers):
        _summary(workflow.run(study, out, steps=()), out, reported=False)


def validate(
    folder: Folder,
    format: o.Format = "table",
    scheduler: o.Scheduler = None,
    workers: o.Workers = None,
) -> None:
    """Measure the error at gauges left out, beside the usual methods'."""
    from regional import parallel, workflow
    from regional.model.validation import REFITTED

    with parallel.computing(scheduler, workers):
        atlas = workflow.update(folder, "validate")
    scores = atlas.validation
    assert scores is not None
    warn(atlas.verdicts)
    if format == "table":
        print(f"{atlas.error_summary}\n\n{REFITTED}\n\nMeans over the return periods:")
        scores = (
            scores.drop(columns="return_period")
            .groupby(["scheme", "duration", "method"], sort=False)
            .mean()
        )
        scores = scores.reset_index().astype({"gauges": int}).round(2)
    print_table(scores, format)


def map(
    folder: Folder,
    durations: o.Durations = None,
    return_periods: o.Periods = None,
    resolution_km: Annotated[float | None, Option(help="The cell size.")] = None,
    crs: Annotated[str | None, Option(help="As in EPSG:4674.")] = None,
    vector_format: Annotated[str | None, Option(help="gpkg, geojson or shp.")] = None,
    scheduler: o.Scheduler = None,
    workers: o.Workers = None,
) -> None:
    """Write rasters, isohyets and regions; by default, as the study set them."""
    from regional import parallel, workflow

    periods = o.numbers(return_periods, "--return-periods")
    with parallel.computing(scheduler, workers):
        workflow.update(
            folder,
            "map",
            output={"vector_format": vector_format},
            durations=durations,
            return_periods=periods,
            resolution_km=resolution_km,
            crs=crs,
        )
    print(f"Wrote {folder / 'maps'} and {folder / 'regions.gpkg'}.")


def report(
    folder: Folder,
    language: o.Language = None,
    figures: Annotated[str | None, Option(help="Formats, as in png,svg,pdf.")] = None,
    scheduler: o.Scheduler = None,
    workers: o.Workers = None,
) -> None:
    """Write the report, explorer, figures and workbook."""
    from regional import parallel, workflow

    with parallel.computing(scheduler, workers):
        _summary(
            workflow.update(
                folder, "report", language, {"figures": figures and figures.split(",")}
            ),
            folder,
        )
