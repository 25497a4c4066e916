"""Each step's rain from a running total, whose falls are told apart.

| Fall | What the counter does | Outcome |
| --- | --- | --- |
| Jitter | It loses a mm or less | Only what passes its last high is rain |
| Dropout | It comes back in one jump | The readings in between are missing |
| Spike | It undoes a jump | The readings in between are missing |
| Reset | It starts anew | The reading is the step's rain |
| Shift | It goes on from another level | The step is missing |
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.io.summing import commonest
from regional.series.durations import DAY

# The limits are judgements.
JITTER_MM = 1.0001  # a whole mm, with room for rounding
_ONE_JUMP = 0.8  # of a fall: so much in one step is no rain that made it up
_NEAR_MOVES = 20  # changes of the counter, within which a dropout must end
_SPIKE_MOVES = 3  # and a spike must begin
_FEWEST_RESTARTS = 3
_ON_SCHEDULE = 0.8  # of the days or months at whose turn the counter falls


class Differences(NamedTuple):
    """The `rain` in mm since the last sound reading, and which readings were `sound`.

    `falls` has the times of each kind of fall, by its name in lower case.
    """

    rain: Array
    sound: Array
    falls: dict[str, Array]


def _periods(times: Array, totals: Array) -> Array:
    """The number of each reading's day or month, if the counter restarts with each; else zeros."""
    fell = np.diff(totals) < -JITTER_MM
    gaps = np.diff(times).astype(int)
    on_time = gaps <= commonest(gaps)[0]  # after a gap, a fall is seen late
    hour = np.timedelta64(commonest(times[1:][fell & on_time].astype(int) % DAY)[0], "m")
    for calendar in ("M8[D]", "M8[M]"):
        periods = (times - hour).astype(calendar).astype(int)
        due = (np.diff(periods) > 0) & (totals[:-1] > JITTER_MM)
        if due.sum() >= _FEWEST_RESTARTS and fell[due].mean() >= _ON_SCHEDULE:
            return periods
    return np.zeros(len(times), int)


class _Counter:
    """A running total in mm, in order of time, with the places at which it moves."""

    def __init__(self, times: Array, totals: Array) -> None:
        self.times, self.totals, self.periods = times, totals, _periods(times, totals)
        self.scheduled = bool(self.periods.any())
        self.moves = np.flatnonzero(abs(np.diff(totals)) > JITTER_MM) + 1
        self.sizes = totals[self.moves] - totals[self.moves - 1]
        # A rise beside a fall may be the other half of a fault.
        fell = np.r_[False, self.sizes < 0, False]
        self.largest_rise = self.sizes[~fell[:-2] & ~fell[2:]].max(initial=JITTER_MM)

    def _brief(self, first: int, last: int) -> bool:
        return last - first <= 2 or self.times[last] - self.times[first] <= np.timedelta64(1, "D")

    def dropout(self, move: int) -> range:
        """The readings from this fall until the counter jumps back; none if it does not."""
        at, fall = self.moves[move], -self.sizes[move]
        before = self.totals[at - 1]
        for later in range(move + 1, min(move + _NEAR_MOVES, len(self.moves))):
            back = self.moves[later]
            if self.totals[back] < before - JITTER_MM:
                continue
            jumped = (
                self.sizes[later] >= _ONE_JUMP * fall and self.periods[back] == self.periods[at]
            )
            if later > move + 1 and not self._brief(at, back):
                break  # it went on counting from the lower level
            # After a reset from a low reading, one shower may also pass that reading.
            near = self._brief(at, back) and self.totals[back] - before < fall / 2
            no_shower = self.scheduled or near or self.sizes[later] > self.largest_rise
            return range(at, back if jumped and (no_shower or self.totals[at] > JITTER_MM) else at)
        return range(0)

    def spike(self, move: int) -> range:
        """The readings from the jump that this fall undoes; none if it undoes none."""
        at, fall = self.moves[move], -self.sizes[move]
        for earlier in reversed(range(max(move - _SPIKE_MOVES, 0), move)):
            first = self.moves[earlier]
            base = self.totals[first - 1]
            undone = self.sizes[earlier] >= _ONE_JUMP * fall and self.totals[at] >= base - JITTER_MM
            # A counter that is emptied after a shower falls back to zero too.
            no_shower = base > JITTER_MM or self.scheduled or at - first == 1
            if undone and no_shower and self.periods[first] == self.periods[at]:
                return range(first, at)
        # A day's first reading has no jump before it, since the counter has just restarted.
        opens_period = self.scheduled and at > 1 and self.periods[at - 2] != self.periods[at]
        return range(at - 1 if opens_period else at, at)

    def faults(self) -> tuple[list[range], list[range]]:
        """The dropouts and the spikes. Where a fall fits both, the shorter fault is taken."""
        dropouts, spikes, done = [], [], 0
        for move in np.flatnonzero(self.sizes < 0).tolist():
            at = self.moves[move]
            if at <= done or self.periods[at] != self.periods[at - 1]:
                continue
            dropout, spike = self.dropout(move), self.spike(move)
            if spike and spike.start > done and not 0 < len(dropout) <= len(spike):
                spikes.append(spike)
                done = spike.stop
            elif dropout:
                dropouts.append(dropout)
                done = dropout.stop
        return dropouts, spikes


def _without_jitter(times: Array, change: Array) -> Array:
    """What each reading adds to the highest of the last day, or of the last two readings."""
    level = pd.Series(np.r_[0, np.cumsum(change)], times)
    high = np.fmax(level.rolling("1D").max(), level.shift())
    return (level - high.shift()).clip(lower=0).to_numpy()[1:].round(6)


def differences(times: Array, totals: Array) -> Differences:
    """The rain between the readings of a running total in mm. Its times are distinct and in order.

    >>> hours = np.arange(7).astype("M8[h]").astype("M8[m]")
    >>> differences(hours, np.array([80, 85, 84.9, 0, 87, 0, 0.4])).rain.tolist()
    [nan, 5.0, 0.0, nan, 2.0, 0.0, 0.4]
    """
    rain, sound = np.full(len(times), np.nan), ~np.isnan(totals)
    read = np.flatnonzero(sound)
    if len(read) < 2:
        return Differences(rain, sound, {})
    counter = _Counter(times[read], totals[read])
    dropouts, spikes = counter.faults()
    for fault in (*dropouts, *spikes):
        sound[read[fault]] = False
    falls = {
        "dropout": counter.times[[fault.start for fault in dropouts]],
        "spike": counter.times[[fault.start for fault in spikes]],
    }

    times, totals, periods = times[sound], totals[sound], counter.periods[sound[read]]
    change, after, restart = np.diff(totals), totals[1:], np.diff(periods) > 0
    fell = change < -JITTER_MM
    # What a counter holds just after a fall is rain only if it is raining, or a month has begun.
    raining = np.r_[False, change[:-1] > 0] | np.r_[change[1:] > 0, False]
    expected = raining | (np.diff(times.astype("M8[M]")).astype(int) > 0)
    from_zero = (after < -change) & (after <= 2 * counter.largest_rise) & expected
    reset = restart | (fell & ((after <= JITTER_MM) | from_zero))
    shift = fell & ~reset
    own = _without_jitter(times, np.select([reset, shift], [after, 0], change))
    rain[np.flatnonzero(sound)[1:]] = np.where(shift, np.nan, own)
    kinds = {"jitter": ~fell & ~reset, "reset": reset, "shift": shift}
    falls |= {name: times[1:][which & (change < 0)] for name, which in kinds.items()}
    return Differences(rain, sound, falls)
