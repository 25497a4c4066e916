"""Quality control of annual maxima and gauge positions. Only what is clearly wrong is excluded."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import NamedTuple

import numpy as np
import pandas as pd

from regional.errors import notice
from regional.series.durations import DAY, parse_duration
from regional.sphere import cartesian, nearest

LOG_COLUMNS = ["station", "year", "duration", "depth_mm", "check", "action", "reason"]
FLAGGED, EXCLUDED, KEPT = "flagged", "excluded", "kept"
ARID = 0.012  # a median maximum under this share of the world record marks a desert
_NEIGHBOURS, _NEIGHBOUR_KM = 12, 150


class Finding(NamedTuple):
    """A row of the screening log. Without a year it speaks of the whole gauge or series."""

    station: str
    year: int | None
    duration: str
    depth_mm: float
    check: str
    action: str
    reason: str


def about_gauge(station: str, check: str, action: str, reason: str, duration: str = "") -> Finding:
    return Finding(station, None, duration, np.nan, check, action, reason)


def about_rows(
    rows: pd.DataFrame, check: str, action: str, reasons: Iterable[str]
) -> list[Finding]:
    keys = rows[LOG_COLUMNS[:4]].itertuples(index=False)
    return [
        Finding(s, y, d, x, check, action, why)
        for (s, y, d, x), why in zip(keys, reasons, strict=False)
    ]


def as_log(findings: Iterable[Finding]) -> pd.DataFrame:
    table = pd.DataFrame(list(findings), columns=LOG_COLUMNS)
    return table.astype({"year": "Int64", "depth_mm": float})


def world_record(minutes: float) -> float:
    """The envelope of the greatest depths ever measured, 422 h^0.475 mm (WMO 2009)."""
    return 422 * (minutes / 60) ** 0.475


def check_positions(stations: pd.DataFrame) -> Iterator[Finding]:
    """Findings for a table of lat and lon that is indexed by station."""
    lat, lon = stations["lat"], stations["lon"]
    absent, origin = lat.isna() | lon.isna(), (lat == 0) & (lon == 0)
    impossible = (lat.abs() > 90) | (lon.abs() > 360)
    for bad, reason in (
        (absent, notice("the gauge has no position")),
        (origin, notice("the position is latitude 0, longitude 0")),
        (impossible, notice("the position is not on the globe")),
    ):
        yield from (about_gauge(s, "position", EXCLUDED, reason) for s in stations.index[bad])
    placed = stations[~(absent | origin | impossible)]
    if len(placed) < 5:
        return
    lat, lon = placed["lat"].to_numpy(), placed["lon"].to_numpy()
    xyz = cartesian(lat, lon)
    km = nearest(xyz, xyz, 4)[0][:, 1:]
    usual = max(float(np.quantile(km[:, -1], 0.75)), 5)
    for i in np.flatnonzero(km[:, 1] > max(8 * usual, 300)):
        others = np.delete(xyz, i, axis=0)
        mended = cartesian([lon[i], -lat[i], lat[i], -lat[i]], [lat[i], lon[i], -lon[i], -lon[i]])
        if km[i, 1] > 1000 and nearest(others, mended)[0].min() < 3 * usual:
            reason = notice("latitude and longitude look swapped, or a sign is lost")
            yield about_gauge(placed.index[i], "position", EXCLUDED, reason)
        elif km[i, 0] > max(8 * usual, 300):
            reason = notice(f"the nearest gauge is {km[i, 0]:.0f} km away")
            yield about_gauge(placed.index[i], "isolated", FLAGGED, reason)
    for gauge, twin in enumerate(nearest(xyz, xyz, 2)[1].max(axis=1)):
        if km[gauge, 0] < 0.005 and twin > gauge:
            reason = notice(f"it stands at the same place as {placed.index[twin]}")
            yield about_gauge(placed.index[gauge], "coincident", FLAGGED, reason)


def _neighbours(names: pd.Index, stations: pd.DataFrame) -> dict[str, list[str]]:
    placed = stations.reindex(names)[["lat", "lon"]].dropna()
    if len(placed) < 2:
        return {}
    xyz = cartesian(placed["lat"], placed["lon"])
    km, index = nearest(xyz, xyz, _NEIGHBOURS + 1)
    ids = placed.index.to_numpy()
    near = (km <= _NEIGHBOUR_KM) & (index != np.arange(len(ids))[:, None])
    return {name: ids[row[ok]].tolist() for name, row, ok in zip(ids, index, near, strict=True)}


def _check_depths(rows: pd.DataFrame, near: dict[str, list[str]], minutes: float) -> list[Finding]:
    depth, record = rows["depth_mm"], world_record(minutes)
    by_gauge = depth.where(depth > 0).groupby(rows["station"])
    overall = depth[depth > 0].median()
    median = by_gauge.transform("median").where(by_gauge.transform("count") >= 5, overall)
    times = depth / median
    # In a desert a year may really be dry, and a storm many times the median.
    arid = median < ARID * record
    impossible = (depth < 0) | (depth > record)
    gross = ~impossible & (times > 8) & (depth > 0.2 * record)
    empty = (depth >= 0) & ~(times >= 0.1) & ~arid
    reason = notice("the depth is negative or beyond the world record")
    found = about_rows(rows[impossible], "impossible", EXCLUDED, repeat(reason))
    for bad, check in ((gross, "gross"), (empty, "dry year")):
        reasons = (
            notice(f"the depth is {r:.2f} times the gauge's median") for r in times[bad].fillna(0)
        )
        found += about_rows(rows[bad], check, EXCLUDED, reasons)
    # Errors of one batch would vouch for each other, so they are taken out first.
    sound = rows.assign(times=times)[~(impossible | gross | empty) & (depth > 0)]
    return [*found, *_check_support(sound, near, minutes)]


def _check_support(
    rows: pd.DataFrame, near: dict[str, list[str]], minutes: float
) -> Iterator[Finding]:
    """Maxima far above or below the gauge's median, when its neighbours saw nothing of the kind."""
    odd = rows[(rows["times"] > 3) | (rows["times"] < 0.35)]
    if odd.empty:
        return
    wide = rows.pivot(index="station", columns="year", values="times")
    place, years, table = (
        {s: i for i, s in enumerate(wide.index)},
        wide.columns.to_numpy(),
        wide.to_numpy(),
    )
    for station, year, duration, depth, ratio in odd[[*LOG_COLUMNS[:4], "times"]].to_numpy():
        others = table[[place[s] for s in near.get(station, []) if s in place]]
        # Hydrological years may start in different months at two gauges.
        seen = others[:, abs(years - year) <= 1]
        seen, ever = seen[~np.isnan(seen)], others[~np.isnan(others)]
        if ratio > 1:
            if len(seen) >= 3 and seen.max() >= ratio / 2:
                continue
            wrong = (
                len(seen) >= 9
                and ratio > 5
                and depth > 0.2 * world_record(minutes)
                and minutes >= 720
            )
        else:
            # Four deviations below is a loss of readings, unless the year was a drought.
            spread = 1.4826 * np.median(np.abs(np.log(ever))) if len(ever) >= 60 else 0
            if np.log(ratio) > -4 * spread:
                continue
            ordinary = len(seen) >= 9 and np.quantile(seen, 0.25) > 0.7
            often = (table[place[station]] < 0.35).sum() >= 4
            wrong = bool(spread) and minutes >= DAY and (often or (ordinary and ratio < 0.25))
        reason = notice(
            f"the depth is {ratio:.2f} times the gauge's median, and no neighbour supports it"
        )
        yield Finding(
            station, year, duration, depth, "unsupported", EXCLUDED if wrong else FLAGGED, reason
        )


