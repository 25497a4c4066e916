"""GHCN-Daily's inventory, `ghcnd-stations.txt`, whose columns have fixed widths and no titles."""

from __future__ import annotations

import re

import pandas as pd

_LINE = re.compile(r"[A-Z]{2}[\w-]{9} [ \d-]{3}\.\d{4} [ \d-]{4}\.\d{4} ")
# From section IV of the data set's readme.txt.
_COLUMNS = {
    "station": (0, 11),
    "lat": (12, 20),
    "lon": (21, 30),
    "elevation_m": (31, 37),
    "state": (38, 40),
    "name": (41, 71),
}


def recognises(data: bytes) -> bool:
    return bool(_LINE.match(data[:100].decode("utf-8-sig", "replace")))


def read(text: str) -> pd.DataFrame:
    lines = pd.Series([line for line in text.split("\n") if line.strip()])
    return pd.DataFrame({title: lines.str[start:end] for title, (start, end) in _COLUMNS.items()})
