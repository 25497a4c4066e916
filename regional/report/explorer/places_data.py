"""What js/search looks in: towns, the study's places, gauges, and the UTM systems of the area."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from pyproj import CRS, Proj, Transformer
from pyproj.aoi import AreaOfInterest
from pyproj.database import query_crs_info
from pyproj.enums import PJType

from regional.atlas.atlas import Atlas
from regional.geography.layers import Box, countries_at
from regional.geography.towns import countries, towns
from regional.report.explorer.map_data import drawn_box
from regional.sphere import unwrap

_UTM_NAME = re.compile(r"UTM zone (\d+[NS])$")
# Datums on these ellipsoids lie within a few metres of WGS 84, and need no shift.
_MODERN_ELLIPSOIDS = ("GRS 1980", "WGS 84")


def _towns(atlas: Atlas) -> dict[str, Any]:
    """Those on the map, and all of the gauges' countries, so that a shared name is noticed."""
    network = atlas.findings.network
    home = countries_at(network.stations["lat"], network.stations["lon"])
    table, box = towns(), drawn_box(network.boundary)
    lon = unwrap(table["lon"], (box.west + box.east) / 2)
    drawn = (lon >= box.west) & (lon <= box.east) & table["lat"].between(box.south, box.north)
    table = table[drawn | table["country"].isin(home)]
    texts = ("name", "state", "state_name", "country", "other_names")
    names = countries().loc[table["country"].unique(), ["iso3", "name", "name_pt"]]
    return {
        **{column: table[column].tolist() for column in texts},
        **{column: table[column].to_numpy() for column in ("lat", "lon")},
        "countries": {row[0]: list(row) for row in names.itertuples()},
        "home": home,
    }


def _located(table: pd.DataFrame) -> dict[str, Any]:
    numbers = {column: table[column].to_numpy(float) for column in ("lat", "lon", "elevation_m")}
    return numbers | {"name": table["name"].fillna("").astype(str).tolist()}


def _records(atlas: Atlas, duration: str) -> dict[str, Any]:
    """One duration's L-moments and maxima. `gauge` is the row of each among the stations."""
    network = atlas.findings.network
    table, maxima = network.gauges(duration).copy(), network.series(duration)
    table.loc[table["n"] < network.long_years, ["t", "t3", "t4"]] = np.nan  # the region's are used
    columns = ("n", "first", "last", "mean", "t", "t3", "t4")
    return {
        "duration": duration,
        "gauge": network.stations.index.get_indexer(table.index),
        **{column: table[column].to_numpy(np.float32) for column in columns},
        "maxima": {
            "gauge": network.stations.index.get_indexer(maxima["station"]),
            "year": maxima["year"].to_numpy(int),
            "depth": maxima["depth_mm"].to_numpy(np.float32),
        },
    }


@cache
def _to_wgs84(datum: CRS) -> Transformer:
    """Kept, since it is slow to find and serves all of a datum's zones."""
    return Transformer.from_crs(datum, "EPSG:4326", always_xy=True)


def _datum_shift(crs: CRS, zone: str, box: Box) -> list[float]:
    """The metres east and north from a UTM system to WGS 84's, in its part of the box."""
    if crs.ellipsoid is None or crs.ellipsoid.name in _MODERN_ELLIPSOIDS or not crs.area_of_use:
        return [0, 0]
    used = crs.area_of_use
    lat = (max(box.south, used.south) + min(box.north, used.north)) / 2
    lon = (max(box.west, used.west) + min(box.east, used.east)) / 2
    modern = Proj(proj="utm", zone=int(zone[:-1]), south=zone.endswith("S"), ellps="WGS84")
    own = Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True).transform(lon, lat)
    moved = modern(*_to_wgs84(crs.geodetic_crs).transform(lon, lat))
    return np.subtract(moved, own).round(1).tolist()


def _utm_systems(box: Box) -> dict[str, dict[str, Any]]:
    """By EPSG code, the UTM systems that are used in a box."""
    west, east = unwrap([box.west, box.east], 0).tolist()
    area = AreaOfInterest(west, box.south, east, box.north)
    systems = {}
    for info in query_crs_info("EPSG", PJType.PROJECTED_CRS, area):
        if found := _UTM_NAME.search(info.name):
            shift = _datum_shift(CRS.from_epsg(info.code), found[1], box)
            if np.isfinite(shift).all():
                systems[info.code] = {"zone": found[1], "shift": shift}
    return systems


def places_data(atlas: Atlas) -> dict[str, Any]:
    """Everything that has a name, by column."""
    network = atlas.findings.network
    no_places = pd.DataFrame(columns=["name", "lat", "lon", "elevation_m"])
    return {
        "towns": _towns(atlas),
        "places": _located(atlas.findings.tables.get("places", no_places)),
        "gauges": _located(network.stations) | {"code": network.stations.index.tolist()},
        "records": [_records(atlas, duration) for duration in atlas.durations],
        "utm": _utm_systems(Box(*network.boundary.bounds)),
    }
