"""How fast maxima grow with global warming, in % per °C, at each duration.

Depth is multiplied by (1 + rate/100) for each degree. There is one rate for an hour or less and
one for a day or more. Between them the rate moves as in Australian Rainfall and Runoff 4.2
(2024), book 1, chapter 6.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError
from regional.messages import message

LEARNED = "learned"
ARR = "arr"
GIVEN = "given"

ARR_MINUTES = 60 * np.array([1, 1.5, 2, 3, 4.5, 6, 9, 12, 18, 24])
ARR_RATES = np.array([15, 13.7, 12.8, 11.8, 10.8, 10.2, 9.5, 9.0, 8.4, 8])
# How far a place's true rate may lie from a published one, as standard deviations. They are
# judgements: the daily one spans the rates of Brazil's regions, 4 to 13, and the hourly one
# keeps the 7 % by which air holds more water well inside its 90 % range.
DAILY_DEVIATION = 4.0
HOURLY_DEVIATION = 6.0
# A number outside this range is more likely a slip than a belief.
RATE_RANGE = (-10.0, 30.0)
_LIKE_A_FRACTION = 0.5  # a smaller rate is likely 0.07 written for 7 %


def checked_rate(rate: object) -> str | float:
    """A user's choice of rate: "learned", "arr" or a number in % per °C.

    >>> checked_rate("ARR"), checked_rate("7,5")
    ('arr', 7.5)
    """
    text = str(rate).strip().lower()
    if text in (LEARNED, ARR):
        return text
    try:
        number = float(text.removesuffix("%").replace(",", "."))
    except ValueError:
        number = np.nan
    low, high = RATE_RANGE
    if not low <= number <= high:
        remedy = message(
            "Give learned, arr, or a number from {low:g} to {high:g}, in % per °C",
            low=low,
            high=high,
        )
        raise InputError(message("'{rate}' is not a rate", rate=rate), remedy, place="rate")
    if 0 < abs(number) < _LIKE_A_FRACTION:
        cause = message("a rate of {rate:g} % per °C looks like a fraction", rate=number)
        raise InputError(cause, "Write 7 for 7 %, or 0 for no change", place="rate")
    return number


def hourly_share(minutes: ArrayLike) -> Array:
    """How far each duration takes the hourly rate: 1 up to an hour, and 0 from a day on."""
    rates = np.interp(np.log(minutes), np.log(ARR_MINUTES), ARR_RATES)
    return (rates - ARR_RATES[-1]) / (ARR_RATES[0] - ARR_RATES[-1])


class Rate(NamedTuple):
    """A rate in % per °C and its standard deviation, by place; and where it comes from."""

    percent: Array
    deviation: Array
    source: str

    @classmethod
    def everywhere(cls, percent: float, deviation: float, source: str) -> Rate:
        """One rate for all places."""
        return cls(np.array([percent]), np.array([deviation]), source)


@dataclass(frozen=True)
class Rates:
    """The rates of some places, for a day or more and for an hour or less."""

    daily: Rate
    hourly: Rate

    def chosen(self, rate: str | float | None) -> Rates:
        """The rates that a user asks for, when these are the learned ones."""
        if rate is None or rate == LEARNED:
            return self
        if rate == ARR:
            return PUBLISHED
        # Choosing a number does not make the future surer, so the interval stays as wide.
        return Rates(
            Rate.everywhere(float(rate), DAILY_DEVIATION, GIVEN),
            Rate.everywhere(float(rate), HOURLY_DEVIATION, GIVEN),
        )

    def at(self, minutes: ArrayLike) -> tuple[Array, Array]:
        """The rate and its deviation, each shaped (places, durations)."""
        share = hourly_share(np.atleast_1d(minutes))

        def between(daily: Array, hourly: Array) -> Array:
            return (1 - share) * daily[:, None] + share * hourly[:, None]

        return (
            between(self.daily.percent, self.hourly.percent),
            between(self.daily.deviation, self.hourly.deviation),
        )

    def slopes(self, minutes: ArrayLike) -> tuple[Array, Array]:
        """As `at`, but as the rise of log depth for each °C.

        >>> np.exp(2 * PUBLISHED.slopes([60, 1440])[0]).round(2)
        array([[1.32, 1.17]])
        """
        percent, deviation = self.at(minutes)
        return np.log1p(percent / 100), deviation / (100 + percent)


PUBLISHED = Rates(
    Rate.everywhere(ARR_RATES[-1], DAILY_DEVIATION, ARR),
    Rate.everywhere(ARR_RATES[0], HOURLY_DEVIATION, ARR),
)
