"""The page's scripts repeat the package's formulas. These tests hold the two together."""

from dataclasses import replace

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely

import regional
from regional.frequency.distributions import non_exceedance
from regional.geography.towns import towns
from regional.idf.areal import FORMULAS
from regional.idf.patterns import PATTERNS
from regional.report.explorer.tabulated import family_table
from regional.spatial.anchored import ScaledDrift
from regional.spatial.growth import log_growth
from tests import browser
from tests.synthetic import World, study

pytestmark = pytest.mark.slow

PERIODS = [2, 5, 10, 25, 50, 100]
DURATIONS = ["10min", "20min", "1h", "90min", "8h", "24h", "1day"]
BLUMENAU = (-26.9194, -49.0661)


@pytest.fixture
def page(kept_page):
    return kept_page


def scattered(atlas, count, degrees):
    gauges = atlas.stations.sample(count, replace=True, random_state=1)[["lat", "lon"]]
    return gauges.to_numpy() + np.random.default_rng(1).uniform(-degrees, degrees, (count, 2))


def assert_same_depths(page, atlas, points, durations, periods, within, **climate):
    expected = atlas.depths(*points.T, None, durations, periods, **climate)
    depth, upper = browser.depths(page, points, durations, periods, **climate)
    np.testing.assert_allclose(depth, expected.depth, rtol=within)
    np.testing.assert_allclose(upper, expected.upper, rtol=within)


def assert_same_words(page, atlas, points, durations, periods, **climate):
    """The basis, the warnings and the gauges behind every depth."""
    body = """return ask.points.flatMap((point) => {
      const curves = curvesAt(point);
      return curves.depths(ask.durations.map(parseDuration), ask.periods).flatMap((row) =>
        row.cells.map((cell) => [
          curves.place.region, row.basis, +row.support.km.toFixed(1), row.support.years,
          durationName(row.support.duration),
          cell.notes.map((note) => worded(note, "en")).join(" "),
        ]));
    });"""
    found = browser.ask(
        page, body, points=points.tolist(), durations=durations, periods=periods, **climate
    )
    tables = [atlas.idf(*point, None, durations, periods, **climate) for point in points]
    columns = ["region", "basis", "nearest_gauge_km", "station_years", "gauge_duration", "note"]
    expected = pd.concat(tables)[columns].to_numpy().tolist()
    for own, theirs in zip(found, expected, strict=True):
        assert own[:-1] == theirs[:-1]
        assert sorted(own[-1].split()) == sorted(theirs[-1].split())  # in any order


def test_depths_and_intervals_agree_inside_and_outside_the_network(page, south):
    points = scattered(south, 60, 2.5)
    assert_same_depths(page, south, points, [*DURATIONS, "5min", "100h", "4day"], PERIODS, 1e-7)
    # Between the knots of the ratios' table, they are interpolated.
    odd = ["7.5min", "67min", "1000min"], [1.01, 1.7, 33, 777, 10_000]
    assert_same_depths(page, south, points, *odd, 1e-3)


@pytest.mark.parametrize("climate", [{}, {"year": 2075, "scenario": "ssp5-8.5"}, {"year": 1980}])
def test_climates_and_warnings_agree(page, south, climate):
    points = scattered(south, 12, 2.5)
    assert_same_depths(page, south, points, DURATIONS, PERIODS, 1e-7, **climate)
    assert_same_words(page, south, points, DURATIONS, [10, 1000], **climate)


def test_towns_print_the_same_equation(page, south):
    points = towns().query("state in ['RS', 'SC'] and country == 'BR'")[["lat", "lon"]].head(26)
    expected = [south.equations(*point)["equation"].item() for point in points.to_numpy()]
    assert browser.equations(page, points) == expected


def test_catchments_agree(page, south):
    future = {"year": 2050, "scenario": "ssp2-4.5"}
    for reduction in FORMULAS:
        for km2 in (5, 300, 40_000):
            curves = regional.over_area(south.at(*BLUMENAU, **future), km2, reduction)
            area = {"km2": km2, "reduction": reduction}
            found = browser.depths(page, [BLUMENAU], DURATIONS, PERIODS, area=area, **future)
            np.testing.assert_allclose(found[0], curves.depths(DURATIONS, PERIODS).depth, rtol=1e-7)


@pytest.mark.parametrize(
    ("duration", "step", "peak"), [("2h", None, 0.5), ("24h", None, 0.3), ("7h", "20min", 0.75)]
)
def test_storms_agree(page, south, duration, step, peak):
    body = """const { stormOf, swmmSeries } = await import("explorer/design/storm.js");
      const [duration, step] = [ask.duration, ask.step].map((text) => text && parseDuration(text));
      const storm = stormOf(curvesAt(ask.point), { ...ask, duration, step });
      return [storm.blocks.map(Object.values), swmmSeries(storm, "a")];"""
    for pattern in PATTERNS:
        asked = {"step": step, "pattern": pattern}
        asked["peak"] = peak if pattern in ("alternating", "chicago") else 0.5
        expected = south.at(*BLUMENAU).storm(duration, 25, **asked)
        blocks, swmm = browser.ask(
            page, body, point=BLUMENAU, duration=duration, period=25, **asked
        )
        np.testing.assert_allclose(blocks, expected, atol=0.013, err_msg=pattern)
        assert swmm == regional.swmm_series(
            pd.DataFrame(blocks, columns=expected.columns), "mm", "a"
        )


