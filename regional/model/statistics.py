"""Gathers each statistic's records from all durations, and fits its surface."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from regional.frequency.shrinkage import SKEWNESS_DEVIATION, USUAL_SKEWNESS
from regional.idf.ratios import LocalRatios
from regional.idf.usual_curves import UsualCurve
from regional.model.gauges import Gauges, Sample
from regional.model.sampling import Records
from regional.model.surface_fitting import MOMENT_ORDERS, fit_surface, level_only
from regional.model.surfaces import Field, Surface
from regional.network.network import sites_of
from regional.regions.dependence import Dependence
from regional.series.durations import DAY, Duration, parse_duration
from regional.spatial.patches import PatchKriging
from regional.spatial.terrain import Terrain

# The 24 h depth over the 1-day one. Theory gives 1.14 (Weiss 1964), so a factor beyond this range
# is more likely a fault of the records than a trait of the rain.
WINDOW_RANGE = (1.055, 1.195)
_WINDOW_PRIOR = 0.03  # the deviation of a network's log factor from the assumed one
_YEARLY_WINDOW_DEVIATION = 0.13  # of that logarithm from one year's two maxima


def measured_window(every: list[Gauges], assumed: float) -> float | None:
    """The 24 h depth over the 1-day one, from the gauges that have both in the same years.

    It is their weighted mean, drawn toward the `assumed` factor. Without such gauges it is None.
    """
    tables = {gauges.duration: gauges.table for gauges in every}
    if "24h" not in tables or "1day" not in tables:
        return None
    sliding, years = tables["24h"], ["n", "first", "last"]
    daily = tables["1day"].reindex(sliding.index)
    means = daily["mean"].where((daily[years] == sliding[years]).all(axis=1))
    if "daily_mean" in sliding:
        means = means.fillna(sliding["daily_mean"].where(sliding["daily_mean"] > 0))
    if means.isna().all():
        return None
    weights = sliding["n"][means.notna()] / _YEARLY_WINDOW_DEVIATION**2
    gaps = np.log(sliding["mean"] / means / assumed).dropna()
    return float(assumed * np.exp(weights @ gaps / (weights.sum() + _WINDOW_PRIOR**-2)))


@dataclass(frozen=True)
class NetworkRecords:
    """The gauges of `every` duration, the reference's first.

    `ratios` say how fixed and sliding windows differ, and `daily` is the duration that the
    recorders' columns `daily_mean`, `daily_t` and `daily_t3` describe.
    """

    every: list[Gauges]
    terrain: Terrain
    ratios: LocalRatios
    daily: str | None

    @property
    def _reference(self) -> Duration:
        return parse_duration(self.every[0].duration)

    def _samples(self, statistic: int) -> list[tuple[Duration, pd.DataFrame]]:
        return [(parse_duration(one.duration), one.samples[statistic]) for one in self.every]

    def _on_one_window(
        self, duration: Duration, table: pd.DataFrame, statistic: int
    ) -> pd.DataFrame:
        """A table of the index, as the reference's kind of window would have given it."""
        if statistic:  # the ratios are the same for both kinds
            return table
        change = self.ratios.log_window(duration) - self.ratios.log_window(self._reference)
        return table.assign(value=table["value"] + change.mean())

    def _sample(self, table: pd.DataFrame, like: Gauges) -> Sample:
        """Some gauges, which share storms as those of one duration do."""
        places = pd.concat([one.table[["lat", "lon", "elevation_m"]] for one in self.every])
        sites = sites_of(places[~places.index.duplicated()].loc[table.index], self.terrain)
        n, first, last = table[["n", "first", "last"]].to_numpy(int).T
        dependence = Dependence(sites.xyz, n, first, last, like.dependence.correlation)
        return Sample(table, sites, dependence)

    def level(self, statistic: int) -> Field:
        """The field of the reference duration, from each gauge's longest record of that length."""
        minutes = self._reference.minutes
        tables = [
            self._on_one_window(duration, table, statistic)
            for duration, table in self._samples(statistic)
            if duration.minutes == minutes
        ]
        if not any(map(len, tables)):  # two-year records have no L-skewness, so it is the usual one
            years = self.every[0].table[["n", "first", "last"]][:1]
            tables = [years.assign(value=USUAL_SKEWNESS, variance=SKEWNESS_DEVIATION**2)]
        table, sites, dependence = self._sample(_longest(tables), self.every[0])
        sites = sites.without_drift() if statistic else sites
        values, errors = table[["value", "variance"]].to_numpy().T
        kriged = PatchKriging.fit(sites, values, errors, dependence, MOMENT_ORDERS[statistic])
        return Field(minutes, kriged, table.index, table["n"].to_numpy())

    def _same_years(self, statistic: int) -> list[tuple[Duration, pd.DataFrame]]:
        """The daily maxima of the recorders' own years, where their daily records are longer.

        Only these tell whether those years were wet or dry.
        """
        daily = next((one for one in self.every if one.duration == self.daily), None)
        recorders = [
            one.daily_samples()[statistic]
            for one in self.every
            if "daily_mean" in one.table and parse_duration(one.duration).minutes < DAY
        ]
        if daily is None or not recorders:
            return []
        table = _longest(recorders)
        longer = daily.table["n"].reindex(table.index) > table["n"]
        return [(parse_duration(daily.duration), table[longer])]

    def surface(self, levels: list[Field], usual: UsualCurve, statistic: int) -> Surface:
        """One statistic's surface, given the three `levels` at the reference duration."""
        level, samples = levels[statistic], self._samples(statistic)
        others = [table for duration, table in samples if duration.minutes != level.minutes]
        if not any(map(len, others)):
            return level_only(level, usual)
        shortest = min(self.every, key=lambda one: parse_duration(one.duration))
        gauges = self._sample(_longest(others), shortest)
        samples = [
            (duration, self._on_one_window(duration, table, statistic))
            for duration, table in samples + self._same_years(statistic)
            if table.index.isin(gauges.table.index).any()
        ]
        records = Records.of(gauges.table.index, samples, statistic)
        return fit_surface(levels, gauges, records, usual, statistic)


def _longest(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """Each gauge's longest record in these tables; the first of equals."""
    table = pd.concat(tables).reset_index(names="station")
    return table.loc[table.groupby("station", sort=False)["n"].idxmax()].set_index("station")
