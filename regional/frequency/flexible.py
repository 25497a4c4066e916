"""Kappa and Wakeby: fitted one at a time by lmoments3, evaluated here.

The evaluation is ours because lmoments3 1.0.8 gets Wakeby quantiles wrong, and because its
kappa fit can fail without saying so.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from regional.arrays import Array
from regional.frequency.family import Family, bend, exceedance, unbend

_LARGEST_EXPONENT = 700  # exp() of more would overflow
# Wakeby's probabilities are found by halving a range of y = −log(1 − F), down to rounding.
_WIDEST_Y = 64.0
_HALVINGS = 60


def above_logistic(t3: float, t4: float) -> bool:
    """Whether the ratios lie on or above the generalized logistic line, where no kappa exists."""
    return t4 >= (1 + 5 * t3**2) / 6


def _library_fit(name: str, lmoments: Sequence[float], keys: Sequence[str]) -> Array:
    """The parameters named by `keys` from lmoments3; NaN if it finds none."""
    from lmoments3 import distr

    try:
        fitted = getattr(distr, name).lmom_fit(lmom_ratios=list(lmoments))
        return np.array([fitted[key] for key in keys], float)
    except Exception:  # it raises plain Exception, or returns None, when it does not converge
        return np.full(len(keys), np.nan)


class _OneAtATime(Family):
    """A family whose fit cannot be done on arrays, and so loops over the series."""

    @abstractmethod
    def _fit_one(self, lmoments: Array) -> Array: ...

    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        rows = np.stack(lmoments, axis=-1)
        fitted = np.full(rows.shape, np.nan)
        for at in np.ndindex(rows.shape[:-1]):
            if np.isfinite(rows[at]).all():
                fitted[at] = self._fit_one(rows[at])
        return tuple(np.moveaxis(fitted, -1, 0))


class Kappa(_OneAtATime):
    """Hosking (1994). h = −1, 0 and 1 give the GLO, GEV and GPA."""

    name = "kap"
    title = "kappa"
    parameters = ("xi", "alpha", "k", "h")
    _TOLERANCE = 5e-5  # on the round trip, which fails near the lower bound of L-kurtosis

    def _fit_one(self, lmoments: Array) -> Array:
        from scipy.optimize import least_squares

        l1, l2, t3, t4 = lmoments.tolist()
        if above_logistic(t3, t4):
            return np.full(4, np.nan)

        def miss(parameters: Array) -> Array:
            return np.nan_to_num(self.lmoments(parameters)[:4] - [0, 1, t3, t4], nan=1.0)

        # Fit with l1 = 0 and l2 = 1, and scale at the end.
        unit = _library_fit("kap", [0, 1, t3, t4], ["loc", "scale", "k", "h"])
        if np.abs(miss(unit)).max() > self._TOLERANCE:
            # lmoments3 failed, so search for the two shapes, from the generalized Pareto's.
            start = [max((1 - 3 * t3) / (1 + t3), -0.9), 1.0]
            found = least_squares(
                lambda shapes: miss(np.r_[0, 1, shapes])[2:], start, bounds=(-1, np.inf), gtol=1e-14
            )
            mean, scale = self.lmoments([0, 1, *found.x])[:2]
            unit = np.array([-mean / scale, 1 / scale, *found.x])
        if np.abs(miss(unit)).max() > self._TOLERANCE:
            return np.full(4, np.nan)
        return unit * [l2, l2, 1, 1] + [l1, 0, 0, 0]

    def _quantile(self, log_f: Array, *parameters: Array) -> Array:
        xi, alpha, k, h = parameters
        return xi + alpha * bend(-np.log(bend(-log_f, h)), k)

    def _cdf(self, x: Array, *parameters: Array) -> Array:
        xi, alpha, k, h = parameters
        return np.exp(-unbend(np.exp(-unbend((x - xi) / alpha, k)), h))


class Wakeby(_OneAtATime):
    """Houghton (1978). Where no Wakeby has the five L-moments, the fit is the GPA with three."""

    name = "wak"
    title = "Wakeby"
    parameters = ("xi", "alpha", "beta", "gamma", "delta")

    def _fit_one(self, lmoments: Array) -> Array:
        return _library_fit("wak", lmoments.tolist(), ["loc", "scale", "beta", "gamma", "delta"])

    @staticmethod
    def _value(y: Array, *parameters: Array) -> Array:
        xi, alpha, beta, gamma, delta = parameters
        return xi + alpha * bend(y, beta) + gamma * bend(y, -delta)

    def _quantile(self, log_f: Array, *parameters: Array) -> Array:
        return self._value(np.minimum(-np.log(exceedance(log_f)), _LARGEST_EXPONENT), *parameters)

    def _cdf(self, x: Array, *parameters: Array) -> Array:
        # There is no closed form: bisect on y = −log(1 − F).
        low, width = 0 * (x + parameters[0]), _WIDEST_Y
        for _ in range(_HALVINGS):
            width /= 2
            low = np.where(self._value(low + width, *parameters) <= x, low + width, low)
        return -np.expm1(-low)
