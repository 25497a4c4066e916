"""A gauge's annual maxima against each of its estimates."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from regional.arrays import Array
from regional.figures.style import AREAS, DASHES, LINES, axes, period_axis
from regional.frequency.distributions import gumbel_variate
from regional.frequency.positions import plotting_positions
from regional.language import Translator

_TICKS = (1.1, 2, 5, 10, 25, 50, 100)


def plot_estimates(
    maxima: Array, position: str, curves: Mapping[str, pd.DataFrame], ax: Axes, _: Translator
) -> Axes:
    """Maxima in mm at their plotting `position`, and curves by label. The first has its interval.

    A curve has depth_mm, lower_mm, upper_mm, and `f`, the chance that a year stays below.
    """
    ax = axes(ax, _)
    for number, (label, curve) in enumerate(curves.items()):
        variates = gumbel_variate(curve["f"].to_numpy())
        ax.plot(variates, curve["depth_mm"], DASHES[number], color=LINES[number], label=label)
        if number == 0:
            band = ax.fill_between(variates, curve["lower_mm"], curve["upper_mm"], linewidth=0)
            band.set(color=AREAS[0], alpha=0.35, label=_("90 % interval"))
    variates = gumbel_variate(plotting_positions(len(maxima), position))
    ax.plot(variates, np.sort(maxima), "k.", markersize=4, label=_("Annual maxima"))
    period_axis(ax, _, _TICKS)
    ax.set(ylabel=_("Depth (mm)"), ylim=0)
    ax.legend(fontsize=8, loc="upper left")
    return ax
