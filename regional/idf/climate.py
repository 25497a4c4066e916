"""How depths respond to global warming, and what there is to say about their climate."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array
from regional.idf.rates import (
    ARR,
    HOURLY_DEVIATION,
    LEARNED,
    PUBLISHED,
    Rates,
    hourly_share,
)
from regional.idf.warming import ASSUMED_LAST_YEAR, Climate, this_year, warming_in
from regional.messages import Message, joined, message
from regional.notices import climate as climate_notices
from regional.series.durations import parse_duration
from regional.series.months import Season, season_title

# A default depth gets a notice when today's is more than this many % higher.
NOTICEABLE_PERCENT = 3
# The error of the records' warming when their years are only assumed, in °C: about a decade.
ASSUMED_YEARS_DEVIATION = 0.2
# Where the records have not halved its variance, the hourly rate is mostly the published one.
MOSTLY_PUBLISHED_DEVIATION = HOURLY_DEVIATION / np.sqrt(2)


@dataclass(frozen=True)
class Response:
    """How the depths of some places respond to warming.

    `references` is the warming in °C of each observed duration's records. `rates` are those that
    were learned, with published ones for the rest, and `rate` is the choice that holds when the
    user makes none. `reminds` says whether to note that today's depths are higher; it is off for
    files of format 1, which keep their answers.
    """

    references: Mapping[str, float]
    rates: Rates = PUBLISHED
    rate: str | float = LEARNED
    years_known: bool = True
    reminds: bool = True

    def choice(self, climate: Climate) -> str | float:
        """Which rate holds: "learned", "arr" or a number."""
        return self.rate if climate.rate is None else climate.rate

    def rates_for(self, climate: Climate) -> Rates:
        """The rates that hold when this climate is asked for."""
        return self.rates.chosen(self.choice(climate))

    @property
    def warming(self) -> float:
        """The one climate of all the depths: that of the duration with the warmest records."""
        return max(self.references.values())

    def log_factors(self, minutes: Array, climate: Climate) -> tuple[Array, Array]:
        """What takes a log depth to a climate, and its variance, shaped (places, durations)."""
        slope, slope_error = self.rates_for(climate).slopes(minutes)
        if climate.of_records:
            return np.zeros(slope.shape), np.zeros(slope.shape)
        level, level_error = climate.level()
        if not self.years_known:
            level_error = np.hypot(level_error, ASSUMED_YEARS_DEVIATION)
        warmer = level - self.warming
        # The variance of a product of two independent estimates (Goodman 1960).
        variance = (slope_error * warmer) ** 2 + (slope**2 + slope_error**2) * level_error**2
        return slope * warmer, variance


class ClimateUsed(NamedTuple):
    """The climate that some depths are for.

    `warming` in °C and `rate` in % per °C are shaped (sites, durations). `factor` is each depth
    over that in the climate of the records, and is shaped as the depths.
    """

    climate: Climate
    warming: Array
    rate: Array
    factor: Array

    def columns(self) -> dict[str, Array]:
        """What tables say about the climate, in shapes that broadcast to that of the depths."""
        return {
            "climate": np.array(self.climate.label, object),
            "warming_c": self.warming.round(2)[..., None],
            "rate_pct_per_c": self.rate.round(1)[..., None],
            "climate_factor": self.factor.round(4),
        } | {name: np.array(label, object) for name, label in self.climate.season.items()}

    def by_duration(self) -> dict[str, Any]:
        """The `columns` of the first site, with the median factor of the return periods."""
        return {
            "climate": self.climate.label,
            "warming_c": self.warming[0].round(2),
            "rate_pct_per_c": self.rate[0].round(1),
            "climate_factor": np.median(self.factor[0], axis=1).round(4),
        } | self.climate.season

    def by_site(self) -> dict[str, Any]:
        """What a table of equations says: the means over each site's durations and periods."""
        return {
            "climate": self.climate.label,
            "warming_c": self.warming.mean(axis=1).round(2),
            "climate_factor": self.factor.mean(axis=(1, 2)).round(4),
        } | self.climate.season

    def averaged(self, weights: Array) -> ClimateUsed:
        """The weighted mean of the sites, as one site."""
        parts = self.warming, self.rate, self.factor
        return ClimateUsed(self.climate, *(np.tensordot(weights, part, 1)[None] for part in parts))

    def sentence(self) -> Message:
        """Which climate the depths are for, in words."""
        return climate_sentence(self.climate, self.warming, self.factor)


