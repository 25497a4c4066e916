"""The fitted model: depth = index × growth at each observed duration, then the ladder."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from regional.arrays import Array
from regional.errors import notice
from regional.frequency.distributions import non_exceedance
from regional.idf.curves import DURATIONS, Depths, Durations, Support
from regional.idf.ladder import Ladder, Observed
from regional.idf.ratios import Ratios
from regional.series.durations import Duration, parse_duration
from regional.spatial.anchored import Anchored
from regional.spatial.growth import AnchoredGrowth, Growth, RatioGrowth
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.terrain import Terrain
from regional.spatial.zones import Zones, spacing_km
from regional.sphere import nearest, sum_within

NEAR_KM, TRUSTED_KM, FAR_KM = 30, 200, 500
# A depth's station-years are those within this distance, over which kriging mostly draws.
SUPPORT_KM = 200
# Support is thin when the nearest gauge is farther, or the station-years fewer, than these.
THIN_KM, THIN_YEARS = 100, 20
_TRUST_NEIGHBOURS = 8  # a gauge that speaks far may stand behind nearer ones that do not
BEYOND = notice("The point is far beyond the gauges, so it gets no number.")


def trusted_km(xyz: Array, least_km: float = TRUSTED_KM) -> Array:
    """How far each gauge speaks for its duration: three spacings, and at least `least_km`."""
    if len(xyz) <= 4:  # too few to have a spacing
        return np.full(len(xyz), float(least_km))
    spacing = spacing_km(xyz)
    usual = np.median(spacing)
    # Where the network thins out, its gauges speak farther; but not a lone outpost.
    return np.maximum(least_km, 3 * spacing.clip(usual, 3 * usual))


@dataclass(frozen=True)
class Field:
    """One observed duration.

    By gauge: `spacing` in km, the station-`years` behind growth, its own `record_years`, and the
    `trusted_km` within which assumed ratios play no part.
    """

    duration: str
    index: Interpolator
    growth: Growth
    xyz: Array
    spacing: Array
    years: Array
    record_years: Array = field(default_factory=lambda: np.empty(0))
    trusted_km: Array = field(default_factory=lambda: np.empty(0))

    def trust(self, xyz: Array, reference_km: Array) -> Array:
        """From 1 near this duration's gauges to 0 at three times their trusted distance.

        Only the distance beyond that of the nearest gauge of the reference duration counts.
        """
        km, gauge = nearest(self.xyz, xyz, _TRUST_NEIGHBOURS)
        radius = self.trusted_km[gauge]
        beyond = km - reference_km[:, None]
        near = ((3 * radius - beyond) / (2 * radius)).max(axis=1).clip(0, 1)
        return near**2 * (3 - 2 * near)

    def station_years(self, xyz: Array) -> Array:
        """The years of record of this duration within SUPPORT_KM of each place."""
        return sum_within(self.xyz, self.record_years, xyz, SUPPORT_KM)


def depth_estimate(index: Estimate, growth: Estimate) -> Estimate:
    """Log depth and its variance, by place and return period."""
    return Estimate(index.mean[:, None] + growth.mean, index.variance[:, None] + growth.variance)


class _Predictions:
    """The fields' estimates at some sites, each computed once however many others lean on it."""

    def __init__(self, sites: Sites) -> None:
        self.sites, self.plain = sites, sites.without_drift()
        self._known: dict[int, Estimate] = {}

    def of(self, field: Interpolator, with_drifts: bool = False) -> Estimate:
        if id(field) not in self._known:
            sites = self.sites if with_drifts else self.plain
            if isinstance(field, Anchored):
                hint = self.of(field.hint) if field.hint else None
                found = field.given(sites, self.of(field.base, with_drifts), hint)
            else:
                found = field.predict(sites)
            self._known[id(field)] = found
        return self._known[id(field)]

    def growth(self, growth: Growth, f: Array) -> Estimate:
        if id(growth) not in self._known:
            if isinstance(growth, RatioGrowth):
                found = growth.from_ratios(self.of(growth.lcv), self.of(growth.skewness), f)
            elif isinstance(growth, AnchoredGrowth):
                offset = self.growth(growth.base, f).mean - self.growth(growth.smooth, f).mean
                found = growth.from_ratios(self.of(growth.lcv), self.of(growth.skewness), f, offset)
            else:
                found = growth.predict(self.sites, f)
            self._known[id(growth)] = found
        return self._known[id(growth)]


@dataclass(frozen=True)
class Model:
    """`fields` go best observed first. The first is the reference, on which sparse ones lean."""

    terrain: Terrain
    fields: list[Field]
    zones: Zones
    ratios: Ratios

    def _observed(self, sites: Sites, periods: Array) -> list[Observed]:
        """Log depth at each observed duration, and how far each site may trust it."""
        known, f = _Predictions(sites), non_exceedance(periods)
        reference_km = nearest(self.fields[0].xyz, sites.xyz)[0][:, 0]
        found = []
        for one in self.fields:
            depth = depth_estimate(known.of(one.index, True), known.growth(one.growth, f))
            trust = one.trust(sites.xyz, reference_km)
            found.append(Observed(parse_duration(one.duration), *depth, trust))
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

    def _support(
        self, sites: Sites, durations: list[str], observed: list[Observed]
    ) -> tuple[Support, Array]:
        """The gauges behind each site and duration, and the station-years behind its growth.

        A duration answers to the closest observed one that has a say at the site.
        """
        wanted = [parse_duration(text) for text in durations]
        gaps = np.array([[_gap(one, seen.duration) for seen in observed] for one in wanted])
        silent = np.array([seen.trust == 0 for seen in observed]).T
        source = np.where(silent[:, None], np.inf, gaps).argmin(axis=2)
        km, years, growth_years = np.zeros((3, *source.shape))
        for number in np.unique(source):
            one, here = self.fields[number], source == number
            distance, gauge = nearest(one.xyz, sites.xyz)
            km = np.where(here, distance, km)
            years = np.where(here, one.station_years(sites.xyz)[:, None], years)
            growth_years = np.where(here, one.years[gauge], growth_years)
        names = np.array([one.duration for one in self.fields], object)
        return Support(names[source], km, years), growth_years

    def depths(
        self, sites: Sites, durations: Durations, periods: Array, usual: str = DURATIONS
    ) -> Depths:
        observed = self._observed(sites, periods)
        outside, beyond = self.reach(sites)
        ladder = Ladder(observed, self.ratios.at(sites), periods)
        found = Depths.from_ladder(ladder, durations, self._notes(sites, outside), usual)
        support, growth_years = self._support(sites, found.durations, observed)
        notes = found.notes | {
            notice("The return period is over a fifth of the station-years behind it."): 5 * periods
            > growth_years[..., None],
            notice(f"The nearest gauge of this duration is over {THIN_KM} km away."): (
                support.km > THIN_KM
            )[..., None],
            notice(
                f"Gauges of this duration hold under {THIN_YEARS} station-years within "
                f"{SUPPORT_KM} km."
            ): (support.years < THIN_YEARS)[..., None],
        }
        gone = beyond[:, None, None]
        return replace(
            found,
            depth=np.where(gone, np.nan, found.depth),
            basis=np.where(beyond[:, None], "", found.basis),
            notes={text: where & ~gone for text, where in notes.items()} | {BEYOND: gone},
            support=support,
        )


def _gap(wanted: Duration, observed: Duration) -> float:
    """The e-folds between two durations, with a tie going to the same kind of window."""
    other_kind = 0.01 if wanted.fixed != observed.fixed else 0
    return abs(np.log(wanted.minutes / observed.minutes)) + other_kind
