"""The two- and three-parameter families, fitted in batches (Hosking and Wallis 1997, appendix)."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from regional.arrays import Array
from regional.frequency.family import Family, bend, exceedance, relative_drop, unbend

# Below these, a shape counts as zero, since the general formula would divide 0 by 0.
_ZERO_SHAPE = 1e-8
_ZERO_LOGISTIC_SHAPE = 1e-5

# Hosking's rational approximations, as coefficients from the lowest power up.
_GNO_NUMERATOR = [2.0466534, -3.6544371, 1.8396733, -0.20360244]
_GNO_DENOMINATOR = [1, -2.0182173, 1.2420401, -0.21741801]
_GNO_LARGEST_SKEWNESS = 0.95  # where that approximation ends
# Pearson type III has one for |t3| below 1/3, and one above.
_PE3_MILD_NUMERATOR = [1, 0.2906]
_PE3_MILD_DENOMINATOR = [0, 1, 0.1882, 0.0442]
_PE3_STRONG_NUMERATOR = [0, 0.36067, -0.59567, 0.25361]
_PE3_STRONG_DENOMINATOR = [1, -2.78861, 2.56096, -0.77045]
# The gamma has one for an L-CV below 1/2, and one above.
_GAMMA_MILD_NUMERATOR = [1, -0.3080]
_GAMMA_MILD_DENOMINATOR = [0, 1, -0.05812, 0.01765]
_GAMMA_STRONG_NUMERATOR = [0, 0.7213, -0.5947]
_GAMMA_STRONG_DENOMINATOR = [1, -2.1817, 1.2113]


class _ShapedVariate(Family):
    """x = ξ + α (1 − exp(−k y)) / k for a reduced variate y(F). k < 0 is heavy-tailed."""

    parameters: tuple[str, ...] = ("xi", "alpha", "k")

    @abstractmethod
    def _variate(self, log_f: Array) -> Array: ...

    @abstractmethod
    def _probability(self, y: Array) -> Array: ...

    def _quantile(self, log_f: Array, *parameters: Array) -> Array:
        xi, alpha, *k = parameters
        return xi + alpha * bend(self._variate(log_f), k[0] if k else 0)

    def _cdf(self, x: Array, *parameters: Array) -> Array:
        xi, alpha, *k = parameters
        return self._probability(unbend((x - xi) / alpha, k[0] if k else 0))


def _gev_skewness(k: Array) -> Array:
    return 2 * relative_drop(3, k) / relative_drop(2, k) - 3


# The GEV's shape has no closed form in t3, so it is read from this table.
_GEV_SHAPES = np.concatenate([np.linspace(20, 2.02, 900), np.linspace(2, -1, 601)])
_GEV_SKEWNESS = _gev_skewness(_GEV_SHAPES)


class Gev(_ShapedVariate):
    name = "gev"
    title = "generalized extreme value"

    def _variate(self, log_f: Array) -> Array:
        return -np.log(-log_f)

    def _probability(self, y: Array) -> Array:
        return np.exp(-np.exp(-y))

    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        l1, l2, t3 = lmoments
        k = np.interp(t3, _GEV_SKEWNESS, _GEV_SHAPES)
        # The table's own error at k nearly equals its error at the root, so it cancels.
        k = 2 * k - np.interp(_gev_skewness(k), _GEV_SKEWNESS, _GEV_SHAPES)
        return self.with_shape(l1, l2, k)

    @staticmethod
    def with_shape(l1: Array, l2: Array, k: Array) -> tuple[Array, ...]:
        """ξ, α, k from two L-moments and a given shape."""
        gamma = special.gamma(1 + k)
        alpha = l2 / (relative_drop(2, k) * gamma)
        tiny = np.abs(k) < _ZERO_SHAPE
        shift = np.where(tiny, np.euler_gamma, (1 - gamma) / np.where(tiny, 1, k))
        return l1 - alpha * shift, alpha, k


class Gumbel(Gev):
    name = "gum"
    title = "Gumbel"
    parameters = ("xi", "alpha")

    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        l1, l2 = lmoments
        return self.with_shape(l1, l2, np.zeros(()))[:2]


class Glo(_ShapedVariate):
    name = "glo"
    title = "generalized logistic"

    def _variate(self, log_f: Array) -> Array:
        return log_f - np.log(exceedance(log_f))

    def _probability(self, y: Array) -> Array:
        return special.expit(y)

    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        l1, l2, t3 = lmoments
        k = -t3
        shift = np.where(np.abs(k) < _ZERO_LOGISTIC_SHAPE, k * np.pi**2 / 6, (1 - np.sinc(k)) / k)
        return l1 + l2 * shift, l2 * np.sinc(k), k


class Gpa(_ShapedVariate):
    name = "gpa"
    title = "generalized Pareto"

    def _variate(self, log_f: Array) -> Array:
        return -np.log(exceedance(log_f))

    def _probability(self, y: Array) -> Array:
        return -np.expm1(-np.maximum(y, 0))

    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        l1, l2, t3 = lmoments
        k = (1 - 3 * t3) / (1 + t3)
        return l1 - (2 + k) * l2, (1 + k) * (2 + k) * l2, k


class Exponential(Gpa):
    name = "exp"
    title = "exponential"
    parameters = ("xi", "alpha")

    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        l1, l2 = lmoments
        return l1 - 2 * l2, 2 * l2


class Gno(_ShapedVariate):
    name = "gno"
    title = "generalized normal"

    def _variate(self, log_f: Array) -> Array:
        return special.ndtri_exp(log_f)

    def _probability(self, y: Array) -> Array:
        return special.ndtr(y)

    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        l1, l2, t3 = lmoments
        t3 = np.where(np.abs(t3) < _GNO_LARGEST_SKEWNESS, t3, np.nan)
        top = polyval(t3**2, _GNO_NUMERATOR)
        k = -t3 * top / polyval(t3**2, _GNO_DENOMINATOR)
        spread = np.where(np.abs(k) < _ZERO_SHAPE, np.sqrt(np.pi), k / special.erf(k / 2))
        alpha = l2 * spread * np.exp(-(k**2) / 2)
        return l1 + alpha * k / 2 * special.exprel(k**2 / 2), alpha, k


class Pe3(Family):
    name = "pe3"
    title = "Pearson type III"
    parameters = ("mu", "sigma", "gamma")
    _NORMAL_BELOW = 1e-6  # a skewness so small that the normal distribution is used

    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        l1, l2, t3 = lmoments
        z, w = 3 * np.pi * np.maximum(t3**2, 1e-20), 1 - np.abs(t3)
        mild = polyval(z, _PE3_MILD_NUMERATOR) / polyval(z, _PE3_MILD_DENOMINATOR)
        strong = polyval(w, _PE3_STRONG_NUMERATOR)
        strong /= polyval(w, _PE3_STRONG_DENOMINATOR)
        shape = np.where(np.abs(t3) < 1 / 3, mild, strong)
        sigma = l2 * np.sqrt(np.pi * shape) / special.poch(shape, 0.5)
        return l1, sigma, 2 * np.sign(t3) / np.sqrt(shape)

    def _quantile(self, log_f: Array, *parameters: Array) -> Array:
        mu, sigma, skew = parameters
        shape = 4 / np.maximum(skew**2, self._NORMAL_BELOW**2)
        above = np.where(skew > 0, exceedance(log_f), np.exp(log_f))
        z = (special.gammainccinv(shape, above) - shape) * skew / 2
        return mu + sigma * np.where(abs(skew) < self._NORMAL_BELOW, special.ndtri_exp(log_f), z)

    def _cdf(self, x: Array, *parameters: Array) -> Array:
        mu, sigma, skew = parameters
        shape, z = 4 / skew**2, (x - mu) / sigma
        y = np.maximum(shape + 2 * z / skew, 0)
        f = np.where(skew > 0, special.gammainc(shape, y), special.gammaincc(shape, y))
        return np.where(abs(skew) < self._NORMAL_BELOW, special.ndtr(z), f)


class Gamma(Family):
    name = "gam"
    title = "gamma"
    parameters = ("alpha", "beta")

    def _fit(self, *lmoments: Array) -> tuple[Array, ...]:
        l1, l2 = lmoments
        t = np.where(l2 < l1, l2 / l1, np.nan)
        z, w = np.pi * t**2, 1 - t
        mild = polyval(z, _GAMMA_MILD_NUMERATOR) / polyval(z, _GAMMA_MILD_DENOMINATOR)
        strong = polyval(w, _GAMMA_STRONG_NUMERATOR) / polyval(w, _GAMMA_STRONG_DENOMINATOR)
        shape = np.where(t < 1 / 2, mild, strong)
        return shape, l1 / shape

    def _quantile(self, log_f: Array, *parameters: Array) -> Array:
        shape, scale = parameters
        return scale * special.gammainccinv(shape, exceedance(log_f))

    def _cdf(self, x: Array, *parameters: Array) -> Array:
        shape, scale = parameters
        return special.gammainc(shape, np.maximum(x, 0) / scale)
