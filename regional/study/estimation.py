"""Fits the model of a study to a network."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from regional.errors import InputError, notice
from regional.idf.ratios import Ratios
from regional.parallel import each
from regional.series.durations import DAY, parse_duration
from regional.spatial.growth import RegionGrowth
from regional.spatial.sites import Interpolator, Sites
from regional.spatial.weighting import POOLED_YEARS
from regional.study.comparison import FOLD_SIMULATIONS, choose_growth
from regional.study.gauges import SMOOTH_NEIGHBOURS, Gauges, sparse_field
from regional.study.methods import assumed_ratios, regional_shapes
from regional.study.model import Field, Model
from regional.study.network import FEWEST_GAUGES, Network, sites_of
from regional.study.regionalise import describe_region, partition
from regional.study.results import Partition, Region
from regional.study.settings import Study

REGIONAL = ("regions", "forgex", "gamlss")
DENSE_SHARE = 0.6  # of the reference's gauges: with fewer, a duration leans on the reference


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
    network: Network, parts: Partition, simulations: int, job: tuple[Gauges, int]
) -> Region:
    gauges, label = job
    members = parts.labels_of(gauges.table) == label
    members |= not members.any()  # a region without this duration borrows the whole network's curve
    table, name = gauges.table[members], parts.zones.names[label]
    maxima = network.series(table["duration"].iloc[0])
    return describe_region(name, table, gauges.records[members], maxima, gauges.study, simulations)


def _regional_field(
    gauges: Gauges, index: Interpolator, parts: Partition, regions: list[Region]
) -> Field:
    labels = parts.labels_of(gauges.table)
    growth = RegionGrowth(
        parts.zones,
        [region.curve for region in regions],
        [region.error for region in regions],
        gauges.sites.xyz,
        labels,
        gauges.table[["n", "t", "t3"]].to_numpy(float),
        gauges.study.index.statistic,
    )
    return gauges.field(
        index, growth, np.array([region.station_years for region in regions])[labels]
    )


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


def fit_model(network: Network, study: Study, in_fold: bool = False) -> Fit:
    """The whole chain. `in_fold` skips the regions where the depths do not depend on them."""
    terrain, method = network.terrain(), str(study.growth.method)
    if study.growth.distribution in ("kap", "wak") and method not in REGIONAL:
        if method != "auto":
            cause = f"{method} growth has no L-kurtosis for a kappa or Wakeby"
            raise InputError(
                cause, 'Set method = "regions", or another distribution', place="growth"
            )
        method = "regions"
    tables = {duration: network.gauges(duration) for duration in _used_durations(network, study)}
    every = [Gauges(t, sites_of(t, terrain), network.records(d), study) for d, t in tables.items()]
    least = max(FEWEST_GAUGES, DENSE_SHARE * len(every[0].n))
    dense, sparse = [g for g in every if len(g.n) >= least], [g for g in every if len(g.n) < least]
    first, simulations = dense[0], FOLD_SIMULATIONS if in_fold else study.regions.simulations
    if in_fold and method not in REGIONAL and study.idf.ratios != "koutsoyiannis":
        study = study.changed(regions={"count": 1, "refine": False, "simulations": 50})
    parts = partition(network, first.table, first.sites, first.records, study, simulations)
    ratios = _ratios(network, parts, study)
    indices = list(each(Gauges.index_field, dense, "Kriging the index"))
    smoothed = dense if method in ("auto", "smooth") else dense[: bool(sparse)]
    smooth, scores = list(each(Gauges.smooth, smoothed, "Kriging the growth")), dict[str, float]()
    if method == "auto":
        method, scores = choose_growth(network, dense, smooth)
    count = len(parts.zones.names)
    jobs = [
        (g, label) for g in dense for label in range(count) if method in REGIONAL or not in_fold
    ]
    regions = list(each(partial(_describe, network, parts, simulations), jobs, "Testing regions"))
    fields = []
    for at, (gauges, index) in enumerate(zip(dense, indices, strict=True)):
        if method in REGIONAL:
            fields.append(
                _regional_field(gauges, index, parts, regions[at * count : (at + 1) * count])
            )
        elif method == "smooth":
            fields.append(gauges.field(index, smooth[at], gauges.years_near(SMOOTH_NEIGHBOURS)))
        else:
            fields.append(
                gauges.field(
                    index,
                    gauges.influence(),
                    gauges.years_near(int(POOLED_YEARS / gauges.n.mean()) + 1),
                )
            )
    if sparse:
        fields += each(
            partial(sparse_field, first, fields[0], smooth[0]), sparse, "Learning sparse durations"
        )
    notices = list(parts.notices)
    if not first.records.correlation.estimated:
        notices.append(
            notice(
                "The correlation between gauges is assumed, since there are too few common "
                "years to compare."
            )
        )
    return Fit(Model(terrain, fields, parts.zones, ratios), parts, regions, method, scores, notices)
