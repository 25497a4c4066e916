"""The three surfaces and any named fits, as groups that name their fields."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.atlas.netcdf import Group, Groups
from regional.atlas.schema.fields import field_group, read_field
from regional.atlas.schema.growth import read_region_growth, region_growth_group
from regional.idf.moments import STATISTICS
from regional.idf.splines import KNOT_MINUTES
from regional.model.named_methods import NamedDuration
from regional.model.surfaces import Field, Surface
from regional.spatial.growth import RatioGrowth, RegionGrowth
from regional.spatial.zones import Zones


def _field_group(field: Field, codes: pd.Index) -> Group:
    group = field_group(field.map)
    group.attributes["duration_min"] = float(field.minutes)
    if len(field.stations):
        group.put("gauge_number", "gauge", codes.get_indexer(field.stations))
        group.put("record_years", "gauge", field.years)
    return group


def _field(group: Group, codes: pd.Index) -> Field:
    minutes, mapped = group.attributes["duration_min"], read_field(group)
    if "gauge_number" not in group.arrays:
        return Field(minutes, mapped, codes[:0], np.zeros(0))
    return Field(minutes, mapped, codes[group["gauge_number"]], group["record_years"])


def surface_groups(surfaces: list[Surface], codes: pd.Index) -> Groups:
    """A group for each statistic's numbers, and one for each of its fields."""
    groups = {}
    for name, surface in zip(STATISTICS, surfaces, strict=True):
        group = groups[f"model/surfaces/{name}"] = Group()
        group.put("knot", "knot", KNOT_MINUTES, "min")
        group.put("mean", "coefficient", surface.mean)
        group.put("loading", "coefficient field", surface.loadings)
        group.put("remainder", "coefficient other_coefficient", surface.remainder)
        for number, field in enumerate(surface.fields):
            groups[f"model/fields/{name}_{number}"] = _field_group(field, codes)
    return groups


def read_surfaces(groups: Groups, codes: pd.Index) -> list[Surface]:
    """The surfaces that `surface_groups` was given."""
    surfaces = []
    for name in STATISTICS:
        group = groups[f"model/surfaces/{name}"]
        numbers = range(group["loading"].shape[1])
        fields = [_field(groups[f"model/fields/{name}_{number}"], codes) for number in numbers]
        surfaces.append(Surface(group["mean"], group["loading"], fields, group["remainder"]))
    return surfaces


def named_groups(named: NamedDuration, codes: pd.Index) -> Groups:
    """The parts that one duration's named fit has."""
    path, growth, groups = f"model/named/{named.duration}", named.growth, {}
    if named.index:
        groups[f"{path}_log_index"] = _field_group(named.index, codes)
    if isinstance(growth, RegionGrowth):
        groups[f"{path}_growth"] = region_growth_group(growth)
    elif growth:
        about = {"method": "ratios", "distribution": growth.distribution, "index": growth.index}
        groups[f"{path}_growth"] = Group(about)
        groups[f"{path}_log_lcv"] = field_group(growth.lcv)
        groups[f"{path}_skewness"] = field_group(growth.skewness)
    if growth:
        groups[f"{path}_growth"].put("gauge_number", "gauge", codes.get_indexer(named.stations))
    return groups


def read_named(groups: Groups, duration: str, codes: pd.Index, regions: Zones) -> NamedDuration:
    """The fit that `named_groups` was given."""
    path = f"model/named/{duration}"
    index = _field(groups[f"{path}_log_index"], codes) if f"{path}_log_index" in groups else None
    if (group := groups.get(f"{path}_growth")) is None:
        return NamedDuration(duration, index, None, codes[:0])
    growth: RatioGrowth | RegionGrowth
    if group.attributes["method"] == "regions":
        growth = read_region_growth(group, regions)
    else:
        lcv, skewness = (read_field(groups[f"{path}_{name}"]) for name in STATISTICS[1:])
        about = group.attributes
        growth = RatioGrowth(lcv, skewness, about["distribution"], about["index"])
    return NamedDuration(duration, index, growth, codes[group["gauge_number"]])
