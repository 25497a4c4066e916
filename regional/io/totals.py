"""Each step's own rain, from values that may be running totals or moving sums.

A sum is refused until the setting `totals` names it, and the error offers only the choice that
the values bear out.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from regional.arrays import Array
from regional.errors import InputError, some
from regional.io import counters, flags, summing
from regional.io.gauge_readings import Readings
from regional.io.summing import MOVING, REPEATED, RUNNING, Summing
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import DAY, Duration
from regional.series.time_series import LONGEST_TOTAL

_FALL_NOTICES = {
    "reset": reading_notices.COUNTER_RESETS,
    "jitter": reading_notices.COUNTER_JITTER,
    "dropout": reading_notices.COUNTER_DROPOUTS,
    "spike": reading_notices.COUNTER_SPIKES,
    "shift": reading_notices.COUNTER_SHIFTS,
}
_FEWEST_SPELLS = 5
_FEWEST_FALLS = 30
_ROUNDING_MM = 0.5  # a moving sum that would need more negative rain than this is broken


def _window(minutes: float, step: int) -> Duration:
    return Duration(minutes, step == DAY and minutes % DAY == 0)


def _what_they_are(gauge: Readings, found: Summing, step: int) -> tuple[str, str]:
    """What the values look like, and how they can be read."""
    station = gauge.station
    if found.kind == RUNNING:
        return (
            message("the values of {station} look like a running total", station=station),
            message("Set totals to take their differences (--totals running)"),
        )
    if found.kind == MOVING:
        return (
            message(
                "the values of {station} look like a moving sum of {window}",
                station=station,
                window=_window(found.minutes, step),
            ),
            message("Set totals to recover each step's rain (--totals moving)"),
        )
    return (
        message("the values of {station} change only once a day", station=station),
        message("Keep one line for each day, with its total"),
    )


def _comes_and_goes(values: Array) -> bool:
    """Whether values behave as each step's own rain does, and as no sum can."""
    spells = summing.wet_spells(values)
    holds = summing.moves(values)[1]
    return len(spells) >= _FEWEST_SPELLS and holds < (values > 0).sum() / 2


def _against_title(gauge: Readings, titled: Duration, step: int) -> InputError:
    """The refusal of a title such as 'Rain 1 h' over lines that are further apart, or closer."""
    cause = message(
        "the title gives the rain of {duration}, but the lines are {step} apart",
        duration=titled,
        step=_window(step, step),
    )
    lengths = [len(spell) * step for spell in summing.wet_spells(gauge.written)]
    if _comes_and_goes(gauge.written) and np.median(lengths) < titled.minutes / 2:
        remedy = message("Each line seems to hold only its own rain: set totals (--totals step)")
    else:
        remedy = message("Give the rain of every step, or correct the title")
    return gauge.table.error(cause, remedy)


def check_totals(gauge: Readings, step: int) -> Summing:
    """What kind of sum the values are. They are refused if the settings do not say the same."""
    table, titled, given = gauge.table, gauge.duration, gauge.table.dialect.totals
    found = summing.summing_of(gauge.times, gauge.written)
    if found.kind and given != found.kind:
        cause, remedy = _what_they_are(gauge, found, step)
        if given == "step":
            table.account.tell(reading_notices.TOTALS_DOUBTED(file=table.name, evidence=cause))
        elif given == "auto" or found.kind != REPEATED:
            raise table.error(cause, remedy)
    elif given == "auto":
        named = table.dialect.rain_columns
        if titled and titled.minutes != step and len(gauge.times) > 1 and not named:
            raise _against_title(gauge, titled, step)
    elif given != "step" and not found.kind:
        rises, _, falls = summing.moves(gauge.written)
        if falls >= max(_FEWEST_FALLS, rises / 2) and _comes_and_goes(gauge.written):
            cause = message("the values of {station} are no sums", station=gauge.station)
            raise table.error(cause, message("Leave totals (--totals) out"))
    return found


def from_counter(gauge: Readings, mm: float, lengths: Array) -> Readings:
    """The differences of a running total. `mm` is the depth of one unit, and `lengths` the steps.

    What it gained over a gap counts only in windows that hold the whole gap.
    """
    rain, sound, falls = counters.differences(gauge.times, gauge.written * mm)
    for kind, times in falls.items():
        if len(times):
            notice = _FALL_NOTICES[kind](
                station=gauge.station, count=len(times), times=some(times, 3)
            )
            gauge.table.account.tell(notice)
    steps = np.ones(len(rain))
    steps[np.flatnonzero(sound)[1:]] = np.diff(gauge.times[sound]).astype(int) / lengths[sound][1:]
    rain[(steps > LONGEST_TOTAL) & (rain > 0)] = np.nan
    marks = np.where(
        (steps > 1) & (rain > 0) & (gauge.marks != flags.DOUBTFUL), flags.TOTAL, gauge.marks
    )
    return replace(gauge, written=rain / mm, marks=marks)


def _unrolled(sums: Array, steps: int, rounding: float) -> Array:
    """Each step's rain, from sums of the last `steps`. After a gap it is unknown until a zero."""
    zeros = np.r_[0, np.cumsum(np.r_[sums, np.full(steps, np.nan)] == 0)]
    dry = zeros[steps:][: len(sums)] > zeros[: len(sums)]  # a sum of zero holds the step
    before_start = 0.0 if sums[0] == 0 else np.nan
    rain, change = np.where(dry, 0.0, np.nan), np.diff(sums, prepend=np.nan)
    for at in np.flatnonzero(~dry):
        value = change[at] + (rain[at - steps] if at >= steps else before_start)
        rain[at] = max(value, 0) if value > -rounding else np.nan
    return rain


def from_moving_sum(gauge: Readings, found: Summing, mm: float, lengths: Array) -> Readings:
    """Each step's rain, from a moving sum whose window the values or the title give."""
    step = int(lengths.min())
    if step != lengths.max():
        raise gauge.table.error(
            message("a moving sum cannot be undone where its step changes"),
            message("Split the record into two files there"),
        )
    minutes = found.minutes or (gauge.duration.minutes if gauge.duration else 0)
    if minutes <= step or minutes % step:
        raise gauge.table.error(
            message("the window of the moving sum cannot be told"),
            message("Write it in the title, as in 'Rain 24 h (mm)'"),
        )
    clock = gauge.times.astype(int)
    sums = summing.on_every_step(clock, gauge.written, step)
    rain = _unrolled(sums, int(minutes // step), _ROUNDING_MM / mm)
    gauge.table.account.tell(
        reading_notices.MOVING_SUM_UNDONE(station=gauge.station, window=_window(minutes, step))
    )
    return replace(gauge, written=rain[(clock - clock[0]) // step].round(9))
