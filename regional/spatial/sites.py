"""Places with what is known about them, and what every interpolator offers."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.sphere import cartesian


@dataclass(frozen=True)
class Sites:
    """Positions, heights in km, and a column for each drift.

    A height or drift that had to be estimated carries the variance of that estimate.
    """

    lat: Array
    lon: Array
    height: Array
    height_variance: Array
    drift: Array
    drift_variance: Array

    @classmethod
    def at(
        cls,
        lat: ArrayLike,
        lon: ArrayLike,
        height: ArrayLike = 0.0,
        drift: ArrayLike | None = None,
    ) -> Sites:
        """Sites whose heights and drifts are known exactly."""
        lat, lon, height = (np.array(v, float) for v in np.broadcast_arrays(lat, lon, height))
        columns = np.empty((len(lat), 0)) if drift is None else np.asarray(drift, float)
        return cls(lat, lon, height, np.zeros(len(lat)), columns, np.zeros(columns.shape))

    @cached_property
    def xyz(self) -> Array:
        """Earth-centred positions in km, shaped (sites, 3)."""
        return cartesian(self.lat, self.lon)

    def __len__(self) -> int:
        return len(self.lat)

    def __getitem__(self, which: Array | slice) -> Sites:
        part = Sites(*(getattr(self, field.name)[which] for field in fields(self)))
        return self._share_xyz(part, which)

    def _share_xyz(self, other: Sites, which: Array | slice = slice(None)) -> Sites:
        """Hand on the positions if they are known, since a map needs them for every field."""
        if "xyz" in vars(self):
            vars(other)["xyz"] = self.xyz[which]
        return other

    def without_drift(self) -> Sites:
        """The same sites with no drift columns."""
        none = self.drift[:, :0]
        return self._share_xyz(replace(self, drift=none, drift_variance=none))

    def with_drift(self, values: Array, variance: Array) -> Sites:
        """The same sites with one more drift, as the last column."""
        drift, variances = np.c_[self.drift, values], np.c_[self.drift_variance, variance]
        return self._share_xyz(replace(self, drift=drift, drift_variance=variances))


class Estimate(NamedTuple):
    """Values, and the variances of their errors."""

    mean: Array
    variance: Array


class Interpolator(Protocol):
    """A field that was fitted to values at gauges."""

    def predict(self, sites: Sites) -> Estimate:
        """The estimate at each site."""
        ...

    def weights(self, site: Sites) -> Array:
        """The weight of each gauge's value in the estimate at one site."""
        ...

    def held_out(self, folds: Array | None = None) -> Estimate:
        """The estimate at each gauge without its fold; without only itself by default."""
        ...
