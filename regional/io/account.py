"""The account of how a table was read: what each column is, and what was inferred."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from regional.errors import some
from regional.messages import message
from regional.notices import Notice
from regional.notices import reading as reading_notices

ROLE_NAMES = {
    "station": message("station code"),
    "point": message("point code"),
    "name": message("name of the place"),
    "lat": message("latitude"),
    "lon": message("longitude"),
    "elevation": message("height of the place"),
    "year": message("year of the reading"),
    "month": message("month of the reading"),
    "day": message("day of the month"),
    "day_of_year": message("day of the year"),
    "date": message("date of the reading"),
    "start": message("start of the step"),
    "end": message("end of the step"),
    "time": message("time of day"),
    "minute": message("minute of the hour"),
    "duration": message("duration of the rain"),
    "period": message("return period in years"),
    "depth": message("rainfall"),
    "gauge": message("rainfall of one gauge"),
    "intensity": message("rainfall intensity"),
    "unit": message("unit of the values"),
    "variable": message("variable that the line holds"),
    "span": message("days that the reading covers"),
    "flag": message("flag of the reading"),
    "statistic": message("statistic of the series"),
    "attribute": message("attribute, kept as text"),
}
NOT_NEEDED = message("it is not needed")


@dataclass
class Account:
    """How one table was read. Columns are numbered from 0.

    `roles` holds keys of `ROLE_NAMES`, and `reasons` says why a column has none. `units` and
    `clock` each say what was settled, and on what ground.
    """

    file: str
    titles: list[str] = field(default_factory=list)
    sheet: str = ""
    format: str = ""
    layout: str = ""
    roles: dict[int, str] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)
    units: list[str] = field(default_factory=list)
    clock: str = ""
    notices: list[str] = field(default_factory=list)

    def label(self, column: int) -> str:
        """The column's title, or its number if it has none."""
        return self.titles[column] or message("column {number}", number=column + 1)

    def tell(self, notice: str) -> None:
        """Add a notice, once."""
        if notice not in self.notices:
            self.notices.append(notice)

    def columns(self) -> list[tuple[str, str]]:
        """Each column's label, with its role or why it is ignored."""
        found: list[tuple[str, str]] = []
        for column in range(len(self.titles)):
            if column in self.roles:
                use = ROLE_NAMES.get(self.roles[column], ROLE_NAMES["statistic"])
            else:
                use = message("ignored: {reason}", reason=self.reasons.get(column, NOT_NEEDED))
            found.append((self.label(column), use))
        return found

    def tell_ignored(self) -> None:
        """Name the columns that were not read."""
        ignored = [self.label(c) for c in range(len(self.titles)) if c not in self.roles]
        if ignored:
            self.tell(reading_notices.COLUMNS_IGNORED(file=self.file, columns=some(ignored, 8)))


def notices_of(accounts: Iterable[Account]) -> list[str]:
    """The accounts' notices. What many files have in common is said once."""
    groups: dict[object, list[str]] = {}
    for account in accounts:
        for text in account.notices:
            key: object = text
            if isinstance(text, Notice) and "file" in text.values:
                key = (text.code, *(value for name, value in text.values.items() if name != "file"))
            if text not in groups.setdefault(key, [])[-1:]:
                groups[key].append(text)
    return [_for_all_files(texts) for texts in groups.values()]


def _for_all_files(texts: list[str]) -> str:
    first = texts[0]
    if len(texts) == 1 or not isinstance(first, Notice):
        return first
    names = dict.fromkeys(text.values["file"] for text in texts if isinstance(text, Notice))
    return Notice(first.code, first.values | {"file": some(names, 3)})
