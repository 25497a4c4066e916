"""Ways to get short durations from the 24 h depth, behind one interface."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.errors import InputError, notice, suggest
from regional.idf import measured, published
from regional.series.durations import DAY, Duration

# A national ratio over one e-fold of duration errs by about 11 % from gauge to gauge.
RATIO_DEVIATION = 0.11


class Disaggregation(ABC):
    """Ratios to the 24 h depth of the same return period.

    A published formula with a frequency term of its own offers it as `depth`. `ratio` uses only
    its shape in duration, since the gauges know the frequency better.
    """

    name: ClassVar[str]
    brazilian: ClassVar[bool] = False

    @property
    def minutes(self) -> tuple[float, float]:
        """The shortest and longest duration for which it holds."""
        return 5, DAY

    @property
    def daily_factor(self) -> float:
        """The 24 h depth over the 1-day one."""
        return 1.14

    @abstractmethod
    def _ratio(self, minutes: float, periods: Array) -> Array | float: ...

    def covers(self, minutes: float) -> bool:
        return minutes == DAY or self.minutes[0] <= minutes <= self.minutes[1]

    def ratio(self, minutes: float, return_periods: ArrayLike) -> Array:
        periods = np.asarray(return_periods, float)
        if not self.covers(minutes):
            low, high = map(Duration, self.minutes)
            raise InputError(
                f"the {self.name} ratios hold from {low} to {high}, not at {Duration(minutes)}",
                "Ask for a duration in that range, or choose other ratios",
            )
        return np.ones(periods.shape) * (1 if minutes == DAY else self._ratio(minutes, periods))

    def deviation(self, first: float, second: float) -> float:
        """The standard deviation of the log ratio between two durations, given in minutes."""
        return RATIO_DEVIATION * float(np.sqrt(abs(np.log(first / second))))

    def notices(self, minutes: float, periods: Array) -> list[str]:
        """Where the published method was mended or stretched to give this duration."""
        return []


def _between(minutes: float, known: ArrayLike, ratios: ArrayLike) -> float:
    return float(np.exp(np.interp(np.log(minutes), np.log(known), np.log(ratios))))


@dataclass(frozen=True)
class RatioTable(Disaggregation):
    """Ratios at some durations, with straight lines between them on logarithmic axes."""

    durations: tuple[float, ...]
    ratios: tuple[float, ...]
    name = "table"

    def __post_init__(self) -> None:
        t, r = np.array([self.durations, self.ratios])
        if (r <= 0).any() or (np.diff(r) < 0).any() or (np.diff(r / t) > 1e-12).any():
            raise InputError(
                "by these ratios depth falls, or intensity rises, with duration",
                "Give each duration's depth over the 24 h depth",
            )

    @classmethod
    def of(cls, ratios: dict[float, float]) -> RatioTable:
        ordered = sorted(({DAY: 1.0} | ratios).items())
        return cls(*map(tuple, zip(*ordered, strict=True)))

    @property
    def minutes(self) -> tuple[float, float]:
        return self.durations[0], self.durations[-1]

    def _ratio(self, minutes: float, periods: Array) -> float:
        return _between(minutes, self.durations, self.ratios)


@dataclass(frozen=True)
class Cetesb(Disaggregation):
    """The chained national ratios of CETESB (1986).

    >>> Cetesb().ratio(30, [10]).round(4)
    array([0.3108])
    """

    name, brazilian = "cetesb", True

    def _ratio(self, minutes: float, periods: Array) -> float:
        ratios = {DAY: 1.0}
        for duration, (share, reference) in published.CETESB.items():
            ratios[duration] = share * ratios[reference]
        return _between(minutes, sorted(ratios), sorted(ratios.values()))


@dataclass(frozen=True)
class BrazilRatios(Disaggregation):
    """Median ratios of Brazil's recording gauges, with their measured scatter below an hour.

    >>> (BrazilRatios().ratio(10, [2]) / BrazilRatios().ratio(60, [2])).round(3)
    array([0.385])
    """

    name, brazilian = "brazil", True

    def _ratio(self, minutes: float, periods: Array) -> Array:
        hour = measured.TO_24_HOURS[60]
        ratios = {t: hour * share for t, share in measured.TO_ONE_HOUR.items()}
        ratios |= measured.TO_24_HOURS
        # Below the shortest measured duration, and beyond the measured periods, nothing changes.
        exponents = measured.PERIOD_EXPONENT
        exponent = np.interp(np.log(minutes), np.log(list(exponents)), list(exponents.values()))
        rarity = periods.clip(*measured.PERIODS) / measured.PERIODS[0]
        return _between(minutes, list(ratios), list(ratios.values())) * rarity**exponent

    def deviation(self, first: float, second: float) -> float:
        """The standard deviation of the log ratio between two durations, given in minutes."""
        scatter = measured.DEVIATION_TO_ONE_HOUR
        ends = np.interp(np.log([first, second]), np.log(list(scatter)), list(scatter.values()))
        below_an_hour = np.sqrt(abs(ends[0] ** 2 - ends[1] ** 2))
        return float(np.hypot(below_an_hour, super().deviation(max(first, 60), max(second, 60))))


def _known_zone(zone: str, zones: Collection[str]) -> None:
    if zone not in zones:
        raise InputError(f"there is no zone '{zone}'", suggest(zone, zones))


@dataclass(frozen=True)
class Isozone(Disaggregation):
    """Taborga Torrico (1974): 6 min and 1 h ratios by zone, with depth linear in ln t between."""

    zone: str
    as_published: bool = False
    name, brazilian = "isozones", True

    def __post_init__(self) -> None:
        _known_zone(self.zone, published.ISOZONES)

    @property
    def minutes(self) -> tuple[float, float]:
        return 6, DAY

    @property
    def daily_factor(self) -> float:
        return 1.095

    def _published(self, minutes: float, periods: Array, dip: bool) -> tuple[Array, Array]:
        hourly, short, short_100 = published.ISOZONES[self.zone]
        hour = np.interp(np.log(periods), np.log(published.ISOZONE_PERIODS), hourly) / 100
        six = (
            np.interp(np.log(periods), np.log([50, 100]), [short, short_100 if dip else short])
            / 100
        )
        if minutes <= 60:
            return six + (hour - six) * np.log(minutes / 6) / np.log(10), six
        return hour + (1 - hour) * np.log(minutes / 60) / np.log(24), six

    def _ratio(self, minutes: float, periods: Array) -> Array:
        ratio, six = self._published(minutes, periods, self.as_published)
        return ratio if self.as_published else np.minimum(ratio, six * minutes / 6)

    def notices(self, minutes: float, periods: Array) -> list[str]:
        found = []
        if minutes < DAY and ((periods < 5) | (periods > (100 if minutes < 60 else 10_000))).any():
            found.append(
                notice("The isozone ratios are held constant beyond their return periods.")
            )
        if (
            minutes < 60
            and (self._ratio(minutes, periods) != self._published(minutes, periods, True)[0]).any()
        ):
            found.append(
                notice(
                    "The published isozone ratios were mended so that depth rises with "
                    "return period and intensity falls with duration."
                )
            )
        return found


@dataclass(frozen=True)
class RevisedIsozone(Disaggregation):
    """The 48 zones of Basso et al. (2016), such as `Quente-A`."""

    zone: str
    as_published: bool = False
    name, brazilian = "revised-isozones", True

    def __post_init__(self) -> None:
        _known_zone(self.zone, published.REVISED_ISOZONES)

    @property
    def minutes(self) -> tuple[float, float]:
        return 10, DAY

    def _at(self, minutes: float, mend: bool) -> float:
        t = np.array([*published.REVISED_MINUTES, DAY])
        ratios = np.array([*published.REVISED_ISOZONES[self.zone], 100]) / 100
        if mend:
            ratios = np.maximum.accumulate(ratios)
            ratios = np.maximum.accumulate((ratios / t)[::-1])[::-1] * t
        return _between(minutes, t, ratios)

    def _ratio(self, minutes: float, periods: Array) -> float:
        return self._at(minutes, not self.as_published)

    def notices(self, minutes: float, periods: Array) -> list[str]:
        mended = abs(self._ratio(minutes, periods) - self._at(minutes, False)) > 1e-9
        return [notice("A published ratio was mended so that depth rises with duration.")] * mended


@dataclass(frozen=True)
class Bell(Disaggregation):
    """Bell (1969). It starts from the 1 h depth, which is `hourly_ratio` of the 24 h one."""

    hourly_ratio: float = 0.42
    name = "bell"

    @property
    def minutes(self) -> tuple[float, float]:
        return 5, 120

    @staticmethod
    def depth(minutes: ArrayLike, periods: ArrayLike, hourly_10yr: float) -> Array:
        """(0.21 ln T + 0.52) (0.54 t^0.25 − 0.50) P(1 h, 10 years), for 2 to 100 years."""
        return (
            (0.21 * np.log(periods) + 0.52) * (0.54 * np.power(minutes, 0.25) - 0.5) * hourly_10yr
        )

    def _ratio(self, minutes: float, periods: Array) -> Array:
        return self.depth(minutes, 10, self.hourly_ratio) / self.depth(60, 10, 1)


@dataclass(frozen=True)
class LocalBell(Disaggregation):
    """Bell's form on the daily depth (Basso et al. 2015): (a ln T + b) (c t^d − e) P(1 day, 10)."""

    a: float
    b: float
    c: float
    d: float
    e: float
    name = "bell-local"

    @classmethod
    def of_region(cls, region: str) -> LocalBell:
        _known_zone(region, published.BELL_REGIONS)
        return cls(*published.BELL_REGIONS[region])

    @classmethod
    def fit(
        cls, minutes: ArrayLike, periods: ArrayLike, depth: ArrayLike, daily_10yr: float
    ) -> LocalBell:
        """Least squares on relative errors, scaled so that the frequency term is 1 at 10 years."""
        from scipy.optimize import least_squares

        def build(p: Array) -> LocalBell:
            return cls(p[0], 1 - p[0] * np.log(10), *p[1:])

        def errors(p: Array) -> Array:
            return build(p).depth(minutes, periods, daily_10yr) / depth - 1

        return build(least_squares(errors, [0.2, 0.25, 0.25, 0.2]).x)

    def depth(self, minutes: ArrayLike, periods: ArrayLike, daily_10yr: float) -> Array:
        shape = self.c * np.power(minutes, self.d) - self.e
        return (self.a * np.log(periods) + self.b) * shape * daily_10yr

    @property
    def minutes(self) -> tuple[float, float]:
        """From 5 min, or from where the formula's intensity starts to fall."""
        turn = (max(self.e, 0) / (self.c * (1 - self.d))) ** (1 / self.d)
        return max(5, np.ceil(turn)), DAY

    @property
    def daily_factor(self) -> float:
        return max(float(self.depth(DAY, 10, 1)), 1)

    def _ratio(self, minutes: float, periods: Array) -> Array:
        return self.depth(minutes, 10, 1) / self.depth(DAY, 10, 1)


