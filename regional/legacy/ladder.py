"""From estimates at a few durations to consistent depths at every duration.

Each observed duration is a rung. Rungs are set best-observed first, and each is held between its
neighbours so that depth rises and intensity falls. Where no gauge of a duration is near, its rung
fades into what the rungs before it and the assumed ratios give. Sliding windows and daily readings
are two ladders, tied by the fixed-to-sliding factor.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.idf.ratios import LocalRatios
from regional.messages import message
from regional.series.durations import DAY, Duration, sliding_factor

ABROAD = 1.5  # a national ratio errs by half as much again in another climate
NEGLIGIBLE_SHARE = 1e-3  # of a depth, below which a source is not named as its basis
BEND_STEPS = 24  # over which the steepest part of the assumed curve is sought
TINY = 1e-9  # keeps flat curves from dividing by zero
# Deviations of log depth; judgements.
FACTOR_DEVIATION = 0.03  # of the factor between one day and 24 h
GAP_DEVIATION = 0.02  # midway between rungs, for each e-fold that parts them


class Observed(NamedTuple):
    """Log depth and its variance, shaped (sites, periods), and each site's trust, 0 to 1."""

    duration: Duration
    mean: Array
    variance: Array
    trust: Array


@dataclass(frozen=True)
class Rung:
    """One duration's log depth and its deviation, shaped (sites, periods).

    `kind` is "observed" or "scaled". `assumed` is the share of each site's depth that rests on
    the ratios or factor named by `via`.
    """

    mean: Array
    deviation: Array
    assumed: Array
    kind: str = "observed"
    via: str = ""

    @property
    def basis(self) -> Array:
        """What each site's depth rests on, as tables give it: "observed", "observed+cetesb", ..."""
        words = np.full(len(self.assumed), self.kind, object)
        words[self.assumed > NEGLIGIBLE_SHARE] = f"{self.kind}+{self.via}"
        words[self.assumed > 1 - NEGLIGIBLE_SHARE] = self.via
        return words

    def moved(self, log_ratio: Array | float, deviation: Array | float, via: str) -> Rung:
        """Another duration's rung, from this one by an assumed ratio with this deviation."""
        spread = np.hypot(self.deviation, deviation)
        return Rung(self.mean + log_ratio, spread, np.ones(len(self.mean)), "scaled", via)


def _blend(seen: Observed, fallback: Rung | None) -> Rung:
    """The observed rung, fading into the `fallback` at sites that trust it less."""
    own = Rung(seen.mean, np.sqrt(seen.variance), np.zeros(len(seen.mean)))
    if fallback is None or (seen.trust == 1).all():
        return own
    w = seen.trust[:, None]
    mean = w * own.mean + (1 - w) * fallback.mean
    deviation = w * own.deviation + (1 - w) * np.maximum(fallback.deviation, own.deviation)
    via = fallback.via if fallback.assumed.any() else "scaled"
    return Rung(mean, deviation, 1 - seen.trust, "observed", via)


