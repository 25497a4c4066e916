"""What every map has: geography, graticule, scale bar, outline, legend and colour bar."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.patches import PathPatch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from regional.figures.base_map import HALO, SCALE_BAR, TownNames, draw_geography, patch
from regional.figures.style import axes, numbers
from regional.geography import CREDIT
from regional.geography.layers import Box
from regional.language import Translator
from regional.sphere import KM_PER_DEGREE, unwrap

MAP_SIZE = (6.8, 6.0)  # inches

# As shares of the study area's width or height.
_MARGIN = 0.03
_FOOT = 0.12  # room for the scale bar and the legend
_BAR_INSET, _BAR_DROP = 0.02, 0.08

_ROUND_STEPS = [1, 2, 5, 10]
_NARROW = 0.6  # width over height, below which six longitudes would overlap
_TALL_DEGREES = 10  # over this the scale varies enough for the bar to name its latitude


def frame(boundary: shapely.Geometry, ax: Axes | None, _: Translator) -> tuple[Axes, PathPatch]:
    """Axes over the study area, and its outline. The scale is true at the middle latitude."""
    west, south, east, north = boundary.bounds
    width, height = east - west, north - south
    box = Box(
        west - _MARGIN * width,
        max(south - _FOOT * height, -90),
        east + _MARGIN * width,
        min(north + _MARGIN * height, 90),
    )
    squeeze = np.cos(np.radians((north + south) / 2))
    ax = axes(ax, _, MAP_SIZE)
    draw_geography(ax, box)
    ax.set_aspect(1 / squeeze)
    ax.add_artist(TownNames(box, boundary))
    _graticule(ax, width * squeeze < _NARROW * height, _)
    _scale_bar(ax, boundary, squeeze, _)
    ax.annotate(
        CREDIT,
        (1, 0),
        (0, -18),
        xycoords="axes fraction",
        textcoords="offset points",
        ha="right",
        va="top",
        fontsize=6,
        color="0.35",
    )
    outline = patch(boundary, facecolor="none", edgecolor="0.3", linewidth=0.3, zorder=2)
    ax.add_patch(outline)
    return ax, outline


def _degrees(value: float, negative: str, positive: str, _: Translator) -> str:
    value = round(float(unwrap(value, 0)), 6)
    side = positive if value > 0 else negative
    if value % 180 == 0:
        side = ""
    return f"{_.number(abs(value))}°{side}"


def _graticule(ax: Axes, narrow: bool, _: Translator) -> None:
    ax.spines[:].set_visible(True)
    ax.grid(color="0.5", alpha=0.25, linewidth=0.4)
    ax.xaxis.set_major_locator(MaxNLocator(3 if narrow else 6, steps=_ROUND_STEPS))
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=_ROUND_STEPS))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda x, at: _degrees(x, _("W"), _("E"), _)))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda y, at: _degrees(y, "S", "N", _)))
    ax.tick_params(labelsize=8)


def _scale_bar(ax: Axes, boundary: shapely.Geometry, squeeze: float, _: Translator) -> None:
    """A bar of a round length, about a fifth of the map's width."""
    west, south, east, north = boundary.bounds
    km_per_degree = KM_PER_DEGREE * squeeze
    width_km = (east - west) * km_per_degree
    km = float(MaxNLocator(4, steps=_ROUND_STEPS).tick_values(0, 0.8 * width_km)[1])
    left = west + _BAR_INSET * (east - west)
    right = left + km / km_per_degree
    y = south - _BAR_DROP * (north - south)
    ax.plot(
        [left, right],
        [y, y],
        color="k",
        linewidth=3,
        solid_capstyle="butt",
        zorder=6,
        gid=SCALE_BAR,
    )
    label = f"{_.number(km)} km"
    if north - south > _TALL_DEGREES:
        latitude = _degrees(round((north + south) / 2), "S", "N", _)
        label = _("{km:g} km at {latitude}", km=km, latitude=latitude)
    ax.annotate(label, (left, y), (0, 4), textcoords="offset points", fontsize=8, path_effects=HALO)


def legend(ax: Axes, **style: Any) -> None:
    """A legend in the foot of the map, across from the scale bar."""
    ax.legend(loc="lower right", fontsize=8, edgecolor="none", handletextpad=0, **style)


def colour_bar(ax: Axes, shown: ScalarMappable, label: str, _: Translator, **style: Any) -> None:
    """A colour bar to the right of the map, and as tall."""
    beside = ax.inset_axes((1.03, 0.05, 0.035, 0.9))
    bar = ax.figure.colorbar(shown, cax=beside, label=label, format=numbers(_), **style)
    bar.ax.tick_params(labelsize=8)
