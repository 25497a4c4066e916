"""Writes and reads site.json, which keeps one gauge's curves (docs/atlas-file.md)."""

from __future__ import annotations

import json
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from regional.atlas.file import FORMAT_VERSION, check_version
from regional.atlas.schema.ratios import ratios_record, read_ratios
from regional.errors import InputError
from regional.frequency.distributions import Distribution, family
from regional.frequency.tabulated import VARIATES
from regional.legacy.site import OldSiteModel
from regional.model.joining import JoinedModel
from regional.series.months import parse_months, season_label
from regional.site.joined_file import joined_record, read_joined
from regional.site.model import AnySiteModel, SiteModel
from regional.site.seasons import read_seasons, seasons_record, with_local_seasons
from regional.spatial.zones import Zones
from regional.unfinished import refuse_half_moved

SITE_FILE = "site.json"


def _record(model: AnySiteModel) -> dict[str, Any]:
    zones = model.ratios.zones
    curves = [
        {
            "duration": duration,
            "distribution": model.distributions[row].name,
            "parameters": model.distributions[row].named_parameters(),
            "factor": model.factors[row],
            "log_deviations": model.deviations[row].tolist(),
        }
        for row, duration in enumerate(model.durations)
    ]
    own: dict[str, Any]
    if isinstance(model, OldSiteModel):  # it keeps its answers only in its own format
        own = {"format_version": 2, "averaged": model.averaged}
    else:
        own = {"format_version": FORMAT_VERSION, "smooth": model.smooth}
        own["record_years"] = model.record_years
        own["months"] = model.months and season_label(model.months)
        own |= {"seasonal_maxima": model.seasonal_maxima, "seasons": seasons_record(model.seasons)}
        if isinstance(model.joined, JoinedModel) and model.joined.local.seasons:
            own["joined_seasons"] = seasons_record(model.joined.local.local_seasons)
    return {
        **own,
        "station": model.station,
        "lat": None if np.isnan(model.lat) else float(model.lat),
        "lon": None if np.isnan(model.lon) else float(model.lon),
        "years": model.years,
        "return_periods": "partial" if model.partial_periods else "annual",
        "gumbel_variates": VARIATES.tolist(),
        "curves": curves,
        "warming_c": model.warmings,
        "rate": model.rate,
        "ratios": ratios_record(model.ratios),
        "ratio_zones": zones and {"name": zones.names, "wkb": [s.wkb_hex for s in zones.shapes]},
        "joined": model.joined and joined_record(model.joined),
    }


def _distribution(curve: dict[str, Any]) -> Distribution:
    names = family(curve["distribution"]).parameters
    return Distribution(curve["distribution"], tuple(curve["parameters"][name] for name in names))


def _model(record: dict[str, Any]) -> AnySiteModel:
    curves, zones = record["curves"], record["ratio_zones"]
    if zones:
        zones = Zones(zones["name"], shapes=[shapely.from_wkb(shape) for shape in zones["wkb"]])
    common: dict[str, Any] = {
        "station": record["station"],
        "lat": np.nan if record["lat"] is None else record["lat"],
        "lon": np.nan if record["lon"] is None else record["lon"],
        "years": record["years"],
        "durations": [curve["duration"] for curve in curves],
        "distributions": [_distribution(curve) for curve in curves],
        "factors": [curve["factor"] for curve in curves],
        "deviations": np.array([curve["log_deviations"] for curve in curves], float),
        "ratios": read_ratios(record["ratios"], zones),
        "partial_periods": record["return_periods"] == "partial",
        "warmings": record["warming_c"],
        "rate": record["rate"],
        "joined": record["joined"] and read_joined(record["joined"], record["lat"], record["lon"]),
    }
    if record["format_version"] == 2:
        return OldSiteModel(**common, averaged=record["averaged"])
    months = parse_months(record["months"]) if record.get("months") else None
    seasonal = record.get("seasonal_maxima", False)
    if isinstance(joined := common["joined"], JoinedModel):
        joined = replace(joined, local=replace(joined.local, months=months if seasonal else None))
        common["joined"] = with_local_seasons(joined, read_seasons(record.get("joined_seasons")))
    return SiteModel(
        **common,
        record_years=record["record_years"],
        smooth=record["smooth"],
        seasons=read_seasons(record.get("seasons")),
        months=months,
        seasonal_maxima=seasonal,
    )


def site_json(model: AnySiteModel) -> str:
    """The content of a gauge's site.json."""
    return json.dumps(_record(model), indent=1)


def read_site(path: Path) -> AnySiteModel:
    """Read a site.json of any released format."""
    refuse_half_moved(path.parent)
    try:
        record = json.loads(path.read_bytes())
        check_version(record["format_version"], path)
        if record["format_version"] == 1:
            from regional.atlas import format_1

            return OldSiteModel(*format_1.read_site(record))
        return _model(record)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, zlib.error):
        raise InputError(
            "the file is truncated or damaged", "Run `regional site` again", file=path
        ) from None
