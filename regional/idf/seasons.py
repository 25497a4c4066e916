"""The season factor at every duration, from those of a day, of short storms and of long spells.

Its logarithm passes from one to the next along a smooth ramp. Every step here is rising in each
duration's own factor, and no limit depends on the months, so seasons agree at all durations.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.idf.depths import Depths
from regional.idf.monthly_rain import MonthlyRain
from regional.messages import message
from regional.notices import seasons as season_notices
from regional.series.durations import DAY, Duration
from regional.series.months import Season, season_title
from regional.spatial.sites import Estimate

RAMP_OVERRUN = 1.5  # a ramp ends this many times beyond its duration, so that it can be gentle
SHAPE_PERIODS = np.array([1.1, 2, 10, 100, 10_000])  # at which the shape of rain is kept
_STEP = np.log(2) / 2  # in ln(duration), between the durations at which it is checked
_LEAST_EXPONENT = 0.03  # of depth on duration; the intensity must fall by as much
_LARGEST_TURN = 0.1  # of that exponent, in one step
_LARGEST_SURGE = 0.14  # of ln(rain in an added minute) on ln(duration): 5 % in one step
_LEAST_ROOM = 0.01  # for a turn, on a published curve that has kinks of its own
_LARGEST_GAP = 1.0  # between the log factors of two durations
_NOTICEABLE = 0.1  # a log factor that the shape of rain moves by this much gets a note
_TRACE = 0.01  # a difference between two factors that is too small to matter
_UNKNOWN_GAP = 0.15  # the deviation of the gap where no gauge shows it; a judgement


def no_seasons() -> InputError:
    """The error for months that are asked of annual maxima alone."""
    return InputError(
        "there are no monthly maxima behind these curves, so they are for the whole year only",
        "Run the study again from raw records ([data] series), or add [data] monthly_maxima",
        place="months",
    )


def only_season(months: Season) -> InputError:
    """The error for other months than those that the maxima were taken from."""
    cause = message("these curves were fitted to {months} only", months=season_title(months))
    return InputError(cause, "Run the study again for the whole year", place="months")


class Anchor(NamedTuple):
    """A duration with monthly maxima. By site, `nearness` falls from 1 to 0 away from them."""

    duration: Duration
    rain: MonthlyRain
    nearness: Array


class SeasonFactor(NamedTuple):
    """The factor and the variance of its logarithm, shaped (sites, durations, periods).

    `held` marks where the shape of rain moved it noticeably. `borrowed`, by site and duration,
    marks where the main duration's season stands in.
    """

    factor: Array
    variance: Array
    held: Array
    borrowed: Array

    @property
    def log_factor(self) -> Array:
        """Its logarithm. A factor is zero at all durations or at none, and then counts as 1."""
        return np.log(np.where(self.factor > 0, self.factor, 1))


Factors = Callable[[Array], SeasonFactor]  # takes durations in minutes


def ramp(minutes: Array, main: float, other: float) -> Array:
    """The weight of the `other` duration: from 0 at the `main` one to 1, along two parabolas."""
    end = other * RAMP_OVERRUN ** np.sign(other - main)
    x = (np.log(minutes / main) / np.log(end / main)).clip(0, 1)
    return np.where(x < 0.5, 2 * x**2, 1 - 2 * (1 - x) ** 2)


def _largest_gap(log_depth: Array, weight: Array, shared: Array) -> Array:
    """By site, the largest multiple of `weight` that the log depths can take and keep their shape.

    The depths are shaped (sites, durations, periods). Where two ramps meet, the room for a turn is
    `shared`.
    """
    slope, added = np.diff(log_depth, axis=1) / _STEP, np.diff(weight)[:, None] / _STEP
    turn, added_turn = np.diff(slope, axis=1), np.diff(added, axis=0)
    s, a = (slope[:, 1:] + slope[:, :-1]) / 2, (added[1:] + added[:-1]) / 2
    # No surge means s′ ≤ s (1 − s), as in `shape`; its term in the gap squared is bounded.
    surge = added_turn - _STEP * (a * (1 + _LARGEST_SURGE - 2 * s) - _LARGEST_GAP * a**2)
    turns = [
        (added_turn, _LARGEST_TURN - turn),
        (-added_turn, _LARGEST_TURN + turn),
        (surge, _STEP * s * (1 + _LARGEST_SURGE - s) - turn),
    ]
    limits = [(use, room.clip(_LEAST_ROOM) / shared[:, None]) for use, room in turns]
    limits += [(-added, slope - _LEAST_EXPONENT), (added, 1 - _LEAST_EXPONENT - slope)]
    gaps = [
        np.where(use > 1e-9, room.clip(0) / np.maximum(use, 1e-9), np.inf) for use, room in limits
    ]
    return np.min([gap.min(axis=(1, 2), initial=_LARGEST_GAP) for gap in gaps], axis=0)


@dataclass(frozen=True)
class LocalSeasons:
    """The monthly rain of some sites. The first anchor is the main one, as a rule of a day."""

    anchors: list[Anchor]
    notes: dict[str, Array] = field(default_factory=dict)

    @property
    def stand_in(self) -> str:
        """What `basis` says where the main duration's season is used for another."""
        return "daily-season" if self.anchors[0].duration.minutes == DAY else "borrowed-season"

    def limits(
        self, annual: Callable[[Array], Array], reach: tuple[float, float]
    ) -> list[tuple[Array, Array]]:
        """For each other anchor and site, the least and the most of its factor over the main one.

        `annual` gives the year's log depths at some minutes, and at the SHAPE_PERIODS.
        """
        main, *others = (one.duration.minutes for one in self.anchors)
        if not others:
            return []
        minutes = main * np.exp(_STEP * np.arange(-24, 25))
        margin = 2 * RAMP_OVERRUN
        low, high = min(main, *others) / margin, max(main, *others) * margin
        minutes = minutes[(minutes >= max(low, reach[0])) & (minutes <= min(high, reach[1]))]
        if not len(minutes):
            minutes = np.array(reach[:1])
        log_depth, found = annual(minutes), []
        shared = np.where(np.isclose(minutes[1:-1], main), len(others), 1)
        for other in others:
            weight = ramp(minutes, main, other)
            down, up = (_largest_gap(log_depth, sign * weight, shared) for sign in (-1, 1))
            found.append((np.exp(-down)[:, None], np.exp(up)[:, None]))
        return found

    def factors(
        self, months: Season, f: Array, annual: list[Array], limits: list[tuple[Array, Array]]
    ) -> Factors:
        """What gives the factor at any minutes, for the chances `f` that a season stays below.

        `annual` has the year's depths at each anchor, by site and at the FACTOR_PERIODS.
        """
        pairs = zip(self.anchors, annual, strict=True)
        return partial(self._at, [one.rain.factor(months, f, year) for one, year in pairs], limits)

    def _at(
        self, own: list[Estimate], limits: list[tuple[Array, Array]], minutes: Array
    ) -> SeasonFactor:
        main, (base, base_variance) = self.anchors[0].duration.minutes, own[0]
        shape = len(base), len(minutes), base.shape[1]
        factor = np.broadcast_to(base[:, None], shape)
        variance = np.broadcast_to(base_variance[:, None], shape)
        held, known = np.zeros(shape, bool), np.zeros(shape[:2])
        for anchor, other, (least, most) in zip(self.anchors[1:], own[1:], limits, strict=True):
            near = anchor.nearness[:, None]
            wanted = other.mean**near * base ** (1 - near)
            allowed = wanted.clip(least * base, most * base)
            gap = np.divide(allowed, base, out=np.ones(base.shape), where=base > 0)
            weight = ramp(minutes, main, anchor.duration.minutes)[:, None]
            factor = factor * gap[:, None] ** weight
            # What the shape of rain took away may be real, so it counts as error.
            moved = np.abs(np.log((wanted + _TRACE) / (allowed + _TRACE))).clip(max=_LARGEST_GAP)
            added = near * (other.variance - base_variance) + moved**2
            variance = variance + added[:, None] * weight
            held |= moved[:, None] * weight > _NOTICEABLE
            known += near * (np.sign(minutes - main) == np.sign(anchor.duration.minutes - main))
        # A borrowed season errs most far from its duration, and not at all as it nears the year.
        away = np.abs(np.log(minutes / main)) / np.log(DAY / 60)
        unknown = (1 - known) * away.clip(max=1)
        doubt = _UNKNOWN_GAP * unknown[..., None] * (2 * (1 - factor)).clip(max=1)
        return SeasonFactor(factor, variance + doubt**2, held, (known < 0.5) & (away > 0))

    def applied(self, year: Depths, season: SeasonFactor) -> Depths:
        """The year's depths times the season's factors, with what there is to say about them."""
        dry, basis = season.factor == 0, year.basis.astype(object)
        notes = {
            season_notices.RAINLESS_SEASON(): dry,
            season_notices.SEASON_HELD(): season.held & ~dry,
        }
        return replace(
            year,
            depth=year.depth * season.factor,
            basis=np.where(season.borrowed, basis + f"+{self.stand_in}", basis),
            notes=year.notes | self.notes | notes,
            season_factor=season.factor,
        )
