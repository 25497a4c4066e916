"""What an atlas's report says about climate: the trend, the rate, and the factors by year."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas
from regional.idf.climate import climate_sentence
from regional.idf.rates import ARR, GIVEN
from regional.idf.warming import LAST_YEAR, RECORDS, SCENARIOS, Climate, this_year, year_of
from regional.language import Translator
from regional.messages import Message, message
from regional.model.model import Model
from regional.model.sensitivity import CLAUSIUS_CLAPEYRON
from regional.report.tables import Columns, Shown, shown

_MID_CENTURY = 2050
_NOTABLE_WARMING = 0.1  # °C, or about 1 % of a depth
_SHOWN_PERIOD = 10  # years; the factors hardly depend on it

_ONE_CLIMATE = message(
    "The durations' records were made at {low:.2f} to {high:.2f} °C. All were moved to the warmest "
    "of these, so that the curves are for one climate."
)
# An atlas of format 1 or 2.
_CLIMATE_BY_DURATION = message(
    "Each duration is for the climate of its own records, from {low:.2f} to {high:.2f} °C. Newer "
    "records hold more of the warming, so their factors are smaller."
)


class ClimateSection(NamedTuple):
    """The line for the summary, the section's paragraphs, and its table of factors."""

    summary: Message
    paragraphs: list[Message]
    factors: Shown


def climate_section(atlas: Atlas, _: Translator) -> ClimateSection:
    """The texts and the table of the report's section on climate."""
    references = list(atlas.model.climate.references.values())
    warming = [atlas.model.climate.warming] if isinstance(atlas.model, Model) else references
    paragraphs = [_about_records(atlas), _about_trend(atlas), _about_rate(atlas)]
    if max(references) - min(references) > _NOTABLE_WARMING:
        text = _ONE_CLIMATE if isinstance(atlas.model, Model) else _CLIMATE_BY_DURATION
        paragraphs.append(message(text, low=min(references), high=max(references)))
    return ClimateSection(climate_sentence(RECORDS, warming, 1), paragraphs, _factors(atlas, _))


def _about_records(atlas: Atlas) -> Message:
    climate = atlas.model.climate
    duration = atlas.durations[0]
    if isinstance(atlas.model, Model):
        duration = max(climate.references, key=climate.references.__getitem__)
    if not climate.years_known:
        return message(
            "The maps and tables are for the climate of the records, whose years are not known."
        )
    return message(
        "The maps and tables are for the climate of the records. At {duration} that is "
        "{warming:.2f} °C of global warming since 1850-1900, as around {year}. In {today} it is "
        "{now:.2f} °C.",
        duration=duration,
        warming=climate.references[duration],
        year=str(year_of(climate.references[duration])),
        today=str(this_year()),
        now=Climate(this_year()).level()[0],
    )


def _about_trend(atlas: Atlas) -> Message:
    if (trend := atlas.trend) is None:
        return message("The data hold too few single years to measure a trend.")
    verdict = message("A steady climate could well give such a trend.")
    if trend.changing:
        verdict = message("A steady climate would give such a trend less than 5 % of the time.")
    return message(
        "Over the whole network, the {duration} maxima change by {percent:+.1f} % for each °C of "
        "global warming. The 90 % interval, which allows for gauges sharing their storms, is "
        "{lower:+.1f} to {upper:+.1f}. {verdict}",
        duration=trend.duration,
        percent=trend.percent,
        lower=trend.lower,
        upper=trend.upper,
        verdict=verdict,
    )


def _about_rate(atlas: Atlas) -> Message:
    sites = atlas.model.terrain.sites(*atlas.findings.network.sample())
    rates = atlas.model.climate.at(sites.xyz).rates_for(RECORDS)
    daily, hourly = float(np.mean(rates.daily.percent)), float(np.mean(rates.hourly.percent))
    if rates.daily.source == GIVEN:
        return message("Other climates use the study's rate, {rate:g} % per °C.", rate=daily)
    if rates.daily.source == ARR:
        return message(
            "Other climates use the published rate of Australian Rainfall and Runoff for a day, "
            "{daily:g} % per °C, and {hourly:.0f} % for an hour.",
            daily=daily,
            hourly=hourly,
        )
    return message(
        "Other climates use a rate that is pooled around each place and drawn toward {prior:g} % "
        "per °C, by which warmer air holds more water. For a day it averages {daily:.1f} %, with "
        "a standard error of {error:.1f}. For an hour it averages {hourly:.1f} %, and rests on the "
        "published rate of Australian Rainfall and Runoff until the records can say more.",
        prior=CLAUSIUS_CLAPEYRON,
        daily=daily,
        error=float(np.mean(rates.daily.deviation)),
        hourly=hourly,
    )


def _factors(atlas: Atlas, _: Translator) -> Shown:
    """The mean factor on the depths at the gauges, today and in each scenario."""
    climates = [Climate(this_year())]
    for year in (_MID_CENTURY, LAST_YEAR):
        climates += [Climate(year, scenario) for scenario in SCENARIOS]
    sites = atlas.model.terrain.sites(*atlas.findings.network.sample())
    usual, periods = f"1h,6h,{atlas.durations[0]}", np.array([_SHOWN_PERIOD])
    rows = []
    for climate in climates:
        found = atlas.model.depths(sites, None, periods, usual, climate)
        assert found.climate is not None
        factors = dict(zip(found.durations, found.climate.factor.mean(axis=(0, 2)), strict=True))
        scenario = (climate.scenario or "").upper()
        rows.append(
            {"year": climate.year, "ssp": scenario, "warming": climate.level()[0]} | factors
        )
    columns: Columns = {
        "year": (_("Year"), str),
        "ssp": (_("Scenario"), str),
        "warming": (_("Global warming (°C)"), 2),
    }
    for duration in found.durations:
        columns[duration] = (_("Factor at {duration}", duration=duration), 2)
    return shown(pd.DataFrame(rows), columns, _)
