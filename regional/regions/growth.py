"""Regional growth curves by the index-flood method (Hosking and Wallis 1997, chapter 6)."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
import pandas as pd

from regional.errors import InputError, notice
from regional.frequency.distributions import Distribution, family, fit_distribution
from regional.regions.heterogeneity import RegionalTests, pooled_ratios


def growth_curve(table: pd.DataFrame, distribution: str = "gev") -> Distribution:
    """The distribution, with mean 1, that has the table's record-weighted L-moment ratios."""
    return fit_distribution(distribution, [1, *pooled_ratios(table)])


def fell_back_to_pareto(curve: Distribution) -> bool:
    """Whether a Wakeby fit matched only three L-moments, which leaves one of its two terms zero."""
    return curve.name == "wak" and 0 in (curve.parameters[1], curve.parameters[3])


def choose_curve(
    tests: RegionalTests, distribution: str = "auto"
) -> tuple[Distribution, list[str]]:
    """The region's growth curve, and notices about the choice.

    `auto` takes the accepted distribution with the smallest |Z|; failing that Wakeby, then kappa.
    """
    lmoments = [1, *tests.ratios]
    problems = []
    if distribution != "auto":
        name = family(distribution).name
        try:
            curve = fit_distribution(name, lmoments)
        except InputError:
            problems.append(
                notice(f"No {name.upper()} has these ratios, so another distribution is used.")
            )
        else:
            if name in tests.Z and name not in tests.accepted:
                problems.append(
                    notice(f"The chosen {name.upper()} fails the test: Z = {tests.Z[name]:.2f}.")
                )
            if fell_back_to_pareto(curve):
                problems.append(
                    notice("No Wakeby has these ratios, so the curve is a generalized Pareto.")
                )
            return curve, problems
    if tests.accepted:
        return fit_distribution(tests.accepted[0], lmoments), problems
    closest = min(tests.Z, key=lambda name: np.nan_to_num(abs(tests.Z[name]), nan=np.inf))
    curve = fit_distribution(closest, lmoments)
    for name in ("kap", "wak"):
        with suppress(InputError):
            flexible = fit_distribution(name, lmoments)
            curve = curve if fell_back_to_pareto(flexible) else flexible
    problems.append(
        notice(f"No three-parameter distribution passes Z, so {curve.name.upper()} is used.")
    )
    return curve, problems
