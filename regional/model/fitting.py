"""Fits a model to a network, step by step."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from regional.idf.ratios import Ratios
from regional.idf.usual_curves import usual_curves
from regional.model.assumed_ratios import study_ratios
from regional.model.climate import learn_climate, on_common_climate
from regional.model.findings import Partition, Region
from regional.model.gauges import Gauges
from regional.model.measured import Measured
from regional.model.method import REGIONAL, IndexMethod, Method
from regional.model.model import Model
from regional.model.named_methods import NamedDuration, influence_growth, named_index, region_growth
from regional.model.partition import one_region, partition
from regional.model.plan import Plan, plan_fit
from regional.model.region_curves import EMPIRICAL, describe_region, untested_region
from regional.model.seasons import MonthlyGauges, monthly_rain, whole_year_statistics
from regional.model.statistics import WINDOW_RANGE, NetworkRecords, measured_window
from regional.model.surface_fitting import with_learned_ratios
from regional.model.surfaces import Field, Surface
from regional.network.network import Network, daily_duration, sites_of
from regional.notices import study as study_notices
from regional.parallel import alongside, each, is_large
from regional.series.durations import DAY, parse_duration
from regional.settings.sections import GrowthSettings
from regional.spatial.terrain import Terrain
from regional.spatial.weighting import POOLED_YEARS
from regional.spatial.zones import spacing_km

_FOLD_SIMULATIONS = 100  # enough to tell a heterogeneous region, and five times as fast
_KRIGED_GAUGES = 60  # about as many long records as the kriged L-skewness draws on
_NOTICEABLE_LIMIT = 0.02  # of the factor between windows


@dataclass(frozen=True)
class Fit:
    """A model, with the regions that were found and tested on the way."""

    model: Model
    partition: Partition
    regions: list[Region]
    growth_method: str
    notices: list[str]


def fit_model(network: Network, method: Method, in_fold: bool = False) -> Fit:
    """The whole chain. `in_fold` saves time by skipping what the depths do not depend on."""
    climate = learn_climate(network, method.rate)
    network = on_common_climate(network, climate, method.climate_by_record)
    terrain = network.terrain()
    plan = plan_fit(network, terrain, method)
    simulations = _FOLD_SIMULATIONS if in_fold else method.regions.simulations
    needs_regions = not in_fold or plan.growth in REGIONAL
    if not needs_regions and method.idf.ratios != "koutsoyiannis":
        method = method.with_regions(count=1, refine=False)

    def find_regions() -> tuple[Partition, list[Region]]:
        if not plan.testable:
            return one_region(plan.reference.sites), []
        parts = partition(network, plan.reference.long, method.regions, simulations, method.seed)
        if not needs_regions:
            return parts, []
        return parts, _tested_regions(network, plan, parts, method.growth, simulations, method.seed)

    with alongside(find_regions, is_large(len(network.stations))) as found_regions:
        # Koutsoyiannis's ratios need the regions, so the surfaces expect the usual ones instead.
        expected = method.idf
        if expected.ratios == "koutsoyiannis":
            expected = expected.model_copy(update={"ratios": "auto"})
        ratios = study_ratios(network, one_region(plan.reference.sites).zones, expected)
        surfaces, window, about_window = _surfaces(network, terrain, plan, ratios, method.index)
    parts, regions = found_regions()
    if expected is not method.idf:
        ratios = study_ratios(network, parts.zones, method.idf)

    family = method.growth.distribution
    family = "gev" if family in ("auto", "kap", "wak") else family  # L-kurtosis is not mapped
    model = Model(
        terrain,
        network.stations[["name", "lat", "lon"]].fillna({"name": ""}),
        surfaces,
        [_measured(gauges, plan.growth, parts, regions) for gauges in plan.dense + plan.sparse],
        family,
        method.index.statistic,
        _named(plan, method.index, family, parts, regions),
        parts.zones,
        replace(ratios, daily_factor=window or ratios.daily_factor),
        climate,
    )
    if not plan.testable:
        regions = [untested_region(gauges, model.moments(gauges.sites)) for gauges in plan.dense]
    notices = parts.notices + _about_gauges(plan, method.index) + about_window
    return Fit(model, parts, regions, plan.growth, notices)


def with_seasons(
    model: Model, statistics: pd.DataFrame, stations: pd.DataFrame
) -> tuple[Model, list[str]]:
    """The model with the seasons of these monthly statistics, and notices."""
    tables, notices = whole_year_statistics(statistics)
    seasons = []
    for duration, table in tables.items():
        sites = sites_of(stations.loc[table["station"].unique()], model.terrain)
        rain = monthly_rain(table, model.local(sites, with_support=False), parse_duration(duration))
        seasons.append(MonthlyGauges(duration, sites.xyz, rain).cross_validated())
    return replace(model, seasons=seasons), notices


def _surfaces(
    network: Network, terrain: Terrain, plan: Plan, ratios: Ratios, index: IndexMethod
) -> tuple[list[Surface], float | None, list[str]]:
    """The three surfaces, the factor between windows if it was measured, and notices of it."""
    every, local = plan.dense + plan.sparse, ratios.at(plan.reference.sites)
    measured = measured_window(every, float(np.exp(local.log_daily_factor().mean())))
    local = replace(local, given_factor=measured or local.given_factor)
    records = NetworkRecords(every, terrain, local, daily_duration(network.lmoments["duration"]))
    usual = usual_curves(ratios.methods[0], abroad=local.abroad.mean() > 0.5)

    def level(statistic: int) -> Field:
        if statistic == 0 and not index.weighs_by_error:
            return named_index(plan.reference, index)
        return records.level(statistic)

    def surface(statistic: int) -> Surface:
        return records.surface(levels, usual[statistic], statistic)

    levels = list(each(level, range(len(usual)), "Kriging the index and the growth"))
    surfaces = list(each(surface, range(len(usual)), "Kriging the other durations"))
    if ratios.learned and all(parse_duration(one.duration).minutes >= DAY for one in every):
        surfaces[0] = with_learned_ratios(surfaces[0], usual[0], plan.reference.sites.xyz)
    if measured is None:
        return surfaces, None, []
    used = float(np.clip(measured, *WINDOW_RANGE))
    notice = study_notices.WINDOW_FACTOR_LIMITED(measured=measured, used=used)
    return surfaces, used, [notice] if abs(used - measured) > _NOTICEABLE_LIMIT else []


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


def _of_duration(regions: list[Region], gauges: Gauges) -> list[Region]:
    return [region for region in regions if region.duration == gauges.duration]


def _named(
    plan: Plan, index: IndexMethod, family: str, parts: Partition, regions: list[Region]
) -> list[NamedDuration]:
    """The fits of the index and growth methods that the study names, at each dense duration."""
    found = []
    for gauges in plan.dense:
        field = None if index.weighs_by_error else named_index(gauges, index)
        if plan.growth in REGIONAL:
            growth = region_growth(gauges, parts, _of_duration(regions, gauges))
            found.append(NamedDuration(gauges.duration, field, growth, gauges.long.table.index))
        elif plan.growth == "influence":
            found.append(NamedDuration(gauges.duration, field, *influence_growth(gauges, family)))
        elif field:
            found.append(NamedDuration(gauges.duration, field, None, pd.Index([])))
    return found


def _measured(gauges: Gauges, growth: str, parts: Partition, regions: list[Region]) -> Measured:
    """One duration's gauges, with the station-years behind the growth curve at each."""
    own = _of_duration(regions, gauges)
    if growth in REGIONAL and own:
        years = np.array([region.station_years for region in own])[parts.labels_of(gauges.table)]
    elif growth == "influence":
        years = gauges.pooled_years(int(POOLED_YEARS / gauges.n.mean()) + 1)
    else:
        years = gauges.pooled_years(_KRIGED_GAUGES)
    xyz = gauges.sites.xyz
    return Measured(gauges.duration, xyz, spacing_km(xyz), years, gauges.n)


def _about_gauges(plan: Plan, index: IndexMethod) -> list[str]:
    """What the fit had to leave out or assume."""
    notices: list[str] = []
    short = sum(len(gauges.n) - gauges.long_count for gauges in plan.dense)
    if short and not index.weighs_by_error:
        notices.append(study_notices.SHORT_RECORDS_UNWEIGHTED(count=short))
    if not plan.reference.dependence.correlation.estimated:
        notices.append(study_notices.CORRELATION_ASSUMED(duration=plan.reference.duration))
    return notices
