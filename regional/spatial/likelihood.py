"""The fit of the kriging covariance, by restricted likelihood with weak priors."""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.spatial.covariance import Covariance, inverse
from regional.spatial.sites import Sites
from regional.sphere import Plane, distances

# The search vector holds the logarithms of the short sill and range, the long sill and range, the
# nugget, the height scale and the error scale; then the two components of the stretch.
_LOGARITHMS = 7
# The deviations of their normal priors, which keep a small network from fitting its own noise.
# These, and the priors' centres below, are judgements.
_PRIOR = np.array([1.5, 1.0, 1.5, 1.0, 1.5, 1.2, 0.3, 0.5, 0.5])
_SEARCHED_DEVIATIONS = 5
# Shares of the signal's variance.
_SHORT_SILL = 0.3
_LONG_SILL = 0.7
_NUGGET = 0.08
_SHORT_RANGE = 0.6  # of the geometric mean of the network's spacing and extent
_LONG_RANGE = 0.7  # of its extent
_FAR_KM = 300  # ratios between durations change over hundreds of km
_HEIGHT_SCALE_KM = 1
_LEAST_SPACING_KM = 1.0
_LEAST_EXTENT_KM = 10.0
# The signal keeps this share of the errors' variance, or of that of a 25-year record's log L-CV.
_LEAST_SIGNAL_SHARE = 0.1
_LONG_RECORD_ERROR = 0.03
_LEAST_SIGNAL = 1e-10
_TINY_KM = 1e-9  # the gradient divides by distances
# The likelihood is flat near its top, so the search may stop early.
_SEARCH = {"maxiter": 40, "ftol": 1e-6, "gtol": 0.05}


def signal_variance(values: Array, errors: Array) -> float:
    """The part of the values' variance that is not sampling error. It is always above zero.

    This is DerSimonian and Laird's (1986) estimate, less one standard error, since the noise of
    short records could pass for any signal.
    """
    weights, freedom = 1 / errors.clip(_LEAST_SIGNAL), len(values) - 1
    squares = weights @ (values - np.average(values, weights=weights)) ** 2
    spread = max(weights.sum() - weights @ weights / weights.sum(), _LEAST_SIGNAL)
    signal = (squares - freedom - np.sqrt(2 * freedom)) / spread if freedom else 0
    least = _LEAST_SIGNAL_SHARE * min(1 / weights.mean(), _LONG_RECORD_ERROR)
    return float(max(signal, least, _LEAST_SIGNAL))


