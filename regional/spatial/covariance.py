"""The covariance behind the default kriging, and its fit by likelihood."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import DTypeLike
from scipy.linalg import lapack

from regional.arrays import Array
from regional.spatial.sites import Sites
from regional.sphere import Plane, distances

# Standard deviations of the weak normal priors, in the order of the search vector: logs of the
# short sill and range, long sill and range, nugget, height scale and error scale; then the two
# components of anisotropy. They keep a small network from fitting its own noise.
_PRIOR = np.array([1.5, 1.0, 1.5, 1.0, 1.5, 1.2, 0.3, 0.5, 0.5])


def inverse(matrix: Array) -> tuple[Array, float]:
    """The inverse and log determinant of a positive definite matrix."""
    factor, failed = lapack.dpotrf(matrix, lower=True)
    if failed:
        raise np.linalg.LinAlgError("the covariance matrix is not positive definite")
    lower = lapack.dpotri(factor, lower=True)[0]
    return lower + np.tril(lower, -1).T, 2 * float(np.log(np.diag(factor)).sum())


def _height_terms(
    a: Sites, b: Sites, scale: float, kind: DTypeLike = float
) -> tuple[Array, Array | float]:
    """Δh² / scale², and the factor by which uncertain heights widen scale²."""
    squares = np.subtract.outer((a.height / scale).astype(kind), (b.height / scale).astype(kind))
    squares *= squares
    if not (a.height_variance.any() or b.height_variance.any()):
        return squares, 1.0
    own, other = ((0.5 + sites.height_variance / scale**2).astype(kind) for sites in (a, b))
    return squares, np.add.outer(own, other)


def _rough_distances(a: Array, b: Array) -> Array:
    """In single precision, from one matrix product."""
    a, b = a - b[0], b - b[0]
    # The last term keeps rounding from making a square negative.
    left = np.c_[-2 * a, (a**2).sum(axis=1) + 1e-6, np.ones(len(a))]
    km = (left @ np.c_[b, np.ones(len(b)), (b**2).sum(axis=1)].T).astype(np.float32)
    return np.sqrt(km, out=km)


@dataclass(frozen=True)
class Covariance:
    """C = short · exp(−d/r₁ − Δh²/2s²) + long · exp(−d/r₂) + nugget.

    d is the chord in km after an elliptic stretch in `plane`. The height term is Gaussian so that
    it can be averaged exactly over a height that is itself uncertain.
    """

    plane: Plane
    short_sill: float
    short_range_km: float
    long_sill: float
    long_range_km: float
    nugget: float
    height_scale_km: float
    error_scale: float
    stretch: tuple[float, float]

    @property
    def sill(self) -> float:
        return self.short_sill + self.long_sill + self.nugget

    @property
    def metric(self) -> Array:
        a, b = self.stretch
        m = np.sqrt(1 + a * a + b * b)
        return np.array([[m + a, b, 0], [b, m - a, 0], [0, 0, 1]])

    @cached_property
    def _stretching(self) -> Array:
        return self.plane.axes.T @ np.linalg.cholesky(self.metric)

    def stretched(self, sites: Sites) -> Array:
        return sites.xyz @ self._stretching

    def between(self, a: Sites, b: Sites, rough: bool = False) -> Array:
        """The covariance of distinct sites, without the nugget; if `rough`, in single precision."""
        km = (_rough_distances if rough else distances)(self.stretched(a), self.stretched(b))
        short, scale = km * (-1 / self.short_range_km), self.short_sill
        if a.height.any() or b.height.any():
            squares, widening = _height_terms(a, b, self.height_scale_km, km.dtype)
            squares *= 0.5 / widening
            short -= squares
            scale = scale / widening**0.5  # type: ignore[assignment]
        np.exp(short, out=short)
        short *= scale
        km *= -1 / self.long_range_km
        np.exp(km, out=km)
        km *= self.long_sill
        km += short
        return km

    def among(self, sites: Sites) -> Array:
        matrix = self.between(sites, sites)
        np.fill_diagonal(matrix, self.sill)
        return matrix


def _from_vector(plane: Plane, p: Array) -> Covariance:
    s1, r1, s2, r2, nugget, height, errors = np.exp(p[:7]).tolist()
    return Covariance(plane, s1, r1, s2, r2, nugget, height, errors, (float(p[7]), float(p[8])))


def signal_variance(values: Array, errors: Array) -> float:
    """How much of the values' variance is not sampling error; never quite nothing."""
    return float(max(values.var() - errors.mean(), 0.1 * values.var(), 0.1 * errors.mean(), 1e-10))


