"""An atlas's answers as tables: of depths, of equations, and of its gauges."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from regional.idf.depths import Depths
from regional.idf.equation import Equation
from regional.messages import joined
from regional.model.findings import Findings
from regional.model.reach import BEYOND
from regional.spatial.sites import Sites
from regional.spatial.zones import Zones

_PLACE = ["point", "lat", "lon"]


def depth_table(points: pd.DataFrame, found: Depths, regions: Zones) -> pd.DataFrame:
    """A row for each point, duration and return period."""
    names = np.array(regions.names)[regions.locate(Sites.at(points["lat"], points["lon"]))]
    names = np.where(found.notes[BEYOND][:, 0, 0], "", names)
    table = found.table()
    point = np.repeat(np.arange(len(points)), found.depth[0].size)
    table.insert(table.columns.get_loc("basis"), "region", names[point])
    return points[_PLACE].iloc[point].reset_index(drop=True).join(table)


def equation_table(
    points: pd.DataFrame, found: Depths, equations: list[Equation | None]
) -> pd.DataFrame:
    """A row for each segment of each point's equation; an empty one where a point has none."""
    assert found.support is not None
    assert found.climate is not None
    holds = {note: where.sum(axis=(1, 2)) > 0 for note, where in found.notes.items()}
    segments: list[dict[str, Any]] = []
    point, notes = [], []
    for number, equation in enumerate(equations):
        rows = equation.rows() if equation else [{}]
        segments += rows
        point += [number] * len(rows)
        own = [note for note, where in holds.items() if where[number]]
        notes.append(joined(own + (equation.notices if equation else []), " "))
    about = pd.DataFrame(
        {
            "basis": [" ".join(dict.fromkeys(bases)) for bases in found.basis],
            "note": pd.Series(notes, dtype=object),
            # An equation is as well supported as its worst duration.
            "nearest_gauge_km": found.support.km.max(axis=1).round(1),
            "station_years": found.support.years.min(axis=1).astype(int),
            **found.climate.by_site(),
        }
    )
    parts = points[_PLACE].iloc[point], pd.DataFrame(segments), about.iloc[point]
    return pd.concat([part.reset_index(drop=True) for part in parts], axis=1)


def station_table(findings: Findings, duration: str) -> pd.DataFrame:
    """Every gauge, with its region, and its L-moments and discordancy at one duration."""
    network, partition = findings.network, findings.partition
    table = network.stations[["name", "lat", "lon", "elevation_m"]]
    table = table.assign(region=np.array(partition.zones.names)[partition.labels_of(table)])
    ratios = ["t", "t3", "t4", "t5"]
    table = table.join(network.gauges(duration)[["duration", "n", "mean", *ratios]])
    table.loc[table["n"] < network.long_years, ratios] = np.nan  # the region's are used
    tests = [region.tests for region in findings.regions_at(duration)]
    table["D"] = table.index.map({station: d for test in tests for station, d in test.D.items()})
    table["discordant"] = table.index.isin([one for test in tests for one in test.discordant])
    return table.astype({"n": "Int64"}).reset_index()
