import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.metrics import adjusted_rand_score

import regional
from regional.model.gauges import Gauges
from regional.model.partition import partition
from regional.network.loading import load
from regional.regions.contiguity import borders, pieces
from regional.regions.dependence import estimate_correlation
from regional.regions.growth import choose_curve
from regional.regions.sampling import STEP, quantile_table, simulate_ratios
from regional.sphere import Plane, cartesian
from tests.synthetic import World, study


def table_of(samples):
    moments = regional.sample_lmoments(samples)
    columns = {"n": samples.shape[1], "t": moments[:, 1] / moments[:, 0]}
    return pd.DataFrame(columns | dict(zip(("t3", "t4", "t5"), moments[:, 2:].T, strict=True)))


def gev(seed, scale=25, gauges=30):
    return stats.genextreme.rvs(
        -0.15, 100, np.reshape(scale, (-1, 1)), (gauges, 50), random_state=seed
    )


def test_h_is_about_standard_normal_in_a_homogeneous_region():
    h = [regional.regional_tests(table_of(gev(seed)), 200).H[0] for seed in range(60)]
    assert abs(np.mean(h)) < 0.35
    assert 0.75 < np.std(h) < 1.3


def test_a_heterogeneous_region_is_rejected():
    assert regional.regional_tests(table_of(gev(0, np.linspace(15, 35, 30)))).H[0] > 2


def test_a_wrong_distribution_is_rejected_and_the_true_one_is_not():
    found = [
        regional.regional_tests(table_of(gev(seed, gauges=60)), 200).accepted for seed in range(10)
    ]
    assert sum("gev" in names for names in found) >= 7
    assert not any("gpa" in names or "pe3" in names for names in found)


def test_an_odd_gauge_is_discordant():
    table = table_of(gev(1))
    table.loc[7, "t"] *= 2
    assert "7" in regional.regional_tests(table, 50).discordant


def test_small_regions_and_ratios_above_the_logistic_line_get_notices():
    tests = regional.regional_tests(table_of(gev(1, gauges=4)).assign(t4=0.45))
    curve, notices = choose_curve(tests)
    assert np.isfinite(tests.H).all()
    assert "needs 5 gauges" in tests.notices[0]
    assert "generalized logistic line" in tests.notices[1]
    assert curve.name == "wak"
    assert "No three-parameter" in notices[0]


def test_the_quantile_table_follows_its_parent():
    table = quantile_table(regional.Distribution("gev", (1, 0.25, -0.2)))
    exact = stats.genextreme.isf(np.exp(-(np.arange(len(table)) + 0.5) * STEP), -0.2, 1, 0.25)
    assert table == pytest.approx(exact, rel=2e-4)


@pytest.mark.parametrize("k", [-0.25, 0.2])
def test_simulated_records_are_like_those_drawn_one_year_at_a_time(k):
    n = np.array([60, 5, 17, 17])
    found = simulate_ratios(regional.Distribution("gev", (100, 25, k)), n, 4500, seed=3)
    for gauge, years in enumerate(n):
        drawn = table_of(stats.genextreme.rvs(k, 100, 25, (4500, years), random_state=gauge))
        for ratio, name in enumerate(("t", "t3", "t4")):
            assert stats.ks_2samp(found[ratio, gauge], drawn[name]).pvalue > 0.001
    # Neither two gauges nor two simulations in a row are alike.
    assert abs(np.corrcoef(found[0, 2], found[0, 3])[0, 1]) < 0.05
    assert abs(np.corrcoef(found[0, 0, 1:], found[0, 0, :-1])[0, 1]) < 0.05


def regions_of(world, gauges=80, **settings):
    settings = regional.load_study(study(*world.network(gauges, (30, 50)), regions=settings))
    network = load(settings).network
    gauges = Gauges.of(network, "1day", network.terrain(), "mean")
    table = gauges.table
    found = partition(network, gauges, settings.regions, 200, settings.seed)
    return table.assign(region=table.index.map(found.labels)), found


class Planted(World):
    def cv(self, lat, lon):
        return np.where(lon + 0.5 * (lat + 26) > -52, 0.36, 0.22)


@pytest.mark.slow
def test_a_homogeneous_network_nearly_always_stays_one_region():
    counts = [regions_of(World(seed, cv_spread=0))[0]["region"].nunique() for seed in range(30)]
    assert counts.count(1) >= 28


@pytest.mark.parametrize("seed", range(4))
def test_planted_regions_are_found_and_contiguous(seed):
    table, _ = regions_of(Planted(seed))
    truth = Planted().cv(table["lat"], table["lon"]) > 0.3
    agreeing = pd.crosstab(table["region"], truth).max(axis=1).sum()
    assert agreeing >= 0.88 * len(table)
    assert table["region"].nunique() <= 4
    graph = borders(Plane.around(table["lat"], table["lon"]).project(table["lat"], table["lon"]))
    assert adjusted_rand_score(pieces(table["region"].to_numpy(), graph), table["region"]) == 1


def test_refinement_logs_how_it_mends_given_regions():
    table, found = regions_of(Planted(0), count=1, refine=True)
    assert found.changes["action"][0] == "split"
    assert found.changes["h_before"][0] > 2
    assert table["region"].nunique() > 1


def test_the_correlation_between_gauges_is_recovered():
    stations, maxima = World().network(100, (60, 60), correlation=0.7)
    wide = maxima.pivot(index="year", columns="station", values="depth_mm")
    found = estimate_correlation(wide, cartesian(stations["lat"], stations["lon"]))
    assert found(np.array([20, 100])) == pytest.approx(0.7 * np.exp([-0.2, -1]), abs=0.08)


def test_forgex_recovers_a_broken_line_and_its_penalty_straightens_it():
    x = np.linspace(-1, 5, 301)
    y = 0.9 + 0.2 * x + 0.15 * np.maximum(x - 2, 0)
    free = regional.Forgex.fit(x, y, segments=2, penalty=0)
    assert free.quantile(np.exp(-np.exp(-x))) == pytest.approx(y)
    assert 0 < np.ptp(regional.Forgex.fit(x, y, segments=2).slopes) < np.ptp(free.slopes)


def test_bassos_worked_gamlss_example():
    curve = regional.Gamlss("logistic", (0.8809, 0.2116, -3.6161, 0.2174))
    assert 97.61 * curve.quantile([0.9, 0.95]) == pytest.approx([132.46, 147.33], abs=0.01)
    assert 97.61 * curve.dispersion([0.9, 0.95]) == pytest.approx([4.28, 5.01], abs=0.01)
