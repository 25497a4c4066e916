"""ANA's HidroWeb: one row a month, at two levels of consistency, with a status for each day."""

from __future__ import annotations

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
from regional.messages import message
from regional.series.durations import DAY
from regional.series.time_series import regular

# The legend in each download: 0 blank, 1 real, 2 estimated, 3 doubtful, 4 accumulated.
_MARKS = {2: flags.ESTIMATED, 3: flags.DOUBTFUL, 4: flags.TOTAL}


class NotRainError(InputError):
    """A stage, flow or water-quality file, of which a HidroWeb download has many."""


def recognises(head: str) -> bool:
    return "estacaocodigo" in head and ("nivelconsistencia" in head or "registroid" in head)


def _reviewed_rows(table: Table, rows: Array, months: Array, level: Array, depth: Array) -> Array:
    """One row for each month: the consisted one if there is one, even where it blanks a day."""
    rows = rows[np.argsort(-level[rows], kind="stable")]
    _, first, month = np.unique(months[rows], return_index=True, return_inverse=True)
    chosen = rows[first][month]
    clashes = (level[rows] == level[chosen]) & (abs(depth[rows] - depth[chosen]) > 0).any(axis=1)
    table.tell_skipped(table.rows.index[rows[clashes]], message("a month that is given twice"))
    return rows[first]


def read(source: Source, dialect: Dialect) -> Found:
    if "chuva01" not in source.text[:8000].lower():
        cause, remedy = (
            message("this HidroWeb file holds no rainfall"),
            message("Download the series 'Chuvas'"),
        )
        raise NotRainError(cause, remedy, file=source.name)
    wanted = r"^(EstacaoCodigo|NivelConsistencia|Data|Chuva\d\d(Status)?)$"
    table = body(source, "ANA HidroWeb", r'^[^\n]{0,20}EstacaoCodigo"?[;,\t]', dialect, wanted)[1]
    at = {title.lower(): column for column, title in enumerate(table.titles)}
    days = [f"chuva{day:02d}" for day in range(1, 32)]
    if not set(at) >= {"estacaocodigo", "nivelconsistencia", "data", *days}:
        raise table.error(
            message("columns of the agency's layout are missing"),
            message("Download the file again"),
        )
    codes = table.codes(table.use(at["estacaocodigo"], "station"))
    level = table.whole_numbers(table.use(at["nivelconsistencia"], "flag"), 1, 2)
    months = dated_months(table, table.use(at["data"], "month"))
    depth = depths(table, [at[day] for day in days])
    marks = np.zeros(depth.shape, int)
    if all(f"{day}status" in at for day in days):
        status = block(table, [table.use(at[f"{day}status"], "flag") for day in days])
        marks = np.select([status == code for code in _MARKS], list(_MARKS.values()))
    found = []
    for code in pd.unique(codes):
        rows = _reviewed_rows(table, np.flatnonzero(codes == code), months, level, depth)
        dates, real = days_of(months[rows])
        if not (read := real & ~np.isnan(depth[rows])).any():
            continue
        real &= (dates >= dates[read].min()) & (dates <= dates[read].max())
        own = marks[rows][real]
        status = np.where(own == flags.TOTAL, flags.GOOD, own)
        series = regular(code.strip().zfill(8), dates[real], depth[rows][real], DAY, status)
        found.append(flags.with_accumulations(series, dates[real], own))
    return Found(found, [table.account])
