"""Chooses the growth method by cross-validation on the study's own gauges."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.distributions import non_exceedance
from regional.model.dense_durations import influence_growth
from regional.model.gauges import Gauges
from regional.model.partition import partition
from regional.network.network import Network
from regional.parallel import each, is_large
from regional.settings.sections import RegionsSettings
from regional.spatial.growth import RatioGrowth, log_growth

FOLDS = 5
FOLD_SIMULATIONS = 100  # enough to tell a heterogeneous region, and five times as fast
_SCORED_PERIODS = (2, 10, 50)
_TIE = 1.001  # regions are the classical method, so they win when within this ratio of the best
_TINY_WEIGHT = 1e-9  # a region that a fold leaves empty takes the whole network's ratios


def _pooled_in_fold(
    network: Network,
    long: list[Gauges],
    settings: RegionsSettings,
    seed: int,
    folds: pd.Series,
    fold: int,
) -> list[tuple[Array, Array]]:
    """Find regions without one fold. For each duration: the fold's rows and their pooled ratios."""
    rest = long[0].long_subset(folds[long[0].table.index].to_numpy() != fold)
    parts = partition(network, rest, settings, FOLD_SIMULATIONS, seed)
    found = []
    for gauges in long:
        labels = parts.labels_of(gauges.table)
        held = folds[gauges.table.index].to_numpy() == fold
        # By gauge, and then by region: the years, and the years times t and t3.
        ratios = np.c_[np.ones(len(held)), gauges.table["t"], gauges.ratios.skewness.mean]
        ratios *= (gauges.n * ~held)[:, None]
        sums = np.eye(len(parts.zones.names))[labels].T @ ratios + _TINY_WEIGHT * ratios.sum(axis=0)
        found.append((held, (sums[:, 1:] / sums[:, :1])[labels[held]]))
    return found


def _held_out_ratios(gauges: Gauges, growth: RatioGrowth, folds: pd.Series) -> Array:
    """Rows of t and of t3 at each long record, as estimated without its fold."""
    sample, count = gauges.ratios, gauges.long_count
    # Groups of short records are dealt into the folds too, but only long ones are scored.
    dealt = np.r_[folds[sample.stations], np.arange(len(sample.years) - count) % FOLDS]
    lcv, skewness = growth.lcv.held_out(dealt), growth.skewness.held_out(dealt)
    return np.array([np.exp(lcv.mean), skewness.mean])[:, :count]


def _mean_square_error(gauges: Gauges, t: Array, t3: Array) -> Array:
    """Of the log GEV growth of these ratios against the gauges' own, by return period."""
    f, sample = non_exceedance(_SCORED_PERIODS), gauges.ratios
    seen = log_growth(np.exp(sample.lcv.mean), sample.skewness.mean, f)[: gauges.long_count]
    return np.average((log_growth(t, t3, f) - seen) ** 2, 0, gauges.long.n)


def compare_growth(
    network: Network,
    dense: list[Gauges],
    smooth: list[RatioGrowth],
    settings: RegionsSettings,
    seed: int,
) -> dict[str, float]:
    """Five-fold error in per cent of each method's GEV growth at 2, 10 and 50 years.

    The regions are found anew in each fold, since their borders would remember the held-out gauges.
    """
    order = np.random.default_rng(seed).permutation(len(network.stations))
    folds = pd.Series(order % FOLDS, network.stations.index)
    long = [gauges.long for gauges in dense]
    in_fold = partial(_pooled_in_fold, network, long, settings, seed, folds)
    apart = is_large(len(network.stations))
    pooled = list(each(in_fold, range(FOLDS), "Comparing growth methods", apart))
    errors: dict[str, list[Array]] = {"regions": [], "influence": [], "smooth": []}
    for number, gauges in enumerate(dense):
        by_region = np.empty((gauges.long_count, 2))
        for fold in pooled:
            held, ratios = fold[number]
            by_region[held] = ratios
        found = {
            "regions": by_region.T,
            "influence": _held_out_ratios(gauges, influence_growth(gauges, "gev"), folds),
            "smooth": _held_out_ratios(gauges, smooth[number], folds),
        }
        for name, (t, t3) in found.items():
            errors[name].append(_mean_square_error(gauges, t, t3))
    return {name: float(100 * np.sqrt(np.mean(values))) for name, values in errors.items()}


def choose_growth(
    network: Network,
    dense: list[Gauges],
    smooth: list[RatioGrowth],
    settings: RegionsSettings,
    seed: int,
) -> tuple[str, dict[str, float]]:
    """The best growth method, and the errors that were compared."""
    reference = dense[0]
    if reference.long_count < 2 * FOLDS:
        # Too few to compare by. Regions use only long records, so they suit only if those prevail.
        mostly_long = 2 * reference.long.n.sum() > reference.n.sum()
        return "regions" if mostly_long else "smooth", {}
    scores = compare_growth(network, dense, smooth, settings, seed)
    best = min(scores, key=scores.__getitem__)
    if scores["regions"] <= _TIE * scores[best]:
        best = "regions"
    return best, scores
