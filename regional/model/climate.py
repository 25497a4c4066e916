"""The climate of a network's records, its rate of change, and the gauges on one climate."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from regional.arrays import Array
from regional.idf.climate import Response
from regional.idf.rates import LEARNED, PUBLISHED, Rates
from regional.idf.trends import YearlySums, trend_sums
from regional.idf.warming import ASSUMED_LAST_YEAR, RECORDS, warming_between
from regional.model.sensitivity import (
    DAILY_PRIOR,
    HOURLY_PRIOR,
    RateMap,
    Trend,
    learn_rate,
    network_trend,
)
from regional.network.network import CELL_PREFIX, Network, daily_duration
from regional.series.durations import DAY, HOUR, parse_duration
from regional.sphere import cartesian

# The durations, in minutes, that are near enough a day or an hour to teach their rate.
_DAILY_MINUTES = (12 * HOUR, 7 * DAY)
_HOURLY_MINUTES = (0, 2 * HOUR)
_NEARLY_MOST = 0.8  # of the most warming that any duration's records saw


@dataclass(frozen=True)
class ModelClimate:
    """What a model knows about climate. See `Response` for all but the two maps.

    A map is None where the records could not teach that rate, and the published one stands in.
    """

    references: dict[str, float]
    daily: RateMap | None = None
    hourly: RateMap | None = None
    rate: str | float = LEARNED
    years_known: bool = True
    reminds: bool = True

    @property
    def warming(self) -> float:
        """The atlas's one climate: that of the duration with the warmest records."""
        return max(self.references.values())

    def at(self, xyz: Array) -> Response:
        """The response to warming at some earth-centred positions."""
        rates = Rates(
            self.daily.at(xyz, DAILY_PRIOR) if self.daily else PUBLISHED.daily,
            self.hourly.at(xyz, HOURLY_PRIOR) if self.hourly else PUBLISHED.hourly,
        )
        return Response(self.references, rates, self.rate, self.years_known, self.reminds)

    def factor(self, xyz: Array, duration: str, warming: Array) -> Array:
        """What moves a mean maximum from a record's `warming` to the model's, at each place."""
        slope = self.at(xyz).rates_for(RECORDS).slopes(parse_duration(duration).minutes)[0]
        return np.exp(slope[:, 0] * (self.warming - warming))

    def factor_of_records(self, xyz: Array, duration: str) -> Array:
        """As `factor`, from the mean warming of a duration's records; 1 if that is not known."""
        if not self.years_known or duration not in self.references:
            return np.ones(len(xyz))
        return self.factor(xyz, duration, np.array(self.references[duration]))


def _references(lmoments: pd.DataFrame) -> dict[str, float]:
    """By duration, the mean warming of all station-years, or of those whose years are known."""
    references = {}
    for duration, table in lmoments.groupby("duration"):
        dated = table.dropna(subset="warming_c") if "warming_c" in table else table[:0]
        if len(dated):
            mean = np.average(dated["warming_c"], weights=dated["n"])
        else:
            mean = np.average(warming_between(table["first"], table["last"]), weights=table["n"])
        references[str(duration)] = float(mean)
    return references


def climate_of_old_atlas(lmoments: pd.DataFrame, has_maxima: bool) -> ModelClimate:
    """The climate of an atlas that was stored without one, from its records' first and last years.

    Such an atlas does not say whether those years were assumed, but assumed ones all end together.
    """
    assumed = not has_maxima and (lmoments["last"] == ASSUMED_LAST_YEAR).all()
    return ModelClimate(_references(lmoments), years_known=not assumed, reminds=False)


def rate_sums(network: Network) -> tuple[pd.DataFrame | None, pd.DataFrame | None]:
    """The trend sums of the duration that gives the daily rate, and of the hourly one."""
    # Gridded products change with their satellites and their gauges, which would pass for a trend.
    gauged = network.maxima[~network.maxima["station"].str.startswith(CELL_PREFIX)]
    tables = [trend_sums(gauged, network.stations), network.trend_sums]
    tables = [table for table in tables if table is not None and len(table)]
    if not tables:
        return None, None
    sums = pd.concat(tables, ignore_index=True)
    sums = sums[sums["duration"].isin(network.lmoments["duration"])]
    return _best(sums, DAY, _DAILY_MINUTES), _best(sums, HOUR, _HOURLY_MINUTES)


def sums_table(network: Network) -> pd.DataFrame:
    """The sums that the rates are learned from, which let a study of L-moments learn them too."""
    tables = [table for table in rate_sums(network) if table is not None]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()


def _best(sums: pd.DataFrame, aim: float, within: tuple[float, float]) -> pd.DataFrame | None:
    """The rows of the duration nearest `aim`, among those that saw nearly the most warming."""
    seen = sums.groupby("duration")["sum_xx"].sum()
    minutes = pd.Series([parse_duration(text).minutes for text in seen.index], seen.index, float)
    seen = seen[minutes.between(*within)]
    if seen.empty:
        return None
    candidates = seen.index[seen >= _NEARLY_MOST * seen.max()]
    return sums[sums["duration"] == np.log(minutes[candidates] / aim).abs().idxmin()]


def learn_climate(network: Network, rate: str | float) -> ModelClimate:
    """A network's climate, and its rates. `rate` is the study's choice among them."""
    daily, hourly = rate_sums(network)
    return ModelClimate(
        _references(network.lmoments),
        None if daily is None else learn_rate(YearlySums.of(daily), DAILY_PRIOR),
        None if hourly is None else learn_rate(YearlySums.of(hourly), HOURLY_PRIOR),
        rate,
        years_known=bool(network.lmoments["warming_c"].notna().any()),
    )


def trend_of(network: Network, climate: ModelClimate) -> Trend | None:
    """The trend of a network's daily maxima, or else of its hourly ones, if it can have one."""
    daily, hourly = rate_sums(network)
    shown = hourly if daily is None else daily
    if shown is None:
        return None
    return network_trend(shown, climate.references[shown["duration"].iloc[0]])


def on_common_climate(network: Network, climate: ModelClimate, by_record: bool) -> Network:
    """Move the records' levels to the atlas's climate, so that old and new ones compare fairly.

    Each moves from the warming of its own years, or without `by_record` from its duration's mean.
    So does one whose years are not known. The ratios stay: a record's own warming is too slight
    to widen its spread.
    """
    daily, parts = daily_duration(network.lmoments["duration"]), []
    for duration, table in network.lmoments.groupby("duration", sort=False):
        places = network.stations.loc[table["station"]]
        xyz = cartesian(places["lat"], places["lon"])
        own = table["warming_c"].to_numpy(float)
        warming = np.where(by_record & ~np.isnan(own), own, climate.references[str(duration)])
        factor = climate.factor(xyz, str(duration), warming) if climate.years_known else 1
        moved = table.assign(mean=table["mean"] * factor, median=table["median"] * factor)
        if daily and "daily_mean" in table and climate.years_known:
            # Otherwise the warmth of a recorder's years would be taken for a wet spell.
            moved["daily_mean"] *= climate.factor(xyz, daily, warming)
        parts.append(moved)
    return replace(network, lmoments=pd.concat(parts).loc[network.lmoments.index])
