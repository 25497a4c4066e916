"""Quality control of the gauges' positions."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.notices import series as series_notices
from regional.series.quality_log import EXCLUDED, FLAGGED, Finding, about_gauge
from regional.sphere import cartesian, nearest

# The limits are judgements. A spacing is the distance to a gauge's third neighbour.
_FEWEST_GAUGES = 5  # to have a usual spacing
_LEAST_SPACING_KM = 5
# A gauge is isolated beyond both of these.
_ISOLATED_SPACINGS = 8
_ISOLATED_KM = 300
# It is misplaced if it is this far out, and a swap or a sign brings it within these spacings.
_MISPLACED_KM = 1000
_MENDED_SPACINGS = 3
_SAME_PLACE_KM = 0.005


def check_positions(stations: pd.DataFrame) -> Iterator[Finding]:
    """Findings for a table of lat and lon that is indexed by station."""
    lat, lon = stations["lat"], stations["lon"]
    absent = lat.isna() | lon.isna()
    origin = (lat == 0) & (lon == 0)
    impossible = (lat.abs() > 90) | (lon.abs() > 360)
    for bad, reason in (
        (absent, series_notices.NO_POSITION()),
        (origin, series_notices.POSITION_AT_ORIGIN()),
        (impossible, series_notices.POSITION_OFF_GLOBE()),
    ):
        for station in stations.index[bad]:
            yield about_gauge(station, "position", EXCLUDED, reason)

    placed = stations[~(absent | origin | impossible)]
    if len(placed) >= _FEWEST_GAUGES:
        xyz = cartesian(placed["lat"], placed["lon"])
        yield from _far_from_the_rest(placed, xyz)
        yield from _coincident(placed.index, xyz)


def _far_from_the_rest(placed: pd.DataFrame, xyz: Array) -> Iterator[Finding]:
    _, first_km, second_km, third_km = nearest(xyz, xyz, 4)[0].T
    spacing = max(float(np.quantile(third_km, 0.75)), _LEAST_SPACING_KM)
    isolated_km = max(_ISOLATED_SPACINGS * spacing, _ISOLATED_KM)
    # The second neighbour decides, so that two gauges with the same slip do not hide each other.
    for gauge in np.flatnonzero(second_km > isolated_km):
        lat, lon = placed["lat"].iloc[gauge], placed["lon"].iloc[gauge]
        mended = cartesian([lon, -lat, lat, -lat], [lat, lon, -lon, -lon])
        mended_km = nearest(np.delete(xyz, gauge, axis=0), mended)[0].min()
        if second_km[gauge] > _MISPLACED_KM and mended_km < _MENDED_SPACINGS * spacing:
            reason = series_notices.POSITION_SWAPPED(lat=lat, lon=lon)
            yield about_gauge(placed.index[gauge], "position", EXCLUDED, reason)
        elif first_km[gauge] > isolated_km:
            reason = series_notices.ISOLATED_GAUGE(km=first_km[gauge])
            yield about_gauge(placed.index[gauge], "isolated", FLAGGED, reason)


def _coincident(names: pd.Index, xyz: Array) -> Iterator[Finding]:
    km, pairs = nearest(xyz, xyz, 2)
    for gauge, twin in enumerate(pairs.max(axis=1)):
        if km[gauge, 1] < _SAME_PLACE_KM and twin > gauge:
            reason = series_notices.COINCIDENT_GAUGES(other=names[twin])
            yield about_gauge(names[gauge], "coincident", FLAGGED, reason)
