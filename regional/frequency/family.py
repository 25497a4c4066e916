"""What every family of distributions offers. Parameters follow Hosking's order and signs."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import eval_sh_legendre, exprel, log_expit

from regional.arrays import Array

# Tanh-sinh nodes in log F, which stays exact far into both tails.
_STEP = 1 / 16
_NODES = np.arange(-6, 6 + _STEP / 2, _STEP)
_LOG_F = log_expit(np.pi * np.sinh(_NODES))
_WIDTHS = _STEP * np.pi * np.cosh(_NODES) * np.exp(_LOG_F + _LOG_F[::-1])
_LMOMENT_WEIGHTS = _WIDTHS[:, None] * eval_sh_legendre(np.arange(5), np.exp(_LOG_F)[:, None])


def bend(y: Array, k: ArrayLike) -> Array:
    """(1 − exp(−k y)) / k, which is y at k = 0: how the shape k bends a reduced variate."""
    k = np.asarray(k, float)
    k = np.where(np.abs(k) < 1e-100, 1e-100, k)
    return -np.expm1(-k * y) / k


def unbend(z: Array, k: ArrayLike) -> Array:
    """The inverse of `bend`; infinite beyond the distribution's bound."""
    k = np.asarray(k, float)
    k = np.where(np.abs(k) < 1e-100, 1e-100, k)
    return -np.log1p(np.maximum(-k * z, -1)) / k


def relative_drop(base: float, k: Array) -> Array:
    """(1 − base^−k) / k, with its limit at k = 0."""
    return np.log(base) * exprel(-k * np.log(base))


def exceedance(log_f: Array) -> Array:
    return -np.expm1(log_f)


def _unstack(values: ArrayLike) -> Array:
    return np.moveaxis(np.asarray(values, float), -1, 0)


class Family(ABC):
    """A family of distributions. Parameters lie along the last axis, and everything broadcasts."""

    name: str
    title: str
    parameters: tuple[str, ...]

    def fit(self, lmoments: ArrayLike) -> Array:
        """Parameters from l1, l2, t3, ...; NaN where no member has those L-moments."""
        used = np.asarray(lmoments, float)[..., : len(self.parameters)]
        valid = np.isfinite(used).all(-1) & (used[..., 1] > 0) & (abs(used[..., 2:]) < 1).all(-1)
        with np.errstate(all="ignore"):
            fitted = self._fit(*_unstack(np.where(valid[..., None], used, np.nan)))
        stacked = np.stack(np.broadcast_arrays(*fitted), axis=-1)
        return np.where(np.isfinite(stacked).all(-1, keepdims=True), stacked, np.nan)

    def quantile(self, f: ArrayLike, parameters: ArrayLike) -> Array:
        """The value that is not exceeded with probability `f`."""
        with np.errstate(all="ignore"):
            return self.quantile_of_log(np.log(np.asarray(f, float)), parameters)

    def quantile_of_log(self, log_f: Array, parameters: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            return self._quantile(log_f, *_unstack(parameters))

    def cdf(self, x: ArrayLike, parameters: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            return self._cdf(np.asarray(x, float), *_unstack(parameters))

    def lmoments(self, parameters: ArrayLike) -> Array:
        """The distribution's own l1, l2, t3, t4, t5, by integrating its quantile function."""
        values = self.quantile_of_log(_LOG_F, np.asarray(parameters, float)[..., None, :])
        with np.errstate(all="ignore"):
            moments = np.where(np.isinf(values), 0, values) @ _LMOMENT_WEIGHTS
            moments[..., 2:] /= moments[..., 1:2]
        return moments

    @abstractmethod
    def _fit(self, *lmoments: Array) -> tuple[Array, ...]: ...

    @abstractmethod
    def _quantile(self, log_f: Array, *parameters: Array) -> Array: ...

    @abstractmethod
    def _cdf(self, x: Array, *parameters: Array) -> Array: ...
