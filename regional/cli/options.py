"""Options that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from regional.errors import InputError
from regional.messages import message

if TYPE_CHECKING:
    from regional.settings.data import DataSettings

Files = Annotated[
    list[str], Argument(help="Files, folders, patterns or archives.", show_default=False)
]
Out = Annotated[Path, Option("--out", "-o", help="The folder for the results.")]
TableOut = Annotated[
    Path | None, Option("--out", "-o", help="A file to write: .csv, .xlsx or .gpkg.")
]
Format = Annotated[
    Literal["table", "csv", "csv-br", "json"],
    Option(help="csv-br has semicolons and decimal commas."),
]
Durations = Annotated[
    str | None, Option(help="As in 10min,1h,24h (sliding) or 1day,2day (daily readings).")
]
Periods = Annotated[str | None, Option(help="Years of annual maxima, as in 2,10,100.")]
Scheduler = Annotated[str | None, Option(help="The address of a Dask scheduler to compute on.")]
Workers = Annotated[int | None, Option(min=1, help="The cores to use; by default, all.")]

Lat = Annotated[float | None, Option(help="Degrees; south is negative.")]
Lon = Annotated[float | None, Option(help="Degrees; west is negative.")]
Elevation = Annotated[float | None, Option(help="Metres; by default, from the atlas.")]

Form = Annotated[
    Literal["power", "shifted", "log", "talbot", "pfafstetter", "koutsoyiannis"],
    Option(help="The equation's form."),
]
Objective = Annotated[
    Literal["log", "rmse", "percent", "wilken", "weighted"], Option(help="What the fit minimises.")
]
Segments = Annotated[int | None, Option(min=1, max=3, help="By default, the fewest within 10 %.")]

YearStart = Annotated[str, Option(help="The month that opens the year, or auto for the driest.")]
MaxMissing = Annotated[float, Option(help="The share of a year that may be missing.")]
Completeness = Annotated[
    str, Option(help="storms, year, month, wet-months, basso, wmo or complete.")
]
Months = Annotated[str | None, Option(help="A season, as in 5-9, nov-mar or mai,jun.")]
Doubtful = Annotated[
    bool, Option("--doubtful", help="Use readings that the agency marks as doubtful.")
]
Correction = Annotated[
    Literal["none", "weiss"], Option(help="Raise maxima of clock steps to sliding ones.")
]
ReadingHour = Annotated[float, Option(help="The local hour at which a day ends.")]
UtcOffset = Annotated[float | None, Option(help="Local time less UTC, for records in UTC.")]
TableDuration = Annotated[str | None, Option(help="The duration of a table that names none.")]

DateOrder = Annotated[Literal["auto", "dmy", "mdy"], Option(help="Day or month first.")]
Decimal = Annotated[Literal["auto", "point", "comma"], Option(help="The decimal mark.")]
Units = Annotated[
    Literal["auto", "mm", "in", "tenths", "hundredths", "cm", "m", "mm/h", "mm/min", "in/h"],
    Option(help="The unit of a file that states none; tenths of a mm, hundredths of an inch."),
]
Missing = Annotated[list[str] | None, Option(help="A further code for a missing value.")]


def number(text: str, option: str) -> float:
    """The number of an option that may have a decimal comma."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        cause = message("'{text}' is not a number", text=text)
        raise InputError(cause, "Write it as in 120.5 or 120,5", place=option) from None


def numbers(text: str | None, option: str) -> list[float] | None:
    """The numbers of an option such as `--return-periods 2,10`; None if it was not given."""
    if text is None:
        return None
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise InputError(
            message("'{text}' is not a list of numbers", text=text),
            "Write it as in 2,10,100",
            place=option,
        ) from None


def months(text: str | None) -> list[int] | None:
    """The months of `--months`; None if it was not given."""
    from regional.series.months import parse_months

    try:
        return None if text is None else list(parse_months(text))
    except InputError as error:
        raise InputError(error.cause, error.remedy, place="--months") from None


def given(**settings: Any) -> dict[str, Any]:
    """The settings that have a value, so that the others keep the study's defaults."""
    return {name: value for name, value in settings.items() if value is not None}


def data_settings(**settings: Any) -> DataSettings:
    """Options as the [data] section of a study, which checks them."""
    from regional.settings.study import load_study

    return load_study({"data": given(**settings)}).data
