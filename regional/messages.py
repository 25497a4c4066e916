"""Text for users that can still be translated after its values are filled in."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any


class Message(str):
    """An English string that remembers its template and values.

    Programs can treat it as the plain string. `regional.language` shows it in another language.
    Adding to it or slicing it gives a plain string, so use `message` and `joined` to build on it.
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, values: Mapping[str, Any]) -> Message:
        plain = {name: _plain(value) for name, value in values.items()}
        self = super().__new__(cls, template.format(**plain) if plain else template)
        self.template, self.values = template, plain
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.template, self.values)


def _plain(value: Any) -> Any:
    """A value as a number, a text or a message, so that it can be stored as JSON."""
    if isinstance(value, Message):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if getattr(value, "shape", None) == () and value.dtype.kind in "iuf":
        return value.item()
    return value if isinstance(value, int | float) else str(value)


def message(template: str, /, **values: Any) -> Message:
    """Fill in a template, and mark it for translation.

    Parameters
    ----------
    template
        English text with named fields, as for `str.format`. It must be written out in the call.
    **values
        The fields. A number gets the reader's decimal mark, and a message is translated in its
        turn. Any other text, such as a user's, stays as it is.

    Returns
    -------
    Message
        The English text.

    Examples
    --------
    >>> message("the record has {years} years", years=3)
    'the record has 3 years'
    """
    return Message(template, values)


def joined(parts: Iterable[object], separator: str = ", ") -> Message:
    """Join some texts, so that the messages among them can still be translated.

    >>> joined([message("line {number}", number=3), "a.csv"])
    'line 3, a.csv'
    """
    values = {f"part{number}": part for number, part in enumerate(parts)}
    return Message(separator.join("{" + name + "}" for name in values), values)
