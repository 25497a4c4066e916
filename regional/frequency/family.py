"""What every family of distributions offers. Parameters follow Hosking's order and signs."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import eval_sh_legendre, exprel, log_expit

from regional.arrays import Array
from regional.checks import checked_numbers, checked_probabilities
from regional.errors import InputError
from regional.frequency.inputs import LMomentsLike, lmoment_array
from regional.messages import message

_NEARLY_ZERO = 1e-100  # stands in for a shape of zero, whose limit it gives to full precision

# L-moments are integrals over F, taken by the tanh-sinh rule. The nodes are kept as log F,
# which stays exact far into both tails.
_STEP = 1 / 16
_NODES = np.arange(-6, 6 + _STEP / 2, _STEP)
_LOG_F = log_expit(np.pi * np.sinh(_NODES))
_WIDTHS = _STEP * np.pi * np.cosh(_NODES) * np.exp(_LOG_F + _LOG_F[::-1])
_LMOMENT_WEIGHTS = _WIDTHS[:, None] * eval_sh_legendre(np.arange(5), np.exp(_LOG_F)[:, None])


def bend(y: Array, k: ArrayLike) -> Array:
    """(1 − exp(−k y)) / k, which is y at k = 0: how the shape k bends a reduced variate."""
    k = np.asarray(k, float)
    k = np.where(np.abs(k) < _NEARLY_ZERO, _NEARLY_ZERO, k)
    return -np.expm1(-k * y) / k


def unbend(z: Array, k: ArrayLike) -> Array:
    """The inverse of `bend`; infinite beyond the distribution's bound."""
    k = np.asarray(k, float)
    k = np.where(np.abs(k) < _NEARLY_ZERO, _NEARLY_ZERO, k)
    return -np.log1p(np.maximum(-k * z, -1)) / k


def relative_drop(base: float, k: Array) -> Array:
    """(1 − base^−k) / k, with its limit at k = 0."""
    return np.log(base) * exprel(-k * np.log(base))


def exceedance(log_f: Array) -> Array:
    """1 − F from log F, with full precision where F is near 1."""
    return -np.expm1(log_f)


def _unstack(values: ArrayLike) -> Array:
    """The last axis first, so that it can be unpacked into arguments."""
    return np.moveaxis(np.asarray(values, float), -1, 0)


class Family(ABC):
    """A family of distributions. Parameters lie along the last axis, and everything broadcasts.

    A new family sets the attributes, writes `_fit`, `_quantile` and `_cdf` for arrays, and gets a
    line in `regional.frequency.registry`.

    Attributes
    ----------
    name, title : str
        The short name, in lower case, and the long one.
    parameters : tuple of str
        The parameters' names, two to five of them. A fit takes as many L-moments.
    """

    name: str
    title: str
    parameters: tuple[str, ...]

    def fit(self, lmoments: LMomentsLike) -> Array:
        """Fit many series by L-moments.

        Parameters
        ----------
        lmoments
            l1, l2, t3, ... along the last axis, or the result of `lmoment_table`.

        Returns
        -------
        numpy.ndarray
            Parameters along the last axis; NaN where no member has those L-moments.
        """
        needed = len(self.parameters)
        used = np.atleast_1d(lmoment_array(lmoments))[..., :needed]
        if used.shape[-1] < needed:
            raise InputError(
                message(
                    "the {name} distribution needs {count} L-moments",
                    name=self.name.upper(),
                    count=needed,
                ),
                "Give them all, or choose a distribution with fewer parameters",
            )
        valid = np.isfinite(used).all(-1) & (used[..., 1] > 0) & (abs(used[..., 2:]) < 1).all(-1)
        with np.errstate(all="ignore"):
            fitted = self._fit(*_unstack(np.where(valid[..., None], used, np.nan)))
        stacked = np.stack(np.broadcast_arrays(*fitted), axis=-1)
        return np.where(np.isfinite(stacked).all(-1, keepdims=True), stacked, np.nan)

    def quantile(self, f: ArrayLike, parameters: ArrayLike) -> Array:
        """Compute the values that are not exceeded with some probabilities.

        Parameters
        ----------
        f
            Non-exceedance probabilities.
        parameters
            The result of `fit`.

        Returns
        -------
        numpy.ndarray
            Values in the unit of the fitted data.
        """
        with np.errstate(all="ignore"):
            return self.quantile_of_log(np.log(checked_probabilities(f)), parameters)

    def quantile_of_log(self, log_f: Array, parameters: ArrayLike) -> Array:
        """As `quantile`, from log F, which can tell apart probabilities very near 1."""
        with np.errstate(all="ignore"):
            return self._quantile(log_f, *_unstack(parameters))

    def cdf(self, x: ArrayLike, parameters: ArrayLike) -> Array:
        """Compute the probabilities that some values are not exceeded.

        Parameters
        ----------
        x
            Values in the unit of the fitted data.
        parameters
            The result of `fit`.

        Returns
        -------
        numpy.ndarray
            Non-exceedance probabilities.
        """
        with np.errstate(all="ignore"):
            return self._cdf(checked_numbers(x, "x"), *_unstack(parameters))

    def lmoments(self, parameters: ArrayLike) -> Array:
        """The distribution's own l1, l2, t3, t4, t5, by integrating its quantile function."""
        values = self.quantile_of_log(_LOG_F, np.asarray(parameters, float)[..., None, :])
        with np.errstate(all="ignore"):
            moments = np.where(np.isinf(values), 0, values) @ _LMOMENT_WEIGHTS
            moments[..., 2:] /= moments[..., 1:2]
        return moments

    @abstractmethod
    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        """The parameters, from l1, l2, t3, ... as separate arrays."""

    @abstractmethod
    def _quantile(self, log_f: Array, *parameters: Array) -> Array:
        """The quantile at log F."""

    @abstractmethod
    def _cdf(self, x: Array, *parameters: Array) -> Array:
        """The probability F that x is not exceeded."""
