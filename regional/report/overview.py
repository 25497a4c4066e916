"""The atlas at every usual duration, on the coarse grid that figures and explorer share."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from regional.arrays import Array
from regional.atlas.atlas import Atlas, atlas_maps
from regional.atlas.maps import Maps
from regional.parallel import each
from regional.series.durations import listed, parse_duration
from regional.spatial.grid import Grid

_POINTS_PER_TASK = 4000


@dataclass(frozen=True)
class Overview:
    """Every layer at the grid's `cells`, which are given by flat index."""

    maps: Maps
    cells: Array
    values: dict[str, Array]

    @classmethod
    def of(cls, atlas: Atlas, mapped: Maps | None = None) -> Overview:
        """It has the durations and return periods of `mapped`; by default, of the study's maps."""
        mapped = mapped or atlas_maps(atlas)
        resolution_km = Grid.over(atlas.findings.network.boundary).resolution_km
        maps = atlas_maps(
            atlas,
            _durations(atlas, mapped),
            mapped.periods,
            resolution_km,
            "EPSG:4326",
            mapped.climate,
        )
        inside = _inside(maps.grid)
        points = _centres(maps.grid, inside)
        tasks = np.array_split(points, math.ceil(len(points) / _POINTS_PER_TASK))
        parts = list(each(partial(_evaluate, maps), tasks, "Drawing", maps.is_large))
        values = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        return cls(maps, np.flatnonzero(inside), values)

    def layer(
        self, name: str, duration: str | None = None, period: float | None = None
    ) -> xr.DataArray:
        """One map. Depths and their bounds need a duration and a return period in years."""
        values = self.values[name]
        coordinates: dict[str, Any] = {"lat": self.maps.grid.y, "lon": self.maps.grid.x}
        if duration:
            durations = [parse_duration(text) for text in self.maps.durations]
            row = durations.index(parse_duration(duration))
            column = self.maps.periods.tolist().index(period)
            values = values[:, row, column]
            coordinates |= {"duration": duration, "return_period": period}
        grid = np.full(self.maps.grid.shape, np.nan)
        grid.flat[self.cells] = values
        _dimensions, attributes = self.maps.describe(name)
        return xr.DataArray(grid, coordinates, ("lat", "lon"), name, attributes)


def _durations(atlas: Atlas, mapped: Maps) -> list[str]:
    """The usual, the observed and the mapped durations in order, sliding ones first."""
    gauge = atlas.findings.network.stations.iloc[0]
    usual = atlas.depths(gauge["lat"], gauge["lon"]).durations
    names = listed([*usual, *atlas.durations, *mapped.durations])
    spelling = {parse_duration(name): name for name in names}
    return [spelling[d] for d in sorted(spelling, key=lambda d: (d.fixed, d.minutes))]


def _inside(grid: Grid) -> Array:
    """Which cells belong to the study area."""
    inside = np.zeros(grid.shape, bool)
    for tile in grid.tiles():
        inside[tile] = grid.cells(tile)[0]
    return inside


def _centres(grid: Grid, inside: Array) -> Array:
    """Latitude and longitude of each cell inside."""
    rows, columns = np.nonzero(inside)
    return np.column_stack([grid.y[rows].clip(-90, 90), grid.x[columns]])


def _evaluate(maps: Maps, points: Array) -> dict[str, Array]:
    layers = maps.at(*points.T)
    depths = layers.pop("depths")
    # The depths also hold the equation's durations, after the mapped ones.
    mapped = slice(len(maps.durations))
    return {name: values.astype(np.float32) for name, values in layers.items()} | {
        "basis": depths.basis[:, mapped],
    }
