"""GHCN-Daily (Menne et al. 2012): `.dly`, NCEI's by-station csv, and Climate Data Online."""

from __future__ import annotations

import io
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from regional.errors import InputError, notice
from regional.io.agencies.common import Reading, days_of, months_of, position
from regional.io.cells import Dialect
from regional.io.sheets import read_table
from regional.io.sources import Source
from regional.io.tables import Table
from regional.series.durations import DAY
from regional.series.time_series import DOUBTFUL, Series, regular, with_totals

_ELEMENTS = ("PRCP", "MDPR", "DAPR")  # a day's rain; a total of several days; their number
_FIXED = re.compile(r"[a-z]{2}\w{9}\d{6}\w{4}[ -]")
_LISTED = re.compile(r"(id,date,element.*\n)?[a-z]{2}\w{9},\d{8},\w{4},")


def recognises(head: str) -> bool:
    first = head.partition("\n")[0]
    online = all(re.search(rf"\b{word}\b", first) for word in ("station", "date", "prcp"))
    return bool(
        _FIXED.match(head)
        or _LISTED.match(head)
        or (online and re.search(r'\n"?[a-z]{2}\w{9}\b', head))
    )


def _fixed_width(source: Source) -> pd.DataFrame:
    lines = [line.ljust(269) for line in source.text.split("\n") if line[17:21] in _ELEMENTS]
    year, month = (
        np.array([int(line[a:b]) for line in lines], int) for a, b in ((11, 15), (15, 17))
    )
    dates, real = days_of(months_of(year, month))
    days = [(line, at) for line in lines for at in range(21, 269, 8)]
    table = pd.DataFrame(
        [
            (s[:11], s[17:21], float(s[at : at + 5].strip() or "nan"), s[at + 5], s[at + 6])
            for s, at in days
        ],
        columns=["station", "element", "value", "measure", "quality"],
    )
    return table.assign(date=dates.ravel())[real.ravel()]


def _by_station(source: Source) -> pd.DataFrame:
    names = ["station", "date", "element", "value", "measure", "quality"]
    table = pd.read_csv(
        io.StringIO(source.text), names=names, usecols=range(6), dtype=str, na_filter=False
    )
    table = table[table["element"].isin(_ELEMENTS)].astype({"value": float})
    return table.assign(date=pd.to_datetime(table["date"], format="%Y%m%d"))


def _tenths_per_unit(table: Table, column: int) -> float:
    """Climate Data Online writes inches with two decimals, mm with one, and tenths with none."""
    if table.dialect.units != "auto":
        return 254 if table.dialect.units == "in" else 10
    texts = table.rows[column][~table.blank(column)]
    if texts.str.fullmatch(r"\d*\.\d\d").all():
        table.notices.append(
            notice(
                f"{table.name} is read as inches, for its two decimals; units (--units) "
                "overrules that."
            )
        )
        return 254
    if texts.str.fullmatch(r"\d*\.\d").all():
        return 10
    if texts.str.fullmatch(r"\d+").all() and "PRCP_ATTRIBUTES" in table.titles:
        return 1
    raise table.error("the rain may be in inches or in mm", 'Set units = "in" or "mm" (--units)')


def _online(table: Table) -> pd.DataFrame:
    at = {title.upper(): column for column, title in enumerate(table.titles)}
    shared = {"station": table.codes(at["STATION"]), "date": table.times(at["DATE"])[0]}
    scale, parts = _tenths_per_unit(table, at["PRCP"]), []
    for element in set(_ELEMENTS) & set(at):
        value = table.numbers(at[element]) * (1 if element == "DAPR" else scale)
        part = pd.DataFrame(
            shared | {"element": element, "value": value, "measure": "", "quality": ""}
        )
        if (marks := at.get(f"{element}_ATTRIBUTES")) is not None:
            part[["measure", "quality"]] = (
                table.rows[marks].str.extract(r"^(\w?),?(\w?)").to_numpy()
            )
        parts.append(part)
    return pd.concat(parts)


def _series(station: str, rows: pd.DataFrame) -> Series:
    spans = rows[rows["element"] == "DAPR"].groupby("date")["value"].first()
    rain = rows[rows["element"] != "DAPR"].sort_values("element").drop_duplicates("date")
    totals = rain["date"][rain["element"] == "MDPR"]
    doubtful = (rain["quality"].str.strip() != "").to_numpy() * DOUBTFUL
    series = regular(
        station, rain["date"].to_numpy(), (rain["value"] / 10).round(6).to_numpy(), DAY, doubtful
    )
    return with_totals(series, totals.to_numpy(), spans.reindex(totals).to_numpy())


def read(source: Source, dialect: Dialect) -> Reading:
    head, table = source.text[:200].lower(), None
    if _FIXED.match(head) or _LISTED.match(head):
        try:
            rows = _fixed_width(source) if _FIXED.match(head) else _by_station(source)
        except ValueError as error:
            raise InputError(
                f"the file is damaged ({error})", "Download it again", file=source.name
            ) from None
    else:
        rows = _online(table := read_table(source, dialect))
    # "P" marks a day that was missing and is presumed dry.
    rows = rows[(rows["value"] >= 0) & (rows["measure"] != "P")]
    found = [
        _series(str(code), part)
        for code, part in rows.groupby("station")
        if (part["element"] != "DAPR").any()
    ]
    if table is None:
        return Reading(found, [])
    latest = table.rows.set_axis([title.upper() for title in table.titles], axis=1)
    latest = (
        latest.groupby("STATION")
        .last()
        .reindex(columns=["NAME", "LATITUDE", "LONGITUDE", "ELEVATION"], fill_value="")
    )
    about = {code: {"name": name, **position(*rest)} for code, name, *rest in latest.itertuples()}
    return Reading([replace(series, **about[series.station]) for series in found], table.notices)
