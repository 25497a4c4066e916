"""Sets a user's own columns beside the results, with their numbers as numbers and codes as text."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from regional.design.sheet_reading import Sheet

_MOST_DIGITS = 15  # a spreadsheet rounds a longer number, so that is a code
_SUFFIX = "_input"


def _mark_of(texts: pd.Series, brazilian: bool) -> str | None:
    """The decimal mark of a column of plain numbers. None if it holds words, or codes like 007."""
    given = texts[texts != ""]
    if given.empty or (given.str.len() > _MOST_DIGITS + 4).any():
        return None
    if given.str.fullmatch(rf"-?\d{{{_MOST_DIGITS + 1},}}").any():
        return None
    for mark in ".,":
        if given.str.fullmatch(rf"-?(0|[1-9]\d*)({re.escape(mark)}\d+)?").all():
            # 1.200 in a Brazilian sheet, or 1,200 in another, may be over a thousand.
            foreign = mark != ("," if brazilian else ".")
            marked = given[given.str.contains(mark, regex=False)]
            grouped = marked.str.fullmatch(r"-?[1-9]\d{0,2}\D\d{3}").all() and len(marked)
            return None if foreign and grouped else mark
    return None


def _ungrouped(texts: pd.Series, brazilian: bool) -> pd.Series:
    """The texts with 1.250,0 as 1250,0. Only a number that has both marks is beyond doubt."""
    thousands, decimal = ".," if brazilian else ",."
    pattern = rf"-?[1-9]\d{{0,2}}(?:{re.escape(thousands)}\d{{3}})+{re.escape(decimal)}\d+"
    return texts.mask(texts.str.fullmatch(pattern), texts.str.replace(thousands, "", regex=False))


def _converted(given: pd.Series, brazilian: bool, mark: str | None) -> pd.Series:
    """A column of numbers as text with this decimal `mark`, or without one as numbers."""
    texts = _ungrouped(given, brazilian)
    own = _mark_of(texts, brazilian)
    if own is None:
        return given.astype(object)
    if mark:
        return texts.str.replace(own, mark, regex=False).astype(object)
    kind = float if texts.str.contains(own, regex=False).any() else int
    values = [kind(text.replace(own, ".")) if text else None for text in texts]
    return pd.Series(values, texts.index, object)


def _repeats(texts: pd.Series, result: pd.Series) -> bool:
    """Whether a result's column says just what the user's says."""
    if not pd.api.types.is_numeric_dtype(result):
        return bool((texts == result.fillna("").astype(str)).all())
    given = pd.to_numeric(texts.str.replace(",", "."), errors="coerce")
    same = np.isclose(given.to_numpy(float), result.to_numpy(float), rtol=0, atol=1e-9)
    return bool((same | (texts == "")).all())


def with_own_columns(
    results: pd.DataFrame, sheet: Sheet, first: bool, mark: str | None = None
) -> pd.DataFrame:
    """The results, whose index counts the sheet's rows, with the user's columns first or last.

    A column that has a result's name and other contents gets the suffix _input. With a decimal
    `mark` the user's numbers stay text, so that a CSV file gives back every digit.
    """
    own: dict[str, pd.Series] = {}
    for number, title in enumerate(sheet.own.columns):
        texts = sheet.own.iloc[:, number]
        if title in results and _repeats(texts.loc[results.index], results[title]):
            if first:
                own[title] = results[title]
            continue
        name = title or f"column_{number + 1}"
        while name in results or name in own:
            name += _SUFFIX
        own[name] = _converted(texts, sheet.brazilian, mark).loc[results.index]
    rest = {name: results[name] for name in results if name not in own}
    columns = own | rest if first else rest | own
    return pd.DataFrame({name: values.reset_index(drop=True) for name, values in columns.items()})
