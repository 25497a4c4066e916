"""A mapped quantity, as a group."""

from __future__ import annotations

from regional.atlas.netcdf import Group
from regional.atlas.schema.kriging import put_kriging, read_kriging
from regional.atlas.schema.places import put_sites, read_sites
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.spatial.scaled_drift import ScaledDrift
from regional.spatial.sites import Interpolator
from regional.spatial.weighting import Weighted


def field_group(field: Interpolator) -> Group:
    """A field's method and numbers."""
    if isinstance(field, PatchKriging):
        group = Group({"method": "kriging"})
        put_kriging(group, field)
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


def read_field(group: Group) -> Interpolator:
    """The field that `field_group` was given."""
    about = group.attributes
    method = about["method"]
    if method == "kriging":
        return read_kriging(group)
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
