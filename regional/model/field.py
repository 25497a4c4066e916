"""What the model knows of one observed duration: its index, its growth and its gauges."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.model.surprise import Surprise
from regional.spatial.growth import Growth
from regional.spatial.sites import Estimate, Interpolator
from regional.spatial.zones import spacing_km
from regional.sphere import nearest, sum_within

# Ratios between durations change over hundreds of km, so a gauge speaks at least this far.
TRUSTED_KM = 200
# A gauge also speaks as far as this many times the spacing of the gauges around it.
SPACINGS = 3
# At this many times its trusted distance, a gauge has no say left.
_FADED = 3
# A depth's station-years are those within this distance, over which kriging mostly draws.
SUPPORT_KM = 200
_TRUST_NEIGHBOURS = 8  # a gauge that speaks far may stand behind nearer ones that do not
_FEWEST_FOR_SPACING = 5


def trusted_km(xyz: Array, least_km: float = TRUSTED_KM) -> Array:
    """How far each gauge speaks for its duration: three spacings, and at least `least_km`."""
    if len(xyz) < _FEWEST_FOR_SPACING:
        return np.full(len(xyz), float(least_km))
    spacing = spacing_km(xyz)
    usual = np.median(spacing)
    # Where the network thins out, its gauges speak farther; but not a lone outpost.
    return np.maximum(least_km, SPACINGS * spacing.clip(usual, SPACINGS * usual))


@dataclass(frozen=True)
class Field:
    """One observed duration. `index` gives the logarithm of the index rainfall in mm.

    By gauge: its earth-centred position `xyz` and the `spacing` around it in km, the
    station-years behind its `growth_years`, its own `record_years`, and the `trusted_km` within
    which assumed ratios play no part.
    """

    duration: str
    index: Interpolator
    growth: Growth
    xyz: Array
    spacing: Array
    growth_years: Array
    record_years: Array
    trusted_km: Array
    surprise: Surprise | None = None

    def widened(self, index: Estimate, xyz: Array) -> Estimate:
        """The index at some places, with more variance where the gauges around surprise."""
        if self.surprise is None:
            return index
        return Estimate(index.mean, index.variance * self.surprise.widening(self.xyz, xyz))

    def index_left_out(self) -> Estimate:
        """The index at each gauge without its own record."""
        index = self.index.held_out()
        if self.surprise is None:
            return index
        return Estimate(index.mean, index.variance * self.surprise.widening_left_out(self.xyz))

    def trust(self, xyz: Array, reference_km: Array) -> Array:
        """From 1 near this duration's gauges to 0 at three times their trusted distance.

        Only the distance beyond that of the nearest gauge of the reference duration counts.
        """
        km, gauge = nearest(self.xyz, xyz, _TRUST_NEIGHBOURS)
        radius = self.trusted_km[gauge]
        beyond = km - reference_km[:, None]
        near = ((_FADED * radius - beyond) / ((_FADED - 1) * radius)).max(axis=1).clip(0, 1)
        return near**2 * (3 - 2 * near)  # a smooth step, so that the map shows no crease

    def station_years(self, xyz: Array) -> Array:
        """The years of record of this duration within SUPPORT_KM of each place."""
        return sum_within(self.xyz, self.record_years, xyz, SUPPORT_KM)


def depth_estimate(index: Estimate, growth: Estimate) -> Estimate:
    """Log depth and its variance, by place and return period."""
    return Estimate(index.mean[:, None] + growth.mean, index.variance[:, None] + growth.variance)
