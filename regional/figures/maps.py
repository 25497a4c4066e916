"""Publication maps, with graticule, scale bar and labelled isohyets."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator

from regional.arrays import Array
from regional.atlas.atlas import Atlas
from regional.errors import InputError
from regional.exports.vectors import round_levels
from regional.figures.style import AREAS, LINES, axes, numbers
from regional.language import Translator, translator
from regional.series.durations import parse_duration
from regional.sphere import KM_PER_DEGREE, unwrap

MAP_SIZE = (6.8, 6.0)
_HALO = [withStroke(linewidth=2, foreground="white")]


def _patch(shape: shapely.Geometry, **style: object) -> PathPatch:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    return PathPatch(
        Path.make_compound_path(*(Path(shapely.get_coordinates(r), closed=True) for r in rings)),
        **style,
    )


def _degrees(_: Translator, negative: str, positive: str) -> FuncFormatter:
    def label(value: float, position: int) -> str:
        value = round(float(unwrap(value, 0)), 6)
        side = "" if value % 180 == 0 else positive if value > 0 else negative
        return f"{_.number(abs(value))}°{side}"

    return FuncFormatter(label)


def _frame(atlas: Atlas, ax: Axes | None, _: Translator) -> tuple[Axes, PathPatch]:
    """Axes over the study area, and its outline. The scale is true at the middle latitude."""
    ax, boundary = axes(ax, _, MAP_SIZE), atlas.findings.network.boundary
    west, south, east, north = boundary.bounds
    dx, dy, squeeze = east - west, north - south, np.cos(np.radians((north + south) / 2))
    ax.set(
        xlim=(west - 0.03 * dx, east + 0.03 * dx),
        ylim=(south - 0.12 * dy, north + 0.03 * dy),
        aspect=1 / squeeze,
    )
    ax.spines[:].set_visible(True)
    for axis, sides in ((ax.xaxis, (_("W"), _("E"))), (ax.yaxis, ("S", "N"))):
        axis.set_major_locator(
            MaxNLocator(
                3 if axis is ax.xaxis and dx * squeeze < 0.6 * dy else 6, steps=[1, 2, 5, 10]
            )
        )
        axis.set_major_formatter(_degrees(_, *sides))
    ax.tick_params(labelsize=8)
    km = float(
        MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, 0.8 * dx * squeeze * KM_PER_DEGREE)[1]
    )
    x, y = np.array([west, west + km / KM_PER_DEGREE / squeeze]) + 0.02 * dx, south - 0.08 * dy
    ax.plot(x, [y, y], color="k", linewidth=3, solid_capstyle="butt", zorder=6)
    at = (
        _(f"{km:g} km at {_degrees(_, 'S', 'N')(round((north + south) / 2))}")
        if dy > 10
        else f"{_.number(km)} km"
    )
    ax.annotate(at, (x.mean(), y), (0, 4), textcoords="offset points", ha="center", fontsize=8)
    outline = _patch(boundary, facecolor="none", edgecolor="0.15", linewidth=0.8, zorder=4)
    ax.add_patch(outline)
    return ax, outline


def _gauges(atlas: Atlas, duration: str = "") -> tuple[Array, Array, float]:
    """Longitudes, latitudes and a marker size for the gauges of a duration, if it was observed."""
    network, stations = atlas.findings.network, atlas.findings.network.stations
    if duration and (observed := str(parse_duration(duration))) in atlas.durations:
        stations = network.gauges(observed)
    lon = unwrap(stations["lon"], network.boundary.centroid.x)
    return lon, stations["lat"].to_numpy(), float(np.clip(1200 / len(lon), 0.5, 10))


def _legend(ax: Axes, **style: Any) -> None:
    ax.legend(loc="lower right", fontsize=8, frameon=False, handletextpad=0, borderpad=0.1, **style)


def _colour_bar(ax: Axes, shown: ScalarMappable, label: str, _: Translator, **style: Any) -> None:
    bar = ax.figure.colorbar(
        shown, cax=ax.inset_axes((1.03, 0.05, 0.035, 0.9)), label=label, format=numbers(_), **style
    )
    bar.ax.tick_params(labelsize=8)


def _duration_of(layer: xr.DataArray) -> str:
    if "duration" in layer.coords:
        return str(layer["duration"].item())
    return str(layer.attrs.get("duration", ""))


def _title(layer: xr.DataArray, _: Translator) -> str:
    duration = _.duration(_duration_of(layer))
    if "return_period" in layer.coords:
        name = {
            "lower": _("Lower bound"),
            "upper": _("Upper bound"),
            "uncertainty": _("Half-width of the 90 % interval"),
        }
        years = _(f"{layer['return_period'].item():g} years")
        if layer.name == "ratio":
            return f"{_('Ratio of the 1 h depth to the 24 h one')}, {years}"
        return f"{name.get(str(layer.name), _('Depth'))}, {duration}, {years}"
    titles = {"index": _("Index rainfall"), "index_se": _("Standard error of the index")}
    return f"{titles[str(layer.name)]}, {duration}" if layer.name in titles else str(layer.name)


def plot_map(
    atlas: Atlas, layer: xr.DataArray, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """One layer of `atlas.grid()`, such as `grid.depth.sel(duration="1day", return_period=10)`."""
    _, layer = translator(language), layer.squeeze()
    if layer.dims != ("lat", "lon"):
        raise InputError(
            "a map needs one layer in degrees",
            "Select one duration and period, of a grid in EPSG:4326",
        )
    ax, outline = _frame(atlas, ax, _)
    values, doubt = layer.to_numpy(), layer.name in ("uncertainty", "index_se")
    # The scale follows the bulk of the map, and its ends take the few cells beyond.
    levels = round_levels(np.nanquantile(values, [0.002, 0.998]))
    filled = ax.contourf(
        layer["lon"],
        layer["lat"],
        values,
        levels,
        cmap="YlOrBr" if doubt else "YlGnBu",
        extend="both",
    )
    filled.set_clip_path(outline)
    if not doubt and np.nanmin(values) < levels[-2] and np.nanmax(values) > levels[1]:
        lines = ax.contour(
            layer["lon"], layer["lat"], values, levels[1:-1], colors="0.25", linewidths=0.35
        )
        lines.set_clip_path(outline)
        _label(ax, lines.levels, lines.allsegs, atlas.findings.network.boundary, _)
    lon, lat, size = _gauges(atlas, _duration_of(layer))
    ax.scatter(lon, lat, size / 2, "k", linewidths=0, zorder=3, label=_("Gauges"))
    _legend(ax, markerscale=max(1, np.sqrt(8 / size)))
    _colour_bar(ax, filled, layer.attrs.get("units", ""), _, ticks=levels)
    ax.set_title(_title(layer, _), fontsize=11)
    return ax


def _label(
    ax: Axes,
    levels: Iterable[float],
    lines: list[list[Array]],
    boundary: shapely.Geometry,
    _: Translator,
) -> None:
    """Label the longer isohyets, where no other label is near."""
    west, south, east, north = boundary.bounds
    size, taken = np.array([east - west, north - south]), [np.full(2, np.inf)]
    found = [
        (level, line)
        for level, parts in zip(levels, lines, strict=True)
        for line in parts
        if len(line) > 30
    ]
    for level, line in sorted(found, key=lambda item: -len(item[1])):
        for xy in line[(np.array([0.5, 0.25, 0.75, 0.1, 0.9]) * len(line)).astype(int)]:
            if np.hypot(*((xy - taken) / size).T).min() > 0.08 and boundary.contains(
                shapely.Point(xy).buffer(size.min() / 70)
            ):
                ax.text(
                    xy[0],
                    xy[1],
                    _.number(level),
                    fontsize=7,
                    ha="center",
                    va="center",
                    path_effects=_HALO,
                    zorder=5,
                )
                taken.append(xy)
                break


def plot_regions(atlas: Atlas, ax: Axes | None = None, language: str = "en") -> Axes:
    """The regions, the gauges, and those that are discordant."""
    _, zones = translator(language), atlas.model.zones
    ax, shapes = _frame(atlas, ax, _)[0], zones.polygons(atlas.findings.network.boundary)
    colours: list[int] = []
    for name, shape in zip(zones.names, shapes, strict=True):
        near = {
            c
            for c, other in zip(colours, shapes, strict=False)
            if shapely.dwithin(shape, other, 0.01)
        }
        colours.append(min(range(len(AREAS)), key=lambda c: (c in near, colours.count(c))))
        if not shape.is_empty:
            ax.add_patch(
                _patch(shape, facecolor=AREAS[colours[-1]], edgecolor="0.3", linewidth=0.5)
            )
            centre = shapely.maximum_inscribed_circle(shape).coords[0]
            ax.text(
                centre[0],
                centre[1],
                name,
                ha="center",
                va="center",
                weight="bold",
                fontsize=11 if len(shapes) < 15 else 7,
                path_effects=_HALO,
                zorder=6,
                parse_math=False,
            )
    (lon, lat, size), odd = _gauges(atlas), atlas.stations["discordant"].to_numpy()
    ax.scatter(lon, lat, size / 1.5, "k", linewidths=0, zorder=3, label=_("Gauges"))
    if odd.any():
        ax.scatter(
            lon[odd],
            lat[odd],
            5 * size + 3,
            "white",
            marker="^",
            edgecolors="k",
            linewidths=0.6,
            zorder=4,
            label=_("Discordant"),
        )
    _legend(ax, ncols=2, columnspacing=0.8)
    ax.set_title(_("Regions"), fontsize=11)
    return ax


def plot_residuals(
    atlas: Atlas, period: float | None = None, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """The leave-one-out error at each gauge, for the best observed duration."""
    _, network = translator(language), atlas.findings.network
    if atlas.validation is None:
        raise InputError("the atlas has not been validated", "Call atlas.validate() first")
    rows, periods = atlas.findings.tables["residuals"], np.array(atlas.study.output.return_periods)
    period = periods[np.abs(np.log(periods / (period or 10))).argmin()]
    rows = rows[(rows["duration"] == atlas.durations[0]) & (rows["return_period"] == period)].join(
        network.stations[["lat", "lon"]], on="station"
    )
    ax, levels = _frame(atlas, ax, _)[0], [-30, -20, -10, -5, 5, 10, 20, 30]
    shown = ax.scatter(
        unwrap(rows["lon"], network.boundary.centroid.x),
        rows["lat"],
        4 * _gauges(atlas)[2] + 3,
        100 * (rows["estimate_mm"] / rows["at_site_mm"] - 1),
        cmap="RdBu",
        norm=BoundaryNorm(levels, 256, extend="both"),
        edgecolors=LINES[-1],
        linewidths=0.2,
        zorder=5,
    )
    _colour_bar(ax, shown, _("Estimate less the gauge's own value (%)"), _, ticks=levels)
    ax.set_title(
        f"{_('Leave-one-out error')}, {_.duration(atlas.durations[0])}, {_(f'{period:g} years')}",
        fontsize=11,
    )
    return ax
