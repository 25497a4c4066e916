"""Classical ordinary kriging, by PyKrige with its automatic variogram."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from regional.arrays import Array
from regional.spatial.kriging import held_out_weights
from regional.spatial.sites import Estimate, Sites
from regional.spatial.weighting import nearest_elsewhere
from regional.sphere import RADIUS_KM, distances, nearest

_BLOCK = 2_000_000  # site and gauge pairs at a time
MOST_GAUGES = 1500  # in one system of equations, whose cost grows as the cube
WINDOW = 64  # gauges around each site, in a larger network
_PURE_NUGGET = [0.0, 1.0, 1.0]  # the variogram of values with no pattern in space
_LEAST_RANGE = 1e-6
_LEAST_NUGGET = 1e-3  # keeps coincident gauges, and the Gaussian model, solvable


def _pykrige(sites: Sites, scores: Array, model: str, parameters: list[float] | None) -> Any:
    """PyKrige's model of these values. Without `parameters`, it fits the variogram."""
    from pykrige.ok import OrdinaryKriging

    given = None
    if parameters:
        given = dict(zip(("psill", "range", "nugget"), parameters, strict=True))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # its variogram fit warns of empty lags
        return OrdinaryKriging(
            sites.lon % 360,
            sites.lat,
            scores,
            model,
            given,
            coordinates_type="geographic",
            exact_values=False,
        )


@dataclass(frozen=True)
class Ordinary:
    """Ordinary kriging, which takes every gauge's value as equally good.

    `parameters` are the partial sill, the range in degrees and the nugget of standard scores.
    Past 1,500 gauges the variogram is fitted to a sample, and each site uses its 64 nearest.
    """

    sites: Sites
    values: Array
    model: str
    parameters: list[float]

    @classmethod
    def fit(cls, sites: Sites, values: Array, model: str = "exponential") -> Ordinary:
        """Fit PyKrige's variogram `model` to the values' standard scores."""
        scores = (values - values.mean()) / (values.std() or 1)
        sample = slice(None, None, math.ceil(len(values) / MOST_GAUGES))
        try:
            found = _pykrige(sites[sample], scores[sample], model, None).variogram_model_parameters
        except ValueError:  # too few distinct distances or values for a variogram
            found = _PURE_NUGGET
        sill, reach, nugget = map(float, found)
        return cls(
            sites, values, model, [sill, max(reach, _LEAST_RANGE), max(nugget, _LEAST_NUGGET)]
        )

    @cached_property
    def _kriger(self) -> Any:
        return _pykrige(self.sites, self.values, self.model, self.parameters)

    def semivariance(self, km: Array) -> Array:
        """The variogram of the standard scores, at these chords."""
        from pykrige.ok import OrdinaryKriging

        degrees = np.degrees(2 * np.arcsin(np.minimum(km / (2 * RADIUS_KM), 1)))
        return OrdinaryKriging.variogram_dict[self.model](self.parameters, degrees)

    def _system(self, xyz: Array) -> Array:
        """The matrix of the kriging equations, with a last row that makes the weights sum to 1."""
        matrix = np.pad(-self.semivariance(distances(xyz, xyz)), (0, 1), constant_values=1)
        np.fill_diagonal(matrix, 0)
        return matrix

    def _in_windows(self, km: Array, index: Array, values: Array) -> Estimate:
        """Krige each site from its own near gauges, given as `sphere.nearest` gives them."""
        mean, variance = np.empty((len(km), *values.shape[1:])), np.empty(len(km))
        for row, near in enumerate(index):
            wanted = np.r_[-self.semivariance(km[row]), 1]
            weights = np.linalg.solve(self._system(self.sites.xyz[near]), wanted)
            mean[row], variance[row] = weights[:-1] @ values[near], -weights @ wanted
        return Estimate(mean, variance * self.values.var())

    def predict(self, sites: Sites) -> Estimate:
        """The estimate at each site."""
        if len(self.values) > MOST_GAUGES:
            return self._in_windows(*nearest(self.sites.xyz, sites.xyz, WINDOW), self.values)
        found, step = np.empty((2, len(sites))), max(1, _BLOCK // len(self.values))
        # PyKrige zeroes only the diagonal, so coincident gauges differ by the nugget.
        for start in range(0, len(sites), step):
            block = slice(start, start + step)
            found[:, block] = self._kriger.execute(
                "points", sites.lon[block] % 360, sites.lat[block]
            )
        return Estimate(found[0], np.maximum(found[1], 0) * self.values.var())

    def weights(self, site: Sites) -> Array:
        """The weight of each gauge's value in the estimate at one site."""
        count = WINDOW if len(self.values) > MOST_GAUGES else len(self.values)
        km, near = (one[0] for one in nearest(self.sites.xyz, site.xyz, count))
        solved = np.linalg.solve(
            self._system(self.sites.xyz[near]), np.r_[-self.semivariance(km), 1]
        )
        return np.bincount(near, solved[:-1], len(self.values))

    def held_out(self, folds: Array | None = None, values: Array | None = None) -> Estimate:
        """The estimate at each gauge without its fold; without only itself by default.

        With `values`, a row for each gauge, the same weights are applied to those.
        """
        values = self.values if values is None else values
        if len(values) > MOST_GAUGES:
            return self._in_windows(*nearest_elsewhere(self.sites.xyz, WINDOW, folds), values)
        system = self._system(self.sites.xyz)
        rows = held_out_weights(np.linalg.inv(system)[:-1, :-1], folds)
        variance = ((rows @ system[:-1, :-1]) * rows).sum(axis=1)
        return Estimate(values - rows @ values, variance * self.values.var())
