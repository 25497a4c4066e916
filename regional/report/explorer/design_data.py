"""What js/design needs: the climate, the areal formulas' ranges and the storms' shapes."""

from __future__ import annotations

from dataclasses import asdict
from functools import cache
from typing import Any

import numpy as np

from regional.idf import areal, rates, warming
from regional.idf.curves import EQUATION_DURATIONS, PERIODS
from regional.idf.depths import DURATIONS
from regional.idf.equation import MAPD_LIMIT
from regional.idf.patterns import huff, nrcs
from regional.model.climate import ModelClimate
from regional.model.sensitivity import DAILY_PRIOR, HOURLY_PRIOR, RateMap
from regional.report.explorer.tabulated import PERIOD_RANGE
from regional.sphere import cartesian

# The formulas and patterns that the page's scripts have. Others are for the command line.
REDUCTIONS = ("leclerc-schaake", "dnit", "koutsoyiannis", "arr", "none")
PATTERNS = ("alternating", "chicago", "huff", "huff1", "huff2", "huff3", "huff4", "nrcs-ii")


def _rate(learned: RateMap | None, prior: tuple[float, float], fixed: rates.Rate) -> dict[str, Any]:
    """A learned rate, which fades into its `prior`; or without one, the `fixed` rate."""
    if learned is None:
        return {"learned": None, "prior": [fixed.percent.item(), fixed.deviation.item()]}
    return {
        "learned": asdict(learned) | {"xyz": cartesian(learned.lat, learned.lon)},
        "prior": prior,
    }


@cache
def _scenario(name: str) -> dict[str, Any]:
    years = range(warming.FIRST_YEAR, warming.LAST_YEAR + 1)
    levels = np.array([warming.Climate(year, name).level() for year in years])
    return {"warming": levels[:, 0], "deviation": levels[:, 1]}


def climate_data(climate: ModelClimate) -> dict[str, Any]:
    """The records' warming, the rates that the study chose, and each scenario's warming by year."""
    learned = climate.rate == rates.LEARNED
    fixed = rates.PUBLISHED.chosen(climate.rate)
    return {
        "warming": climate.warming,
        "learned": learned,
        "yearsKnown": climate.years_known,
        "reminds": climate.reminds,
        "daily": _rate(climate.daily if learned else None, DAILY_PRIOR, fixed.daily),
        "hourly": _rate(climate.hourly if learned else None, HOURLY_PRIOR, fixed.hourly),
        "scenarios": {name: _scenario(name) for name in warming.SCENARIOS},
    }


def design_data(periods: list[float]) -> dict[str, Any]:
    """The defaults and limits of a question. `periods` are the study's return periods."""
    in_range = [years for years in periods if PERIOD_RANGE[0] <= years <= PERIOD_RANGE[1]]
    return {
        "durations": DURATIONS,
        "periods": in_range or PERIODS,
        "periodRange": PERIOD_RANGE,
        "equation": {
            "durations": EQUATION_DURATIONS,
            "periods": in_range if len(in_range) > 1 else PERIODS,
            "limit": MAPD_LIMIT,
        },
        "reductions": {
            name: asdict(areal.FORMULAS[name]) | {"function": None} for name in REDUCTIONS
        },
        "defaultReduction": areal.DEFAULT_REDUCTION,
        "largestKm2": areal.LARGEST_KM2,
        "patterns": PATTERNS,
        "huff": huff.CUMULATIVE_PERCENT,
        "nrcs": nrcs.CUMULATIVE,
    }
