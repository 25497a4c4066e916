"""The fitted model as plain values, for js/model."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import numpy as np
import shapely

from regional.model.field import SPACINGS, SUPPORT_KM, Field
from regional.model.model import FAR_KM, NEAR_KM, Model
from regional.model.support import THIN_KM, THIN_YEARS, YEARS_PER_RETURN_PERIOD
from regional.report.explorer import tabulated
from regional.report.explorer.packing import Stepped, paths
from regional.series.durations import parse_duration
from regional.spatial.anchored import Anchored, ScaledDrift
from regional.spatial.growth import AnchoredGrowth, Growth, RatioGrowth, RegionGrowth
from regional.spatial.kriging import Kriging
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Interpolator
from regional.spatial.terrain import Covariate, Surface
from regional.spatial.weighting import Weighted
from regional.spatial.zones import BRAZIL, Zones

Data = dict[str, Any]

# A raster with more cells is rounded to so many levels, or it would be most of the page.
_EXACT_CELLS = 300_000
_LEVELS = 2**13
_ZONE_STEP_DEGREES = 1e-6
_EDGE_DEGREES = 0.05  # between the points that stand for a zone's edge, as in `Zones`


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
        "distrust": np.broadcast_to(patch.distrust, len(sites)),
        "covariance": asdict(covariance) | {"plane": covariance.plane.axes.tolist()},
        "stretching": np.linalg.cholesky(covariance.metric).T.tolist(),
        "level": patch.level,
        "priorSlopes": patch.prior_slopes.tolist(),
        "trendVariance": patch.trend_variance.tolist(),
        "shared": shared,
    }


class _Catalogue:
    """Describes each interpolator and growth once, and numbers it for those that lean on it."""

    def __init__(self, periods: list[float]) -> None:
        self.parts: list[Data] = []
        self.families: dict[str, Data] = {}
        self._periods = periods
        self._numbers: dict[int, int] = {}

    def number(self, part: Interpolator | Growth) -> int:
        if id(part) not in self._numbers:
            described = self._described(part)
            self._numbers[id(part)] = len(self.parts)
            self.parts.append({"kind": type(part).__name__} | described)
        return self._numbers[id(part)]

    def _described(self, part: Interpolator | Growth) -> Data:
        match part:
            case PatchKriging():
                patches = [_kriging(patch) for patch in part.patches]
                return {"centres": part.centres, "widths": part.widths, "patches": patches}
            case Anchored():
                hint = self.number(part.hint) if part.hint else None
                field = self.number(part.field)
                return {"base": self.number(part.base), "field": field, "hint": hint}
            case Weighted():
                return asdict(part) | {"spread": part.values.var()}
            case Ordinary():
                variogram = {"model": part.model, "parameters": part.parameters}
                return variogram | {"xyz": part.sites.xyz, "values": part.values}
            case ScaledDrift():
                return {"gap": part.gaps.mean(), "variance": part.variance}
            case RatioGrowth():
                if part.distribution not in self.families:
                    self.families[part.distribution] = tabulated.family_table(part.distribution)
                return self._ratios(part) | {"family": part.distribution, "index": part.index}
            case AnchoredGrowth():
                leaned_on = {"base": self.number(part.base), "smooth": self.number(part.smooth)}
                return self._ratios(part) | leaned_on
            case RegionGrowth():
                return {"zones": _zones(part.zones)} | tabulated.region_table(part, self._periods)
        raise TypeError(f"the explorer has no script for a {type(part).__name__}")

    def _ratios(self, growth: RatioGrowth | AnchoredGrowth) -> Data:
        return {"lcv": self.number(growth.lcv), "skewness": self.number(growth.skewness)}


def _field(field: Field, catalogue: _Catalogue) -> Data:
    return {
        "duration": asdict(parse_duration(field.duration)),
        "index": catalogue.number(field.index),
        "growth": catalogue.number(field.growth),
        "xyz": field.xyz,
        "growthYears": field.growth_years,
        "recordYears": field.record_years,
        "trustedKm": field.trusted_km,
        "surprise": field.surprise._asdict() if field.surprise else None,
    }


def _zones(zones: Zones) -> Data:
    shapes = [shapely.segmentize(shape, _EDGE_DEGREES) for shape in zones.shapes]
    outlines = [paths(shape, _ZONE_STEP_DEGREES) for shape in shapes]
    return {"names": zones.names, "xyz": zones.xyz, "labels": zones.labels, "shapes": outlines}


def _surface(surface: Surface) -> Data:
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
    surface = _surface(covariate.surface) if covariate.surface else None
    return {"xyz": covariate.xyz, "values": covariate.values, "surface": surface}


def model_data(model: Model, periods: list[float]) -> Data:
    """All that a depth needs. What must be tabulated is exact at these return periods."""
    catalogue, ratios = _Catalogue(periods), model.ratios
    fields = [_field(field, catalogue) for field in model.fields]
    spacing = model.fields[0].spacing
    usual, wide = np.quantile(spacing, [0.5, 0.9])
    observed = [parse_duration(field.duration).minutes for field in model.fields]
    return {
        "fields": fields,
        "parts": catalogue.parts,
        "families": catalogue.families,
        "height": _covariate(model.terrain.height),
        "drifts": [_covariate(drift) for drift in model.terrain.drifts],
        "regions": _zones(model.zones),
        "ratios": tabulated.ratio_tables(ratios, observed, periods)
        | {
            "zones": _zones(ratios.zones) if ratios.zones else None,
            "home": paths(shapely.from_wkt(BRAZIL)) if ratios.methods[0].brazilian else None,
        },
        "spacing": {"local": spacing, "usual": usual, "wide": wide},
        "limits": {
            "nearKm": NEAR_KM,
            "farKm": FAR_KM,
            "spacings": SPACINGS,
            "supportKm": SUPPORT_KM,
            "thinKm": THIN_KM,
            "thinYears": THIN_YEARS,
            "yearsPerPeriod": YEARS_PER_RETURN_PERIOD,
        },
    }
