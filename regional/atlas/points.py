"""The points of a query, checked and in batches."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.errors import InputError
from regional.io.places import check_points
from regional.io.positions import off_land
from regional.messages import message
from regional.progress import track

_POINTS_AT_A_TIME = 10_000  # a few hundred MB, with every duration


def checked_points(
    lat: ArrayLike, lon: ArrayLike, elevation: ArrayLike | None, names: ArrayLike | None = None
) -> pd.DataFrame:
    """A table of `lat`, `lon`, `elevation_m` and `point`. Points without names are numbered."""
    try:
        given = (np.atleast_1d(np.asarray(values, float)) for values in (lat, lon, elevation))
        columns = np.broadcast_arrays(*given)
        points = pd.DataFrame(dict(zip(("lat", "lon", "elevation_m"), columns, strict=True)))
    except (ValueError, TypeError):
        raise InputError(
            "lat, lon and elevation do not pair up", "Give numbers, or lists of one length"
        ) from None
    if points.empty:
        raise InputError("there are no points", "Give at least one")
    check_points(points["lat"], points["lon"])
    heights = points["elevation_m"].to_numpy()
    if (odd := off_land(heights)).any():
        cause = message("no land is at {height:g} m", height=heights[odd][0])
        raise InputError(cause, "Give metres, or no elevation")
    if names is None:
        return points.assign(point=np.arange(1, len(points) + 1).astype(str))
    if np.size(names) != len(points):
        raise InputError("the names and the points do not pair up", "Give one name for each point")
    return points.assign(point=np.atleast_1d(names))


def batches(points: pd.DataFrame) -> Iterable[pd.DataFrame]:
    """The points a batch at a time, with a progress bar."""
    starts = range(0, len(points), _POINTS_AT_A_TIME)
    return track([points.iloc[start : start + _POINTS_AT_A_TIME] for start in starts], "Estimating")
