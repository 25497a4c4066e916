"""Curves have the shape of rain, on made-up networks of daily and recording gauges."""

import numpy as np
import pandas as pd
import pytest

import regional
from regional.idf.shape import limited
from regional.idf.splines import KNOT_MINUTES, basis
from tests.synthetic import World, study

PERIODS = [1.1, 2, 10, 100, 10_000]
MINUTES = 7200 / 2 ** (np.arange(25, -1, -1) / 2)  # from 1.2 minutes to 5 days
QUICK = {"regions": {"count": 1, "simulations": 50}}


def mixed_network(seed):
    """A few recorders of any length, whose noisy durations follow no smooth curve."""
    rng = np.random.default_rng(seed)
    world = World(seed, south=rng.choice([-28, 40]))
    stations, daily = world.network(25)
    parts = [daily, daily.assign(duration="5day", depth_mm=daily["depth_mm"] * rng.uniform(1.1, 2))]
    recorders = daily[daily["station"].isin(stations["station"][: rng.integers(1, 12)])]
    recorders = recorders[recorders["year"] > 2020 - rng.choice([2, 6, 30])]
    exponent = rng.uniform(0.1, 0.45)
    for minutes in rng.choice([5, 15, 60, 120, 360, 1440, 4320], rng.integers(1, 6), False):
        ratio = 1.14 * (minutes / 1440) ** exponent * rng.lognormal(0, 0.12)
        depths = recorders["depth_mm"] * ratio * rng.lognormal(0, 0.2, len(recorders))
        parts.append(recorders.assign(duration=f"{minutes}min", depth_mm=depths))
    return world, stations, pd.concat(parts)


def assert_shape_of_rain(depths):
    """`depths` takes durations and return periods."""
    found = depths([f"{minutes}min" for minutes in MINUTES], PERIODS)
    slope = np.diff(np.log(found.depth), axis=1) / np.log(2**0.5)
    added = np.diff(found.depth, axis=1) / np.diff(MINUTES)[:, None]
    assert slope[..., 1:].min() > 0.02
    assert 0 < slope.min() < slope.max() < 1
    assert np.abs(np.diff(slope[..., 1:], axis=1)).max() < 0.12
    assert (added[:, 1:, 1:] < 1.1 * added[:, :-1, 1:]).all()
    assert (np.diff(found.depth, axis=2) > 0).all()
    for bound in (found.lower, found.upper):
        assert (np.diff(bound, axis=1) > 0).all()
        assert (np.diff(bound / MINUTES[:, None], axis=1) < 0).all()
    day, days = np.moveaxis(
        depths("24h,120h", PERIODS).depth / depths("1day,5day", PERIODS).depth, 1, 0
    )
    assert 1.05 < day.min() <= day.max() < 1.2
    assert days == pytest.approx(np.full(days.shape, 5 / (5 - 1 / 8)))


@pytest.mark.parametrize("seed", range(10))
def test_an_atlas_and_a_gauge_joined_to_it_have_the_shape_of_rain(seed):
    world, stations, maxima = mixed_network(seed)
    atlas, (lat, lon) = regional.fit(study(stations, maxima, **QUICK)), world.places(30, 1)
    assert_shape_of_rain(lambda *wanted: atlas.depths(lat, lon, None, *wanted))
    other = mixed_network(seed + 100)[2].query("station == '00001'").drop(columns="station")
    assert_shape_of_rain(atlas.with_gauge(lat[0], lon[0], other).depths)


@pytest.mark.parametrize("seed", range(3))
def test_a_gauge_alone_has_it_too(seed):
    _, daily = World(seed).network(1)
    noise = np.random.default_rng(seed).lognormal(0, 0.2, (3, len(daily)))
    shares = {"1h": 0.6, "2h": 0.62, "5day": 1.5}
    others = [
        daily.assign(duration=name, depth_mm=daily["depth_mm"] * share * one)
        for (name, share), one in zip(shares.items(), noise, strict=True)
    ]
    (found,) = regional.study_sites({"data": {"maxima": pd.concat([daily, *others])}})
    assert_shape_of_rain(found.curves.depths)


def test_depth_still_rises_in_a_warmer_world_and_at_a_million_years():
    atlas, (lat, lon) = regional.example("brazil"), np.mgrid[-30:0:3, -56:-40:3].reshape(2, -1)
    durations = [f"{minutes}min" for minutes in MINUTES]
    found = atlas.depths(lat, lon, None, durations, [2, 1e4, 1e6], warming=6, rate="arr")
    for values in (found.depth, found.lower, found.upper):
        assert np.nanmin(np.diff(values, axis=1)) > 0
        assert np.nanmax(np.diff(values / MINUTES[:, None], axis=1)) < 0


def test_a_depth_does_not_depend_on_what_else_is_asked_for(atlas):
    whole = atlas.depths(-26, -52, None, "7min,1h,100min,24h,1day", [2, 100], warming=3)
    alone = atlas.depths(-26, -52, None, "100min", 100, warming=3)
    assert (alone.depth.item(), alone.upper.item()) == pytest.approx(
        (whole.depth[0, 2, 1], whole.upper[0, 2, 1])
    )


def test_the_spline_is_the_integral_of_its_exponents():
    exponents = np.random.default_rng(0).uniform(0, 1, len(KNOT_MINUTES))
    u = np.linspace(np.log(60), np.log(40_000), 20_001)
    integral = np.trapezoid(np.interp(u, np.log(KNOT_MINUTES), exponents), u)
    assert basis(40_000, 60) @ np.r_[3, exponents] == pytest.approx(3 + integral, abs=1e-6)


def test_exponents_that_already_have_the_shape_are_left_alone():
    exponents = np.array([[0.85, 0.75, 0.55, 0.3, 0.2, 0.22, 0.35, 0.45]])
    assert limited(exponents, 1440) == pytest.approx(exponents)


def test_a_duration_that_no_gauge_measured_is_marked(atlas):
    table = atlas.idf(-26, -52, None, "1min,10min,1h,3h,24h", 10)
    assert table["basis"].tolist() == ["brazil", "brazil", "observed", "scaled", "observed"]
    assert table["note"].str.contains("extrapolated").tolist() == [True] + [False] * 4
    with pytest.raises(regional.InputError, match="give 1min to 24h"):
        atlas.idf(-26, -52, None, "25h")


def test_daily_readings_under_the_name_24h_are_warned_of():
    stations, daily = World().network(20)
    maxima = pd.concat([daily, daily.assign(duration="24h")])
    atlas = regional.fit(study(stations, maxima, **QUICK))
    assert "window_factor_limited" in {notice.code for notice in atlas.notices}
