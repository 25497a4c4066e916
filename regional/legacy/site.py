"""One gauge's fitted curves."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import Distribution, gumbel_variate, non_exceedance
from regional.frequency.tabulated import PROBABILITIES, VARIATES
from regional.idf.climate import Response
from regional.idf.curves import Curves
from regional.idf.depths import DURATIONS, Depths, Durations
from regional.idf.rates import LEARNED
from regional.idf.ratios import Ratios
from regional.idf.warming import ASSUMED_LAST_YEAR, RECORDS, Climate, warming_between
from regional.legacy.depths import from_ladder
from regional.legacy.joined_model import OldJoinedModel
from regional.legacy.ladder import Ladder, Observed
from regional.legacy.tabulated import averaged_over_error, smooth_at
from regional.notices import depths as depths_notices
from regional.series.durations import parse_duration
from regional.spatial.sites import Sites

LEAST_DEPTH_MM = 0.01  # an unbounded lower tail turns negative just above one year
_PERIODS_PER_RECORD = 3  # the customary limit to extrapolation from one record


@dataclass(frozen=True)
class OldSiteModel:
    """By duration: depth is `factors` times a quantile, with log `deviations` at the VARIATES.

    `warmings` has the mean global warming of each duration's years, in °C. A study that was stored
    without them has None. `rate` is the study's choice; one gauge cannot learn its own.
    If `averaged`, the depths allow for the error of the fit. `joined` is the gauge joined to an
    atlas, which then gives the curves.
    """

    station: str
    lat: float
    lon: float
    years: int
    durations: list[str]
    distributions: list[Distribution]
    factors: list[float]
    deviations: Array
    ratios: Ratios
    partial_periods: bool
    warmings: list[float] | None = None
    rate: str | float = LEARNED
    averaged: bool = False
    joined: OldJoinedModel | None = None

    @property
    def response(self) -> Response:
        """How the gauge's depths respond to warming."""
        if self.warmings is not None:
            return Response(dict(zip(self.durations, self.warmings, strict=True)), rate=self.rate)
        assumed = warming_between([ASSUMED_LAST_YEAR - self.years + 1], [ASSUMED_LAST_YEAR])[0]
        return Response(dict.fromkeys(self.durations, assumed), years_known=False, reminds=False)

    def probabilities(self, periods: Array) -> Array:
        """The chance that a year's maximum stays below the depth of each return period."""
        return np.exp(-1 / periods) if self.partial_periods else non_exceedance(periods)

    def _log_quantile(self, row: int, f: Array) -> Array:
        depth = self.factors[row] * self.distributions[row].quantile(f)
        return np.log(np.maximum(depth, LEAST_DEPTH_MM))

    def observed(self, periods: Array) -> list[Observed]:
        """Log depth at each of the gauge's own durations."""
        f, found = self.probabilities(periods), []
        for row, duration in enumerate(self.durations):
            mean = self._log_quantile(row, f)
            if self.averaged:
                best = self._log_quantile(row, PROBABILITIES)
                mean = smooth_at(averaged_over_error(best, self.deviations[row]), gumbel_variate(f))
            variance = np.interp(gumbel_variate(f), VARIATES, self.deviations[row]) ** 2
            found.append(Observed(parse_duration(duration), mean[None], variance[None], np.ones(1)))
        return found

    def depths(
        self,
        durations: Durations,
        periods: Array,
        usual: str = DURATIONS,
        climate: Climate = RECORDS,
    ) -> Depths:
        """The depths at these durations; by default, at those of the `usual` ones in reach."""
        ratios = self.ratios.at(Sites.at([self.lat], [self.lon]))
        ladder = Ladder(self.observed(periods), ratios, periods)
        limit = _PERIODS_PER_RECORD * self.years
        too_rare = depths_notices.RARE_FOR_GAUGE(years=self.years, limit=limit)
        notes: dict[str, Array] = {too_rare: (periods > limit)[None, None]}
        return from_ladder(ladder, durations, notes, usual, self.response, climate)

    @property
    def curves(self) -> Curves:
        """The recommended curves, for tables, equations and storms."""
        return self.joined.curves if self.joined else self.alone

    @property
    def alone(self) -> Curves:
        """The curves of the gauge's own record."""
        return Curves(self.depths)
