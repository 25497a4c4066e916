"""What the layouts share: reading years and months, and parting readings by station."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.io import captions, cells, flags
from regional.io.dates import FIRST_YEAR, LAST_YEAR, YEAR
from regional.io.dry_steps import unwritten_in
from regional.io.gauge_readings import Readings
from regional.io.headers import without_unit
from regional.io.positions import AXES, angles, heights
from regional.io.tables import Table
from regional.io.unit_choice import settle_unit
from regional.io.vocabulary import month_number, plain
from regional.messages import message
from regional.notices import reading as reading_notices

_MOST_STRAY_CELLS = 2  # rain on more days that do not exist means that the columns have slid


def numbered_columns(table: Table, prefix: str, suffix: str = "") -> dict[int, int]:
    """The columns titled with a number, by that number. The affixes are optional patterns."""
    pattern = re.compile(rf"(?:{prefix})?[ _]?(\d{{1,4}})(?:\.0)?(?:{suffix})?")
    titles = (pattern.fullmatch(plain(without_unit(title))) for title in table.titles)
    return {int(found[1]): column for column, found in enumerate(titles) if found}


def years_of(table: Table) -> tuple[Array, bool]:
    """Each row's year, from its column or the caption; and whether years are like 2001/02."""
    if (column := table.take("year")) is None:
        year, split = captions.year_of(table)
        return np.full(len(table.rows), year), split
    table.fill_down(column)
    texts = table.rows[column]
    table.rows[column] = texts.str.replace(rf"^({YEAR}) ?[-/] ?\d{{2,4}}$", r"\1", regex=True)
    return table.whole_numbers(column, FIRST_YEAR, LAST_YEAR), not texts.equals(table.rows[column])


def calendar_years(table: Table) -> Array:
    """Each row's year, where a month stands beside it."""
    years, split = years_of(table)
    if split:
        cause = message("a year such as 2001/02 does not say in which year a month lies")
        raise table.error(cause, message("Give calendar years"))
    return years


def month_numbers(table: Table, column: int) -> Array:
    """A column of months, by number or by name."""
    table.fill_down(column)
    texts = table.rows[column]
    table.rows[column] = texts.map(
        {text: str(month_number(text) or text) for text in texts.unique()}
    )
    return table.whole_numbers(column, 1, 12)


def _places(table: Table) -> dict[str, Array]:
    """Each row's name and position, as far as the table gives them."""
    places: dict[str, Array] = {axis: angles(table, axis) for axis in AXES if table.columns(axis)}
    if table.columns("elevation"):
        places["elevation_m"] = heights(table)
    for column in table.columns("name")[:1]:
        if column in table.unused():
            places["name"] = table.rows[table.use(column, "name")].to_numpy(object)
    return places


def by_station(whole: Readings, stations: Array | None, rows: Array) -> list[Readings]:
    """Part the readings by station. `stations` is by row, and `rows` gives each reading's row."""
    places = _places(whole.table)
    codes, names = pd.factorize(
        np.full(len(whole.table.rows), whole.station, object) if stations is None else stations
    )
    parts = []
    for code, at in pd.Series(codes[rows]).groupby(codes[rows]).indices.items():
        place: dict[str, Any] = {
            key: values[rows[at[-1:]]].item() for key, values in places.items()
        }
        parts.append(replace(whole.only(at), station=str(names[code]), place=place))
    return parts


def from_block(
    table: Table, columns: list[int], times: Array, real: Array | None = None, ends: str = ""
) -> list[Readings]:
    """The readings in a block of cells. `times` and `real` have its shape."""
    stations = table.stations()
    units = [settle_unit(table, table.use(column, "depth")) for column in columns]
    if len({settled.unit for settled in units}) > 1:
        raise table.error(message("the unit changes"), message("Use one in each file"))
    written = np.stack([table.rainfall(column, units[0].suffix) for column in columns], axis=1)
    real = np.ones(written.shape, bool) if real is None else real
    _check_days(table, columns, written, real)
    marks = flags.marks_of_block(table, columns, written)[real]
    spans = np.full(len(marks), np.nan)
    whole = Readings(
        table,
        table.station,
        times[real].astype("M8[m]"),
        written[real],
        units[0],
        marks,
        spans,
        ends=ends,
        judged=False,
        unwritten=np.stack([unwritten_in(table, column) for column in columns], axis=1)[real],
    )
    return by_station(whole, stations, np.nonzero(real)[0])


def _check_days(table: Table, columns: list[int], written: Array, real: Array) -> None:
    """Rain on a day such as 30 February is a slip, or a sign of a wrong year or of slid columns."""
    stray = ~real & (written > 0) & ~np.isin(written, (88.8, 99.9, 888, 999, 999.9, 8888))
    rows, at = np.nonzero(stray)
    if len(rows) > _MOST_STRAY_CELLS:
        cause, remedy = message("there is rain on a day that does not exist"), message("Correct it")
        raise table.error(cause, remedy, table.rows.index[rows[0]], columns[at[0]])
    for row in rows:
        table.account.tell(reading_notices.NO_SUCH_DAY(file=table.name, line=table.rows.index[row]))


def holds_numbers(table: Table, column: int, low: int, high: int) -> bool:
    """Whether the column's cells are all numbers in this range."""
    if not all(map(cells.is_number, table.rows[column].head(20))):
        return False
    try:
        table.whole_numbers(column, low, high)
    except InputError:
        return False
    return True
