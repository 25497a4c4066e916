"""The fitted model: depth = index × growth at each observed duration, then the ladder."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.distributions import non_exceedance
from regional.idf.depths import DURATIONS, Depths, Durations
from regional.idf.ratios import Ratios
from regional.idf.support import support_notes
from regional.idf.warming import RECORDS, Climate
from regional.legacy.anchored import Anchored, AnchoredGrowth
from regional.legacy.depths import from_ladder
from regional.legacy.field import Field, depth_estimate
from regional.legacy.ladder import Ladder, Observed
from regional.legacy.support import support_of
from regional.model.climate import ModelClimate
from regional.model.reach import blank_beyond, place_notes, reach
from regional.series.durations import parse_duration
from regional.spatial.growth import Growth, RatioGrowth
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.terrain import Terrain
from regional.spatial.zones import Zones
from regional.sphere import nearest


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
class OldModel:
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
    ) -> Depths:
        """The depths at some sites. Without `durations`, at those of the `usual` ones in reach.

        Rasters have no place for the gauges behind each depth, and so do without that support.
        """
        observed = self.observed(sites, periods)
        outside, beyond = reach(self.fields[0], sites)
        ladder = Ladder(observed, self.ratios.at(sites), periods)
        notes, response = (
            place_notes(self.fields[0], self.terrain, sites, outside),
            self.climate.at(sites.xyz),
        )
        found = from_ladder(ladder, durations, notes, usual, response, climate)
        if not with_support:
            return blank_beyond(found, beyond)
        support, growth_years = support_of(self.fields, observed, sites.xyz, found.durations)
        notes = found.notes | support_notes(support, growth_years, periods)
        return blank_beyond(replace(found, notes=notes, support=support), beyond)

    def observed(self, sites: Sites, periods: Array) -> list[Observed]:
        """Log depth at each observed duration, and how far each site may trust it."""
        known, f = Predictions(sites), non_exceedance(periods)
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

    @property
    def measured(self) -> list[Field]:
        """The observed durations, under today's name."""
        return self.fields

    @property
    def index_field(self) -> Interpolator:
        """The log index of the reference duration."""
        return self.fields[0].index

    def left_out(
        self, duration: str, stations: pd.Index, sites: Sites, f: Array
    ) -> tuple[Estimate, Estimate]:
        """Log index and log growth at the first gauges of a duration, each without its record."""
        field, rows = next(one for one in self.fields if one.duration == duration), len(stations)
        index, growth = np.array(field.index_left_out()), np.array(field.growth.predict(sites, f))
        if (pooled := np.array(field.growth.held_out(f))).shape[1] >= rows:  # else they are short
            growth = pooled[:, :rows]
        return Estimate(*index[:, :rows]), Estimate(*growth)

    def index(self, sites: Sites) -> Estimate:
        """The log index of the reference duration at some sites."""
        return Predictions(sites).index(self.fields[0])
