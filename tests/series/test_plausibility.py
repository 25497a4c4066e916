import numpy as np
import pandas as pd
import pytest
from scipy import stats

import regional
from regional.series import hypothesis_tests
from tests.synthetic import World


def actions(log, station):
    return set(
        log[log["station"] == station][["check", "action"]].itertuples(index=False, name=None)
    )


def test_each_planted_fault_is_found_and_little_else():
    stations, maxima = World(size=2).network(40, (30, 30))
    at = {code: maxima.index[maxima["station"] == code] for code in stations["station"]}
    maxima.loc[at["00001"][0], "depth_mm"] = 2300
    maxima.loc[at["00002"][0], "depth_mm"] = 0
    maxima.loc[at["00003"][:3], "depth_mm"] = 77.7
    maxima.loc[at["00004"], "depth_mm"] = maxima["depth_mm"][at["00005"]].to_numpy()
    stations.loc[3, ["lat", "lon"]] = stations.loc[4, ["lat", "lon"]] + 0.01
    maxima.loc[at["00006"][5], "depth_mm"] = 380
    maxima.loc[at["00007"][:5], "depth_mm"] = [14, 15, 16, 17, 18]
    stations.loc[7, ["lat", "lon"]] = 0
    stations.loc[8, ["lat", "lon"]] = stations["lon"][8], stations["lat"][8]
    maxima.loc[len(maxima)] = {"station": "00010", "year": 2020, "duration": "2day", "depth_mm": 30}
    kept, log = regional.screen(maxima, stations)
    expected = {
        "00001": ("impossible", "excluded"),
        "00002": ("dry year", "excluded"),
        "00003": ("repeated", "flagged"),
        "00004": ("duplicate", "excluded"),
        "00006": ("unsupported", "flagged"),
        "00007": ("unsupported", "excluded"),
        "00008": ("position", "excluded"),
        "00009": ("position", "excluded"),
        "00010": ("falls with duration", "flagged"),
    }
    for station, finding in expected.items():
        assert finding in actions(log, station), station
    assert set(log["station"][log["action"] == "excluded"]) <= set(expected)
    assert len(kept) == len(maxima) - 2 - 5 - 3 * 30


@pytest.mark.parametrize("given", ["maxima", "lmoments"])
@pytest.mark.parametrize("factor", [10, 1 / 25.4])
def test_a_gauge_in_another_unit_does_not_bend_the_map(given, factor):
    stations, maxima = World(size=2).network(20)
    place = stations["lat"][0], stations["lon"][0], None, "1day", [10]
    maxima.loc[maxima["station"] == "00001", "depth_mm"] *= factor

    def fitted(maxima, **screening):
        table = maxima if given == "maxima" else regional.lmoment_table(maxima)
        return regional.fit({"data": {"stations": stations, given: table}, "screening": screening})

    found, without = fitted(maxima), fitted(maxima[maxima["station"] != "00001"])
    assert found.idf(*place)["depth_mm"][0] == pytest.approx(without.idf(*place)["depth_mm"][0])
    assert any("level were left out: 00001" in text for text in found.notices)
    assert len(fitted(maxima, keep=["00001"]).stations) == 20


@pytest.mark.parametrize(("gauges", "factor"), [(1, 4), (20, 10), (20, 1 / 25.4)])
def test_a_level_that_could_be_real_stays_with_a_warning(gauges, factor):
    stations, maxima = World(size=2).network(20)
    maxima.loc[maxima["station"].isin(stations["station"][:gauges]), "depth_mm"] *= factor
    atlas = regional.fit({"data": {"stations": stations, "maxima": maxima}})
    assert len(atlas.stations) == 20
    assert any("are in use: 00001" in text for text in atlas.notices)


def test_the_national_tables_gross_errors_are_caught(shared):
    folder = shared / "data/brazil/brazil_annual_maxima"
    maxima = regional.read_maxima(folder / "annual_maxima.csv")[0]
    kept, _ = regional.screen(maxima, regional.read_stations(folder / "stations.csv")[0])
    assert 5 < kept["depth_mm"].min() <= kept["depth_mm"].max() < 700
    assert len(kept) > 0.99 * len(maxima)


def test_colorados_flood_and_drought_stay(shared):
    folder = shared / "data/networks/colorado"
    maxima = regional.read_maxima(folder / "maxima.csv")[0]
    assert len(
        regional.screen(maxima, regional.read_stations(folder / "stations.csv")[0])[0]
    ) == len(maxima)


def test_rank_tests_agree_with_scipy():
    time = np.arange(41.0)
    x = (np.random.default_rng(0).gumbel(80, 20, 41) + 0.5 * time).round()
    found = hypothesis_tests.series_tests(x, time)
    assert found["mann_whitney"].p_value == pytest.approx(
        stats.mannwhitneyu(x[:20], x[20:], use_continuity=False).pvalue
    )
    assert found["spearman"].statistic == pytest.approx(
        stats.spearmanr(x, time).statistic * np.sqrt(40)
    )
    assert found["mann_kendall"].p_value == pytest.approx(
        stats.kendalltau(x, time).pvalue, abs=0.008
    )
    assert found["mann_kendall"].value == pytest.approx(stats.theilslopes(x, time).slope)


def test_each_test_rejects_about_one_steady_series_in_twenty():
    counts = regional.rejections(
        regional.screening_tests(World().network(600, (50, 50), correlation=0)[1])
    )
    assert (counts["by_chance"] == 30).all()
    assert counts["rejected"].between(14, 48).all()


def test_cunnane_tells_poisson_counts_from_clustered_ones():
    rng = np.random.default_rng(0)
    assert (
        0.02
        < np.mean([hypothesis_tests.cunnane(rng.poisson(3, 30)).p_value < 0.05 for _ in range(500)])
        < 0.08
    )
    assert hypothesis_tests.cunnane(3 * rng.poisson(1, 30)).p_value < 0.01


def test_outlier_tests_count_a_planted_outlier():
    x = np.r_[np.linspace(60, 110, 29), 400]
    assert hypothesis_tests.box_plot(x).value == hypothesis_tests.grubbs_beck(x).value == 1


def test_wald_wolfowitz_matches_fechines_juazeiro(shared):
    folder = shared / "reference/published"
    x = pd.read_csv(folder / "fechine_annual_maxima.csv").query("station == 'Juazeiro do Norte'")[
        "max_1day_mm"
    ]
    expected = pd.read_csv(folder / "fechine_wald_wolfowitz_test.csv")["abs_z"][0]
    assert abs(hypothesis_tests.wald_wolfowitz(x.to_numpy()).statistic) == pytest.approx(
        expected, abs=0.006
    )


def test_the_log_keeps_each_reason_as_a_record():
    stations, maxima = World().network(12)
    stations.loc[0, "lat"] = float("nan")
    stations.loc[1, "lat"] = 95
    maxima.loc[maxima.index[-1], "depth_mm"] = 5000
    codes = {reason.code for reason in regional.screen(maxima, stations)[1]["reason"]}
    assert {"no_position", "position_off_globe", "impossible_depth"} <= codes
