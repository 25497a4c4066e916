"""Flags beside readings: totals of several days, and missing, doubtful or estimated values."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from regional.arrays import Array
from regional.errors import some
from regional.io.tables import Table
from regional.io.vocabulary import CELLS, FLAGS, WORDS, words_of
from regional.notices import reading as reading_notices
from regional.series.time_series import Series, with_totals

# A CARRIED step was not read, and its rain is in the next reading, which is a TOTAL.
GOOD, ESTIMATED, DOUBTFUL, CARRIED, TOTAL, MISSING, PRESUMED = range(7)
_MARKS = {
    "good": GOOD,
    "estimated": ESTIMATED,
    "doubtful": DOUBTFUL,
    "carried": CARRIED,
    "total": TOTAL,
    "missing": MISSING,
    "presumed": PRESUMED,
}
_RARE = 0.2  # a letter on more lines than this is routine, such as A for approved


def _flag_columns(table: Table, rain: int, alone: bool) -> list[int]:
    """The columns that flag this one: by its name, by standing next to it, or for being `alone`."""
    own = set(words_of(table.titles[rain]))
    found = []
    for column in table.columns("flag"):
        subject = set(words_of(table.titles[column])) - WORDS["flag"] - WORDS["fillers"]
        general = not subject and (
            column == rain + 1 or (alone and len(table.columns("flag")) == 1)
        )
        if table.header(column).rank < 0 or general or (subject and subject <= own):
            found.append(table.use(column, "flag"))
    return found


def _meaning(text: str, share: float, table: Table) -> str | None:
    if table.convention.flags:
        return table.convention.flags.get(text, "good")
    if len(text) == 1:
        return FLAGS.get(text) if share < _RARE else "good"
    meanings = [FLAGS[word] for word in words_of(text) if word in FLAGS and len(word) > 1]
    return next(iter(meanings), "good" if share >= 0.5 or not text else None)


def marks_of(table: Table, rain: int, alone: bool) -> Array:
    """Each row's mark for this column of rain. `alone` is whether it is the table's only one."""
    marks = np.where(table.among(rain, CELLS["carried"]), CARRIED, GOOD)
    for column in _flag_columns(table, rain, alone):
        codes, texts = table.distinct(column)
        shares = np.bincount(codes) / len(codes)
        meanings = [_meaning(text, share, table) for text, share in zip(texts, shares, strict=True)]
        marks = np.maximum(marks, np.array([_MARKS[m or "good"] for m in meanings])[codes])
        if unknown := [text for text, meant in zip(texts, meanings, strict=True) if not meant]:
            title = table.titles[column]
            table.account.tell(
                reading_notices.FLAGS_UNKNOWN(file=table.name, column=title, flags=some(unknown))
            )
    return marks


def with_accumulations(
    series: Series, times: Array, marks: Array, spans: Array | None = None
) -> Series:
    """Mark the totals of several steps, from each reading's mark and from the steps it `spans`."""
    steps = series.step_at(times)
    spans = np.full(len(steps), np.nan) if spans is None else spans
    carried, total = np.zeros((2, len(series.depth)), bool)
    span = np.full(len(series.depth), np.nan)
    carried[steps[marks == CARRIED]] = True
    total[steps[(marks == TOTAL) | (spans > 1)]] = True
    span[steps[spans > 1]] = spans[spans > 1]
    if not (carried.any() or total.any()):
        return series
    # Some agencies put the mark of a total on the days before it, which are blank or zero.
    unread = np.isnan(series.depth)
    carried |= total & (unread | ((series.depth == 0) & ~np.r_[False, unread[:-1]]))
    carried &= ~(series.depth > 0)
    series = replace(series, depth=np.where(carried, np.nan, series.depth))
    run = 0
    for step in np.flatnonzero(carried):
        run = run + 1 if step and carried[step - 1] else 1
        if step + 1 < len(span) and not carried[step + 1]:
            total[step + 1] = True
            span[step + 1] = np.fmax(span[step + 1], run + 1)
    total &= series.depth > 0
    known = np.flatnonzero(total & (span > 1))
    series = with_totals(series, series.time(known), span[known])
    return with_totals(series, series.time(np.flatnonzero(total & ~(span > 1))))
