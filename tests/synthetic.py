"""Generated gauge networks whose true quantiles are known. SciPy's GEV is the independent truth."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

SHAPE = -0.1


@dataclass
class World:
    """Smooth random fields of mean and coefficient of variation, over `size` degrees."""

    seed: int = 0
    size: float = 4.0
    mean_spread: float = 0.15
    cv_spread: float = 0.08
    south: float = -28.0
    west: float = -54.0

    def _field(self, lat, lon, which):
        rng = np.random.default_rng([self.seed, which])
        waves = rng.standard_normal((2, 60)) / np.abs(rng.standard_normal(60)) / 2
        return np.sqrt(2 / 60) * np.cos(np.c_[lat, lon] @ waves + rng.uniform(0, 7, 60)).sum(axis=1)

    def cv(self, lat, lon):
        return 0.3 * np.exp(self.cv_spread * self._field(lat, lon, 1))

    def depth(self, lat, lon, f):
        """The true 1-day quantiles, by place; `f` is one row, or a row for each place."""
        mean, variance = stats.genextreme.stats(SHAPE)
        scores = (stats.genextreme.ppf(f, SHAPE) - mean) / np.sqrt(variance)
        index = 90 * np.exp(self.mean_spread * self._field(lat, lon, 0))
        return index[:, None] * (1 + self.cv(lat, lon)[:, None] * scores)

    def places(self, count, seed=0):
        lat, lon = np.random.default_rng([self.seed, 2, seed]).random((2, count)) * self.size
        return self.south + lat, (self.west + lon + 180) % 360 - 180

    def network(self, gauges=60, years=(20, 45), correlation=0.5, recording=0):
        """Stations and maxima. The first `recording` gauges also have sliding durations."""
        rng, (lat, lon) = np.random.default_rng([self.seed, 3]), self.places(gauges)
        scores = rng.standard_normal((gauges, years[1]))
        if correlation:
            km = 105 * np.hypot(lat[:, None] - lat, (lon[:, None] - lon + 180) % 360 - 180)
            matrix = correlation * np.exp(-km / 100) + (1 - correlation) * np.eye(gauges)
            scores = np.linalg.cholesky(matrix) @ scores
        codes = [f"{number:05d}" for number in range(1, gauges + 1)]
        depths = pd.DataFrame(
            self.depth(lat, lon, stats.norm.cdf(scores)),
            pd.Index(codes, name="station"),
            2020 - np.arange(years[1]),
        )
        depths = depths.where(
            np.arange(years[1]) < rng.integers(years[0], years[1] + 1, (gauges, 1))
        )
        daily = depths.rename_axis(columns="year").stack().dropna().rename("depth_mm").reset_index()
        parts = [daily.assign(duration="1day")]
        for duration, ratio in RATIOS.items() if recording else ():
            own = daily[daily["station"].isin(codes[:recording])]
            parts.append(
                own.assign(
                    duration=duration,
                    depth_mm=own["depth_mm"] * ratio * rng.lognormal(0, 0.03, len(own)),
                )
            )
        stations = pd.DataFrame(
            {"station": codes, "name": [f"Gauge {int(c)}" for c in codes], "lat": lat, "lon": lon}
        )
        return stations, pd.concat(parts, ignore_index=True).round({"depth_mm": 2})


# True ratios to the 1-day depth, unlike CETESB's.
RATIOS = {"1h": 0.35, "6h": 0.68, "24h": 1.2}


def study(stations, maxima, **sections):
    return {"data": {"stations": stations, "maxima": maxima} | sections.pop("data", {})} | sections


def daily_rain(years=30, seed=0, start=1981):
    """A daily record: wet on one day in three, with exponential depths of mean 14 mm."""
    days = pd.date_range(f"{start}-01-01", f"{start + years - 1}-12-31")
    rng = np.random.default_rng(seed)
    return pd.Series(
        (rng.exponential(14, len(days)) * (rng.random(len(days)) < 1 / 3)).round(1), days
    )


def hidroweb(rain, code="2854003"):
    """A daily record as the text of a HidroWeb download."""
    days = [f"Chuva{day:02d}" for day in range(1, 32)]
    lines = [
        "Agência Nacional de Águas - ANA",
        "",
        ";".join(
            ["EstacaoCodigo", "NivelConsistencia", "Data", *days, *(f"{d}Status" for d in days)]
        ),
    ]
    for month, values in rain.groupby(rain.index.to_period("M")):
        cells = [f"{value:.1f}".replace(".", ",") for value in values] + [""] * (31 - len(values))
        lines.append(
            ";".join([code, "1", f"01/{month.month:02d}/{month.year}", *cells, *["1"] * 31])
        )
    return "\r\n".join(lines) + "\r\n"


def hourly_depth(world, lat, lon, f):
    """True 1 h quantiles: another climate's, which follow the daily ones only in part."""
    other = World(world.seed + 1000, mean_spread=0.08, cv_spread=0.04).depth(lat, lon, f)
    return 0.45 * other * np.sqrt(world.depth(lat, lon, [0.5]) / 85)


def short_recorders(world, gauges=60, years=3, spell=0.0):
    """Stations and maxima of recorders with few years of 1 h and 1 day.

    `spell` makes those years wetter at every gauge, by that many deviations of the daily maxima.
    """
    rng, (lat, lon) = np.random.default_rng([world.seed, 4]), world.places(gauges, seed=7)
    km = 105 * np.hypot(lat[:, None] - lat, lon[:, None] - lon)
    storms = np.linalg.cholesky(0.3 * np.exp(-km / 100) + 0.7 * np.eye(gauges))
    daily = storms @ rng.standard_normal((gauges, years)) + spell
    hourly = 0.5 * daily + np.sqrt(0.75) * rng.standard_normal(daily.shape)
    codes = pd.Index([f"R{number}" for number in range(gauges)], name="station")
    depths = {
        "1day": world.depth(lat, lon, stats.norm.cdf(daily)),
        "1h": hourly_depth(world, lat, lon, stats.norm.cdf(hourly)),
    }
    labels = pd.Index(2021 + np.arange(years), name="year")
    maxima = pd.concat(
        {name: pd.DataFrame(values, codes, labels).stack() for name, values in depths.items()},
        names=["duration"],
    )
    stations = pd.DataFrame({"station": codes, "lat": lat, "lon": lon})
    return stations, maxima.rename("depth_mm").round(2).reset_index()
