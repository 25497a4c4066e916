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
from regional.checks import argument_place, checked_numbers
from regional.errors import InputError
from regional.idf.forms import form_named
from regional.messages import message

MAPD_LIMIT = 10.0  # the mean error in per cent that CPRM accepts of an equation
UNITS = message("i in mm/h, t in minutes, T in years")


def misfit(fitted: Array, table: Array, axis: tuple[int, ...] | None = None) -> dict[str, Array]:
    """The mean and worst errors in per cent, and the RMSE in mm/h, under a Segment's names."""
    off = 100 * np.abs(fitted / table - 1)
    rmse = np.sqrt(((fitted - table) ** 2).mean(axis))
    return {"mapd_pct": off.mean(axis), "max_error_pct": off.max(axis), "rmse_mm_h": rmse}


def validity(row: Mapping[str, Any]) -> str:
    """The range and errors of one of an equation's `rows`."""
    return message(
        "valid for {shortest:g} to {longest:g} min, {least:g} to {most:g} years; "
        "mean error {mean:.1f} %, worst {worst:.1f} %",
        shortest=row["duration_from_min"],
        longest=row["duration_to_min"],
        least=row["return_period_from"],
        most=row["return_period_to"],
        mean=row["mapd_pct"],
        worst=row["max_error_pct"],
    )


@dataclass(frozen=True)
class Segment:
    """One IDF formula, for a range of durations.

    Parameters
    ----------
    form
        The formula's name, as for `fit_equation`.
    parameters
        Its parameters by name: K, a, b and c for "power".
    minutes
        The shortest and longest duration for which it holds.
    mapd_pct, max_error_pct
        Its mean and worst absolute error against the fitted table, in per cent.
    rmse_mm_h
        Its root mean square error in mm/h.

    Examples
    --------
    >>> segment = Segment("power", {"K": 900, "a": 0.2, "b": 12, "c": 0.75}, (5, 1440))
    >>> segment.intensity(60, 10).round(1)
    np.float64(57.7)
    """

    form: str
    parameters: dict[str, float]
    minutes: tuple[float, float]
    mapd_pct: float = np.nan
    max_error_pct: float = np.nan
    rmse_mm_h: float = np.nan

    def __post_init__(self) -> None:
        names = form_named(self.form).parameters
        if not set(names) <= set(self.parameters):
            raise InputError(
                message(
                    "{name} has the parameters {names}", name=self.form, names=", ".join(names)
                ),
                "Give a dict with a number for each",
                place=argument_place("parameters"),
            )

    def intensity(self, minutes: ArrayLike, return_periods: ArrayLike) -> Array:
        """Evaluate the formula, even outside its range.

        Parameters
        ----------
        minutes
            Durations in minutes.
        return_periods
            Return periods in years. They broadcast against the durations.

        Returns
        -------
        numpy.ndarray
            Intensities in mm/h.
        """
        form = form_named(self.form)
        t = checked_numbers(minutes, "minutes")
        periods = checked_numbers(return_periods, "return_periods")
        return form.intensity(t, periods, *(self.parameters[name] for name in form.parameters))

    def scored(self, t: Array, periods: Array, i: Array) -> Segment:
        """Measure the formula against a table.

        Parameters
        ----------
        t, periods, i
            The table's durations in minutes, return periods in years and intensities in mm/h.

        Returns
        -------
        Segment
            A copy with its three errors filled in.
        """
        errors = misfit(self.intensity(t, periods), i).values()
        return Segment(self.form, self.parameters, self.minutes, *map(float, errors))

    def __str__(self) -> str:
        text = form_named(self.form).text.format(**self.parameters)
        # Put a space after each sign that joins two terms.
        return re.sub(r"(?<!=) ([+-])(?=\d)", r" \1 ", text)


@dataclass(frozen=True)
class Equation:
    """An IDF equation with its valid range, as `fit_equation` returns it.

    Parameters
    ----------
    segments
        Its formulas, in order of duration.
    periods
        The shortest and longest return period for which it holds, in years.
    mapd_pct
        Its mean absolute error against the fitted table, in per cent.
    rmse_mm_h
        Its root mean square error in mm/h.
    covariance
        That of its parameters, segment by segment, after a weighted fit.
    notices
        Warnings about the fit.

    Examples
    --------
    >>> segment = Segment("power", {"K": 900, "a": 0.2, "b": 12, "c": 0.75}, (5, 1440))
    >>> Equation([segment], (2, 100)).intensity([10, 60], 10).round(1)
    array([140.4,  57.7])
    """

    segments: list[Segment]
    periods: tuple[float, float]
    mapd_pct: float = np.nan
    rmse_mm_h: float = np.nan
    covariance: Array | None = None
    notices: list[str] = field(default_factory=list)

    @property
    def max_error_pct(self) -> float:
        """The worst error against the fitted table, in per cent."""
        return max(segment.max_error_pct for segment in self.segments)

    def intensity(self, minutes: ArrayLike, return_periods: ArrayLike) -> Array:
        """Evaluate the equation. Outside its valid range, this raises InputError.

        Parameters
        ----------
        minutes
            Durations in minutes.
        return_periods
            Return periods in years. They broadcast against the durations.

        Returns
        -------
        numpy.ndarray
            Intensities in mm/h.
        """
        t, periods = np.broadcast_arrays(
            checked_numbers(minutes, "minutes"), checked_numbers(return_periods, "return_periods")
        )
        shortest, longest = self.segments[0].minutes[0], self.segments[-1].minutes[1]
        first, last = self.periods
        if not ((t >= shortest) & (t <= longest) & (periods >= first) & (periods <= last)).all():
            raise InputError(
                message(
                    "the equation holds for {shortest:g} to {longest:g} min "
                    "and {first:g} to {last:g} years",
                    shortest=shortest,
                    longest=longest,
                    first=first,
                    last=last,
                ),
                "Stay in that range, or fit a wider table",
            )
        which = np.searchsorted([segment.minutes[1] for segment in self.segments], t)
        result = np.empty(t.shape)
        for number, segment in enumerate(self.segments):
            here = which == number
            result[here] = segment.intensity(t[here], periods[here])
        return result

    def rows(self) -> list[dict[str, Any]]:
        """List the segments as rows of a table.

        Returns
        -------
        list of dict
            For each segment: its form, parameters, valid range, errors and written equation.
        """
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
        """Describe the equation in plain values, as for JSON.

        Returns
        -------
        dict
            The units, the `rows` under "segments", the errors, any covariance, and the notices.
        """
        found = {"units": UNITS, "segments": self.rows(), "mapd_pct": self.mapd_pct}
        found |= {"max_error_pct": self.max_error_pct, "rmse_mm_h": self.rmse_mm_h}
        if self.covariance is not None:
            found["covariance"] = self.covariance.tolist()
        return found | {"notices": self.notices}

    def __str__(self) -> str:
        segments = [f"{row['equation']}\n    {validity(row)}" for row in self.rows()]
        return "\n".join([*segments, UNITS])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        cells = (
            f"<tr><td>{escape(str(s))}</td><td>{s.minutes[0]:g}–{s.minutes[1]:g}</td>"
            f"<td>{self.periods[0]:g}–{self.periods[1]:g}</td><td>{s.max_error_pct:.1f}</td></tr>"
            for s in self.segments
        )
        head = f"<tr><th>{UNITS}</th><th>t</th><th>T</th><th>worst error (%)</th></tr>"
        return f"<table>{head}{''.join(cells)}</table>"
