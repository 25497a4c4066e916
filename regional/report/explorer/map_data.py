"""What js/map draws: the coloured layers, the regions and the geography."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.colors import to_hex

from regional.arrays import Array
from regional.atlas.atlas import Atlas
from regional.exports.vectors import round_levels
from regional.figures.base_map import LAND, SEA, WATER
from regional.figures.maps import area_colours
from regional.geography.layers import LAYERS, Box, layer
from regional.report.explorer.packing import paths
from regional.report.overview import Overview
from regional.series.durations import parse_duration

_SURROUNDINGS = 0.7  # of the study area's longer side, drawn all around it
_LEAST_SURROUNDINGS_DEGREES = 2
_MERCATOR_LIMIT = 85  # degrees of latitude
_DETAIL = 1 / 12_000  # of the drawn box's height
_CLASSES = 8  # about as many shades of one scale as the eye can match to a legend
_SCALE_SHARE = (0.005, 0.995)  # the classes follow the bulk, and their ends take the rest
_STEPS = 254  # a layer only colours the map, so one byte for each cell will do


def drawn_box(boundary: shapely.Geometry) -> Box:
    """The study area and its surroundings, as far as the map can be panned."""
    west, south, east, north = boundary.bounds
    margin = max(_SURROUNDINGS * max(east - west, north - south), _LEAST_SURROUNDINGS_DEGREES)
    sideways = min(margin, (360 - (east - west)) / 2)
    south, north = max(south - margin, -_MERCATOR_LIMIT), min(north + margin, _MERCATOR_LIMIT)
    return Box(west - sideways, south, east + sideways, north)


def _coloured(values: Array, scale: str) -> dict[str, Any]:
    """One layer's classes, and its cells as differences of bytes, in which 0 is no value."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    step = (high - low) / _STEPS or 1.0
    cells = np.nan_to_num(np.round((values - low) / step) + 1).astype(np.uint8)
    breaks = round_levels(np.nanquantile(values, _SCALE_SHARE), _CLASSES)[1:-1].round(9)
    colours = colormaps[scale](np.linspace(0.05, 0.9, len(breaks) + 1))
    return {
        "low": low,
        "step": step,
        "changes": np.diff(cells, prepend=np.uint8(0)),
        "breaks": breaks.tolist(),
        "colours": [to_hex(colour) for colour in colours],
    }


def _layers(overview: Overview) -> dict[str, Any]:
    """Lists by duration and return period. Both scales darken steadily, so need no hue."""
    values = overview.values
    depth = values["depth"]
    half_width = 100 * (values["upper"] - values["lower"]) / 2 / depth

    def coloured(cells: Array, scale: str) -> list[list[dict[str, Any]]]:
        return [[_coloured(one, scale) for one in row] for row in np.moveaxis(cells, 0, -1)]

    return {
        "depth": coloured(depth, "YlGnBu"),
        "uncertainty": coloured(half_width, "YlOrBr"),
        "index": [[_coloured(values["index"], "YlGnBu")]],
    }


def _regions(atlas: Atlas, tolerance: float) -> list[dict[str, Any]]:
    zones = atlas.model.zones
    shapes = zones.polygons(atlas.findings.network.boundary)
    return [
        {
            "name": name,
            "colour": colour,
            "centre": shapely.maximum_inscribed_circle(shape).coords[0][::-1],
            "outline": paths(shape.simplify(tolerance)),
        }
        for name, shape, colour in zip(zones.names, shapes, area_colours(shapes), strict=True)
        if not shape.is_empty
    ]


def map_data(atlas: Atlas, overview: Overview) -> dict[str, Any]:
    """The grid with its layers, and the shapes that are drawn under and over it."""
    boundary, maps, output = atlas.findings.network.boundary, overview.maps, atlas.study.output
    box, grid = drawn_box(boundary), maps.grid
    tolerance = _DETAIL * (box.north - box.south)
    rows, columns = grid.shape
    return {
        "box": box._asdict(),
        "bounds": Box(*boundary.bounds)._asdict(),
        "area": paths(boundary.simplify(tolerance / 4)),
        "geography": {name: paths(layer(name, box, tolerance)) for name in LAYERS},
        "colours": {"sea": SEA, "land": LAND, "water": WATER},
        "regions": _regions(atlas, tolerance),
        "grid": {
            "west": grid.west,
            "north": grid.north,
            "step": grid.step,
            "rows": rows,
            "columns": columns,
            "cells": overview.cells,
        },
        "durations": [asdict(parse_duration(name)) for name in maps.durations],
        "periods": maps.periods.tolist(),
        "layers": _layers(overview),
        "tiles": output.tiles,
    }
