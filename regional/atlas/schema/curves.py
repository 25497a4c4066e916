"""Regions' growth curves and their errors, a row for each region."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from regional.arrays import Array
from regional.atlas.netcdf import Group
from regional.frequency.distributions import Distribution
from regional.regions.bounds import GrowthError
from regional.regions.empirical import Forgex, Gamlss
from regional.spatial.growth import Curve

_GAMLSS = "gamlss:"


def padded(rows: Sequence[Sequence[float]]) -> Array:
    """Rows of different lengths as one array, filled out with NaN."""
    matrix = np.full((len(rows), max(map(len, rows))), np.nan)
    for number, row in enumerate(rows):
        matrix[number, : len(row)] = row
    return matrix


def unpadded(row: Array) -> tuple[float, ...]:
    """A row of `padded`, as it was."""
    return tuple(row[~np.isnan(row)].tolist())


def _name_and_parameters(curve: Curve) -> tuple[str, Sequence[float]]:
    if isinstance(curve, Forgex):
        return "forgex", [curve.start, *curve.slopes]
    if isinstance(curve, Gamlss):
        return _GAMLSS + curve.family, curve.coefficients
    assert isinstance(curve, Distribution)
    return curve.name, curve.parameters


def put_curves(group: Group, curves: Sequence[Curve], errors: Sequence[GrowthError]) -> None:
    """Add a curve and its simulated error for each region."""
    names, parameters = zip(*map(_name_and_parameters, curves), strict=True)
    group.put_texts("curve", "region", names)
    group.put("curve_parameters", "region parameter", padded(parameters))
    if "forgex" in names:
        group.put("knots", "region knot", padded([getattr(c, "knots", []) for c in curves]))
    if any(name.startswith(_GAMLSS) for name in names):
        group.put("aic", "region", [getattr(curve, "aic", np.nan) for curve in curves])
    group.put("probability", "point", errors[0].f)
    group.put("relative_rmse", "region point", [error.rmse for error in errors])
    group.put("ratio_05", "region point", [error.ratio_05 for error in errors])
    group.put("ratio_95", "region point", [error.ratio_95 for error in errors])


def _curve(group: Group, row: int, name: str) -> Curve:
    parameters = unpadded(group["curve_parameters"][row])
    if name == "forgex":
        knots = np.array(unpadded(group["knots"][row]))
        return Forgex(knots=knots, slopes=np.array(parameters[1:]), start=parameters[0])
    if name.startswith(_GAMLSS):
        return Gamlss(name.removeprefix(_GAMLSS), parameters, float(group["aic"][row]))
    return Distribution(name, parameters)


def read_curves(group: Group) -> tuple[list[Curve], list[GrowthError]]:
    """The curves and errors that `put_curves` added."""
    curves = [_curve(group, row, name) for row, name in enumerate(group.texts("curve"))]
    rows = zip(group["relative_rmse"], group["ratio_05"], group["ratio_95"], strict=True)
    return curves, [GrowthError(group["probability"], *row) for row in rows]
