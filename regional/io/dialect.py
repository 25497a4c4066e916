"""The settings that settle what a file leaves open."""

from __future__ import annotations

import codecs
from dataclasses import dataclass

from regional.errors import InputError, suggest
from regional.messages import message

UNIT_NAMES = ("mm", "in", "tenths", "hundredths", "cm", "m", "mm/h", "mm/min", "in/h")
_FLAG_MEANINGS = ("good", "estimated", "doubtful", "missing", "total", "carried")
_LARGEST_TIP_MM = 5  # buckets are made for 0.1 to 1 mm
_CHOICES = {
    "date_order": ("auto", "dmy", "mdy"),
    "decimal": ("auto", "point", "comma"),
    "units": ("auto", *UNIT_NAMES),
    "stamps": ("auto", "start", "end"),
    "totals": ("auto", "step", "running", "moving"),
}


@dataclass(frozen=True)
class Dialect:
    """The settings that settle what a file leaves open. By default, all is worked out.

    Parameters
    ----------
    date_order
        "dmy" or "mdy", for dates such as 01/02/2020.
    decimal
        The decimal mark: "point" or "comma".
    units
        The unit of a file that states none: "mm", "in", "tenths" (of a mm), "hundredths" (of an
        inch), "cm", "m", "mm/h", "mm/min" or "in/h".
    missing
        Further codes for a missing value.
    rain_columns
        The columns of rainfall, by title or by number from 1. Several are a gauge each.
    date_column, station_column
        The columns of dates and of station codes, by title or by number from 1. Dates in three
        columns are given as "year,month,day".
    sheets
        The sheets of a workbook to read; by default, all that hold the kind of table wanted.
    layout
        How the table is laid out: "dated-rows", "month-rows", "day-by-month", "hour-columns",
        "year-columns", "date-columns", "annual-maxima" or "monthly-maxima".
    stamps
        Whether a time marks the "start" or the "end" of its step. A daily reading keeps its date.
    totals
        Whether a value is the rain of its own "step", a "running" total, or a "moving" sum such
        as that of the last 24 hours.
    force_units
        Use `units` even where the file or its agency states another.
    presumed_zeros
        Take as dry the days that NOAA marks as missing and presumed zero.
    encoding
        The code page of text that is not Unicode, as in "cp1251".
    tip
        The mm of one tip of a tipping bucket, for a file that lists or counts tips.
    flags
        What a file's flags mean, as in ("4=total", "9=missing"). The meanings are "good",
        "estimated", "doubtful", "missing", "total" (of several steps) and "carried" (not read, so
        that its rain is in the next reading).
    dry
        What stands for no rain in a record that writes no zeros: a "blank" cell, a "dash", or a
        line that is "absent". With "none", they are all gaps.

    Examples
    --------
    >>> Dialect(units="tenths", rain_columns=("RR",)).units
    'tenths'
    """

    date_order: str = "auto"
    decimal: str = "auto"
    units: str = "auto"
    missing: tuple[str, ...] = ()
    rain_columns: tuple[str, ...] = ()
    date_column: str | None = None
    station_column: str | None = None
    sheets: tuple[str, ...] = ()
    layout: str = "auto"
    stamps: str = "auto"
    totals: str = "auto"
    force_units: bool = False
    presumed_zeros: bool = False
    encoding: str | None = None
    tip: float | None = None
    flags: tuple[str, ...] = ()
    dry: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for setting, choices in _CHOICES.items():
            check_choice(setting, getattr(self, setting), choices)
        for setting in ("missing", "rain_columns", "sheets", "flags", "dry"):
            given = getattr(self, setting)
            several = [given] if isinstance(given, str | int | float) else given
            object.__setattr__(self, setting, tuple(map(str, several)))
        for kind in self.dry:
            check_choice("dry", kind, ("blank", "dash", "absent", "none"))
        if self.force_units and self.units == "auto":
            raise InputError("there is no unit to force", "Set units (--units) too")
        if self.tip is not None and not 0 < self.tip <= _LARGEST_TIP_MM:
            cause = message("no bucket tips at {mm:g} mm", mm=self.tip)
            raise InputError(cause, "Give the mm of one tip, as in 0.2", place="tip")
        for entry in self.flags:
            if "=" not in entry:
                cause = message("'{text}' does not say what the flag means", text=entry)
                raise InputError(cause, "Write it as in 4=total", place="flags")
        for meaning in self.flag_meanings().values():
            check_choice("flags", meaning, _FLAG_MEANINGS)
        if self.encoding:
            try:
                b"a".decode(codecs.lookup(self.encoding).name, "ignore")
            except (LookupError, UnicodeError):
                cause = message("there is no code page '{name}'", name=self.encoding)
                raise InputError(cause, "Write it as in cp1252 or gbk", place="encoding") from None

    def flag_meanings(self) -> dict[str, str]:
        """Give the setting `flags` as a table.

        Returns
        -------
        dict
            The meaning of each flag, both in lower case.
        """
        pairs = (entry.lower().rpartition("=") for entry in self.flags)
        return {flag.strip(): meaning.strip() for flag, _, meaning in pairs}


def check_choice(setting: str, value: str, choices: tuple[str, ...]) -> None:
    """Refuse a value that is none of a setting's choices."""
    if value not in choices:
        cause = message("'{value}' is none of the choices", value=value)
        raise InputError(cause, suggest(str(value), choices), place=setting)
