"""Each way of pooling growth, as a group that names its fields."""

from __future__ import annotations

import numpy as np

from regional.atlas.netcdf import Group, Groups
from regional.atlas.schema.curves import put_curves, read_curves
from regional.atlas.schema.fields import FieldReader, FieldWriter
from regional.spatial.anchored import Anchored
from regional.spatial.growth import AnchoredGrowth, Growth, RatioGrowth, RegionGrowth
from regional.spatial.zones import Zones

_PATH = "model/growth/{}"


class GrowthWriter:
    """Adds growths to `groups`, each once however many others lean on it."""

    def __init__(self, groups: Groups, fields: FieldWriter) -> None:
        self._groups, self._fields = groups, fields
        self._names: dict[int, str] = {}

    def add(self, growth: Growth, name: str) -> str:
        """Write a growth under this name, unless it has one already. Returns its name."""
        if id(growth) not in self._names:
            self._names[id(growth)] = name
            self._groups[_PATH.format(name)] = self._group(growth, name)
        return self._names[id(growth)]

    def _group(self, growth: Growth, name: str) -> Group:
        if isinstance(growth, RegionGrowth):
            group = Group({"method": "regions", "index": growth.index})
            put_curves(group, growth.curves, growth.errors)
            group.put("xyz", "gauge axis", growth.xyz, "km")
            group.put("zone_number", "gauge", growth.labels)
            for variable, column in zip(("years", "t", "t3"), growth.gauges.T, strict=True):
                group.put(variable, "gauge", column)
            return group
        if isinstance(growth, RatioGrowth):
            about = {"method": "ratios", "distribution": growth.distribution, "index": growth.index}
        elif isinstance(growth, AnchoredGrowth):
            about = {
                "method": "leaning",
                "base": self.add(growth.base, f"{name}_base"),
                "smooth": self.add(growth.smooth, "smooth"),
            }
        else:
            raise TypeError(f"the atlas file has no layout for {type(growth).__name__}")
        about["log_lcv"] = self._fields.add(growth.lcv, f"{name}_log_lcv")
        about["skewness"] = self._fields.add(growth.skewness, f"{name}_skewness")
        return Group(about)


class GrowthReader:
    """Gives the growths in `groups` by name, each built once."""

    def __init__(self, groups: Groups, fields: FieldReader, regions: Zones) -> None:
        self._groups, self._fields, self._regions = groups, fields, regions
        self._built: dict[str, Growth] = {}

    def __getitem__(self, name: str) -> Growth:
        if name not in self._built:
            self._built[name] = self._growth(self._groups[_PATH.format(name)])
        return self._built[name]

    def _growth(self, group: Group) -> Growth:
        about = group.attributes
        if about["method"] == "regions":
            curves, errors = read_curves(group)
            gauges = np.c_[group["years"], group["t"], group["t3"]]
            places = group["xyz"], group["zone_number"]
            return RegionGrowth(self._regions, curves, errors, *places, gauges, about["index"])
        lcv, skewness = self._fields[about["log_lcv"]], self._fields[about["skewness"]]
        if about["method"] == "ratios":
            return RatioGrowth(lcv, skewness, about["distribution"], about["index"])
        smooth = self[about["smooth"]]
        assert isinstance(smooth, RatioGrowth)
        assert isinstance(lcv, Anchored) and isinstance(skewness, Anchored)
        return AnchoredGrowth(self[about["base"]], smooth, lcv, skewness)
