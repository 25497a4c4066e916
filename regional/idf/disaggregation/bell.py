"""Bell's formula, as he published it and with local coefficients."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import argument_place, checked_positive
from regional.errors import InputError
from regional.idf import published
from regional.idf.disaggregation.method import (
    SHORTEST_MINUTES,
    Disaggregation,
    require_zone,
)
from regional.series.durations import DAY

_CETESB_HOURLY_RATIO = 0.42
_FIRST_GUESS = [0.2, 0.25, 0.25, 0.2]  # of a, c, d and e: near the published regions'


@dataclass(frozen=True)
class Bell(Disaggregation):
    """The ratios of Bell (1969), from 5 min to 2 h.

    Parameters
    ----------
    hourly_ratio
        The 1 h depth, from which Bell starts, over the 24 h one; by default, CETESB's.

    Examples
    --------
    >>> Bell().ratio(30, [10]).round(3)
    array([0.32])
    """

    hourly_ratio: float = _CETESB_HOURLY_RATIO
    name = "bell"

    @property
    def minutes(self) -> tuple[float, float]:
        return 5, 120

    @staticmethod
    def depth(minutes: ArrayLike, periods: ArrayLike, hourly_10yr: float) -> Array:
        """Compute Bell's whole formula, (0.21 ln T + 0.52) (0.54 t^0.25 − 0.50) P(1 h, 10 years).

        Parameters
        ----------
        minutes
            Durations in minutes.
        periods
            Return periods in years. The formula was made for 2 to 100.
        hourly_10yr
            The 10-year 1 h depth in mm.

        Returns
        -------
        numpy.ndarray
            Depths in mm.
        """
        return (
            (0.21 * np.log(periods) + 0.52) * (0.54 * np.power(minutes, 0.25) - 0.5) * hourly_10yr
        )

    def _ratio(self, minutes: float, periods: Array) -> Array:
        return self.depth(minutes, 10, self.hourly_ratio) / self.depth(60, 10, 1)


@dataclass(frozen=True)
class LocalBell(Disaggregation):
    """Bell's form on the daily depth (Basso et al. 2015): (a ln T + b) (c t^d − e) P(1 day, 10).

    Parameters
    ----------
    a, b
        The coefficients of the frequency term, for T in years.
    c, d, e
        The coefficients of the duration term, for t in minutes.

    Examples
    --------
    >>> LocalBell.of_region("A").ratio(60, [10]).round(2)
    array([0.37])
    """

    a: float
    b: float
    c: float
    d: float
    e: float
    name = "bell-local"

    @classmethod
    def of_region(cls, region: str) -> LocalBell:
        """Look up the published coefficients of a region of Rio Grande do Sul.

        Parameters
        ----------
        region
            A letter from "A" to "F".

        Returns
        -------
        LocalBell
            That region's formula.
        """
        require_zone(region, published.BELL_REGIONS)
        return cls(*published.BELL_REGIONS[region])

    @classmethod
    def fit(
        cls, minutes: ArrayLike, periods: ArrayLike, depth: ArrayLike, daily_10yr: float
    ) -> LocalBell:
        """Fit the formula to a table of depths, by least squares on relative errors.

        Parameters
        ----------
        minutes, periods, depth
            Three columns: the duration in minutes, the return period in years and the depth in mm.
        daily_10yr
            The 10-year 1-day depth in mm.

        Returns
        -------
        LocalBell
            Scaled so that the frequency term is 1 at 10 years.
        """
        from scipy.optimize import least_squares

        minutes, periods = (
            checked_positive(minutes, "minutes"),
            checked_positive(periods, "periods"),
        )
        depth = checked_positive(depth, "depth")
        checked_positive(daily_10yr, "daily_10yr")
        if depth.ndim != 1 or not minutes.shape == periods.shape == depth.shape:
            raise InputError(
                "each depth needs its own duration and return period",
                "Give three columns of one table",
                place=argument_place("depth"),
            )

        def build(p: Array) -> LocalBell:
            return cls(p[0], 1 - p[0] * np.log(10), *p[1:])

        def errors(p: Array) -> Array:
            return build(p).depth(minutes, periods, daily_10yr) / depth - 1

        return build(least_squares(errors, _FIRST_GUESS).x)

    def depth(self, minutes: ArrayLike, periods: ArrayLike, daily_10yr: float) -> Array:
        """Compute the whole formula.

        Parameters
        ----------
        minutes
            Durations in minutes.
        periods
            Return periods in years.
        daily_10yr
            The 10-year 1-day depth in mm.

        Returns
        -------
        numpy.ndarray
            Depths in mm.
        """
        shape = self.c * np.power(minutes, self.d) - self.e
        return (self.a * np.log(periods) + self.b) * shape * daily_10yr

    @property
    def minutes(self) -> tuple[float, float]:
        """From 5 min, or from where the formula's intensity starts to fall."""
        turn = (max(self.e, 0) / (self.c * (1 - self.d))) ** (1 / self.d)
        return max(SHORTEST_MINUTES, np.ceil(turn)), DAY

    @property
    def daily_factor(self) -> float:
        return max(float(self.depth(DAY, 10, 1)), 1)

    def _ratio(self, minutes: float, periods: Array) -> Array:
        return self.depth(minutes, 10, 1) / self.depth(DAY, 10, 1)
