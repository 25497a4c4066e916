"""Growth curves fitted to a region's pooled observations (Basso 2019, sections 3.5.6 and 4.4)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.frequency.distributions import gumbel_probability, gumbel_variate
from regional.frequency.positions import plotting_positions


def pooled_points(maxima: pd.DataFrame, index: str = "mean") -> pd.DataFrame:
    """station, variate and growth: each maximum over its index, at Gringorten's position."""
    depths = maxima.groupby("station")["depth_mm"]
    f = plotting_positions(depths.transform("size"), "gringorten", depths.rank(method="first"))
    growth = maxima["depth_mm"] / depths.transform(index)
    return pd.DataFrame(
        {"station": maxima["station"], "variate": gumbel_variate(f), "growth": growth}
    )


@dataclass(frozen=True)
class Forgex:
    """A continuous line of equal segments on the Gumbel variate (Reed, Faulkner and Stewart 1999).

    Its first and last segments run on beyond the observations.
    """

    knots: Array
    slopes: Array
    start: float
    name: str = "forgex"

    @classmethod
    def fit(
        cls, variate: ArrayLike, growth: ArrayLike, segments: int = 5, penalty: float = 0.05
    ) -> Forgex:
        """Least squares, plus penalty · M / (l − 1) · Σ(change of slope)² for M points."""
        from scipy.optimize import lsq_linear

        x, y = np.asarray(variate, float), np.asarray(growth, float)
        knots = np.linspace(x.min(), x.max(), segments + 1)
        bends = np.diff(np.eye(segments + 1)[1:], axis=0)
        design = np.r_[_ramps(x, knots), bends * np.sqrt(penalty * len(x) / max(segments - 1, 1))]
        rising = np.r_[-np.inf, np.full(segments, 1e-6)]
        found = lsq_linear(design, np.r_[y, np.zeros(segments - 1)], (rising, np.inf), "bvls").x
        return cls(knots, found[1:], float(found[0]))

    def quantile(self, f: ArrayLike) -> Array:
        return _ramps(gumbel_variate(f), self.knots) @ np.r_[self.start, self.slopes]

    def __str__(self) -> str:
        heights = self.start + np.r_[0, np.cumsum(self.slopes * np.diff(self.knots))]
        points = (f"({x:.2f}, {y:.3f})" for x, y in zip(self.knots, heights, strict=True))
        return f"FORGEX {' '.join(points)}"


def _ramps(x: Array, knots: Array) -> Array:
    low, high = np.r_[-np.inf, knots[1:-1]], np.r_[knots[1:-1], np.inf]
    return np.c_[np.ones(np.size(x)), np.clip(np.reshape(x, (-1, 1)), low, high) - knots[:-1]]


# As in R's gamlss: whether μ has a log link, and SciPy's distribution and arguments for μ and σ.
GAMLSS: dict[str, tuple[bool, str, Callable[[Array, Array], tuple[Any, ...]]]] = {
    "logistic": (False, "logistic", lambda m, s: (m, s)),
    "normal": (False, "norm", lambda m, s: (m, s)),
    "gumbel": (False, "gumbel_l", lambda m, s: (m, s)),
    "gamma": (True, "gamma", lambda m, s: (s**-2, 0, m * s**2)),
    "weibull": (True, "weibull_min", lambda m, s: (s, 0, m)),
    "inverse-gaussian": (True, "invgauss", lambda m, s: (m * s**2, 0, s**-2)),
    "lognormal": (False, "lognorm", lambda m, s: (s, 0, np.exp(m))),
}


def _call(family: str, method: str, p: ArrayLike, x: Array, *values: ArrayLike) -> Array:
    from scipy import stats

    (logged, name, arguments), (a, b, c, d) = GAMLSS[family], np.asarray(p)
    with np.errstate(all="ignore"):
        mu = np.exp(a + b * x) if logged else a + b * x
        return getattr(getattr(stats, name), method)(*values, *arguments(mu, np.exp(c + d * x)))


@dataclass(frozen=True)
class Gamlss:
    """Growth on the Gumbel variate y, with link(μ) = a + b y and ln σ = c + d y.

    After Rigby and Stasinopoulos (2005). The curve is μ, or exp μ for the lognormal.
    """

    family: str
    coefficients: tuple[float, ...]
    aic: float = np.nan
    name: str = "gamlss"

    @classmethod
    def fit(cls, variate: ArrayLike, growth: ArrayLike, family: str = "auto") -> Gamlss:
        """By likelihood. `auto` takes the family with the lowest AIC."""
        from scipy.optimize import minimize

        x, y = np.asarray(variate, float), np.asarray(growth, float)
        if family == "auto":
            fits = (cls.fit(x, y, name) for name in GAMLSS if y.min() > 0 or not _on_logs(name))
            return min(fits, key=lambda fit: fit.aic)
        if family not in GAMLSS:
            raise InputError(f"there is no GAMLSS family '{family}'", suggest(family, GAMLSS))
        if _on_logs(family) and y.min() <= 0:
            raise InputError(f"the {family} family needs positive maxima", "Choose another")
        response = np.log(y) if _on_logs(family) else y
        slope, level = np.polyfit(x, response, 1)
        spread = max(np.std(response - level - slope * x), 1e-6)
        start = np.array([level, slope, np.log(1.2 / spread if family == "weibull" else spread), 0])
        scale = np.array([spread, spread, 1, 1])

        def cost(step: Array) -> float:
            value = -_call(family, "logpdf", start + step * scale, x, y).mean()
            return float(value) if np.isfinite(value) else 1e10

        found = minimize(cost, np.zeros(4), method="BFGS", jac="3-point", options={"gtol": 1e-7})
        return cls(family, tuple((start + found.x * scale).tolist()), 2 * len(x) * found.fun + 8)

    def quantile(self, f: ArrayLike) -> Array:
        line = self.coefficients[0] + self.coefficients[1] * gumbel_variate(f)
        return np.exp(line) if _on_logs(self.family) else line

    def dispersion(self, f: ArrayLike) -> Array:
        return np.exp(self.coefficients[2] + self.coefficients[3] * gumbel_variate(f))

    def band(self, variate: ArrayLike, probability: ArrayLike) -> Array:
        """The growth that this share of gauges stays below, at each variate."""
        return _call(self.family, "ppf", self.coefficients, np.asarray(variate), probability)

    def __str__(self) -> str:
        a, b, c, d = self.coefficients
        line = f"{a:.4f} {b:+.4f} y"
        line = f"exp({line})" if _on_logs(self.family) else line
        return f"GAMLSS {self.family}: {line}; σ = exp({c:.4f} {d:+.4f} y)"


def _on_logs(family: str) -> bool:
    return GAMLSS[family][0] or family == "lognormal"


def hold_out_check(points: pd.DataFrame, family: str, seed: int = 1) -> tuple[float, float]:
    """Refit without a tenth of the gauges: their mean error, and their share in the 90 % band."""
    stations = points["station"].unique()
    if len(stations) < 2:
        return np.nan, np.nan
    chosen = np.random.default_rng(seed).choice(stations, -(-len(stations) // 10), replace=False)
    held = points["station"].isin(chosen)
    fit = Gamlss.fit(points["variate"][~held], points["growth"][~held], family)
    x, y = points["variate"][held].to_numpy(), points["growth"][held].to_numpy()
    error = np.abs(fit.quantile(gumbel_probability(x)) - y).mean()
    return float(error), float(((y >= fit.band(x, 0.05)) & (y <= fit.band(x, 0.95))).mean())
