"""How rare an observed rainfall is: its return period, and the risk over a design life."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import argument_place, checked_numbers, checked_positive
from regional.errors import InputError
from regional.idf.depths import DURATIONS, Depths
from regional.idf.life import Life
from regional.messages import joined, message
from regional.notices import climate as climate_notices
from regional.notices import statistics as statistics_notices
from regional.series.durations import listed, parse_duration
from regional.series.time_series import Series

# Return periods are looked up on a curve from 1.01 to 10,000 years, even in log(T − 1).
LOOKUP_PERIODS = 1 + np.geomspace(0.01, 9999, 121)
INSIDE_LOOKUP = (1.0101, 9999)  # a period outside these has met an end of that curve


def design_risk(return_period: ArrayLike, years: float) -> Array:
    """Compute the chance that a design depth is exceeded at least once in a design life.

    Parameters
    ----------
    return_period
        The depth's return period, in years of annual maxima.
    years
        The design life in years.

    Returns
    -------
    numpy.ndarray
        The probability 1 − (1 − 1/T)^years, shaped like `return_period`.

    Examples
    --------
    >>> design_risk(100, 50).round(3)
    np.float64(0.395)
    """
    periods = checked_positive(return_period, "return_period")
    life = checked_numbers(years, "years")
    if (periods < 1).any():
        raise InputError(
            message("{value:g} is not a return period of annual maxima", value=periods.min()),
            "Give years, from 1 up; for a yearly probability p, give 1/p",
            place=argument_place("return_period"),
        )
    checked_positive(life[life != 0], "years")
    return 1 - (1 - 1 / periods) ** life


def storm_maxima(storm: Series) -> dict[str, float]:
    """The largest depth of each customary duration that a recorded storm spans."""
    if np.isnan(storm.depth).any():
        gap = storm.time(int(np.isnan(storm.depth).argmax()))
        raise InputError(
            message("the storm has no reading at {time}", time=gap),
            "Fill the gap, with 0 if dry",
            file=storm.source,
        )
    running = np.r_[0, np.cumsum(storm.depth)]
    found = {}
    for duration in map(parse_duration, listed(DURATIONS)):
        steps = duration.minutes / storm.step_min
        if duration.fixed == storm.daily and steps.is_integer() and steps <= len(storm.depth):
            found[str(duration)] = float((running[int(steps) :] - running[: -int(steps)]).max())
    return found


def _period_on(curve: Array, depth: float) -> float:
    """The return period of a depth, on a curve of the depths at LOOKUP_PERIODS."""
    rising = np.maximum.accumulate(curve)
    return 1 + np.exp(np.interp(depth, rising, np.log(LOOKUP_PERIODS - 1)))


def looked_up(found: Depths, row: int, depth: float, notes: Array) -> dict[str, object]:
    """The return period of a depth of the duration in this row, with its interval and note."""
    period = _period_on(found.depth[0, row], depth)
    # The upper curve reaches the depth soonest, and so gives the lower period.
    lower = _period_on(found.upper[0, row], depth)
    upper = _period_on(found.lower[0, row], depth)
    note = notes[row, np.abs(LOOKUP_PERIODS - period).argmin()]
    if lower < INSIDE_LOOKUP[0] or upper > INSIDE_LOOKUP[1]:
        at_an_end = statistics_notices.RETURN_PERIOD_OUT_OF_RANGE(
            depth=depth, shortest=LOOKUP_PERIODS[0], longest=LOOKUP_PERIODS[-1]
        )
        note = joined([at_an_end, *note.values.values()], " ")
    return {
        "return_period": period,
        "lower": lower,
        "upper": upper,
        "basis": found.basis[0, row],
        "note": note,
    }


def with_life_notice(notes: pd.Series, life: Life) -> pd.Series:
    """The notes of a table, which also say so if the life ignores warming."""
    if not life.start.of_records:
        return notes
    steady = climate_notices.STEADY_LIFE(years=life.years)
    return pd.Series([joined([*note.values.values(), steady], " ") for note in notes], dtype=object)
