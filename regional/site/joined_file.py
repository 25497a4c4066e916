"""A gauge that was joined to an atlas, as plain values for site.json."""

from __future__ import annotations

from typing import Any

import numpy as np

from regional.atlas.schema.ratios import ratios_record, read_ratios
from regional.atlas.schema.texts import as_records, from_records
from regional.idf.climate import Response
from regional.idf.coverage import Coverage, Nearby
from regional.idf.explanation import Weight
from regional.idf.local import LocalModel
from regional.idf.moments import STATISTICS, Moments
from regional.idf.rates import Rate, Rates
from regional.idf.splines import Spline
from regional.legacy.joined_model import JoinedDuration, OldJoinedModel
from regional.model.joining import JoinedModel
from regional.series.durations import parse_duration
from regional.spatial.sites import Sites

_NEARBY = ("nearest_gauge_km", "station_years", "growth_years")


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


def _old_joined_record(joined: OldJoinedModel) -> dict[str, Any]:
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


def _old_joined(record: dict[str, Any], lat: float, lon: float) -> OldJoinedModel:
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
    return OldJoinedModel(lat, lon, durations, ratios, response, from_records(record["notices"]))


def joined_record(joined: JoinedModel | OldJoinedModel) -> dict[str, Any]:
    """The splines and all else that gives the depths. An old atlas gave tables of depths."""
    if isinstance(joined, OldJoinedModel):
        return _old_joined_record(joined)
    moments, coverage = joined.local.moments, joined.local.coverage
    assert coverage.nearby is not None
    splines = {
        name: {"coefficients": one.mean[0].tolist(), "covariance": one.covariance()[0].tolist()}
        for name, one in zip(STATISTICS, moments.splines, strict=True)
    }
    return {
        "splines": splines,
        "distribution": moments.distribution,
        "statistic": moments.statistic,
        "predictive_min": moments.predictive,
        "durations": list(map(str, coverage.durations)),
        "nearness": coverage.nearness[0].tolist(),
        **{name: one[0].tolist() for name, one in zip(_NEARBY, coverage.nearby, strict=True)},
        "ratios": ratios_record(joined.ratios),
        "climate": _response_record(joined.local.response),
        "gauges": [one._asdict() for one in joined.gauges],
        "notices": as_records(joined.notices),
    }


def read_joined(record: dict[str, Any], lat: float, lon: float) -> JoinedModel | OldJoinedModel:
    """The model that `joined_record` was given."""
    if "splines" not in record:
        return _old_joined(record, lat, lon)
    durations, ratios = (
        [*map(parse_duration, record["durations"])],
        read_ratios(record["ratios"], None),
    )
    splines = tuple(
        Spline.of(np.array(one["coefficients"], float), np.array(one["covariance"], float))
        for one in (record["splines"][name] for name in STATISTICS)
    )
    predictive = record["predictive_min"] and tuple(record["predictive_min"])
    nearby = Nearby(*(np.array([record[name]], float) for name in _NEARBY))
    local = LocalModel(
        Moments(splines, durations[0], record["distribution"], record["statistic"], predictive),
        Coverage(durations, np.array([record["nearness"]], float), nearby),
        ratios.at(Sites.at([lat], [lon])),
        _response(record["climate"]),
    )
    gauges = [Weight(**one) for one in record["gauges"]]
    return JoinedModel(local, ratios, from_records(record["notices"]), gauges)
