"""The command for the calculation memorandum."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Annotated

from typer import Context, Option

from regional.cli import options
from regional.cli.climate import When
from regional.cli.console import _, say, warn, words
from regional.cli.option_groups import with_groups
from regional.cli.queries import Source
from regional.cli.storm import Design
from regional.cli.subjects import Subject, answer_each, path_for, place_line
from regional.cli.where import Where
from regional.errors import InputError


def _quoted(word: str) -> str:
    """A word as it is typed, in quotes that work in Windows' cmd and in a Unix shell."""
    return word if re.fullmatch(r"[\w.:/-]+", word) else '"' + word.replace('"', '\\"') + '"'


def command_line(context: Context) -> str:
    """The command that is running, with every option that was given, and the language."""
    typed = ["regional", context.info_name or ""]
    for parameter in sorted(context.command.params, key=lambda one: one.name == "out"):
        value = context.params.get(parameter.name or "")
        if (
            value is None
            or value == parameter.default
            or (isinstance(value, tuple | list) and not value)
        ):
            continue
        for one in value if isinstance(value, tuple | list) else [value]:
            typed += parameter.opts[:1] if parameter.param_type_name == "option" else []
            if one is not True:
                typed.append(f"{one:.10g}" if isinstance(one, float) else str(one))
    return " ".join(map(_quoted, [*typed, "--language", words().language]))


@with_groups
def memo(
    context: Context,
    source: Source,
    where: Where,
    design: Design,
    when: When,
    out: Annotated[Path, Option("--out", "-o", help="The file to write: .docx or .html.")],
    title: Annotated[str, Option(help="The project's title; by default, the place.")] = "",
    durations: options.Durations = None,
    return_periods: options.Periods = None,
    form: options.Form = "power",
    objective: options.Objective = "log",
    segments: options.Segments = None,
) -> None:
    """A calculation memorandum to edit and sign, for a point, a catchment or a gauge."""
    from regional.exports.single_file import checked_suffix
    from regional.report.document.blocks import Document
    from regional.report.memo.calculation import Brief, Calculation
    from regional.report.memo.contents import atlas_place, memorandum_of
    from regional.report.memo.files import WRITERS, write_document

    def document(subject: Subject) -> Document:
        brief = Brief(
            return_period=design.period_for(subject),
            duration=design.duration_for(subject),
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
        )
        calculation = Calculation(subject.curves, brief)
        if subject.atlas is None:
            raise InputError("this is not an atlas", file=source)
        basis = atlas_place(subject.atlas, subject.place, calculation, words())
        say(_("Place: {name}.", name=place_line(subject.place)))
        warn([*basis.notices, *calculation.notices])
        return memorandum_of(basis, calculation, words())

    checked_suffix(out, WRITERS)
    sheet, documents = answer_each(source, where, when.keywords(), document)
    for row, one in documents.items():
        path = path_for(out, sheet, sheet.requests[row])
        write_document(one, path)
        print(_("Open {file}.", file=path))
