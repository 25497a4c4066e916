"""Positions on the sphere. Distances are chords in km, so no map projection is needed."""

from __future__ import annotations

import sys
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array

RADIUS_KM = 6371.0
KM_PER_DEGREE = RADIUS_KM * np.pi / 180
_POINTS_AT_A_TIME = 1000  # bounds the memory that pairs of points take
_LIGHT_PAIRS = 150_000  # enough for a query, whose largest matrix is that of one kriged patch


def cartesian(lat: ArrayLike, lon: ArrayLike) -> Array:
    """Earth-centred coordinates in km, along a new last axis."""
    phi, lam = np.radians(np.asarray(lat, float)), np.radians(np.asarray(lon, float))
    unit = [np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)]
    return RADIUS_KM * np.stack(unit, axis=-1)


def geographic(xyz: Array) -> tuple[Array, Array]:
    """Latitude and longitude of the direction of each vector."""
    x, y, z = np.moveaxis(xyz, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def unwrap(lon: ArrayLike, centre: float) -> Array:
    """Longitudes within 180° of `centre`, so that an area on the date line stays in one piece.

    >>> unwrap([178.0, -179.0], 179)
    array([178., 181.])
    """
    lon = np.asarray(lon, float)
    return lon - 360 * np.round((lon - centre) / 360)


def _is_light(a: Array, b: Array) -> bool:
    """Whether NumPy can compare these points sooner than SciPy's tools for it would load."""
    return len(a) * len(b) <= _LIGHT_PAIRS and "scipy.spatial" not in sys.modules


def distances(a: Array, b: Array) -> Array:
    """The distance from every point of `a` to every point of `b`."""
    if _is_light(a, b):
        return np.sqrt(sum(np.subtract.outer(x, y) ** 2 for x, y in zip(a.T, b.T, strict=True)))
    from scipy.spatial.distance import cdist

    return cdist(a, b)


def nearest(known: Array, wanted: Array, count: int = 1) -> tuple[Array, Array]:
    """Distances to, and indices of, the `count` nearest known points: each (wanted, count)."""
    if len(wanted) == 1 and _is_light(known, wanted):
        km = distances(wanted, known)
        index = np.argsort(km)[:, : count + 1]
        # Ties are left to the tree, so that a query and a map choose alike.
        if (np.diff(km[0, index]) > 0).all():
            return km[0, index[:, :count]], index[:, :count]
    from scipy.spatial import KDTree

    km, index = KDTree(known).query(wanted, k=list(range(1, min(count, len(known)) + 1)))
    return np.asarray(km), np.asarray(index)


def nearest_others(xyz: Array, count: int, within_km: float) -> tuple[Array, Array]:
    """Indices of the points around each point, and a mask of those that are its neighbours.

    The mask leaves out the point itself, and those beyond `within_km`.
    """
    km, index = nearest(xyz, xyz, count + 1)
    return index, (km <= within_km) & (index != np.arange(len(xyz))[:, None])


def sum_within(known: Array, values: Array, wanted: Array, km: float) -> Array:
    """For each wanted point, the sum of `values` over the known points within this distance."""
    if _is_light(known, wanted):
        return (distances(wanted, known) <= km) @ values.astype(float)
    from scipy.spatial import KDTree

    sums = np.zeros(len(wanted))
    tree = KDTree(known)
    for start in range(0, len(wanted), _POINTS_AT_A_TIME):
        block = wanted[start : start + _POINTS_AT_A_TIME]
        pairs = KDTree(block).sparse_distance_matrix(tree, km, output_type="ndarray")
        sums[start : start + len(block)] = np.bincount(pairs["i"], values[pairs["j"]], len(block))
    return sums


@dataclass(frozen=True)
class Plane:
    """The stereographic plane around a centre, in km. It keeps angles, and so who borders whom."""

    lat: float
    lon: float

    @classmethod
    def around(cls, lat: ArrayLike, lon: ArrayLike) -> Plane:
        """The plane that touches the sphere at the centre of these points."""
        centre = geographic(cartesian(lat, lon).mean(axis=0))
        return cls(float(centre[0]), float(centre[1]))

    @property
    def axes(self) -> Array:
        """Unit vectors east, north and up at the centre."""
        up = cartesian(self.lat, self.lon) / RADIUS_KM
        east = cartesian(0.0, self.lon + 90) / RADIUS_KM
        return np.stack([east, np.cross(up, east), up])

    def project(self, lat: ArrayLike, lon: ArrayLike) -> Array:
        """Kilometres east and north of the centre, along a new last axis."""
        local = cartesian(lat, lon) @ self.axes.T
        return 2 * local[..., :2] / np.maximum(1 + local[..., 2:] / RADIUS_KM, 1e-9)

    def unproject(self, xy: Array) -> tuple[Array, Array]:
        """Latitudes, and longitudes unwrapped around the centre."""
        up = RADIUS_KM - (xy**2).sum(axis=-1, keepdims=True) / (4 * RADIUS_KM)
        lat, lon = geographic(np.concatenate([xy, up], axis=-1) @ self.axes)
        return lat, unwrap(lon, self.lon)
