"""What a new fit changed, against the atlas that it replaces."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas
from regional.errors import some
from regional.notices import study as study_notices

_SAME_PCT = 0.05  # a change that rounds to nothing


def _settings(atlas: Atlas) -> dict[str, Any]:
    """Each setting by its name in the docs, as in growth.method."""
    return pd.json_normalize(atlas.study.model_dump(mode="json"), max_level=1).iloc[0].to_dict()


def _differing(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    return sorted(key for key in {*before, *after} if before.get(key) != after.get(key))


def _about_data(before: Atlas, after: Atlas) -> list[str]:
    old, new = before.findings.network, after.findings.network
    old_depths, new_depths = (
        network.maxima.set_index(["station", "year", "duration"])["depth_mm"].to_dict()
        for network in (old, new)
    )
    both = old_depths.keys() & new_depths.keys()
    counts = {
        "gauges_added": len(new.stations.index.difference(old.stations.index)),
        "gauges_removed": len(old.stations.index.difference(new.stations.index)),
        "added": len(new_depths) - len(both),
        "removed": len(old_depths) - len(both),
        "altered": sum(old_depths[key] != new_depths[key] for key in both),
    }
    return [study_notices.CHANGED_DATA(**counts)] if any(counts.values()) else []


def _about_depths(before: Atlas, after: Atlas) -> list[str]:
    """The change in the rarest mapped depth, at the gauges of either fit."""
    duration, period = after.durations[0], max(after.study.output.return_periods)
    if duration not in before.durations:
        return []
    gauges = pd.concat([atlas.findings.network.stations for atlas in (after, before)])
    gauges = gauges[~gauges.index.duplicated()]
    old, new = (
        atlas.depths(gauges["lat"], gauges["lon"], None, [duration], period).depth.ravel()
        for atlas in (before, after)
    )
    change = pd.Series(100 * (new / old - 1), gauges.index).dropna()
    if change.empty or np.abs(change).max() < _SAME_PCT:
        return []
    station = np.abs(change).idxmax()
    name = f"{station} {gauges['name'][station]}".strip()
    return [
        study_notices.CHANGED_DEPTHS(
            period=period, duration=duration, mean=change.mean(), station=name, most=change[station]
        )
    ]


def changes(before: Atlas, after: Atlas) -> list[str]:
    """Notices of what differs in the inputs, the settings, the data in use and the depths."""
    notices: list[str] = []
    if files := _differing(before.checksums, after.checksums):
        notices.append(study_notices.CHANGED_INPUTS(files=some(files)))
    if settings := _differing(_settings(before), _settings(after)):
        notices.append(study_notices.CHANGED_SETTINGS(settings=some(settings, len(settings))))
    notices += _about_data(before, after) + _about_depths(before, after)
    return notices or [study_notices.NOTHING_CHANGED()]
