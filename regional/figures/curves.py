"""Plots of one place: IDF curves, its record against the fit, and a design storm."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from regional.errors import InputError, suggest
from regional.figures.style import AREAS, LINES, axes, log_ticks, ordered_colours, period_axis
from regional.frequency.distributions import gumbel_probability, gumbel_variate
from regional.frequency.positions import plotting_positions
from regional.language import translator
from regional.series.durations import parse_duration
from regional.site.model import VARIATES
from regional.site.study import SiteStudy
from regional.spatial.growth import Z90

_TICKS = ("5min", "15min", "1h", "3h", "12h", "24h", "72h", "168h")


def plot_idf(
    table: pd.DataFrame,
    beside: pd.DataFrame | None = None,
    ax: Axes | None = None,
    language: str = "en",
) -> Axes:
    """The sliding durations of one point's `idf` table. An atlas's table `beside` it is dashed."""
    _, periods = translator(language), sorted(set(table["return_period"]), reverse=True)
    ax = axes(ax, _)
    for rows, dashes in ((table, "-"), (beside, "--")):
        if rows is None:
            continue
        durations = rows["duration"].map(parse_duration)
        rows = rows.assign(minutes=[d.minutes for d in durations])[
            [not d.fixed for d in durations]
        ].sort_values("minutes")
        for years, colour in zip(periods, ordered_colours(len(periods))[::-1], strict=True):
            own, label = (
                rows[rows["return_period"] == years],
                _(f"{years:g} years") if dashes == "-" else None,
            )
            ax.loglog(
                own["minutes"],
                own["intensity_mm_h"],
                dashes,
                color=colour,
                linewidth=1.5 if label else 0.9,
                label=label,
            )
    if beside is not None:
        ax.plot([], [], "k--", linewidth=0.9, label=_("Atlas"))
    low, high = ax.get_xlim()
    ticks = [text for text in _TICKS if low <= parse_duration(text).minutes <= high]
    log_ticks(ax.xaxis, _)
    log_ticks(ax.yaxis, _)
    ax.set_xticks(
        [parse_duration(text).minutes for text in ticks], [_.duration(text) for text in ticks]
    )
    ax.set(xlabel=_("Duration"), ylabel=_("Intensity (mm/h)"), title=_("IDF curves"))
    ax.legend(fontsize=8)
    return ax


def plot_probability(
    site: SiteStudy,
    duration: str | None = None,
    beside: pd.DataFrame | None = None,
    ax: Axes | None = None,
    language: str = "en",
) -> Axes:
    """A gauge's annual maxima, its curve and interval, and an atlas's `idf` table `beside`."""
    _, model = translator(language), site.model
    duration = duration or model.durations[0]
    if duration not in model.durations:
        raise InputError(f"{duration} was not observed", suggest(duration, model.durations))
    ax, at, y = axes(ax, _), model.durations.index(duration), np.linspace(-1.5, 5.6, 80)
    depth = model.factors[at] * model.distributions[at].quantile(gumbel_probability(y))
    spread = np.exp(Z90 * np.interp(y, VARIATES, model.deviations[at]))
    ax.fill_between(
        y,
        depth / spread,
        depth * spread,
        color=AREAS[0],
        alpha=0.35,
        linewidth=0,
        label=_("90 % interval"),
    )
    ax.plot(y, depth, color=LINES[0], label=site.chosen)
    seen = np.sort(site.maxima["depth_mm"][site.maxima["duration"] == duration])
    ax.plot(
        gumbel_variate(plotting_positions(len(seen), site.settings.position)),
        seen,
        "k.",
        label=_("Annual maxima"),
    )
    if beside is not None and len(rows := beside[beside["duration"] == duration]):
        ax.plot(
            gumbel_variate(1 - 1 / rows["return_period"]),
            rows["depth_mm"],
            "--",
            color=LINES[1],
            label=_("Atlas"),
        )
    period_axis(ax, _, (1.1, 2, 5, 10, 25, 100))
    ax.set(ylabel=_("Depth (mm)"), title=_.duration(duration), ylim=0)
    ax.legend(fontsize=8, loc="upper left")
    return ax


def plot_series(site: SiteStudy, ax: Axes | None = None, language: str = "en") -> Axes:
    """A gauge's annual maxima in order of time."""
    _, duration = translator(language), site.model.durations[0]
    ax, rows = axes(ax, _), site.maxima[site.maxima["duration"] == duration]
    ax.bar(rows["year"], rows["depth_mm"], color=LINES[0])
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    ax.set(
        xlabel=_("Year"),
        ylabel=_("Depth (mm)"),
        title=f"{_('Annual maxima')}, {_.duration(duration)}",
    )
    return ax


def plot_storm(storm: pd.DataFrame, ax: Axes | None = None, language: str = "en") -> Axes:
    _ = translator(language)
    ax = axes(ax, _)
    ax.bar(
        storm["start_min"],
        storm["intensity_mm_h"],
        storm["end_min"] - storm["start_min"],
        align="edge",
        color=LINES[0],
        edgecolor="white",
    )
    total = _.number(storm["depth_mm"].sum(), 1)
    ax.set(
        xlabel=_("Time (min)"),
        ylabel=_("Intensity (mm/h)"),
        title=f"{_('Design storm')}, {total} mm",
    )
    return ax
