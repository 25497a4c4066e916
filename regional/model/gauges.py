"""The gauges of one duration, and their statistics with the sampling error of each."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.model.sampling import sample_statistics
from regional.network.network import Network, sites_of
from regional.regions.dependence import Dependence
from regional.regions.short_records import lcv_around, pool, without_length_bias
from regional.spatial.sites import Sites
from regional.spatial.terrain import Terrain
from regional.sphere import nearest

_USUAL_RECORD_YEARS = 30


class Sample(NamedTuple):
    """One statistic at some gauges. `table` is by station, with `value` and `variance`."""

    table: pd.DataFrame
    sites: Sites
    dependence: Dependence


@dataclass
class Gauges:
    """The gauges of one duration. The first `long_count` have long records, and the rest short.

    `statistic` is the index rainfall: "mean" or "median".
    """

    duration: str
    table: pd.DataFrame
    sites: Sites
    dependence: Dependence
    long_count: int
    statistic: str

    @classmethod
    def of(cls, network: Network, duration: str, terrain: Terrain, statistic: str) -> Gauges:
        """Take the gauges of one duration from a network."""
        table = network.gauges(duration)
        long_count = int((table["n"] >= network.long_years).sum())
        sites = sites_of(table, terrain)
        return cls(duration, table, sites, network.dependence(duration), long_count, statistic)

    @property
    def n(self) -> Array:
        """The length of each record in years."""
        return self.table["n"].to_numpy(float)

    @cached_property
    def long(self) -> Gauges:
        """Only the gauges with long records, which are those that regions are made of."""
        return self.long_subset(np.arange(self.long_count))

    def long_subset(self, rows: Array) -> Gauges:
        """Some of the gauges with long records, by row numbers or a mask."""
        table, sites, dependence = self.table.iloc[rows], self.sites[rows], self.dependence[rows]
        return Gauges(self.duration, table, sites, dependence, len(table), self.statistic)

    @cached_property
    def lcv(self) -> Array:
        """The L-CV expected at each gauge. It is the neighbours', so that a record that happens to
        be even gains no weight.
        """
        long, short = self.table.iloc[: self.long_count], self.table.iloc[self.long_count :]
        corrected = pd.concat([long, without_length_bias(short)]) if len(short) else long
        return lcv_around(corrected, self.sites.xyz, self.sites.xyz)

    @cached_property
    def skewness(self) -> float:
        """The L-skewness of all the gauges together."""
        return pool(self.table).skewness

    @cached_property
    def samples(self) -> list[pd.DataFrame]:
        """For each statistic, its `value` and sampling `variance` at the gauges that have one."""
        return self._samples(self.table)

    def daily_samples(self) -> list[pd.DataFrame]:
        """As `samples`, for the gauges' daily maxima of the same years."""
        daily = self.table.reindex(columns=["daily_mean", "daily_t", "daily_t3"])
        daily = daily.set_axis(["mean", "t", "t3"], axis=1).assign(median=np.nan)
        return self._samples(self.table.assign(**daily))

    def _samples(self, table: pd.DataFrame) -> list[pd.DataFrame]:
        long = np.arange(len(table)) < self.long_count
        return sample_statistics(table, long, self.lcv, self.skewness, self.statistic)

    def sample(self, statistic: int) -> Sample:
        """One of `samples`, with the sites of its gauges and how they share storms."""
        table = self.samples[statistic]
        rows = self.table.index.get_indexer(table.index)
        return Sample(table, self.sites[rows], self.dependence[rows])

    def pooled_years(self, count: int) -> Array:
        """The station-years of the `count` long records nearest each gauge, or of as many short
        ones as would make them up.
        """
        typical = max(self.long.n.mean() if self.long_count else 0, _USUAL_RECORD_YEARS)
        years = np.where(np.arange(len(self.n)) < self.long_count, self.n, self.n - 1)
        count = round(count * typical / self.n.mean())
        return years[nearest(self.sites.xyz, self.sites.xyz, count)[1]].sum(axis=1)
