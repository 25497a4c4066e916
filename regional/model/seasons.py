"""Pools the gauges' monthly statistics at any place: a region of influence for the seasons."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.idf.local import LocalModel
from regional.idf.monthly_rain import MonthlyRain
from regional.idf.seasons import Anchor, LocalSeasons
from regional.idf.support import first_digit, notes_by_value
from regional.notices import seasons as season_notices
from regional.series.durations import Duration, parse_duration
from regional.series.monthly import season_durations
from regional.series.months import YEAR
from regional.sphere import nearest

NEIGHBOURS = 40  # the gauges that are pooled at a place
POOLED_YEARS = (10, 20, 40, 80, 160, 320)  # the choices for the years within the weights' width
LEAST_WIDTH_KM = 10
FEWEST_YEARS = 5  # of each month, over all gauges
# Recorders count fully out to this, or to twice the main gauges' distance; and not at twice that.
NEAR_KM = 150
_SAME_PLACE_KM = 2  # inventories round positions to the minute of arc


@dataclass(frozen=True)
class MonthlyGauges:
    """The gauges that have monthly maxima of one duration; `rain` has a row for each.

    They are pooled with Gaussian weights, whose width holds `pooled_years` of record. `misfit` is
    the variance between a place and its pool, in units of one year's sampling variance.
    """

    duration: str
    xyz: Array
    rain: MonthlyRain
    pooled_years: float = POOLED_YEARS[0]
    misfit: float = 0.0

    def pooled(self, xyz: Array, without_own: bool = False) -> MonthlyRain:
        """The monthly rain at some places; if asked, without a gauge that stands there."""
        km, near = nearest(self.xyz, xyz, NEIGHBOURS)
        counted = np.ones(km.shape)
        if without_own:
            counted[:, 0] = (km[:, 0] > _SAME_PLACE_KM) | (km.shape[1] == 1)
        years = self.rain.years[near] * counted[..., None]
        # The width grows gauge by gauge until it holds the years, so it never jumps on a map.
        each = years.mean(axis=2)
        lacking = self.pooled_years - (each.cumsum(axis=1) - each)
        steps = np.diff(km, prepend=0) * (lacking / np.maximum(each, 1e-9)).clip(0, 1)
        steps[:, 0] = km[:, 0]
        width = steps.sum(axis=1, keepdims=True).clip(LEAST_WIDTH_KM)
        weight = np.exp(-((km / width) ** 2))
        if len(self.xyz) > NEIGHBOURS:  # a gauge enters the pool with no weight
            weight = weight - weight[:, -1:]
        weight = weight.clip(1e-12)[..., None]
        total = (weight * years).sum(axis=1)
        wet, mean, square = (
            (weight * years * one[near]).sum(axis=1) / total
            for one in (self.rain.wet, self.rain.mean, self.rain.square)
        )
        variance = (weight**2 * years).sum(axis=1) / total**2 + self.misfit
        return MonthlyRain(wet, mean, square, 1 / variance)

    def cross_validated(self) -> MonthlyGauges:
        """With the width that best gives each gauge's monthly means from the other gauges."""
        if len(self.xyz) == 1:
            return self
        own = self.rain

        def squared_error(pool: MonthlyRain) -> Array:
            return own.years * (own.mean - pool.mean) ** 2

        choices = [replace(self, pooled_years=years) for years in POOLED_YEARS]
        pools = [one.pooled(self.xyz, without_own=True) for one in choices]
        best = int(np.argmin([squared_error(pool).sum() for pool in pools]))
        pool = pools[best]
        variance = pool.square - pool.mean**2
        excess = (squared_error(pool) - variance * (1 + own.years / pool.years)).sum()
        misfit = excess / max((variance * own.years).sum(), 1e-12)
        return replace(choices[best], misfit=max(float(misfit), 0.0))

    def km_from(self, xyz: Array) -> Array:
        """The distance from each place to the nearest of the gauges."""
        return nearest(self.xyz, xyz)[0][:, 0]


def seasons_at(gauges: list[MonthlyGauges], xyz: Array, without_own: bool = False) -> LocalSeasons:
    """The monthly rain of each duration at some places."""
    km = [one.km_from(xyz) for one in gauges]
    near = np.maximum(NEAR_KM, 2 * km[0])
    anchors = [
        Anchor(
            parse_duration(one.duration), one.pooled(xyz, without_own), (2 - d / near).clip(0, 1)
        )
        for one, d in zip(gauges, km, strict=True)
    ]
    notes = notes_by_value(
        lambda value: season_notices.DISTANT_MONTHS(km=value), first_digit(km[0]), km[0] > NEAR_KM
    )
    return LocalSeasons(anchors, {note: where[:, None, None] for note, where in notes.items()})


def whole_year_statistics(statistics: pd.DataFrame) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """For each duration that seasons rest on, the statistics of its gauges with all 12 months."""
    tables: dict[str, pd.DataFrame] = {}
    notices: list[str] = []
    for duration, rows in statistics.groupby("duration"):
        whole = rows[rows.groupby("station")["month"].transform("size") == len(YEAR)]
        if whole.empty or whole.groupby("month")["years"].sum().min() < FEWEST_YEARS:
            notices.append(season_notices.TOO_FEW_MONTHS(duration=duration, years=FEWEST_YEARS))
            continue
        if lacking := rows["station"].nunique() - whole["station"].nunique():
            notices.append(season_notices.MONTHS_NEVER_READ(count=lacking, duration=duration))
        tables[duration] = whole.sort_values(["station", "month"])
    return {duration: tables[duration] for duration in season_durations(tables)}, notices


def monthly_rain(statistics: pd.DataFrame, local: LocalModel, duration: Duration) -> MonthlyRain:
    """Sorted statistics of whole years, over the index that `local` has at each of their gauges."""
    years, wet, mean, sd = (
        statistics[name].to_numpy(float).reshape(-1, len(YEAR))
        for name in ("years", "wet_years", "mean_mm", "sd_mm")
    )
    index = np.exp(local.index_and_growth(duration, np.array([0.5]))[0].mean)
    return MonthlyRain(wet / years, mean / index, (mean**2 + sd**2) / index**2, years)
