"""Finds the atlas that a gauge belongs to, and the gauge's place in it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas
from regional.atlas.examples import EXAMPLES, example, example_folder
from regional.geography.coordinates import likely_slip
from regional.geography.layers import countries_at
from regional.model.reach import reach
from regional.notices import site as site_notices
from regional.series.codes import code_key
from regional.spatial.zones import in_brazil
from regional.sphere import cartesian

# ANA's codes have eight digits, often written without leading zeros, and INMET's are as in A801.
_BRAZILIAN_CODE = re.compile(r"\d{6,8}|[A-Za-z]\d{3}")
# A judgement: inventories round to a minute of arc, and a gauge may be moved across a town.
_SAME_PLACE_KM = 10


@dataclass(frozen=True)
class Place:
    """A gauge's name and position, which are blank and NaN where unknown."""

    name: str
    lat: float
    lon: float
    elevation_m: float
    notices: list[str] = field(default_factory=list)


@cache
def _brazil() -> Atlas:
    return example("brazil")


def named_atlas(name: str, folder: Path, given: Atlas | None) -> Atlas | None:
    """The atlas that a [[site]] entry names; for `auto`, the one that was `given`, if any."""
    if name in ("auto", "none"):
        return given if name == "auto" else None
    if name in EXAMPLES and not (folder / name).is_dir():
        return example(name)
    return Atlas.open(folder / name)


def national_atlas(place: Place) -> Atlas | None:
    """The `brazil` example, for a gauge in that country."""
    if np.isnan(place.lat) or not _in_brazil(place.lat, place.lon):
        return None
    return _brazil()


def covers(atlas: Atlas, place: Place) -> bool:
    """Whether a gauge stands within the reach of an atlas's own."""
    if np.isnan(place.lat):
        return False
    outside, _ = reach(atlas.model.measured[0], atlas.model.terrain.sites(place.lat, place.lon))
    return not outside[0]


def found_by_code(station: str, place: Place, atlas: Atlas | None) -> Place:
    """The place of a gauge without a position, from the atlas's gauges or else from Brazil's."""
    if not np.isnan(place.lat):
        return place
    tables = [atlas.findings.network.stations] if atlas else []
    if _BRAZILIAN_CODE.fullmatch(station):
        path = example_folder("brazil") / "inputs" / "stations.csv"
        tables.append(pd.read_csv(path, dtype={"station": str}, index_col="station"))
    for stations in tables:
        rows = stations[stations.index.map(code_key) == code_key(station)]
        if len(rows) == 1:
            row = rows.iloc[0].fillna({"name": ""})
            position = {"lat": row["lat"], "lon": row["lon"]}
            notice = site_notices.POSITION_FROM_CODE(
                station=station, name=row["name"] or station, **position
            )
            known = {"name": place.name or row["name"], "elevation_m": row["elevation_m"]}
            return replace(place, **position, **known, notices=[notice])
    return place


def _in_brazil(lat: float, lon: float) -> bool:
    return bool(in_brazil(np.array([lat]), np.array([lon]))[0])


def position_doubts(station: str, used: Place, recorded: Place, atlas: Atlas | None) -> list[str]:
    """Warnings if the position that is `used` is far from the `recorded` one, or at sea."""
    if np.isnan(used.lat):
        return []
    known = found_by_code(station, recorded, atlas)
    km = float(np.linalg.norm(cartesian(used.lat, used.lon) - cartesian(known.lat, known.lon)))
    if km > _SAME_PLACE_KM:
        return [site_notices.POSITION_DIFFERS(station=station, km=km, lat=known.lat, lon=known.lon)]
    if _in_brazil(used.lat, used.lon):
        return []
    # The outlines lack small islands, so the sea alone is no proof of a slip.
    advice = likely_slip(used.lat, used.lon, _in_brazil)
    if advice and not countries_at(used.lat, used.lon):
        return [site_notices.POSITION_AT_SEA(station=station, advice=advice)]
    return []
