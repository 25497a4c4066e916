"""The ways of saying where, and catchments, through the commands."""

import io

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from pyproj import Transformer

import regional
from regional.cli import app
from regional.geography.location import area_km2

ATLAS = "southern-brazil"
ONE = ("--durations", "2h", "--return-periods", 25, "--format", "csv")
LAT, LON = -26.925, -49.075
EAST, NORTH = Transformer.from_crs(4674, 31982, always_xy=True).transform(LON, LAT)


def table(result):
    assert result.status == 0, result.err
    return pd.read_csv(io.StringIO(result.out))


@pytest.fixture
def basins(tmp_path):
    """Two squares in UTM, of 120 and 900 km²."""
    shapes = [
        shapely.Point(EAST, NORTH).buffer(np.sqrt(km2) * 500, cap_style="square")
        for km2 in (120, 900)
    ]
    path = tmp_path / "bacias.gpkg"
    gpd.GeoDataFrame(
        {"bacia": ["Garcia", "Itajaí"], "area_km2": [1, 2]}, geometry=shapes, crs=31982
    ).to_file(path)
    return path


@pytest.mark.parametrize(
    "where",
    [
        ("--lat", "-26,925", "--lon", "-49,075"),
        ("--lat", "26°55'30\"S", "--lon", "49°04'30\"O"),
        ("--x", f"{EAST:.2f}".replace(".", ","), "--y", NORTH, "--crs", "EPSG:31982"),
        ("--place", "26°55'30\"S 49°04'30\"W"),
    ],
)
def test_one_place_has_one_depth_however_it_is_given(cli, where):
    expected = regional.example(ATLAS).idf(LAT, LON, None, "2h", 25)["depth_mm"][0]
    assert table(cli("idf", ATLAS, *where, *ONE))["depth_mm"][0] == pytest.approx(
        expected, abs=1e-3
    )


def test_a_town_is_named_with_its_state_and_position(cli):
    result = cli("idf", ATLAS, "--place", "BLUMENAU", *ONE)
    assert "Blumenau, SC, latitude -26.9194, longitude -49.0661" in result.err
    assert table(result)["point"][0] == "Blumenau, SC"


def test_every_query_takes_the_same_ways_of_saying_where():
    import typer

    commands = typer.main.get_command(app).commands
    ways = {
        "--place",
        "--lat",
        "--lon",
        "--x",
        "--y",
        "--crs",
        "--points",
        "--area",
        "--area-km2",
        "--year",
        "--scenario",
        "--warming",
    }
    for name in ("idf", "storm", "lookup", "memo"):
        assert ways <= {option.opts[0] for option in commands[name].params}


@pytest.mark.parametrize(
    ("where", "said"),
    [
        (("--place", "Bom Jesus"), "Bom Jesus, RS"),
        (("--place", "Blumen"), "no town is called"),
        (("--place", "Blumenau", "--lat", -27, "--lon", -49), "given twice"),
        (("--x", EAST, "--y", NORTH), "--crs"),
        (("--lat", NORTH, "--lon", EAST), "--crs"),
        (("--place", "Blumenau", "--reduction", "dnit"), "needs an area"),
        (("--place", "Blumenau", "--area-km2", "many"), "not a number"),
    ],
)
def test_a_doubtful_place_is_refused(cli, where, said):
    result = cli("idf", ATLAS, *where)
    assert (result.status, result.out) == (2, "")
    assert said in result.err


def test_a_point_without_a_number_gets_the_likely_slip(cli):
    assert "minus sign seems to be lost" in cli("idf", ATLAS, "--lat", -LAT, "--lon", LON).err
    swapped = cli(
        "storm", ATLAS, "--lat", LON, "--lon", LAT, "--duration", "1h", "--return-period", 5
    )
    assert "swapped: try latitude -26.925, longitude -49.075" in swapped.err


def test_an_area_at_a_point_prints_its_formula_and_factor(cli):
    result = cli(
        "idf", ATLAS, "--place", "Blumenau", "--area-km2", "100,0", "--durations", "10min,1h"
    )
    assert "100 km². Areal factor: Leclerc and Schaake (1972)" in result.out
    assert "0.893" in result.out
    assert "extrapolated" in result.err


def test_a_polygon_is_averaged_and_then_reduced(cli, basins):
    found = table(cli("idf", ATLAS, "--area", basins, *ONE))
    assert found["point"].tolist() == ["Garcia", "Itajaí"]
    assert found["area_km2"].tolist() == pytest.approx([120, 900], rel=1e-3)
    steps = np.linspace(-14_750, 14_750, 60)
    lon, lat = Transformer.from_crs(31982, 4326, always_xy=True).transform(
        *np.meshgrid(EAST + steps, NORTH + steps)
    )
    mean = regional.example(ATLAS).depths(lat.ravel(), lon.ravel(), None, "2h", 25).depth.mean()
    decay = 1.1 * 2**0.25
    factor = 1 - np.exp(-decay) + np.exp(-decay - 0.00386 * 900)
    assert found["depth_mm"][1] == pytest.approx(mean * factor, rel=1e-3)


def test_polygons_given_as_points_keep_their_numbers_and_get_a_note(cli, basins):
    found = table(cli("idf", ATLAS, "--points", basins, *ONE))
    point = regional.example(ATLAS).idf(LAT, LON, None, "2h", 25)["depth_mm"][0]
    assert found["depth_mm"].tolist() == pytest.approx([point] * 2, rel=1e-4)
    assert found["note"].str.contains("for one point").all()


def test_the_lookup_and_the_storm_agree_with_a_catchment_s_table(cli):
    where = (ATLAS, "--place", "Blumenau", "--area-km2", 120)
    depth = table(cli("idf", *where, *ONE))["depth_mm"][0]
    rated = table(cli("lookup", *where, "--depth", depth, "--duration", "2h", "--format", "csv"))
    storm = table(
        cli("storm", *where, "--duration", "2h", "--return-period", 25, "--format", "csv")
    )
    assert rated["return_period"][0] == pytest.approx(25, rel=0.01)
    assert storm["depth_mm"].sum() == pytest.approx(depth, abs=2e-3)


def test_a_hole_is_no_part_of_an_area():
    outer, hole = shapely.box(0, 0, 1, 1), shapely.box(0.25, 0.25, 0.75, 0.75)
    assert area_km2(outer - hole) == pytest.approx(0.75 * 12_308.8, rel=1e-3)
