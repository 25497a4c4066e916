"""Hits and false alarms of the checks against neighbours, for docs/accuracy.md.

python -m benchmarks.planted_errors FILES...     daily records that hold their gauges' positions

Each gauge gets one month entered as its last day, and one year moved by a day. Its neighbours are
left as they are. A false alarm is any finding on the untouched records, though some are real.
"""

import sys
from collections import Counter
from dataclasses import replace

import numpy as np

import regional
from regional.series.neighbours import aligned, find_shifts, find_totals, neighbours_of
from regional.sphere import cartesian


def with_month_as_day(series, rng):
    """A month whose total would be a large annual maximum, and the day that now holds it."""
    months = series.time(np.arange(len(series.depth))).astype("M8[M]").astype(int)
    totals = np.bincount(months - months[0], series.depth)
    maxima = regional.annual_maxima([series]).query("complete")["depth_mm"]
    wet = np.flatnonzero(totals > maxima.quantile(0.9)) if len(maxima) else []
    if not len(wet):
        return None
    days, depth = np.flatnonzero(months - months[0] == rng.choice(wet)), series.depth.copy()
    depth[days] = np.r_[np.zeros(len(days) - 1), depth[days].sum()]
    return replace(series, depth=depth), days[-1]


def with_year_moved(series, rng):
    """A complete year with its readings a day late, and that year."""
    complete = regional.annual_maxima([series]).query("complete")["year"]
    if complete.empty:
        return None
    year, depth = rng.choice(complete), series.depth.copy()
    days = series.time(np.arange(len(depth))).astype("M8[Y]").astype(int) + 1970 == year
    depth[days] = np.roll(depth[days], 1)
    return replace(series, depth=depth), year


def score(every):
    rng = np.random.default_rng(0)
    xyz = cartesian([one.lat for one in every], [one.lon for one in every])
    counts = Counter()
    for series, near in zip(every, neighbours_of(xyz), strict=True):
        around = aligned(series, [every[row] for row in near])
        counts["station-years"] += round(np.isfinite(series.depth).sum() / 365.25)
        for total in find_totals(series, around):
            counts[f"untouched: totals {'set aside' if total.clear else 'flagged'}"] += 1
        counts["untouched: years shifted"] += sum(map(len, find_shifts(series, around).values()))
        if planted := with_month_as_day(series, rng):
            hits = [total for total in find_totals(planted[0], around) if total.day == planted[1]]
            counts["totals planted"] += 1
            counts["totals set aside"] += sum(total.clear for total in hits)
        if planted := with_year_moved(series, rng):
            counts["shifts planted"] += 1
            counts["shifts found"] += planted[1] in find_shifts(planted[0], around).get(-1, [])
    return dict(sorted(counts.items()))


if __name__ == "__main__":
    records = regional.read_records(sys.argv[1:])[0]
    print(score([one for one in records if one.daily and np.isfinite(one.lat) and one.lat]))
