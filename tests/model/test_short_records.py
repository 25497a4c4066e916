import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from tests.synthetic import World, hourly_depth, short_recorders, study

PERIODS = np.array([2, 10, 100])
QUICK = {"growth": {"method": "smooth"}, "regions": {"count": 1, "simulations": 50}}
QUICK["climate"] = {"rate": 0}  # these worlds do not warm


def mixed(world, **recorders):
    pairs = zip(world.network(), short_recorders(world, **recorders), strict=True)
    return [pd.concat(pair, ignore_index=True) for pair in pairs]


def against_truth(atlas, world, duration):
    """The mean log error, and the share of intervals that hold the truth, by return period."""
    lat, lon = world.places(60, 1)
    f = 1 - 1 / PERIODS
    truth = hourly_depth(world, lat, lon, f) if duration == "1h" else world.depth(lat, lon, f)
    found = atlas.depths(lat, lon, None, duration, PERIODS)
    held = (found.lower[:, 0] < truth) & (truth < found.upper[:, 0])
    return np.log(found.depth[:, 0] / truth).mean(axis=0), held.mean(axis=0)


def simulated(networks, duration, make):
    worlds = map(World, range(networks))
    found = [against_truth(regional.fit(study(*make(w), **QUICK)), w, duration) for w in worlds]
    return np.mean(found, axis=0)


def assert_unbiased(bias):
    """The 100-year depth is raised on purpose, by the allowance for its error."""
    assert bias[:2] == pytest.approx([0, 0], abs=0.03)
    assert 0 < bias[2] < 0.07


def test_two_year_records_take_the_usual_skewness():
    atlas = regional.fit(study(*short_recorders(World(), 40, years=2), **QUICK))
    assert atlas.at(-26, -52).explain("1day", 10).skewness == pytest.approx(0.2, abs=0.04)


@pytest.mark.parametrize("years", [1, 3])
@pytest.mark.slow
def test_short_hourly_records_beside_daily_ones_are_unbiased_and_covered(years):
    bias, coverage = simulated(24, "1h", lambda world: mixed(world, years=years))
    assert_unbiased(bias)
    assert (coverage > 0.87).all()


@pytest.mark.slow
def test_a_network_of_only_three_year_records_is_unbiased_and_covered():
    bias, coverage = simulated(60, "1day", lambda world: short_recorders(world, 100))
    assert_unbiased(bias)
    assert coverage == pytest.approx([0.9] * 3, abs=0.07)


@pytest.mark.slow
def test_a_wet_spell_does_not_pass_for_climate():
    def without_daily(world):
        stations, maxima = mixed(world, spell=1.0)
        return stations, maxima[(maxima["duration"] == "1h") | (maxima["year"] < 2021)]

    fooled = simulated(8, "1h", without_daily)[0][0]
    corrected = simulated(8, "1h", lambda world: mixed(world, spell=1.0))[0][0]
    assert fooled > 0.1
    assert abs(corrected) < 0.04


def test_only_the_daily_maxima_of_the_same_years_tell_the_spell():
    world = World()
    stations, maxima = mixed(world, spell=1.0)
    earlier = short_recorders(world, years=25)[1].query("duration == '1day'")
    maxima = pd.concat([maxima, earlier.assign(year=earlier["year"] - 25)])
    atlas = regional.fit(study(stations, maxima, **QUICK))
    assert abs(against_truth(atlas, world, "1h")[0][0]) < 0.05
    # The table of L-moments carries those statistics, so it gives the same atlas.
    table = atlas.findings.network.lmoments.rename(
        columns={"first": "first_year", "last": "last_year"}
    )
    again = regional.fit({"data": {"stations": stations, "lmoments": table}} | QUICK)
    assert again.idf(-26, -52, None, "1h", 10)["depth_mm"][0] == pytest.approx(
        atlas.idf(-26, -52, None, "1h", 10)["depth_mm"][0], rel=0.005
    )


