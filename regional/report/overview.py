"""The atlas at every usual duration, on the coarse grid that figures and explorer share."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from regional.arrays import Array
from regional.atlas.atlas import Atlas
from regional.atlas.maps import Maps
from regional.parallel import each
from regional.series.durations import listed, parse_duration
from regional.spatial.grid import Grid

_POINTS = 4000


@dataclass(frozen=True)
class Overview:
    """`values` go by cell in row order, and then by the study's places."""

    maps: Maps
    cells: Array
    places: pd.DataFrame
    values: dict[str, Array]

    @classmethod
    def of(cls, atlas: Atlas, mapped: Maps | None = None) -> Overview:
        """It has the durations and return periods of `mapped`; by default, of the study's maps."""
        mapped = mapped or Maps.of(atlas)
        network = atlas.findings.network
        usual = atlas.depths(*network.stations[["lat", "lon"]].iloc[0]).durations
        spelled = {
            parse_duration(d): d for d in listed([*usual, *atlas.durations, *mapped.durations])
        }
        durations = [spelled[d] for d in sorted(spelled, key=lambda d: (d.fixed, d.minutes))]
        maps = Maps.of(
            atlas, durations, mapped.periods, Grid.over(network.boundary).resolution_km, "EPSG:4326"
        )
        mask = np.zeros(maps.grid.shape, bool)
        for tile in maps.grid.tiles():
            mask[tile] = maps.grid.cells(tile)[0]
        rows, columns = np.nonzero(mask)
        places = atlas.findings.tables.get(
            "places", pd.DataFrame(columns=["name", "lat", "lon", "elevation_m"])
        )
        points = np.c_[
            maps.grid.y[rows].clip(-90, 90), maps.grid.x[columns], np.full(len(rows), np.nan)
        ]
        points = np.r_[points, places[["lat", "lon", "elevation_m"]].to_numpy(float)]
        parts = list(
            each(
                partial(_evaluate, maps),
                np.array_split(points, -(-len(points) // _POINTS)),
                "Drawing",
            )
        )
        values = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        return cls(maps, np.flatnonzero(mask), places, values)

    def layer(
        self, name: str, duration: str | None = None, period: float | None = None
    ) -> xr.DataArray:
        values, about = self.values[name][: len(self.cells)], self.maps.describe(name)[1]
        coordinates: dict[str, Any] = {"lat": self.maps.grid.y, "lon": self.maps.grid.x}
        if duration:
            values = values[
                :,
                [*map(parse_duration, self.maps.durations)].index(parse_duration(duration)),
                self.maps.periods.tolist().index(period),
            ]
            coordinates |= {"duration": duration, "return_period": period}
        grid = np.full(self.maps.grid.shape, np.nan)
        grid.flat[self.cells] = values
        return xr.DataArray(grid, coordinates, ("lat", "lon"), name, about)


def _evaluate(maps: Maps, points: Array) -> dict[str, Array]:
    found, count = maps.at(*points.T), len(maps.durations)
    depths = found.pop("depths")
    found = {name: values.astype(np.float32) for name, values in found.items()}
    return found | {
        "basis": depths.basis[:, :count],
        "note": depths.note_texts("\n")[:, :count],
        "gauge_duration": depths.support.duration[:, :count],
    }
