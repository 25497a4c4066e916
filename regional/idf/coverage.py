"""Which durations were measured near some sites, and so what each depth there rests on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.idf.depths import Support
from regional.idf.named import NamedFit
from regional.idf.ratios import LocalRatios
from regional.idf.support import support_notes
from regional.messages import message
from regional.notices import depths as depths_notices
from regional.series.durations import DAY, Duration, e_folds

SHORTEST_MINUTES = 1  # the finest step of any rain gauge
NEGLIGIBLE_SHARE = 1e-3  # of a depth, below which a source is not named as its basis
_CLASSES = (NEGLIGIBLE_SHARE, 1 - NEGLIGIBLE_SHARE)  # of nearness: far, between, and near
OTHER_KIND_OF_WINDOW = 0.01  # e-folds: only enough to break the tie between 24h and 1day


class Nearby(NamedTuple):
    """By site and measured duration: the distance to its nearest gauge in km, its station-years
    around the site, and those behind its growth curve.
    """

    km: Array
    years: Array
    growth_years: Array


@dataclass(frozen=True)
class Coverage:
    """The measured `durations`, best observed first.

    `nearness` is shaped (sites, durations). It falls from 1 among a duration's gauges to 0 far from
    them. Without `nearby`, the depths come with no account of their gauges.
    """

    durations: list[Duration]
    nearness: Array
    nearby: Nearby | None = None

    @cached_property
    def _minutes(self) -> Array:
        return np.array([one.minutes for one in self.durations], float)

    @property
    def longest(self) -> float:
        """The longest measured duration, in minutes."""
        return float(self._minutes.max())

    @cached_property
    def shortest_shares(self) -> dict[float, Array]:
        """By minutes, how far that duration is the shortest one measured near each site."""
        shares, left = {}, np.ones(len(self.nearness))
        for minutes in np.unique(self._minutes).tolist():
            shares[minutes] = left * self._nearness_of(self._minutes == minutes)
            left = left - shares[minutes]
        return shares

    def _nearness_of(self, chosen: Array) -> Array:
        return self.nearness[:, chosen].max(axis=1, initial=0)

    def has_own_depths(self, fixed: bool, named: Sequence[NamedFit]) -> bool:
        """Whether this kind of window needs no factor from the other kind."""
        return fixed in (self.durations[0].fixed, *(fit.duration.fixed for fit in named))

    def reach(self, ratios: LocalRatios) -> tuple[float, float]:
        """The shortest and the longest duration that can be given, in minutes."""
        if not ratios.named:
            return SHORTEST_MINUTES, max(self.longest, DAY)
        low, high = ratios.minutes
        shortest = float(self._minutes.min())
        return min(low, shortest), max(high, DAY, self.longest)

    def out_of_reach(self, duration: Duration, ratios: LocalRatios) -> InputError:
        """The error for a duration that cannot be given."""
        low, high = map(Duration, self.reach(ratios))
        cause = message(
            "{duration} is out of reach: the records and the {name} ratios give {low} to {high}",
            duration=duration,
            name=ratios.name,
            low=low,
            high=high,
        )
        return InputError(cause, "Ask for a duration in that range, or add records of this one")

    def _basis_of(self, duration: Duration, name: str) -> tuple[Array, Array]:
        """What one duration rests on at each site, and where ratios have a part in it."""
        minutes, whole_days = duration.minutes, duration.minutes % DAY == 0
        same_kind = np.array([one.fixed == duration.fixed for one in self.durations])
        shorter, longer = self._minutes <= minutes, self._minutes >= minutes
        # A window of whole days is given by its own kind. Any other lies between either kind.
        usable = same_kind if whole_days else np.ones(len(same_kind), bool)
        kind, measured = "observed", self._nearness_of(same_kind & shorter & longer)
        between = np.minimum(self._nearness_of(usable & shorter), self._nearness_of(longer))
        words = np.where(measured > NEGLIGIBLE_SHARE, kind, "scaled").astype(object)
        other_kind = np.minimum(self._nearness_of(shorter), self._nearness_of(longer))
        by_factor = whole_days and (duration.fixed or minutes > DAY)
        via = np.where(by_factor & (other_kind > 1 - NEGLIGIBLE_SHARE), "weiss", name)
        via = via.astype(object)
        assumed = between < 1 - NEGLIGIBLE_SHARE
        words = np.where(assumed, words + "+" + via, words)
        return np.where(between < NEGLIGIBLE_SHARE, via, words), assumed & (via == name)

    def basis(
        self, wanted: list[Duration], ratios: LocalRatios, periods: Array
    ) -> tuple[Array, dict[str, Array]]:
        """What each depth rests on, by site and duration; and the notes on assumed ratios."""
        # Sites that are as near to every duration have one basis, and most are.
        kinds, kind = np.unique(np.digitize(self.nearness, _CLASSES), axis=0, return_inverse=True)
        few = Coverage(self.durations, kinds / len(_CLASSES))
        words = np.empty((len(self.nearness), len(wanted)), object)
        notes: dict[str, Array] = {}
        for column, duration in enumerate(wanted):
            basis, assumed = few._basis_of(duration, ratios.name)
            words[:, column], here = basis[kind], np.arange(len(wanted))[:, None] == column
            found = ratios.notes(duration.minutes, periods) if assumed.any() else {}
            if duration.minutes < min(ratios.minutes[0], self._minutes.min()):
                shortest = Duration(min(ratios.minutes[0], self._minutes.min()))
                found[depths_notices.BELOW_EVERY_RECORD(shortest=shortest)] = assumed[kind]
            for notice, sites in found.items():
                where = (sites & assumed[kind])[:, None, None] & here
                notes[notice] = notes.get(notice, False) | where
        return words, notes

    def source(self, wanted: list[Duration]) -> Array:
        """By site and duration, the number of the closest measured one with gauges near."""
        gaps = [
            [e_folds(a, b) + OTHER_KIND_OF_WINDOW * (a.fixed != b.fixed) for b in self.durations]
            for a in wanted
        ]
        return np.where(self.nearness[:, None] == 0, np.inf, gaps).argmin(axis=2)

    def support(
        self, wanted: list[Duration], periods: Array
    ) -> tuple[Support | None, dict[str, Array]]:
        """The gauges behind each depth, and the warnings where they are few."""
        if self.nearby is None:
            return None, {}
        source = self.source(wanted)
        km, years, growth_years = (np.take_along_axis(one, source, 1) for one in self.nearby)
        support = Support(np.array(list(map(str, self.durations)), object)[source], km, years)
        return support, support_notes(support, growth_years, periods)
