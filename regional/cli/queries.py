"""Commands that ask an atlas, or a single-gauge study, for design values."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from regional.cli import options
from regional.cli.console import _, say, warn, words
from regional.cli.printing import print_depths, print_equations, print_table
from regional.errors import InputError
from regional.messages import message
from regional.notices import products

if TYPE_CHECKING:
    import pandas as pd

    from regional.atlas.atlas import Atlas
    from regional.idf.curves import Curves

Source = Annotated[
    str, Argument(help="A folder of results, or an example such as brazil.", metavar="DIR")
]


def open_atlas(source: str) -> Atlas:
    """The atlas in a folder, or else the bundled example of that name, whose source is said."""
    from regional.atlas.atlas import ATLAS_FILE, Atlas
    from regional.atlas.examples import EXAMPLES, example

    if source not in EXAMPLES or (Path(source) / ATLAS_FILE).exists():
        return Atlas.open(source)
    atlas = example(source)
    say(f"{words().study_text(atlas.name)}. {words().study_text(atlas.source)}")
    say(_(atlas.error_summary))
    return atlas


def _gauge_curves(source: str, *position: object) -> Curves | None:
    """The curves of a single-gauge study; None if the folder holds none."""
    from regional.site.file import SITE_FILE, read_site

    if not (Path(source) / SITE_FILE).exists():
        return None
    if any(value is not None for value in position):
        raise InputError(
            "this is the study of one gauge, which has no other points",
            "Leave the position out",
            file=source,
        )
    return read_site(Path(source) / SITE_FILE).curves


def _curves(source: str, lat: float | None, lon: float | None, elevation: float | None) -> Curves:
    """The curves of a gauge, or of an atlas at a point."""
    if gauge := _gauge_curves(source, lat, lon, elevation):
        return gauge
    if lat is None or lon is None:
        raise InputError("no point is given", "Give --lat and --lon")
    return open_atlas(source).at(lat, lon, elevation)


def _places(
    lat: float | None, lon: float | None, elevation: float | None, points: Path | None
) -> dict[str, Any]:
    """One point, or those of a file, as arguments of `Atlas.idf`."""
    from regional.io.places import read_points

    if points is None and lat is not None and lon is not None:
        return {"lat": lat, "lon": lon, "elevation": elevation}
    if points is None or any(value is not None for value in (lat, lon, elevation)):
        raise InputError(
            "the place is missing, or given twice", "Give --lat and --lon, or --points"
        )
    table, notices = read_points(points)
    warn(notices)
    return {
        "lat": table["lat"],
        "lon": table["lon"],
        "elevation": table["elevation_m"],
        "names": table["point"],
    }


def idf(
    source: Source,
    lat: options.Lat = None,
    lon: options.Lon = None,
    elevation: options.Elevation = None,
    points: Annotated[
        Path | None, Option(help="A table of point,lat,lon, or a vector file.")
    ] = None,
    durations: options.Durations = None,
    return_periods: options.Periods = None,
    format: options.Format = "table",
    equation: Annotated[
        bool, Option("--equation", help="Give each point's equation, not its table.")
    ] = False,
    form: options.Form = "power",
    objective: options.Objective = "log",
    segments: options.Segments = None,
) -> None:
    """Design depths with intervals, or an equation, at any point."""
    import pandas as pd

    wanted: dict[str, Any] = {
        "durations": durations,
        "return_periods": options.numbers(return_periods, "--return-periods"),
    }
    fitting: dict[str, Any] = {"form": form, "objective": objective, "segments": segments}
    heading = ""
    if gauge := _gauge_curves(source, lat, lon, elevation, points):
        table = gauge.table(**wanted)
        warn(table["note"])
        if equation:
            table = pd.DataFrame(gauge.equation(**wanted, **fitting).rows()).assign(note="")
    else:
        places = _places(lat, lon, elevation, points)
        atlas = open_atlas(source)
        if equation:
            table = atlas.equations(**places, **wanted, **fitting)
        else:
            table = atlas.idf(**places, **wanted)
            heading = _heading(atlas, table)
        warn(table["note"])

    if format != "table" or (points and not equation):
        print_table(table, format)
    elif equation:
        print_equations(table.to_dict("records"))
    elif table["depth_mm"].notna().any():
        if heading:
            print(heading)
        print_depths(table)


def _heading(atlas: Atlas, table: pd.DataFrame) -> str:
    """Where the first point of a table lies."""
    first = table.iloc[0]
    return _(
        "{name}: latitude {lat:g}, longitude {lon:g}, region {region}",
        name=words().study_text(atlas.name),
        lat=first["lat"],
        lon=first["lon"],
        region=first["region"],
    )


def storm(
    source: Source,
    duration: Annotated[str, Option(help="The storm's length, as in 2h.")],
    return_period: Annotated[float, Option(help="Years.")],
    lat: options.Lat = None,
    lon: options.Lon = None,
    elevation: options.Elevation = None,
    step: Annotated[str | None, Option(help="The length of a block, as in 10min.")] = None,
    pattern: Annotated[
        str, Option(help="How the blocks are ordered, as in chicago. An unknown name lists all.")
    ] = "alternating",
    peak: Annotated[float, Option(help="When the peak comes, as a share of the storm.")] = 0.5,
    format: Annotated[
        Literal["table", "csv", "csv-br", "json", "swmm"],
        Option(help="swmm is an EPA SWMM time series."),
    ] = "table",
) -> None:
    """A design storm, for a point of an atlas or for a gauge."""
    from regional.idf.storms import swmm_series

    curves = _curves(source, lat, lon, elevation)
    blocks = curves.storm(duration, return_period, step, pattern, peak)
    warn(blocks.attrs["notes"])
    if format == "swmm":
        print(swmm_series(blocks), end="")
    else:
        print_table(blocks, format)


def lookup(
    source: Source,
    lat: options.Lat = None,
    lon: options.Lon = None,
    elevation: options.Elevation = None,
    depth: Annotated[float | None, Option(help="An observed depth in mm.")] = None,
    duration: Annotated[str | None, Option(help="The time in which it fell.")] = None,
    record: Annotated[
        Path | None, Option(help="The record of one storm, in place of a depth.")
    ] = None,
    life: Annotated[
        float | None, Option(help="A design life in years, for the risk over it.")
    ] = None,
    format: options.Format = "table",
    date_order: options.DateOrder = "auto",
) -> None:
    """The return period of an observed depth, or of each duration of a storm."""
    curves = _curves(source, lat, lon, elevation)
    if record and depth is None and duration is None:
        depths = _storm_depths(record, date_order, curves)
    elif depth is not None and duration and not record:
        depths = {duration: depth}
    else:
        raise InputError(
            "the rainfall is missing, or given twice", "Give --depth and --duration, or --record"
        )
    print_table(curves.return_periods(depths, life), format)


def _storm_depths(file: Path, date_order: Any, curves: Curves) -> dict[str, float]:
    """A recorded storm's greatest depth in mm, at each duration that the curves reach."""
    from regional.idf.curves import storm_maxima
    from regional.io.cells import Dialect
    from regional.io.records import read_records

    series, notices = read_records([file], Dialect(date_order))
    if len(series) > 1:
        raise InputError(
            message("there are {count} gauges", count=len(series)),
            "Give the storm at one",
            file=file,
        )
    seen = storm_maxima(series[0])
    reached = curves.depths().durations
    if beyond := [duration for duration in seen if duration not in reached]:
        notices.append(products.STORM_DURATIONS_OUT_OF_REACH(durations=", ".join(beyond)))
    warn(notices)
    return {duration: seen[duration] for duration in reached if duration in seen}
