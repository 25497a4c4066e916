"""Chooses the growth method by cross-validation on the study's own gauges."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.distributions import non_exceedance
from regional.model.dense_durations import influence_growth
from regional.model.gauges import Gauges
from regional.model.regionalise import partition
from regional.network.network import Network
from regional.parallel import each
from regional.settings.study import Study
from regional.spatial.growth import RatioGrowth, log_growth

FOLDS, FOLD_SIMULATIONS = 5, 100
_TIE = 1.001


def _pooled_in_fold(
    network: Network, dense: list[Gauges], study: Study, folds: pd.Series, fold: int
) -> list[tuple[Array, Array]]:
    """Find regions without one fold. For each duration: the fold's rows and their pooled ratios."""
    first, rest = dense[0], folds[dense[0].table.index].to_numpy() != fold
    parts = partition(
        network,
        first.table[rest],
        first.sites[rest],
        first.dependence[rest],
        study,
        FOLD_SIMULATIONS,
    )
    found = []
    for gauges in dense:
        labels, held = parts.labels_of(gauges.table), folds[gauges.table.index].to_numpy() == fold
        ratios = np.c_[np.ones(len(held)), gauges.table[["t", "t3"]]] * (gauges.n * ~held)[:, None]
        sums = np.eye(len(parts.zones.names))[labels].T @ ratios + 1e-9 * ratios.sum(axis=0)
        found.append((held, (sums[:, 1:] / sums[:, :1])[labels[held]]))
    return found


def compare_growth(
    network: Network, dense: list[Gauges], smooth: list[RatioGrowth], study: Study
) -> dict[str, float]:
    """Five-fold error in per cent of each method's GEV growth at 2, 10 and 50 years.

    The regions are found anew in each fold, since their borders would remember the held-out gauges.
    """
    f, long = non_exceedance([2, 10, 50]), [gauges.long for gauges in dense]
    order = np.random.default_rng(study.seed).permutation(len(network.stations))
    folds = pd.Series(order % FOLDS, network.stations.index)
    pooled = list(
        each(
            partial(_pooled_in_fold, network, long, study, folds),
            range(FOLDS),
            "Comparing growth methods",
        )
    )
    errors: dict[str, list[Array]] = {"regions": [], "influence": [], "smooth": []}
    for at, gauges in enumerate(dense):
        count, sample = gauges.long_count, gauges.ratios
        ratios = np.empty((count, 2))
        for held, values in (fold[at] for fold in pooled):
            ratios[held] = values
        found = {"regions": ratios.T}
        # Groups of short records are dealt into the folds too, but only long ones are scored.
        dealt = np.r_[folds[sample.stations], np.arange(len(sample.years) - count) % FOLDS]
        influence = influence_growth(gauges, study.growth.distribution)
        for name, growth in (("influence", influence), ("smooth", smooth[at])):
            lcv, skewness = growth.lcv.held_out(dealt), growth.skewness.held_out(dealt)
            found[name] = np.array([np.exp(lcv.mean), skewness.mean])[:, :count]
        seen = log_growth(np.exp(sample.lcv.mean), sample.skewness.mean, f)[:count]
        for name, (t, t3) in found.items():
            errors[name].append(np.average((log_growth(t, t3, f) - seen) ** 2, 0, gauges.long.n))
    return {name: float(100 * np.sqrt(np.mean(values))) for name, values in errors.items()}


def choose_growth(
    network: Network, dense: list[Gauges], smooth: list[RatioGrowth], study: Study
) -> tuple[str, dict[str, float]]:
    first = dense[0]
    if first.long_count < 2 * FOLDS:
        # Too few to compare by. Regions use only long records, so they suit only if those prevail.
        mostly_long = 2 * first.long.n.sum() > first.n.sum()
        return "regions" if mostly_long else "smooth", {}
    scores = compare_growth(network, dense, smooth, study)
    best = min(scores, key=scores.__getitem__)
    return "regions" if scores["regions"] <= _TIE * scores[best] else best, scores
