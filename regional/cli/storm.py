"""The command for design storms."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

from typer import Option

from regional.cli.climate import When
from regional.cli.console import _, warn, words
from regional.cli.option_groups import with_groups
from regional.cli.printing import print_table
from regional.cli.queries import Source
from regional.cli.results import deliver, state
from regional.cli.subjects import Subject, answer_each, area_line, path_for, place_line, stacked
from regional.cli.where import Where
from regional.errors import InputError
from regional.notices import places as places_notices

if TYPE_CHECKING:
    import pandas as pd

_CHARTS = (".png", ".svg", ".pdf")
_CHART_DPI = 200  # sharp on paper
_SWMM = (".dat", ".txt")
_TABLES = (".csv", ".xlsx")


@dataclass(frozen=True)
class Design:
    """The design rainfall and its storm. A sheet's rows may have their own duration and period."""

    duration: Annotated[str | None, Option(help="The storm's length, as in 2h.")] = None
    return_period: Annotated[float | None, Option(help="Years.")] = None
    step: Annotated[str | None, Option(help="The length of a block, as in 10min.")] = None
    pattern: Annotated[
        str,
        Option(help="alternating, chicago, huff (by duration), huff1 to huff4, or nrcs-ii."),
    ] = "alternating"
    peak: Annotated[float, Option(help="When the peak comes, as a share of the storm.")] = 0.5

    def duration_for(self, subject: Subject) -> str | None:
        return subject.request.duration or self.duration

    def period_for(self, subject: Subject) -> float:
        years = subject.request.period or self.return_period
        if years is None:
            raise InputError("the return period is missing", "Give --return-period, in years")
        return years


class _Storm(NamedTuple):
    """A storm's blocks, the same followed by what it is for, and that in words."""

    blocks: pd.DataFrame
    table: pd.DataFrame
    lines: list[str]


def _storm(subject: Subject, design: Design, where: Where, units: str) -> _Storm:
    from regional.design.units import with_units
    from regional.idf.storms import describe_pattern

    duration, years = design.duration_for(subject), design.period_for(subject)
    if duration is None:
        raise InputError("the storm's length is missing", "Give --duration, as in 2h")
    blocks = subject.curves.storm(duration, years, design.step, design.pattern, design.peak)
    whole = subject.curves.table([duration], [years])
    total, bases = whole.iloc[0], blocks.attrs["basis"]
    about = {"point": subject.request.point, "lat": subject.place.lat, "lon": subject.place.lon}
    about |= {"return_period": total["return_period"], "pattern": design.pattern}
    about |= {"basis": " ".join(bases)} | total.filter(
        regex="^(climate|warming|area|months)"
    ).to_dict()
    sources = dict.fromkeys(source for basis in bases for source in basis.split("+"))
    area = area_line(subject.place, where.reduction)
    if subject.place.km2:
        area += " " + _("For the whole storm it is {factor:.3f}.", factor=total["areal_factor"])
    lines = [
        _("Place: {name}.", name=place_line(subject.place)),
        _(
            "Storm: {span}, return period {years:g} years, {total:.1f} mm "
            "(90 % interval: {lower:.0f}-{upper:.0f}).",
            span=words().duration(duration),
            years=years,
            total=total["depth_mm"],
            lower=total["lower_mm"],
            upper=total["upper_mm"],
        ),
        _("Pattern: {name}.", name=describe_pattern(design.pattern, blocks["end_min"].iloc[-1])),
        _(blocks.attrs["climate"]),
        _("Basis: {names}.", names=", ".join(map(words().label, sources))),
        area,
    ]
    shown = with_units(blocks, units)
    return _Storm(shown, shown.assign(**about), lines)


def _swmm(storm: _Storm, units: str) -> str:
    from regional.idf.storms import swmm_series

    if units not in ("mm", "in"):
        raise InputError("SWMM reads depths in mm or in inches", "Give --units mm or --units in")
    return swmm_series(storm.blocks, units, " ".join(storm.lines))


def _advise_on_swmm(units: str, out: Path | None) -> None:
    if units == "mm":
        warn([places_notices.SWMM_IN_MM()])
    if out is None and sys.platform == "win32":
        warn([places_notices.SWMM_PRINTED()])


def _write(storm: _Storm, path: Path, units: str, where: Where) -> None:
    """One place's chart or SWMM file."""
    from regional.exports.single_file import replacing

    with replacing(path, [where.file]) as partial:
        if partial.suffix in _CHARTS:
            from regional.figures.storm_chart import storm_chart

            storm_chart(storm.blocks, storm.lines, units, words()).savefig(partial, dpi=_CHART_DPI)
        else:
            partial.write_text(_swmm(storm, units), "utf-8")
    print(_("Wrote {file}.", file=path))


@with_groups
def storm(
    source: Source,
    design: Design,
    where: Where,
    when: When,
    format: Annotated[
        Literal["table", "csv", "csv-br", "json", "swmm"],
        Option(help="swmm is an EPA SWMM time series."),
    ] = "table",
    units: Annotated[
        Literal["mm", "in", "l/s/ha"],
        Option(help="SWMM reads inches in a project whose flows are in CFS, GPM or MGD."),
    ] = "mm",
    out: Annotated[
        Path | None,
        Option(
            "--out",
            "-o",
            help="A table (.csv, .xlsx), a chart (.png, .svg, .pdf) or SWMM's (.dat).",
        ),
    ] = None,
) -> None:
    """A design storm, for a point of an atlas or for a gauge."""
    from regional.exports.single_file import checked_suffix

    if out is not None and format == "swmm" and out.suffix.lower() in (*_TABLES, *_CHARTS):
        raise InputError("a SWMM series is neither a table nor a chart", "End --out with .dat")
    if out is not None and format != "swmm":
        checked_suffix(out, (*_TABLES, *_CHARTS, *_SWMM))
    sheet, storms = answer_each(
        source, where, when.keywords(), lambda one: _storm(one, design, where, units)
    )
    warn(note for one in storms.values() for note in one.blocks.attrs["notes"])
    if format == "swmm" or (out and out.suffix.lower() in _SWMM):
        _advise_on_swmm(units, out)
    on_screen = format == "table" and out is None
    if on_screen or len(storms) == 1:
        for one in storms.values():
            state(one.lines, on_screen)
            if on_screen:
                print()
                print_table(one.blocks, format)
    if out is not None and out.suffix.lower() not in _TABLES:
        for row, one in storms.items():
            _write(one, path_for(out, sheet, sheet.requests[row]), units, where)
    elif format == "swmm":
        if len(storms) > 1:
            raise InputError(
                "a SWMM file holds one storm", "Add --out, to get a file for each place"
            )
        print(_swmm(next(iter(storms.values())), units), end="")
    elif not on_screen:
        deliver(stacked({row: one.table for row, one in storms.items()}), sheet, where, format, out)
