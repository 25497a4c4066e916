"""Publication maps: a layer with labelled isohyets, the regions, and the validation's errors."""

from __future__ import annotations

from numbers import Real

import numpy as np
import shapely
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.contour import ContourSet
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from regional.arrays import Array
from regional.atlas.atlas import Atlas
from regional.errors import InputError
from regional.exports.vectors import round_levels
from regional.figures.arguments import checked_atlas, validation_scores, wrong_kind
from regional.figures.base_map import HALO, patch
from regional.figures.map_frame import colour_bar, frame, legend
from regional.figures.style import AREAS, LINES, titled
from regional.idf.warming import Climate
from regional.language import Translator, translator
from regional.messages import message
from regional.series.durations import parse_duration
from regional.sphere import unwrap

USUAL_PERIOD = 10  # years: what is mapped where only one return period is

_TITLES = {
    "depth": message("Depth"),
    "lower": message("Lower bound"),
    "upper": message("Upper bound"),
    "uncertainty": message("Half-width of the 90 % interval"),
    "ratio": message("Ratio of the 1 h depth to the 24 h one"),
    "index": message("Index rainfall"),
    "index_se": message("Standard error of the index"),
    "region": message("Regions"),
    "extrapolated": message("Extrapolated area"),
    "rate": message("Rise of daily depths with global warming"),
    "max_error_pct": message("The equation's worst error"),
}
_ERROR_LAYERS = ("uncertainty", "index_se")  # these get warm colours, and no isolines
_SCALE_SHARE = (0.002, 0.998)  # the colours follow the bulk, and their ends take the rest
_LEAST_RATE_SPAN = 6  # % per °C, about twice its error: finer colours would draw noise
_RESIDUAL_LEVELS = [-30, -20, -10, -5, 5, 10, 20, 30]  # per cent
_TOUCHING_DEGREES = 0.01  # regions this close get different colours

_LABELLED_VERTICES = 30  # a shorter isohyet has no room for a label
_LABEL_PLACES = np.array([0.5, 0.25, 0.75, 0.1, 0.9])  # along the line, in order of preference
_LABEL_GAP = 0.08  # between labels, as a share of the map
_LABEL_RADIUS = 1 / 70  # as a share of the map; this much must lie inside the study area


def nearest_period(periods: Array, years: float) -> float:
    """The one of some return periods that is nearest to `years`, by ratio."""
    return periods[np.abs(np.log(periods / years)).argmin()]


def _gauges(atlas: Atlas, duration: str = "") -> tuple[Array, Array, float]:
    """Longitudes, latitudes and a marker size for the gauges of a duration, if it was observed."""
    network = atlas.findings.network
    stations = network.stations
    if duration and (observed := str(parse_duration(duration))) in atlas.durations:
        stations = network.gauges(observed)
    lon = unwrap(stations["lon"], network.boundary.centroid.x)
    size = float(np.clip(1200 / len(lon), 0.5, 10))  # smaller where they crowd
    return lon, stations["lat"].to_numpy(), size


def _duration_of(layer: xr.DataArray) -> str:
    if "duration" in layer.coords:
        return str(layer["duration"].item())
    return str(layer.attrs.get("duration", ""))


def _title(layer: xr.DataArray, _: Translator) -> str:
    name = str(layer.name or "")
    title = _(_TITLES[name]) if name in _TITLES else name
    if name != "ratio":
        title = titled(title, _duration_of(layer), _)
    if "return_period" in layer.coords:
        title += ", " + _.years(layer["return_period"].item())
    if "climate" in layer.attrs:
        title += "\n" + _(
            Climate.from_label(layer.attrs["climate"], layer.attrs.get("months")).title
        )
    return title


def _checked_layer(layer: object) -> xr.DataArray:
    remedy = message("Select one duration and period, of a grid in EPSG:4326")
    if not isinstance(layer, xr.DataArray):
        raise wrong_kind(
            layer, message("Give one variable of atlas.grid(), such as depth"), "layer"
        )
    if layer.squeeze().dims != ("lat", "lon"):
        raise InputError("a map needs one layer in degrees", remedy)
    if layer.isnull().all():
        raise InputError("the layer has no values", remedy)
    return layer.squeeze()


