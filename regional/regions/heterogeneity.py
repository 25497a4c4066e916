"""Heterogeneity H and goodness of fit Z (Hosking and Wallis 1997, chapters 4 and 5)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.checks import argument_place, checked_count
from regional.errors import InputError, some
from regional.frequency.distributions import FAMILIES, Distribution, fit_distribution
from regional.frequency.flexible import above_logistic
from regional.frequency.inputs import checked_region
from regional.frequency.lmoments import RATIOS, ratio_columns
from regional.messages import message
from regional.notices import statistics as statistics_notices
from regional.regions.discordancy import FEWEST_GAUGES, critical_discordancy, discordancy_of
from regional.regions.sampling import simulate_ratios

CANDIDATES = ("glo", "gev", "gno", "pe3", "gpa")
# Hosking and Wallis's limits. That of Z is a two-sided test at the 10 % level.
Z_LIMIT = 1.64
POSSIBLY_HETEROGENEOUS = 1
HETEROGENEOUS = 2
_FEWEST_YEARS = 4  # for a record to have t4
_NO_SPREAD = 1e-6  # as in a region of one gauge, which has no H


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
    """What a homogeneous region with the same record lengths would show, beside what is seen.

    `observed`, `expected` and `spread` each hold V1, V2 and V3: the region's own, and their mean
    and deviation in the simulations from `parent`.
    """

    parent: Distribution
    observed: Array
    expected: Array
    spread: Array
    kurtosis_mean: float
    kurtosis_spread: float

    @property
    def H(self) -> Array:
        """H1, H2 and H3: by how many deviations each V passes the expected one."""
        return (self.observed - self.expected) / np.where(
            self.spread > _NO_SPREAD, self.spread, np.nan
        )


def heterogeneity(n: Array, ratios: Array, simulations: int = 500, seed: int = 1) -> Heterogeneity:
    """Simulate the region whose gauges have record lengths `n` and ratios t, t3, t4."""
    if simulations < 2:
        raise InputError(
            message("{count} simulations give no spread", count=simulations), "Use 500 or more"
        )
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
    """What H1 says of a region, in words."""
    if np.isnan(h):
        return message("not testable")
    if h < POSSIBLY_HETEROGENEOUS:
        return message("homogeneous")
    if h < HETEROGENEOUS:
        return message("possibly heterogeneous")
    return message("heterogeneous")


@dataclass(frozen=True)
class RegionalTests:
    """The tests of one region.

    Attributes
    ----------
    D : dict
        Each station's discordancy.
    ratios : numpy.ndarray
        The regional t, t3, t4 and t5.
    simulated : Heterogeneity
        The simulation behind H and Z.
    Z : dict
        Each candidate distribution's goodness of fit. It fits if |Z| is at most 1.64.
    notices : list of Notice
        What limits these tests.
    """

    D: dict[str, float]
    ratios: Array
    simulated: Heterogeneity
    Z: dict[str, float]
    notices: list[str]

    @property
    def H(self) -> Array:
        """H1, H2 and H3. The region is homogeneous if H1 is below 1."""
        return self.simulated.H

    @property
    def critical_D(self) -> float:
        """The D above which a gauge of this region is discordant."""
        return critical_discordancy(len(self.D))

    @property
    def discordant(self) -> list[str]:
        """The stations whose D is above the critical one."""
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


def _goodness_of_fit(ratios: Array, simulated: Heterogeneity) -> dict[str, float]:
    """Z = (τ4 − t4 + B4) / σ4, with the bias and spread of the simulated regional L-kurtosis."""
    t4 = ratios[2]
    bias = simulated.kurtosis_mean - t4
    z = {}
    for name in CANDIDATES:
        fitted_t4 = FAMILIES[name].lmoments(FAMILIES[name].fit([1, *ratios]))[3]
        z[name] = float((fitted_t4 - t4 + bias) / simulated.kurtosis_spread)
    return z


def _notices(d: Array, ratios: Array, parent: Distribution) -> list[str]:
    found: list[str] = []
    if len(d) < FEWEST_GAUGES:
        found.append(statistics_notices.TOO_FEW_FOR_DISCORDANCY(needed=FEWEST_GAUGES, count=len(d)))
    elif np.isnan(d).all():
        found.append(statistics_notices.DISCORDANCY_UNDEFINED(count=len(d)))
    if parent.name == "glo":
        found.append(statistics_notices.SIMULATED_FROM_LOGISTIC(t3=ratios[1], t4=ratios[2]))
    elif parent.name == "gpa":
        found.append(statistics_notices.SIMULATED_FROM_PARETO(t4=ratios[2]))
    return found


def regional_tests(table: pd.DataFrame, simulations: int = 500, seed: int = 1) -> RegionalTests:
    """Test some gauges as one region: discordancy D, heterogeneity H and goodness of fit Z.

    Parameters
    ----------
    table
        One duration's rows of `lmoment_table`, or any table with n (years), t, t3 and t4 for each
        gauge. The columns station and t5 are used if they are there.
    simulations
        How many homogeneous regions are simulated.
    seed
        The seed of the simulation.

    Returns
    -------
    RegionalTests
        With `D`, `H`, `Z`, the `discordant` stations and the `accepted` distributions. It prints
        as a table.

    Examples
    --------
    >>> ratios = np.random.default_rng(1).normal(0.17, 0.01, (12, 3))
    >>> table = pd.DataFrame(ratios, columns=["t", "t3", "t4"]).assign(n=40)
    >>> tests = regional_tests(table)
    >>> bool(tests.H[0] < 1), "gev" in tests.accepted
    (True, True)
    """
    table = checked_region(table, ["n", "t", "t3", "t4"])
    stations = table.get("station", table.index)
    if stations.duplicated().any():  # rows with neither codes nor an index of their own
        stations = pd.RangeIndex(len(table))
    years = table["n"].to_numpy(int)
    if (short := years < _FEWEST_YEARS).any():
        raise InputError(
            message(
                "the gauges {stations} have under {years} years",
                stations=some(stations[short]),
                years=_FEWEST_YEARS,
            ),
            "Leave those rows out",
            place=argument_place("table"),
        )
    simulations = checked_count(simulations, "simulations")
    by_gauge = ratio_columns(table)
    ratios = pooled_ratios(table)
    simulated = heterogeneity(years, by_gauge[:, :3], simulations, seed)
    d = discordancy_of(by_gauge[:, :3])
    return RegionalTests(
        D=dict(zip(map(str, stations.tolist()), d.tolist(), strict=True)),
        ratios=ratios,
        simulated=simulated,
        Z=_goodness_of_fit(ratios, simulated),
        notices=_notices(d, ratios, simulated.parent),
    )
