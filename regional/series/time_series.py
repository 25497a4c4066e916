"""A gauge's rainfall record on a regular time step."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from regional.arrays import Array
from regional.errors import InputError
from regional.messages import message
from regional.notices import reading as reading_notices
from regional.notices import series as series_notices
from regional.series.durations import DAY, Duration

# The status of a step.
MEASURED, ESTIMATED, DOUBTFUL, CARRIED = range(4)
MINUTE = np.timedelta64(1, "m")
_MOST_STEPS = 60_000_000  # over a century of minutes, so a longer record has a mistyped date
LONGEST_TOTAL = 62  # steps, or two months of days; a judgement
_SAME_DEPTH_MM = 1e-6


@dataclass(frozen=True)
class Series:
    """A gauge's rainfall record on a regular time step, as `read_records` returns it.

    Parameters
    ----------
    station
        The gauge's code.
    start
        When the first step begins, as a `numpy.datetime64` in minutes.
    step_min
        The time step in minutes; 1440 for daily readings.
    depth
        The depth of each step in mm; NaN where it is missing.
    status
        For each step: 0 measured, 1 estimated, 2 doubtful, or 3 carried (not read, so that its
        rain is in the next reading).
    source
        The file that it came from.
    name
        The gauge's name.
    lat, lon
        Degrees; south and west are negative.
    elevation_m
        Height in metres.
    utc
        Whether the record's clock is UTC.
    utc_offset
        The gauge's local time less UTC, in hours.

    Examples
    --------
    >>> start = np.datetime64("2020-01-01T07:00")
    >>> Series("A", start, 60, np.ones(48), np.zeros(48, int)).to_daily().depth
    array([24., 24.])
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
        """Whether the record is of daily readings."""
        return self.step_min == DAY

    def time(self, step: Array | int) -> Array:
        """Find when some steps begin.

        Parameters
        ----------
        step
            Step numbers, from 0.

        Returns
        -------
        numpy.ndarray
            Times on the record's clock.
        """
        return np.asarray(self.start + np.asarray(step) * self.step_min * MINUTE)

    def step_at(self, time: Array) -> Array:
        """Find the first step that begins at or after each of some times.

        Parameters
        ----------
        time
            An array of `numpy.datetime64`, on the record's clock.

        Returns
        -------
        numpy.ndarray
            Step numbers, which may lie outside the record.
        """
        return -((self.start - time.astype("M8[m]")).astype(int) // self.step_min)

    def steps_in(self, duration: Duration) -> int:
        """Count the steps in a duration.

        Parameters
        ----------
        duration
            A whole multiple of the time step.

        Returns
        -------
        int
            The number of steps.
        """
        steps = duration.minutes / self.step_min
        if steps >= 1 and steps.is_integer():
            return int(steps)
        step = Duration(self.step_min, self.daily)
        names = {"duration": duration, "station": self.station, "step": step}
        if steps < 1:
            cause = message(
                "the duration {duration} is shorter than the time step of {station}, {step}",
                **names,
            )
        else:
            cause = message(
                "the duration {duration} is not a multiple of the time step of {station}, {step}",
                **names,
            )
        raise InputError(cause, message("Ask for multiples of {step}", step=step), file=self.source)

    def usable(self, doubtful: bool = False) -> Array:
        """Give the depths that may be used.

        Parameters
        ----------
        doubtful
            Whether to keep readings that are marked as doubtful.

        Returns
        -------
        numpy.ndarray
            The depth of each step in mm; NaN where it is missing or left out.
        """
        return self.depth if doubtful else np.where(self.status == DOUBTFUL, np.nan, self.depth)

    def reading_offset(self, hour: float, utc_offset: float | None) -> int:
        """Find when, on the record's clock, a daily gauge would be read.

        Parameters
        ----------
        hour
            The local hour of the reading.
        utc_offset
            Local time less UTC in hours, for a record in UTC; None for the record's own.

        Returns
        -------
        int
            Minutes after midnight.
        """
        offset = self.utc_offset if utc_offset is None else utc_offset
        if self.utc and offset is None:
            raise InputError(
                message(
                    "the times of {station} are UTC, and its local reading hour is unknown",
                    station=self.station,
                ),
                "Set utc_offset (--utc-offset), or ask for 24h",
                file=self.source,
            )
        clock_hour = hour - offset if self.utc and offset else hour
        minutes = clock_hour * 60
        phase = self.start.astype(int) % self.step_min
        if DAY % self.step_min or (minutes - phase) % self.step_min:
            raise InputError(
                message(
                    "the steps of {station} do not end at the reading hour, {hour:g} h",
                    station=self.station,
                    hour=hour,
                ),
                "Set reading_hour (--reading-hour) to an hour at which a step ends",
                file=self.source,
            )
        return int(minutes % DAY)

    def to_daily(self, reading_hour: float = 7, utc_offset: float | None = None) -> Series:
        """Sum the record into daily readings.

        Parameters
        ----------
        reading_hour
            The local hour at which each day ends.
        utc_offset
            Local time less UTC in hours, for a record in UTC; by default, the record's own.

        Returns
        -------
        Series
            Depths dated by the day of the reading. A day with a gap is missing.
        """
        if self.daily:
            return self
        offset, per_day = self.reading_offset(reading_hour, utc_offset), DAY // self.step_min
        # Pad both ends to whole days, which then count as missing.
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


def require_on_step(station: str, times: Array, step_min: int) -> None:
    """Refuse the first time that is off the step that most of them keep."""
    phases = times.astype("M8[m]").astype(np.int64) % step_min
    if (off := phases != np.bincount(phases).argmax()).any():
        raise InputError(
            message(
                "the time {time} of {station} is off the step of {step} min",
                time=times[off][0],
                station=station,
                step=step_min,
            ),
            "Give readings on one regular step",
        )


def two_depths(station: str, time: np.datetime64) -> InputError:
    """The refusal of two readings of one time that disagree."""
    cause = message("{station} has two different depths at {time}", station=station, time=time)
    return InputError(cause, "Keep one of them")


def regular(
    station: str, times: Array, depth: Array, step_min: int, status: Array | int = 0
) -> Series:
    """Place readings on a regular step. A step with no reading is missing."""
    require_on_step(station, times, step_min)
    minutes = times.astype("M8[m]").astype(np.int64)
    steps = (minutes - minutes.min()) // step_min
    if steps.max() > _MOST_STEPS:
        raise InputError(
            message(
                "the record of {station} runs from {first} to {last}",
                station=station,
                first=times.min(),
                last=times.max(),
            ),
            "Correct the mistyped date",
        )
    values, flags = np.full(steps.max() + 1, np.nan), np.zeros(steps.max() + 1, np.uint8)
    read = ~np.isnan(depth)
    values[steps[read]] = depth[read]
    flags[steps[read]] = np.broadcast_to(status, len(depth))[read]
    if (clash := read & (values[steps] != depth)).any():
        raise two_depths(station, times[clash][0])
    return Series(station, np.datetime64(int(minutes.min()), "m"), step_min, values, flags)


def from_intervals(
    station: str, starts: Array, minutes: Array, depth: Array, status: Array
) -> Series:
    """Place readings of several lengths, in order of time, on the longest step that divides all.

    A reading of several steps is a total, which counts only in the windows that hold it.
    """
    step = int(np.gcd.reduce(minutes))
    if (minutes == step).all():
        return regular(station, starts, depth, step, status)
    ends = starts + minutes * MINUTE
    if (overlap := starts[1:] < ends[:-1]).any():
        raise two_depths(station, starts[1:][overlap][0])
    lasts = np.r_[starts[:1], ends - step * MINUTE]
    series = regular(station, lasts, np.r_[np.nan, depth], step, np.r_[0, status])
    read, edges = ~np.isnan(depth), np.zeros(len(series.depth), np.int8)
    edges[series.step_at(starts[read])] += 1
    edges[series.step_at(lasts[1:][read])] -= 1
    carried = np.cumsum(edges) > 0
    series.depth[carried], series.status[carried] = 0, CARRIED
    return series


def _on_step(series: Series, step_min: int) -> Series:
    """The series on a step that divides its own, with each reading as a total of those steps."""
    parts = series.step_min // step_min
    carried = ~np.isnan(depth := np.repeat(series.depth, parts))
    carried[parts - 1 :: parts] = False
    status = np.where(carried, CARRIED, np.repeat(series.status, parts))
    return replace(series, step_min=step_min, depth=np.where(carried, 0, depth), status=status)


def _on_one_step(parts: list[Series]) -> tuple[list[Series], list[str]]:
    """A logger's files on one step, if they follow each other in time; and a notice of a change."""
    changes = [(old, new) for old, new in pairwise(parts) if old.step_min != new.step_min]
    overlap = any(new.start < old.time(len(old.depth)) for old, new in changes)
    if not changes or overlap or any(part.daily for part in parts):
        return parts, []
    old, new = changes[0]
    notice = reading_notices.STEP_CHANGES(
        station=new.station,
        time=new.start,
        before=Duration(old.step_min),
        after=Duration(new.step_min),
    )
    step = math.gcd(*(part.step_min for part in parts))
    return [_on_step(part, step) for part in parts], [notice]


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
        if 2 <= span <= min(gap + 1, LONGEST_TOTAL):
            carried = slice(step + 1 - int(span), step)
            depth[carried], status[carried] = 0, CARRIED
        elif spans is None or span != 1:
            status[step] = DOUBTFUL
    return replace(series, depth=depth, status=status)


def join(parts: list[Series]) -> tuple[Series, list[str]]:
    """One series from a gauge's files. The part that ends last prevails, and gives the position."""
    parts, notices = _on_one_step(sorted(parts, key=lambda part: part.time(len(part.depth))))
    latest = parts[-1]
    if len(parts) == 1:
        return latest, []
    for part in parts:
        offset = (part.start - latest.start).astype(int) % latest.step_min
        if part.step_min != latest.step_min or part.utc != latest.utc or offset:
            raise InputError(
                message(
                    "{station} has another time step or clock in {file}",
                    station=part.station,
                    file=latest.source,
                ),
                "Give the two records different station codes",
                file=part.source,
            )
    whole = replace(latest, start=min(part.start for part in parts))
    size = int(whole.step_at(latest.time(len(latest.depth))))
    depth, status, changed = np.full(size, np.nan), np.zeros(size, np.uint8), 0
    for part in parts:
        read = np.flatnonzero(~np.isnan(part.depth))
        steps = read + whole.step_at(part.time(0))
        changed += int((np.abs(depth[steps] - part.depth[read]) > _SAME_DEPTH_MM).sum())
        depth[steps], status[steps] = part.depth[read], part.status[read]
    if changed:
        notices.append(series_notices.FILES_DISAGREE(station=latest.station, count=changed))
    return replace(whole, depth=depth, status=status), notices
