"""Fits the index and growth of a well-observed duration, from its own gauges."""

from __future__ import annotations

from regional.arrays import Array
from regional.model.field import Field
from regional.model.gauges import Gauges
from regional.model.method import IndexMethod
from regional.spatial.anchored import ScaledDrift
from regional.spatial.growth import Growth, RatioGrowth
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Estimate, Interpolator
from regional.spatial.weighting import Weighted
from regional.spatial.zones import spacing_km

SMOOTH_NEIGHBOURS = 60  # about as many gauges as the kriged L-skewness draws on
RATIO_ORDER = 2  # neighbours share errors in L-moment ratios as they do in a second moment


def index_field(gauges: Gauges, index: Estimate, method: IndexMethod) -> Interpolator:
    """Spread the gauges' log `index` over the map."""
    if method.weighs_by_error:
        return PatchKriging.fit(gauges.sites, *index, gauges.dependence)
    # The other methods cannot weigh a gauge by its error, so a short record would bend the map.
    rows = slice(gauges.long_count)
    sites, values, errors = gauges.sites[rows], index.mean[rows], index.variance[rows]
    if method.name == "grid":
        return ScaledDrift.fit(sites, values, errors)
    if method.name == "ordinary":
        return Ordinary.fit(sites, values, method.variogram)
    return Weighted.fit(sites, values, errors)


def _family(distribution: str) -> str:
    # The kappa and Wakeby need an L-kurtosis, which is not mapped.
    return "gev" if distribution in ("auto", "kap", "wak") else distribution


def smooth_growth(gauges: Gauges, distribution: str) -> RatioGrowth:
    """Growth from kriged log L-CV and L-skewness."""
    sample = gauges.ratios
    lcv = PatchKriging.fit(sample.sites, *sample.lcv, sample.dependence, RATIO_ORDER)
    skewness = PatchKriging.fit(sample.sites, *sample.skewness, sample.dependence, RATIO_ORDER)
    return RatioGrowth(lcv, skewness, _family(distribution), gauges.statistic)


def influence_growth(gauges: Gauges, distribution: str) -> RatioGrowth:
    """Growth from the records around each place: its region of influence."""
    sample = gauges.ratios
    lcv = Weighted.influence(sample.sites, *sample.lcv, sample.years)
    skewness = Weighted.influence(sample.sites, *sample.skewness, sample.years)
    return RatioGrowth(lcv, skewness, _family(distribution), gauges.statistic)


def field_of(
    gauges: Gauges, index: Interpolator, growth: Growth, growth_years: Array, trusted_km: Array
) -> Field:
    """One duration's field, with what its warnings need to know about the gauges."""
    xyz = gauges.sites.xyz
    return Field(
        gauges.duration, index, growth, xyz, spacing_km(xyz), growth_years, gauges.n, trusted_km
    )
