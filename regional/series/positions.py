"""Quality control of the gauges' positions."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import some
from regional.notices import series as series_notices
from regional.series.quality_log import EXCLUDED, FLAGGED, Finding, about_gauge
from regional.sphere import cartesian, nearest

# The limits are judgements. A spacing is the distance to a gauge's third neighbour.
_FEWEST_GAUGES = 3
_FEWEST_FOR_SPACING = 5  # with fewer, the spacing is that of the closest two
_LEAST_SPACING_KM = 5
# A gauge is isolated beyond both of these.
_ISOLATED_SPACINGS = 8
_ISOLATED_KM = 300
# It is misplaced if it is this far out, and a swap or a sign brings it within these spacings.
_MISPLACED_KM = 1000
_MENDED_SPACINGS = 3
_SAME_PLACE_KM = 0.005
_CROWD = 3  # gauges at one place; two may be a gauge and its successor, or a recorder beside it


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
    km = nearest(xyz, xyz, 4)[0]
    first_km, second_km, spacing = km[:, 1], km[:, 1], float(km[:, 1].min())
    if len(placed) >= _FEWEST_FOR_SPACING:
        # In a small network, the far gauges must not set the spacing.
        second_km, spacing = km[:, 2], float(np.quantile(km[:, 3], 0.75, method="lower"))
    spacing = max(spacing, _LEAST_SPACING_KM)
    isolated_km = max(_ISOLATED_SPACINGS * spacing, _ISOLATED_KM)
    # The second neighbour decides, so that two gauges with the same slip do not hide each other.
    for gauge in np.flatnonzero(second_km > isolated_km):
        lat, lon = placed["lat"].iloc[gauge], placed["lon"].iloc[gauge]
        mended = cartesian([lon, -lat, lat, -lat], [lat, lon, -lon, -lon])
        mended_km = nearest(np.delete(xyz, gauge, axis=0), mended)[0].min()
        if second_km[gauge] > _MISPLACED_KM and mended_km < _MENDED_SPACINGS * spacing:
            reason = series_notices.POSITION_SWAPPED(lat=lat, lon=lon)
            yield about_gauge(placed.index[gauge], "position", EXCLUDED, reason)
            continue
        reason = series_notices.ISOLATED_GAUGE(km=first_km[gauge])
        if first_km[gauge] <= isolated_km:
            reason = series_notices.ISOLATED_PAIR(km=second_km[gauge])
        yield about_gauge(placed.index[gauge], "isolated", FLAGGED, reason)


def _coincident(names: pd.Index, xyz: Array) -> Iterator[Finding]:
    """Each gauge that stands at the place of a later one, with the last of that place."""
    crowded = np.flatnonzero(nearest(xyz, xyz, 2)[0][:, 1] < _SAME_PLACE_KM)
    for gauge in crowded:
        last = crowded[np.linalg.norm(xyz[crowded] - xyz[gauge], axis=1) < _SAME_PLACE_KM][-1]
        if last != gauge:
            reason = series_notices.COINCIDENT_GAUGES(other=names[last])
            yield about_gauge(names[gauge], "coincident", FLAGGED, reason)


def position_notices(log: pd.DataFrame, usable: pd.DataFrame) -> list[str]:
    """Warnings for the gauges in use that share a position, or lie far from the rest."""
    flagged = log[(log["action"] == FLAGGED) & log["station"].isin(usable["station"])]
    notices: list[str] = []
    places: dict[str, list[str]] = {}
    for row in flagged[flagged["check"] == "coincident"].itertuples():
        places.setdefault(row.reason.values["other"], []).append(row.station)
    if crowds := [[*rest, last] for last, rest in places.items() if len(rest) + 1 >= _CROWD]:
        names = [name for crowd in sorted(crowds, key=len, reverse=True) for name in crowd]
        notices.append(series_notices.GAUGES_AT_ONE_PLACE(count=len(names), stations=some(names)))
    if len(far := flagged[flagged["check"] == "isolated"]):
        farthest = max(reason.values["km"] for reason in far["reason"])
        notices.append(series_notices.GAUGES_FAR_AWAY(stations=some(far["station"]), km=farthest))
    return notices
