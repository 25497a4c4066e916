"""A table as a group, with a variable for each column."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np
import pandas as pd

from regional.atlas.netcdf import Group
from regional.atlas.schema.texts import as_record, from_record
from regional.messages import Message

_MISSING_TEXT = "<NA>"
_UNITS = {"lat": "degrees_north", "lon": "degrees_east", "elevation_m": "m"}
_IN_MM = ("mean", "median", "daily_mean")


def _kind(column: pd.Series) -> str:
    if isinstance(column.dtype, pd.Int64Dtype):
        return "whole number or missing"
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return "true or false" if column.dtype == bool else "number"
    if column.dtype == object and any(isinstance(cell, Message) for cell in column):
        return "notice"
    return "text"


def _variable_name(title: str, number: int, dimension: str) -> str:
    """The column's title, unless a user gave it one that NetCDF cannot take, or that we use."""
    plain = re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,60}", title)
    ours = title == dimension or re.search(r"^column_\d+$|_character$|_record$", title)
    return title if plain and not ours else f"column_{number + 1}"


def table_group(table: pd.DataFrame, dimension: str = "row") -> Group:
    """The attribute `columns` lists each column's variable, title and kind, in order."""
    group, columns = Group(), []
    for number, (title, column) in enumerate(table.items()):
        name, kind = _variable_name(str(title), number, dimension), _kind(column)
        columns.append({"variable": name, "title": str(title), "kind": kind})
        if kind in ("text", "notice"):
            texts = np.where(column.isna(), _MISSING_TEXT, column.to_numpy(object))
            group.put_texts(name, dimension, map(str, texts))
        elif kind == "whole number or missing":
            group.put(name, dimension, column.to_numpy(float, na_value=np.nan))
        else:
            units = "mm" if name.endswith("_mm") or name in _IN_MM else _UNITS.get(name, "")
            group.put(name, dimension, column.to_numpy(), units)
        if kind == "notice":
            records = (json.dumps(as_record(cell)) for cell in column)
            group.put_texts(f"{name}_record", dimension, records)
    group.attributes["columns"] = json.dumps(columns)
    return group


def _column(group: Group, name: str, kind: str) -> Any:
    if kind == "notice":
        records = group.texts(f"{name}_record")
        notices = {record: from_record(json.loads(record)) for record in set(records)}
        return pd.Series([notices[record] for record in records], dtype=object)
    if kind == "text":
        texts = group.texts(name)
        texts[texts == _MISSING_TEXT] = None
        return texts
    if kind == "whole number or missing":
        return pd.array(group[name], "Int64")
    return group[name].astype(bool) if kind == "true or false" else group[name]


def read_table(group: Group) -> pd.DataFrame:
    """The table that `table_group` was given, with a plain index."""
    columns = json.loads(group.attributes["columns"])
    return pd.DataFrame({c["title"]: _column(group, c["variable"], c["kind"]) for c in columns})
