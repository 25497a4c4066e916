"""FUNCEME: a file for each gauge, named by its code, with one row a month."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from regional.io.agencies.common import block, body
from regional.io.dates import days_of, months_of
from regional.io.dialect import Dialect
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.unit_choice import against_settings
from regional.io.units import MILLIMETRES
from regional.messages import message
from regional.series.durations import DAY
from regional.series.time_series import regular

_NO_READING = (888, 999)


def recognises(head: str) -> bool:
    return all(
        word in head for word in ("municipios", "postos", "anos", "meses", "dia31")
    ) and bool(re.search(r'(?m)^"?municipios', head))


def read(source: Source, dialect: Dialect) -> Found:
    wanted = r"^(Postos|L\w+itude|Anos|Meses|Dia\d+)$"
    table = body(source, "FUNCEME", r'^"?Municipios', dialect, wanted)[1]
    if len(table.titles) != 36 or table.titles[5].lower() != "dia1":
        raise table.error(
            message("columns of the agency's layout are missing"),
            message("Download the file again"),
        )
    if table.rows[0].nunique() > 1 and table.rows.duplicated([3, 4]).any():
        cause = message("the file holds several gauges")
        raise table.error(cause, message("Give FUNCEME's files, one for each gauge"))
    table.account.roles = dict(enumerate(["name", "lat", "lon", "year", "month", *["depth"] * 31]))
    values = block(table, list(range(1, 36)))
    year, month, depth = values[:, 2], values[:, 3], values[:, 4:]
    if not ((year >= 1800) & (year < 3000) & (month >= 1) & (month <= 12)).all():
        year, month = table.whole_numbers(3, 1800, 2999), table.whole_numbers(4, 1, 12)
    dates, real = days_of(months_of(year.astype(int), month.astype(int)))
    depth[np.isin(depth, _NO_READING) | (depth < 0)] = np.nan
    depth *= against_settings(table.account, dialect, MILLIMETRES).unit.mm
    series = regular(source.stem, dates[real], depth[real], DAY)
    lat, lon = values[-1, :2].tolist()
    return Found([replace(series, name=table.rows[0].iloc[-1], lat=lat, lon=lon)], [table.account])
