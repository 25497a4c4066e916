"""The translator: messages, labels, numbers and durations in one language."""

from __future__ import annotations

import math
import re
from functools import cache
from string import Formatter
from typing import Any

from regional.errors import InputError, suggest
from regional.language.catalogues import (
    COLUMN,
    ENGLISH,
    EXAMPLE,
    LANGUAGES,
    Key,
    read_translations,
)
from regional.language.labels import DURATION_FIELDS, LABELS, WORD_FIELDS
from regional.messages import Message, message
from regional.notices.record import Notice

_DURATION = re.compile(r"(\d+(?:\.\d+)?) ?(min|h|day)\b")
_FIELD = re.compile(r"\{[^{}]*\}")
_NO_BREAK_SPACE = "\u00a0"


def has_words(template: str) -> bool:
    """Whether a template has letters outside its fields, and so needs translating."""
    return any(letter.isalpha() for letter in _FIELD.sub("", template))


def separated(text: str) -> list[str]:
    """The notices that were `joined` into a text, such as a table's note; none if it is empty."""
    if type(text) is Message and not _FIELD.sub("", text.template).strip():
        return [notice for part in text.values.values() for notice in separated(part)]
    return [text] if text else []


class _LocalNumbers(Formatter):
    """`str.format`, with a language's decimal and thousands marks."""

    def __init__(self, decimal_mark: str, thousands_mark: str) -> None:
        self._marks = str.maketrans({".": decimal_mark, ",": thousands_mark})

    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        return text.translate(self._marks) if isinstance(value, int | float) else text


class Translator:
    """Words things in one language. By custom it is held in a variable named `_`.

    `untranslated` gathers the templates that were asked for and have no entry. They are shown
    in English.

    >>> _ = translator("pt")
    >>> _("{years:g} years", years=2.5)
    '2,5 anos'
    """

    def __init__(self, language: str) -> None:
        self.language = language
        self.untranslated: set[str] = set()
        self._translations: dict[Key, str] = {}
        self._decimal_mark = "."
        thousands_mark = ","
        if language != ENGLISH:
            from babel.numbers import get_decimal_symbol, get_group_symbol

            self._translations = read_translations(language)
            self._decimal_mark = get_decimal_symbol(language)
            thousands_mark = get_group_symbol(language)
        self._formatter = _LocalNumbers(self._decimal_mark, thousands_mark)

    def __call__(self, text: str, /, **values: Any) -> str:
        """Translate a message, a notice, or a template written out in the call with its values.

        A user's own text must not be passed as `text`. As a value it is left alone.
        """
        if not isinstance(text, Message):
            text = Message(text, values)
        if self.language == ENGLISH:
            return str(text)
        if isinstance(text, Notice):
            return f"{self(text.text)} {self(text.remedy)}".strip()
        template = self._template(text.template)
        if not text.values:
            return template
        shown = {name: self._value(name, value) for name, value in text.values.items()}
        return self._formatter.format(template, **shown)

    def _template(self, english: str) -> str:
        if (None, english) in self._translations:
            return self._translations[None, english]
        if has_words(english):
            self.untranslated.add(english)
        return english

    def _value(self, name: str, value: Any) -> Any:
        if isinstance(value, Message):
            if name in DURATION_FIELDS:
                return self.duration(self(value))
            return self(value)
        if isinstance(value, str) and name in DURATION_FIELDS:
            return self.duration(value)
        if isinstance(value, str) and name in WORD_FIELDS:
            return self.label(value)
        return value

    def label(self, stored: str) -> str:
        """A table's fixed word as people read it. Words may be joined, as in scaled+cetesb."""
        words = re.split(r"([+:])", stored)
        labels = [LABELS.get(word, word) for word in words]
        return "".join(self(label) if isinstance(label, Message) else label for label in labels)

    def column(self, name: str) -> str:
        """The name of a column of a printed table. Symbols such as t3 have no other name."""
        return self._translations.get((COLUMN, name), name)

    def study_text(self, text: str) -> str:
        """A study's name or source, which is translated only if it is regional's own."""
        return self._translations.get((EXAMPLE, text), text)

    def decimals(self, text: str) -> str:
        """Text that holds numbers, such as a formula, with this language's decimal mark."""
        return re.sub(r"(?<=\d)\.(?=\d)", self._decimal_mark, text)

    def formula(self, text: str) -> str:
        """As `decimals`. Where the decimal mark is a comma, semicolons part the arguments."""
        text = re.sub(r"(?<=^GAMLSS )[\w-]+", lambda family: self.label(family[0]), text)
        if self._decimal_mark == ",":
            text = text.replace(", ", "; ")
        return self.decimals(text)

    def number(self, value: float | None, digits: int | None = None) -> str:
        """A number with so many decimals, or with those it needs. A missing one is a dash."""
        if value is None or math.isnan(value):
            return "–"
        return self.decimals(f"{value:g}" if digits is None else f"{value:z.{digits}f}")

    def years(self, years: float) -> str:
        """A return period, as in 25 years."""
        return self(message("{years:g} years", years=years))

    def duration(self, text: str) -> str:
        """The durations in a text as people write them: 1 h, 2 days."""

        def spelled(found: re.Match[str]) -> str:
            number, unit = found.groups()
            if unit == "day":
                unit = self(message("day") if number == "1" else message("days"))
            return f"{self.decimals(number)}{_NO_BREAK_SPACE}{unit}"

        return _DURATION.sub(spelled, text)


@cache
def translator(language: str = ENGLISH) -> Translator:
    """The translator into "en" or "pt"."""
    if language not in LANGUAGES:
        raise InputError(
            message("there is no language '{language}'", language=language),
            suggest(str(language), LANGUAGES),
        )
    return Translator(language)
