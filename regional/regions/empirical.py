"""Growth curves fitted to a region's pooled observations (Basso 2019, sections 3.5.6 and 4.4)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.checks import (
    argument_place,
    checked_count,
    checked_numbers,
    checked_positive,
    checked_probabilities,
    checked_table,
    require_one,
)
from regional.errors import InputError, suggest
from regional.frequency.distributions import gumbel_probability, gumbel_variate
from regional.frequency.inputs import checked_maxima
from regional.frequency.positions import plotting_positions
from regional.messages import message

_LEAST_SLOPE = 1e-6  # keeps a FORGEX curve rising
_LEAST_SPREAD = 1e-6  # keeps the first guess of σ positive
_WEIBULL_SHAPE_TIMES_SPREAD = 1.2  # about π / √6, for the deviation of a Weibull's logarithm
_IMPOSSIBLE_COST = 1e10  # of coefficients under which some point cannot occur
_COEFFICIENTS = 4  # of a GAMLSS curve
_GAUGES_PER_HELD_OUT = 10


def pooled_points(maxima: pd.DataFrame, index: str = "mean") -> pd.DataFrame:
    """Pool a region's annual maxima as growth factors, for `Forgex.fit` and `Gamlss.fit`.

    Parameters
    ----------
    maxima
        Columns station and depth_mm, of one duration. Rows that are marked as not `complete` are
        left out, with a warning.
    index
        "mean" or "median": the statistic of each gauge that divides its maxima.

    Returns
    -------
    pandas.DataFrame
        A row for each maximum: station, variate (Gumbel's, at Gringorten's plotting position in
        its own record) and growth (the depth over the index).

    Examples
    --------
    >>> pooled_points(pd.DataFrame({"station": "A", "depth_mm": [120, 60, 90]})).round(2)
      station  variate  growth
    0       A     1.62    1.33
    1       A    -0.54    0.67
    2       A     0.37    1.00
    """
    maxima = checked_maxima(maxima, ["station"]).dropna(subset="depth_mm")
    require_one(maxima, "maxima", "duration")
    if index not in ("mean", "median"):
        raise InputError(
            message("there is no index '{name}'", name=index), suggest(index, ["mean", "median"])
        )
    depths = maxima.groupby("station")["depth_mm"]
    f = plotting_positions(depths.transform("size"), "gringorten", depths.rank(method="first"))
    growth = maxima["depth_mm"] / depths.transform(index)
    return pd.DataFrame(
        {"station": maxima["station"], "variate": gumbel_variate(f), "growth": growth}
    )


def _checked_points(
    variate: pd.DataFrame | ArrayLike, growth: ArrayLike | None
) -> tuple[Array, Array]:
    """The variates and growth factors, from two arrays or from the table of `pooled_points`."""
    if growth is None:
        points = checked_table(variate, "variate", ["variate", "growth"], made_by="pooled_points")
        variate, growth = points["variate"], points["growth"]
    x, y = checked_numbers(variate, "variate"), checked_numbers(growth, "growth")
    if x.ndim != 1 or x.shape != y.shape or not np.isfinite([x, y]).all() or len(np.unique(x)) < 2:
        raise InputError(
            "a curve needs pairs of variate and growth, without blanks, at two variates or more",
            "Give the result of `pooled_points`, or those two columns of it",
            place=argument_place("variate"),
        )
    return x, y


@dataclass(frozen=True)
class Forgex:
    """A growth curve of straight segments on the Gumbel variate. Make one with `Forgex.fit`.

    After Reed, Faulkner and Stewart (1999). The first and last segments run on beyond the points.

    Parameters
    ----------
    knots
        The variates at the ends of the segments.
    slopes
        The rise in growth for a unit of the variate, in each segment.
    start
        The growth at the first knot.
    name
        The curve's name in tables.

    Examples
    --------
    >>> variate = np.linspace(-1, 4, 30)
    >>> Forgex.fit(variate, 0.85 + 0.25 * variate).quantile([0.99]).round(2)
    array([2.])
    """

    knots: Array
    slopes: Array
    start: float
    name: str = "forgex"

    @classmethod
    def fit(
        cls,
        variate: pd.DataFrame | ArrayLike,
        growth: ArrayLike | None = None,
        segments: int = 5,
        penalty: float = 0.05,
    ) -> Forgex:
        """Fit segments of equal width by least squares, with a penalty on changes of slope.

        Parameters
        ----------
        variate
            The result of `pooled_points`, or the points' Gumbel variates.
        growth
            The points' growth factors, unless `variate` is that table.
        segments
            The number of segments.
        penalty
            For M points and l segments, penalty · M / (l − 1) · Σ(change of slope)² is added to the
            sum of squares.

        Returns
        -------
        Forgex
            A continuous, rising curve.
        """
        from scipy.optimize import lsq_linear

        x, y = _checked_points(variate, growth)
        segments = checked_count(segments, "segments")
        if penalty != 0:
            checked_positive(penalty, "penalty")
        knots = np.linspace(x.min(), x.max(), segments + 1)
        bends = np.diff(np.eye(segments + 1)[1:], axis=0)
        design = np.r_[_ramps(x, knots), bends * np.sqrt(penalty * len(x) / max(segments - 1, 1))]
        rising = np.r_[-np.inf, np.full(segments, _LEAST_SLOPE)]
        found = lsq_linear(design, np.r_[y, np.zeros(segments - 1)], (rising, np.inf), "bvls").x
        return cls(knots, found[1:], float(found[0]))

    def quantile(self, f: ArrayLike) -> Array:
        """Compute growth factors.

        Parameters
        ----------
        f
            Non-exceedance probabilities: 1 − 1/T for a return period of T years.

        Returns
        -------
        numpy.ndarray
            A flat array of multiples of the index.
        """
        return _ramps(gumbel_variate(f), self.knots) @ np.r_[self.start, self.slopes]

    def __str__(self) -> str:
        heights = self.start + np.r_[0, np.cumsum(self.slopes * np.diff(self.knots))]
        points = (f"({x:.2f}, {y:.3f})" for x, y in zip(self.knots, heights, strict=True))
        return f"FORGEX {' '.join(points)}"


def _ramps(x: Array, knots: Array) -> Array:
    """A column of ones, and for each segment the distance that x has gone along it."""
    low, high = np.r_[-np.inf, knots[1:-1]], np.r_[knots[1:-1], np.inf]
    return np.c_[np.ones(np.size(x)), np.clip(np.reshape(x, (-1, 1)), low, high) - knots[:-1]]


class _Response(NamedTuple):
    """A family as in R's gamlss, with SciPy's name for it and SciPy's arguments for μ and σ."""

    log_link: bool
    scipy_name: str
    arguments: Callable[[Array, Array], tuple[Any, ...]]


