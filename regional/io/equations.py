"""Reads someone else's IDF equation or table: typed, or in a file."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from string import Formatter

import numpy as np

from regional.errors import InputError
from regional.idf.equation import Segment
from regional.idf.forms import FORMS, form_named
from regional.idf.other import BETAS, OtherCurves
from regional.idf.warming import FIRST_YEAR, this_year
from regional.io import cells
from regional.io.dialect import Dialect
from regional.io.intensities import read_intensities
from regional.io.sheets import read_sheets
from regional.io.sources import one_source
from regional.messages import message
from regional.notices import design as design_notices
from regional.series.durations import DAY

Row = Mapping[str, str]  # cells by their titles, in lower case

# The letters of published tables, and each one's name here: CPRM's two, Fechine Sobrinho's,
# Bielenki's and Pfafstetter's.
_SPELLINGS = (
    ("log", {"a": "a", "b": "b", "c": "c", "d": "d", "delta_min": "delta"}),
    ("power", {"a": "K", "b": "a", "c": "b", "d": "c"}),
    ("shifted", {"a": "K", "b": "a", "c_min": "b", "n": "c", "s_yr": "s"}),
    ("power", {"k": "K", "m": "a", "t0_min": "b", "n": "c"}),
    ("pfafstetter", {name: name for name in ("a", "b", "c", *BETAS)} | {"beta1h_6dias": "beta"}),
)
_MM_H = {"": 1, "mm/h": 1, "mm/min": 60, "l/s/ha": 0.36}
_PFAFSTETTER_MINUTES = (5, 6 * DAY)
_NUMBER = r"[+-]?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?"
_FILE_NAME = re.compile(r".*\.[A-Za-z]{3,7}")


def _number(text: str, name: str, mark: str) -> float:
    try:
        return cells.number(cells.tidy(text), mark)
    except cells.CellError:
        cause = message("'{text}' under '{column}' is no clear number", text=text, column=name)
        raise InputError(cause, "Write it as in 120.5 or 120,5") from None


def _letters(row: Row) -> tuple[str, dict[str, str]] | None:
    """The form whose coefficients a row has, and the name here of each one's column."""
    if {"descricao", "k"} <= set(row):  # HidroFlu's table, in which b is the exponent
        return "power", {"k": "K", "a": "a", "c": "b", "b": "c"}
    own = [(form, {name.lower(): name for name in FORMS[form].parameters}) for form in FORMS]
    stated = row.get("form", "")
    fitting = [
        (form, letters)
        for form, letters in (*own, *_SPELLINGS)
        if stated in ("", form) and all(row.get(title) for title in letters)
    ]
    if not stated:  # three of a power equation's four coefficients are not Talbot's equation
        fitting = [one for one in fitting if one[0] != "talbot"]
    return max(fitting, key=lambda one: len(one[1]), default=None)


def _durations(row: Row, mark: str) -> tuple[float, float] | None:
    """The range in minutes, from two columns, or from one such as 5-240 or <=45."""
    ends = [row.get("duration_from_min", ""), row.get("duration_to_min", "")]
    if text := row.get("duration_range_min", ""):
        before = {"<": "-", ">": ""}.get(text[0], "")
        ends = [*(before + text.lstrip("<>=")).split("-"), ""][:2]
    if not any(ends):
        return None
    ends = [text.removesuffix("min").strip() for text in ends]
    low, high = (_number(text, "duration", mark) if text else None for text in ends)
    return low or 0, high or DAY


def _segment(row: Row, mark: str) -> Segment:
    if (found := _letters(row)) is None:
        form = row.get("form") or "power"
        names = ", ".join(form_named(form).parameters)
        cause = message("{name} has the parameters {names}", name=form, names=names)
        raise InputError(cause, "Give a number for each")
    form, letters = found
    given = {name: _number(row.get(title, ""), title, mark) for title, name in letters.items()}
    unit = row.get("intensity_unit", "")
    if unit not in _MM_H or (_MM_H[unit] != 1 and "K" not in given):
        cause = message("this equation cannot be in '{unit}'", unit=unit)
        raise InputError(cause, "Give coefficients for mm/h")
    if "K" in given:
        given["K"] *= _MM_H[unit]
    usual = _PFAFSTETTER_MINUTES if BETAS[0] in given else (0, DAY)
    return Segment(form, given, _durations(row, mark) or usual)


def _of_rows(rows: list[Row], mark: str = ".") -> OtherCurves:
    """One equation, with a row for each range of durations."""

    def given(*titles: str) -> list[float]:
        return [_number(row[t], t, mark) for row in rows for t in titles if row.get(t)]

    segments = sorted((_segment(row, mark) for row in rows), key=lambda one: one.minutes)
    if not segments or any(a.minutes[1] > b.minutes[0] for a, b in pairwise(segments)):
        raise InputError(
            "there must be one equation for each range of durations",
            "Keep one place's rows, with duration_from_min and duration_to_min if they are several",
        )
    periods = (
        max(given("return_period_from", "return_period_min_yr"), default=0),
        min(given("return_period_to", "return_period_max_yr"), default=np.inf),
    )
    first, last = given("start_year", "first_year"), given("end_year", "last_year")
    years = checked_years(f"{min(first):.0f}-{max(last):.0f}") if first and last else None
    notices: list[str] = []
    if segments[0].minutes == (0, DAY):
        notices.append(design_notices.COMPARED_WITHOUT_RANGE())
    return OtherCurves(segments, periods, years=years, notices=notices)


def _compact(formula: str) -> str:
    return re.sub(r"[\s*·×]", "", formula).replace("−", "-").replace("Tr", "T").replace("TR", "T")


