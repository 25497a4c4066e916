"""What a column's title says that it holds."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from regional.errors import InputError
from regional.geography.coordinates import SIDES
from regional.io.cells import ungrouped
from regional.io.vocabulary import (
    DURATIONS,
    NUMBERS,
    RAIN_RANKS,
    ROLES,
    UNITS,
    WORDS,
    spaced,
    words_of,
)
from regional.series.durations import Duration, parse_duration

TIME_ROLES = ("date", "start", "end", "time", "year", "month", "day", "day_of_year")
PERHAPS_RAIN = 99  # the rank of a title that may mean rainfall, below all that must
_LONGEST_TITLE = 200
_DEPTH_UNITS = {"mm", "cm", "in"}
_TELLING = ("rain", "maximum", "other", "intensity", "flag")
_KNOWN = frozenset(UNITS).union(
    *(WORDS[kind] for kind in (*_TELLING, "perhaps_rain", "total", "annual", "monthly")),
    WORDS["qualifiers"],
    WORDS["fillers"],
)


def _spellings(*units: str) -> str:
    words = (word for word, unit in DURATIONS.items() if unit in units)
    return "|".join(sorted(words, key=len, reverse=True))


# GMT-03:00 is a local time, and not UTC.
_OTHER_ZONE = re.compile(r"\b(?:utc|gmt) ?[+-] ?(?!0+\b(?!:3))\d\d?(?::?\d\d)?")
_BRACKETS = re.compile(r"[(\[].*?[)\]]")
_GLUED = re.compile(
    "|".join(sorted((w for w in _KNOWN | set(DURATIONS) if len(w) > 1), key=len, reverse=True))
)
_HOURS_AND_MINUTES = re.compile(
    rf"(?<![\d.,:])(\d+) ?(?:(?:{_spellings('h')}) ?(?:e |and )?|:)([0-5]\d)(?::00)?"
    rf"(?: ?(?:{_spellings('min', 'h')}))?(?![a-z\d])"
)
# After a slash, a span of time belongs to a rate, as in mm/10min.
_AMOUNT = re.compile(
    rf"(?<![\d/.,])(\d+/[1-9]\d?|\d+(?:[.,]\d+)?|\b(?:{'|'.join(NUMBERS)})(?=[ -]))[ -]?"
    rf"\(?({_spellings('min', 'h', 'day')}|')\)?(?![a-z])"
)
_ADJECTIVE = re.compile(rf"\b({_spellings('daily', 'hourly')})\b")


class Header(NamedTuple):
    """What a title says.

    `role` is a role of the vocabulary, "depth", "flag", "other" for another variable, or empty.
    `name` holds the words that the vocabulary lacks, which may be a gauge's name.
    """

    role: str
    rank: int = 0
    units: tuple[str, ...] = ()
    duration: Duration | None = None
    name: str = ""


def amount_of(text: str, unit: str) -> str:
    """A duration's number with a decimal point. Only minutes run to thousands, as in 1.440."""
    return ungrouped(text) if unit == "min" else text.replace(",", ".")


def find_duration(text: str) -> tuple[Duration | None, str]:
    """The duration that a plain text spells, and the rest of the text.

    >>> [str(find_duration(text)[0]) for text in ("5 mins", "1h30", "24 std", "1/2 h", "um dia")]
    ['5min', '90min', '24h', '30min', '1day']
    """
    if found := _HOURS_AND_MINUTES.search(text):
        spelling = f"{60 * int(found[1]) + int(found[2])}min"
    elif found := _AMOUNT.search(text):
        amount, unit = NUMBERS.get(found[1], found[1]), DURATIONS.get(found[2], "min")
        above, _, below = amount_of(amount, unit).partition("/")
        spelling = f"{float(above) / float(below or 1):f}{unit}"
    elif found := _ADJECTIVE.search(text):
        spelling = "1day" if DURATIONS[found[1]] == "daily" else "1h"
    else:
        return None, text
    try:
        return parse_duration(spelling), f"{text[: found.start()]} {text[found.end() :]}"
    except InputError:
        return None, text


def is_unit(cell: str) -> bool:
    """Whether a cell holds only a unit, as in a row under the header."""
    words = set(re.findall(r"[a-z]+", spaced(cell)))
    known = set(UNITS) | WORDS["other_units"] | WORDS["unknown_units"]
    if words & known:
        return words <= known | WORDS["qualifiers"] | WORDS["fillers"] | set(DURATIONS)
    return cell.strip("()[] ") in ("%", "°")


