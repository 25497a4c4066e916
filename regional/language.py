"""Translations, stored as data and looked up by their English text.

A key may hold `{}` for a value, so a sentence stored in an atlas is translated when it is shown.
"""

from __future__ import annotations

import re
import tomllib
from functools import cache
from importlib.resources import files

import pandas as pd

from regional.errors import InputError, suggest

LANGUAGES = ("en", "pt")


class Translator:
    def __init__(self, language: str) -> None:
        file = files("regional.report") / "translations" / f"{language}.toml"
        self.language, self.texts = language, dict[str, str](tomllib.loads(file.read_text("utf-8")))
        keys = sorted((key for key in self.texts if "{}" in key), key=len, reverse=True)
        self._patterns = [
            (re.compile(re.escape(key).replace(r"\{\}", "(.*?)"), re.S), key) for key in keys
        ]

    def __call__(self, text: str) -> str:
        if text in self.texts:
            return self.texts[text]
        for pattern, key in self._patterns:
            if found := pattern.fullmatch(text):
                values = (
                    self.decimals(v) if re.fullmatch(r"-?\d+\.\d+", v) else self(v)
                    for v in found.groups()
                )
                return self.texts[key].format(*values)
        return text

    def decimals(self, text: str) -> str:
        """The text with this language's decimal mark."""
        return text if self.language == "en" else re.sub(r"(?<=\d)\.(?=\d)", ",", text)

    def number(self, value: float, digits: int | None = None) -> str:
        if pd.isna(value):
            return "–"
        return self.decimals(f"{value:g}" if digits is None else f"{value:z.{digits}f}")

    def duration(self, text: str) -> str:
        """A duration as people write it: 1 h, 2 days."""
        number, unit = re.fullmatch(r"([\d.,]*)\s*(.*)", text).groups()  # type: ignore[union-attr]
        unit = self("day" if number == "1" else "days") if unit == "day" else unit
        return f"{self.decimals(number)}\u00a0{unit}"


@cache
def translator(language: str = "en") -> Translator:
    if language not in LANGUAGES:
        raise InputError(f"there is no language '{language}'", suggest(language, LANGUAGES))
    return Translator(language)
