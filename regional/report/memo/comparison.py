"""The memorandum's section that sets another equation beside ours."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.design.comparison import GREATER, OURS, THEIRS, Comparison, climate_pct
from regional.figures.comparison import plot_comparison
from regional.idf.other import BETAS, OtherCurves
from regional.idf.warming import warming_between
from regional.language import Translator
from regional.messages import message
from regional.report.document.blocks import Block, Facts, Formula, Heading, Paragraph, Table
from regional.report.memo.calculation import Calculation
from regional.report.memo.pictures import figure_of, page_axes
from regional.report.memo.wording import with_interval

ADOPTED = {
    OURS: message("The design uses this study's depth."),
    THEIRS: message("The design uses the other equation's depth."),
    GREATER: message("The design uses the greater of the two depths."),
}
_NORMAL_YEARS = (1961, 1990)  # the WMO's reference period, as an example for unknown years


def other_blocks(comparison: Comparison, _: Translator) -> list[Block]:
    """The other equation as it was read, and the rule for adopting it."""
    other, blocks = comparison.other, list[Block]()
    if other.name:
        blocks.append(Paragraph(_("It was read from {files}.", files=other.name)))
    if other.table is not None:
        caption = _("The other table, in mm/h. Between its values, logarithms are interpolated.")
        rows = [[_.number(t), *(_.number(i, 1) for i in row)] for t, row in other.table.iterrows()]
        blocks.append(Table(caption, [_("Time (min)"), *map(_.years, other.table.columns)], rows))
    for segment in other.segments:
        first, last = segment.minutes
        text = _("The other equation, in mm/h, for t up to {last:g} min:", last=last)
        if first:
            text = _(
                "The other equation, in mm/h, for t from {first:g} to {last:g} min:",
                first=first,
                last=last,
            )
        blocks += [Paragraph(text), Formula(_.formula(str(segment)))]
        if BETAS[0] in segment.parameters:
            betas = "; ".join(_.number(segment.parameters[name]) for name in BETAS)
            blocks.append(Facts([(_("β at 5, 15 and 30 min"), betas)]))
    rule = _("Its depths get the same areal factor as ours, if any, and no climate factor.")
    return [*blocks, Paragraph(f"{rule} {_(ADOPTED[comparison.adopt])}")]


def _table(rows: pd.DataFrame, calculation: Calculation, _: Translator) -> Table:
    heads = [
        _("Duration"),
        _("This study (mm)"),
        _("The other (mm)"),
        _("Difference (%)"),
        _("Within our interval"),
    ]
    cells = [
        [
            _.duration(row.duration),
            with_interval((row.depth_mm, row.lower_mm, row.upper_mm), _),
            _.number(row.compared_mm, 1),
            _.number(row.difference_pct, 1),
            _.label(row.within_interval) or "–",
            *([] if np.isnan(row.climate_pct) else [_.number(row.climate_pct, 1)]),
        ]
        for row in rows.itertuples()
    ]
    if rows["climate_pct"].notna().any():
        heads.append(_("Due to climate (%)"))
    marked = tuple(
        (at, 2 if row.adopted == THEIRS else 1)
        for at, row in enumerate(rows.itertuples())
        if row.duration == calculation.duration
    )
    caption = _("The two depths at {years:g} years.", years=calculation.years)
    note = _("The difference is how far ours lies above the other. A dash is outside its range.")
    return Table(caption, heads, cells, marked=marked, note=note)


def _verdict(rows: pd.DataFrame, other: OtherCurves, _: Translator) -> str:
    """On the first of these rows: the gap, the interval and the climate."""
    row = rows.iloc[0]
    sentences = [
        _(
            "At {span}, this study gives {ours:.1f} mm and the other {theirs:.1f} mm, a difference "
            "of {percent:+.1f} %.",
            span=_.duration(row["duration"]),
            ours=row["depth_mm"],
            theirs=row["compared_mm"],
            percent=row["difference_pct"],
        ),
        _(
            "The other lies within our 90 % interval, so the error of our estimate can explain "
            "the gap."
        )
        if row["within_interval"] == "yes"
        else _(
            "The other lies outside our 90 % interval, so the error of our estimate alone is "
            "unlikely to explain the gap."
        ),
    ]
    first, last = other.years or _NORMAL_YEARS
    warming = float(warming_between(first, last))
    climate = climate_pct(rows, warming).iloc[0]
    if not other.years:
        sentences.append(
            _("The years of its records were not given, so the following is only an example.")
        )
    text = _(
        "Records of {first} to {last} were made at {theirs:.2f} °C of global warming, and our "
        "depth is for {ours:.2f} °C. At {rate:.1f} % for each degree, that makes {climate:+.1f} %, "
        "and leaves a difference of {rest:+.1f} %.",
        first=str(first),
        last=str(last),
        theirs=warming,
        ours=row["warming_c"],
        rate=row["rate_pct_per_c"],
        climate=climate,
        rest=100 * ((100 + row["difference_pct"]) / (100 + climate) - 1),
    )
    return " ".join([*sentences, text])


def comparison_section(calculation: Calculation, _: Translator) -> list[Block]:
    """Both in a table and a chart, and what the gap means. Nothing without another equation."""
    if (comparison := calculation.brief.comparison) is None:
        return []
    rows = comparison.beside(calculation.column.reset_index())
    blocks = [Heading(_("Comparison with another equation")), *other_blocks(comparison, _)]
    covered = rows.dropna(subset="compared_mm")
    if covered.empty:
        return blocks
    design = covered[covered["duration"] == (calculation.duration or "1h")]
    chart = plot_comparison(covered, page_axes(2.6), _)
    return [
        *blocks,
        _table(rows, calculation, _),
        Paragraph(_verdict(design if len(design) else covered, comparison.other, _)),
        figure_of(chart, _("The two depths at {years:g} years.", years=calculation.years)),
    ]