def without_unit(title: str) -> str:
    """A title less the unit at its end: the name of the gauge in 'Erechim (mm)'."""
    found = re.fullmatch(r"(.+?)\s*[(\[]([^(\[]*)[)\]]", title)
    return found[1] if found and is_unit(found[2]) else title


def _unglued(word: str) -> list[str]:
    """The known words that were run together in this one, as in 'totalprecipmm'."""
    if word in _KNOWN or word in ROLES:
        return [word]
    parts = _GLUED.findall(word)
    telling = any(part in WORDS[kind] for part in parts for kind in _TELLING if len(part) > 2)
    return parts if telling and "".join(parts) == word else [word]


def _named_role(text: str) -> tuple[str, int] | None:
    """The role whose name the whole title is, apart from units and remarks in brackets."""
    for version in (text, _BRACKETS.sub(" ", text)):
        every = re.findall(r"[a-z0-9]+", version)
        words = [word for word in every if word not in WORDS["fillers"]]
        core = [word for word in words if word not in UNITS]
        for key in (every, words, core):
            if "".join(key) in ROLES:
                return ROLES["".join(key)]
        angle = ROLES.get("".join(word for word in core if word not in SIDES))
        if angle and angle[0] in ("lat", "lon"):
            return angle
    return None


@lru_cache(maxsize=8192)
def recognise(title: str) -> Header:
    """The meaning of a column's title.

    >>> recognise("Precipitação (mm)").role, str(recognise("max_1day_mm").duration)
    ('depth', '1day')
    >>> recognise("Maximiliano de Almeida").role, recognise("Tmax").role
    ('', 'other')
    """
    if len(title) > _LONGEST_TITLE:
        return Header("", name=title)
    text = _OTHER_ZONE.sub(" ", spaced(title))
    units = tuple(UNITS[word] for word in words_of(text) if word in UNITS)
    if not re.search(r"\d ?[a-z']", _BRACKETS.sub(" ", text)) and (named := _named_role(text)):
        return Header(*named, units, find_duration(text)[0] if named[0] == "intensity" else None)
    text = re.sub(r"[a-z]+", lambda found: " ".join(_unglued(found[0])), text)
    duration, text = find_duration(text)
    words = re.findall(r"[a-z0-9]+", re.sub(r"0[.,]0?1|1/100?|m-2|[hds]-1|[x*] ?10\b", " ", text))
    words = [word for word in words if word not in DURATIONS or word in UNITS]
    units = tuple(UNITS[word] for word in words if word in UNITS)
    name = " ".join(word for word in words if word not in _KNOWN)
    if re.search(r"[^\W\d_a-zA-Z\xaa-\u036f]", title):  # letters of another script
        name = title
    role, rank = _described_role(title, words, units, duration, name)
    return Header(role, rank, units, duration, name)


def _described_role(
    title: str, words: list[str], units: tuple[str, ...], duration: Duration | None, name: str
) -> tuple[str, int]:
    """The role and rank of a title that describes its column in several words."""

    def has(kind: str) -> bool:
        return not WORDS[kind].isdisjoint(words)

    in_depth_units = not _DEPTH_UNITS.isdisjoint(units)
    bracketed = words_of(" ".join(_BRACKETS.findall(title)))
    if (
        has("flag")
        and not in_depth_units
        and (set(name.split()) <= WORDS["about_flags"] or has("rain"))
    ):
        return "flag", 0
    if "%" in title or "°" in title or not WORDS["other_units"].isdisjoint(bracketed):
        return "other", 0
    if has("other"):
        # 'Snow depth' is another variable, 'Rain and snow (mm)' is not, and 'Vento Sul' is a place.
        says_rain = any(word in RAIN_RANKS and word != "depth" for word in words)
        if says_rain and in_depth_units:
            return "depth", PERHAPS_RAIN
        return ("other" if says_rain or duration or not name else ""), 0
    if any(ROLES.get(word, ("",))[0] in ("date", "start", "end") for word in name.split()):
        return "", 0  # the date of a maximum
    if has("intensity"):
        return "intensity", 0
    if has("rain"):
        return "depth", min(RAIN_RANKS[word] for word in words if word in RAIN_RANKS)
    if name:
        measured = duration and (in_depth_units or has("maximum") or has("perhaps_rain"))
        return ("depth", PERHAPS_RAIN) if measured or name == "x" else ("", 0)
    if duration or in_depth_units or has("maximum") or has("perhaps_rain"):
        return "depth", PERHAPS_RAIN
    return "", 0
