"""Writes and reads site.json, which keeps one gauge's curves (docs/atlas-file.md)."""

from __future__ import annotations

import json
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from regional.atlas.file import FORMAT_VERSION, check_version
from regional.atlas.schema.ratios import ratios_record, read_ratios
from regional.atlas.schema.texts import as_records, from_records
from regional.errors import InputError
from regional.frequency.distributions import Distribution, family
from regional.frequency.tabulated import VARIATES
from regional.idf.climate import Response
from regional.idf.rates import Rate, Rates
from regional.model.joined_model import JoinedDuration, JoinedModel
from regional.site.model import SiteModel
from regional.spatial.zones import Zones
from regional.unfinished import refuse_half_moved

SITE_FILE = "site.json"


def _response_record(response: Response) -> dict[str, Any]:
    rates = {"daily_rate": response.rates.daily, "hourly_rate": response.rates.hourly}
    return {
        "warming_c": dict(response.references),
        "rate": response.rate,
        "years_known": response.years_known,
        "reminds": response.reminds,
    } | {
        name: {"percent": r.percent.item(), "deviation": r.deviation.item(), "source": r.source}
        for name, r in rates.items()
    }


def _response(record: dict[str, Any]) -> Response:
    daily, hourly = (record[name] for name in ("daily_rate", "hourly_rate"))
    rates = Rates(
        *(Rate.everywhere(r["percent"], r["deviation"], r["source"]) for r in (daily, hourly))
    )
    return Response(
        record["warming_c"], rates, record["rate"], record["years_known"], record["reminds"]
    )


def _joined_record(joined: JoinedModel) -> dict[str, Any]:
    curves = [
        {
            "duration": one.duration,
            "log_depths": one.log_depth.tolist(),
            "log_deviations": one.deviation.tolist(),
            "trust": one.trust,
            "nearest_gauge_km": one.nearest_gauge_km,
            "station_years": one.station_years,
            "growth_years": one.growth_years,
        }
        for one in joined.durations
    ]
    ratios = ratios_record(joined.ratios)
    climate = _response_record(joined.response)
    notices = as_records(joined.notices)
    return {"curves": curves, "ratios": ratios, "climate": climate, "notices": notices}


def _joined(record: dict[str, Any], lat: float, lon: float) -> JoinedModel:
    durations = [
        JoinedDuration(
            duration=curve["duration"],
            log_depth=np.array(curve["log_depths"], float),
            deviation=np.array(curve["log_deviations"], float),
            trust=curve["trust"],
            nearest_gauge_km=curve["nearest_gauge_km"],
            station_years=curve["station_years"],
            growth_years=curve["growth_years"],
        )
        for curve in record["curves"]
    ]
    ratios = read_ratios(record["ratios"], None)
    response = _response(record["climate"])
    return JoinedModel(lat, lon, durations, ratios, response, from_records(record["notices"]))


def _record(model: SiteModel) -> dict[str, Any]:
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
    return {
        "format_version": FORMAT_VERSION,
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
        "averaged": model.averaged,
        "joined": model.joined and _joined_record(model.joined),
    }


def _distribution(curve: dict[str, Any]) -> Distribution:
    names = family(curve["distribution"]).parameters
    return Distribution(curve["distribution"], tuple(curve["parameters"][name] for name in names))


def _model(record: dict[str, Any]) -> SiteModel:
    curves, zones = record["curves"], record["ratio_zones"]
    if zones:
        zones = Zones(zones["name"], shapes=[shapely.from_wkb(shape) for shape in zones["wkb"]])
    return SiteModel(
        station=record["station"],
        lat=np.nan if record["lat"] is None else record["lat"],
        lon=np.nan if record["lon"] is None else record["lon"],
        years=record["years"],
        durations=[curve["duration"] for curve in curves],
        distributions=[_distribution(curve) for curve in curves],
        factors=[curve["factor"] for curve in curves],
        deviations=np.array([curve["log_deviations"] for curve in curves], float),
        ratios=read_ratios(record["ratios"], zones),
        partial_periods=record["return_periods"] == "partial",
        warmings=record["warming_c"],
        rate=record["rate"],
        averaged=record["averaged"],
        joined=record["joined"] and _joined(record["joined"], record["lat"], record["lon"]),
    )


def site_json(model: SiteModel) -> str:
    """The content of a gauge's site.json."""
    return json.dumps(_record(model), indent=1)


def read_site(path: Path) -> SiteModel:
    """Read a site.json of any released format."""
    refuse_half_moved(path.parent)
    try:
        record = json.loads(path.read_bytes())
        check_version(record["format_version"], path)
        if record["format_version"] == 1:
            from regional.atlas import format_1

            return SiteModel(*format_1.read_site(record))
        return _model(record)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, zlib.error):
        raise InputError(
            "the file is truncated or damaged", "Run `regional site` again", file=path
        ) from None