def _span(values: ArrayLike, decimals: int) -> Message:
    """The range of some numbers, or the one number that they all round to."""
    low, high = (round(float(end(values)), decimals) for end in (np.nanmin, np.nanmax))
    if low == high:
        return message("{value:g}", value=low)
    return message("{low:g} to {high:g}", low=low, high=high)


def season_sentence(months: Season) -> Message:
    """Which months some depths are for, and what their return period means."""
    return message(
        "For {months} only: a return period counts these seasons, one in each year.",
        months=season_title(months),
    )


def climate_sentence(climate: Climate, warming: ArrayLike, factor: ArrayLike) -> Message:
    """Which climate some depths are for, given their `warming_c` and `climate_factor`."""
    if climate.months:
        of_year = climate_sentence(replace(climate, months=None), warming, factor)
        return joined([season_sentence(climate.months), of_year], " ")
    if climate.of_records:
        return message(
            "For the climate of the records: {warming} °C of global warming since 1850-1900.",
            warming=_span(warming, 1),
        )
    return message(
        "For the {climate}: {warming} °C above 1850-1900, and {factor} times the depths of the "
        "records. This is a scaling by temperature, and no projection or official standard.",
        climate=climate.title,
        warming=_span(warming, 1),
        factor=_span(factor, 2),
    )


def climate_notes(response: Response, names: Sequence[str], used: ClimateUsed) -> dict[str, Array]:
    """Each notice about the climate, and where it holds."""
    if used.climate.of_records:
        return _reminders(used) if response.reminds else {}
    notes: dict[str, Array] = {}
    rates = response.rates_for(used.climate)
    everywhere = np.ones((1, 1, 1), bool)
    if not response.years_known:
        notes[climate_notices.UNKNOWN_YEARS(year=str(ASSUMED_LAST_YEAR))] = everywhere
    if response.choice(used.climate) != LEARNED:
        return notes
    daily, hourly = PUBLISHED.daily.percent[0], PUBLISHED.hourly.percent[0]
    share = hourly_share([parse_duration(text).minutes for text in names])[None, :, None]
    published_hour = (rates.hourly.deviation > MOSTLY_PUBLISHED_DEVIATION)[:, None, None]
    if rates.daily.source == ARR:
        notice = climate_notices.PUBLISHED_RATE(daily=daily, hourly=hourly)
        notes[notice] = published_hour | (share < 1)
    else:
        notice = climate_notices.PUBLISHED_HOURLY_RATE(hourly=hourly)
        notes[notice] = published_hour & (share > 0)
    return notes


def _reminders(used: ClimateUsed) -> dict[str, Array]:
    """Say where today's depths are noticeably above those in the climate of the records."""
    year = this_year()
    percent = 100 * ((1 + used.rate / 100) ** (warming_in(year) - used.warming) - 1)
    noticeable = percent > NOTICEABLE_PERCENT
    # One figure for each site, so that a table of many durations gets one notice.
    most = np.ceil(percent.max(axis=1, keepdims=True))
    notes: dict[str, Array] = {}
    for figure in np.unique(most[noticeable.any(axis=1)]):
        notice = climate_notices.TODAY_IS_WETTER(percent=int(figure), year=str(year))
        notes[notice] = (noticeable & (most == figure))[..., None]
    return notes
