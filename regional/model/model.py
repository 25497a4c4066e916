"""The fitted model: depth = index × growth at each observed duration, then the ladder."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import non_exceedance
from regional.idf.depths import DURATIONS, Depths, Durations
from regional.idf.ladder import Ladder, Observed
from regional.idf.ratios import Ratios
from regional.idf.warming import RECORDS, Climate
from regional.model.climate import ModelClimate
from regional.model.field import SPACINGS, Field, depth_estimate
from regional.model.support import first_digit, notes_by_value, support_notes, support_of
from regional.notices import depths as depths_notices
from regional.series.durations import DAY, Duration, parse_duration
from regional.spatial.anchored import Anchored
from regional.spatial.growth import AnchoredGrowth, Growth, RatioGrowth
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.terrain import Terrain
from regional.spatial.zones import Zones
from regional.sphere import nearest

# A point this near a gauge is never called extrapolated, however dense the network.
NEAR_KM = 30
# A point beyond both of these, in km and in spacings, is most likely a mistyped position.
FAR_KM = 500
_FAR_SPACINGS = 5
# Rainfall changes too much over this height to be carried up from the highest gauge.
_ABOVE_GAUGES_M = 500
BEYOND = depths_notices.BEYOND_GAUGES(km=FAR_KM)


class Predictions:
    """The fields' estimates at some sites, each computed once however many others lean on it."""

    def __init__(self, sites: Sites) -> None:
        self.sites, self.plain = sites, sites.without_drift()
        self._known: dict[int, Estimate] = {}

    def of(self, field: Interpolator, with_drifts: bool = False) -> Estimate:
        """A field's estimate. Only an index follows the drifts."""
        if id(field) not in self._known:
            sites = self.sites if with_drifts else self.plain
            if isinstance(field, Anchored):
                hint = self.of(field.hint) if field.hint else None
                found = field.given(sites, self.of(field.base, with_drifts), hint)
            else:
                found = field.predict(sites)
            self._known[id(field)] = found
        return self._known[id(field)]

    def index(self, field: Field) -> Estimate:
        """A duration's log index."""
        if id(field) not in self._known:
            plain = self.of(field.index, with_drifts=True)
            self._known[id(field)] = field.widened(plain, self.sites.xyz)
        return self._known[id(field)]

    def growth(self, growth: Growth, f: Array) -> Estimate:
        """Log growth at the non-exceedance probabilities `f`."""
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
    climate: ModelClimate

    def depths(
        self,
        sites: Sites,
        durations: Durations,
        periods: Array,
        usual: str = DURATIONS,
        climate: Climate = RECORDS,
        with_support: bool = True,
        known: Predictions | None = None,
    ) -> Depths:
        """The depths at some sites. Without `durations`, at those of the `usual` ones in reach.

        Rasters have no place for the gauges behind each depth, and so do without that support.
        `known` keeps the fields' estimates at these sites, for a caller that needs them too.
        """
        observed = self.observed(sites, periods, known)
        outside, beyond = self.reach(sites)
        ladder = Ladder(observed, self.ratios.at(sites), periods)
        notes, response = self.place_notes(sites, outside), self.climate.at(sites.xyz)
        found = Depths.from_ladder(ladder, durations, notes, usual, response, climate)
        if not with_support:
            return _blank_beyond(found, beyond)
        support, growth_years = support_of(self.fields, observed, sites.xyz, found.durations)
        notes = found.notes | support_notes(support, growth_years, periods)
        return _blank_beyond(replace(found, notes=notes, support=support), beyond)

    def observed(
        self, sites: Sites, periods: Array, known: Predictions | None = None
    ) -> list[Observed]:
        """Log depth at each observed duration, and how far each site may trust it."""
        known, f = known or Predictions(sites), non_exceedance(periods)
        reference_km = nearest(self.fields[0].xyz, sites.xyz)[0][:, 0]
        trusts: dict[bytes, Array] = {}  # most durations are observed at the same gauges
        found = []
        for field in self.fields:
            index = known.index(field)
            depth = depth_estimate(index, known.growth(field.growth, f))
            gauges = field.xyz.tobytes() + field.trusted_km.tobytes()
            if gauges not in trusts:
                trusts[gauges] = field.trust(sites.xyz, reference_km)
            found.append(Observed(parse_duration(field.duration), *depth, trusts[gauges]))
        return found

    def enough_for(self, durations: list[str]) -> Model:
        """The model without the fields that cannot change the depths of these durations.

        On a ladder that daily readings lead, a day and all below it are settled before any
        longer sliding window.
        """
        daily = parse_duration(self.fields[0].duration) == Duration(DAY, True)
        if not daily or any(parse_duration(text).minutes > DAY for text in durations):
            return self
        observed = [(field, parse_duration(field.duration)) for field in self.fields]
        return replace(self, fields=[field for field, d in observed if d.fixed or d.minutes <= DAY])

    def reach(self, sites: Sites) -> tuple[Array, Array]:
        """Which sites are outside the gauges' reach, and which are far beyond it."""
        reference = self.fields[0]
        km, gauge = (column[:, 0] for column in nearest(reference.xyz, sites.xyz))
        local = reference.spacing[gauge]
        usual, wide = np.quantile(reference.spacing, [0.5, 0.9])
        outside = km > np.maximum(NEAR_KM, SPACINGS * np.minimum(local, SPACINGS * usual))
        beyond = km > np.maximum(FAR_KM, _FAR_SPACINGS * np.maximum(local, wide))
        return outside, beyond

    def place_notes(self, sites: Sites, outside: Array) -> dict[str, Array]:
        """The warnings that hold at a site whatever the duration."""
        km = first_digit(nearest(self.fields[0].xyz, sites.xyz)[0][:, 0])
        notes = notes_by_value(lambda value: depths_notices.OUTSIDE_REACH(km=value), km, outside)
        if len(heights := self.terrain.height.values):
            above = depths_notices.ABOVE_GAUGES(margin=_ABOVE_GAUGES_M, highest=heights.max())
            notes[above] = sites.height * 1000 > heights.max() + _ABOVE_GAUGES_M
        notes[depths_notices.OFF_DRIFT_RASTER()] = sites.drift_variance.sum(axis=1) > 0
        return {note: where[:, None, None] for note, where in notes.items()}


def _blank_beyond(found: Depths, beyond: Array) -> Depths:
    """The depths with no number, and no other warning, at the sites far beyond the gauges."""
    gone = beyond[:, None, None]
    return replace(
        found,
        depth=np.where(gone, np.nan, found.depth),
        basis=np.where(beyond[:, None], "", found.basis),
        notes={note: where & ~gone for note, where in found.notes.items()} | {BEYOND: gone},
    )
