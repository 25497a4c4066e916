"""The options that settle how files are read."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Option

from regional.cli import options

if TYPE_CHECKING:
    from regional.io.dialect import Dialect

Sheets = Annotated[
    list[str] | None, Option("--sheet", help="A sheet to read; by default, all that fit.")
]
Encoding = Annotated[str | None, Option(help="The code page of text that is not Unicode.")]
ForceUnits = Annotated[
    bool, Option("--force-units", help="Use --units even where a file states another unit.")
]
Stamps = Annotated[
    Literal["auto", "start", "end"], Option(help="Which end of its step a time marks.")
]
Totals = Annotated[
    Literal["auto", "step", "running"], Option(help="Each step's own rain, or running totals.")
]


@dataclass(frozen=True)
class Reading:
    """One option for each field of `Dialect`."""

    date_order: options.DateOrder = "auto"
    decimal: options.Decimal = "auto"
    units: options.Units = "auto"
    missing: options.Missing = None
    force_units: ForceUnits = False
    rain_columns: Annotated[
        list[str] | None, Option("--rain-column", help="A column of rain, by title or number.")
    ] = None
    date_column: Annotated[str | None, Option(help="The column of dates.")] = None
    station_column: Annotated[str | None, Option(help="The column of station codes.")] = None
    sheets: Sheets = None
    layout: Annotated[str, Option(help="As in dated-rows, day-by-month or monthly-maxima.")] = (
        "auto"
    )
    stamps: Stamps = "auto"
    totals: Annotated[
        Literal["auto", "step", "running", "moving"],
        Option(help="Each step's own rain, running totals, or moving sums."),
    ] = "auto"
    tip: Annotated[float | None, Option(help="The mm of one tip of a tipping bucket.")] = None
    flags: Annotated[
        list[str] | None, Option("--flag", help="What a flag means, as in 4=total.")
    ] = None
    presumed_zeros: Annotated[
        bool, Option("--presumed-zeros", help="Take NOAA's presumed zeros as dry days.")
    ] = False
    dry: Annotated[
        list[str] | None, Option(help="What stands for no rain: blank, dash, absent or none.")
    ] = None
    encoding: Encoding = None

    def settings(self) -> dict[str, Any]:
        """The options as settings of a study's [data] section."""
        return options.given(**asdict(self))

    def dialect(self) -> Dialect:
        from regional.io.dialect import Dialect

        return Dialect(**self.settings())
