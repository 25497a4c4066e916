"""Clusters of gauges from site characteristics (Hosking and Wallis 1997, section 4.2)."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.sparse import csr_matrix

from regional.arrays import Array
from regional.errors import InputError, suggest
from regional.regions.contiguity import absorb_small, make_contiguous, renumber

METHODS = ("ward", "kmeans", "ward+kmeans")
_MOST_REGIONS = 60


def standardise(characteristics: pd.DataFrame, weights: Mapping[str, float]) -> Array:
    """The weighted columns, each over its standard deviation. A constant one counts for nothing."""
    values = characteristics[list(weights)].to_numpy(float)
    deviation = values.std(axis=0, ddof=1)
    scale = np.array(list(weights.values())) / np.where(deviation > 1e-12, deviation, np.inf)
    return (values - values.mean(axis=0)) * scale


class Clusters:
    """Partitions of the gauges into any number of regions; contiguous ones if `graph` is given."""

    def __init__(
        self, features: Array, method: str = "ward", graph: csr_matrix | None = None, seed: int = 1
    ) -> None:
        if method not in METHODS:
            raise InputError(f"there is no clustering method '{method}'", suggest(method, METHODS))
        self.features, self.method, self.graph, self.seed = features, method, graph, seed

    @cached_property
    def linkage(self) -> Array:
        """Ward's merges in SciPy's layout. The height is the sum of squares within clusters."""
        from sklearn.cluster import ward_tree

        tree = ward_tree(self.features, connectivity=self.graph, return_distance=True)
        children, distance = tree[0], tree[4]
        sizes = [1] * len(self.features)
        for a, b in children:
            sizes.append(sizes[a] + sizes[b])
        return np.c_[children, np.cumsum(distance**2 / 2), sizes[len(self.features) :]]

    def _ward(self, count: int) -> Array:
        gauges = len(self.features)
        root = np.arange(2 * gauges - count)
        merges = self.linkage[: gauges - count, :2].astype(int).tolist()
        for node, (a, b) in reversed(list(enumerate(merges, gauges))):
            root[a] = root[b] = root[node]
        return renumber(root[:gauges])

    def labels(self, count: int) -> Array:
        """The region, from 0, of each gauge."""
        from sklearn.cluster import KMeans

        distinct = len(np.unique(self.features, axis=0))
        if count > distinct:
            raise InputError(
                f"{count} regions cannot be made from {distinct} distinct gauges",
                "Lower regions.count, or leave it out",
            )
        if count == 1:
            return np.zeros(len(self.features), int)
        if self.method == "ward":
            return self._ward(count)
        if self.method == "kmeans":
            means = KMeans(count, n_init=10, random_state=self.seed)
        else:
            centres = pd.DataFrame(self.features).groupby(self._ward(count)).mean().to_numpy()
            means = KMeans(count, init=centres, n_init=1, tol=0)
        labels = means.fit_predict(self.features)
        return renumber(labels if self.graph is None else make_contiguous(labels, self.graph))

    def best(self, lcv: Array, precision: Array, graph: csr_matrix, fewest: int) -> Array:
        """The partition that best explains log L-CV, at a price of 2 ln N for each region.

        That is the BIC, with a level and a border as each region's two parameters. `precision`
        is one over the sampling variance of each gauge's log L-CV.
        """
        y, price = np.log(lcv), 2 * np.log(len(lcv))

        def cost(labels: Array) -> float:
            level = np.bincount(labels, precision * y) / np.bincount(labels, precision)
            return float(precision @ (y - level[labels]) ** 2 + price * len(level))

        most = min(_MOST_REGIONS, len(np.unique(self.features, axis=0)), len(y) // fewest)
        counts = np.unique(np.geomspace(1, max(most, 1), 25).round().astype(int))
        return min((absorb_small(self.labels(k), graph, fewest) for k in counts), key=cost)


def cluster(
    characteristics: pd.DataFrame,
    count: int,
    weights: Mapping[str, float] | None = None,
    method: str = "ward",
    seed: int = 1,
) -> pd.Series:
    """Each row's cluster, from 1, by its standardised columns. They need not be contiguous."""
    features = standardise(characteristics, weights or dict.fromkeys(characteristics, 1.0))
    return pd.Series(
        Clusters(features, method, seed=seed).labels(count) + 1,
        characteristics.index,
        name="region",
    )
