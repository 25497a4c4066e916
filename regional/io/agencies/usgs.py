"""The USGS's RDB tables, in which parameter 00045 is the rain in inches."""

from __future__ import annotations

import re
from dataclasses import replace

from regional.errors import InputError
from regional.io.dialect import Dialect
from regional.io.plain_series import read_plain
from regional.io.readings import Found
from regional.io.sheets import HEAD_LINES
from regional.io.sources import Source
from regional.io.tables import Convention
from regional.io.units import INCHES

_HEADER = r"(?im)^(?=agency_cd\W+site_no\W+datetime)"
# The number of a series, the parameter, and for days the statistic "sum".
_RAIN = r"\b(?:\d+_)?00045(?:_00006)?\b"
# Words that stand for a reading: ice, equipment fault, discontinued, seasonal, maintenance.
_NO_READING = ("Ice", "Eqp", "Dis", "Ssn", "Mnt")
_ESTIMATED = dict.fromkeys(("e", "a:e", "p:e", "a e", "p e"), "estimated")


def recognises(head: str) -> bool:
    return bool(re.search(_HEADER, head))


def read(source: Source, dialect: Dialect) -> Found:
    dialect = replace(dialect, missing=(*dialect.missing, *_NO_READING))
    found = Found([], [])
    notes, *blocks = re.split(_HEADER, source.text)  # each site has a header of its own
    for number, block in enumerate(blocks, 1):
        titles = re.findall(_RAIN, block.partition("\n")[0])
        if not titles:
            continue
        if len(titles) > 1 and not dialect.rain_columns:
            raise InputError("the site has several series of rain", "Name one (--rain-column)")
        roles = dict.fromkeys(titles, "depth") | {f"{titles[0]}_cd": "flag"}
        convention = Convention("USGS", roles, INCHES, "end", flags=_ESTIMATED)
        # An error's line is counted from the top of the file, or of a later block.
        own = replace(source, name=f"{source.name} ({number})", data=block.encode())
        if number == 1 and (above := notes.count("\n")) < HEAD_LINES / 2:
            own = replace(source, data=("\n" * above + block).encode())
        series, accounts = read_plain(own, dialect, convention)
        found.series.extend(series)
        found.accounts.extend(accounts)
    return found
