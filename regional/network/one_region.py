"""A table of L-moments, tested as one region."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from regional.errors import InputError, some
from regional.frequency.distributions import non_exceedance
from regional.frequency.lmoments import RATIOS
from regional.io.dialect import Dialect
from regional.io.lmoments import read_lmoments
from regional.messages import message
from regional.notices import study as study_notices
from regional.regions.growth import choose_curve, growth_curve
from regional.regions.heterogeneity import CANDIDATES, RegionalTests, regional_tests, verdict
from regional.series.durations import parse_duration

_YEARS_FOR_KURTOSIS = 4
_PERIODS = (2, 5, 10, 25, 50, 100, 1000)


def read_region(
    path: Path, duration: str | None, dialect: Dialect
) -> tuple[pd.DataFrame, list[str]]:
    """The rows that can be tested, and notices. The variable need not be rainfall."""
    table, notices = read_lmoments(path, duration or "1day", dialect)
    durations = table["duration"].unique()
    if duration:
        table = table[table["duration"] == str(parse_duration(duration))]
    if table.empty or table["duration"].nunique() > 1:
        raise InputError(
            message("the table has the durations {durations}", durations=some(durations, 12)),
            "Choose one with --duration",
            file=path,
        )
    fine = (
        (table["n"] >= _YEARS_FOR_KURTOSIS)
        & table["t"].between(0, 1, "neither")
        & (table["t3"].abs() < 1)
        & (table["t4"].abs() <= 1)
    )
    if fine.sum() < 2:
        raise InputError(
            "fewer than two stations have possible L-moments", "Check n, t, t3 and t4", file=path
        )
    if not fine.all():
        notices.append(
            study_notices.IMPOSSIBLE_LMOMENTS_LEFT_OUT(stations=some(table["station"][~fine]))
        )
    return table[fine], notices


def summary(
    table: pd.DataFrame, simulations: int, seed: int
) -> tuple[RegionalTests, dict[str, Any]]:
    """The region's tests, and all its results as plain values for JSON."""
    tests = regional_tests(table, simulations, seed)
    chosen, notices = choose_curve(tests)
    curves = {}
    for name in (*CANDIDATES, "kap", "wak"):
        with suppress(InputError):  # a family may have no member with these ratios
            curve = growth_curve(table, name)
            quantiles = curve.quantile(non_exceedance(_PERIODS)).tolist()
            curves[name] = {
                "parameters": curve.named_parameters(),
                "quantiles": dict(zip(map(str, _PERIODS), quantiles, strict=True)),
            }
    return tests, {
        "D": tests.D,
        "critical_D": tests.critical_D,
        "discordant": tests.discordant,
        "H": np.asarray(tests.H).tolist(),
        "verdict": verdict(tests.H[0]),
        "Z": tests.Z,
        "ratios": dict(zip(RATIOS, tests.ratios.tolist(), strict=True)),
        "distribution": chosen.name,
        "growth_curves": curves,
        "sign": "Hosking's: k < 0 is heavy-tailed",
        "notices": tests.notices + notices,
    }
