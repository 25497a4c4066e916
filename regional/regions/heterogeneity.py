"""Heterogeneity H and goodness of fit Z (Hosking and Wallis 1997, chapters 4 and 5)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.frequency.distributions import FAMILIES, Distribution, fit_distribution
from regional.frequency.flexible import above_logistic
from regional.frequency.lmoments import RATIOS, ratio_columns
from regional.regions.discordancy import FEWEST_GAUGES, critical_discordancy, discordancy
from regional.regions.sampling import simulate_ratios

CANDIDATES = ("glo", "gev", "gno", "pe3", "gpa")
Z_LIMIT = 1.64


def pooled_ratios(table: pd.DataFrame) -> Array:
    """Regional t, t3, t4 and t5, weighted by record length. t5 is NaN unless every row has it."""
    return np.average(ratio_columns(table), 0, table["n"].to_numpy(float))


def dispersion(ratios: Array, n: Array) -> Array:
    """V1, V2 and V3, by replicate, of ratios shaped (3, gauges, replicates)."""
    weights = (n / n.sum()).astype(ratios.dtype)
    t, t3, t4 = (ratios - (weights @ ratios)[:, None]) ** 2
    spreads = [np.sqrt(weights @ t), weights @ np.sqrt(t + t3), weights @ np.sqrt(t3 + t4)]
    return np.array(spreads, float)


def simulation_parent(ratios: Array) -> Distribution:
    """The kappa with these ratios, or the nearest family that exists when there is none."""
    try:
        return fit_distribution("kap", [1, *ratios])
    except InputError:
        return fit_distribution("glo" if above_logistic(*ratios[1:3]) else "gpa", [1, *ratios])


@dataclass(frozen=True)
class Heterogeneity:
    """What a homogeneous region with the same record lengths would show, beside what is seen."""

    parent: Distribution
    observed: Array
    expected: Array
    spread: Array
    kurtosis_mean: float
    kurtosis_spread: float

    @property
    def H(self) -> Array:
        return (self.observed - self.expected) / np.where(self.spread > 1e-6, self.spread, np.nan)


def heterogeneity(n: Array, ratios: Array, simulations: int = 500, seed: int = 1) -> Heterogeneity:
    """Simulate the region whose gauges have record lengths `n` and ratios t, t3, t4."""
    if simulations < 2:
        raise InputError(f"{simulations} simulations give no spread", "Use 500 or more")
    weights = n / n.sum()
    parent = simulation_parent(weights @ ratios)
    simulated = simulate_ratios(parent, n, simulations, seed)
    v, kurtosis = dispersion(simulated, n), weights @ simulated[2]
    return Heterogeneity(
        parent,
        dispersion(ratios.T[..., None], n)[:, 0],
        v.mean(axis=1),
        v.std(axis=1, ddof=1),
        float(kurtosis.mean()),
        float(kurtosis.std(ddof=1)),
    )


def verdict(h: float) -> str:
    if np.isnan(h):
        return "not testable"
    return "homogeneous" if h < 1 else "possibly heterogeneous" if h < 2 else "heterogeneous"


@dataclass(frozen=True)
class RegionalTests:
    """D by station, H1-H3, and Z by distribution, for one region."""

    D: dict[str, float]
    ratios: Array
    simulated: Heterogeneity
    Z: dict[str, float]
    notices: list[str]

    @property
    def H(self) -> Array:
        return self.simulated.H

    @property
    def critical_D(self) -> float:
        return critical_discordancy(len(self.D))

    @property
    def discordant(self) -> list[str]:
        limit = self.critical_D
        return [station for station, d in self.D.items() if d > limit]

    @property
    def accepted(self) -> list[str]:
        """The distributions that fit, best first."""
        passed = [name for name, z in self.Z.items() if abs(z) <= Z_LIMIT]
        return sorted(passed, key=lambda name: abs(self.Z[name]))

    def _lines(self) -> dict[str, object]:
        flagged = ", ".join(f"{s} ({self.D[s]:.2f})" for s in self.discordant) or "none"
        return {
            "Gauges": len(self.D),
            "Ratios": "  ".join(f"{k} {v:.4f}" for k, v in zip(RATIOS, self.ratios, strict=True)),
            "Discordant": f"{flagged}; critical D {self.critical_D:.2f}",
            "H1 H2 H3": "  ".join(f"{h:.2f}" for h in self.H) + f"  ({verdict(self.H[0])})",
            "Z": "  ".join(f"{name} {z:.2f}" for name, z in self.Z.items()),
            "Accepted": ", ".join(self.accepted) or "none",
        }

    def __str__(self) -> str:
        return "\n".join(f"{key:<12}{value}" for key, value in self._lines().items())

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return pd.Series(self._lines()).to_frame().to_html(header=False)


def regional_tests(table: pd.DataFrame, simulations: int = 500, seed: int = 1) -> RegionalTests:
    """Test a table of station, n, t, t3, t4 (and t5) as one region.

    Z = (τ4 − t4 + B4) / σ4, with the bias B4 and spread σ4 of the simulated regional L-kurtosis.
    """
    stations = table.get("station", table.index)
    ratios = pooled_ratios(table)
    simulated = heterogeneity(
        table["n"].to_numpy(int), ratio_columns(table)[:, :3], simulations, seed
    )
    bias = simulated.kurtosis_mean - ratios[2]
    z = {}
    for name in CANDIDATES:
        fitted = FAMILIES[name].lmoments(FAMILIES[name].fit([1, *ratios]))[3]
        z[name] = float((fitted - ratios[2] + bias) / simulated.kurtosis_spread)
    d = discordancy(table)
    notices = []
    if len(table) < FEWEST_GAUGES:
        notices.append(
            notice(f"Discordancy needs {FEWEST_GAUGES} gauges, and there are {len(table)}.")
        )
    elif d.isna().all():
        notices.append(
            notice("Discordancy is undefined, because the gauges' ratios lie in one plane.")
        )
    if simulated.parent.name == "glo":
        notices.append(
            notice(
                "The ratios lie above the generalized logistic line, where no kappa exists, "
                "so H and Z were simulated from the generalized logistic."
            )
        )
    elif simulated.parent.name == "gpa":
        notices.append(
            notice(
                "The L-kurtosis is too low for a kappa, "
                "so H and Z were simulated from the generalized Pareto."
            )
        )
    return RegionalTests(
        dict(zip(map(str, stations.tolist()), d.tolist(), strict=True)),
        ratios,
        simulated,
        z,
        notices,
    )
