"""Distributions by name, and one fitted distribution as an object."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.frequency.classical import Exponential, Gev, Glo, Gno, Gpa, Gumbel, Pe3
from regional.frequency.family import Family
from regional.frequency.flexible import Gamma, Kappa, Wakeby

_ALL = (Glo(), Gev(), Gno(), Pe3(), Gpa(), Gumbel(), Exponential(), Gamma(), Kappa(), Wakeby())
FAMILIES: dict[str, Family] = {member.name: member for member in _ALL}
_LONG_NAMES = {
    "gumbel": "gum",
    "exponential": "exp",
    "gamma": "gam",
    "kappa": "kap",
    "wakeby": "wak",
}


def family(name: str) -> Family:
    """The family with this short name (`gev`, `gum`, ...) or long one (`gumbel`, `kappa`, ...)."""
    key = _LONG_NAMES.get(name.lower(), name.lower())
    if key not in FAMILIES:
        raise InputError(f"there is no distribution '{name}'", suggest(name, FAMILIES))
    return FAMILIES[key]


def non_exceedance(return_periods: ArrayLike) -> Array:
    """F = 1 − 1/T, for return periods in years of annual maxima."""
    periods = np.asarray(return_periods, float)
    if not periods.size or not ((periods > 1) & (periods <= 1e6)).all():
        raise InputError(
            f"the return periods {periods.tolist()} are out of range",
            "Give years of annual maxima, above 1 and up to a million",
        )
    return 1 - 1 / periods


def gumbel_variate(f: ArrayLike) -> Array:
    return FAMILIES["gum"].quantile(f, (0, 1))


def gumbel_probability(variate: ArrayLike) -> Array:
    return FAMILIES["gum"].cdf(variate, (0, 1))


@dataclass(frozen=True)
class Distribution:
    """A member of a family. In GEV, GLO, GNO, GPA and kappa, k < 0 is heavy-tailed."""

    name: str
    parameters: tuple[float, ...]

    def quantile(self, f: ArrayLike) -> Array:
        return family(self.name).quantile(f, self.parameters)

    def cdf(self, x: ArrayLike) -> Array:
        return family(self.name).cdf(x, self.parameters)

    def lmoments(self) -> Array:
        return family(self.name).lmoments(self.parameters)

    def named_parameters(self) -> dict[str, float]:
        return dict(zip(family(self.name).parameters, self.parameters, strict=True))

    def __str__(self) -> str:
        values = ", ".join(f"{key} = {value:.4f}" for key, value in self.named_parameters().items())
        return f"{self.name.upper()}({values})"


def fit_distribution(name: str, lmoments: ArrayLike) -> Distribution:
    """The distribution whose L-moments are l1, l2, t3, ...

    >>> print(fit_distribution("gev", [100, 17, 0.2]))
    GEV(xi = 85.3394, alpha = 23.4565, k = -0.0463)
    """
    chosen, given = family(name), np.asarray(lmoments, float)
    needed = len(chosen.parameters)
    if given.shape[-1] < needed or np.isnan(given[:needed]).any():
        raise InputError(
            f"the {chosen.title} distribution needs {needed} L-moments",
            "Give them all, or choose a distribution with fewer parameters",
        )
    parameters = chosen.fit(given)
    if np.isnan(parameters).any():
        raise InputError(
            f"no {chosen.title} distribution has the L-moments {given[:needed].round(4).tolist()}",
            "Choose another distribution",
        )
    return Distribution(chosen.name, tuple(parameters.tolist()))
