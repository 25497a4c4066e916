"""Our depths beside those of another equation."""

from __future__ import annotations

import pandas as pd
from matplotlib.axes import Axes

from regional.design.comparison import sliding_minutes
from regional.figures.style import LINES, axes, log_ticks
from regional.language import Translator


def plot_comparison(rows: pd.DataFrame, ax: Axes, _: Translator) -> Axes:
    """The rows of one return period from `Comparison.beside`, against duration."""
    ax, minutes = axes(ax, _), sliding_minutes(rows["duration"])
    band = rows["lower_mm"], rows["upper_mm"]
    ax.fill_between(minutes, *band, color=LINES[0], alpha=0.15, lw=0, label=_("90 % interval"))
    ax.plot(minutes, rows["depth_mm"], "o-", color=LINES[0], ms=3, label=_("This study"))
    ax.plot(
        minutes, rows["compared_mm"], "s--", color=LINES[1], ms=3, label=_("The other equation")
    )
    ax.set(xscale="log", xlabel=_("Duration (min)"), ylabel=_("Depth (mm)"), ylim=(0, None))
    log_ticks(ax.xaxis, _)
    ax.legend(fontsize=8, frameon=False)
    return ax
