"""FUNCEME: a file for each gauge, named by its code, with one row a month."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from regional.io.agencies.common import Reading, block, body, days_of, months_of
from regional.io.cells import Dialect
from regional.io.sources import Source
from regional.series.durations import DAY
from regional.series.time_series import regular

_NO_READING = (888, 999)


def recognises(head: str) -> bool:
    return all(word in head for word in ("municipios", "postos", "anos", "meses", "dia31"))


def read(source: Source, dialect: Dialect) -> Reading:
    table = body(source, r'^"?Municipios', dialect, r"^(Postos|L\w+itude|Anos|Meses|Dia\d+)$")[1]
    if len(table.titles) != 36:
        raise table.error("columns of the FUNCEME layout are missing", "Download the file again")
    if table.rows[0].nunique() > 1 and table.rows.duplicated([3, 4]).any():
        raise table.error(
            "the file holds several gauges", "Give FUNCEME's files, one for each gauge"
        )
    values = block(table, list(range(1, 36)))
    year, month, depth = values[:, 2], values[:, 3], values[:, 4:]
    if not ((year >= 1800) & (year < 3000) & (month >= 1) & (month <= 12)).all():
        year, month = table.whole_numbers(3, 1800, 2999), table.whole_numbers(4, 1, 12)
    dates, real = days_of(months_of(year.astype(int), month.astype(int)))
    depth[np.isin(depth, _NO_READING) | (depth < 0)] = np.nan
    series = regular(source.stem, dates[real], depth[real], DAY)
    lat, lon = values[-1, :2].tolist()
    return Reading([replace(series, name=table.rows[0].iloc[-1], lat=lat, lon=lon)], [])
