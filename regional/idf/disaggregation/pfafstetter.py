"""Pfafstetter's formula for Brazil's recording gauges."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import checked_positive
from regional.idf import published
from regional.idf.disaggregation.method import (
    Disaggregation,
)
from regional.series.durations import DAY

_BETA_MINUTES = [5, 15, 30, 60]  # the durations at which he gives β
USUAL_BETA = 0.08  # stands in where a gauge's own is not given


@dataclass(frozen=True)
class Pfafstetter(Disaggregation):
    """The formula of Pfafstetter (1957) for one of his gauges, from 5 min to 6 days.

    Parameters
    ----------
    a, b, c
        The gauge's constants in a t + b log10(1 + c t), which gives mm for t in hours.
    beta
        The gauge's β at 5, 15 and 30 min, and from 1 h on.
    """

    a: float
    b: float
    c: float
    beta: tuple[float, ...] = (0.0, USUAL_BETA, USUAL_BETA, USUAL_BETA)
    name = "pfafstetter"
    brazilian = True

    @property
    def minutes(self) -> tuple[float, float]:
        return 5, 6 * DAY

    def depth(self, minutes: ArrayLike, periods: ArrayLike) -> Array:
        """Compute the whole formula, T^(α + β / T^0.25) [a t + b log10(1 + c t)].

        Parameters
        ----------
        minutes
            Durations in minutes.
        periods
            Return periods in years.

        Returns
        -------
        numpy.ndarray
            Depths in mm.
        """
        hours = checked_positive(minutes, "minutes") / 60
        years = checked_positive(periods, "periods")
        at = np.log(minutes)
        table = published.PFAFSTETTER_ALPHA
        alpha = np.interp(at, np.log(list(table)), list(table.values()))
        beta = np.interp(at, np.log(_BETA_MINUTES), self.beta)
        shape = self.a * hours + self.b * np.log10(1 + self.c * hours)
        return years ** (alpha + beta / years**0.25) * shape

    def _ratio(self, minutes: float, periods: Array) -> Array:
        return self.depth(minutes, periods) / self.depth(DAY, periods)
