"""A depth is recomputed from its explanation alone, with SciPy and a calculator's arithmetic."""

import json
import math
import re
from pathlib import Path

import pandas as pd
import pytest
from scipy import stats

import regional
from regional import InputError
from tests.synthetic import World, study

QUICK = {"regions": {"count": 2, "simulations": 50}}
ASKED = [("7min", 2), ("2h", 25), ("24h", 100), ("1day", 10_000)]
QUANTILES = {
    "gev": lambda f, xi, alpha, k: stats.genextreme.ppf(f, k, xi, alpha),
    "gum": lambda f, xi, alpha: stats.gumbel_r.ppf(f, xi, alpha),
    "glo": lambda f, xi, alpha, k: xi + alpha * (1 - ((1 - f) / f) ** k) / k,
}


def recomputed(steps):
    curve = steps["distribution"]
    quantile = QUANTILES[curve["name"]](1 - 1 / steps["return_period"], **curve["parameters"])
    assert quantile / curve["divisor"] == pytest.approx(steps["growth"], rel=1e-6)
    return steps["index_mm"] * quantile / curve["divisor"] * math.prod(steps["factors"].values())


def assert_explained(curves):
    for duration, period in ASKED:
        steps = json.loads(json.dumps(curves.explain(duration, period).to_dict()))
        depth = curves.table([duration], [period])["depth_mm"].item()
        assert (recomputed(steps), steps["depth_mm"]) == pytest.approx((depth, depth), rel=1e-6)
        assert "consistency" not in steps["factors"]


def test_an_atlas_in_any_climate_and_over_an_area(atlas):
    point = atlas.at(-26, -52)
    assert_explained(point)
    assert_explained(regional.over_area(point.in_climate(2060, "ssp3-7.0"), 200))
    assert list(point.explain("7min", 2).factors) == ["window", "warming"]


def test_the_parameters_follow_from_the_two_ratios_by_hoskings_formulas(atlas):
    steps = atlas.at(-26, -52).explain("2h", 25)
    c = 2 / (3 + steps.skewness) - math.log(2) / math.log(3)
    k = 7.859 * c + 2.9554 * c**2
    alpha = steps.lcv * k / ((1 - 2**-k) * math.gamma(1 + k))
    expected = {"xi": 1 - alpha * (1 - math.gamma(1 + k)) / k, "alpha": alpha, "k": k}
    assert steps.distribution["parameters"] == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    "settings",
    [
        {"growth": {"method": "regions", "distribution": "glo"}, "index": {"method": "idw"}},
        {"growth": {"method": "influence"}, "index": {"method": "ordinary"}},
        {"index": {"statistic": "median"}, "idf": {"ratios": "cetesb"}},
    ],
)
def test_named_methods(settings):
    curves = regional.fit(study(*World().network(20), **QUICK, **settings)).at(-26, -52)
    assert_explained(curves)
    assert curves.explain("1day", 10).gauges


def test_a_joined_gauge_and_a_lone_one(atlas):
    maxima = World(1).network(1)[1].assign(station="mine")
    joined = atlas.with_gauge(-26, -52, maxima)
    assert_explained(joined)
    assert joined.explain("1day", 10).gauges[0].station == "mine"
    (alone,) = regional.study_sites({"data": {"maxima": maxima}})
    assert_explained(alone.curves)
    assert alone.curves.explain("1day", 10).index_mm == pytest.approx(
        maxima["depth_mm"].mean(), 1e-4
    )


def test_the_classical_procedure_shows_its_published_factors():
    maxima = World(1).network(1)[1]
    (found,) = regional.study_sites(
        {"data": {"maxima": maxima}, "site": {"distribution": "gumbel"}}
    )
    assert_explained(found.curves)
    factors = found.curves.explain("30min", 10).factors
    assert factors == pytest.approx({"window": 1.14, "warming": 1, "duration_ratio": 0.74 * 0.42})


def test_a_weight_is_how_far_a_gauges_record_moves_the_index():
    stations, maxima = World().network(20)
    settings = QUICK | {"index": {"method": "idw"}}
    before = regional.fit(study(stations, maxima, **settings)).at(-26, -52).explain("1day", 2)
    heaviest = before.gauges[0]
    maxima.loc[maxima["station"] == heaviest.station, "depth_mm"] *= 1.1
    after = regional.fit(study(stations, maxima, **settings)).at(-26, -52).explain("1day", 2)
    assert after.index_mm / before.index_mm == pytest.approx(1.1**heaviest.weight)
    assert heaviest.years == (maxima["station"] == heaviest.station).sum()


@pytest.mark.parametrize("language", ["en", "pt"])
def test_the_printed_lines_give_the_depth(cli, language):
    where = "brazil", "--place", "Blumenau, SC", "--year", 2020
    asked = "--duration", "24h", "--return-period", 25
    text = cli("explain", *where, *asked, "--language", language).out.replace("−", "-")
    rows = [line.split("  ")[-1].strip() for line in text.splitlines() if line.startswith("  ")]
    numbers = [[float(n.replace(",", ".")) for n in re.findall(r"-?\d+[.,]?\d*", r)] for r in rows]
    (index,), _, _, (xi, alpha, k), (f,), _, (window,), (warming,) = numbers[:8]
    depth = index * (xi + alpha * (1 - (-math.log(f)) ** k) / k) * window * warming
    table = cli("idf", *where, "--durations", "24h", "--return-periods", 25, "--format", "json")
    assert depth == pytest.approx(pd.DataFrame(json.loads(table.out))["depth_mm"].item(), rel=0.001)
    as_json = json.loads(cli("explain", *where, *asked, "--format", "json").out)
    assert recomputed(as_json) == pytest.approx(depth, rel=0.001)


def test_what_has_no_single_calculation_is_refused(atlas):
    old = regional.Atlas.open(Path(__file__).parents[1] / "atlas/format_1/smooth.nc")
    with pytest.raises(InputError, match="run the study again"):
        old.at(*old.stations.loc[0, ["lat", "lon"]]).explain("1day", 10)
    with pytest.raises(InputError, match="one return period"):
        atlas.at(-26, -52).explain("1h", [2, 10])
