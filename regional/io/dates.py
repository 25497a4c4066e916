"""Dates and times of day as people write them."""

from __future__ import annotations

import datetime
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.io.cells import CellError
from regional.io.vocabulary import MONTHS, plain
from regional.messages import message
from regional.series.durations import DAY

FIRST_YEAR, LAST_YEAR = 1000, 2999
YEAR = r"(?:1[789]|2[012])\d\d"  # what is taken for a year in a title or a caption
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30T00:00")
_ISO = r"[12]\d{3}-\d\d-\d\d( \d\d:\d\d(:00(\.0+)?)?)?"
_SERIAL = r"\d{5}(?:[.,]\d+)?"
_DATE = (
    r"^(?P<short>y)?(?P<a>[0-9]{1,4})[-/. ](?P<b>[0-9]{1,2})[-/. ](?P<c>[0-9]{1,4})"
    r"(?:[t ,_-]+(?P<h>[0-9]{1,2})[:h]?(?P<m>[0-9]{2})?(?::?(?P<s>[0-9]{2})(?:[.,]\d+)?)?"
    r"\s*(?P<half>[ap]m)?)?\s*(?P<zone>z|utc|gmt|[+-][0-9]{2}(?::?[0-9]{2})?)?$"
)
_LOOKS_DATED = re.compile(
    rf"(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{{2,4}}|{YEAR}[01]\d[0-3]\d(?:\d\d){{0,3}}"
    r"|\d\d?[-/. ]+(?:de )?[^\W\d]{3,}[-/. ]+(?:de )?\d{2,4}"
    r"|\d\d[a-z]{3}\d\d(?:\d\d)?|[^\W\d]{3,}\.? \d\d?,? \d{4})(?![\d.,])"
)
_CLOCK = re.compile(
    r"(?:\d{4}-\d\d-\d\d )?(\d\d?)(?:[:h](\d\d)?(?::(\d\d)(?:\.\d+)?)?(?:min|h)?)?\s*([ap]m)?"
    r"(?:\s*(?:-|a|as|to)\s*\d\d?[:h]\d{0,2})?"
)


def looks_dated(text: str) -> bool:
    """Whether a cell begins with a whole date."""
    return bool(_LOOKS_DATED.match(text.lower()))


def months_of(year: Array, month: Array) -> Array:
    """Years and months as NumPy months."""
    return ((year - 1970) * 12 + month - 1).astype("M8[M]")


def days_of(months: Array) -> tuple[Array, Array]:
    """The dates of 31 days in each month, and which of them exist. Both are (months, 31)."""
    dates = months.astype("M8[M]").astype("M8[D]")[:, None] + np.arange(31)
    return dates, dates.astype("M8[M]") == months.astype("M8[M]")[:, None]


def _spelled_out(text: str) -> str:
    """A date with a month's name, rewritten year first. A short year is marked with a y."""
    found = re.fullmatch(
        r"(?:(\d{1,2})[-/. ]*(?:de )?([a-z]{3,})|([a-z]{3,})\.? (\d{1,2}),?)"
        r"[-/. ]*(?:de )?(\d{4}|\d\d(?![\d:]))(.*)",
        plain(text),
    )
    month = found and MONTHS.get(found[2] or found[3])
    if not (found and month):
        return text
    return f"{'y' * (len(found[5]) == 2)}{found[5]}-{month}-{found[1] or found[4]}{found[6]}"


def _from_serial(text: str) -> str:
    """A spreadsheet's day number, rewritten as a date and time."""
    return str(_SPREADSHEET_EPOCH + round(float(text.replace(",", ".")) * DAY)).lower()


def _with_separators(texts: pd.Series) -> pd.Series:
    """Compact dates, day numbers and months' names, all as numbers with separators."""
    compact = r"^(\d{4})(\d\d)(\d\d)(?:\.0$)?[t ]?"
    written = texts.str.replace(compact, r"\1-\2-\3 ", regex=True).str.strip()
    for pattern, rewrite in (
        (rf"^{_SERIAL}$", _from_serial),
        (r"^.{0,6}[a-zà-ü]{3}", _spelled_out),
    ):
        if (matching := written.str.contains(pattern)).any():
            written[matching] = written[matching].map(rewrite)
    return written


