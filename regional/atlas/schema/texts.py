"""Notices and messages as JSON, with their English text for other programs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from regional.messages import Message
from regional.notices import KINDS, Notice


def as_record(value: Any) -> Any:
    """A notice or message as a dict; any other text or number as it is."""
    if not isinstance(value, Message):
        return value
    values = {name: as_record(one) for name, one in value.values.items()}
    if isinstance(value, Notice):
        return {"code": value.code, "severity": value.severity, "text": value, "values": values}
    return {"template": value.template, "values": values}


def from_record(record: Any) -> Any:
    """The notice, message, text or number that `as_record` was given."""
    if not isinstance(record, dict):
        return record
    values = {name: from_record(one) for name, one in record["values"].items()}
    if "template" in record:
        return Message(record["template"], values)
    if record["code"] not in KINDS:  # from a later release
        return KINDS["stored_sentence"](sentence=record["text"])
    return Notice(record["code"], values)


def as_records(texts: Iterable[str]) -> list[Any]:
    """`as_record` of each."""
    return [as_record(text) for text in texts]


def from_records(records: Iterable[Any]) -> list[str]:
    """`from_record` of each."""
    return [from_record(record) for record in records]
