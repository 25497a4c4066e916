"""Fits the model again without whole areas, and estimates the gauges there."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.model.fitting import fit_model
from regional.model.method import Method
from regional.network.network import FEWEST_GAUGES, Network, most_gauges, sites_of
from regional.parallel import each, is_large
from regional.spatial.patches import fitting_on_demand
from regional.sphere import cartesian

FOLDS = 5
_MOST_BLOCKS = 25  # five to a fold, so that each fold has gaps all over the area
_FEWEST_IN_BLOCK = 4  # on average


def spatial_folds(stations: pd.DataFrame, seed: int) -> pd.Series:
    """Each gauge's fold. Up to 25 compact blocks of gauges are dealt into five."""
    from sklearn.cluster import KMeans

    xyz = cartesian(stations["lat"], stations["lon"])
    places = len(np.unique(xyz, axis=0))
    count = min(_MOST_BLOCKS, places, max(FOLDS, len(xyz) // _FEWEST_IN_BLOCK))
    blocks = KMeans(count, n_init=1, random_state=seed).fit_predict(xyz)
    return pd.Series(blocks % FOLDS, stations.index)


def _without(
    network: Network, method: Method, durations: list[str], periods: Array, held: pd.Index
) -> dict[str, Array]:
    """Depth and log deviation at the held-out gauges, for each duration that is still in reach.

    The depths are for the climate of that duration's records, to be compared with them.
    """
    rest = network.without(held)
    if most_gauges(rest.lmoments) < FEWEST_GAUGES:
        return {}
    try:
        with fitting_on_demand():  # only the patches around the held-out gauges matter
            model = fit_model(rest, method, in_fold=True).model
    except InputError:  # the fold held all that some setting needs
        return {}
    sites = sites_of(network.stations.loc[held], model.terrain)
    found = model.depths(sites, None, periods, ",".join(durations))
    estimates = {}
    for column, duration in enumerate(found.durations):
        warmer = model.climate.factor_of_records(sites.xyz, duration)[:, None]
        estimates[duration] = np.array(
            [found.depth[:, column] / warmer, found.deviation[:, column]]
        )
    return estimates


def blocked_estimates(
    network: Network, method: Method, folds: pd.Series, durations: list[str], periods: Array
) -> dict[str, Array]:
    """By duration: depth and log deviation without each gauge's fold, shaped (2, gauges, periods).

    They are NaN where the other folds cannot give the duration.
    """
    groups = [folds.index[folds == fold] for fold in sorted(set(folds))]
    refit = partial(_without, network, method, durations, periods)
    estimates = {d: np.full((2, len(folds), len(periods)), np.nan) for d in durations}
    refitted = each(refit, groups, "Validating by blocks", is_large(len(folds)))
    for held, found in zip(groups, refitted, strict=True):
        for duration, values in found.items():
            estimates[duration][:, folds.index.get_indexer(held)] = values
    return estimates
