"""The unit of rainfall that a column's title states."""

from __future__ import annotations

import re
from typing import NamedTuple

from regional.arrays import Array
from regional.io.headers import plain, recognise

MM = {"mm": 1.0, "cm": 10.0, "in": 25.4, "m": 1000.0}
_SPELLINGS = {
    "mm": r"(?<![a-z])(?:mm|mil+imet(?:ro|re|er)s?)\b",
    "cm": r"\b(?:cm|centimet(?:ro|re|er)s?)\b",
    # A bare "in" is more often a preposition, and a bare "m" part of "a.m." or "kg m-2".
    "in": r"\b(?:inch(?:es)?|pol(?:egadas)?)\b|\bin(?=\.?\s*(?:[)\]/]|$)| (?:h|hr|per)\b)",
    "m": r"\bmet(?:ro|re|er)s\b|(?<=[ (\[])m(?=[)\]]|$)",
}
_FRACTIONS = {
    0.1: r"\b(?:0[.,]1|1/10)(?= ?(?:mm|in)\b)|\b(?:tenths?|decimos?)\b",
    0.01: r"\b(?:0[.,]01|1/100)(?= ?(?:mm|in)\b)|\b(?:hundredths?|centesimos?)\b",
}
_MINUTES = {"s": 1 / 60, "min(?:ut[eo])?": 1, "hr?|hour|hora": 60, "d|day|dia": 1440}
_PER_HECTARE = r"\bl\W+s\W.*ha\b"


class Unit(NamedTuple):
    """`mm` in one unit of the column. A rate gives them every `per_min` minutes."""

    mm: float
    per_min: float | None = None

    def over(self, minutes: Array | float) -> Array | float:
        """The factor that turns a rate into the depth of so many minutes; 1 for a depth."""
        return minutes / self.per_min if self.per_min else 1.0


def rain_unit(title: str) -> Unit | None:
    """The title's unit, if it states one.

    >>> rain_unit("Rain in mm"), rain_unit("RR (0.1 mm)"), rain_unit("10 min (in/hr)")
    (Unit(mm=1.0, per_min=None), Unit(mm=0.1, per_min=None), Unit(mm=25.4, per_min=60))
    """
    text = plain(title)
    if not recognise(title).role:  # a gauge's name, whose words are no units
        text = " ".join(re.findall(r"[(\[].*?[)\]]|_(?:mm|cm|in|inches)$", text))
    text = text.replace("_", " ")
    if re.search(_PER_HECTARE, text):
        return Unit(1e-4, 1 / 60)
    fraction = next((f for f, pattern in _FRACTIONS.items() if re.search(pattern, text)), 1.0)
    for name, spelling in _SPELLINGS.items():
        if found := re.search(spelling, text):
            rest = text[found.end() :]
            per = (
                minutes
                for word, minutes in _MINUTES.items()
                if re.match(rf"(?:\s*/\s*|[ .](?:p[eo]r )?)(?:{word})(?![a-z])", rest)
            )
            return Unit(fraction * MM[name], next(per, None))
    return Unit(fraction) if fraction == 0.1 else None