def fit_covariance(
    sites: Sites, values: Array, errors: Array, trend: Array, signal: float
) -> Covariance:
    """Maximise the likelihood of centred values, given each gauge's error variance.

    `trend` is the covariance of the mean and drifts. Being wide, it makes this the restricted
    likelihood (Patterson and Thompson 1971). `signal` is a first guess of the sill.
    """
    from scipy.optimize import minimize

    plane = Plane.around(sites.lat, sites.lon)
    east, north, up = (np.subtract.outer(x, x) for x in plane.axes @ sites.xyz.T)
    flat, cosine, sine, bulge = east**2 + north**2, east**2 - north**2, 2 * east * north, up**2
    km = np.sqrt(flat + bulge)
    spacing = max(np.median(np.sort(km, axis=1)[:, min(1, len(km) - 1)]), 1.0)
    extent = max(np.quantile(km, 0.9), 10.0)
    short_range = 0.6 * np.sqrt(spacing * extent)
    guess = [0.3 * signal, short_range, 0.7 * signal, 0.7 * extent, 0.08 * signal, 1, 1]
    centre = np.r_[np.log(guess), 0, 0]

    def cost(p: Array) -> tuple[float, Array]:
        c, (a, b) = _from_vector(plane, p), p[7:]
        m = np.sqrt(1 + a * a + b * b)
        d = np.sqrt(m * flat + a * cosine + b * sine + bulge) + 1e-9
        squares, widening = _height_terms(sites, sites, c.height_scale_km)
        squares /= widening
        short = c.short_sill / np.sqrt(widening) * np.exp(-d / c.short_range_km - squares / 2)
        np.fill_diagonal(short, c.short_sill)
        long = c.long_sill * np.exp(-d / c.long_range_km)
        precision, log_det = inverse(
            short + long + trend + np.diag(c.nugget + c.error_scale * errors)
        )
        weights = precision @ values
        # The gradient in any parameter is the sum of `pull` times the change in covariance.
        pull = (precision - np.outer(weights, weights)) / 2
        short *= pull
        long *= pull
        by_height = short * (1 + (squares - 1) / widening)
        by_stretch = -(short / c.short_range_km + long / c.long_range_km) / (2 * d)
        by_flat = np.vdot(by_stretch, flat) / m
        gradient = [
            short.sum(),
            np.vdot(short, d) / c.short_range_km,
            long.sum(),
            np.vdot(long, d) / c.long_range_km,
            c.nugget * np.trace(pull),
            by_height.sum() - np.trace(by_height),
            c.error_scale * np.diag(pull) @ errors,
            a * by_flat + np.vdot(by_stretch, cosine),
            b * by_flat + np.vdot(by_stretch, sine),
        ]
        off = (p - centre) / _PRIOR
        return (log_det + values @ weights + off @ off) / 2, gradient + off / _PRIOR

    limits = np.c_[centre - 5 * _PRIOR, centre + 5 * _PRIOR]
    options = {"maxiter": 40, "ftol": 1e-6, "gtol": 0.05}
    found = minimize(cost, centre, jac=True, method="L-BFGS-B", bounds=limits, options=options)
    return _from_vector(plane, found.x)
