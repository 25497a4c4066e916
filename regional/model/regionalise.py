"""A study's regions, with their tests, growth curves and bounds."""

from __future__ import annotations

from dataclasses import asdict

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice, some, suggest
from regional.frequency.distributions import Distribution, fit_distribution, non_exceedance
from regional.model.findings import Partition, Region
from regional.model.gauges import Gauges
from regional.network.network import Network
from regional.regions.bounds import GrowthError, simulate_growth_error, spread_parents
from regional.regions.clustering import Clusters, standardise
from regional.regions.contiguity import borders
from regional.regions.dependence import Dependence
from regional.regions.empirical import Forgex, Gamlss, hold_out_check, pooled_points
from regional.regions.growth import choose_curve, growth_curve
from regional.regions.heterogeneity import CANDIDATES, Heterogeneity, RegionalTests, regional_tests
from regional.regions.refinement import Refinement
from regional.settings.study import Study
from regional.spatial.growth import Z90, Curve, RatioGrowth
from regional.spatial.sites import Sites
from regional.spatial.zones import Zones
from regional.sphere import Plane, unwrap

_BOUND_PERIODS = (1.01, 1.1, 1.3, 1.6, 2, 3, 5, 10, 25, 50, 100, 200, 500, 1000, 1e4, 1e6)
_CHANGE_COLUMNS = ["action", "stations", "source", "target", "h_before", "evidence"]
_MOST_SIMULATED = 150  # more gauges than this no longer narrow the bounds of a correlated region


def _characteristics(
    network: Network, table: pd.DataFrame, sites: Sites, weights: dict[str, float]
) -> Array:
    known = {"lat": sites.lat, "lon": unwrap(sites.lon, Plane.around(sites.lat, sites.lon).lon)}
    known |= {
        "elevation": sites.height,
        "elevation_m": sites.height,
        "mean": np.log(table["mean"].to_numpy()),
    }
    for name in set(weights) - set(known):
        if name not in network.stations:
            remedy = suggest(name, [*known, *network.stations])
            raise InputError(
                f"there is no characteristic '{name}'", remedy, place="regions.weights"
            )
        column = network.stations[name][table.index].astype(str).str.replace(",", ".")
        known[name] = pd.to_numeric(column, errors="coerce").to_numpy(float)
        if (blank := np.isnan(known[name])).any():
            cause = f"'{name}' is not a number at {some(table.index[blank])}"
            raise InputError(cause, "Fill it in, or drop the weight", place="regions.weights")
    if not any(weights.values()):
        raise InputError(
            "every weight is zero", "Weight lat and lon, at least", place="regions.weights"
        )
    return standardise(pd.DataFrame(known), weights)


def _given(
    network: Network, table: pd.DataFrame, sites: Sites, column: str | None
) -> tuple[Array, list[str], list[str]]:
    """The user's regions as labels and names, and notices."""
    if zones := network.given_regions:
        loose, names = zones.containing(sites) < 0, np.array(zones.names)[zones.locate(sites)]
    else:
        if column not in network.stations:
            remedy = suggest(str(column), network.stations)
            raise InputError(
                f"the stations have no column '{column}'", remedy, place="regions.column"
            )
        names = network.stations[column][table.index].fillna("").to_numpy(str)
        if (loose := names == "").all():
            raise InputError(
                f"the column '{column}' is empty", "Fill it in", place="regions.column"
            )
        near = Zones(list(names[~loose]), sites.xyz[~loose], np.arange((~loose).sum()))
        names[loose] = names[~loose][near.locate(sites[loose])]
    text = notice(
        f"{loose.sum()} gauges are in none of the given regions, and join the nearest: "
        f"{some(table.index[loose])}."
    )
    distinct, labels = np.unique(names, return_inverse=True)
    return labels, distinct.tolist(), [text] * bool(loose.any())


def partition(
    network: Network,
    table: pd.DataFrame,
    sites: Sites,
    dependence: Dependence,
    study: Study,
    simulations: int,
) -> Partition:
    """Regions for the gauges in `table`: the user's or clusters, then refined if that is wanted."""
    chosen, xy = study.regions, Plane.around(sites.lat, sites.lon).project(sites.lat, sites.lon)
    graph, angles = borders(xy), np.linspace(0, np.pi, 8, endpoint=False)
    cuts = np.c_[xy @ [np.cos(angles), np.sin(angles)], sites.height, table["mean"]]
    refinement = Refinement(
        table, dependence, graph, cuts, chosen.min_gauges, simulations, study.seed
    )
    names, notices, linkage = list[str](), list[str](), None
    own = bool(network.given_regions or chosen.column)
    if own:
        labels, names, notices = _given(network, table, sites, chosen.column)
    else:
        features = _characteristics(network, table, sites, chosen.weights)
        clusters = Clusters(
            features, chosen.method, graph if chosen.contiguous else None, study.seed
        )
        everyone, labels, linkage = (
            np.ones(len(table), bool),
            np.zeros(len(table), int),
            clusters.linkage,
        )
        if chosen.count:
            labels = clusters.labels(chosen.count)
        elif refinement.h(everyone) >= 2:
            precision = table["n"].to_numpy() / refinement.yearly_variance(everyone)
            labels = clusters.best(table["t"].to_numpy(), precision, graph, chosen.min_gauges)
    if not (own or chosen.count) if chosen.refine is None else chosen.refine:
        labels = refinement.refine(labels)

    def name(label: int) -> str:
        return names[label] if label < len(names) else f"new {label + 1}" if own else str(label + 1)

    changes = pd.DataFrame(
        [
            asdict(c)
            | {"stations": " ".join(c.stations), "source": name(c.source), "target": name(c.target)}
            for c in refinement.changes
        ],
        columns=_CHANGE_COLUMNS,
    )
    kept, labels = np.unique(labels, return_inverse=True)
    final = [name(label) for label in kept] if own else [str(k + 1) for k in range(len(kept))]
    # The log speaks of regions as they were; this says what each is called now.
    changes["now"] = (
        changes["target"].map(dict(zip(map(name, kept), final, strict=True))).fillna("")
    )
    zones = Zones(final, sites.xyz, labels)
    if (given := network.given_regions) and changes.empty:
        zones = Zones(final, shapes=[given.shapes[given.names.index(n)] for n in final])
    return Partition(
        zones, dict(zip(table.index, labels.tolist(), strict=True)), changes, linkage, notices
    )


