"""Moves depths from the climate of their records to another, and keeps them consistent.

Each observed duration first goes to the climate of the best observed one, so that the ladder
compares like with like. Every duration then goes to the climate asked for, at its own rate.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from regional.arrays import Array
from regional.idf.climate import ASSUMED_YEARS_DEVIATION, ClimateUsed, Response, climate_notes
from regional.idf.rates import (
    ARR_MINUTES,
)
from regional.idf.warming import Climate
from regional.legacy.ladder import Ladder, Observed, Rung
from regional.series.durations import DAY, Duration, e_folds, parse_duration


def reference_at(response: Response, duration: Duration, observed: Sequence[Observed]) -> Array:
    """By site, the warming of the records that a duration rests on: the closest with a say."""

    def gap(one: Observed) -> tuple[float, bool]:
        return e_folds(one.duration, duration), one.duration.fixed != duration.fixed

    found = np.full(len(observed[0].trust), response.references[str(observed[0].duration)])
    for one in sorted(observed, key=gap, reverse=True):
        found += one.trust * (response.references[str(one.duration)] - found)
    return found


class ClimateLadder:
    """The rungs of a ladder in the climate asked for, with what there is to say about it."""

    def __init__(self, steady: Ladder, response: Response, climate: Climate) -> None:
        self._steady = steady
        self._seen = steady.estimates
        self._response = response
        self._climate = climate
        self._rates = response.rates_for(climate)
        self._base_warming = response.references[str(steady.observed[0])]

    def at(self, duration: Duration) -> Rung:
        """The depths of one duration. Their error includes that of the rate and the warming."""
        if self._climate.of_records:
            return self._steady.at(duration)
        rung = self._base.at(duration)
        mean = rung.mean + self._log_factor(duration, rung)
        deviation = np.hypot(rung.deviation, self._scaling_error(duration))
        return self._base.rising(replace(rung, mean=mean, deviation=deviation))

    @cached_property
    def _base(self) -> Ladder:
        """The ladder with every observed duration in the climate of the best observed one."""
        moved = []
        for one in self._seen:
            slope = self._rates.slopes(one.duration.minutes)[0]
            warmer = self._base_warming - self._response.references[str(one.duration)]
            moved.append(one._replace(mean=one.mean + slope * warmer))
        return Ladder(moved, self._steady.ratios, self._steady.periods)

    def _nominal(self, minutes: float) -> Array:
        """The log factor from the base climate that the rate gives, shaped (sites, 1)."""
        return self._rates.slopes(minutes)[0] * (self._climate.level()[0] - self._base_warming)

    @cached_property
    def _knots(self) -> dict[float, tuple[Array, Array]]:
        """Base log depth and log factor at the durations of the published rates, shortest first.

        Short durations grow faster, and could overtake longer ones where a day's rain falls in a
        few hours. The day is the best known, so each shorter duration is held by the next longer.
        """
        knots: dict[float, tuple[Array, Array]] = {}
        longer = None
        for minutes in ARR_MINUTES[::-1].tolist():
            if not self._base.reaches(Duration(minutes)):
                continue
            depth = self._base.at(Duration(minutes)).mean
            factor = self._nominal(minutes) + np.zeros(depth.shape)
            if longer:
                longer_depth, longer_factor = knots[longer]
                rise, fall = _room(depth, longer_depth, longer / minutes)
                factor = factor.clip(longer_factor - fall, longer_factor + rise)
            knots[minutes] = depth, factor
            longer = minutes
        return dict(sorted(knots.items()))

    def _log_factor(self, duration: Duration, rung: Rung) -> Array:
        minutes = duration.minutes
        if minutes >= DAY or not self._knots:
            return self._nominal(minutes)
        shorter = max((m for m in self._knots if m <= minutes), default=min(self._knots))
        longer = min((m for m in self._knots if m >= minutes), default=max(self._knots))
        (depth, factor), (longer_depth, longer_factor) = self._knots[shorter], self._knots[longer]
        if shorter == longer:
            return factor
        # A falling factor keeps step with the rise in depth, and a rising one with the fall in
        # intensity. So neither can turn round between two knots.
        rise, fall = _room(depth, rung.mean, minutes / shorter)
        whole_rise, whole_fall = _room(depth, longer_depth, longer / shorter)
        falling = longer_factor < factor
        whole = np.maximum(np.where(falling, whole_rise, whole_fall), 1e-12)
        progress = (np.where(falling, rise, fall) / whole).clip(0, 1)
        return factor + progress * (longer_factor - factor)

    def _scaling_error(self, duration: Duration) -> Array:
        """The deviation of the log factor, shaped (sites, 1)."""
        slope, slope_error = self._rates.slopes(duration.minutes)
        warming, warming_error = self._climate.level()
        if not self._response.years_known:
            warming_error = np.hypot(warming_error, ASSUMED_YEARS_DEVIATION)
        warmer = warming - reference_at(self._response, duration, self._seen)[:, None]
        # The variance of a product of two independent estimates.
        return np.sqrt((slope_error * warmer) ** 2 + (slope**2 + slope_error**2) * warming_error**2)

    def used(self, names: Sequence[str], log_depth: Array) -> ClimateUsed:
        """Describe the climate of these durations, whose rungs gave `log_depth`."""
        durations = [parse_duration(text) for text in names]
        shape = log_depth.shape[:2]
        rate = np.broadcast_to(self._rates.at([one.minutes for one in durations])[0], shape)
        if self._climate.of_records:
            references = [reference_at(self._response, one, self._seen) for one in durations]
            ones = np.broadcast_to(1.0, log_depth.shape)
            return ClimateUsed(self._climate, np.stack(references, axis=1), rate, ones)
        steady = np.stack([self._steady.at(one).mean for one in durations], axis=1)
        warming = np.broadcast_to(self._climate.level()[0], shape)
        return ClimateUsed(self._climate, warming, rate, np.exp(log_depth - steady))

    def notes(self, names: Sequence[str], used: ClimateUsed) -> dict[str, Array]:
        """Each notice about the climate, and where it holds."""
        return climate_notes(self._response, names, used)


def _room(depth: Array, longer_depth: Array, ratio: float) -> tuple[Array, Array]:
    """The rise in log depth and the fall in log intensity, over this ratio of durations."""
    rise = (longer_depth - depth).clip(0, np.log(ratio))
    return rise, np.log(ratio) - rise
