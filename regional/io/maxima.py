"""Tables of annual maxima: long, or with a column for each duration, gauge, year or month."""

from __future__ import annotations

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.io.account import Account, notices_of
from regional.io.captions import tell_gauges
from regional.io.dialect import Dialect
from regional.io.duration_columns import minutes_of
from regional.io.flags import disowned
from regional.io.framing import Tabular, read_tables
from regional.io.layouts.day_by_month import month_columns
from regional.io.maxima_columns import FEWEST_JUDGED, maxima_columns
from regional.io.spellings import one_spelling
from regional.io.table_kinds import tables_of_kind
from regional.io.tables import Table
from regional.io.unit_choice import Settled, doubted, settle_unit
from regional.io.units import MILLIMETRES, MM_PER_HOUR
from regional.io.vocabulary import mentions, month_number
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.maxima import VALUE_KEYS
from regional.series.plausibility import world_record

# A usual annual maximum lies between these shares of the world record: 8 and 420 mm in a day.
_LEAST_SHARE, _MOST_SHARE = 0.004, 0.22
_FEWEST_MONTHS = 11


def _check_values(table: Table, maxima: pd.DataFrame, unit: Settled) -> None:
    """Refuse depths that fall with duration, and those that fit no climate."""
    minutes = minutes_of(maxima["duration"].to_numpy(), len(maxima))
    ordered = maxima.assign(minutes=minutes).sort_values("minutes", kind="stable")
    steps = ordered.groupby(["station", "year"])["depth_mm"].diff()
    if unit.ground != "set" and (steps < 0).sum() > max(2, 2 * (steps > 0).sum()):
        raise doubted(
            table, unit, message("the depths fall as the duration grows, as intensities do"), "mm/h"
        )
    if (
        len(maxima) >= FEWEST_JUDGED
        and (unit.ground == "assumed" or unit.unit.per_min)
        and unit.ground != "set"
    ):
        share = np.median(maxima["depth_mm"] / np.vectorize(world_record)(minutes))
        if not _LEAST_SHARE < share < _MOST_SHARE:
            usual = message(
                "the usual maximum would be {depth:.1f} mm", depth=maxima["depth_mm"].median()
            )
            if unit.unit.per_min:
                raise doubted(table, unit, usual, "mm")
            whole = not (maxima["depth_mm"] % 1).any()
            likely, factor = ("in", 25.4) if share <= _LEAST_SHARE else ("tenths", 0.1 * whole)
            fits = _LEAST_SHARE < share * factor < _MOST_SHARE
            raise doubted(table, unit, usual, likely if fits else "")


def _of_whole_years(table: Table, monthly: pd.DataFrame) -> pd.DataFrame:
    """The largest monthly maximum of each year that lacks at most one month."""
    monthly = monthly.sort_values("depth_mm", kind="stable")
    counts = monthly.groupby(VALUE_KEYS)["depth_mm"].transform("count")
    short = monthly[counts < _FEWEST_MONTHS].drop_duplicates(VALUE_KEYS)
    table.account.tell(reading_notices.MONTHLY_MAXIMA(file=table.name, count=len(short)))
    return (
        monthly[counts >= _FEWEST_MONTHS]
        .drop_duplicates(VALUE_KEYS, keep="last")
        .sort_values(VALUE_KEYS)
    )


def _months(table: Table, column: int) -> Array | int:
    """The month of each depth in a column: by the column's title, or else by its line."""
    for month, titled in month_columns(table).items():
        if titled == column:
            return month
    listed = table.require("month")
    table.rows = table.rows.copy()
    table.rows[listed] = table.rows[listed].map(lambda text: str(month_number(text) or text))
    return table.whole_numbers(listed, 1, 12)


