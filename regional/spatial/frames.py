"""The default kriging as a plain function of tables."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.checks import argument_place, checked_table, require_filled, require_one
from regional.errors import InputError
from regional.messages import message
from regional.regions.dependence import INDEPENDENT, Dependence
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Estimate
from regional.spatial.terrain import Covariate, Terrain

_FEWEST_GAUGES = 3


def _places(table: pd.DataFrame, argument: str) -> tuple[Array, Array, Array]:
    """Latitudes, longitudes and heights in metres, with NaN for an unknown height."""
    table = checked_table(table, argument, ["lat", "lon"])
    require_filled(table, argument, ["lat", "lon"])
    lat, lon = table[["lat", "lon"]].to_numpy(float).T
    if (wrong := (np.abs(lat) > 90) | (np.abs(lon) > 360)).any():
        raise InputError(
            message(
                "latitude {lat:g}, longitude {lon:g} is not on the globe",
                lat=lat[wrong][0],
                lon=lon[wrong][0],
            ),
            "Give decimal degrees",
            place=argument_place(argument),
        )
    if "elevation_m" not in table:
        return lat, lon, np.full(len(table), np.nan)
    return lat, lon, checked_table(table, argument, ["elevation_m"])["elevation_m"].to_numpy(float)


def krige(gauges: pd.DataFrame, points: pd.DataFrame | None = None) -> pd.DataFrame:
    """Interpolate values that each have their own error, as an atlas does with its index.

    Parameters
    ----------
    gauges
        Columns lat and lon (degrees), value (any unit) and error, and perhaps elevation_m. The
        error is the value's standard deviation, and is taken as independent between gauges.
    points
        Columns lat and lon, and perhaps elevation_m. Without it, each gauge is estimated from the
        others.

    Returns
    -------
    pandas.DataFrame
        estimate and standard_error in the values' unit, with the index of the points or gauges.

    Examples
    --------
    >>> lat, lon = np.random.default_rng(1).uniform(-2, 2, (2, 30))
    >>> gauges = pd.DataFrame({"lat": lat, "lon": lon, "value": 100 + 5 * lat, "error": 1.0})
    >>> krige(gauges, pd.DataFrame({"lat": [1.0], "lon": [0.0]}))["estimate"].round().tolist()
    [105.0]
    """
    known = checked_table(gauges, "gauges", ["lat", "lon", "value", "error"])
    require_one(known, "gauges", "duration")
    require_filled(known, "gauges", ["value", "error"])
    lat, lon, height = _places(known, "gauges")
    value, error = known[["value", "error"]].to_numpy(float).T
    if len(known) < _FEWEST_GAUGES or not (error > 0).all():
        raise InputError(
            "kriging needs three gauges, each with lat, lon, value and a positive error",
            "Fill them in",
            place=argument_place("gauges"),
        )
    terrain = Terrain(Covariate.of(lat, lon, height, None), [])
    sites = terrain.sites(lat, lon, height)
    ones = np.ones(len(lat))  # the years do not matter between independent gauges
    field = PatchKriging.fit(
        sites, value, error**2, Dependence(sites.xyz, ones, ones, ones, INDEPENDENT)
    )
    if points is None:
        found, index = field.held_out(), gauges.index
    elif checked_table(points, "points", ["lat", "lon"]).empty:
        found, index = Estimate(np.empty(0), np.empty(0)), points.index
    else:
        found, index = field.predict(terrain.sites(*_places(points, "points"))), points.index
    return pd.DataFrame({"estimate": found.mean, "standard_error": np.sqrt(found.variance)}, index)
