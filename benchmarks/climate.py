"""Measures the learned rate of change against known truth: python -m benchmarks.climate"""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.idf.rates import PUBLISHED
from regional.idf.trends import YearlySums, trend_sums
from regional.model.sensitivity import DAILY_PRIOR, learn_rate, network_trend
from regional.spatial.growth import Z90
from regional.sphere import cartesian
from tests.warming import warming_network

NETWORKS = 400
CASES = {
    "60 gauges, 1960-2020": {},
    "10 gauges, 1960-2020": {"gauges": 10},
    "60 gauges, 1990-2020": {"years": (1990, 2020)},
    "300 gauges over 2,000 km": {"gauges": 300, "size": 19.0, "wide": 0.05},
    "60 gauges, wet and dry runs": {"memory": 0.4},
}


def one_network(seed: int, case: dict) -> dict[str, float]:
    """The verdict on a steady network, and the estimates for one with a rate like the real ones."""
    stations, maxima = warming_network(seed, 0, **case)
    steady = network_trend(trend_sums(maxima, stations), 0.6)
    rate = np.random.default_rng(seed).normal(*DAILY_PRIOR)
    stations, maxima = warming_network(NETWORKS + seed, rate, **case)
    sums = trend_sums(maxima, stations)
    trend, learned = network_trend(sums, 0.6), learn_rate(YearlySums.of(sums), DAILY_PRIOR)
    assert trend
    assert steady
    found = PUBLISHED.daily
    if learned:
        found = learned.at(cartesian(stations["lat"], stations["lon"]))
    miss = np.abs(found.percent - rate)
    return {
        "steady called changing": steady.changing,
        "trend: bias": trend.percent - rate,
        "trend: coverage": trend.lower < rate < trend.upper,
        "rate: learned": learned is not None,
        "rate: MAE": miss.mean(),
        "rate: coverage": (miss < Z90 * found.deviation).mean(),
    }


def main() -> None:
    rows = {
        name: pd.DataFrame([one_network(seed, case) for seed in range(NETWORKS)]).mean()
        for name, case in CASES.items()
    }
    print(pd.DataFrame(rows).T.round(3).to_string())


if __name__ == "__main__":
    main()
