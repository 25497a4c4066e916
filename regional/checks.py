"""Checks of the tables and numbers that users hand to a step. Each error names the argument."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, some
from regional.messages import message


def argument_place(name: str) -> str:
    """The `place` of an InputError about a function's argument."""
    return message("argument `{name}`", name=name)


def checked_table(
    table: object,
    argument: str,
    numbers: Sequence[str] = (),
    labels: Sequence[str] = (),
    made_by: str = "",
) -> pd.DataFrame:
    """Make sure that an argument is a table with the columns that a step needs.

    Parameters
    ----------
    table
        What the user gave. It is not changed.
    argument
        The argument's name, for the error.
    numbers
        Columns that must hold numbers. Blanks pass; `require_filled` refuses them.
    labels
        Columns of any type that must have no blank.
    made_by
        The public function that makes such a table, for the remedy.

    Returns
    -------
    pandas.DataFrame
        The table, with any needed column that was in its index moved out of it.
    """
    place, needed = argument_place(argument), list(dict.fromkeys([*labels, *numbers]))
    if made_by:
        remedy = message(
            "Give the result of `{step}`, or a DataFrame with the columns {columns}",
            step=made_by,
            columns=", ".join(needed),
        )
    else:
        remedy = message("Give a DataFrame with the columns {columns}", columns=", ".join(needed))
    if not isinstance(table, pd.DataFrame):
        cause = message("a table is needed, not {kind}", kind=type(table).__name__)
        raise InputError(cause, remedy, place=place)

    frame = with_columns(table, needed, remedy, place)
    for name in numbers:
        if not pd.api.types.is_numeric_dtype(frame[name]):
            frame = frame.assign(**{name: _as_numbers(frame[name], place)})
    for name in labels:
        _refuse_blanks(frame, name, frame[name].isna().to_numpy(), argument)
    return frame


def with_columns(
    frame: pd.DataFrame, needed: Sequence[str], remedy: str, place: str
) -> pd.DataFrame:
    """The table with each `needed` name as exactly one column, if need be out of its index."""
    for name in needed:
        if name in frame.index.names:
            frame = frame.reset_index(name, drop=name in frame.columns)
    if absent := [name for name in needed if name not in frame.columns]:
        cause = message("the table has no column {columns}", columns=", ".join(absent))
        raise InputError(cause, remedy, place=place)
    for name in needed:
        if isinstance(frame[name], pd.DataFrame):
            cause = message("two columns are named {column}", column=name)
            raise InputError(cause, "Keep one of them", place=place)
    return frame


def _as_numbers(column: pd.Series, place: str) -> pd.Series:
    numbers = pd.to_numeric(column.astype(object), errors="coerce")
    words = column[numbers.isna() & column.notna()]
    if len(words):
        cause = message(
            "the column {column} holds '{text}'", column=column.name, text=words.iloc[0]
        )
        raise InputError(cause, "Give numbers, with a decimal point", place=place)
    return numbers


def _refuse_blanks(table: pd.DataFrame, column: str, blank: Array, argument: str) -> None:
    if blank.any():
        raise InputError(
            message(
                "the column {column} is blank or infinite in the rows {rows}",
                column=column,
                rows=some(table.index[blank]),
            ),
            "Fill them in, or leave those rows out",
            place=argument_place(argument),
        )


def require_filled(table: pd.DataFrame, argument: str, numbers: Sequence[str]) -> None:
    """Refuse a table that has no rows, or a blank or infinity in these numeric columns."""
    if not len(table):
        raise InputError(
            "the table has no rows", "Check how they were selected", place=argument_place(argument)
        )
    for name in numbers:
        _refuse_blanks(table, name, ~np.isfinite(table[name].to_numpy(float)), argument)


def require_one(table: pd.DataFrame, argument: str, column: str) -> None:
    """Refuse a table that mixes durations, or other values of `column`. It may lack the column."""
    if column in table.columns:
        values = table[column].unique()
    elif column in table.index.names:
        values = table.index.unique(column).to_numpy()
    else:
        return
    if len(values) > 1:
        raise InputError(
            message("the column {column} mixes {found}", column=column, found=some(values)),
            message(
                'Select one, as in {name}[{name}["{column}"] == "{value}"]',
                name=argument,
                column=column,
                value=values[0],
            ),
            place=argument_place(argument),
        )


def require_distinct(table: pd.DataFrame, argument: str, keys: Sequence[str]) -> None:
    """Refuse a table in which two rows have the same values of the columns `keys`."""
    repeated = table[keys[0]].duplicated() if len(keys) == 1 else table.duplicated(list(keys))
    if repeated.any():
        row = table.loc[repeated, list(keys)].iloc[0]
        raise InputError(
            message("several rows have {key}", key=", ".join(f"{k} = {row[k]}" for k in keys)),
            "Keep one of them",
            place=argument_place(argument),
        )


def checked_numbers(values: object, argument: str) -> Array:
    """An argument as an array of floats."""
    try:
        return np.asarray(values, float)
    except (TypeError, ValueError):
        raise InputError(
            message("numbers are needed, and this {kind} holds more", kind=type(values).__name__),
            "Give a number, an array or one numeric column of a table",
            place=argument_place(argument),
        ) from None


def checked_positive(values: object, argument: str) -> Array:
    """An argument as an array of finite floats above zero."""
    numbers = checked_numbers(values, argument)
    if (wrong := numbers[~(np.isfinite(numbers) & (numbers > 0))]).size:
        raise InputError(
            message("{value:g} is not a positive number", value=wrong[0]),
            "Correct it",
            place=argument_place(argument),
        )
    return numbers


def checked_count(value: float, argument: str, least: int = 1) -> int:
    """An argument as a whole number of at least `least`."""
    number = checked_numbers(value, argument)
    if number.ndim or not (float(number).is_integer() and number >= least):
        raise InputError(
            message("{value} is not a whole number of {least} or more", value=value, least=least),
            "Correct it",
            place=argument_place(argument),
        )
    return int(number)


def checked_probabilities(values: object, argument: str = "f") -> Array:
    """An argument as an array of probabilities. Return periods in their place are refused."""
    numbers = checked_numbers(values, argument)
    if (wrong := numbers[(numbers < 0) | (numbers > 1)]).size:
        raise InputError(
            message("{value:g} is not a probability", value=wrong[0]),
            "For a return period of T years, give 1 − 1/T",
            place=argument_place(argument),
        )
    return numbers
