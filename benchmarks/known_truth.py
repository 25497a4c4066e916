"""Simulated networks whose true depths are known, for docs/accuracy.md.

python -m benchmarks.known_truth
"""

import numpy as np
import pandas as pd
from scipy import stats

import regional
from benchmarks.common import markdown
from tests.synthetic import SHAPE, World, hourly_depth, short_recorders, study

PERIODS = np.array([2, 10, 100])
NETWORKS = 60


def _mixed(world):
    pairs = zip(world.network(), short_recorders(world), strict=True)
    return [pd.concat(pair, ignore_index=True) for pair in pairs]


# By name: the network of a world, and the duration that is asked of it.
CASES = {
    "20 gauges": (lambda world: world.network(20), "1day"),
    "40 gauges": (lambda world: world.network(40), "1day"),
    "60 gauges": (lambda world: world.network(60), "1day"),
    "60 gauges, and 60 recorders of 3 years, at 1 h": (_mixed, "1h"),
    "100 gauges of 3 years": (lambda world: short_recorders(world, 100), "1day"),
}


def _exceedance(quantiles, depth):
    """The true chance of passing each place's depth, given the places' true `quantiles`."""
    low, high = quantiles([0.5, 0.99]).T
    scores = stats.genextreme.ppf([0.5, 0.99], SHAPE)
    return stats.genextreme.sf(scores[0] + (depth - low) / (high - low) * np.ptp(scores), SHAPE)


def one_network(world, make, duration):
    lat, lon = world.places(60, 1)

    def quantiles(f):
        return hourly_depth(world, lat, lon, f) if duration == "1h" else world.depth(lat, lon, f)

    # These worlds do not warm.
    settings = study(*make(world), regions={"simulations": 100}, climate={"rate": 0})
    found = regional.fit(settings).depths(lat, lon, None, duration, PERIODS)
    depth, truth = found.depth[:, 0], quantiles(1 - 1 / PERIODS)
    held = (found.lower[:, 0] < truth) & (truth < found.upper[:, 0])
    chance = _exceedance(quantiles, depth[:, 2]).mean()
    return [*np.log(depth / truth).mean(axis=0), *held.mean(axis=0), chance]


def table():
    rows = []
    for name, case in CASES.items():
        found = np.mean([one_network(World(seed), *case) for seed in range(NETWORKS)], axis=0)
        bias = ", ".join(f"{100 * value:+z.1f}" for value in found[:3])
        coverage = ", ".join(f"{value:.2f}" for value in found[3:6])
        rows.append([name, bias, coverage, f"{1 / found[6]:.0f}"])
    return pd.DataFrame(rows, columns=["Network", "Bias (%)", "Coverage", "100 years come every"])


if __name__ == "__main__":
    print(markdown(table()))
