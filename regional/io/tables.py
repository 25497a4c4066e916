"""A table of text cells, whose columns have meanings and whose errors name their place."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice, some
from regional.io import cells
from regional.io.cells import CellError, Dialect
from regional.io.headers import Header, aptness, is_unit, plain, recognise
from regional.io.units import MM, Unit, rain_unit


@dataclass
class Table:
    """Cells as trimmed text. Columns are numbered from 0, and rows by their line in the file."""

    name: str
    titles: list[str]
    rows: pd.DataFrame
    dialect: Dialect = field(default_factory=Dialect)
    delimiter: str = ""
    notices: list[str] = field(default_factory=list)

    def header(self, column: int) -> Header:
        return recognise(self.titles[column])

    def columns(self, role: str) -> list[int]:
        found = [c for c in range(len(self.titles)) if self.header(c).role == role]
        return sorted(found, key=lambda c: self.header(c).rank)

    def find(self, *roles: str) -> int | None:
        """The best column for the first of these roles that the table has."""
        for role in roles:
            if found := self.columns(role):
                return self._first(found, role)
        return None

    def _first(self, found: list[int], role: str) -> int:
        if len(found) > 1 and self.header(found[0]) == self.header(found[1]):
            a, b = (self.titles[c] for c in found[:2])
            if not self.rows[found[0]].equals(self.rows[found[1]]):
                raise self.error(f"'{a}' and '{b}' could both be the {role}", "Remove one")
        return found[0]

    def rainfall(self, annual: bool) -> int:
        """The column of annual maxima, or of readings. A choice among several gets a notice."""
        if len(found := self.columns("depth")) < 2:
            return self.require("depth")
        merits = {c: aptness(self.titles[c], annual) for c in found}
        best = self._first([c for c in found if merits[c] == max(merits.values())], "depth")
        used, others = self.titles[best], some(self.titles[c] for c in found if c != best)
        self.notices.append(notice(f"{self.name}: rainfall is read from '{used}', not {others}."))
        return best

    def named(self, *names: str) -> dict[str, int]:
        """The columns with these titles of regional's own, in any case or spacing."""
        keys = {name.replace("_", ""): name for name in names}
        titles = (re.sub(r"[\W_]", "", plain(title)) for title in self.titles)
        return {keys[title]: column for column, title in enumerate(titles) if title in keys}

    def station_column(self) -> int | None:
        """The column of stations, if there is one. Every line must name its own."""
        code = self.find("station", "name")
        if code is not None and (blank := self.rows[code] == "").any():
            raise self.error(
                "the station is blank", "Repeat it on every line", blank.idxmax(), code
            )
        return code

    def gauge_columns(self) -> dict[int, str]:
        """The columns that have no other meaning, with their titles less any unit."""
        found = {}
        for column, title in enumerate(self.titles):
            if title and not self.header(column).role:
                name, _, unit = title.rpartition(" (")
                found[column] = name if name and is_unit(unit) else title
        return found

    def require(self, *roles: str) -> int:
        column = self.find(*roles)
        if column is None:
            raise self.error(
                f"there is no '{roles[0]}' column among {some(self.titles, 8)}",
                "Add it, or rename the column that holds it",
            )
        return column

    def error(
        self, cause: str, remedy: str, line: object = None, column: int | None = None
    ) -> InputError:
        place = [f"line {line}"] * (line is not None)
        place += [] if column is None else [f"column '{self.titles[column]}'"]
        return InputError(cause, remedy, file=self.name, place=", ".join(place))

    def _located(self, error: CellError, column: int, texts: pd.Series) -> InputError:
        line = next((at for at, text in texts.items() if cells.tidy(text) == error.text), None)
        return self.error(error.cause, error.remedy, line, column)

    def blank(self, column: int) -> Array:
        return self.rows[column].str.lower().isin(self._blanks).to_numpy()

    def skip(self, which: Array, why: str) -> None:
        """Leave these rows out, and say so."""
        if which.any():
            lines = some(self.rows.index[which])
            self.notices.append(notice(f"{self.name}: lines left out ({why}): {lines}."))
            self.rows = self.rows[~which]

    @cached_property
    def _blanks(self) -> frozenset[str]:
        return cells.BLANKS | {cells.tidy(code) for code in self.dialect.missing}

    @cached_property
    def _codes(self) -> list[float]:
        given = pd.to_numeric(pd.Series(self.dialect.missing, dtype=object), errors="coerce")
        return [*cells.MISSING_CODES, *given.dropna()]

    @cached_property
    def _mark(self) -> str:
        seen = {
            cells.decimal_mark(text) for text in pd.unique(self.rows.head(300).to_numpy().ravel())
        }
        seen.discard("")
        if len(seen) == 1:
            return seen.pop()
        return "," if self.delimiter == ";" and not seen else ""

    def parse(self, column: int, convert: Callable[[str], float]) -> Array:
        """Convert each distinct cell once. Blanks and missing-value codes become NaN."""
        codes, distinct = pd.factorize(self.rows[column])
        texts = [cells.tidy(text) for text in distinct]
        try:
            values = np.array([np.nan if t in self._blanks else convert(t) for t in texts], float)
        except CellError as error:
            raise self._located(error, column, self.rows[column]) from None
        return np.where(np.isin(values, self._codes), np.nan, values)[codes]

    def numbers(self, column: int, unit: str = "") -> Array:
        """The column as numbers. A cell may repeat the `unit`."""
        mark = {"point": ".", "comma": ","}.get(self.dialect.decimal)
        if mark is None:
            seen = {cells.decimal_mark(text) for text in self.rows[column].unique()[:2000]} - {""}
            mark = seen.pop() if len(seen) == 1 else self._mark if self.delimiter else "."
        return self.parse(column, lambda text: cells.number(text.removesuffix(unit).strip(), mark))

    def whole_numbers(self, column: int, low: int, high: int) -> Array:
        values = self.parse(
            column, lambda text: cells.number(text, cells.decimal_mark(text) or _other(text))
        )
        if (bad := ~((values >= low) & (values <= high) & (values % 1 == 0))).any():
            line = self.rows.index[bad][0]
            cause = f"'{self.rows[column][line]}' is not a whole number from {low} to {high}"
            raise self.error(cause, "Correct it", line, column)
        return values.astype(int)

    def unit(self, column: int) -> Unit:
        """The unit of rainfall in the column's title, a column of units, or the settings."""
        stated, listed = rain_unit(self.titles[column]), self._listed_unit
        if stated and listed and stated != listed:
            cause = "the title and the column of units disagree"
            raise self.error(cause, "Correct one of them", column=column)
        return stated or listed or Unit(MM.get(self.dialect.units, 1.0))

    @cached_property
    def _listed_unit(self) -> Unit | None:
        for column, title in enumerate(self.titles):
            if re.fullmatch(r"units?|unidades?", plain(title)):
                texts = self.rows[column].drop_duplicates()
                first = {rain_unit(f"({text})"): line for line, text in texts[::-1].items()}
                if len(units := [unit for unit in first if unit]) > 1:
                    line = max(first[unit] for unit in units)
                    raise self.error("the unit changes", "Use one in each file", line, column)
                if units:
                    return units[0]
        return None

    def depths(self, column: int) -> Array:
        """The column in mm. If its `unit` is a rate, so are these."""
        scale = self.unit(column).mm
        repeated = next((name for name, mm in MM.items() if mm == scale), "")
        return (self.numbers(column, repeated) * scale).round(9)

    def degrees(self, column: int) -> Array:
        return self.parse(column, lambda text: cells.degrees(text, self.header(column).role))

    def times(self, column: int, texts: pd.Series | None = None) -> tuple[Array, bool]:
        """The column, or `texts` built from it, as times; and whether they are UTC."""
        texts = self.rows[column] if texts is None else texts
        codes, distinct = pd.factorize(texts)
        try:
            values, utc = cells.times(pd.Series(distinct).str.lower(), self.dialect.date_order)
        except CellError as error:
            raise self._located(error, column, texts) from None
        return values[codes], utc

    def codes(self, column: int) -> Array:
        """The column as identifiers, without what a spreadsheet adds to them."""
        cells_in_order = self.rows[column]
        texts = cells_in_order.drop_duplicates().str.replace(
            r"^(?:'|=\")(\d+)\"?$", r"\1", regex=True
        )
        texts = texts.str.replace(r"^'([=+@-])", r"\1", regex=True)
        if (ruined := texts.str.fullmatch(r"\d[.,]\d+[eE]\+\d+")).any():
            line = texts.index[ruined][0]
            cause = f"a spreadsheet has rounded the code to {texts[line]}"
            raise self.error(cause, "Save the column as text", line, column)
        if texts.str.fullmatch(r"(\d+([.,]0+)?)?").all():
            texts = texts.str.replace(r"[.,]0+$", "", regex=True)
        return texts.to_numpy(object)[pd.factorize(cells_in_order)[0]]


def _other(text: str) -> str:
    """In a whole number, a lone mark before three digits groups thousands."""
    return "," if "." in text else "."
