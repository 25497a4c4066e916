"""Global warming by year and scenario, and the climate that a user asks for.

Warming is in °C above 1850-1900 throughout. `data/warming_curve.py` derives the curve.
"""

from __future__ import annotations

import datetime
import re
from dataclasses import asdict, dataclass, replace
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError
from regional.idf.rates import checked_rate
from regional.messages import Message, message
from regional.series.months import Months, Season, parse_months, season_label, season_title

CURVE_FILE = Path(__file__).resolve().parents[1] / "data" / "warming.csv"
SCENARIOS = ("ssp1-2.6", "ssp2-4.5", "ssp3-7.0", "ssp5-8.5")
# Bridges the years between the last observed one and today, in which the scenarios hardly differ.
MIDDLE_SCENARIO = "ssp2-4.5"
FIRST_YEAR = 1850
LAST_YEAR = 2100
# Records whose years are not known are taken to end in this one.
ASSUMED_LAST_YEAR = 2020
# From before industry to the top of the hottest scenario's range in 2100.
WARMING_RANGE = (-0.5, 6.5)
# The error of a smoothed past year against the others. That of the baseline cancels.
_PAST_DEVIATION = 0.05


@cache
def _curves() -> pd.DataFrame:
    return pd.read_csv(CURVE_FILE, index_col="year").fillna(_PAST_DEVIATION)


def this_year() -> int:
    """The present year, by the computer's clock."""
    return min(datetime.date.today().year, LAST_YEAR)


def warming_in(years: ArrayLike, scenario: str | None = None) -> Array:
    """The smoothed warming of some years. Beyond the curve, it is that of the nearer end.

    >>> warming_in([1975, 2010]).round(1), warming_in(2100, "ssp2-4.5").round(1)
    (array([0.3, 1. ]), np.float64(2.8))
    """
    curve = _curves()[scenario or MIDDLE_SCENARIO]
    return np.interp(np.asarray(years, float), curve.index, curve)


def warming_between(first: ArrayLike, last: ArrayLike) -> Array:
    """The mean warming of each record that runs from a `first` to a `last` year, both included."""
    starts, ends = np.asarray(first, int), np.asarray(last, int)
    years = np.arange(starts.min(initial=FIRST_YEAR), ends.max(initial=FIRST_YEAR) + 1)
    running = np.r_[0, np.cumsum(warming_in(years))]
    return (running[ends + 1 - years[0]] - running[starts - years[0]]) / (ends + 1 - starts)


def year_of(warming: float) -> int:
    """The last year, up to the present, that was no warmer than this.

    >>> year_of(float(warming_in(1995)))
    1995
    """
    years = np.arange(FIRST_YEAR, this_year() + 1)
    cooler = years[warming_in(years) <= warming]
    return int(cooler[-1]) if len(cooler) else FIRST_YEAR


def _checked_year(year: object) -> int:
    if isinstance(year, bool) or not isinstance(year, Real) or not float(year).is_integer():
        cause = message("'{year}' is not a year", year=year)
        raise InputError(cause, "Give a whole number, such as 2050", place="year")
    whole = int(float(year))
    if not FIRST_YEAR <= whole <= LAST_YEAR:
        cause = message(
            "the warming is known from {first} to {last}, and not in {year}",
            first=str(FIRST_YEAR),
            last=str(LAST_YEAR),
            year=str(whole),
        )
        raise InputError(cause, "Ask for a year in that range", place="year")
    return whole


def _checked_scenario(scenario: object) -> str:
    """The scenario's own spelling. SSP2-4.5 and ssp245 are both in common use."""
    spellings = {re.sub(r"\W", "", name): name for name in SCENARIOS}
    found = spellings.get(re.sub(r"[\W_]", "", str(scenario).lower()))
    if found is None:
        cause = message("there is no scenario '{name}'", name=scenario)
        remedy = message("Use one of: {names}", names=", ".join(SCENARIOS))
        raise InputError(cause, remedy, place="scenario")
    return found


def _checked_warming(warming: object) -> float:
    low, high = WARMING_RANGE
    if isinstance(warming, Real) and low <= float(warming) <= high:
        return float(warming)
    cause = message(
        "'{warming}' is not a warming between {low:g} and {high:g} °C",
        warming=warming,
        low=low,
        high=high,
    )
    raise InputError(cause, "Give °C above 1850-1900, such as 2", place="warming")


