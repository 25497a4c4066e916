"""Plots of one place: IDF curves, its record against the fit, and a design storm."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from regional.errors import InputError, some, suggest
from regional.figures.arguments import complete_maxima, drawable_rows, leading_duration
from regional.figures.style import (
    AREAS,
    LINES,
    axes,
    log_ticks,
    ordered_colours,
    period_axis,
    titled,
)
from regional.frequency.distributions import gumbel_probability, gumbel_variate
from regional.frequency.positions import plotting_positions
from regional.frequency.tabulated import VARIATES
from regional.idf.curves import Curves
from regional.language import Translator, translator
from regional.messages import message
from regional.series.durations import parse_duration
from regional.site.study import SiteStudy
from regional.spatial.growth import Z90

_DURATION_TICKS = ("5min", "15min", "1h", "3h", "12h", "24h", "72h", "168h")
_PERIOD_TICKS = (1.1, 2, 5, 10, 25, 100)
_DRAWN_VARIATES = np.linspace(-1.5, 5.6, 80)  # Gumbel variates, from about 1.01 to 270 years
_IDF_REMEDY = message("Give the result of atlas.idf for one point")


def plot_idf(
    table: pd.DataFrame | Curves | SiteStudy,
    beside: pd.DataFrame | None = None,
    ax: Axes | None = None,
    language: str = "en",
) -> Axes:
    """Draw one place's intensity against duration, with a line for each return period.

    Parameters
    ----------
    table : pandas.DataFrame, Curves or SiteStudy
        One point's rows of `Atlas.idf`, the result of `Atlas.at`, or a gauge's study. Only
        sliding durations are drawn.
    beside : pandas.DataFrame, optional
        An atlas's table for the same place, which is drawn dashed.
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
    if isinstance(table, SiteStudy):
        table = table.idf
    elif isinstance(table, Curves):
        table = table.table()
    rows = _sliding_rows(table, "table")
    periods = sorted(set(rows["return_period"]))
    colours = dict(zip(periods, ordered_colours(len(periods)), strict=True))

    ax = axes(ax, _)
    for years in reversed(periods):
        style = {"color": colours[years], "linewidth": 1.5, "label": _.years(years)}
        ax.loglog(*_intensities(rows, years), **style)
    if beside is not None:
        others = _sliding_rows(beside, "beside")
        for years in periods:
            ax.loglog(*_intensities(others, years), "--", color=colours[years], linewidth=0.9)
        ax.plot([], [], "k--", linewidth=0.9, label=_("Atlas"))
    _duration_axis(ax, _)
    log_ticks(ax.yaxis, _)
    ax.set(ylabel=_("Intensity (mm/h)"), title=_("IDF curves"))
    if periods:
        ax.legend(fontsize=8)
    return ax


def _sliding_rows(given: object, place: str) -> pd.DataFrame:
    """The rows of one point's sliding durations, in order of their `minutes`."""
    rows = drawable_rows(given, ["duration", "return_period", "intensity_mm_h"], _IDF_REMEDY, place)
    if rows.duplicated(["duration", "return_period"]).any():
        raise InputError("the table holds more than one point", _IDF_REMEDY, place=place)
    durations = [parse_duration(str(text)) for text in rows["duration"]]
    rows = rows.assign(minutes=[duration.minutes for duration in durations])
    return rows[[not duration.fixed for duration in durations]].sort_values("minutes")


def _intensities(rows: pd.DataFrame, years: float) -> tuple[pd.Series, pd.Series]:
    own = rows[rows["return_period"] == years]
    return own["minutes"], own["intensity_mm_h"]


def _duration_axis(ax: Axes, _: Translator) -> None:
    low, high = ax.get_xlim()
    ticks = {parse_duration(text).minutes: _.duration(text) for text in _DURATION_TICKS}
    inside = {minutes: label for minutes, label in ticks.items() if low <= minutes <= high}
    log_ticks(ax.xaxis, _)
    ax.set_xticks(list(inside), list(inside.values()))
    ax.set_xlabel(_("Duration"))


