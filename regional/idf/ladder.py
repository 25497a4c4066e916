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
from regional.series.durations import DAY, Duration, sliding_factor

ABROAD = 1.5  # a national ratio errs by half as much again in another climate
# Deviations of log depth.
_FACTOR_DEVIATION = 0.03
_GAP_DEVIATION = 0.02  # midway between rungs, for each e-fold that parts them


class Observed(NamedTuple):
    """Log depth and its variance, shaped (sites, periods), and each site's trust, 0 to 1."""

    duration: Duration
    mean: Array
    variance: Array
    trust: Array


@dataclass(frozen=True)
class Rung:
    """Log depth and its deviation. `assumed` is each site's share that rests on `via`."""

    mean: Array
    deviation: Array
    assumed: Array
    kind: str = "observed"
    via: str = ""

    @property
    def basis(self) -> Array:
        words = np.array([self.kind, f"{self.kind}+{self.via}", self.via], object)
        return words[(self.assumed > 1e-3).astype(int) + (self.assumed > 1 - 1e-3)]

    def moved(self, log_ratio: Array | float, deviation: Array | float, via: str) -> Rung:
        spread = np.hypot(self.deviation, deviation)
        return Rung(self.mean + log_ratio, spread, np.ones(len(self.mean)), "scaled", via)


def _blend(seen: Observed, fallback: Rung | None) -> Rung:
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
        self.ratios, self.periods = ratios, periods
        self.observed = [one.duration for one in observed]
        self._rungs: dict[bool, dict[float, Rung]] = {False: {}, True: {}}
        lead = observed[0].duration.fixed
        seen = {
            fixed: {o.duration.minutes: o for o in observed if o.duration.fixed == fixed}
            for fixed in (False, True)
        }
        for minutes, one in seen[lead].items():
            self._set(Duration(minutes, lead), _blend(one, self._on(Duration(minutes, lead))))
        longest = max(DAY, *(o.duration.minutes for o in observed))
        days = [float(m) for m in range(DAY, int(longest) + 1, DAY)]
        # The day comes first, since the short durations hang on it.
        for minutes in dict.fromkeys([float(DAY), *seen[not lead], *days]):
            duration = Duration(minutes, not lead)
            rung = self._converted(duration) or self._on(duration)
            if minutes in seen[not lead]:
                rung = _blend(seen[not lead][minutes], rung)
            if rung:
                self._set(duration, rung)
        for duration in (Duration(minutes, lead) for minutes in days):
            if not self._on(duration) and (rung := self._converted(duration)):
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
            return other.moved(self.ratios.log_daily_factor(), _FACTOR_DEVIATION, self.ratios.name)
        factor = np.log(sliding_factor(days))
        return other.moved(-factor if duration.fixed else factor, _FACTOR_DEVIATION / days, "weiss")

    def _set(self, duration: Duration, rung: Rung) -> None:
        minutes, mean = duration.minutes, rung.mean
        # A sliding window holds the whole days that fit in it, and lies within one day more.
        if duration.fixed:
            below, above = minutes - DAY, minutes
        else:
            below, above = minutes // DAY * DAY, (np.ceil(minutes / DAY) + 1) * DAY
        for at, limit in ((below, np.maximum), (above, np.minimum)):
            if at > 0 and (bound := self._on(Duration(at, not duration.fixed), assume=False)):
                mean = limit(mean, bound.mean)
        for at, days in () if duration.fixed else self._rungs[True].items():
            if at > minutes:  # nor is it less intense than a longer run of days
                mean = np.maximum(mean, days.mean + np.log(minutes / at))
        self._rungs[duration.fixed][minutes] = replace(rung, mean=self._held(duration, mean))

    def _neighbours(self, duration: Duration) -> tuple[float | None, float | None]:
        known = self._rungs[duration.fixed]
        shorter = max((m for m in known if m < duration.minutes), default=None)
        return shorter, min((m for m in known if m > duration.minutes), default=None)

    def _held(self, duration: Duration, mean: Array) -> Array:
        for minutes in filter(None, self._neighbours(duration)):
            same_depth = self._rungs[duration.fixed][minutes].mean
            same_intensity = same_depth + np.log(duration.minutes / minutes)
            mean = mean.clip(
                np.minimum(same_depth, same_intensity), np.maximum(same_depth, same_intensity)
            )
        return mean

    def _on(self, duration: Duration, assume: bool = True) -> Rung | None:
        """The duration from its own ladder, if that reaches it."""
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
        """How much of the rise from a to b is done: the assumed curve's bend, where it has one."""
        straight = np.full(rise.shape, np.log(duration.minutes / a) / np.log(b / a))
        if duration.fixed or not self.ratios.minutes[0] <= a < b <= self.ratios.minutes[1]:
            return straight
        steps = [*np.geomspace(a, b, 25).clip(a, b), duration.minutes]
        curve = np.array([self.ratios.log_ratio(t, self.periods) for t in steps])
        curve -= curve[0]
        total = np.maximum(curve[-2], 1e-9)
        # Stretched over a steeper rise, the bend could make intensity rise. Then it is eased.
        steepest = np.diff(curve[:-1], axis=0).max(axis=0) * 24 / total
        slope = np.maximum(rise / np.log(b / a), 1e-9)
        bend = ((1 / slope - 1) / np.maximum(steepest - 1, 1e-9)).clip(0, 1)
        return straight + bend * (curve[-1] / total - straight)

    def _between(self, duration: Duration, a: float, b: float) -> Rung:
        low, high = self._rungs[duration.fixed][a], self._rungs[duration.fixed][b]
        u = self._share(duration, a, b, high.mean - low.mean)
        gap = _GAP_DEVIATION * np.log(b / a) * 4 * u * (1 - u)
        deviation = np.hypot(low.deviation + u * (high.deviation - low.deviation), gap)
        mean = self._held(duration, low.mean + u * (high.mean - low.mean))
        via = low.via if low.assumed.any() else high.via
        return Rung(mean, deviation, (low.assumed + high.assumed) / 2, "scaled", via)

    def reaches(self, duration: Duration) -> bool:
        return self._on(duration) is not None

    def at(self, duration: Duration) -> Rung:
        if (rung := self._on(duration)) is None:
            rungs = sorted(
                Duration(m, fixed) for fixed, known in self._rungs.items() for m in known
            )
            low, high = map(Duration, self.ratios.minutes)
            raise InputError(
                f"{duration} is out of reach: the records give {rungs[0]} to {rungs[-1]}, "
                f"and the {self.ratios.name} ratios hold from {low} to {high}",
                "Ask for a duration in that range, or add records of this one",
            )
        # Ratios that vary with the return period must not make depth fall with it.
        order = np.argsort(self.periods)
        if not any(getattr(method, "as_published", False) for method in self.ratios.methods):
            rising = np.maximum.accumulate(rung.mean[:, order], axis=1)
            rung = replace(rung, mean=rising[:, np.argsort(order)])
        return rung
