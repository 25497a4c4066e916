"""Move, split and merge until regions are homogeneous, as Basso (2019) did by hand.

A change is made only when the L-CVs show more than sampling noise would, so a homogeneous
network stays whole. H of a refined region is still somewhat optimistic: it was aimed at.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import csr_matrix

from regional.arrays import Array
from regional.regions.contiguity import make_contiguous, pieces
from regional.regions.dependence import Dependence
from regional.regions.heterogeneity import (
    HETEROGENEOUS,
    POSSIBLY_HETEROGENEOUS,
    Heterogeneity,
    heterogeneity,
)

# The evidence that a change needs, in squared standard errors of a difference in log L-CV.
_SURE = 14.0  # about the 1 % level for the best of many cuts
_LIKELY = 6.6  # the 1 % level for one cut: enough once H has passed 2
_ANY = 2.0  # for a heterogeneous part of a network that is already known to differ
_MOVE = 4.0  # two standard errors, to move a gauge out of a region that is not homogeneous
# These stop gauges from being passed to and fro for ever.
_MOST_ROUNDS = 25
_MOST_MOVES = 2
# n times the variance of log L-CV for rainfall's usual ratios. One gauge cannot show its own.
_USUAL_YEARLY_VARIANCE = 0.7


@dataclass(frozen=True)
class Change:
    """One step of the refinement. Regions are numbered as they were at the time."""

    action: str
    stations: list[str]
    source: int
    target: int
    h_before: float
    evidence: float


class Refinement:
    """Refines labels for a table of n, t, t3 and t4 that is indexed by station.

    `cuts` has a column for each direction along which a region may be cut in two.
    """

    def __init__(
        self,
        table: pd.DataFrame,
        dependence: Dependence,
        graph: csr_matrix,
        cuts: Array,
        fewest: int = 7,
        simulations: int = 500,
        seed: int = 1,
    ) -> None:
        self.stations = table.index
        self.n = table["n"].to_numpy(int)
        self.ratios = table[["t", "t3", "t4"]].to_numpy(float)
        self.log_lcv = np.log(self.ratios[:, 0])
        self.dependence = dependence
        self.graph = graph
        self.cuts = cuts
        self.fewest = fewest
        self.simulations = simulations
        self.seed = seed
        self.changes: list[Change] = []
        self._tested: dict[bytes, Heterogeneity] = {}
        self._contrasts: dict[bytes, float] = {}
        self._uncut: set[bytes] = set()
        self._moves: Counter[int] = Counter()

    def _test(self, members: Array) -> Heterogeneity:
        """The simulation of the gauges in the mask `members`. Each set is simulated once."""
        key = members.tobytes()
        if key not in self._tested:
            data = self.n[members], self.ratios[members]
            self._tested[key] = heterogeneity(*data, self.simulations, self.seed)
        return self._tested[key]

    def h(self, members: Array) -> float:
        """H1 of the gauges in the mask `members`; 0 if they cannot be tested."""
        return float(np.nan_to_num(self._test(members).H[0]))

    def yearly_variance(self, members: Array) -> float:
        """n times the sampling variance of log L-CV, as the region's simulation shows it."""
        test, n = self._test(members), self.n[members]
        if len(n) < 2:
            return _USUAL_YEARLY_VARIANCE
        lcv = np.average(self.ratios[members, 0], weights=n)
        return (test.expected[0] ** 2 + test.spread[0] ** 2) * n.sum() / (len(n) - 1) / lcv**2

    def _contrast(self, a: Array, b: Array, variance: float) -> float:
        """The squared difference between two groups' log L-CV, in standard errors."""
        key = np.packbits([a, b]).tobytes()
        both = a | b
        if key not in self._contrasts:
            weights = (self.n * (a / self.n[a].sum() - b / self.n[b].sum()))[both]
            noise = self.dependence[both].variance_of_sum(weights / np.sqrt(self.n[both]), 2)
            self._contrasts[key] = float((weights @ self.log_lcv[both]) ** 2 / noise)
        return self._contrasts[key] / variance

    def _log(
        self, action: str, gauges: Array, source: int, target: int, h: float, z2: float
    ) -> None:
        names = self.stations[gauges].tolist()
        self.changes.append(Change(action, names, int(source), int(target), h, float(np.sqrt(z2))))

    def _best_cut(self, members: Array) -> Array | None:
        """The contiguous part whose removal explains most of the region's spread in L-CV."""
        gauges = np.flatnonzero(members)
        n, graph = self.n[gauges], self.graph[gauges][:, gauges]
        excess = n * (self.log_lcv[gauges] - np.average(self.log_lcv[gauges], weights=n))

        def explained(total: Array, years: Array) -> Array:
            return total**2 / (years * (n.sum() - years))

        best, most = None, 0.0
        sizes = np.arange(self.fewest, len(gauges) - self.fewest + 1)
        if not len(sizes):
            return None
        for along in self.cuts[gauges].T:
            order = np.argsort(along, kind="stable")
            gains = explained(excess[order].cumsum()[sizes - 1], n[order].cumsum()[sizes - 1])
            side = np.zeros(len(gauges), int)
            side[order[: sizes[gains.argmax()]]] = 1
            part = make_contiguous(side, graph) == 1
            if (
                part.sum() in sizes
                and (gain := explained(excess[part].sum(), n[part].sum())) > most
            ):
                best, most = gauges[part], float(gain)
        return None if best is None else np.isin(np.arange(len(members)), best)

    def _split(self, labels: Array) -> None:
        """Cut in two each region that is not homogeneous, if its parts clearly differ."""
        for region in np.unique(labels):
            members = labels == region
            if members.tobytes() in self._uncut or (h := self.h(members)) < POSSIBLY_HETEROGENEOUS:
                continue
            part = self._best_cut(members)
            variance = self.yearly_variance(members)
            z2 = 0 if part is None else self._contrast(part, members & ~part, variance)
            if h < HETEROGENEOUS:
                needed = _SURE
            elif members.all():
                needed = _LIKELY
            else:
                needed = _ANY
            if part is not None and z2 > needed:
                # Numbers are never used twice, so that the log can be followed.
                new = 1 + max([labels.max(), *(max(c.source, c.target) for c in self.changes)])
                labels[part] = new
                self._log("split", part, region, new, h, z2)
            else:
                self._uncut.add(members.tobytes())

    def _can_spare(self, labels: Array, gauge: int) -> bool:
        """Whether the gauge's region stays large enough, and in one piece, without it."""
        members = np.flatnonzero(labels == labels[gauge])
        if len(members) <= self.fewest or self._moves[gauge] >= _MOST_MOVES:
            return False
        graph, rest = self.graph[members][:, members], members != gauge
        before = len(np.unique(pieces(labels[members], graph)))
        return len(np.unique(pieces(rest, graph)[rest])) <= before

    def _move(self, labels: Array) -> None:
        """Move gauges across a border, if the L-CV beyond it suits them clearly better."""
        h, variance = np.zeros((2, labels.max() + 1))
        for region in np.unique(labels):
            h[region] = self.h(labels == region)
            variance[region] = self.yearly_variance(labels == region)
        a, b = self.graph.nonzero()
        moved = True
        while moved:
            moved = False
            level = np.bincount(labels, self.n * self.log_lcv) / np.bincount(labels, self.n).clip(1)
            own, other = labels[a], labels[b]
            misfit = (self.log_lcv[a] - level[own]) ** 2 - (self.log_lcv[a] - level[other]) ** 2
            gain = self.n[a] * misfit / variance[own]
            wanted = np.flatnonzero(gain > np.where(h[own] >= POSSIBLY_HETEROGENEOUS, _MOVE, _SURE))
            for edge in wanted[np.argsort(-gain[wanted], kind="stable")]:
                gauge, source, target = a[edge], own[edge], other[edge]
                unchanged = labels[gauge] == source and labels[b[edge]] == target
                if unchanged and self._can_spare(labels, gauge):
                    labels[gauge], moved = target, True
                    self._moves[gauge] += 1
                    self._log("move", np.array([gauge]), source, target, h[source], gain[edge])

    def _merge(self, labels: Array) -> None:
        """Join neighbours that are homogeneous together, and any region that is too small."""
        a, b = self.graph.nonzero()
        candidates = []
        for first, second in np.unique(np.c_[labels[a], labels[b]][labels[a] < labels[b]], axis=0):
            one, two = labels == first, labels == second
            small = min(one.sum(), two.sum()) < self.fewest
            if small or max(self.h(one), self.h(two)) < HETEROGENEOUS:
                variance = self.yearly_variance(one if one.sum() >= two.sum() else two)
                candidates.append((self._contrast(one, two, variance), first, second, small))
        touched: set[int] = set()
        for z2, first, second, small in sorted(candidates):
            one, two = labels == first, labels == second
            if touched & {first, second}:
                continue
            if small or (z2 < _SURE and self.h(one | two) < POSSIBLY_HETEROGENEOUS):
                self._log("merge", two, second, first, self.h(two), z2)
                labels[two] = first
                touched |= {first, second}

    def refine(self, labels: Array) -> Array:
        """The refined labels. A region keeps its number, and every step is added to `changes`."""
        labels = labels.copy()
        for _ in range(_MOST_ROUNDS):
            steps = len(self.changes)
            self._move(labels)
            self._split(labels)
            self._merge(labels)
            if len(self.changes) == steps:
                break
        return labels