def depths_in(table: Table, duration: str | None, by_month: bool = False) -> pd.DataFrame:
    """One table's annual maxima; or with `by_month`, its monthly ones."""
    parts = []
    columns = maxima_columns(table, duration)
    for column, stations, years, durations in columns:
        is_rate = table.header(column).role == "intensity" or any(
            mentions(line, "intensity") for line in (*table.caption, table.account.sheet)
        )
        unit = settle_unit(table, column, MM_PER_HOUR if is_rate else MILLIMETRES)
        table.account.roles.setdefault(column, "intensity" if unit.unit.per_min else "depth")
        depth = table.rainfall(column, unit.suffix) * unit.unit.mm
        if unit.unit.per_min:
            depth = depth * unit.unit.over(minutes_of(durations, len(depth)))
        flagged = disowned(table, column, len(columns) == 1) & (depth > 0)
        table.tell_skipped(table.rows.index[flagged], message("flagged as doubtful or accumulated"))
        values = {
            "station": stations,
            "year": years,
            "duration": durations,
            "depth_mm": depth.round(9),
        }
        if by_month:
            values["month"] = _months(table, column)
        parts.append(pd.DataFrame(values, table.rows.index).assign(flagged=flagged))
    maxima = pd.concat(parts)
    # `regional maxima --details` leaves the time step and any correction beside each depth.
    for name, column in table.named("step_min", "factor").items():
        maxima[name] = np.tile(table.numbers(column), len(parts))
    empty = maxima["depth_mm"].isna()
    if len(parts) == 1:
        table.tell_skipped(maxima.index[empty], message("no depth"))
    maxima = maxima[~(empty | maxima.pop("flagged"))]
    annual = maxima
    if by_month:
        annual = maxima.sort_values("depth_mm").drop_duplicates(VALUE_KEYS, keep="last")
    elif table.account.layout == "monthly-maxima":
        maxima = annual = _of_whole_years(table, maxima)
    _check_values(table, annual, unit)
    table.account.tell_ignored()
    return maxima


def maxima_in(tables: list[Table], duration: str | None) -> tuple[pd.DataFrame, list[Account]]:
    """The maxima in a file's tables, and the account of each table."""
    chosen = tables_of_kind(tables, "maxima")
    maxima = pd.concat([depths_in(table, duration) for table in chosen])
    tell_gauges(chosen)
    keys = pd.factorize(maxima["year"].astype(str) + maxima["duration"])[0]
    maxima["station"] = one_spelling(maxima["station"].to_numpy(object), keys, chosen[0].account)
    if (again := maxima.duplicated()).any():
        chosen[0].account.tell(
            reading_notices.LINES_REPEATED(file=chosen[0].name, count=again.sum())
        )
    maxima = maxima[~again]
    if (clash := maxima.duplicated(VALUE_KEYS)).any():
        row = maxima[clash].iloc[0]
        cause = message(
            "{station} has two {duration} maxima in {year}", **row[VALUE_KEYS].astype(str)
        )
        remedy = message("Keep one depth for each year, or list a raw record under series")
        raise chosen[-1].error(cause, remedy, row.name)
    return maxima.reset_index(drop=True), [table.account for table in tables]


def read_maxima(
    given: Tabular, duration: str | None = None, dialect: Dialect | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """Read a table of annual maxima, long or wide.

    Parameters
    ----------
    given
        A file or a DataFrame.
    duration
        The duration of a table that names none, as in "1day" or "24h".
    dialect
        Settings for whatever the table leaves open.

    Returns
    -------
    maxima : DataFrame
        The columns station, year, duration and depth_mm.
    notices : list of Notice
        What was ignored, inferred or found amiss.

    Examples
    --------
    >>> table = pd.DataFrame({"Posto": "A", "Ano": [1990, 1991], "30 min (mm/h)": [60, 80]})
    >>> read_maxima(table)[0]["depth_mm"].tolist()
    [30.0, 40.0]
    """
    maxima, accounts = maxima_in(read_tables(given, dialect or Dialect()), duration)
    return maxima, notices_of(accounts)
