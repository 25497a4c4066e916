"""Australia's Bureau of Meteorology, whose quality column says only if a day was checked yet."""

from __future__ import annotations

from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Convention
from regional.io.vocabulary import squeezed

CONVENTION = Convention("Bureau of Meteorology", flags={"y": "good", "n": "good"})


def recognises(head: str) -> bool:
    return "bureauofmeteorologystationnumber" in squeezed(head.partition("\n")[0])


def read(source: Source, dialect: Dialect) -> Found:
    return read_plain(source, dialect, CONVENTION)
