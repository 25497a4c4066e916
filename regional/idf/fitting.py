"""Fits of IDF equations to a table of duration_min, return_period and intensity_mm_h."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.checks import checked_table, require_filled, require_one
from regional.errors import InputError, suggest
from regional.idf.equation import MAPD_LIMIT, Equation, Segment, misfit
from regional.idf.forms import FORMS, form_named
from regional.messages import message
from regional.notices import statistics as statistics_notices
from regional.series.durations import parse_duration

OBJECTIVES = ("log", "rmse", "percent", "wilken", "weighted")
FEWEST_DURATIONS = 3  # in each segment, counting the ends that it shares
_MOST_SEGMENTS = 3
_COARSE_JOINS = 8  # about how many places for a join are tried at first

# The search. Jumps between segments are penalised ever more, until the segments meet.
_STIFFNESS = (1.0, 30.0, 1000.0)
_QUICK_EVALUATIONS = 15
_MOST_EVALUATIONS = 300
_TOLERANCES = {"ftol": 1e-10, "xtol": 1e-10, "gtol": 1e-12}
_INSIDE_BOUNDS = 1e-9
_LEAST_RATIO = 1e-3  # of fitted to given intensity; below it the logarithm goes on as a line
_SMOOTHING = 1e-10  # rounds the corner of the absolute error
_FAILED = 1e3  # the residual where a trial formula gives no number

_WILKEN_PERIOD = 5  # years; the curve from which Wilken takes b
_WILKEN_SHIFTS = np.linspace(-0.98, 2, 300)  # the s that are tried, in shortest return periods


class _Table(NamedTuple):
    """Durations in minutes, return periods in years, intensities in mm/h, and roots of weights."""

    t: Array
    T: Array
    i: Array
    weight: Array

    def within(self, low: float, high: float) -> _Table:
        return _Table(*(column[(self.t >= low) & (self.t <= high)] for column in self))


def fewest_periods(form: str) -> int:
    """The return periods that a form needs: one more than its parameters for them."""
    return 3 if form in ("shifted", "koutsoyiannis") else 2


def _residuals(fitted: Array, table: _Table, objective: str) -> Array:
    """The errors whose squares the objective sums."""
    if objective == "rmse":
        return (fitted - table.i) / table.i.mean()
    if objective == "percent":
        return fitted / table.i - 1
    ratio = fitted / table.i
    # The tangent carries on where a trial curve is not positive.
    tangent = (1 / _LEAST_RATIO) * np.minimum(ratio - _LEAST_RATIO, 0)
    return (np.log(np.maximum(ratio, _LEAST_RATIO)) + tangent) * table.weight


def _solve(
    name: str, table: _Table, edges: list[float], objective: str, quick: bool = False
) -> tuple[Array, float, Array]:
    """Fit a segment between each pair of `edges`, in minutes, so that the segments meet.

    Returns a row of parameters for each segment, the cost and the Jacobian. A `quick` fit is only
    good enough to compare edges.
    """
    from scipy.optimize import least_squares

    form, periods = FORMS[name], np.unique(table.T)
    parts = [table.within(*ends) for ends in pairwise(edges)]
    which = np.searchsorted(edges[1:], table.t)
    lowest = np.concatenate([form.lowest(part.t, part.T) for part in parts])
    start = np.concatenate([form.start(*part[:3]) for part in parts])

    def residuals(p: Array, stiffness: float) -> Array:
        rows, fitted = p.reshape(len(parts), -1), np.empty(len(table.t))
        with np.errstate(all="ignore"):
            for number, row in enumerate(rows):
                here = which == number
                fitted[here] = form.intensity(table.t[here], table.T[here], *row)
            jumps = [
                form.intensity(np.array(t), periods, *a) / form.intensity(np.array(t), periods, *b)
                - 1
                for t, (a, b) in zip(edges[1:-1], pairwise(rows), strict=True)
            ]
            found = _residuals(fitted, table, objective)
            if objective == "percent" and stiffness > 1:
                found = found / (found**2 + _SMOOTHING) ** 0.25  # its square is the absolute error
        return np.nan_to_num(
            np.r_[found, stiffness * np.ravel(jumps)], nan=_FAILED, posinf=_FAILED, neginf=-_FAILED
        )

    p = np.maximum(start, lowest + _INSIDE_BOUNDS)
    # The later stages close the joins, and turn squared per cent errors into absolute ones.
    one_stage = quick or (len(parts) == 1 and objective != "percent")
    for stiffness in _STIFFNESS[:1] if one_stage else _STIFFNESS:
        found = least_squares(
            residuals,
            p,
            bounds=(lowest, np.inf),
            x_scale="jac",
            args=(stiffness,),
            max_nfev=_QUICK_EVALUATIONS if quick else _MOST_EVALUATIONS,
            **_TOLERANCES,
        )
        p = found.x
    return p.reshape(len(parts), -1), found.cost, found.jac


def wilken_offset(t: Array, i: Array) -> float:
    """Wilken's (1978) b, from the ends of one curve and its geometric-mean intensity."""
    order = np.argsort(t)
    t, i = t[order], i[order]
    middle = np.interp(-np.sqrt(i[0] * i[-1]), -i, t)
    return float((middle**2 - t[0] * t[-1]) / (t[0] + t[-1] - 2 * middle))


