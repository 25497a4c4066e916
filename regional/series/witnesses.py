"""What the neighbours of a gauge have recorded, at a duration that they need not share with it."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.series.durations import DAY, Duration, e_folds, parse_duration, sliding_factor
from regional.sphere import cartesian, nearest

# The limits are judgements.
WIDESPREAD_MINUTES = 720  # a shorter storm may well miss every neighbour
_NEIGHBOURS = 60
_NEIGHBOUR_KM = 100
_FEWEST_YEARS = 300  # station-years, to know what the area can have
_FEWEST_THAT_YEAR = 3
_STEEPEST_GROWTH = 0.5  # power of the duration: about that of the world's records


class Testimony(NamedTuple):
    """The neighbours' depths in mm; NaN where too few can tell.

    `that_year` is their greatest around one year, and `ever` their greatest in `years`
    station-years. `lower_quartile` gives their level.
    """

    that_year: float = np.nan
    ever: float = np.nan
    years: int = 0
    lower_quartile: float = np.nan


def _as_sliding(duration: Duration) -> float:
    return sliding_factor(duration.minutes / DAY) if duration.fixed else 1.0


class Witnesses:
    """The maxima of a network, by station and year, with a column for each duration."""

    def __init__(self, depths: pd.DataFrame, stations: pd.DataFrame | None) -> None:
        self._depths = depths
        places = (pd.DataFrame() if stations is None else stations).reindex(columns=["lat", "lon"])
        self._places = places.reindex(depths.index.unique("station")).dropna()
        self._tables: dict[str, pd.DataFrame] = {}

    @cached_property
    def _xyz(self) -> Array:
        return cartesian(self._places["lat"], self._places["lon"])

    @cached_property
    def _is_daily(self) -> Array:
        """Which gauges are read by hand once a day, and so have no logger that could stick."""
        short = [name for name in self._depths if parse_duration(name).minutes < DAY]
        recording = self._depths[short].notna().any(axis=1).groupby("station").any()
        return ~recording.reindex(self._places.index).to_numpy(bool)

    def _table(self, name: str) -> pd.DataFrame:
        """The depths by station and year. The nearest duration stands in where this one lacks."""
        if name not in self._tables:
            wanted, depths = parse_duration(name), self._depths[name]
            others = sorted(self._depths, key=lambda other: e_folds(other, wanted))
            for other in others if wanted.minutes >= WIDESPREAD_MINUTES else ():
                own = parse_duration(other)
                growth = max(wanted.minutes / own.minutes, 1) ** _STEEPEST_GROWTH
                factor = growth * _as_sliding(own) / _as_sliding(wanted)
                depths = depths.fillna(self._depths[other] * factor)
            self._tables[name] = depths.unstack().reindex(self._places.index)
        return self._tables[name]

    def about(self, key: tuple[str, int], duration: str) -> Testimony:
        """What the neighbours of a station had in a year. Enough daily gauges speak alone."""
        station, year = key
        if station not in self._places.index:
            return Testimony()
        own = self._places.index.get_loc(station)
        km, rows = (found[0] for found in nearest(self._xyz, self._xyz[[own]], _NEIGHBOURS + 1))
        rows, table = rows[(km <= _NEIGHBOUR_KM) & (rows != own)], self._table(duration)
        depths, daily = table.to_numpy()[rows], self._is_daily[rows]

        def heard(values: Array, fewest: int) -> Array:
            enough = np.isfinite(values[daily]).sum() >= fewest
            values = values[daily] if enough else values
            return values[np.isfinite(values)]

        # Hydrological years may start in different months at two gauges.
        around = heard(depths[:, abs(table.columns.to_numpy() - year) <= 1], 3 * _FEWEST_THAT_YEAR)
        that_year = around.max() if len(around) else np.nan
        if len(every := heard(depths, _FEWEST_YEARS)) < _FEWEST_YEARS:
            return Testimony(that_year)
        ever = np.fmax(every.max(), that_year) if len(around) >= _FEWEST_THAT_YEAR else np.nan
        return Testimony(that_year, ever, len(every), np.quantile(every, 0.25))
