"""A gauge's rainfall record on a regular time step."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.series.durations import DAY, Duration

MEASURED, ESTIMATED, DOUBTFUL, CARRIED = range(4)
MINUTE = np.timedelta64(1, "m")
_MOST_STEPS = 60_000_000


@dataclass(frozen=True)
class Series:
    """Depths in mm, NaN where missing. `start` is when the first step begins.

    A step whose status is CARRIED was not read: its rain is in the next reading. `utc` says
    whether the clock is UTC, and `utc_offset` is the gauge's local time less UTC, in hours.
    """

    station: str
    start: np.datetime64
    step_min: int
    depth: Array = field(repr=False)
    status: Array = field(repr=False)
    source: str = ""
    name: str = ""
    lat: float = np.nan
    lon: float = np.nan
    elevation_m: float = np.nan
    utc: bool = False
    utc_offset: float | None = None

    @property
    def daily(self) -> bool:
        return self.step_min == DAY

    def time(self, step: Array | int) -> Array:
        return np.asarray(self.start + np.asarray(step) * self.step_min * MINUTE)

    def step_at(self, time: Array) -> Array:
        """The first step that begins at or after each time. It may lie outside the record."""
        return -((self.start - time.astype("M8[m]")).astype(int) // self.step_min)

    def steps_in(self, duration: Duration) -> int:
        steps, step = duration.minutes / self.step_min, Duration(self.step_min, self.daily)
        if steps < 1 or not steps.is_integer():
            relation = "shorter than" if steps < 1 else "not a multiple of"
            raise InputError(
                f"the duration {duration} is {relation} the time step of {self.station}, {step}",
                f"Ask for multiples of {step}",
                file=self.source,
            )
        return int(steps)

    def usable(self, doubtful: bool = False) -> Array:
        """The depths, with doubtful ones missing unless they are wanted."""
        return self.depth if doubtful else np.where(self.status == DOUBTFUL, np.nan, self.depth)

    def reading_offset(self, hour: float, utc_offset: float | None) -> int:
        """The minute of the day, on the record's clock, at which a daily gauge would be read."""
        offset = self.utc_offset if utc_offset is None else utc_offset
        if self.utc and offset is None:
            raise InputError(
                f"the times of {self.station} are UTC, and its local reading hour is unknown",
                "Set utc_offset (--utc-offset), or ask for 24h",
                file=self.source,
            )
        minutes = (hour - ((offset or 0) if self.utc else 0)) * 60
        phase = self.start.astype(int) % self.step_min
        if DAY % self.step_min or (minutes - phase) % self.step_min:
            raise InputError(
                f"the steps of {self.station} do not end at the reading hour, {hour:g} h",
                "Set reading_hour (--reading-hour) to an hour at which a step ends",
                file=self.source,
            )
        return int(minutes % DAY)

    def to_daily(self, reading_hour: float = 7, utc_offset: float | None = None) -> Series:
        """Sums up to each reading, dated by the day of the reading. A day with a gap is missing."""
        if self.daily:
            return self
        offset, per_day = self.reading_offset(reading_hour, utc_offset), DAY // self.step_min
        before = (self.start.astype(int) - offset) % DAY // self.step_min
        padding = (before, -(before + len(self.depth)) % per_day)
        depth = np.pad(self.usable(), padding, constant_values=np.nan).reshape(-1, per_day).sum(1)
        first = (self.time(per_day - before) - MINUTE).astype("M8[D]").astype("M8[m]")
        status = np.zeros(len(depth), np.uint8)
        return replace(
            self,
            start=np.datetime64(first.item(), "m"),
            step_min=DAY,
            depth=depth,
            status=status,
            utc=False,
        )


def regular(
    station: str, times: Array, depth: Array, step_min: int, status: Array | int = 0
) -> Series:
    """Place readings on a regular step. A step with no reading is missing."""
    minutes = times.astype("M8[m]").astype(np.int64)
    steps, off = np.divmod(minutes - minutes.min(), step_min)
    if off.any():
        raise InputError(
            f"the time {times[off > 0][0]} of {station} is off the step of {step_min} min",
            "Give readings on one regular step",
        )
    if steps.max() > _MOST_STEPS:
        raise InputError(
            f"the record of {station} runs from {times.min()} to {times.max()}",
            "Correct the mistyped date",
        )
    values, flags = np.full(steps.max() + 1, np.nan), np.zeros(steps.max() + 1, np.uint8)
    read = ~np.isnan(depth)
    values[steps[read]] = depth[read]
    flags[steps[read]] = np.broadcast_to(status, len(depth))[read]
    if (clash := read & (values[steps] != depth)).any():
        raise InputError(
            f"{station} has two different depths at {times[clash][0]}", "Keep one of them"
        )
    return Series(station, np.datetime64(int(minutes.min()), "m"), step_min, values, flags)


def with_totals(series: Series, times: Array, spans: Array | None = None) -> Series:
    """Mark the readings at these times as totals over `spans` steps, or over the gap before them.

    A total whose span cannot be told is doubtful.
    """
    depth, status = series.depth.copy(), series.status.copy()
    read = np.flatnonzero(~np.isnan(depth))
    for i, step in enumerate(series.step_at(times)):
        if np.isnan(depth[step]):
            continue
        before = np.searchsorted(read, step)
        gap = step - read[before - 1] - 1 if before else step
        span = gap + 1 if spans is None else spans[i]
        if 2 <= span <= min(gap + 1, 62):
            carried = slice(step + 1 - int(span), step)
            depth[carried], status[carried] = 0, CARRIED
        elif spans is None or span != 1:
            status[step] = DOUBTFUL
    return replace(series, depth=depth, status=status)


def join(parts: list[Series]) -> tuple[Series, list[str]]:
    """One series from a gauge's files. The part that ends last prevails, and gives the position."""
    parts = sorted(parts, key=lambda part: part.time(len(part.depth)))
    latest = parts[-1]
    if len(parts) == 1:
        return latest, []
    for part in parts:
        offset = (part.start - latest.start).astype(int) % latest.step_min
        if part.step_min != latest.step_min or part.utc != latest.utc or offset:
            raise InputError(
                f"{part.station} has another time step or clock in {latest.source}",
                "Give the two records different station codes",
                file=part.source,
            )
    whole = replace(latest, start=min(part.start for part in parts))
    size = int(whole.step_at(latest.time(len(latest.depth))))
    depth, status, changed = np.full(size, np.nan), np.zeros(size, np.uint8), 0
    for part in parts:
        read = np.flatnonzero(~np.isnan(part.depth))
        steps = read + whole.step_at(part.time(0))
        changed += int((np.abs(depth[steps] - part.depth[read]) > 1e-6).sum())
        depth[steps], status[steps] = part.depth[read], part.status[read]
    text = notice(
        f"The files of {latest.station} disagree on {changed} readings; "
        "those of the file that ends last are used."
    )
    return replace(whole, depth=depth, status=status), [text] if changed else []
