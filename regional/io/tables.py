"""A table of text cells, whose columns have meanings and whose errors name their place."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, some, suggest
from regional.io import cells, dates
from regional.io.account import ROLE_NAMES, Account
from regional.io.cells import CellError
from regional.io.dialect import Dialect
from regional.io.headers import TIME_ROLES, Header, recognise, without_unit
from regional.io.sources import stem_of
from regional.io.spellings import one_spelling
from regional.io.units import Unit
from regional.io.vocabulary import CELLS, plain, squeezed
from regional.messages import joined, message
from regional.notices import reading as reading_notices

SIDE_BY_SIDE = message(
    "If these are blocks side by side, put one under the other, with a column Station if they are "
    "of different gauges. If not, remove the column that does not date the rain"
)


@dataclass(frozen=True)
class Convention:
    """What an agency's documents say of its tables, beyond what the tables say themselves.

    `roles` gives the role of titles, however spaced; of several "depth" titles the first wins.
    `flags` gives the meaning of each flag, as in the vocabulary, or "carried" or "presumed".
    `missing` and `traces` are the values that stand for no reading and for too little to measure.
    With `runs`, a line that has a start and an end gives the value of each step between them.
    """

    agency: str = ""
    roles: Mapping[str, str] = field(default_factory=dict)
    unit: Unit | None = None
    stamps: str = ""
    utc: bool = False
    flags: Mapping[str, str] = field(default_factory=dict)
    missing: tuple[float, ...] = ()
    traces: tuple[float, ...] = ()
    runs: bool = False

    @cached_property
    def titles(self) -> dict[str, tuple[str, int]]:
        """The role of each squeezed title, and a rank that goes before any other."""
        roles = self.roles.items()
        return {squeezed(t): (role, at - len(roles) - 1) for at, (t, role) in enumerate(roles)}


class Table:
    """Cells as trimmed text. Columns are numbered from 0, and rows by their line in the file.

    `caption` holds the lines just above this table, and `notes` those around its whole sheet.
    `station` is the gauge of a table that names none. Whatever is settled goes into `account`.
    """

    def __init__(
        self, account: Account, rows: pd.DataFrame, dialect: Dialect, delimiter: str = ""
    ) -> None:
        self.account, self.rows, self.dialect, self.delimiter = account, rows, dialect, delimiter
        self.name, self.titles = account.file, account.titles
        self.station = stem_of(self.name)
        self.caption: list[str] = []
        self.notes: list[str] = []
        self.convention = Convention()
        self._assigned: dict[int, str] = {}

    # Columns

    def header(self, column: int) -> Header:
        """What the column holds, by its title unless a role was assigned to it."""
        header = recognise(self.titles[column])
        if column in self._assigned:
            return header._replace(role=self._assigned[column], rank=-1)
        known = self.convention.titles
        if known and (title := squeezed(self.titles[column])) in known:
            return Header(*known[title], header.units)
        return header

    def assign(self, column: int, role: str) -> None:
        """Give the column a role, whatever its title says."""
        self._assigned[column] = role

    def columns(self, *roles: str) -> list[int]:
        """The columns that have these roles, the likeliest first."""
        found = [c for c in range(len(self.titles)) if self.header(c).role in roles]
        return sorted(found, key=lambda c: (roles.index(self.header(c).role), self.header(c).rank))

    def titled(self, name: str) -> int | None:
        """The column that a user means by a title, with or without its unit, or by a number."""
        for spelling in (str.strip, plain, lambda title: plain(without_unit(title))):
            titles = [spelling(title) for title in self.titles]
            if spelling(name) and spelling(name) in titles:
                return titles.index(spelling(name))
        numbers = [str(column + 1) for column in range(len(self.titles))]
        return numbers.index(name) if name in numbers else None

    def no_such_column(self, name: str) -> InputError:
        cause = message("there is no column '{name}'", name=name)
        return self.error(cause, suggest(name, filter(None, self.titles[:40])))

    def apply_column_settings(self, strict: bool) -> None:
        """Give the columns that the settings name their roles. If `strict`, they must be there."""
        named = {"date": self.dialect.date_column, "station": self.dialect.station_column}
        for role, name in named.items():
            if name is None:
                continue
            parts = [self.titled(part.strip()) for part in str(name).split(",")]
            known = [part for part in parts if part is not None]
            if (column := self.titled(str(name))) is not None:
                self.assign(column, role)
            elif role == "date" and len(parts) == len(known) == 3:
                for column, part in zip(known, ("year", "month", "day"), strict=True):
                    self.assign(column, part)
            elif strict:
                raise self.no_such_column(str(name))

    def use(self, column: int, role: str) -> int:
        """Record what the column is read as."""
        self.account.roles[column] = role
        return column

    def ignore(self, column: int, reason: str) -> None:
        """Record why the column is not read."""
        self.account.reasons.setdefault(column, reason)

    def take(self, *roles: str) -> int | None:
        """The best column for the first of these roles that the table has, recorded as used."""
        found = self.columns(*roles)
        if not found:
            return None
        best, role = found[0], self.header(found[0]).role
        for other in found[1:2]:
            same_title = self.header(best) == self.header(other)
            if same_title and not self.rows[best].equals(self.rows[other]):
                cause = message(
                    "'{first}' and '{second}' could both be the {role}",
                    first=self.titles[best],
                    second=self.titles[other],
                    role=ROLE_NAMES.get(role, role),
                )
                raise self.error(
                    cause, SIDE_BY_SIDE if role in TIME_ROLES else message("Remove one")
                )
        return self.use(best, role)

    def require(self, *roles: str) -> int:
        """As `take`, but the column must be there."""
        if (column := self.take(*roles)) is None:
            cause = message(
                "there is no '{role}' column among {titles}", role=roles[0], titles=self.listing()
            )
            raise self.error(cause, message("Add it, or rename the column that holds it"))
        return column

    def listing(self, columns: Iterable[int] | None = None) -> str:
        """The first few of these columns, or of all, for a message."""
        chosen = range(len(self.titles)) if columns is None else columns
        return some(map(self.account.label, chosen), 8)

    def named(self, *names: str) -> dict[str, int]:
        """The columns with these titles of regional's own, in any case or spacing."""
        keys = {name.replace("_", ""): name for name in names}
        titles = (re.sub(r"[\W_]", "", plain(title)) for title in self.titles)
        return {keys[t]: self.use(c, "statistic") for c, t in enumerate(titles) if t in keys}

    def unused(self) -> list[int]:
        """The columns that have no use yet."""
        return [column for column in range(len(self.titles)) if column not in self.account.roles]

    # Places and notices

    def error(
        self, cause: str, remedy: str, line: object = None, column: int | None = None
    ) -> InputError:
        """An error at this table, and at a line and column of it if they are given."""
        place = []
        if self.account.sheet:
            place.append(message("sheet '{name}'", name=self.account.sheet))
        if line is not None:
            place.append(message("line {line}", line=line))
        if column is not None:
            place.append(message("column '{title}'", title=self.titles[column] or column + 1))
        return InputError(cause, remedy, file=self.name, place=joined(place))

    def _located(self, error: CellError, column: int) -> InputError:
        texts = self.rows[column].drop_duplicates()
        line = next(
            (at for at, text in texts.items() if cells.tidy(text).startswith(error.text)), None
        )
        if not error.text and (texts == "").any():
            line = (texts == "").idxmax()
        return self.error(error.cause, error.remedy, line, column)

    def tell_skipped(self, lines: pd.Index, why: str) -> None:
        """Say that these lines are left out."""
        if len(lines):
            self.account.tell(
                reading_notices.LINES_SKIPPED(file=self.name, why=why, lines=some(lines))
            )

    def tell_century(self, times: Array) -> None:
        """Say how years of two digits were read."""
        first, last = (str(end.astype("M8[Y]")) for end in (times.min(), times.max()))
        self.account.tell(reading_notices.CENTURY_ASSUMED(file=self.name, first=first, last=last))

    def skip(self, which: Array, why: str) -> None:
        """Leave these rows out, and say so."""
        if which.any():
            self.tell_skipped(self.rows.index[which], why)
            self.rows = self.rows[~which]

    # Cells

    def distinct(self, column: int) -> tuple[Array, list[str]]:
        """The column's distinct cells, tidied, and which of them each row has."""
        codes, texts = pd.factorize(self.rows[column])
        return codes, [cells.tidy(text) for text in texts.tolist()]

    def among(self, column: int, texts: frozenset[str]) -> Array:
        """Which rows have one of these texts."""
        codes, distinct = self.distinct(column)
        return np.array([text in texts for text in distinct], bool)[codes]

    def fill_down(self, column: int) -> None:
        """Repeat each cell in the blanks under it, which merged cells leave."""
        texts = self.rows[column]
        self.rows = self.rows.copy()
        self.rows[column] = texts.where(texts != "").ffill().fillna("")

    @cached_property
    def blanks(self) -> frozenset[str]:
        """The texts that stand for no value."""
        return CELLS["blank"] | {cells.tidy(code) for code in self.dialect.missing}

    @cached_property
    def missing_codes(self) -> list[float]:
        """The numbers that stand for no value."""
        given = [cells.tidy(code) for code in self.dialect.missing]
        numbers = [float(code.replace(",", ".")) for code in given if cells.is_number(code)]
        return [*cells.MISSING_CODES, *numbers, *self.convention.missing]

    @cached_property
    def _table_mark(self) -> str:
        sample = pd.unique(self.rows.head(300).to_numpy().ravel())
        seen = set(map(cells.decimal_mark, sample)) - {""}
        if len(seen) == 1:
            return seen.pop()
        return "," if self.delimiter == ";" and not seen else ""

    def _mark(self, column: int) -> str:
        """The decimal mark, by the settings, the column or the whole table; empty if unknown."""
        if self.dialect.decimal != "auto":
            return {"point": ".", "comma": ","}[self.dialect.decimal]
        seen = set(map(cells.decimal_mark, self.rows[column].unique()[:2000])) - {""}
        if len(seen) == 1:
            return seen.pop()
        return self._table_mark if self.delimiter else "."

    def parse(self, column: int, convert: Callable[[str], float]) -> Array:
        """Convert each distinct cell once. Blanks and missing-value codes become NaN."""
        codes, texts = self.distinct(column)
        try:
            values = np.array([np.nan if t in self.blanks else convert(t) for t in texts], float)
        except CellError as error:
            raise self._located(error, column) from None
        return np.where(np.isin(values, self.missing_codes), np.nan, values)[codes]

    def numbers(self, column: int, unit: str = "") -> Array:
        """The column as numbers. A cell may repeat the `unit`."""
        mark = self._mark(column)
        return self.parse(column, lambda text: cells.number(text.removesuffix(unit).strip(), mark))

    def rainfall(self, column: int, unit: str = "mm") -> Array:
        """As `numbers`, with a trace as zero and a day that is carried to the next as NaN."""
        mark = self._mark(column)

        def convert(text: str) -> float:
            if text in CELLS["trace"]:
                return 0.0
            if text in CELLS["carried"]:
                return np.nan
            return cells.number(text.removesuffix(unit).strip(), mark)

        values = self.parse(column, convert)
        return np.where(np.isin(values, self.convention.traces), 0.0, values)

    def numbers_if_any(self, column: int) -> Array | None:
        """The column's numbers, with NaN for its other cells; None if most of them are text."""
        mark = self._mark(column) or "."
        codes, texts = self.distinct(column)
        values, worded = np.full(len(texts), np.nan), np.zeros(len(texts), bool)
        for at, text in enumerate(texts):
            try:
                if text not in self.blanks and text not in CELLS["trace"]:
                    values[at] = cells.number(re.sub(r"(?<=\d) ?(mm|cm|in)$", "", text), mark)
            except CellError:
                worded[at] = True
        if worded[codes].sum() > np.isfinite(values[codes]).sum():
            return None
        return np.where(np.isin(values, self.missing_codes), np.nan, values)[codes]

    def whole_numbers(self, column: int, low: int, high: int) -> Array:
        """The column as integers, all of which must lie in this range."""
        values = self.parse(column, cells.whole_number)
        if (bad := ~((values >= low) & (values <= high) & (values % 1 == 0))).any():
            at = int(bad.argmax())
            cause = message(
                "'{text}' is not a whole number from {low} to {high}",
                text=self.rows[column].iloc[at][:40],
                low=low,
                high=high,
            )
            raise self.error(cause, message("Correct it"), self.rows.index[at], column)
        return values.astype(int)

    def times(
        self, column: int, order: str = "auto", keep_hours: bool = False
    ) -> tuple[Array, bool]:
        """The column as times, and whether they are UTC.

        `order` is an agency's order of day and month. The settings and the title go before it.
        Where no day comes twice, the hours are dropped unless `keep_hours`.
        """
        hint = re.search(r"\b(dd|jj|tt|mm)[-/.](dd|mm)\b", self.titles[column].lower())
        if self.dialect.date_order != "auto":
            order = self.dialect.date_order
        elif hint:
            order = "mdy" if hint[1] == "mm" else "dmy"
        codes, distinct = pd.factorize(self.rows[column])
        texts = pd.Series(distinct, dtype=str).str.lower().str.removeprefix("'")
        try:
            values, utc, guessed = dates.times(texts, order, keep_hours)
        except CellError as error:
            raise self._located(error, column) from None
        if guessed:
            self.tell_century(values)
        if dates.half_swapped(values, texts):
            mended = dates.swapped(values)
            count = int((mended != values)[codes].sum())
            self.account.tell(reading_notices.DATES_SWAPPED(file=self.name, count=count))
            values = mended
        return values[codes], utc

    def minutes_of_day(self, column: int) -> Array:
        """The column of times of day, in minutes after midnight."""
        codes, texts = self.distinct(column)
        try:
            return dates.minutes_of_day(texts)[codes]
        except CellError as error:
            raise self._located(error, column) from None

    def codes(self, column: int) -> Array:
        """The column as identifiers, without what a spreadsheet adds to them."""
        texts = self.rows[column].drop_duplicates()
        texts = texts.str.replace(r"^(?:'|=\")(\d+)\"?$", r"\1", regex=True)
        texts = texts.str.replace(r"^'([=+@-])", r"\1", regex=True).str.replace("\xa0", " ")
        if (ruined := texts.str.fullmatch(r"\d[.,]\d+[eE]\+\d+")).any():
            cause = message(
                "a spreadsheet has rounded the code to {code}", code=texts[ruined].iloc[0]
            )
            raise self.error(cause, message("Save the column as text"), ruined.idxmax(), column)
        if texts.str.fullmatch(r"(\d+([.,]0+)?)?").all():
            texts = texts.str.replace(r"[.,]0+$", "", regex=True)
        return texts.str.normalize("NFC").to_numpy(object)[pd.factorize(self.rows[column])[0]]

    def stations(self, keys: Array | None = None) -> Array | None:
        """Each row's station, if a column gives it. `keys` are the rows' times or years."""
        for column in self.columns("station"):
            if (
                keys is not None
                and self.header(column).rank >= 0
                and self._numbers_lines(column, keys)
            ):
                self.assign(column, "other")
                self.ignore(column, message("it numbers the lines"))
        code = self.take("station", "name")
        if code is None:
            return None
        if (blank := self.rows[code] == "").any():
            cause, remedy = message("the station is blank"), message("Repeat it on every line")
            raise self.error(cause, remedy, blank.idxmax(), code)
        return one_spelling(self.codes(self.use(code, "station")), keys, self.account)

    def _numbers_lines(self, column: int, keys: Array) -> bool:
        """Whether an 'id' differs on every line of what is plainly one gauge's record."""
        texts = self.rows[column]
        if len(texts) < 5 or not texts.head(5).is_unique:
            return False
        return bool(texts.is_unique and texts.str.isdigit().all() and pd.Series(keys).is_unique)
