"""The covariances of very many sites with a few gauges: the inner loop of every map.

They are those of `Covariance.between`, in single precision, which is good to six digits. Each step
is a matrix product or a change in place, on a block that stays in the processor's cache.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from regional.arrays import Array
from regional.spatial.covariance import Covariance
from regional.spatial.sites import Sites

_BLOCK = 120_000  # covariances at a time: 80,000 took half as long again on an AMD processor
_ROUNDING_KM2 = 1e-6  # keeps a squared distance from rounding below zero
_STRIP = 48  # rows of a triangular matrix at a time


class _OuterSum:
    """Each of one vector plus each of another, as a matrix product: thrice NumPy's own speed."""

    def __init__(self, by_gauge: Array, by_site: Array) -> None:
        self._left = np.column_stack([by_gauge, np.ones(len(by_gauge))]).astype(np.float32)
        self._right = np.array([np.ones(len(by_site)), by_site], np.float32)

    def __getitem__(self, block: slice) -> Array:
        return self._left @ self._right[:, block]


def _distance_factors(gauges: Array, sites: Array) -> tuple[Array, Array]:
    """Two matrices whose product is |gauge − site|², as −2 g·s + |g|² + |s|²."""
    gauges, sites = gauges - gauges[0], (sites - gauges[0]).T
    left = np.column_stack([-2 * gauges, (gauges**2).sum(axis=1), np.ones(len(gauges))])
    squares = np.einsum("ij,ij->j", sites, sites) + _ROUNDING_KM2
    return left, np.vstack([sites, np.ones(len(squares)), squares])


def covariance_blocks(c: Covariance, gauges: Sites, sites: Sites) -> Iterator[tuple[slice, Array]]:
    """Each block of the sites, with its covariances shaped (gauges, sites)."""
    left, right = _distance_factors(c.stretched(gauges), c.stretched(sites))
    has_heights = gauges.height.any() or sites.height.any()
    if has_heights:
        # Both are divided by the short sill, which then needs no step of its own.
        unit = c.height_scale_km * c.short_sill * np.sqrt(2)
        rises = _OuterSum(gauges.height / unit, -sites.height / unit)
        halves = [0.5 + one.height_variance / c.height_scale_km**2 for one in (gauges, sites)]
        widenings = _OuterSum(*(half / c.short_sill**2 for half in halves))
    step = max(1, _BLOCK // len(gauges))
    for start in range(0, len(sites), step):
        block = slice(start, start + step)
        km = (left @ right[:, block]).astype(np.float32)
        np.sqrt(km, out=km)
        short = km * (-1 / c.short_range_km)
        if has_heights:
            rise, root = rises[block], widenings[block]
            np.sqrt(root, out=root)
            rise /= root
            short -= np.square(rise, out=rise)
            np.exp(short, out=short)
            short /= root
        else:
            np.exp(short, out=short)
            short *= c.short_sill
        km *= -1 / c.long_range_km
        np.exp(km, out=km)
        km *= c.long_sill
        km += short
        yield block, km


def folded(symmetric: Array) -> Array:
    """The lower triangular matrix with the same quadratic form, in single precision."""
    return (np.tril(symmetric) + np.tril(symmetric, -1)).astype(np.float32)


def quadratic_forms(lower: Array, columns: Array) -> Array:
    """c' L c for each column c. Going by strips leaves out most of the triangle's zeros."""
    product = np.empty_like(columns)
    for start in range(0, len(lower), _STRIP):
        stop = start + _STRIP
        np.matmul(lower[start:stop, :stop], columns[:stop], out=product[start:stop])
    return np.einsum("ij,ij->j", product, columns)
