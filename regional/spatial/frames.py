"""The default kriging as a plain function of tables."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.regions.dependence import Correlation, Dependence
from regional.spatial.patches import PatchKriging
from regional.spatial.terrain import Covariate, Terrain


def krige(gauges: pd.DataFrame, points: pd.DataFrame | None = None) -> pd.DataFrame:
    """The estimate and its standard error at the points; without any, at each gauge left out.

    Both tables have lat, lon and perhaps elevation_m. The gauges also have a `value` and its
    `error`, a standard deviation that is taken as independent from gauge to gauge.
    """
    columns = ["lat", "lon", "elevation_m"]
    lat, lon, height, value, error = (
        gauges.reindex(columns=[*columns, "value", "error"]).to_numpy(float).T
    )
    if len(gauges) < 3 or not (np.isfinite(lat + lon + value) & (error > 0)).all():
        raise InputError(
            "kriging needs three gauges, each with lat, lon, value and a positive error",
            "Fill them in",
        )
    terrain, once = Terrain(Covariate.of(lat, lon, height, None), []), np.ones(len(lat))
    sites = terrain.sites(lat, lon, height)
    field = PatchKriging.fit(
        sites, value, error**2, Dependence(sites.xyz, once, once, once, Correlation((0.0,) * 6))
    )
    if points is None:
        found, points = field.held_out(), gauges
    else:
        found = field.predict(terrain.sites(*points.reindex(columns=columns).to_numpy(float).T))
    return pd.DataFrame(
        {"estimate": found.mean, "standard_error": np.sqrt(found.variance)}, points.index
    )
