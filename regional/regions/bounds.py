"""Accuracy of a regional growth curve, by simulation (Hosking and Wallis 1997, section 6.4)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import (
    argument_place,
    checked_count,
    checked_numbers,
    checked_positive,
    checked_probabilities,
)
from regional.errors import InputError, suggest
from regional.frequency.distributions import Distribution, family
from regional.frequency.family import Family
from regional.messages import message
from regional.regions.correlated_records import regional_lmoments

_LEAST_LCV_SHARE = 0.2  # of the region's, which keeps every parent's L-CV positive
_BELOW_LOGISTIC = 1e-3  # in t4
_PAIRS = 20_000  # of a replicate and a site, which are enough for the 5 % points


@dataclass(frozen=True)
class GrowthError:
    """The ratio of the estimated curve to a site's true one, at the probabilities `f`.

    An estimate q has RMSE q · `rmse`, and 90 % bounds q / `ratio_95` and q / `ratio_05`.
    """

    f: Array
    rmse: Array
    ratio_05: Array
    ratio_95: Array


def spread_parents(curve: Distribution, gauges: int, lcv_deviation: float) -> Array:
    """One set of parameters per gauge: the curve, with L-CV spread evenly around its own."""
    chosen = family(curve.name)
    lmoments = np.tile(curve.lmoments(), (gauges, 1))
    even = (np.arange(gauges) + 0.5) / gauges - 0.5
    # An even spread over a width of 1 has the deviation 1 / √12.
    lmoments[:, 1] *= np.maximum(
        1 + even * np.sqrt(12) * lcv_deviation / lmoments[:, 1], _LEAST_LCV_SHARE
    )
    parents = chosen.fit(lmoments)
    return np.where(np.isnan(parents), curve.parameters, parents)


def _checked_parents(parents: Distribution | ArrayLike, chosen: Family, gauges: int) -> Array:
    """A row of parameters for each gauge."""
    place = argument_place("parents")
    if isinstance(parents, Distribution):
        if family(parents.name) is not chosen:
            raise InputError(
                message(
                    "the curve is a {given}, not a {name}",
                    given=parents.name.upper(),
                    name=chosen.name.upper(),
                ),
                "Give the curve's own name as the distribution",
                place=place,
            )
        parents = parents.parameters
    rows, count = checked_numbers(parents, "parents"), len(chosen.parameters)
    if rows.shape not in ((count,), (1, count), (gauges, count)) or not np.isfinite(rows).all():
        raise InputError(
            message(
                "these are not the parameters {names} of {count} gauges",
                names=", ".join(chosen.parameters),
                count=gauges,
            ),
            "Give the result of `growth_curve`, or a row of parameters for each gauge",
            place=place,
        )
    return np.broadcast_to(rows, (gauges, count))


def _checked_correlation(correlation: ArrayLike, gauges: int) -> Array:
    """The correlation matrix of the gauges."""
    given = checked_numbers(correlation, "correlation")
    if given.size == 1 or given.shape == (gauges, gauges):
        matrix = np.array(np.broadcast_to(given, (gauges, gauges)))
        np.fill_diagonal(matrix, 1)
        if np.allclose(matrix, matrix.T) and np.linalg.eigvalsh(matrix).min() > 0:
            return matrix
    raise InputError(
        message("this is no correlation of {count} gauges", count=gauges),
        "Give one value from 0 to below 1, or a positive definite matrix",
        place=argument_place("correlation"),
    )


def _checked_years(n: ArrayLike, chosen: Family) -> Array:
    """The record lengths, each long enough to give the L-moments that are refitted."""
    years = checked_positive(n, "n")
    if years.ndim != 1 or not years.size:
        raise InputError(
            "the record lengths are not a list",
            "Give the column n of `lmoment_table`",
            place=argument_place("n"),
        )
    checked_count(int(years.min()), "n", least=len(chosen.parameters))
    return years.astype(int)


def _errors(f: Array, estimated: Array, true: Array) -> GrowthError:
    """Compare growth shaped (replicates, probabilities) with that shaped (sites, probabilities)."""
    replicates, sites = len(estimated), len(true)
    # The mean of (estimated / true − 1)² over replicates, without forming every pair.
    squares = (estimated**2).mean(axis=0) / true**2 - 2 * estimated.mean(axis=0) / true + 1
    # Each replicate meets a few sites, in turn.
    turns = np.arange(replicates * max(1, _PAIRS // replicates))
    pairs = estimated[turns % replicates] / true[(turns + turns // replicates) % sites]
    low, high = np.quantile(pairs, [0.05, 0.95], axis=0)
    return GrowthError(f, np.sqrt(np.maximum(squares, 0).mean(axis=0)), low, high)


def simulate_growth_error(
    distribution: str,
    parents: Distribution | ArrayLike,
    n: ArrayLike,
    f: ArrayLike,
    correlation: ArrayLike = 0.0,
    simulations: int = 500,
    seed: int = 1,
    index: str = "mean",
) -> GrowthError:
    """Estimate a growth curve's error, by refitting it to simulated regions.

    The parents are dealt afresh among the gauges in each replicate, as lmomRFA's `regsimq` does.

    Parameters
    ----------
    distribution
        The family of the parents and of the refitted curves.
    parents
        The true growth curves: the result of `growth_curve`, one row of parameters, or a row for
        each gauge.
    n
        Each gauge's record length in years.
    f
        Non-exceedance probabilities: 1 − 1/T for a return period of T years.
    correlation
        Between the gauges' annual maxima: a matrix, or one value for every pair.
    simulations
        How many regions are simulated.
    seed
        The seed of the simulation.
    index
        "mean" or "median": what the growth curve multiplies.

    Returns
    -------
    GrowthError
        At each probability, the relative `rmse`, and the 5 % and 95 % points (`ratio_05`,
        `ratio_95`) of the estimated curve over the true one.

    Examples
    --------
    >>> curve = Distribution("gev", (0.85, 0.23, -0.05))
    >>> simulate_growth_error("gev", curve, [30] * 10, [0.9, 0.99]).rmse.round(2)
    array([0.01, 0.05])
    """
    chosen = family(distribution)
    n = _checked_years(n, chosen)
    f = np.atleast_1d(checked_probabilities(f))
    parents = _checked_parents(parents, chosen, len(n))
    matrix = _checked_correlation(correlation, len(n))
    simulations = checked_count(simulations, "simulations")
    if index not in ("mean", "median"):
        raise InputError(
            message("there is no index '{name}'", name=index), suggest(index, ["mean", "median"])
        )

    lmoments = regional_lmoments(distribution, parents, n, matrix, simulations, seed)
    if chosen.name == "kap":
        # A replicate above the logistic line has no kappa: take the one just below it.
        lmoments[:, 3] = np.minimum(
            lmoments[:, 3], (1 + 5 * lmoments[:, 2] ** 2) / 6 - _BELOW_LOGISTIC
        )
    fitted = chosen.fit(lmoments)
    fitted = fitted[np.isfinite(fitted).all(axis=1)]
    estimated, true = chosen.quantile(f, fitted[:, None]), chosen.quantile(f, parents[:, None])
    if index == "median":
        estimated /= chosen.quantile(0.5, fitted[:, None])
        true /= chosen.quantile(0.5, parents[:, None])
    else:
        true /= chosen.lmoments(parents)[:, :1]
    return _errors(f, estimated, true)
