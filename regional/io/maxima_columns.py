"""Works out which columns of a table hold annual maxima, and of which gauge, year and duration."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.io.duration_columns import (
    NAME_THE_DURATION,
    durations_in,
    noted_time_unit,
    numbered_titles,
    spelled,
)
from regional.io.headers import find_duration, without_unit
from regional.io.layouts.common import years_of
from regional.io.layouts.day_by_month import month_columns
from regional.io.layouts.year_columns import year_columns
from regional.io.rain_columns import named_columns, without_summaries
from regional.io.sources import stem_of
from regional.io.tables import Table
from regional.io.vocabulary import mentions, spaced
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import parse_duration

FEWEST_JUDGED = 5  # fewer maxima cannot show what they are
_ORDERED_SHARE = 0.9  # of the steps between durations go one way; between gauges, about half do
_LONGEST_MINUTES = 50_000  # over a month: a larger title is a gauge's code
_UNROUND_MINUTES = (1, 2, 6)  # the usual durations that are no multiple of five
_TOTAL_OVER_MAXIMUM = 3  # a year's total is at least this many times its maximum
_MOST_ROWS = 0.5  # as a share


class MaximaColumn(NamedTuple):
    """A column of maxima. Each of the rest is one value, or one for each row."""

    column: int
    stations: object
    years: object
    durations: object


def _years(table: Table) -> Array:
    if not table.columns("year") and (date := table.take("date")) is not None:
        return table.times(date, "auto")[0].astype("M8[Y]").astype(int) + 1970
    column = table.require("year")
    if not table.columns("duration", "month") and (blank := table.rows[column] == "").any():
        raise table.error(
            message("the year is blank"), message("Correct it"), blank.idxmax(), column
        )
    return years_of(table)[0]  # a hydrological year, 1990/91, goes by its start


def _table_duration(table: Table, given: str | None) -> object:
    """The duration of columns that name none: from a column, the sheet, the settings or a note."""
    if (column := table.take("duration")) is not None:
        return durations_in(table, column)
    duration, rest = find_duration(spaced(table.account.sheet))
    if duration:
        table.station = (
            table.station
            if rest.strip() and not mentions(rest, "maximum", "rain")
            else stem_of(table.name)
        )
        return str(duration)
    if given is not None:
        return str(parse_duration(given))
    lines = [line for line in table.caption if mentions(line, "maximum", "rain")]
    if len(noted := {find_duration(spaced(line))[0] for line in lines} - {None}) == 1:
        duration = noted.pop()
        table.account.tell(reading_notices.DURATION_FOUND(file=table.name, duration=duration))
        return str(duration)
    raise table.error(
        message("the table does not say which duration its maxima have"), NAME_THE_DURATION
    )


def _bare_durations(table: Table) -> dict[int, str]:
    """Columns titled 10, 30 and 60 are durations if the values keep their order, and not gauges."""
    numbers = numbered_titles(table)
    values = [table.numbers_if_any(column) for column in sorted(numbers, key=numbers.__getitem__)]
    if len(numbers) < 2 or any(column is None for column in values):
        return {}
    unit = noted_time_unit(table)
    steps = np.diff(np.array(values), axis=0)
    rises, falls = (steps > 0).sum(), (steps < 0).sum()
    ordered = (
        max(rises, falls) > _ORDERED_SHARE * (rises + falls) and rises + falls >= FEWEST_JUDGED
    )
    if not unit and (not ordered or max(numbers.values()) > _LONGEST_MINUTES):
        return {}
    if not unit:
        in_minutes = max(numbers.values()) >= 60 and all(
            n % 5 == 0 or n in _UNROUND_MINUTES for n in numbers.values()
        )
        if not in_minutes:
            cause = message(
                "the titles {titles} may be minutes, hours or days", titles=table.listing(numbers)
            )
            raise table.error(cause, message("Write each with its unit, as in 10min, 1h or 1day"))
        table.account.tell(
            reading_notices.MINUTES_ASSUMED(file=table.name, columns=table.listing(numbers))
        )
    return {column: spelled(number, unit or "min") for column, number in numbers.items()}


def _gauge_columns(table: Table, titled: list[int]) -> list[int]:
    """The columns that may be gauges' maxima, by their values: positive, varied and of one size."""
    values = {}
    for column in table.unused():
        own, role = table.numbers_if_any(column), table.header(column).role
        if (
            own is None
            or not table.titles[column]
            or role in ("other", "flag", "n", "span", "period", "date", "month", "day")
        ):
            continue
        read = own[np.isfinite(own)]
        steps = np.diff(read)
        if (
            not len(read)
            or np.median(read) <= 0
            or (len(read) >= 2 * FEWEST_JUDGED and ((steps >= 0).all() or (steps <= 0).all()))
        ):
            table.ignore(column, message("its values are not like annual maxima"))
        elif (
            column in titled
            or role not in ("lat", "lon", "elevation")
            or len(set(read)) > FEWEST_JUDGED
        ):
            values[column] = own
    columns = without_summaries(table, list(values), values)
    usual = np.median([np.nanmedian(values[c]) for c in columns]) if len(columns) > 2 else None
    for column in columns:
        if (
            usual
            and mentions(table.titles[column], "total")
            and np.nanmedian(values[column]) > _TOTAL_OVER_MAXIMUM * usual
        ):
            table.ignore(column, message("its values are not like annual maxima"))
    return [column for column in columns if column not in table.account.reasons]


