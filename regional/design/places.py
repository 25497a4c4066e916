"""An atlas's depths at a location, be it a point, a point with an area, or a polygon."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from regional.arrays import Array
from regional.atlas.atlas import Atlas
from regional.errors import InputError
from regional.geography.coordinates import likely_slip
from regional.geography.layers import countries_at
from regional.geography.location import Location, sample_points
from regional.idf.areal import DEFAULT_REDUCTION, checked_area
from regional.idf.catchments import Source, averaged, reduced
from regional.idf.curves import PERIODS, Curves
from regional.idf.depths import DURATIONS, Depths, Durations, beyond_the_gauges
from regional.idf.warming import Climate
from regional.messages import Message
from regional.sphere import cartesian, geographic

# A corrected position is suggested only if a gauge is this near it.
_COVERED_KM = 150


def countries_of(atlas: Atlas) -> list[str]:
    """The countries in which the atlas has gauges."""
    return countries_at(*geographic(atlas.model.measured[0].xyz))


def slip_finder(atlas: Atlas) -> Callable[[Location], Message | None]:
    """A function that says what was probably mistyped in a position that gets no number."""
    gauges = atlas.model.measured[0].xyz

    def covered(lat: float, lon: float) -> bool:
        return bool(np.linalg.norm(gauges - cartesian(lat, lon), axis=1).min() < _COVERED_KM)

    def slip(place: Location) -> Message | None:
        typed_in_degrees = not (place.town or place.projected or place.shape)
        return likely_slip(place.lat, place.lon, covered) if typed_in_degrees else None

    return slip


def source_of(
    atlas: Atlas, places: Sequence[Location], reduction: str, climate: Mapping[str, Any]
) -> Source:
    """The depths at some points, or over one polygon. `climate` is passed on to the atlas."""
    shape = places[0].shape
    lat, lon, elevation = np.array([(p.lat, p.lon, p.elevation) for p in places], float).T
    if shape is not None:
        lat, lon, weights = sample_points(shape)

    def depths(
        durations: Durations, periods: Array, usual: str, asked: Climate | None = None
    ) -> Depths:
        when = asked.keywords() if asked else climate
        found = atlas.depths(lat, lon, elevation, durations, periods, usual, **when)
        return found if shape is None else averaged(found, weights)

    km2 = np.array([place.km2 for place in places], float)
    if np.isnan(km2).all():
        return depths
    checked_area(km2[~np.isnan(km2)])
    return reduced(depths, km2, reduction)


def curves_at(
    atlas: Atlas, place: Location, reduction: str = DEFAULT_REDUCTION, **climate: Any
) -> Curves:
    """A location's curves. One that gets no number is refused, with the likely slip."""
    source = source_of(atlas, [place], reduction, {})
    if np.isnan(source(None, np.array(PERIODS[:1], float), DURATIONS).depth).any():
        if place.town or place.projected or place.shape:
            raise InputError("the place is far beyond the gauges", "Use an atlas that covers it")
        raise beyond_the_gauges(slip_finder(atlas)(place))
    return Curves(source, Climate.of(**climate))


def _is_polygon_in_degrees(shape: Any) -> bool:
    if not shapely.is_geometry(shape):
        return False
    west, south, east, north = shapely.bounds(shape)
    return -90 <= south < north <= 90 and -360 <= west < east <= 360 and shape.area > 0


def catchment_curves(
    atlas: Atlas, polygon: shapely.Geometry, reduction: str = DEFAULT_REDUCTION
) -> Curves:
    """The curves of a catchment: the atlas's mean over its outline, reduced for its area.

    Parameters
    ----------
    atlas
        A fitted atlas.
    polygon
        The outline in longitude and latitude, as a Shapely polygon.
    reduction
        The formula: "leclerc-schaake", "dnit", "koutsoyiannis", "arr" or "none".

    Returns
    -------
    Curves
        Its tables end with the area in km² and each areal factor.
    """
    if not _is_polygon_in_degrees(polygon):
        raise InputError(
            "this is no polygon in longitude and latitude",
            "Give one Shapely polygon, after to_crs(4326)",
        )
    return curves_at(atlas, Location.of_polygon(shapely.make_valid(polygon)), reduction)
