"""Columns of dates and times that their titles do not give away."""

from __future__ import annotations

import re
from itertools import permutations

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.io.dates import FIRST_YEAR, LAST_YEAR, looks_dated
from regional.io.tables import SIDE_BY_SIDE, Table
from regional.io.vocabulary import ROLES, words_of
from regional.messages import message
from regional.notices import reading as reading_notices

# Each part's range, and the fewest distinct values that tell it from the others.
_PARTS = {"year": (FIRST_YEAR, LAST_YEAR, 1), "month": (1, 12, 2), "day": (1, 31, 28)}
_CLOCK = r"(?i)'?\d\d?(?::\d\d|h).{0,12}"
_MOSTLY = 0.9  # of the cells
_MORE_TIMES = 1.2  # than dates: a clock that parts fewer lines is the time of something else


def _holds_part(table: Table, column: int, part: str) -> bool:
    role, (low, high, fewest) = table.header(column).role, _PARTS[part]
    if role:
        return role == part
    if not table.titles[column] or not table.rows[column].head(5).str.isdigit().all():
        return False
    values = pd.to_numeric(table.rows[column].drop_duplicates(), errors="coerce")
    return bool(len(values) >= fewest and (values.between(low, high) & (values % 1 == 0)).all())


def find_date_parts(table: Table) -> None:
    """Know year, month and day in any language, where they stand side by side."""
    if table.columns("date", "day_of_year") or all(map(table.columns, _PARTS)):
        return
    for first in range(min(len(table.titles) - 3, 6)):
        for columns in permutations(range(first, first + 3)):
            pairs = list(zip(columns, _PARTS, strict=True))
            if all(_holds_part(table, column, part) for column, part in pairs):
                for column, part in pairs:
                    table.assign(column, part)
                table.account.tell(
                    reading_notices.DATE_BY_VALUES(file=table.name, columns=table.listing(columns))
                )
                return


def _title_roles(title: str) -> set[str]:
    return {ROLES[word][0] for word in words_of(title) if word in ROLES}


def find_clock(table: Table, days: Array) -> int | None:
    """The column of times of day that tells a date's lines apart, as 'Heure locale' does."""
    if pd.Index(days).is_unique:
        return None
    keys = table.rows[table.columns("station", "name")[:1]].assign(day=days)
    dates = len(keys.drop_duplicates())
    found: list[int] = []
    if dates * _MORE_TIMES > len(keys):
        return None
    for column in table.unused():
        role, texts = table.header(column).role, table.rows[column]
        titled = not role and "time" in _title_roles(table.titles[column])
        pattern = rf"{_CLOCK}|\d{{1,4}}" if titled else _CLOCK
        if (
            texts.head(500).str.fullmatch(pattern).mean() > _MOSTLY
            and len(keys.assign(clock=texts).drop_duplicates()) >= dates * _MORE_TIMES
            and not any(texts.equals(table.rows[other]) for other in found)
        ):
            found.append(column)
    if len(found) > 1:
        cause = message("the time of day may be in any of {titles}", titles=table.listing(found))
        raise table.error(cause, message("Give the title Time to the one that goes with the date"))
    if not found:
        return None
    (column,) = found
    bounds = _title_roles(table.titles[column]) & {"start", "end"}
    table.assign(column, bounds.pop() if len(bounds) == 1 else "time")
    table.account.tell(
        reading_notices.CLOCK_BY_VALUES(file=table.name, column=table.listing(found))
    )
    return column


def check_one_block(table: Table, rain: list[int]) -> None:
    """Refuse blocks side by side, whose rain would all be given the first block's dates."""
    dated = [column for column, role in table.account.roles.items() if role == "date"]
    if not dated:
        return

    def kind(column: int) -> str:
        return re.sub(r"[\W\d_]", "", table.titles[column]).lower()

    def days(column: int) -> list[str]:
        return [text.partition(" ")[0][:10] for text in table.rows[column].head(20)]

    own = dated[0]
    for other in table.unused():
        twin = kind(other) == kind(own) or any(other + column - own in rain for column in rain)
        if not twin or days(other) == days(own) or not all(map(looks_dated, days(other)[:3])):
            continue
        # In blocks, each column of dates has one of rain at the same distance.
        pairs = [(c, c + sign * (other - own)) for c in rain for sign in (1, -1)]
        if any(b in rain or (b in table.unused() and kind(b) == kind(a)) for a, b in pairs):
            titles = table.listing(np.sort([own, other]).tolist())
            cause = message("{titles} hold different dates, each beside its rain", titles=titles)
            raise table.error(cause, SIDE_BY_SIDE)
