"""The gauges of one duration, and the fields that are fitted to them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.regions.dependence import Records
from regional.series.durations import parse_duration
from regional.spatial.anchored import Anchored, ScaledDrift
from regional.spatial.growth import AnchoredGrowth, Growth, RatioGrowth
from regional.spatial.kriging import Anchor
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.weighting import Weighted
from regional.spatial.zones import spacing_km
from regional.sphere import nearest
from regional.study.model import Field
from regional.study.settings import Study

SMOOTH_NEIGHBOURS = 60  # about as many gauges as the kriged L-skewness draws on


@dataclass
class Gauges:
    """The gauges of one duration, with the three statistics that are spread over the map."""

    table: pd.DataFrame
    sites: Sites
    records: Records
    study: Study

    @property
    def n(self) -> Array:
        return self.table["n"].to_numpy(float)

    @cached_property
    def index(self) -> Estimate:
        """Log index. Its error is CV²/n, with CV pooled so that a lucky record gains nothing."""
        near = nearest(self.sites.xyz, self.sites.xyz, 10)[1]
        lcv = np.average(self.table["t"].to_numpy()[near], 1, self.n[near])
        statistic = self.study.index.statistic
        errors = (1.9 * lcv) ** 2 / self.n * (1.4 if statistic == "median" else 1)
        return Estimate(np.log(self.table[statistic].to_numpy(float)), errors)

    @property
    def lcv(self) -> Estimate:
        return Estimate(np.log(self.table["t"].to_numpy(float)), 0.7 / self.n)

    @property
    def skewness(self) -> Estimate:
        return Estimate(self.table["t3"].to_numpy(float), 0.45 / self.n)

    def index_field(self) -> Interpolator:
        chosen = self.study.index
        if self.study.gridded.files and self.study.gridded.use == "index":
            return ScaledDrift.fit(self.sites, *self.index)
        if chosen.method == "ordinary":
            return Ordinary.fit(self.sites, self.index.mean, chosen.variogram)
        if chosen.method == "idw":
            return Weighted.fit(self.sites, *self.index)
        return PatchKriging.fit(self.sites, *self.index, self.records)

    def _growth(self, lcv: Interpolator, skewness: Interpolator) -> RatioGrowth:
        name = self.study.growth.distribution
        return RatioGrowth(
            lcv,
            skewness,
            "gev" if name in ("auto", "kap", "wak") else name,
            self.study.index.statistic,
        )

    def smooth(self) -> RatioGrowth:
        plain = self.sites.without_drift()
        return self._growth(
            *(PatchKriging.fit(plain, *v, self.records, 2) for v in (self.lcv, self.skewness))
        )

    def influence(self) -> RatioGrowth:
        return self._growth(
            *(Weighted.influence(self.sites, *v, self.n) for v in (self.lcv, self.skewness))
        )

    def years_near(self, count: int) -> Array:
        return self.n[nearest(self.sites.xyz, self.sites.xyz, count)[1]].sum(axis=1)

    def field(self, index: Interpolator, growth: Growth, years: Array) -> Field:
        xyz = self.sites.xyz
        return Field(self.table["duration"].iloc[0], index, growth, xyz, spacing_km(xyz), years)


def sparse_field(first: Gauges, field: Field, smooth: RatioGrowth, gauges: Gauges) -> Field:
    """A duration with few gauges, leaning on the reference as far as the two are alike."""
    minutes = [parse_duration(g.table["duration"].iloc[0]).minutes for g in (gauges, first)]
    apart, rows = (
        abs(np.log(minutes[0] / minutes[1])),
        first.table.index.get_indexer(gauges.table.index),
    )
    alike = min(np.exp(-0.2 * apart), 0.9)
    overlap = np.sqrt(np.minimum(gauges.n / first.n[rows], first.n[rows] / gauges.n))

    def lean(base: Interpolator, statistic: str, order: int, anchor: Anchor) -> Anchored:
        mean, variance = np.array(getattr(first, statistic))[:, rows]
        sites = gauges.sites if order == 1 else gauges.sites.without_drift()
        paired = Estimate(np.where(rows >= 0, mean, np.nan), variance)
        own = getattr(gauges, statistic)
        return Anchored.fit(
            base,
            sites,
            rows,
            own,
            paired,
            gauges.records,
            order,
            anchor,
            alike**order * overlap,
            smooth.lcv if order == 1 else None,
        )

    index = lean(
        field.index, "index", 1, Anchor(0.05 + 0.2 * apart, None, 0.03 + 0.07 * np.sqrt(apart))
    )
    lcv = lean(
        smooth.lcv, "lcv", 2, Anchor(0.05 + 0.15 * apart, 0.03 + 0.05 * apart, 0.03 + 0.015 * apart)
    )
    skewness = lean(
        smooth.skewness, "skewness", 2, Anchor(0.05 + 0.15 * apart, 0.02 + 0.01 * apart, 0.015)
    )
    growth = AnchoredGrowth(field.growth, smooth, lcv, skewness)
    return gauges.field(index, growth, gauges.years_near(SMOOTH_NEIGHBOURS))
