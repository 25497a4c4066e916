"""Answers each row of a sheet from an atlas. The tables are indexed by the sheet's rows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.atlas import answers
from regional.atlas.atlas import Atlas
from regional.design.own_values import picked, sources_of
from regional.design.places import slip_finder, source_of
from regional.design.sheet_reading import Request, Sheet
from regional.errors import InputError
from regional.idf.areal import DEFAULT_REDUCTION, formula_named
from regional.idf.catchments import Source
from regional.idf.curves import EQUATION_DURATIONS, checked_periods, equation_range
from regional.idf.depths import DURATIONS, Depths, Durations
from regional.messages import Message, joined, message
from regional.notices import places as places_notices
from regional.progress import track
from regional.series.durations import listed, parse_duration

_ROWS_AT_A_TIME = 10_000
# Each row of a group is worked out at the values of all, so groups are kept small.
_GROUP_ROWS = 96
_GROUP_CELLS = 40_000

Batch = dict[int, Request]  # by the row's place in the sheet


@dataclass(frozen=True)
class Question:
    """What is asked of every row that does not say for itself."""

    durations: Durations = None
    return_periods: Sequence[float] | None = None
    reduction: str = DEFAULT_REDUCTION
    climate: Mapping[str, Any] = field(default_factory=dict)


def _batches(requests: Sequence[Request]) -> list[Batch]:
    """The sound rows: points many at a time, and each polygon alone."""
    places = {row: r.location for row, r in enumerate(requests) if r.location and not r.fault}
    points = [row for row, place in places.items() if place.shape is None]
    size = _ROWS_AT_A_TIME
    groups = [points[start : start + size] for start in range(0, len(points), size)]
    groups += [[row] for row, place in places.items() if place.shape is not None]
    return [{row: requests[row] for row in group} for group in groups]


def _source(atlas: Atlas, batch: Batch, question: Question) -> Source:
    places = [request.location for request in batch.values() if request.location]
    return source_of(atlas, places, question.reduction, question.climate)


def _points(batch: Batch) -> pd.DataFrame:
    rows = {
        row: (r.point, *((r.location.lat, r.location.lon) if r.location else (np.nan, np.nan)))
        for row, r in batch.items()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["point", "lat", "lon"])


def _numbered(batch: Batch) -> pd.DataFrame:
    """The points under their rows' numbers, since their own names need not differ."""
    return _points(batch).assign(point=list(batch))


def _named(table: pd.DataFrame, batch: Batch) -> pd.DataFrame:
    """An answer to `_numbered` points, indexed by their rows and with their names restored."""
    table = table.set_index("point", drop=False).rename_axis(None)
    return table.assign(point=_points(batch)["point"])


def _rows(atlas: Atlas, batch: Batch, found: Depths) -> pd.DataFrame:
    return _named(answers.depth_table(_numbered(batch), found, atlas.model.zones), batch)


def _unreachable(atlas: Atlas, durations: set[str]) -> dict[str, InputError]:
    """Why the atlas cannot give some of these durations. Its reach is the same everywhere."""
    gauge = atlas.findings.network.stations.iloc[0]
    where = gauge["lat"], gauge["lon"], None
    faults = {}
    for fixed in (False, True):
        own = sorted((d for d in durations if parse_duration(d).fixed == fixed), key=parse_duration)
        for inward in (own, own[::-1]):  # all between two that can be given can be given too
            for duration in inward:
                try:
                    atlas.depths(*where, [duration], [2])
                    break
                except InputError as error:
                    faults[duration] = error
    return faults


def _checked(atlas: Atlas, sheet: Sheet, question: Question) -> Iterator[Request]:
    """The requests, with a fault on each whose duration or return period cannot be served."""
    own = {request.duration for request in sheet.requests if request.duration}
    unreachable = _unreachable(atlas, own) if own else {}
    for request in sheet.requests:
        fault = request.fault or unreachable.get(request.duration or "")
        if "duration" in sheet.roles and not (fault or request.duration or question.durations):
            fault = InputError("its duration is blank", "Fill it in, or give --durations")
        if "period" in sheet.roles and not (fault or request.period or question.return_periods):
            fault = InputError("its return period is blank", "Fill it in, or give --return-periods")
        yield request._replace(fault=fault)


def _wanted(own: list[Any], shared: list[Any]) -> tuple[list[Any], Array]:
    """All the values that some rows ask for, and a mask of each row's: its own, or the shared."""
    values = [*(shared if None in own else []), *filter(None, own)]
    column = {value: at for at, value in enumerate(dict.fromkeys(values))}
    asked = np.zeros((len(own), len(column)), bool)
    for row, mine in enumerate(own):
        asked[row, [column[value] for value in ([mine] if mine else shared)]] = True
    return list(column), asked


def _groups(requests: list[Request]) -> list[Array]:
    """The numbers of some requests, in small groups that ask for like values."""
    minutes = [parse_duration(r.duration).minutes if r.duration else 0 for r in requests]
    periods = np.array([request.period or 0 for request in requests])
    order, groups = np.lexsort((np.array(minutes), periods)), []
    while len(order):
        size = _GROUP_ROWS
        while size**2 * len(set(periods[order[:size]])) > _GROUP_CELLS:
            size //= 2
        groups.append(order[:size])
        order = order[size:]
    return groups