def _day_first(a: Array, b: Array, year: Array, texts: pd.Series, order: str) -> bool:
    """Whether the first of the two numbers `a` and `b` of each date is the day."""
    if order != "auto":
        return order == "dmy"
    if (a > 12).any() or (b > 12).any() or (a == b).all():
        return bool((a > 12).sum() >= (b > 12).sum())
    if len(set(year)) > 1 and ((a == 1).all() or (b == 1).all()):
        return bool((a == 1).all())  # a table of months
    text = texts.iloc[int((a != b).argmax())]
    raise CellError(
        text,
        message("'{text}' may give the day or the month first", text=text),
        message('Set date_order = "dmy" or "mdy" (--date-order)'),
    )


def _with_century(years: Array) -> Array:
    """Two-digit years as the latest that are not in the future, with a run of them kept whole."""
    now = datetime.date.today().year
    last, present = now, set(years.tolist())
    if now % 100 in present and len(present) < 100:
        while (last + 1) % 100 in present:  # the record runs on, so it is of the last century
            last += 1
    last -= 100 * (last > now)
    return last - (last - years) % 100


def _year_is_first(a: Array, b: Array, c: Array) -> bool:
    """Whether dates of three short numbers end with the day, which changes most often."""
    changes = [np.count_nonzero(np.diff(part)) for part in (a, b, c)]
    return bool((a > 31).any() or ((c <= 31).all() and changes[2] > max(changes[:2])))


def _with_whole_years(parts: pd.DataFrame, order: str) -> tuple[Array, Array, Array, bool]:
    """The three numbers of each date, and whether a century had to be given to any."""
    a, b, c = (parts[key].astype(float).to_numpy(copy=True) for key in "abc")
    short = (a < 100) & (c < 100) & (parts["c"].str.len() == 2).to_numpy(bool)
    named = parts["short"].notna().to_numpy()
    if named.any() and _year_is_first(c[named], b[named], a[named]):  # as in 42-Jan-01
        a[named], c[named] = c[named], a[named]
    short &= ~named
    first = order == "auto" and short.any() and _year_is_first(a[short], b[short], c[short])
    for years, rows in ((a, named | (short & first)), (c, short & (not first))):
        years[rows] = _with_century(years[rows])
    return a, b, c, bool((named | short).any())


def _calendar_days(a: Array, b: Array, c: Array, texts: pd.Series, order: str) -> Array:
    """The day of each text, from its three numbers; NaT if there is no such day."""
    year, month, day = a.copy(), b.copy(), c.copy()
    if (year_last := a < FIRST_YEAR).any():
        a, b, c = a[year_last], b[year_last], c[year_last]
        day_first = _day_first(a, b, c, texts[year_last], order)
        year[year_last] = c
        month[year_last] = b if day_first else a
        day[year_last] = a if day_first else b
    possible = (
        (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12) & (day >= 1)
    )
    months = months_of(*(np.where(possible, part, 1).astype(int) for part in (year, month)))
    days = months.astype("M8[D]") + np.where(possible, day - 1, 0).astype(int)
    return np.where(possible & (days.astype("M8[M]") == months), days, np.datetime64("NaT"))


class Times(NamedTuple):
    """Times to the minute. They are `utc` if they stated a zone."""

    values: Array
    utc: bool = False
    century_assumed: bool = False


def times(texts: pd.Series, order: str = "auto", keep_hours: bool = False) -> Times:
    """The times in tidy cells. Where no day comes twice, hours are dropped unless `keep_hours`."""
    if texts.str.fullmatch(_ISO).all():
        quick = pd.to_datetime(texts, format="ISO8601", errors="coerce")
        if quick.notna().all():
            return Times(quick.to_numpy().astype("M8[m]"))
    if all(month_in(text) is not None for text in texts):
        raise CellError(
            texts.iloc[0],
            message("the dates are months, so these are monthly values"),
            message("Give daily or shorter readings"),
        )
    parts = _with_separators(texts).str.extract(_DATE)
    a, b, c, assumed = _with_whole_years(parts, order)
    days = _calendar_days(a, b, c, texts, order).astype("M8[m]")
    hour, minute, second = (parts[key].astype(float).fillna(0).to_numpy() for key in "hms")
    if (bad := np.isnat(days) | (hour > 24) | (minute > 59)).any():
        text = texts[bad].iloc[0]
        cause = message("'{text}' is not a date", text=text[:40])
        raise CellError(text, cause, message("Write it as 2020-01-31 or 31/01/2020"))
    if len(np.unique(days)) == len(days) > 1 and not keep_hours:
        return Times(days, False, assumed)  # daily readings keep their local date
    hour = np.where(parts["half"].notna(), hour % 12 + 12 * (parts["half"] == "pm"), hour)
    zones = parts["zone"].fillna("")
    ahead = zones.map({zone: _zone_minutes(zone) for zone in zones.unique()}).to_numpy(float)
    minutes = 60 * hour + minute + (second >= 30) - ahead
    return Times(days + minutes.astype(int).astype("m8[m]"), bool((zones != "").any()), assumed)


