"""What is believed of a place's splines before any gauge speaks: their prior distribution."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.idf.disaggregation import Disaggregation
from regional.idf.ratios import ABROAD
from regional.idf.splines import COEFFICIENTS, KNOT_MINUTES, basis
from regional.series.durations import DAY

# The scaling exponent at the knots of 4 and 16 days: round values for Brazil.
_MULTIDAY_EXPONENTS = np.array([0.35, 0.45])
_LCV_LEVERAGE = 0.55  # d ln(50-year depth / 2-year depth) / d ln(L-CV), in a GEV of rainfall
_FITTED_DURATIONS = 25  # at which the spline is fitted to a table of ratios
_SMOOTHING = 0.15  # on the exponent's turns, so that no knot is left to the ends of a table
# Deviations of each statistic's slope: at a place from its network's mean, and of that mean from
# the usual curve. They are round figures of the size that Brazil and Canada show.
_PLACE_DEVIATIONS = (0.065, 0.04, 0.013)
_NETWORK_DEVIATIONS = (0.04, 0.04, 0.02)
_NEIGHBOUR_CORRELATION = 0.4  # of the slopes at one knot and the next


class UsualCurve(NamedTuple):
    """One statistic's expected coefficients, and their covariances: from place to place, and
    from network to network.

    Nothing is believed of the level, so its entries are zero.
    """

    mean: Array
    covariance: Array
    network_covariance: Array

    @property
    def deviation(self) -> float:
        """That of a slope from place to place."""
        return float(np.sqrt(self.covariance[-1, -1]))

    @property
    def total_covariance(self) -> Array:
        """That of a place about which nothing is known."""
        return self.covariance + self.network_covariance


def _closest_slopes(minutes: Array, values: Array, multiday: Array) -> Array:
    """The coefficients of the spline that is closest to some values, by least squares.

    The values are zero at 24 h, and the last knots get the slopes of `multiday`.
    """
    knots = np.eye(len(KNOT_MINUTES))
    turns = _SMOOTHING * np.diff(knots, 2, axis=0)
    design = np.vstack([basis(minutes, DAY)[:, 1:], turns, knots[-len(multiday) :]])
    return np.r_[0, np.linalg.lstsq(design, np.r_[values, np.zeros(len(turns)), multiday])[0]]


def _usual_means(ratios: Disaggregation) -> list[Array]:
    """The index follows the 2-year ratios, and the L-CV their change up to 50 years."""
    minutes = np.geomspace(*ratios.minutes, _FITTED_DURATIONS).clip(*ratios.minutes)
    common, rare = np.log([ratios.ratio(one, [2, 50]) for one in minutes]).T
    return [
        _closest_slopes(minutes, common, _MULTIDAY_EXPONENTS),
        _closest_slopes(minutes, (rare - common) / _LCV_LEVERAGE, 0 * _MULTIDAY_EXPONENTS),
        np.zeros(COEFFICIENTS),
    ]


def usual_curves(ratios: Disaggregation, abroad: bool) -> list[UsualCurve]:
    """The priors of log index, log L-CV and L-skewness.

    Brazilian `ratios` that are used `abroad` are less sure.
    """
    knots, scale = np.arange(len(KNOT_MINUTES)), ABROAD if abroad else 1
    correlation = np.pad(_NEIGHBOUR_CORRELATION ** np.abs(knots[:, None] - knots), (1, 0))
    means = _usual_means(ratios)
    return [
        UsualCurve(mean, (scale * place) ** 2 * correlation, (scale * network) ** 2 * correlation)
        for mean, place, network in zip(means, _PLACE_DEVIATIONS, _NETWORK_DEVIATIONS, strict=True)
    ]
