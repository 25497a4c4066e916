"""Gives a sheet's rows their times of concentration, and their answers a discharge."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from regional.design.discharge import Drainage, peak_flow
from regional.design.sheet_reading import Request, Sheet
from regional.errors import InputError
from regional.language.translation import separated
from regional.messages import joined


def timed(request: Request, shared: Drainage, duration: str | None) -> Request:
    """The request with its time of concentration as its duration, if it has a catchment's data.

    `shared` and `duration` fill its blanks.
    """
    if request.fault or (request.drainage is None and shared == Drainage()):
        return request
    try:
        drainage = (request.drainage or Drainage()).filled(shared).checked()
        drainage, duration = drainage.timed(request.duration, duration)
    except InputError as error:
        return request._replace(fault=error)
    return request._replace(drainage=drainage, duration=duration)


def with_times(sheet: Sheet, shared: Drainage, duration: str | None) -> Sheet:
    """The sheet with each row `timed`."""
    return replace(sheet, requests=[timed(one, shared, duration) for one in sheet.requests])


def with_notices(notes: pd.Series, added: Iterable[Sequence[str]]) -> pd.Series:
    """A table's notes, each followed by some more notices."""

    @cache  # few combinations occur
    def longer(note: str, *more: str) -> str:
        return joined([*separated(note), *more], " ")

    pairs = zip(notes, added, strict=True)
    return pd.Series([longer(a, *b) if b else a for a, b in pairs], notes.index, object)


def with_discharge(table: pd.DataFrame, sheet: Sheet) -> pd.DataFrame:
    """Depths by row of a sheet `with_times`, followed by tc_min and discharge_m3_s."""
    if not any(request.drainage for request in sheet.requests):
        return table
    values, notices = np.full((len(sheet.requests), 3), np.nan), {}
    for row, request in enumerate(sheet.requests):
        if (own := request.drainage) and request.location and not request.fault:
            km2 = request.location.km2
            values[row] = own.minutes, own.coefficient or np.nan, km2 or np.nan
            notices[row] = own.notices(km2)
    minutes, coefficient, area = values[table.index].T
    intensity = table["adopted_mm" if "adopted_mm" in table else "depth_mm"] * 60 / minutes
    return table.assign(
        note=with_notices(table["note"], (notices.get(row, ()) for row in table.index)),
        tc_min=minutes,
        discharge_m3_s=peak_flow(coefficient, intensity.to_numpy(float), area),
    )
