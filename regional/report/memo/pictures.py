"""Plots as the figures of a document."""

from __future__ import annotations

import io

import matplotlib.figure
from matplotlib.axes import Axes

from regional.figures.style import new_axes
from regional.report.document.blocks import Figure

_DPI = 200  # sharp on paper
_CM_PER_INCH = 2.54


def page_axes(height: float = 3.0) -> Axes:
    """Axes nearly as wide as the text, and this many inches high."""
    return new_axes((6.2, height))


def figure_of(plot: Axes | matplotlib.figure.Figure, caption: str) -> Figure:
    """The plot at its own size. The caption takes the place of its title."""
    if isinstance(plot, Axes):
        plot.set_title("")
        plot.tick_params(labelsize=8)
        for axis in (plot.xaxis, plot.yaxis):
            axis.label.set_fontsize(9)
    figure = plot.get_figure(root=True)
    assert figure is not None
    figure.savefig(content := io.BytesIO(), format="png", dpi=_DPI)
    return Figure(caption, content.getvalue(), round(figure.get_figwidth() * _CM_PER_INCH, 1))
