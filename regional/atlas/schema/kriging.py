"""A kriged field as variables: its gauges, its patches, and the members of each patch."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from regional.arrays import Array
from regional.atlas.netcdf import Group
from regional.atlas.schema.places import put_sites, read_sites
from regional.regions.dependence import Correlation, Dependence
from regional.spatial.covariance import Covariance
from regional.spatial.kriging import Kriging
from regional.spatial.patches import OnDemand, PatchKriging
from regional.spatial.sites import Sites
from regional.sphere import Plane


def _put_gauges(group: Group, field: PatchKriging) -> None:
    """Patches overlap, so each gauge is written once, from the first patch that holds it."""
    first = np.unique(np.concatenate(field.members), return_index=True)[1]

    def by_gauge(of: Callable[[Kriging], Array]) -> Array:
        return np.concatenate([of(patch) for patch in field.patches])[first]

    sites = Sites(
        by_gauge(lambda patch: patch.sites.lat),
        by_gauge(lambda patch: patch.sites.lon),
        by_gauge(lambda patch: patch.sites.height),
        by_gauge(lambda patch: patch.sites.height_variance),
        by_gauge(lambda patch: patch.sites.drift),
        by_gauge(lambda patch: patch.sites.drift_variance),
    )
    put_sites(group, sites)
    group.put("value", "gauge", by_gauge(lambda patch: patch.values))
    group.put("years", "gauge", by_gauge(lambda patch: _dependence(patch).n))
    group.put("first_year", "gauge", by_gauge(lambda patch: _dependence(patch).first))
    group.put("last_year", "gauge", by_gauge(lambda patch: _dependence(patch).last))


def _dependence(patch: Kriging) -> Dependence:
    assert patch.dependence is not None  # a field of an atlas always has one
    return patch.dependence


def _put_patches(group: Group, field: PatchKriging) -> None:
    patches = field.patches
    group.put("centre_xyz", "patch axis", field.centres, "km")
    group.put("blend_width", "patch", field.widths, "km")
    group.put("level", "patch", [patch.level for patch in patches])
    group.put("trend_variance", "patch term", [patch.trend_variance for patch in patches])
    if len(patches[0].prior_slopes):
        group.put("prior_slope", "patch drift", [patch.prior_slopes for patch in patches])
    covariances = [patch.covariance for patch in patches]
    group.put("plane_lat", "patch", [c.plane.lat for c in covariances], "degrees_north")
    group.put("plane_lon", "patch", [c.plane.lon for c in covariances], "degrees_east")
    group.put("short_sill", "patch", [c.short_sill for c in covariances])
    group.put("short_range", "patch", [c.short_range_km for c in covariances], "km")
    group.put("long_sill", "patch", [c.long_sill for c in covariances])
    group.put("long_range", "patch", [c.long_range_km for c in covariances], "km")
    group.put("nugget", "patch", [c.nugget for c in covariances])
    group.put("height_scale", "patch", [c.height_scale_km for c in covariances], "km")
    group.put("error_scale", "patch", [c.error_scale for c in covariances])
    group.put("stretch", "patch component", [c.stretch for c in covariances])


def put_kriging(group: Group, field: PatchKriging) -> None:
    """Add a kriged field to a group."""
    _put_gauges(group, field)
    _put_patches(group, field)
    group.put("member_count", "patch", [len(members) for members in field.members])
    group.put("member_gauge", "member", np.concatenate(field.members))
    group.put("error_variance", "member", np.concatenate([p.errors for p in field.patches]))
    group.put(
        "extra_variance", "member", np.concatenate([p.outlier_variance for p in field.patches])
    )
    correlation = _dependence(field.patches[0]).correlation
    group.put("correlation_weight", "correlation_range", correlation.weights)
    group.attributes["correlation_estimated"] = int(correlation.estimated)
    group.attributes["moment_order"] = field.patches[0].order


def _covariance(group: Group, patch: int) -> Covariance:
    def value(name: str) -> float:
        return float(group[name][patch])

    return Covariance(
        Plane(value("plane_lat"), value("plane_lon")),
        short_sill=value("short_sill"),
        short_range_km=value("short_range"),
        long_sill=value("long_sill"),
        long_range_km=value("long_range"),
        nugget=value("nugget"),
        height_scale_km=value("height_scale"),
        error_scale=value("error_scale"),
        stretch=tuple(group["stretch"][patch].tolist()),
    )


def _read_patch(group: Group, sites: Sites, dependence: Dependence, patch: int) -> Kriging:
    stop = group["member_count"][: patch + 1].sum()
    rows = slice(stop - group["member_count"][patch], stop)
    gauges = group["member_gauge"][rows]
    return Kriging(
        sites=sites[gauges],
        values=group["value"][gauges],
        errors=group["error_variance"][rows],
        covariance=_covariance(group, patch),
        level=float(group["level"][patch]),
        prior_slopes=group["prior_slope"][patch] if "prior_slope" in group.arrays else np.empty(0),
        trend_variance=group["trend_variance"][patch],
        dependence=dependence[gauges],
        order=group.attributes["moment_order"],
        outlier_variance=group["extra_variance"][rows],
    )


def read_kriging(group: Group) -> PatchKriging:
    """The field that `put_kriging` added."""
    sites = read_sites(group)
    estimated = bool(group.attributes["correlation_estimated"])
    correlation = Correlation(tuple(group["correlation_weight"].tolist()), estimated)
    years = group["years"], group["first_year"], group["last_year"]
    dependence = Dependence(sites.xyz, *years, correlation)
    members = np.split(group["member_gauge"], np.cumsum(group["member_count"])[:-1])
    patches = OnDemand(partial(_read_patch, group, sites, dependence), len(members))
    return PatchKriging(group["centre_xyz"], group["blend_width"], members, patches)
