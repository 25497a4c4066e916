"""Distributions, regions' curves and assumed ratios as tables, so the page repeats no formula."""

from __future__ import annotations

from typing import Any

import numpy as np

from regional.arrays import Array
from regional.frequency.distributions import (
    family,
    gumbel_probability,
    gumbel_variate,
    non_exceedance,
)
from regional.idf.disaggregation import Disaggregation
from regional.idf.ratios import Ratios
from regional.idf.shape import LIMITED_PERIOD
from regional.language import translator
from regional.language.catalogues import LANGUAGES
from regional.series.durations import DAY, sliding_factor
from regional.spatial.growth import SKEWNESS_RANGE, RegionGrowth

# What the page answers for, in years. Its scripts lack the step that rarer depths need.
PERIOD_RANGE = (1.01, min(10_000, LIMITED_PERIOD))
# The tables are exact at these return periods, which hold those of every published method.
_ROUND_PERIODS = (
    1.01, 1.1, 1.25, 1.5, 2, 2.33, 2.5, 3, 4, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 150,
    200, 250, 500, 1000, 2000, 5000, 10_000,
)  # fmt: skip
# ... and at these durations, which hold every block of a storm of the usual steps.
_ROUND_MINUTES = np.r_[1:15:0.25, 15:60, 60:240:5, 240:DAY:30, DAY : 7 * DAY + 1 : 360]
_VARIATES = np.linspace(-2.2, 10, 62)  # Gumbel variates, a little beyond PERIOD_RANGE
_FINE_VARIATES = np.linspace(-1.6, 9.3, 110)


def _quantiles(name: str, lcv: Array | float, skewness: Array | float) -> Array:
    """(growth − 1) / L-CV, with a row for each pair of ratios and a column for each variate."""
    lmoments = np.column_stack(np.broadcast_arrays(1.0, np.atleast_1d(lcv), skewness))
    chosen = family(name)
    growth = chosen.quantile(gumbel_probability(_VARIATES), chosen.fit(lmoments)[:, None])
    return (growth - 1) / lmoments[:, 1:2]


def family_table(name: str) -> dict[str, Any]:
    """A family's standard quantiles, by its one ratio of shape and by the Gumbel variate.

    That ratio is the L-skewness; or the L-CV, in a family with no location, such as the gamma.
    """
    by_skewness = np.allclose(_quantiles(name, 0.1, 0.15), _quantiles(name, 0.3, 0.15))
    if by_skewness:
        shapes = np.linspace(*SKEWNESS_RANGE, 161)
        values = _quantiles(name, 0.2, shapes)
    else:
        shapes = np.linspace(0.005, 0.95, 190)
        values = _quantiles(name, shapes, 0.15)
    return {"bySkewness": by_skewness, "shapes": shapes, "variates": _VARIATES, "values": values}


def region_table(growth: RegionGrowth, periods: list[float]) -> dict[str, Any]:
    """Each region's log growth and its variance, by Gumbel variate."""
    exact = gumbel_variate(non_exceedance([*_ROUND_PERIODS, *periods]))
    variates = np.union1d(_FINE_VARIATES, exact)
    mean, variance = growth.by_region(gumbel_probability(variates))
    return {"variates": variates, "mean": list(mean), "variance": list(variance)}


def _notices(method: Disaggregation, minutes: Array, periods: Array) -> list[dict[str, Any]]:
    """Each of a method's notices in every language, and the cells of its table where it holds."""
    holds: dict[str, Array] = {}
    for row, duration in enumerate(minutes.tolist()):
        if not method.notices(duration, periods):
            continue
        for column in range(len(periods)):
            for notice in method.notices(duration, periods[column : column + 1]):
                cells = holds.setdefault(notice, np.zeros((len(minutes), len(periods)), np.uint8))
                cells[row, column] = 1
    return [
        {"text": {language: translator(language)(notice) for language in LANGUAGES}, "holds": cells}
        for notice, cells in holds.items()
    ]


def ratio_tables(ratios: Ratios, observed: list[float], periods: list[float]) -> dict[str, Any]:
    """Log ratios to 24 h by duration and return period, and their error from each start.

    `observed` has the minutes of the observed durations.
    """
    methods = ratios.methods
    shortest = max(method.minutes[0] for method in methods)
    longest = min(method.minutes[1] for method in methods)
    own = [minutes for method in methods for minutes in getattr(method, "durations", ())]
    minutes = np.unique(np.r_[_ROUND_MINUTES, shortest, longest, observed, own])
    minutes = minutes[((minutes >= shortest) & (minutes <= longest)) | (minutes == DAY)]
    years = np.unique([*_ROUND_PERIODS, *periods])
    starts = [float(t) for t in minutes if t in (*observed, shortest, longest) or t % DAY == 0]
    days = range(1, int(max(DAY, longest, *observed) // DAY) + 1)

    def table(method: Disaggregation) -> dict[str, Any]:
        return {
            "logRatios": np.log([method.ratio(t, years) for t in minutes]),
            "dailyFactor": ratios.daily_factor or method.daily_factor,
            "notices": _notices(method, minutes, years),
        }

    return {
        "name": methods[0].name,
        "shortest": shortest,
        "longest": longest,
        "asPublished": any(getattr(method, "as_published", False) for method in methods),
        "named": ratios.named,
        "slidingFactors": [sliding_factor(count) for count in days],
        "logMinutes": np.log(minutes),
        "logPeriods": np.log(years),
        "methods": [table(method) for method in methods],
        "starts": starts,
        "variances": [
            np.array([methods[0].deviation(t, start) ** 2 for t in minutes]) for start in starts
        ],
    }
