"""Keeps the numbers of a method that was chosen by name, in place of the smooth curve's.

A named index, growth curve or distribution gives the depths of the durations that it was fitted
to. Named ratios give those beyond the measured durations. Their kinks stay.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.idf.ratios import ABROAD, LocalRatios
from regional.idf.shape import LEAST_RISE
from regional.series.durations import DAY, Duration
from regional.spatial.growth import Curve
from regional.spatial.sites import Estimate

BEND_STEPS = 8  # over which the steepest part of the smooth curve between two durations is sought

# From minutes to log depth and its variance, shaped (sites, durations, periods).
DepthCurve = Callable[[Array], Estimate]


@dataclass(frozen=True)
class NamedFit:
    """What named methods give at one duration. A part that is None is the smooth model's.

    `index` is the log index by site. `growth` takes non-exceedance probabilities, and gives log
    growth by site and probability. `curve` gives the first site's curve, to be printed. If
    that is in mm, `divisor` makes it a growth curve.
    """

    duration: Duration
    index: Estimate | None
    growth: Callable[[Array], Estimate] | None
    curve: Callable[[], Curve] | None = None
    divisor: float | None = None


def consistent(depths: Sequence[tuple[float, Estimate]]) -> dict[float, Estimate]:
    """Log depths by minutes, given best observed first, each held between those before it."""
    found: dict[float, Estimate] = {}
    for minutes, (mean, variance) in depths:
        for other, known in found.items():
            same_intensity = known.mean + np.log(minutes / other)
            mean = mean.clip(
                np.minimum(known.mean, same_intensity), np.maximum(known.mean, same_intensity)
            )
        found[minutes] = Estimate(mean, variance)
    return found


def _between(smooth: DepthCurve, minutes: float, a: float, b: float, rise: Array) -> Array:
    """The share of a `rise` in log depth from a to b minutes that is done at a duration.

    It follows the smooth curve's bend, but is eased toward a straight line where that bend would
    make intensity rise.
    """
    steps = smooth(np.r_[np.geomspace(a, b, BEND_STEPS + 1), minutes]).mean
    total = np.maximum(steps[:, -2] - steps[:, 0], LEAST_RISE)
    straight, bent = np.log(minutes / a) / np.log(b / a), (steps[:, -1] - steps[:, 0]) / total
    # The steepest slope is at most twice as far above the mean as the steepest step's.
    excess = 2 * (np.diff(steps[:, :-1], axis=1).max(axis=1) * BEND_STEPS / total - 1)
    room = np.log(b / a) / np.maximum(rise, LEAST_RISE) - 1
    return straight + (room / np.maximum(excess, LEAST_RISE)).clip(0, 1) * (bent - straight)


def through(smooth: DepthCurve, known: dict[float, Estimate]) -> DepthCurve:
    """A curve through some log depths by minutes, which has the smooth one's shape elsewhere."""

    def at(minutes: float) -> Estimate:
        a = max((one for one in known if one <= minutes), default=min(known))
        b = min((one for one in known if one >= minutes), default=max(known))
        if a != b:
            share = _between(smooth, minutes, a, b, known[b].mean - known[a].mean)
            return Estimate(*(x + share * (y - x) for x, y in zip(known[a], known[b], strict=True)))
        mean, variance = (np.diff(v, axis=1)[:, 0] for v in smooth(np.array([a, minutes])))
        return Estimate(known[a].mean + mean, known[a].variance + variance.clip(0))

    return lambda minutes: Estimate(*np.stack([at(one) for one in minutes.tolist()], axis=2))


def by_ratios(
    curve: DepthCurve, ratios: LocalRatios, periods: Array, ends: dict[float, Array], longest: float
) -> DepthCurve:
    """A curve that follows named ratios below the measured durations, and above the `longest`.

    `ends` has, by minutes, the share of each site for which that is the shortest measured one.
    """
    error_scale = np.where(ratios.abroad, ABROAD, 1)[:, None]
    low, high = ratios.minutes

    def change(minutes: float, end: float) -> Array | float:
        """What the ratios add to the curve's log depth and to its variance."""
        start = min(max(minutes, end), longest)
        if start == minutes or minutes > max(high, DAY):
            return 0.0
        if not ratios.covers(minutes):  # below the table, or between Bell's 2 h and 24 h
            if minutes < low:
                return change(low, end)
            share = np.log(minutes / high) / np.log(DAY / high)
            return (1 - share) * change(high, end) + share * change(DAY, end)
        if not ratios.covers(start):
            if start > high and minutes > start:
                return 0.0
            start = min(max(start, low), high)
        at_start, own = np.moveaxis(curve(np.array([start, minutes])), 2, 0)
        ratio = ratios.log_ratio(minutes, periods) - ratios.log_ratio(start, periods)
        error = error_scale * ratios.methods[0].deviation(minutes, start)
        return at_start - own + np.broadcast_arrays(ratio, error**2)

    def at(minutes: Array) -> Estimate:
        found = np.array(curve(minutes))
        for end, share in ends.items():
            for column, one in enumerate(minutes.tolist() if share.any() else []):
                found[:, :, column] += share[:, None] * change(one, end)
        return Estimate(*found)

    return at
