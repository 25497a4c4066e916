"""Ratios from a table: the user's own, CETESB's, or those measured in Brazil."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.checks import argument_place, checked_numbers, checked_positive
from regional.errors import InputError
from regional.idf import measured, published
from regional.idf.disaggregation.method import (
    Disaggregation,
    log_interpolated,
)
from regional.series.durations import DAY

_ROUNDING = 1e-12


@dataclass(frozen=True)
class RatioTable(Disaggregation):
    """Your own ratios at some durations, with straight lines between them on logarithmic axes.

    Parameters
    ----------
    durations
        Minutes, in rising order.
    ratios
        Each duration's depth over the 24 h depth.

    Examples
    --------
    >>> RatioTable.of({60: 0.4, 360: 0.7}).ratio(60, [10])
    array([0.4])
    """

    durations: tuple[float, ...]
    ratios: tuple[float, ...]
    name = "table"

    def __post_init__(self) -> None:
        minutes, ratios = (
            checked_positive(self.durations, "durations"),
            checked_numbers(self.ratios, "ratios"),
        )
        if (
            minutes.ndim != 1
            or minutes.shape != ratios.shape
            or not minutes.size
            or (np.diff(minutes) <= 0).any()
        ):
            raise InputError(
                "the durations do not rise, each with its one ratio",
                "Give a dict from minutes to ratios to `RatioTable.of`",
                place=argument_place("durations"),
            )
        depth_falls = (np.diff(ratios) < 0).any()
        intensity_rises = (np.diff(ratios / minutes) > _ROUNDING).any()
        if not (ratios > 0).all() or depth_falls or intensity_rises:
            raise InputError(
                "by these ratios depth falls, or intensity rises, with duration",
                "Give each duration's depth over the 24 h depth",
            )

    @classmethod
    def of(cls, ratios: dict[float, float]) -> RatioTable:
        """Make the table from a dict.

        Parameters
        ----------
        ratios
            Depths over the 24 h depth, by minutes, in any order. The ratio of 24 h itself is added.

        Returns
        -------
        RatioTable
            The sorted table.
        """
        checked_positive(list(ratios), "ratios")
        whole = {DAY: 1.0} | ratios
        minutes = tuple(sorted(whole))
        return cls(minutes, tuple(whole[duration] for duration in minutes))

    @property
    def minutes(self) -> tuple[float, float]:
        return self.durations[0], self.durations[-1]

    def _ratio(self, minutes: float, periods: Array) -> float:
        return log_interpolated(minutes, self.durations, self.ratios)


@dataclass(frozen=True)
class Cetesb(Disaggregation):
    """The chained national ratios of CETESB (1986), from 5 min to 24 h.

    Examples
    --------
    >>> Cetesb().ratio(30, [10]).round(4)
    array([0.3108])
    """

    name = "cetesb"
    brazilian = True

    def _ratio(self, minutes: float, periods: Array) -> float:
        ratios = {DAY: 1.0}
        for duration, (share, reference) in published.CETESB.items():
            ratios[duration] = share * ratios[reference]
        return log_interpolated(minutes, sorted(ratios), sorted(ratios.values()))


@dataclass(frozen=True)
class BrazilRatios(Disaggregation):
    """The median ratios of Brazil's recording gauges, from 5 min to 24 h.

    Below an hour they fall slightly with the return period, and their scatter is a measured one.

    Examples
    --------
    >>> (BrazilRatios().ratio(10, [2]) / BrazilRatios().ratio(60, [2])).round(3)
    array([0.385])
    """

    name = "brazil"
    brazilian = True

    def _ratio(self, minutes: float, periods: Array) -> Array:
        hour = measured.TO_24_HOURS[60]
        ratios = {t: hour * share for t, share in measured.TO_ONE_HOUR.items()}
        ratios |= measured.TO_24_HOURS
        # Below the shortest measured duration, and beyond the measured periods, nothing changes.
        exponents = measured.PERIOD_EXPONENT
        exponent = np.interp(np.log(minutes), np.log(list(exponents)), list(exponents.values()))
        rarity = periods.clip(*measured.PERIODS) / measured.PERIODS[0]
        return log_interpolated(minutes, list(ratios), list(ratios.values())) * rarity**exponent

    def deviation(self, first: float, second: float) -> float:
        """Estimate the error of the ratio between two durations, as measured below an hour.

        Parameters
        ----------
        first, second
            The durations in minutes.

        Returns
        -------
        float
            The standard deviation of the ratio's logarithm, from place to place.
        """
        scatter = measured.DEVIATION_TO_ONE_HOUR
        ends = np.interp(np.log([first, second]), np.log(list(scatter)), list(scatter.values()))
        below_an_hour = np.sqrt(abs(ends[0] ** 2 - ends[1] ** 2))
        return float(np.hypot(below_an_hour, super().deviation(max(first, 60), max(second, 60))))
