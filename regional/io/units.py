"""Units of rainfall, as titles and notes state them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from regional.arrays import Array
from regional.io.headers import recognise
from regional.io.vocabulary import DURATIONS, UNITS, WORDS, mentions, opening_role, spaced
from regional.messages import message

MM = {"mm": 1.0, "cm": 10.0, "in": 25.4, "m": 1000.0}


def _names(unit: str) -> str:
    return "|".join(word for word, meant in UNITS.items() if meant == unit and len(word) > 2)


_SPELLINGS = {
    "mm": rf"(?<![a-z/-])mm(?![/-](?:dd|yy|aa))\b|\b(?:{_names('mm')})\b|\b(?:l|kg)[ /]?m\W*2",
    "cm": rf"(?<![a-z])(?:cm|{_names('cm')})\b",
    # A bare "in" is more often a preposition, and a bare "m" part of "a.m." or "kg m-2".
    "in": rf"\b(?:{_names('in')})\b|(?<![a-z])in(?=\.?\s*(?:[)\]/]|$)| (?:h|hr|per)\b)|\(\"\)",
    "m": rf"\b(?:{_names('m')})\b|(?<=[ (\[])m(?=[)\]]|$)",
}
_FRACTIONS = {
    0.1: r"(?<![\d<])(?:0[.,]1|1/10|10-1|10ths?)(?= ?(?:of |de )?(?:mm|in|mil))"
    r"|mm ?[x*/] ?10\b(?! ?m)|\b(?:tenths?|decim[ao]s?|dixiemes?|zehntel)",
    0.01: r"(?<![\d<])(?:0[.,]01|1/100)(?= ?(?:of |de )?(?:mm|in|mil))|(?:mm|in) ?[x*/] ?100\b"
    r"|\b(?:hundredths?|centesim[ao]s?|centiemes?|hundertstel)",
}
_MINUTES = {"s": 1 / 60} | {
    word: {"min": 1, "h": 60, "day": 1440}[unit]
    for word, unit in DURATIONS.items()
    if unit in ("min", "h", "day") and word != "m"
}
_PER = re.compile(r"(?:\s*/\s*(\d*) ?|[ .](?:p[eoa]r |pro )?)([a-z]+)")
_LITRES_PER_SECOND_AND_HECTARE = r"\bl\W+s\W.*ha\b"
_TIP = "|".join(sorted(WORDS["tips"]))
_LENGTH = rf"(?:mm|cm|in|{_names('mm')}|{_names('cm')}|{_names('in')})(?![a-z])"
_DECIMAL = r"\d*[.,]\d+"
_NUMBER = rf"(?:{_DECIMAL}|\d+)"
_TIMES = r"(?:(?<![a-z])x|\*)"
# The ways to say what one count stands for. Without a sign or a word, only a fraction does.
_SIZES = (
    rf"(?P<size>{_NUMBER}) ?(?P<unit>{_LENGTH}|\")\.? ?(?:/|p[eoa]r |pro |a |each )? ?(?:{_TIP})\b",
    rf"\b(?:{_TIP}) ?(?:[=:]|of|de|size:?) ?(?P<size>{_NUMBER}) ?(?P<unit>{_LENGTH}|\")",
    rf"{_TIMES} ?(?P<size>{_NUMBER}) ?[(\[]?(?P<unit>{_LENGTH})",
    rf"(?<![a-z])(?P<unit>{_LENGTH})[)\]]?,? ?\(?[x*] ?(?P<size>{_NUMBER})",
    rf"(?<![\d<>.,])(?P<size>0?[.,]\d+|1/\d+) ?(?P<unit>{_LENGTH})",
)


class Unit(NamedTuple):
    """`mm` in one unit of the column. A rate gives them every `per_min` minutes."""

    mm: float
    per_min: float | None = None

    def over(self, minutes: Array | float) -> Array | float:
        """The factor that turns a rate into the depth of so many minutes; 1 for a depth."""
        return minutes / self.per_min if self.per_min else 1.0

    @property
    def name(self) -> str:
        """The unit as users read it."""
        if self == TENTHS:
            return message("tenths of a mm")
        if self == INCHES:
            return message("inches")
        named = next((name for name, unit in NAMED_UNITS.items() if unit == self), "")
        if named and named != "hundredths":
            return named
        if self.per_min:
            return message("{mm:g} mm in {minutes:g} min", mm=self.mm, minutes=self.per_min)
        return message("{mm:g} mm", mm=self.mm)


MILLIMETRES = Unit(1.0)
TENTHS = Unit(0.1)
INCHES = Unit(MM["in"])
MM_PER_HOUR = Unit(1.0, 60)
# The choices of the setting `units`.
NAMED_UNITS = {name: Unit(mm) for name, mm in MM.items()} | {
    "tenths": TENTHS,
    "hundredths": Unit(0.254),
    "mm/h": MM_PER_HOUR,
    "mm/min": Unit(1.0, 1),
    "in/h": Unit(25.4, 60),
}


def unit_in(text: str) -> Unit | None:
    """The unit of rainfall that a text spells anywhere in it."""
    text = spaced(text)
    if re.search(_LITRES_PER_SECOND_AND_HECTARE, text):
        return Unit(1e-4, 1 / 60)
    text = re.sub(r"(?<=rain)mm\b|(?<=precip)mm\b|(?<=chuva)mm\b", " mm", text)
    text = re.sub(r"(?<=rain)in\b|(?<=precip)in\b|(?<=zehntel)(?=m)", r" \g<0>", text)
    fraction = next((f for f, pattern in _FRACTIONS.items() if re.search(pattern, text)), 1.0)
    for name, spelling in _SPELLINGS.items():
        if found := re.search(spelling, text):
            per = _PER.match(text, found.end())
            minutes = int(per[1] or 1) * _MINUTES[per[2]] if per and per[2] in _MINUTES else None
            return Unit(round(fraction * MM[name], 9), minutes or None)
    return TENTHS if fraction == 0.1 else None


class Size(NamedTuple):
    """A text's "0.2 mm per tip" or "x0.2 mm": the `number`, and the `unit` that it is in.

    `form` is "tip", "times", or "bare" for a fraction alone, which may be the gauge's resolution.
    `rest` is the text without these words.
    """

    number: float
    unit: Unit
    form: str
    rest: str

    @property
    def mm(self) -> float:
        return round(self.number * self.unit.mm, 9)


def size_in(text: str) -> Size | None:
    """The depth of one count, if the text states it.

    >>> size_in("Event (0.01 in/tip)").mm, size_in("Rain (mm x 0,5)").mm, size_in("Rain (mm)")
    (0.254, 0.5, None)
    """
    text = spaced(text)
    for pattern, form in zip(_SIZES, ("tip", "tip", "times", "times", "bare"), strict=True):
        if found := re.search(pattern, text):
            above, _, below = found["size"].replace(",", ".").partition("/")
            if float(above) and float(below or 1):
                unit = Unit(MM[UNITS.get(found["unit"], "in")])
                return Size(
                    float(above) / float(below or 1), unit, form, text.replace(found[0], " ")
                )
    return None


def rain_unit(title: str) -> Unit | None:
    """The title's unit, if it states one.

    >>> rain_unit("Rain in mm"), rain_unit("RR (0.1 mm)"), rain_unit("10 min (in/hr)")
    (Unit(mm=1.0, per_min=None), Unit(mm=0.1, per_min=None), Unit(mm=25.4, per_min=60))
    """
    if recognise(title).role:
        return unit_in(title)
    # The words of a gauge's name are no units.
    return unit_in(" ".join(re.findall(r"(?i)[(\[].*?[)\]]|_(?:mm|cm|in|inches)$", title)))


def units_in_notes(notes: Iterable[str], title: str) -> dict[Unit, str]:
    """The units that the lines around a table give to a column, each with the words that do.

    A line that defines the column by its title prevails over one about rain, and that over one
    about the values in general.

    >>> list(units_in_notes(["Altitude: 800 m", "Daily rainfall (inches)"], "Rainfall"))
    [Unit(mm=25.4, per_min=None)]
    """
    defining: dict[Unit, str] = {}
    about_rain: dict[Unit, str] = {}
    general: dict[Unit, str] = {}
    definition = re.compile(rf"(?<!\w){re.escape(title)}\s*[:=]", re.IGNORECASE)
    for note in notes:
        for clause in re.split(r";|,(?!\d)|\. | - |\|", note[:500]):
            if (unit := _unit_of_clause(clause)) is None:
                continue
            if title and definition.search(clause):
                defining.setdefault(unit, clause.strip())
            elif mentions(clause, "rain", "intensity"):
                about_rain.setdefault(unit, clause.strip())
            elif unit.mm != MM["m"] and not mentions(clause, "other") and not _names_place(clause):
                general.setdefault(unit, clause.strip())
    return defining or about_rain or general


def _unit_of_clause(clause: str) -> Unit | None:
    if mentions(clause, "not_about_values"):
        return None
    # "Days with over 1 mm" quotes a depth, and states no unit.
    quoted = r"(?<![\w.,/-])(?!0[.,]0?1 ?[mi])\d+(?:[.,]\d+)? ?(?:mm|cm|m|in|inch|inches)\b"
    return unit_in(re.sub(quoted, " ", clause, flags=re.IGNORECASE))


def _names_place(clause: str) -> bool:
    """Whether the clause is like 'Station: Inch Abbey', with no unit in brackets."""
    return opening_role(clause) in ("station", "name", "point") and "(" not in clause
