"""The command that says when the heavy rain comes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

from typer import Option

from regional.cli import climate, options
from regional.cli.console import _, warn, words
from regional.cli.option_groups import with_groups
from regional.cli.queries import Source
from regional.cli.results import deliver, state
from regional.cli.subjects import Subject, answer_each, area_line, place_line, stacked
from regional.cli.where import Where

if TYPE_CHECKING:
    import pandas as pd

_ON_SCREEN = [
    "months", "depth_mm", "lower_mm", "upper_mm", "risk", "risk_lower", "risk_upper", "rank",
]  # fmt: skip


def _lines(subject: Subject, table: pd.DataFrame, where: Where) -> list[str]:
    """What the table is for, and its safest months."""
    from regional.series.months import parse_months, season_title

    best = table.loc[table["rank"].idxmin()]
    return [
        place_line(subject.place),
        area_line(subject.place, where.reduction),
        climate.sentence(table.drop(columns="months")),
        _(
            "The {period:g}-year depth of {duration}",
            period=best["return_period"],
            duration=best["duration"],
        ),
        _("Basis: {basis}.", basis=words().label(best["basis"])),
        _(
            "Safest: {months}, with a chance of {percent:.2g} % that {depth:g} mm is exceeded. "
            "The worst start has {worst:.2g} %.",
            months=season_title(parse_months(best["months"])),
            percent=100 * best["risk"],
            depth=best["harmful_mm"],
            worst=100 * table["risk"].max(),
        ),
    ]


@with_groups
def seasons(
    source: Source,
    where: Where,
    duration: Annotated[str, Option(help="One duration, such as 2h or 1day.")] = "1day",
    return_period: Annotated[float, Option(help="Years.")] = 10,
    length: Annotated[int, Option(min=1, max=12, help="The job's length in months.")] = 1,
    depth: Annotated[
        str | None, Option(help="The mm that would harm the job; by default, the 2-year depth.")
    ] = None,
    year: climate.Year = None,
    scenario: climate.Scenario = None,
    warming: climate.Warming = None,
    rate: climate.Rate = None,
    format: options.Format = "table",
    out: options.TableOut = None,
) -> None:
    """When the heavy rain comes, and the safest months for a job."""
    from regional.design.scheduling import season_table

    harmful = None if depth is None else options.number(depth, "--depth")
    on_screen = format == "table" and out is None and not where.file

    def compared(subject: Subject) -> pd.DataFrame:
        own = subject.request
        span, years = own.duration or duration, own.period or return_period
        table = season_table(subject.curves, span, years, length, harmful)
        state(_lines(subject, table, where), on_screen)
        return table.assign(point=own.point, lat=subject.place.lat, lon=subject.place.lon)

    when = climate.chosen(year, scenario, warming, rate)
    sheet, tables = answer_each(source, where, when, compared)
    whole = stacked(tables)
    warn(whole["note"])
    deliver(whole[_ON_SCREEN] if on_screen else whole, sheet, where, format, out)
