"""The options for a discharge and for another equation, which `idf` and `memo` share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from regional.cli import options
from regional.cli.console import warn
from regional.errors import InputError

if TYPE_CHECKING:
    from regional.design.comparison import Comparison
    from regional.design.discharge import Drainage


@dataclass(frozen=True)
class Runoff:
    """A catchment's data for the rational method. They fill the blank cells of a sheet."""

    runoff_coefficient: Annotated[
        str | None, Option(help="C of the rational method, to get a peak flow. It needs an area.")
    ] = None
    length_km: Annotated[
        str | None, Option(help="The stream's length, for Kirpich's time of concentration.")
    ] = None
    drop_m: Annotated[str | None, Option(help="The stream's drop over that length.")] = None
    min_tc: Annotated[str | None, Option(help="The least time of concentration, as in 10min.")] = (
        None
    )

    def drainage(self) -> Drainage:
        """The options as numbers, checked."""
        from regional.design.discharge import Drainage
        from regional.series.durations import parse_duration

        def number(text: str | None, option: str) -> float | None:
            return None if text is None else options.number(text, option)

        return Drainage(
            number(self.runoff_coefficient, "--runoff-coefficient"),
            number(self.length_km, "--length-km"),
            number(self.drop_m, "--drop-m"),
            parse_duration(self.min_tc).minutes if self.min_tc else None,
        ).checked()


@dataclass(frozen=True)
class Against:
    """Another equation, and which of the two the design uses."""

    compare: Annotated[
        str | None,
        Option(help='Another equation: "K,a,b,c", or a file with an equation or an IDF table.'),
    ] = None
    compare_years: Annotated[
        str | None, Option(help="The years of that equation's records, as in 1950-1980.")
    ] = None
    adopt: Annotated[
        Literal["ours", "theirs", "greater"], Option(help="Which of the two the design uses.")
    ] = "ours"

    @property
    def file(self) -> Path | None:
        """The input that a result must not replace."""
        return Path(self.compare) if self.compare and "=" not in self.compare else None

    def comparison(self, months: str | None) -> Comparison | None:
        """The other equation, read and checked; None if there is none."""
        if self.compare is None:
            if self != Against():
                raise InputError("there is no other equation", "Give one with --compare")
            return None
        if months:
            raise InputError(
                "another equation is for the whole year, and cannot be set beside a season",
                "Leave out --months or --compare",
            )
        from regional.design.comparison import Comparison
        from regional.io.equations import checked_years, read_other

        other = read_other(self.compare)
        if self.compare_years:
            other = replace(other, years=checked_years(self.compare_years))
        warn(other.notices)
        return Comparison(other, self.adopt)
