"""The fitted model, as the groups under `model`."""

from __future__ import annotations

import json

from regional.atlas.netcdf import Group, Groups
from regional.atlas.schema.climate import climate_groups, read_climate
from regional.atlas.schema.fields import FieldReader, FieldWriter
from regional.atlas.schema.growth import GrowthReader, GrowthWriter
from regional.atlas.schema.places import covariate_group, read_covariate, read_zones, zones_group
from regional.atlas.schema.ratios import ratios_record, read_ratios
from regional.model.field import Field
from regional.model.model import Model
from regional.model.surprise import Surprise
from regional.spatial.terrain import Terrain


def _duration_group(field: Field, fields: FieldWriter, growths: GrowthWriter) -> Group:
    group = Group()
    group.attributes["log_index"] = fields.add(field.index, f"{field.duration}_log_index")
    group.attributes["growth"] = growths.add(field.growth, field.duration)
    group.put("xyz", "gauge axis", field.xyz, "km")
    group.put("spacing", "gauge", field.spacing, "km")
    group.put("growth_years", "gauge", field.growth_years)
    group.put("years", "gauge", field.record_years)
    group.put("trusted_distance", "gauge", field.trusted_km, "km")
    if field.surprise:
        group.put("squared_score", "gauge", field.surprise.squared_score)
        group.put("map_share", "gauge", field.surprise.share)
    return group


def _duration(name: str, group: Group, fields: FieldReader, growths: GrowthReader) -> Field:
    surprise = None
    if "squared_score" in group.arrays:
        surprise = Surprise(group["squared_score"], group["map_share"])
    return Field(
        duration=name,
        index=fields[group.attributes["log_index"]],
        growth=growths[group.attributes["growth"]],
        xyz=group["xyz"],
        spacing=group["spacing"],
        growth_years=group["growth_years"],
        record_years=group["years"],
        trusted_km=group["trusted_distance"],
        surprise=surprise,
    )


def model_groups(model: Model) -> Groups:
    """Everything that a query needs."""
    contents = {
        "durations": " ".join(field.duration for field in model.fields),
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
    fields = FieldWriter(groups)
    growths = GrowthWriter(groups, fields)
    for field in model.fields:
        groups[f"model/durations/{field.duration}"] = _duration_group(field, fields, growths)
    return groups | climate_groups(model.climate)


def read_model(groups: Groups) -> Model:
    """The model that `model_groups` was given."""
    contents = groups["model/contents"].attributes
    drifts = [read_covariate(groups[f"model/terrain/drift_{n}"]) for n in range(contents["drifts"])]
    terrain = Terrain(read_covariate(groups["model/terrain/height"]), drifts)
    regions = read_zones(groups["model/regions"])
    ratio_zones = read_zones(groups["model/ratio_zones"]) if "model/ratio_zones" in groups else None
    fields = FieldReader(groups)
    growths = GrowthReader(groups, fields, regions)
    durations = [
        _duration(name, groups[f"model/durations/{name}"], fields, growths)
        for name in contents["durations"].split()
    ]
    ratios = read_ratios(json.loads(contents["ratios"]), ratio_zones)
    return Model(terrain, durations, regions, ratios, read_climate(groups))
