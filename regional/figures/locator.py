"""A map that shows where a place is, and the gauges around it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import Bbox

from regional.figures.base_map import HALO, TownNames, draw_geography, patch
from regional.figures.style import LINES
from regional.geography.layers import Box
from regional.geography.location import Location
from regional.language import Translator
from regional.sphere import KM_PER_DEGREE, unwrap

_OVERVIEW_KM = 2000  # from the place to the edge of the small map
_NEAR_DEGREES = 0.25  # towns this near the place are named first
_MOST_NAMED = 8  # of a sheet's structures; more would hide the map
# In points from the mark, best first.
_LABEL_OFFSETS = ((3, 2), (-3, 2), (3, -2), (-3, -2), (7, 7), (-7, 7), (7, -7), (-7, -7))


def _draw_scale(ax: Axes, box: Box, _: Translator) -> None:
    km_per_degree = KM_PER_DEGREE * np.cos(np.radians((box.south + box.north) / 2))
    width_km = (box.east - box.west) * km_per_degree
    km = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(0, width_km)[1]
    end = 0.04 + km / width_km
    ax.plot([0.04, end], [0.04, 0.04], "k", linewidth=2, transform=ax.transAxes)
    text = {"transform": ax.transAxes, "fontsize": 7, "ha": "center", "path_effects": HALO}
    ax.text((0.04 + end) / 2, 0.055, f"{_.number(km)} km", None, **text)
    ax.text(0.95, 0.9, "▲\nN", None, **text)


def _label(ax: Axes, text: str, lat: float, lon: float, taken: list[Bbox], **style: Any) -> None:
    """Write beside a point, on the first side that is free."""
    for dx, dy in _LABEL_OFFSETS:
        label = ax.annotate(
            text,
            (lon, lat),
            (dx, dy),
            textcoords="offset points",
            ha="left" if dx > 0 else "right",
            va="bottom" if dy > 0 else "top",
            path_effects=HALO,
            parse_math=False,
            zorder=6,
            **style,
        )
        extent = label.get_window_extent()
        inside = ax.bbox.contains(*extent.min) and ax.bbox.contains(*extent.max)
        if inside and not extent.count_overlaps(taken):
            taken.append(extent.padded(1))
            return
        label.remove()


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


def locator_map(
    place: Location, gauges: pd.DataFrame, label: str, _: Translator, names: Sequence[str] = ()
) -> Figure:
    """The place, called `label` in the legend, beside a small map of where that is.

    `gauges` has lat, lon, `recording`, and a `number` for those to point out, or else "".
    With `names`, the place's shape is a set of points, and some of them are named.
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
    elif names:
        marks = shapely.get_coordinates(place.shape).T
        ax.plot(*marks, "D", color=LINES[1], markersize=2.5, label=label, zorder=3.5)
    else:
        fill = (LINES[1], 0.2)
        ax.add_patch(patch(place.shape, facecolor=fill, edgecolor=LINES[1], label=label, zorder=2))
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
        ax.text(place.lon, place.lat, "  ", ha="center", va="center")  # or it would be named twice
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
    for at in np.unique(np.linspace(0, len(names) - 1, min(len(names), _MOST_NAMED)).astype(int)):
        lon, lat = shapely.get_coordinates(place.shape)[at]
        _label(ax, names[at], lat, lon, taken, fontsize=6.5, color=LINES[1], weight="bold")
    ax.add_artist(TownNames(box, shapely.Point(place.lon, place.lat).buffer(_NEAR_DEGREES)))
    ax.plot([], [], "ws", markeredgecolor="k", markersize=3.2, label=_("Town"))
    _draw_overview(figure.add_axes((0.7, 0.54, 0.29, 0.45)), place, box)
    figure.legend(loc="upper left", bbox_to_anchor=(0.69, 0.5), fontsize=8, frameon=False)
    return figure
