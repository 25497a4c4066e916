"""What every method of disaggregation offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import argument_place, checked_positive
from regional.errors import InputError, suggest
from regional.messages import message
from regional.series.durations import DAY, Duration

# A national ratio over one e-fold of duration errs by about 11 % from gauge to gauge.
RATIO_DEVIATION = 0.11
SHORTEST_MINUTES = 5  # where most published ratios begin
USUAL_DAILY_FACTOR = 1.14  # the 24 h depth over the 1-day one, as in CETESB (1986)


class Disaggregation(ABC):
    """Ratios to the 24 h depth of the same return period.

    A published formula with a frequency term of its own offers it as `depth`. `ratio` uses only
    its shape in duration, since the gauges know the frequency better.
    """

    name: ClassVar[str]
    brazilian: ClassVar[bool] = False

    @property
    def minutes(self) -> tuple[float, float]:
        """The shortest and longest duration for which it holds."""
        return SHORTEST_MINUTES, DAY

    @property
    def daily_factor(self) -> float:
        """The 24 h depth over the 1-day one."""
        return USUAL_DAILY_FACTOR

    @abstractmethod
    def _ratio(self, minutes: float, periods: Array) -> Array | float:
        """The ratio at a duration that is covered: one value, or one for each return period."""

    def covers(self, minutes: float) -> bool:
        """Say whether the method gives a ratio at a duration.

        Parameters
        ----------
        minutes
            The duration in minutes.

        Returns
        -------
        bool
            True within its range, and at 24 h.
        """
        return minutes == DAY or self.minutes[0] <= minutes <= self.minutes[1]

    def ratio(self, minutes: float, return_periods: ArrayLike) -> Array:
        """Compute a duration's depth over the 24 h depth of the same return period.

        Parameters
        ----------
        minutes
            One duration in minutes.
        return_periods
            Return periods in years.

        Returns
        -------
        numpy.ndarray
            A ratio for each return period. For a 1-day depth, multiply by `daily_factor` too.
        """
        periods = checked_positive(return_periods, "return_periods")
        if checked_positive(minutes, "minutes").ndim:
            raise InputError(
                "a ratio is for one duration",
                "Ask for each in turn",
                place=argument_place("minutes"),
            )
        minutes = float(minutes)
        if not self.covers(minutes):
            low, high = map(Duration, self.minutes)
            raise InputError(
                message(
                    "the {name} ratios hold from {low} to {high}, not at {duration}",
                    name=self.name,
                    low=low,
                    high=high,
                    duration=Duration(minutes),
                ),
                "Ask for a duration in that range, or choose other ratios",
            )
        if minutes == DAY:
            return np.ones(periods.shape)
        return np.ones(periods.shape) * self._ratio(minutes, periods)

    def deviation(self, first: float, second: float) -> float:
        """Estimate the error of the ratio between two durations.

        Parameters
        ----------
        first, second
            The durations in minutes.

        Returns
        -------
        float
            The standard deviation of the ratio's logarithm, from place to place.
        """
        return RATIO_DEVIATION * float(np.sqrt(abs(np.log(first / second))))

    def notices(self, minutes: float, periods: Array) -> list[str]:
        """List where the published method was mended or stretched to give a ratio.

        Parameters
        ----------
        minutes
            The duration in minutes.
        periods
            Return periods in years.

        Returns
        -------
        list of Notice
            Empty if the ratio is as published.
        """
        return []


def log_interpolated(minutes: float, known: ArrayLike, ratios: ArrayLike) -> float:
    """The ratio at a duration, on straight lines between known ones on logarithmic axes."""
    return float(np.exp(np.interp(np.log(minutes), np.log(known), np.log(ratios))))


def require_zone(zone: str, zones: Collection[str]) -> None:
    """Refuse a zone that is not among the published ones."""
    if zone not in zones:
        raise InputError(message("there is no zone '{zone}'", zone=zone), suggest(str(zone), zones))
