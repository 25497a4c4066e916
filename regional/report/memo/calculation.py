"""What a memorandum is asked for, and all the numbers that answer it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from regional.errors import InputError
from regional.idf.curves import EQUATION_DURATIONS, PERIODS, Curves
from regional.idf.depths import DURATIONS, Depths
from regional.idf.equation import Equation
from regional.series.durations import DAY, parse_duration

# A drainage work rarely needs more, and this many fit on a page with their intervals.
_TABLE_DURATIONS = "5min,10min,15min,30min,1h,2h,3h,6h,12h,24h"


@dataclass(frozen=True)
class Brief:
    """The engineer's choices. `durations` and `return_periods` are those of table and equation."""

    return_period: float | None = None
    duration: str | None = None
    title: str = ""
    step: str | None = None
    pattern: str = "alternating"
    peak: float = 0.5
    durations: str | Sequence[str] | None = None
    return_periods: Sequence[float] | None = None
    form: str = "power"
    objective: str = "log"
    segments: int | None = None
    command: str = ""


@dataclass(frozen=True)
class Calculation:
    """The curves of a place, asked what the brief asks."""

    curves: Curves
    brief: Brief

    def __post_init__(self) -> None:
        if self.brief.duration and self.brief.return_period is None:
            raise InputError("a design duration needs a return period", "Give one, in years")

    @cached_property
    def duration(self) -> str | None:
        """The design duration in its usual spelling."""
        return str(parse_duration(self.brief.duration)) if self.brief.duration else None

    @cached_property
    def depths(self) -> Depths:
        """The table, which takes in the design duration and return period."""
        periods = {*(self.brief.return_periods or PERIODS)}
        periods |= {self.brief.return_period} if self.brief.return_period else set()
        offered = _TABLE_DURATIONS if self.brief.return_period else DURATIONS
        usual = self.curves.depths(self.brief.durations, sorted(periods), offered)
        durations = set(map(parse_duration, [*usual.durations, *filter(None, [self.duration])]))
        ordered = sorted(durations, key=lambda one: (one.fixed, one.minutes))
        return self.curves.depths([str(one) for one in ordered], sorted(periods))

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.depths.table()

    @cached_property
    def column(self) -> pd.DataFrame:
        """The table's rows at the design return period, or else at its longest, by duration."""
        years = self.brief.return_period or self.table["return_period"].max()
        return self.table[self.table["return_period"] == years].set_index("duration")

    @cached_property
    def equation(self) -> Equation:
        """The one that `regional idf --equation` gives, whatever the design values."""
        brief = self.brief
        return self.curves.equation(
            brief.durations, brief.return_periods, brief.form, brief.objective, brief.segments
        )

    @cached_property
    def storm_duration(self) -> str | None:
        """The design duration, or else the longest up to a day. Daily readings have no storm."""
        if self.brief.return_period is None:
            return None
        wanted = [self.duration] if self.duration else self.depths.durations
        sliding = [one for one in map(parse_duration, wanted) if not one.fixed]
        within_a_day = [one for one in sliding if one.minutes <= DAY] or sliding[:1]
        return str(max(within_a_day)) if sliding else None

    @cached_property
    def storm(self) -> pd.DataFrame | None:
        brief = self.brief
        if self.storm_duration is None or brief.return_period is None:
            return None
        return self.curves.storm(
            self.storm_duration, brief.return_period, brief.step, brief.pattern, brief.peak
        )

    @property
    def notices(self) -> list[str]:
        """All that there is to say about the table, the equation and the storm."""
        fitted = self.curves.depths(
            self.brief.durations, self.brief.return_periods, EQUATION_DURATIONS
        )
        notes = [*self.depths.notes.items(), *fitted.notes.items()]
        found = [note for note, where in notes if where.any()] + self.equation.notices
        if self.storm is not None:
            found += self.storm.attrs["notes"]
        return list(dict.fromkeys(found))
