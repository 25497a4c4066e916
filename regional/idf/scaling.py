"""i = a(T) / (d + θ)^η, for one gauge or a region (Koutsoyiannis, Kozonis and Manetas 1998)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import argument_place, checked_positive
from regional.errors import InputError, suggest
from regional.frequency.classical import Gev
from regional.frequency.distributions import (
    Distribution,
    family,
    non_exceedance,
    with_lmoments,
)
from regional.frequency.inputs import checked_maxima
from regional.frequency.lmoments import sample_lmoments
from regional.messages import message
from regional.series.durations import parse_duration

SCALING_FITS = ("kruskal-wallis", "least-squares", "least-absolute")
FEWEST_DURATIONS = 3  # to fix a level, θ and η

# The search is over √θ, which spreads out the small values that are usual, and over η.
_ROOT_THETA_RANGE = (0, 2)
_ETA_RANGE = (0.01, 0.999)
_FIRST_CENTRE = (1.0, 0.5)
_FIRST_REACH = (1.0, 0.49)
_GRID = np.linspace(-1, 1, 9)
# Each grid is this much narrower than the last, so that the last one steps by 0.001 in η.
_NARROWING = 2.2
_ROUNDS = 7


@dataclass(frozen=True)
class Koutsoyiannis:
    """θ and d are in hours. `scale` is the distribution of a = i (d + θ)^η, with i in mm/h.

    `hours` are the shortest and longest durations that it was fitted to.
    """

    theta: float
    eta: float
    scale: Distribution
    hours: tuple[float, float] = (0, np.inf)

    def intensity(self, minutes: ArrayLike, return_periods: ArrayLike) -> Array:
        """Intensities in mm/h, at durations in minutes and return periods in years."""
        return self.scale.quantile(non_exceedance(return_periods)) / self.divisor(minutes)

    def divisor(self, minutes: ArrayLike) -> Array:
        """(d + θ)^η, at durations in minutes."""
        return (checked_positive(minutes, "minutes") / 60 + self.theta) ** self.eta

    def __str__(self) -> str:
        return (
            f"i = a(T) / (d + {self.theta:.4f})^{self.eta:.4f}, a ~ {self.scale}; i in "
            f"mm/h, d from {self.hours[0]:.3g} to {self.hours[1]:g} h"
        )


def _search(cost: Callable[[float, float], float]) -> tuple[float, float]:
    """θ and η by ever finer grids, since a cost made of ranks has no gradient."""
    centre, reach = np.array(_FIRST_CENTRE), np.array(_FIRST_REACH)
    for _ in range(_ROUNDS):
        roots = (centre[0] + reach[0] * _GRID).clip(*_ROOT_THETA_RANGE)
        etas = (centre[1] + reach[1] * _GRID).clip(*_ETA_RANGE)
        trials = [(root, eta) for root in roots for eta in etas]
        centre = np.array(min(trials, key=lambda trial: cost(trial[0] ** 2, trial[1])))
        reach /= _NARROWING
    return float(centre[0] ** 2), float(centre[1])


def sliding_intensities(table: pd.DataFrame, depth: str = "depth_mm") -> pd.DataFrame:
    """station, hours and intensity, of the gauges that have enough sliding durations."""
    durations = {text: parse_duration(text) for text in table["duration"].unique()}
    rows = table[table["duration"].isin([text for text, d in durations.items() if not d.fixed])]
    rows = rows[rows.groupby("station")["duration"].transform("nunique") >= FEWEST_DURATIONS]
    rows = rows[rows[depth] > 0]
    hours = (
        rows["duration"].map({text: d.minutes / 60 for text, d in durations.items()}).astype(float)
    )
    return pd.DataFrame(
        {"station": rows["station"], "hours": hours, "intensity": rows[depth] / hours}
    )


def fit_scaling(rows: pd.DataFrame, method: str = "kruskal-wallis") -> tuple[float, float]:
    """θ and η from `sliding_intensities`. Each gauge is first divided by its own level.

    Kruskal-Wallis makes the durations' mean ranks alike. The others make their quantiles alike.
    """
    from scipy.stats import rankdata

    if method not in SCALING_FITS:
        raise InputError(
            message("there is no scaling fit '{name}'", name=method), suggest(method, SCALING_FITS)
        )
    if rows.empty:
        raise InputError(
            message(
                "Koutsoyiannis's model needs a gauge with {count} sliding durations",
                count=FEWEST_DURATIONS,
            ),
            "Add a recording gauge, or choose other ratios",
        )
    duration, hours = pd.factorize(rows["hours"])
    series = rows.groupby(["station", "hours"])["intensity"]
    # Peers are a gauge's intensities of all durations that lie in one slice of probability.
    # There are as many slices as its shortest series has years.
    share = (series.rank(method="first") - 0.5) / series.transform("size")
    slices = np.floor(share * series.transform("size").groupby(rows["station"]).transform("min"))
    gauge = pd.factorize(rows["station"])[0]
    peers = rows.groupby([rows["station"], slices]).ngroup().to_numpy()
    logs, sizes = np.log(rows["intensity"].to_numpy(float)), np.bincount(duration)

    def cost(theta: float, eta: float) -> float:
        y = logs + eta * np.log(hours.to_numpy() + theta)[duration]
        groups = gauge if method == "kruskal-wallis" else peers
        y -= (np.bincount(groups, y) / np.bincount(groups))[groups]
        if method == "kruskal-wallis":
            return float(
                sizes @ (np.bincount(duration, rankdata(y)) / sizes - (len(y) + 1) / 2) ** 2
            )
        return float(y @ y if method == "least-squares" else np.abs(y).sum())

    return _search(cost)


def fit_with_shape(name: str, lmoments: Array, shape: float | None) -> Distribution:
    """Fit a distribution to l1, l2, t3, ...; with `shape`, a GEV whose k is fixed at that."""
    if shape is None:
        return with_lmoments(family(name), lmoments)
    fitted = Gev.with_shape(lmoments[0], lmoments[1], np.array(shape))
    return Distribution("gev", tuple(map(float, fitted)))


def fit_koutsoyiannis(
    maxima: pd.DataFrame,
    distribution: str = "gev",
    method: str = "kruskal-wallis",
    shape: float | None = None,
) -> Koutsoyiannis:
    """Fit i = a(T) / (d + θ)^η to the annual maxima of all sliding durations at once.

    Parameters
    ----------
    maxima
        Columns station, duration and depth_mm, as from `annual_maxima`. Daily readings, years
        without rain, and gauges with under three sliding durations play no part. Rows that are
        marked as not `complete` are left out, with a warning.
    distribution
        The family of a(T), as for `family`.
    method
        How θ and η are found: "kruskal-wallis" makes the durations' mean ranks alike, and
        "least-squares" and "least-absolute" their quantiles.
    shape
        A fixed k for the GEV; k < 0 is heavy-tailed.

    Returns
    -------
    Koutsoyiannis
        With `theta` in hours, `eta`, the distribution `scale` of a(T), and a method
        `intensity(minutes, return_periods)` in mm/h. Several gauges give their mean level.

    Examples
    --------
    >>> a = np.random.default_rng(1).gumbel(40, 10, 30)
    >>> maxima = pd.concat(
    ...     pd.DataFrame({"duration": f"{d}h", "depth_mm": a * d / (d + 0.2) ** 0.8})
    ...     for d in (0.25, 1, 6, 24)
    ... ).assign(station="A")
    >>> round(fit_koutsoyiannis(maxima, method="least-squares").eta, 1)
    0.8
    """
    maxima = checked_maxima(maxima).reset_index(drop=True)
    if shape is not None and (family(distribution).name != "gev" or not shape > -1):
        raise InputError(
            "a fixed shape is the k of a GEV, and above −1",
            "Choose gev with such a shape, or leave the shape out",
            place=argument_place("shape"),
        )
    rows = sliding_intensities(maxima)
    theta, eta = fit_scaling(rows, method)
    scaled = rows["intensity"] * (rows["hours"] + theta) ** eta
    pooled = scaled / scaled.groupby(rows["station"]).transform("mean") * scaled.mean()
    return Koutsoyiannis(
        theta,
        eta,
        fit_with_shape(distribution, sample_lmoments(pooled), shape),
        (rows["hours"].min(), rows["hours"].max()),
    )
