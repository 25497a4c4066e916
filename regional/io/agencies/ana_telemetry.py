"""ANA's telemetric stations, from its web service: the adopted rain, with a code of quality."""

from __future__ import annotations

from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Convention
from regional.io.units import MILLIMETRES
from regional.io.vocabulary import squeezed

CONVENTION = Convention(
    "ANA HidroWebService",
    roles={
        "chuva_adotada": "depth",
        "chuva_adotada_status": "flag",
        "data_hora_medicao": "date",
        "chuva_acumulada": "other",
        "chuva_acumulada_status": "other",
    },
    unit=MILLIMETRES,
    stamps="end",
    flags={"1": "doubtful", "2": "doubtful"},  # suspect, and bad
)


def recognises(head: str) -> bool:
    return "chuvaadotada" in squeezed(head.partition("\n")[0])


def read(source: Source, dialect: Dialect) -> Found:
    return read_plain(source, dialect, CONVENTION)
