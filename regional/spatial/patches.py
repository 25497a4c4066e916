"""Kriging of a large network in overlapping patches, blended so that no seam shows.

Each patch has its own covariance, since one model seldom suits a whole country, and the cost
grows only in proportion to the number of gauges.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from regional.arrays import Array
from regional.parallel import each, is_large
from regional.regions.dependence import Dependence
from regional.spatial.kriging import ROUGH_FROM, Kriging, Prior
from regional.spatial.sites import Estimate, Sites
from regional.sphere import distances, nearest

# Counts of gauges, judged to give each covariance enough of them and still be quick.
WHOLE_UP_TO = 350  # a network of this size is one patch
CORE = 80  # are nearer to a patch's centre than to any other, on average
PATCH = 190  # are in a patch, with the overlap
_LEAST_PATCH_PER_CORE = 1.5
_NEIGHBOURS = 8  # of each gauge where a patch is used, which it takes in too
_LEAST_WIDTH_KM = 1e-3

_on_demand = ContextVar("on_demand", default=False)


class OnDemand(Sequence[Kriging]):
    """Patches that are each made when first used, since a few places need only a few of them."""

    def __init__(self, make: Callable[[int], Kriging], count: int) -> None:
        self._make, self._count = make, count
        self._made: dict[int, Kriging] = {}

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, patch: Any) -> Any:
        patch = range(self._count)[patch]
        if patch not in self._made:
            self._made[patch] = self._make(patch)
        return self._made[patch]


@contextmanager
def fitting_on_demand() -> Iterator[None]:
    """Inside the block, a field leaves each patch unfitted until an estimate needs it."""
    token = _on_demand.set(True)
    try:
        yield
    finally:
        _on_demand.reset(token)


def _margins(xyz: Array, centres: Array) -> Array:
    """How much farther each centre is than the nearest one: zero inside that patch's core."""
    km = distances(centres, xyz)  # NumPy is quicker along the long side
    return (km - km.min(axis=0)).T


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


def _fit_nth(parts: list[tuple[Any, ...]], patch: int) -> Kriging:
    return _fit_patch(parts[patch])


@dataclass(frozen=True)
class PatchKriging:
    """Kriged patches. Each has a centre, a blending width in km, and the rows of its gauges."""

    centres: Array
    widths: Array
    members: list[Array]
    patches: Sequence[Kriging]

    @classmethod
    def fit(
        cls,
        sites: Sites,
        values: Array,
        errors: Array,
        dependence: Dependence,
        order: int = 1,
        prior: Prior | None = None,
    ) -> PatchKriging:
        """As `Kriging.fit`. A network of ordinary size is one patch."""
        centres, widths, members = _layout(sites.xyz)
        parts = [(sites[m], values[m], errors[m], dependence[m], order, prior) for m in members]
        if _on_demand.get():
            return cls(centres, widths, members, OnDemand(partial(_fit_nth, parts), len(parts)))
        patches = list(each(_fit_patch, parts, "Kriging", apart=is_large(len(sites))))
        return cls(centres, widths, members, patches)

    def _shares(self, xyz: Array) -> Iterator[tuple[int, Array, Array]]:
        """Each patch that some places use, the rows of those places, and its share in each."""
        margins = _margins(xyz, self.centres)
        near = (1 - margins / self.widths).clip(0)
        near = near**2 * (3 - 2 * near)  # a smooth step, so that slopes have no seam
        total = near.sum(axis=1)
        for patch in np.flatnonzero(near.any(axis=0)):
            inside = np.flatnonzero(near[:, patch])
            yield int(patch), inside, near[inside, patch] / total[inside]

    def _blend(self, xyz: Array, estimate: Callable[[int, Array], Estimate]) -> Estimate:
        """The patches' weighted mean. `estimate` takes a patch and some rows of `xyz`."""
        if len(self.centres) == 1:
            return estimate(0, np.arange(len(xyz)))
        blended = np.zeros((2, len(xyz)))
        for patch, inside, share in self._shares(xyz):
            blended[:, inside] += share * np.array(estimate(patch, inside))
        return Estimate(*blended)

    def predict(self, sites: Sites) -> Estimate:
        """The estimate at each site."""
        rough = len(sites) >= ROUGH_FROM
        return self._blend(
            sites.xyz, lambda patch, at: self.patches[patch].predict(sites[at], rough)
        )

    def last_slope(self, sites: Sites) -> Array:
        """At each site, the fitted change in value for one unit of the last drift."""
        slope = np.zeros(len(sites))
        for patch, inside, share in self._shares(sites.xyz):
            slope[inside] += share * self.patches[patch].slopes[-1]
        return slope

    def weights(self, site: Sites) -> Array:
        """The weight of each gauge's value in the estimate at one site."""
        weights = np.zeros(max(members.max() for members in self.members) + 1)
        for patch, _, share in self._shares(site.xyz):
            weights[self.members[patch]] += share * self.patches[patch].weights(site)[0]
        return weights

    def held_out(self, folds: Array | None = None) -> Estimate:
        """The estimate at each gauge without its fold; without only itself by default."""
        return self._each_left_out if folds is None else self._without(folds)

    @cached_property
    def _each_left_out(self) -> Estimate:
        """Kept, since both the fit and the validation ask for it."""
        return self._without(None)

    def _without(self, folds: Array | None) -> Estimate:
        xyz = np.empty((max(m.max() for m in self.members) + 1, 3))
        for members, patch in zip(self.members, self.patches, strict=True):
            xyz[members] = patch.sites.xyz

        def estimate(patch: int, at: Array) -> Estimate:
            members = self.members[patch]
            whole = self.patches[patch].held_out(None if folds is None else folds[members])
            return Estimate(*np.array(whole)[:, np.searchsorted(members, at)])

        return self._blend(xyz, estimate)
