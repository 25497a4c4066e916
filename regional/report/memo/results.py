"""The memorandum's results: the design rainfall, the IDF table and curves, and the equation."""

from __future__ import annotations

from collections.abc import Sequence
from string import ascii_lowercase

import numpy as np

from regional.figures.curves import plot_idf
from regional.figures.style import LINES
from regional.idf.equation import Segment
from regional.language import Translator
from regional.report.document.blocks import Block, Facts, Formula, Heading, Paragraph, Table
from regional.report.memo.calculation import Calculation
from regional.report.memo.pictures import figure_of, page_axes
from regional.report.memo.wording import (
    basis_in_words,
    in_plain_words,
    intensity_units,
    with_interval,
)
from regional.series.durations import parse_duration


def design_facts(calculation: Calculation, partial: bool, _: Translator) -> list[tuple[str, str]]:
    """The return period, and at a design duration its depth and intensity."""
    years = calculation.brief.return_period
    assert years is not None
    period = _(
        "{years:g} years (a chance of {percent:.3g} % in any year)",
        years=years,
        percent=100 / years,
    )
    if partial:
        period = _("{years:g} years, in the partial-duration series", years=years)
    rows = [(_("Return period"), period)]
    if calculation.duration:
        design = calculation.column.loc[calculation.duration]
        depth = _(
            "{depth:.1f} mm (90 % interval: {lower:.1f} to {upper:.1f} mm)",
            depth=design["depth_mm"],
            lower=design["lower_mm"],
            upper=design["upper_mm"],
        )
        if calculation.adopts_theirs:
            depth = _(
                "{depth:.1f} mm, by the other equation. This study gives {ours}",
                depth=calculation.depth,
                ours=depth,
            )
        intensity = calculation.depth * 60 / parse_duration(calculation.duration).minutes
        rows += [
            (_("Duration"), _.duration(calculation.duration)),
            (_("Design depth"), depth),
            (_("Mean intensity"), intensity_units(intensity, _)),
        ]
    if calculation.discharge:
        flow = _("{flow:.3f} m³/s, by the rational method", flow=calculation.discharge)
        rows.append((_("Peak flow"), flow))
    return rows


def by_duration(
    calculation: Calculation, cells: Sequence[Sequence[str]], caption: str, _: Translator
) -> Table:
    """A table with durations down and return periods across, and the design values marked."""
    found, years = calculation.depths, calculation.brief.return_period
    rows = [[_.duration(text), *row] for text, row in zip(found.durations, cells, strict=True)]
    marked = tuple(
        (row, column + 1)
        for row, text in enumerate(found.durations)
        for column, period in enumerate(found.periods)
        if period == years and calculation.duration in (None, text)
    )
    heads = [_("Duration"), *(_.years(period) for period in found.periods)]
    return Table(caption, heads, rows, marked=marked)


def _depth_table(calculation: Calculation, _: Translator) -> Table:
    found = calculation.depths
    cells = [
        [with_interval(depths, _) for depths in row]
        for row in np.stack([found.depth[0], found.lower[0], found.upper[0]], axis=-1)
    ]
    caption = _("Depth in mm, with its 90 % interval under it, by duration and return period.")
    table = by_duration(calculation, cells, caption, _)
    meanings = [basis_in_words(basis, _) for basis in found.basis[0]]
    letters = dict(zip(dict.fromkeys(meanings), ascii_lowercase, strict=False))
    rows = [[*row, f"({letters[text]})"] for row, text in zip(table.rows, meanings, strict=True)]
    note = " ".join(f"({letter}) {text}" for text, letter in letters.items())
    if others := [in_plain_words(notice, _) for notice in calculation.table_notices]:
        note += " " + _("For other values than the design's: {text}", text=" ".join(others))
    return Table(caption, [*table.heads, _("Basis")], rows, marked=table.marked, note=note)


