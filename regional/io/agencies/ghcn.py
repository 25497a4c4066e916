"""GHCN-Daily (Menne et al. 2012): `.dly`, NCEI's by-station csv, and Climate Data Online."""

from __future__ import annotations

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from regional.errors import InputError
from regional.io.account import Account
from regional.io.agencies.common import position
from regional.io.dates import days_of, months_of
from regional.io.dialect import Dialect
from regional.io.framing import read_tables
from regional.io.readings import Found
from regional.io.sources import Source
from regional.io.tables import Table
from regional.io.unit_choice import against_settings
from regional.io.units import INCHES, MILLIMETRES, TENTHS, Unit
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.series.durations import DAY
from regional.series.time_series import DOUBTFUL, Series, regular, with_totals

_ELEMENTS = ("PRCP", "MDPR", "DAPR")  # a day's rain; a total of several days; their number
_CODE = r"[a-z]{2}[\w-]{9}"
_FIXED = re.compile(rf"{_CODE}\d{{6}}\w{{4}}[ -]")
_LISTED = re.compile(rf"((?:id|station)\W+date\W+element.*\n)?{_CODE}([,;\t])\d{{8}}\2\w{{4}}\2")
_FEWEST_WET_DAYS = 10  # for their decimals to show the unit
_MOST_WHOLE_MM = 300  # a column of integers that stays under this may be whole mm


def recognises(head: str) -> bool:
    first = head.partition("\n")[0]
    online = all(re.search(rf"\b{word}\b", first) for word in ("station", "date", "prcp"))
    coded = re.search(
        rf'(?m)(^|[,;\t])"?(ghcnd:)?(?={_CODE}\b)[a-z]{{2}}[\w-]*\d', head[len(first) :]
    )
    return bool(_FIXED.match(head) or _LISTED.match(head) or (online and coded))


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


def _by_station(source: Source, delimiter: str) -> pd.DataFrame:
    names = ["station", "date", "element", "value", "measure", "quality"]
    table = pd.read_csv(
        io.StringIO(source.text),
        sep=delimiter,
        names=[*names, "source", "time"],
        dtype=str,
        na_filter=False,
    ).fillna("")
    table = table[table["element"].isin(_ELEMENTS)].astype({"value": float})
    return table.assign(date=pd.to_datetime(table["date"], format="%Y%m%d"))


def _online_unit(table: Table, column: int) -> Unit:
    """Climate Data Online writes inches with two decimals, mm with one, and tenths with none."""
    account, dialect, values = table.account, table.dialect, table.numbers(column)
    wet, texts = values[values > 0], table.rows[column][np.isfinite(values)]
    whole = not (wet % 1).any() and not texts.str.contains(r"[.,]\d\d").any()
    flagged = "PRCP_ATTRIBUTES" in table.titles and not texts.str.contains(r"[.,]").any()
    if whole and (flagged or wet.max(initial=0) > _MOST_WHOLE_MM):
        return against_settings(account, dialect, TENTHS).unit
    if dialect.units != "auto":
        return against_settings(account, dialect, None).unit
    if ((wet * 10).round(6) % 1).any() or texts.str.fullmatch(r"\d*[.,]\d\d").all():
        return against_settings(account, dialect, INCHES, message("its two decimals")).unit
    few = len(wet) < _FEWEST_WET_DAYS
    if (few and texts.str.fullmatch(r"\d*[.,]\d").all()) or not (few or whole):
        return against_settings(account, dialect, MILLIMETRES, message("its one decimal")).unit
    cause = message("the rain may be in inches, in mm or in tenths of a mm")
    raise table.error(cause, message("Set units (--units)"))


def _online_flags(table: Table, column: int) -> dict[str, object]:
    """The measurement and quality flags, from the column of attributes or from two of their own."""
    titles = [title.lower() for title in table.titles]
    if (attributes := f"{titles[column]}_attributes") in titles:
        both = table.rows[table.use(titles.index(attributes), "flag")].str.extract(
            r"^(\w?) ?,?(\w?)"
        )
        return {"measure": both[0].to_numpy(), "quality": both[1].to_numpy()}
    if titles[column + 1 : column + 3] == ["measurement flag", "quality flag"]:
        measure, quality = (table.rows[table.use(column + k, "flag")].to_numpy() for k in (1, 2))
        return {"measure": measure, "quality": quality}
    return {"measure": "", "quality": ""}


