"""Checks a gauge that is to be joined to an atlas: its maxima, its place, and whether it is new."""

from __future__ import annotations

import pandas as pd

from regional.checks import (
    argument_place,
    checked_table,
    require_distinct,
    require_filled,
    require_one,
)
from regional.errors import InputError
from regional.idf.depths import beyond_the_gauges
from regional.messages import message
from regional.model.measured import Measured
from regional.model.reach import place_notes, reach
from regional.network.network import Network
from regional.series.codes import code_key
from regional.series.durations import parse_duration
from regional.series.maxima import complete_years
from regional.spatial.sites import Sites
from regional.spatial.terrain import Terrain
from regional.sphere import cartesian, distances

# Inventories round positions to the minute of arc, which moves a gauge by up to this.
_SAME_PLACE_KM = 2
_SAME_CODE_KM = 50  # farther off, the same code is another agency's gauge


def checked_maxima(maxima: object) -> pd.DataFrame:
    """The complete years of one gauge, with one spelling of each duration."""
    numbers, labels = ["year", "depth_mm"], ["duration"]
    table = complete_years(checked_table(maxima, "maxima", numbers, labels, "annual_maxima"))
    require_filled(table, "maxima", numbers)
    require_one(table, "maxima", "station")
    table = table.assign(duration=[str(parse_duration(one)) for one in table["duration"]])
    require_distinct(table, "maxima", ["year", "duration"])
    if (table["depth_mm"] < 0).any():
        cause = message("{depth:g} mm is no annual maximum", depth=table["depth_mm"].min())
        raise InputError(cause, "Leave out the missing years", place=argument_place("maxima"))
    return table


def same_gauge(network: Network, site: Sites, maxima: pd.DataFrame) -> str | None:
    """The code under which an atlas already holds a gauge: by its code, or its place and years."""
    series = network.lmoments[network.lmoments["duration"].isin(maxima["duration"])]
    stations = network.stations[network.stations.index.isin(series["station"])]
    km = distances(cartesian(stations["lat"], stations["lon"]), site.xyz)[:, 0]
    km = pd.Series(km, stations.index)
    if "station" in maxima:
        code = code_key(str(maxima["station"].iloc[0]))
        same = km[(km.index.map(code_key) == code) & (km < _SAME_CODE_KM)]
        if len(same):
            return str(same.idxmin())
    overlap = (series["first"] <= maxima["year"].max()) & (series["last"] >= maxima["year"].min())
    near = km[km.index.isin(series["station"][overlap]) & (km < _SAME_PLACE_KM)]
    return str(near.idxmin()) if len(near) else None


def about_place(reference: Measured, terrain: Terrain, site: Sites) -> list[str]:
    """The atlas's warnings about the gauge's place."""
    if len(site) != 1:
        raise InputError("a gauge has one position", "Give one latitude and one longitude")
    outside, beyond = reach(reference, site)
    if beyond[0]:
        raise beyond_the_gauges()
    return [
        note
        for note, where in place_notes(reference, terrain, site, outside).items()
        if where.any()
    ]
