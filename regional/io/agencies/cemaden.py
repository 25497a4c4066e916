"""CEMADEN: tipping buckets that report every 10 minutes in rain, and hourly when it is dry."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from regional.io.agencies.common import Reading, block, body, brazilian_offset
from regional.io.cells import Dialect
from regional.io.sources import Source
from regional.series.time_series import regular

_STEP = 10
_HEARTBEAT = 7  # steps: an hour of silence is dry, and a longer one is a gap


def recognises(head: str) -> bool:
    return "codestacao" in head and "valormedida" in head


def read(source: Source, dialect: Dialect) -> Reading:
    table = body(source, r"^.*codEstacao", dialect)[1]
    at = {title.lower(): column for column, title in enumerate(table.titles)}
    if lacking := {"uf", "nomeestacao", "latitude", "longitude", "datahora"} - set(at):
        raise table.error(f"the column '{min(lacking)}' is missing", "Download the file again")
    lat, lon, depth = block(table, [at[key] for key in ("latitude", "longitude", "valormedida")]).T
    readings = pd.DataFrame(
        {"minute": table.times(at["datahora"])[0].astype(int), "depth": depth}
        | {
            key: table.rows[at[key]].to_numpy()
            for key in ("codestacao", "uf", "nomeestacao", "datahora")
        }
        | {"lat": lat, "lon": lon}
    )
    readings = readings[readings["depth"] >= 0].drop_duplicates()
    found = []
    for code, rows in readings.groupby("codestacao"):
        # A reading is the rain of the ten minutes that end at its time.
        sums = rows.groupby((rows["minute"] - 1) // _STEP)["depth"].sum()
        steps = sums.index.to_numpy()
        series = regular(str(code), (steps * _STEP).astype("M8[m]"), sums.to_numpy(), _STEP)
        silence = np.diff(steps)
        dry = np.r_[np.repeat(silence <= _HEARTBEAT, silence), False]
        last = rows.iloc[-1]
        found.append(
            replace(
                series,
                depth=np.where(np.isnan(series.depth) & dry, 0, series.depth),
                name=last["nomeestacao"],
                lat=last["lat"],
                lon=last["lon"],
                utc=True,
                utc_offset=brazilian_offset(last["uf"]),
            )
        )
    return Reading(found, [])
