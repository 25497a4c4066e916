"""The log of quality control: a row for each value or gauge that is flagged or excluded."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array

LOG_COLUMNS = ["station", "year", "duration", "depth_mm", "check", "action", "reason"]
FLAGGED, EXCLUDED, KEPT = "flagged", "excluded", "kept"
REPLACED = "replaced"  # the reading is set aside, and the next largest of its year is used


class Finding(NamedTuple):
    """A row of the screening log. Without a year it speaks of the whole gauge or series."""

    station: str
    year: int | None
    duration: str
    depth_mm: float
    check: str
    action: str
    reason: str


def about_gauge(station: str, check: str, action: str, reason: str, duration: str = "") -> Finding:
    """A finding about a whole gauge, or about its series of one duration."""
    return Finding(station, None, duration, np.nan, check, action, reason)


def about_rows(
    rows: pd.DataFrame, check: str, action: str, reasons: Iterable[str]
) -> list[Finding]:
    """A finding for each row of a table of maxima, each with its own reason."""
    keys = rows[LOG_COLUMNS[:4]].itertuples(index=False)
    return [
        Finding(station, year, duration, depth, check, action, reason)
        for (station, year, duration, depth), reason in zip(keys, reasons, strict=False)
    ]


def as_log(findings: Iterable[Finding]) -> pd.DataFrame:
    """The findings as a table with LOG_COLUMNS."""
    rows = list(findings)
    table = pd.DataFrame(rows, columns=LOG_COLUMNS).astype({"year": "Int64", "depth_mm": float})
    # A column of pandas' own strings would forget each reason's code and values.
    table["reason"] = pd.Series([row.reason for row in rows], dtype=object)
    return table


def excluded_rows(table: pd.DataFrame, log: pd.DataFrame) -> Array:
    """The rows of a table of stations, series or maxima that the log excludes."""
    excluded = log[log["action"] == EXCLUDED]
    series = excluded[excluded["year"].isna()]
    gauges = series["station"][series["duration"] == ""]
    found = table["station"].isin(gauges).to_numpy().copy()
    for entries, keys in (
        (series, ["station", "duration"]),
        (excluded.dropna(subset="year"), LOG_COLUMNS[:3]),
    ):
        if len(entries) and set(keys) <= set(table):
            listed = pd.MultiIndex.from_frame(entries[keys])
            found |= pd.MultiIndex.from_frame(table[keys]).isin(listed)
    return found
