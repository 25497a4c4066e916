"""Moves depths from the climate of their records to another, and keeps them consistent.

Each observed duration first goes to the climate of the best observed one, so that the ladder
compares like with like. Every duration then goes to the climate asked for, at its own rate.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.idf.ladder import Ladder, Observed, Rung
from regional.idf.rates import (
    ARR,
    ARR_MINUTES,
    HOURLY_DEVIATION,
    LEARNED,
    PUBLISHED,
    Rates,
    hourly_share,
)
from regional.idf.warming import ASSUMED_LAST_YEAR, Climate, this_year, warming_in
from regional.messages import Message, message
from regional.notices import climate as climate_notices
from regional.series.durations import DAY, Duration, e_folds, parse_duration

# A default depth gets a notice when today's is more than this many % higher.
NOTICEABLE_PERCENT = 3
# The error of the records' warming when their years are only assumed, in °C: about a decade.
_ASSUMED_YEARS_DEVIATION = 0.2
# Where the records have not halved its variance, the hourly rate is mostly the published one.
_MOSTLY_PUBLISHED_DEVIATION = HOURLY_DEVIATION / np.sqrt(2)


@dataclass(frozen=True)
class Response:
    """How the depths of some places respond to warming.

    `references` is the warming in °C of each observed duration's records. `rates` are those that
    were learned, with published ones for the rest, and `rate` is the choice that holds when the
    user makes none. `reminds` says whether to note that today's depths are higher; it is off for
    files of format 1, which keep their answers.
    """

    references: Mapping[str, float]
    rates: Rates = PUBLISHED
    rate: str | float = LEARNED
    years_known: bool = True
    reminds: bool = True

    def choice(self, climate: Climate) -> str | float:
        """Which rate holds: "learned", "arr" or a number."""
        return self.rate if climate.rate is None else climate.rate

    def rates_for(self, climate: Climate) -> Rates:
        """The rates that hold when this climate is asked for."""
        return self.rates.chosen(self.choice(climate))

    def reference_at(self, duration: Duration, observed: Sequence[Observed]) -> Array:
        """By site, the warming of the records that a duration rests on: the closest with a say."""

        def gap(one: Observed) -> tuple[float, bool]:
            return e_folds(one.duration, duration), one.duration.fixed != duration.fixed

        found = np.full(len(observed[0].trust), self.references[str(observed[0].duration)])
        for one in sorted(observed, key=gap, reverse=True):
            found += one.trust * (self.references[str(one.duration)] - found)
        return found


class ClimateUsed(NamedTuple):
    """The climate that some depths are for.

    `warming` in °C and `rate` in % per °C are shaped (sites, durations). `factor` is each depth
    over that in the climate of the records, and is shaped as the depths.
    """

    climate: Climate
    warming: Array
    rate: Array
    factor: Array

    def columns(self) -> dict[str, Array]:
        """What tables say about the climate, in shapes that broadcast to that of the depths."""
        return {
            "climate": np.array(self.climate.label, object),
            "warming_c": self.warming.round(2)[..., None],
            "rate_pct_per_c": self.rate.round(1)[..., None],
            "climate_factor": self.factor.round(4),
        }

    def by_duration(self) -> dict[str, Any]:
        """The `columns` of the first site, with the median factor of the return periods."""
        return {
            "climate": self.climate.label,
            "warming_c": self.warming[0].round(2),
            "rate_pct_per_c": self.rate[0].round(1),
            "climate_factor": np.median(self.factor[0], axis=1).round(4),
        }

    def by_site(self) -> dict[str, Any]:
        """What a table of equations says: the means over each site's durations and periods."""
        return {
            "climate": self.climate.label,
            "warming_c": self.warming.mean(axis=1).round(2),
            "climate_factor": self.factor.mean(axis=(1, 2)).round(4),
        }

    def averaged(self, weights: Array) -> ClimateUsed:
        """The weighted mean of the sites, as one site."""
        parts = self.warming, self.rate, self.factor
        return ClimateUsed(self.climate, *(np.tensordot(weights, part, 1)[None] for part in parts))

    def sentence(self) -> Message:
        """Which climate the depths are for, in words."""
        return climate_sentence(self.climate, self.warming, self.factor)


