"""The assumed duration ratios of a study: one method, or one for each zone."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.errors import notice
from regional.idf.disaggregation import Disaggregation
from regional.spatial.sites import Sites
from regional.spatial.zones import Zones, in_brazil


@dataclass(frozen=True)
class LocalRatios:
    """The method that applies at each of some sites. `abroad` marks Brazilian ones elsewhere."""

    methods: list[Disaggregation]
    which: Array
    abroad: Array
    unzoned: Array
    given_factor: float | None = None

    @property
    def name(self) -> str:
        return self.methods[0].name

    def covers(self, minutes: float) -> bool:
        return all(method.covers(minutes) for method in self.methods)

    @property
    def minutes(self) -> tuple[float, float]:
        return max(m.minutes[0] for m in self.methods), min(m.minutes[1] for m in self.methods)

    def log_ratio(self, minutes: float, periods: Array) -> Array:
        return np.log([method.ratio(minutes, periods) for method in self.methods])[self.which]

    def log_daily_factor(self) -> Array:
        factors = [[self.given_factor or method.daily_factor] for method in self.methods]
        return np.log(factors)[self.which]

    def notes(self, minutes: float, periods: Array) -> dict[str, Array]:
        """Each warning about using the ratios at this duration, and the sites that it concerns."""
        found = {
            notice(
                f"The {self.name} ratios come from Brazil, and this point is outside it."
            ): self.abroad,
            notice(
                "The point is outside every zone, so the nearest zone's ratios are used."
            ): self.unzoned,
        }
        for number, method in enumerate(self.methods):
            for text in method.notices(minutes, periods) if method.covers(minutes) else ():
                found[text] = found.get(text, False) | (self.which == number)
        return found


@dataclass(frozen=True)
class Ratios:
    """`methods` has one entry for each of the `zones`. `daily_factor` overrules their own."""

    methods: list[Disaggregation]
    zones: Zones | None = None
    daily_factor: float | None = None

    def at(self, sites: Sites) -> LocalRatios:
        nowhere, placed = np.zeros(len(sites), bool), ~np.isnan(sites.lat)
        which = self.zones.locate(sites) if self.zones else np.zeros(len(sites), int)
        abroad = placed & ~in_brazil(sites.lat, sites.lon) if self.methods[0].brazilian else nowhere
        unzoned = self.zones.containing(sites) < 0 if self.zones and self.zones.shapes else nowhere
        return LocalRatios(self.methods, which, abroad, unzoned, self.daily_factor)
