"""Fits a model to a network, step by step."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from itertools import zip_longest

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.model.assumed_ratios import study_ratios
from regional.model.climate import learn_climate, on_common_climate
from regional.model.dense_durations import (
    SMOOTH_NEIGHBOURS,
    field_of,
    index_field,
    influence_growth,
    smooth_growth,
)
from regional.model.field import Field, trusted_km
from regional.model.findings import Partition, Region
from regional.model.gauges import Gauges
from regional.model.growth_choice import FOLD_SIMULATIONS, choose_growth
from regional.model.method import REGIONAL, IndexMethod, Method
from regional.model.model import Model
from regional.model.partition import one_region, partition
from regional.model.plan import Plan, plan_fit
from regional.model.region_curves import (
    EMPIRICAL,
    describe_region,
    untested_region,
    without_length_bias,
)
from regional.model.sparse_durations import following, index_without_spells, sparse_fields
from regional.model.surprise import Surprise
from regional.network.network import Network, daily_duration
from regional.notices import study as study_notices
from regional.parallel import alongside, each, is_large
from regional.settings.sections import GrowthSettings
from regional.spatial.growth import Growth, RatioGrowth, RegionGrowth
from regional.spatial.sites import Interpolator
from regional.spatial.weighting import POOLED_YEARS


@dataclass(frozen=True)
class Fit:
    """`scores` has the cross-validated error of each growth method, if they were compared."""

    model: Model
    partition: Partition
    regions: list[Region]
    growth_method: str
    scores: dict[str, float]
    notices: list[str]


def fit_model(network: Network, method: Method, in_fold: bool = False) -> Fit:
    """The whole chain. `in_fold` saves time by skipping what the depths do not depend on."""
    climate = learn_climate(network, method.rate)
    if method.common_climate:
        network = on_common_climate(network, climate)
    terrain, daily = network.terrain(), daily_duration(network.lmoments["duration"])
    plan = plan_fit(network, terrain, method)
    simulations = FOLD_SIMULATIONS if in_fold else method.regions.simulations
    if in_fold and plan.growth not in REGIONAL and method.idf.ratios != "koutsoyiannis":
        method = method.with_regions(count=1, refine=False)

    def find_regions() -> Partition:
        if not plan.testable:
            return one_region(plan.reference.sites)
        return partition(network, plan.reference.long, method.regions, simulations, method.seed)

    large = is_large(len(network.stations))
    with alongside(find_regions, large) as found_regions:
        indices = _index_fields(plan.dense, daily, method.index)
        smooth = _smooth_growths(plan, method.growth.distribution)
    parts = found_regions()
    ratios = study_ratios(network, parts.zones, method.idf)

    def fit_sparse() -> list[Field]:
        if not plan.sparse:
            return []
        return sparse_fields(plan.sparse, plan.reference, indices[0], smooth[0], daily)

    def test_regions() -> list[Region]:
        if not plan.testable:
            return [untested_region(*pair) for pair in zip(plan.dense, smooth, strict=True)]
        if in_fold and plan.growth not in (*REGIONAL, "auto"):
            return []
        return _tested_regions(network, plan, parts, method.growth, simulations, method.seed)

    name, scores = plan.growth, dict[str, float]()
    with alongside(lambda: (fit_sparse(), test_regions()), large) as found:
        if name == "auto":
            name, scores = choose_growth(network, plan.dense, smooth, method.regions, method.seed)
    sparse, regions = found()

    fields = []
    for gauges, index, own in zip_longest(plan.dense, indices, smooth):
        growth, years = _growth(gauges, name, own, parts, regions, method.growth)
        field = field_of(gauges, index, growth, years, trusted_km(gauges.sites.xyz))
        if method.index.weighs_by_error:
            field = replace(field, surprise=Surprise.of(index.held_out(), gauges.index))
        fields.append(field)
    fields += [following(field, fields[0].growth) for field in sparse]

    notices = parts.notices + _about_gauges(plan, method.index)
    model = Model(terrain, fields, parts.zones, ratios, climate)
    return Fit(model, parts, regions, name, scores, notices)


def _index_fields(
    dense: list[Gauges], daily: str | None, method: IndexMethod
) -> list[Interpolator]:
    """The index of each dense duration. Short records need the reference's, so it comes first."""
    reference, *others = dense
    first = index_field(reference, reference.index, method)

    def other_field(gauges: Gauges) -> Interpolator:
        index = gauges.index
        if gauges.long_count < len(gauges.table):
            index = index_without_spells(gauges, reference, first, daily)
        return index_field(gauges, index, method)

    return [first, *each(other_field, others, "Kriging the index")]