def _span(values: ArrayLike, decimals: int) -> Message:
    """The range of some numbers, or the one number that they all round to."""
    low, high = (round(float(end(values)), decimals) for end in (np.nanmin, np.nanmax))
    if low == high:
        return message("{value:g}", value=low)
    return message("{low:g} to {high:g}", low=low, high=high)


def climate_sentence(climate: Climate, warming: ArrayLike, factor: ArrayLike) -> Message:
    """Which climate some depths are for, given their `warming_c` and `climate_factor`."""
    if climate.of_records:
        return message(
            "For the climate of the records: {warming} °C of global warming since 1850-1900.",
            warming=_span(warming, 1),
        )
    return message(
        "For the {climate}: {warming} °C above 1850-1900, and {factor} times the depths of the "
        "records. This is a scaling by temperature, and no projection or official standard.",
        climate=climate.title,
        warming=_span(warming, 1),
        factor=_span(factor, 2),
    )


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
            warming_error = np.hypot(warming_error, _ASSUMED_YEARS_DEVIATION)
        warmer = warming - self._response.reference_at(duration, self._seen)[:, None]
        # The variance of a product of two independent estimates.
        return np.sqrt((slope_error * warmer) ** 2 + (slope**2 + slope_error**2) * warming_error**2)

    def used(self, names: Sequence[str], log_depth: Array) -> ClimateUsed:
        """Describe the climate of these durations, whose rungs gave `log_depth`."""
        durations = [parse_duration(text) for text in names]
        shape = log_depth.shape[:2]
        rate = np.broadcast_to(self._rates.at([one.minutes for one in durations])[0], shape)
        if self._climate.of_records:
            references = [self._response.reference_at(one, self._seen) for one in durations]
            ones = np.broadcast_to(1.0, log_depth.shape)
            return ClimateUsed(self._climate, np.stack(references, axis=1), rate, ones)
        steady = np.stack([self._steady.at(one).mean for one in durations], axis=1)
        warming = np.broadcast_to(self._climate.level()[0], shape)
        return ClimateUsed(self._climate, warming, rate, np.exp(log_depth - steady))

    def notes(self, names: Sequence[str], used: ClimateUsed) -> dict[str, Array]:
        """Each notice about the climate, and where it holds."""
        if self._climate.of_records:
            return _reminders(used) if self._response.reminds else {}
        notes: dict[str, Array] = {}
        everywhere = np.ones((1, 1, 1), bool)
        if not self._response.years_known:
            notes[climate_notices.UNKNOWN_YEARS(year=str(ASSUMED_LAST_YEAR))] = everywhere
        if self._response.choice(self._climate) != LEARNED:
            return notes
        daily, hourly = PUBLISHED.daily.percent[0], PUBLISHED.hourly.percent[0]
        share = hourly_share([parse_duration(text).minutes for text in names])[None, :, None]
        published_hour = (self._rates.hourly.deviation > _MOSTLY_PUBLISHED_DEVIATION)[:, None, None]
        if self._rates.daily.source == ARR:
            notice = climate_notices.PUBLISHED_RATE(daily=daily, hourly=hourly)
            notes[notice] = published_hour | (share < 1)
        else:
            notice = climate_notices.PUBLISHED_HOURLY_RATE(hourly=hourly)
            notes[notice] = published_hour & (share > 0)
        return notes


def _room(depth: Array, longer_depth: Array, ratio: float) -> tuple[Array, Array]:
    """The rise in log depth and the fall in log intensity, over this ratio of durations."""
    rise = (longer_depth - depth).clip(0, np.log(ratio))
    return rise, np.log(ratio) - rise


def _reminders(used: ClimateUsed) -> dict[str, Array]:
    """Say where today's depths are noticeably above those in the climate of the records."""
    year = this_year()
    percent = 100 * ((1 + used.rate / 100) ** (warming_in(year) - used.warming) - 1)
    noticeable = percent > NOTICEABLE_PERCENT
    # One figure for each site, so that a table of many durations gets one notice.
    most = np.ceil(percent.max(axis=1, keepdims=True))
    notes: dict[str, Array] = {}
    for figure in np.unique(most[noticeable.any(axis=1)]):
        notice = climate_notices.TODAY_IS_WETTER(percent=int(figure), year=str(year))
        notes[notice] = (noticeable & (most == figure))[..., None]
    return notes
