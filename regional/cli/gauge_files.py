"""Commands that take annual maxima or peaks from gauges' raw records."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from regional.cli import options
from regional.cli.console import _, say, warn
from regional.cli.option_groups import with_groups
from regional.cli.reading_options import Reading
from regional.cli.results import deliver_series
from regional.errors import InputError
from regional.notices import products as products_notices

if TYPE_CHECKING:
    import pandas as pd

    from regional.series.peaks import Peaks

Format = Annotated[
    Literal["table", "csv", "csv-br", "json"] | None,
    Option(help="By default, csv. csv-br has semicolons and decimal commas."),
]
Out = Annotated[Path | None, Option("--out", "-o", help="A file to write: .csv or .xlsx.")]


@with_groups
def maxima(
    files: options.Files,
    durations: options.Durations = None,
    year_start: options.YearStart = "1",
    max_missing: options.MaxMissing = 0.1,
    completeness: options.Completeness = "year",
    months: options.Months = None,
    doubtful: options.Doubtful = False,
    correction: options.Correction = "none",
    reading_hour: options.ReadingHour = 7,
    utc_offset: options.UtcOffset = None,
    details: Annotated[
        bool, Option("--details", help="Add each maximum's date, gaps, step and correction.")
    ] = False,
    format: Format = None,
    out: Out = None,
    *,
    reading: Reading,
) -> None:
    """Annual maxima of raw records, in any format that regional reads."""
    from regional.io.rain_series import read_records
    from regional.series.maxima import COLUMNS, annual_maxima

    data = options.data_settings(
        durations=durations,
        year_start=year_start,
        max_missing=max_missing,
        completeness=completeness,
        months=options.months(months),
        doubtful=doubtful,
        correction=correction,
        reading_hour=reading_hour,
        utc_offset=utc_offset,
        **reading.settings(),
    )
    records, notices = read_records(files, data.dialect())
    table = annual_maxima(records, data.durations or None, data.rules())
    notices += _left_out(table)
    table = table[table["complete"]].drop(columns="complete")
    if not details:
        notices += _hidden_details(table, correction)
        table = table[COLUMNS]
    warn(notices)
    deliver_series(table, format, out, files)


def _left_out(maxima: pd.DataFrame) -> list[str]:
    """Notices of the incomplete years."""
    from regional.errors import some

    def years(rows: pd.DataFrame) -> str:
        return some(dict.fromkeys(f"{row.station} {row.year}" for row in rows.itertuples()))

    notices: list[str] = []
    # A first reading that ends at midnight on 1 January lies in the year before.
    touched = ~maxima["complete"] & (maxima["missing"] > 1 - 2 / 366)
    touched &= maxima.groupby("station")["complete"].transform("any")
    if touched.any():
        notices.append(products_notices.YEARS_ONLY_TOUCHED(years=years(maxima[touched])))
    if len(lost := maxima[~maxima["complete"] & ~touched]):
        notices.append(
            products_notices.INCOMPLETE_MAXIMA(
                count=len(lost), total=(~touched).sum(), years=years(lost)
            )
        )
    return notices


def _hidden_details(maxima: pd.DataFrame, correction: str) -> list[str]:
    """Notices of what only --details would show."""
    notices: list[str] = []
    if remarked := (maxima["remark"] != "").sum():
        notices.append(products_notices.MAXIMA_WITH_REMARKS(count=remarked))
    sliding = [name for name in maxima["duration"].unique() if not name.endswith("day")]
    if correction == "weiss":
        notices.append(products_notices.WEISS_FACTORS_APPLIED())
    elif sliding:
        notices.append(products_notices.CLOCK_STEP_MAXIMA(durations=", ".join(sliding)))
    return notices


@with_groups
def peaks(
    files: options.Files,
    durations: Annotated[str, Option(help="As in 10min,1h or 1day.")] = "1day",
    threshold: Annotated[float | None, Option(help="In mm; by default, CPRM's.")] = None,
    per_year: Annotated[float | None, Option(help="Peaks a year, in place of a threshold.")] = None,
    dry_hours: Annotated[float, Option(min=0, help="The dry spell that parts two events.")] = 6,
    year_start: options.YearStart = "1",
    max_missing: options.MaxMissing = 0.1,
    correction: options.Correction = "none",
    utc_offset: options.UtcOffset = None,
    format: Format = None,
    out: Out = None,
    *,
    reading: Reading,
) -> None:
    """The partial-duration series of raw records: one peak for each event."""
    import pandas as pd

    from regional.io.rain_series import read_records
    from regional.series.peaks import partial_series

    data = options.data_settings(
        durations=durations,
        year_start=year_start,
        max_missing=max_missing,
        correction=correction,
        utc_offset=utc_offset,
        **reading.settings(),
    )
    records, notices = read_records(files, data.dialect())
    rules = data.rules()
    tables, failures = [], []
    for series in records:
        for duration in data.durations:
            which = {"station": series.station, "duration": duration}
            try:
                found = partial_series(series, duration, threshold, per_year, rules, dry_hours)
            except InputError as error:
                failures.append(error)
                notices.append(products_notices.PEAKS_SKIPPED(**which, reason=error.message))
            else:
                say(_peak_rate(found, series.station, duration))
                tables.append(found.table.assign(**which))
    if not tables:
        raise failures[0]
    warn(notices)
    table = pd.concat(tables)[["station", "year", "duration", "start", "depth_mm"]]
    deliver_series(table, format, out, files)


def _peak_rate(found: Peaks, station: str, duration: str) -> str:
    """A line on how many peaks there are, and whether their yearly counts look Poisson."""
    from regional.series.hypothesis_tests import cunnane

    line = _(
        "{station}, {duration}: {rate:.2f} peaks a year from {threshold:g} mm",
        station=station,
        duration=duration,
        rate=found.rate,
        threshold=found.threshold,
    )
    if len(found.table) and len(found.years) > 1:
        line += "; " + _("Cunnane's p = {p:.2f}", p=cunnane(found.counts).p_value)
    return line
