"""The fitted model: three surfaces over place and duration, and what turns them into depths."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.idf.depths import DURATIONS, Depths, Durations
from regional.idf.explanation import Weight
from regional.idf.local import LocalModel
from regional.idf.moments import Moments
from regional.idf.ratios import Ratios
from regional.idf.warming import RECORDS, Climate
from regional.model.climate import ModelClimate
from regional.model.measured import Measured, coverage
from regional.model.named_methods import NamedDuration
from regional.model.reach import blank_beyond, place_notes, reach
from regional.model.seasons import MonthlyGauges, seasons_at
from regional.model.surfaces import Surface, splines_at
from regional.model.weights import gauge_weights, heaviest
from regional.series.durations import Duration, parse_duration
from regional.series.months import Season
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.terrain import Terrain
from regional.spatial.zones import Zones


@dataclass(frozen=True)
class Model:
    """`surfaces` are those of log index, log L-CV and L-skewness; docs/methods.md defines them.

    `gauges` has each station's name and position. `measured` lists the durations with gauges, the
    reference first. `distribution` is the growth curve's family, and `statistic` the index: "mean"
    or "median". `named` has the fits of an index or growth method that was chosen by name.
    `seasons` has the monthly statistics. `months` is set if the maxima are of one season only.
    """

    terrain: Terrain
    gauges: pd.DataFrame
    surfaces: list[Surface]
    measured: list[Measured]
    distribution: str
    statistic: str
    named: list[NamedDuration]
    zones: Zones
    ratios: Ratios
    climate: ModelClimate
    seasons: list[MonthlyGauges] = field(default_factory=list)
    months: Season | None = None

    @property
    def index_field(self) -> Interpolator:
        """The log index of the reference duration."""
        return self.surfaces[0].fields[0].map

    def index(self, sites: Sites) -> Estimate:
        """The log index of the reference duration at some sites."""
        return self.index_field.predict(sites)

    @property
    def predictive(self) -> tuple[float, float] | None:
        """The minutes between which the growth allows for error. A named growth curve does not."""
        if any(one.growth for one in self.named):
            return None
        minutes = [parse_duration(one.duration).minutes for one in self.measured]
        return min(minutes), max(minutes)

    def moments(self, sites: Sites, left_out: pd.Index | None = None) -> Moments:
        """The splines at some sites; with `left_out`, without the gauge that it names for each."""
        splines = splines_at(self.surfaces, sites, left_out)
        reference = parse_duration(self.measured[0].duration)
        return Moments(splines, reference, self.distribution, self.statistic, self.predictive)

    def weights(self, site: Sites, duration: Duration) -> list[Weight]:
        """The gauges that weigh most in one site's index at a duration."""
        for one in self.named:
            if one.index and one.duration == str(duration):
                return heaviest(one.index, duration, site, self.gauges)
        reference = parse_duration(self.measured[0].duration)
        return gauge_weights(self.surfaces, reference, self.gauges, site, duration)

    def left_out(
        self, duration: str, stations: pd.Index, sites: Sites, f: Array
    ) -> tuple[Estimate, Estimate]:
        """Log index and log growth at some gauges of a duration, each without its own records.

        They are for the climate of that duration's records, to be compared with them.
        """
        local = self.local(sites, stations, with_support=False)
        index, growth = local.index_and_growth(parse_duration(duration), f)
        warmer = np.log(self.climate.factor_of_records(sites.xyz, duration))
        return Estimate(index.mean[:, 0] - warmer, index.variance[:, 0]), growth

    def local(
        self, sites: Sites, left_out: pd.Index | None = None, with_support: bool = True
    ) -> LocalModel:
        """All that gives the depths of some sites. Rasters do without the gauges' support."""
        outside, _ = reach(self.measured[0], sites)
        return LocalModel(
            self.moments(sites, left_out),
            coverage(self.measured, sites.xyz, with_support),
            self.ratios.at(sites),
            self.climate.at(sites.xyz),
            [one.at(sites, left_out) for one in self.named],
            notes=place_notes(self.measured[0], self.terrain, sites, outside),
            weights=partial(self.weights, sites[:1]),
            seasons=partial(seasons_at, self.seasons, sites.xyz) if self.seasons else None,
            months=self.months,
        )

    def depths(
        self,
        sites: Sites,
        durations: Durations,
        periods: Array,
        usual: str = DURATIONS,
        climate: Climate = RECORDS,
        with_support: bool = True,
    ) -> Depths:
        """The depths at some sites. Without `durations`, at those of the `usual` ones in reach."""
        found = self.local(sites, None, with_support).depths(durations, periods, usual, climate)
        return blank_beyond(found, reach(self.measured[0], sites)[1])
