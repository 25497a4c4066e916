"""Ratios by zone of Brazil: Taborga Torrico's isozones, and their revision."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from regional.arrays import Array
from regional.idf import published
from regional.idf.disaggregation.method import (
    Disaggregation,
    log_interpolated,
    require_zone,
)
from regional.notices import statistics as statistics_notices
from regional.series.durations import DAY

_TABORGA_DAILY_FACTOR = 1.095  # his 24 h depth over the 1-day one
_LONGEST_PERIOD_AT_6_MIN = 100  # years; where his table of the 6 min ratio ends
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Isozone(Disaggregation):
    """The isozones of Taborga Torrico (1974), from 6 min to 24 h.

    Each zone has ratios at 6 min and 1 h. Between them and 24 h, depth is linear in ln t.

    Parameters
    ----------
    zone
        A letter from "A" to "H".
    as_published
        Keep the printed ratios, even where they make depth fall or intensity rise.

    Examples
    --------
    >>> Isozone("G").ratio(60, [10, 100]).round(3)
    array([0.474, 0.459])
    """

    zone: str
    as_published: bool = False
    name = "isozones"
    brazilian = True

    def __post_init__(self) -> None:
        require_zone(self.zone, published.ISOZONES)

    @property
    def minutes(self) -> tuple[float, float]:
        return 6, DAY

    @property
    def daily_factor(self) -> float:
        return _TABORGA_DAILY_FACTOR

    def _published(self, minutes: float, periods: Array, dip: bool) -> tuple[Array, Array]:
        """The ratio at this duration, and that at 6 min.

        The printed 6 min ratio dips from 50 to 100 years; without `dip` it keeps its level.
        """
        hourly, up_to_50_years, at_100_years = published.ISOZONES[self.zone]
        if not dip:
            at_100_years = up_to_50_years
        log_periods = np.log(periods)
        hour = np.interp(log_periods, np.log(published.ISOZONE_PERIODS), hourly) / 100
        six = np.interp(log_periods, np.log([50, 100]), [up_to_50_years, at_100_years]) / 100
        if minutes <= 60:
            return six + (hour - six) * np.log(minutes / 6) / np.log(60 / 6), six
        return hour + (1 - hour) * np.log(minutes / 60) / np.log(DAY / 60), six

    def _ratio(self, minutes: float, periods: Array) -> Array:
        ratio, six = self._published(minutes, periods, self.as_published)
        return ratio if self.as_published else np.minimum(ratio, six * minutes / 6)

    def notices(self, minutes: float, periods: Array) -> list[str]:
        found: list[str] = []
        periods = np.asarray(periods, float)
        first = published.ISOZONE_PERIODS[0]
        last = _LONGEST_PERIOD_AT_6_MIN if minutes < 60 else published.ISOZONE_PERIODS[-1]
        if minutes < DAY and ((periods < first) | (periods > last)).any():
            found.append(statistics_notices.ISOZONE_PERIODS_EXCEEDED(first=first, last=last))
        if minutes < 60:
            printed = self._published(minutes, periods, dip=True)[0]
            if (self._ratio(minutes, periods) != printed).any():
                found.append(statistics_notices.ISOZONE_MENDED(zone=self.zone))
        return found


@dataclass(frozen=True)
class RevisedIsozone(Disaggregation):
    """The 48 zones of Basso et al. (2016), from 10 min to 24 h.

    Parameters
    ----------
    zone
        Its name, such as "Quente-A" or "Subquente-C".
    as_published
        Keep the printed ratios, even where they make depth fall or intensity rise.

    Examples
    --------
    >>> RevisedIsozone("Quente-A").ratio(60, [10]).round(3)
    array([0.502])
    """

    zone: str
    as_published: bool = False
    name = "revised-isozones"
    brazilian = True

    def __post_init__(self) -> None:
        require_zone(self.zone, published.REVISED_ISOZONES)

    @property
    def minutes(self) -> tuple[float, float]:
        return 10, DAY

    def _at(self, minutes: float, mend: bool) -> float:
        t = np.array([*published.REVISED_MINUTES, DAY])
        ratios = np.array([*published.REVISED_ISOZONES[self.zone], 100]) / 100
        if mend:
            # Depth must not fall with duration, nor intensity rise. Low ratios are raised.
            ratios = np.maximum.accumulate(ratios)
            ratios = np.maximum.accumulate((ratios / t)[::-1])[::-1] * t
        return log_interpolated(minutes, t, ratios)

    def _ratio(self, minutes: float, periods: Array) -> float:
        return self._at(minutes, not self.as_published)

    def notices(self, minutes: float, periods: Array) -> list[str]:
        if abs(self._ratio(minutes, periods) - self._at(minutes, mend=False)) > _ROUNDING:
            return [statistics_notices.REVISED_ISOZONE_MENDED(zone=self.zone)]
        return []
