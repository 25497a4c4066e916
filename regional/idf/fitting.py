"""Fits of IDF equations to a table of duration_min, return_period and intensity_mm_h."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice, suggest
from regional.idf.equation import Equation, Segment, misfit
from regional.idf.forms import FORMS, form_named, offsets

OBJECTIVES = ("log", "rmse", "percent", "wilken", "weighted")
MAPD_LIMIT = 10.0  # CPRM's, in per cent
_FEWEST_DURATIONS = 3


class _Table(NamedTuple):
    t: Array
    T: Array
    i: Array
    weight: Array

    def within(self, low: float, high: float) -> _Table:
        return _Table(*(column[(self.t >= low) & (self.t <= high)] for column in self))


def _residuals(fitted: Array, table: _Table, objective: str) -> Array:
    if objective == "rmse":
        return (fitted - table.i) / table.i.mean()
    if objective == "percent":
        return fitted / table.i - 1
    # The tangent carries on where a trial curve is not positive.
    ratio = fitted / table.i
    return (np.log(np.maximum(ratio, 1e-3)) + 1e3 * np.minimum(ratio - 1e-3, 0)) * table.weight


def _solve(
    name: str, table: _Table, edges: list[float], objective: str, quick: bool = False
) -> tuple[Array, float, Array]:
    """Parameters by segment, the cost and the Jacobian. A stiff penalty closes the joins."""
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
                found = found / (found**2 + 1e-10) ** 0.25  # its square is the absolute error
        return np.nan_to_num(
            np.r_[found, stiffness * np.ravel(jumps)], nan=1e3, posinf=1e3, neginf=-1e3
        )

    p = np.maximum(start, lowest + 1e-9)
    stages = [1.0] if quick or (len(parts) == 1 and objective != "percent") else [1.0, 30.0, 1000.0]
    for stiffness in stages:
        found = least_squares(
            residuals,
            p,
            bounds=(lowest, np.inf),
            x_scale="jac",
            args=(stiffness,),
            max_nfev=15 if quick else 300,
            ftol=1e-10,
            xtol=1e-10,
            gtol=1e-12,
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
    """b from the curve nearest 5 years, the rest by regression; Fechine's s by chi-square."""
    curve = table.T[np.abs(np.log(table.T / 5)).argmin()] == table.T
    b = wilken_offset(table.t[curve], table.i[curve])
    if not b > -table.t.min():
        raise InputError("Wilken's method gives no offset for this table", "Use another objective")

    def fit(s: float) -> tuple[float, list[float]]:
        design = np.c_[np.ones(len(table.t)), np.log(table.T + s), -np.log(table.t + b)]
        k, a, c = p = np.linalg.lstsq(design, np.log(table.i), rcond=None)[0]
        fitted = np.exp(design @ p)
        return float(((table.i - fitted) ** 2 / fitted).sum()), [np.exp(k), a, b, c, s]

    shifts = np.linspace(-0.98, 2, 300) * table.T.min() if name == "shifted" else [0.0]
    return np.array([min(map(fit, shifts))[1][: len(FORMS[name].parameters)]])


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
    step = -(-len(inner) // 8)
    best = min((j for j in choices if not (np.subtract(j, 2) % step).any()), key=cost)
    while best != (
        near := min((j for j in choices if np.abs(np.subtract(j, best)).max() <= 1), key=cost)
    ):
        best = near
    return edges(best)


def _with_segments(name: str, table: _Table, count: int, objective: str) -> Equation:
    edges = _best_edges(name, table, count, objective)
    covariance = None
    if objective == "wilken":
        rows = _wilken(name, table)
    else:
        rows, cost, jacobian = _solve(name, table, edges, objective)
        if objective == "weighted":
            size = np.abs(jacobian).max(axis=0).clip(1e-300)
            inverse = np.linalg.pinv(jacobian / size) / size[:, None]
            covariance = 2 * cost / max(len(table.t) - rows.size, 1) * inverse @ inverse.T
    segments = [
        Segment(name, dict(zip(FORMS[name].parameters, row.tolist(), strict=True)), ends).scored(
            *table.within(*ends)[:3]
        )
        for row, ends in zip(rows, pairwise(edges), strict=True)
    ]
    whole = Equation(segments, (float(table.T.min()), float(table.T.max())), covariance=covariance)
    errors = misfit(whole.intensity(table.t, table.T), table.i)
    return replace(whole, mapd_pct=float(errors["mapd_pct"]), rmse_mm_h=float(errors["rmse_mm_h"]))


def _weights(table: pd.DataFrame, objective: str) -> Array:
    """Roots of the weights: a `weight` column, or the log interval's inverse squared width."""
    if objective != "weighted":
        return np.ones(len(table))
    if "weight" in table:
        weight = table["weight"].to_numpy(float)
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


def fit_equation(
    table: pd.DataFrame, form: str = "power", objective: str = "log", segments: int | None = None
) -> Equation:
    """Fit with one to three segments; by default, the fewest that are within 10 % on average.

    >>> t, T = np.repeat([10, 30, 60, 240], 2), np.tile([2, 10], 4)
    >>> i = 900 * T**0.2 / (t + 12) ** 0.75
    >>> table = pd.DataFrame({"duration_min": t, "return_period": T, "intensity_mm_h": i})
    >>> print(fit_equation(table).segments[0])
    i = 900 T^0.20000 / (t + 12)^0.75000
    """
    form_named(form)
    if objective not in OBJECTIVES:
        raise InputError(f"there is no objective '{objective}'", suggest(objective, OBJECTIVES))
    if objective == "wilken" and (form not in ("power", "shifted") or (segments or 1) > 1):
        raise InputError(
            "Wilken's method fits one power or shifted segment", "Use another objective"
        )
    t, periods, i = table[["duration_min", "return_period", "intensity_mm_h"]].to_numpy(float).T
    if not ((t > 0) & (periods > 0) & (i > 0)).all():
        raise InputError("a duration, return period or intensity is not positive", "Correct it")
    data, durations = _Table(t, periods, i, _weights(table, objective)), len(np.unique(t))
    fewest_periods = 3 if form in ("shifted", "koutsoyiannis") else 2
    if durations < _FEWEST_DURATIONS or len(np.unique(periods)) < fewest_periods:
        raise InputError(
            f"the {form} form needs {_FEWEST_DURATIONS} durations and {fewest_periods} return "
            f"periods, and there are {durations} and {len(np.unique(periods))}",
            "Give a larger table",
        )
    most = 1 if objective == "wilken" else min(3, (durations - 1) // 2)
    if segments is not None and not 1 <= segments <= most:
        raise InputError(f"this table cannot have {segments} segments", f"Ask for 1 to {most}")
    tried = []
    for count in [segments] if segments else range(1, most + 1):
        tried.append(_with_segments(form, data, count, objective))
        if tried[-1].mapd_pct <= MAPD_LIMIT:
            return tried[-1]
    best = min(tried, key=lambda equation: equation.mapd_pct)
    text = notice(
        f"The equation misses the table by {best.mapd_pct:.1f} % on average; use the table."
    )
    return replace(best, notices=[text])


def fit_power_batch(t: Array, periods: Array, intensity: Array) -> dict[str, Array]:
    """K, a, b, c and errors of many tables shaped (tables, t, T), by log least squares.

    Given b the rest is linear, so b is scanned and then refined by parabolas.
    """
    y = np.log(intensity)
    x = np.log(periods) - np.log(periods).mean()
    a, level = y.mean(axis=1) @ x / (x @ x), y.mean(axis=(1, 2))
    curves = y.mean(axis=2) - level[:, None]

    def fit(shift: Array) -> tuple[Array, Array, Array]:
        spans = np.log(t - t.min() + np.exp(shift)[..., None])
        centred = spans - spans.mean(axis=-1, keepdims=True)
        c = -(centred * curves).sum(axis=-1) / (centred**2).sum(axis=-1)
        return ((curves + c[:, None] * centred) ** 2).sum(axis=-1), c, spans.mean(axis=-1)

    tried = np.log(offsets(t)[::4] + t.min())
    shift = tried[np.argmin([fit(s)[0] for s in tried], axis=0)]
    for h in (tried[1] - tried[0]) * np.array([1, 0.1, 0.01]):
        below, here, above = (fit(shift + step)[0] for step in (-h, 0, h))
        shift = shift + h * (
            (below - above) / np.maximum(2 * (below + above - 2 * here), 1e-300)
        ).clip(-5, 5)
        shift = shift.clip(tried[0], tried[-1])
    _, c, span = fit(shift)
    K, b = np.exp(level + c * span - a * np.log(periods).mean()), np.exp(shift) - t.min()
    fitted = FORMS["power"].intensity(
        t[:, None], periods, *(p[:, None, None] for p in (K, a, b, c))
    )
    return {"K": K, "a": a, "b": b, "c": c} | misfit(fitted, intensity, (1, 2))