def plot_map(
    atlas: Atlas, layer: xr.DataArray, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """Map one layer, with labelled isolines and the gauges.

    Parameters
    ----------
    atlas : Atlas
        It gives the study area and the gauges.
    layer : xarray.DataArray
        One layer of `Atlas.grid` in degrees, such as
        ``grid.depth.sel(duration="1day", return_period=10)``.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    language : {"en", "pt"}
        The language of the labels.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    _ = translator(language)
    boundary = checked_atlas(atlas).findings.network.boundary
    layer = _checked_layer(layer)
    ax, outline = frame(boundary, ax, _)
    values = layer.to_numpy()
    surface = layer["lon"], layer["lat"], values
    scale = np.nanquantile(values, _SCALE_SHARE)
    if layer.name == "rate":
        scale = np.r_[
            scale, scale.mean() - _LEAST_RATE_SPAN / 2, scale.mean() + _LEAST_RATE_SPAN / 2
        ]
    levels = round_levels(scale)
    is_error = layer.name in _ERROR_LAYERS
    filled = ax.contourf(*surface, levels, cmap="YlOrBr" if is_error else "YlGnBu", extend="both")
    filled.set_clip_path(outline)
    crosses_a_level = np.nanmin(values) < levels[-2] and np.nanmax(values) > levels[1]
    if crosses_a_level and not is_error:
        lines = ax.contour(*surface, levels[1:-1], colors="0.25", linewidths=0.35)
        lines.set_clip_path(outline)
        _label_isolines(ax, lines, boundary, _)
    lon, lat, size = _gauges(atlas, _duration_of(layer))
    ax.scatter(lon, lat, size / 2, "k", linewidths=0, zorder=3, label=_("Gauges"))
    legend(ax, markerscale=max(1, np.sqrt(8 / size)))
    colour_bar(ax, filled, layer.attrs.get("units", ""), _, ticks=levels)
    ax.set_title(_title(layer, _), fontsize=11)
    return ax


def _label_isolines(ax: Axes, lines: ContourSet, boundary: shapely.Geometry, _: Translator) -> None:
    """Label the longer lines first, each where no other label is near."""
    west, south, east, north = boundary.bounds
    size = np.array([east - west, north - south])
    taken: list[Array] = []

    def has_room(xy: Array) -> bool:
        apart = all(np.hypot(*((xy - other) / size)) > _LABEL_GAP for other in taken)
        return apart and boundary.contains(shapely.Point(xy).buffer(_LABEL_RADIUS * size.min()))

    long_lines = [
        (level, line)
        for level, parts in zip(lines.levels, lines.allsegs, strict=True)
        for line in parts
        if len(line) > _LABELLED_VERTICES
    ]
    for level, line in sorted(long_lines, key=lambda item: -len(item[1])):
        places = line[(_LABEL_PLACES * len(line)).astype(int)]
        xy = next(filter(has_room, places), None)
        if xy is not None:
            _write(ax, xy, _.number(level), fontsize=7, zorder=5)
            taken.append(xy)


def _write(ax: Axes, xy: Array, text: str, **style: object) -> Text:
    """Text centred on a point, with a halo that keeps it legible."""
    return ax.text(
        xy[0], xy[1], text, style, ha="center", va="center", path_effects=HALO, parse_math=False
    )


def plot_regions(atlas: Atlas, ax: Axes | None = None, language: str = "en") -> Axes:
    """Map the regions and the gauges, marking those that are discordant.

    Parameters
    ----------
    atlas : Atlas
        The fitted study.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    language : {"en", "pt"}
        The language of the labels.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    _ = translator(language)
    boundary = checked_atlas(atlas).findings.network.boundary
    ax, _outline = frame(boundary, ax, _)
    shapes = atlas.model.zones.polygons(boundary)
    for shape, colour in zip(shapes, area_colours(shapes), strict=True):
        if not shape.is_empty:
            ax.add_patch(patch(shape, facecolor=colour, edgecolor="white", linewidth=0.8))
    _label_regions(ax, dict(zip(atlas.model.zones.names, shapes, strict=True)))
    lon, lat, size = _gauges(atlas)
    ax.scatter(lon, lat, size / 1.5, "k", linewidths=0, zorder=3, label=_("Gauges"))
    discordant = atlas.stations["discordant"].to_numpy()
    if discordant.any():
        ax.scatter(
            lon[discordant],
            lat[discordant],
            s=5 * size + 3,
            c="white",
            marker="^",
            edgecolors="k",
            linewidths=0.6,
            zorder=4,
            label=_("Discordant"),
        )
    legend(ax, ncols=2, columnspacing=0.8)
    ax.set_title(_("Regions"), fontsize=11)
    return ax


def _label_regions(ax: Axes, regions: dict[str, shapely.Geometry]) -> None:
    """Name the larger regions first, and leave out a name that would cover another."""
    fontsize = 11 if len(regions) < 15 else 7
    ax.apply_aspect()
    taken: list[Bbox] = []
    for name, shape in sorted(regions.items(), key=lambda region: -region[1].area):
        if shape.is_empty:
            continue
        centre = shapely.maximum_inscribed_circle(shape).coords[0]
        label = _write(ax, centre, name, weight="bold", fontsize=fontsize, zorder=6)
        if label.get_window_extent().count_overlaps(taken):
            label.remove()
        else:
            taken.append(label.get_window_extent())


def area_colours(shapes: list[shapely.Geometry]) -> list[str]:
    """For each shape, the least used colour that none of its neighbours has yet."""
    chosen: list[str] = []
    for shape in shapes:
        neighbours = {
            colour
            for colour, other in zip(chosen, shapes, strict=False)
            if shapely.dwithin(shape, other, _TOUCHING_DEGREES)
        }
        free = [colour for colour in AREAS if colour not in neighbours] or AREAS
        chosen.append(min(free, key=chosen.count))
    return chosen


def plot_residuals(
    atlas: Atlas, period: float | None = None, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """Map the leave-one-out error at each gauge, for the best observed duration.

    Parameters
    ----------
    atlas : Atlas
        A validated atlas.
    period : float, optional
        A return period in years, 10 by default. The nearest that was validated is drawn.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    language : {"en", "pt"}
        The language of the labels.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    _ = translator(language)
    validation_scores(checked_atlas(atlas))
    if period is not None and not (isinstance(period, Real) and period > 0):
        cause = message("{value!r} is not a return period", value=period)
        raise InputError(cause, "Give a number of years", place="period")
    network, duration = atlas.findings.network, atlas.durations[0]
    period = nearest_period(np.array(atlas.study.output.return_periods), period or USUAL_PERIOD)
    rows = atlas.findings.tables["residuals"]
    rows = rows[(rows["duration"] == duration) & (rows["return_period"] == period)]
    rows = rows.join(network.stations[["lat", "lon"]], on="station")

    ax, _outline = frame(network.boundary, ax, _)
    shown = ax.scatter(
        unwrap(rows["lon"], network.boundary.centroid.x),
        rows["lat"],
        s=4 * _gauges(atlas)[2] + 3,
        c=100 * (rows["estimate_mm"] / rows["at_site_mm"] - 1),
        cmap="RdBu",
        norm=BoundaryNorm(_RESIDUAL_LEVELS, 256, extend="both"),
        edgecolors=LINES[-1],
        linewidths=0.2,
        zorder=5,
    )
    colour_bar(ax, shown, _("Estimate less the gauge's own value (%)"), _, ticks=_RESIDUAL_LEVELS)
    title = titled(_("Leave-one-out error"), duration, _)
    ax.set_title(f"{title}, {_.years(period)}", fontsize=11)
    return ax
