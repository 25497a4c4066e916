"""Durations in a table: down a column, or across its titles."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.io.cells import is_number
from regional.io.headers import amount_of, find_duration, without_unit
from regional.io.tables import Table
from regional.io.vocabulary import UNITS, spaced, words_of
from regional.messages import message
from regional.series.durations import parse_duration

NAME_THE_DURATION = message(
    'Add a duration column, or set duration (--duration) to "1day" for daily readings '
    'or to a sliding window such as "24h"'
)
_TIME_UNITS = ("min", "h", "day")


def spelled(value: float, unit: str) -> str:
    """So many minutes, hours or days, in the standard spelling. 0.083 h is a rounded 5 min."""
    if unit == "h" and abs(60 * value - np.round(60 * value)) < 0.05:
        value, unit = np.round(60 * value), "min"
    return str(parse_duration(f"{value:g}{unit}"))


def noted_time_unit(table: Table) -> str:
    """The unit in a note such as 'Duration (min)', if the table has just one."""
    lines = [
        line
        for line in (*table.caption, *table.notes, table.titles[0])
        if "dur" in spaced(line) or "dauer" in spaced(line)
    ]
    units = {
        UNITS.get(word)
        for line in lines
        for word in words_of(line.replace("/h", "").replace("/min", ""))
    }
    found = [unit for unit in _TIME_UNITS if unit in units]
    return found[0] if len(found) == 1 else ""


def durations_in(table: Table, column: int) -> Array:
    """The column's durations in their standard spelling."""
    unit = next((u for u in table.header(column).units if u in _TIME_UNITS), "") or noted_time_unit(
        table
    )
    texts, spelling = table.rows[column], {}
    for text in texts.unique():
        duration, rest = find_duration(spaced(text))
        try:
            if unit and is_number(text):
                spelling[text] = spelled(float(amount_of(text, unit)), unit)
            else:
                spelling[text] = str(
                    duration if duration and not rest.strip(" .") else parse_duration(text)
                )
        except InputError as error:
            raise table.error(error.cause, error.remedy, (texts == text).idxmax(), column) from None
    return texts.map(spelling).to_numpy(object)


def numbered_titles(table: Table) -> dict[int, float]:
    """The columns whose titles are bare numbers, which may be durations, with those numbers."""
    titles = {column: without_unit(table.titles[column]) for column in table.unused()}
    return {
        column: float(amount_of(title, noted_time_unit(table) or "min"))
        for column, title in titles.items()
        if is_number(title)
        and (not title.startswith("0") or len(title) == 2 or not title.isdigit())
    }


def minutes_of(durations: object, size: int) -> Array:
    """The minutes of one duration, or of one for each of so many rows."""
    texts = pd.Series(durations, range(size))
    return texts.map({text: parse_duration(text).minutes for text in texts.unique()}).to_numpy(
        float
    )
