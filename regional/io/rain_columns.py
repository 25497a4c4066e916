"""Chooses the columns of rain in a table with a line for each time, by titles and by values."""

from __future__ import annotations

import numpy as np

from regional.arrays import Array
from regional.errors import some
from regional.io import evidence
from regional.io.headers import PERHAPS_RAIN
from regional.io.summing import MOVING, RUNNING, summing_of
from regional.io.tables import Table
from regional.io.units import MILLIMETRES, rain_unit
from regional.io.vocabulary import WORDS, mentions, words_of
from regional.messages import message
from regional.notices import reading as reading_notices

_NAME_IT = message("Name the column of rain with rain_columns (--rain-column)")
_ROUNDING = 0.06
_TEXT, _OTHER = message("it holds text"), message("its title names another variable")


def named_columns(table: Table) -> list[int]:
    """The columns of rain that the settings name. The table must have at least one of them."""
    found = {name: table.titled(name) for name in table.dialect.rain_columns}
    absent = [name for name, column in found.items() if column is None]
    if absent and len(absent) == len(found):
        raise table.no_such_column(absent[0])
    for name in absent:
        table.account.tell(reading_notices.COLUMN_ABSENT(file=table.name, column=name))
    return list(dict.fromkeys(column for column in found.values() if column is not None))


def _sums_up(own: Array, others: list[Array]) -> bool:
    """Whether values are the sum of other columns, or lie between them as a mean does."""
    if len(others) < 2:
        return False
    block = np.stack(others, axis=1)
    low, high = np.fmin.reduce(block, axis=1), np.fmax.reduce(block, axis=1)
    between = (own > low - _ROUNDING) & (own < high + _ROUNDING)
    summed = abs(own - np.nansum(block, axis=1)) < len(others) * _ROUNDING
    wet = (high > 0) & np.isfinite(own)
    return bool(wet.any() and (between | summed)[wet].mean() > 0.95)


def without_summaries(table: Table, columns: list[int], values: dict[int, Array]) -> list[int]:
    """The columns, less those that are the mean, sum or extreme of the gauges beside them."""
    titled = [c for c in columns if WORDS["summary"].intersection(words_of(table.titles[c])[:1])]
    gauges = [values[column] for column in columns if column not in titled]
    # A gauge may be called Max, so a summary may include columns that are titled like one.
    doubtful = [column for column in titled if not _sums_up(values[column], gauges)]
    kept = [
        column
        for column in doubtful
        if not _sums_up(values[column], gauges + [values[c] for c in doubtful if c != column])
    ]
    for column in set(titled) - set(kept):
        table.ignore(column, message("it sums up the other columns"))
    return [column for column in columns if column not in titled or column in kept]


def _best_titled(table: Table, columns: list[int], step: float) -> int:
    """Of several columns titled as rain, that of the step itself and of all precipitation."""

    def merit(column: int) -> tuple[object, ...]:
        header, title = table.header(column), table.titles[column]
        unit = rain_unit(title)
        return (
            header.role == "intensity",
            bool(header.duration and header.duration.minutes != step),
            mentions(title, "maximum", "monthly", "annual") or bool(unit and unit.per_min),
            header.rank,
            unit != MILLIMETRES,
            not mentions(title, "total"),
        )

    best, *others = sorted(columns, key=merit)
    if (
        others
        and merit(best) == merit(others[0])
        and not table.rows[best].equals(table.rows[others[0]])
    ):
        cause = message("the rain may be in any of {titles}", titles=table.listing(columns))
        raise table.error(cause, _NAME_IT)
    return best


def _is_sure(table: Table, column: int) -> bool:
    header = table.header(column)
    return header.role in ("depth", "intensity") and header.rank < PERHAPS_RAIN and not header.name


def _rainlike(table: Table, times: Array, rows: Array) -> tuple[dict[int, Array], bool]:
    """The columns that may be rain, with their values; and whether other weather is beside them."""
    found, weather = {}, False
    for column in table.unused():
        role, values = table.header(column).role, table.numbers_if_any(column)
        if values is None:
            table.ignore(column, _TEXT)
        elif role == "other":
            table.ignore(column, _OTHER)
            weather = weather or bool(evidence.cannot_be_rain(times[rows], values[rows]))
        elif role in ("", "depth", "intensity", "mean", "median") or (
            role == "point" and len(rows) == len(times)
        ):
            test = evidence.cannot_be_rain if _is_sure(table, column) else evidence.unlike_rain
            if reason := test(times[rows], values[rows]):
                table.ignore(column, reason)
            else:
                found[column] = values
    return found, weather