class Ladder:
    """Depths at any duration, for some sites and return periods. `observed` goes best first."""

    def __init__(self, observed: Sequence[Observed], ratios: LocalRatios, periods: Array) -> None:
        self.ratios = ratios
        self.periods = periods
        self.estimates = list(observed)
        self.observed = [one.duration for one in observed]
        # The rungs by minutes: of daily readings under True, and of sliding windows under False.
        self._rungs: dict[bool, dict[float, Rung]] = {False: {}, True: {}}

        # The ladder of the best observed duration leads, and the other is hung on it.
        lead = observed[0].duration.fixed
        longest = max(DAY, *(one.duration.minutes for one in observed))
        whole_days = [float(minutes) for minutes in range(DAY, int(longest) + 1, DAY)]
        for one in observed:
            if one.duration.fixed == lead:
                self._set(one.duration, _blend(one, self._on(one.duration)))
        others = {one.duration.minutes: one for one in observed if one.duration.fixed != lead}
        self._hang_other_ladder(others, whole_days, fixed=not lead)
        # The other ladder may reach days that the leading one does not.
        for minutes in whole_days:
            duration = Duration(minutes, lead)
            if not self._on(duration) and (rung := self._converted(duration)):
                self._set(duration, rung)

    def _hang_other_ladder(
        self, seen: dict[float, Observed], whole_days: list[float], fixed: bool
    ) -> None:
        """Set the second ladder's rungs: those `seen`, and the whole days that the first gives."""
        # The day comes first, since the short durations hang on it.
        for minutes in dict.fromkeys([float(DAY), *seen, *whole_days]):
            duration = Duration(minutes, fixed)
            rung = self._converted(duration) or self._on(duration)
            if minutes in seen:
                rung = _blend(seen[minutes], rung)
            if rung:
                self._set(duration, rung)

    def _converted(self, duration: Duration) -> Rung | None:
        """The same whole number of days, from the other ladder."""
        days = duration.minutes / DAY
        other = (
            self._on(Duration(duration.minutes, not duration.fixed)) if days.is_integer() else None
        )
        if other is None:
            return None
        if days == 1 and not duration.fixed:
            return other.moved(self.ratios.log_daily_factor(), FACTOR_DEVIATION, self.ratios.name)
        factor = np.log(sliding_factor(days))
        return other.moved(-factor if duration.fixed else factor, FACTOR_DEVIATION / days, "weiss")

    def _set(self, duration: Duration, rung: Rung) -> None:
        """Add a rung, moved as far as is needed to agree with the rungs of both ladders."""
        minutes, mean = duration.minutes, rung.mean
        # A sliding window holds the whole days that fit in it, and lies within one day more.
        if duration.fixed:
            below, above = minutes - DAY, minutes
        else:
            below, above = minutes // DAY * DAY, (np.ceil(minutes / DAY) + 1) * DAY
        for at, limit in ((below, np.maximum), (above, np.minimum)):
            if at > 0 and (bound := self._on(Duration(at, not duration.fixed), assume=False)):
                mean = limit(mean, bound.mean)
        if not duration.fixed:
            for at, days in self._rungs[True].items():
                if at > minutes:  # nor is it less intense than a longer run of days
                    mean = np.maximum(mean, days.mean + np.log(minutes / at))
        self._rungs[duration.fixed][minutes] = replace(rung, mean=self._held(duration, mean))

    def _neighbours(self, duration: Duration) -> tuple[float | None, float | None]:
        """The minutes of the next shorter and next longer rung on the duration's ladder, if any."""
        known = self._rungs[duration.fixed]
        shorter = max((m for m in known if m < duration.minutes), default=None)
        return shorter, min((m for m in known if m > duration.minutes), default=None)

    def _held(self, duration: Duration, mean: Array) -> Array:
        """The log depths, clipped so that depth rises and intensity falls from rung to rung."""
        for minutes in filter(None, self._neighbours(duration)):
            same_depth = self._rungs[duration.fixed][minutes].mean
            same_intensity = same_depth + np.log(duration.minutes / minutes)
            mean = mean.clip(
                np.minimum(same_depth, same_intensity), np.maximum(same_depth, same_intensity)
            )
        return mean

    def _on(self, duration: Duration, assume: bool = True) -> Rung | None:
        """The duration from its own ladder: a rung, or between two, or beyond the last.

        Only sliding windows go beyond, by the assumed ratios, and only if `assume` is true.
        """
        minutes, known = duration.minutes, self._rungs[duration.fixed]
        if minutes in known:
            return known[minutes]
        a, b = self._neighbours(duration)
        if a and b:
            return self._between(duration, a, b)
        end, ratios = a or b, self.ratios
        if (
            not (assume and end)
            or duration.fixed
            or not (ratios.covers(minutes) and ratios.covers(end))
        ):
            return None
        change = ratios.log_ratio(minutes, self.periods) - ratios.log_ratio(end, self.periods)
        deviation = ratios.methods[0].deviation(minutes, end)
        return known[end].moved(
            change, deviation * np.where(ratios.abroad, ABROAD, 1)[:, None], ratios.name
        )

    def _share(self, duration: Duration, a: float, b: float, rise: Array) -> Array:
        """The share of the rise in log depth from a to b minutes that is done at the duration.

        It follows the bend of the assumed ratios where they hold, and is else straight in log time.
        """
        straight = np.full(rise.shape, np.log(duration.minutes / a) / np.log(b / a))
        if duration.fixed or not self.ratios.minutes[0] <= a < b <= self.ratios.minutes[1]:
            return straight
        steps = [*np.geomspace(a, b, BEND_STEPS + 1).clip(a, b), duration.minutes]
        curve = np.array([self.ratios.log_ratio_by_method(t, self.periods) for t in steps])
        curve -= curve[0]
        total = np.maximum(curve[-2], TINY)
        # Stretched over a steeper rise, the bend could make intensity rise. Then it is eased.
        steepest = np.diff(curve[:-1], axis=0).max(axis=0) * BEND_STEPS / total
        slope = np.maximum(rise / np.log(b / a), TINY)
        bend = ((1 / slope - 1) / np.maximum(steepest - 1, TINY)[self.ratios.which]).clip(0, 1)
        return straight + bend * ((curve[-1] / total)[self.ratios.which] - straight)

    def _between(self, duration: Duration, a: float, b: float) -> Rung:
        """The duration, interpolated between the rungs at a and b minutes."""
        low, high = self._rungs[duration.fixed][a], self._rungs[duration.fixed][b]
        u = self._share(duration, a, b, high.mean - low.mean)
        # 4 u (1 − u) is 1 midway, and 0 at each rung.
        gap = GAP_DEVIATION * np.log(b / a) * 4 * u * (1 - u)
        deviation = np.hypot(low.deviation + u * (high.deviation - low.deviation), gap)
        mean = self._held(duration, low.mean + u * (high.mean - low.mean))
        via = low.via if low.assumed.any() else high.via
        return Rung(mean, deviation, (low.assumed + high.assumed) / 2, "scaled", via)

    def reaches(self, duration: Duration) -> bool:
        """Whether the duration can be given."""
        return self._on(duration) is not None

    def at(self, duration: Duration) -> Rung:
        """The duration's depths, which rise with the return period. Out of reach, it raises."""
        if (rung := self._on(duration)) is None:
            rungs = sorted(
                Duration(m, fixed) for fixed, known in self._rungs.items() for m in known
            )
            low, high = map(Duration, self.ratios.minutes)
            raise InputError(
                message(
                    "{duration} is out of reach: the records give {shortest} to {longest}, "
                    "and the {name} ratios hold from {low} to {high}",
                    duration=duration,
                    shortest=rungs[0],
                    longest=rungs[-1],
                    name=self.ratios.name,
                    low=low,
                    high=high,
                ),
                "Ask for a duration in that range, or add records of this one",
            )
        return self.rising(rung)

    def rising(self, rung: Rung) -> Rung:
        """The rung with no depth below that of a shorter return period.

        Ratios that vary with the return period could otherwise make it so.
        """
        order = np.argsort(self.periods)
        if not any(getattr(method, "as_published", False) for method in self.ratios.methods):
            rising = np.maximum.accumulate(rung.mean[:, order], axis=1)
            rung = replace(rung, mean=rising[:, np.argsort(order)])
        return rung
