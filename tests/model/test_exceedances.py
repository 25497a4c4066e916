import numpy as np
import pandas as pd
import pytest

import regional
from regional.model.exceedances import count_exceedances, too_often
from regional.model.method import Method
from regional.network.loading import load
from tests.synthetic import World, study


def counts(stations, maxima):
    settings = regional.load_study(study(stations, maxima, growth={"method": "smooth"}))
    return count_exceedances(load(settings).network, Method.of(settings), np.array([10, 100]))


@pytest.mark.slow
def test_in_a_steady_climate_the_counts_are_those_expected():
    found = [counts(*World(seed).network()) for seed in range(20)]
    total = sum(table[["seen", "expected"]] for table in found)
    assert (total["seen"] / total["expected"]).tolist() == pytest.approx([1, 1], abs=0.2)
    inside = [table["seen"].between(table["lower"], table["upper"]) for table in found]
    assert np.mean(inside) > 0.75
    assert sum(bool(too_often(table)) for table in found) <= 4  # each of two counts, 1 in 20


def test_the_even_years_do_not_inform_the_depths_that_they_test():
    stations, maxima = World().network()
    maxima.loc[maxima["year"] % 2 == 0, "depth_mm"] *= 1.3
    found = counts(stations, maxima)
    assert found["years"][0] == (maxima["year"] % 2 == 0).sum()
    assert found["real_period"][0] < 4
    assert too_often(found)[0].code == "exceeded_too_often"


@pytest.mark.parametrize(("seen", "warned"), [(115, False), (116, True), (131, True)])
def test_a_count_above_its_own_range_is_warned_of(seen, warned):
    row = {"duration": "1day", "return_period": 100, "expected": 82.5, "lower": 50, "upper": 115}
    assert bool(too_often(pd.DataFrame([row | {"seen": seen}]))) == warned


def test_a_run_writes_the_counts_and_the_maxima_that_it_used(results):
    assert "Exceeded every (years)" in (results / "report.html").read_text("utf-8")
    assert (results / "exceedances.csv").read_text().startswith("duration,return_period,years")
    used, given = (results / "maxima_used.csv"), (results.parent / "maxima.csv")
    assert len(used.read_text().splitlines()) == len(given.read_text().splitlines())
