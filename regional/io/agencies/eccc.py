"""Environment and Climate Change Canada's daily data, with the flags of its legend."""

from __future__ import annotations

import re

from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Convention
from regional.io.vocabulary import squeezed

CONVENTION = Convention(
    "ECCC",
    roles={
        "total precip (mm)": "depth",
        "total_precipitation": "depth",
        "climate id": "station",
        "climate_identifier": "station",
    },
    flags={
        "a": "total",
        "f": "total",  # and estimated
        "c": "carried",  # it rained, but the amount is uncertain
        "l": "carried",  # it may have rained
        "e": "estimated",
        "m": "missing",
        "^": "doubtful",  # from incomplete data
    },
)


def recognises(head: str) -> bool:
    return bool(re.search("totalprecip(itation)?flag", squeezed(head)))


def read(source: Source, dialect: Dialect) -> Found:
    return read_plain(source, dialect, CONVENTION)
