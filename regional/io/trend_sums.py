"""The trend_sums.csv of an earlier run, from which a study of L-moments learns its rate."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.errors import some
from regional.idf.trends import SUM_COLUMNS
from regional.io.dialect import Dialect
from regional.io.duration_columns import durations_in
from regional.io.framing import Tabular, read_table
from regional.messages import message

_REMEDY = message("Give a trend_sums.csv as regional wrote it")
# What each column can hold. The warming and the log maxima are about their gauge's means.
_LIMITS = {
    "lat": (-90, 90),
    "lon": (-180, 180),
    "gauges": (1, np.inf),
    "sum_x": (-np.inf, np.inf),
    "sum_y": (-np.inf, np.inf),
    "sum_xx": (0, np.inf),
    "sum_xy": (-np.inf, np.inf),
}


def read_trend_sums(given: Tabular, dialect: Dialect | None = None) -> pd.DataFrame:
    """A table of SUM_COLUMNS, with a number in every cell."""
    table = read_table(given, dialect)
    columns = table.named(*SUM_COLUMNS)
    if absent := [name for name in SUM_COLUMNS if name not in columns]:
        cause = message("the table lacks the columns {names}", names=some(absent))
        raise table.error(cause, _REMEDY)
    if table.rows.empty:
        raise table.error("the table of sums has no rows", _REMEDY)
    found = {
        "duration": durations_in(table, columns["duration"]),
        "year": table.whole_numbers(columns["year"], 1000, 2999),
    }
    for name, (low, high) in _LIMITS.items():
        found[name] = table.numbers(columns[name])
        if (wrong := ~((found[name] >= low) & (found[name] <= high))).any():
            line = table.rows.index[wrong][0]
            raise table.error("the value is missing or impossible", _REMEDY, line, columns[name])
    return pd.DataFrame(found)[SUM_COLUMNS]
