"""Tables of design intensities, to which equations are fitted."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import notice
from regional.io.cells import Dialect
from regional.io.headers import plain
from regional.io.sheets import Tabular, read_table
from regional.io.statistics import durations_in
from regional.io.tables import Table
from regional.io.units import rain_unit
from regional.series.durations import parse_duration

_PERIOD = re.compile(r"(?:tr?)?[ =_]*(\d+(?:[.,]\d+)?)[ _-]*(?:anos|years?|yr)? ?(\(.*\))?")


def _columns(table: Table, minutes: Array) -> list[tuple[Array | float, Array]]:
    """The return periods and intensities of a long table, or of each column of a wide one."""

    def hourly(column: int, is_depth: bool) -> Array:
        span = table.unit(column).per_min or (minutes if is_depth else 60)
        return table.depths(column) * (60 / span)

    titles = [_PERIOD.fullmatch(plain(title)) for title in table.titles]
    wide = {c: float(found[1].replace(",", ".")) for c, found in enumerate(titles) if found}
    if wide and table.find("period", "t") is None:
        return [(years, hourly(c, bool(rain_unit(table.titles[c])))) for c, years in wide.items()]
    column = table.require("intensity", "depth")
    periods = table.numbers(table.require("period", "t"))
    return [(periods, hourly(column, table.header(column).role == "depth"))]


def _check_slopes(table: Table, rows: pd.DataFrame) -> None:
    """Any form fits a table of depths, or of probabilities, and gives a wrong equation."""
    for along, across, sign, cause, remedy in (
        (
            "duration_min",
            "return_period",
            1,
            "the intensities rise with duration",
            "If they are depths, put (mm) in the title, as in 'depth (mm)'",
        ),
        (
            "return_period",
            "duration_min",
            -1,
            "the intensities fall with the return period",
            "Give return periods in years, not probabilities",
        ),
    ):
        steps = rows.sort_values(along).groupby(["point", across])["intensity_mm_h"].diff()
        if (sign * np.sign(steps)).sum() > 0:
            raise table.error(cause, remedy)


def read_intensities(
    given: Tabular, dialect: Dialect | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """point, duration_min, return_period and intensity_mm_h, and notices.

    Daily readings are left out, since an equation describes sliding windows.
    """
    table = read_table(given, dialect)
    durations = [parse_duration(text) for text in durations_in(table, table.require("duration"))]
    table.skip(np.array([d.fixed for d in durations]), notice("daily readings, which do not slide"))
    minutes = np.array([d.minutes for d in durations if not d.fixed])
    code = table.find("point", "station")
    lines = pd.DataFrame(
        {"point": "" if code is None else table.codes(code), "duration_min": minutes},
        table.rows.index,
    )
    weights = {
        name: table.numbers(column)
        for name, column in table.named("lower_mm", "upper_mm", "weight").items()
    }
    rows = pd.concat(
        lines.assign(return_period=period, intensity_mm_h=intensity, **weights)
        for period, intensity in _columns(table, minutes)
    )
    if (bad := ~((rows["intensity_mm_h"] > 0) & (rows["return_period"] > 0))).any():
        cause = "the intensity or the return period is blank or not positive"
        raise table.error(cause, "Correct the line, or remove it", rows.index[bad][0])
    _check_slopes(table, rows := rows.reset_index(drop=True))
    return rows, table.notices