@dataclass(frozen=True)
class PowerShape(Disaggregation):
    """The shape of a nearby equation i = K T^a / (t + b)^c, with t in minutes."""

    b: float
    c: float
    shortest: float = 5
    longest: float = DAY
    name = "equation"

    @property
    def minutes(self) -> tuple[float, float]:
        return self.shortest, self.longest

    def _ratio(self, minutes: float, periods: Array) -> float:
        return minutes / DAY * ((DAY + self.b) / (minutes + self.b)) ** self.c


@dataclass(frozen=True)
class Chen(PowerShape):
    """Chen (1983), with his b1 and c1 as `b` and `c`."""

    name = "chen"

    def depth(
        self, minutes: ArrayLike, periods: ArrayLike, a1: float, hourly_10yr: float, x: float
    ) -> Array:
        """His whole formula. `x` is the 100-year 1 h depth over the 10-year one."""
        t, years = np.asarray(minutes, float), np.asarray(periods, float)
        frequency = 2 - x - (x - 1) * np.log10(np.log(years / (years - 1)))
        return a1 * hourly_10yr * frequency / (t + self.b) ** self.c * t / 60


@dataclass(frozen=True)
class ScalingShape(PowerShape):
    """Koutsoyiannis's 1 / (d + θ)^η, fitted to the study's own recording gauges."""

    name = "koutsoyiannis"


@dataclass(frozen=True)
class Pfafstetter(Disaggregation):
    """Pfafstetter (1957). `beta` holds β at 5, 15 and 30 min, and from 1 h on."""

    a: float
    b: float
    c: float
    beta: tuple[float, ...] = (0.0, 0.08, 0.08, 0.08)
    name, brazilian = "pfafstetter", True

    @property
    def minutes(self) -> tuple[float, float]:
        return 5, 6 * DAY

    def depth(self, minutes: ArrayLike, periods: ArrayLike) -> Array:
        """T^(α + β / T^0.25) [a t + b log10(1 + c t)], with t in hours."""
        at, years, hours = np.log(minutes), np.asarray(periods, float), np.divide(minutes, 60)
        table = published.PFAFSTETTER_ALPHA
        alpha = np.interp(at, np.log(list(table)), list(table.values()))
        beta = np.interp(at, np.log([5, 15, 30, 60]), self.beta)
        shape = self.a * hours + self.b * np.log10(1 + self.c * hours)
        return years ** (alpha + beta / years**0.25) * shape

    def _ratio(self, minutes: float, periods: Array) -> Array:
        return self.depth(minutes, periods) / self.depth(DAY, periods)
