"""The covariance behind the default kriging."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import DTypeLike
from scipy.linalg import lapack

from regional.arrays import Array
from regional.spatial.sites import Sites
from regional.sphere import Plane, distances

_ROUNDING_KM2 = 1e-6


def inverse(matrix: Array) -> tuple[Array, float]:
    """The inverse and log determinant of a positive definite matrix."""
    factor, failed = lapack.dpotrf(matrix, lower=True)
    if failed:
        raise np.linalg.LinAlgError("the covariance matrix is not positive definite")
    lower = lapack.dpotri(factor, lower=True)[0]
    return lower + np.tril(lower, -1).T, 2 * float(np.log(np.diag(factor)).sum())


def height_terms(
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
    """As `sphere.distances`, but in single precision and from one matrix product."""
    a, b = a - b[0], b - b[0]
    # |a − b|² = −2 a·b + |a|² + |b|². The small addition keeps it from rounding below zero.
    left = np.c_[-2 * a, (a**2).sum(axis=1) + _ROUNDING_KM2, np.ones(len(a))]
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
        """The variance of the field at one site."""
        return self.short_sill + self.long_sill + self.nugget

    @property
    def metric(self) -> Array:
        """The matrix M of d² = x' M x, for x east, north and up. It keeps areas."""
        a, b = self.stretch
        m = np.sqrt(1 + a * a + b * b)
        return np.array([[m + a, b, 0], [b, m - a, 0], [0, 0, 1]])

    @cached_property
    def _stretching(self) -> Array:
        return self.plane.axes.T @ np.linalg.cholesky(self.metric)

    def stretched(self, sites: Sites) -> Array:
        """Positions in km, between which plain distances are the stretched ones."""
        return sites.xyz @ self._stretching

    def between(self, a: Sites, b: Sites, rough: bool = False) -> Array:
        """The covariance of distinct sites, without the nugget; if `rough`, in single precision."""
        km = (_rough_distances if rough else distances)(self.stretched(a), self.stretched(b))
        # Maps spend most of their time here, so the two large arrays are changed in place.
        short, scale = km * (-1 / self.short_range_km), self.short_sill
        if a.height.any() or b.height.any():
            squares, widening = height_terms(a, b, self.height_scale_km, km.dtype)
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
        """The covariance matrix of some sites, with the nugget on its diagonal."""
        matrix = self.between(sites, sites)
        np.fill_diagonal(matrix, self.sill)
        return matrix
