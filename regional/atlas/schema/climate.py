"""The climate of the records and the learned rates, as the groups under `model/climate`."""

from __future__ import annotations

import json

from regional.atlas.netcdf import ROOT, Group, Groups
from regional.atlas.schema.tables import read_table
from regional.model.climate import ModelClimate, climate_of_old_atlas
from regional.model.sensitivity import RateMap

_RECORDS = "model/climate/records"
_DAILY = "model/climate/daily_rate"
_HOURLY = "model/climate/hourly_rate"


def _rate_group(rates: RateMap) -> Group:
    group = Group()
    group.put("lat", "cell", rates.lat, "degrees_north")
    group.put("lon", "cell", rates.lon, "degrees_east")
    group.put("rate", "cell", rates.percent, "percent K-1")
    group.put("rate_deviation", "cell", rates.deviation, "percent K-1")
    return group


def _rate_map(group: Group | None) -> RateMap | None:
    if group is None:
        return None
    return RateMap(group["lat"], group["lon"], group["rate"], group["rate_deviation"])


def climate_groups(climate: ModelClimate) -> Groups:
    """A rate that was not learned has no group."""
    records = Group(
        {
            "rate": json.dumps(climate.rate),
            "years_known": int(climate.years_known),
            "reminds": int(climate.reminds),
        }
    )
    records.put_texts("duration", "row", climate.references)
    records.put("warming", "row", list(climate.references.values()), "K")
    groups = {_RECORDS: records}
    for path, rates in ((_DAILY, climate.daily), (_HOURLY, climate.hourly)):
        if rates:
            groups[path] = _rate_group(rates)
    return groups


def read_climate(groups: Groups) -> ModelClimate:
    """The climate that `climate_groups` was given; without one, what the root's years imply."""
    if _RECORDS not in groups:
        return climate_of_old_atlas(read_table(groups[ROOT]), has_maxima=False)
    records = groups[_RECORDS]
    return ModelClimate(
        references=dict(zip(records.texts("duration"), records["warming"].tolist(), strict=True)),
        daily=_rate_map(groups.get(_DAILY)),
        hourly=_rate_map(groups.get(_HOURLY)),
        rate=json.loads(records.attributes["rate"]),
        years_known=bool(records.attributes["years_known"]),
        reminds=bool(records.attributes["reminds"]),
    )