def _smooth_growths(plan: Plan, distribution: str) -> list[RatioGrowth]:
    """The kriged growth of those dense durations that need one."""
    if plan.growth in ("auto", "smooth"):
        needed = plan.dense
    elif plan.sparse:  # they lean on the reference's, whatever the method
        needed = [plan.reference]
    else:
        needed = []
    smooth = partial(smooth_growth, distribution=distribution)
    return list(each(smooth, needed, "Kriging the growth"))


def _tested_regions(
    network: Network,
    plan: Plan,
    parts: Partition,
    settings: GrowthSettings,
    simulations: int,
    seed: int,
) -> list[Region]:
    """Every region at every dense duration."""
    jobs = []
    for gauges in (dense.long for dense in plan.dense):
        labels, maxima = parts.labels_of(gauges.table), network.series(gauges.duration)
        if settings.method not in EMPIRICAL:
            maxima = maxima[:0]  # they are not needed, and would be copied to other processes
        for label, name in enumerate(parts.zones.names):
            # A region without this duration borrows the whole network's curve.
            own = gauges.long_subset(labels == label) if label in labels else gauges
            jobs.append((name, own, maxima[maxima["station"].isin(own.table.index)]))

    def describe(job: tuple[str, Gauges, pd.DataFrame]) -> Region:
        return describe_region(*job, settings, simulations, seed)

    return list(each(describe, jobs, "Testing regions", is_large(len(network.stations))))


def _growth(
    gauges: Gauges,
    method: str,
    smooth: RatioGrowth | None,
    parts: Partition,
    regions: list[Region],
    settings: GrowthSettings,
) -> tuple[Growth, Array]:
    """A dense duration's growth by the chosen method, and its station-years at each gauge."""
    xyz, sample = gauges.sites.xyz, gauges.ratios
    if smooth and method == "smooth":
        return smooth, sample.years_near(xyz, SMOOTH_NEIGHBOURS)
    if method == "influence":
        count = int(POOLED_YEARS / sample.years.mean()) + 1
        return influence_growth(gauges, settings.distribution), sample.years_near(xyz, count)
    regions = [region for region in regions if region.duration == gauges.duration]
    labels, long = parts.labels_of(gauges.table), gauges.long
    curves = [region.curve for region in regions]
    if settings.method == "auto":  # a study that names `regions` gets Hosking and Wallis's curves
        curves = [without_length_bias(region) for region in regions]
    growth = RegionGrowth(
        parts.zones,
        curves,
        [region.error for region in regions],
        long.sites.xyz,
        labels[: gauges.long_count],
        long.table[["n", "t", "t3"]].to_numpy(float),
        gauges.statistic,
    )
    return growth, np.array([region.station_years for region in regions])[labels]


def _about_gauges(plan: Plan, index: IndexMethod) -> list[str]:
    """What the fit had to leave out or assume."""
    notices: list[str] = []
    short = sum(len(gauges.n) - gauges.long_count for gauges in plan.dense)
    if short and not index.weighs_by_error:
        notices.append(study_notices.SHORT_RECORDS_UNWEIGHTED(count=short))
    if not plan.reference.dependence.correlation.estimated:
        notices.append(study_notices.CORRELATION_ASSUMED(duration=plan.reference.duration))
    return notices
