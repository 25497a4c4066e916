"""Kriging of a large network in overlapping patches, blended so that no seam shows.

Each patch has its own covariance, since one model seldom suits a whole country, and the cost
grows only in proportion to the number of gauges.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from regional.arrays import Array
from regional.parallel import each
from regional.regions.dependence import Dependence
from regional.spatial.kriging import Anchor, Kriging
from regional.spatial.sites import Estimate, Sites
from regional.sphere import distances, nearest

# Counts of gauges, judged to give each covariance enough of them and still be quick.
WHOLE_UP_TO = 350  # a network of this size is one patch
CORE = 80  # are nearer to a patch's centre than to any other, on average
PATCH = 190  # are in a patch, with the overlap
_LEAST_PATCH_PER_CORE = 1.5
_NEIGHBOURS = 8  # of each gauge where a patch is used, which it takes in too
_LEAST_WIDTH_KM = 1e-3


def _margins(xyz: Array, centres: Array) -> Array:
    """How much farther each centre is than the nearest one: zero inside that patch's core."""
    km = distances(xyz, centres)
    return km - km.min(axis=1, keepdims=True)


def _layout(xyz: Array) -> tuple[Array, Array, list[Array]]:
    """Centres, blending widths and members of the patches."""
    from sklearn.cluster import KMeans

    if len(xyz) <= WHOLE_UP_TO:
        return xyz.mean(axis=0, keepdims=True), np.ones(1), [np.arange(len(xyz))]
    count = min(round(len(xyz) / CORE), len(np.unique(xyz, axis=0)))
    centres = KMeans(count, n_init=1, random_state=0).fit(xyz).cluster_centers_
    neighbours = nearest(xyz, xyz, _NEIGHBOURS)[1]
    widths, members = [], []
    for margin in _margins(xyz, centres).T:
        size = min(max(PATCH, int(_LEAST_PATCH_PER_CORE * (margin == 0).sum())), len(xyz))
        edge = np.sort(margin)[size - 1]
        # A patch is used only well inside its own gauges.
        widths.append(max(edge / 2, _LEAST_WIDTH_KM))
        near = neighbours[margin <= widths[-1]]
        members.append(np.union1d(np.flatnonzero(margin <= edge), near))
    return centres, np.array(widths), members


def _fit_patch(arguments: tuple[Any, ...]) -> Kriging:
    return Kriging.fit(*arguments)


@dataclass(frozen=True)
class PatchKriging:
    """Kriged patches. Each has a centre, a blending width in km, and the rows of its gauges."""

    centres: Array
    widths: Array
    members: list[Array]
    patches: list[Kriging]

    @classmethod
    def fit(
        cls,
        sites: Sites,
        values: Array,
        errors: Array,
        dependence: Dependence,
        order: int = 1,
        anchor: Anchor | None = None,
    ) -> PatchKriging:
        """As `Kriging.fit`. A network of ordinary size is one patch."""
        centres, widths, members = _layout(sites.xyz)
        parts = [(sites[m], values[m], errors[m], dependence[m], order, anchor) for m in members]
        patches = list(each(_fit_patch, parts, "Kriging"))
        return cls(centres, widths, members, patches)

    def _blend(self, xyz: Array, estimate: Callable[[int, Array], Estimate]) -> Estimate:
        """The patches' weighted mean. `estimate` takes a patch and some rows of `xyz`."""
        shares = np.maximum(1 - _margins(xyz, self.centres) / self.widths, 0)
        shares = shares**2 * (3 - 2 * shares)  # a smooth step, so that slopes have no seam
        shares /= shares.sum(axis=1, keepdims=True)
        blended = np.zeros((2, len(xyz)))
        for patch in np.flatnonzero(shares.any(axis=0)):
            inside = np.flatnonzero(shares[:, patch])
            blended[:, inside] += shares[inside, patch] * np.array(estimate(int(patch), inside))
        return Estimate(*blended)

    def predict(self, sites: Sites) -> Estimate:
        """The estimate at each site."""
        return self._blend(sites.xyz, lambda patch, at: self.patches[patch].predict(sites[at]))

    def held_out(self, folds: Array | None = None) -> Estimate:
        """The estimate at each gauge without its fold; without only itself by default."""
        xyz = np.empty((max(m.max() for m in self.members) + 1, 3))
        for members, patch in zip(self.members, self.patches, strict=True):
            xyz[members] = patch.sites.xyz

        def estimate(patch: int, at: Array) -> Estimate:
            members = self.members[patch]
            whole = self.patches[patch].held_out(None if folds is None else folds[members])
            return Estimate(*np.array(whole)[:, np.searchsorted(members, at)])

        return self._blend(xyz, estimate)
