"""The growth curves of regions, as a group."""

from __future__ import annotations

import numpy as np

from regional.atlas.netcdf import Group
from regional.atlas.schema.curves import put_curves, read_curves
from regional.spatial.growth import RegionGrowth
from regional.spatial.zones import Zones


def region_growth_group(growth: RegionGrowth) -> Group:
    """Each region's curve and error, and each gauge's ratios."""
    group = Group({"method": "regions", "index": growth.index})
    put_curves(group, growth.curves, growth.errors)
    group.put("xyz", "gauge axis", growth.xyz, "km")
    group.put("zone_number", "gauge", growth.labels)
    for variable, column in zip(("years", "t", "t3"), growth.gauges.T, strict=True):
        group.put(variable, "gauge", column)
    return group


def read_region_growth(group: Group, regions: Zones) -> RegionGrowth:
    """The growth that `region_growth_group` was given."""
    curves, errors = read_curves(group)
    gauges = np.c_[group["years"], group["t"], group["t3"]]
    places = group["xyz"], group["zone_number"]
    return RegionGrowth(regions, curves, errors, *places, gauges, group.attributes["index"])
