"""Finds a duration whose maxima contradict the other durations of its gauge."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

import numpy as np
import pandas as pd

from regional.notices import reading as reading_notices
from regional.series.durations import Duration, parse_duration
from regional.series.quality_log import EXCLUDED, Finding, about_gauge

CHECK = "contradicts"
_FEWEST_YEARS = 5
_LEAST_RATIO = 0.95  # of a longer duration's usual depth to a shorter one's; it should be 1 or more
_LEAST_DAILY_RATIO = 0.5  # a daily reading may split a storm in two
_USUAL_EXPONENT = 0.3  # depth grows about as this power of the duration


def _pairs(durations: dict[str, Duration]) -> Iterator[tuple[str, str, float]]:
    """Each duration, one that is no shorter, and the least ratio of their depths."""
    for (short, one), (long, other) in permutations(durations.items(), 2):
        if other.minutes >= one.minutes:
            yield short, long, _LEAST_DAILY_RATIO if other.fixed and not one.fixed else _LEAST_RATIO


def _conflicts(depths: pd.DataFrame, durations: dict[str, Duration]) -> list[tuple[str, str]]:
    """The pairs of durations in which the longer usually has less rain. Rows are years."""
    found = []
    for short, long, least in _pairs(durations):
        ratios = (depths[long] / depths[short]).dropna()
        if len(ratios) >= _FEWEST_YEARS and ratios.median() < least:
            found.append((short, long))
    return found


def _culprit(
    depths: pd.DataFrame, durations: dict[str, Duration], conflicts: list[tuple[str, str]]
) -> str:
    """The duration in most conflicts; or of those, the farthest from the other durations' line."""
    counts = pd.Series([name for pair in conflicts for name in pair]).value_counts()
    suspects = [name for name in durations if counts.get(name) == counts.max()]
    sound = sorted((name for name in durations if name not in suspects), key=durations.__getitem__)
    if not sound:
        return max(suspects, key=lambda name: durations[name].minutes)
    logs = {name: np.log(duration.minutes) for name, duration in durations.items()}
    levels = {name: np.log(depths[name].median()) - _USUAL_EXPONENT * logs[name] for name in logs}
    line = [logs[name] for name in sound], [levels[name] for name in sound]
    return max(suspects, key=lambda name: abs(levels[name] - np.interp(logs[name], *line)))


def _stations_to_check(table: pd.DataFrame, durations: dict[str, Duration]) -> pd.Index:
    """The few stations at which a longer duration has less rain in several years."""
    inverted = np.zeros(len(table), bool)
    for short, long, least in _pairs(durations):
        inverted |= table[long].to_numpy() < least * table[short].to_numpy()
    years = table.index.get_level_values("station")[inverted].value_counts()
    return years.index[years > _FEWEST_YEARS // 2].sort_values()


def check_contradictions(maxima: pd.DataFrame) -> Iterator[Finding]:
    """Exclude such a duration, since any curve through it would bend the sound ones."""
    wet = maxima[maxima["depth_mm"] > 0].drop_duplicates(["station", "year", "duration"])
    table = wet.pivot(index=["station", "year"], columns="duration", values="depth_mm")
    every = {name: parse_duration(name) for name in table}
    for station in _stations_to_check(table, every):
        depths = table.loc[station].dropna(axis=1, how="all")
        durations = {name: every[name] for name in depths}
        while conflicts := _conflicts(depths, durations):
            wrong = _culprit(depths, durations, conflicts)
            other = next(
                name for pair in conflicts if wrong in pair for name in pair if name != wrong
            )
            reason = reading_notices.CONTRADICTS(
                depth=depths[wrong].median(), other=other, usual=depths[other].median()
            )
            yield about_gauge(str(station), CHECK, EXCLUDED, reason, wrong)
            del durations[wrong]


def contradiction_notices(log: pd.DataFrame) -> list[str]:
    """A warning for each such duration in the log of quality control."""
    rows = log[log["check"] == CHECK]
    return [
        reading_notices.DURATION_CONTRADICTS(
            station=row.station, duration=row.duration, reason=row.reason
        )
        for row in rows.itertuples()
    ]
