"""Checks what a plot is given, and turns an atlas or a table into the rows that it draws."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from regional.atlas.atlas import Atlas
from regional.checks import with_columns
from regional.errors import InputError, some
from regional.frequency.lmoments import lmoment_table
from regional.messages import message
from regional.series.maxima import complete_years

MAXIMA_COLUMNS = ("station", "duration", "depth_mm")
_TEXT_COLUMNS = ("station", "duration", "scheme", "method")


def wrong_kind(given: object, remedy: str, place: str) -> InputError:
    """The error for an argument of a type that the plot cannot draw."""
    cause = message("this plot cannot be drawn from a {kind}", kind=type(given).__name__)
    return InputError(cause, remedy, place=place)


def checked_atlas(given: object) -> Atlas:
    """For the maps, which need the study area."""
    if not isinstance(given, Atlas):
        raise wrong_kind(given, message("Give an atlas, as regional.fit returns it"), "atlas")
    return given


def validation_scores(atlas: Atlas) -> pd.DataFrame:
    """The atlas's scores, which it has only once validated."""
    if atlas.validation is None:
        raise InputError("the atlas has not been validated", "Call atlas.validate() first")
    return atlas.validation


def has_columns(given: object, columns: Sequence[str]) -> bool:
    """Whether it is a table with all these columns."""
    return isinstance(given, pd.DataFrame) and set(columns) <= set(given.columns)


def drawable_rows(given: object, columns: Sequence[str], remedy: str, place: str) -> pd.DataFrame:
    """The rows of a table that have a value in all these columns. `remedy` says what to give."""
    if not isinstance(given, pd.DataFrame):
        raise wrong_kind(given, remedy, place)
    rows = with_columns(given, columns, remedy, place).dropna(subset=list(columns))
    if rows.empty:
        cause = message("no row of the table has all of {names}", names=some(columns))
        raise InputError(cause, remedy, place=place)
    for name in columns:
        if name not in _TEXT_COLUMNS and not pd.api.types.is_numeric_dtype(rows[name]):
            cause = message("the column {name} does not hold numbers", name=name)
            raise InputError(cause, remedy, place=place)
    return rows


def leading_duration(table: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """The rows of the duration that has the most, and its name; empty if the table names none."""
    if "duration" not in table or table["duration"].isna().all():
        return table, ""
    duration = table["duration"].value_counts(sort=False).idxmax()
    return table[table["duration"] == duration], str(duration)


def complete_maxima(given: object, remedy: str, place: str) -> pd.DataFrame:
    """A table of annual maxima, less the years that `annual_maxima` marks as incomplete."""
    if isinstance(given, pd.DataFrame):
        given = complete_years(given)
    return drawable_rows(given, MAXIMA_COLUMNS, remedy, place)


def gauge_rows(given: object, columns: Sequence[str]) -> tuple[pd.DataFrame, str]:
    """A row of L-moments for each gauge, from a table of them or of maxima; and their duration."""
    remedy = message("Give an atlas, the result of lmoment_table, or a table of annual maxima")
    if has_columns(given, MAXIMA_COLUMNS):
        given = lmoment_table(complete_maxima(given, remedy, "atlas"))
    return leading_duration(drawable_rows(given, columns, remedy, "atlas"))
