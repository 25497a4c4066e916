import numpy as np
import pytest
import rasterio
import shapely
from geopandas import GeoDataFrame

import regional
from regional import InputError
from regional.atlas.examples import example_folder
from tests.synthetic import RATIOS, World, study

F = np.array([0.9, 0.99])
QUICK = {"simulations": 50}


def errors(atlas, world, duration="1day", ratio=1.0):
    lat, lon = world.places(100, 1)
    return (
        atlas.depths(lat, lon, None, duration, [10, 100]).depth[:, 0]
        / (ratio * world.depth(lat, lon, F))
        - 1
    )


@pytest.mark.parametrize(
    ("method", "cv_spread"), [("auto", 0.08), ("regions", 0.08), ("auto", 0.0)]
)
@pytest.mark.slow
def test_the_interval_holds_the_true_depth_nine_times_in_ten(method, cv_spread):
    held = []
    for seed in range(24):
        world = World(seed, cv_spread=cv_spread)
        lat, lon = world.places(60, 1)
        found = regional.fit(
            study(*world.network(), growth={"method": method}, regions={"simulations": 100})
        ).depths(lat, lon, None, "1day", [10, 100])
        truth = world.depth(lat, lon, F)
        held.append((found.lower[:, 0] < truth) & (truth < found.upper[:, 0]))
    assert np.mean(held, axis=(0, 1)) == pytest.approx([0.9, 0.9], abs=0.05)


@pytest.mark.parametrize(
    "settings",
    [
        *(
            {"growth": {"method": name}}
            for name in ("regions", "influence", "smooth", "forgex", "gamlss")
        ),
        *({"growth": {"distribution": name}} for name in ("gno", "wak", "kappa")),
        {"index": {"method": "ordinary"}},
        {"index": {"method": "idw"}},
        {"index": {"statistic": "median"}},
        {"index": {"statistic": "median"}, "growth": {"method": "regions"}},
        {"regions": {"method": "kmeans", "count": 3}, "growth": {"method": "regions"}},
    ],
    ids=str,
)
@pytest.mark.slow
def test_every_method_finds_the_truth_validates_and_survives_saving(settings, tmp_path):
    atlas = regional.fit(study(*World().network(recording=4), **{"regions": QUICK} | settings))
    assert np.abs(errors(atlas, World())).mean() < 0.12
    assert np.abs(errors(atlas, World(), "1h", RATIOS["1h"])).mean() < 0.13
    assert (
        atlas.validate()
        .query("method == 'regional' and duration == '1day' and return_period == 10")["mae_pct"]
        .max()
        < 15
    )
    assert regional.Atlas.open(atlas.save(tmp_path)).idf(-26, -52).equals(atlas.idf(-26, -52))


def test_short_durations_are_learned_and_the_rest_say_they_are_assumed(atlas):
    for duration, ratio in RATIOS.items():
        assert (
            abs(errors(atlas, World(), duration, ratio).mean() - errors(atlas, World()).mean())
            < 0.03
        )
    basis = atlas.idf(-26, -52, None, "10min,60min,3h,1day", 10).set_index("duration")["basis"]
    assert basis.to_dict() == {
        "10min": "brazil",
        "60min": "observed",
        "3h": "scaled",
        "1day": "observed",
    }


def test_koutsoyiannis_gives_each_region_its_scaling():
    atlas = regional.fit(
        study(*World().network(recording=8), idf={"ratios": "koutsoyiannis"}, regions={"count": 2})
    )
    table = atlas.idf(-26, -52, None, "1h,24h", 10)
    assert table["basis"].tolist() == ["koutsoyiannis", "observed"]
    assert table["depth_mm"][0] / table["depth_mm"][1] == pytest.approx(0.35 / 1.2, rel=0.05)


def test_warnings_near_and_beyond_the_gauges(atlas):
    table = atlas.idf([-26, -22.5, -10], [-52, -52, -52], None, "1day", [10, 1000])
    assert table["note"][0] == ""
    assert "station-years" in table["note"][1]
    assert "outside the gauges' reach" in table["note"][2]
    assert table["depth_mm"].isna().tolist() == [False] * 4 + [True] * 2
    assert "no number" in table["note"][4]


