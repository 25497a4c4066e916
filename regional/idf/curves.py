"""What follows from a place's depths: tables, equations, return periods and design storms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.frequency.distributions import non_exceedance
from regional.idf.equation import Equation, Segment
from regional.idf.fitting import MAPD_LIMIT, fit_equation, fit_power_batch
from regional.idf.ladder import Ladder
from regional.idf.storms import hyetograph
from regional.series.durations import DAY, Duration, listed, parse_duration
from regional.series.time_series import Series
from regional.spatial.growth import Z90

PERIODS = (2, 5, 10, 25, 50, 100)
DURATIONS = "5min,10min,15min,30min,1h,2h,3h,6h,12h,24h,48h,72h,168h,1day,2day,3day,5day,7day"
EQUATION_DURATIONS = "5min,10min,15min,20min,30min,45min,1h,2h,3h,4h,6h,8h,12h,18h,24h"
_LOOKUP_PERIODS = 1 + np.geomspace(0.01, 9999, 121)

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


@dataclass(frozen=True)
class Depths:
    """Depths in mm and deviations of their logarithms, shaped (sites, durations, periods).

    `notes` maps each warning to where it holds, in a shape that broadcasts to that one.
    """

    durations: list[str]
    periods: Array
    depth: Array
    deviation: Array
    basis: Array
    notes: dict[str, Array]
    support: Support | None = None

    @classmethod
    def from_ladder(
        cls,
        ladder: Ladder,
        durations: Durations,
        notes: Mapping[str, Array],
        usual: str = DURATIONS,
    ) -> Depths:
        """Without `durations`, those of the `usual` ones that the ladder reaches.

        The default ones take in every observed duration.
        """
        if durations is None and usual == DURATIONS:
            every = {*map(parse_duration, listed(usual)), *ladder.observed}
            usual = ",".join(map(str, sorted(every, key=lambda d: (d.fixed, d.minutes))))
        if durations is None:
            durations = [text for text in listed(usual) if ladder.reaches(parse_duration(text))]
        if not (names := listed(durations)):
            raise InputError("no duration is in reach", "Name the durations that were observed")
        rungs = [ladder.at(parse_duration(text)) for text in names]
        found = dict(notes)
        for column, (text, rung) in enumerate(zip(names, rungs, strict=True)):
            if rung.via == ladder.ratios.name:
                here = (rung.assumed > 1e-3)[:, None] & (np.arange(len(names)) == column)
                for note, sites in ladder.ratios.notes(
                    parse_duration(text).minutes, ladder.periods
                ).items():
                    found[note] = found.get(note, False) | (here & sites[:, None])[..., None]
        mean, deviation, basis = (
            np.stack([getattr(rung, key) for rung in rungs], axis=1)
            for key in ("mean", "deviation", "basis")
        )
        return cls(names, ladder.periods, np.exp(mean), deviation, basis, found)

    @property
    def minutes(self) -> Array:
        return np.array([parse_duration(text).minutes for text in self.durations])

    @property
    def lower(self) -> Array:
        return self.depth * np.exp(-Z90 * self.deviation)

    @property
    def upper(self) -> Array:
        return self.depth * np.exp(Z90 * self.deviation)

    @property
    def intensity(self) -> Array:
        return self.depth * 60 / self.minutes[:, None]

    def note_texts(self, separator: str = " ") -> Array:
        """The warnings of each value, joined."""
        texts = [text for text, where in self.notes.items() if where.any()]
        code = np.zeros(self.depth.shape, np.int64)
        for bit, text in enumerate(texts):
            code += self.notes[text].astype(np.int64) << bit
        codes, place = np.unique(code, return_inverse=True)
        joined = [separator.join(t for bit, t in enumerate(texts) if c >> bit & 1) for c in codes]
        return np.array(joined, object)[place].reshape(code.shape)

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
        return pd.DataFrame(
            {k: np.broadcast_to(v, self.depth.shape).ravel() for k, v in columns.items()}
        )

    def equations(
        self, form: str = "power", objective: str = "log", segments: int | None = None
    ) -> list[Equation | None]:
        """Each site's equation of its sliding durations; None where it has no depths."""
        sliding = np.array([not parse_duration(text).fixed for text in self.durations])
        t, periods, intensity = self.minutes[sliding], self.periods, self.intensity[:, sliding]
        found: list[Equation | None] = [None] * len(intensity)
        sites = np.flatnonzero(np.isfinite(intensity).all(axis=(1, 2)))
        if (
            (form, objective, segments or 1) == ("power", "log", 1)
            and len(t) > 2
            and len(periods) > 1
        ):
            fits = pd.DataFrame(fit_power_batch(t, periods, intensity[sites]))
            for site, (*p, mapd, worst, rmse) in zip(sites, fits.to_numpy().tolist(), strict=True):
                if mapd <= MAPD_LIMIT:
                    ends = float(t.min()), float(t.max())
                    segment = Segment(
                        form, dict(zip("Kabc", p, strict=True)), ends, mapd, worst, rmse
                    )
                    found[site] = Equation(
                        [segment], (float(periods.min()), float(periods.max())), mapd, rmse
                    )
        table = pd.DataFrame(
            {"duration_min": np.repeat(t, len(periods)), "return_period": np.tile(periods, len(t))}
        )
        for site in (site for site in sites if found[site] is None):
            table["intensity_mm_h"] = intensity[site].ravel()
            table["weight"] = self.deviation[site, sliding].ravel() ** -2.0
            found[site] = fit_equation(table, form, objective, segments)
        return found


