"""The L-moments of each series, and which series are fit for use."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from regional.frequency.distributions import family
from regional.frequency.lmoments import lmoment_table
from regional.idf.warming import ASSUMED_LAST_YEAR, warming_between, warming_in
from regional.network.network import daily_duration
from regional.notices import study as study_notices
from regional.series.durations import parse_duration
from regional.series.maxima import SERIES_KEYS, VALUE_KEYS
from regional.series.plausibility import world_record
from regional.series.quality_log import EXCLUDED, Finding, about_gauge, as_log, excluded_rows

_ROUNDING = 1e-9
_LOWEST_KURTOSIS = -1.5  # that of a sample of four; a distribution's is over −0.25


def _daily_statistics(maxima: pd.DataFrame) -> pd.DataFrame:
    """By series: mean, t and t3 of the gauge's daily maxima of the same years, if it has all."""
    is_daily = maxima["duration"] == daily_duration(maxima["duration"])
    others = maxima.loc[~is_daily, VALUE_KEYS]
    paired = others.merge(maxima.loc[is_daily, ["station", "year", "depth_mm"]], "left")
    gaps = paired["depth_mm"].isna().groupby([paired["station"], paired["duration"]])
    paired = paired[~gaps.transform("any")]
    if paired.empty:
        return pd.DataFrame()
    return lmoment_table(paired).set_index(SERIES_KEYS)[["mean", "t", "t3"]].add_prefix("daily_")


def _from_maxima(maxima: pd.DataFrame) -> pd.DataFrame:
    """Each series' L-moments, median, first and last year, daily statistics and warming."""
    about = maxima.groupby(SERIES_KEYS).agg(
        median=("depth_mm", "median"), first=("year", "min"), last=("year", "max")
    )
    daily = _daily_statistics(maxima)
    if len(daily):
        about = about.join(daily)
    warming = maxima[SERIES_KEYS].assign(warming_c=warming_in(maxima["year"]))
    about = about.join(warming.groupby(SERIES_KEYS).mean())
    return lmoment_table(maxima[[*SERIES_KEYS, "year", "depth_mm"]]).join(about, on=SERIES_KEYS)


def _completed(given: pd.DataFrame) -> pd.DataFrame:
    """A table of L-moments with a GEV's median, and likely years, where it gives none."""
    gev = family("gev")
    fitted = gev.fit(np.c_[given["mean"], given["mean"] * given["t"], given["t3"]])
    known = given.reindex(columns=["median", "first", "last", "warming_c"])
    median = known["median"].fillna(pd.Series(gev.quantile(0.5, fitted), given.index))
    median = median.mask(given["n"] <= 2, given["mean"])
    # Records of unknown years are taken to overlap, which is the cautious view.
    last = known["last"].fillna(ASSUMED_LAST_YEAR)
    first = known["first"].fillna(last - given["n"] + 1)
    of_span = pd.Series(warming_between(first, last), given.index).where(known["last"].notna())
    warming = known["warming_c"].fillna(of_span)
    return given.assign(median=median, first=first, last=last, warming_c=warming)


def _possible(table: pd.DataFrame, long_years: int) -> pd.Series:
    """Whether each row can be the L-moments of rainfall maxima."""
    minutes = table["duration"].map(lambda text: parse_duration(text).minutes).astype(float)
    possible_mean = table["mean"].between(0, world_record(minutes), "right")
    t, t3 = table["t"], table["t3"]
    possible_t3 = t3.abs() <= 1 + _ROUNDING
    possible_t4 = table["t4"].between(_LOWEST_KURTOSIS, 1 + _ROUNDING)
    as_long = t.between(0, 1, "neither") & possible_t3 & possible_t4
    # A short record may lack the ratios that need more years than it has.
    as_short = (t.between(-_ROUNDING, 1) | t.isna()) & (possible_t3 | t3.isna())
    return possible_mean & np.where(table["n"] < long_years, as_short, as_long)


def _unusable(
    table: pd.DataFrame, min_years: int, long_years: int, index: str
) -> Iterator[Finding]:
    for row, possible in zip(table.itertuples(), _possible(table, long_years), strict=True):
        if row.n < min_years:
            check, reason = "short", study_notices.TOO_FEW_YEARS(years=row.n, needed=min_years)
        elif (abs(row.t) <= _ROUNDING and row.n > 2) or row.mean == 0:
            check, reason = "constant", study_notices.CONSTANT_SERIES()
        elif not possible:
            check, reason = "impossible", study_notices.IMPOSSIBLE_LMOMENTS()
        elif getattr(row, index) <= 0:
            check, reason = "dry year", study_notices.DRY_MEDIAN()
        else:
            continue
        yield about_gauge(row.station, check, EXCLUDED, reason, row.duration)


def usable_lmoments(
    maxima: pd.DataFrame,
    given: pd.DataFrame,
    log: pd.DataFrame,
    min_years: int,
    index: str = "mean",
    long_years: int = 1,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The L-moments of every usable series, with median and years; and the log with the rest.

    `given` has the series that came as L-moments. A series needs `min_years`. Below `long_years`
    it is short, and needs no more than a mean.
    """
    parts = []
    if len(maxima):
        parts.append(_from_maxima(maxima))
    if len(given):
        parts.append(_completed(given[~excluded_rows(given, log)]))
    if not parts:
        return given, log
    table = pd.concat(parts, ignore_index=True)
    unusable = as_log(_unusable(table, min_years, long_years, index))
    table = table[~excluded_rows(table, unusable)]
    table = table.sort_values(["duration", "station"], ignore_index=True)
    if "daily_t" in table:
        table["daily_t"] = table["daily_t"].where(table["daily_t"].between(0, 1, "neither"))
    return table, pd.concat([log, unusable], ignore_index=True)
