"""The command for gridded rainfall."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from regional.cli import options
from regional.cli.console import _, warn
from regional.cli.reading_options import Stamps, Totals


def gridded(
    files: Annotated[list[str], Argument(help="NetCDF files, or a Zarr store.")],
    out: options.Out,
    stations: Annotated[Path | None, Option(help="Gauges at which to take the maxima too.")] = None,
    records: Annotated[
        list[str] | None, Option(help="The gauges' own records, to score the grid against.")
    ] = None,
    duration: Annotated[str, Option(help="The duration of the maxima.")] = "1day",
    variable: Annotated[str | None, Option(help="The variable, if there are several.")] = None,
    units: Annotated[
        str | None, Option(help="Its units, as in mm/h, if the file's are wrong.")
    ] = None,
    day_ends: Annotated[
        float, Option(help="The UTC hour at which sub-daily steps are summed to days.")
    ] = 12,
    year_start: options.YearStart = "1",
    max_missing: options.MaxMissing = 0.1,
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
    stamps: Stamps = "auto",
    totals: Totals = "auto",
) -> None:
    """Annual maxima of gridded rainfall, by cell and at gauges, and its skill against them."""
    from regional import parallel, workflow
    from regional.io.gridded import open_gridded

    rules = options.data_settings(year_start=year_start, max_missing=max_missing).rules()
    with parallel.computing(scheduler, workers):
        cube = open_gridded(files, variable, units, stamps=stamps, totals=totals)
        warn(workflow.run_gridded(cube, out, duration, rules, day_ends, stations, records))
    print(_("Wrote {path}.", path=out))
