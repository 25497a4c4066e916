import numpy as np
import pandas as pd
import pytest

import regional
from regional import InputError
from tests.synthetic import RATIOS, World, study

PERIODS = np.array([2, 10, 100])
QUICK = {"growth": {"method": "smooth"}, "regions": {"count": 1, "simulations": 50}}


def record(world, lat, lon, years, seed=0):
    f = np.random.default_rng(seed).random(years)
    depths = world.depth(np.array([lat]), np.array([lon]), f)[0]
    return pd.DataFrame({"year": 2020 - np.arange(years), "duration": "1day", "depth_mm": depths})


def codes(curves):
    return {note.code for note, where in curves.depths("1day", 10).notes.items() if where.any()}


@pytest.mark.slow
def test_the_joined_depth_beats_both_and_its_interval_holds_the_truth():
    errors, held = {"joined": [], "atlas": [], "gauge": []}, []
    for world in map(World, range(24)):
        atlas = regional.fit(study(*world.network(30), **QUICK))
        for seed, (lat, lon) in enumerate(zip(*world.places(6, 1), strict=True)):
            maxima = record(world, lat, lon, 25, [world.seed, seed])
            truth = world.depth(np.array([lat]), np.array([lon]), 1 - 1 / PERIODS)[0]
            joined = atlas.with_gauge(lat, lon, maxima).depths("1day", PERIODS)
            own = regional.fit_distribution("gev", regional.sample_lmoments(maxima["depth_mm"]))
            errors["joined"].append(joined.depth[0, 0] / truth)
            errors["atlas"].append(atlas.at(lat, lon).depths("1day", PERIODS).depth[0, 0] / truth)
            errors["gauge"].append(own.quantile(1 - 1 / PERIODS) / truth)
            held.append((joined.lower[0, 0] < truth) & (truth < joined.upper[0, 0]))
    rmse = {name: np.sqrt(np.mean(np.log(found) ** 2, axis=0)) for name, found in errors.items()}
    assert (rmse["joined"] < rmse["atlas"]).all()
    assert (rmse["joined"] < rmse["gauge"]).all()
    assert np.mean(held, axis=0) == pytest.approx([0.9] * 3, abs=0.07)


@pytest.mark.parametrize("coded", [True, False])
def test_a_gauge_in_the_atlas_is_not_counted_twice(coded):
    stations, maxima = World().network(40)
    maxima.loc[maxima["station"] == "00001", "depth_mm"] *= 1.15
    own, (lat, lon) = maxima.query("station == '00001'"), stations.loc[0, ["lat", "lon"]]
    whole = regional.fit(study(stations, maxima, **QUICK))
    without = regional.fit(study(stations[1:], maxima.drop(own.index), **QUICK))
    given = own if coded else own.drop(columns="station")
    once, expected = (a.with_gauge(lat, lon, given).depths("1day", 2) for a in (whole, without))
    assert once.depth == pytest.approx(expected.depth, rel=0.007)
    assert once.deviation == pytest.approx(expected.deviation, rel=0.1)
    # Under another code, 3 km off, it passes for a second gauge.
    twice = whole.with_gauge(lat + 0.03, lon, own.assign(station="new")).depths("1day", 2)
    assert twice.depth > 1.007 * once.depth


def test_a_longer_record_counts_for_more_and_carries_the_short_durations(atlas):
    alone = atlas.at(-26, -52).depths("1h,1day", 2).depth[0, :, 0]
    moved = []
    for years in (1, 5, 50):
        # Even steps of probability, so that every length has the same level.
        depths = 1.2 * atlas.at(-26, -52).depths("1day", years / (np.arange(years) + 0.5)).depth
        maxima = pd.DataFrame({"year": range(years), "duration": "1day", "depth_mm": depths[0, 0]})
        joined = atlas.with_gauge(-26, -52, maxima).depths("1h,1day", 2).depth[0, :, 0]
        moved.append(joined / alone)
    hourly, daily = np.transpose(moved)
    assert 1 < daily[0] < daily[1] < daily[2] < 1.2
    assert hourly == pytest.approx(daily, rel=0.02)  # in this world their ratio is constant
    assert alone[0] / alone[1] == pytest.approx(RATIOS["1h"], rel=0.05)


def test_joined_depths_stay_consistent_when_the_gauges_durations_are_not(atlas):
    daily = record(World(), -26, -52, 30)
    maxima = pd.concat([daily, daily.assign(duration="1h", depth_mm=1.5 * daily["depth_mm"])])
    curves = atlas.with_gauge(-26, -52, maxima)
    found = curves.depths("10min,1h,3h,6h,24h", [1.1, 2, 100, 10_000])
    assert (np.diff(found.depth, axis=1) > -1e-9).all()
    assert (np.diff(found.intensity, axis=1) < 1e-9).all()
    assert "gauge_contradicts_atlas" in codes(curves)


def test_only_a_gauge_that_the_atlas_contradicts_gets_a_warning(atlas):
    maxima = record(World(), -26, -52, 30)
    assert "gauge_contradicts_atlas" not in codes(atlas.with_gauge(-26, -52, maxima))
    halved = maxima.assign(depth_mm=maxima["depth_mm"] / 2)
    assert "gauge_contradicts_atlas" in codes(atlas.with_gauge(-26, -52, halved))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda table: table["depth_mm"], "a table is needed"),
        (lambda table: table.drop(columns="duration"), "no column duration"),
        (lambda table: table[:0], "no rows"),
        (lambda table: table.assign(year=2000), "several rows have"),
        (lambda table: table.assign(depth_mm=-99), "-99 mm is no annual maximum"),
        (lambda table: table.assign(station=list("AB") * 5), "mixes A, B"),
        (lambda table: table.assign(duration="30day"), "does not reach 30day"),
    ],
)
def test_a_wrong_table_is_refused(atlas, spoil, message):
    with pytest.raises(InputError, match=message):
        atlas.with_gauge(-26, -52, spoil(record(World(), -26, -52, 10)))


def test_a_lost_sign_is_refused(atlas):
    with pytest.raises(InputError, match="far beyond"):
        atlas.with_gauge(26, -52, record(World(), -26, -52, 10))


def test_a_gauge_in_the_atlas_does_not_move_its_other_durations_twice():
    stations, maxima = World().network(40, recording=8)
    maxima.loc[maxima["station"] == "00020", "depth_mm"] *= 1.2
    atlas, (lat, lon) = (
        regional.fit(study(stations, maxima, **QUICK)),
        stations.loc[19, ["lat", "lon"]],
    )
    joined = atlas.with_gauge(lat, lon, maxima.query("station == '00020'")).depths("24h,1day", 2)
    alone = atlas.at(lat, lon).depths("24h,1day", 2)
    moved = (joined.depth / alone.depth).ravel()
    assert moved[0] == pytest.approx(moved[1], rel=0.005)
    assert joined.deviation[0, 0] >= joined.deviation[0, 1]
