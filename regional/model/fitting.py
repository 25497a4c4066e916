"""Fits the model of a study to a network."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from itertools import zip_longest

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.idf.ratios import Ratios
from regional.model.assumed_ratios import assumed_ratios, regional_shapes
from regional.model.dense_durations import (
    SMOOTH_NEIGHBOURS,
    field_of,
    index_field,
    influence_growth,
    smooth_growth,
    weighs_by_error,
)
from regional.model.findings import Partition, Region
from regional.model.gauges import Gauges
from regional.model.growth_choice import FOLD_SIMULATIONS, choose_growth
from regional.model.model import Field, Model, trusted_km
from regional.model.regionalise import describe_region, one_region, partition, untested_region
from regional.model.sparse_durations import Parent, e_folds, index_without_spells, leaning_field
from regional.network.network import FEWEST_GAUGES, Network, daily_duration
from regional.parallel import each
from regional.series.durations import DAY, parse_duration
from regional.settings.study import Study
from regional.spatial.growth import AnchoredGrowth, Growth, RatioGrowth, RegionGrowth
from regional.spatial.sites import Interpolator, Sites
from regional.spatial.weighting import POOLED_YEARS

REGIONAL = ("regions", "forgex", "gamlss")
DENSE_SHARE = 0.6  # of the reference's gauges: with fewer, a duration leans on the reference
PARENT_SHARE = 1 / 3  # of another sparse duration's gauges: with fewer, it may lean on that one
FEWEST_POOLED_YEARS = 20  # with fewer, even the L-CV errs by over a fifth


@dataclass(frozen=True)
class Fit:
    """`scores` has the cross-validated error of each growth method, if they were compared."""

    model: Model
    partition: Partition
    regions: list[Region]
    growth_method: str
    scores: dict[str, float]
    notices: list[str]


def _describe(
    network: Network, parts: Partition, study: Study, simulations: int, job: tuple[Gauges, int]
) -> Region:
    gauges, label = job
    members = parts.labels_of(gauges.table) == label
    members |= not members.any()  # a region without this duration borrows the whole network's curve
    table, name = gauges.table[members], parts.zones.names[label]
    maxima = network.series(gauges.duration)
    return describe_region(name, table, gauges.dependence[members], maxima, study, simulations)


def _growth(
    gauges: Gauges,
    method: str,
    smooth: RatioGrowth | None,
    parts: Partition,
    regions: list[Region],
    distribution: str,
) -> tuple[Growth, Array]:
    """A dense duration's growth by the chosen method, and its station-years at each gauge."""
    xyz, sample = gauges.sites.xyz, gauges.ratios
    if smooth and method == "smooth":
        return smooth, sample.years_near(xyz, SMOOTH_NEIGHBOURS)
    if method == "influence":
        count = int(POOLED_YEARS / sample.years.mean()) + 1
        return influence_growth(gauges, distribution), sample.years_near(xyz, count)
    regions = [region for region in regions if region.duration == gauges.duration]
    labels, long = parts.labels_of(gauges.table), gauges.long
    growth = RegionGrowth(
        parts.zones,
        [region.curve for region in regions],
        [region.error for region in regions],
        long.sites.xyz,
        labels[: gauges.long_count],
        long.table[["n", "t", "t3"]].to_numpy(float),
        gauges.statistic,
    )
    return growth, np.array([region.station_years for region in regions])[labels]


def _used_durations(network: Network, study: Study) -> list[str]:
    durations = network.durations()
    if study.idf.ratios == "koutsoyiannis":
        return [durations[0], *(d for d in durations[1:] if parse_duration(d).fixed or d == "24h")]
    if study.idf.learn:
        return durations
    return [
        durations[0],
        *(d for d in durations[1:] if parse_duration(d).minutes >= DAY and d != "24h"),
    ]


def _ratios(network: Network, parts: Partition, study: Study) -> Ratios:
    if study.idf.ratios != "koutsoyiannis":
        return assumed_ratios(study.idf, network.ratio_zones)
    sites = Sites.at(network.stations["lat"], network.stations["lon"])
    labels = pd.Series(parts.zones.locate(sites), network.stations.index)
    shapes = regional_shapes(
        network.maxima, network.lmoments, labels, len(parts.zones.names), study.idf.scaling_fit
    )
    return Ratios(shapes, parts.zones, study.idf.daily_factor)


def _growth_method(study: Study, reference: Gauges) -> str:
    """The study's growth method, with `auto` settled where only one method can serve."""
    method = str(study.growth.method)
    needs_kurtosis = study.growth.distribution in ("kap", "wak")
    if reference.long_count < FEWEST_GAUGES:
        _check_short_network(study, reference, needs_kurtosis)
        return "smooth"
    if needs_kurtosis and method == "auto":
        return "regions"
    if needs_kurtosis and method not in REGIONAL:
        cause = f"{method} growth has no L-kurtosis for a kappa or Wakeby"
        raise InputError(cause, 'Set method = "regions", or another distribution', place="growth")
    return method


def _check_short_network(study: Study, reference: Gauges, needs_kurtosis: bool) -> None:
    """Refuse what a network with too few long records cannot give."""
    if (years := int(reference.ratios.years.sum())) < FEWEST_POOLED_YEARS:
        raise InputError(
            f"the records are too short: beyond each gauge's first year they hold {years} years, "
            f"and a growth curve needs {FEWEST_POOLED_YEARS}",
            "Add gauges or years, such as the daily gauges of the area",
            place="data",
        )
    regions = study.regions
    own_regions = regions.column or regions.polygons is not None or (regions.count or 1) > 1
    classical = study.growth.method not in ("auto", "smooth") or not weighs_by_error(study)
    if own_regions or classical or needs_kurtosis:
        raise InputError(
            f"{reference.long_count} gauges have {study.data.long_years} years, and the chosen "
            f"regions, growth or index need {FEWEST_GAUGES}",
            "Leave [regions], [growth] and [index] at their defaults, or add longer records",
            place="data",
        )


