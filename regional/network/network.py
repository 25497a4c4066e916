"""A screened gauge network: all that a fit needs, with no more reading of files."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import shapely

from regional.arrays import Array
from regional.regions.dependence import Dependence, assumed_correlation, estimate_correlation
from regional.series.durations import DAY, distance_from_a_day, parse_duration
from regional.spatial.sites import Sites
from regional.spatial.terrain import Covariate, Surface, Terrain
from regional.spatial.zones import Zones
from regional.sphere import cartesian

FEWEST_GAUGES = 3  # with fewer, leaving one out leaves nothing to interpolate
# A few gauges more are no reason to lead with another duration than the day.
_AS_WELL_OBSERVED = 0.9
_SAMPLE_GAUGES = 100  # enough to show what a query gives across the network
CELL_PREFIX = "cell@"  # begins the code of a series that comes from gridded rainfall


def daily_duration(durations: pd.Series) -> str | None:
    """The duration that tells a wet spell from a dry one: 1day, or else 24h, or else none."""
    return next((name for name in ("1day", "24h") if (durations == name).any()), None)


def most_gauges(lmoments: pd.DataFrame) -> int:
    """The number of gauges at the duration that has the most."""
    return int(lmoments["duration"].value_counts().max()) if len(lmoments) else 0


@dataclass(frozen=True)
class Network:
    """`stations` is indexed by station. `lmoments` also has each record's first and last year.

    Its `warming_c` is the mean global warming of a record's years, or NaN if they are not known.
    `trend_sums` stand in for the maxima of the records that came as L-moments.

    A record with fewer years than `long_years` is short: it takes its spread and shape from the
    region, and is left out of the regional tests.
    """

    stations: pd.DataFrame
    lmoments: pd.DataFrame
    maxima: pd.DataFrame
    boundary: shapely.Geometry
    elevation: Surface | None
    drifts: list[Surface]
    given_regions: Zones | None
    ratio_zones: Zones | None
    long_years: int = 1
    trend_sums: pd.DataFrame | None = None

    def effective_gauges(self) -> pd.Series:
        """For each duration, its number of gauges, with a short record counted as a fraction."""
        shares = (self.lmoments["n"] / self.long_years).clip(upper=1)
        return shares.groupby(self.lmoments["duration"]).sum()

    def durations(self) -> list[str]:
        """The observed durations, those with most gauges first, and then those nearest a day."""
        counts = self.effective_gauges()

        def rank(text: str) -> tuple[float, float, bool]:
            count = counts[text]
            if count >= _AS_WELL_OBSERVED * counts.max():
                count = counts.max()
            return -count, *distance_from_a_day(text)

        return sorted(counts.index, key=rank)

    def gauges(self, duration: str) -> pd.DataFrame:
        """The L-moments and positions of the gauges that have this duration, long first."""
        table = self.lmoments[self.lmoments["duration"] == duration].set_index("station")
        table = table.iloc[np.argsort(table["n"].to_numpy() < self.long_years, kind="stable")]
        return table.join(self.stations[["lat", "lon", "elevation_m"]])

    def series(self, duration: str) -> pd.DataFrame:
        """The annual maxima of one duration."""
        return self.maxima[self.maxima["duration"] == duration]

    def sample(self) -> tuple[Array, Array]:
        """Latitudes and longitudes of up to 100 gauges, from all through the list."""
        some = self.stations.iloc[:: math.ceil(len(self.stations) / _SAMPLE_GAUGES)]
        return some["lat"].to_numpy(), some["lon"].to_numpy()

    def terrain(self) -> Terrain:
        """The heights and drifts at any place."""
        lat, lon, height = self.stations[["lat", "lon", "elevation_m"]].to_numpy(float).T
        drifts = [Covariate.of(lat, lon, np.full(len(lat), np.nan), d) for d in self.drifts]
        return Terrain(Covariate.of(lat, lon, height, self.elevation), drifts)

    def dependence(self, duration: str) -> Dependence:
        """How the gauges of one duration share their years and their storms."""
        table, maxima = self.gauges(duration), self.series(duration)
        xyz = cartesian(table["lat"], table["lon"])
        correlation = assumed_correlation(parse_duration(duration).minutes / DAY)
        if len(maxima):
            wide = maxima.pivot(index="year", columns="station", values="depth_mm")
            correlation = estimate_correlation(wide.reindex(columns=table.index), xyz, correlation)
        years = table[["n", "first", "last"]].to_numpy(int).T
        return Dependence(xyz, years[0], years[1], years[2], correlation)

    def without(self, stations: pd.Index) -> Network:
        """The network less some gauges."""
        lmoments, maxima = (t[~t["station"].isin(stations)] for t in (self.lmoments, self.maxima))
        return replace(
            self, stations=self.stations.drop(stations), lmoments=lmoments, maxima=maxima
        )


def sites_of(table: pd.DataFrame, terrain: Terrain) -> Sites:
    """The places in a table of `lat`, `lon` and `elevation_m`, with their heights and drifts."""
    return terrain.sites(table["lat"], table["lon"], table["elevation_m"])
