"""Ratios from an intensity that falls as 1 / (t + b)^c."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import checked_positive
from regional.idf.disaggregation.method import (
    SHORTEST_MINUTES,
    Disaggregation,
)
from regional.series.durations import DAY


@dataclass(frozen=True)
class PowerShape(Disaggregation):
    """Ratios from the shape of a nearby equation i = K T^a / (t + b)^c, with t in minutes.

    Parameters
    ----------
    b
        The offset in minutes.
    c
        The exponent of duration.
    shortest, longest
        The durations in minutes between which the equation holds.

    Examples
    --------
    >>> PowerShape(b=12, c=0.75).ratio(60, [10]).round(3)
    array([0.397])
    """

    b: float
    c: float
    shortest: float = SHORTEST_MINUTES
    longest: float = DAY
    name = "equation"

    @property
    def minutes(self) -> tuple[float, float]:
        return self.shortest, self.longest

    def _ratio(self, minutes: float, periods: Array) -> float:
        return minutes / DAY * ((DAY + self.b) / (minutes + self.b)) ** self.c


@dataclass(frozen=True)
class Chen(PowerShape):
    """The ratios of Chen (1983), whose b1 and c1 are `b` and `c`.

    Parameters
    ----------
    b
        The offset in minutes.
    c
        The exponent of duration.
    shortest, longest
        The durations in minutes between which the equation holds.
    """

    name = "chen"

    def depth(
        self, minutes: ArrayLike, periods: ArrayLike, a1: float, hourly_10yr: float, x: float
    ) -> Array:
        """Compute Chen's whole formula.

        Parameters
        ----------
        minutes
            Durations in minutes.
        periods
            Return periods in years, above 1.
        a1
            Chen's coefficient that goes with b1 and c1.
        hourly_10yr
            The 10-year 1 h depth in mm.
        x
            The 100-year 1 h depth over the 10-year one.

        Returns
        -------
        numpy.ndarray
            Depths in mm.
        """
        t, years = checked_positive(minutes, "minutes"), checked_positive(periods, "periods")
        frequency = 2 - x - (x - 1) * np.log10(np.log(years / (years - 1)))
        return a1 * hourly_10yr * frequency / (t + self.b) ** self.c * t / 60


@dataclass(frozen=True)
class ScalingShape(PowerShape):
    """Koutsoyiannis's 1 / (d + θ)^η, fitted to the study's own recording gauges."""

    name = "koutsoyiannis"
