"""The gauges of one duration, and their statistics with the sampling error of each."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.frequency.length_bias import log_lcv_shortfall, skewness_shortfall
from regional.network.network import Network, sites_of
from regional.regions.dependence import Dependence
from regional.regions.short_records import (
    lcv_around,
    neighbour_groups,
    pool,
    pool_groups,
    redundancy,
)
from regional.spatial.growth import log_growth
from regional.spatial.sites import Estimate, Sites
from regional.spatial.terrain import Terrain
from regional.sphere import nearest

CV_PER_LCV = 1.9  # for a GEV with rainfall's usual skewness
MEDIAN_VARIANCE_RATIO = 1.4  # a sample median's variance over the mean's, for that GEV
# Sampling variances from one year of record, of which n years have 1/n. They are judgements, a
# little above that GEV's 0.6 and 0.3, and the kriging fits a factor on them.
LOG_LCV_VARIANCE = 0.7
SKEWNESS_VARIANCE = 0.45
# The index's error uses the neighbours' L-CV, so that a luckily even record gains no weight.
_LCV_NEIGHBOURS = 10


@dataclass(frozen=True)
class RatioSample:
    """What growth is learned from: each long record, and then each group of short ones.

    `stations` names the long records only. `lcv` is a logarithm.
    """

    stations: pd.Index
    sites: Sites
    dependence: Dependence
    years: Array
    lcv: Estimate
    skewness: Estimate

    def years_near(self, xyz: Array, count: int) -> Array:
        """The station-years of the `count` entries nearest each place."""
        if not len(self.years):
            return np.zeros(len(xyz))
        return self.years[nearest(self.sites.xyz, xyz, count)[1]].sum(axis=1)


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
    def index(self) -> Estimate:
        """The logarithm of each gauge's index rainfall, and its sampling variance."""
        parts = []
        if self.long_count:
            parts.append(self._long_index())
        if self.long_count < len(self.table):
            short = np.arange(self.long_count, len(self.table))
            parts.append(self.index_of_mean(short, self.table["mean"].iloc[short], self.n[short]))
        return Estimate(*np.concatenate(parts, axis=1))

    def _long_index(self) -> Estimate:
        long = self.long
        near = nearest(long.sites.xyz, long.sites.xyz, _LCV_NEIGHBOURS)[1]
        lcv = np.average(long.table["t"].to_numpy()[near], 1, long.n[near])
        variance = (CV_PER_LCV * lcv) ** 2 / long.n
        if self.statistic == "median":
            variance *= MEDIAN_VARIANCE_RATIO
        return Estimate(np.log(long.table[self.statistic].to_numpy(float)), variance)

    def index_of_mean(self, rows: Array, means: pd.Series, years: Array) -> Estimate:
        """Log index, and its variance, from the `means` of a few `years` at some of the gauges."""
        lcv = lcv_around(self.table, self.sites.xyz, self.sites.xyz[rows])
        variance = np.log1p((CV_PER_LCV * lcv) ** 2 / years)
        # The logarithm of a mean is low by half its variance: 5 % for a single year.
        log_index = np.log(means.to_numpy(float)) + variance / 2
        if self.statistic == "median":
            skewness = np.full(len(rows), pool(self.table).skewness)
            log_index += log_growth(lcv, skewness, np.array([0.5]))[:, 0]
        return Estimate(log_index, variance)

    @cached_property
    def _groups(self) -> dict[int, Array]:
        short = slice(self.long_count, None)
        return neighbour_groups(self.table.iloc[short], self.sites.xyz[short])

    @cached_property
    def _redundancy(self) -> Array:
        return redundancy(self.dependence[np.arange(self.long_count, len(self.n))], self._groups)

    @cached_property
    def ratios(self) -> RatioSample:
        """Log L-CV and L-skewness of the long records, and of the short ones pooled.

        All are corrected for the bias of their length.
        """
        return self._ratios_of(self.table)

    def daily_ratios(self) -> RatioSample:
        """As `ratios`, for the same gauges' daily maxima of the same years; NaN where unknown."""
        daily = self.table.reindex(columns=["n", "daily_t", "daily_t3"])
        return self._ratios_of(daily.set_axis(["n", "t", "t3"], axis=1))

    def _ratios_of(self, table: pd.DataFrame) -> RatioSample:
        count = self.long_count
        long, groups = table.iloc[:count], pool_groups(table.iloc[count:], self._groups)
        groups.loc[groups["lcv_years"] == 0, ["lcv", "skewness"]] = np.nan
        rows = np.r_[np.arange(count), count + np.array(list(self._groups), int)]
        years = np.r_[long["n"], groups["lcv_years"].clip(lower=1)]
        skewness_years = np.r_[long["n"], groups["skewness_years"].clip(lower=1)]
        repeats = np.r_[np.ones(count), self._redundancy]
        lcv_variance = repeats * LOG_LCV_VARIANCE / years
        skewness_variance = repeats * SKEWNESS_VARIANCE / skewness_years
        log_bias = lcv_variance[count:] / 2  # as for the logarithm of a mean
        usual = pool(table).skewness
        long_log_lcv = np.log(long["t"]) + log_lcv_shortfall(long["n"], usual)
        long_skewness = long["t3"] + skewness_shortfall(long["n"], usual)
        log_lcv = np.r_[long_log_lcv, np.log(groups["lcv"]) + log_bias]
        return RatioSample(
            long.index,
            self.sites[rows].without_drift(),
            self.dependence[rows],
            years,
            Estimate(log_lcv, lcv_variance),
            Estimate(np.r_[long_skewness, groups["skewness"]], skewness_variance),
        )
