"""Depths at some sites, durations and return periods, with their errors and notices."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.idf.climate import ClimateUsed
from regional.idf.equation import Equation
from regional.idf.fitting import fit_equation
from regional.idf.power_batch import power_equations
from regional.messages import joined
from regional.series.durations import Duration, parse_duration
from regional.spatial.growth import Z90

DURATIONS = "5min,10min,15min,30min,1h,2h,3h,6h,12h,24h,48h,72h,168h,1day,2day,3day,5day,7day"
# Combinations of notices are numbered by bits, and renumbered before they could overflow.
_LARGEST_CODE = 2**60

Durations = str | Iterable[str | Duration] | None


class Support(NamedTuple):
    """The gauges behind each depth, shaped (sites, durations).

    They are the gauges of the observed `duration` that the depth rests on: the nearest is `km`
    away, and those around the site hold `years` of record.
    """

    duration: Array
    km: Array
    years: Array

    def columns(self) -> dict[str, Array]:
        """The three arrays, under the names that tables give them."""
        return {
            "nearest_gauge_km": self.km.round(1),
            "station_years": self.years.astype(int),
            "gauge_duration": self.duration,
        }


def beyond_the_gauges(remedy: str | None = None) -> InputError:
    """The error for a point that gets no depths. By default, the remedy is the likeliest slip."""
    return InputError(
        "the point is far beyond the gauges",
        remedy or "Check its signs: south and west are negative",
    )


@dataclass(frozen=True)
class Depths:
    """Depths at some sites, durations and return periods.

    Attributes
    ----------
    durations : list of str
        As they were asked for.
    periods : numpy.ndarray
        Return periods in years.
    depth, deviation : numpy.ndarray
        Depths in mm and the standard deviations of their logarithms, shaped (sites, durations,
        periods).
    basis : numpy.ndarray
        What each depth rests on, such as "observed" or "cetesb", shaped (sites, durations).
    notes : dict
        Each notice, with a mask of where it holds that broadcasts to the shape of `depth`.
    support : Support or None
        The gauges behind the depths, for an atlas.
    climate : ClimateUsed or None
        The climate that they are for, with its warming, the rate, and the factor on each depth.
    model
        What gave them, if `Curves.explain` can follow it.
    season_factor : numpy.ndarray or None
        For a season, each depth over that of the whole year.
    seasonal : bool
        Whether they are for the months that their `climate` names.
    """

    durations: list[str]
    periods: Array
    depth: Array
    deviation: Array
    basis: Array
    notes: dict[str, Array]
    support: Support | None = None
    climate: ClimateUsed | None = None
    model: object = field(default=None, repr=False)
    season_factor: Array | None = None
    seasonal: bool = False

    @property
    def minutes(self) -> Array:
        """The durations in minutes."""
        return np.array([parse_duration(text).minutes for text in self.durations])

    @property
    def lower(self) -> Array:
        """The lower ends of the 90 % intervals, in mm."""
        return self.depth * np.exp(-Z90 * self.deviation)

    @property
    def upper(self) -> Array:
        """The upper ends of the 90 % intervals, in mm."""
        return self.depth * np.exp(Z90 * self.deviation)

    @property
    def intensity(self) -> Array:
        """The mean intensities in mm/h."""
        return self.depth * 60 / self.minutes[:, None]

    def note_texts(self, separator: str = " ") -> Array:
        """The notices of each depth, joined into one Message, in an array shaped like `depth`."""
        shape = self.depth.shape
        masks = {
            notice: np.broadcast_to(where, shape)
            for notice, where in self.notes.items()
            if where.any()
        }
        # Few combinations of notices occur, so each gets a code and is joined only once.
        code = np.zeros(shape, np.int64)
        for where in masks.values():
            if code.max() > _LARGEST_CODE:
                code = np.unique(code, return_inverse=True)[1].reshape(shape)
            code = 2 * code + where
        _, examples, combination = np.unique(code, return_index=True, return_inverse=True)
        texts = np.empty(len(examples), object)
        for number, example in enumerate(examples):
            present = [notice for notice, where in masks.items() if where.flat[example]]
            texts[number] = joined(present, separator)
        return texts[combination].reshape(shape)

    def table(self) -> pd.DataFrame:
        """A row for each site, duration and return period, in that order."""
        periods = self.periods.astype(int) if (self.periods % 1 == 0).all() else self.periods
        columns = {
            "duration": np.array(self.durations, object)[:, None],
            "return_period": periods,
            "depth_mm": self.depth,
            "lower_mm": self.lower,
            "upper_mm": self.upper,
            "intensity_mm_h": self.intensity,
            "basis": self.basis[..., None],
            "note": self.note_texts(),
        }
        if self.support:
            columns |= {name: v[..., None] for name, v in self.support.columns().items()}
        if self.climate:
            columns |= self.climate.columns()
        if self.season_factor is not None:
            columns["season_factor"] = self.season_factor.round(4)
        flat = {name: np.broadcast_to(v, self.depth.shape).ravel() for name, v in columns.items()}
        # A column of pandas' own strings would forget the notices in each note.
        return pd.DataFrame(flat | {"note": pd.Series(flat["note"], dtype=object)})

    def equations(
        self, form: str = "power", objective: str = "log", segments: int | None = None
    ) -> list[Equation | None]:
        """Each site's equation of its sliding durations; None where it has no depths."""
        sliding = np.array([not parse_duration(text).fixed for text in self.durations])
        minutes, periods = self.minutes[sliding], self.periods
        intensity = self.intensity[:, sliding]
        if (intensity == 0).any():
            raise InputError(
                "no equation fits a season whose depth is zero at some return period",
                "Give longer return periods, or more months",
            )
        sites = np.flatnonzero(np.isfinite(intensity).all(axis=(1, 2)))
        found: list[Equation | None] = [None] * len(intensity)

        # The default fit is made for all sites at once, and kept wherever it is close enough.
        is_default = form == "power" and objective == "log" and segments in (None, 1)
        if is_default and len(minutes) > 2 and len(periods) > 1:
            for site, equation in zip(
                sites, power_equations(minutes, periods, intensity[sites]), strict=True
            ):
                found[site] = equation

        table = pd.DataFrame(
            {
                "duration_min": np.repeat(minutes, len(periods)),
                "return_period": np.tile(periods, len(minutes)),
            }
        )
        for site in sites:
            if found[site] is None:
                table["intensity_mm_h"] = intensity[site].ravel()
                table["weight"] = self.deviation[site, sliding].ravel() ** -2.0
                found[site] = fit_equation(table, form, objective, segments)
        return found
