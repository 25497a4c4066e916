"""The default study area, and the examples' outlines."""

import numpy as np
import pandas as pd
import pytest

import regional
from regional.geography.towns import towns
from regional.io.vectors import read_polygons
from regional.network.area import default_area
from regional.spatial.zones import buffered_hull, inside


def holds(shape, lat, lon):
    return bool(inside(shape, np.array([lat]), np.array([lon]))[0])


def test_the_default_area_leaves_out_the_sea():
    # Porto Alegre, Curitiba, Rio de Janeiro and Florianópolis: their hull spans a bight.
    lat, lon = np.array([[-30.03, -25.43, -22.91, -27.6], [-51.23, -49.27, -43.17, -48.55]])
    area = default_area(lat, lon)
    assert holds(buffered_hull(lat, lon), -25.5, -46.5)
    assert not holds(area, -25.5, -46.5)
    assert holds(area, -26.92, -49.07)
    assert inside(area, lat, lon).all()


def test_a_gauge_on_an_undrawn_island_stays_inside():
    lat = np.array([-30.03, -25.43, -22.91, -27.6, -26.0])
    lon = np.array([-51.23, -49.27, -43.17, -48.55, -45.0])
    area = default_area(lat, lon)
    assert inside(area, lat, lon).all()
    assert not holds(area, -25.5, -46.5)


def test_a_network_at_sea_keeps_its_hull():
    lat, lon = np.array([[-20.0, -21, -20.5], [-20.0, -20, -21]])
    assert default_area(lat, lon).equals(buffered_hull(lat, lon))


def test_the_default_area_crosses_the_date_line():
    # Suva, Nadi, Labasa and Taveuni, in Fiji.
    lat, lon = np.array([[-18.1, -17.8, -16.43, -16.8], [178.45, 177.45, 179.38, -179.95]])
    area = default_area(lat, lon)
    assert inside(area, lat, lon).all()
    assert area.bounds[2] - area.bounds[0] < 6
    assert not holds(area, -17.2, 179.0)


@pytest.mark.parametrize(("name", "states"), [("southern-brazil", "RS|SC"), ("brazil", "")])
def test_an_example_holds_its_towns_and_no_neighbours(name, states):
    inputs = regional.example_folder(name) / "inputs"
    (area,) = read_polygons(inputs / "outline.geojson", None).values()
    seats = towns().query("country == 'BR'")
    for places in (seats[seats["state"].str.match(states)], pd.read_csv(inputs / "stations.csv")):
        assert inside(area, places["lat"].to_numpy(), places["lon"].to_numpy()).mean() > 0.999
    assert not holds(area, -31.71, -55.98)  # Tacuarembó, Uruguay
    assert not holds(area, -27.49, -55.12)  # Oberá, Argentina
    assert not holds(area, -30.0, -49.5)  # the Atlantic
