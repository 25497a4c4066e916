"""The command that rates an observed rainfall."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from regional.cli import options
from regional.cli.climate import IN_WORDS, Life, Risk, When, lookup_lines
from regional.cli.console import _, warn, words
from regional.cli.nearby import print_nearby
from regional.cli.option_groups import with_groups
from regional.cli.queries import Source
from regional.cli.results import deliver, state
from regional.cli.subjects import Subject, answer_each, area_line, place_line, stacked
from regional.cli.where import Where
from regional.errors import InputError
from regional.messages import message
from regional.notices import products as products_notices

if TYPE_CHECKING:
    import pandas as pd

    from regional.idf.curves import Curves


def _storm_depths(file: Path, date_order: Any, curves: Curves) -> dict[str, float]:
    """A recorded storm's greatest depth in mm, at each duration that the curves reach."""
    from regional.idf.rarity import storm_maxima
    from regional.io.dialect import Dialect
    from regional.io.rain_series import read_records

    series, notices = read_records([file], Dialect(date_order))
    if len(series) > 1:
        raise InputError(
            message("there are {count} gauges", count=len(series)),
            "Give the storm at one",
            file=file,
        )
    seen = storm_maxima(series[0])
    reached = curves.depths().durations
    if beyond := [duration for duration in seen if duration not in reached]:
        notices.append(products_notices.STORM_DURATIONS_OUT_OF_REACH(durations=", ".join(beyond)))
    warn(notices)
    return {duration: seen[duration] for duration in reached if duration in seen}


def _with_place(table: pd.DataFrame, subject: Subject, where: Where) -> pd.DataFrame:
    """The table, followed by a catchment's factors, and by the place if it is one of a file."""
    if subject.place.km2:
        rows = zip(table["duration"], table["return_period"], strict=True)
        found = [subject.curves.table([duration], [years]).iloc[0] for duration, years in rows]
        for name in ("area_km2", "areal_factor", "areal_reduction"):
            table[name] = [row[name] for row in found]
    if where.file:
        table = table.assign(
            point=subject.request.point, lat=subject.place.lat, lon=subject.place.lon
        )
    return table


def _with_bounds_in_words(table: pd.DataFrame) -> pd.DataFrame:
    """A return period at an end of the curves is a bound, and must not read as an estimate."""
    from regional.idf.rarity import INSIDE_LOOKUP, LOOKUP_PERIODS

    def shown(years: float) -> str:
        if years > INSIDE_LOOKUP[1]:
            return _("over {years:,.0f} years", years=LOOKUP_PERIODS[-1])
        if years < INSIDE_LOOKUP[0]:
            return _("under {years:g} years", years=LOOKUP_PERIODS[0])
        return words().number(years, 2)

    return table.assign(
        **{one: table[one].map(shown) for one in ("return_period", "lower", "upper")}
    )


@with_groups
def lookup(
    source: Source,
    where: Where,
    when: When,
    depth: Annotated[str | None, Option(help="An observed depth in mm.")] = None,
    duration: Annotated[str | None, Option(help="The time in which it fell.")] = None,
    record: Annotated[
        Path | None, Option(help="The record of one storm, in place of a depth.")
    ] = None,
    life: Life = None,
    risk: Risk = None,
    format: options.Format = "table",
    out: options.TableOut = None,
    date_order: options.DateOrder = "auto",
) -> None:
    """The return period of an observed depth, or of each duration of a storm."""
    from regional.design.units import with_minutes

    if risk is not None and (life is None or depth is not None or record):
        raise InputError(
            "a risk is for finding a depth over a design life",
            "Give --risk with --life, and without --depth or --record",
        )

    def rated(subject: Subject) -> pd.DataFrame:
        curves, span = subject.curves, duration or subject.request.duration
        if risk is not None and life is not None:
            table = curves.depths_for_risk([span] if span else None, risk, life)
        elif record and depth is None and duration is None:
            table = curves.return_periods(_storm_depths(record, date_order, curves), life)
        elif depth is not None and span and not record:
            table = curves.return_periods({span: options.number(depth, "--depth")}, life)
        else:
            raise InputError(
                "the rainfall is missing, or given twice",
                "Give --depth and --duration, or --record",
            )
        if not where.file and (where.place or where.x or where.km2):
            state([place_line(subject.place), area_line(subject.place, where.reduction)], on_screen)
        subjects.append(subject)
        return _with_place(table, subject, where)

    on_screen = format == "table" and out is None
    subjects: list[Subject] = []
    sheet, tables = answer_each(source, where, when.keywords(life), rated)
    whole = stacked(tables)
    if on_screen or when != When():
        state(lookup_lines(whole), on_screen)
    if on_screen and not where.file:
        warn(whole["note"])  # in the table, they would push the numbers off the screen
        whole = whole.drop(columns=["note", *IN_WORDS], errors="ignore")
    shown = _with_bounds_in_words(whole) if on_screen else whole
    deliver(with_minutes(whole) if out else shown, sheet, where, format, out, record)
    if len(subjects) == 1 and subjects[0].atlas:
        place = subjects[0].place
        print_nearby(subjects[0].atlas, whole.assign(lat=place.lat, lon=place.lon), on_screen)
