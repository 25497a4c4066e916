"""Tables of design intensities, to which equations are fitted."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from regional.io.account import notices_of
from regional.io.cells import ungrouped
from regional.io.dialect import Dialect
from regional.io.duration_columns import (
    durations_in,
    minutes_of,
    noted_time_unit,
    numbered_titles,
    spelled,
)
from regional.io.framing import Tabular, read_tables
from regional.io.table_kinds import tables_of_kind
from regional.io.tables import Table
from regional.io.unit_choice import doubted, settle_unit
from regional.io.units import MILLIMETRES, MM_PER_HOUR
from regional.io.vocabulary import mentions, plain
from regional.messages import message
from regional.series.durations import parse_duration
from regional.series.plausibility import world_record

_PERIOD = re.compile(
    r"(?:tr?|rp)?[ =_]*(\d+(?:[.,]\d+)?)[ _-]*(?:a|anos?|ans?|years?|yrs?|jahre?)? ?(\(.*\))?"
)
_LEAST_SHARE = 0.003  # of the world record: design depths below it are in another unit


def _assign_roles(table: Table) -> None:
    """Here 't (min)' is the duration and 'T' the return period, whatever they are elsewhere."""
    for column, title in enumerate(table.titles):
        header = table.header(column)
        in_time = bool({"min", "h"} & set(header.units)) and not header.duration
        if in_time and re.match(r"(td?|d|tempo|time)\b", plain(title)):
            table.assign(column, "duration")
        elif header.role == "t" and not table.columns("period"):
            table.assign(column, "period")
    if not table.columns("duration", "period"):
        if (
            re.match(r"dur|dauer", plain(table.titles[0]))
            or table.rows[0].str.contains(r"\d ?(?:min|h)").all()
        ):
            table.assign(0, "duration")
        elif re.match(r"tr?\b", plain(table.titles[0])):
            table.assign(0, "period")


def _columns(table: Table) -> list[tuple[int, object, object]]:
    """Each column of values, with its durations and its return periods."""
    if table.columns("period") and not table.columns("duration"):
        column = table.require("period")
        table.rows = table.rows.copy()
        table.rows[column] = table.rows[column].map(
            lambda text: found[1] if (found := _PERIOD.fullmatch(plain(text))) else text
        )
        across = {
            c: str(table.header(c).duration) for c in table.unused() if table.header(c).duration
        }
        if unit := noted_time_unit(table):
            across |= {c: spelled(number, unit) for c, number in numbered_titles(table).items()}
        if not across:
            cause = message(
                "the titles {titles} may be minutes, hours or days",
                titles=table.listing(table.unused()),
            )
            raise table.error(cause, message("Write each with its unit, as in 10min, 1h or 1day"))
        return [(c, duration, table.numbers(column)) for c, duration in across.items()]
    durations = durations_in(table, table.require("duration"))
    titles = {column: _PERIOD.fullmatch(plain(table.titles[column])) for column in table.unused()}
    periods = {c: float(ungrouped(found[1])) for c, found in titles.items() if found}
    if periods and not table.columns("period"):
        return [(column, durations, years) for column, years in periods.items()]
    return [
        (table.require("intensity", "depth"), durations, table.numbers(table.require("period")))
    ]


def _check_slopes(table: Table, rows: pd.DataFrame) -> None:
    """Any form fits a table of depths, or of probabilities, and gives a wrong equation."""

    def trend(along: str, across: str) -> float:
        steps = rows.sort_values(along).groupby(["point", across])["intensity_mm_h"].diff()
        return float(np.sign(steps).sum())

    if trend("duration_min", "return_period") > 0:
        cause = message("the intensities rise with duration")
        raise table.error(
            cause, message("If they are depths, put (mm) in the title, or set units (--units mm)")
        )
    if trend("return_period", "duration_min") < 0:
        cause = message("the intensities fall with the return period")
        raise table.error(cause, message("Give return periods in years, not probabilities"))


def intensities_in(table: Table, point: str = "") -> pd.DataFrame:
    """The intensities in one table. `point` names the place of a table that names none."""
    _assign_roles(table)
    code = table.take("point", "station")
    shared = {"point": point if code is None else table.codes(code)}
    weights = {
        name: table.numbers(c) for name, c in table.named("lower_mm", "upper_mm", "weight").items()
    }
    parts = []
    for column, durations, periods in _columns(table):
        header = table.header(column)
        says_depth = (header.role == "depth" and not header.duration) or any(
            mentions(line, "perhaps_rain") and not mentions(line, "intensity")
            for line in table.caption
        )
        settled = settle_unit(table, column, MILLIMETRES if says_depth else MM_PER_HOUR)
        table.use(column, "intensity" if settled.unit.per_min else "depth")
        minutes = minutes_of(durations, len(table.rows))
        rate = (table.numbers(column, settled.suffix) * settled.unit.mm).round(9) * (
            60 / (settled.unit.per_min or minutes)
        )
        values = {"duration_min": minutes, "return_period": periods, "intensity_mm_h": rate}
        parts.append(
            pd.DataFrame(shared | values | weights | {"duration": durations}, table.rows.index)
        )
    rows = pd.concat(parts)
    daily = rows.pop("duration").map(lambda text: parse_duration(text).fixed).to_numpy(bool)
    table.tell_skipped(rows.index[daily].unique(), message("daily readings, which do not slide"))
    rows = rows[~daily]
    if (bad := ~((rows["intensity_mm_h"] > 0) & (rows["return_period"] > 0))).any():
        cause = message("the intensity or the return period is blank or not positive")
        raise table.error(cause, message("Correct the line, or remove it"), rows.index[bad][0])
    rows = rows.reset_index(drop=True)
    _check_slopes(table, rows)
    depth = rows["intensity_mm_h"] * rows["duration_min"] / 60
    if (
        settled.ground == "assumed"
        and (depth / world_record(rows["duration_min"])).median() < _LEAST_SHARE
    ):
        usual = message("the usual maximum would be {depth:.1f} mm", depth=depth.median())
        raise doubted(table, settled, usual, "mm/min")
    return rows


def read_intensities(
    given: Tabular, dialect: Dialect | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """point, duration_min, return_period and intensity_mm_h, and notices.

    Daily readings are left out, since an equation describes sliding windows.
    """
    tables = read_tables(given, dialect or Dialect())
    chosen = tables_of_kind(tables, "intensities")
    parts = [intensities_in(table, table.station if len(chosen) > 1 else "") for table in chosen]
    return pd.concat(parts, ignore_index=True), notices_of(table.account for table in tables)
