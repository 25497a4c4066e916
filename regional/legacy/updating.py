"""Weighs one record's level, spread and shape against a regional curve's, each by its error.

The three are the logarithm of the mean, the logarithm of the L-CV, and the L-skewness. Their
errors are near normal, so this is a Kalman update.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import special

from regional.arrays import Array
from regional.frequency.distributions import FAMILIES
from regional.frequency.lmoments import sample_lmoments
from regional.frequency.tabulated import PROBABILITIES, VARIATES
from regional.legacy.tabulated import smooth_at
from regional.regions.dependence import RATIO_CORRELATION

# The years from which a record's level, spread and shape are each worth comparing.
_YEARS_NEEDED = np.array([1, 4, 8])
_REPLICATES = 4000  # leaves the expected statistics a sixtieth of their error
# The curve's errors are split among the three over the return periods from 1.06 to 400 years.
_DESIGN_RANGE = (VARIATES > -1) & (VARIATES < 6)
# No region knows a place's level, spread and shape better than these deviations.
_LEAST_DEVIATIONS = (0.01, 0.01, 0.005)
_USUAL_DEVIATIONS = (0.07, 0.07, 0.03)  # where the search for them starts
_LCV_RANGE, _SKEWNESS_RANGE = (0.02, 0.8), (-0.3, 0.7)
_LEAST_DEPTH = 0.01
_STEP = 1e-3


class Updated(NamedTuple):
    """A curve at VARIATES after hearing a record, and how the two compare.

    `level_ratio` is the record's mean over the mean that the regional curve led one to expect,
    and `spread_ratio` the same for its L-CV. `weight` is the record's share in the level.
    `p_value` is the chance of so large a difference in level, spread and shape.
    """

    log_depth: Array
    deviation: Array
    level_ratio: float
    spread_ratio: float
    weight: float
    p_value: float


def _statistics(depths: Array) -> Array:
    """Log mean, log L-CV and L-skewness, of records along the last axis."""
    lmoments = sample_lmoments(depths)
    with np.errstate(all="ignore"):  # those that a record is too short for are not used
        mean = np.maximum(lmoments[..., 0], _LEAST_DEPTH)
        lcv = np.maximum(lmoments[..., 1] / mean, _STEP)
        return np.stack([np.log(mean), np.log(lcv), lmoments[..., 2]], axis=-1)


def _gev_curve(statistics: Array) -> Array:
    """The log depths at VARIATES of the GEV with this level, spread and shape."""
    level, log_lcv, skewness = statistics
    gev = FAMILIES["gev"]
    ratios = [1, np.clip(np.exp(log_lcv), *_LCV_RANGE), np.clip(skewness, *_SKEWNESS_RANGE)]
    return level + np.log(gev.quantile(PROBABILITIES, gev.fit(ratios)).clip(_LEAST_DEPTH))


def _sensitivities(statistics: Array) -> Array:
    """The change in log depth for a unit change in each of the three, shaped (variates, 3)."""
    curve = _gev_curve(statistics)
    return (
        np.transpose([_gev_curve(statistics + step) - curve for step in _STEP * np.eye(3)]) / _STEP
    )


def _covariance(deviations: Array) -> Array:
    correlation = np.eye(3)
    correlation[1, 2] = correlation[2, 1] = RATIO_CORRELATION
    return correlation * np.outer(deviations, deviations)


def _curve_deviation(sensitivities: Array, covariance: Array) -> Array:
    return np.sqrt(((sensitivities @ covariance) * sensitivities).sum(axis=1))


def _regional_covariance(sensitivities: Array, deviation: Array) -> Array:
    """The errors in level, spread and shape that would give a curve this error."""
    from scipy.optimize import least_squares

    def misfit(deviations: Array) -> Array:
        implied = _curve_deviation(sensitivities, _covariance(deviations))
        return np.log(implied / deviation)[_DESIGN_RANGE]

    found = least_squares(misfit, _USUAL_DEVIATIONS, bounds=(_LEAST_DEVIATIONS, np.inf))
    return _covariance(found.x)


def updated_curve(log_depth: Array, deviation: Array, record: Array) -> Updated:
    """Join a record of annual maxima in mm to a regional curve and its error, given at VARIATES."""
    rng = np.random.default_rng(0)
    # Records simulated from the curve show the sampling error, and also the bias of short records.
    simulated = _statistics(
        np.exp(smooth_at(log_depth, rng.gumbel(size=(_REPLICATES, len(record)))))
    )
    regional = _statistics(np.exp(smooth_at(log_depth, rng.gumbel(size=25 * _REPLICATES))))
    sensitivities = _sensitivities(regional)
    before = _regional_covariance(sensitivities, deviation)

    heard = np.flatnonzero(len(record) >= _YEARS_NEEDED)
    gap = _statistics(record)[heard] - simulated[:, heard].mean(axis=0)
    gap_covariance = before[np.ix_(heard, heard)] + np.cov(simulated[:, heard].T)
    gain = np.linalg.solve(gap_covariance, before[heard]).T
    after = before - gain @ before[heard]

    change = _gev_curve(regional + gain @ gap) - _gev_curve(regional)
    narrowing = _curve_deviation(sensitivities, after) / _curve_deviation(sensitivities, before)
    return Updated(
        log_depth=np.maximum.accumulate(log_depth + change),
        deviation=deviation * narrowing,
        level_ratio=float(np.exp(gap[0])),
        spread_ratio=float(np.exp(gap[1])) if len(gap) > 1 else 1.0,
        weight=float(1 - after[0, 0] / before[0, 0]),
        p_value=float(special.chdtrc(len(heard), gap @ np.linalg.solve(gap_covariance, gap))),
    )