def _without_sums(table: Table, values: dict[int, Array], times: Array) -> list[int]:
    """The columns, less counters and moving sums that stand beside each step's own rain."""
    kinds = {column: summing_of(times, own).kind for column, own in values.items()}
    sums, plain = [c for c in kinds if kinds[c]], [c for c in kinds if not kinds[c]]
    titled = [column for column in sums if _is_sure(table, column)]
    given = table.dialect.totals
    only_sums_are_rain = bool(titled) and not any(table.header(c).role for c in plain)
    kept = plain
    if sums and (given in (RUNNING, MOVING) or not plain or only_sums_are_rain):
        # The day's, the month's and the year's rain are one gauge's, so any of them will do.
        best = sorted(titled, key=lambda c: (kinds[c] != given, kinds[c] != RUNNING))[:1]
        kept = best or sums
    for column in sums:
        if column not in kept:
            table.ignore(column, message("it is a running total or a moving sum"))
    return kept


def _check_named(table: Table, columns: list[int], times: Array, rows: Array) -> None:
    """Naming a column does not make it rain. Setting `totals` too overrules this."""
    for column in columns:
        values = table.numbers_if_any(column)
        if values is None or table.dialect.totals != "auto":
            continue
        if reason := evidence.cannot_be_rain(times[rows], values[rows]):
            cause = message("this column is not rain: {reason}", reason=reason)
            raise table.error(cause, message("Name another"), column=column)


def _unproven(table: Table, column: int, times: Array, values: Array) -> bool:
    """Whether nothing but its place in the table speaks for a column of unknown title."""
    title = table.titles[column]
    if len(evidence.by_day(times, values)[0]) >= evidence.FEWEST_DAYS or rain_unit(title):
        return False
    return not (any(map(str.isdigit, title)) or (values == 0).any())


def choose_rain(table: Table, times: Array, stations: Array | None) -> list[int]:
    """The columns of rain: one if a column names the stations, or else one for each gauge."""
    rows = np.arange(len(times))
    if stations is not None:  # the values are judged at one station, so that days are not summed
        rows = np.flatnonzero(stations == stations[len(stations) // 2])
    if chosen := named_columns(table):
        _check_named(table, chosen, times, rows)
        return chosen
    values, weather = _rainlike(table, times, rows)
    candidates = without_summaries(table, list(values), values)
    if len(candidates) > 1:
        candidates = _without_sums(table, {c: values[c][rows] for c in candidates}, times[rows])
    titled = [c for c in candidates if table.header(c).role in ("depth", "intensity")]
    exact = [c for c in titled if not table.header(c).name]
    sure = [c for c in exact if _is_sure(table, c)]
    unknown = [c for c in candidates if c not in titled and table.titles[c]]
    if not titled and not any(table.titles[column] for column in table.unused()):
        unknown = candidates if len(candidates) == 1 else []  # a table without a header
    if all(_unproven(table, column, times, values[column]) for column in unknown):
        unknown = []
    one_gauge = stations is not None or weather or bool(table.convention.agency)
    if exact and (one_gauge or len(candidates) - len(exact) < 2):
        gaps = np.diff(np.unique(times[rows[:10_000]])).astype(int)
        chosen = [_best_titled(table, sure or exact, np.median(gaps) if len(gaps) else 0)]
    elif one_gauge and titled:
        chosen = titled
    else:
        chosen = sorted(titled + unknown)
    if not chosen:
        reasons = [
            message("'{title}': {reason}", title=table.account.label(column), reason=reason)
            for column, reason in table.account.reasons.items()
        ]
        cause = message(
            "no column is rain by its title or its values ({why})",
            why=some(reasons or table.titles, 4),
        )
        remedy = message(
            "Give a table that holds rain. If some column does, name it with rain_columns "
            "(--rain-column)"
        )
        raise table.error(cause, remedy)
    if len(chosen) > 1 and (stations is not None or (weather and not titled and len(chosen) < 3)):
        cause = message("the rain may be in any of {titles}", titles=table.listing(chosen))
        raise table.error(cause, _NAME_IT)
    if by_values := [c for c in chosen if c not in exact]:
        table.account.tell(
            reading_notices.RAIN_BY_VALUES(file=table.name, columns=table.listing(by_values))
        )
    for column in candidates:
        if column not in chosen:
            table.ignore(column, message("it may be rain too, but another column was chosen"))
    if passed := [c for c in candidates if c not in chosen]:
        used, others = table.listing(chosen), table.listing(passed)
        table.account.tell(reading_notices.RAIN_CHOSEN(file=table.name, used=used, others=others))
    return chosen
