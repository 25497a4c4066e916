"""The command for the calculation memorandum."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Context, Option

from regional.cli import options
from regional.cli.climate import When
from regional.cli.command_line import command_line
from regional.cli.console import _, say, warn, words
from regional.cli.design_options import Against, Runoff
from regional.cli.option_groups import with_groups
from regional.cli.queries import Source, open_atlas, open_gauge
from regional.cli.storm import Design
from regional.cli.subjects import Subject, answer_each, path_for, place_line
from regional.cli.where import Where
from regional.errors import InputError


@with_groups
def memo(
    context: Context,
    source: Source,
    where: Where,
    design: Design,
    when: When,
    runoff: Runoff,
    against: Against,
    out: Annotated[Path, Option("--out", "-o", help="The file to write: .docx or .html.")],
    title: Annotated[str, Option(help="The project's title; by default, the place.")] = "",
    durations: options.Durations = None,
    return_periods: options.Periods = None,
    form: options.Form = "power",
    objective: options.Objective = "log",
    segments: options.Segments = None,
    each: Annotated[
        bool, Option("--each", help="Write a document for each row of a sheet, not one for all.")
    ] = False,
) -> None:
    """A calculation memorandum to edit and sign, for a point, a catchment, a gauge or a sheet."""
    from regional.design.structures import timed
    from regional.exports.single_file import checked_suffix
    from regional.report.document.blocks import Document
    from regional.report.memo.calculation import Brief, Calculation
    from regional.report.memo.contents import atlas_place, memorandum_of
    from regional.report.memo.files import WRITERS, write_document
    from regional.report.memo.gauge_account import GaugeAccount
    from regional.report.memo.gauge_basis import gauge_basis, with_choices_of_study

    drainage = runoff.drainage()
    shared = Brief(
        return_period=design.return_period,
        duration=design.duration,
        title=title,
        step=design.step,
        pattern=design.pattern,
        peak=design.peak,
        durations=durations,
        return_periods=options.numbers(return_periods, "--return-periods"),
        form=form,
        objective=objective,
        segments=segments,
        command=command_line(context),
        comparison=against.comparison(when.months),
    )

    def document(subject: Subject) -> Document:
        request = timed(subject.request, drainage, design.duration)
        if request.fault:
            raise request.fault
        brief = replace(
            shared,
            return_period=design.period_for(subject),
            duration=request.duration or design.duration,
            drainage=request.drainage,
        )
        if subject.atlas:
            calculation = Calculation(subject.curves, brief)
            basis = atlas_place(subject.atlas, subject.place, calculation, words())
        else:
            model, account = open_gauge(source), GaugeAccount.open(Path(source))
            assert model is not None
            calculation = Calculation(subject.curves, with_choices_of_study(brief, account))
            basis = gauge_basis(model, account, calculation, subject.place.km2, words())
        say(_("Place: {name}.", name=place_line(subject.place)))
        warn([*basis.notices, *calculation.notices])
        return memorandum_of(basis, calculation, words())

    checked_suffix(out, WRITERS)
    if Path(source).is_file() and Path(source).suffix != ".nc":
        remedy = "Study a gauge's record first, with `regional site FILE --out DIR`, and give DIR"
        raise InputError("this is no atlas or study", remedy, file=source)
    opened = None
    if where.file and not each and open_gauge(source) is None:
        where.check()
        atlas = open_atlas(source)
        opened = atlas, where.sheet(atlas)
        if len(opened[1].requests) > 1:
            from regional.cli.sheet_memo import write_sheet_memo

            write_sheet_memo(*opened, where, when.keywords(), shared, drainage, out, against.file)
            return
    sheet, documents = answer_each(source, where, when.keywords(), document, opened)
    for row, one in documents.items():
        path = path_for(out, sheet, sheet.requests[row])
        write_document(one, path)
        print(_("Open {file}.", file=path))
