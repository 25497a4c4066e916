"""A map that shows where a place is, and the gauges around it."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import Bbox
from shapely.plotting import patch_from_polygon

from regional.figures.style import LINES
from regional.geography.layers import Box, layer
from regional.geography.location import Location
from regional.geography.towns import towns
from regional.language import Translator
from regional.sphere import KM_PER_DEGREE, unwrap

SEA, LAND, WATER = "#dcebf5", "#f7f5ef", "#8fbcdb"
_OVERVIEW_KM = 2000  # from the place to the edge of the small map
_MOST_TOWNS = 12
_TOWNS_TRIED = 40
# In points from the mark, best first.
_LABEL_OFFSETS = ((3, 2), (-3, 2), (3, -2), (-3, -2), (7, 7), (-7, 7), (7, -7), (-7, -7))
_HALO = [patheffects.withStroke(linewidth=2, foreground="white")]


def _area(shape: shapely.Geometry, **style: Any) -> PathPatch:
    return patch_from_polygon(shapely.orient_polygons(shape), **style)


def draw_geography(ax: Axes, box: Box, rivers: bool = True) -> None:
    """Frame the axes on a box in degrees, and draw its sea, land, waters and borders."""
    tolerance = (box.north - box.south) / 800
    ax.set(xlim=(box.west, box.east), ylim=(box.south, box.north), facecolor=SEA)
    ax.set_aspect(1 / np.cos(np.radians((box.south + box.north) / 2)))
    for shape, colour in ((layer("land", box, tolerance), LAND), (layer("lakes", box), SEA)):
        if not shape.is_empty:
            ax.add_patch(_area(shape, facecolor=colour, edgecolor=WATER, linewidth=0.5, zorder=0))
    lines = [(layer("state_borders", box), "0.6", 0.6), (layer("borders", box), "0.35", 0.8)]
    if rivers:
        lines.insert(0, (layer("rivers", box), WATER, 0.9))
    for shape, colour, width in lines:
        parts = [shapely.get_coordinates(part) for part in shapely.get_parts(shape)]
        ax.add_collection(LineCollection(parts, colors=colour, linewidths=width, zorder=1), False)


def _draw_scale(ax: Axes, box: Box, _: Translator) -> None:
    km_per_degree = KM_PER_DEGREE * np.cos(np.radians((box.south + box.north) / 2))
    width_km = (box.east - box.west) * km_per_degree
    km = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(0, width_km)[1]
    end = 0.04 + km / width_km
    ax.plot([0.04, end], [0.04, 0.04], "k", linewidth=2, transform=ax.transAxes)
    text = {"transform": ax.transAxes, "fontsize": 7, "ha": "center", "path_effects": _HALO}
    ax.text((0.04 + end) / 2, 0.055, f"{_.number(km)} km", None, **text)
    ax.text(0.95, 0.9, "▲\nN", None, **text)


def _label(ax: Axes, text: str, lat: float, lon: float, taken: list[Bbox], **style: Any) -> bool:
    """Write beside a point, on the first side that is free. Returns whether any was."""
    for dx, dy in _LABEL_OFFSETS:
        label = ax.annotate(
            text,
            (lon, lat),
            (dx, dy),
            textcoords="offset points",
            ha="left" if dx > 0 else "right",
            va="bottom" if dy > 0 else "top",
            path_effects=_HALO,
            parse_math=False,
            zorder=6,
            **style,
        )
        extent = label.get_window_extent()
        inside = ax.bbox.contains(*extent.min) and ax.bbox.contains(*extent.max)
        if inside and not extent.count_overlaps(taken):
            taken.append(extent.padded(1))
            return True
        label.remove()
    return False


def _draw_towns(ax: Axes, box: Box, place: Location, taken: list[Bbox]) -> None:
    count = 0
    for town in towns(box).head(_TOWNS_TRIED).itertuples():
        if place.town and town.name == place.town.name:
            continue
        if count < _MOST_TOWNS and _label(ax, town.name, town.lat, town.lon, taken, fontsize=7):
            ax.plot(town.lon, town.lat, "s", color="0.35", markersize=2.5, zorder=2)
            count += 1


def _draw_gauges(ax: Axes, gauges: pd.DataFrame, _: Translator) -> None:
    for recording, marker, colour, label in (
        (False, "o", LINES[0], _("Daily gauge")),
        (True, "^", LINES[2], _("Recording gauge")),
    ):
        if len(own := gauges[gauges["recording"] == recording]):
            style: dict[str, Any] = {
                "color": colour,
                "markeredgecolor": "white",
                "markeredgewidth": 0.4,
            }
            ax.plot(
                own["lon"],
                own["lat"],
                marker,
                markersize=6 if recording else 4.5,
                label=label,
                zorder=3,
                **style,
            )


def _frame(place: Location, gauges: pd.DataFrame) -> Box:
    """A box that holds the place, its outline and the numbered gauges, with a margin."""
    least_km, margin = 30, 1.2
    numbered = gauges[gauges["number"] != ""]
    points = numbered[["lon", "lat"]].to_numpy(float)
    if place.shape is not None:
        points = np.vstack([points, shapely.get_coordinates(place.shape)])
    apart = np.abs(points - (place.lon, place.lat)) * (np.cos(np.radians(place.lat)), 1)
    return Box.around(
        place.lat, place.lon, max(least_km, margin * KM_PER_DEGREE * apart.max(initial=0))
    )


def _draw_overview(ax: Axes, place: Location, box: Box) -> None:
    draw_geography(ax, Box.around(place.lat, place.lon, _OVERVIEW_KM), rivers=False)
    size = box.east - box.west, box.north - box.south
    ax.add_patch(Rectangle((box.west, box.south), *size, fill=False, edgecolor=LINES[1], zorder=3))
    ax.set(xticks=[], yticks=[])


def locator_map(place: Location, gauges: pd.DataFrame, label: str, _: Translator) -> Figure:
    """The place, called `label` in the legend, beside a small map of where that is.

    `gauges` has lat, lon, `recording`, and a `number` for those to point out, or else "".
    """
    gauges = gauges.assign(lon=unwrap(gauges["lon"], place.lon))
    box, figure = _frame(place, gauges), Figure((6.5, 4.2))
    ax = figure.add_axes((0.08, 0.06, 0.6, 0.93))
    draw_geography(ax, box)
    if place.shape is None:
        star: dict[str, Any] = {
            "markersize": 13,
            "markeredgecolor": "white",
            "markeredgewidth": 0.6,
        }
        ax.plot(place.lon, place.lat, "*", color=LINES[1], label=label, zorder=2.5, **star)
    else:
        fill = (LINES[1], 0.2)
        ax.add_patch(_area(place.shape, facecolor=fill, edgecolor=LINES[1], label=label, zorder=2))
    shown = gauges["lat"].between(box.south, box.north) & gauges["lon"].between(box.west, box.east)
    _draw_gauges(ax, gauges[shown], _)
    _draw_scale(ax, box, _)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        degrees = FuncFormatter(lambda value, at: f"{_.number(round(value, 6))}°".replace("-", "−"))
        axis.set_major_formatter(degrees)
    ax.tick_params(labelsize=7)

    ax.apply_aspect()
    taken = [text.get_window_extent() for text in ax.texts]
    numbered = gauges[gauges["number"] != ""]
    for x, y in ax.transData.transform(numbered[["lon", "lat"]].to_numpy(float)):
        taken.append(Bbox([[x, y], [x, y]]).padded(2))
    if place.town:
        _label(
            ax,
            place.town.name,
            place.lat,
            place.lon,
            taken,
            fontsize=8,
            color=LINES[1],
            weight="bold",
        )
    for gauge in numbered.itertuples():
        _label(ax, gauge.number, gauge.lat, gauge.lon, taken, fontsize=7.5, weight="bold")
    _draw_towns(ax, box, place, taken)
    ax.plot([], [], "s", color="0.35", markersize=2.5, label=_("Town"))
    _draw_overview(figure.add_axes((0.7, 0.54, 0.29, 0.45)), place, box)
    figure.legend(loc="upper left", bbox_to_anchor=(0.69, 0.5), fontsize=8, frameon=False)
    return figure
