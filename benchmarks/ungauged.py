"""The error at gauges that the atlas never saw, for docs/accuracy.md.

python -m benchmarks.ungauged NETWORK DURATIONS [SHARE]

NETWORK is a folder with stations.csv and maxima.csv. With SHARE, only that share of the gauges
keep their durations other than 24h.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import common
from regional.spatial.growth import Z90
from regional.sphere import cartesian, nearest

PERIODS = [2, 10, 50]
SCORED_YEARS = 15


def own_depths(maxima, duration):
    """By long record: its GEV's depths, and the bootstrap deviation of their logarithms."""
    rng, depths, noise = np.random.default_rng(0), {}, {}
    for station, column in maxima[maxima["duration"] == duration].groupby("station")["depth_mm"]:
        if len(sample := column.to_numpy()) >= SCORED_YEARS:
            depths[station] = common.gev_depths(sample, PERIODS)
            again = common.gev_depths(rng.choice(sample, (300, len(sample))), PERIODS)
            noise[station] = np.nanstd(np.log(again), axis=0)
    return pd.DataFrame(depths).T, pd.DataFrame(noise).T


def inverse_distance(places, known, wanted):
    xyz = [
        cartesian(*places.loc[names, ["lat", "lon"]].T.to_numpy())
        for names in (known.index, wanted)
    ]
    km, rows = nearest(*xyz, 8)
    weights = km.clip(0.1)[..., None] ** -2.0
    return (weights * known.to_numpy()[rows]).sum(axis=1) / weights.sum(axis=1)


def baselines(places, seen, duration, wanted, sparse):
    """Inverse distance; and where recorders are sparse, also one fixed ratio to 24 h."""
    known = own_depths(seen, duration)[0]
    found = [inverse_distance(places, known, wanted)]
    if sparse:
        daily = own_depths(seen, "24h")[0]
        found.append(inverse_distance(places, daily, wanted) * (known / daily).median().to_numpy())
    return found


def score(folder, durations, share=1.0):
    stations, maxima = common.network(folder)
    places, rng = stations.set_index("station"), np.random.default_rng(0)
    fold = pd.Series(common.deal(len(places), rng), places.index)
    recorders = places.index[rng.random(len(places)) < share]
    offered = maxima[maxima["station"].isin(recorders) | (maxima["duration"] == "24h")]
    own = {duration: own_depths(maxima, duration) for duration in durations}
    results = {duration: [] for duration in durations}
    for number in range(common.FOLDS):
        seen = offered[offered["station"].map(fold) != number]
        atlas = common.fit(stations, seen)
        for duration, (depths, noise) in own.items():
            wanted = depths.index[fold[depths.index] == number]
            truth, at = depths.loc[wanted].to_numpy(), places.loc[wanted]
            found = atlas.depths(at["lat"], at["lon"], at["elevation_m"], duration, PERIODS)
            spread = np.hypot(found.deviation[:, 0], noise.loc[wanted].to_numpy())
            covered = np.abs(np.log(found.depth[:, 0] / truth)) < Z90 * spread
            estimates = [found.depth[:, 0], *baselines(places, seen, duration, wanted, share < 1)]
            results[duration].append([covered, *(np.abs(e / truth - 1) for e in estimates)])
    rows = []
    for duration, parts in results.items():
        covered, ours, *others = np.concatenate(parts, axis=1)
        ratio = ours.mean() / min(other.mean() for other in others)
        error, coverage = 100 * ours[:, 1].mean(), covered[:, :2].mean()
        rows.append([duration, len(ours), f"{error:.1f}", f"{ratio:.3f}", f"{coverage:.2f}"])
    columns = ["Duration", "Gauges", "Error at 10 years (%)", "Ratio", "Coverage"]
    return pd.DataFrame(rows, columns=columns)


if __name__ == "__main__":
    folder, durations, *share = sys.argv[1:]
    print(common.markdown(score(Path(folder), durations.split(","), *map(float, share))))