def one_region(sites: Sites) -> Partition:
    """The whole network as one region, for records that are too short to cluster and test."""
    zones = Zones(["1"], sites.xyz, np.zeros(len(sites), int))
    changes = pd.DataFrame(columns=[*_CHANGE_COLUMNS, "now"], dtype=str)
    text = notice(
        "Too few records are long enough for regional tests, so homogeneity is not tested."
    )
    return Partition(zones, {}, changes, None, [text])


def untested_region(gauges: Gauges, smooth: RatioGrowth) -> Region:
    """A network of short records as one region: its mean growth, with no D, H or Z."""
    lcv, skewness = smooth.ratios(gauges.sites)
    ratios = np.array([np.exp(lcv.mean.mean()), skewness.mean.mean(), np.nan, np.nan])
    curve = fit_distribution(smooth.distribution, [1, *ratios])
    unknown = np.full(3, np.nan)
    tests = RegionalTests(
        dict.fromkeys(gauges.table.index, np.nan),
        ratios,
        Heterogeneity(curve, unknown, unknown, unknown, np.nan, np.nan),
        dict.fromkeys(CANDIDATES, np.nan),
        [],
    )
    f = non_exceedance(_BOUND_PERIODS)
    deviation = np.sqrt(smooth.from_ratios(lcv, skewness, f).variance.mean(axis=0))
    error = GrowthError(f, deviation, np.exp(-Z90 * deviation), np.exp(Z90 * deviation))
    return Region("1", gauges.duration, int(gauges.n.sum()), tests, curve, error, (np.nan,) * 2, [])


def _bounds(
    table: pd.DataFrame,
    dependence: Dependence,
    tests: RegionalTests,
    curve: Distribution,
    study: Study,
    simulations: int,
) -> GrowthError:
    """The region simulated with its own correlation, and its true spread of L-CV."""
    if curve.name in ("kap", "wak"):
        # These are too slow to refit, so the GEV's error stands in for theirs.
        curve = growth_curve(table, "gev")
    test = tests.simulated
    sample = dependence[np.unique(np.linspace(0, len(table) - 1, _MOST_SIMULATED).astype(int))]
    # Errors that gauges share do not spread them, and H's simulation has none of those.
    noise = test.expected[0] ** 2 * (1 - sample.error_correlation(2).mean() + 1 / len(sample.n))
    # A spread as small as the test's own deviation cannot be ruled out.
    spread = np.sqrt(max(test.observed[0] ** 2 - noise, test.expected[0] * test.spread[0]))
    return simulate_growth_error(
        curve.name,
        spread_parents(curve, len(sample.n), spread),
        sample.n,
        non_exceedance(_BOUND_PERIODS),
        sample.overlapping_correlation(),
        simulations,
        study.seed,
        study.index.statistic,
    )


def describe_region(
    name: str,
    table: pd.DataFrame,
    dependence: Dependence,
    maxima: pd.DataFrame,
    study: Study,
    simulations: int,
) -> Region:
    """Test one region at one duration, and fit its growth curve."""
    tests = regional_tests(table, simulations, study.seed)
    fitted, notices = choose_curve(tests, study.growth.distribution)
    curve: Curve = fitted
    check = (np.nan, np.nan)
    if (method := study.growth.method) in ("forgex", "gamlss"):
        points = pooled_points(maxima[maxima["station"].isin(table.index)])
        if points.empty:
            raise InputError(
                f"{method} needs annual maxima, not L-moments",
                "Give maxima or series",
                place="growth.method",
            )
        if method == "forgex":
            curve = Forgex.fit(points["variate"], points["growth"], study.growth.segments)
        else:
            curve = regression = Gamlss.fit(
                points["variate"], points["growth"], study.growth.family
            )
            check = hold_out_check(points, regression.family, study.seed)
    error = _bounds(table, dependence, tests, fitted, study, simulations)
    duration, years = table["duration"].iloc[0], int(table["n"].sum())
    return Region(name, duration, years, tests, curve, error, check, tests.notices + notices)
