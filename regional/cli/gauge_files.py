"""Commands that work on records and tables, without an atlas."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from regional.cli import options as o
from regional.cli.console import print_json, print_table, say, warn
from regional.errors import InputError, some

if TYPE_CHECKING:
    from regional.settings.sections import Data


def _data(arguments: dict[str, Any]) -> Data:
    from regional.settings.sections import Data
    from regional.settings.study import load_study

    return load_study({"data": o.settings_among(arguments, Data)}).data


def sorted_files(files: list[str], data: dict[str, Any]) -> dict[str, list[str]]:
    from regional.io.kinds import sort_files
    from regional.settings.study import load_study

    found = sort_files(files, load_study({"data": data}).data.dialect())
    warn(
        f"Skipped {path}, which is no table or record that regional reads."
        for path in found.pop("unknown", [])
    )
    return found


def init(
    files: o.Files,
    out: Annotated[Path, Option("--out", "-o", help="The study file to write.")] = Path(
        "study.toml"
    ),
    duration: o.TableDuration = None,
    date_order: o.DateOrder = "auto",
    decimal: o.Decimal = "auto",
    units: o.Units = "auto",
    missing: o.Missing = None,
) -> None:
    """Write a commented study.toml for these files, telling records, tables and maps apart."""
    data = _data(locals()).model_dump(exclude_defaults=True)
    from regional.network.loading import gather
    from regional.settings.study import load_study
    from regional.settings.template import study_text

    out = out if out.suffix and not out.is_dir() else out / "study.toml"
    if out.exists():
        raise InputError(
            "the file exists, and is not overwritten", "Choose another with --out", file=out
        )
    found = sorted_files(files, data)
    tables = {
        kind: found[kind] for kind in ("stations", "maxima", "series", "lmoments") if kind in found
    }
    read = gather(load_study({"data": data | tables}), multiday=False)
    warn(read.notices)
    warn(
        f"Only the first {kind} is used: {found[kind][0]}."
        for kind in ("boundary", "elevation")
        if len(found.get(kind, ())) > 1
    )
    if len(unplaced := read.stations.index[read.stations["lat"].isna()]):
        warn(
            [
                f"{len(unplaced)} gauges have no position ({some(unplaced)}); add an "
                "inventory under stations."
            ]
        )
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(study_text(found, out.parent, data), "utf-8")
    for kind, paths in found.items():
        print(f"{kind}: {some(paths, 3)}")
    print(f"Wrote {out} for {len(read.stations)} gauges. Next: regional run {out} --out out")


def maxima(
    files: o.Files,
    durations: o.Durations = None,
    year_start: o.YearStart = "1",
    max_missing: o.MaxMissing = 0.1,
    completeness: o.Completeness = "year",
    months: o.Months = None,
    doubtful: o.Doubtful = False,
    correction: o.Correction = "none",
    reading_hour: o.ReadingHour = 7,
    utc_offset: o.UtcOffset = None,
    details: Annotated[
        bool, Option("--details", help="Add each maximum's date, gaps, step and correction.")
    ] = False,
    format: o.Format = "csv",
    date_order: o.DateOrder = "auto",
    decimal: o.Decimal = "auto",
    units: o.Units = "auto",
    missing: o.Missing = None,
) -> None:
    """Annual maxima of raw records, in any format that regional reads."""
    data = _data(locals())
    from regional.io.records import read_records
    from regional.series.maxima import COLUMNS, annual_maxima

    records, notices = read_records(files, data.dialect())
    table = annual_maxima(records, data.durations or None, data.rules())
    if short := (~table["complete"]).sum():
        notices.append(
            f"{short} of {len(table)} maxima are left out, since their years are "
            "incomplete (--max-missing)."
        )
    table = table[table["complete"]].drop(columns="complete")
    if not details:
        if remarked := (table["remark"] != "").sum():
            notices.append(f"{remarked} maxima have a remark, such as a gap; --details shows them.")
        if correction == "weiss":
            notices.append("Sliding durations are raised by Weiss's factors; --details shows them.")
        elif not table["duration"].str.endswith("day").all():
            notices.append(
                "These are maxima of clock steps, lower than sliding ones; "
                "--correction weiss raises them."
            )
    warn(notices)
    print_table(table if details else table[COLUMNS], format)


def peaks(
    files: o.Files,
    durations: Annotated[str, Option(help="As in 10min,1h or 1day.")] = "1day",
    threshold: Annotated[float | None, Option(help="In mm; by default, CPRM's.")] = None,
    per_year: Annotated[float | None, Option(help="Peaks a year, in place of a threshold.")] = None,
    dry_hours: Annotated[float, Option(min=0, help="The dry spell that parts two events.")] = 6,
    year_start: o.YearStart = "1",
    max_missing: o.MaxMissing = 0.1,
    correction: o.Correction = "none",
    utc_offset: o.UtcOffset = None,
    format: o.Format = "csv",
    date_order: o.DateOrder = "auto",
    decimal: o.Decimal = "auto",
    units: o.Units = "auto",
    missing: o.Missing = None,
) -> None:
    """The partial-duration series of raw records: one peak for each event."""
    data = _data(locals())
    import pandas as pd

    from regional.io.records import read_records
    from regional.series.hypothesis_tests import cunnane
    from regional.series.peaks import partial_series

    records, notices = read_records(files, data.dialect())
    tables, failures = [], []
    for series in records:
        for duration in data.durations:
            try:
                found = partial_series(
                    series, duration, threshold, per_year, data.rules(), dry_hours
                )
            except InputError as error:
                failures.append(error)
                continue
            poisson = (
                f"; Cunnane's p = {cunnane(found.counts).p_value:.2f}"
                if len(found.table) and len(found.years) > 1
                else ""
            )
            say(
                f"{series.station}, {duration}: {found.rate:.2f} peaks a year from "
                f"{found.threshold:g} mm{poisson}"
            )
            tables.append(found.table.assign(station=series.station, duration=duration))
    if not tables:
        raise failures[0]
    warn(notices + [f"Skipped {error}" for error in failures])
    print_table(pd.concat(tables)[["station", "year", "duration", "start", "depth_mm"]], format)


def gridded(
    files: Annotated[list[str], Argument(help="NetCDF files, or a Zarr store.")],
    out: o.Out,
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
    year_start: o.YearStart = "1",
    max_missing: o.MaxMissing = 0.1,
    scheduler: o.Scheduler = None,
    workers: o.Workers = None,
) -> None:
    """Annual maxima of gridded rainfall, by cell and at gauges, and its skill against them."""
    rules = _data({"year_start": year_start, "max_missing": max_missing}).rules()
    from regional import parallel, workflow
    from regional.io.gridded import open_gridded

    with parallel.computing(scheduler, workers):
        cube = open_gridded(files, variable, units)
        warn(workflow.run_gridded(cube, out, duration, rules, day_ends, stations, records))
    print(f"Wrote {out}.")


def homogeneity(
    table: Annotated[Path, Argument(help="L-moments by station; lmomRFA's column names work too.")],
    simulations: Annotated[int, Option(min=2, max=1_000_000, help="Simulated regions.")] = 500,
    seed: Annotated[int, Option(min=0, help="Their seed.")] = 1,
    duration: Annotated[
        str | None, Option(help="Which duration, if the table has several.")
    ] = None,
    format: Annotated[Literal["table", "json"], Option(help="The form of the result.")] = "table",
    decimal: o.Decimal = "auto",
) -> None:
    """Test a table of L-moments as one region: D, H, Z and growth curves."""
    from regional.io.cells import Dialect
    from regional.network.one_region import read_region, summary

    rows, notices = read_region(table, duration, Dialect(decimal=decimal))
    tests, found = summary(rows, simulations, seed)
    warn(notices + found["notices"])
    if format == "json":
        print_json(found)
        return
    import pandas as pd

    print_table(
        rows.assign(D=rows["station"].map(tests.D)).round(4)[
            ["station", "n", "t", "t3", "t4", "D"]
        ],
        "table",
    )
    print(f"\n{tests}\n{'Chosen':<12}{found['distribution']}\n\nGrowth factors, by return period")
    factors = {name: curve["quantiles"] for name, curve in found["growth_curves"].items()}
    print(pd.DataFrame(factors).T.round(3).to_string())
