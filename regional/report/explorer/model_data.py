"""The fitted model as plain values, for js/model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import shapely

from regional.idf.moments import ALLOWANCE_MINUTES
from regional.idf.ratios import Ratios
from regional.idf.splines import basis
from regional.model import surfaces
from regional.model.measured import Measured
from regional.model.model import Model
from regional.report.explorer import tabulated
from regional.report.explorer.packing import Stepped, paths
from regional.series.durations import parse_duration
from regional.spatial.growth import Growth, RatioGrowth, RegionGrowth
from regional.spatial.kriging import Kriging
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.spatial.scaled_drift import ScaledDrift
from regional.spatial.sites import Interpolator
from regional.spatial.terrain import Covariate, Surface, Terrain
from regional.spatial.weighting import Weighted
from regional.spatial.zones import BRAZIL, EDGE_DEGREES, Zones

Data = dict[str, Any]

# A raster with more cells is rounded to so many levels, or it would be most of the page.
_EXACT_CELLS = 300_000
_LEVELS = 2**13
_ZONE_STEP_DEGREES = 1e-6


def _kriging(patch: Kriging) -> Data:
    sites, covariance, dependence = patch.sites, patch.covariance, patch.dependence
    shared = None
    if dependence:
        years = {"n": dependence.n, "first": dependence.first, "last": dependence.last}
        shared = years | {"weights": dependence.correlation.weights, "order": patch.order}
    return {
        "lat": sites.lat,
        "lon": sites.lon,
        "height": sites.height,
        "heightVariance": sites.height_variance,
        "drifts": list(sites.drift.T),
        "values": patch.values,
        "errors": patch.errors,
        "outlierVariance": np.broadcast_to(patch.outlier_variance, len(sites)),
        "covariance": asdict(covariance) | {"plane": covariance.plane.axes.tolist()},
        "stretching": np.linalg.cholesky(covariance.metric).T.tolist(),
        "level": patch.level,
        "priorSlopes": patch.prior_slopes.tolist(),
        "trendVariance": patch.trend_variance.tolist(),
        "shared": shared,
    }


class Catalogue:
    """Describes each interpolator and growth once, and numbers it for those that lean on it."""

    def __init__(self, periods: list[float]) -> None:
        self.parts: list[Data] = []
        self.families: dict[str, Data] = {}
        self.periods = periods
        self._numbers: dict[int, int] = {}

    def number(self, part: Interpolator | Growth) -> int:
        if id(part) not in self._numbers:
            described = self.described(part)
            self._numbers[id(part)] = len(self.parts)
            self.parts.append({"kind": type(part).__name__} | described)
        return self._numbers[id(part)]

    def described(self, part: Interpolator | Growth) -> Data:
        match part:
            case PatchKriging():
                patches = [_kriging(patch) for patch in part.patches]
                return {"centres": part.centres, "widths": part.widths, "patches": patches}
            case Weighted():
                return asdict(part) | {"spread": part.values.var()}
            case Ordinary():
                variogram = {"model": part.model, "parameters": part.parameters}
                return variogram | {"xyz": part.sites.xyz, "values": part.values}
            case ScaledDrift():
                return {"gap": part.gaps.mean(), "variance": part.variance}
            case RatioGrowth():
                ratios = {"lcv": self.number(part.lcv), "skewness": self.number(part.skewness)}
                return ratios | {"family": self.family(part.distribution), "index": part.index}
            case RegionGrowth():
                return {"zones": _zones(part.zones)} | tabulated.region_table(part, self.periods)
        raise TypeError(f"the explorer has no script for a {type(part).__name__}")

    def family(self, name: str) -> str:
        """The name of a distribution, whose table the page then holds."""
        if name not in self.families:
            self.families[name] = tabulated.family_table(name)
        return name


def _zones(zones: Zones) -> Data:
    shapes = [shapely.segmentize(shape, EDGE_DEGREES) for shape in zones.shapes]
    outlines = [paths(shape, _ZONE_STEP_DEGREES) for shape in shapes]
    return {"names": zones.names, "xyz": zones.xyz, "labels": zones.labels, "shapes": outlines}


def _raster(surface: Surface) -> Data:
    values, known = np.nan_to_num(surface.values), ~np.isnan(surface.values)
    stored: Any = values
    if values.size > _EXACT_CELLS:
        spread = float(np.ptp(values[known]))
        whole = spread < _LEVELS and (values % 1 == 0).all()
        stored = Stepped(values, 1.0 if whole else max(spread, abs(values).max()) / _LEVELS)
    rows, columns = values.shape
    cells = {"values": stored, "known": known.astype(np.uint8), "rows": rows, "columns": columns}
    return asdict(surface) | cells


def _covariate(covariate: Covariate) -> Data:
    surface = _raster(covariate.surface) if covariate.surface else None
    return {"xyz": covariate.xyz, "values": covariate.values, "surface": surface}


def _measured(one: Measured) -> Data:
    return {
        "duration": asdict(parse_duration(one.duration)),
        "xyz": one.xyz,
        "growthYears": one.growth_years,
        "recordYears": one.record_years,
        "radiusKm": one.radius_km,
    }


def common_data(
    measured: Sequence[Measured], terrain: Terrain, zones: Zones, ratios: Ratios, parts: Catalogue
) -> Data:
    """What the model of every format has. `parts` must already hold its fields."""
    usual, wide = np.quantile(measured[0].spacing, [0.5, 0.9])
    observed = [parse_duration(one.duration).minutes for one in measured]
    return {
        "measured": [_measured(one) for one in measured],
        "parts": parts.parts,
        "families": parts.families,
        "height": _covariate(terrain.height),
        "drifts": [_covariate(drift) for drift in terrain.drifts],
        "regions": _zones(zones),
        "ratios": tabulated.ratio_tables(ratios, observed, parts.periods)
        | {
            "zones": _zones(ratios.zones) if ratios.zones else None,
            "home": paths(shapely.from_wkt(BRAZIL)) if ratios.methods[0].brazilian else None,
        },
        "spacing": {"local": measured[0].spacing, "usual": usual, "wide": wide},
    }


def _surface(surface: surfaces.Surface, parts: Catalogue) -> Data:
    rest = zip(surface.unmapped.loadings.T.tolist(), surface.unmapped.variances[0], strict=True)
    return {
        "mean": surface.mean.tolist(),
        "loadings": surface.loadings.T.tolist(),
        "fields": [parts.number(field.map) for field in surface.fields],
        "unmapped": [{"loading": loading, "variance": variance} for loading, variance in rest],
    }


def model_data(model: Model, periods: list[float]) -> Data:
    """All that a depth needs. What must be tabulated is exact at these return periods."""
    parts, reference = Catalogue(periods), parse_duration(model.measured[0].duration)
    named = [
        {
            "duration": asdict(parse_duration(one.duration)),
            "index": parts.number(one.index.map) if one.index else None,
            "growth": parts.number(one.growth) if one.growth else None,
        }
        for one in model.named
    ]
    anywhere = model.terrain.sites(*model.gauges[["lat", "lon"]].iloc[0])
    return {
        "surfaces": [_surface(surface, parts) for surface in model.surfaces],
        "distribution": parts.family(model.distribution),
        "statistic": model.statistic,
        "named": named,
        "predictive": model.predictive,
        "toSlopes": np.linalg.pinv(basis(ALLOWANCE_MINUTES, reference.minutes)[:, 1:]).tolist(),
        "reach": model.local(anywhere, with_support=False).reach,
    } | common_data(model.measured, model.terrain, model.zones, model.ratios, parts)