def test_it_works_across_the_date_line_and_warns_of_brazilian_ratios():
    world = World(west=178, south=-19)
    atlas = regional.fit(study(*world.network(), regions=QUICK))
    assert any("made for Brazil" in text for text in atlas.notices)
    assert "outside it" in atlas.idf(-17, -179.5, None, "1h", 10)["note"][0]
    assert atlas.idf(-17, 180.5)["depth_mm"].tolist() == pytest.approx(
        atlas.idf(-17, -179.5)["depth_mm"].tolist()
    )
    assert np.ptp(atlas.grid("1day", [10], 20)["lon"].to_numpy()) < 6


def test_one_bad_gauge_never_stops_the_run():
    stations, maxima = World().network(20)
    stations.loc[1, ["lat", "lon"]] = stations.loc[0, ["lat", "lon"]]
    stations.loc[2, "lat"] = np.nan
    stations["elevation_m"] = np.where(np.arange(20) % 2, 300, np.nan)
    maxima.loc[maxima["station"] == "00004", "depth_mm"] = 80
    maxima = maxima[(maxima["station"] != "00005") | (maxima["year"] > 2015)]
    maxima["station"] = maxima["station"].str.lstrip("0")
    atlas = regional.fit(study(stations.drop(5), maxima))
    left_out = atlas.screening.query("action == 'excluded' and year.isna()").set_index("station")[
        "check"
    ]
    assert left_out.to_dict() == {
        "00003": "position",
        "6": "position",
        "00004": "constant",
    }
    assert "coincident" in set(atlas.screening["check"])
    assert "3 of 20 gauges were left out" in atlas.notices[0]
    assert np.isfinite(atlas.validate()["mae_pct"]).all()


def test_the_user_overrules_the_screening():
    stations, maxima = World().network(10, (20, 20))
    maxima.loc[0, "depth_mm"] = 1500
    rules = {"keep": ["00001:2020"], "exclude": ["2", "00003:2018-2019"]}
    plain, ruled = (
        regional.fit(study(stations, maxima, screening=s)).stations.set_index("station")["n"]
        for s in ({}, rules)
    )
    assert (plain["00001"], ruled["00001"], ruled["00003"], "00002" in ruled) == (19, 20, 18, False)
    with pytest.raises(InputError, match="'99' matches no gauge"):
        regional.fit(study(stations, maxima, screening={"exclude": ["99"]}))


def test_lmoments_give_nearly_the_same_atlas_as_their_maxima():
    stations, maxima = World().network()
    given = regional.fit(
        {"data": {"stations": stations, "lmoments": regional.lmoment_table(maxima)}}
    )
    assert (
        np.abs(
            errors(given, World()) - errors(regional.fit(study(stations, maxima)), World())
        ).max()
        < 0.01
    )


def test_clock_hour_maxima_are_raised_when_the_step_is_given():
    network = World().network(10, recording=10)
    plain, raised = (
        regional.fit(study(*network, data=data)).idf(-26, -52, None, "1h,1day", 10)["depth_mm"]
        for data in ({}, {"step": "1h"})
    )
    assert (raised / plain).tolist() == pytest.approx([8 / 7, 1], rel=0.01)


def test_the_users_regions_and_isozones_as_polygons(tmp_path):
    halves = [shapely.box(-55, -29, -52, -23), shapely.box(-52, -29, -49, -23)]
    GeoDataFrame({"zona": ["A", "H"]}, geometry=halves, crs=4326).to_file(
        path := tmp_path / "zones.gpkg"
    )
    stations, maxima = World().network()
    atlas = regional.fit(
        study(
            stations, maxima, regions={"polygons": path}, idf={"ratios": "isozones", "zones": path}
        )
    )
    table = atlas.idf([-26, -26], [-52.01, -51.99], None, "1h,24h", 10)
    assert table["region"].tolist() == ["A", "A", "H", "H"]
    assert table["depth_mm"][::2].to_numpy() / table["depth_mm"][1::2].to_numpy() == pytest.approx(
        [0.358, 0.494]
    )
    named = regional.fit(
        study(
            stations.assign(side=np.where(stations["lon"] < -52, "A", "H")),
            maxima,
            regions={"column": "side"},
        )
    )
    assert named.regions["gauges"].tolist() == atlas.regions["gauges"].tolist()


