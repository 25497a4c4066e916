"""INMET: yearly files of automatic stations, and BDMEP's old and new exports."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from regional.errors import InputError
from regional.io.agencies.common import Reading, block, body, brazilian_offset, position, stated
from regional.io.cells import Dialect
from regional.io.sources import Source
from regional.series.durations import DAY
from regional.series.time_series import regular


def recognises(head: str) -> bool:
    return any(mark in head for mark in ("codigo (wmo)", "codigo estacao:", "bdmep - inmet"))


def read(source: Source, dialect: Dialect) -> Reading:
    header, wanted = r"^(Estacao;Data|Data(?! (de|inicial|final))[^:\n]*;)", r"^(Data|Hora|Precip)"
    above, table = body(source, header, replace(dialect, date_order="dmy"), wanted)
    if stated(above, "Periodicidade").lower().startswith("mensal"):
        raise InputError("these are monthly values", "Ask BDMEP for daily data", file=source.name)
    rain = [c for c, title in enumerate(table.titles) if title.lower().startswith("precip")]
    if not rain:
        raise InputError(
            "this INMET file has no rainfall column",
            "Request it again with 'PRECIPITACAO TOTAL'",
            file=source.name,
        )
    name = stated(above, "(?:Nome|Esta)")
    old = re.fullmatch(r"(.*?)\s*\(OMM: *(\w+)\)", name)
    code, name = (old[2], old[1]) if old else (stated(above, "Codigo"), name)
    times, depth = table.times(0)[0], block(table, rain[:1])[:, 0]
    depth[depth < 0] = np.nan
    hourly = table.titles[1].lower().startswith("hora") and not old
    if hourly:
        # A time is the end of its hour.
        table.rows[1] = table.rows[1].str.replace(r"\D", "", regex=True).str.zfill(4).str[:2]
        times = times + (table.whole_numbers(1, 0, 23) - 1).astype("m8[h]")
    state = stated(above, "UF")
    series = replace(
        regular(code or source.stem, times, depth, 60 if hourly else DAY),
        name=name,
        utc=hourly,
        utc_offset=brazilian_offset(state) if state else None,
        **position(*(stated(above, key) for key in ("Latitude", "Longitude", "Altitude"))),  # type: ignore[arg-type]
    )
    return Reading([series], [])
