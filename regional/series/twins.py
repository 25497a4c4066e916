"""One gauge under two codes, as when two agencies publish it with slightly different positions."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.errors import some
from regional.notices import series as series_notices
from regional.series.durations import distance_from_a_day
from regional.series.quality_log import EXCLUDED, Finding, about_rows
from regional.sphere import cartesian, nearest_others

CHECK = "same gauge"
# The limits are judgements. Two real gauges side by side agree so well in about one year of five.
_NEIGHBOURS = 12
_NEAR_KM = 10
_ROUNDING_MM = 0.55  # one agency may round to whole mm
_LEAST_TOLERANCE, _MOST_TOLERANCE = 0.01, 0.02  # of the depth
_FEWEST_ALIKE = 5
_ALIKE_SHARE = 0.6
_FEWEST_IDENTICAL = 3  # are enough if no year differs at all
_SCALED_SHARE = 0.9  # of years in one ratio, as when one agency corrects its daily maxima


def _alike(own: Array, other: Array) -> Array:
    tolerance = np.clip(_ROUNDING_MM, _LEAST_TOLERANCE * own, _MOST_TOLERANCE * own)
    return abs(own - other) <= tolerance


def _agreement(own: Array, other: Array) -> tuple[int, int] | None:
    """How many of how many common years agree, if that shows the two records to be one."""
    common = np.isfinite(own + other)
    count = int(common.sum())
    if count < _FEWEST_IDENTICAL:
        return None
    if (own == other).sum() == count and len(set(own[common])) > 1:
        return count, count
    # A storm may fall in one agency's hydrological year and in the other's next calendar year.
    padded = np.pad(other, 1, constant_values=np.nan)
    for beside in (padded[:-2], padded[2:]):
        alike = int(((_alike(own, other) | _alike(own, beside)) & common).sum())
        if alike >= max(_FEWEST_ALIKE, _ALIKE_SHARE * count):
            return alike, count
    scaled = int(_alike(own, other * np.median((own / other)[common])).sum())
    return (scaled, count) if scaled >= max(_FEWEST_ALIKE + 1, _SCALED_SHARE * count) else None


def _near_pairs(names: pd.Index, stations: pd.DataFrame) -> set[tuple[str, str]]:
    placed = stations.reindex(names)[["lat", "lon"]].dropna()
    if len(placed) < 2:
        return set()
    index, near = nearest_others(cartesian(placed["lat"], placed["lon"]), _NEIGHBOURS, _NEAR_KM)
    pairs = zip(placed.index[np.nonzero(near)[0]], placed.index[index[near]], strict=True)
    return {(min(pair), max(pair)) for pair in pairs}


def check_twins(maxima: pd.DataFrame, stations: pd.DataFrame) -> Iterator[Finding]:
    """Exclude the years that a gauge shares with its longer twin, so that each counts once.

    Two gauges are judged at their common duration that is nearest a day.
    """
    wet = maxima[maxima["depth_mm"] > 0].drop_duplicates(["station", "year", "duration"])
    pairs = _near_pairs(pd.Index(wet["station"].unique()), stations)
    if not pairs:
        return
    twins: dict[tuple[str, str], tuple[int, int]] = {}
    years = range(int(wet["year"].min()), int(wet["year"].max()) + 1)
    for duration in sorted(wet["duration"].unique(), key=distance_from_a_day):
        rows = wet[wet["duration"] == duration]
        wide = rows.pivot(index="station", columns="year", values="depth_mm").reindex(columns=years)
        depths = dict(zip(wide.index, wide.to_numpy(float), strict=True))
        judged = {pair for pair in pairs if pair[0] in depths and pair[1] in depths}
        pairs -= judged
        twins |= {(a, b): found for a, b in judged if (found := _agreement(depths[a], depths[b]))}
        for pair, (alike, count) in sorted(twins.items()):
            if not (pair[0] in depths and pair[1] in depths):
                continue
            copy, original = sorted(pair, key=lambda name: (np.isfinite(depths[name]).sum(), name))
            shared = wide.columns[np.isfinite(depths[original])]
            reason = series_notices.SAME_GAUGE(other=original, same=alike, count=count)
            again = rows[(rows["station"] == copy) & rows["year"].isin(shared)]
            yield from about_rows(again, CHECK, EXCLUDED, repeat(reason))


def twin_notices(log: pd.DataFrame) -> list[str]:
    """A warning for such gauges in the log of quality control."""
    rows = log[(log["check"] == CHECK) & (log["action"] == EXCLUDED)]
    pairs = {
        " = ".join(sorted((row.station, row.reason.values["other"]))) for row in rows.itertuples()
    }
    return [series_notices.TWIN_GAUGES(pairs=some(sorted(pairs)))] if pairs else []
