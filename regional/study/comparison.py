"""Chooses the growth method by cross-validation on the study's own gauges."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.distributions import non_exceedance
from regional.parallel import each
from regional.spatial.growth import RatioGrowth, log_growth
from regional.study.gauges import Gauges
from regional.study.network import Network
from regional.study.regionalise import partition

FOLDS, FOLD_SIMULATIONS = 5, 100
_TIE = 1.001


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
        labels, held = parts.labels_of(gauges.table), folds[gauges.table.index].to_numpy() == fold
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


def choose_growth(
    network: Network, dense: list[Gauges], smooth: list[RatioGrowth]
) -> tuple[str, dict[str, float]]:
    if len(dense[0].n) < 2 * FOLDS:
        return "regions", {}
    scores = compare_growth(network, dense, smooth)
    best = min(scores, key=scores.__getitem__)
    return "regions" if scores["regions"] <= _TIE * scores[best] else best, scores
