"""The tables that are written beside an atlas."""

from __future__ import annotations

import pandas as pd

from regional.atlas.atlas import Atlas
from regional.model.climate import sums_table


def fit_tables(atlas: Atlas) -> dict[str, pd.DataFrame]:
    """By file name. The first three are always there; the rest only if they have rows."""
    findings = atlas.findings
    always = {"stations": atlas.stations, "screening": atlas.screening, "regions": atlas.regions}
    others = {
        "lmoments": findings.network.lmoments.rename(
            columns={"first": "first_year", "last": "last_year"}
        ),
        "maxima_used": findings.network.maxima,
        "screening_tests": findings.tables["tests"],
        "refinement": findings.partition.changes,
        "gridded": findings.tables.get("gridded", pd.DataFrame()),
        "trend": atlas.trend.table() if atlas.trend else pd.DataFrame(),
        "trend_sums": sums_table(findings.network),
    }
    return always | {name: table for name, table in others.items() if len(table)}


def place_tables(atlas: Atlas, with_equations: bool) -> dict[str, pd.DataFrame]:
    """Depths, and equations, at the study's places."""
    if (places := atlas.findings.tables.get("places")) is None:
        return {}
    output = atlas.study.output
    where = places["lat"], places["lon"], places["elevation_m"]
    found = {
        "places_idf": atlas.idf(
            *where, output.durations or None, output.return_periods, places["point"]
        )
    }
    if with_equations:
        found["places_equations"] = atlas.equations(
            *where, None, output.return_periods, places["point"]
        )
    names = dict(zip(places["point"], places["name"], strict=True))
    for table in found.values():
        table.insert(1, "name", table["point"].map(names))
    return found
