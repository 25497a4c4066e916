"""Each public step takes the result of the one before, or says which argument is wrong."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import regional as r
from regional.checks import checked_table
from regional.series.time_series import regular
from tests.synthetic import World, daily_rain

STATIONS, MAXIMA = World().network(12, recording=12)
DAILY = MAXIMA[MAXIMA["duration"] == "1day"]
EVERY = r.lmoment_table(MAXIMA)
REGION = r.lmoment_table(DAILY)
SAMPLE = DAILY["depth_mm"][DAILY["station"] == "00001"]
ROW = REGION.iloc[0]
GAUGES = STATIONS.assign(value=REGION["mean"], error=3.0)
CURVE = r.growth_curve(REGION)
POWER = r.Segment("power", {"K": 900, "a": 0.2, "b": 12, "c": 0.75}, (5, 1440))


@pytest.fixture(scope="module")
def record():
    """Hourly rain of twelve whole years, and the first week of another."""
    times = pd.date_range("2001-01-01", "2013-01-07", freq="h").to_numpy()
    depth = np.random.default_rng(0).exponential(4, len(times)).round(1)
    depth[np.random.default_rng(1).random(len(times)) > 0.05] = 0
    return regular("A", times, depth, 60)


@pytest.mark.parametrize(
    "given",
    [
        ROW,
        ROW[["t3", "mean", "t"]],
        REGION.iloc[:1],
        REGION.loc[:0, ["mean", "t", "t3"]],
        ROW.to_dict(),
        {"l1": ROW["mean"], "l2": ROW["mean"] * ROW["t"]},
        r.sample_lmoments(SAMPLE),
        r.sample_lmoments([SAMPLE]),
    ],
)
def test_every_form_of_lmoments_gives_the_same_gumbel(given):
    x = SAMPLE.to_numpy()  # l2 is half the mean difference between two values
    l1, l2 = x.mean(), np.abs(x - x[:, None]).sum() / (2 * len(x) * (len(x) - 1))
    scale = l2 / np.log(2)
    expected = stats.gumbel_r.ppf(0.99, l1 - np.euler_gamma * scale, scale)
    assert_allclose(r.fit_distribution("gum", given).quantile(0.99), expected)


def test_a_family_fits_a_whole_table_of_lmoments():
    fitted = r.family("gev").fit(REGION)
    assert_allclose(fitted[0], r.fit_distribution("gev", r.sample_lmoments(SAMPLE)).parameters)


@pytest.mark.parametrize("lmoments", [[0, 1, 0.1], [1, 0.02, 0.1], [4.5, 0.12, 0], [9, 0.9, 0.2]])
def test_standard_scores_growth_logarithms_and_small_depths_are_still_lmoments(lmoments):
    assert_allclose(r.fit_distribution("glo", lmoments).lmoments()[:3], lmoments, atol=1e-9)


REFUSED = [
    (lambda: r.fit_distribution("gum", SAMPLE), "lmoments", "like a sample"),
    (lambda: r.fit_distribution("gum", [80, 60, 95]), "lmoments", "like a sample"),
    (lambda: r.fit_distribution("gum", SAMPLE / 200), "lmoments", "like a sample"),
    (lambda: r.fit_distribution("gev", ROW[["mean", "t", "t3"]].tolist()), "lmoments", "L-CV"),
    (lambda: r.fit_distribution("gev", ROW[["t", "t3", "t4"]]), "lmoments", "lack the mean"),
    (lambda: r.fit_distribution("gev", REGION), "lmoments", "one row"),
    (lambda: r.fit_distribution("gev", DAILY), "lmoments", "numbers are needed"),
    (lambda: r.Distribution("gev", (1, 2)), "parameters", "xi, alpha, k"),
    (lambda: CURVE.quantile(100), "f", "1 − 1/T"),
    (lambda: r.sample_lmoments(DAILY[["year", "depth_mm"]]), "samples", "lmoment_table"),
    (lambda: r.lmoment_table(STATIONS), "maxima", "no column duration, depth_mm"),
    (lambda: r.lmoment_table((DAILY, [])), "maxima", "not tuple"),
    (lambda: r.lmoment_table(pd.concat([DAILY, DAILY])), "maxima", "several rows"),
    (lambda: r.lmoment_table(DAILY.assign(depth_mm=-999)), "maxima", "-999 mm"),
    (lambda: r.lmoment_table(DAILY.assign(depth_mm="8,5")), "maxima", "'8,5'"),
    (lambda: r.lmoment_table(DAILY.replace({"station": {"00002": None}})), "maxima", "blank"),
    (lambda: r.annual_maxima(([], ["a notice"])), "records", "Unpack"),
    (lambda: r.annual_maxima(daily_rain(1)), "records", "record is needed"),
    (lambda: r.annual_maxima([], rules={"year_start": 10}), "rules", "not dict"),
    (lambda: r.partial_series([], "1h"), "series", "not list"),
    (lambda: r.screening_tests(REGION), "maxima", "no column year"),
    (lambda: r.rejections(DAILY), "tests", "screening_tests"),
    (lambda: r.discordancy(EVERY), "table", "mixes"),
    (lambda: r.discordancy(DAILY), "table", "lmoment_table"),
    (lambda: r.regional_tests(EVERY), "table", "mixes"),
    (lambda: r.regional_tests(EVERY.set_index(["station", "duration"])), "table", "mixes"),
    (lambda: r.regional_tests(EVERY.drop(columns="duration")), "table", "several rows"),
    (lambda: r.regional_tests(REGION.assign(t4=np.nan)), "table", "t4 is blank"),
    (lambda: r.regional_tests(REGION.assign(n=3)), "table", "under 4 years"),
    (lambda: r.growth_curve(EVERY), "table", "mixes"),
    (lambda: r.growth_curve(REGION[:0]), "table", "no rows"),
    (lambda: r.growth_curve(REGION.assign(t=17)), "table", "t = 17"),
    (lambda: r.cluster(STATIONS, 2), "characteristics", "column name"),
    (lambda: r.cluster(STATIONS, 2, {"height": 1}), "characteristics", "no column height"),
    (lambda: r.cluster(STATIONS[["lat"]], 0), "count", "whole number"),
    (lambda: r.simulate_growth_error("glo", CURVE, [30], 0.9), "parents", "GEV, not a GLO"),
    (lambda: r.simulate_growth_error("gev", [1, 0.2], [30], 0.9), "parents", "xi, alpha, k"),
    (lambda: r.simulate_growth_error("gev", CURVE, [30], [10]), "f", "1 − 1/T"),
    (lambda: r.simulate_growth_error("gev", CURVE, [9, 9], 0.9, 2), "correlation", "below 1"),
    (lambda: r.pooled_points(MAXIMA), "maxima", "mixes"),
    (lambda: r.Forgex.fit(DAILY), "variate", "pooled_points"),
    (lambda: r.Gamlss.fit([1, 2, 3], [1, 2]), "variate", "pairs"),
    (lambda: r.krige(STATIONS), "gauges", "no column value, error"),
    (lambda: r.krige(GAUGES, REGION), "points", "no column lat, lon"),
    (lambda: r.krige(GAUGES, STATIONS.assign(lat=7e6)), "points", "not on the globe"),
    (lambda: r.fit_koutsoyiannis(EVERY), "maxima", "no column depth_mm"),
    (lambda: r.fit_koutsoyiannis(MAXIMA, "gum", shape=-0.1), "shape", "GEV"),
    (lambda: r.fit_equation(MAXIMA[MAXIMA["station"] == "00001"]), "table", "return_period"),
    (lambda: r.Segment("power", {"K": 900}, (5, 60)), "parameters", "K, a, b, c"),
    (lambda: r.hyetograph(POWER, 60, 10), "depth", "not a function"),
    (lambda: r.hyetograph(lambda t: t * np.nan, 60, 10), "depth", "not a function"),
    (lambda: r.hyetograph(np.sqrt, 60, 0), "step", "positive"),
    (lambda: r.swmm_series(DAILY), "storm", "hyetograph"),
    (lambda: r.swmm_series(r.hyetograph(np.sqrt, 60, 10)[::-1]), "storm", "order of time"),
    (lambda: r.design_risk(0.01, 50), "return_period", "1/p"),
    (lambda: r.design_risk(100, -5), "years", "positive"),
    (lambda: r.Cetesb().ratio("1h", [10]), "minutes", "numbers"),
    (lambda: r.RatioTable((60, 10), (0.4, 0.4)), "durations", "do not rise"),
]


@pytest.mark.parametrize(("call", "argument", "words"), REFUSED)
def test_a_wrong_argument_is_named_with_a_remedy(call, argument, words):
    with pytest.raises(r.InputError, match=words) as caught:
        call()
    assert f"`{argument}`" in caught.value.place
    assert caught.value.remedy


@pytest.mark.parametrize("step", [r.lmoment_table, r.screening_tests, r.fit_koutsoyiannis])
def test_incomplete_years_are_left_out_with_a_warning(record, step):
    maxima = r.annual_maxima(record, "1h,60min,6h,24h")
    with pytest.warns(UserWarning, match="3 maxima of incomplete years"):
        found = step(maxima)
    assert str(found) == str(step(maxima[maxima["year"] < 2013]))
    assert str(found) != str(step(maxima.drop(columns="complete")))


def test_a_record_too_short_for_ratios_is_named():
    table = r.lmoment_table(DAILY.drop(SAMPLE.index[2:]))
    with pytest.raises(r.InputError, match="records of 00001 are too short"):
        r.discordancy(table)


def test_pooled_points_pass_over_incomplete_and_blank_years(record):
    maxima = r.annual_maxima([record], ["1h"])
    maxima.loc[0, "depth_mm"] = np.nan
    with pytest.warns(UserWarning, match="incomplete"):
        points = r.pooled_points(maxima)
    assert len(points) == 11
    assert_allclose(points["variate"].max(), stats.gumbel_r.ppf((11 - 0.44) / (11 + 0.12)))


def test_an_incomplete_year_that_the_settings_keep_is_used(tmp_path):
    rain = daily_rain(12)[:-200].rename_axis("date").rename("rain_mm")
    rain.to_csv(tmp_path / "A.csv")
    study = {"data": {"series": str(tmp_path / "A.csv"), "min_years": 12}}
    (site,) = r.study_sites(study | {"screening": {"keep": "*:1992"}})
    assert len(site.maxima) == 12


def test_a_region_goes_from_maxima_to_the_error_of_its_curve():
    table = r.lmoment_table(DAILY.set_index(["station", "year"])).set_index("station")
    assert list(r.regional_tests(table, 50).D) == list(STATIONS["station"])
    whole = r.simulate_growth_error("gev", r.growth_curve(table), table["n"], 0.99, simulations=50)
    plain = r.simulate_growth_error("gev", CURVE.parameters, REGION["n"], [0.99], simulations=50)
    assert_allclose(whole.rmse, plain.rmse)
    assert r.cluster(STATIONS.drop(columns="name"), 3).equals(
        r.cluster(STATIONS[["lat", "lon"]], 3)
    )


@pytest.mark.parametrize("kind", [r.Forgex, r.Gamlss])
def test_curves_take_the_table_of_pooled_points(kind):
    points = r.pooled_points(DAILY[DAILY["station"] < "00004"])
    assert str(kind.fit(points)) == str(kind.fit(points["variate"], points["growth"]))


def test_an_equation_takes_the_sliding_rows_of_one_places_table():
    minutes, periods = np.repeat([10, 60, 240, 1440, 1440], 2), np.tile([2, 10], 5)
    table = pd.DataFrame(
        {
            "duration": np.repeat(["10min", "1h", "4h", "24h", "1day"], 2),
            "return_period": periods,
            "intensity_mm_h": POWER.intensity(minutes, periods) / np.repeat([1, 1, 1, 1, 1.14], 2),
        }
    )
    assert r.fit_equation(table).segments[0].parameters == pytest.approx(POWER.parameters)
    with pytest.raises(r.InputError, match="point mixes a, b"):
        r.fit_equation(pd.concat([table.assign(point="a"), table.assign(point="b")]))


def test_the_check_of_a_table_leaves_the_users_own_unchanged():
    given = pd.DataFrame({"n": ["30"]}, pd.Index(["A"], name="station"))
    found = checked_table(given, "table", ["n"], ["station"])
    assert found.to_dict("list") == {"station": ["A"], "n": [30]}
    assert given.to_dict() == {"n": {"A": "30"}}