def table_section(calculation: Calculation, _: Translator) -> list[Block]:
    """Depths with their intervals, intensities, and the curves."""
    cells = [[_.number(value, 1) for value in row] for row in calculation.depths.intensity[0]]
    caption = _("Mean intensity in mm/h. To get l/(s·ha), multiply by 2.778.")
    drawn = calculation.table
    if sum(not parse_duration(text).fixed for text in calculation.depths.durations) < 2:
        drawn = calculation.curves.table(None, calculation.depths.periods)  # those make no curve
    curves = plot_idf(drawn, ax=page_axes(2.9), language=_.language)
    if calculation.duration and not (duration := parse_duration(calculation.duration)).fixed:
        design = calculation.column["intensity_mm_h"][calculation.duration]
        label = _("This study") if calculation.adopts_theirs else _("Design rainfall")
        curves.plot(duration.minutes, design, "o", color=LINES[1], label=label)
        curves.legend(fontsize=8)
    return [
        Heading(_("Intensity, duration and frequency (IDF)")),
        _depth_table(calculation, _),
        by_duration(calculation, cells, caption, _),
        figure_of(curves, _("IDF curves, on logarithmic axes.")),
    ]


def _segment_blocks(segment: Segment, periods: tuple[float, float], _: Translator) -> list[Block]:
    validity = _(
        "from {shortest:g} to {longest:g} min, and from {least:g} to {most:g} years",
        shortest=segment.minutes[0],
        longest=segment.minutes[1],
        least=periods[0],
        most=periods[1],
    )
    error = _(
        "{mean:.1f} % on average, and {worst:.1f} % at worst",
        mean=segment.mapd_pct,
        worst=segment.max_error_pct,
    )
    return [
        Formula(_.formula(str(segment))),
        Facts([(_("Range of validity"), validity), (_("Departure from the table"), error)]),
    ]


def _against_the_table(calculation: Calculation, _: Translator) -> str:
    """What the equation gives for the design rainfall, beside the table's value."""
    years, equation = calculation.brief.return_period, calculation.equation
    if not calculation.duration or years is None:
        return ""
    duration = parse_duration(calculation.duration)
    shortest, longest = equation.segments[0].minutes[0], equation.segments[-1].minutes[1]
    in_range = (
        shortest <= duration.minutes <= longest
        and equation.periods[0] <= years <= equation.periods[1]
    )
    if duration.fixed or not in_range:
        return _("The design rainfall is outside the equation's range, so only the table gives it.")
    fitted = float(equation.intensity(duration.minutes, years))
    exact = calculation.column["intensity_mm_h"][calculation.duration]
    return _(
        "For the design rainfall, the equation gives {fitted:.1f} mm/h and the table "
        "{exact:.1f} mm/h, a difference of {percent:+.1f} %.",
        fitted=fitted,
        exact=exact,
        percent=100 * (fitted / exact - 1),
    )


def equation_blocks(calculation: Calculation, _: Translator) -> list[Block]:
    """The equation with its units, range and error."""
    equation = calculation.equation
    blocks: list[Block] = [
        Paragraph(
            _(
                "The equation was fitted to the curves. In it, i is the intensity in mm/h, T the "
                "return period in years and t the duration in minutes:"
            )
        ),
    ]
    for segment in equation.segments:
        blocks += _segment_blocks(segment, equation.periods, _)
    if calculation.brief.form == "pfafstetter":
        alpha = _("α(t) is the coefficient that Pfafstetter (1957) tabulates by duration.")
        blocks.append(Paragraph(alpha, "note"))
    return blocks


def equation_section(calculation: Calculation, _: Translator) -> list[Block]:
    """The equation, and which of it and the table governs."""
    blocks = [Heading(_("IDF equation")), *equation_blocks(calculation, _)]
    governs = _(
        "Where the two differ, the table governs. The equation summarises it, and is not to be "
        "used outside its range."
    )
    return [*blocks, Paragraph(f"{governs} {_against_the_table(calculation, _)}".strip())]
