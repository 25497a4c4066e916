"""The fit of the kriging covariance, by restricted likelihood with weak priors."""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.spatial.covariance import Covariance, height_terms, inverse
from regional.spatial.sites import Sites
from regional.sphere import Plane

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
_HEIGHT_SCALE_KM = 1
_LEAST_SPACING_KM = 1.0
_LEAST_EXTENT_KM = 10.0
# The signal keeps this share of the values' variance, and of their errors'.
_LEAST_SIGNAL_SHARE = 0.1
_LEAST_SIGNAL = 1e-10
_TINY_KM = 1e-9  # the gradient divides by distances
# The likelihood is flat near its top, so the search may stop early.
_SEARCH = {"maxiter": 40, "ftol": 1e-6, "gtol": 0.05}


def signal_variance(values: Array, errors: Array) -> float:
    """The part of the values' variance that is not sampling error. It is always above zero."""
    total, noise = values.var(), errors.mean()
    return float(max(total - noise, _LEAST_SIGNAL_SHARE * max(total, noise), _LEAST_SIGNAL))


class _Likelihood:
    """The cost of a search vector, for one set of gauges."""

    def __init__(
        self, sites: Sites, values: Array, errors: Array, trend: Array, signal: float
    ) -> None:
        self.sites = sites
        self.values = values
        self.errors = errors
        self.trend = trend
        self.plane = Plane.around(sites.lat, sites.lon)
        # Each pair's squared distance, in the parts that the stretch weighs differently.
        east, north, up = (np.subtract.outer(x, x) for x in self.plane.axes @ sites.xyz.T)
        self.flat = east**2 + north**2
        self.cosine = east**2 - north**2
        self.sine = 2 * east * north
        self.bulge = up**2
        self.centre = _prior_centre(np.sqrt(self.flat + self.bulge), signal)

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
        km = np.sqrt(m * self.flat + a * self.cosine + b * self.sine + self.bulge) + _TINY_KM
        squares, widening = height_terms(self.sites, self.sites, c.height_scale_km)
        squares /= widening
        short = c.short_sill / np.sqrt(widening) * np.exp(-km / c.short_range_km - squares / 2)
        np.fill_diagonal(short, c.short_sill)
        long = c.long_sill * np.exp(-km / c.long_range_km)
        noise = np.diag(c.nugget + c.error_scale * self.errors)
        precision, log_determinant = inverse(short + long + self.trend + noise)
        weights = precision @ self.values

        # The gradient in any parameter is the sum of `pull` times the change in covariance.
        pull = (precision - np.outer(weights, weights)) / 2
        short *= pull
        long *= pull
        by_height = short * (1 + (squares - 1) / widening)
        by_stretch = -(short / c.short_range_km + long / c.long_range_km) / (2 * km)
        by_flat = np.vdot(by_stretch, self.flat) / m
        gradient = [
            short.sum(),
            np.vdot(short, km) / c.short_range_km,
            long.sum(),
            np.vdot(long, km) / c.long_range_km,
            c.nugget * np.trace(pull),
            by_height.sum() - np.trace(by_height),
            c.error_scale * np.diag(pull) @ self.errors,
            a * by_flat + np.vdot(by_stretch, self.cosine),
            b * by_flat + np.vdot(by_stretch, self.sine),
        ]
        from_prior = (vector - self.centre) / _PRIOR
        cost = (log_determinant + self.values @ weights + from_prior @ from_prior) / 2
        return cost, gradient + from_prior / _PRIOR


def _prior_centre(km: Array, signal: float) -> Array:
    """The search vector that is expected of a network with these distances between gauges."""
    to_nearest = np.sort(km, axis=1)[:, min(1, len(km) - 1)]
    spacing = max(np.median(to_nearest), _LEAST_SPACING_KM)
    extent = max(np.quantile(km, 0.9), _LEAST_EXTENT_KM)
    guess = [
        _SHORT_SILL * signal,
        _SHORT_RANGE * np.sqrt(spacing * extent),
        _LONG_SILL * signal,
        _LONG_RANGE * extent,
        _NUGGET * signal,
        _HEIGHT_SCALE_KM,
        1,  # the errors are as given
    ]
    return np.r_[np.log(guess), 0, 0]


def fit_covariance(
    sites: Sites, values: Array, errors: Array, trend: Array, signal: float
) -> Covariance:
    """Maximise the likelihood of centred values, given each gauge's error variance.

    `trend` is the covariance of the mean and drifts. Being wide, it makes this the restricted
    likelihood (Patterson and Thompson 1971). `signal` is a first guess of the sill.
    """
    from scipy.optimize import minimize

    likelihood = _Likelihood(sites, values, errors, trend, signal)
    centre, reach = likelihood.centre, _SEARCHED_DEVIATIONS * _PRIOR
    limits = np.c_[centre - reach, centre + reach]
    found = minimize(
        likelihood.cost, centre, jac=True, method="L-BFGS-B", bounds=limits, options=_SEARCH
    )
    return likelihood.covariance(found.x)
