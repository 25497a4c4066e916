"""Counts how often the design depths are exceeded in years that the fit never saw."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.messages import message
from regional.model.fitting import fit_model
from regional.model.method import Method
from regional.network.network import CELL_PREFIX, FEWEST_GAUGES, Network, most_gauges, sites_of
from regional.network.usable_series import usable_lmoments
from regional.notices import study as study_notices
from regional.series.quality_log import as_log
from regional.settings.data import FEWEST_YEARS_FOR_RATIOS
from regional.spatial.growth import Z90

COLUMNS = [
    "duration",
    "return_period",
    "years",
    "expected",
    "seen",
    "lower",
    "upper",
    "real_period",
]
COUNTED = message(
    "The atlas was fitted again to the odd years, and the maxima of the even years were counted "
    "against its depths. The range is what chance gives nine times in ten, given that gauges "
    "share storms."
)


def _odd_years(network: Network, statistic: str) -> Network:
    """The network as its odd years alone would make it."""
    maxima = network.maxima[network.maxima["year"] % 2 == 1]
    long_years = max(network.long_years // 2, FEWEST_YEARS_FOR_RATIOS)
    lmoments, _ = usable_lmoments(
        maxima, network.lmoments[:0], as_log([]), 1, statistic, long_years
    )
    maxima = maxima.merge(lmoments[["station", "duration"]])
    return replace(network, lmoments=lmoments, maxima=maxima, long_years=long_years)


def _counts(maxima: pd.DataFrame, design: Array, period: float) -> dict[str, float]:
    """The exceedances of one depth, and the range that chance gives nine times in ten."""
    exceeded = pd.Series(maxima["depth_mm"].to_numpy() > design)
    expected, seen = len(exceeded) / period, int(exceeded.sum())
    # One storm passes the depth at many gauges, so the count's variance is taken from the years.
    by_year = (exceeded - exceeded.mean()).groupby(maxima["year"].to_numpy()).sum()
    clustering = (by_year**2).sum() / max(seen * (1 - exceeded.mean()), 1)
    deviation = np.sqrt(max(clustering, 1) * expected * (1 - 1 / period))
    return {
        "return_period": period,
        "years": len(exceeded),
        "expected": expected,
        "seen": seen,
        "lower": max(expected - Z90 * deviation, 0),
        "upper": expected + Z90 * deviation,
        "real_period": len(exceeded) / seen if seen else np.nan,
    }


def count_exceedances(network: Network, method: Method, periods: Array) -> pd.DataFrame:
    """Fit to the odd years, and count the even years' maxima above each depth.

    The table is empty if the study has no maxima, or too few for half of them to be fitted.
    """
    none = pd.DataFrame(columns=COLUMNS)
    unseen = network.maxima[network.maxima["year"] % 2 == 0]
    if unseen.empty or len(unseen) == len(network.maxima):
        return none
    half = _odd_years(network, method.index.statistic)
    if most_gauges(half.lmoments) < FEWEST_GAUGES:
        return none
    try:
        model = fit_model(half, method, in_fold=True).model
    except InputError:  # half the years are too few for some setting
        return none
    unseen = unseen[~unseen["station"].str.startswith(CELL_PREFIX)]
    rows = []
    for duration in (one.duration for one in model.measured):
        maxima = unseen[unseen["duration"] == duration]
        if maxima.empty:
            continue
        gauge, stations = pd.factorize(maxima["station"])
        sites = sites_of(network.stations.loc[stations], model.terrain)
        design = model.depths(sites, [duration], periods).depth[:, 0]
        design = (design / model.climate.factor_of_records(sites.xyz, duration)[:, None])[gauge]
        for column, period in enumerate(periods):
            rows.append({"duration": duration} | _counts(maxima, design[:, column], period))
    return pd.DataFrame(rows, columns=COLUMNS)


def too_often(counts: pd.DataFrame) -> list[str]:
    """A warning if any count is above its range. It names the one that chance explains least."""
    # A single storm is no evidence, however little was expected.
    above = counts[(counts["seen"] > counts["upper"].astype(float).round()) & (counts["seen"] > 1)]
    if above.empty:
        return []
    excess = (above["seen"] - above["expected"]) / (above["upper"] - above["expected"])
    worst = above.loc[excess.idxmax()]
    values = worst[["duration", "seen", "expected"]].to_dict()
    return [
        study_notices.EXCEEDED_TOO_OFTEN(period=worst["return_period"], **values),
        study_notices.COUNTS_ABOVE_RANGE(above=len(above), counts=len(counts)),
    ]
