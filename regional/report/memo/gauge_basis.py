"""What a document says of a gauge study: its place, its method and its curves."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from regional.design.nearby import GREATER_STORMS, RARE_YEARS, greatest_of
from regional.frequency.distributions import Distribution
from regional.geography.location import Location
from regional.language import Translator
from regional.report.document.blocks import Block, Formula, Heading, Paragraph, Table
from regional.report.memo import atlas_basis, gauge_record
from regional.report.memo.calculation import Brief, Calculation
from regional.report.memo.contents import Basis, reading_the_results
from regional.report.memo.evidence import meaning
from regional.report.memo.gauge_account import GaugeAccount
from regional.report.memo.gauge_appendix import appendix
from regional.report.memo.gauge_estimates import NAMES, adopted, estimates_section
from regional.report.memo.location import location_section
from regional.report.memo.steps import steps_section
from regional.report.memo.wording import DISTRIBUTIONS, GREEK, fit_in_words, in_plain_words
from regional.series.durations import parse_duration
from regional.site.model import AnySiteModel


def with_choices_of_study(brief: Brief, account: GaugeAccount) -> Brief:
    """The brief with the study's own table and equation, wherever it has only the defaults."""
    chosen = {
        name: account.settings[name]
        for name in ("durations", "return_periods", "form", "objective", "segments")
        if account.settings[name] and getattr(brief, name) == getattr(Brief(), name)
    }
    command = "\n".join(filter(None, [account.command, brief.command]))
    return replace(brief, **chosen, command=command)


def _location(place: Location, account: GaugeAccount, _: Translator) -> list[Block]:
    if np.isnan(place.lat):
        text = _("The gauge's position was not given, so there is no map.")
        return [Heading(_("Location")), Paragraph(text)]
    return location_section(
        place, account.neighbours.astype({"lat": float, "lon": float}), _("Gauge under study"), _
    )


def _parameters(distribution: Distribution, _: Translator) -> str:
    named = distribution.named_parameters().items()
    return "; ".join(f"{GREEK.get(name, name)} = {_.number(value, 4)}" for name, value in named)


def _fits_table(model: AnySiteModel, account: GaugeAccount, _: Translator) -> Table:
    years = account.maxima["duration"].value_counts()
    heads = [_("Duration"), _("Years"), _("Distribution"), _("Parameters")]
    if account.peaks:
        heads += [_("Threshold (mm)"), _("Peaks a year")]
    rows = []
    for duration, fitted in sorted(
        zip(model.durations, model.distributions, strict=True),
        key=lambda pair: parse_duration(pair[0]),
    ):
        name = _("{name}", name=DISTRIBUTIONS[fitted.name])
        row = [_.duration(duration), str(years[duration]), name, _parameters(fitted, _)]
        if peaks := account.peaks.get(duration):
            row += [_.number(peaks["threshold"], 1), _.number(peaks["rate"], 2)]
        rows.append(row)
    note = _("The parameters are as in Hosking and Wallis (1997). A negative k means a heavy tail.")
    return Table(
        _("The distributions fitted to the gauge alone."), heads, rows, (0, 2, 3), note=note
    )


def _own_fit(model: AnySiteModel, account: GaugeAccount, _: Translator) -> list[Block]:
    """How the gauge's own curve was found."""
    if account.peaks:
        sample = _("The peaks over a threshold were fitted, and turned into annual maxima.")
    else:
        sample = _("The largest depth of each year was fitted, for each recorded duration.")
    sentences = [
        _("The record was screened and tested as in the rainfall atlas of CPRM (Pinto 2013)."),
        sample,
        _(
            "For the gauge alone, the distribution is: {name}.",
            name=fit_in_words(account.chosen, _),
        ),
        _reason(account, _),
    ]
    blocks: list[Block] = [Paragraph(" ".join(sentences))]
    if account.scaling:
        text = _(
            "All sliding durations were fitted at once (Koutsoyiannis et al. 1998). With d in "
            "hours and a(T) from the distribution below, the intensity in mm/h is:"
        )
        formula = "i = a(T) / (d + {theta:.4f})^{eta:.4f}".format(**account.scaling)
        blocks += [Paragraph(text), Formula(_.formula(formula))]
    return [*blocks, _fits_table(model, account, _)]


