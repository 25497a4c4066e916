"""Numbers, angles and dates as people write them."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.io.headers import plain

BLANKS = frozenset(
    [
        "",
        "na",
        "n/a",
        "n.a.",
        "nan",
        "null",
        "none",
        "nil",
        "nat",
        "-",
        "--",
        "---",
        "–",
        "—",
        ".",
        "*",
        "?",
        "s/d",
        "sd",
        "nd",
        "n/d",
        "#n/a",
        "#n/d",
        "<na>",
        "\\n",
        "falha",
        "missing",
        "sem dado",
        "sem dados",
    ]
)
MISSING_CODES = (-99999, -9999.9, -9999, -999.9, -999, -99.9, -99, 9999, 9999.9, 99999)
_MONTHS = (
    "jan",
    "feb fev",
    "mar",
    "apr abr",
    "may mai",
    "jun",
    "jul",
    "aug ago",
    "sep set",
    "oct out",
    "nov",
    "dec dez",
)
MONTH_NUMBERS = {name: i for i, names in enumerate(_MONTHS, 1) for name in names.split()}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[+-]?\d{1,3}(?:([.,' ])\d{3})(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_ANGLE = re.compile(
    r"([nsewol])?\s*([+-])?\s*(\d+(?:[.,]\d+)?)\s*[°ºd:\s]?\s*(?:(\d+(?:[.,]\d+)?)\s*['′’´:\s]?\s*)?"
    r"(?:(\d+(?:[.,]\d+)?)\s*(?:\"|″|”|''|’’)?\s*)?([nsewol])?"
)
_DATE = (
    r"^(?P<a>\d{1,4})[-/. ](?P<b>\d{1,2})[-/. ](?P<c>\d{1,4})"
    r"(?:[t ,]+(?P<h>\d{1,2})[:h]?(?P<m>\d\d)?(?::(?P<s>\d\d)(?:[.,]\d+)?)?\s*(?P<half>[ap]m)?)?"
    r"\s*(?P<zone>z|utc|gmt|[+-]\d\d:?\d\d)?$"
)


@dataclass(frozen=True)
class Dialect:
    """The settings that settle what a file leaves ambiguous."""

    date_order: Literal["auto", "dmy", "mdy"] = "auto"
    decimal: Literal["auto", "point", "comma"] = "auto"
    units: Literal["auto", "mm", "in"] = "auto"
    missing: tuple[str, ...] = ()


class CellError(ValueError):
    def __init__(self, text: str, cause: str, remedy: str) -> None:
        self.text, self.cause, self.remedy = text, cause, remedy


def tidy(text: str) -> str:
    text = text.lower().replace("−", "-").replace("\xa0", " ").replace("\u202f", " ")
    return text.removeprefix("'").strip()


def decimal_mark(text: str) -> str:
    """The decimal mark that this cell proves, if any. 1.234 and 1,234 prove nothing."""
    if _EITHER.fullmatch(text) or not re.fullmatch(r"[+-]?[\d.,]*[.,]\d+", text):
        return ""
    mark = max(".,", key=text.rfind)
    return mark if text.count(mark) == 1 else ""


def number(text: str, mark: str) -> float:
    """The value of a tidy cell. `mark` is the table's decimal mark, or empty if unknown.

    >>> number("1.234,5", ""), number("1,234", ","), number("1,234", ".")
    (1234.5, 1.234, 1234.0)
    """
    digits = text
    if _EITHER.fullmatch(text):
        if "," in text and not mark:
            raise CellError(
                text,
                f"the comma in '{text}' may mark decimals or thousands",
                'Set decimal = "comma" or "point" (--decimal)',
            )
        digits = text if text[-4] == (mark or ".") else text[:-4] + text[-3:]
    elif (grouped := _GROUPED.fullmatch(text)) and not _NUMBER.fullmatch(text.replace(",", ".")):
        digits = text.replace(grouped[1], "")
    digits = digits.replace(",", ".")
    if not _NUMBER.fullmatch(digits) or not np.isfinite(float(digits)):
        raise CellError(
            text,
            f"'{text[:40]}' is not a number",
            "Correct it, leave the cell empty, or list it under missing (--missing)",
        )
    return float(digits)


def degrees(text: str, axis: str) -> float:
    """Decimal degrees from a tidy cell, which may be in degrees, minutes and seconds.

    >>> degrees("27°21'36\\" s", "lat"), degrees("-0 30", "lon"), degrees("53,5 o", "lon")
    (-27.36, -0.5, -53.5)
    """
    if _NUMBER.fullmatch(text.replace(",", ".")):
        return float(text.replace(",", "."))
    if found := _ANGLE.fullmatch(text):
        side = found[1] or found[6] or ""
        whole, minutes, seconds = (float((p or "0").replace(",", ".")) for p in found.groups()[2:5])
        # Only the last part may have decimals: -27.359.123 is a spreadsheet's damage.
        parts = [part for part in found.groups()[2:5] if part]
        sound = all(part.isdigit() for part in parts[:-1]) and minutes < 60 and seconds <= 60
        if side in ("ns" if axis == "lat" else "ewol") and sound:
            sign = -1 if found[2] == "-" or side in ("s", "w", "o") else 1
            return round(sign * (whole + minutes / 60 + seconds / 3600), 10)
    raise CellError(
        text,
        f"'{text[:40]}' is not a {axis}itude".replace("lonit", "longit"),
        "Write degrees as -27.359 or 27°21'33\"S",
    )


def _spelled_out(text: str) -> str:
    """A date with a month's name, rewritten year first."""
    found = re.fullmatch(
        r"(?:(\d{1,2})[-/. ]+(?:de )?([a-z]{3,})|([a-z]{3,})\.? (\d{1,2}),?)"
        r"[-/. ]+(?:de )?(\d{4})(.*)",
        plain(text),
    )
    month = found and MONTH_NUMBERS.get((found[2] or found[3])[:3])
    return f"{found[5]}-{month}-{found[1] or found[4]}{found[6]}" if found and month else text


def _day_first(a: Array, b: Array, year: Array, texts: pd.Series, order: str) -> bool:
    if order != "auto":
        return order == "dmy"
    if (a > 12).any() or (b > 12).any() or (a == b).all():
        return bool((a > 12).sum() >= (b > 12).sum())
    if len(set(year)) > 1 and ((a == 1).all() or (b == 1).all()):
        return bool((a == 1).all())  # a monthly table, which is refused for being one
    text = texts.iloc[int((a != b).argmax())]
    raise CellError(
        text,
        f"'{text}' may give the day or the month first",
        'Set date_order = "dmy" or "mdy" (--date-order)',
    )


def times(texts: pd.Series, order: str = "auto") -> tuple[Array, bool]:
    """The times in tidy cells, to the minute, and whether they state a zone and so became UTC."""
    if texts.str.fullmatch(r"\d{4}-\d\d-\d\d( \d\d:\d\d(:00(\.0+)?)?)?").all():
        quick = pd.to_datetime(texts, format="ISO8601", errors="coerce")
        if quick.notna().all():
            return quick.to_numpy().astype("M8[m]"), False
    if texts.str.fullmatch(r"\d{4}[-/]\d\d?|\d\d?[-/]\d{4}").all():
        raise CellError(
            texts.iloc[0],
            "the dates are months, so these are monthly values",
            "Give daily or shorter readings",
        )
    if texts.str.fullmatch(r"\d{5}([.,]\d+)?").all():  # a spreadsheet's day numbers
        minutes = (texts.str.replace(",", ".").astype(float) * 1440).round().to_numpy(int)
        return np.datetime64("1899-12-30T00:00") + minutes.astype("m8[m]"), False
    written = texts.str.replace(r"^(\d{4})(\d\d)(\d\d)[t ]?", r"\1-\2-\3 ", regex=True).str.strip()
    if (named := written.str.contains(r"^.{0,6}[a-z]{3}")).any():
        written[named] = written[named].map(_spelled_out)
    parts = written.str.extract(_DATE)
    a, b, c = (parts[key].astype(float).to_numpy() for key in "abc")
    year, month, day = a.copy(), b.copy(), c.copy()
    if (last := a < 1000).any():
        if (c[last] < 1000).any():
            text = texts[last & (c < 1000)].iloc[0]
            raise CellError(text, f"the year of '{text}' has no century", "Write four-digit years")
        first = _day_first(a[last], b[last], c[last], texts[last], order)
        year[last], month[last], day[last] = (
            c[last],
            (b if first else a)[last],
            (a if first else b)[last],
        )
    days = pd.to_datetime(pd.DataFrame({"year": year, "month": month, "day": day}), errors="coerce")
    hour, minute, second = (parts[key].astype(float).fillna(0).to_numpy() for key in "hms")
    if (bad := days.isna().to_numpy() | (hour > 24) | (minute > 59)).any():
        text = texts[bad].iloc[0]
        raise CellError(
            text, f"'{text[:40]}' is not a date", "Write it as 2020-01-31 or 31/01/2020"
        )
    hour = np.where(parts["half"].notna(), hour % 12 + 12 * (parts["half"] == "pm"), hour)
    zone = parts["zone"].str.replace(":", "").str.extract(r"([+-]\d+)")[0].astype(float).fillna(0)
    minutes = 60 * (hour - np.trunc(zone / 100)) + minute - np.fmod(zone, 100) + (second >= 30)
    dates = days.to_numpy().astype("M8[m]")
    if len(np.unique(dates)) == len(dates) > 1:  # daily readings keep their local date
        return dates, False
    return dates + np.asarray(minutes, int).astype("m8[m]"), bool(parts["zone"].notna().any())
