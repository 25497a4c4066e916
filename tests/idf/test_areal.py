import numpy as np
import pytest

from regional.errors import InputError
from regional.idf.areal import FORMULAS, areal_factor
from regional.idf.catchments import over_area

DURATIONS = [f"{minutes}min" for minutes in (5, 6, 8, 10, 17, 30, 60, 100, 180, 400, 720, 1440)]


@pytest.mark.parametrize(
    ("name", "minutes", "expected"),
    [
        ("dnit", [60, 1440], [0.940, 0.940]),
        ("leclerc-schaake", [60, 1440], [0.893, 0.972]),
        ("koutsoyiannis", [60, 1440], [0.796, 0.933]),
        ("arr", [60], [0.771]),
        ("none", [60], [1]),
    ],
)
def test_the_formulas_give_their_check_values(name, minutes, expected):
    assert areal_factor(100, minutes, 100, name) == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize("name", FORMULAS)
@pytest.mark.parametrize("km2", [0.01, 30, 1000, 50_000])
def test_reduced_depths_stay_consistent_and_below_the_point_s(atlas, name, km2):
    point = atlas.at(-26, -52)
    found = over_area(point, km2, name).depths(DURATIONS, [2, 10, 100, 1000])
    assert (np.diff(found.depth, axis=1) >= -1e-9).all()
    assert (np.diff(found.intensity, axis=1) <= 1e-9).all()
    assert (np.diff(found.depth, axis=2) >= 0).all()
    assert (found.depth <= point.depths(DURATIONS, [2, 10, 100, 1000]).depth).all()


def test_a_table_shows_the_factor_that_it_used(atlas):
    point = atlas.at(-26, -52)
    table, before = over_area(point, 100).table("1h,24h", 25), point.table("1h,24h", 25)
    assert table["areal_factor"].tolist() == pytest.approx([0.893, 0.972], abs=5e-4)
    for column in ("depth_mm", "lower_mm", "upper_mm", "intensity_mm_h"):
        assert (table[column] / before[column]).tolist() == pytest.approx(
            table["areal_factor"], abs=1e-4
        )


def test_a_raised_factor_is_noted_and_is_the_same_whatever_else_is_asked(atlas):
    curves = over_area(atlas.at(-26, -52), 1000, "arr")
    alone, among = curves.table("5min", 100), curves.table(None, 100)
    assert alone["areal_factor"][0] > areal_factor(1000, 5, 100, "arr")
    assert "is raised" in alone["note"][0]
    assert alone["depth_mm"][0] == among["depth_mm"][0]


def test_use_beyond_a_formula_s_range_is_noted_only_there(atlas):
    point = atlas.at(-26, -52)
    notes = over_area(point, 100).table("10min,1h", 10)["note"]
    assert ["derived for 30min to 24h" in note for note in notes] == [True, False]
    assert "0 to 1000 km²" in over_area(point, 2000).table("1h", 10)["note"][0]


@pytest.mark.parametrize("km2", [0, -5, float("nan"), 1.2e8])
def test_an_impossible_area_is_refused(km2):
    with pytest.raises(InputError, match="no area"):
        areal_factor(km2, 60)
