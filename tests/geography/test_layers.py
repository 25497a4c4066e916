import pytest
import shapely
from pyproj import Geod

from regional.errors import InputError
from regional.geography.layers import LAYERS, Box, countries_at, layer, outline
from regional.geography.shape_files import DATA
from regional.geography.towns import towns

SOUTH = (-58, -34, -47, -25)


def km2(shape):
    return abs(Geod(ellps="WGS84").geometry_area_perimeter(shapely.orient_polygons(shape))[0]) / 1e6


@pytest.mark.parametrize(
    ("code", "official"), [("BR", 8_510_000), ("BR-SC", 95_730), ("US-CO", 269_600)]
)
def test_outlines_have_their_official_areas(code, official):
    assert km2(outline(code)) == pytest.approx(official, rel=0.02)


def test_brazil_s_states_fill_it_and_hold_their_towns():
    seats = towns().query("country == 'BR'")
    states = {state: outline(f"BR-{state}") for state in seats["state"].unique()}
    assert len(states) == 27
    assert sum(map(km2, states.values())) == pytest.approx(km2(outline("BR")), rel=1e-3)
    points = shapely.points(seats["lon"], seats["lat"])
    assert shapely.dwithin(seats["state"].map(states), points, 0.3).mean() > 0.999


@pytest.mark.parametrize("name", LAYERS)
def test_a_layer_is_clipped_to_its_box(name):
    shape = layer(name, SOUTH, tolerance=0.01)
    assert shape.length > 1
    assert shapely.box(*SOUTH).buffer(1e-6).covers(shape)


def test_neither_the_frame_nor_a_border_is_a_coast():
    assert layer("coast", Box.around(-25.6, -54.6, 200)).is_empty
    assert layer("borders", Box.around(-25.6, -54.6, 200)).length > 3


def test_a_box_may_cross_the_date_line():
    land = layer("land", (176, -20, 183, -15))
    assert land.bounds[0] < 178 and land.bounds[2] > 181
    assert km2(land) == pytest.approx(18_270, rel=0.1)  # Fiji


def test_points_name_their_countries():
    assert countries_at([-26.9, -34.0], [-49.1, -56.1]) == ["BR", "UY"]
    assert countries_at(-30, -30) == []
    with pytest.raises(InputError, match="BR-XX"):
        outline("BR-XX")


def test_the_geography_is_small():
    assert sum(file.stat().st_size for file in DATA.iterdir()) < 3e6
