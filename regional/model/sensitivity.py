"""Learns how fast a network's maxima grow with global warming, and how that varies by place."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.idf.rates import LEARNED, PUBLISHED, Rate
from regional.idf.trends import CELL_KM, Slope, YearlySums
from regional.idf.warming import warming_in
from regional.sphere import cartesian, distances

CLAUSIUS_CLAPEYRON = 7.0  # % per °C: how much more water warmer air holds
# The deviation of the Gaussian weights by distance. One weather system is about this wide, so
# a smaller area holds little more than one record.
POOLING_KM = 500
# How far a place's own rate may lie from that of the wide area around it, in % per °C. No
# network can measure this; it is a judgement, which keeps the error from falling to nothing.
LOCAL_DEVIATION = 1.5
# The rate for a day is drawn toward the physical one, and that for an hour toward the published.
DAILY_PRIOR = (CLAUSIUS_CLAPEYRON, float(PUBLISHED.daily.deviation[0]))
HOURLY_PRIOR = (float(PUBLISHED.hourly.percent[0]), float(PUBLISHED.hourly.deviation[0]))
# Records that would get less than this share of the weight everywhere leave the published rate.
LEAST_WEIGHT = 0.1
SIGNIFICANCE = 0.05
INTERVAL = 0.9
_LEAST_EXPONENT = -200  # a weight this small is as good as none, and exp() of less is slow


def _percent(slope: Array) -> Array:
    return 100 * np.expm1(slope)


def _weights(km: Array, width: float) -> Array:
    """Gaussian weights, as shares of the nearest cell's so that they never all vanish."""
    exponents = km**2 * (-0.5 / width**2)
    exponents -= exponents.max(axis=1, keepdims=True)
    return np.exp(exponents.clip(_LEAST_EXPONENT, out=exponents), out=exponents)


@dataclass(frozen=True)
class RateMap:
    """The learned rate and its deviation, in % per °C, at the centres of the cells of gauges."""

    lat: Array
    lon: Array
    percent: Array
    deviation: Array

    def at(self, xyz: Array, prior: tuple[float, float] = DAILY_PRIOR) -> Rate:
        """The rate at some places: a smooth mean of the centres around, or far away, the prior."""
        km = distances(xyz, cartesian(self.lat, self.lon))
        weights = _weights(km, CELL_KM / 2)
        weights /= weights.sum(axis=1, keepdims=True)
        beyond_cells = np.maximum(km.min(axis=1) - CELL_KM, 0)
        say = np.exp(-((beyond_cells / POOLING_KM) ** 2) / 2)
        percent = say * (weights @ self.percent) + (1 - say) * prior[0]
        deviation = say * (weights @ self.deviation) + (1 - say) * prior[1]
        return Rate(percent, deviation, LEARNED)


def _shrunk(slope: Slope, prior: tuple[float, float]) -> tuple[Array, Array, Array]:
    """Weigh slopes against a prior rate: the rate, its deviation, and the records' weight."""
    percent, deviation = prior
    centre, spread = np.log1p(percent / 100), deviation / (100 + percent)
    freedom = np.where(slope.usable, slope.freedom, 3)
    # Student's t has this much more variance than the error that it is scaled by.
    variance = slope.error**2 * freedom / (freedom - 2) + (LOCAL_DEVIATION / 100) ** 2
    weight = np.where(slope.usable, spread**2 / (spread**2 + variance), 0)
    value = centre + weight * (slope.value - centre)
    return _percent(value), 100 * np.exp(value) * spread * np.sqrt(1 - weight), weight


def learn_rate(sums: YearlySums, prior: tuple[float, float]) -> RateMap | None:
    """Pool the trend around each cell and shrink it toward `prior`; None if it says too little."""
    xyz = cartesian(sums.lat, sums.lon)
    slope = sums.slope(_weights(distances(xyz, xyz), POOLING_KM))
    percent, deviation, weight = _shrunk(slope, prior)
    if weight.max() < LEAST_WEIGHT:
        return None
    return RateMap(sums.lat, sums.lon, percent, deviation)


@dataclass(frozen=True)
class Trend:
    """The trend of a whole network at one duration, from its records alone.

    `percent` is per °C, with the bounds of its 90 % interval. `departures` are the yearly means of
    the log maxima, against the mean in the climate of the records, which is `reference` °C.
    """

    duration: str
    percent: float
    lower: float
    upper: float
    p_value: float
    reference: float
    years: Array
    departures: Array
    gauges: Array

    @property
    def changing(self) -> bool:
        """Whether a steady climate would seldom give such a trend."""
        return self.p_value < SIGNIFICANCE

    def table(self) -> pd.DataFrame:
        """By year, in % of the mean maximum: what was seen, the trend and its 90 % interval."""
        warmer = warming_in(self.years) - self.reference
        trend, *bounds = (
            _percent(np.log1p(rate / 100) * warmer)
            for rate in (self.percent, self.lower, self.upper)
        )
        columns = {
            "year": self.years,
            "gauges": self.gauges,
            "departure_pct": _percent(self.departures),
            "trend_pct": trend,
            "lower_pct": np.minimum(*bounds),
            "upper_pct": np.maximum(*bounds),
        }
        return pd.DataFrame(columns)


def network_trend(table: pd.DataFrame, reference: float) -> Trend | None:
    """The trend in one duration's table of sums; None if too few years stand behind it."""
    sums = YearlySums.of(table)
    slope = sums.slope()
    if not slope.usable[0]:
        return None
    value, half = slope.value[0], slope.half_width(INTERVAL)[0]
    percent, lower, upper = _percent(np.array([value, value - half, value + half])).tolist()
    return Trend(
        table["duration"].iloc[0],
        percent,
        lower,
        upper,
        float(slope.p_value[0]),
        reference,
        sums.years,
        sums.departures(value, reference),
        table.groupby("year")["gauges"].sum().to_numpy(int),
    )
