"""The page's scripts repeat the package's formulas. These tests hold the two together."""

import re
from dataclasses import replace
from pathlib import Path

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
from regional.idf.shape import held, limited_slopes
from regional.idf.splines import KNOT_MINUTES
from regional.report.explorer.constants import constants
from regional.report.explorer.scripts import modules
from regional.report.explorer.tabulated import family_table
from regional.spatial.growth import log_growth
from regional.spatial.scaled_drift import ScaledDrift
from tests import browser
from tests.synthetic import World, study

PERIODS = [2, 10, 100, 10_000]
DURATIONS = ["10min", "20min", "1h", "90min", "8h", "24h", "1day"]
ANY_DURATIONS = ["1min", "3min", "7.5min", "67min", "1000min", *DURATIONS]
CLIMATES = [{}, {"year": 2075, "scenario": "ssp5-8.5"}]
BLUMENAU = (-26.9194, -49.0661)
OLD_ATLASES = sorted((Path(__file__).parents[2] / "atlas").glob("format_[12]/*.nc"))
SMALL = World(size=2)

_CELLS = """return ask.climates.flatMap(({ year, scenario }) => ask.points.flatMap((point) => {
  const place = new Place(...point);
  const climate = year && climateOf(year, scenario);
  return place.depths(ask.durations.map(parseDuration), ask.periods, climate).flatMap((row) =>
    row.cells.map((cell) => ({
      depth: cell.depth, lower: cell.depth / cell.spread, upper: cell.depth * cell.spread,
      factor: cell.climateFactor, region: place.region, basis: row.basis,
      nearest_gauge_km: +row.support.km.toFixed(1), station_years: row.support.years,
      gauge_duration: durationName(row.support.duration),
      warming_c: +row.warming.toFixed(2), rate_pct_per_c: +row.rate.toFixed(1),
      note: cell.notes.map((note) => worded(note, "en")).join(" "),
    })));
}));"""


@pytest.fixture(scope="module")
def page(south):
    return browser.Scripts(south)


def scattered(atlas, count, degrees):
    gauges = atlas.stations.sample(count, replace=True, random_state=1)[["lat", "lon"]]
    return gauges.to_numpy() + np.random.default_rng(1).uniform(-degrees, degrees, (count, 2))


def assert_agreement(atlas, points, durations, periods=PERIODS, within=1e-5, climates=CLIMATES):
    """Every depth, bound and climate factor, and all that is said of them. Gives the table."""
    asked = {"durations": durations, "periods": periods, "climates": climates}
    found = pd.DataFrame(
        browser.ask(browser.Scripts(atlas), _CELLS, points=points.tolist(), **asked)
    )
    lat, lon, *height = points.T
    question = lat, lon, height[0] if height else None, durations, periods

    numbers = [atlas.depths(*question, **climate) for climate in climates]
    expected = np.array([[one.depth, one.lower, one.upper, one.climate.factor] for one in numbers])
    for name, values in zip(
        ["depth", "lower", "upper", "factor"], expected.swapaxes(0, 1), strict=True
    ):
        np.testing.assert_allclose(found.pop(name), values.ravel(), rtol=within, err_msg=name)

    table = pd.concat([atlas.idf(*question, **climate) for climate in climates], ignore_index=True)
    for own, theirs in zip(found.pop("note"), table["note"], strict=True):
        # In any order, and the page writes 5min with a space.
        assert sorted(own.replace("\xa0", "").split()) == sorted(theirs.split())
    assert found.to_dict("list") == table[list(found)].to_dict("list")
    return table


def test_the_demo_agrees_inside_and_outside_its_network(south):
    durations = [*ANY_DURATIONS, "30h", "48h", "100h", "2day", "4day", "5day"]
    periods, climates = [1.01, 1.7, 33, 777, 10_000], [*CLIMATES, {"year": 1980}]
    table = assert_agreement(south, scattered(south, 16, 2.5), durations, periods, 1e-6, climates)
    assert {"observed", "scaled", "brazil"} <= set(table["basis"])


def test_towns_print_the_same_equation(page, south):
    points = towns().query("state in ['RS', 'SC'] and country == 'BR'")[["lat", "lon"]].head(8)
    expected = [south.equations(*point)["equation"].item() for point in points.to_numpy()]
    assert browser.equations(page, points) == expected


def test_catchments_agree(page, south):
    future = {"year": 2050, "scenario": "ssp2-4.5"}
    areas = [{"km2": km2, "reduction": name} for name in FORMULAS for km2 in (5, 300, 40_000)]
    body = """const { place, climate } = curvesAt(ask.point);
      return ask.areas.map((area) => new Curves(place, climate, area)
        .depths(ask.durations.map(parseDuration), ask.periods)
        .map((row) => row.cells.map((cell) => cell.depth)));"""
    asked = {"point": BLUMENAU, "areas": areas, "durations": ANY_DURATIONS, "periods": PERIODS}
    for area, found in zip(areas, browser.ask(page, body, **asked, **future), strict=True):
        curves = regional.over_area(south.at(*BLUMENAU, **future), *area.values())
        np.testing.assert_allclose(found, curves.depths(ANY_DURATIONS, PERIODS).depth[0], rtol=1e-6)


