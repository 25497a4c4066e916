"""Which gauges border which, and how to keep each region in one piece."""

from __future__ import annotations

from itertools import combinations

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay

from regional.arrays import Array
from regional.sphere import nearest

_ROUNDING = 1e-9


def borders(xy: Array) -> csr_matrix:
    """The Gabriel graph: two gauges border when no third is nearer to the point between them.

    Their Thiessen polygons then touch inside the network, and the graph is connected.
    """
    places, first, place = np.unique(xy, axis=0, return_index=True, return_inverse=True)
    if len(places) > 3:
        # QJ jiggles the points, so that gauges on one line can be triangulated too.
        corners = Delaunay(places, qhull_options="QJ").simplices
        pairs = np.concatenate([corners[:, side] for side in ([0, 1], [1, 2], [0, 2])])
    else:
        pairs = np.array(list(combinations(range(len(places)), 2)), int).reshape(-1, 2)
    a, b = places[pairs[:, 0]], places[pairs[:, 1]]
    half_length = np.hypot(*(a - b).T) / 2
    nearest_to_middle = nearest(places, (a + b) / 2)[0][:, 0]
    clear = nearest_to_middle >= half_length * (1 - _ROUNDING)
    # A gauge at the same place as another borders only that one.
    twins = np.c_[np.arange(len(xy)), first[place.ravel()]]
    edges = np.concatenate([first[pairs[clear]], twins[twins[:, 0] != twins[:, 1]]])
    graph = csr_matrix((np.ones(len(edges)), edges.T), shape=(len(xy), len(xy)))
    return (graph + graph.T).astype(bool)


def pieces(labels: Array, graph: csr_matrix) -> Array:
    """A number for each connected piece of each region."""
    same = np.repeat(labels, np.diff(graph.indptr)) == labels[graph.indices]
    # The graph's own rows, without the links that cross a region's border.
    starts = np.concatenate([[0], np.cumsum(same)])[graph.indptr]
    inner = csr_matrix((np.ones(starts[-1]), graph.indices[same], starts), shape=graph.shape)
    return connected_components(inner, directed=False)[1]


def renumber(labels: Array) -> Array:
    """Labels 0, 1, ... in order of first appearance."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


def _hand_over(labels: Array, loose: Array, graph: csr_matrix) -> Array:
    """Give the loose gauges, from the edge inward, to the regions they border most."""
    labels, loose = labels.copy(), loose.copy()
    gauge = np.repeat(np.arange(len(labels)), np.diff(graph.indptr))
    gauge, neighbour = gauge[loose[gauge]], graph.indices[loose[gauge]]
    while (voting := loose[gauge] & ~loose[neighbour]).any():
        votes = np.zeros((len(labels), labels.max() + 1), int)
        np.add.at(votes, (gauge[voting], labels[neighbour[voting]]), 1)
        reached = gauge[voting]
        labels[reached], loose[reached] = votes[reached].argmax(axis=1), False
    return labels


def make_contiguous(labels: Array, graph: csr_matrix) -> Array:
    """Keep the largest piece of each region, and give the others to their neighbours."""
    piece = pieces(labels, graph)
    main = [np.bincount(piece[labels == label]).argmax() for label in np.unique(labels)]
    return _hand_over(labels, ~np.isin(piece, main), graph)


def absorb_small(labels: Array, graph: csr_matrix, fewest: int) -> Array:
    """Give the gauges of regions with fewer than `fewest` to their neighbours."""
    return renumber(_hand_over(labels, np.bincount(labels)[labels] < fewest, graph))
