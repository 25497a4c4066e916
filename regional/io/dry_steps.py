"""Records that write only their rain, and leave the dry steps blank, dashed or out."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.io import flags
from regional.io.cells import tidy
from regional.io.evidence import FEWEST_DAYS
from regional.io.gauge_readings import Readings
from regional.io.tables import Table
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import DAY
from regional.series.time_series import Series

LONGEST_DRY_SPELL = 300 * DAY  # a longer silence is a gap, or else it would make a rainless year
_CELLS = {"blank": {""}, "dash": {"-", "--", "---", "----", "\u2013", "\u2014", "."}}
_MARKS = {"blank": 1, "dash": 2}
_WORDS = {
    "blank": message("blank cells"),
    "dash": message("dashes"),
    "absent": message("steps without a line"),
}
_FEW_ZEROS = 0.05  # of the readings: no climate has so few dry days
_MANY_UNWRITTEN = 0.15  # of the steps


def unwritten_in(table: Table, column: int) -> Array:
    """A mark for each cell that is blank or a dash, unless it is declared as missing."""
    missing = set(map(tidy, table.dialect.missing))
    found = np.zeros(len(table.rows), np.uint8)
    for kind, texts in _CELLS.items():
        found[table.among(column, frozenset(texts - missing))] = _MARKS[kind]
    return found


def _unwritten(gauge: Readings, series: Series, starts: Array, lengths: Array) -> dict[str, Array]:
    """The steps of the series that are missing in each way."""

    def steps_of(rows: Array) -> Array:
        first, edges = series.step_at(starts[rows]), np.zeros(len(series.depth) + 1, int)
        np.add.at(edges, first, 1)
        np.add.at(edges, first + lengths[rows] // series.step_min, -1)
        return np.cumsum(edges[:-1]) > 0

    found = {"absent": ~steps_of(np.ones(len(starts), bool))}
    if gauge.unwritten is not None:
        unflagged = gauge.marks == flags.GOOD
        found |= {k: steps_of(unflagged & (gauge.unwritten == m)) for k, m in _MARKS.items()}
    # The steps that a total covers are not dry.
    free = np.isnan(series.depth) & (series.status == flags.GOOD)
    return {kind: steps & free for kind, steps in found.items()}


def _applies(gauge: Readings) -> bool:
    """Agencies write their zeros, and a counter's gaps say nothing of the rain."""
    return not gauge.table.convention.agency and gauge.table.dialect.totals in ("auto", "step")


def _as_declared(gauge: Readings, series: Series, unwritten: dict[str, Array]) -> Series:
    dry, zeros = np.zeros(len(series.depth), bool), np.count_nonzero(series.depth == 0)
    for kind, steps in unwritten.items():
        if kind not in gauge.table.dialect.dry or not steps.any():
            continue
        # The setting holds for a whole study, in which other gauges may have true gaps.
        if zeros > steps.sum():
            notice = reading_notices.DRY_NOT_APPLIED(station=gauge.station, kind=_WORDS[kind])
            gauge.table.account.tell(notice)
        else:
            dry |= steps
    written = ~np.isnan(series.depth) | (dry & unwritten.get("dash", False))
    at = np.flatnonzero(written)
    if not len(at):
        return series
    # Blanks also stand before a record begins, and after it ends.
    dry[: at[0]] = dry[at[-1] + 1 :] = False
    for last in np.flatnonzero(np.diff(at) * series.step_min > LONGEST_DRY_SPELL):
        dry[at[last] : at[last + 1]] &= written[at[last] : at[last + 1]]
    if not dry.any():
        return series
    first, stop = np.flatnonzero(np.diff(np.r_[False, dry, False])).reshape(-1, 2).T
    longest = (stop - first).argmax()
    gauge.table.account.tell(
        reading_notices.TAKEN_AS_DRY(
            station=gauge.station,
            count=dry.sum(),
            days=(stop - first)[longest] * series.step_min / DAY,
            time=series.time(first[longest]).astype("M8[D]")[()],
        )
    )
    return replace(series, depth=np.where(dry, 0.0, series.depth))


def with_dry_steps(
    gauge: Readings, series: Series, starts: Array, lengths: Array
) -> tuple[Series, InputError | None]:
    """The series with the zeros that the setting `dry` declares; and a refusal if it needs some."""
    if not _applies(gauge) or not np.isnan(series.depth).any():
        return series, None
    given = gauge.table.dialect.dry
    if given:
        series = _as_declared(gauge, series, _unwritten(gauge, series, starts, lengths))
    wet, zeros = np.count_nonzero(series.depth > 0), np.count_nonzero(series.depth == 0)
    if "none" in given or wet < FEWEST_DAYS or zeros > _FEW_ZEROS * (wet + zeros):
        return series, None
    shares = {k: steps.mean() for k, steps in _unwritten(gauge, series, starts, lengths).items()}
    kind = max(shares, key=lambda kind: (kind not in given) * shares[kind])
    if kind in given or shares[kind] < _MANY_UNWRITTEN:
        return series, None
    cause = message(
        "{station} is seldom or never zero, and {percent:.0f} % of its record is {kind}, which "
        "may stand for no rain",
        station=gauge.station,
        percent=100 * shares[kind],
        kind=_WORDS[kind],
    )
    remedy = message(
        "If they do, set dry (--dry {kind}); if they are gaps, set it to none", kind=kind
    )
    return series, gauge.table.error(cause, remedy)
