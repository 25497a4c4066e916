"""The European Climate Assessment & Dataset: tenths of a mm, with a quality code."""

from __future__ import annotations

import re

from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Convention
from regional.io.units import TENTHS

CONVENTION = Convention(
    "ECA&D",
    roles={"rr": "depth", "q_rr": "flag", "souid": "other"},
    unit=TENTHS,
    flags={"1": "doubtful", "9": "missing"},
)


def recognises(head: str) -> bool:
    return bool(re.search(r"souid\W+date\W+rr\W+q_rr", head))


def read(source: Source, dialect: Dialect) -> Found:
    return read_plain(source, dialect, CONVENTION)
