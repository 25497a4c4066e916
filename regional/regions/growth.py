"""Regional growth curves by the index-flood method (Hosking and Wallis 1997, chapter 6)."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.frequency.distributions import Distribution, family, fit_distribution
from regional.frequency.inputs import checked_region
from regional.frequency.lmoments import RATIOS
from regional.notices import statistics as statistics_notices
from regional.regions.heterogeneity import Z_LIMIT, RegionalTests, pooled_ratios


def growth_curve(table: pd.DataFrame, distribution: str = "gev") -> Distribution:
    """Fit a region's growth curve to its L-moment ratios, weighted by record length.

    Parameters
    ----------
    table
        One duration's rows of `lmoment_table`, or any table with n (years) and the ratios that
        the distribution needs: t, and t3, t4 and t5 for a third, fourth and fifth parameter.
    distribution
        The family, as for `family`.

    Returns
    -------
    Distribution
        With mean 1. A gauge's depth is its mean times this curve's `quantile`.

    Examples
    --------
    >>> table = pd.DataFrame({"n": [30, 50], "t": [0.17, 0.17], "t3": [0.2, 0.2]})
    >>> growth_curve(table).quantile(1 - 1 / 100).round(2)
    np.float64(2.06)
    """
    used = RATIOS[: len(family(distribution).parameters) - 1]
    table = checked_region(table, ["n", *used])
    ratios = pooled_ratios(table[["n", *used]].reindex(columns=["n", *RATIOS]))
    return fit_distribution(distribution, [1, *ratios])


def fell_back_to_pareto(curve: Distribution) -> bool:
    """Whether a Wakeby fit matched only three L-moments, which leaves one of its two terms zero."""
    return curve.name == "wak" and 0 in (curve.parameters[1], curve.parameters[3])


def _doubts_about(curve: Distribution, tests: RegionalTests) -> list[str]:
    """Notices about a curve whose family the user chose."""
    found: list[str] = []
    name = curve.name
    if name in tests.Z and name not in tests.accepted:
        found.append(
            statistics_notices.DISTRIBUTION_FAILS_Z(
                name=name.upper(), z=tests.Z[name], limit=Z_LIMIT
            )
        )
    if fell_back_to_pareto(curve):
        found.append(statistics_notices.WAKEBY_IS_PARETO(t4=tests.ratios[2], t5=tests.ratios[3]))
    return found


def _automatic_curve(tests: RegionalTests) -> tuple[Distribution, list[str]]:
    lmoments = [1, *tests.ratios]
    if tests.accepted:
        return fit_distribution(tests.accepted[0], lmoments), []
    closest = min(tests.Z, key=lambda name: np.nan_to_num(abs(tests.Z[name]), nan=np.inf))
    curve = fit_distribution(closest, lmoments)
    for name in ("kap", "wak"):  # the last that exists is kept
        with suppress(InputError):
            flexible = fit_distribution(name, lmoments)
            if not fell_back_to_pareto(flexible):
                curve = flexible
    none_passes = statistics_notices.NO_DISTRIBUTION_PASSES_Z(
        closest=closest.upper(), z=tests.Z[closest], name=curve.name.upper()
    )
    return curve, [none_passes]


def choose_curve(
    tests: RegionalTests, distribution: str = "auto"
) -> tuple[Distribution, list[str]]:
    """The region's growth curve, and notices about the choice.

    `auto` takes the accepted distribution with the smallest |Z|; failing that Wakeby, then kappa.
    """
    if distribution == "auto":
        return _automatic_curve(tests)
    name = family(distribution).name
    try:
        curve = fit_distribution(name, [1, *tests.ratios])
    except InputError:
        no_fit = statistics_notices.DISTRIBUTION_HAS_NO_FIT(
            name=name.upper(), t3=tests.ratios[1], t4=tests.ratios[2]
        )
        curve, others = _automatic_curve(tests)
        return curve, [no_fit, *others]
    return curve, _doubts_about(curve, tests)
