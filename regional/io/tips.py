"""A tipping bucket's list of tips: a line for each, and none while it is dry."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.io import flags
from regional.io.dry_steps import LONGEST_DRY_SPELL
from regional.io.gauge_readings import Readings
from regional.io.summing import commonest
from regional.io.tables import Table
from regional.io.unit_choice import SET_TIP, Settled, counted_unit
from regional.io.units import MILLIMETRES, rain_unit
from regional.io.vocabulary import mentions
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import DAY
from regional.series.time_series import regular

_FEWEST_TIPS = 20
_MOSTLY = 0.9  # of the lines
_ROUNDING = 0.3  # of a tip: 0.254 mm may be written as 0.2 or 0.3


def _counting_column(table: Table) -> int | None:
    """The column that counts the tips or gives their depth, if there is one."""
    numeric = [c for c in table.unused() if table.numbers_if_any(c) is not None]
    titled = [column for column in numeric if mentions(table.titles[column], "tips")]
    return next(iter(titled + [c for c in table.columns("depth") if c in numeric]), None)


def _added(values: Array) -> Array:
    """What each line adds: its value, or its rise if the column counts upwards."""
    change = np.diff(values).round(6)
    if not len(change) or (change > 0).mean() < 0.5 or (change < 0).mean() > 1 - _MOSTLY:
        return values
    one = float(np.median(change[change > 0]))
    # A count that falls has begun anew, and how it stood before the first line is unknown.
    return np.r_[min(values[0], one), np.where(change < 0, np.minimum(values[1:], one), change)]


def lists_tips(table: Table, times: Array) -> bool:
    """Whether the lines are a bucket's tips. Without the setting `tip`, such a list is refused."""
    column = _counting_column(table)
    named = column is not None and mentions(table.titles[column], "tips")
    if table.convention.agency and not (named or table.dialect.tip):
        return False
    if column is None:
        others = (table.numbers_if_any(c) for c in table.columns("") if c in table.unused())
        if any(v is not None and (np.diff(v) != 1).any() for v in others):
            return False  # more than a number for each line
        added = np.ones(len(times))
    else:
        values = table.rainfall(column)
        times, values = times[values >= 0], values[values >= 0]
        added = _added(values[np.argsort(times, kind="stable")]) if len(times) else values
    if len(added) < 2 or (added > 0).mean() < _MOSTLY:
        return False  # it has lines for dry steps
    gaps = np.diff(np.sort(times)).astype(int)
    irregular = commonest(gaps)[1] < _MOSTLY and bool((gaps % DAY).any())
    if table.dialect.tip:
        return irregular or named
    one_size = np.isclose(added, np.median(added)).mean() >= _MOSTLY
    if len(added) >= _FEWEST_TIPS and one_size and (irregular or named):
        raise table.error(message("each line is one tip of a bucket"), SET_TIP)
    return False


def _depths(table: Table, column: int | None, rows: Array) -> Array:
    """The mm of each of these rows, which are in order of time."""
    tip = table.dialect.tip or np.nan
    if column is None:
        return np.full(len(rows), tip)
    added = _added(table.rainfall(column)[rows])
    counted = counted_unit(table, column)
    if unit := counted[0] if counted else rain_unit(table.titles[column]):
        least = unit.mm * added[added > 0].min(initial=np.inf)
        if np.isfinite(least) and unit.mm != tip and abs(least / tip - 1) > _ROUNDING:
            cause = message(
                "by its title the smallest tip is {mm:g} mm, but tip is {tip:g}", mm=least, tip=tip
            )
            remedy = message(
                "If the values count tips, take the unit out of the title; if they are depths, "
                "set tip (--tip {mm:g})",
                mm=least,
            )
            raise table.error(cause, remedy, column=column)
        return added * unit.mm
    one = added[added > 0].min() if (added % 1).any() else 1
    return np.round(added / one) * tip


def _by_minute(table: Table, station: str, times: Array, depth: Array, utc: bool) -> Readings:
    minutes, minute = np.unique(times, return_inverse=True)
    written = np.nan_to_num(regular(station, minutes, np.bincount(minute, depth), 1).depth)
    offsets, silences = (minutes - minutes[0]).astype(int), np.diff(minutes).astype(int)
    for at in np.flatnonzero(silences > LONGEST_DRY_SPELL):
        written[offsets[at] + 1 : offsets[at + 1]] = np.nan
    if len(silences):
        table.account.tell(
            reading_notices.TIPS_COUNTED(
                station=station,
                count=np.count_nonzero(depth),
                days=silences.max() / DAY,
                time=minutes[silences.argmax()],
            )
        )
    count = len(written)
    return Readings(
        table,
        station,
        minutes[0] + np.arange(count).astype("m8[m]"),
        written,
        Settled(MILLIMETRES, "set", by_tip=True),
        np.full(count, flags.GOOD, np.uint8),
        np.full(count, np.nan, np.float32),
        utc,
        lengths=np.ones(count, int),
    )


def tips_by_minute(table: Table, times: Array, stations: Array | None, utc: bool) -> list[Readings]:
    """Each gauge's rain in every minute from its first tip to its last."""
    column = _counting_column(table)
    rows = np.argsort(times, kind="stable")
    if column is not None:
        rows = rows[table.rainfall(table.use(column, "depth"))[rows] >= 0]
    table.account.units.append(message("tips of {mm:g} mm", mm=table.dialect.tip))
    names = np.full(len(times), table.station, object) if stations is None else stations
    found = []
    for station, group in pd.Series(rows).groupby(names[rows]):
        own = group.to_numpy()
        found.append(_by_minute(table, str(station), times[own], _depths(table, column, own), utc))
    return found