def _reason(account: GaugeAccount, _: Translator) -> str:
    """Why that distribution, without the figures that the table of tests has."""
    reasons = {
        "chosen_in_settings": _("It was the engineer's choice."),
        "highest_p_value": _("Of those tried, it did best in the Anderson-Darling test."),
        "shrunk_shape": _(
            "One record cannot fix the shape of the tail, and the depths allow for the error of "
            "the fit, so they lie a little above the distribution's own."
        ),
        "best_by_indices": _(
            "Of those tried, it did best by the indices of Fechine Sobrinho (2011)."
        ),
    }
    code = getattr(account.reason, "code", "")
    return reasons.get(code) or in_plain_words(account.reason, _)


def _atlas_data(account: GaugeAccount, _: Translator) -> list[Block]:
    if not account.atlas:
        return []
    return [
        Heading(_("The atlas at this gauge"), 2),
        atlas_basis.credit(account.atlas, _),
        atlas_basis.nearest_table(account.neighbours, account.atlas["years_known"], _),
    ]


def _joining(_: Translator) -> Paragraph:
    return Paragraph(
        _(
            "The atlas gives a second estimate from the gauges of the region, by regional "
            "frequency analysis (Hosking and Wallis 1997). The joined estimate weighs the gauge's "
            "level, spread and skewness against the atlas's, each by its own error. Durations "
            "that the gauge did not record come from the atlas, moved toward the gauge's level."
        )
    )


def nearby_of_gauge(account: GaugeAccount, calculation: Calculation, _: Translator) -> list[Block]:
    """For a rare design storm, the gauge's own greatest depths."""
    if (calculation.brief.return_period or 0) < RARE_YEARS:
        return []
    greatest = greatest_of(account.maxima.assign(station="")).sort_values("depth_mm")
    rows = [
        [_.duration(r.duration), _.number(r.depth_mm, 1), str(r.year)]
        for r in greatest.itertuples()
    ]
    table = Table(
        _("The gauge's greatest depths."), [_("Duration"), _("Depth (mm)"), _("Year")], rows
    )
    return [Heading(_("What has fallen nearby")), Paragraph(_(GREATER_STORMS)), table]


def gauge_basis(
    model: AnySiteModel,
    account: GaugeAccount,
    calculation: Calculation,
    km2: float | None,
    _: Translator,
) -> Basis:
    """The basis of a memorandum on one gauge, or without a design return period of its report."""
    place, years = Location(model.lat, model.lon, account.name, km2=km2), account.maxima["year"]
    record = _(
        "{count} years, from {first} to {last}",
        count=years.nunique(),
        first=f"{years.min():.0f}",
        last=f"{years.max():.0f}",
    )
    estimate = _(NAMES[adopted(model)])
    if model.joined:
        estimate = _("{name} (recommended)", name=estimate)
    sections = [
        *_location(place, account, _),
        Heading(_("Data")),
        *gauge_record.data_blocks(account, model.durations[0], _),
        *_atlas_data(account, _),
        *gauge_record.tests_section(account, model.durations[0], _),
        Heading(_("Method")),
        *_own_fit(model, account, _),
        *([_joining(_)] if model.joined else []),
        reading_the_results(_, model.partial_periods),
        *estimates_section(model, account, calculation, _),
        *([meaning(calculation.designs(place), _)] if calculation.duration else []),
        *steps_section(calculation, model.curves, _),
    ]
    is_report = calculation.brief.return_period is None
    return Basis(
        name=_("Gauge {name}", name=account.name),
        facts=[(_("Rain gauge"), account.name), (_("Record"), record), (_("Estimate"), estimate)],
        sections=sections,
        after=nearby_of_gauge(account, calculation, _),
        notices=account.notices,
        partial_periods=model.partial_periods,
        provenance=[atlas_basis.provenance(account.atlas, _)] if account.atlas else [],
        appendix=appendix(account, calculation, _) if is_report else [],
    )