def test_storms_agree(page, south):
    body = """const { stormOf, swmmSeries } = await import("explorer/design/storm.js");
      const curves = curvesAt(ask.point);
      return ask.storms.map((one) => {
        const [duration, step] = [one.duration, one.step].map((t) => t && parseDuration(t));
        const storm = stormOf(curves, { ...one, duration, step, period: 25 });
        return [storm.blocks.map(Object.values), swmmSeries(storm, "a")];
      });"""
    storms = [
        {"duration": duration, "step": step, "pattern": pattern}
        | {"peak": peak if pattern in ("alternating", "chicago") else 0.5}
        for duration, step, peak in [("2h", None, 0.5), ("24h", None, 0.3), ("20min", "1min", 0.75)]
        for pattern in PATTERNS
    ]
    found = browser.ask(page, body, point=BLUMENAU, storms=storms)
    for storm, (blocks, swmm) in zip(storms, found, strict=True):
        expected = south.at(*BLUMENAU).storm(return_period=25, **storm)
        np.testing.assert_allclose(blocks, expected, atol=0.013, err_msg=str(storm))
        table = pd.DataFrame(blocks, columns=expected.columns)
        assert swmm == regional.swmm_series(table, "mm", "a")


def test_every_family_is_read_well_from_its_table(page):
    rng, periods = np.random.default_rng(0), [1.2, 2, 30, 1000]
    lcv, skewness = rng.uniform(0.08, 0.3, 20), rng.uniform(-0.1, 0.3, 20)
    body = """const { growthFromRatios } = await import("explorer/model/growth.js");
      const exact = (mean) => ({ mean, variance: 0 });
      return ask.tables.map((table) => ask.ratios.map(([t, t3]) => ask.periods.map((period) =>
        growthFromRatios(table, "median", exact(Math.log(t)), exact(t3), period).mean)));"""
    names = "gev", "glo", "gno", "pe3", "gpa", "gum", "exp", "gam"
    tables = [
        {key: np.ravel(value).squeeze().tolist() for key, value in family_table(name).items()}
        for name in names
    ]
    ratios = np.c_[lcv, skewness].tolist()
    found = browser.ask(page, body, tables=tables, ratios=ratios, periods=periods)
    for name, growth in zip(names, found, strict=True):
        expected = log_growth(lcv, skewness, non_exceedance(periods), name, "median")
        np.testing.assert_allclose(growth, expected, atol=1e-5, err_msg=name)


def test_the_limits_of_shape_agree_where_they_bind(page):
    rng, knots = np.random.default_rng(0), len(KNOT_MINUTES)
    slopes = rng.normal([[0.4], [0], [0]], [[0.4], [0.3], [0.05]], (30, 3, knots))
    values, depths = rng.normal(0, 0.5, (2, 30, knots))
    depths = (depths + 0.6).cumsum(axis=1)
    body = """const { limitedSlopes, held } = await import("explorer/model/shape.js");
      return ask.slopes.map((slopes, i) => [
        ...limitedSlopes(slopes, 60),
        ...[false, true].map((both) => held(ask.values[i], ask.depths[i], ask.minutes, 3, both)),
      ]);"""
    asked = {"slopes": slopes, "values": values, "depths": depths, "minutes": KNOT_MINUTES}
    found = browser.ask(page, body, **{name: one.tolist() for name, one in asked.items()})
    expected = [
        *limited_slopes(*slopes.swapaxes(0, 1), 60),
        *(
            held(values[..., None], depths[..., None], KNOT_MINUTES, 3, both)[..., 0]
            for both in (False, True)
        ),
    ]
    np.testing.assert_allclose(found, np.stack(expected, axis=1), atol=1e-12)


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


def fitted(stations, maxima, **sections):
    sections["regions"] = {"simulations": 50, "count": 1} | sections.get("regions", {})
    return regional.fit(study(stations, maxima, **sections))


