"""The mapped quantities, a group each. One that leans on another names it."""

from __future__ import annotations

from dataclasses import replace

from regional.atlas.netcdf import Group, Groups
from regional.atlas.schema.kriging import put_kriging, read_kriging
from regional.atlas.schema.places import put_sites, read_sites
from regional.spatial.anchored import Anchored, ScaledDrift
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Interpolator
from regional.spatial.weighting import Weighted

_PATH = "model/fields/{}"


class FieldWriter:
    """Adds fields to `groups`, each once however many others lean on it."""

    def __init__(self, groups: Groups) -> None:
        self._groups = groups
        self._names: dict[int, str] = {}

    def add(self, field: Interpolator, name: str) -> str:
        """Write a field under this name, unless it has one already. Returns its name."""
        if id(field) not in self._names:
            self._names[id(field)] = name
            self._groups[_PATH.format(name)] = self._group(field, name)
        return self._names[id(field)]

    def _group(self, field: Interpolator, name: str) -> Group:
        if isinstance(field, PatchKriging):
            group = Group({"method": "kriging"})
            put_kriging(group, field)
        elif isinstance(field, Anchored):
            group = Group({"method": "cokriging", "base": self.add(field.base, f"{name}_base")})
            if field.hint:
                group.attributes["hint"] = self.add(field.hint, f"{name}_hint")
            put_kriging(group, field.field)
            group.put("base_gauge", "gauge", field.rows)
        elif isinstance(field, Ordinary):
            group = Group({"method": "ordinary", "variogram": field.model})
            put_sites(group, field.sites)
            group.put("value", "gauge", field.values)
            group.put("variogram_parameters", "parameter", field.parameters)
        elif isinstance(field, Weighted):
            group = Group({"method": "weighted", "neighbours": int(field.count)})
            group.attributes |= {"variance": field.variance, "spacing_km": field.spacing_km}
            group.put("xyz", "gauge axis", field.xyz, "km")
            group.put("value", "gauge", field.values)
            if field.years is not None:
                group.put("years", "gauge", field.years)
        elif isinstance(field, ScaledDrift):
            group = Group({"method": "scaled_drift", "variance": field.variance})
            group.put("value", "gauge", field.values)
            group.put("gap", "gauge", field.gaps)
        else:
            raise TypeError(f"the atlas file has no layout for {type(field).__name__}")
        return group


class FieldReader:
    """Gives the fields in `groups` by name, each built once."""

    def __init__(self, groups: Groups) -> None:
        self._groups = groups
        self._built: dict[str, Interpolator] = {}

    def __getitem__(self, name: str) -> Interpolator:
        if name not in self._built:
            self._built[name] = self._field(self._groups[_PATH.format(name)])
        return self._built[name]

    def _field(self, group: Group) -> Interpolator:
        about = group.attributes
        method = about["method"]
        if method == "kriging":
            return read_kriging(group)
        if method == "cokriging":
            return self._cokriging(group)
        if method == "ordinary":
            parameters = group["variogram_parameters"].tolist()
            return Ordinary(read_sites(group), group["value"], about["variogram"], parameters)
        if method == "weighted":
            return Weighted(
                xyz=group["xyz"],
                values=group["value"],
                count=about["neighbours"],
                years=group["years"] if "years" in group.arrays else None,
                variance=about["variance"],
                spacing_km=about["spacing_km"],
            )
        return ScaledDrift(gaps=group["gap"], values=group["value"], variance=about["variance"])

    def _cokriging(self, group: Group) -> Anchored:
        hint = self[group.attributes["hint"]] if "hint" in group.attributes else None
        # The last drifts are the hint and the base. The gauges' own drifts come before them.
        sites, own = read_sites(group), slice(-2 if hint else -1)
        sites = replace(
            sites, drift=sites.drift[:, own], drift_variance=sites.drift_variance[:, own]
        )
        base = self[group.attributes["base"]]
        return Anchored(base, read_kriging(group), sites, group["base_gauge"], hint)
