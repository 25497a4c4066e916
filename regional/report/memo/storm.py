"""The memorandum's design storm."""

from __future__ import annotations

import math

import pandas as pd

from regional.figures.curves import plot_storm
from regional.idf.patterns import FIXED_SHAPES
from regional.idf.storms import describe_pattern
from regional.language import Translator
from regional.report.document.blocks import Block, Heading, Paragraph, Table
from regional.report.memo.calculation import Calculation
from regional.report.memo.pictures import figure_of, page_axes

_MOST_IN_ONE_RUN = 8  # more blocks than this are set in two runs, side by side


def _blocks_table(storm: pd.DataFrame, _: Translator) -> Table:
    heads = [_("Time (min)"), _("Depth (mm)"), _("Intensity (mm/h)"), _("Cumulative (mm)")]
    rows = [
        [
            f"{_.number(round(block.start_min, 2))}–{_.number(round(block.end_min, 2))}",
            _.number(block.depth_mm, 2),
            _.number(block.intensity_mm_h, 1),
            _.number(block.cumulative_mm, 2),
        ]
        for block in storm.itertuples()
    ]
    caption = _("Blocks of the design storm.")
    if len(rows) <= _MOST_IN_ONE_RUN:
        return Table(caption, heads, rows)
    half = math.ceil(len(rows) / 2)
    later = [*rows[half:], [""] * len(heads)]
    paired = [left + right for left, right in zip(rows[:half], later, strict=False)]
    return Table(caption, heads * 2, paired, text_columns=(0, len(heads)))


def storm_section(calculation: Calculation, _: Translator) -> list[Block]:
    """The storm's pattern, its chart and its blocks. A report has no such section."""
    storm, brief = calculation.storm, calculation.brief
    heading = Heading(_("Design storm (hyetograph)"))
    if brief.return_period is None or (storm is None and brief.drainage):
        return []
    if storm is None or calculation.storm_duration is None:
        return [
            heading,
            Paragraph(_("Daily readings give no hyetograph. It needs a duration in hours.")),
        ]
    sentences = [
        _(
            "The storm lasts {span}, has a return period of {years:g} years and totals "
            "{total:.1f} mm, in blocks of {step:g} min.",
            span=_.duration(calculation.storm_duration),
            years=brief.return_period,
            total=calculation.depth,
            step=round(storm["end_min"].iloc[0], 2),
        )
    ]
    if calculation.adopts_theirs:
        sentences.append(_("It is built from the other equation."))
    if not calculation.duration:
        sentences.insert(0, _("No design duration was set, so a long storm is given."))
    pattern = describe_pattern(brief.pattern, storm["end_min"].iloc[-1])
    sentences.append(_("Its pattern is: {pattern}.", pattern=pattern))
    if brief.pattern not in FIXED_SHAPES:
        sentences.append(
            _(
                "The blocks come from the IDF curve, and peak at {percent:.0f} % of the storm.",
                percent=100 * brief.peak,
            )
        )
    chart = plot_storm(storm, page_axes(2.4), _.language)
    return [
        heading,
        Paragraph(" ".join(sentences)),
        figure_of(chart, _("Hyetograph of the design storm.")),
        _blocks_table(storm, _),
    ]
