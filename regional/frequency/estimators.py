"""Fits of one record by L-moments, moments or likelihood, for many samples at once."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.frequency import moments_and_likelihood as solvers
from regional.frequency.classical import Gev
from regional.frequency.distributions import FAMILIES, Distribution
from regional.frequency.lmoments import sample_lmoments
from regional.frequency.moments_and_likelihood import Parameters
from regional.frequency.shrinkage import shrunk_gev
from regional.messages import message


def _by_lmoments(name: str, x: Array) -> Parameters:
    return tuple(np.moveaxis(FAMILIES[name].fit(sample_lmoments(x)), -1, 0))


def _pareto_excess(x: Array) -> Parameters:
    """The generalized Pareto that starts at zero, from l1 and l2."""
    l1, l2 = np.moveaxis(sample_lmoments(x)[..., :2], -1, 0)
    return np.zeros_like(l1), l1 * (l1 / l2 - 1), l1 / l2 - 2


def _exponential_excess(x: Array) -> Parameters:
    """The exponential that starts at zero, as a generalized Pareto with k = 0."""
    mean = x.mean(-1)
    return np.zeros_like(mean), mean, np.zeros_like(mean)


@dataclass(frozen=True)
class Estimator:
    """A distribution with a way to fit it. `family` is the one that holds its parameters."""

    distribution: str
    method: str
    family: str
    solve: Callable[[Array], Parameters]

    @property
    def name(self) -> str:
        return f"{self.distribution}:{self.method}"

    def parameters(self, samples: Array) -> Array:
        """Parameters of many samples, each along the last axis; NaN where a fit fails."""
        with np.errstate(all="ignore"):
            return np.stack(self.solve(samples), axis=-1)

    def fit(self, sample: ArrayLike) -> Distribution:
        """The distribution of one sample."""
        found = self.parameters(np.asarray(sample, float))
        if not np.isfinite(found).all():
            raise InputError(
                message("{name} cannot be fitted to this record", name=self.name),
                "Choose another distribution",
            )
        return Distribution(self.family, tuple(found.tolist()))

    @classmethod
    def gev_with_shape(cls, k: float) -> Estimator:
        """The estimator of a GEV whose shape is fixed at `k`, by L-moments."""

        def solve(x: Array) -> Parameters:
            l1, l2 = np.moveaxis(sample_lmoments(x)[..., :2], -1, 0)
            return Gev.with_shape(l1, l2, np.full(l1.shape, k))

        return cls("gev", "fixed-shape", "gev", solve)


def _lmoment_estimator(name: str) -> Estimator:
    return Estimator(name, "lmoments", name, partial(_by_lmoments, name))


# The automatic choice is among these. Any other registered family can be chosen by name,
# except the two that have too many parameters for one record.
_USUAL = ("gev", "gum", "glo", "gno", "pe3", "gam", "gpa", "exp")
_ONLY_FOR_REGIONS = ("kap", "wak")
BY_LMOMENTS = [_lmoment_estimator(name) for name in _USUAL]
# The five of Fechine Sobrinho (2011), each by the method that gives his results.
FECHINE = [
    Estimator("gumbel", "likelihood", "gum", solvers.gumbel_likelihood),
    Estimator("lognormal2", "moments", "gno", solvers.lognormal2_moments),
    Estimator("lognormal3", "likelihood", "gno", solvers.lognormal3_likelihood),
    Estimator("gamma2", "moments", "gam", solvers.gamma2_moments),
    Estimator("gamma3", "moments", "pe3", solvers.pearson3_moments),
]
ANNUAL = [
    *BY_LMOMENTS,
    *FECHINE,
    Estimator("gumbel", "moments", "gum", solvers.gumbel_moments),
    Estimator("lognormal2", "likelihood", "gno", solvers.lognormal2_likelihood),
    Estimator("lognormal3", "moments", "gno", solvers.lognormal3_moments),
    Estimator("gamma2", "likelihood", "gam", solvers.gamma2_likelihood),
    Estimator("gamma3", "likelihood", "pe3", solvers.gamma3_likelihood),
    *(_lmoment_estimator(name) for name in FAMILIES if name not in _USUAL + _ONLY_FOR_REGIONS),
]
SHRUNK = Estimator("gev", "shrunk", "gev", shrunk_gev)
# For the excesses of peaks over a known threshold.
PARTIAL = [
    Estimator("pareto", "lmoments", "gpa", _pareto_excess),
    Estimator("exponential", "lmoments", "gpa", _exponential_excess),
]


def estimator_named(name: str, among: list[Estimator] = ANNUAL) -> Estimator:
    """By `distribution:method`, or by the distribution alone for its first method."""
    for estimator in among:
        if name.lower() in (estimator.name, estimator.distribution):
            return estimator
    names = [word for one in among for word in (one.distribution, one.name)]
    raise InputError(message("there is no candidate '{name}'", name=name), suggest(name, names))


def annual_from_peaks(excess: Array, threshold: float, rate: Array | float) -> Array:
    """The GEV parameters of annual maxima, for Poisson peaks with generalized Pareto excesses."""
    _, alpha, k = np.moveaxis(excess, -1, 0)
    log_rate = np.log(rate)
    location = threshold + alpha * log_rate * special.exprel(-k * log_rate)
    return np.stack([location, alpha * np.exp(-k * log_rate), k], axis=-1)


def annual_period(partial_period: ArrayLike) -> Array:
    """The return period of annual maxima that matches one of peaks (Langbein 1949).

    >>> annual_period([1, 10]).round(2)
    array([ 1.58, 10.51])
    """
    return -1 / np.expm1(-1 / np.asarray(partial_period, float))