def plot_probability(
    site: SiteStudy | pd.DataFrame,
    duration: str | None = None,
    beside: pd.DataFrame | None = None,
    ax: Axes | None = None,
    language: str = "en",
) -> Axes:
    """Draw a gauge's annual maxima against return period, with its curve and 90 % interval.

    Parameters
    ----------
    site : SiteStudy or pandas.DataFrame
        A gauge's study, or one gauge's annual maxima. A table has no curve, and is drawn at
        Gringorten's positions.
    duration : str, optional
        An observed duration, such as "1day". By default, the best observed.
    beside : pandas.DataFrame, optional
        The result of `Atlas.idf` at the gauge, which is drawn dashed.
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
    maxima, duration = _gauge_maxima(site, duration)
    ax = axes(ax, _)
    position = "gringorten"
    if isinstance(site, SiteStudy):
        position = site.settings.position
        _draw_fit(ax, site, duration, _)
    variates = gumbel_variate(plotting_positions(len(maxima), position))
    ax.plot(variates, np.sort(maxima["depth_mm"]), "k.", label=_("Annual maxima"))
    if beside is not None:
        rows = drawable_rows(
            beside, ["duration", "return_period", "depth_mm"], _IDF_REMEDY, "beside"
        )
        rows = rows[rows["duration"] == duration]
        if len(rows):
            variates = gumbel_variate(1 - 1 / rows["return_period"])
            ax.plot(variates, rows["depth_mm"], "--", color=LINES[1], label=_("Atlas"))
    period_axis(ax, _, _PERIOD_TICKS)
    ax.set(ylabel=_("Depth (mm)"), title=_.duration(duration), ylim=0)
    ax.legend(fontsize=8, loc="upper left")
    return ax


def _gauge_maxima(site: object, duration: str | None) -> tuple[pd.DataFrame, str]:
    """One gauge's maxima at a duration, by default the best observed; and that duration."""
    if isinstance(site, SiteStudy):
        maxima, observed = site.maxima, site.model.durations
        duration = duration or observed[0]
    else:
        remedy = message("Give one of the results of study_sites, or one gauge's annual maxima")
        maxima = complete_maxima(site, remedy, "site")
        if len(stations := maxima["station"].unique()) > 1:
            cause = message("the table holds several gauges: {names}", names=some(stations))
            raise InputError(cause, remedy, place="site")
        observed = [str(name) for name in maxima["duration"].unique()]
        duration = duration or leading_duration(maxima)[1]
    if duration not in observed:
        raise InputError(
            message("{name} was not observed", name=duration), suggest(str(duration), observed)
        )
    return maxima[maxima["duration"] == duration], duration


def _draw_fit(ax: Axes, site: SiteStudy, duration: str, _: Translator) -> None:
    model = site.model
    at = model.durations.index(duration)
    quantiles = model.distributions[at].quantile(gumbel_probability(_DRAWN_VARIATES))
    depth = model.factors[at] * quantiles
    spread = np.exp(Z90 * np.interp(_DRAWN_VARIATES, VARIATES, model.deviations[at]))
    ax.fill_between(
        _DRAWN_VARIATES,
        depth / spread,
        depth * spread,
        color=AREAS[0],
        alpha=0.35,
        linewidth=0,
        label=_("90 % interval"),
    )
    ax.plot(_DRAWN_VARIATES, depth, color=LINES[0], label=_.label(site.chosen))


def plot_series(
    site: SiteStudy | pd.DataFrame, ax: Axes | None = None, language: str = "en"
) -> Axes:
    """Draw a gauge's annual maxima in order of time, at its best observed duration.

    Parameters
    ----------
    site : SiteStudy or pandas.DataFrame
        A gauge's study, or one gauge's rows of `annual_maxima` or `read_maxima`.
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
    maxima, duration = _gauge_maxima(site, None)
    maxima = drawable_rows(maxima, ["year"], message("Give each maximum's year"), "site")
    ax = axes(ax, _)
    ax.bar(maxima["year"], maxima["depth_mm"], color=LINES[0])
    ax.locator_params(axis="x", integer=True)
    ax.set(xlabel=_("Year"), ylabel=_("Depth (mm)"), title=titled(_("Annual maxima"), duration, _))
    return ax


def plot_storm(storm: pd.DataFrame, ax: Axes | None = None, language: str = "en") -> Axes:
    """Draw a design storm's intensity, block by block.

    Parameters
    ----------
    storm : pandas.DataFrame
        The result of `Curves.storm` or of `hyetograph`.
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
    columns = ["start_min", "end_min", "depth_mm", "intensity_mm_h"]
    remedy = message("Give the result of Curves.storm or of hyetograph")
    storm = drawable_rows(storm, columns, remedy, "storm")
    ax = axes(ax, _)
    ax.bar(
        storm["start_min"],
        storm["intensity_mm_h"],
        width=storm["end_min"] - storm["start_min"],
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
