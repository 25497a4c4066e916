"""Puts a memorandum's sections in order."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from regional.atlas.atlas import Atlas
from regional.geography.location import Location
from regional.language import Translator
from regional.report.document.blocks import (
    Block,
    Bullets,
    Document,
    Facts,
    Heading,
    Paragraph,
    Signature,
)
from regional.report.memo import atlas_basis, evidence
from regional.report.memo.back_matter import back_matter
from regional.report.memo.calculation import Brief, Calculation
from regional.report.memo.comparison import comparison_section
from regional.report.memo.factors import factor_facts, factor_section
from regional.report.memo.location import location_section, place_name
from regional.report.memo.results import (
    design_facts,
    equation_blocks,
    equation_section,
    table_section,
)
from regional.report.memo.seasons import months_of, season_facts, season_section
from regional.report.memo.steps import steps_section
from regional.report.memo.storm import storm_section
from regional.report.memo.wording import in_plain_words, without_folders
from regional.series.months import Season, season_title
from regional.version import __version__

_LONGEST_IN_FOOTER = 70


@dataclass(frozen=True)
class Basis:
    """The parts that differ between a place of an atlas and a gauge.

    `sections` say where the place is, and what its depths rest on. `facts` open the summary,
    and `after` follows the results.
    """

    name: str
    facts: list[tuple[str, str]]
    sections: list[Block]
    notices: Sequence[str] = ()
    provenance: Sequence[tuple[str, str]] = ()
    polygon: bool = False
    partial_periods: bool = False
    appendix: Sequence[Block] = ()
    after: Sequence[Block] = ()


def reading_the_results(_: Translator, partial: bool = False) -> Paragraph:
    """What durations, return periods and intervals mean. `partial` periods count every storm."""
    durations = _(
        "A duration in hours may begin at any time, while one in days is made of readings at a "
        "fixed hour, and gives less rain. Durations without records are interpolated or derived "
        "from the recorded ones, as the table of depths says for each."
    )
    period = _(
        "A depth with a return period of T years has a chance of 1 in T of being exceeded in any "
        "year."
    )
    if partial:
        period = _(
            "Return periods are those of a partial-duration series: on average, one storm in T "
            "years exceeds the depth."
        )
    interval = _(
        "Its 90 % interval shows how uncertain the estimate is: the true depth lies within it nine "
        "times in ten."
    )
    return Paragraph(f"{durations} {period} {interval}")


def atlas_steps(
    atlas: Atlas, place: Location, calculation: Calculation, _: Translator
) -> list[Block]:
    """The calculation of a point or a catchment of an atlas."""
    if place.shape is None:
        return steps_section(calculation, atlas.at(place.lat, place.lon, place.elevation), _)
    return steps_section(calculation, atlas.at(place.lat, place.lon), _, (atlas, place))


def atlas_place(atlas: Atlas, place: Location, calculation: Calculation, _: Translator) -> Basis:
    """The basis of a memorandum on a point or a catchment of an atlas."""
    gauges, designs = atlas_basis.gauges_around(atlas, place), calculation.designs(place)
    label = _("Project site") if place.shape is None else _("Catchment")
    sections = [
        *location_section(place, gauges, label, _),
        Heading(_("Data")),
        *atlas_basis.data_blocks(atlas, gauges, _),
        Heading(_("Method")),
        *atlas_basis.method_blocks(atlas, place, _),
        reading_the_results(_),
        *evidence.error_blocks(atlas, designs, _),
        *atlas_steps(atlas, place, calculation, _),
    ]
    name = place_name(place, _)
    provenance = [atlas_basis.provenance(atlas_basis.describe_atlas(atlas), _)]
    facts, nearby = [(_("Place"), name)], evidence.nearby_blocks(atlas, designs, _)
    return Basis(name, facts, sections, (), provenance, place.shape is not None, after=nearby)


def _summary(basis: Basis, calculation: Calculation, warnings: int, _: Translator) -> list[Block]:
    rows = list(basis.facts)
    if calculation.brief.return_period is not None:
        rows += design_facts(calculation, basis.partial_periods, _)
    rows += season_facts(calculation, _) + factor_facts(calculation, _)
    count = _("{count}, to be read before use (see Warnings)", count=warnings)
    rows.append((_("Warnings"), count if warnings else _("no warning")))
    if calculation.brief.return_period is not None:
        return [Heading(_("Design rainfall")), Facts(rows)]
    # With no design value to lead with, a report leads with its equation.
    return [Heading(_("Summary")), Facts(rows), *equation_blocks(calculation, _)]


def warnings_section(notices: dict[str, str], brief: Brief, _: Translator) -> list[Block]:
    """The notices in words, each with its severity."""
    remarks = [text for text, severity in notices.items() if severity == "info"]
    warnings = [text for text in notices if text not in remarks]
    blocks: list[Block] = [Heading(_("Warnings"))]
    blocks.append(
        Bullets(warnings) if warnings else Paragraph(_("The calculation gave no warning."))
    )
    if remarks:
        blocks += [Paragraph(_("Remarks:")), Bullets(remarks)]
    limit = _(
        "These results are statistical estimates, and no official standard. Where an authority "
        "prescribes an equation for the place, compare the two."
    )
    if brief.comparison:
        limit = _("These results are statistical estimates, and no official standard.")
    return [*blocks, Paragraph(limit)]


def _reproduction(
    provenance: Sequence[tuple[str, str]], command: str, _: Translator
) -> list[Block]:
    rows = [
        (_("Program"), _("regional-idf, version {version}", version=__version__)),
        *provenance,
        (_("Date of calculation"), datetime.date.today().strftime(_("%Y-%m-%d"))),
    ]
    blocks: list[Block] = [Heading(_("Reproducing the calculation")), Facts(rows)]
    if command:
        blocks.append(Paragraph(_("This command gives the same results:")))
        blocks += [Paragraph(without_folders(line), "code") for line in command.splitlines()]
    return blocks


def _signature(_: Translator) -> list[Block]:
    labels = [
        _("Engineer in charge"),
        _("Professional registration"),
        _("Place and date"),
        _("Signature"),
    ]
    return [Heading(_("Technical responsibility")), Signature(labels)]


def memorandum_of(basis: Basis, calculation: Calculation, _: Translator) -> Document:
    """The whole document. Without a design return period it is a report, with nothing to sign."""
    notices = [*basis.notices, *calculation.notices]
    worded = {in_plain_words(notice, _): getattr(notice, "severity", "") for notice in notices}
    warnings = sum(severity != "info" for severity in worded.values())
    body = [
        *_summary(basis, calculation, warnings, _),
        *basis.sections,
        *table_section(calculation, _),
        *equation_section(calculation, _),
        *comparison_section(calculation, _),
        *factor_section(calculation, basis.polygon, _),
        *season_section(calculation, _),
        *storm_section(calculation, _),
        *basis.after,
        *warnings_section(worded, calculation.brief, _),
        *basis.appendix,
    ]
    return finished(
        body, calculation.brief, basis.name, basis.provenance, months_of(calculation), _
    )


def finished(
    body: list[Block],
    brief: Brief,
    name: str,
    provenance: Sequence[tuple[str, str]],
    months: Season | None,
    _: Translator,
) -> Document:
    """The document with its references and closing. `name` is its title if the brief has none."""
    closing = _reproduction(provenance, brief.command, _)
    kind = _("Study of intense rainfall")
    if brief.return_period is not None:
        kind = _("Calculation memorandum: design rainfall")
        closing += _signature(_)
    if months:
        kind += f" ({_(season_title(months))})"
    title = brief.title or name
    short = title if len(title) <= _LONGEST_IN_FOOTER else f"{title[:_LONGEST_IN_FOOTER]}…"
    blocks = [*body, *back_matter([*body, *closing], _), *closing]
    return Document(_.language, kind, title, f"{kind} · {short}", _("Table"), _("Figure"), blocks)