def test_every_family_is_read_well_from_its_table(page):
    rng, periods = np.random.default_rng(0), [1.2, 2, 30, 1000]
    lcv, skewness = rng.uniform(0.08, 0.3, 20), rng.uniform(-0.1, 0.3, 20)
    body = """const { growthFromRatios } = await import("explorer/model/growth.js");
      const exact = (mean) => ({ mean, variance: 0 });
      return ask.ratios.map(([t, t3]) => ask.periods.map((period) =>
        growthFromRatios(ask.table, "median", exact(Math.log(t)), exact(t3), period).mean));"""
    for name in ("gev", "glo", "gno", "pe3", "gpa", "gum", "exp", "gam"):
        table = {key: np.ravel(value).tolist() for key, value in family_table(name).items()}
        table["bySkewness"] = table["bySkewness"][0]
        ratios = np.c_[lcv, skewness].tolist()
        found = browser.ask(page, body, table=table, ratios=ratios, periods=periods)
        expected = log_growth(lcv, skewness, non_exceedance(periods), name, "median")
        np.testing.assert_allclose(found, expected, atol=1e-5, err_msg=name)


def write_inputs(folder, world):
    """A raster with a hole, and two zones that leave part of the world out."""
    west, south = world.west, world.south
    heights = np.add.outer(np.linspace(900, 0, 40), 300 * np.sin(np.arange(40) / 4) + 400)
    heights[:6, :6] = np.nan
    corner = rasterio.Affine(0.06, 0, west - 0.2, 0, -0.06, south + 2.2)
    profile = {"width": 40, "height": 40, "count": 1, "dtype": "float64", "nodata": np.nan}
    with rasterio.open(folder / "z.tif", "w", crs="EPSG:4326", transform=corner, **profile) as file:
        file.write(heights, 1)
    boxes = [shapely.box(west + x, south, west + x + 0.9, south + 1.8) for x in (0, 1)]
    gpd.GeoDataFrame({"name": ["B", "G"]}, geometry=boxes, crs=4326).to_file(folder / "zones.gpkg")


STUDIES = {
    "regions, isozones and rasters": {
        "growth": {"method": "regions"},
        "regions": {"count": 2},
        "area": {"elevation": "z.tif", "drift": ["z.tif"]},
        "idf": {"ratios": "isozones", "zones": "zones.gpkg"},
    },
    "influence and ordinary kriging": {
        "growth": {"method": "influence", "distribution": "glo"},
        "index": {"method": "ordinary", "variogram": "spherical"},
        "idf": {"ratios": "koutsoyiannis"},
        "climate": {"rate": 7},
    },
    "forgex and inverse distance": {"growth": {"method": "forgex"}, "index": {"method": "idw"}},
}


@pytest.mark.parametrize("name", STUDIES)
def test_every_method_agrees(opened, page_of, tmp_path, monkeypatch, name):
    world = World(size=2)
    write_inputs(tmp_path, world)
    monkeypatch.chdir(tmp_path)
    recording = 0 if "isozones" in name else 4
    atlas = regional.fit(study(*world.network(24, recording=recording), **STUDIES[name]))
    page, points = opened(page_of(atlas)), scattered(atlas, 16, 0.6)
    durations = ["1h", "90min", "8h", "24h", "1day"] if recording else DURATIONS
    for climate in ({}, {"year": 2060, "scenario": "ssp3-7.0"}):
        assert_same_depths(page, atlas, points, durations, PERIODS, 1e-6, **climate)
        assert_same_words(page, atlas, points[:5], durations, [2, 100], **climate)


def test_a_scaled_raster_on_the_date_line_agrees(opened, page_of, tmp_path):
    world = World(size=2, south=-18, west=179)
    write_inputs(tmp_path, world)
    atlas = regional.fit(study(*world.network(20), area={"drift": [tmp_path / "z.tif"]}))
    # This is the index of a study that takes it from a gridded product.
    gauges, field = atlas.stations, atlas.model.fields[0]
    sites = atlas.model.terrain.sites(gauges["lat"], gauges["lon"])
    index = ScaledDrift.fit(sites, np.log(gauges["mean"].to_numpy()), np.full(20, 0.001))
    atlas.model.fields[0] = replace(field, index=index)
    page, points = opened(page_of(atlas)), scattered(atlas, 8, 0.3)
    assert_same_depths(page, atlas, points, DURATIONS, PERIODS, 1e-6)
    assert_same_words(page, atlas, points, DURATIONS, [10])
    browser.search(page, "-17, -179.6")
    assert page.is_visible("#headline")
    assert page.is_visible(".marker")
