"""The model of format 2, as the groups under `model`. An old atlas is saved in this format too."""

from __future__ import annotations

from dataclasses import replace

from regional.atlas.netcdf import Group, Groups
from regional.atlas.schema.fields import field_group, read_field
from regional.atlas.schema.growth import read_region_growth, region_growth_group
from regional.atlas.schema.kriging import put_kriging, read_kriging
from regional.atlas.schema.model import common_groups, measured_group, read_common, read_measured
from regional.atlas.schema.places import read_sites
from regional.legacy.anchored import Anchored, AnchoredGrowth
from regional.legacy.field import Field
from regional.legacy.model import OldModel
from regional.legacy.surprise import Surprise
from regional.spatial.growth import Growth, RatioGrowth, RegionGrowth
from regional.spatial.sites import Interpolator
from regional.spatial.zones import Zones

_FIELD_PATH = "model/fields/{}"
_GROWTH_PATH = "model/growth/{}"


class FieldWriter:
    """Adds fields to `groups`, each once however many others lean on it."""

    def __init__(self, groups: Groups) -> None:
        self._groups = groups
        self._names: dict[int, str] = {}

    def add(self, field: Interpolator, name: str) -> str:
        """Write a field under this name, unless it has one already. Returns its name."""
        if id(field) not in self._names:
            self._names[id(field)] = name
            self._groups[_FIELD_PATH.format(name)] = self._group(field, name)
        return self._names[id(field)]

    def _group(self, field: Interpolator, name: str) -> Group:
        if not isinstance(field, Anchored):
            return field_group(field)
        group = Group({"method": "cokriging", "base": self.add(field.base, f"{name}_base")})
        if field.hint:
            group.attributes["hint"] = self.add(field.hint, f"{name}_hint")
        put_kriging(group, field.field)
        group.put("base_gauge", "gauge", field.rows)
        return group


class FieldReader:
    """Gives the fields in `groups` by name, each built once."""

    def __init__(self, groups: Groups) -> None:
        self._groups = groups
        self._built: dict[str, Interpolator] = {}

    def __getitem__(self, name: str) -> Interpolator:
        if name not in self._built:
            self._built[name] = self._field(self._groups[_FIELD_PATH.format(name)])
        return self._built[name]

    def _field(self, group: Group) -> Interpolator:
        return (
            self._cokriging(group)
            if group.attributes["method"] == "cokriging"
            else read_field(group)
        )

    def _cokriging(self, group: Group) -> Anchored:
        hint = self[group.attributes["hint"]] if "hint" in group.attributes else None
        # The last drifts are the hint and the base. The gauges' own drifts come before them.
        sites, own = read_sites(group), slice(-2 if hint else -1)
        sites = replace(
            sites, drift=sites.drift[:, own], drift_variance=sites.drift_variance[:, own]
        )
        base = self[group.attributes["base"]]
        return Anchored(base, read_kriging(group), sites, group["base_gauge"], hint)


class GrowthWriter:
    """Adds growths to `groups`, each once however many others lean on it."""

    def __init__(self, groups: Groups, fields: FieldWriter) -> None:
        self._groups, self._fields = groups, fields
        self._names: dict[int, str] = {}

    def add(self, growth: Growth, name: str) -> str:
        """Write a growth under this name, unless it has one already. Returns its name."""
        if id(growth) not in self._names:
            self._names[id(growth)] = name
            self._groups[_GROWTH_PATH.format(name)] = self._group(growth, name)
        return self._names[id(growth)]

    def _group(self, growth: Growth, name: str) -> Group:
        if isinstance(growth, RegionGrowth):
            return region_growth_group(growth)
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
            self._built[name] = self._growth(self._groups[_GROWTH_PATH.format(name)])
        return self._built[name]

    def _growth(self, group: Group) -> Growth:
        about = group.attributes
        if about["method"] == "regions":
            return read_region_growth(group, self._regions)
        lcv, skewness = self._fields[about["log_lcv"]], self._fields[about["skewness"]]
        if about["method"] == "ratios":
            return RatioGrowth(lcv, skewness, about["distribution"], about["index"])
        smooth = self[about["smooth"]]
        assert isinstance(smooth, RatioGrowth)
        assert isinstance(lcv, Anchored) and isinstance(skewness, Anchored)
        return AnchoredGrowth(self[about["base"]], smooth, lcv, skewness)


def _duration_group(field: Field, fields: FieldWriter, growths: GrowthWriter) -> Group:
    group = measured_group(field)
    group.attributes["log_index"] = fields.add(field.index, f"{field.duration}_log_index")
    group.attributes["growth"] = growths.add(field.growth, field.duration)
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
        **vars(read_measured(name, group)),
        index=fields[group.attributes["log_index"]],
        growth=growths[group.attributes["growth"]],
        trusted_km=group["trusted_distance"],
        surprise=surprise,
    )


def model_groups(model: OldModel) -> Groups:
    """Everything that a query needs."""
    groups = common_groups(model)
    fields = FieldWriter(groups)
    growths = GrowthWriter(groups, fields)
    for field in model.fields:
        groups[f"model/durations/{field.duration}"] = _duration_group(field, fields, growths)
    return groups


def read_model(groups: Groups) -> OldModel:
    """The model that `model_groups` was given."""
    terrain, regions, ratios, climate = read_common(groups)
    fields = FieldReader(groups)
    growths = GrowthReader(groups, fields, regions)
    durations = [
        _duration(name, groups[f"model/durations/{name}"], fields, growths)
        for name in groups["model/contents"].attributes["durations"].split()
    ]
    return OldModel(terrain, durations, regions, ratios, climate)
