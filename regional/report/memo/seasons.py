"""The memorandum's section on the season, and on when the heavy rain comes."""

from __future__ import annotations

from regional.design.scheduling import season_table
from regional.errors import InputError
from regional.figures.seasons import plot_months
from regional.idf.climate import season_sentence
from regional.language import Translator
from regional.report.document.blocks import Block, Heading, Paragraph
from regional.report.memo.calculation import Calculation
from regional.report.memo.pictures import figure_of, page_axes
from regional.series.months import YEAR, Season, parse_months, season_title

_USUAL_PERIOD = 10  # years, as is common for temporary works


def months_of(calculation: Calculation) -> Season | None:
    """The months that the depths are for, be they asked for or those of the records."""
    used = calculation.depths.climate
    return used.climate.months if used else None


def season_facts(calculation: Calculation, _: Translator) -> list[tuple[str, str]]:
    """The summary's row for a season; none for the whole year."""
    months = months_of(calculation)
    return [(_("Season"), _(season_sentence(months)))] if months else []


def _safest(calculation: Calculation, months: Season, duration: str, _: Translator) -> Paragraph:
    table = season_table(calculation.curves, duration, length=len(months))
    best = table.loc[table["rank"].idxmin()]
    own = calculation.curves.return_periods({duration: best["harmful_mm"]})["return_period"].item()
    text = _(
        "The whole year's 2-year depth of {duration} is {depth:.1f} mm. The chance that it is "
        "exceeded in this season is {own:.2g} %. For a job of this length it is least in {months}: "
        "{least:.2g} %.",
        duration=_.duration(duration),
        depth=best["harmful_mm"],
        own=100 / own,
        months=season_title(parse_months(best["months"])),
        least=100 * best["risk"],
    )
    return Paragraph(text)


def season_section(calculation: Calculation, _: Translator) -> list[Block]:
    """The chart by month, and how a season's depths arise; nothing without monthly maxima."""
    curves, months, names = calculation.curves, months_of(calculation), calculation.depths.durations
    duration = calculation.duration or next((d for d in ("1day", "24h") if d in names), names[-1])
    years = calculation.brief.return_period or _USUAL_PERIOD
    try:
        annual = curves.in_season(YEAR).depths([duration], [years]).depth.item()
    except InputError as error:
        if error.place != "months":
            raise
        return []
    table = season_table(curves, duration, years)
    caption = _(
        "The {years:g}-year depth of {duration} in each month alone, with its 90 % interval.",
        years=years,
        duration=_.duration(duration),
    )
    chart = figure_of(plot_months(table, annual, months, page_axes(2.4), _), caption)
    blocks: list[Block] = [Heading(_("When the heavy rain comes")), chart]
    if months:
        text = _(
            "A season's depth is the whole year's times a season factor, which comes from the "
            "gauges' monthly maxima. At {duration} and {years:g} years it is {factor:.3f}. It is "
            "already in every result.",
            duration=_.duration(duration),
            years=years,
            factor=curves.depths([duration], [years]).depth.item() / annual,
        )
        blocks += [Paragraph(text), _safest(calculation, months, duration, _)]
    return blocks
