"""One gauge's cells, placed in time but not yet made into a series."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from regional.arrays import Array
from regional.io.tables import Table
from regional.io.unit_choice import Settled
from regional.series.durations import Duration

_BY_READING = ("times", "written", "marks", "spans", "lengths", "unwritten")


@dataclass
class Readings:
    """One gauge's values as they are `written`, with their times and flags.

    `ends` says why the times mark the ends of their steps, if the table shows that they do.
    `duration` is the one in the column's title, and `place` holds fields of `Series`.
    If the table gives each reading's minutes, they are its `lengths`, and its time is its start.
    `judged` is whether the values have been seen to behave like rain.
    `unwritten` marks the cells that are blank or a dash.
    """

    table: Table
    station: str
    times: Array
    written: Array
    unit: Settled
    marks: Array
    spans: Array
    utc: bool = False
    ends: str = ""
    duration: Duration | None = None
    place: dict[str, Any] = field(default_factory=dict)
    lengths: Array | None = None
    judged: bool = True
    unwritten: Array | None = None

    def _arrays(self) -> dict[str, Any]:
        arrays = {name: getattr(self, name) for name in _BY_READING}
        return {name: values for name, values in arrays.items() if values is not None}

    def only(self, rows: Array) -> Readings:
        """These of the readings, by their numbers or by a mask."""
        return replace(self, **{name: values[rows] for name, values in self._arrays().items()})


def merged(parts: list[Readings]) -> Readings:
    """One gauge's readings from several blocks or sheets."""
    arrays: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in parts[0]._arrays()
    }
    return replace(parts[0], **arrays)
