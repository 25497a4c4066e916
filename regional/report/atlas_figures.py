"""The figures of an atlas's report."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import xarray as xr
from matplotlib.axes import Axes

from regional.atlas.atlas import Atlas, atlas_maps
from regional.exports.file_names import slug
from regional.figures import diagnostics, maps
from regional.figures.growth import plot_growth
from regional.figures.map_frame import MAP_SIZE
from regional.figures.style import PLOT_SIZE, new_axes
from regional.figures.trend import plot_trend
from regional.figures.variogram import plot_variogram
from regional.idf.rates import LEARNED
from regional.model.validation import BLOCKS
from regional.progress import track
from regional.report.overview import Overview
from regional.report.pages import Picture, picture

_MOST_REGIONS_DRAWN = 12  # each has its own plot; the table lists them all
_LEAST_MAPPED_RANGE = 0.005  # one assumed ratio for the whole area makes no map


class _Figure(NamedTuple):
    """Its section of the report, its file's name, and a plot that takes the atlas."""

    section: str
    name: str
    plot: Callable[..., Axes]
    size: tuple[float, float] = PLOT_SIZE


_RESIDUALS = _Figure("validation", "residuals", maps.plot_residuals, MAP_SIZE)


def write_figures(
    atlas: Atlas, overview: Overview, folder: Path, language: str
) -> dict[str, list[Picture]]:
    """Save every figure under figures/, and return the page's pictures by section."""
    pictures: dict[str, list[Picture]] = {}
    for figure in track(list(_figures(atlas, overview)), "Plotting"):
        pictures.setdefault(figure.section, []).append(_write(figure, atlas, folder, language))
        gc.collect(1)  # a figure refers to itself, so its pixels would stay in memory
    return pictures


def write_residual_map(atlas: Atlas, folder: Path, language: str) -> None:
    """Save only the map of the validation's errors."""
    _write(_RESIDUALS, atlas, folder, language)


def _write(figure: _Figure, atlas: Atlas, folder: Path, language: str) -> Picture:
    ax = figure.plot(atlas, ax=new_axes(figure.size), language=language)
    files = [folder / "figures" / f"{figure.name}.{kind}" for kind in atlas.study.output.figures]
    return picture(ax, files)


def _figures(atlas: Atlas, overview: Overview) -> Iterator[_Figure]:
    """The figures that this atlas can have, in the report's order."""
    yield _Figure("lengths", "record_lengths", diagnostics.plot_record_lengths)

    yield _Figure("regions", "regions", maps.plot_regions, MAP_SIZE)
    if atlas.stations["t4"].notna().any():
        yield _Figure("regions", "ratio_diagram", diagnostics.plot_ratio_diagram)
    if atlas.findings.partition.linkage is not None:
        yield _Figure("regions", "dendrogram", diagnostics.plot_dendrogram)

    regions = atlas.model.zones.names
    if len(regions) > 1:
        yield _Figure("growth", "growth", plot_growth)
    for name in regions[:_MOST_REGIONS_DRAWN]:
        yield _Figure("growth", f"growth_{slug(name)}", partial(plot_growth, region=name))

    yield _Figure("variogram", "variogram", plot_variogram)
    for name, layer in _layers(atlas, overview).items():
        yield _Figure("maps", slug(name), partial(maps.plot_map, layer=layer), MAP_SIZE)

    if atlas.trend:
        yield _Figure("climate", "trend", plot_trend)
    if atlas.model.climate.daily and atlas.model.climate.rate == LEARNED:
        rate = overview.layer("rate").assign_attrs(units="%/°C")
        yield _Figure("climate", "rate", partial(maps.plot_map, layer=rate), MAP_SIZE)

    yield _RESIDUALS
    yield _Figure("validation", "validation", diagnostics.plot_validation)
    if atlas.validation is not None and (atlas.validation["scheme"] == BLOCKS).any():
        by_blocks = partial(diagnostics.plot_validation, scheme=BLOCKS)
        yield _Figure("validation", "validation_blocks", by_blocks)


def _layers(atlas: Atlas, overview: Overview) -> dict[str, xr.DataArray]:
    """The maps by file name: all return periods of the leading duration, and one of the others."""
    leading, periods = atlas.durations[0], overview.maps.periods
    usual, rarest = maps.nearest_period(periods, maps.USUAL_PERIOD), periods[-1]
    layers = {f"{name}_{leading}": overview.layer(name) for name in ("index", "index_se")}
    for duration in atlas_maps(atlas).durations:
        for years in periods if duration == leading else [usual]:
            layers[f"depth_{duration}_T{years:g}"] = overview.layer("depth", duration, years)

    lower, depth, upper = (overview.layer(n, leading, rarest) for n in ("lower", "depth", "upper"))
    half_width = (100 * (upper - lower) / 2 / depth).rename("uncertainty")
    layers[f"uncertainty_{leading}_T{rarest:g}"] = half_width.assign_attrs(units="%")

    if {"1h", "24h"} <= set(overview.maps.durations):
        hour, day = (overview.layer("depth", duration, usual) for duration in ("1h", "24h"))
        ratio = hour.copy(data=hour.to_numpy() / day.to_numpy()).rename("ratio")
        if ratio.max() - ratio.min() > _LEAST_MAPPED_RANGE:
            layers[f"ratio_1h_24h_T{usual:g}"] = ratio.assign_attrs(units="")
    return layers
