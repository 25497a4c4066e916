"""Fits the model of a study to a network."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.frequency.distributions import non_exceedance
from regional.idf.ratios import Ratios
from regional.parallel import each
from regional.regions.dependence import Records
from regional.series.durations import DAY, parse_duration
from regional.spatial.anchored import Anchored, ScaledDrift
from regional.spatial.growth import AnchoredGrowth, Growth, RatioGrowth, RegionGrowth, log_growth
from regional.spatial.kriging import Anchor
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.weighting import POOLED_YEARS, Weighted
from regional.spatial.zones import spacing_km
from regional.sphere import nearest
from regional.study.methods import assumed_ratios, regional_shapes
from regional.study.model import Field, Model
from regional.study.network import FEWEST_GAUGES, Network, sites_of
from regional.study.regionalise import describe_region, partition
from regional.study.results import Partition, Region
from regional.study.settings import Study

REGIONAL = ("regions", "forgex", "gamlss")
DENSE_SHARE = 0.6  # of the reference's gauges: with fewer, a duration leans on the reference
FOLDS, FOLD_SIMULATIONS = 5, 100
_TIE = 1.001
_SMOOTH_NEIGHBOURS = 60


@dataclass
class Gauges:
    """The gauges of one duration, with the three statistics that are spread over the map."""

    table: pd.DataFrame
    sites: Sites
    records: Records
    study: Study

    @property
    def n(self) -> Array:
        return self.table["n"].to_numpy(float)

    @cached_property
    def index(self) -> Estimate:
        """Log index. Its error is CV²/n, with the CV pooled so that a lucky record gains nothing."""
        near = nearest(self.sites.xyz, self.sites.xyz, 10)[1]
        lcv = np.average(self.table["t"].to_numpy()[near], 1, self.n[near])
        statistic = self.study.index.statistic
        errors = (1.9 * lcv) ** 2 / self.n * (1.4 if statistic == "median" else 1)
        return Estimate(np.log(self.table[statistic].to_numpy(float).clip(1e-3)), errors)

    @property
    def lcv(self) -> Estimate:
        return Estimate(np.log(self.table["t"].to_numpy(float)), 0.7 / self.n)

    @property
    def skewness(self) -> Estimate:
        return Estimate(self.table["t3"].to_numpy(float), 0.45 / self.n)

    def index_field(self) -> Interpolator:
        chosen = self.study.index
        if self.study.gridded.files and self.study.gridded.use == "index":
            return ScaledDrift.fit(self.sites, *self.index)
        if chosen.method == "ordinary":
            return Ordinary.fit(self.sites, self.index.mean, chosen.variogram)
        if chosen.method == "idw":
            return Weighted.fit(self.sites, *self.index)
        return PatchKriging.fit(self.sites, *self.index, self.records)

    def _growth(self, lcv: Interpolator, skewness: Interpolator) -> RatioGrowth:
        name = self.study.growth.distribution
        return RatioGrowth(
            lcv,
            skewness,
            "gev" if name in ("auto", "kap", "wak") else name,
            self.study.index.statistic,
        )

    def smooth(self) -> RatioGrowth:
        plain = self.sites.without_drift()
        return self._growth(
            *(PatchKriging.fit(plain, *v, self.records, 2) for v in (self.lcv, self.skewness))
        )

    def influence(self) -> RatioGrowth:
        return self._growth(
            *(Weighted.influence(self.sites, *v, self.n) for v in (self.lcv, self.skewness))
        )

    def years_near(self, count: int) -> Array:
        return self.n[nearest(self.sites.xyz, self.sites.xyz, count)[1]].sum(axis=1)

    def field(self, index: Interpolator, growth: Growth, years: Array) -> Field:
        xyz = self.sites.xyz
        return Field(self.table["duration"].iloc[0], index, growth, xyz, spacing_km(xyz), years)


@dataclass(frozen=True)
class Fit:
    """`scores` has the cross-validated error of each growth method, if they were compared."""

    model: Model
    partition: Partition
    regions: list[Region]
    growth_method: str
    scores: dict[str, float]
    notices: list[str]


def _labels(parts: Partition, gauges: Gauges) -> Array:
    known = gauges.table.index.map(parts.labels).to_numpy(float)
    return np.where(np.isnan(known), parts.zones.locate(gauges.sites), known).astype(int)


def _pooled_in_fold(
    network: Network, dense: list[Gauges], folds: pd.Series, fold: int
) -> list[tuple[Array, Array]]:
    """Find regions without one fold. For each duration: the fold's rows and their pooled ratios."""
    first, rest = dense[0], folds[dense[0].table.index].to_numpy() != fold
    parts = partition(
        network,
        first.table[rest],
        first.sites[rest],
        first.records[rest],
        first.study,
        FOLD_SIMULATIONS,
    )
    found = []
    for gauges in dense:
        labels, held = _labels(parts, gauges), folds[gauges.table.index].to_numpy() == fold
        ratios = np.c_[np.ones(len(held)), gauges.table[["t", "t3"]]] * (gauges.n * ~held)[:, None]
        sums = np.eye(len(parts.zones.names))[labels].T @ ratios + 1e-9 * ratios.sum(axis=0)
        found.append((held, (sums[:, 1:] / sums[:, :1])[labels[held]]))
    return found


