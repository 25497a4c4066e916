"""Flags beside readings: totals of several days, and missing, doubtful or estimated values."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import some
from regional.io.cells import tidy
from regional.io.tables import Table
from regional.io.vocabulary import CELLS, FLAGS, WORDS, mentions, spaced, words_of
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.time_series import Series, with_totals

# A CARRIED step was not read, and its rain is in the next reading, which is a TOTAL.
# A zero that is MISSING or PRESUMED was not read. A DISCARDED step is missing whatever it holds.
GOOD, ESTIMATED, DOUBTFUL, CARRIED, TOTAL, MISSING, PRESUMED, DISCARDED = range(8)
_MARKS = {
    "good": GOOD,
    "estimated": ESTIMATED,
    "doubtful": DOUBTFUL,
    "carried": CARRIED,
    "total": TOTAL,
    "missing": MISSING,
    "presumed": PRESUMED,
}
_MARKERS = ("*", "**", "***", "?")  # are blanks among values, but say something among flags
_RARE = 0.2  # a flag on more lines than this is routine, such as A for approved


def _flagged_words(title: str) -> set[str] | None:
    """The words of a flag's title that say what it flags; None if it is not the title of one."""
    words = {word.lstrip("0") or word for word in _parts(title)}
    if words.isdisjoint(WORDS["flag"]):
        return None
    return words - WORDS["flag"] - WORDS["fillers"] - WORDS["about_flags"]


def _parts(title: str) -> list[str]:
    return re.findall(r"[a-z]+|\d+", spaced(title))


def _flag_columns(table: Table, rain: int, alone: bool) -> list[int]:
    """The columns that flag this one: by its name, by standing next to it, or for being `alone`."""
    own = {word.lstrip("0") or word for word in _parts(table.titles[rain])}
    found = []
    for column in range(len(table.titles)):
        header, subject = table.header(column), _flagged_words(table.titles[column])
        if header.rank < 0:  # an agency's convention has settled it
            flags_it = header.role == "flag"
        elif column == rain or subject is None or header.role == "depth":
            flags_it = False
        elif subject:
            of_rain = (
                subject <= WORDS["rain"] | WORDS["perhaps_rain"] and not table.convention.flags
            )
            flags_it = subject <= own or (of_rain and (alone or column == rain + 1))
        else:
            flags_it = column == rain + 1 or (alone and len(table.columns("flag")) <= 1)
        if flags_it:
            found.append(table.use(column, "flag"))
    return found


def _meaning(text: str, share: float, table: Table) -> str | None:
    if given := table.dialect.flag_meanings().get(text):
        return given
    if table.convention.flags:
        return table.convention.flags.get(text, "good")
    if text in CELLS["blank"] and text not in FLAGS and text not in _MARKERS:
        return "good"
    if len(text) == 1:
        return FLAGS.get(text) if share < _RARE else "good"
    meanings = [FLAGS[word] for word in words_of(text) if word in FLAGS and len(word) > 1]
    return next(iter(meanings), "good" if share >= _RARE else None)


def _marks_in(table: Table, columns: list[int], wet: Array) -> Array:
    """The marks of some columns that share one legend. `wet` has the shape of the result.

    A code that is not understood stops the reading if it stands beside rain. A remark does not.
    """
    codes, distinct = pd.factorize(table.rows[columns].to_numpy().ravel())
    texts = [re.sub(r"(?<=\d)\.0$", "", tidy(text)) for text in distinct]
    shares = np.bincount(codes) / len(codes)
    meanings = [_meaning(text, share, table) for text, share in zip(texts, shares, strict=True)]
    codes, title = codes.reshape(wet.shape), table.titles[columns[0]]
    unknown = np.array([meaning is None for meaning in meanings])
    if (unknown[codes] & wet).any() and not mentions(title, "remarks"):
        row, at = np.argwhere(unknown[codes] & wet)[0]
        listed = some(texts[code] for code in np.unique(codes[unknown[codes] & wet]))
        raise table.error(
            message("the flags {flags} stand beside rain, and are not understood", flags=listed),
            message(
                "Look each up in the source's legend, and set flags (--flag CODE=MEANING) with "
                "good, estimated, doubtful, missing, total or carried"
            ),
            table.rows.index[row],
            columns[at],
        )
    if unknown.any():
        listed = some(np.array(texts)[unknown])
        table.account.tell(
            reading_notices.FLAGS_UNKNOWN(file=table.name, column=title, flags=listed)
        )
    marks = np.array([_MARKS[meaning or "good"] for meaning in meanings])
    given = table.dialect.flag_meanings()
    marks[[given.get(text) == "missing" for text in texts]] = DISCARDED
    return marks[codes]


def marks_of(table: Table, rain: int, written: Array, alone: bool) -> Array:
    """Each row's mark for a column of rain. `alone` is whether it is the table's only one."""
    marks = np.where(table.among(rain, CELLS["carried"]), CARRIED, GOOD)
    for column in _flag_columns(table, rain, alone):
        marks = np.maximum(marks, _marks_in(table, [column], written[:, None] > 0)[:, 0])
    return marks


def disowned(table: Table, rain: int, alone: bool) -> Array:
    """The maxima whose flag says in words, or by the setting, that they are no sound depth."""
    found = np.zeros(len(table.rows), bool)
    for column in _flag_columns(table, rain, alone):
        codes, texts = table.distinct(column)
        meanings = [_meaning(text, 1, table) for text in texts]
        found |= np.array([meant in ("doubtful", "missing", "total") for meant in meanings])[codes]
    return found


def marks_of_block(table: Table, columns: list[int], written: Array) -> Array:
    """The marks of a block of rain, in which each column may have one of flags."""
    carried = np.stack([table.among(column, CELLS["carried"]) for column in columns], axis=1)
    marks = np.where(carried, CARRIED, GOOD)
    if len(table.unused()) < len(columns):
        return marks
    beside = [_flag_columns(table, column, False)[:1] for column in columns]
    if not all(beside) and all(column + 1 in table.unused() for column in columns):
        beside = [[table.use(column + 1, "flag")] for column in columns]  # as in D1, F1, D2, F2
    if all(beside):
        return np.maximum(marks, _marks_in(table, [own[0] for own in beside], written > 0))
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
