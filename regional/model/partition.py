"""Deals a network's gauges into regions: the user's own, or clusters, refined until homogeneous."""

from __future__ import annotations

from dataclasses import asdict

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, some, suggest
from regional.messages import message
from regional.model.findings import Partition
from regional.model.gauges import Gauges
from regional.network.network import FEWEST_GAUGES, Network
from regional.notices import study as study_notices
from regional.regions.clustering import Clusters, standardise
from regional.regions.contiguity import borders
from regional.regions.refinement import Refinement
from regional.settings.sections import RegionsSettings
from regional.spatial.sites import Sites
from regional.spatial.zones import Zones
from regional.sphere import Plane, unwrap

HETEROGENEOUS_H = 2  # Hosking and Wallis's limit for "definitely heterogeneous"
_SPLIT_DIRECTIONS = 8  # a region may be cut along a line every 22.5°
_CHANGE_COLUMNS = ["action", "stations", "source", "target", "h_before", "evidence"]


def _numeric_column(stations: pd.DataFrame, name: str) -> Array:
    values = pd.to_numeric(stations[name].astype(str).str.replace(",", "."), errors="coerce")
    if values.isna().any():
        blank = some(stations.index[values.isna()])
        cause = message("'{name}' is not a number at {stations}", name=name, stations=blank)
        raise InputError(cause, "Fill it in, or drop the weight", place="regions.weights")
    return values.to_numpy(float)


def _characteristics(network: Network, gauges: Gauges, weights: dict[str, float]) -> Array:
    """The standardised and weighted site characteristics, a row for each gauge."""
    sites, stations = gauges.sites, network.stations.loc[gauges.table.index]
    known = {
        "lat": sites.lat,
        "lon": unwrap(sites.lon, Plane.around(sites.lat, sites.lon).lon),
        "elevation": sites.height,
        "elevation_m": sites.height,
        "mean": np.log(gauges.table["mean"].to_numpy()),
    }
    for name in sorted(set(weights) - set(known)):
        if name not in stations:
            cause = message("there is no characteristic '{name}'", name=name)
            raise InputError(cause, suggest(name, [*known, *stations]), place="regions.weights")
        known[name] = _numeric_column(stations, name)
    if not any(weights.values()):
        raise InputError(
            "every weight is zero", "Weight lat and lon, at least", place="regions.weights"
        )
    return standardise(pd.DataFrame(known), weights)


def _named_in_column(network: Network, gauges: Gauges, column: str) -> tuple[Array, Array]:
    """Each gauge's region in a column of the stations, and which gauges took a neighbour's."""
    if column not in network.stations:
        cause = message("the stations have no column '{column}'", column=column)
        raise InputError(cause, suggest(column, network.stations), place="regions.column")
    names = network.stations[column][gauges.table.index].fillna("").to_numpy(str)
    blank, sites = names == "", gauges.sites
    if blank.all():
        cause = message("the column '{column}' is empty", column=column)
        raise InputError(cause, "Fill it in", place="regions.column")
    named = Zones(list(names[~blank]), sites.xyz[~blank], np.arange((~blank).sum()))
    names[blank] = names[~blank][named.locate(sites[blank])]
    return names, blank


def _users_regions(
    network: Network, gauges: Gauges, column: str | None
) -> tuple[Array, list[str], list[str]]:
    """The user's regions as each gauge's label and the labels' names; and notices."""
    if zones := network.given_regions:
        names = np.array(zones.names)[zones.locate(gauges.sites)]
        loose = zones.containing(gauges.sites) < 0
    else:
        names, loose = _named_in_column(network, gauges, str(column))
    notices: list[str] = []
    if loose.any():
        stations = some(gauges.table.index[loose])
        notices.append(study_notices.GAUGES_OUTSIDE_REGIONS(count=loose.sum(), stations=stations))
    distinct, labels = np.unique(names, return_inverse=True)
    return labels, distinct.tolist(), notices


