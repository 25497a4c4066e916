"""Made-up rain whose seasons are known: storms of a Poisson process, with Pareto depths."""

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import log_ndtr

import regional
from regional.sphere import cartesian, distances

TAIL = 0.08
STORM_KM = 30  # neighbours share their storms, with a correlation of 1/e at this distance
MONTHS = np.arange(1, 13)
# A duration's mean storm in mm, and how much more than a day's it swings with the seasons.
DURATIONS = {"1day": (16, 0.0), "1h": (8, 0.15), "7day": (30, 0.1)}


def storms(lat, lon, duration):
    """Each month's number of storms and their scale. The wet season comes later to the east."""
    wetness = np.cos(2 * np.pi * (MONTHS - 1 - 0.4 * (lon + 50)) / 12)
    scale, swing = DURATIONS[duration]
    level = np.exp(0.08 * np.sin(1.5 * lat) + 0.08 * np.cos(1.3 * lon))
    return 2.5 * np.exp(1.4 * wetness), scale * level * np.exp((0.15 + swing) * wetness)


def true_depth(lat, lon, duration, months, period):
    rate, scale = (one[np.array(months) - 1] for one in storms(lat, lon, duration))

    def excess(depth):
        return (rate * (1 + TAIL * depth / scale) ** (-1 / TAIL)).sum() + np.log1p(-1 / period)

    return brentq(excess, 0, 1e4) if excess(0) > 0 else 0.0


def network(seed, gauges=50, years=25, durations=("1day",)):
    """Stations, and their monthly maxima."""
    random = np.random.default_rng(seed)
    lat, lon = random.uniform(-1.5, 1.5, (2, gauges)) + np.array([[-18], [-50]])
    stations = pd.DataFrame({"station": [f"G{n}" for n in range(gauges)], "lat": lat, "lon": lon})
    xyz = cartesian(lat, lon)
    shared = np.linalg.cholesky(np.exp(-distances(xyz, xyz) / STORM_KM))
    normal = np.tensordot(shared, random.normal(size=(gauges, years, 12)), 1)
    tables = []
    for at, arrivals in zip(stations.itertuples(), -log_ndtr(normal), strict=True):
        for duration in durations:
            rate, scale = storms(at.lat, at.lon, duration)
            depth = (scale / TAIL * ((rate / arrivals) ** TAIL - 1)).clip(0).round(1)
            when = {"year": np.repeat(np.arange(years) + 1995, 12), "month": np.tile(MONTHS, years)}
            values = {"station": at.station, **when, "duration": duration}
            tables.append(pd.DataFrame(values | {"depth_mm": depth.ravel()}))
    return stations, pd.concat(tables, ignore_index=True)


def annual(months):
    return months.groupby(["station", "year", "duration"], as_index=False)["depth_mm"].max()


def fitted(stations, months, **more):
    data = {"stations": stations, "maxima": annual(months), "monthly_maxima": months}
    return regional.fit({"data": data | more, "regions": {"count": 1, "simulations": 100}})


def daily_record(seed, years=30):
    """A gauge's days, with at most one storm in each."""
    random = np.random.default_rng(seed)
    days = pd.date_range("1990-01-01", f"{1989 + years}-12-31")
    rate, scale = (one[days.month - 1] for one in storms(-18, -50, "1day"))
    depth = scale / TAIL * (random.random(len(days)) ** -TAIL - 1)
    wet = random.random(len(days)) < rate / days.days_in_month
    return pd.DataFrame({"date": days.strftime("%Y-%m-%d"), "rain_mm": (depth * wet).round(1)})
