"""A design storm as a chart that says what it is for."""

from __future__ import annotations

from textwrap import fill

import pandas as pd
from matplotlib.figure import Figure

from regional.figures.style import LINES, axes, new_axes, numbers
from regional.language import Translator

_LETTERS_IN_A_LINE = 105


def storm_chart(storm: pd.DataFrame, lines: list[str], units: str, _: Translator) -> Figure:
    """The blocks' intensities and their running total, in `units`, under some lines of text."""
    rate, rate_title = {
        "mm": ("intensity_mm_h", _("Intensity (mm/h)")),
        "in": ("intensity_in_h", _("Intensity (in/h)")),
        "l/s/ha": ("intensity_l_s_ha", _("Intensity, l/(s·ha)")),
    }[units]
    total, total_title = "cumulative_mm", _("Cumulative (mm)")
    if units == "in":
        total, total_title = "cumulative_in", _("Cumulative (in)")
    ax = axes(new_axes((7, 4.8)), _)
    step = storm["end_min"] - storm["start_min"]
    ax.bar(
        storm["start_min"],
        storm[rate],
        step,
        align="edge",
        color=LINES[0],
        edgecolor="white",
        linewidth=0.4,
    )
    ax.set(xlabel=_("Time (min)"), ylabel=rate_title)
    ax.set_title(
        "\n".join(fill(line, _LETTERS_IN_A_LINE) for line in lines),
        loc="left",
        fontsize=8,
        parse_math=False,
    )
    running = ax.twinx()
    running.plot([0, *storm["end_min"]], [0, *storm[total]], color=LINES[1])
    running.set_ylim(0)
    running.set_ylabel(total_title, color=LINES[1])
    running.yaxis.set_major_formatter(numbers(_))
    running.spines["top"].set_visible(False)
    figure = ax.get_figure(root=True)
    assert figure is not None
    return figure
