"""The fitted model, as the groups under `model`."""

from __future__ import annotations

import json

import pandas as pd

from regional.atlas.contents import AnyModel
from regional.atlas.netcdf import Group, Groups
from regional.atlas.schema.climate import climate_groups, read_climate
from regional.atlas.schema.places import covariate_group, read_covariate, read_zones, zones_group
from regional.atlas.schema.ratios import ratios_record, read_ratios
from regional.atlas.schema.seasons import read_seasons, season_groups
from regional.atlas.schema.surfaces import named_groups, read_named, read_surfaces, surface_groups
from regional.idf.ratios import Ratios
from regional.model.climate import ModelClimate
from regional.model.measured import Measured
from regional.model.model import Model
from regional.series.months import parse_months, season_label
from regional.spatial.terrain import Terrain
from regional.spatial.zones import Zones


def measured_group(measured: Measured) -> Group:
    """The gauges of one duration."""
    group = Group()
    group.put("xyz", "gauge axis", measured.xyz, "km")
    group.put("spacing", "gauge", measured.spacing, "km")
    group.put("growth_years", "gauge", measured.growth_years)
    group.put("years", "gauge", measured.record_years)
    return group


def read_measured(name: str, group: Group) -> Measured:
    """The gauges that `measured_group` was given."""
    return Measured(name, group["xyz"], group["spacing"], group["growth_years"], group["years"])


def common_groups(model: AnyModel) -> Groups:
    """The parts that formats 2 and 3 share: terrain, regions, ratios and climate."""
    contents = {
        "durations": " ".join(one.duration for one in model.measured),
        "drifts": len(model.terrain.drifts),
        "ratios": json.dumps(ratios_record(model.ratios)),
    }
    groups = {
        "model/contents": Group(contents),
        "model/regions": zones_group(model.zones),
        "model/terrain/height": covariate_group(model.terrain.height, "m"),
    }
    for number, drift in enumerate(model.terrain.drifts):
        groups[f"model/terrain/drift_{number}"] = covariate_group(drift)
    if model.ratios.zones:
        groups["model/ratio_zones"] = zones_group(model.ratios.zones)
    return groups | climate_groups(model.climate)


def read_common(groups: Groups) -> tuple[Terrain, Zones, Ratios, ModelClimate]:
    """The parts that `common_groups` was given."""
    contents = groups["model/contents"].attributes
    drifts = [read_covariate(groups[f"model/terrain/drift_{n}"]) for n in range(contents["drifts"])]
    terrain = Terrain(read_covariate(groups["model/terrain/height"]), drifts)
    regions = read_zones(groups["model/regions"])
    ratio_zones = read_zones(groups["model/ratio_zones"]) if "model/ratio_zones" in groups else None
    ratios = read_ratios(json.loads(contents["ratios"]), ratio_zones)
    return terrain, regions, ratios, read_climate(groups)


def model_groups(model: Model) -> Groups:
    """Everything that a query needs."""
    groups, codes = common_groups(model), model.gauges.index
    groups["model/contents"].attributes |= {
        "distribution": model.distribution,
        "statistic": model.statistic,
        "named": json.dumps([one.duration for one in model.named]),
    }
    if model.months:
        groups["model/contents"].attributes["months"] = season_label(model.months)
    gauges = groups["model/gauges"] = Group()
    gauges.put_texts("station", "gauge", codes)
    gauges.put_texts("name", "gauge", model.gauges["name"])
    gauges.put("lat", "gauge", model.gauges["lat"], "degrees_north")
    gauges.put("lon", "gauge", model.gauges["lon"], "degrees_east")
    for measured in model.measured:
        groups[f"model/durations/{measured.duration}"] = measured_group(measured)
    for named in model.named:
        groups |= named_groups(named, codes)
    return groups | surface_groups(model.surfaces, codes) | season_groups(model.seasons)


def read_model(groups: Groups) -> Model:
    """The model that `model_groups` was given."""
    contents, gauges = groups["model/contents"].attributes, groups["model/gauges"]
    terrain, regions, ratios, climate = read_common(groups)
    codes, durations = pd.Index(gauges.texts("station")), contents["durations"].split()
    columns = {"name": gauges.texts("name"), "lat": gauges["lat"], "lon": gauges["lon"]}
    return Model(
        terrain=terrain,
        gauges=pd.DataFrame(columns, codes),
        surfaces=read_surfaces(groups, codes),
        measured=[read_measured(name, groups[f"model/durations/{name}"]) for name in durations],
        distribution=contents["distribution"],
        statistic=contents["statistic"],
        named=[read_named(groups, name, codes, regions) for name in json.loads(contents["named"])],
        zones=regions,
        ratios=ratios,
        climate=climate,
        seasons=read_seasons(groups),
        months=parse_months(contents["months"]) if "months" in contents else None,
    )