class _Likelihood:
    """The cost of a search vector, for one set of gauges. It holds each pair of them once."""

    def __init__(
        self, sites: Sites, values: Array, errors: Array, trend: Array, centre: Array
    ) -> None:
        self.values = values
        self.errors = errors
        self.plane = Plane.around(sites.lat, sites.lon)
        count = len(values)
        self.first, self.second = first, second = np.tril_indices(count, -1)
        self.cells = first * count + second  # where each pair lies in a flattened matrix
        self.pair_trend = trend.take(self.cells)
        self.own_trend = trend.diagonal()
        self.rises = (sites.height[first] - sites.height[second]) ** 2
        self.rise_variances = sites.height_variance[first] + sites.height_variance[second]
        # Each pair's squared distance, in the parts that the stretch weighs differently.
        east, north, up = (x[first] - x[second] for x in self.plane.axes @ sites.xyz.T)
        self.parts = np.array([east**2 + north**2, east**2 - north**2, 2 * east * north, up**2])
        self.centre = centre
        self._matrix = np.zeros((count, count))

    def covariance(self, vector: Array) -> Covariance:
        """The covariance that a search vector stands for."""
        positive = np.exp(vector[:_LOGARITHMS]).tolist()
        short_sill, short_km, long_sill, long_km, nugget, height_km, error_scale = positive
        a, b = vector[_LOGARITHMS:].tolist()
        return Covariance(
            self.plane,
            short_sill,
            short_km,
            long_sill,
            long_km,
            nugget,
            height_km,
            error_scale,
            (a, b),
        )

    def cost(self, vector: Array) -> tuple[float, Array]:
        """Minus the log of likelihood times prior, and its gradient."""
        c = self.covariance(vector)
        a, b = c.stretch
        m = np.sqrt(1 + a * a + b * b)
        km = np.sqrt([m, a, b, 1] @ self.parts) + _TINY_KM
        # Uncertain heights widen the height scale s. This is s² over that wider s².
        narrowing = c.height_scale_km**2 / (c.height_scale_km**2 + self.rise_variances)
        squares = self.rises * narrowing * c.height_scale_km**-2
        short = np.exp(km * (-1 / c.short_range_km) - 0.5 * squares)
        short *= c.short_sill * np.sqrt(narrowing)
        long = c.long_sill * np.exp(km * (-1 / c.long_range_km))
        self._matrix.ravel()[self.cells] = short + long + self.pair_trend
        np.fill_diagonal(self._matrix, c.sill + self.own_trend + c.error_scale * self.errors)
        precision, log_determinant = inverse(self._matrix)
        weights = precision @ self.values

        # The gradient in any parameter is the sum of `pull` times the change in covariance. A pair
        # stands twice in the matrix, and a gauge with itself once.
        pull = precision.take(self.cells) - weights.take(self.first) * weights.take(self.second)
        own_pull = (precision.diagonal() - weights**2) / 2
        short *= pull
        long *= pull
        by_km = short * (-1 / c.short_range_km) - long * (1 / c.long_range_km)
        by_flat, by_cosine, by_sine = self.parts[:3] @ (by_km / km) / 2
        gradient = [
            short.sum() + c.short_sill * own_pull.sum(),
            short @ km / c.short_range_km,
            long.sum() + c.long_sill * own_pull.sum(),
            long @ km / c.long_range_km,
            c.nugget * own_pull.sum(),
            short.sum() + short @ ((squares - 1) * narrowing),
            c.error_scale * own_pull @ self.errors,
            a * by_flat / m + by_cosine,
            b * by_flat / m + by_sine,
        ]
        from_prior = (vector - self.centre) / _PRIOR
        cost = (log_determinant + self.values @ weights + from_prior @ from_prior) / 2
        return cost, gradient + from_prior / _PRIOR


def _prior_centre(km: Array, signal: float, far_sill: float | None) -> Array:
    """The search vector that is expected of a network with these distances between gauges."""
    to_nearest = np.sort(km, axis=1)[:, min(1, len(km) - 1)]
    spacing = max(np.median(to_nearest), _LEAST_SPACING_KM)
    extent = max(np.quantile(km, 0.9), _LEAST_EXTENT_KM)
    long_sill, long_km = _LONG_SILL * signal, _LONG_RANGE * extent
    if far_sill:  # gauges that all stand in one town must not make a whole country look known
        long_sill, long_km = max(long_sill, _LONG_SILL * far_sill), max(long_km, _FAR_KM)
    guess = [
        _SHORT_SILL * signal,
        _SHORT_RANGE * np.sqrt(spacing * extent),
        long_sill,
        long_km,
        _NUGGET * signal,
        _HEIGHT_SCALE_KM,
        1,  # the errors are as given
    ]
    return np.r_[np.log(guess), 0, 0]


def fit_covariance(
    sites: Sites,
    values: Array,
    errors: Array,
    trend: Array,
    signal: float,
    far_sill: float | None = None,
) -> Covariance:
    """Maximise the likelihood of centred values, given each gauge's error variance.

    `trend` is the covariance of the mean and drifts. Being wide, it makes this the restricted
    likelihood (Patterson and Thompson 1971). `signal` is a first guess of the sill, and
    `far_sill` one of the sill over distances that these gauges may not span.
    """
    from scipy.optimize import minimize

    centre = _prior_centre(distances(sites.xyz, sites.xyz), signal, far_sill)
    likelihood = _Likelihood(sites, values, errors, trend, centre)

    # Counted in the priors' deviations, the search needs a third fewer steps.
    def cost(deviations: Array) -> tuple[float, Array]:
        value, gradient = likelihood.cost(likelihood.centre + _PRIOR * deviations)
        return value, _PRIOR * gradient

    start = np.zeros(len(_PRIOR))
    limits = np.c_[start - _SEARCHED_DEVIATIONS, start + _SEARCHED_DEVIATIONS]
    found = minimize(cost, start, jac=True, method="L-BFGS-B", bounds=limits, options=_SEARCH)
    return likelihood.covariance(likelihood.centre + _PRIOR * found.x)
