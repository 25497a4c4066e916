"""The assumed duration ratios of a study: one method, or one for each zone."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.idf.disaggregation import Disaggregation
from regional.notices import statistics as statistics_notices
from regional.spatial.sites import Sites
from regional.spatial.zones import Zones, in_brazil


@dataclass(frozen=True)
class LocalRatios:
    """The ratios that apply at some sites.

    By site: `which` of the `methods` applies, whether a Brazilian one is used `abroad`, and whether
    the site is `unzoned`, outside every zone. `given_factor` overrules the methods' daily factors.
    """

    methods: list[Disaggregation]
    which: Array
    abroad: Array
    unzoned: Array
    given_factor: float | None = None

    @property
    def name(self) -> str:
        return self.methods[0].name

    def covers(self, minutes: float) -> bool:
        """Whether every method gives a ratio at this duration."""
        return all(method.covers(minutes) for method in self.methods)

    @property
    def minutes(self) -> tuple[float, float]:
        """The shortest and longest duration for which every method holds."""
        return max(m.minutes[0] for m in self.methods), min(m.minutes[1] for m in self.methods)

    def log_ratio(self, minutes: float, periods: Array) -> Array:
        """The log of the duration's depth over the 24 h one, shaped (sites, periods)."""
        return self.log_ratio_by_method(minutes, periods)[self.which]

    def log_ratio_by_method(self, minutes: float, periods: Array) -> Array:
        """As `log_ratio`, shaped (methods, periods)."""
        return np.log([method.ratio(minutes, periods) for method in self.methods])

    def log_daily_factor(self) -> Array:
        """The log of the 24 h depth over the 1-day one, shaped (sites, 1)."""
        factors = [[self.given_factor or method.daily_factor] for method in self.methods]
        return np.log(factors)[self.which]

    def notes(self, minutes: float, periods: Array) -> dict[str, Array]:
        """Each warning about using the ratios at this duration, and the sites that it concerns."""
        found: dict[str, Array] = {
            statistics_notices.RATIOS_USED_ABROAD(ratios=self.name): self.abroad,
            statistics_notices.OUTSIDE_EVERY_ZONE(ratios=self.name): self.unzoned,
        }
        for number, method in enumerate(self.methods):
            if method.covers(minutes):
                for notice in method.notices(minutes, periods):
                    found[notice] = found.get(notice, False) | (self.which == number)
        return found


@dataclass(frozen=True)
class Ratios:
    """A study's ratios: one of the `methods` for each of the `zones`, or one for everywhere.

    `daily_factor`, the 24 h depth over the 1-day one, overrules the methods' own.
    """

    methods: list[Disaggregation]
    zones: Zones | None = None
    daily_factor: float | None = None

    def at(self, sites: Sites) -> LocalRatios:
        """The ratios that apply at these sites."""
        which = np.zeros(len(sites), int)
        abroad = np.zeros(len(sites), bool)
        unzoned = np.zeros(len(sites), bool)
        if self.methods[0].brazilian:
            abroad = ~np.isnan(sites.lat) & ~in_brazil(sites.lat, sites.lon)
        if self.zones:
            which = self.zones.locate(sites)
            if self.zones.shapes:
                unzoned = self.zones.containing(sites) < 0
        return LocalRatios(self.methods, which, abroad, unzoned, self.daily_factor)

    def of_site(self, site: Sites) -> Ratios:
        """Only the method that applies at one site."""
        return Ratios([self.methods[self.at(site).which[0]]], None, self.daily_factor)
