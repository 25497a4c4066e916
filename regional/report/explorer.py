"""explorer.html: the atlas as one page that works offline."""

from __future__ import annotations

import base64
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from regional.arrays import Array
from regional.atlas.atlas import Atlas
from regional.figures.style import AREAS
from regional.language import Translator, translator
from regional.language.translation import separated
from regional.model.field import SUPPORT_KM
from regional.model.method import REGIONAL
from regional.model.validation import LEAVE_ONE_OUT, OURS
from regional.report.overview import Overview
from regional.report.pages import render
from regional.series.durations import parse_duration
from regional.sphere import unwrap

# The steps to which values are rounded for the page. 0.001 of a logarithm is 0.1 %.
_LOG_STEP, _LOG_SPREAD_STEP = 0.001, 0.002
_EQUATION_STEPS = {"K": 0.01, "a": 1e-4, "b": 0.01, "c": 1e-4, "max_error_pct": 0.1}
_OUTLINE_CELLS = 0.25  # how far a simplified border may stray


def _packed(values: Array, step: float = 1) -> dict[str, Any]:
    """Whole multiples of `step`, as deflated differences from place to place, in byte planes."""
    whole = np.round(np.nan_to_num(np.moveaxis(values, 0, -1)) / step).astype("<i4").ravel()
    change = np.diff(whole, prepend=np.int32(0))
    zigzag = (change << 1) ^ (change >> 31)  # small negative numbers become small positive ones
    planes = zigzag.astype("<i4").view(np.uint8).reshape(-1, 4).T
    return {"step": step, "data": base64.b64encode(zlib.compress(planes.tobytes())).decode()}


def _lines(shapes: list[shapely.Geometry], tolerance: float) -> list[list[float | None]]:
    """Longitudes and latitudes of all rings, with gaps between them."""
    rings = shapely.get_rings(shapely.get_parts(shapely.simplify(shapes, tolerance)))
    points = [
        point
        for ring in rings
        for point in [*shapely.get_coordinates(ring).round(4).tolist(), [None, None]]
    ]
    return [[point[axis] for point in points] for axis in (0, 1)]


def _words(_: Translator) -> dict[str, str]:
    """The texts that the script writes."""
    return {
        "years": _("years"),
        "duration": _("Duration"),
        "basis": _("Basis"),
        "error": _("Validated error"),
        "intensity": _("Intensity (mm/h)"),
        "region": _("Region"),
        "gauges": _("Gauges"),
        "outside": _("That point is outside the study area."),
        "unknown": _("Type latitude and longitude, or the name of a place."),
        "cell": _("Interpolated between map cells of"),
        "units": _("i in mm/h, t in minutes, T in years"),
        "valid": _("valid for"),
        "worst": _("worst error"),
        "nearest": _("Nearest gauge"),
        "support": _("Station-years"),
    }


def _numbered(texts: Array) -> tuple[dict[str, Any], list[str]]:
    """A layer of texts as packed numbers, and the text of each number."""
    cells = texts.ravel().tolist()
    numbers = {text: number for number, text in enumerate(dict.fromkeys(cells))}
    layer = np.array([numbers[text] for text in cells]).reshape(texts.shape)
    return _packed(layer), list(numbers)


def _layers(atlas: Atlas, overview: Overview, _: Translator) -> dict[str, Any]:
    """The packed layers, and what the numbers of the three layers of text stand for."""
    values = overview.values
    layers = {
        "depth": _packed(np.log(values["depth"]), _LOG_STEP),
        "spread": _packed(np.log(values["upper"] / values["depth"]), _LOG_SPREAD_STEP),
        "index": _packed(np.log(values["index"]), _LOG_STEP),
        "region": _packed(values["region"]),
        "cells": _packed(overview.cells),
    }
    if overview.maps.fitted:
        layers |= {name: _packed(values[name], step) for name, step in _EQUATION_STEPS.items()}
    layers["basis"], bases = _numbered(values["basis"])
    layers["note"], notes = _numbered(values["note"])
    layers["source"], sources = _numbered(values["gauge_duration"])
    years = _record_lengths(atlas).reindex(columns=sources, fill_value=0)
    return {
        "layers": layers,
        "bases": [{"name": name, "label": _.label(name)} for name in bases],
        "notes": [
            {"text": note, "labels": [_(notice) for notice in separated(note)]} for note in notes
        ],
        "sources": [
            {"name": name, "label": _.duration(name), "years": years[name].tolist()}
            for name in sources
        ],
    }