def _refinement(gauges: Gauges, min_gauges: int, simulations: int, seed: int) -> Refinement:
    """The tester of regions, with the gauges' borders and the lines along which it may split."""
    sites = gauges.sites
    xy = Plane.around(sites.lat, sites.lon).project(sites.lat, sites.lon)
    angles = np.linspace(0, np.pi, _SPLIT_DIRECTIONS, endpoint=False)
    cuts = np.c_[xy @ [np.cos(angles), np.sin(angles)], sites.height, gauges.table["mean"]]
    return Refinement(
        gauges.table, gauges.dependence, borders(xy), cuts, min_gauges, simulations, seed
    )


def _cluster_labels(
    clusters: Clusters, gauges: Gauges, refinement: Refinement, settings: RegionsSettings
) -> Array:
    """The clusters that were asked for; else one region, unless that is heterogeneous."""
    if settings.count:
        return clusters.labels(settings.count)
    everyone = np.ones(len(gauges.table), bool)
    if refinement.h(everyone) >= HETEROGENEOUS_H:
        precision = gauges.table["n"].to_numpy() / refinement.yearly_variance(everyone)
        lcv = gauges.table["t"].to_numpy()
        return clusters.best(lcv, precision, refinement.graph, settings.min_gauges)
    return np.zeros(len(everyone), int)


def _name_of(label: int, users_names: list[str]) -> str:
    """A region's name during refinement, which may add regions to the user's."""
    if label < len(users_names):
        return users_names[label]
    return f"new {label + 1}" if users_names else str(label + 1)


def _changes(refinement: Refinement, users_names: list[str], now: dict[str, str]) -> pd.DataFrame:
    """The log of the refinement. It names regions as they were, and adds their names `now`."""
    rows = [
        asdict(change)
        | {
            "stations": " ".join(change.stations),
            "source": _name_of(change.source, users_names),
            "target": _name_of(change.target, users_names),
        }
        for change in refinement.changes
    ]
    changes = pd.DataFrame(rows, columns=_CHANGE_COLUMNS)
    return changes.assign(now=changes["target"].map(now).fillna(""))


def partition(
    network: Network, gauges: Gauges, settings: RegionsSettings, simulations: int, seed: int
) -> Partition:
    """Regions for some gauges with long records."""
    refinement = _refinement(gauges, settings.min_gauges, simulations, seed)
    users_names: list[str] = []
    notices: list[str] = []
    linkage = None
    if network.given_regions or settings.column:
        labels, users_names, notices = _users_regions(network, gauges, settings.column)
    else:
        features = _characteristics(network, gauges, settings.weights)
        graph = refinement.graph if settings.contiguous else None
        clusters = Clusters(features, settings.method, graph, seed)
        labels, linkage = _cluster_labels(clusters, gauges, refinement, settings), clusters.linkage

    refine = settings.refine
    if refine is None:
        refine = not users_names and not settings.count
    if refine:
        labels = refinement.refine(labels)

    kept, labels = np.unique(labels, return_inverse=True)
    before = [_name_of(label, users_names) for label in kept]
    names = before if users_names else [str(number + 1) for number in range(len(kept))]
    changes = _changes(refinement, users_names, dict(zip(before, names, strict=True)))
    zones = Zones(names, gauges.sites.xyz, labels)
    if (given := network.given_regions) and changes.empty:
        zones = Zones(names, shapes=[given.shapes[given.names.index(name)] for name in names])
    by_station = dict(zip(gauges.table.index, labels.tolist(), strict=True))
    return Partition(zones, by_station, changes, linkage, notices)


def one_region(sites: Sites) -> Partition:
    """The whole network as one region, for records that are too short to cluster and test."""
    zones = Zones(["1"], sites.xyz, np.zeros(len(sites), int))
    changes = pd.DataFrame(columns=[*_CHANGE_COLUMNS, "now"], dtype=str)
    return Partition(
        zones, {}, changes, None, [study_notices.REGIONS_NOT_TESTED(gauges=FEWEST_GAUGES)]
    )
