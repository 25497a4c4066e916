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
from regional.idf.equation import UNITS
from regional.language import Translator, translator
from regional.model.fitting import REGIONAL
from regional.model.model import SUPPORT_KM
from regional.model.validation import LEAVE_ONE_OUT, OURS
from regional.report.overview import Overview
from regional.report.pages import render
from regional.series.durations import parse_duration
from regional.sphere import unwrap


def _packed(values: Array, step: float = 1) -> dict[str, Any]:
    """Whole multiples of `step`, as deflated differences from place to place, in byte planes."""
    whole = np.round(np.nan_to_num(np.moveaxis(values, 0, -1)) / step).astype("<i4").ravel()
    change = np.diff(whole, prepend=np.int32(0))
    planes = ((change << 1) ^ (change >> 31)).astype("<i4").view(np.uint8).reshape(-1, 4).T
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
        "units": _(UNITS),
        "valid": _("valid for"),
        "worst": _("worst error"),
        "nearest": _("Nearest gauge"),
        "support": _("Station-years"),
    }


def _data(atlas: Atlas, overview: Overview, _: Translator) -> dict[str, Any]:
    maps, values, boundary = overview.maps, overview.values, atlas.findings.network.boundary
    (basis, bases), (note, notes) = (
        pd.factorize(values[name].ravel()) for name in ("basis", "note")
    )
    source, sources = pd.factorize(values["gauge_duration"].ravel())
    layers = {
        "source": _packed(source.reshape(values["gauge_duration"].shape)),
        "depth": _packed(np.log(values["depth"]), 0.001),
        "spread": _packed(np.log(values["upper"] / values["depth"]), 0.002),
        "index": _packed(np.log(values["index"]), 0.001),
        "region": _packed(values["region"]),
        "basis": _packed(basis.reshape(values["basis"].shape)),
        "note": _packed(note.reshape(values["note"].shape)),
        "cells": _packed(overview.cells),
    }
    if maps.fitted:
        steps = {"K": 0.01, "a": 1e-4, "b": 0.01, "c": 1e-4, "max_error_pct": 0.1}
        layers |= {name: _packed(values[name], step) for name, step in steps.items()}
    stations, scores, centre = atlas.stations, atlas.validation, boundary.centroid.x
    assert scores is not None
    errors = (
        scores[(scores["scheme"] == LEAVE_ONE_OUT) & (scores["method"] == OURS)]
        .groupby("duration")["mae_pct"]
        .mean()
    )
    lengths = atlas.findings.network.lmoments.pivot(index="station", columns="duration", values="n")
    years = lengths.max(axis=1)
    records = lengths.reindex(index=stations["station"], columns=sources).fillna(0).astype(int)
    durations = [(text, parse_duration(text)) for text in maps.durations]
    return {
        "language": _.language,
        "words": _words(_),
        "colours": AREAS,
        "grid": {
            "x": maps.grid.x.round(6).tolist(),
            "y": maps.grid.y.round(6).tolist(),
            "step": maps.grid.step,
            "km": maps.grid.resolution_km,
        },
        "layers": layers,
        "durations": [
            {
                "name": t,
                "label": _.duration(t),
                "minutes": d.minutes,
                "fixed": d.fixed,
                "error": errors.get(str(d)),
            }
            for t, d in durations
        ],
        "reference": [str(d) for text, d in durations].index(atlas.durations[0]),
        "periods": maps.periods.tolist(),
        "fitted": [_.duration(text) for text in maps.fitted[:1] + maps.fitted[-1:]],
        "bases": [{"name": name, "label": "+".join(map(_, name.split("+")))} for name in bases],
        "sources": [
            {"name": name, "label": _.duration(name), "years": records[name].tolist()}
            for name in sources
        ],
        "supportKm": SUPPORT_KM,
        "notes": [[_(text) for text in joined.split("\n") if text] for joined in notes],
        "regions": atlas.model.zones.names,
        "stepped": atlas.growth_method in REGIONAL,
        "outline": _lines([boundary], maps.grid.step / 4),
        "borders": _lines(atlas.model.zones.polygons(boundary), maps.grid.step / 4),
        "gauges": [
            {
                "code": s.station,
                "name": s.name,
                "lat": s.lat,
                "lon": float(unwrap(s.lon, centre)),
                "years": int(years[s.station]),
            }
            for s in stations.itertuples()
        ],
        "places": [
            {"name": p.name, "lat": p.lat, "lon": float(unwrap(p.lon, centre))}
            for p in overview.places.itertuples()
        ],
    }


def write_explorer(atlas: Atlas, overview: Overview, path: Path, language: str) -> None:
    _ = translator(language)
    render(
        "explorer.html",
        path,
        _,
        atlas=atlas,
        title=atlas.name,
        support_note=_(
            f"Station-years are those within {SUPPORT_KM} km. Where a duration is derived from "
            "another, the gauges are those of the duration in brackets."
        ),
        data=_data(atlas, overview, _),
        plotly=Markup(get_plotlyjs()),
    )
