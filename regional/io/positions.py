"""Columns of latitudes, longitudes and heights."""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.geography.coordinates import SIDES, Axis, parse_angle, sign_in_title
from regional.io.cells import CellError
from regional.io.tables import Table
from regional.io.vocabulary import spaced
from regional.messages import message
from regional.notices import reading as reading_notices

METRES_PER_FOOT = 0.3048
_LOWEST_LAND_M, _HIGHEST_LAND_M = -450, 8850
AXES: tuple[Axis, Axis] = ("lat", "lon")


def off_land(metres: Array) -> Array:
    """Heights that no land has."""
    return (metres < _LOWEST_LAND_M) | (metres > _HIGHEST_LAND_M)


def _degrees(table: Table, column: int, axis: Axis, title: str = "") -> Array:
    def convert(text: str) -> float:
        try:
            return parse_angle(text, axis, title)
        except InputError as error:
            raise CellError(text, error.cause, error.remedy) from None

    return table.parse(column, convert)


def _hemisphere_column(table: Table, after: int, axis: Axis) -> int | None:
    """The column just after a position's, if it holds only hemispheres, such as N and S."""
    column = after + 1
    if column == len(table.titles) or table.header(column).role in ("station", "name"):
        return None
    words = set(table.distinct(column)[1]) - table.blanks
    return (
        column
        if words and all(word in SIDES and SIDES[word][0] == axis for word in words)
        else None
    )


def angles(table: Table, axis: Axis) -> Array:
    """The "lat" or "lon" of each row in degrees, with south and west negative."""
    column = last = table.require(axis)
    title, values = spaced(table.titles[column]), _degrees(table, column, axis)
    if sign_in_title(title, axis) < 0:
        if (values > 0).any() and (values < 0).any():
            cause = message("the title names a hemisphere, but the values have both signs")
            raise table.error(cause, message("Correct one of them"), column=column)
        values = _degrees(table, column, axis, title)
    for other in table.columns(axis)[1:]:
        for unit, in_degree in (("min", 60), ("sec", 3600)):
            if unit in table.header(other).units:
                values += np.copysign(table.numbers(table.use(other, axis)) / in_degree, values)
                last = max(last, other)
    if (beside := _hemisphere_column(table, last, axis)) is None:
        return values
    signs = table.parse(beside, lambda word: SIDES[word][1])
    lettered = table.rows[column].str.contains(r"(?i)^[nsewol+]|[a-z]$").to_numpy(bool)
    if (contrary := (signs * values < 0) & (lettered | (values < 0))).any():
        cause = message("the position and the hemisphere beside it disagree")
        raise table.error(
            cause, message("Correct one of them"), table.rows.index[contrary][0], column
        )
    return np.where(signs < 0, -abs(values), values)


def heights(table: Table) -> Array:
    """Each row's height in metres. Impossible ones are NaN, with a notice."""
    column = table.require("elevation")
    if "ft" in table.header(column).units:
        metres = table.numbers(column, "ft") * METRES_PER_FOOT
    else:
        metres = table.numbers(column, "m")
    if (odd := off_land(metres)).any():
        line = table.rows.index[odd][0]
        table.account.tell(
            reading_notices.IMPOSSIBLE_HEIGHTS(file=table.name, count=odd.sum(), line=line)
        )
    return np.where(odd, np.nan, metres)