def checked_periods(return_periods: ArrayLike | None) -> Array:
    periods = np.atleast_1d(
        np.asarray(PERIODS if return_periods is None else return_periods, float)
    )
    non_exceedance(periods)
    return pd.unique(periods)


def design_risk(return_period: ArrayLike, years: float) -> Array:
    """The chance of at least one exceedance in a design life.

    >>> design_risk(100, 50).round(3)
    np.float64(0.395)
    """
    return 1 - (1 - 1 / np.asarray(return_period, float)) ** years


def storm_maxima(storm: Series) -> dict[str, float]:
    """The largest depth of each customary duration that a recorded storm spans."""
    if np.isnan(storm.depth).any():
        gap = storm.time(int(np.isnan(storm.depth).argmax()))
        raise InputError(
            f"the storm has no reading at {gap}", "Fill the gap, with 0 if dry", file=storm.source
        )
    running, found = np.r_[0, np.cumsum(storm.depth)], {}
    for duration in map(parse_duration, listed(DURATIONS)):
        steps = duration.minutes / storm.step_min
        if (
            duration.fixed == (storm.step_min == DAY)
            and steps.is_integer()
            and steps <= len(storm.depth)
        ):
            found[str(duration)] = float((running[int(steps) :] - running[: -int(steps)]).max())
    return found


@dataclass(frozen=True)
class Curves:
    """The IDF curves of one place: a gauge, or a point of an atlas."""

    source: Callable[[Durations, Array, str], Depths]

    def depths(
        self,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        usual: str = DURATIONS,
    ) -> Depths:
        found = self.source(durations, checked_periods(return_periods), usual)
        if np.isnan(found.depth).any():
            raise InputError(
                "the point is far beyond the gauges", "Check its signs: south and west are negative"
            )
        return found

    def table(
        self, durations: Durations = None, return_periods: ArrayLike | None = None
    ) -> pd.DataFrame:
        return self.depths(durations, return_periods).table()

    def equation(
        self,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        form: str = "power",
        objective: str = "log",
        segments: int | None = None,
    ) -> Equation:
        (found,) = self.depths(durations, return_periods, EQUATION_DURATIONS).equations(
            form, objective, segments
        )
        assert found is not None
        return found

    def return_periods(
        self, depths: Mapping[str, float], life: float | None = None
    ) -> pd.DataFrame:
        """The return period of each duration's observed depth, with its 90 % interval."""
        if not all(depth > 0 for depth in depths.values()) or (life is not None and not life > 0):
            raise InputError("a depth or the design life is not positive", "Give mm and years")
        found = self.depths(list(depths), _LOOKUP_PERIODS)
        notes, rows = found.note_texts()[0], []
        for row, (duration, depth) in enumerate(depths.items()):
            curves = (
                np.maximum.accumulate(c[0, row]) for c in (found.depth, found.upper, found.lower)
            )
            years = [1 + np.exp(np.interp(depth, c, np.log(_LOOKUP_PERIODS - 1))) for c in curves]
            note = notes[row, np.abs(_LOOKUP_PERIODS - years[0]).argmin()]
            if min(years) < 1.0101 or max(years) > 9999:
                note = f"{notice('Return periods stop at 1.01 and 10,000 years.')} {note}".strip()
            rows.append((duration, depth, *years, found.basis[0, row], note))
        columns = ["duration", "depth_mm", "return_period", "lower", "upper", "basis", "note"]
        table = pd.DataFrame(rows, columns=columns)
        if found.support:
            table = table.assign(**{name: v[0] for name, v in found.support.columns().items()})
        if life is not None:
            table.insert(5, "risk", design_risk(table["return_period"], life))
        return table

    def storm(
        self,
        duration: str,
        return_period: float,
        step: str | None = None,
        pattern: str = "alternating",
        peak: float = 0.5,
    ) -> pd.DataFrame:
        """A design storm, with the warnings about its depths in `attrs["notes"]`."""
        whole = parse_duration(duration)
        if whole.fixed or (step and parse_duration(step).fixed):
            raise InputError(
                "a storm has sliding durations, not daily readings", "Write 24h for 1day"
            )
        notes: list[str] = []

        def depth(minutes: Array) -> Array:
            distinct, place = np.unique(minutes.round(4), return_inverse=True)
            found = self.depths([f"{m:.4f}min" for m in distinct], [return_period])
            notes.extend(text for text, where in found.notes.items() if where.any())
            return found.depth[0, place, 0]

        size = parse_duration(step).minutes if step else self._usual_step(whole.minutes)
        table = hyetograph(depth, whole.minutes, size, pattern, peak)
        table.attrs["notes"] = notes
        return table

    def _usual_step(self, minutes: float) -> float:
        shortest = self.depths(None, [10]).minutes.min()
        steps: Sequence[float] = (5, 10, 15, 30, 60, 120, 180, 360)
        return next(
            (s for s in steps if s >= max(shortest, minutes / 48) and minutes % s == 0), minutes
        )
