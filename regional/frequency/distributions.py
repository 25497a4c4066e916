"""Distributions by name, and one fitted distribution as an object."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import argument_place, checked_numbers
from regional.errors import InputError, suggest
from regional.frequency.family import Family
from regional.frequency.inputs import LMomentsLike, one_set_of_lmoments
from regional.frequency.registry import REGISTERED
from regional.messages import message

LONGEST_RETURN_PERIOD = 1e6  # years; a judgement of where a figure is surely a slip


def _registered_families() -> dict[str, Family]:
    families = {}
    for module, class_name in REGISTERED:
        member = getattr(import_module(f"regional.frequency.{module}"), class_name)()
        families[member.name] = member
    return families


FAMILIES = _registered_families()


def family(name: str) -> Family:
    """Look up a family of distributions, to fit or evaluate many of its members at once.

    Parameters
    ----------
    name
        A short name (gev, glo, gno, pe3, gpa, gum, exp, gam, kap, wak) or a long one, such as
        "gumbel" or "kappa", in any case.

    Returns
    -------
    Family
        An object with `fit`, `quantile`, `cdf` and `lmoments`, which work on arrays.

    Examples
    --------
    >>> family("gumbel").fit([[100, 17], [50, 10]]).round(1)
    array([[85.8, 24.5],
           [41.7, 14.4]])
    """
    if not isinstance(name, str):
        raise InputError(
            message("a distribution's name is needed, not {kind}", kind=type(name).__name__),
            suggest("", FAMILIES),
        )
    for member in FAMILIES.values():
        if name.lower() in (member.name, member.title.lower()):
            return member
    raise InputError(
        message("there is no distribution '{name}'", name=name), suggest(name, FAMILIES)
    )


def non_exceedance(return_periods: ArrayLike) -> Array:
    """F = 1 − 1/T, for return periods in years of annual maxima."""
    periods = checked_numbers(return_periods, "return_periods")
    if not periods.size or not ((periods > 1) & (periods <= LONGEST_RETURN_PERIOD)).all():
        raise InputError(
            message("the return periods {periods} are out of range", periods=periods.tolist()),
            "Give years of annual maxima, above 1 and up to a million",
        )
    return 1 - 1 / periods


def gumbel_variate(f: ArrayLike) -> Array:
    """The Gumbel reduced variate y = −ln(−ln F) of non-exceedance probabilities."""
    return FAMILIES["gum"].quantile(f, (0, 1))


def gumbel_probability(variate: ArrayLike) -> Array:
    """The non-exceedance probability F of Gumbel reduced variates."""
    return FAMILIES["gum"].cdf(variate, (0, 1))


@dataclass(frozen=True)
class Distribution:
    """One distribution with its parameters, as `fit_distribution` returns it.

    Parameters
    ----------
    name
        The family, as for `family`.
    parameters
        In Hosking's order and signs: in GEV, GLO, GNO, GPA and kappa, k < 0 is heavy-tailed.

    Examples
    --------
    >>> Distribution("gum", (80, 25)).quantile(1 - 1 / 100).round(1)
    np.float64(195.0)
    """

    name: str
    parameters: tuple[float, ...]

    def __post_init__(self) -> None:
        names = family(self.name).parameters
        if np.shape(self.parameters)[-1:] != (len(names),):
            raise InputError(
                message(
                    "{name} has the parameters {names}", name=self.name, names=", ".join(names)
                ),
                "Give one number for each, or use `fit_distribution`",
                place=argument_place("parameters"),
            )

    def quantile(self, f: ArrayLike) -> Array:
        """Compute the values that are not exceeded with some probabilities.

        Parameters
        ----------
        f
            Non-exceedance probabilities: 1 − 1/T for a return period of T years.

        Returns
        -------
        numpy.ndarray
            Shaped like `f`, in the unit of the fitted data.
        """
        return family(self.name).quantile(f, self.parameters)

    def cdf(self, x: ArrayLike) -> Array:
        """Compute the probabilities that some values are not exceeded.

        Parameters
        ----------
        x
            Values in the unit of the fitted data.

        Returns
        -------
        numpy.ndarray
            Probabilities F, shaped like `x`. The return period is 1 / (1 − F) years.
        """
        return family(self.name).cdf(x, self.parameters)

    def lmoments(self) -> Array:
        """Compute the distribution's own L-moments.

        Returns
        -------
        numpy.ndarray
            l1 and l2, in the unit of the fitted data, and the ratios t3, t4 and t5.
        """
        return family(self.name).lmoments(self.parameters)

    def named_parameters(self) -> dict[str, float]:
        """Label the parameters.

        Returns
        -------
        dict
            Each parameter under its name, such as xi, alpha and k.
        """
        return dict(zip(family(self.name).parameters, self.parameters, strict=True))

    def __str__(self) -> str:
        values = ", ".join(f"{key} = {value:.4f}" for key, value in self.named_parameters().items())
        return f"{self.name.upper()}({values})"


def fit_distribution(name: str, lmoments: LMomentsLike) -> Distribution:
    """Fit a distribution by L-moments.

    Parameters
    ----------
    name
        The family, as for `family`.
    lmoments
        The result of `sample_lmoments`: l1, l2, t3, ..., as many as the family has parameters.
        Or labelled values: a row of `lmoment_table`, or a dict with mean and t (or l1 and l2), t3
        and so on. Unlabelled numbers that look like a sample, or like mean, t, t3, are refused.

    Returns
    -------
    Distribution
        The member of the family with those L-moments, in their unit.

    Examples
    --------
    >>> print(fit_distribution("gev", [100, 17, 0.2]))
    GEV(xi = 85.3394, alpha = 23.4565, k = -0.0463)
    >>> print(fit_distribution("gev", {"mean": 100, "t": 0.17, "t3": 0.2}))
    GEV(xi = 85.3394, alpha = 23.4565, k = -0.0463)
    """
    return with_lmoments(family(name), one_set_of_lmoments(lmoments))


def with_lmoments(chosen: Family, given: Array) -> Distribution:
    """The member of a family with these l1, l2, t3, ..., which are known to be L-moments."""
    needed = len(chosen.parameters)
    if given.shape[-1] < needed or np.isnan(given[:needed]).any():
        raise InputError(
            message(
                "the {name} distribution needs {count} L-moments",
                name=chosen.name.upper(),
                count=needed,
            ),
            "Give them all, or choose a distribution with fewer parameters",
        )
    parameters = chosen.fit(given)
    if np.isnan(parameters).any():
        raise InputError(
            message(
                "no {name} distribution has the L-moments {found}",
                name=chosen.name.upper(),
                found=given[:needed].round(4).tolist(),
            ),
            "Choose another distribution",
        )
    return Distribution(chosen.name, tuple(parameters.tolist()))
