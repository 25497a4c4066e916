"""The time step of a gauge's readings, which may change, and what their stamps mark."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.io.evidence import FEWEST_DAYS
from regional.io.gauge_readings import Readings
from regional.io.summing import commonest
from regional.io.tables import Table
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import DAY, Duration

_SHORTEST_DAY = 23 * 60  # minutes, when the clocks go forward
_LONGEST_RUN = 20  # so many equal intervals in a row are a change of step, and not gaps


def _gaps(times: Array) -> Array:
    """The minutes between the distinct times."""
    gaps = np.diff(np.sort(times.astype("M8[m]").view(np.int64), kind="stable"))
    return gaps[gaps > 0]


def check_spacing(table: Table, times: Array) -> None:
    """Refuse a table of weekly, monthly or yearly values."""
    gaps = _gaps(times)
    if len(gaps) and np.median(gaps) >= 7 * DAY:
        raise table.error(
            message("the values are weeks or months apart"),
            message(
                "Give daily or shorter readings, dry days included; annual maxima go under maxima"
            ),
        )


def usual_step(gauge: Readings) -> int:
    """The commonest interval between readings, in minutes."""
    if gauge.lengths is not None:
        return commonest(gauge.lengths)[0]
    gaps = _gaps(gauge.times)
    if not len(gaps) or gaps.min() >= _SHORTEST_DAY:
        return DAY
    # A synoptic table has several lines a day, and the day's rain on one of them.
    read = _gaps(gauge.times[~np.isnan(gauge.written)])
    if len(read) >= FEWEST_DAYS and read.min() >= _SHORTEST_DAY:
        return DAY
    return commonest(gaps)[0]


def own_steps(gauge: Readings, usual: int, at_end: bool) -> Array:
    """The minutes that each reading covers. The times must be distinct and in order."""
    gaps = np.diff(gauge.times).astype(int)
    runs = np.diff(np.flatnonzero(np.r_[True, np.diff(gaps) != 0, True]))
    steady = np.repeat(runs >= _LONGEST_RUN, runs)[: len(gaps)]
    if usual == DAY or (gaps[steady] == usual).all():
        return np.full(len(gauge.times), usual)
    known = pd.Series(gaps).where(steady)
    before, after = known.ffill().bfill().to_numpy(int), known.bfill().ffill().to_numpy(int)
    # Over a gap in the record, a reading has the step of its own side.
    own, other = (after, before) if at_end else (before, after)
    steps = np.where(gaps % own == 0, own, np.minimum(np.where(gaps < own, other, own), gaps))
    changes = np.flatnonzero(np.diff(steps)) + 1
    first = changes[0] if len(changes) else int(steady.argmax())
    names = {"station": gauge.station, "time": gauge.times[first]}
    if steps.max() >= _SHORTEST_DAY or usual not in steps:
        cause = message("the time step of {station} changes at {time}", **names)
        raise gauge.table.error(cause, message("Split the record into two stations there"))
    gauge.table.account.tell(
        reading_notices.STEP_CHANGES(
            before=Duration(steps[first - 1]), after=Duration(steps[first]), **names
        )
    )
    return np.r_[steps[0], steps] if at_end else np.r_[steps, steps[-1]]


def settle_stamps(table: Table, ends: str) -> bool:
    """Whether times mark the ends of their steps. `ends` is the file's reason to think so."""
    account, given = table.account, table.dialect.stamps
    origin: str
    if given != "auto":
        at_end, origin = given == "end", message("the setting stamps")
    elif table.convention.stamps:
        at_end, origin = table.convention.stamps == "end", message("the agency's convention")
    elif ends:
        at_end, origin = True, ends
        account.tell(reading_notices.STAMPS_AT_END(file=table.name, origin=ends))
    elif "start" in account.roles.values():
        at_end, origin = False, message("the title")
    else:
        at_end, origin = False, message("custom, since the file states none")
        account.tell(reading_notices.STAMPS_ASSUMED(file=table.name))
    if at_end:
        account.clock = message("a time ends its step, from {origin}", origin=origin)
    else:
        account.clock = message("a time starts its step, from {origin}", origin=origin)
    return at_end


def stamped_at_end(gauge: Readings, step: int) -> bool:
    """Whether the gauge's times mark the ends of their steps. A daily reading keeps its date."""
    account = gauge.table.account
    if gauge.lengths is not None:
        account.clock = message("the file gives the bounds of each step")
        return False
    if step == DAY:
        account.clock = message("a reading keeps its date")
        return False
    first, last = (int(time.astype(int)) % DAY for time in (gauge.times.min(), gauge.times.max()))
    ends = gauge.ends
    if not ends and gauge.table.dialect.totals in ("running", "moving"):
        ends = message("the sums, which hold the rain until then")
    elif not ends and first == step and last == 0 and len(gauge.times) * step >= DAY:
        ends = message("the record, which runs from one step after midnight to midnight")
    return settle_stamps(gauge.table, ends)
