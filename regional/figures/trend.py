"""The trend of a network's annual maxima with global warming."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from regional.atlas.atlas import Atlas
from regional.errors import InputError
from regional.figures.arguments import checked_atlas
from regional.figures.style import LINES, axes, titled
from regional.language import translator

_LARGEST_MARKER = 30  # in points squared, for the year with the most gauges
# Years with few gauges scatter widely. Those under this share of the most are not drawn.
_LEAST_SHARE = 0.05


def plot_trend(atlas: Atlas, ax: Axes | None = None, language: str = "en") -> Axes:
    """Plot each year's annual maxima against the usual ones, and their trend with warming.

    Parameters
    ----------
    atlas : Atlas
        An atlas that has a `trend`.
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
    if (trend := checked_atlas(atlas).trend) is None:
        raise InputError("the atlas has no trend", "Fit it to annual maxima of several decades")
    table = trend.table()
    share = table["gauges"] / table["gauges"].max()
    table, share = table[share >= _LEAST_SHARE], share[share >= _LEAST_SHARE]
    ax = axes(ax, _)
    ax.axhline(0, color="0.5", linewidth=0.7)
    ax.scatter(
        table["year"],
        table["departure_pct"],
        3 + _LARGEST_MARKER * share,
        "0.35",
        linewidths=0,
        label=_("Mean of the year (larger with more gauges)"),
    )
    label = _("Trend: {percent:+.1f} % per °C", percent=trend.percent)
    ax.plot(table["year"], table["trend_pct"], color=LINES[1], label=label)
    label = _("90 % interval: {lower:+.1f} to {upper:+.1f}", lower=trend.lower, upper=trend.upper)
    ax.fill_between(
        table["year"],
        table["lower_pct"],
        table["upper_pct"],
        color=LINES[1],
        alpha=0.2,
        linewidth=0,
        label=label,
    )
    ax.xaxis.set_major_formatter("{x:.0f}")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    ax.margins(y=0.2)
    ax.set_xlabel(_("Year"))
    ax.set_ylabel(_("Departure from the usual maximum (%)"))
    ax.set_title(titled(_("Annual maxima and global warming"), trend.duration, _), fontsize=11)
    ax.legend(fontsize=8, frameon=False, loc="upper left")
    return ax
