"""A notice: a warning or a remark, with a code, values, a severity and a remedy."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from regional.messages import Message

Severity = Literal["info", "warning"]

# Every kind by its code. Importing `regional.notices` fills it.
KINDS: dict[str, NoticeKind] = {}


@dataclass(frozen=True)
class NoticeKind:
    """One thing that regional may have to say. Call it with the values to get a `Notice`.

    Atlases store the `code` and the values, so neither a code nor a field may be renamed. The
    `text` and the `remedy` are templates with named fields, and may be reworded.
    """

    code: str
    severity: Severity
    text: str
    remedy: str = ""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z0-9_]+", self.code):
            raise ValueError(f"the code {self.code} is not in snake_case")
        if KINDS.setdefault(self.code, self) != self:
            raise ValueError(f"two notices have the code {self.code}")

    def __call__(self, **values: Any) -> Notice:
        return Notice(self.code, values)


class Notice(Message):
    """A warning or a remark. It is also the English string: what was found, then the remedy.

    Parameters
    ----------
    code
        What the notice is about. It never changes, so test for it and not for the wording.
    values
        The numbers and names that the text quotes.

    Attributes
    ----------
    severity : str
        "warning" if a result may be affected, and "info" if it only says what was done.
    text, remedy : str
        What was found, and what to do about it.
    """

    code: str
    severity: Severity
    text: Message
    remedy: Message

    def __new__(cls, code: str, values: Mapping[str, Any]) -> Notice:
        kind = KINDS[code]
        whole = Message(f"{kind.text} {kind.remedy}".strip(), values)
        self = str.__new__(cls, whole.template.format(**whole.values))
        self.template, self.values = whole.template, whole.values
        self.code, self.severity = code, kind.severity
        self.text, self.remedy = Message(kind.text, values), Message(kind.remedy, values)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Notice, (self.code, self.values)
