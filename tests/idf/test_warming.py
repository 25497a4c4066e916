import numpy as np
import pandas as pd
import pytest

from regional import InputError
from regional.idf.rates import PUBLISHED
from regional.idf.warming import SCENARIOS, Climate, this_year, warming_between, warming_in


def test_the_australian_rates_give_the_published_factors(shared):
    table = pd.read_csv(shared / "data/world/climate/arr_factors.csv")
    slopes = PUBLISHED.slopes(60 * table["duration_h"].to_numpy())[0][0]
    assert len(table) == 320
    assert np.abs(np.exp(slopes * table["warming_c"]) - table["published_factor"]).max() < 0.025


def test_the_rate_is_level_below_an_hour_and_beyond_a_day():
    assert PUBLISHED.at([5, 60, 360, 1440, 7200])[0][0] == pytest.approx([15, 15, 10.2, 8, 8])


def test_the_curve_follows_the_observations_and_the_assessed_scenarios(shared):
    observed = pd.read_csv(shared / "data/world/climate/observed_warming.csv")
    misses = observed["anomaly_c"] - warming_in(observed["year"])
    assert misses.groupby(observed["year"] // 20).mean().abs().max() < 0.05
    assessed = pd.read_csv(shared / "data/world/climate/ar6_warming.csv").query("year >= 2025")
    for name in SCENARIOS:
        own = assessed[assessed["scenario"] == name.upper()]
        assert warming_in(own["year"], name) == pytest.approx(own["mean_c"], abs=0.03)
        deviation = Climate.of(2099, name).level()[1]
        assert 3.29 * deviation == pytest.approx((own["p95_c"] - own["p05_c"]).iloc[-1], abs=0.01)


def test_the_scenarios_share_the_past_and_leave_it_without_a_jump():
    curves = np.array([warming_in(np.arange(1980, 2101), name) for name in SCENARIOS])
    assert np.ptp(curves[:, :45], axis=0).max() == 0
    assert np.abs(np.diff(curves)).max() < 0.07
    assert (np.diff(curves[:, -1]) > 0).all()


def test_a_record_has_the_mean_warming_of_its_years():
    expected = [warming_in(np.arange(1961, 1991)).mean(), warming_in(2003)]
    assert warming_between([1961, 2003], [1990, 2003]) == pytest.approx(expected)


def test_a_past_or_present_year_needs_no_scenario():
    assert Climate.of(1990).level()[0] < Climate.of(this_year()).level()[0]
    assert Climate.of(np.int64(2100), "SSP5_8.5") == Climate(2100, "ssp5-8.5")
    assert not Climate.of(warming=0).of_records


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"year": 2101, "scenario": "ssp2-4.5"}, "1850 to 2100"),
        ({"year": 50}, "1850 to 2100"),
        ({"year": 2090}, "Add a scenario"),
        ({"year": 2010.5}, "not a year"),
        ({"year": float("nan")}, "not a year"),
        ({"scenario": "ssp2-4.5"}, "needs a year"),
        ({"year": 2050, "scenario": "rcp8.5"}, "ssp5-8.5"),
        ({"year": 2010, "warming": 2}, "either"),
        ({"warming": 20}, "above 1850-1900"),
        ({"warming": float("nan")}, "above 1850-1900"),
        ({"rate": 7}, "Add a year"),
        ({"warming": 2, "rate": "high"}, "learned, arr"),
        ({"warming": 2, "rate": 0.07}, "Write 7"),
    ],
)
def test_a_climate_that_makes_no_sense_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        Climate.of(**given)
