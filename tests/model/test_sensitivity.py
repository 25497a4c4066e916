import numpy as np
import pandas as pd
import pytest

from regional.idf.trends import YearlySums, trend_sums
from regional.idf.warming import warming_in
from regional.model.sensitivity import DAILY_PRIOR, learn_rate, network_trend
from regional.spatial.growth import Z90
from regional.sphere import cartesian
from tests.warming import warming_network


def trend_of(stations, maxima):
    return network_trend(trend_sums(maxima, stations), 0.6)


def rate_map(stations, maxima):
    return learn_rate(YearlySums.of(trend_sums(maxima, stations)), DAILY_PRIOR)


def test_one_gauge_has_the_slope_of_least_squares():
    stations, maxima = warming_network(0, 10, gauges=1, years=(1900, 2020))
    slope = np.polyfit(warming_in(maxima["year"]), np.log(maxima["depth_mm"]), 1)[0]
    assert trend_of(stations, maxima).percent == pytest.approx(100 * np.expm1(slope))


def test_copies_of_a_gauge_add_no_certainty():
    stations, maxima = warming_network(0, 10, gauges=1, years=(1900, 2020))
    codes = [f"copy{number}" for number in range(30)]
    copies = trend_of(
        stations.iloc[[0] * 30].set_axis(codes).assign(lat=np.linspace(-30, -20, 30)),
        pd.concat([maxima.assign(station=code) for code in codes], ignore_index=True),
    )
    alone = trend_of(stations, maxima)
    assert (copies.lower, copies.upper) == pytest.approx((alone.lower, alone.upper))


def test_wetter_gauges_that_open_later_make_no_trend():
    stations, maxima = warming_network(1, 0)
    late = maxima.groupby("station")["year"].transform("min") > 1975
    raised = maxima.assign(depth_mm=maxima["depth_mm"] * np.where(late, 2, 1))
    assert trend_of(stations, raised).percent == pytest.approx(trend_of(stations, maxima).percent)


@pytest.mark.slow
def test_a_known_rate_is_recovered_and_a_steady_climate_is_seldom_called_changing():
    """The same storms serve both worlds. `benchmarks.climate` runs more, and other networks."""
    rates = np.random.default_rng(0).normal(*DAILY_PRIOR, 100)
    alarms, misses, covered, shrunk_covered = [], [], [], []
    for seed, rate in enumerate(rates):
        stations, maxima = warming_network(seed, 0, gauges=30)
        alarms.append(trend_of(stations, maxima).changing)
        maxima["depth_mm"] *= (1 + rate / 100) ** warming_in(maxima["year"])
        sums = trend_sums(maxima, stations)
        trend = network_trend(sums, 0.6)
        misses.append(trend.percent - rate)
        covered.append(trend.lower < rate < trend.upper)
        if found := learn_rate(YearlySums.of(sums), DAILY_PRIOR):
            shrunk_covered.append(abs(found.percent[0] - rate) < Z90 * found.deviation[0])
    assert np.mean(alarms) <= 0.06
    assert abs(np.mean(misses)) < 2.5 * np.std(misses) / 10
    assert 0.85 <= np.mean(covered) <= 0.98
    assert 0.85 <= np.mean(shrunk_covered) <= 0.98


def test_the_rate_varies_slowly_between_distant_areas_and_is_drawn_toward_seven():
    def truth(lat):
        return np.where(lat < -15, 20, -5)

    network = warming_network(2, truth, gauges=500, size=30, years=(1920, 2020), wide=0.01)
    lat = np.linspace(-29, -1, 281)
    found = rate_map(*network).at(cartesian(lat, np.full(len(lat), -40)))
    assert 13 < found.percent[0] < 20
    assert -5 < found.percent[-1] < 2
    assert np.abs(np.diff(found.percent)).max() < 0.5  # in 11 km, across a step of 25
    assert (found.deviation < DAILY_PRIOR[1]).all()


def test_far_from_every_long_record_the_rate_is_the_prior():
    found = rate_map(*warming_network(0, 25, wide=0)).at(cartesian([-27.0, -3.0], [-52.0, -52.0]))
    assert found.percent[0] > 10
    assert (found.percent[1], found.deviation[1]) == pytest.approx(DAILY_PRIOR, abs=0.01)


def test_a_few_years_teach_no_rate():
    assert trend_sums(*warming_network(0, 7, years=(2012, 2020))[::-1]).empty
    assert rate_map(*warming_network(0, 7, years=(2005, 2020))) is None


def test_a_dry_year_or_a_zero_does_not_set_the_trend():
    stations, maxima = warming_network(3, 7)
    faulty = maxima.copy()
    faulty.loc[faulty["year"].nlargest(2).index, "depth_mm"] = [0, 1e-6]
    sound = trend_of(stations, maxima).percent
    assert trend_of(stations, faulty).percent == pytest.approx(sound, abs=2)


def test_the_yearly_departures_follow_the_true_climate():
    table = trend_of(*warming_network(4, 20, gauges=400, size=30, wide=0)).table()
    truth = 100 * (1.2 ** (warming_in(table["year"]) - 0.6) - 1)
    crowded = table["gauges"] > 50
    assert (table["departure_pct"] - truth)[crowded].abs().mean() < 2.5
    assert ((table["lower_pct"] <= truth) & (truth <= table["upper_pct"])).all()