def compare_growth(
    network: Network, dense: list[Gauges], smooth: list[RatioGrowth]
) -> dict[str, float]:
    """Five-fold error in per cent of each method's GEV growth at 2, 10 and 50 years.

    The regions are found anew in each fold, since their borders would remember the held-out gauges.
    """
    study, f = dense[0].study, non_exceedance([2, 10, 50])
    order = np.random.default_rng(study.seed).permutation(len(network.stations))
    folds = pd.Series(order % FOLDS, network.stations.index)
    pooled = list(
        each(
            partial(_pooled_in_fold, network, dense, folds),
            range(FOLDS),
            "Comparing growth methods",
        )
    )
    errors: dict[str, list[Array]] = {"regions": [], "influence": [], "smooth": []}
    for at, gauges in enumerate(dense):
        own, ratios = folds[gauges.table.index].to_numpy(), np.empty((len(gauges.n), 2))
        for held, values in (fold[at] for fold in pooled):
            ratios[held] = values
        found = {"regions": ratios.T}
        for name, growth in (("influence", gauges.influence()), ("smooth", smooth[at])):
            found[name] = np.array(
                [np.exp(growth.lcv.held_out(own).mean), growth.skewness.held_out(own).mean]
            )
        seen = log_growth(np.exp(gauges.lcv.mean), gauges.skewness.mean, f)
        for name, (t, t3) in found.items():
            errors[name].append(np.average((log_growth(t, t3, f) - seen) ** 2, 0, gauges.n))
    return {name: float(100 * np.sqrt(np.mean(values))) for name, values in errors.items()}


def _describe(
    network: Network, parts: Partition, simulations: int, job: tuple[Gauges, int]
) -> Region:
    gauges, label = job
    members = _labels(parts, gauges) == label
    members |= not members.any()  # a region without this duration borrows the whole network's curve
    table, name = gauges.table[members], parts.zones.names[label]
    maxima = network.series(table["duration"].iloc[0])
    return describe_region(name, table, gauges.records[members], maxima, gauges.study, simulations)


def _regional_field(
    gauges: Gauges, index: Interpolator, parts: Partition, regions: list[Region]
) -> Field:
    labels = _labels(parts, gauges)
    growth = RegionGrowth(
        *(parts.zones, [region.curve for region in regions], [region.error for region in regions]),
        *(
            gauges.sites.xyz,
            labels,
            gauges.table[["n", "t", "t3"]].to_numpy(float),
            gauges.study.index.statistic,
        ),
    )
    return gauges.field(
        index, growth, np.array([region.station_years for region in regions])[labels]
    )


def _sparse_field(first: Gauges, field: Field, smooth: RatioGrowth, gauges: Gauges) -> Field:
    """A duration with few gauges, leaning on the reference as far as the two are alike."""
    minutes = [parse_duration(g.table["duration"].iloc[0]).minutes for g in (gauges, first)]
    apart, rows = (
        abs(np.log(minutes[0] / minutes[1])),
        first.table.index.get_indexer(gauges.table.index),
    )
    alike = min(np.exp(-0.2 * apart), 0.9)
    overlap = np.sqrt(np.minimum(gauges.n / first.n[rows], first.n[rows] / gauges.n))

    def lean(base: Interpolator, statistic: str, order: int, anchor: Anchor) -> Anchored:
        mean, variance = np.array(getattr(first, statistic))[:, rows]
        sites = gauges.sites if order == 1 else gauges.sites.without_drift()
        paired = Estimate(np.where(rows >= 0, mean, np.nan), variance)
        own = getattr(gauges, statistic)
        return Anchored.fit(
            base,
            sites,
            rows,
            own,
            paired,
            gauges.records,
            order,
            anchor,
            alike**order * overlap,
            smooth.lcv if order == 1 else None,
        )

    index = lean(
        field.index, "index", 1, Anchor(0.05 + 0.2 * apart, None, 0.03 + 0.07 * np.sqrt(apart))
    )
    lcv = lean(
        smooth.lcv, "lcv", 2, Anchor(0.05 + 0.15 * apart, 0.03 + 0.05 * apart, 0.03 + 0.015 * apart)
    )
    skewness = lean(
        smooth.skewness, "skewness", 2, Anchor(0.05 + 0.15 * apart, 0.02 + 0.01 * apart, 0.015)
    )
    growth = AnchoredGrowth(field.growth, smooth, lcv, skewness)
    return gauges.field(index, growth, gauges.years_near(_SMOOTH_NEIGHBOURS))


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


def _choose(
    network: Network, dense: list[Gauges], smooth: list[RatioGrowth]
) -> tuple[str, dict[str, float]]:
    if len(dense[0].n) < 2 * FOLDS:
        return "regions", {}
    scores = compare_growth(network, dense, smooth)
    best = min(scores, key=scores.__getitem__)
    return "regions" if scores["regions"] <= _TIE * scores[best] else best, scores


def fit_model(network: Network, study: Study, in_fold: bool = False) -> Fit:
    """The whole chain. `in_fold` skips the regions where the depths do not depend on them."""
    terrain, method = network.terrain(), study.growth.method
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
        method, scores = _choose(network, dense, smooth)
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
            fields.append(gauges.field(index, smooth[at], gauges.years_near(_SMOOTH_NEIGHBOURS)))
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
            partial(_sparse_field, first, fields[0], smooth[0]), sparse, "Learning sparse durations"
        )
    notices = list(parts.notices)
    if not first.records.correlation.estimated:
        notices.append(
            notice(
                "The correlation between gauges is assumed, since there are no common years to compare."
            )
        )
    return Fit(Model(terrain, fields, parts.zones, ratios), parts, regions, method, scores, notices)
