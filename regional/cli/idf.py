"""The command for design depths and equations."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Option

from regional.cli import options
from regional.cli.climate import When, sentence
from regional.cli.console import _, warn, words
from regional.cli.design_options import Against, Runoff
from regional.cli.nearby import print_nearby
from regional.cli.option_groups import with_groups
from regional.cli.printing import print_beside, print_depths, print_equations
from regional.cli.queries import Source, open_atlas
from regional.cli.results import deliver, state
from regional.cli.subjects import Subject, area_line, gauge_subject, place_line
from regional.cli.where import Where
from regional.errors import InputError, some
from regional.notices import places as places_notices

if TYPE_CHECKING:
    import pandas as pd

    from regional.atlas.atlas import Atlas
    from regional.design.sheet_answers import Question
    from regional.design.sheet_reading import Sheet

Fitting = dict[str, Any] | None  # how to fit an equation; None for a table of depths


def _of_gauge(gauge: Subject, question: Question, fitting: Fitting) -> pd.DataFrame:
    import pandas as pd

    from regional.idf.curves import EQUATION_DURATIONS

    wanted = question.durations, question.return_periods
    table = gauge.curves.table(*wanted)
    if fitting:
        warn(table["note"])
        table = pd.DataFrame(gauge.curves.equation(*wanted, **fitting).rows()).assign(note="")
        if used := gauge.curves.depths(*wanted, EQUATION_DURATIONS).climate:
            table = table.assign(**pd.DataFrame(used.by_site()).iloc[0])
    return table.set_axis([0] * len(table))


def _answered(table: pd.DataFrame) -> pd.DataFrame:
    return table[table.filter(["depth_mm", "equation"]).notna().any(axis=1)]


def warn_of_blank_rows(sheet: Sheet, table: pd.DataFrame) -> None:
    """Name them once more, since a long list of warnings is cut short."""
    blank = table.index.difference(_answered(table).index)
    if len(blank):
        rows = some(sheet.requests[row].line for row in blank)
        total = len(sheet.requests)
        warn([places_notices.ROWS_WITHOUT_NUMBER(rows=rows, count=len(blank), total=total)])


def _of_atlas(atlas: Atlas, sheet: Sheet, question: Question, fitting: Fitting) -> pd.DataFrame:
    """The answers for a sheet of places."""
    from regional.design.sheet_answers import depth_table, equation_table

    warn(sheet.notices)
    if fitting:
        return equation_table(atlas, sheet, question, **fitting)
    return depth_table(atlas, sheet, question)


def _heading(sheet: Sheet, table: pd.DataFrame, name: str, where: Where) -> list[str]:
    """What the results of a sheet of one place are for."""
    place = sheet.requests[0].location
    assert place is not None
    if where.area:
        place = replace(place, name=sheet.requests[0].point)
    line = f"{name}: {place_line(place)}" if name else place_line(place)
    if "region" in table and table["region"].iloc[0]:
        line += ", " + _("region {region}", region=table["region"].iloc[0])
    return [line, area_line(place, where.reduction)] if place.km2 else [line]


@with_groups
def idf(
    source: Source,
    where: Where,
    when: When,
    runoff: Runoff,
    against: Against,
    durations: options.Durations = None,
    return_periods: options.Periods = None,
    format: options.Format = "table",
    units: Annotated[
        Literal["mm", "in", "l/s/ha"], Option(help="Also give inches, or l/(s·ha).")
    ] = "mm",
    out: options.TableOut = None,
    equation: Annotated[
        bool, Option("--equation", help="Give each point's equation, not its table.")
    ] = False,
    form: options.Form = "power",
    objective: options.Objective = "log",
    segments: options.Segments = None,
) -> None:
    """Design depths with intervals, or an equation, at any point."""
    from regional.design.sheet_answers import Question
    from regional.design.sheet_reading import Sheet
    from regional.design.structures import with_discharge, with_times
    from regional.design.units import with_minutes, with_units

    if equation and units != "mm":
        raise InputError("an equation gives mm/h only", "Leave --units out")
    question = Question(
        durations,
        options.numbers(return_periods, "--return-periods"),
        where.reduction,
        when.keywords(),
    )
    fitting = {"form": form, "objective": objective, "segments": segments} if equation else None
    if equation and (runoff, against) != (Runoff(), Against()):
        raise InputError("a discharge or a comparison needs depths", "Leave --equation out")
    drainage, comparison, atlas = runoff.drainage(), against.comparison(when.months), None
    only = durations if durations and "," not in durations else None
    if gauge := gauge_subject(source, where, question.climate):
        sheet, name = with_times(Sheet([gauge.request]), drainage, only), ""
        if fault := sheet.requests[0].fault:
            raise fault
        question = replace(question, durations=sheet.requests[0].duration or durations)
        table = _of_gauge(gauge, question, fitting)
    else:
        where.check()
        atlas = open_atlas(source)
        sheet, name = where.sheet(atlas), words().study_text(atlas.name)
        sheet = sheet if equation else with_times(sheet, drainage, only)
        table = _of_atlas(atlas, sheet, question, fitting)

    on_screen = format == "table" and out is None
    if not equation:
        table = with_units(table, units)
        table = with_minutes(table) if out else table
        table = with_discharge(comparison.beside(table) if comparison else table, sheet)
    warn(table["note"].unique())
    if len(sheet.requests) > 1:
        warn_of_blank_rows(sheet, table)
    one_place = len(sheet.requests) == 1 and where.points is None
    if one_place and (on_screen or where.lat is None or where.km2):
        state(_heading(sheet, table, name, where), on_screen)
    answered = _answered(table)
    if len(answered) and (on_screen or when != When()):
        state([sentence(answered)], on_screen)
    if on_screen and equation:
        print_equations(table.to_dict("records"))
    elif not (on_screen and one_place):
        deliver(table, sheet, where, format, out, against.file)
    elif table["depth_mm"].notna().any():
        print_depths(table.reset_index(drop=True), units)
        print_beside(table.reset_index(drop=True))
        if atlas:
            print_nearby(atlas, table, on_screen, only_rare=True)
