"""Reads the Brazilian records that the bundled examples are computed from (see README.md)."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from regional import Rules, Series, annual_maxima
from regional.series.durations import parse_duration, sliding_factor
from regional.series.monthly import MONTHLY_COLUMNS, MONTHLY_KEYS, monthly_maxima

LAST_YEAR = 2024
HOURLY_DURATIONS = ["1h", "2h", "3h", "6h", "12h", "24h", "48h", "72h", "120h", "168h", "1day"]
# Automatic gauges break often. Stricter rules would leave half the country without one.
LEAST_VALID_SHARE = 0.8
LEAST_VALID_MONTH = 0.85
EASTERNMOST_LON = -34.5  # beyond it lie only oceanic islets
COLUMNS = ["station", "year", "duration", "depth_mm"]
PLACE = ["station", "name", "lat", "lon", "elevation_m", "uf"]


def read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype={"station": str})


def ana(source: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The stations and 1-day maxima of ANA's conventional network."""
    folder = source / "brazil_annual_maxima"
    maxima = read(folder / "annual_maxima.csv").rename(columns={"max_1day_mm": "depth_mm"})
    return read(folder / "stations.csv")[PLACE], maxima.assign(duration="1day")[COLUMNS]


def sound_years(table: pd.DataFrame, last: float = LAST_YEAR) -> pd.DataFrame:
    """The years that hold most of their time and of their rainy season, and look sound."""
    valid = table[["valid_frac", "valid_rain_frac"]].min(axis=1) >= LEAST_VALID_SHARE
    # An hour of over 100 mm is rare but real, and dropping such years would thin the tail.
    sound = table["flags"].fillna("").isin(["", "high_1h"])
    return table[valid & sound & (table["year"] <= last)]


def _hourly_series(folder: Path) -> Iterator[Series]:
    """Each gauge's whole series. The files number each hour by its end, from 2000 in UTC."""
    wet = dict(list(read(folder / "wet_hours.csv.gz").groupby("station")))
    for station, runs in read(folder / "valid_runs.csv.gz").groupby("station"):
        first = runs["first_hour"].min()
        depth = np.full((runs["first_hour"] + runs["n_hours"]).max() - first, np.nan)
        for start, hours in runs[["first_hour", "n_hours"]].to_numpy():
            depth[start - first : start - first + hours] = 0
        if station in wet:
            depth[wet[station]["hours_since_previous"].cumsum() - first] = wet[station]["mm"]
        start = np.datetime64("2000-01-01T00:00") + np.timedelta64(first - 1, "h")
        yield Series(station, start, 60, depth, np.zeros(len(depth), np.uint8), utc=True)


def inmet(source: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """INMET's automatic stations. Sliding maxima are raised from clock hours here, and only here.

    The 1-day maxima end at 12 UTC. Years without hourly data take those of INMET's daily product.
    """
    hourly, daily = source / "inmet_maxima", source / "inmet_daily_maxima"
    rules = Rules(max_missing=1, correction="weiss", reading_hour=12, utc_offset=0)
    maxima = annual_maxima(_hourly_series(hourly), HOURLY_DURATIONS, rules)[COLUMNS]
    maxima = maxima.merge(sound_years(read(hourly / "annual_maxima.csv"))[["station", "year"]])
    days = sound_years(read(daily / "annual_maxima.csv"))
    days = days.assign(duration="1day", depth_mm=days["max_1day_mm"])[COLUMNS]
    maxima = pd.concat([maxima, days]).drop_duplicates(COLUMNS[:3])
    stations = pd.concat([read(hourly / "stations.csv"), read(daily / "stations.csv")])
    stations = stations.drop_duplicates("station")
    stations = stations[stations["lon"] < EASTERNMOST_LON]
    return stations[PLACE], maxima[maxima["station"].isin(stations["station"])]


def alerta_rio(source: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The gauges of the city of Rio de Janeiro, raised from 15-minute steps to sliding windows."""
    folder = source / "alerta_rio"
    years = read(folder / "annual_maxima.csv")
    valid = years[["valid_frac", "valid_rain_frac"]].min(axis=1) >= LEAST_VALID_SHARE
    # The other flags mark the relief of the city more than faults.
    years = years[valid & ~years["flags"].fillna("").str.contains("differs_from_agency")]
    depths = {"1day": years["max_1day_12utc_mm"]}
    for name in ("15min", "30min", "1h", "2h", "3h", "6h", "12h", "24h", "48h", "72h"):
        depths[name] = years[f"max_{name}_mm"] * sliding_factor(parse_duration(name).minutes / 15)
    maxima = years[["station", "year"]].assign(**depths)
    maxima = maxima.melt(["station", "year"], var_name="duration", value_name="depth_mm")
    return read(folder / "stations.csv").reindex(columns=PLACE), maxima


def _months(table: pd.DataFrame, duration: str, depth: pd.Series) -> pd.DataFrame:
    return table.assign(duration=duration, depth_mm=depth)[MONTHLY_COLUMNS].dropna()


def _unblocked(months: pd.DataFrame, years: pd.DataFrame) -> pd.DataFrame:
    """The months of years with no flag of a faulty gauge. A blocked funnel would pass for dry."""
    faulty = years[~years["flags"].fillna("").isin(["", "high_1h"])]
    keys = ["station", "year"]
    rows = pd.MultiIndex.from_frame(months[keys])
    return months[~rows.isin(pd.MultiIndex.from_frame(faulty[keys]))]


def monthly(source: Path) -> pd.DataFrame:
    """The maxima of 1 hour, 1 day and 1 week in the near-complete months of INMET's stations.

    Rio's gauges are left out: they share their storms, and would pass for a long record.
    """
    hourly, daily = source / "inmet_maxima", source / "inmet_daily_maxima"
    hours, days = (read(folder / "monthly_maxima.csv.gz") for folder in (hourly, daily))
    hours = hours[hours["valid_frac"] >= LEAST_VALID_MONTH]
    days = days[days["n_days"] >= LEAST_VALID_MONTH * 30.5]
    rules, week = Rules(max_missing=1 - LEAST_VALID_MONTH), parse_duration("168h")
    of_hours = [
        _months(hours, "1h", hours["max_1h_mm"] * sliding_factor(1)),
        _months(hours, "1day", hours["max_1day_12utc_mm"]),
        *(monthly_maxima(series, week, rules) for series in _hourly_series(hourly)),
    ]
    tables = [
        _unblocked(pd.concat(filter(len, of_hours)), read(hourly / "annual_maxima.csv")),
        _unblocked(_months(days, "1day", days["max_1day_mm"]), read(daily / "annual_maxima.csv")),
    ]
    return pd.concat(tables, ignore_index=True).drop_duplicates(MONTHLY_KEYS)


def equations(source: Path) -> pd.DataFrame:
    """The published equations of recording gauges, less the implausible and the misplaced."""
    table = read(source / "idf_equations" / "recording_gauges.csv")
    return table[~table["flags"].fillna("").str.contains("implausible|position")]


def equation_depth(table: pd.DataFrame, minutes: float, years: float) -> pd.Series:
    """The depth in mm that each equation i = K T^a / (t + b)^c gives."""
    return table["K"] * years ** table["a"] / (minutes + table["b"]) ** table["c"] * minutes / 60