def _depths(atlas: Atlas, batch: Batch, question: Question) -> pd.DataFrame:
    periods, requests = checked_periods(question.return_periods), list(batch.values())
    if not any(request.duration or request.period for request in requests):
        source = _source(atlas, batch, question)
        return _rows(atlas, batch, source(question.durations, periods, DURATIONS))
    places = [request.location for request in requests if request.location]
    source_for = sources_of(atlas, places, question.reduction, question.climate)
    usual = question.durations or source_for(np.arange(1))(None, periods[:1], DURATIONS).durations
    picks, rows = [], []
    for group in _groups(requests):
        durations, asks_duration = _wanted([requests[at].duration for at in group], listed(usual))
        every, asks_period = _wanted([requests[at].period for at in group], periods.tolist())
        site, duration, period = np.nonzero(asks_duration[:, :, None] & asks_period[:, None, :])
        found = source_for(group)(durations, np.array(every), DURATIONS)
        picks.append((found, site, duration, period))
        rows.append(group[site])
    found, own = picked(picks, question.reduction)
    points = _numbered(batch).iloc[np.concatenate(rows)]
    return _named(answers.depth_table(points, found, atlas.model.zones).assign(**own), batch)


def _refusal(request: Request) -> Message:
    assert request.fault is not None
    return places_notices.ROW_REFUSED(row=request.line, reason=request.fault.message)


def _refused_rows(requests: Sequence[Request], like: pd.DataFrame) -> pd.DataFrame:
    """A row without numbers for each request that has a fault."""
    refused = {row: request for row, request in enumerate(requests) if request.fault}
    table = _points(refused)
    table["note"] = pd.Series([_refusal(r) for r in refused.values()], table.index, object)
    if "duration" in like:
        table["duration"] = [request.duration or "" for request in refused.values()]
        table["return_period"] = np.array([request.period for request in refused.values()], float)
    return table


def _with_row_notes(
    table: pd.DataFrame, atlas: Atlas, requests: Sequence[Request], value: str
) -> pd.DataFrame:
    """Add each row's own notes, and for one whose `value` is blank, the likely slip."""
    added = {row: list(request.notes) for row, request in enumerate(requests) if request.notes}
    slip = slip_finder(atlas)
    for row in table.index[table[value].isna()].unique() if value in table else table.index:
        place = requests[row].location
        if place and not requests[row].fault and (advice := slip(place)):
            added.setdefault(row, []).append(places_notices.POSITION_SLIP(advice=advice))
    if added:
        notes = [
            joined(filter(None, [note, *added[row]]), " ") if row in added else note
            for row, note in table["note"].items()
        ]
        table["note"] = pd.Series(notes, table.index, object)
    return table


def _answered(
    atlas: Atlas,
    sheet: Sheet,
    requests: list[Request],
    answer: Callable[[Batch], pd.DataFrame],
    value: str,
) -> pd.DataFrame:
    """The answers to all the rows, in the sheet's order. At least one row must be sound."""
    if not (batches := _batches(requests)):
        assert requests[0].fault is not None
        raise requests[0].fault.at(sheet.name, message("line {number}", number=requests[0].line))
    parts = [answer(batch) for batch in track(batches, "Estimating")]
    if any(request.fault for request in requests):
        parts.append(_refused_rows(requests, parts[0]))
    # A catchment has more columns than a point, and some equations more than others.
    order = max(parts, key=lambda part: part.shape[1]).columns
    table = pd.concat(parts).sort_index(kind="stable")
    table = table[[*order, *table.columns.drop(order)]]
    for name in {"return_period", "station_years"} & set(table.select_dtypes("float")):
        if (table[name].dropna() % 1 == 0).all():
            whole = [number if np.isnan(number) else int(number) for number in table[name]]
            table[name] = pd.Series(whole, table.index, object)
    return _with_row_notes(table, atlas, requests, value)


def depth_table(atlas: Atlas, sheet: Sheet, question: Question) -> pd.DataFrame:
    """As `Atlas.idf`, for each row's own duration, return period and area where it has them."""
    formula_named(question.reduction)
    requests = list(_checked(atlas, sheet, question))
    return _answered(
        atlas, sheet, requests, lambda batch: _depths(atlas, batch, question), "depth_mm"
    )


def equation_table(atlas: Atlas, sheet: Sheet, question: Question, **fitting: Any) -> pd.DataFrame:
    """As `Atlas.equations`, for each row's own area. An equation spans all the durations asked."""
    form = fitting.get("form", "power")
    durations, periods = equation_range(question.durations, question.return_periods, form)

    def equations(batch: Batch) -> pd.DataFrame:
        found = _source(atlas, batch, question)(durations, periods, EQUATION_DURATIONS)
        table = answers.equation_table(_numbered(batch), found, found.equations(**fitting))
        table = _named(table, batch)
        km2 = pd.Series(
            {row: r.location and r.location.km2 for row, r in batch.items()}, dtype=float
        )
        if km2.notna().any():
            table["area_km2"] = km2.round(4)
            table["areal_reduction"] = np.where(table["area_km2"].isna(), "", question.reduction)
        return table

    return _answered(atlas, sheet, sheet.requests, equations, "equation")


def with_area(sheet: Sheet, km2: float) -> Sheet:
    """The sheet with this area for each row that has none of its own."""
    requests = [
        request._replace(location=replace(request.location, km2=km2), notes=())
        if request.location and not request.location.km2
        else request
        for request in sheet.requests
    ]
    return replace(sheet, requests=requests)
