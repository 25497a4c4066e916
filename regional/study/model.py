"""The fitted model: depth = index × growth at each observed duration, then the ladder."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from regional.arrays import Array
from regional.errors import notice
from regional.frequency.distributions import non_exceedance
from regional.idf.curves import DURATIONS, Depths, Durations
from regional.idf.ladder import Ladder, Observed
from regional.idf.ratios import Ratios
from regional.series.durations import parse_duration
from regional.spatial.anchored import Anchored
from regional.spatial.growth import AnchoredGrowth, Growth, RatioGrowth
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.terrain import Terrain
from regional.spatial.zones import Zones
from regional.sphere import nearest

NEAR_KM, TRUSTED_KM, FAR_KM = 30, 200, 500
BEYOND = notice("The point is far beyond the gauges, so it gets no number.")


@dataclass(frozen=True)
class Field:
    """One observed duration. By gauge: `spacing` in km, and the station-`years` behind growth."""

    duration: str
    index: Interpolator
    growth: Growth
    xyz: Array
    spacing: Array
    years: Array

    def held_out(self, f: Array) -> Estimate:
        return _depth(self.index.held_out(), self.growth.held_out(f))


def _depth(index: Estimate, growth: Estimate) -> Estimate:
    return Estimate(index.mean[:, None] + growth.mean, index.variance[:, None] + growth.variance)


@dataclass(frozen=True)
class Model:
    """`fields` go best observed first. The first is the reference, on which sparse ones lean."""

    terrain: Terrain
    fields: list[Field]
    zones: Zones
    ratios: Ratios

    def _estimates(self, sites: Sites, f: Array) -> list[Estimate]:
        first, smooth = self.fields[0], None
        index = first.index.predict(sites)
        if isinstance(first.growth, RatioGrowth):
            ratios = first.growth.ratios(sites)
            smooth, growth = first.growth, first.growth.from_ratios(*ratios, f)
        else:
            growth = first.growth.predict(sites, f)
        found = [_depth(index, growth)]
        for field in self.fields[1:]:
            if isinstance(field.index, Anchored) and isinstance(field.growth, AnchoredGrowth):
                if smooth is not field.growth.smooth:
                    smooth, ratios = field.growth.smooth, field.growth.smooth.ratios(sites)
                found.append(
                    _depth(
                        field.index.given(sites, index, ratios[0]),
                        field.growth.given(sites, f, growth, ratios),
                    )
                )
            else:
                found.append(_depth(field.index.predict(sites), field.growth.predict(sites, f)))
        return found

    def reach(self, sites: Sites) -> tuple[Array, Array]:
        """Which sites are outside the gauges' reach, and which are far beyond it."""
        spacing = self.fields[0].spacing
        km, gauge = (column[:, 0] for column in nearest(self.fields[0].xyz, sites.xyz))
        usual, wide = np.quantile(spacing, [0.5, 0.9])
        outside = km > np.maximum(NEAR_KM, 3 * np.minimum(spacing[gauge], 3 * usual))
        return outside, km > np.maximum(FAR_KM, 5 * np.maximum(spacing[gauge], wide))

    def _notes(self, sites: Sites, outside: Array) -> dict[str, Array]:
        heights = self.terrain.height.values
        high = sites.height * 1000 > (heights.max() + 500 if len(heights) else np.inf)
        notes = {
            notice(
                "The point is outside the gauges' reach, so the depth is extrapolated."
            ): outside,
            notice("The point is over 500 m above the highest gauge."): high,
            notice("A drift raster does not cover the point."): sites.drift_variance.sum(axis=1)
            > 0,
        }
        return {text: where[:, None, None] for text, where in notes.items()}

    def depths(
        self, sites: Sites, durations: Durations, periods: Array, usual: str = DURATIONS
    ) -> Depths:
        near = [nearest(field.xyz, sites.xyz) for field in self.fields]
        observed = []
        for field, (km, _), estimate in zip(
            self.fields, near, self._estimates(sites, non_exceedance(periods)), strict=True
        ):
            radius = max(TRUSTED_KM, 3 * np.median(field.spacing) if len(field.xyz) > 4 else 0)
            near_enough = ((3 * radius - (km - near[0][0])[:, 0]) / (2 * radius)).clip(0, 1)
            trust = near_enough**2 * (3 - 2 * near_enough)
            observed.append(Observed(parse_duration(field.duration), *estimate, trust))
        outside, beyond = self.reach(sites)
        ladder = Ladder(observed, self.ratios.at(sites), periods)
        found = Depths.from_ladder(ladder, durations, self._notes(sites, outside), usual)
        # Each duration answers to the observed one that is closest to it.
        gaps = np.abs(np.log(found.minutes[:, None] / [o.duration.minutes for o in observed]))
        fixed = np.array(
            [
                [parse_duration(d).fixed != o.duration.fixed for o in observed]
                for d in found.durations
            ]
        )
        closest = (gaps + 0.01 * fixed).argmin(axis=1)
        years = np.array(
            [f.years[gauge[:, 0]] for f, (_, gauge) in zip(self.fields, near, strict=True)]
        )
        trust = np.array([o.trust for o in observed])
        years = np.where(trust > 0, years, years[0])[closest].T
        notes = found.notes | {
            notice("The return period is over a fifth of the station-years behind it."): 5 * periods
            > years[..., None],
            notice("No gauge of this duration is near."): (
                (trust[closest].T < 1) & np.isin(found.basis, ("observed", "scaled"))
            )[..., None],
        }
        gone = beyond[:, None, None]
        notes = {text: where & ~gone for text, where in notes.items()} | {BEYOND: gone}
        basis = np.where(beyond[:, None], "", found.basis)
        return replace(found, depth=np.where(gone, np.nan, found.depth), basis=basis, notes=notes)
