import numpy as np
import pandas as pd
import pytest

from regional import Rules, Series, annual_maxima, fit_distribution, sample_lmoments

STORMS = Rules(completeness="storms")


def seasonal_rain(years, seed=0):
    """Rain on half the days from February to May, and drizzle in the other months."""
    days, rng = pd.date_range("1901-01-01", f"{1900 + years}-12-31"), np.random.default_rng(seed)
    mean = np.where(days.month.isin([2, 3, 4, 5]), 16, 2)
    return pd.Series(rng.exponential(mean) * (rng.random(len(days)) < 0.5), days)


def maxima(rain, rules):
    start = np.datetime64("1901-01-01T00:00")
    series = Series("A", start, 1440, rain.to_numpy(), np.zeros(len(rain), int))
    return annual_maxima([series], "1day", rules).set_index("year")


def test_gaps_in_the_dry_season_and_large_maxima_keep_their_years():
    rain = seasonal_rain(30)
    rain["1905-07":"1905-11"] = np.nan
    rain["1906-02"], rain["1906-03-15"], rain["1906-06"] = np.nan, 290, np.nan
    rain["1907-02":"1907-03-15"], rain["1907-03-16":"1907-12"] = np.nan, 1
    rain["1908-01":"1908-04"], rain["1908-05-15"] = np.nan, 290
    found = maxima(rain, STORMS).loc[1905:1908]
    assert found["complete"].tolist() == [True, True, False, False]
    assert [one.code for one in found["remark"][:2]] == [
        "gaps_in_dry_season",
        "maximum_large_enough",
    ]
    assert not maxima(rain, Rules()).loc[1905:1908, "complete"].any()


def test_the_rule_leaves_the_depths_unbiased():
    whole, kept, large = [], [], []
    for seed in range(150):
        rain, rng = seasonal_rain(40, seed), np.random.default_rng([seed, 1])
        whole += maxima(rain, Rules())["depth_mm"].tolist()
        depth = rain.to_numpy().copy()
        for year in np.flatnonzero(rng.random(40) < 0.4):
            first = int(365.25 * year + rng.integers(0, 200))
            depth[first : first + rng.integers(40, 100)] = np.nan
        found = maxima(pd.Series(depth), STORMS)
        kept += found["depth_mm"][found["complete"]].tolist()
        rare = found["depth_mm"] > found["depth_mm"].quantile(0.9)
        large += found["depth_mm"][(found["missing"] <= 0.1) | rare].tolist()
    truth, ours, naive = (
        fit_distribution("gev", sample_lmoments(depths)).quantile([0.5, 0.9, 0.99])
        for depths in (whole, kept, large)
    )
    assert len(kept) > 0.8 * len(whole)
    assert ours == pytest.approx(truth, rel=0.01)
    assert (naive[1:] > 1.015 * truth[1:]).all()
