"""What all plots share: colours that the colour-blind can tell apart, axes and figures."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from regional.arrays import Array
from regional.errors import InputError
from regional.frequency.distributions import gumbel_variate, non_exceedance
from regional.language import Translator
from regional.messages import message

# Okabe and Ito (2008), and Tol's light scheme for areas.
LINES = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
AREAS = (
    "#77AADD",
    "#EE8866",
    "#EEDD88",
    "#FFAABB",
    "#99DDFF",
    "#44BB99",
    "#BBCC33",
    "#AAAA00",
    "#DDDDDD",
)
DASHES = ("-", "--", ":")
PLOT_SIZE = (6.4, 4.2)  # inches


def new_axes(size: tuple[float, float] = PLOT_SIZE) -> Axes:
    """Axes on a figure that pyplot does not keep."""
    return Figure(size, layout="constrained").subplots()


def axes(ax: Axes | None, _: Translator, size: tuple[float, float] = PLOT_SIZE) -> Axes:
    """The given axes, or new ones, in the common style."""
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(figsize=size, layout="constrained")[1]
    elif not isinstance(ax, Axes):
        cause = message("a {kind} cannot be drawn on", kind=type(ax).__name__)
        raise InputError(cause, "Give Matplotlib axes, or none", place="ax")
    ax.grid(color="0.9", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(numbers(_))
    return ax


def numbers(_: Translator) -> FuncFormatter:
    """Tick labels with the language's decimal mark and a true minus sign."""

    def label(value: float, position: int) -> str:
        value = round(value, 9) + 0.0  # adding zero turns −0 into 0
        return _.number(value).replace("-", "−")

    return FuncFormatter(label)


def titled(title: str, duration: str, _: Translator) -> str:
    """A title, followed by the duration if there is one."""
    return f"{title}, {_.duration(duration)}" if duration else title


def log_ticks(axis: Axis, _: Translator) -> None:
    """Label a logarithmic axis at 1, 2 and 5 of each decade."""
    axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(numbers(_))
    axis.set_minor_formatter(NullFormatter())


def period_axis(
    ax: Axes, _: Translator, periods: Sequence[float] = (1.1, 2, 5, 10, 25, 100, 500)
) -> None:
    """Return periods, on the Gumbel variate."""
    ax.set_xticks(gumbel_variate(non_exceedance(periods)), [_.number(years) for years in periods])
    ax.set_xlabel(_("Return period (years)"))


def ordered_colours(count: int) -> Array:
    """Colours from light to dark, for lines that have an order."""
    return colormaps["viridis"](np.linspace(0.85, 0, count))
