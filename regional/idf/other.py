"""Someone else's IDF equation or table, such as a municipality's, to set beside the curves."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError
from regional.idf.disaggregation.pfafstetter import Pfafstetter
from regional.idf.equation import Segment
from regional.idf.warming import warming_between
from regional.messages import message
from regional.series.plausibility import world_record

BETAS = ("beta5min", "beta15min", "beta30min")  # Pfafstetter's β below the hour
# Limits of a 10-year depth, as shares of the world record. Deserts have 0.02, and the wettest
# published equations 0.35. An equation in mm/min that is read as mm/h has under 0.006.
_PLAUSIBLE_SHARES = (0.008, 0.7)
# The exponents of T and of t in published power equations are 0.05 to 0.4, and 0.5 to 1.2.
_EXPONENTS = {"a": (0.01, 0.6), "c": (0.2, 2.0)}


def _intensity(segment: Segment, t: Array, periods: Array) -> Array:
    given = segment.parameters
    with np.errstate(all="ignore"):
        if BETAS[0] not in given:
            return segment.intensity(t, periods)
        beta = tuple(given[name] for name in (*BETAS, "beta"))
        return Pfafstetter(given["a"], given["b"], given["c"], beta).depth(t, periods) * 60 / t


@dataclass(frozen=True)
class OtherCurves:
    """An equation's `segments` and range of `periods`, or else a `table` of intensities in mm/h
    with minutes down and return periods across.

    `name` is its file's, and `years` are the first and last of its records, if known.
    """

    segments: list[Segment] = field(default_factory=list)
    periods: tuple[float, float] = (0, np.inf)
    table: pd.DataFrame | None = None
    name: str = ""
    years: tuple[int, int] | None = None
    notices: list[str] = field(default_factory=list)

    @property
    def minutes(self) -> tuple[float, float]:
        """The shortest and the longest duration that it covers."""
        if self.table is not None:
            return self.table.index[0], self.table.index[-1]
        return self.segments[0].minutes[0], self.segments[-1].minutes[1]

    @property
    def warming(self) -> float | None:
        """The mean global warming of its years, in °C."""
        return float(warming_between(*self.years)) if self.years else None

    def segment_at(self, minutes: float) -> Segment | None:
        """The formula that holds at a duration."""
        return next((s for s in self.segments if s.minutes[0] <= minutes <= s.minutes[1]), None)

    def intensity(self, minutes: ArrayLike, periods: ArrayLike) -> Array:
        """In mm/h, and NaN outside its range. A table is interpolated on logarithmic axes."""
        t, years = np.broadcast_arrays(np.asarray(minutes, float), np.asarray(periods, float))
        found = np.full(t.shape, np.nan)
        inside = (t >= self.minutes[0]) & (t <= self.minutes[1])
        inside &= (years >= self.periods[0]) & (years <= self.periods[1])
        if self.table is not None and inside.any():
            from scipy.interpolate import interpn

            axes = [np.log(axis.to_numpy(float)) for axis in self.table.axes]
            wanted = np.log(np.c_[t[inside], years[inside]])
            found[inside] = np.exp(interpn(axes, np.log(self.table.to_numpy()), wanted))
        for segment in reversed(self.segments):  # where two meet, the first holds
            if (here := inside & (t >= segment.minutes[0]) & (t <= segment.minutes[1])).any():
                found[here] = _intensity(segment, t[here], years[here])
        return np.where(found > 0, found, np.nan)

    def checked(self) -> OtherCurves:
        """The same curves, unless no rain could have them, as after a slip of the keyboard."""
        for segment in self.segments:
            if "K" in segment.parameters:
                _check_exponents(segment.parameters)
            low, high = segment.minutes
            t = np.geomspace(min(max(low, 15), high), min(high, max(120, 2 * low)), 2)
            grid = _intensity(segment, t[:, None], np.array([10.0, 50.0]))
            if not ((grid > 0).all() and grid[1, 0] <= grid[0, 0] < grid[0, 1]):
                raise InputError(
                    "the intensity must be positive, fall with duration and rise with the "
                    "return period",
                    "Check the order and the signs of the coefficients",
                )
            _check_size(t[1], grid[1, 0])
        return self


def _check_exponents(given: dict[str, float]) -> None:
    for name, (low, high) in _EXPONENTS.items():
        if name in given and not low <= given[name] <= high:
            cause = message(
                "the exponent {name} is {value:g}, and those of rain are {low:g} to {high:g}",
                name=name,
                value=given[name],
                low=low,
                high=high,
            )
            raise InputError(cause, "The order is K, a, b, c, as in i = K T^a / (t + b)^c")


def _check_size(minutes: float, mm_h: float) -> None:
    depth, (least, most) = mm_h * minutes / 60, _PLAUSIBLE_SHARES
    if not least < depth / world_record(minutes) < most:
        cause = message(
            "the equation gives {depth:.1f} mm in {minutes:g} min at 10 years, which is no design "
            "rainfall",
            depth=depth,
            minutes=round(minutes),
        )
        raise InputError(cause, "It must give mm/h from minutes. For mm/min, multiply K by 60")
