"""What the model knows of one observed duration: its index, its growth and its gauges."""

from __future__ import annotations

from dataclasses import dataclass

from regional.arrays import Array
from regional.legacy.surprise import Surprise
from regional.model.measured import Measured
from regional.spatial.growth import Growth
from regional.spatial.sites import Estimate, Interpolator
from regional.sphere import nearest

# At this many times its trusted distance, a gauge has no say left.
FADED = 3
TRUST_NEIGHBOURS = 8  # a gauge that speaks far may stand behind nearer ones that do not


@dataclass(frozen=True)
class Field(Measured):
    """One observed duration. `index` gives the logarithm of the index rainfall in mm.

    Within `trusted_km` of each gauge, assumed ratios play no part.
    """

    index: Interpolator
    growth: Growth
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
        km, gauge = nearest(self.xyz, xyz, TRUST_NEIGHBOURS)
        radius = self.trusted_km[gauge]
        beyond = km - reference_km[:, None]
        near = ((FADED * radius - beyond) / ((FADED - 1) * radius)).max(axis=1).clip(0, 1)
        return near**2 * (3 - 2 * near)  # a smooth step, so that the map shows no crease


def depth_estimate(index: Estimate, growth: Estimate) -> Estimate:
    """Log depth and its variance, by place and return period."""
    return Estimate(index.mean[:, None] + growth.mean, index.variance[:, None] + growth.variance)
