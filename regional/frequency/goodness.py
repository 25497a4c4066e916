"""Tests and indices of how well a distribution fits one record."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import FAMILIES, Distribution
from regional.frequency.estimators import Estimator
from regional.frequency.positions import plotting_positions

TESTS = ("chi2", "ks", "ad")
_TINY = 1e-9  # keeps probabilities off 0 and 1, and tells ties from rounding
# Chi-square's classes are equally likely, with the customary five values in each where possible.
_VALUES_PER_CLASS = 5
_FEWEST_CLASSES = 4
_MOST_CLASSES = 20
# The plotting position that suits each family. The others take Cunnane's.
_POSITIONS = {"gum": "gringorten", "gno": "blom", "gam": "hazen", "pe3": "hazen"}


def statistics(u: Array) -> Array:
    """Chi-square, Kolmogorov-Smirnov and Anderson-Darling, of sorted fitted probabilities."""
    n = u.shape[-1]
    u = u.clip(_TINY, 1 - _TINY)
    rank = np.arange(1, n + 1)
    classes = max(_FEWEST_CLASSES, min(n // _VALUES_PER_CLASS, _MOST_CLASSES))
    counts = ((u * classes).astype(int)[..., None] == np.arange(classes)).sum(axis=-2)
    chi2 = ((counts - n / classes) ** 2).sum(axis=-1) * classes / n
    ks = np.maximum(rank / n - u, u - (rank - 1) / n).max(axis=-1)
    ad = -n - ((2 * rank - 1) * (np.log(u) + np.log1p(-u[..., ::-1]))).mean(axis=-1)
    return np.stack([chi2, ks, ad], axis=-1)


@dataclass(frozen=True)
class Tested:
    """A fit, with its statistics and p-values in the order of TESTS.

    `replicates` has a row of parameters for each bootstrap sample.
    """

    estimator: Estimator
    fitted: Distribution
    statistics: Array
    p_values: Array
    replicates: Array


def fit_and_test(
    estimator: Estimator, sample: Array, replicates: int = 499, seed: int = 1
) -> Tested:
    """Fit a sample and test the fit.

    The p-values come from refitting samples of the fit, so they allow for its parameters.
    """
    fitted = estimator.fit(sample)
    seen = statistics(fitted.cdf(np.sort(sample)))

    draws = np.random.default_rng(seed).random((replicates, len(sample)))
    simulated = fitted.quantile(np.sort(draws))
    refits = estimator.parameters(simulated)
    good = np.isfinite(refits).all(axis=1)
    null = statistics(FAMILIES[estimator.family].cdf(simulated[good], refits[good, None]))

    # Chi-square takes few values, so ties count as half. The record itself is one of them.
    larger = (null > seen + _TINY).sum(axis=0)
    ties = (np.abs(null - seen) <= _TINY).sum(axis=0) + 1
    p_values = (larger + ties / 2) / (good.sum() + 1)
    return Tested(estimator, fitted, seen, p_values, refits[good])


def fit_indices(fitted: Distribution, sample: Array) -> dict[str, float]:
    """Fechine Sobrinho's (2011) comparison of empirical with fitted chances of exceedance."""
    seen = 1 - plotting_positions(len(sample), _POSITIONS.get(fitted.name, "cunnane"))
    expected = (1 - fitted.cdf(np.sort(sample))).clip(_TINY)
    slope, gap = seen @ expected / (expected @ expected), seen - expected
    indices = {
        "slope": slope,
        "r2": 1 - ((seen - slope * expected) ** 2).sum() / ((seen - seen.mean()) ** 2).sum(),
        "max_gap": np.abs(gap).max(),
        "dqm": np.sqrt(np.mean((gap / expected) ** 2)) if expected.min() > _TINY else np.inf,
        "dqr": np.sqrt(gap @ gap / (len(gap) - 1)),
        "dpma_pct": 100 * np.mean(np.abs(gap) / seen),
    }
    return {name: float(value) for name, value in indices.items()}