RASTERS = {"elevation": "z.tif", "drift": ["z.tif"]}
# The world, its recording gauges, the durations to ask for, and the settings.
STUDIES = {
    "daily gauges in Brazil": (SMALL, 0, ANY_DURATIONS, {}),
    "daily gauges abroad": (World(size=2, south=40, west=5), 0, ANY_DURATIONS, {}),
    "recorders, rasters and the median": (
        SMALL, 6, ANY_DURATIONS,
        {"area": RASTERS, "index": {"statistic": "median"}, "growth": {"distribution": "pe3"}},
    ),
    "regions, isozones and rasters": (
        SMALL, 0, DURATIONS,
        {
            "growth": {"method": "regions", "distribution": "kap"},
            "regions": {"count": 2},
            "area": RASTERS,
            "idf": {"ratios": "isozones", "zones": "zones.gpkg"},
        },
    ),
    "influence, ordinary kriging and Koutsoyiannis": (
        SMALL, 16, DURATIONS[2:],
        {
            "growth": {"method": "influence", "distribution": "glo"},
            "index": {"method": "ordinary", "variogram": "spherical"},
            "idf": {"ratios": "koutsoyiannis"},
            "climate": {"rate": 7},
        },
    ),
    "forgex and inverse distance": (
        SMALL, 16, ANY_DURATIONS, {"growth": {"method": "forgex"}, "index": {"method": "idw"}},
    ),
    "gamlss and Pfafstetter": (
        SMALL, 4, [*DURATIONS, "48h", "3day"],
        {
            "growth": {"method": "gamlss", "family": "gamma"},
            "idf": {
                "ratios": "pfafstetter",
                "parameters": {"a": 0.4, "b": 22, "c": 20, "beta": [0, 0.08, 0.08, 0.08]},
            },
        },
    ),
    "Bell": (SMALL, 0, DURATIONS, {"idf": {"ratios": "bell", "daily_factor": 1.1}}),
}  # fmt: skip


@pytest.mark.parametrize("name", STUDIES)
def test_every_method_agrees(tmp_path, monkeypatch, name):
    world, recording, durations, sections = STUDIES[name]
    write_inputs(tmp_path, world)
    monkeypatch.chdir(tmp_path)
    atlas = fitted(*world.network(16, recording=recording), **sections)
    points = np.c_[scattered(atlas, 8, 0.8), np.linspace(0, 2500, 8)]
    assert_agreement(atlas, points if "recorders" in name else points[:, :2], durations)


@pytest.mark.parametrize("ratios", ["auto", "cetesb"])
def test_patches_agree_near_and_far_from_the_recorders(monkeypatch, ratios):
    for name, gauges in {"WHOLE_UP_TO": 20, "CORE": 12, "PATCH": 18}.items():
        monkeypatch.setattr(f"regional.spatial.patches.{name}", gauges)
    stations, maxima = World(size=12).network(36, recording=36)
    western = maxima["station"].isin(stations.nsmallest(4, "lon")["station"])
    atlas = fitted(
        stations, maxima[western | (maxima["duration"] == "1day")], idf={"ratios": ratios}
    )
    assert len(atlas.model.index_field.patches) == 3
    table = assert_agreement(atlas, scattered(atlas, 24, 0.5), DURATIONS)
    assert table["basis"].str.startswith("observed+").any()


def test_recording_gauges_alone_agree():
    stations, maxima = SMALL.network(10, recording=10)
    atlas = fitted(stations, maxima[maxima["duration"].isin(["1h", "6h"])])
    assert_agreement(atlas, scattered(atlas, 4, 0.5), ANY_DURATIONS)


def test_named_ratios_agree_between_the_knots_of_their_table():
    atlas = fitted(*SMALL.network(10), idf={"ratios": "brazil"})
    assert_agreement(atlas, scattered(atlas, 4, 0.5), ANY_DURATIONS[2:], [1.7, 33, 777], 1e-3)


def test_a_scaled_raster_on_the_date_line_agrees(tmp_path):
    world = World(size=2, south=-18, west=179)
    write_inputs(tmp_path, world)
    settings = {"area": {"drift": [tmp_path / "z.tif"]}, "index": {"method": "idw"}}
    atlas = fitted(*world.network(12), **settings)
    # This is the index of a study that takes it from a gridded product.
    gauges, (named,) = atlas.stations, atlas.model.named
    sites = atlas.model.terrain.sites(gauges["lat"], gauges["lon"])
    index = ScaledDrift.fit(sites, np.log(gauges["mean"].to_numpy()), np.full(12, 0.001))
    atlas.model.named[0] = replace(named, index=replace(named.index, map=index))
    assert_agreement(atlas, scattered(atlas, 8, 0.3), DURATIONS)


@pytest.mark.parametrize("path", OLD_ATLASES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_an_old_atlas_keeps_its_answers(path):
    atlas = regional.Atlas.open(path)
    assert_agreement(atlas, scattered(atlas, 8, 1), DURATIONS)


def test_a_page_holds_one_models_scripts_and_every_constant_that_they_read():
    new, old = modules(legacy=False), modules(legacy=True)
    assert not any(name.startswith("legacy/") for name in new)
    assert "legacy/ladder.js" in old
    assert "explorer/model/moments.js" not in old
    for code in (new | old).values():
        assert set(constants([code])) == set(re.findall(r"constants\W+([\w.]+)", code))
