"""The memorandum's section on the factors for the catchment's area and for the climate."""

from __future__ import annotations

from regional.idf.areal import Formula as ArealFormula
from regional.idf.areal import Reduction, formula_named
from regional.idf.catchments import ArealDepths
from regional.language import Translator
from regional.report.document.blocks import Block, Formula, Heading, Paragraph, Table
from regional.report.memo.calculation import Calculation
from regional.report.memo.location import area_text


def _reduction(calculation: Calculation) -> Reduction | None:
    found = calculation.depths
    return found.reduction if isinstance(found, ArealDepths) else None


def factor_facts(calculation: Calculation, _: Translator) -> list[tuple[str, str]]:
    """The area and the climate that the depths are for, with the design duration's factors."""
    design = calculation.column.loc[calculation.duration] if calculation.duration else None
    area = _("a point, with no areal reduction")
    if reduction := _reduction(calculation):
        area = _("the mean over {area}", area=area_text(reduction.km2[0], _))
        if design is not None:
            area += "; " + _("areal factor {factor:.3f}", factor=design["areal_factor"])
    return [(_("Area"), area), (_("Climate"), _("climate of the records"))]


def _area_blocks(reduction: Reduction, formula: ArealFormula, _: Translator) -> list[Block]:
    if reduction.name == "none":
        return [Paragraph(_("By the engineer's choice, no areal reduction is applied."))]
    text = _(
        "A storm is not equally intense all over a catchment. The depths at points are therefore "
        "multiplied by the areal factor f of {source}, for an area A of {area}:",
        source=formula.source,
        area=area_text(reduction.km2[0], _),
    )
    note = _(
        "t is the duration in minutes and T the return period in years. The formula was not "
        "fitted to these records, and its own error is not in the intervals."
    )
    lines = [Formula(_.decimals(line)) for line in formula.text.splitlines()]
    return [Paragraph(text), *lines, Paragraph(note, "note")]


def _factor_table(calculation: Calculation, _: Translator) -> list[Block]:
    column = calculation.column
    titles = {"areal_factor": _("Areal factor")}
    shown = [name for name in titles if name in column and (column[name] != 1).any()]
    if not shown:
        return []
    rows = [[titles[name], *(_.number(value, 3) for value in column[name])] for name in shown]
    caption = _(
        "Factors by duration, at {years:g} years. They are already in every result.",
        years=column["return_period"].iloc[0],
    )
    marked = tuple(
        (row, at + 1)
        for row in range(len(rows))
        for at, duration in enumerate(column.index)
        if duration == calculation.duration
    )
    return [Table(caption, [_("Duration"), *map(_.duration, column.index)], rows, marked=marked)]


def factor_section(calculation: Calculation, polygon: bool, _: Translator) -> list[Block]:
    """What was done for area and climate. With a `polygon`, depths were averaged over it."""
    blocks: list[Block] = [Heading(_("Area and climate"))]
    if polygon:
        blocks.append(
            Paragraph(_("The depths were estimated all over the catchment, and averaged."))
        )
    if reduction := _reduction(calculation):
        blocks += _area_blocks(reduction, formula_named(reduction.name), _)
    else:
        text = _(
            "The depths are for a point: the areal factor is 1. They overstate the mean depth "
            "over a catchment of more than about 10 km²."
        )
        blocks.append(Paragraph(text))
    text = _("The depths are for the climate of the records: the climate factor is 1.")
    return [*blocks, Paragraph(text), *_factor_table(calculation, _)]