def _dense_and_sparse(network: Network, every: list[Gauges]) -> tuple[list[Gauges], list[Gauges]]:
    """The durations that stand on their own gauges, and those that must lean on another."""
    worth, (reference, *others) = network.worth(), every
    dense, sparse = [reference], []
    for gauges in others:
        if reference.long_count >= FEWEST_GAUGES:
            enough = gauges.long_count >= max(FEWEST_GAUGES, DENSE_SHARE * reference.long_count)
        else:
            enough = gauges.ratios.years.sum() >= FEWEST_POOLED_YEARS
        if enough and worth[gauges.duration] >= DENSE_SHARE * worth[reference.duration]:
            dense.append(gauges)
        else:
            sparse.append(gauges)
    return dense, sparse


def _index_fields(dense: list[Gauges], daily: str | None, study: Study) -> list[Interpolator]:
    """The index of each dense duration. Short records need the reference's, so it comes first."""
    reference, *others = dense
    first = index_field(reference, reference.index, study)

    def other_field(gauges: Gauges) -> Interpolator:
        index = gauges.index
        if gauges.long_count < len(gauges.table):
            index = index_without_spells(gauges, reference, first, daily)
        return index_field(gauges, index, study)

    return [first, *each(other_field, others, "Kriging the index")]


def _parent_duration(gauges: Gauges, reference: Gauges, sparse: list[Gauges]) -> str:
    """The closest duration among the reference and the sparse ones with many more gauges."""
    better = [other for other in sparse if len(gauges.n) < PARENT_SHARE * len(other.n)]
    candidates = [other.duration for other in (reference, *better)]
    return min(candidates, key=lambda duration: e_folds(duration, gauges.duration))


def _sparse_fields(
    sparse: list[Gauges], reference: Gauges, field: Field, smooth: RatioGrowth, daily: str | None
) -> list[Field]:
    """The field of each sparse duration. One that leans on another waits for it."""
    leans_on = {g.duration: _parent_duration(g, reference, sparse) for g in sparse}
    parents = {reference.duration: Parent(reference, field.index, smooth.lcv, smooth.skewness)}
    fitted: dict[str, Field] = {}

    def lean(gauges: Gauges) -> Field:
        return leaning_field(gauges, parents[leans_on[gauges.duration]], field, smooth, daily)

    while len(fitted) < len(sparse):
        ready = [g for g in sparse if g.duration not in fitted and leans_on[g.duration] in parents]
        found = list(each(lean, ready, "Learning sparse durations"))
        for gauges, one in zip(ready, found, strict=True):
            assert isinstance(one.growth, AnchoredGrowth)
            fitted[gauges.duration] = one
            parents[gauges.duration] = Parent(
                gauges, one.index, one.growth.lcv, one.growth.skewness
            )
    return [fitted[gauges.duration] for gauges in sparse]


def fit_model(network: Network, study: Study, in_fold: bool = False) -> Fit:
    """The whole chain. `in_fold` skips the regions where the depths do not depend on them."""
    terrain, daily = network.terrain(), daily_duration(network.lmoments["duration"])
    every = [
        Gauges.of(network, duration, terrain, study.index.statistic)
        for duration in _used_durations(network, study)
    ]
    first, method = every[0], _growth_method(study, every[0])
    dense, sparse = _dense_and_sparse(network, every)
    testable = first.long_count >= FEWEST_GAUGES
    simulations = FOLD_SIMULATIONS if in_fold else study.regions.simulations
    if in_fold and method not in REGIONAL and study.idf.ratios != "koutsoyiannis":
        study = study.changed(regions={"count": 1, "refine": False, "simulations": 50})
    if testable:
        long = first.long
        parts = partition(network, long.table, long.sites, long.dependence, study, simulations)
    else:
        parts = one_region(first.sites)
    ratios = _ratios(network, parts, study)
    indices = _index_fields(dense, daily, study)
    smoothed = dense if method in ("auto", "smooth") else dense[: bool(sparse)]
    distribution, scores = study.growth.distribution, dict[str, float]()
    smooth = list(
        each(partial(smooth_growth, distribution=distribution), smoothed, "Kriging the growth")
    )
    if method == "auto":
        method, scores = choose_growth(network, dense, smooth, study)
    regions: list[Region] = []
    if not testable:
        regions = [untested_region(g, growth) for g, growth in zip(dense, smooth, strict=True)]
    elif method in REGIONAL or not in_fold:
        jobs = [(g.long, label) for g in dense for label in range(len(parts.zones.names))]
        describe = partial(_describe, network, parts, study, simulations)
        regions = list(each(describe, jobs, "Testing regions"))
    fields = []
    for gauges, index, own in zip_longest(dense, indices, smooth):
        growth, years = _growth(gauges, method, own, parts, regions, distribution)
        fields.append(field_of(gauges, index, growth, years, trusted_km(gauges.sites.xyz)))
    if sparse:
        fields += _sparse_fields(sparse, first, fields[0], smooth[0], daily)
    notices = list(parts.notices)
    if not weighs_by_error(study) and any(g.long_count < len(g.n) for g in dense):
        notices.append(
            notice("The chosen index method cannot weigh short records, so it leaves them out.")
        )
    if not first.dependence.correlation.estimated:
        notices.append(
            notice(
                "The correlation between gauges is assumed, since there are too few common "
                "years to compare."
            )
        )
    return Fit(Model(terrain, fields, parts.zones, ratios), parts, regions, method, scores, notices)
