"""Heights and drifts at any place: from a raster where there is one, else from the gauges."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.spatial.sites import Estimate, Sites
from regional.sphere import cartesian, nearest, unwrap

# Judgements, for a value that is taken from the gauges around.
NEIGHBOURS = 10
BEYOND_LAST_KM = 0.1  # keeps the weights above zero where all the gauges are equally far
SOFTENING = 0.25  # of the distance to the last gauge; without it each gauge makes a spike
LEAST_WEIGHT = 1e-6  # of the raster's cells that have data


@dataclass(frozen=True)
class Surface:
    """A raster in degrees, north up, with NaN for no data. `west` and `north` are its edges."""

    values: Array
    west: float
    north: float
    dx: float
    dy: float

    def sample(self, lat: Array, lon: Array) -> Array:
        """Bilinear among the cells that have data; NaN off the raster."""
        height, width = self.values.shape
        x = (unwrap(lon, self.west + self.dx * width / 2) - self.west) / self.dx - 0.5
        y = (self.north - lat) / self.dy - 0.5
        total, weight = np.zeros((2, len(x)))
        for row in (np.floor(y), np.floor(y) + 1):
            for column in (np.floor(x), np.floor(x) + 1):
                cell = self.values[
                    row.clip(0, height - 1).astype(int), column.clip(0, width - 1).astype(int)
                ]
                share = (1 - abs(y - row)) * (1 - abs(x - column)) * ~np.isnan(cell)
                total += share * np.nan_to_num(cell)
                weight += share
        inside = (abs(x - (width - 1) / 2) <= width / 2) & (abs(y - (height - 1) / 2) <= height / 2)
        return total / np.where(inside & (weight > LEAST_WEIGHT), weight, np.nan)


@dataclass(frozen=True)
class Covariate:
    """A quantity known at some gauges, and perhaps on a raster."""

    xyz: Array
    values: Array
    surface: Surface | None = None

    @classmethod
    def of(cls, lat: Array, lon: Array, values: Array, surface: Surface | None) -> Covariate:
        """From the gauges' values, with their blanks filled from the raster if there is one."""
        if surface:
            values = np.where(np.isnan(values), surface.sample(lat, lon), values)
        known = ~np.isnan(values)
        return cls(cartesian(lat, lon)[known], values[known], surface)

    def around(self, xyz: Array) -> Estimate:
        """The mean and variance of the near gauges, by weights that fade to zero at the last."""
        km, index = nearest(self.xyz, xyz, NEIGHBOURS)
        edge = km[:, -1:] + BEYOND_LAST_KM
        weights = ((edge - km) / (km + SOFTENING * edge)) ** 2
        weights /= weights.sum(axis=1, keepdims=True)
        mean = (weights * self.values[index]).sum(axis=1)
        return Estimate(mean, (weights * (self.values[index] - mean[:, None]) ** 2).sum(axis=1))

    def at(self, lat: Array, lon: Array, given: ArrayLike = np.nan) -> Estimate:
        """The value at each place: the given one, or the raster's, or that of the gauges around.

        Only the last has a variance.
        """
        values, variance = np.full(len(lat), given, float), np.zeros(len(lat))
        if not len(self.values):  # no gauge has it, so the fit cannot use a given value either
            return Estimate(variance.copy(), variance)
        if self.surface:
            values = np.where(np.isnan(values), self.surface.sample(lat, lon), values)
        if (gaps := np.isnan(values)).any():
            values[gaps], variance[gaps] = self.around(cartesian(lat[gaps], lon[gaps]))
        return Estimate(values, variance)


@dataclass(frozen=True)
class Terrain:
    """Heights in metres, and the drifts."""

    height: Covariate
    drifts: list[Covariate]

    def sites(self, lat: ArrayLike, lon: ArrayLike, elevation_m: ArrayLike = np.nan) -> Sites:
        """These places with their heights and drifts. A height that is NaN is estimated."""
        lat, lon = np.atleast_1d(np.asarray(lat, float), np.asarray(lon, float))
        metres, variance = self.height.at(lat, lon, elevation_m)
        none = np.empty((len(lat), 0))
        sites = Sites(lat, lon, metres / 1000, variance / 1000**2, none, none)
        for drift in self.drifts:
            sites = sites.with_drift(*drift.at(lat, lon))
        return sites
