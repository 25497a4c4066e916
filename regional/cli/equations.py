"""The command that fits an IDF equation to a table."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from regional.cli import options
from regional.cli.console import warn
from regional.cli.printing import print_equations, print_json, print_table
from regional.cli.reading_options import ForceUnits, Sheets
from regional.errors import InputError


def equation(
    table: Annotated[
        Path, Argument(help="duration_min,return_period,intensity_mm_h, or the output of idf.")
    ],
    form: options.Form = "power",
    objective: options.Objective = "log",
    segments: options.Segments = None,
    pool: Annotated[
        bool, Option("--pool", help="Fit one equation to all the table's points or gauges.")
    ] = False,
    format: options.Format = "table",
    decimal: options.Decimal = "auto",
    units: options.Units = "auto",
    force_units: ForceUnits = False,
    sheets: Sheets = None,
) -> None:
    """Fit an IDF equation to a table of intensities."""
    import pandas as pd

    from regional.idf.fitting import fit_equation
    from regional.io.dialect import Dialect
    from regional.io.intensities import read_intensities

    dialect = Dialect(
        decimal=decimal, units=units, force_units=force_units, sheets=tuple(sheets or ())
    )
    rows, notices = read_intensities(table, dialect)
    by_point = rows["point"].nunique() > 1 and not pool
    groups = list(rows.groupby("point", sort=False)) if by_point else [("", rows)]
    try:
        fitted = {point: fit_equation(group, form, objective, segments) for point, group in groups}
    except InputError as error:
        raise error.at(table) from None
    warn(notices + [notice for one in fitted.values() for notice in one.notices])

    flat = [{"point": point} | row for point, one in fitted.items() for row in one.rows()]
    if format == "table":
        print_equations(flat)
    elif format != "json":
        print_table(pd.DataFrame(flat), format)
    elif by_point:
        points = [{"point": point} | one.to_dict() for point, one in fitted.items()]
        print_json({"segments": flat, "points": points})
    else:
        print_json(fitted[""].to_dict())
