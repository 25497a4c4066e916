"""What a memorandum is asked for, and all the numbers that answer it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from regional.design.comparison import THEIRS, Comparison
from regional.design.discharge import Drainage, peak_flow
from regional.errors import InputError
from regional.geography.location import Location
from regional.idf.curves import EQUATION_DURATIONS, PERIODS, Curves
from regional.idf.depths import DURATIONS, Depths
from regional.idf.equation import Equation
from regional.language.translation import separated
from regional.series.durations import DAY, parse_duration

# A drainage work rarely needs more, and this many fit on a page with their intervals.
_TABLE_DURATIONS = "5min,10min,15min,30min,1h,2h,3h,6h,12h,24h"
_NEARLY_ONE = 0.99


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
    drainage: Drainage | None = None
    comparison: Comparison | None = None


def bears_on(notice: str, areal_factor: float) -> bool:
    """Whether a notice matters to a depth. Doubts of an areal factor that is nearly 1 do not."""
    return not (getattr(notice, "code", "").startswith("areal_") and areal_factor > _NEARLY_ONE)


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

    def at(self, duration: str) -> Calculation:
        """The same calculation, with this design duration."""
        return Calculation(self.curves, replace(self.brief, duration=duration))

    @property
    def years(self) -> float:
        """The design return period, or else the table's longest."""
        return float(self.brief.return_period or self.depths.periods.max())

    @cached_property
    def design(self) -> pd.Series:
        """The row of the design duration, or else of the storm's, beside any other equation."""
        duration = self.duration or self.storm_duration or self.depths.durations[0]
        table, comparison = self.curves.table([duration], [self.years]), self.brief.comparison
        if comparison:
            table = comparison.beside(table)
            if table["adopted_mm"].isna().any():
                raise comparison.not_covered(duration, self.years)
        return table.iloc[0]

    def designs(self, place: Location) -> pd.DataFrame:
        """The design's row as a table, with its position."""
        table = self.curves.table([self.design["duration"]], [self.years])
        return table.assign(lat=place.lat, lon=place.lon)

    @property
    def adopts_theirs(self) -> bool:
        return bool(self.design.get("adopted") == THEIRS)

    @property
    def depth(self) -> float:
        """The adopted design depth in mm."""
        return float(self.design.get("adopted_mm", self.design["depth_mm"]))

    @cached_property
    def km2(self) -> float:
        """The catchment's area; 0 for a point."""
        reduction = getattr(self.depths, "reduction", None)
        return float(reduction.km2[0]) if reduction else 0.0

    @property
    def discharge(self) -> float | None:
        """The rational method's peak flow in m³/s, if its data were given."""
        own = self.brief.drainage
        if not (own and own.coefficient and self.km2):
            return None
        return float(peak_flow(own.coefficient, self.depth * 60 / own.minutes, self.km2))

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
        if brief.drainage and not brief.step:  # the rational method needs no hyetograph
            return None
        curves = self.curves
        if brief.comparison and self.adopts_theirs:
            curves = brief.comparison.their_curves(curves)
        return curves.storm(
            self.storm_duration, brief.return_period, brief.step, brief.pattern, brief.peak
        )

    def _bearing(self, notices: list[str]) -> list[str]:
        factor = self.column["areal_factor"].min() if self.km2 else 1
        return [notice for notice in dict.fromkeys(notices) if bears_on(notice, factor)]

    @cached_property
    def _on_the_table(self) -> list[str]:
        fitted = self.curves.depths(
            self.brief.durations, self.brief.return_periods, EQUATION_DURATIONS
        )
        notes = [*self.depths.notes.items(), *fitted.notes.items()]
        return [note for note, where in notes if where.any()]

    @cached_property
    def notices(self) -> list[str]:
        """What bears on the design values, the equation and the storm."""
        brief, found = self.brief, separated(self.design["note"])
        if not self.duration:  # then the whole table is the answer
            found += self._on_the_table
        if self.storm is not None:
            found += self.storm.attrs["notes"]
        found += brief.drainage.notices(self.km2) if brief.drainage else []
        found += brief.comparison.other.notices if brief.comparison else []
        return self._bearing(found + self.equation.notices)

    @property
    def table_notices(self) -> list[str]:
        """What holds only for other values of the table than the design's."""
        said = {getattr(notice, "code", notice) for notice in self.notices}
        return [n for n in self._bearing(self._on_the_table) if getattr(n, "code", n) not in said]
