"""INMET: yearly files of automatic stations, and BDMEP's old and new exports."""

from __future__ import annotations

import re
from dataclasses import replace

from regional.errors import InputError
from regional.io.agencies.common import (
    body,
    brazilian_offset,
    brazilian_offset_at,
    depths,
    position,
    stated,
)
from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.steps import settle_stamps
from regional.io.tables import Convention
from regional.io.units import MILLIMETRES
from regional.series.durations import DAY
from regional.series.time_series import regular

_PREAMBLE = re.compile(r"codigo \(wmo\)|codigo estacao:|bdmep - inmet")
# The web site's table, the API's, and a yearly file that has lost its preamble.
_BARE_TABLE = re.compile(r"hora \(?utc.*(chuva \(mm\)|total, hor)|^(?=.*hr[ _]?medicao).*chuva")
_CONVENTION = Convention("INMET", unit=MILLIMETRES, stamps="end", utc=True)


def recognises(head: str) -> bool:
    return bool(_PREAMBLE.search(head) or _BARE_TABLE.search(head.partition("\n")[0][:1000]))


def read(source: Source, dialect: Dialect) -> Found:
    if not _PREAMBLE.search(source.text[:8000].lower()):
        return read_plain(source, dialect, _CONVENTION)
    header = r'^"?(Estacao"?[;,\t]"?Data|Data(?! (de|inicial|final))[^:\n]*[;,\t])'
    above, table = body(source, "INMET", header, dialect, r"^(Data|Hora|Precip)")
    table.convention = _CONVENTION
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
    times, depth = table.times(table.use(0, "date"), "dmy")[0], depths(table, rain[:1])[:, 0]
    hourly = len(table.titles) > 2 and table.titles[1].lower().startswith("hora") and not old
    if hourly:
        minutes = table.minutes_of_day(table.use(1, "time")) - 60 * settle_stamps(table, "")
        times = times.astype("M8[D]") + minutes.astype("m8[m]")
    place = position(*(stated(above, key) for key in ("Latitude", "Longitude", "Altitude")))
    offset = None
    if state := stated(above, "UF"):
        offset = brazilian_offset(state)
    elif hourly:  # BDMEP names no state
        offset = brazilian_offset_at(place["lat"], place["lon"])
    series = replace(
        regular(code or source.stem, times, depth, 60 if hourly else DAY),
        name=name,
        utc=hourly,
        utc_offset=offset,
        **place,
    )
    return Found([series], [table.account])
