"""ANA's HidroWeb: one row a month, at two levels of consistency, with a status for each day.

The portal writes Chuva01Status and the web service Chuva_01_Status, so titles are squeezed.
"""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import InputError
from regional.io import flags
from regional.io.agencies.common import block, body, depths
from regional.io.dates import days_of
from regional.io.dialect import Dialect
from regional.io.layouts.month_rows import dated_months
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Table
from regional.io.vocabulary import squeezed
from regional.messages import message
from regional.series.durations import DAY
from regional.series.time_series import regular

# The legend in each download: 0 blank, 1 real, 2 estimated, 3 doubtful, 4 accumulated.
_MARKS = {2: flags.ESTIMATED, 3: flags.DOUBTFUL, 4: flags.TOTAL}
_CODES = ("estacaocodigo", "codigoestacao", "codestacao", "codigo", "estacao", "station")
_DATES = ("data", "datahoradado", "datahora", "date")
_DAYS = [f"chuva{day:02d}" for day in range(1, 32)]
_WANTED = rf"^({'|'.join(_CODES + _DATES)}|nivelconsistencia|chuva\d\d(status)?)$"
_HEADER = r"^.*chuva[ _.-]?01\b"


class NotRainError(InputError):
    """A stage, flow or water-quality file, of which a HidroWeb download has many."""


def recognises(head: str) -> bool:
    head = squeezed(head)
    coded = "estacaocodigo" in head or "codigoestacao" in head
    monthly = re.search(r"(chuva|cota|vazao)31", head)
    dated = re.search(rf"\b({'|'.join(_DATES)})\b", head)
    return bool(
        ("estacaocodigo" in head and "registroid" in head)
        or (coded and "nivelconsistencia" in head and (monthly or "chuva" not in head))
        or (dated and "chuva31status" in head)
    )


def _reviewed_rows(table: Table, rows: Array, months: Array, level: Array, depth: Array) -> Array:
    """One row for each month: the consisted one if there is one, even where it blanks a day."""
    rows = rows[np.argsort(-level[rows], kind="stable")]
    _, first, month = np.unique(months[rows], return_index=True, return_inverse=True)
    chosen = rows[first][month]
    clashes = (level[rows] == level[chosen]) & (abs(depth[rows] - depth[chosen]) > 0).any(axis=1)
    table.tell_skipped(table.rows.index[rows[clashes]], message("a month that is given twice"))
    return rows[first]


def _marks(table: Table, columns: list[int], depth: Array) -> Array:
    """The mark of each day, from its status. Rain with a status off the legend is refused."""
    status = block(table, [table.use(column, "flag") for column in columns])
    if (unknown := (depth > 0) & ~np.isin(np.nan_to_num(status), range(5))).any():
        row, day = np.argwhere(unknown)[0]
        cause = message("the status {code:g} is not in ANA's legend", code=status[row, day])
        raise table.error(cause, message("Correct it"), table.rows.index[row], columns[day])
    return np.select([status == code for code in _MARKS], list(_MARKS.values()))


def read(source: Source, dialect: Dialect) -> Found:
    if "chuva01" not in squeezed(source.text[:8000]):
        cause, remedy = (
            message("this HidroWeb file holds no rainfall"),
            message("Download the series 'Chuvas'"),
        )
        raise NotRainError(cause, remedy, file=source.name)
    table = body(source, "ANA HidroWeb", _HEADER, dialect, _WANTED)[1]
    at = {squeezed(title): column for column, title in enumerate(table.titles)}
    station, date = (next((at[t] for t in titles if t in at), None) for titles in (_CODES, _DATES))
    statuses = [at[title] for day in _DAYS if (title := f"{day}status") in at]
    if date is None or not set(at) >= set(_DAYS) or 0 < len(statuses) < len(_DAYS):
        raise table.error(
            message("columns of the agency's layout are missing"),
            message("Download the file again"),
        )
    codes, level = np.full(len(table.rows), table.station, object), np.ones(len(table.rows), int)
    if station is not None:
        codes = pd.Series(table.codes(table.use(station, "station"))).str.strip().to_numpy()
    if "nivelconsistencia" in at:
        level = table.whole_numbers(table.use(at["nivelconsistencia"], "flag"), 1, 2)
    months = dated_months(table, table.use(date, "month"))
    depth = depths(table, [at[day] for day in _DAYS])
    marks = _marks(table, statuses, depth) if statuses else np.zeros(depth.shape, int)
    found = []
    for code in pd.unique(codes):
        rows = _reviewed_rows(table, np.flatnonzero(codes == code), months, level, depth)
        dates, real = days_of(months[rows])
        if not (read := real & ~np.isnan(depth[rows])).any():
            continue
        real &= (dates >= dates[read].min()) & (dates <= dates[read].max())
        own = marks[rows][real]
        status = np.where(own == flags.TOTAL, flags.GOOD, own)
        name = code.zfill(8) if code.isdigit() else code
        series = regular(name, dates[real], depth[rows][real], DAY, status)
        found.append(flags.with_accumulations(series, dates[real], own))
    return Found(found, [table.account])
