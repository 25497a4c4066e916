"""An IDF equation with its valid range and errors."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.idf.forms import form_named

UNITS = notice("i in mm/h, t in minutes, T in years")


def misfit(fitted: Array, table: Array, axis: tuple[int, ...] | None = None) -> dict[str, Array]:
    """The errors of fitted intensities, by the names that a segment gives them."""
    off = 100 * np.abs(fitted / table - 1)
    rmse = np.sqrt(((fitted - table) ** 2).mean(axis))
    return {"mapd_pct": off.mean(axis), "max_error_pct": off.max(axis), "rmse_mm_h": rmse}


def worded(row: Mapping[str, Any]) -> str:
    """One of an equation's `rows`: its formula, and under that its range and errors."""
    return (
        "{equation}\n    valid for {duration_from_min:g} to {duration_to_min:g} min, "
        "{return_period_from:g} to {return_period_to:g} years; "
        "mean error {mapd_pct:.1f} %, worst {max_error_pct:.1f} %"
    ).format_map(row)


@dataclass(frozen=True)
class Segment:
    """One formula, valid from `minutes[0]` to `minutes[1]`. Errors are against the fitted table."""

    form: str
    parameters: dict[str, float]
    minutes: tuple[float, float]
    mapd_pct: float = np.nan
    max_error_pct: float = np.nan
    rmse_mm_h: float = np.nan

    def intensity(self, minutes: ArrayLike, return_periods: ArrayLike) -> Array:
        form = form_named(self.form)
        t, periods = np.asarray(minutes, float), np.asarray(return_periods, float)
        return form.intensity(t, periods, *(self.parameters[name] for name in form.parameters))

    def scored(self, t: Array, periods: Array, i: Array) -> Segment:
        errors = misfit(self.intensity(t, periods), i).values()
        return Segment(self.form, self.parameters, self.minutes, *map(float, errors))

    def __str__(self) -> str:
        text = form_named(self.form).text.format(**self.parameters)
        return re.sub(r"(?<!=) ([+-])(?=\d)", r" \1 ", text)


@dataclass(frozen=True)
class Equation:
    """Segments in order of duration, valid for return periods from `periods[0]` to `periods[1]`."""

    segments: list[Segment]
    periods: tuple[float, float]
    mapd_pct: float = np.nan
    rmse_mm_h: float = np.nan
    covariance: Array | None = None
    notices: list[str] = field(default_factory=list)

    @property
    def max_error_pct(self) -> float:
        return max(segment.max_error_pct for segment in self.segments)

    def intensity(self, minutes: ArrayLike, return_periods: ArrayLike) -> Array:
        """In mm/h. Outside the valid range it raises; a segment's own `intensity` does not."""
        t, periods = np.broadcast_arrays(
            np.asarray(minutes, float), np.asarray(return_periods, float)
        )
        (shortest, _), (_, longest) = self.segments[0].minutes, self.segments[-1].minutes
        if (
            (t < shortest)
            | (t > longest)
            | (periods < self.periods[0])
            | (periods > self.periods[1])
        ).any():
            raise InputError(
                f"the equation holds for {shortest:g} to {longest:g} min "
                f"and {self.periods[0]:g} to {self.periods[1]:g} years",
                "Stay in that range, or fit a wider table",
            )
        which = np.searchsorted([segment.minutes[1] for segment in self.segments], t)
        result = np.empty(t.shape)
        for number, segment in enumerate(self.segments):
            here = which == number
            result[here] = segment.intensity(t[here], periods[here])
        return result

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "form": segment.form,
                **segment.parameters,
                "duration_from_min": segment.minutes[0],
                "duration_to_min": segment.minutes[1],
                "return_period_from": self.periods[0],
                "return_period_to": self.periods[1],
                "mapd_pct": segment.mapd_pct,
                "max_error_pct": segment.max_error_pct,
                "rmse_mm_h": segment.rmse_mm_h,
                "equation": str(segment),
            }
            for segment in self.segments
        ]

    def to_dict(self) -> dict[str, Any]:
        found = {"units": UNITS, "segments": self.rows(), "mapd_pct": self.mapd_pct}
        found |= {"max_error_pct": self.max_error_pct, "rmse_mm_h": self.rmse_mm_h}
        if self.covariance is not None:
            found["covariance"] = self.covariance.tolist()
        return found | {"notices": self.notices}

    def __str__(self) -> str:
        return "\n".join([*map(worded, self.rows()), UNITS])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        cells = (
            f"<tr><td>{escape(str(s))}</td><td>{s.minutes[0]:g}–{s.minutes[1]:g}</td>"
            f"<td>{self.periods[0]:g}–{self.periods[1]:g}</td><td>{s.max_error_pct:.1f}</td></tr>"
            for s in self.segments
        )
        head = f"<tr><th>{UNITS}</th><th>t</th><th>T</th><th>worst error (%)</th></tr>"
        return f"<table>{head}{''.join(cells)}</table>"