def _one_column(table: Table, titled: list[int]) -> int:
    """Of several columns titled as rain, the one of maxima."""

    def merit(column: int) -> tuple[bool, ...]:
        title = table.titles[column]
        header = table.header(column)
        return (
            spaced(title).startswith("depth"),
            mentions(title, "maximum"),
            header.role == "depth",
            not header.name,
            mentions(title, "rain"),
        )

    best = [column for column in titled if merit(column) == max(map(merit, titled))]
    if len(best) > 1 and not table.rows[best[0]].equals(table.rows[best[1]]):
        cause = message("the rain may be in any of {titles}", titles=table.listing(best))
        raise table.error(
            cause, message("Name the column of rain with rain_columns (--rain-column)")
        )
    return best[0]


def _annual_columns(table: Table, duration: str | None) -> list[MaximaColumn]:
    """The columns of a table that has a row for each year."""
    years = _years(table)
    for column in table.columns("station", "name"):
        # A gauge may be called Posto or Estação, but no code has decimals that change every year.
        if (
            table.header(column).rank >= 0
            and table.rows[column].str.fullmatch(r"\d+[.,]\d*[1-9]").mean() > _MOST_ROWS
            and pd.Series(years).is_unique
        ):
            table.assign(column, "")
    codes, named = table.stations(years), named_columns(table)
    titled = named or [
        c
        for c in table.columns("depth", "intensity")
        if (
            mentions(table.titles[c], "maximum")
            or table.header(c).duration
            or not mentions(table.titles[c], "total")
        )
        and table.numbers_if_any(c) is not None
    ]
    timed = {c: str(table.header(c).duration) for c in titled if table.header(c).duration}
    if not table.columns("duration") and not named:
        timed |= _bare_durations(table)
    if timed and not table.columns("duration"):
        stations = table.station if codes is None else codes
        if codes is None and len(set(timed.values())) < len(timed):  # 'Pmax 1 dia Erechim'
            return [
                MaximaColumn(table.use(c, "gauge"), table.header(c).name or stations, years, d)
                for c, d in timed.items()
            ]
        alike = {own: [c for c in timed if timed[c] == own] for own in timed.values()}
        return [
            MaximaColumn(_one_column(table, same), stations, years, own)
            for own, same in alike.items()
        ]
    gauges = [] if codes is not None else named or _gauge_columns(table, titled)
    exact = [column for column in titled if not table.header(column).name or named]
    durations = _table_duration(table, duration)
    if titled and (
        codes is not None
        or len(named) == 1
        or (exact and not named and len(set(gauges) - set(exact)) < 2)
        or gauges == titled[:1]
    ):
        return [
            MaximaColumn(
                _one_column(table, titled),
                table.station if codes is None else codes,
                years,
                durations,
            )
        ]
    if not gauges:
        table.require("depth")
    names = [without_unit(table.titles[table.use(column, "gauge")]) for column in gauges]
    return [
        MaximaColumn(column, name, years, durations)
        for column, name in zip(gauges, names, strict=True)
    ]


def _check_monthly(table: Table, months: list[int]) -> None:
    """Refuse months that may hold totals. Only a heading or the settings can show maxima."""
    headings = [*table.caption, table.account.sheet]
    says_maxima = any(mentions(line, "maximum") for line in headings)
    says_totals = any(mentions(line, "total") for line in headings)
    if table.dialect.layout == "monthly-maxima" or (says_maxima and not says_totals):
        return
    values = np.stack([table.rainfall(column) for column in months], axis=1)
    others = (table.numbers_if_any(c) for c in table.unused() if c not in months)
    summed = any(
        own is not None and np.isclose(own, np.nansum(values, axis=1), 0.01).mean() > _MOST_ROWS
        for own in others
    )
    if (says_totals and not says_maxima) or summed:
        cause = message("the columns are months, and hold their totals")
        raise table.error(cause, message("Give daily readings, or each year's maximum"))
    cause = message("the columns are months, and may hold each month's total or its maximum")
    raise table.error(
        cause, message('If they are maxima, set layout = "monthly-maxima" (--layout)')
    )


def maxima_columns(table: Table, duration: str | None) -> list[MaximaColumn]:
    """Work out the layout, and so the station, year and duration of each cell."""
    table.apply_column_settings(strict=True)
    months, years = month_columns(table), year_columns(table)
    is_monthly = len(months) == 12 and (
        table.dialect.layout == "monthly-maxima" or not numbered_titles(table)
    )
    table.account.layout = "annual-maxima"
    if not (is_monthly or years):
        columns = _annual_columns(table, duration)
        keys = pd.DataFrame(
            {
                "station": columns[0].stations,
                "year": columns[0].years,
                "duration": columns[0].durations,
            }
        )
        if table.columns("month") and keys.duplicated().mean() > _MOST_ROWS:
            table.require("month")
            table.account.layout = "monthly-maxima"
        return columns
    codes, durations = table.stations(), _table_duration(table, duration)
    stations = table.station if codes is None else codes
    if not is_monthly:
        return [MaximaColumn(column, stations, year, durations) for year, column in years.items()]
    table.account.layout, row_years = "monthly-maxima", _years(table)
    _check_monthly(table, list(months.values()))
    return [MaximaColumn(column, stations, row_years, durations) for column in months.values()]
