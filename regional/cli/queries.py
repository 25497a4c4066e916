"""Commands that ask an atlas, or a single-gauge study, for design values."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from regional.cli import options as o
from regional.cli.console import print_depths, print_json, print_table, say, warn
from regional.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from regional.atlas.atlas import Atlas
    from regional.idf.curves import Curves

Source = Annotated[
    str, Argument(help="A folder of results, or an example such as brazil.", metavar="DIR")
]


def open_atlas(source: str) -> Atlas:
    from regional.atlas.atlas import ATLAS_FILE, Atlas
    from regional.atlas.examples import EXAMPLES, example

    bundled = source in EXAMPLES and not (Path(source) / ATLAS_FILE).exists()
    atlas = example(source) if bundled else Atlas.open(source)
    if bundled:
        say(f"{atlas.name}. {atlas.source}\n{atlas.error_summary}")
    return atlas


def _gauge(source: str, *position: object) -> Curves | None:
    from regional.site.model import SITE_FILE, SiteModel

    if not (Path(source) / SITE_FILE).exists():
        return None
    if any(value is not None for value in position):
        raise InputError(
            "this is the study of one gauge, which has no other points",
            "Leave the position out",
            file=source,
        )
    return SiteModel.open(Path(source) / SITE_FILE).curves


def _place(source: str, lat: float | None, lon: float | None, elevation: float | None) -> Curves:
    if gauge := _gauge(source, lat, lon, elevation):
        return gauge
    if lat is None or lon is None:
        raise InputError("no point is given", "Give --lat and --lon")
    return open_atlas(source).at(lat, lon, elevation)


def _print_equations(table: pd.DataFrame) -> None:
    from regional.idf.equation import UNITS, worded

    for row in table.dropna(subset="equation").to_dict("records") if "equation" in table else ():
        print(f"{row.get('point', '')}: {worded(row)}".removeprefix(": "))
    print(UNITS)


def idf(
    source: Source,
    lat: o.Lat = None,
    lon: o.Lon = None,
    elevation: o.Elevation = None,
    points: Annotated[
        Path | None, Option(help="A table of point,lat,lon, or a vector file.")
    ] = None,
    durations: o.Durations = None,
    return_periods: o.Periods = None,
    format: o.Format = "table",
    equation: Annotated[
        bool, Option("--equation", help="Give each point's equation, not its table.")
    ] = False,
    form: o.Form = "power",
    objective: o.Objective = "log",
    segments: o.Segments = None,
) -> None:
    """Design depths with intervals, or an equation, at any point."""
    import pandas as pd

    periods = o.numbers(return_periods, "--return-periods")
    if gauge := _gauge(source, lat, lon, elevation, points):
        table = gauge.table(durations, periods)
        if equation:
            warn(table["note"])
            table = pd.DataFrame(
                gauge.equation(durations, periods, form, objective, segments).rows()
            ).assign(note="")
    else:
        if (lat is None or lon is None) if points is None else (lat, lon, elevation) != (None,) * 3:
            raise InputError(
                "the place is missing, or given twice", "Give --lat and --lon, or --points"
            )
        places: Any = {"lat": lat, "lon": lon, "elevation_m": elevation, "point": None}
        if points:
            from regional.io.places import read_points

            places, notices = read_points(points)
            warn(notices)
        atlas = open_atlas(source)
        query = (
            places["lat"],
            places["lon"],
            places["elevation_m"],
            durations,
            periods,
            places["point"],
        )
        table = (
            atlas.equations(*query, form, objective, segments) if equation else atlas.idf(*query)
        )
    warn(
        sentence.rstrip(".") + "."
        for note in table["note"].unique()
        for sentence in note.split(". ")
        if note
    )
    if format != "table" or (points and not equation):
        print_table(table, format)
    elif equation:
        _print_equations(table)
    elif table["depth_mm"].notna().any():
        if not gauge:
            print(f"{atlas.name}: latitude {lat:g}, longitude {lon:g}, region {table['region'][0]}")
        print_depths(table)


def storm(
    source: Source,
    duration: Annotated[str, Option(help="The storm's length, as in 2h.")],
    return_period: Annotated[float, Option(help="Years.")],
    lat: o.Lat = None,
    lon: o.Lon = None,
    elevation: o.Elevation = None,
    step: Annotated[str | None, Option(help="The length of a block, as in 10min.")] = None,
    pattern: Annotated[
        Literal["alternating", "chicago"], Option(help="How the blocks are ordered.")
    ] = "alternating",
    peak: Annotated[float, Option(help="When the peak comes, as a share of the storm.")] = 0.5,
    format: Annotated[
        Literal["table", "csv", "csv-br", "json", "swmm"],
        Option(help="swmm is an EPA SWMM time series."),
    ] = "table",
) -> None:
    """A design storm, for a point of an atlas or for a gauge."""
    from regional.idf.storms import swmm_series

    blocks = _place(source, lat, lon, elevation).storm(duration, return_period, step, pattern, peak)
    warn(blocks.attrs["notes"])
    if format == "swmm":
        print(swmm_series(blocks), end="")
    else:
        print_table(blocks, format)


def lookup(
    source: Source,
    lat: o.Lat = None,
    lon: o.Lon = None,
    elevation: o.Elevation = None,
    depth: Annotated[float | None, Option(help="An observed depth in mm.")] = None,
    duration: Annotated[str | None, Option(help="The time in which it fell.")] = None,
    record: Annotated[
        Path | None, Option(help="The record of one storm, in place of a depth.")
    ] = None,
    life: Annotated[
        float | None, Option(help="A design life in years, for the risk over it.")
    ] = None,
    format: o.Format = "table",
    date_order: o.DateOrder = "auto",
) -> None:
    """The return period of an observed depth, or of each duration of a storm."""
    curves = _place(source, lat, lon, elevation)
    if record and depth is None and duration is None:
        from regional.idf.curves import storm_maxima
        from regional.io.cells import Dialect
        from regional.io.records import read_records

        series, notices = read_records([record], Dialect(date_order))
        if len(series) > 1:
            raise InputError(
                f"there are {len(series)} gauges", "Give the storm at one", file=record
            )
        seen = storm_maxima(series[0])
        depths = {d: seen[d] for d in curves.depths(None, [10]).durations if d in seen}
        warn(notices + [f"{d} is out of reach, and is left out." for d in seen if d not in depths])
    elif depth is not None and duration and not record:
        depths = {duration: depth}
    else:
        raise InputError(
            "the rainfall is missing, or given twice", "Give --depth and --duration, or --record"
        )
    print_table(curves.return_periods(depths, life), format)


def equation(
    table: Annotated[
        Path, Argument(help="duration_min,return_period,intensity_mm_h, or the output of idf.")
    ],
    form: o.Form = "power",
    objective: o.Objective = "log",
    segments: o.Segments = None,
    pool: Annotated[
        bool, Option("--pool", help="Fit one equation to all the table's points or gauges.")
    ] = False,
    format: o.Format = "table",
    decimal: o.Decimal = "auto",
) -> None:
    """Fit an IDF equation to a table of intensities."""
    import pandas as pd

    from regional.idf.fitting import fit_equation
    from regional.io.cells import Dialect
    from regional.io.intensities import read_intensities

    rows, notices = read_intensities(table, Dialect(decimal=decimal))
    groups = (
        dict(list(rows.groupby("point", sort=False)))
        if rows["point"].nunique() > 1 and not pool
        else {"": rows}
    )
    try:
        fitted = {
            point: fit_equation(group, form, objective, segments) for point, group in groups.items()
        }
    except InputError as error:
        raise error.at(table) from None
    warn(notices + [text for one in fitted.values() for text in one.notices])
    flat = pd.DataFrame(
        [{"point": point} | row for point, one in fitted.items() for row in one.rows()]
    )
    if format == "json":
        several = [{"point": point} | one.to_dict() for point, one in fitted.items()]
        print_json(
            fitted[""].to_dict()
            if "" in fitted
            else {"segments": flat.to_dict("records"), "points": several}
        )
    elif format == "table":
        _print_equations(flat)
    else:
        print_table(flat, format)