def _online(table: Table) -> tuple[pd.DataFrame, dict[str, dict[str, Any]]]:
    """The rows of a Climate Data Online table, in tenths of a mm; and each station's place."""
    at = {title.upper(): column for column, title in enumerate(table.titles)}
    if not set(at) >= {"STATION", "DATE", "PRCP"} or table.rows.empty:
        raise table.error(
            message("columns of the agency's layout are missing"),
            message("Download the file again"),
        )
    stations = pd.Series(table.codes(table.use(at["STATION"], "station"))).str.removeprefix(
        "GHCND:"
    )
    shared = {
        "station": stations,
        "date": table.times(table.use(at["DATE"], "date"))[0].astype("M8[D]"),
    }
    tenths, parts = 10 * _online_unit(table, at["PRCP"]).mm, []
    for element in (element for element in _ELEMENTS if element in at):
        column = table.use(at[element], "span" if element == "DAPR" else "depth")
        value = table.numbers(column) * (1 if element == "DAPR" else tenths)
        parts.append(
            pd.DataFrame(
                shared | {"element": element, "value": value} | _online_flags(table, column)
            )
        )
    about = [table.take(role) for role in ("name", "lat", "lon", "elevation")]
    places = {}
    for row, code in stations.drop_duplicates(keep="last").items():
        name, *rest = ("" if column is None else table.rows[column].iloc[row] for column in about)
        places[code] = {"name": name, **position(*rest)}
    return pd.concat(parts), places


def _archived(source: Source, dialect: Dialect) -> tuple[pd.DataFrame, Account]:
    """The rows of a `.dly` or by-station file, in tenths of a mm."""
    account = Account(
        source.name, format=message("text in {encoding}", encoding=source.decoded.encoding)
    )
    listed = _LISTED.match(source.text[:200].lower())
    try:
        rows = _by_station(source, listed[2]) if listed else _fixed_width(source)
    except ValueError as error:
        cause = message("the file is damaged ({detail})", detail=str(error)[:80])
        raise InputError(cause, "Download it again", file=source.name) from None
    account.titles, account.roles = list(_ELEMENTS), {0: "depth", 1: "depth", 2: "span"}
    tenths = 10 * against_settings(account, dialect, TENTHS).unit.mm
    rows.loc[rows["element"] != "DAPR", "value"] *= tenths
    return rows, account


def _series(station: str, rows: pd.DataFrame) -> Series:
    spans = rows[rows["element"] == "DAPR"].groupby("date")["value"].first()
    rain = rows[rows["element"] != "DAPR"].sort_values("element").drop_duplicates("date")
    totals = rain["date"][rain["element"] == "MDPR"]
    doubtful = (rain["quality"].str.strip() != "").to_numpy() * DOUBTFUL
    series = regular(
        station, rain["date"].to_numpy(), (rain["value"] / 10).round(6).to_numpy(), DAY, doubtful
    )
    return with_totals(series, totals.to_numpy(), spans.reindex(totals).to_numpy())


def read(source: Source, dialect: Dialect) -> Found:
    head = source.text[:200].lower()
    places: dict[str, dict[str, Any]] = {}
    if _FIXED.match(head) or _LISTED.match(head):
        rows, account = _archived(source, dialect)
    else:
        tables = [table for table in read_tables(source, dialect) if len(table.rows)]
        table, account = tables[0], tables[0].account
        table.rows = pd.concat([one.rows for one in tables])  # downloads that were pasted together
        rows, places = _online(table)
    account.layout, account.clock = "GHCN-Daily", message("a reading keeps its date")
    rows = rows[rows["value"] >= 0]
    if not dialect.presumed_zeros:
        presumed = rows["measure"] == "P"
        for station, count in rows["station"][presumed].value_counts().items():
            account.tell(reading_notices.PRESUMED_ZEROS(station=station, count=count))
        rows = rows[~presumed]
    found = [
        replace(_series(str(code), part), **places.get(str(code), {}))
        for code, part in rows.groupby("station")
        if (part["element"] != "DAPR").any()
    ]
    return Found(found, [account])
