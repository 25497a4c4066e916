"""The options that choose a climate and a season, which every command spells alike."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from regional.cli import options
from regional.cli.console import _, warn
from regional.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from regional.atlas.atlas import Atlas

_OPTIONS = {"year": "--year", "scenario": "--scenario", "warming": "--warming", "rate": "--rate"}

# What `lookup_lines` puts in words, so that a table on the screen can do without it.
IN_WORDS = ["climate", "warming_c", "climate_factor", "life_years", "life_from", "life_to"]

Year = Annotated[
    int | None,
    Option(help="The year whose climate is wanted, to 2100. By default, that of the records."),
]
Scenario = Annotated[
    str | None, Option(help="For a future year: ssp1-2.6, ssp2-4.5, ssp3-7.0 or ssp5-8.5.")
]
Warming = Annotated[
    float | None, Option(help="Global warming in °C above 1850-1900, in place of a year.")
]
Rate = Annotated[
    str | None, Option(help="The rise in % per °C: learned, arr (Australia's) or a number.")
]
Life = Annotated[
    float | None,
    Option(help="A design life in years, for the risk over it. It starts in --year, or now."),
]
Risk = Annotated[
    str | None, Option(help="Find the depth that has this risk over the life, as in 10%.")
]


def chosen(
    year: int | None,
    scenario: str | None,
    warming: float | None,
    rate: str | None,
    life: float | None = None,
    months: str | None = None,
) -> dict[str, Any]:
    """The options, checked, as arguments of `Atlas.idf`, `Curves.in_climate` and the like.

    A design `life` under a scenario starts this year, unless another is given.
    """
    from regional.idf.warming import Climate, this_year

    if life is not None and scenario is not None and year is None and warming is None:
        year = this_year()
    season = options.months(months)
    try:
        return Climate.of(year, scenario, warming, rate, season).keywords()
    except InputError as error:
        raise InputError(error.cause, error.remedy, place=_OPTIONS[error.place]) from None


@dataclass(frozen=True)
class When:
    """These options as one group, for a command that is wrapped `with_groups`."""

    year: Year = None
    scenario: Scenario = None
    warming: Warming = None
    rate: Rate = None
    months: options.Months = None

    def keywords(self, life: float | None = None) -> dict[str, Any]:
        """The options, checked, as `chosen` gives them."""
        return chosen(self.year, self.scenario, self.warming, self.rate, life, self.months)


def sentence(table: pd.DataFrame) -> str:
    """Which climate a table of depths or of equations is for, in the reader's language."""
    from regional.idf.climate import climate_sentence
    from regional.idf.warming import Climate

    climate = Climate.from_label(table["climate"].iloc[0], table.iloc[0].get("months"))
    return _(climate_sentence(climate, table["warming_c"], table["climate_factor"]))


def lookup_lines(table: pd.DataFrame) -> list[str]:
    """The climate of a table of return periods, and the years of its life if that has any."""
    lines = [sentence(table)]
    if "life_from" in table and table["life_from"].notna().all():
        line = _(
            "The risk follows the climate as it changes from {first} to {last}. The return period "
            "is that of {first}.",
            first=str(table["life_from"].iloc[0]),
            last=str(table["life_to"].iloc[0]),
        )
        lines.append(line)
    return lines


def print_for_maps(atlas: Atlas, climate: dict[str, Any]) -> None:
    """Say which climate an atlas's maps are for, as seen at its gauges. Maps carry no notes."""
    from regional.notices import Notice
    from regional.notices import climate as climate_notices

    usual = f"{atlas.durations[0]},1h,24h"
    found = atlas.depths(*atlas.findings.network.sample(), usual=usual, **climate)
    held = [note for note, where in found.notes.items() if isinstance(note, Notice) and where.any()]
    about_rate = {
        climate_notices.PUBLISHED_RATE.code,
        climate_notices.PUBLISHED_HOURLY_RATE.code,
        climate_notices.UNKNOWN_YEARS.code,
    }
    reminders = [note for note in held if note.code == climate_notices.TODAY_IS_WETTER.code]
    # The reminders come in rising order, and the last one speaks for the whole area.
    warn([note for note in held if note.code in about_rate] + reminders[-1:])
    assert found.climate is not None
    print(_(found.climate.sentence()))
