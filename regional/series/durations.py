"""Durations: sliding windows (`10min`, `24h`) and fixed daily readings (`1day`)."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from regional.errors import InputError
from regional.messages import message

HOUR = 60  # minutes
DAY = 1440
_UNITS = {
    1: "m min mins minute minutes minuto minutos",
    HOUR: "h hr hrs hour hours hora horas",
    DAY: "d day days dia dias",
}
_MINUTES = {word: minutes for minutes, words in _UNITS.items() for word in words.split()}
_SPELLING = re.compile(r"(\d+(?:[.,]\d+)?)[\s_-]*([a-z]+)\.?")


@dataclass(frozen=True)
class Duration:
    """A length of time. It is `fixed` if it is made of daily readings, and else it slides."""

    minutes: float
    fixed: bool = False

    def __str__(self) -> str:
        if self.fixed:
            return f"{self.minutes / DAY:g}day"
        if self.minutes % HOUR == 0:
            return f"{self.minutes / HOUR:g}h"
        return f"{self.minutes:g}min"

    def __lt__(self, other: Duration) -> bool:
        return (self.minutes, not self.fixed) < (other.minutes, not other.fixed)


def parse_duration(text: str | Duration) -> Duration:
    """The duration that this text spells.

    >>> [str(parse_duration(text)) for text in ("90 min", "1440min", "2 dias")]
    ['90min', '24h', '2day']
    """
    if isinstance(text, Duration):
        return text
    found = _SPELLING.fullmatch(str(text).strip().lower())
    if found and found[2] in _MINUTES:
        number, unit = float(found[1].replace(",", ".")), _MINUTES[found[2]]
        if number > 0 and (unit != DAY or number.is_integer()):
            return Duration(round(number * unit, 6), unit == DAY)
    raise InputError(
        message("'{text}' is not a duration", text=text),
        "Write 10min, 1h or 24h for a sliding window, and 1day or 2day for daily readings",
    )


def listed(values: str | Iterable[str | Duration]) -> list[str]:
    """Durations given as a list or as comma-separated text, spelled as they were given."""
    words = values.split(",") if isinstance(values, str) else values
    return list(dict.fromkeys(str(word).strip() for word in words))


def e_folds(first: str | Duration, second: str | Duration) -> float:
    """How far apart two durations are, as the natural logarithm of the longer over the shorter.

    >>> round(e_folds("1h", "1day"), 2)
    3.18
    """
    return abs(math.log(parse_duration(first).minutes / parse_duration(second).minutes))


def distance_from_a_day(duration: str | Duration) -> tuple[float, bool]:
    """A key that sorts the durations nearest a day first, and a sliding one before a fixed one."""
    return e_folds(duration, Duration(DAY)), parse_duration(duration).fixed


def sliding_factor(steps: float) -> float:
    """A sliding maximum over one made of this many fixed steps: n / (n − 1/8) (Weiss 1964).

    >>> [round(sliding_factor(n), 2) for n in (1, 2, 3)]
    [1.14, 1.07, 1.04]
    """
    return steps / (steps - 1 / 8)
