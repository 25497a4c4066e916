"""Columns of latitudes, longitudes and heights."""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.io.tables import Table
from regional.io.vocabulary import HEMISPHERES, words_of
from regional.messages import message
from regional.notices import reading as reading_notices

METRES_PER_FOOT = 0.3048
_LOWEST_LAND_M, _HIGHEST_LAND_M = -450, 8850
_SIDES = {"lat": ("north", "south"), "lon": ("east", "west")}


def off_land(metres: Array) -> Array:
    """Heights that no land has."""
    return (metres < _LOWEST_LAND_M) | (metres > _HIGHEST_LAND_M)


def angles(table: Table, axis: str) -> Array:
    """The "lat" or "lon" of each row in degrees, with south and west negative."""
    column = table.require(axis)
    values = table.degrees(column)
    for other in table.columns(axis)[1:]:
        for unit, in_degree in (("min", 60), ("sec", 3600)):
            if unit in table.header(other).units:
                values += np.copysign(table.numbers(table.use(other, axis)) / in_degree, values)
    positive, negative = _SIDES[axis]
    sides = {HEMISPHERES.get(word) for word in words_of(table.titles[column])}
    if negative in sides and positive not in sides:
        if (values > 0).any() and (values < 0).any():
            cause = message("the title names a hemisphere, but the values have both signs")
            raise table.error(cause, message("Correct one of them"), column=column)
        return -abs(values)
    if column + 1 < len(table.titles):  # the hemisphere may have a column of its own
        codes, texts = table.distinct(column + 1)
        names_places = table.header(column + 1).role in ("station", "name")
        if not names_places and all(HEMISPHERES.get(text) in _SIDES[axis] for text in texts):
            is_negative = np.array([HEMISPHERES[text] == negative for text in texts])[codes]
            return np.where(is_negative, -abs(values), values)
    return values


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
