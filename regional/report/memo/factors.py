"""The memorandum's section on the factors for the catchment's area and for the climate."""

from __future__ import annotations

from collections.abc import Iterable

from regional.idf.areal import Formula as ArealFormula
from regional.idf.areal import Reduction, formula_named
from regional.idf.catchments import ArealDepths
from regional.idf.rates import ARR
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
    asked = calculation.curves.climate
    climate = _(asked.title)
    if design is not None and not asked.of_records:
        climate += "; " + _("climate factor {factor:.3f}", factor=design["climate_factor"])
    return [(_("Area"), area), (_("Climate"), climate)]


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


def _rate_source(rate: str | float | None, _: Translator) -> str:
    if rate == ARR:
        return _("The rate r is that of Australian Rainfall and Runoff (2024).")
    if isinstance(rate, str) or rate is None:
        return _(
            "Unless the study set another, the rate r is learned from the records' trend where "
            "they allow it, and is otherwise that of Australian Rainfall and Runoff (2024)."
        )
    return _("The rate r was the engineer's choice.")


def _climate_blocks(calculation: Calculation, _: Translator) -> list[Block]:
    asked, used = calculation.curves.climate, calculation.depths.climate
    assert used is not None
    if asked.of_records:
        text = _(
            "The depths are for the climate of the records, which were made at about {warming:.1f} "
            "°C of global warming above 1850-1900. The climate factor is 1.",
            warming=used.warming.mean(),
        )
        return [Paragraph(text)]
    text = _(
        "The depths are for the {climate}, with a global warming W of {warming:.2f} °C above "
        "1850-1900. The records were made at a warming W₀. Their depths are multiplied by the "
        "climate factor c, which grows by r % for each degree:",
        climate=asked.title,
        warming=asked.level()[0],
    )
    caveat = _(
        "The factor is held back where a short duration would overtake a longer one. The intervals "
        "include the errors of the rate and of the warming. This is a scaling by temperature, and "
        "no projection by a climate model."
    )
    rate = _rate_source(asked.rate, _)
    return [Paragraph(text), Formula("c = (1 + r/100)^(W − W₀)"), Paragraph(f"{rate} {caveat}")]


def _factor_rows(calculation: Calculation, _: Translator) -> list[list[str]]:
    column, rows = calculation.column, []

    def row(title: str, values: Iterable[float], digits: int) -> list[str]:
        return [title, *(_.number(value, digits) for value in values)]

    if "areal_factor" in column:
        rows.append(row(_("Areal factor"), column["areal_factor"], 3))
    if not calculation.curves.climate.of_records:
        records = calculation.curves.in_climate().table(column.index.tolist(), [2])
        rows += [
            row("W₀ (°C)", records["warming_c"], 2),
            row("r (%/°C)", column["rate_pct_per_c"], 1),
            row(_("Climate factor"), column["climate_factor"], 3),
        ]
    return rows


def _factor_table(calculation: Calculation, _: Translator) -> list[Block]:
    column = calculation.column
    if not (rows := _factor_rows(calculation, _)):
        return []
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


def factor_section(
    calculation: Calculation, polygon: bool, _: Translator, with_table: bool = True
) -> list[Block]:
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
    return [
        *blocks,
        *_climate_blocks(calculation, _),
        *(_factor_table(calculation, _) if with_table else []),
    ]
