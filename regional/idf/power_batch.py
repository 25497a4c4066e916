"""The power equation i = K T^a / (t + b)^c, fitted to many tables at once."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.idf.equation import MAPD_LIMIT, Equation, Segment, misfit
from regional.idf.forms import FORMS, offsets

# b is scanned coarsely, then moved to the lowest point of parabolas through three trials. These
# are the trials' distances, as shares of the scan's step.
REFINEMENTS = np.array([1, 0.1, 0.01])
LONGEST_MOVE = 5  # times that distance
_LEAST_CURVATURE = 1e-300


def fit_power_batch(t: Array, periods: Array, intensity: Array) -> dict[str, Array]:
    """K, a, b, c and errors of many tables shaped (tables, t, T), by log least squares.

    On a full table of durations and periods, a comes apart from b and c, and given b the rest is
    linear. So only b is searched for, as `shift` = log(shortest duration + b).
    """
    y = np.log(intensity)
    x = np.log(periods) - np.log(periods).mean()
    a = y.mean(axis=1) @ x / (x @ x)
    level = y.mean(axis=(1, 2))
    # By duration and then by table, since NumPy sums quickest over a short first axis.
    curves = np.ascontiguousarray((y.mean(axis=2) - level[:, None]).T)

    def fit(shift: Array) -> tuple[Array, Array, Array]:
        """The squared error, c, and the mean of log(t + b)."""
        spans = np.log((t - t.min())[:, None] + np.exp(shift))
        span = spans.mean(axis=0)
        spans -= span
        c = -(spans * curves).sum(axis=0) / (spans**2).sum(axis=0)
        return ((curves + c * spans) ** 2).sum(axis=0), c, span

    tried = np.log(offsets(t)[::4] + t.min())
    # A shift that all tables share fits best where its spans follow a table's curve most closely.
    spans = np.log(t - t.min() + np.exp(tried)[:, None])
    spans -= spans.mean(axis=1, keepdims=True)
    spans /= np.linalg.norm(spans, axis=1, keepdims=True)
    shift = tried[np.abs(curves.T @ spans.T).argmax(axis=1)]
    for distance in (tried[1] - tried[0]) * REFINEMENTS:
        below, here, above = (fit(shift + step)[0] for step in (-distance, 0, distance))
        curvature = np.maximum(2 * (below + above - 2 * here), _LEAST_CURVATURE)
        move = ((below - above) / curvature).clip(-LONGEST_MOVE, LONGEST_MOVE)
        shift = (shift + distance * move).clip(tried[0], tried[-1])

    _, c, span = fit(shift)
    K = np.exp(level + c * span - a * np.log(periods).mean())
    b = np.exp(shift) - t.min()
    fitted = FORMS["power"].intensity(
        t[:, None], periods, *(p[:, None, None] for p in (K, a, b, c))
    )
    return {"K": K, "a": a, "b": b, "c": c} | misfit(fitted, intensity, (1, 2))


def power_equations(t: Array, periods: Array, intensity: Array) -> list[Equation | None]:
    """The one-segment equation of each table; None where it misses by more than MAPD_LIMIT."""
    minutes = float(t.min()), float(t.max())
    years = float(periods.min()), float(periods.max())
    equations: list[Equation | None] = []
    for row in pd.DataFrame(fit_power_batch(t, periods, intensity)).to_numpy().tolist():
        K, a, b, c, mapd, worst, rmse = row
        segment = Segment("power", {"K": K, "a": a, "b": b, "c": c}, minutes, mapd, worst, rmse)
        equations.append(Equation([segment], years, mapd, rmse) if mapd <= MAPD_LIMIT else None)
    return equations
