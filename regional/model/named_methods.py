"""The index and growth methods that a study may choose by name, each fitted to one duration."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.distributions import fit_distribution
from regional.idf.named import NamedFit
from regional.model.findings import Partition, Region
from regional.model.gauges import Gauges
from regional.model.method import IndexMethod
from regional.model.surfaces import Field
from regional.series.durations import parse_duration
from regional.spatial.growth import Curve, RatioGrowth, RegionGrowth
from regional.spatial.ordinary import Ordinary
from regional.spatial.scaled_drift import ScaledDrift
from regional.spatial.sites import Estimate, Interpolator, Sites
from regional.spatial.weighting import Weighted


@dataclass(frozen=True)
class NamedDuration:
    """One duration's named `index` and `growth`. A part that is None is the smooth model's.

    `stations` are the codes of the growth's gauges.
    """

    duration: str
    index: Field | None
    growth: RatioGrowth | RegionGrowth | None
    stations: pd.Index

    def at(self, sites: Sites, left_out: pd.Index | None) -> NamedFit:
        """The fit at some sites; with `left_out`, without the gauge that it names for each."""
        index = self.index.at(sites, left_out) if self.index else None
        if self.growth is None:
            return NamedFit(parse_duration(self.duration), index, None)
        growth, curve = partial(self._growth, sites, left_out), partial(self._curve, sites[:1])
        return NamedFit(parse_duration(self.duration), index, growth, curve)

    def _growth(self, sites: Sites, left_out: pd.Index | None, f: Array) -> Estimate:
        assert self.growth is not None
        found = np.array(self.growth.predict(sites, f))
        if left_out is not None:
            rows = self.stations.get_indexer(left_out)
            found[:, rows >= 0] = np.array(self.growth.held_out(f))[:, rows[rows >= 0]]
        return Estimate(*found)

    def _curve(self, site: Sites) -> Curve:
        if isinstance(self.growth, RegionGrowth):
            return self.growth.curves[self.growth.zones.locate(site)[0]]
        assert self.growth is not None
        lcv, skewness = (one.mean[0] for one in self.growth.ratios(site))
        return fit_distribution(self.growth.distribution, [1, np.exp(lcv), skewness])


def named_index(gauges: Gauges, method: IndexMethod) -> Field:
    """A duration's log index by a classical method.

    These cannot weigh a gauge by its error, so a short record would bend the map, and is left out.
    """
    table, sites, _ = gauges.long.sample(0)
    values, errors = table[["value", "variance"]].to_numpy().T
    field: Interpolator
    if method.name == "grid":
        field = ScaledDrift.fit(sites, values, errors)
    elif method.name == "ordinary":
        field = Ordinary.fit(sites, values, method.variogram)
    else:
        field = Weighted.fit(sites, values, errors)
    return Field(parse_duration(gauges.duration).minutes, field, table.index, table["n"].to_numpy())


def influence_growth(gauges: Gauges, distribution: str) -> tuple[RatioGrowth, pd.Index]:
    """Growth from the records around each place, its region of influence; and their codes."""
    skewness, sites, _ = gauges.sample(2)
    years = skewness["n"].to_numpy(float)
    fields = [
        Weighted.influence(sites, table["value"].to_numpy(), table["variance"].to_numpy(), years)
        for table in (gauges.samples[1].loc[skewness.index], skewness)
    ]
    return RatioGrowth(fields[0], fields[1], distribution, gauges.statistic), skewness.index


def region_growth(gauges: Gauges, parts: Partition, regions: list[Region]) -> RegionGrowth:
    """Growth from the curves of these regions, which are all of the gauges' duration."""
    long = gauges.long
    return RegionGrowth(
        parts.zones,
        [region.curve for region in regions],
        [region.error for region in regions],
        long.sites.xyz,
        parts.labels_of(long.table),
        long.table[["n", "t", "t3"]].to_numpy(float),
        gauges.statistic,
    )
