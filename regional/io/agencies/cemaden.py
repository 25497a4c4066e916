"""CEMADEN: tipping buckets that report every 10 minutes in rain, and hourly when it is dry."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from regional.io.agencies.common import block, body, brazilian_offset, depths
from regional.io.dialect import Dialect
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.steps import settle_stamps
from regional.io.tables import Convention
from regional.io.vocabulary import squeezed
from regional.messages import message
from regional.series.time_series import regular

_STEP = 10
# The titles of the data platform, and those of the monthly downloads.
_SYNONYMS = {"nome": "nomeestacao", "valor": "valormedida"}
_ROLES = {
    "codestacao": "station",
    "nomeestacao": "name",
    "uf": "attribute",
    "latitude": "lat",
    "longitude": "lon",
    "datahora": "end",
    "valormedida": "depth",
}
_HEARTBEAT = 7  # steps: an hour of silence is dry, and a longer one is a gap


def recognises(head: str) -> bool:
    head = squeezed(head)
    platform = all(title in head for title in ("codestacao", "datahora", "sensor", "municipio"))
    return platform or ("codestacao" in head and "valormedida" in head)


def read(source: Source, dialect: Dialect) -> Found:
    table = body(source, "CEMADEN", r"^.*cod[ _.]?Esta[cç][aã]o", dialect)[1]
    table.convention = Convention(stamps="end")
    at = {_SYNONYMS.get(title, title): c for c, title in enumerate(map(squeezed, table.titles))}
    if not set(at) >= set(_ROLES):
        raise table.error(
            message("columns of the agency's layout are missing"),
            message("Download the file again"),
        )
    table.account.roles |= {at[title]: role for title, role in _ROLES.items()}
    if "sensor" in at:  # the platform lists intensities and river levels among the depths
        table.rows = table.rows[
            table.rows[table.use(at["sensor"], "variable")].str.lower() == "chuva"
        ]
    if table.rows.empty:
        return Found([], [table.account])
    lat, lon = block(table, [at["latitude"], at["longitude"]]).T
    depth, at_end = depths(table, [at["valormedida"]])[:, 0], settle_stamps(table, "")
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
        sums = rows.groupby((rows["minute"] - at_end) // _STEP)["depth"].sum()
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
    return Found(found, [table.account])