def test_a_raster_serves_as_a_drift_and_as_elevation(tmp_path):
    world = World(mean_spread=0.3)
    lon, lat = np.meshgrid(
        np.arange(-54.5, -49.5, 0.02) + 0.01, np.arange(-23.5, -28.5, -0.02) - 0.01
    )
    values = world.depth(lat.ravel(), lon.ravel(), [0.5]).reshape(lat.shape) * 15
    place = {"crs": "EPSG:4326", "transform": rasterio.Affine(0.02, 0, -54.5, 0, -0.02, -23.5)}
    with rasterio.open(
        path := tmp_path / "r.tif", "w", "GTiff", *lat.shape[::-1], 1, dtype="float32", **place
    ) as raster:
        raster.write(values, 1)
    found = [
        errors(regional.fit(study(*world.network(40), area=area)), world)[:, 0].std()
        for area in ({}, {"drift": path}, {"elevation": path})
    ]
    assert found[1] < 0.4 * found[0]
    assert found[2] < 0.7 * found[0]
    stations, maxima = world.network(8)
    mismatched = regional.fit(
        study(stations.assign(elevation_m=10), maxima, area={"elevation": path})
    )
    assert any("off the gauges' heights" in text for text in mismatched.notices)


def test_validation_beats_the_baselines_and_reports_a_flat_map():
    varied, flat = (
        regional.fit(study(*w.network(100, correlation=0), regions=QUICK))
        for w in (World(), World(mean_spread=0, cv_spread=0))
    )
    errors = varied.validate().pivot_table("rmse_pct", "scheme", "method")
    assert (errors["regional"] < errors[["nearest", "idw", "network-mean"]].min(axis=1)).all()
    assert errors["regional"]["spatial-block"] > errors["regional"]["leave-one-out"]
    flat.validate()
    assert any("flat" in text for text in flat.notices)
    assert not any("flat" in text for text in varied.notices)


def test_a_gauge_left_out_does_not_inform_its_own_estimate():
    stations, maxima = World().network(recording=10)
    wetter = maxima.assign(
        depth_mm=maxima["depth_mm"] * np.where(maxima["station"] == "00001", 1.25, 1)
    )
    found = []
    for table in (maxima, wetter):
        atlas = regional.fit(study(stations, table, growth={"method": "smooth"}, regions=QUICK))
        atlas.validate()
        found.append(
            atlas.findings.tables["residuals"].query("station == '00001'")["estimate_mm"].to_numpy()
        )
    assert found[1] == pytest.approx(found[0], rel=0.04)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"area": {"resolutoin_km": 5}},
            "area.resolutoin_km: there is no such setting. Did you mean 'resolution_km'",
        ),
        ({"regoins": {}}, "Did you mean 'regions'"),
        ({"area": {"min_years": 5}}, r"Move it under \[data\]"),
        ({"growth": {"method": "smoth"}}, "Did you mean 'smooth'"),
        ({"regions": {"count": 0}}, "regions.count: 0 is not allowed"),
        ({"area": {"crs": "EPSG:0"}}, "no known CRS"),
        ({"idf": {"ratios": "isozones"}}, "need a zone"),
        ({"idf": {"ratios": "chen", "parameters": {"b": 5}}}, "It takes b and c"),
        ({"output": {"durations": ["7day"]}}, "output.durations: 7day is out of reach"),
        ({"data": {"min_years": 90}}, "0 gauges are usable"),
    ],
)
def test_a_bad_setting_is_named_with_its_remedy(settings, message):
    with pytest.raises(InputError, match=message):
        regional.fit(study(*World().network(8), **settings))


def test_the_example_is_near_bassos_depth():
    atlas = regional.fit(example_folder("southern-brazil") / "study.toml")
    daily_records = atlas.model.climate.references["1day"]  # the years that Basso had too
    found = atlas.idf(-27.359, -53.394, None, "1day", 10, warming=daily_records)
    assert found["depth_mm"][0] == pytest.approx(132.5, rel=0.06)
