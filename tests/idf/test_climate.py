"""Scaling a place's depths to another climate, and the risk over a life."""

import numpy as np
import pytest

from regional import InputError
from regional.idf.rates import Rate, Rates
from regional.idf.warming import this_year, warming_in
from tests.idf.places import GROWTH, curves_of


def codes(found):
    return {note.code for note, where in found.notes.items() if where.any()}


def test_each_duration_grows_at_its_published_rate_from_the_climate_of_the_record():
    place, durations = curves_of({"1day": 90}), "10min,1h,3h,12h,24h,1day"
    warmer = place.in_climate(warming=2.5).table(durations, [25])
    factors = warmer["depth_mm"] / place.table(durations, [25])["depth_mm"]
    assert factors.tolist() == pytest.approx(np.array([1.15, 1.15, 1.118, 1.09, 1.08, 1.08]) ** 2)
    assert warmer["climate_factor"].tolist() == pytest.approx(factors.tolist(), abs=1e-4)
    assert warmer["note"].str.contains("published rate").all()


def test_the_interval_adds_the_errors_of_the_rate_and_of_the_warming():
    future = curves_of({"1day": 90}).in_climate(2090, "ssp3-7.0")
    warming, error = future.climate.level()
    rng = np.random.default_rng(0)
    rates, warmer = rng.normal(8, 4, 10**5), rng.normal(warming - 0.5, error, 10**5)
    drawn = rng.normal(0, 0.05, 10**5) + np.log1p(rates / 100) * warmer
    assert future.depths("1day", [10]).deviation.item() == pytest.approx(drawn.std(), rel=0.02)


@pytest.mark.parametrize("seed", range(12))
def test_depths_stay_consistent_whatever_the_rates(seed):
    """Where nearly all of a day's rain falls in three hours, the plain factors would cross."""
    rng = np.random.default_rng(seed)
    shares = np.sort(rng.uniform(0.9, 1, 3)) if seed % 2 else np.array([0.06, 0.17, 0.3])
    means = {"1day": 90, "24h": 92} | dict(zip(["1h", "3h", "6h"], 92 * shares, strict=True))
    daily, hourly = rng.uniform(-5, 25, (2, 1))
    rates = Rates(Rate(daily, np.ones(1), "learned"), Rate(hourly, np.ones(1), "learned"))
    place = curves_of(means | {"2day": 93}, rng.uniform(0.2, 1.3, 6), rates=rates)
    future = place.in_climate(warming=rng.choice([0, 5, 6]))
    durations = [f"{minutes:.0f}min" for minutes in np.geomspace(10, 2880, 70)]
    found = future.depths(durations, [2, 10, 100])
    assert (np.diff(found.depth, axis=1) > -1e-9).all()
    assert (np.diff(found.intensity, axis=1) < 1e-9).all()
    assert (np.diff(found.depth, axis=2) > 0).all()
    assert (np.diff(future.depths("1day,24h,2day", [10]).depth.ravel()) > -1e-9).all()
    assert future.depths([durations[30]], [10]).depth.item() == pytest.approx(found.depth[0, 30, 1])


def test_a_default_depth_says_when_todays_is_over_three_per_cent_higher():
    today = float(warming_in(this_year()))
    notes = curves_of({"1day": 90}, today - 0.3).table("1day,1h", [10])["note"]
    assert notes[0] == ""  # 1.08 ** 0.3 is 1.023, and 1.15 ** 0.3 is 1.043
    assert "up to 5 % higher" in notes[1]
    assert f"--year {this_year()}" in notes[1]
    assert "today_is_wetter" not in codes(curves_of({"1day": 90}).in_climate(2020).depths())


def test_a_rate_that_the_user_chose_needs_no_notice_but_assumed_years_do():
    place = curves_of({"1day": 90}, years_known=False)
    assert codes(place.in_climate(2020, rate="arr").depths("1day")) == {"unknown_years"}


def test_equations_and_storms_follow_the_climate():
    place = curves_of({"1day": 90})
    future = place.in_climate(warming=1.5, rate=10)
    storm = future.storm("2h", 25, "10min")
    before = place.storm("2h", 25, "10min")["depth_mm"].to_numpy()
    assert storm["depth_mm"].to_numpy() == pytest.approx(1.1 * before, abs=0.002)
    assert "1.5 °C" in storm.attrs["climate"]
    ratio = future.equation().intensity(30, 10) / place.equation().intensity(30, 10)
    assert ratio == pytest.approx(1.1, rel=1e-3)


def simulated_risk(depth, years, scenario):
    factors = 1.08 ** (warming_in(years, scenario) - 0.5)
    maxima = 90 * GROWTH.rvs((10**5, len(years)), random_state=0) * factors
    return (maxima.max(axis=1) > depth).mean()


def test_the_risk_over_a_warming_life_is_that_of_simulated_lives():
    place = curves_of({"1day": 90})
    row = place.in_climate(2030, "ssp5-8.5").return_periods({"1day": 220}, life=63).iloc[0]
    truth = simulated_risk(220, np.arange(2030, 2093), "ssp5-8.5")
    assert row["risk"] == pytest.approx(truth, abs=0.005)
    assert row["risk_lower"] < row["risk"] < row["risk_upper"]
    assert (row["life_from"], row["life_to"]) == (2030, 2092)
    assert row["risk"] > 1.5 * (1 - (1 - 1 / row["return_period"]) ** 63)


def test_the_depth_for_a_risk_holds_it():
    future = curves_of({"1day": 90}).in_climate(2030, "ssp2-4.5")
    row = future.depths_for_risk("1day", "10%", 50).iloc[0]
    truth = simulated_risk(row["depth_mm"], np.arange(2030, 2080), "ssp2-4.5")
    assert (row["risk"], truth) == pytest.approx((0.1, 0.1), abs=0.003)
    assert row["lower_mm"] < row["depth_mm"] < row["upper_mm"]


def test_with_no_year_the_life_is_steady_and_says_so():
    row = curves_of({"1day": 90}).return_periods({"1day": 170}, life=12.5).iloc[0]
    assert row["risk"] == pytest.approx(1 - (1 - 1 / row["return_period"]) ** 12.5, rel=1e-9)
    assert "--scenario" in row["note"]


@pytest.mark.parametrize(
    ("climate", "risk", "life", "words"),
    [
        ((2060, "ssp2-4.5"), 0.1, 42, "ends in 2101"),
        ((2020,), 0.1, 70, "Add a scenario"),
        ((), 10, 50, "0.1 or as 10%"),
        ((), 0.001, 50, "less extreme"),
        ((), 0.1, 0, "not positive"),
    ],
)
def test_a_life_or_a_risk_out_of_range_is_refused(climate, risk, life, words):
    with pytest.raises(InputError, match=words):
        curves_of({"1day": 90}).in_climate(*climate).depths_for_risk("1day", risk, life)
