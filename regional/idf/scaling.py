"""i = a(T) / (d + θ)^η, for one gauge or a region (Koutsoyiannis, Kozonis and Manetas 1998)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.frequency.classical import Gev
from regional.frequency.distributions import Distribution, fit_distribution, non_exceedance
from regional.frequency.lmoments import sample_lmoments
from regional.series.durations import parse_duration

SCALING_FITS = ("kruskal-wallis", "least-squares", "least-absolute")
FEWEST_DURATIONS = 3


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
        return self.scale.quantile(non_exceedance(return_periods)) / self.divisor(minutes)

    def divisor(self, minutes: ArrayLike) -> Array:
        return (np.divide(minutes, 60) + self.theta) ** self.eta

    def __str__(self) -> str:
        return (
            f"i = a(T) / (d + {self.theta:.4f})^{self.eta:.4f}, a ~ {self.scale}; i in "
            f"mm/h, d from {self.hours[0]:.3g} to {self.hours[1]:g} h"
        )


def _search(cost: Callable[[float, float], float]) -> tuple[float, float]:
    """θ and η by ever finer grids, since a cost made of ranks has no gradient."""
    centre, reach = np.array([1.0, 0.5]), np.array([1.0, 0.49])
    for _ in range(7):
        roots = (centre[0] + reach[0] * np.linspace(-1, 1, 9)).clip(0, 2)
        etas = (centre[1] + reach[1] * np.linspace(-1, 1, 9)).clip(0.01, 0.999)
        centre = np.array(
            min(((r, e) for r in roots for e in etas), key=lambda p: cost(p[0] ** 2, p[1]))
        )
        reach /= 2.2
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
        raise InputError(f"there is no scaling fit '{method}'", suggest(method, SCALING_FITS))
    if rows.empty:
        raise InputError(
            f"Koutsoyiannis's model needs a gauge with {FEWEST_DURATIONS} sliding durations",
            "Add a recording gauge, or choose other ratios",
        )
    duration, hours = pd.factorize(rows["hours"])
    series = rows.groupby(["station", "hours"])["intensity"]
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
    """By L-moments. With `shape`, a GEV whose k is fixed."""
    if shape is None:
        return fit_distribution(name, lmoments)
    fitted = Gev.with_shape(lmoments[0], lmoments[1], np.array(shape))
    return Distribution("gev", tuple(map(float, fitted)))


def fit_koutsoyiannis(
    maxima: pd.DataFrame,
    distribution: str = "gev",
    method: str = "kruskal-wallis",
    shape: float | None = None,
) -> Koutsoyiannis:
    """The model of a table of annual maxima. With several gauges, a(T) has their mean level."""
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
