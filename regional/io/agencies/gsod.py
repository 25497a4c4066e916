"""NOAA's Global Surface Summary of the Day: inches, with 99.99 for no reading."""

from __future__ import annotations

import re

from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Convention
from regional.io.units import INCHES

CONVENTION = Convention(
    "NOAA GSOD",
    roles={"prcp": "depth", "prcp_attributes": "flag"},
    unit=INCHES,
    # H and I mark a zero on a day that had no full report.
    flags={"h": "presumed", "i": "presumed"},
    missing=(99.99,),
)


def recognises(head: str) -> bool:
    return bool(re.match(r"(?=.*\bstation\b)(?=.*\bprcp\b).*\b(sndp|frshtt|mxspd|dewp)\b", head))


def read(source: Source, dialect: Dialect) -> Found:
    return read_plain(source, dialect, CONVENTION)
