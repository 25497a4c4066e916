"""The Netherlands' KNMI: tenths of a mm, with −1 for a trace and hours that end in UTC."""

from __future__ import annotations

import re

from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Convention
from regional.io.units import TENTHS

CONVENTION = Convention(
    "KNMI",
    roles={"rh": "depth", "rd": "depth"},
    unit=TENTHS,
    stamps="end",
    utc=True,
    traces=(-1,),
)


def recognises(head: str) -> bool:
    return bool(re.search(r"stn\W+yyyymmdd\b.*\br[hd]\b", head))


def read(source: Source, dialect: Dialect) -> Found:
    return read_plain(source, dialect, CONVENTION)
