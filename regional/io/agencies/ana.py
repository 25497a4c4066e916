"""ANA's HidroWeb: one row a month, at two levels of consistency, with a status for each day."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.io.agencies.common import Reading, block, body, days_of
from regional.io.cells import Dialect
from regional.io.sources import Source
from regional.series.durations import DAY
from regional.series.time_series import DOUBTFUL, ESTIMATED, regular, with_totals

_ACCUMULATED = 4


class NotRainError(InputError):
    """A stage, flow or water-quality file, of which a HidroWeb download has many."""


def recognises(head: str) -> bool:
    return "estacaocodigo" in head and ("nivelconsistencia" in head or "registroid" in head)


def read(source: Source, dialect: Dialect) -> Reading:
    if "chuva01" not in source.text[:6000].lower():
        raise NotRainError(
            "this HidroWeb file holds no rainfall", "Download the series 'Chuvas'", file=source.name
        )
    wanted = r"^(EstacaoCodigo|NivelConsistencia|Data|Chuva\d\d(Status)?)$"
    table = body(source, r'^[/" ]*EstacaoCodigo', replace(dialect, date_order="dmy"), wanted)[1]
    if len(table.titles) != 65:
        raise table.error("columns of the HidroWeb layout are missing", "Download the file again")
    codes, level = table.codes(0), table.whole_numbers(1, 1, 2)
    dates, real = days_of(table.times(2)[0])
    depth = block(table, [c for c in range(3, 65) if len(table.titles[c]) == 7])
    status = block(table, [c for c in range(3, 65) if len(table.titles[c]) > 7])
    found = []
    for code in pd.unique(codes):
        rows = np.flatnonzero(codes == code)
        rows = rows[np.argsort(-level[rows], kind="stable")]
        read = real[rows] & (depth[rows] >= 0)
        if not read.any():
            continue
        # The first reading of each day is the consisted one, where there is one.
        days, first = np.unique(dates[rows][read], return_index=True)
        values, flags = depth[rows][read][first], status[rows][read][first]
        marks = np.select([flags == 2, flags == 3], [ESTIMATED, DOUBTFUL])
        series = regular(code.strip().zfill(8), days, values, DAY, marks)
        found.append(with_totals(series, days[(flags == _ACCUMULATED) & (values > 0)]))
    return Reading(found, [])
