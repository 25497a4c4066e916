"""From what is known at some sites to their depths: the one path of an atlas and of a gauge."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.frequency.distributions import non_exceedance
from regional.idf.climate import ClimateUsed, Response, climate_notes
from regional.idf.coverage import Coverage
from regional.idf.depths import DURATIONS, Depths, Durations
from regional.idf.explanation import Weight
from regional.idf.moments import Moments
from regional.idf.monthly_rain import FACTOR_PERIODS
from regional.idf.named import DepthCurve, NamedFit, by_ratios, consistent, through
from regional.idf.rates import ARR_MINUTES
from regional.idf.ratios import LocalRatios
from regional.idf.seasons import SHAPE_PERIODS, Factors, LocalSeasons, no_seasons, only_season
from regional.idf.shape import LIMITED_PERIOD, along_depth, held
from regional.idf.warming import RECORDS, Climate
from regional.series.durations import DAY, Duration, listed, parse_duration
from regional.series.months import YEAR, Season
from regional.spatial.growth import Z90, Curve
from regional.spatial.sites import Estimate

# The factor between a fixed and a sliding window varies by this much from place to place; a
# judgement.
WINDOW_DEVIATION = 0.03
# The durations at which the interval and the warming factor are computed. They hold those of the
# published rates of warming, so that these are kept exactly.
NODE_MINUTES = np.r_[1, 2, 5, 10, 15, 30, ARR_MINUTES, DAY * np.array([2, 3, 5, 7, 10, 15, 30])]


@dataclass(frozen=True)
class LocalModel:
    """All that gives the depths of some sites.

    `named` has the fits of methods chosen by name, best observed first. With `partial_periods`,
    return periods count events and not years. `notes` hold at every duration. `weights` lists the
    gauges behind the first site's index at a duration. `seasons` gives the monthly rain, if it
    is known. `months` is set if the maxima behind the model are of one season only.
    """

    moments: Moments
    coverage: Coverage
    ratios: LocalRatios
    response: Response
    named: list[NamedFit] = field(default_factory=list)
    partial_periods: bool = False
    notes: dict[str, Array] = field(default_factory=dict)
    weights: Callable[[Duration], list[Weight]] | None = None
    seasons: Callable[[], LocalSeasons] | None = None
    months: Season | None = None

    def probabilities(self, periods: Array) -> Array:
        """The chance that a year's maximum stays below the depth of each return period."""
        return np.exp(-1 / periods) if self.partial_periods else non_exceedance(periods)

    def log_window(self, duration: Duration) -> Array:
        """What takes a log depth from the reference's kind of window to this one, by site."""
        return self.ratios.log_window(self.moments.reference) - self.ratios.log_window(duration)

    def index_and_growth(self, duration: Duration, f: Array) -> tuple[Estimate, Estimate]:
        """Their logarithms at one duration, shaped (sites, 1) and (sites, probabilities)."""
        smooth = self.moments.index_and_growth(np.array([duration.minutes]), f)
        index, growth = (Estimate(one.mean[:, 0], one.variance[:, 0]) for one in smooth)
        index = Estimate(index.mean + self.log_window(duration), index.variance)
        for fit in self.named:
            if fit.duration == duration and fit.index:
                index = Estimate(fit.index.mean[:, None], fit.index.variance[:, None])
            if fit.duration == duration and fit.growth:
                growth = fit.growth(f)
        return index, growth

    def divisor(self, duration: Duration, curve: Curve) -> float:
        """What a duration's printed curve is divided by, to give its growth factors."""
        for fit in self.named:
            if fit.duration == duration and fit.divisor:
                return fit.divisor
        return float(curve.quantile(np.array(0.5))) if self.moments.statistic == "median" else 1.0

    def _named_depths(self, fixed: bool, f: Array) -> list[tuple[float, Estimate]]:
        """The named fits' log depths for the reference's window, for one kind of window's curve."""
        found: dict[float, Estimate] = {}
        for duration in (fit.duration for fit in self.named):
            index, growth = self.index_and_growth(duration, f)
            mean, minutes = index.mean + growth.mean - self.log_window(duration), duration.minutes
            if minutes in found and duration.fixed != fixed:
                continue
            if minutes in found:  # a sliding window holds the fixed one
                other = found[minutes].mean + self.log_window(Duration(minutes, not fixed))
                mean = (np.minimum if fixed else np.maximum)(
                    mean, other - self.log_window(duration)
                )
            found[minutes] = Estimate(mean, index.variance + growth.variance)
        return list(found.items())

    def _curve(self, fixed: bool, periods: Array) -> DepthCurve:
        """Log depth in the climate of the records, for the reference's kind of window."""
        f = self.probabilities(periods)

        def smooth(minutes: Array) -> Estimate:
            return self.moments.log_depth(minutes, f)

        curve: DepthCurve = smooth
        if self.named:
            curve = through(smooth, consistent(self._named_depths(fixed, f)))
        if self.ratios.named:
            ends, longest = self.coverage.shortest_shares, self.coverage.longest
            curve = by_ratios(curve, self.ratios, periods, ends, longest)
        return curve

    def _rising(self, fixed: bool, periods: Array, minutes: Array) -> Estimate:
        """The curve at some durations, with no depth below that of a shorter return period."""
        mean, variance = self._curve(fixed, periods)(minutes)
        if (self.named or self.ratios.named) and not self.ratios.as_published:
            order = np.argsort(periods)  # published ratios may fall faster than growth rises
            mean = np.maximum.accumulate(mean[..., order], axis=2)[..., np.argsort(order)]
        return Estimate(mean, variance)

    def _nodes(self, minutes: Array) -> Array:
        """Those of NODE_MINUTES in reach that span these durations, the reference and a day."""
        own = [one.minutes for one in self.coverage.durations]
        nodes = np.unique(np.r_[NODE_MINUTES, own, self.reach].clip(*self.reach))
        spanned = np.r_[minutes, self.moments.reference.minutes, DAY].clip(*self.reach)
        low, high = nodes[nodes <= spanned.min()][-1], nodes[nodes >= spanned.max()][0]
        return nodes[(nodes >= low) & (nodes <= high)]

    def _of_one_kind(
        self, durations: list[Duration], periods: Array, climate: Climate, season: Factors | None
    ) -> Array:
        """The year's log depth, its log warming factor, and the deviation of the year's or the
        `season`'s depth; each by site, duration and period.
        """
        fixed, minutes = durations[0].fixed, np.array([one.minutes for one in durations])
        nodes = self._nodes(minutes)
        every, column = np.unique(np.r_[nodes, minutes], return_inverse=True)
        mean, variance = self._rising(fixed, periods, every)
        at_nodes, wanted = mean[:, column[: len(nodes)]], mean[:, column[len(nodes) :]]
        first = int(np.abs(nodes - self.moments.reference.minutes).argmin())
        if (periods > LIMITED_PERIOD).any() and not self.named:
            base = self._rising(fixed, periods.clip(max=LIMITED_PERIOD), every).mean
            low, low_wanted = base[:, column[: len(nodes)]], base[:, column[len(nodes) :]]
            rarer = held(at_nodes - low, low, nodes, first, both_ways=False)
            at_nodes = low + rarer
            wanted = low_wanted + along_depth(rarer, low, nodes, minutes, low_wanted)

        log_factor, factor_variance = self.response.log_factors(nodes, climate)
        day = int(np.abs(nodes - DAY).argmin())  # whose rate is the best known
        warming = held(log_factor[..., None], at_nodes, nodes, day, both_ways=False)
        variance = variance[:, column[: len(nodes)]] + factor_variance[..., None]
        if not self.coverage.has_own_depths(fixed, self.named):
            variance = variance + WINDOW_DEVIATION**2
        warmer = along_depth(warming, at_nodes, nodes, minutes, wanted)
        window = np.stack([self.log_window(one) for one in durations], axis=1)
        log_depth = wanted + window + warmer

        bounded = at_nodes + warming
        if season:
            of_nodes, of_wanted = season(nodes), season(minutes)
            variance = variance + of_nodes.variance
            bounded = at_nodes = bounded + of_nodes.log_factor
            wanted = wanted + warmer + of_wanted.log_factor
        half_width = held(Z90 * np.sqrt(variance), bounded, nodes, first, both_ways=True)
        half_width = along_depth(half_width, at_nodes, nodes, minutes, wanted)
        return np.array([log_depth, warmer, half_width / Z90])

    @cached_property
    def local_seasons(self) -> LocalSeasons:
        """The monthly rain of the sites. It is pooled only when a season is asked for."""
        if self.seasons is None:
            raise no_seasons()
        return self.seasons()

    def _season(self, periods: Array, climate: Climate) -> Factors | None:
        """What gives the season's factors at some minutes; None if the depths need none."""
        if self.months and climate.months not in (None, self.months):
            raise only_season(self.months)
        if self.months or not climate.months:
            return None
        seasons = self.local_seasons
        if climate.months == YEAR:
            return None

        def annual(minutes: Array) -> Array:
            return self._of_one_kind([*map(Duration, minutes)], SHAPE_PERIODS, climate, None)[0]

        limits = seasons.limits(annual, self.reach)
        grid = -1 / np.log1p(-1 / FACTOR_PERIODS) if self.partial_periods else FACTOR_PERIODS
        years = [
            np.exp(self._rising(one.fixed, grid, np.array([one.minutes])).mean[:, 0])
            for one in (anchor.duration for anchor in seasons.anchors)
        ]
        return seasons.factors(climate.months, self.probabilities(periods), years, limits)

    @cached_property
    def reach(self) -> tuple[float, float]:
        """The shortest and the longest duration that can be given, in minutes."""
        return self.coverage.reach(self.ratios)

    def reaches(self, duration: Duration) -> bool:
        """Whether the duration can be given."""
        return self.reach[0] <= duration.minutes <= self.reach[1]

    def _names(self, durations: Durations, usual: str) -> list[str]:
        """The durations asked for; by default, the `usual` ones in reach, and any measured."""
        if durations is None:
            names = listed(usual)
            if usual == DURATIONS:
                every = {*map(parse_duration, names), *self.coverage.durations}
                names = [str(one) for one in sorted(every, key=lambda d: (d.fixed, d.minutes))]
            names = [name for name in names if self.reaches(parse_duration(name))]
        else:
            names = listed(durations)
        for duration in map(parse_duration, names):
            if not self.reaches(duration):
                raise self.coverage.out_of_reach(duration, self.ratios)
        if not names:
            raise InputError("no duration is in reach", "Name the durations that were observed")
        return names

    def depths(
        self,
        durations: Durations,
        periods: Array,
        usual: str = DURATIONS,
        climate: Climate = RECORDS,
    ) -> Depths:
        """The depths at these durations; by default, at those of the `usual` ones in reach."""
        names = self._names(durations, usual)
        wanted = [parse_duration(name) for name in names]
        shape = len(self.ratios.which), len(wanted)
        season = self._season(periods, climate)
        climate = replace(climate, months=climate.months or self.months)
        found = np.empty((3, *shape, len(periods)))
        for fixed in {one.fixed for one in wanted}:
            columns = [at for at, one in enumerate(wanted) if one.fixed == fixed]
            found[:, :, columns] = self._of_one_kind(
                [wanted[at] for at in columns], periods, climate, season
            )
        depth, factor = np.exp(found[:2])

        warming = self.response.warming if climate.of_records else climate.level()[0]
        rate = self.response.rates_for(climate).at([one.minutes for one in wanted])[0]
        used = ClimateUsed(climate, np.full(shape, warming), np.broadcast_to(rate, shape), factor)
        basis, about_ratios = self.coverage.basis(wanted, self.ratios, periods)
        support, about_support = self.coverage.support(wanted, periods)
        notes = self.notes | about_ratios | climate_notes(self.response, names, used)
        year = Depths(
            names, periods, depth, found[2], basis, notes | about_support, support, used, self
        )
        year = replace(year, seasonal=bool(climate.months))
        return self.local_seasons.applied(year, season(year.minutes)) if season else year