GAMLSS = {
    "logistic": _Response(False, "logistic", lambda m, s: (m, s)),
    "normal": _Response(False, "norm", lambda m, s: (m, s)),
    "gumbel": _Response(False, "gumbel_l", lambda m, s: (m, s)),
    "gamma": _Response(True, "gamma", lambda m, s: (s**-2, 0, m * s**2)),
    "weibull": _Response(True, "weibull_min", lambda m, s: (s, 0, m)),
    "inverse-gaussian": _Response(True, "invgauss", lambda m, s: (m * s**2, 0, s**-2)),
    "lognormal": _Response(False, "lognorm", lambda m, s: (s, 0, np.exp(m))),
}


def _call(
    family: str, method: str, coefficients: ArrayLike, variate: Array, values: ArrayLike
) -> Array:
    """A method of SciPy's distribution, such as ppf, with the μ and σ of each variate."""
    from scipy import stats

    response = GAMLSS[family]
    a, b, c, d = np.asarray(coefficients)
    with np.errstate(all="ignore"):
        mu = np.exp(a + b * variate) if response.log_link else a + b * variate
        sigma = np.exp(c + d * variate)
        distribution = getattr(stats, response.scipy_name)
        return getattr(distribution, method)(values, *response.arguments(mu, sigma))


@dataclass(frozen=True)
class Gamlss:
    """A growth curve whose scatter varies with the Gumbel variate y. Make one with `Gamlss.fit`.

    After Rigby and Stasinopoulos (2005): link(μ) = a + b y and ln σ = c + d y. The curve is μ, or
    exp μ for the lognormal.

    Parameters
    ----------
    family
        The distribution of growth about the curve, as for `fit`.
    coefficients
        a, b, c and d.
    aic
        Akaike's criterion of the fit; lower is better.
    name
        The curve's name in tables.

    Examples
    --------
    >>> Gamlss("normal", (0.85, 0.25, -3, 0.2)).quantile([0.99]).round(2)
    array([2.])
    """

    family: str
    coefficients: tuple[float, ...]
    aic: float = np.nan
    name: str = "gamlss"

    @classmethod
    def fit(
        cls,
        variate: pd.DataFrame | ArrayLike,
        growth: ArrayLike | None = None,
        family: str = "auto",
    ) -> Gamlss:
        """Fit the curve by maximum likelihood.

        Parameters
        ----------
        variate
            The result of `pooled_points`, or the points' Gumbel variates.
        growth
            The points' growth factors, unless `variate` is that table.
        family
            "logistic", "normal", "gumbel", "gamma", "weibull", "inverse-gaussian" or "lognormal",
            as in R's gamlss. "auto" takes the one with the lowest AIC.

        Returns
        -------
        Gamlss
            The fitted curve.
        """
        from scipy.optimize import minimize

        x, y = _checked_points(variate, growth)
        if family == "auto":
            fits = (cls.fit(x, y, name) for name in GAMLSS if y.min() > 0 or not _on_logs(name))
            return min(fits, key=lambda fit: fit.aic)
        if family not in GAMLSS:
            raise InputError(
                message("there is no GAMLSS family '{name}'", name=family), suggest(family, GAMLSS)
            )
        if _on_logs(family) and y.min() <= 0:
            raise InputError(
                message("the {name} family needs positive maxima", name=family), "Choose another"
            )
        response = np.log(y) if _on_logs(family) else y
        slope, level = np.polyfit(x, response, 1)
        spread = max(np.std(response - level - slope * x), _LEAST_SPREAD)
        sigma = _WEIBULL_SHAPE_TIMES_SPREAD / spread if family == "weibull" else spread
        start = np.array([level, slope, np.log(sigma), 0])
        # The search is in steps of this size, so that all four coefficients weigh alike.
        scale = np.array([spread, spread, 1, 1])

        def cost(step: Array) -> float:
            value = -_call(family, "logpdf", start + step * scale, x, y).mean()
            return float(value) if np.isfinite(value) else _IMPOSSIBLE_COST

        found = minimize(
            cost, np.zeros(_COEFFICIENTS), method="BFGS", jac="3-point", options={"gtol": 1e-7}
        )
        aic = 2 * len(x) * found.fun + 2 * _COEFFICIENTS
        return cls(family, tuple((start + found.x * scale).tolist()), aic)

    def quantile(self, f: ArrayLike) -> Array:
        """Compute growth factors.

        Parameters
        ----------
        f
            Non-exceedance probabilities: 1 − 1/T for a return period of T years.

        Returns
        -------
        numpy.ndarray
            Multiples of the index, shaped like `f`.
        """
        line = self.coefficients[0] + self.coefficients[1] * gumbel_variate(f)
        return np.exp(line) if _on_logs(self.family) else line

    def dispersion(self, f: ArrayLike) -> Array:
        """Compute σ, the scatter of the gauges about the curve.

        Parameters
        ----------
        f
            Non-exceedance probabilities: 1 − 1/T for a return period of T years.

        Returns
        -------
        numpy.ndarray
            σ as the family defines it, shaped like `f`.
        """
        return np.exp(self.coefficients[2] + self.coefficients[3] * gumbel_variate(f))

    def band(self, variate: ArrayLike, probability: ArrayLike) -> Array:
        """Compute the growth that a share of the gauges stays below.

        Parameters
        ----------
        variate
            Gumbel variates.
        probability
            The share, from 0 to 1.

        Returns
        -------
        numpy.ndarray
            Multiples of the index at each variate.
        """
        return _call(
            self.family,
            "ppf",
            self.coefficients,
            checked_numbers(variate, "variate"),
            checked_probabilities(probability, "probability"),
        )

    def __str__(self) -> str:
        a, b, c, d = self.coefficients
        line = f"{a:.4f} {b:+.4f} y"
        line = f"exp({line})" if _on_logs(self.family) else line
        return f"GAMLSS {self.family}: {line}; σ = exp({c:.4f} {d:+.4f} y)"


def _on_logs(family: str) -> bool:
    """Whether the family's line is that of log growth."""
    return GAMLSS[family].log_link or family == "lognormal"


def hold_out_check(points: pd.DataFrame, family: str, seed: int = 1) -> tuple[float, float]:
    """Refit without a tenth of the gauges: their mean error, and their share in the 90 % band."""
    stations = points["station"].unique()
    if len(stations) < 2:
        return np.nan, np.nan
    chosen = np.random.default_rng(seed).choice(
        stations, math.ceil(len(stations) / _GAUGES_PER_HELD_OUT), replace=False
    )
    held = points["station"].isin(chosen)
    fit = Gamlss.fit(points["variate"][~held], points["growth"][~held], family)
    x, y = points["variate"][held].to_numpy(), points["growth"][held].to_numpy()
    error = np.abs(fit.quantile(gumbel_probability(x)) - y).mean()
    return float(error), float(((y >= fit.band(x, 0.05)) & (y <= fit.band(x, 0.95))).mean())