@dataclass(frozen=True)
class Climate:
    """The climate that a result is asked for. With nothing set, it is that of the records.

    Make one with `Climate.of`, which checks the values. `rate` is None for the atlas's own.
    `months` narrows it to a season; without them it is that of the whole year.
    """

    year: int | None = None
    scenario: str | None = None
    warming: float | None = None
    rate: str | float | None = None
    months: Season | None = None

    @classmethod
    def of(
        cls,
        year: int | None = None,
        scenario: str | None = None,
        warming: float | None = None,
        rate: str | float | None = None,
        months: Months = None,
    ) -> Climate:
        """Check a user's choice of climate.

        >>> Climate.of(2050, "SSP245").label
        '2050 ssp2-4.5'
        """
        if warming is not None and (year is not None or scenario is not None):
            raise InputError(
                "a warming cannot go with a year or a scenario",
                "Give either the warming, or the year and its scenario",
                place="warming",
            )
        if scenario is not None and year is None:
            raise InputError("a scenario needs a year", "Add one, such as 2050", place="year")
        if rate is not None and year is None and warming is None:
            raise InputError(
                "a rate changes nothing in the climate of the records",
                "Add a year or a warming",
                place="rate",
            )
        climate = cls(
            None if year is None else _checked_year(year),
            None if scenario is None else _checked_scenario(scenario),
            None if warming is None else _checked_warming(warming),
            None if rate is None else checked_rate(rate),
            None if months is None else parse_months(months),
        )
        if climate.year and climate.year > this_year() and not climate.scenario:
            cause = message("the climate of {year} depends on emissions", year=str(climate.year))
            remedy = message("Add a scenario: {names}", names=", ".join(SCENARIOS))
            raise InputError(cause, remedy, place="scenario")
        return climate

    @property
    def of_records(self) -> bool:
        """Whether no other climate than that of the records is asked for."""
        return self.year is None and self.warming is None

    def keywords(self) -> dict[str, Any]:
        """The climate as the arguments `year`, `scenario`, `warming`, `rate` and any `months`."""
        given = asdict(self)
        return {name: value for name, value in given.items() if value or name != "months"}

    @property
    def season(self) -> dict[str, str]:
        """What tables and files say about the months; nothing for the whole year."""
        return {"months": season_label(self.months)} if self.months else {}

    def level(self) -> tuple[float, float]:
        """The warming in °C and its standard deviation. A warming that is given has none."""
        if self.warming is not None:
            return self.warming, 0.0
        scenario = self.scenario or MIDDLE_SCENARIO
        row = _curves().loc[self.year]
        return float(row[scenario]), float(row[f"{scenario}_sd"])

    @property
    def label(self) -> str:
        """The climate as tables give it. It is the same in every language."""
        if self.of_records:
            return "records"
        if self.warming is not None:
            return f"{self.warming:g} °C"
        return f"{self.year} {self.scenario or ''}".strip()

    @classmethod
    def from_label(cls, label: str, months: str | None = None) -> Climate:
        """The climate that has this `label`, in the `months` of its `season` if it has one.

        >>> Climate.from_label("1.5 °C").warming, Climate.from_label("2010").year
        (1.5, 2010)
        """
        if months:
            return replace(cls.from_label(label), months=parse_months(months))
        first, _, second = label.partition(" ")
        if second == "°C":
            return cls(warming=float(first))
        return cls() if first == "records" else cls(int(first), second or None)

    @property
    def title(self) -> Message:
        """The climate in a few words, for a heading or a caption."""
        if self.months:
            whole_year = replace(self, months=None).title
            return message(
                "{climate}, {months}", climate=whole_year, months=season_title(self.months)
            )
        if self.of_records:
            return message("climate of the records")
        if self.warming is not None:
            return message("climate of {warming:g} °C of global warming", warming=self.warming)
        if self.scenario is None:
            return message("climate of {year}", year=str(self.year))
        return message(
            "climate of {year} under {scenario}",
            year=str(self.year),
            scenario=self.scenario.upper(),
        )


RECORDS = Climate()
