"""Seasons of an atlas, against made-up rain whose seasons are known."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import regional
from regional.series.months import YEAR, parse_months, run_of, season_label
from tests import browser, seasonal

RUNS = [YEAR, *(run_of(first, length) for first in YEAR for length in range(1, 12))]
PLACES = np.array([[-18, -50], [-17, -49.2], [-19.1, -51]])
OLD_ATLASES = sorted((Path(__file__).parents[1] / "atlas").glob("format_[12]/*.nc"))


@pytest.fixture(scope="module")
def network():
    return seasonal.network(0, 25, 20, ("1day", "1h", "7day"))


@pytest.fixture(scope="module")
def atlas(network):
    return seasonal.fitted(*network)


@pytest.fixture(scope="module")
def daily(network):
    stations, months = network
    return seasonal.fitted(stations, months[months["duration"] == "1day"])


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("5-9", (5, 6, 7, 8, 9)),
        ("nov-mar", (11, 12, 1, 2, 3)),
        ("mai,jun", (5, 6)),
        ("Dezembro a Março", (12, 1, 2, 3)),
        ("out;set", (9, 10)),
        ("4-3", YEAR),
        (7, (7,)),
        (np.array([1, 2, 12]), (12, 1, 2)),
    ],
)
def test_months_are_read_as_people_write_them(text, months):
    assert parse_months(text) == months


@pytest.mark.parametrize("text", ["", "13", "0-3", "ma", "5-", "5.5", "1-2-3", [], True])
def test_what_is_no_month_is_refused(text):
    with pytest.raises(regional.InputError, match="is not a month"):
        parse_months(text)


def test_every_label_reads_back():
    assert len(set(RUNS)) == 133
    assert all(parse_months(season_label(run)) == run for run in RUNS)


def test_all_133_runs_agree_and_have_the_shape_of_rain(atlas):
    minutes = np.round(60 * 2 ** (np.arange(-7, 15) / 2)).clip(max=7200)
    asked = *PLACES.T, None, [f"{m:g}min" for m in minutes], [1.2, 2, 10, 100, 10_000]
    year = atlas.depths(*asked)
    found = {run: atlas.depths(*asked, months=run) for run in RUNS}
    assert np.array_equal(found[YEAR].depth, year.depth)
    assert np.array_equal(found[YEAR].upper, year.upper)
    for run, season in found.items():
        for longer in (run_of(run[0], len(run) + 1), run_of(run[0] - 1, len(run) + 1)):
            wider = found[YEAR if len(longer) >= 12 else longer]
            assert (season.depth <= wider.depth * (1 + 1e-12)).all()
        assert (np.diff(season.depth, axis=2) >= 0).all()
        assert (np.diff([season.lower, season.upper], axis=2) >= -1e-9).all()
        depth = season.depth.transpose(0, 2, 1).reshape(-1, len(minutes))
        depth = depth[depth.any(axis=1)]
        slope = np.diff(np.log(depth)) / np.diff(np.log(minutes))
        rate = np.diff(depth) / np.diff(minutes)
        assert ((slope > 0.02) & (slope < 1)).all()
        assert (np.abs(np.diff(slope)) < 0.12).all()
        assert (rate[:, 1:] < 1.1 * rate[:, :-1]).all()


@pytest.mark.parametrize("months", [(5, 6, 7, 8, 9), (12, 1, 2), (10, 11)])
@pytest.mark.parametrize("duration", ["1h", "1day", "7day"])
def test_a_season_has_its_true_share_of_the_year(atlas, months, duration):
    true = [seasonal.true_depth(-18, -50, duration, one, 10) for one in (months, YEAR)]
    found = atlas.idf(-18, -50, None, duration, 10, months=months).iloc[0]
    assert found["season_factor"] == pytest.approx(true[0] / true[1], rel=0.08)
    assert found["months"] == season_label(months)


def test_a_month_that_is_mostly_rainless_has_no_depth(atlas):
    assert seasonal.true_depth(-18, -50, "1day", [7], 1.5) == 0
    curves = atlas.at(-18, -50, months="jul")
    table = curves.table("1h,1day", [1.5, 10])
    assert (table["depth_mm"] == 0).tolist() == [True, False] * 2
    assert "rainless" in table["note"][0]
    assert curves.storm("1h", 1.5)["depth_mm"].sum() == 0
    assert curves.explain("1h", 1.5).factors["season"] == 0
    assert regional.over_area(curves, 50).table("1h", 1.5)["depth_mm"].item() == 0
    with pytest.raises(regional.InputError, match="depth is zero"):
        curves.equation(return_periods=[1.5, 2, 10])


def test_the_basis_says_when_the_daily_season_stands_in(atlas, daily):
    def borrowed(one):
        basis = one.idf(-18, -50, None, "1h,1day", 10, months="5-9")["basis"]
        return basis.str.endswith("+daily-season").tolist()

    assert (borrowed(atlas), borrowed(daily)) == ([False, False], [True, False])


def test_a_calculator_gives_a_seasons_depth(atlas):
    steps = atlas.at(-18, -50, warming=2, months="nov-mar").explain("2h", 25)
    assert list(steps.factors) == ["window", "warming", "season"]
    product = steps.index_mm * steps.growth * np.prod(list(steps.factors.values()))
    assert (product, steps.months) == (pytest.approx(steps.depth_mm), "nov-mar")


def test_seasons_are_saved(atlas, tmp_path):
    again = regional.Atlas.open(atlas.save(tmp_path))
    pd.testing.assert_frame_equal(*(one.idf(-18, -50, months="5-9") for one in (atlas, again)))


@pytest.mark.parametrize("path", [regional.example_folder("southern-brazil"), *OLD_ATLASES])
def test_an_atlas_without_months_says_how_to_get_them(path):
    atlas = regional.Atlas.open(path)
    lat, lon = atlas.stations.iloc[0][["lat", "lon"]]
    with pytest.raises(regional.InputError, match="monthly_maxima"):
        atlas.idf(lat, lon, months="5-9")
    with pytest.raises(regional.InputError, match="monthly_maxima"):
        atlas.grid(months="5-9")


def test_an_absent_month_is_not_a_dry_one(network, daily):
    stations, months = network
    months = months[months["duration"] == "1day"]
    fewer = months[(months["month"] != 1) | (months["year"] % 2 == 0)]
    gappy = seasonal.fitted(stations, months, monthly_maxima=fewer)
    depths = [one.idf(-18, -50, None, "1day", 2, months=1)["depth_mm"][0] for one in (daily, gappy)]
    assert depths[1] == pytest.approx(depths[0], rel=0.08)


def test_a_wrong_month_is_screened_out(network):
    stations, months = network
    months = months[months["duration"] == "1day"]
    spoiled = months.assign(depth_mm=months["depth_mm"].mask(months.index == 6, 950))
    log = seasonal.fitted(stations, months, monthly_maxima=spoiled).screening
    found = log[log["check"] == "monthly"]
    assert found[["station", "depth_mm", "action"]].to_numpy().tolist() == [["G0", 950, "excluded"]]


def test_the_safest_months_are_the_true_ones(daily):
    table = regional.season_table(daily.at(-18, -50), "1day", length=3, depth=40)
    rate, scale = seasonal.storms(-18, -50, "1day")
    monthly = rate * (1 + seasonal.TAIL * 40 / scale) ** (-1 / seasonal.TAIL)
    true = [-np.expm1(-monthly[np.array(run_of(first, 3)) - 1].sum()) for first in YEAR]
    assert table["risk"].to_numpy() == pytest.approx(true, abs=0.06)
    assert set(table.nsmallest(3, "rank").index) == set(np.argsort(true)[:3])


def test_the_explorer_has_the_same_months(atlas):
    body = """const { monthFactors } = await import("explorer/model/seasons.js");
      return ask.points.map((point) => ask.periods.map((period) =>
        monthFactors(new Place(...point), period).factors));"""
    periods = [1.3, 2, 20, 5000]
    found = browser.ask(browser.Scripts(atlas), body, points=PLACES.tolist(), periods=periods)
    ours = [atlas.depths(*PLACES.T, None, "1day", periods, months=m).season_factor for m in YEAR]
    assert np.array(found) == pytest.approx(np.stack(ours, axis=-1)[:, 0], abs=1e-6)


@pytest.mark.slow
def test_known_seasons_have_no_bias_and_honest_intervals():
    rows = []
    for seed in range(20):
        atlas = seasonal.fitted(*seasonal.network(100 + seed))
        lat, lon = np.random.default_rng(seed).uniform(-1.4, 1.4, (2, 20)) + np.c_[[-18, -50]]
        for months in [(5, 6, 7, 8, 9), (12, 1, 2), (7,), (10, 11)]:
            table = atlas.idf(lat, lon, None, "1day", [5, 10, 50], months=months)
            true = [
                seasonal.true_depth(row.lat, row.lon, "1day", months, row.return_period)
                for row in table.itertuples()
            ]
            rows.append(table.assign(true=true))
    table = pd.concat(rows).eval("bias = depth_mm / true - 1")
    table["covered"] = table["true"].between(table["lower_mm"], table["upper_mm"])
    print(table.groupby("months")[["bias", "covered"]].mean(), table[["bias", "covered"]].mean())
    assert abs(table["bias"].mean()) < 0.03
    assert (table.groupby("months")["bias"].mean().abs() < 0.04).all()
    assert 0.87 <= table["covered"].mean() <= 0.94
