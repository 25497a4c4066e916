"""The covariance behind the default kriging."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import lapack

from regional.arrays import Array
from regional.spatial.sites import Sites
from regional.sphere import Plane, distances

_DIRECT_UP_TO = 64  # rows: LAPACK inverts a larger triangle more slowly than products of halves do


def _invert_factor(matrix: Array, out: Array) -> None:
    """Fill the lower triangle of `out` with the inverse of the matrix's Cholesky factor."""
    if len(matrix) <= _DIRECT_UP_TO:
        factor, failed = lapack.dpotrf(matrix, lower=True)
        if failed:
            raise np.linalg.LinAlgError("the covariance matrix is not positive definite")
        out[:] = lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]
        return
    top, bottom = slice(len(matrix) // 2), slice(len(matrix) // 2, None)
    _invert_factor(matrix[top, top], out[top, top])
    corner = matrix[bottom, top] @ out[top, top].T
    _invert_factor(matrix[bottom, bottom] - corner @ corner.T, out[bottom, bottom])
    np.matmul(out[bottom, bottom], corner @ -out[top, top], out=out[bottom, top])


def inverse(matrix: Array) -> tuple[Array, float]:
    """The inverse and log determinant of a positive definite matrix, from its lower triangle."""
    root = np.zeros(matrix.shape)
    _invert_factor(matrix, root)
    return root.T @ root, -2 * float(np.log(root.diagonal()).sum())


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

    def between(self, a: Sites, b: Sites) -> Array:
        """The covariance of distinct sites, without the nugget."""
        km = distances(self.stretched(a), self.stretched(b))
        long = self.long_sill * np.exp(km * (-1 / self.long_range_km))
        exponent = km * (-1 / self.short_range_km)
        if not (a.height.any() or b.height.any()):
            return self.short_sill * np.exp(exponent) + long
        # Uncertain heights widen the height scale s. This is that wider s², over s².
        scale2 = self.height_scale_km**2
        widening = np.add.outer(1 + a.height_variance / scale2, b.height_variance / scale2)
        exponent -= np.subtract.outer(a.height, b.height) ** 2 / (2 * scale2 * widening)
        return self.short_sill * np.exp(exponent) / np.sqrt(widening) + long

    def among(self, sites: Sites) -> Array:
        """The covariance matrix of some sites, with the nugget on its diagonal."""
        matrix = self.between(sites, sites)
        np.fill_diagonal(matrix, self.sill)
        return matrix
