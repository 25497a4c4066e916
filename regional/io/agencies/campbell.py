"""Campbell Scientific's TOA5 logger files, which stamp a total when its interval ends."""

from __future__ import annotations

from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Convention

CONVENTION = Convention("Campbell TOA5", stamps="end")


def recognises(head: str) -> bool:
    return head.lstrip('"').startswith("toa5")


def read(source: Source, dialect: Dialect) -> Found:
    return read_plain(source, dialect, CONVENTION)
