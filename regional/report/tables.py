"""Tables worded for a page, and the tables of quality control that both reports show."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import pandas as pd

from regional.language import Translator
from regional.network.exclusions import codes_of

_MOST_ROWS = 300  # a longer table is better read in its CSV file

# A column's heading; and its decimals (None for those it needs), or a function that words a cell.
Column = tuple[str, int | Callable[[Any], str] | None]
Columns = dict[Any, Column]


class Shown(NamedTuple):
    """A table as text. `more` counts the rows that only the CSV file has."""

    heads: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    more: int


def shown(table: pd.DataFrame, columns: Mapping[Any, Column], _: Translator) -> Shown:
    """The first rows of some columns of a table, in the reader's language."""
    heads = [heading for heading, style in columns.values()]
    styles = [style for heading, style in columns.values()]
    rows = [
        [_cell(value, style, _) for value, style in zip(row, styles, strict=True)]
        for row in table[list(columns)].head(_MOST_ROWS).itertuples(index=False)
    ]
    return Shown(heads, rows, [not callable(style) for style in styles], len(table) - len(rows))


def _cell(value: Any, style: int | Callable[[Any], str] | None, _: Translator) -> str:
    if callable(style):
        return "" if pd.isna(value) else style(value)
    return _.number(None if pd.isna(value) else value, style)


def quality_control_tables(log: pd.DataFrame, _: Translator) -> dict[str, Shown]:
    """The count of findings by check; and each finding, less the incomplete years of no note."""
    counts = log.groupby(["check", "action"]).size().rename("count").reset_index()
    by_check: Columns = {
        "check": (_("Check"), _.label),
        "action": (_("Action"), _.label),
        "count": (_("Count"), 0),
    }
    small_gaps = (log["check"] == "incomplete") & (
        codes_of(log["reason"]) != "large_but_incomplete"
    )
    notable = log[~small_gaps].sort_values("action", kind="stable")
    by_finding: Columns = {
        "station": (_("Station"), str),
        "year": (_("Year"), str),
        "duration": (_("Duration"), _.duration),
        "depth_mm": (_("Depth (mm)"), 1),
        "action": (_("Action"), _.label),
        "reason": (_("Reason"), _),
    }
    return {"checks": shown(counts, by_check, _), "findings": shown(notable, by_finding, _)}