def _record_lengths(atlas: Atlas) -> pd.DataFrame:
    """Years of record, with a row for each gauge and a column for each duration."""
    years = atlas.findings.network.lmoments.pivot(index="station", columns="duration", values="n")
    return years.reindex(atlas.stations["station"]).fillna(0).astype(int)


def _durations(atlas: Atlas, names: list[str], _: Translator) -> list[dict[str, Any]]:
    """Each duration, with its leave-one-out error in per cent if it was observed."""
    scores = atlas.validation
    assert scores is not None
    ours = scores[(scores["scheme"] == LEAVE_ONE_OUT) & (scores["method"] == OURS)]
    errors = ours.groupby("duration")["mae_pct"].mean()
    return [
        {
            "name": name,
            "label": _.duration(name),
            "minutes": duration.minutes,
            "fixed": duration.fixed,
            "error": errors.get(str(duration)),
        }
        for name, duration in zip(names, map(parse_duration, names), strict=True)
    ]


def _geography(atlas: Atlas, overview: Overview) -> dict[str, Any]:
    """The grid, and what is drawn over it."""
    grid, boundary = overview.maps.grid, atlas.findings.network.boundary
    years = _record_lengths(atlas).max(axis=1)

    def located(row: Any) -> dict[str, Any]:
        lon = float(unwrap(row.lon, boundary.centroid.x))
        return {"name": row.name, "lat": row.lat, "lon": lon}

    return {
        "grid": {
            "x": grid.x.round(6).tolist(),
            "y": grid.y.round(6).tolist(),
            "step": grid.step,
            "km": grid.resolution_km,
        },
        "outline": _lines([boundary], _OUTLINE_CELLS * grid.step),
        "borders": _lines(atlas.model.zones.polygons(boundary), _OUTLINE_CELLS * grid.step),
        "regions": atlas.model.zones.names,
        "gauges": [
            located(gauge) | {"code": gauge.station, "years": int(years[gauge.station])}
            for gauge in atlas.stations.itertuples()
        ],
        "places": [located(place) for place in overview.places.itertuples()],
    }


def _data(atlas: Atlas, overview: Overview, _: Translator) -> dict[str, Any]:
    """All that explorer.js reads."""
    maps = overview.maps
    standard_names = [str(parse_duration(name)) for name in maps.durations]
    return {
        "language": _.language,
        "brazilianCsv": atlas.study.output.spreadsheet == "brazilian",
        "words": _words(_),
        "colours": AREAS,
        "durations": _durations(atlas, maps.durations, _),
        "reference": standard_names.index(atlas.durations[0]),
        "periods": maps.periods.tolist(),
        "fitted": [_.duration(name) for name in maps.fitted[:1] + maps.fitted[-1:]],
        "supportKm": SUPPORT_KM,
        "stepped": atlas.growth_method in REGIONAL,
        **_layers(atlas, overview, _),
        **_geography(atlas, overview),
    }


def write_explorer(atlas: Atlas, overview: Overview, path: Path, language: str) -> None:
    """Write the page, with its data and Plotly inside it. The atlas must have been validated."""
    _ = translator(language)
    render(
        "explorer.html",
        path,
        _,
        atlas=atlas,
        title=_.study_text(atlas.name),
        support_km=SUPPORT_KM,
        data=_data(atlas, overview, _),
        plotly=Markup(get_plotlyjs()),
    )
