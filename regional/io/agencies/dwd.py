"""Germany's DWD, Climate Data Center: mm, with times in UTC at the end of the step."""

from __future__ import annotations

from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Convention
from regional.io.units import MILLIMETRES
from regional.io.vocabulary import squeezed

CONVENTION = Convention(
    "DWD",
    roles=dict.fromkeys(("rs", "rsk", "r1", "rws_10", "rs_05", "rs_01"), "depth")
    | {"mess_datum_beginn": "start", "mess_datum_ende": "end", "qn": "other"},
    unit=MILLIMETRES,
    stamps="end",
    utc=True,
    runs=True,
)


def recognises(head: str) -> bool:
    return all(title in squeezed(head[:200]) for title in ("stationsid", "messdatum"))


def read(source: Source, dialect: Dialect) -> Found:
    return read_plain(source, dialect, CONVENTION)
