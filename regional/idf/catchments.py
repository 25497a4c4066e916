"""The curves of a catchment: the mean of its points' depths, reduced for its area."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.idf.areal import (
    DEFAULT_REDUCTION,
    Reduction,
    checked_area,
    formula_named,
    reduction_of,
)
from regional.idf.curves import Curves
from regional.idf.depths import DURATIONS, Depths, Durations, Support
from regional.idf.warming import Climate
from regional.series.durations import parse_duration

# Takes durations, return periods and the usual durations, and perhaps a climate; see `Curves`.
Source = Callable[..., Depths]

# The durations against which each reduced depth is kept consistent, whichever are asked for.
CHECKED = f"7min,20min,45min,90min,4h,8h,18h,36h,120h,{DURATIONS}"


@dataclass(frozen=True)
class ArealDepths(Depths):
    """Mean depths over areas. Their intervals leave out the error of the areal factor."""

    reduction: Reduction | None = None

    def table(self) -> pd.DataFrame:
        """As for a point, followed by the area, the factor and the formula's name."""
        columns = self.reduction.columns() if self.reduction else {}
        flat = {name: np.broadcast_to(v, self.depth.shape).ravel() for name, v in columns.items()}
        return super().table().assign(**flat)


def averaged(found: Depths, weights: Array) -> Depths:
    """The weighted mean of many sites' depths, as one site, with the worst support of any."""

    def mean(values: Array) -> Array:
        return np.tensordot(weights, values, 1)[None]

    commonest = [pd.Series(weights).groupby(words).sum().idxmax() for words in found.basis.T]
    notes = {note: where.max(axis=0, keepdims=True) for note, where in found.notes.items()}
    support = found.support
    if support:
        farthest = support.km.argmax(axis=0)[None]
        support = Support(
            np.take_along_axis(support.duration, farthest, 0),
            support.km.max(axis=0, keepdims=True),
            support.years.min(axis=0, keepdims=True),
        )
    return replace(
        found,
        depth=mean(found.depth),
        deviation=mean(found.deviation),  # the sites share their gauges, so errors do not cancel
        basis=np.array([commonest], object),
        notes=notes,
        support=support,
        climate=found.climate.averaged(weights) if found.climate else None,
        model=None,
        season_factor=None if found.season_factor is None else mean(found.season_factor),
    )


def reduced(source: Source, area_km2: ArrayLike, reduction: str) -> Source:
    """The same sites' depths, each reduced for its area. A site whose area is NaN stays a point."""
    formula_named(reduction)
    km2 = np.atleast_1d(np.asarray(area_km2, float))

    def depths(durations: Durations, periods: Array, usual: str, *climate: Climate) -> ArealDepths:
        found = source(durations, periods, usual, *climate)
        others = source(None, periods, CHECKED, *climate)
        every = [parse_duration(text) for text in [*found.durations, *others.durations]]
        depth = np.concatenate([found.depth, others.depth], axis=1)
        whole, notes = reduction_of(reduction, km2, every, periods, depth)
        wanted = np.s_[:, : len(found.durations)]
        notes = {note: np.broadcast_to(where, depth.shape)[wanted] for note, where in notes.items()}
        values = {field.name: getattr(found, field.name) for field in fields(Depths)}
        values |= {"depth": found.depth * whole.factor[wanted], "notes": found.notes | notes}
        return ArealDepths(**values, reduction=whole._replace(factor=whole.factor[wanted]))

    return depths


def over_area(curves: Curves, area_km2: float, reduction: str = DEFAULT_REDUCTION) -> Curves:
    """The curves of a catchment that is centred on a point.

    Parameters
    ----------
    curves
        The point's curves, from `Atlas.at` or a gauge's study.
    area_km2
        The catchment's area in km².
    reduction
        The formula: "leclerc-schaake", "dnit", "koutsoyiannis", "arr" or "none".

    Returns
    -------
    Curves
        Its tables end with the area and each factor, and note any use beyond the formula's range.

    Examples
    --------
    >>> import regional
    >>> point = regional.example("southern-brazil").at(-26.92, -49.07)
    >>> over_area(point, 100).table("1h", 25)["areal_factor"].item()
    0.8934
    """
    return replace(curves, source=reduced(curves.source, checked_area(area_km2), reduction))
