"""The chart of when the heavy rain comes."""

from __future__ import annotations

import pandas as pd
from matplotlib.axes import Axes

from regional.figures.style import LINES, axes
from regional.language import Translator
from regional.series.months import NAMES, YEAR, Season


def plot_months(
    table: pd.DataFrame, annual_mm: float, marked: Season | None, ax: Axes, _: Translator
) -> Axes:
    """Each month's depth and interval from a `season_table`, with the `marked` months in colour."""
    ax = axes(ax, _)
    depth = table["depth_mm"]
    colours = [LINES[0] if month in (marked or YEAR) else "0.75" for month in YEAR]
    errors = [depth - table["lower_mm"], table["upper_mm"] - depth]
    ax.bar(YEAR, depth, color=colours, yerr=errors, error_kw={"linewidth": 0.8, "ecolor": "0.2"})
    ax.axhline(annual_mm, color=LINES[1], linestyle="--", linewidth=1, label=_("Whole year"))
    ax.set_xticks(YEAR, [_(name)[:3] for name in NAMES])
    ax.set_ylim(0, 1.2 * max(annual_mm, table["upper_mm"].max()))
    ax.set_ylabel(_("Depth (mm)"))
    ax.grid(axis="x", visible=False)
    ax.legend(fontsize=8, loc="upper right", frameon=False)
    return ax
