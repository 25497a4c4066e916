"""Clusters of gauges from site characteristics (Hosking and Wallis 1997, section 4.2)."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.sparse import csr_matrix

from regional.arrays import Array
from regional.checks import (
    argument_place,
    checked_count,
    checked_table,
    require_filled,
    require_one,
)
from regional.errors import InputError, suggest
from regional.messages import message
from regional.regions.contiguity import absorb_small, make_contiguous, renumber

METHODS = ("ward", "kmeans", "ward+kmeans")
# The automatic choice tries up to this many counts of regions, evenly spread in logarithm.
_COUNTS_TRIED = 25
_MOST_REGIONS = 60
_KMEANS_STARTS = 10
_CONSTANT = 1e-12  # a smaller deviation is only rounding


def standardise(characteristics: pd.DataFrame, weights: Mapping[str, float]) -> Array:
    """The weighted columns, each over its standard deviation. A constant one counts for nothing."""
    values = characteristics[list(weights)].to_numpy(float)
    deviation = values.std(axis=0, ddof=1)
    scale = np.array(list(weights.values())) / np.where(deviation > _CONSTANT, deviation, np.inf)
    return (values - values.mean(axis=0)) * scale


class Clusters:
    """Partitions of the gauges into any number of regions; contiguous ones if `graph` is given."""

    def __init__(
        self, features: Array, method: str = "ward", graph: csr_matrix | None = None, seed: int = 1
    ) -> None:
        if method not in METHODS:
            raise InputError(
                message("there is no clustering method '{name}'", name=method),
                suggest(method, METHODS),
            )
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
        """The labels after all but the last `count` − 1 of Ward's merges."""
        gauges = len(self.features)
        # Go back through the merges, and hand each cluster's number down to its two parts.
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
                message(
                    "{count} regions cannot be made from {gauges} distinct gauges",
                    count=count,
                    gauges=distinct,
                ),
                "Lower regions.count, or leave it out",
            )
        if count == 1:
            return np.zeros(len(self.features), int)
        if self.method == "ward":
            return self._ward(count)
        if self.method == "kmeans":
            means = KMeans(count, n_init=_KMEANS_STARTS, random_state=self.seed)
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
        counts = np.unique(np.geomspace(1, max(most, 1), _COUNTS_TRIED).round().astype(int))
        return min((absorb_small(self.labels(k), graph, fewest) for k in counts), key=cost)


def cluster(
    characteristics: pd.DataFrame,
    count: int,
    weights: Mapping[str, float] | None = None,
    method: str = "ward",
    seed: int = 1,
) -> pd.Series:
    """Group gauges by their standardised characteristics. The groups need not be contiguous.

    Parameters
    ----------
    characteristics
        A row for each gauge, with numeric columns such as lat, lon and elevation_m, in any units.
    count
        The number of clusters.
    weights
        The columns to use, each with its weight. By default, all but station and duration count
        alike.
    method
        "ward", "kmeans", or "ward+kmeans" for k-means that starts from Ward's clusters.
    seed
        The seed of k-means.

    Returns
    -------
    pandas.Series
        Each row's cluster, numbered from 1, with the table's index.

    Examples
    --------
    >>> places = pd.DataFrame({"lat": [-30, -29.9, -25, -25.1], "lon": [-52, -52.1, -49, -49]})
    >>> cluster(places, 2).tolist()
    [1, 1, 2, 2]
    """
    table = checked_table(characteristics, "characteristics")
    require_one(table, "characteristics", "duration")
    if not weights:
        weights = {name: 1.0 for name in table.columns if name not in ("station", "duration")}
    if not isinstance(weights, Mapping) or not weights:
        raise InputError(
            "no column is named to cluster by",
            "Give a dict from numeric columns to their weights",
            place=argument_place("weights"),
        )
    table = checked_table(table, "characteristics", list(weights))
    require_filled(table, "characteristics", list(weights))
    count = checked_count(count, "count")
    labels = Clusters(standardise(table, weights), method, seed=seed).labels(count)
    return pd.Series(labels + 1, characteristics.index, name="region")
