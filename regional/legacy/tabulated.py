"""Interpolates a tabulated curve, and averages it over its error."""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.frequency.tabulated import VARIATES

# Nodes and weights of Gauss-Hermite quadrature, for a mean over a normal error.
_SCORES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(15)
_FINE_VARIATES = np.linspace(-3, 24, 541)


def smooth_at(values: Array, variates: Array) -> Array:
    """A curve known at VARIATES, at other variates. Beyond the ends it goes straight on."""
    from scipy.interpolate import PchipInterpolator

    curve = PchipInterpolator(VARIATES, values)
    inside = np.clip(variates, VARIATES[0], VARIATES[-1])
    return curve(inside) + curve(inside, 1) * (variates - inside)


def averaged_over_error(log_depth: Array, deviation: Array) -> Array:
    """The log depths that are exceeded once in T years, given that the curve is uncertain.

    A depth set too low gains more exceedances than one set as much too high loses. So the best
    estimate of the 100-year depth is passed more often than once in 100 years. This is the curve
    of the chance of exceedance averaged over the error. All three curves are at VARIATES.
    """
    best = np.maximum.accumulate(smooth_at(log_depth, _FINE_VARIATES))
    # Near zero depth a logarithm's error is huge, but it cannot make a dry year a rare storm.
    # So no year's error counts for more than that of a wetter one.
    error = np.minimum.accumulate(deviation[::-1])[::-1]
    error = np.interp(_FINE_VARIATES, VARIATES, error)
    exceedance = np.zeros(len(best))
    for score, weight in zip(_SCORES, _WEIGHTS / _WEIGHTS.sum(), strict=True):
        possible = np.maximum.accumulate(best + score * error)
        exceedance -= weight * np.expm1(-np.exp(-np.interp(best, possible, _FINE_VARIATES)))
    with np.errstate(divide="ignore"):
        variates = -np.log(-np.log1p(-exceedance.clip(max=1)))
    return np.interp(VARIATES, variates, best)
