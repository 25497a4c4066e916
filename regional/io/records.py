"""The records that a web service gives as JSON or XML, as the text of a table."""

from __future__ import annotations

import csv
import io
import json
import re
from collections import Counter
from typing import Any
from xml.etree import ElementTree

from regional.errors import InputError
from regional.messages import message

Record = dict[str, Any]
_JSON = re.compile(r'\s*(?:\{\s*"|\[\s*\{)')
_XML = re.compile(r"\s*<(?:\?xml|Data(?:Set|Table)\b)")
_MOST_CELLS = 100_000_000  # records with ever new fields would make a huge, empty table


def _flat(record: Record) -> Record:
    """A record with the fields of the objects inside it, which keep their own names."""
    fields: Record = {}
    for key, value in record.items():
        inner = _flat(value) if isinstance(value, dict) else {key: value}
        fields |= {f"{key} {name}" if name in fields else name: v for name, v in inner.items()}
    return fields


def _tables_in(value: Any) -> list[list[Record]]:
    """Each list of records in a JSON value. Lists of one length side by side are columns."""
    if isinstance(value, list):
        if not value or not all(isinstance(item, dict) for item in value):
            return []
        # Answers that were saved together each hold a list of their own.
        inner = [(item, _tables_in(item)) for item in value]
        if all(len(tables) == 1 for _, tables in inner):
            return [[_labels(item) | row for item, (rows,) in inner for row in rows]]
        return [[_flat(item) for item in value]]
    if not isinstance(value, dict):
        return []
    tables = [
        _with_units(table, value.get(f"{key}_units"))
        for key, item in value.items()
        for table in _tables_in(item)
    ]
    columns = {key: item for key, item in value.items() if isinstance(item, list)}
    if not tables and len(columns) > 1 and len(set(map(len, columns.values()))) == 1:
        rows = zip(*columns.values(), strict=True)
        return [[dict(zip(columns, row, strict=True)) for row in rows]]
    return tables


def _with_units(table: list[Record], units: Any) -> list[Record]:
    """The records with the units in their titles, where "hourly_units" stands beside "hourly"."""
    if not isinstance(units, dict):
        return table
    return [{f"{k} ({units[k]})" if k in units else k: v for k, v in row.items()} for row in table]


def _labels(answer: Record) -> Record:
    """What an answer says beside its records, such as their station; less its HTTP status."""
    skipped = ("status", "code", "message")
    return {k: v for k, v in answer.items() if k not in skipped and not isinstance(v, list | dict)}


def _from_json(text: str) -> list[Record]:
    decoder, values, at = json.JSONDecoder(parse_float=str), [], 0
    text = text.strip()
    while at < len(text):  # there may be a value on each line
        value, at = decoder.raw_decode(text, at)
        values.append(value)
        while text[at : at + 1].isspace():
            at += 1
    tables = _tables_in(values[0] if len(values) == 1 else values)
    if len(tables) > 1:
        raise InputError("the JSON holds several lists of records", "Save the one of rain alone")
    return tables[0] if tables else []


def _from_xml(text: str) -> list[Record]:
    """The commonest element that holds only fields."""
    if "<!DOCTYPE" in text:  # whose entities could expand without end
        return []
    rows = [
        element
        for element in ElementTree.fromstring(text.strip()).iter()
        if any(field.text for field in element) and not any(map(len, element))
    ]
    tag = max(counts := Counter(row.tag for row in rows), key=counts.__getitem__, default="")
    return [
        {field.tag.rpartition("}")[2]: field.text for field in row}
        for row in rows
        if row.tag == tag
    ]


def as_table(text: str) -> tuple[str, str]:
    """The text as CSV with "JSON" or "XML", if it is either; or else itself with "".

    >>> as_table('{"items": [{"date": "2020-01-31", "rain": 1.50}]}')
    ('date,rain\\n2020-01-31,1.50\\n', 'JSON')
    """
    container = "JSON" if _JSON.match(text) else "XML" if _XML.match(text) else ""
    if not container:
        return text, ""
    try:
        records = _from_json(text) if container == "JSON" else _from_xml(text)
    except InputError:
        raise
    except (ValueError, ElementTree.ParseError, RecursionError) as error:
        cause = message("the file is damaged ({detail})", detail=str(error)[:80])
        raise InputError(cause, "Download it again") from None
    titles = list(dict.fromkeys(title for record in records for title in record))
    if len(titles) < 2 or len(titles) * len(records) > _MOST_CELLS:
        cause = message("the {container} holds no table of records", container=container)
        raise InputError(
            cause, "Download it again, or open it in a spreadsheet and save it as xlsx"
        )
    table = csv.DictWriter(written := io.StringIO(), titles, lineterminator="\n")
    table.writeheader()
    table.writerows(records)
    return written.getvalue(), container
