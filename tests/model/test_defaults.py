"""What the default settings give, and that writing them down changes nothing."""

import numpy as np
import pandas as pd
import pytest

import regional
from regional.model import exceedances, fitting, spatial_blocks
from tests.synthetic import World, short_recorders, study

QUICK = {"regions": {"count": 1, "simulations": 50}}


@pytest.mark.parametrize(("south", "west"), [(-7, -41), (-30, -55)])
def test_a_daily_network_in_brazil_gets_the_ratios_of_the_national_atlas(south, west):
    world = World(size=3, south=south, west=west)
    places = *world.places(30, 1), None, "15min,1h,6h,24h", 2
    ours, national = (
        atlas.depths(*places)
        for atlas in (regional.fit(study(*world.network(20), **QUICK)), regional.example("brazil"))
    )
    gaps = np.log(ours.depth / ours.depth[:, -1:] * national.depth[:, -1:] / national.depth)
    assert np.abs(gaps.mean(axis=0)).max() < 0.04
    assert np.abs(gaps).mean() < 0.03
    assert set(ours.basis.ravel()) == {"brazil"}


def test_abroad_it_gets_a_smooth_curve_near_cetesbs_and_a_warning():
    atlas = regional.fit(study(*World(south=40).network(20), **QUICK))
    table = atlas.idf(42, -52, None, "10min,1h,6h,24h", 10)
    published = [0.54 * 0.74 * 0.42, 0.42, 0.72, 1]
    assert list(table["depth_mm"] / table["depth_mm"][3]) == pytest.approx(published, rel=0.03)
    assert table["note"].str.contains("come from Brazil").all()


def test_named_ratios_keep_their_published_numbers():
    atlas = regional.fit(study(*World().network(20), idf={"ratios": "cetesb"}, **QUICK))
    depth = atlas.idf(-26, -52, None, "10min,1h,6h,24h,1day", 10)["depth_mm"]
    published = [0.54 * 0.74 * 0.42, 0.42, 0.72, 1, 1 / 1.14]
    assert list(depth / depth[3]) == pytest.approx(published, rel=1e-9)


@pytest.mark.parametrize("durations", ["1day", "1h,6h", "1h", "5min,1day"])
@pytest.mark.parametrize("ratios", [{"ratios": "bell"}, {"ratios": "isozones", "zone": "D"}])
def test_ratios_with_a_short_range_leave_no_gap(durations, ratios):
    stations, daily = World(size=9).network(12)
    shares = {"5min": 0.1, "1h": 0.45, "6h": 0.8, "1day": 1}
    *others, reference = (
        daily.assign(duration=name, depth_mm=shares[name] * daily["depth_mm"])
        for name in durations.split(",")
    )
    maxima = pd.concat([reference, *(one.query("station == '00001'") for one in others)])
    atlas = regional.fit(study(stations, maxima, idf=ratios, **QUICK))
    wanted = [f"{minutes}min" for minutes in np.geomspace(6, 1440, 40).round()]
    found = atlas.depths(stations["lat"], stations["lon"], None, wanted, 10)
    assert (np.diff(found.depth, axis=1) > 0).all()
    if durations in ("1day", "1h") and ratios["ratios"] == "bell":
        hour, day = atlas.depths(-26, -52, None, "1h,24h", 10).depth.ravel()
        assert hour / day == pytest.approx(regional.Bell().ratio(60, 10))


def test_named_regions_keep_hosking_and_wallis_curve_at_each_duration():
    stations, maxima = World().network(12, recording=12)
    atlas = regional.fit(study(stations, maxima, growth={"method": "regions"}, **QUICK))
    for duration, rows in maxima.groupby("duration"):
        steps = atlas.at(-26, -52).explain(duration, 100)
        curve = regional.growth_curve(regional.lmoment_table(rows), steps.distribution["name"])
        assert steps.depth_mm / steps.index_mm == pytest.approx(curve.quantile(0.99))


def test_every_default_may_be_written_out():
    given = study(*World().network(12), **QUICK)
    defaults = regional.load_study(given).model_dump(include={"idf", "growth", "index", "climate"})
    for run in (
        lambda s: regional.fit(s).at(-26, -52),
        lambda s: regional.study_sites(s)[0].curves,
    ):
        assert run(given | defaults).table().equals(run(given).table())


def test_an_atlas_has_one_climate_which_is_that_of_its_warmest_records():
    world = World()
    stations, daily = world.network(20)
    old = daily.assign(year=daily["year"] - 30)
    recorders, recent = short_recorders(world, 10)
    settings = QUICK | {"climate": {"rate": 10}}
    alone = regional.fit(study(stations, old, **settings))
    tables = pd.concat([stations, recorders]), pd.concat([old, recent.query("duration == '1h'")])
    table = regional.fit(study(*tables, **settings)).idf(-26, -52, None, "1h,24h,1day", 2)
    assert table["warming_c"].nunique() == 1
    assert table["warming_c"][0] > 1.2
    warmed = alone.idf(-26, -52, None, "1day", 2, warming=table["warming_c"][0])
    assert table["depth_mm"][2] == pytest.approx(warmed["depth_mm"][0], rel=0.002)


def test_validation_refits_by_the_method_of_the_fit(monkeypatch):
    methods = []

    def recording(network, method, in_fold=False):
        methods.append(method)
        return fitting.fit_model(network, method, in_fold)

    for module in ("regional.atlas.building", exceedances.__name__, spatial_blocks.__name__):
        monkeypatch.setattr(f"{module}.fit_model", recording)
    regional.fit(study(*World().network(8), **QUICK)).validate()
    assert len(methods) == 7
    assert all(method == methods[0] for method in methods)
