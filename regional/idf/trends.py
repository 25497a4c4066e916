"""The trend of annual maxima with global warming, pooled over gauges that share their storms.

Each gauge's log maxima are regressed on the warming of their years, about that gauge's own means,
so that gauges which open or close cannot make a trend. One storm wets many gauges, so the error
treats each year as one observation, however many gauges saw it.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from regional.arrays import Array
from regional.idf.warming import warming_in
from regional.sphere import cartesian, geographic

# With x the warming and y the log maximum, each less its gauge's mean, a row of the table of
# sums adds these over the gauges of one cell in one year.
SUMS = ["gauges", "sum_x", "sum_y", "sum_xx", "sum_xy"]
SUM_COLUMNS = ["duration", "lat", "lon", "year", *SUMS]
CELL_KM = 250  # half the distance over which rates are pooled, so no detail is lost
FEWEST_YEARS = 10  # a shorter record sees too little warming to say anything
# With fewer years that carry weight, the error of a trend is itself too uncertain to use.
FEWEST_EFFECTIVE_YEARS = 8
# A maximum this many times above or below its gauge's median counts as just that far, so that a
# drought or a fault cannot set the trend.
_FARTHEST_RATIO = 4
# The usual correlation between the maxima of two gauges of one cell. It only sets the weights.
_CELL_CORRELATION = 0.15


def trend_sums(maxima: pd.DataFrame, stations: pd.DataFrame) -> pd.DataFrame:
    """Reduce annual maxima to all that a trend and its error need: SUM_COLUMNS.

    `maxima` has station, year, duration and depth_mm; `stations` has lat and lon by station.
    """
    table = maxima[maxima["depth_mm"] > 0]
    years = table.groupby(["station", "duration"])["year"].transform("size")
    table = table[years >= FEWEST_YEARS]
    if table.empty:
        return pd.DataFrame(columns=SUM_COLUMNS)
    series = table.groupby(["station", "duration"]).ngroup().to_numpy()
    y = np.log(table["depth_mm"].astype(float))
    reach = np.log(_FARTHEST_RATIO)
    y = (y - y.groupby(series).transform("median")).clip(-reach, reach)
    y -= y.groupby(series).transform("mean")
    x = pd.Series(warming_in(table["year"]), table.index)
    x -= x.groupby(series).transform("mean")
    terms = table[["station", "duration", "year"]].assign(
        gauges=1, sum_x=x, sum_y=y, sum_xx=x * x, sum_xy=x * y
    )
    terms = terms.join(_cell_centres(stations.loc[table["station"].unique()]), on="station")
    return terms.groupby(SUM_COLUMNS[:4], as_index=False)[SUMS].sum()


def _cell_centres(stations: pd.DataFrame) -> pd.DataFrame:
    """For each gauge, the middle of the gauges in its cell. Cubes have no poles or date line."""
    xyz = pd.DataFrame(cartesian(stations["lat"], stations["lon"]))
    cells = [xyz[axis] // CELL_KM for axis in xyz]
    lat, lon = geographic(xyz.groupby(cells).transform("mean").to_numpy())
    return pd.DataFrame({"lat": lat, "lon": lon}, stations.index).round(2)


class Slope(NamedTuple):
    """The rise of log depth for each °C, its standard error, and that error's degrees of freedom.

    Each is an array with an entry for each pooling.
    """

    value: Array
    error: Array
    freedom: Array

    @property
    def usable(self) -> Array:
        """Where enough years stand behind the slope for its error to be believed."""
        return (self.freedom + 1 >= FEWEST_EFFECTIVE_YEARS) & (self.error > 0)

    def half_width(self, level: float) -> Array:
        """Half the width of the interval that holds the true slope this often."""
        return stdtrit(self.freedom, (1 + level) / 2) * self.error

    @property
    def p_value(self) -> Array:
        """How often a steady climate would give a slope this far from zero."""
        return 2 * stdtr(self.freedom, -np.abs(self.value / self.error))


@dataclass(frozen=True)
class YearlySums:
    """One duration's sums, each shaped (cells, years), with crowded cells weighted down."""

    lat: Array
    lon: Array
    years: Array
    sums: dict[str, Array]

    @classmethod
    def of(cls, table: pd.DataFrame) -> YearlySums:
        """Arrange the rows of one duration from a table of SUM_COLUMNS."""
        wide = table.groupby(["lat", "lon", "year"])[SUMS].sum().unstack(fill_value=0)
        gauges = wide["gauges"].to_numpy(float)
        # Gauges that share their storms repeat each other, so a crowd is worth only a few.
        weight = 1 / (1 + _CELL_CORRELATION * (gauges - 1))
        lat, lon = wide.index.to_frame().to_numpy(float).T
        sums = {name: weight * wide[name].to_numpy(float) for name in SUMS}
        return cls(lat, lon, wide["gauges"].columns.to_numpy(int), sums)

    def slope(self, weights: Array | None = None) -> Slope:
        """The slope for each row of `weights` on the cells; by default, of all cells alike."""
        if weights is None:
            weights = np.ones((1, len(self.lat)))
        xx, xy = weights @ self.sums["sum_xx"], weights @ self.sums["sum_xy"]
        # The floors keep a pooling with no warming in it finite. It comes out as not usable.
        total = np.maximum(xx.sum(axis=1, keepdims=True), 1e-12)
        value = xy.sum(axis=1, keepdims=True) / total
        # The jackknife: how far the slope moves when one year is left out at every gauge.
        moves = (xy - value * xx) / np.maximum(total - xx, 1e-12)
        effective_years = xx.sum(axis=1) ** 2 / np.maximum((xx**2).sum(axis=1), 1e-24)
        variance = (moves**2).sum(axis=1) * _persistence(moves, effective_years)
        return Slope(value[:, 0], np.sqrt(variance), effective_years - 1)

    def departures(self, slope: float, reference: float) -> Array:
        """Each year's mean log maximum, against the mean in a climate of `reference` °C.

        Each gauge is first moved from the climate of its own record, by the `slope`.
        """
        gauges, x, y = (self.sums[name].sum(axis=0) for name in ("gauges", "sum_x", "sum_y"))
        return (y - slope * x) / gauges + slope * (warming_in(self.years) - reference)


def _persistence(moves: Array, years: Array) -> Array:
    """How much runs of wet or dry years widen the variance, if each year recalls the one before."""
    recall = (moves[:, 1:] * moves[:, :-1]).sum(axis=1) / np.maximum((moves**2).sum(axis=1), 1e-24)
    # The autocorrelation of a sample is low by about one over its length.
    recall = (recall + 1 / np.maximum(years, 1)).clip(0, 0.9)
    return (1 + recall) / (1 - recall)
