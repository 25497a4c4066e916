"""The command that shows how one depth arises."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from regional.cli import options
from regional.cli.climate import When
from regional.cli.console import warn, words
from regional.cli.option_groups import with_groups
from regional.cli.printing import print_json
from regional.cli.queries import Source
from regional.cli.subjects import Subject, answer_each, place_line
from regional.cli.where import Where
from regional.errors import InputError

if TYPE_CHECKING:
    from regional.idf.explanation import Explanation


@with_groups
def explain(
    source: Source,
    where: Where,
    when: When,
    duration: Annotated[str | None, Option(help="One duration, such as 2h or 1day.")] = None,
    return_period: Annotated[str | None, Option(help="One return period in years.")] = None,
    format: Annotated[Literal["table", "json"], Option(help="For people or programs.")] = "table",
) -> None:
    """How one depth arises, in numbers that a calculator can follow."""
    from regional.report.explanation import explanation_lines

    def explained(subject: Subject) -> tuple[Subject, Explanation]:
        span, years = duration or subject.request.duration, subject.request.period
        if return_period is not None:
            years = options.number(return_period, "--return-period")
        if not span or years is None:
            raise InputError(
                "the duration or the return period is missing",
                "Give --duration and --return-period",
            )
        return subject, subject.curves.explain(span, years)

    answers = list(answer_each(source, where, when.keywords(), explained)[1].values())
    warn(note for _subject, steps in answers for note in steps.notes)
    if format == "json":
        records = [
            {"point": one.request.point, "lat": one.place.lat, "lon": one.place.lon}
            | steps.to_dict()
            for one, steps in answers
        ]
        print_json(records if where.file else records[0])
        return
    texts = [[place_line(one.place), *explanation_lines(steps, words())] for one, steps in answers]
    print("\n\n".join("\n".join(lines) for lines in texts))
