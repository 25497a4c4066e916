"""What an estimate is judged against: each gauge's own quantiles, and the usual methods."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.distributions import FAMILIES
from regional.frequency.lmoments import sample_lmoments
from regional.spatial.growth import log_growth
from regional.spatial.ordinary import Ordinary
from regional.spatial.sites import Sites
from regional.spatial.weighting import Weighted

IDW_GAUGES = 8  # as design offices commonly take
_REPLICATES = 150  # gives each gauge's sampling deviation to about 6 %
_GAUGES_AT_A_TIME = 200
_STEEPEST_SKEWNESS = 0.8  # beyond it the GEV's fit is unreliable
_LEAST_GROWTH = 0.01  # a replicate's lower tail may turn negative


def at_site(table: pd.DataFrame, f: Array, seed: int) -> tuple[Array, Array]:
    """Each gauge's own GEV quantiles, and the deviation of their logarithms by bootstrap."""
    gev, rng = FAMILIES["gev"], np.random.default_rng(seed)
    t, t3, n = table["t"].to_numpy(float), table["t3"].to_numpy(float), table["n"].to_numpy(int)
    parents = gev.fit(np.c_[np.ones(len(t)), t, t3.clip(-_STEEPEST_SKEWNESS, _STEEPEST_SKEWNESS)])
    noise = np.empty((len(t), len(f)))
    for length in np.unique(n):
        draws, alike = rng.random((_REPLICATES, length)), np.flatnonzero(n == length)
        for rows in np.array_split(alike, 1 + len(alike) // _GAUGES_AT_A_TIME):
            fits = gev.fit(sample_lmoments(gev.quantile(draws, parents[rows, None, None])))
            growth = gev.quantile(f, fits[..., None, :]).clip(_LEAST_GROWTH)
            noise[rows] = np.nanstd(np.log(growth), axis=1)
    return table["mean"].to_numpy(float)[:, None] * np.exp(log_growth(t, t3, f)), noise


def inverse_distance(sites: Sites, seen: Array, count: int, folds: Array | None = None) -> Array:
    """Each column of quantiles at each gauge, from its `count` nearest outside its fold."""
    columns = [Weighted(sites.xyz, column, count).held_out(folds).mean for column in seen.T]
    return np.stack(columns, axis=1)


def _network_mean(seen: Array, folds: Array | None) -> Array:
    groups = pd.DataFrame(seen).groupby(np.arange(len(seen)) if folds is None else folds)
    others = len(seen) - groups.transform("count").to_numpy()
    return (seen.sum(axis=0) - groups.transform("sum").to_numpy()) / others


def baselines(sites: Sites, seen: Array, folds: Array | None) -> dict[str, Array]:
    """What design offices do: interpolate the gauges' own quantiles `seen`, by each method.

    Each gauge is estimated without its fold; without only itself if there are no `folds`.
    """
    middle_period = seen[:, seen.shape[1] // 2]
    return {
        "nearest": inverse_distance(sites, seen, 1, folds),
        "idw": inverse_distance(sites, seen, IDW_GAUGES, folds),
        "ordinary-kriging": Ordinary.fit(sites, middle_period).held_out(folds, seen).mean,
        "network-mean": _network_mean(seen, folds),
    }