def _wilken(name: str, table: _Table) -> Array:
    """Wilken's fit: b from the curve nearest 5 years, and the rest by regression.

    The shifted form's s is the one with the least chi-square, as in Fechine Sobrinho (2011).
    """
    nearest_period = table.T[np.abs(np.log(table.T / _WILKEN_PERIOD)).argmin()]
    curve = nearest_period == table.T
    b = wilken_offset(table.t[curve], table.i[curve])
    if not b > -table.t.min():
        raise InputError("Wilken's method gives no offset for this table", "Use another objective")

    def fit(s: float) -> tuple[float, list[float]]:
        design = np.c_[np.ones(len(table.t)), np.log(table.T + s), -np.log(table.t + b)]
        k, a, c = p = np.linalg.lstsq(design, np.log(table.i), rcond=None)[0]
        fitted = np.exp(design @ p)
        return float(((table.i - fitted) ** 2 / fitted).sum()), [np.exp(k), a, b, c, s]

    shifts = _WILKEN_SHIFTS * table.T.min() if name == "shifted" else [0.0]
    _, best = min(map(fit, shifts))
    return np.array([best[: len(FORMS[name].parameters)]])


def _best_edges(name: str, table: _Table, count: int, objective: str) -> list[float]:
    """The segments' ends: a coarse search among the durations, then a fine one around its best."""
    durations = np.unique(table.t)
    inner = range(2, len(durations) - 2)

    def edges(joins: tuple[int, ...]) -> list[float]:
        return [float(durations[at]) for at in (0, *joins, -1)]

    @cache
    def cost(joins: tuple[int, ...]) -> float:
        return _solve(name, table, edges(joins), objective, quick=True)[1]

    if count == 1:
        return edges(())
    choices = [j for j in combinations(inner, count - 1) if (np.diff(j) >= 2).all()]
    step = math.ceil(len(inner) / _COARSE_JOINS)
    coarse = [joins for joins in choices if all((at - inner.start) % step == 0 for at in joins)]
    best = min(coarse, key=cost)
    while True:
        around = [joins for joins in choices if np.abs(np.subtract(joins, best)).max() <= 1]
        better = min(around, key=cost)
        if better == best:
            return edges(best)
        best = better


def _parameter_covariance(jacobian: Array, cost: float, freedom: int) -> Array:
    """The covariance of least-squares parameters, whose `cost` is half the sum of squares."""
    # The parameters differ greatly in size, so the columns are scaled before they are inverted.
    size = np.abs(jacobian).max(axis=0).clip(np.finfo(float).tiny)
    inverse = np.linalg.pinv(jacobian / size) / size[:, None]
    return 2 * cost / max(freedom, 1) * inverse @ inverse.T


def _with_segments(name: str, table: _Table, count: int, objective: str) -> Equation:
    """The best equation of the form `name` that has `count` segments."""
    edges = _best_edges(name, table, count, objective)
    covariance = None
    if objective == "wilken":
        rows = _wilken(name, table)
    else:
        rows, cost, jacobian = _solve(name, table, edges, objective)
        if objective == "weighted":
            covariance = _parameter_covariance(jacobian, cost, len(table.t) - rows.size)
    segments = []
    for row, ends in zip(rows, pairwise(edges), strict=True):
        parameters = dict(zip(FORMS[name].parameters, row.tolist(), strict=True))
        part = table.within(*ends)
        segments.append(Segment(name, parameters, ends).scored(part.t, part.T, part.i))
    whole = Equation(segments, (float(table.T.min()), float(table.T.max())), covariance=covariance)
    errors = misfit(whole.intensity(table.t, table.T), table.i)
    return replace(whole, mapd_pct=float(errors["mapd_pct"]), rmse_mm_h=float(errors["rmse_mm_h"]))


def _weights(table: pd.DataFrame, objective: str) -> Array:
    """Roots of the weights: a `weight` column, or the log interval's inverse squared width."""
    if objective != "weighted":
        return np.ones(len(table))
    if "weight" in table:
        weight = checked_table(table, "table", ["weight"])["weight"].to_numpy(float)
    elif {"lower_mm", "upper_mm"} <= set(table):
        with np.errstate(all="ignore"):
            weight = np.log(table["upper_mm"] / table["lower_mm"]).to_numpy() ** -2.0
    else:
        raise InputError(
            "a weighted fit needs weights", "Add a weight column, or lower_mm and upper_mm"
        )
    if not ((weight > 0) & np.isfinite(weight)).all():
        raise InputError("a weight is blank, infinite or not positive", "Correct it")
    return np.sqrt(weight / weight.mean())


