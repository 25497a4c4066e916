"""The curves of a gauge joined to an atlas. They need the atlas no more."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import gumbel_variate, non_exceedance
from regional.idf.climate import Response
from regional.idf.curves import Curves
from regional.idf.depths import DURATIONS, Depths, Durations, Support
from regional.idf.ratios import Ratios
from regional.idf.support import support_notes
from regional.idf.warming import RECORDS, Climate
from regional.legacy.depths import from_ladder
from regional.legacy.ladder import Ladder, Observed
from regional.legacy.support import sources
from regional.legacy.tabulated import smooth_at
from regional.series.durations import parse_duration
from regional.spatial.sites import Sites


@dataclass(frozen=True)
class JoinedDuration:
    """One duration: log depth in mm and its deviation at the VARIATES, and the gauges behind it.

    `trust` is below 1 where those gauges are so far off that assumed ratios take a share.
    """

    duration: str
    log_depth: Array
    deviation: Array
    trust: float
    nearest_gauge_km: float
    station_years: float
    growth_years: float

    def at(self, periods: Array) -> Observed:
        """The curve at some return periods."""
        variates = gumbel_variate(non_exceedance(periods))
        mean, deviation = smooth_at(self.log_depth, variates), smooth_at(self.deviation, variates)
        trust = np.array([self.trust])
        return Observed(parse_duration(self.duration), mean[None], deviation[None] ** 2, trust)


@dataclass(frozen=True)
class OldJoinedModel:
    """The gauge's own `durations` come first, then the atlas's. `ratios` give the rest.

    `notices` say how the two were joined. Those that are warnings go with every depth.
    """

    lat: float
    lon: float
    durations: list[JoinedDuration]
    ratios: Ratios
    response: Response
    notices: list[str]

    def depths(
        self,
        durations: Durations,
        periods: Array,
        usual: str = DURATIONS,
        climate: Climate = RECORDS,
    ) -> Depths:
        """The depths at these durations; by default, at those of the `usual` ones in reach."""
        observed = [one.at(periods) for one in self.durations]
        ladder = Ladder(observed, self.ratios.at(Sites.at([self.lat], [self.lon])), periods)
        warnings = [one for one in self.notices if getattr(one, "severity", "") == "warning"]
        everywhere = dict.fromkeys(warnings, np.ones((1, 1, 1), bool))
        found = from_ladder(ladder, durations, everywhere, usual, self.response, climate)

        behind = [self.durations[row] for row in sources(observed, found.durations)[0]]
        support = Support(
            np.array([[one.duration for one in behind]], object),
            np.array([[one.nearest_gauge_km for one in behind]]),
            np.array([[one.station_years for one in behind]]),
        )
        thin = support_notes(support, np.array([[one.growth_years for one in behind]]), periods)
        return replace(found, notes=found.notes | thin, support=support)

    @property
    def curves(self) -> Curves:
        """The curves, for tables, equations and storms."""
        return Curves(self.depths)
