"""The cells of a map, in any CRS, and the tiles in which they are computed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError

from regional.arrays import Array
from regional.errors import InputError
from regional.messages import message
from regional.sphere import KM_PER_DEGREE

MOST_CELLS = 50_000_000  # a judgement of what a desktop computer can map
TILE = 128  # cells along the side of one piece of work
_USUAL_SIDE = 250  # cells
_EDGE_DEGREES = 0.1  # a boundary's edges are cut this short, so that they bend when projected
_SIZE_MARGIN = 1.02  # a suggested cell size must still fit after the grid is rounded outward


class Tile(NamedTuple):
    """A block of a grid's cells."""

    rows: slice
    columns: slice


def parse_crs(text: str) -> CRS:
    """The geographic or projected CRS that a text such as EPSG:4674 names."""
    try:
        crs = CRS.from_user_input(text)
    except CRSError:
        raise InputError(
            message("'{text}' is no known CRS", text=text), "Give a code such as EPSG:4674"
        ) from None
    if not (crs.is_geographic or crs.is_projected):
        raise InputError(
            message("'{text}' is not a CRS for maps", text=text),
            "Give a geographic or projected one",
        )
    return crs


def _round_size(km: float) -> float:
    """The next round cell size at or above this one."""
    sizes = np.array([1, 2, 2.5, 4, 5, 10]) * 10 ** np.floor(np.log10(km))
    return float(sizes[np.searchsorted(sizes, km)])


@dataclass(frozen=True)
class Grid:
    """North-up square cells of `step` CRS units. `area` is the mask, in that CRS."""

    crs: str
    area: shapely.Geometry
    west: float
    north: float
    step: float
    shape: tuple[int, int]
    resolution_km: float

    @classmethod
    def over(
        cls, boundary: shapely.Geometry, resolution_km: float | None = None, crs: str = "EPSG:4326"
    ) -> Grid:
        """Cover a boundary given in degrees. By default the longer side has about 250 cells."""
        system, area = parse_crs(crs), boundary
        unit_km = KM_PER_DEGREE
        if system.is_projected:
            unit_km = system.axis_info[0].unit_conversion_factor / 1000
            forward = Transformer.from_crs(4326, system, always_xy=True).transform
            area = shapely.transform(
                shapely.segmentize(boundary, _EDGE_DEGREES), forward, interleaved=False
            )
        west, south, east, north = area.bounds
        if not np.isfinite(area.bounds).all():
            raise InputError(
                message("the study area lies outside {crs}", crs=crs), "Choose a CRS made for it"
            )
        km = resolution_km or _round_size(max(east - west, north - south) * unit_km / _USUAL_SIDE)
        step = km / unit_km
        west, north = np.floor(west / step) * step, np.ceil(north / step) * step
        rows, columns = int(np.ceil((north - south) / step)), int(np.ceil((east - west) / step))
        if rows * columns > MOST_CELLS:
            finest = _round_size(_SIZE_MARGIN * km * np.sqrt(rows * columns / MOST_CELLS))
            raise InputError(
                message(
                    "cells of {km:g} km make a grid of {rows:,} × {columns:,} = {cells:,} "
                    "cells, and the limit is {limit:,}",
                    km=km,
                    rows=rows,
                    columns=columns,
                    cells=rows * columns,
                    limit=MOST_CELLS,
                ),
                message(
                    "Set resolution_km to {km:g} or more, or give a smaller boundary", km=finest
                ),
            )
        return cls(crs, area, float(west), float(north), step, (rows, columns), km)

    @property
    def x(self) -> Array:
        """The centres of the columns, from the west, in the CRS's units."""
        return self.west + (np.arange(self.shape[1]) + 0.5) * self.step

    @property
    def y(self) -> Array:
        """The centres of the rows, from the north, in the CRS's units."""
        return self.north - (np.arange(self.shape[0]) + 0.5) * self.step

    @cached_property
    def projected(self) -> bool:
        return parse_crs(self.crs).is_projected

    def tiles(self) -> list[Tile]:
        """Blocks that cover the grid, row by row."""
        rows, columns = (
            [slice(a, min(a + TILE, n)) for a in range(0, n, TILE)] for n in self.shape
        )
        return [Tile(r, c) for r in rows for c in columns]

    def cells(self, tile: Tile) -> tuple[Array, Array, Array]:
        """Which of the tile's cells touch the area, and the latitude and longitude of those."""
        x, y = np.meshgrid(self.x[tile.columns], self.y[tile.rows])
        half = self.step / 2
        frame = shapely.box(x.min() - half, y.min() - half, x.max() + half, y.max() + half)
        # A copy of its own, since prepared shapes cannot be shared between threads.
        part = self.area.intersection(frame).buffer(half * np.sqrt(2), quad_segs=2)
        shapely.prepare(part)
        mask = shapely.intersects_xy(part, x, y)
        x, y = x[mask], y[mask]
        if self.projected:
            x, y = Transformer.from_crs(self.crs, 4326, always_xy=True).transform(x, y)
        return mask, np.clip(y, -90, 90), x
