"""The other units in which engineers want depths and intensities."""

from __future__ import annotations

import pandas as pd

from regional.idf.storms import MM_PER_INCH
from regional.series.durations import parse_duration

MM_H_PER_L_S_HA = 0.36  # a litre a second on a hectare is 0.36 mm/h


def with_minutes(table: pd.DataFrame) -> pd.DataFrame:
    """The table, followed by its durations as numbers, for a spreadsheet to sort and plot."""
    texts = table["duration"].dropna().unique()
    minutes = {text: parse_duration(text).minutes for text in texts if text}
    return table.assign(duration_min=table["duration"].map(minutes).astype(float))


def with_units(table: pd.DataFrame, units: str) -> pd.DataFrame:
    """The table, followed by its depths and intensities in "in", or its intensities in "l/s/ha".

    >>> with_units(pd.DataFrame({"intensity_mm_h": [36.0]}), "l/s/ha")["intensity_l_s_ha"].item()
    100.0
    """
    if units == "l/s/ha":
        return table.assign(intensity_l_s_ha=(table["intensity_mm_h"] / MM_H_PER_L_S_HA).round(2))
    if units == "in":
        metric = [name for name in table if name.endswith(("_mm", "_mm_h"))]
        inches = {
            name.replace("_mm", "_in"): (table[name] / MM_PER_INCH).round(5) for name in metric
        }
        return table.assign(**inches)
    return table
