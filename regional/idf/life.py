"""The risk of exceedance over a design life, in which the climate may change."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.idf.depths import Depths
from regional.idf.warming import LAST_YEAR, SCENARIOS, Climate, this_year
from regional.messages import message

# Depths are computed this often and interpolated between, since the warming bends slowly.
_STEP_YEARS = 5


@dataclass(frozen=True)
class Life:
    """A design life of some `years`, which starts in the climate `start`.

    With a year, the climate follows the calendar from that year on. Otherwise it stays as it is.
    """

    years: float
    start: Climate

    def __post_init__(self) -> None:
        if not 0 < self.years < np.inf:
            raise InputError("the design life is not positive", "Give it in years", place="life")
        if self.start.year is None:
            return
        end = str(self.last_year)
        if self.last_year > LAST_YEAR:
            cause = message(
                "the life ends in {end}, and the scenarios in {last}", end=end, last=str(LAST_YEAR)
            )
            remedy = "Shorten the life, or give a warming to hold throughout"
            raise InputError(cause, remedy, place="life")
        if self.last_year > this_year() and self.start.scenario is None:
            cause = message("the life ends in {end}, whose climate depends on emissions", end=end)
            remedy = message("Add a scenario: {names}", names=", ".join(SCENARIOS))
            raise InputError(cause, remedy, place="scenario")

    @property
    def last_year(self) -> int:
        """The calendar year in which a life that has a starting year ends."""
        assert self.start.year is not None
        return self.start.year + int(np.ceil(self.years)) - 1

    def climates(self) -> list[Climate]:
        """The climates to compute depths in: the first year's, the last's, and some between."""
        if self.start.year is None:
            return [self.start]
        years = [*range(self.start.year, self.last_year, _STEP_YEARS), self.last_year]
        return [replace(self.start, year=year) for year in years]

    def columns(self) -> dict[str, object]:
        """What a table says about the life. Its calendar years are blank in a steady climate."""
        steady = self.start.year is None
        return {
            "life_years": self.years,
            "life_from": np.nan if steady else self.start.year,
            "life_to": np.nan if steady else self.last_year,
        }

    def exposures(self, found: Sequence[Depths], row: int) -> list[Exposure]:
        """For one duration of the depths in each of its `climates`: best, lower and upper."""
        return [
            self._exposure(
                found[0].periods, np.array([getattr(one, part)[0, row] for one in found])
            )
            for part in ("depth", "lower", "upper")
        ]

    def _exposure(self, periods: Array, depths: Array) -> Exposure:
        """Spread over the whole life the `depths` of its `climates`, shaped (climates, periods)."""
        curves = np.maximum.accumulate(depths, axis=1)
        if len(curves) == 1:
            return Exposure(periods, curves, np.array([self.years]))
        computed = np.array([climate.year for climate in self.climates()])
        elapsed = np.arange(np.ceil(self.years))
        years = computed[0] + elapsed
        yearly = np.array([np.interp(years, computed, column) for column in curves.T]).T
        return Exposure(periods, yearly, np.minimum(self.years - elapsed, 1))


@dataclass(frozen=True)
class Exposure:
    """The depths in mm at rising return `periods`, a row for each stretch of so many `years`."""

    periods: Array
    depths: Array
    years: Array

    def risk(self, depth: float) -> float:
        """The chance that the depth is exceeded at least once."""
        # The log of T − 1 is nearly straight against depth, and is the log odds of a safe year.
        odds = np.exp([np.interp(depth, row, np.log(self.periods - 1)) for row in self.depths])
        return float(-np.expm1(-self.years @ np.log1p(1 / odds)))

    def depth(self, risk: float) -> float:
        """The depth that is exceeded with this chance."""
        from scipy.optimize import brentq

        # Beyond these depths, some year's return period would be off the table.
        low, high = self.depths[:, 0].min(), self.depths[:, -1].min()
        if not self.risk(high) <= risk <= self.risk(low):
            cause = message(
                "a risk of {risk:g} % needs return periods outside {low:g} to {high:.0f} years",
                risk=100 * risk,
                low=self.periods[0],
                high=self.periods[-1],
            )
            raise InputError(cause, "Choose a less extreme risk", place="risk")
        return float(brentq(lambda depth: self.risk(depth) - risk, low, high))


def checked_risk(risk: object) -> float:
    """A chance between 0 and 1, given as such or as text in per cent.

    >>> checked_risk(0.1), checked_risk("2,5 %")
    (0.1, 0.025)
    """
    text = str(risk).strip().replace(",", ".")
    try:
        chance = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        chance = np.nan
    if not 0 < chance < 1:
        cause = message("'{risk}' is not a chance between 0 and 1", risk=risk)
        raise InputError(cause, "Write one in ten as 0.1 or as 10%", place="risk")
    return chance
