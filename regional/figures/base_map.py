"""What shows where a map is: sea, land, rivers, borders and the names of towns."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

from regional.geography.layers import LAYERS, Box, Layer, layer
from regional.geography.towns import towns

SEA, LAND, WATER = "#dcebf5", "#f7f5ef", "#5b9bd0"
HALO = [withStroke(linewidth=2, foreground="white")]
SCALE_BAR = "scale bar"  # the gid of a line that names must keep off

_DETAIL = 1 / 1200  # of the map's height: finer bends would not show in print
_LINES: dict[Layer, tuple[str, float]] = {  # colour, and width in points
    "rivers": (WATER, 0.6),
    "coast": ("#3f6f96", 0.5),
    "state_borders": ("0.4", 0.5),
    "borders": ("0.2", 0.9),
}
_ABOVE_FILLS = 2.5  # Matplotlib draws fills at 1 and lines at 2

_MOST_TOWNS = 16
_TOWNS_TRIED = 120
_TOWN_GAP = 0.11  # of the map's diagonal, so that one city's suburbs do not take every label
_LABEL_GAP_INCHES = 0.03
_INSIDE_WEIGHT = 5  # a town of the study area ranks with one this many times larger outside it
_SIDES = ((1, 1), (-1, 1), (1, -1), (-1, -1))  # of its dot, in a cartographer's order


def patch(shape: shapely.Geometry, **style: object) -> PathPatch:
    """A polygon, with its holes, for Matplotlib."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    paths = [Path(shapely.get_coordinates(ring), closed=True) for ring in rings]
    return PathPatch(Path.make_compound_path(*paths), **style)


@lru_cache(maxsize=4)
def _layers(box: Box) -> dict[Layer, shapely.Geometry]:
    """Every layer within a box. A report draws the same box many times."""
    return {name: layer(name, box, _DETAIL * (box.north - box.south)) for name in LAYERS}


def draw_geography(ax: Axes, box: Box, rivers: bool = True) -> None:
    """Frame the axes on a box in degrees. Sea and land go under the data, and lines over it."""
    ax.set(xlim=(box.west, box.east), ylim=(box.south, box.north), facecolor=SEA)
    ax.set_aspect(1 / np.cos(np.radians((box.south + box.north) / 2)))
    shapes = _layers(box)
    if not shapes["land"].is_empty:
        ax.add_artist(patch(shapes["land"], facecolor=LAND, linewidth=0, zorder=0, gid="land"))
    if not shapes["lakes"].is_empty:
        style = {"facecolor": SEA, "edgecolor": WATER, "linewidth": 0.3}
        ax.add_artist(patch(shapes["lakes"], zorder=_ABOVE_FILLS, gid="lakes", **style))
    for name, (colour, width) in _LINES.items():
        if rivers or name != "rivers":
            parts = [shapely.get_coordinates(part) for part in shapely.get_parts(shapes[name])]
            lines = LineCollection(parts, colors=colour, linewidths=width, zorder=_ABOVE_FILLS)
            lines.set_gid(name)
            ax.add_collection(lines, autolim=False)


@lru_cache(maxsize=4)
def _ranked_towns(box: Box, area: shapely.Geometry) -> pd.DataFrame:
    """The towns that may be named, the most deserving first."""
    table = towns(box)
    inside = shapely.intersects_xy(area, table["lon"], table["lat"])
    rank = table["population"] * np.where(inside, _INSIDE_WEIGHT, 1)
    return table.loc[rank.sort_values(ascending=False, kind="stable").index[:_TOWNS_TRIED]]


class TownNames(Artist):
    """Names the main towns wherever there is room.

    The room is sought as the map is drawn, since only then is its size known. `placed` then holds
    the extent of each name, in pixels.
    """

    zorder = 5.5

    def __init__(self, box: Box, area: shapely.Geometry) -> None:
        super().__init__()
        self._towns = _ranked_towns(box, area)
        self.placed: list[tuple[str, Bbox]] = []
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        ax: Any = self.axes
        others = [*ax.texts, *(line for line in ax.lines if line.get_gid() == SCALE_BAR)]
        if ax.get_legend():
            others.append(ax.get_legend())
        taken = [artist.get_window_extent(renderer) for artist in others]
        least_gap = _TOWN_GAP * np.hypot(ax.bbox.width, ax.bbox.height) / np.sqrt(2)
        dots: list[np.ndarray] = []
        self.placed = []
        for town in self._towns.itertuples():
            if len(dots) == _MOST_TOWNS:
                break
            dot = ax.transData.transform((town.lon, town.lat))
            crowded = any(np.hypot(*(dot - other)) < least_gap for other in dots)
            if crowded or any(extent.contains(*dot) for extent in taken):
                continue
            if label := self._fitted_label(town, taken, renderer):
                self._dot(town).draw(renderer)
                label.draw(renderer)
                dots.append(dot)
                self.placed.append((town.name, label.get_window_extent(renderer)))
                taken.append(self.placed[-1][1].padded(_LABEL_GAP_INCHES * ax.figure.dpi))

    def _dot(self, town: Any) -> Line2D:
        ax: Any = self.axes
        dot = Line2D([town.lon], [town.lat], marker="s", markersize=3.2, transform=ax.transData)
        dot.set(markerfacecolor="white", markeredgecolor="k", markeredgewidth=0.7)
        return dot

    def _fitted_label(
        self, town: Any, taken: list[Bbox], renderer: RendererBase
    ) -> Annotation | None:
        """The town's name, on the first side where it is within the map and covers no text."""
        ax: Any = self.axes
        for right, up in _SIDES:
            label = Annotation(
                town.name,
                (town.lon, town.lat),
                (2.5 * right, 1.5 * up),
                textcoords="offset points",
                ha="left" if right > 0 else "right",
                va="bottom" if up > 0 else "top",
                fontsize=7,
                fontstyle="italic",
                path_effects=HALO,
                parse_math=False,
            )
            label.axes = ax
            label.set_figure(ax.figure)
            extent = label.get_window_extent(renderer)
            within = ax.bbox.contains(*extent.min) and ax.bbox.contains(*extent.max)
            if within and not extent.count_overlaps(taken):
                return label
        return None