def _written(text: str) -> Row | None:
    """The coefficients of a formula that is written as `regional equation` prints it."""
    for name, form in FORMS.items():
        pattern = ""
        for literal, letter, _spec, _conversion in Formatter().parse(_compact(form.text)):
            pattern += re.escape(literal)
            if letter and f"<{letter}>" in pattern:
                pattern += f"(?P={letter})"
            elif letter:
                pattern += f"(?P<{letter}>{_NUMBER})"
        if found := re.fullmatch(f"(?:.*:)?{pattern}", _compact(text)):
            numbers = found.groupdict().items()
            return {"form": name} | {key.lower(): n.replace(",", ".") for key, n in numbers}
    return None


def _typed(text: str) -> OtherCurves:
    """From K,a,b,c, from another form's name and its coefficients, or from a formula."""
    if row := _written(text):
        return _of_rows([row])
    if "=" in text:
        raise InputError(
            "this formula is in no known form", "Write it as in i = 1239 T^0.15 / (t + 20)^0.74"
        )
    form, _colon, numbers = text.rpartition(":")
    form = form.strip().lower() or "power"
    names = form_named(form).parameters
    words = [
        word.strip() for word in re.split(";" if ";" in numbers else r",\s+|\s+", numbers.strip())
    ]
    if len(words) == 1:
        words = numbers.strip().split(",")
    if len(words) != len(names):
        cause = message(
            "the coefficients are {names}, and the count of numbers is {count}",
            names=", ".join(names),
            count=len(words),
        )
        raise InputError(cause, "With decimal commas, use semicolons: 1239;0,15;20;0,74")
    row = {name.lower(): word for name, word in zip(names, words, strict=True)}
    return _of_rows([row | {"form": form}], "," if any("," in word for word in words) else ".")


def _of_intensities(path: Path) -> OtherCurves:
    rows, notices = read_intensities(path)
    cell = ["duration_min", "return_period"]
    if rows.duplicated(cell).any():
        raise InputError("the table has two values in one cell", "Keep the table of one place")
    table = rows.pivot(index=cell[0], columns=cell[1], values="intensity_mm_h")
    return OtherCurves([], (table.columns[0], table.columns[-1]), table, notices=notices)


def _of_text(text: str) -> OtherCurves | None:
    """From the lines that `regional equation` prints: each formula, then its range."""
    rows: list[dict[str, str]] = []
    ranges = ("duration_from_min", "duration_to_min", "return_period_from", "return_period_to")
    for line in text.splitlines():
        ends = re.search(r"(\S+) (?:to|a) (\S+) min\D+(\S+) (?:to|a) (\S+) (?:years|anos)", line)
        if row := _written(line):
            rows.append(dict(row))
        elif rows and ends:
            rows[-1] |= {k: n.replace(",", ".") for k, n in zip(ranges, ends.groups(), strict=True)}
    return _of_rows([*rows]) if rows else None


def _of_file(path: Path) -> OtherCurves:
    if path.suffix.lower() == ".json":
        try:
            content = json.loads(path.read_bytes())
            records = content if isinstance(content, list) else content.get("segments", [content])
            listed: list[Row] = [
                {key.lower(): str(value) for key, value in one.items() if value is not None}
                for one in records
            ]
        except (ValueError, AttributeError, TypeError):
            raise InputError("this file holds no equation", "Give a number for each") from None
        return _of_rows(listed)
    if path.suffix.lower() == ".txt":
        content = path.read_bytes()
        wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))  # as PowerShell's > writes
        if found := _of_text(content.decode("utf-16" if wide else "utf-8-sig", "replace")):
            return found
    # A row of coefficients is no rainfall, so the rules that frame other tables would misread it.
    table = read_sheets(one_source(path, Dialect().encoding), ())[0]
    lines = [list(map(cells.tidy, line)) for line in (*table.above, *table.grid.to_numpy())]
    delimiter = table.delimiter
    if delimiter == " ":  # titles of several words can pass for columns parted by spaces
        texts = [" ".join(line) for line in lines]
        if parted := re.search(r"\ba([,;]) ?b\1", "\n".join(texts)):
            delimiter = parted[1]
            lines = [list(map(str.strip, text.split(delimiter))) for text in texts]
    header = next((at for at, line in enumerate(lines) if {"form", "k", "a"} & set(line)), None)
    if header is None:
        return _of_intensities(path)
    below = [line for line in lines[header + 1 :] if sum(map(bool, line)) > 1]  # one cell is a note
    titles = [title.replace(" ", "_") for title in lines[header]]
    rows: list[Row] = [dict(zip(titles, line, strict=False)) for line in below]
    marks = {cells.decimal_mark(text) for row in rows for text in row.values()} - {""}
    return _of_rows(rows, min(marks) if len(marks) == 1 else {";": ","}.get(delimiter, "."))


def checked_years(text: str) -> tuple[int, int]:
    """The first and the last year of a text such as 1950-1980."""
    if found := re.fullmatch(r"\s*(\d{4})\s*[-–]\s*(\d{4})\s*", text):
        first, last = map(int, found.groups())
        if FIRST_YEAR <= first <= last <= this_year():
            return first, last
    cause = message("'{text}' is no span of past years", text=text)
    raise InputError(cause, "Write it as in 1950-1980")


def read_other(given: str) -> OtherCurves:
    """An equation as it was typed, or the equation or the IDF table in the file of that name.

    >>> read_other("1239;0,15;20;0,74").intensity(60, 10).round(1)
    np.float64(68.4)
    """
    is_file = bool(_FILE_NAME.fullmatch(given))
    try:
        if not is_file:
            return _typed(given).checked()
        if not Path(given).is_file():
            raise InputError("there is no such file", "Check its name")
        return replace(_of_file(Path(given)).checked(), name=Path(given).name)
    except InputError as error:
        raise (error.at(given) if is_file else error.at("", "--compare")) from None
