"""Areal reduction: the mean depth over a catchment is less than the depth at its points.

The formulas are published ones, and none was fitted to the records of an atlas.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.messages import message
from regional.notices import places as places_notices
from regional.series.durations import DAY, Duration

DEFAULT_REDUCTION = "leclerc-schaake"
# No storm covers more, and a larger figure is most likely in m² or hectares.
LARGEST_KM2 = 100_000
# Far outside its range, the Australian formula would fall below zero.
LEAST_FACTOR = 0.05


def _dnit(km2: Array, minutes: Array, periods: Array) -> Array:
    return 1 - 0.10 * np.log10(km2 / 25)


def _leclerc_schaake(km2: Array, minutes: Array, periods: Array) -> Array:
    decay = 1.1 * (minutes / 60) ** 0.25
    return 1 - np.exp(-decay) + np.exp(-decay - 0.00386 * km2)


def _koutsoyiannis(km2: Array, minutes: Array, periods: Array) -> Array:
    loss = 0.048 * km2 ** (0.36 - 0.01 * np.log(km2)) / (minutes / 60) ** 0.35
    return np.maximum(0.25, 1 - loss)


def _australian(km2: Array, minutes: Array, periods: Array) -> Array:
    rarity = 0.3 + np.log10(1 / periods)
    return (
        1
        - 0.287 * (km2**0.265 - 0.439 * np.log10(minutes)) * minutes**-0.36
        + 0.00226 * km2**0.226 * minutes**0.125 * rarity
        + 0.0141 * km2**0.213 * 10 ** (-0.021 * (minutes - 180) ** 2 / 1440) * rarity
    )


def _unreduced(km2: Array, minutes: Array, periods: Array) -> Array:
    return np.ones(km2.shape)


@dataclass(frozen=True)
class Formula:
    """A published factor, and the durations in minutes and areas in km² that it was derived for.

    In `text`, A is the area in km², t the duration in minutes and T the return period in years.
    """

    source: str
    text: str
    function: Callable[[Array, Array, Array], Array]
    minutes: tuple[float, float] = (0, np.inf)
    km2: tuple[float, float] = (0, np.inf)


FORMULAS = {
    "leclerc-schaake": Formula(
        message("Leclerc and Schaake (1972)"),
        "f = 1 − exp(−1.1 (t/60)^0.25) + exp(−1.1 (t/60)^0.25 − 0.00386 A)",
        _leclerc_schaake,
        minutes=(30, DAY),
        km2=(0, 1000),
    ),
    "dnit": Formula("DNIT (2005)", "f = min(1; 1 − 0.10 log(A/25))", _dnit),
    "koutsoyiannis": Formula(
        message("Koutsoyiannis and Xanthopoulos (1999)"),
        "f = max(0.25; 1 − 0.048 A^(0.36 − 0.01 ln A) / (t/60)^0.35)",
        _koutsoyiannis,
        minutes=(1, 25 * DAY),
        km2=(1, 30_000),
    ),
    "arr": Formula(
        "Australian Rainfall and Runoff (2019)",
        "f = 1 − 0.287 (A^0.265 − 0.439 log t) t^-0.36 + (0.3 − log T) g\n"
        "g = 0.00226 A^0.226 t^0.125 + 0.0141 A^0.213 · 10^(−0.021 (t − 180)^2/1440)",
        _australian,
        minutes=(1, 720),
        km2=(10, 1000),
    ),
    "none": Formula(message("no reduction"), "f = 1", _unreduced),
}


def formula_named(name: str) -> Formula:
    """The formula with this name, or an error that lists them."""
    if name not in FORMULAS:
        cause = message("there is no areal reduction '{name}'", name=name)
        raise InputError(cause, suggest(name, FORMULAS))
    return FORMULAS[name]


def checked_area(km2: ArrayLike) -> Array:
    """Areas in km² as an array, if each could be that of a catchment."""
    areas = np.asarray(km2, float)
    if (odd := ~((areas > 0) & (areas <= LARGEST_KM2))).any():
        raise InputError(
            message("{area:g} km² is no area for one design storm", area=areas[odd].flat[0]),
            message("Give more than 0 and at most {most} km²", most=LARGEST_KM2),
        )
    return areas


def areal_factor(
    area_km2: ArrayLike,
    minutes: ArrayLike,
    return_period: ArrayLike = 100,
    reduction: str = DEFAULT_REDUCTION,
) -> Array:
    """The mean depth over an area, as a share of the depth at a point, by a published formula.

    Parameters
    ----------
    area_km2
        The catchment's area in km².
    minutes
        The duration.
    return_period
        Years. Only "arr" depends on it.
    reduction
        "leclerc-schaake", "dnit", "koutsoyiannis", "arr" or "none".

    Returns
    -------
    numpy.ndarray
        Factors of at most 1, in the shape to which the arguments broadcast. Nothing warns of use
        beyond a formula's range, as `Curves.over_area` does.

    Examples
    --------
    >>> areal_factor(100, [60, 1440]).round(3)
    array([0.893, 0.972])
    """
    given = np.broadcast_arrays(
        checked_area(area_km2), np.asarray(minutes, float), np.asarray(return_period, float)
    )
    if not all((values > 0).all() for values in given):
        raise InputError("a duration or a return period is not positive", "Give minutes and years")
    factor = formula_named(reduction).function(*given)
    return np.broadcast_to(factor, given[0].shape).clip(LEAST_FACTOR, 1)


class Reduction(NamedTuple):
    """The areal reduction in some depths. `km2` is by site, and NaN for a point."""

    name: str
    km2: Array
    factor: Array  # shaped as the depths

    def columns(self) -> dict[str, Array]:
        """What tables say about it, in shapes that broadcast to that of the depths."""
        km2 = self.km2[:, None, None]
        return {
            "area_km2": km2.round(4),
            "areal_factor": self.factor.round(4),
            "areal_reduction": np.where(np.isnan(km2), "", self.name).astype(object),
        }


def _consistent(depth: Array, minutes: Array) -> Array:
    """The least depths, no lower than these, that rise while their intensities fall.

    `depth` is shaped (sites, durations, periods), with the durations in order.
    """
    hours = minutes[:, None] / 60
    intensity = np.maximum.accumulate((depth / hours)[:, ::-1], axis=1)[:, ::-1]
    return np.maximum.accumulate(intensity * hours, axis=1)


def reduction_of(
    name: str, km2: Array, durations: list[Duration], periods: Array, depth: Array
) -> tuple[Reduction, dict[str, Array]]:
    """The factors for point depths shaped (sites, durations, periods), and notes on them.

    A factor that climbs steeply with duration would make intensity rise. There it is raised, so
    `durations` should span all that the depths reach, whichever of them are wanted.
    """
    formula, minutes = formula_named(name), np.array([one.minutes for one in durations])
    areal = ~np.isnan(km2)[:, None, None]
    area = np.where(areal, km2[:, None, None], 1)
    published = np.where(areal, areal_factor(area, minutes[:, None], periods, name), 1)
    reduced = depth * published
    for fixed in (False, True):
        ladder = [at for at in np.argsort(minutes) if durations[at].fixed == fixed]
        reduced[:, ladder] = _consistent(reduced[:, ladder], minutes[ladder])
    raised = areal & (reduced > depth * published * (1 + 1e-12))
    factor = np.where(raised, np.minimum(reduced / np.where(raised, depth, 1), 1), published)

    notes: dict[str, Array] = {
        places_notices.AREAL_RAISED(source=formula.source): factor > published * 1.001
    }
    (shortest, longest), (least, most) = formula.minutes, formula.km2
    if np.isfinite(longest):
        span = message("{first} to {last}", first=Duration(shortest), last=Duration(longest))
        note = places_notices.AREAL_DURATION(source=formula.source, durations=span)
        notes[note] = areal & ((minutes < shortest) | (minutes > longest))[:, None]
    if np.isfinite(most):
        note = places_notices.AREAL_AREA(source=formula.source, least=least, most=most)
        notes[note] = areal & ((area < least) | (area > most))
    return Reduction(name, km2, factor), notes