def test_a_record_moves_the_map_in_proportion_to_its_length():
    stations, maxima = World().network(30)
    place = pd.DataFrame({"station": ["new"], "lat": [-26.0], "lon": [-52.0]})

    def depth(years):
        depths = 125 * (1 + 0.2 * np.cos(2 * np.arange(years)) * (years > 1))
        record = pd.DataFrame({"year": 2020 - np.arange(years), "depth_mm": depths})
        tables = (
            pd.concat([stations, place]),
            pd.concat([maxima, record.assign(station="new", duration="1day")]),
        )
        return regional.fit(study(*tables, **QUICK)).idf(-26, -52, None, "1day", 2)["depth_mm"][0]

    assert (np.diff([depth(years) for years in (0, 1, 3, 9)]) > 0).all()


def test_a_given_min_years_leaves_shorter_records_out():
    network = mixed(World(), gauges=10)
    default, three, ten = (
        regional.fit(study(*network, data=data, **QUICK))
        for data in ({}, {"min_years": 3}, {"min_years": 10})
    )
    assert (default.durations, three.durations, ten.durations) == (["1day", "1h"],) * 2 + (
        ["1day"],
    )
    assert (ten.screening["check"] == "short").sum() == 20
    assert default.regions["gauges"].tolist() == [60]
    assert default.stations.query("n == 3")["t"].isna().all()


def test_a_short_record_in_the_wrong_unit_is_left_out():
    stations, maxima = mixed(World(), gauges=10)
    maxima.loc[maxima["station"] == "R0", "depth_mm"] /= 8
    assert "R0" not in set(regional.fit(study(stations, maxima, **QUICK)).stations["station"])


@pytest.mark.slow
def test_a_network_of_short_records_runs_to_its_report(tmp_path):
    settings = study(*short_recorders(World(size=1), 20), area={"resolution_km": 10})
    atlas = regional.run(settings | {"output": {"return_periods": [2, 10]}}, tmp_path)
    assert atlas.regions["verdict"].tolist() == ["not testable"] * 2
    assert any("homogeneity is not tested" in text for text in atlas.notices)
    assert np.isfinite(atlas.validation["mae_pct"]).all()


@pytest.mark.parametrize(
    ("years", "settings", "message"),
    [
        (1, {}, "records are too short"),
        (3, {"growth": {"method": "regions"}}, "0 gauges have 10 years"),
        (3, {"index": {"method": "idw"}}, "0 gauges have 10 years"),
    ],
)
def test_what_short_records_cannot_give_is_refused(years, settings, message):
    with pytest.raises(InputError, match=message):
        regional.fit(study(*short_recorders(World(), 20, years), **settings))


def test_each_depth_names_the_gauges_behind_it():
    stations, maxima = World().network()
    recorders = pd.DataFrame({"station": ["R0", "R1"], "lat": [-27.5, -27.0], "lon": [-53.5] * 2})
    hourly = short_recorders(World(), 2, years=6)[1].query("duration == '1h'")
    tables = pd.concat([stations, recorders]), pd.concat([maxima, hourly])
    table = regional.fit(study(*tables, **QUICK)).idf([-27.6, -25.5], -53.5, None, "10min,1h", 2)
    # A degree of latitude is 111.2 km, so only one recorder is within 200 km of the second point.
    assert table["nearest_gauge_km"].tolist() == pytest.approx([11.1, 11.1, 166.8, 166.8], abs=0.1)
    assert table["station_years"].tolist() == [12, 12, 6, 6]
    assert set(table["gauge_duration"]) == {"1h"}
    assert table["note"].str.contains("100 km").tolist() == [False, False, True, True]
    assert table["note"].str.extract(r"hold (\d+) station-years")[0].tolist() == [
        "12",
        "12",
        "6",
        "6",
    ]


def test_a_few_15_minute_gauges_lean_on_the_hourly_ones():
    world = World()
    stations, maxima = mixed(world, gauges=30, years=8)
    few = maxima[(maxima["duration"] == "1h") & maxima["station"].isin(["R0", "R1", "R2"])]
    maxima = pd.concat([maxima, few.assign(duration="15min", depth_mm=0.6 * few["depth_mm"])])
    atlas = regional.fit(study(stations, maxima, **QUICK))
    near = stations.set_index("station").loc[["R0", "R1", "R2"]]
    found = atlas.depths(near["lat"] + 0.1, near["lon"], None, "15min,1h", 2).depth[..., 0]
    assert found[:, 0] / found[:, 1] == pytest.approx([0.6] * 3, rel=0.04)
    assert "15min" in set(atlas.validate()["duration"])
