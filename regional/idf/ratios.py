"""The assumed duration ratios of a study: one method, or one for each zone."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.idf.disaggregation import BrazilRatios, Disaggregation
from regional.notices import statistics as statistics_notices
from regional.series.durations import DAY, Duration, sliding_factor
from regional.spatial.sites import Sites
from regional.spatial.zones import Zones, in_brazil

ABROAD = 1.5  # a national ratio errs by half as much again in another climate; a judgement


@dataclass(frozen=True)
class LocalRatios:
    """The ratios that apply at some sites.

    By site: `which` of the `methods` applies, whether a Brazilian one is used `abroad`, and whether
    the site is `unzoned`, outside every zone. `given_factor` overrules the methods' daily factors.
    `named` is as in `Ratios`.
    """

    methods: list[Disaggregation]
    which: Array
    abroad: Array
    unzoned: Array
    given_factor: float | None = None
    named: bool = True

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

    def log_window(self, duration: Duration) -> Array:
        """The log of a sliding window's depth over this one's, shaped (sites, 1)."""
        days = duration.minutes / DAY
        if duration.fixed and days == 1:
            return self.log_daily_factor()
        return np.full((len(self.which), 1), np.log(sliding_factor(days)) if duration.fixed else 0)

    @property
    def as_published(self) -> bool:
        """Whether a published table's inconsistencies are to stay."""
        return any(getattr(method, "as_published", False) for method in self.methods)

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

    `daily_factor`, the 24 h depth over the 1-day one, overrules the methods' own. Ratios that were
    `named` keep their published numbers. Others only say what a smooth curve is expected to be.
    """

    methods: list[Disaggregation]
    zones: Zones | None = None
    daily_factor: float | None = None
    named: bool = True

    @property
    def learned(self) -> bool:
        """Whether they stand for the ratios that the `brazil` atlas learned."""
        return not self.named and isinstance(self.methods[0], BrazilRatios)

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
        return LocalRatios(self.methods, which, abroad, unzoned, self.daily_factor, self.named)

    def of_site(self, site: Sites) -> Ratios:
        """Only the method that applies at one site."""
        return Ratios([self.methods[self.at(site).which[0]]], None, self.daily_factor, self.named)
