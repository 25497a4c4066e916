"""A season as some months of the year: how it is written, and how it is named."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from regional.errors import InputError
from regional.messages import Message, joined, message

Season = tuple[int, ...]  # months from 1 to 12, in the order in which they come
Months = str | int | Iterable[int] | None  # a season as a user gives it

YEAR: Season = tuple(range(1, 13))
NAMES = (
    message("January"), message("February"), message("March"), message("April"),
    message("May"), message("June"), message("July"), message("August"),
    message("September"), message("October"), message("November"), message("December"),
)  # fmt: skip
_ENGLISH = [name.template.lower() for name in NAMES]
_PORTUGUESE = (
    "janeiro", "fevereiro", "marco", "abril", "maio", "junho",
    "julho", "agosto", "setembro", "outubro", "novembro", "dezembro",
)  # fmt: skip
_LETTERS = 3  # tell any two months apart, in either language


def _month(word: str) -> int:
    word = word.strip(" .")
    if re.fullmatch(r"\d\d?(\.0)?", word) and float(word) in YEAR:
        return int(float(word))
    for number, names in enumerate(zip(_ENGLISH, _PORTUGUESE, strict=True), 1):
        if len(word) >= _LETTERS and any(name.startswith(word) for name in names):
            return number
    cause = message("'{text}' is not a month", text=word)
    raise InputError(cause, "Write the months as in 5-9, nov-mar or mai,jun", place="months")


def run_of(first: int, length: int) -> Season:
    """So many months in a row.

    >>> run_of(11, 4)
    (11, 12, 1, 2)
    """
    return tuple((first - 1 + later) % 12 + 1 for later in range(length))


def runs_in(months: Iterable[int]) -> list[Season]:
    """The unbroken runs that some months make. One may cross the new year."""
    chosen, runs = set(months), []
    for first in sorted(chosen):
        if (first - 2) % 12 + 1 not in chosen:
            length = [month in chosen for month in run_of(first, 12)].index(False)
            runs.append(run_of(first, length))
    return runs or [YEAR]


def parse_months(months: str | int | Iterable[int]) -> Season:
    """The months that a user means, by number or by English or Portuguese name.

    >>> parse_months("nov-mar"), parse_months("mai,jun"), parse_months([1, 12])
    ((11, 12, 1, 2, 3), (5, 6), (12, 1))
    """
    if isinstance(months, str) or not isinstance(months, Iterable):
        text = str(months)
    else:
        text = ",".join(map(str, months))
    text = unicodedata.normalize("NFKD", text.casefold()).replace("\N{COMBINING CEDILLA}", "")
    chosen: set[int] = set()
    for part in re.split("[,;]", text):
        ends = [_month(word) for word in re.split(r"[-–]| a | to ", part, maxsplit=1)]
        chosen.update(run_of(ends[0], (ends[-1] - ends[0]) % 12 + 1))
    return tuple(month for run in runs_in(chosen) for month in run)


def season_of(months: Iterable[int]) -> Season | None:
    """The months in their order; None if they are the whole year."""
    season = parse_months(months)
    return None if season == YEAR else season


def season_label(months: Season) -> str:
    """The season as tables give it, in every language. `parse_months` reads it back.

    >>> season_label((11, 12, 1)), season_label((7,))
    ('nov-jan', 'jul')
    """
    ends = [dict.fromkeys([run[0], run[-1]]) for run in runs_in(months)]
    return ",".join("-".join(_ENGLISH[month - 1][:_LETTERS] for month in run) for run in ends)


def season_title(months: Season) -> Message:
    """The season in words, such as May to September."""
    return joined(
        message("{first} to {last}", first=NAMES[run[0] - 1], last=NAMES[run[-1] - 1])
        if len(run) > 1
        else NAMES[run[0] - 1]
        for run in runs_in(months)
    )