def _with_minutes(table: pd.DataFrame) -> pd.DataFrame:
    """A table of design depths, with its durations in minutes and without its daily readings.

    An equation is of sliding durations, and a 1-day depth is below the 24 h one.
    """
    durations = [parse_duration(text) for text in table["duration"]]
    sliding = np.array([not duration.fixed for duration in durations], bool)
    return table.assign(duration_min=[duration.minutes for duration in durations])[sliding]


def _checked_table(table: pd.DataFrame, form: str, objective: str) -> _Table:
    """The user's table as arrays, if it is of one place and large enough for the form."""
    table = checked_table(table, "table")
    require_one(table, "table", "point")
    if "duration_min" not in table and "duration" in table:
        table = _with_minutes(table)
        for place in ("station", "lat", "lon"):
            require_one(table, "table", place)
    columns = ["duration_min", "return_period", "intensity_mm_h"]
    table = checked_table(table, "table", columns, made_by="Curves.table")
    t, periods, i = table[columns].to_numpy(float).T
    if not ((t > 0) & (periods > 0) & (i > 0)).all():
        raise InputError("a duration, return period or intensity is not positive", "Correct it")
    duration_count, period_count = len(np.unique(t)), len(np.unique(periods))
    if duration_count < FEWEST_DURATIONS or period_count < fewest_periods(form):
        raise InputError(
            message(
                "the {form} form needs {least_durations} durations and {least_periods} return "
                "periods, and there are {durations} and {periods}",
                form=form,
                least_durations=FEWEST_DURATIONS,
                least_periods=fewest_periods(form),
                durations=duration_count,
                periods=period_count,
            ),
            "Give a larger table",
        )
    require_filled(table, "table", columns)
    return _Table(t, periods, i, _weights(table, objective))


def fit_equation(
    table: pd.DataFrame, form: str = "power", objective: str = "log", segments: int | None = None
) -> Equation:
    """Fit an IDF equation to a table of intensities.

    Parameters
    ----------
    table
        Columns duration_min, return_period (years) and intensity_mm_h; or one place's table from
        `Curves.table` or `Atlas.idf`, of which the sliding durations are used. A weighted fit
        needs a column weight, or lower_mm and upper_mm.
    form
        "power" for i = K T^a / (t + b)^c, or "shifted", "log", "talbot", "pfafstetter" or
        "koutsoyiannis".
    objective
        What is minimised: squared errors of the "log" intensity, the "rmse", the mean "percent"
        error, or "weighted" log errors. "wilken" is Wilken's method.
    segments
        How many ranges of duration get their own formula, 1 to 3; by default, the fewest that
        are within 10 % on average.

    Returns
    -------
    Equation
        For i in mm/h, t in minutes and T in years, with its valid range and its errors.

    Examples
    --------
    >>> t, T = np.repeat([10, 30, 60, 240], 2), np.tile([2, 10], 4)
    >>> i = 900 * T**0.2 / (t + 12) ** 0.75
    >>> table = pd.DataFrame({"duration_min": t, "return_period": T, "intensity_mm_h": i})
    >>> print(fit_equation(table).segments[0])
    i = 900 T^0.20000 / (t + 12)^0.75000
    """
    form_named(form)
    if objective not in OBJECTIVES:
        raise InputError(
            message("there is no objective '{name}'", name=objective),
            suggest(objective, OBJECTIVES),
        )
    if objective == "wilken" and (form not in ("power", "shifted") or (segments or 1) > 1):
        raise InputError(
            "Wilken's method fits one power or shifted segment", "Use another objective"
        )
    data = _checked_table(table, form, objective)
    most = min(_MOST_SEGMENTS, (len(np.unique(data.t)) - 1) // (FEWEST_DURATIONS - 1))
    if objective == "wilken":
        most = 1
    if segments is not None and segments not in range(1, most + 1):
        raise InputError(
            message("this table cannot have {count} segments", count=segments),
            message("Ask for 1 to {most}", most=most),
        )

    tried = []
    for count in [segments] if segments else range(1, most + 1):
        equation = _with_segments(form, data, count, objective)
        if equation.mapd_pct <= MAPD_LIMIT:
            return equation
        tried.append(equation)
    best = min(tried, key=lambda equation: equation.mapd_pct)
    return replace(
        best,
        notices=[statistics_notices.EQUATION_MISSES_TABLE(error=best.mapd_pct, limit=MAPD_LIMIT)],
    )