def _zone_minutes(zone: str) -> int:
    """How far a zone such as -03:00 is ahead of UTC."""
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return (-1 if zone.startswith("-") else 1) * (60 * int(digits[:2]) + int(digits[2:]))


def month_in(text: str) -> np.datetime64 | None:
    """The month that a cell such as 03/2001, 2001-03, 200103 or 'mar/2001' names."""
    words = re.findall(r"[a-z]+|\d+", re.sub(rf"^({YEAR})(\d\d)$", r"\1 \2", plain(text)))
    words = sorted(
        (word for word in words if word != "de"), key=lambda w: not re.fullmatch(YEAR, w)
    )
    if len(words) != 2 or not re.fullmatch(YEAR, words[0]):
        return None
    month = int(words[1][:3]) if words[1].isdigit() else MONTHS.get(words[1], 0)
    return np.datetime64(f"{words[0]}-{month:02d}") if 1 <= month <= 12 else None


def minutes_of_day(texts: list[str]) -> Array:
    """The minutes after midnight of tidy cells such as 7, 0700, 7:00, 7h or '0700 utc'."""
    bare = [re.sub(r"\s*(?:utc|gmt|z)$", "", text) for text in texts]
    if all(re.fullmatch(r"[0-9]{1,4}(?:[.,][0-9]+)?", text) for text in bare):
        values = np.array([float(text.replace(",", ".")) for text in bare])
        if values.max() > 24:  # hours and minutes, run together
            minutes = np.where(values % 100 < 60, values // 100 * 60 + values % 100, np.nan)
        elif values.max() < 1:  # a spreadsheet's fractions of a day
            minutes = values * DAY
        else:
            minutes = values * 60
    else:
        minutes = np.array([_clock_minutes(text) for text in bare])
    if (bad := ~(minutes <= DAY)).any():
        text = texts[int(bad.argmax())]
        cause = message("'{text}' is not a time of day", text=text[:40])
        raise CellError(text, cause, message("Write it as 07:30"))
    return minutes.round().astype(int)


def _clock_minutes(text: str) -> float:
    found = _CLOCK.fullmatch(re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", text))
    if not found or int(found[2] or 0) > 59:
        return np.nan
    hour = int(found[1]) % 12 + 12 * (found[4] == "pm") if found[4] else int(found[1])
    return 60 * hour + int(found[2] or 0) + (int(found[3] or 0) >= 30)


def day_and_month(moments: Array) -> tuple[Array, Array]:
    """The day of the month and the month of the year, both from 1."""
    months = moments.astype("M8[M]")
    return (moments.astype("M8[D]") - months).astype(int) + 1, months.astype(int) % 12 + 1


def swapped(moments: Array) -> Array:
    """The times with day and month exchanged, wherever the day could be a month."""
    day, month = day_and_month(moments)
    first = moments.astype("M8[Y]").astype("M8[M]") + (day - 1)
    exchanged = first.astype("M8[D]") + (month - 1) + (moments - moments.astype("M8[D]"))
    return np.where(day <= 12, exchanged, moments)


def _reversals(moments: Array) -> int:
    """How many lines run against the general order of the days."""
    steps = np.diff(moments.astype("M8[D]").astype(int))
    return int(min((steps > 0).sum(), (steps < 0).sum()))


def half_swapped(moments: Array, texts: pd.Series) -> bool:
    """Whether a program exchanged day and month in just those dates where it could.

    `moments` are the distinct times in the order of their lines, and `texts` their cells.
    """
    day, _ = day_and_month(moments)
    as_given = _reversals(moments)
    if (day <= 12).all() or as_given == 0:
        return False
    # A spreadsheet turns into dates the cells that it can misread, and leaves the rest as text.
    converted = texts.str.match(rf"\d{{4}}-|{_SERIAL}$").to_numpy(bool)
    if converted.any() and (converted == (day <= 12)).all():
        return True
    return as_given >= 2 and 5 * _reversals(swapped(moments)) < as_given