def _check_copies(rows: pd.DataFrame, near: dict[str, list[str]]) -> Iterator[Finding]:
    """Runs of one value at a gauge, and gauges that repeat a neighbour."""
    rows = rows[rows["depth_mm"] > 0].sort_values(["station", "year"])
    run = (
        (rows[["station", "depth_mm"]] != rows[["station", "depth_mm"]].shift())
        .any(axis=1)
        .cumsum()
    )
    repeated = rows[run.map(run.value_counts()) >= 3]
    reasons = [notice("three or more years in a row have this same depth")] * len(repeated)
    yield from about_rows(repeated, "repeated", FLAGGED, reasons)
    wide = rows.pivot(index="station", columns="year", values="depth_mm")
    values, place = wide.to_numpy(), {name: i for i, name in enumerate(wide.index)}
    counts = (~np.isnan(values)).sum(axis=1)
    for station, i in place.items():
        rank = (counts[i], station)
        others = [place[s] for s in near.get(station, []) if s in place]
        others = [j for j in others if (counts[j], wide.index[j]) > rank]
        same = (values[others] == values[i]).sum(axis=1)
        common = (~np.isnan(values[others] + values[i])).sum(axis=1)
        if len(others) and (copies := same * (same >= np.maximum(5, 0.8 * common))).any():
            twin = wide.index[others[copies.argmax()]]
            reason = notice(f"{copies.max()} of its {counts[i]} maxima are the same as at {twin}")
            action = EXCLUDED if copies.max() == counts[i] >= 10 else FLAGGED
            yield about_gauge(station, "duplicate", action, reason, rows["duration"].iloc[0])


def _check_durations(maxima: pd.DataFrame) -> list[Finding]:
    order = {name: parse_duration(name) for name in maxima["duration"].unique()}
    rows = maxima.assign(
        minutes=maxima["duration"].map({k: d.minutes for k, d in order.items()}),
        fixed=maxima["duration"].map({k: d.fixed for k, d in order.items()}),
    ).sort_values("minutes", kind="stable")
    shorter = rows.groupby(["station", "year", "fixed"])[["depth_mm", "duration"]].shift()
    # The correction of fixed steps lifts short durations most, and may invert two a little.
    raw = rows["depth_mm"] / rows.get("factor", 1.0)
    falls = raw < raw.groupby([rows["station"], rows["year"], rows["fixed"]]).shift() - 0.05
    reasons = (
        notice(f"the depth is below that of {d}, {x:g} mm") for x, d in shorter[falls].to_numpy()
    )
    return about_rows(rows[falls], "falls with duration", FLAGGED, reasons)


def check_maxima(maxima: pd.DataFrame, stations: pd.DataFrame | None = None) -> list[Finding]:
    """Findings for a table of maxima. With positions, neighbours are heard too."""
    found = _check_durations(maxima)
    for duration, rows in maxima.groupby("duration", sort=False):
        near = {} if stations is None else _neighbours(pd.Index(rows["station"].unique()), stations)
        found += _check_depths(rows, near, parse_duration(duration).minutes)
        found += _check_copies(rows, near)
    return found
