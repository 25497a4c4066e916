import numpy as np
import pytest

from regional.errors import InputError
from regional.geography.coordinates import (
    format_degrees,
    from_projected,
    likely_slip,
    parse_degrees,
    parse_position,
    to_utm,
)


@pytest.mark.parametrize(
    "text",
    [
        "-26.925",
        "-26,925",
        "−26,925°",
        "26,925 S",
        "S 26.925",
        "26°55'30\"S",
        "26º55’30” sul",
        "26° 55' 30'' S",
        "-26 55 30",
        "-26:55:30,0",
        "26°55,5'S",
        "-26°55′30″ S",
    ],
)
def test_a_latitude_in_any_form(text):
    assert parse_degrees(text, "lat") == pytest.approx(-26.925)


@pytest.mark.parametrize(
    "text", ["", "nan", "95", "26°61'S", "26.5°30'", "-26 N", "49 W", "-26.919.400", "7020997"]
)
def test_what_is_no_latitude_is_refused(text):
    with pytest.raises(InputError, match="not a latitude"):
        parse_degrees(text, "lat")


def test_the_sign_of_less_than_a_degree_is_kept():
    assert parse_degrees("-0°30'", "lat") == -0.5


def test_written_degrees_read_back_within_half_a_second():
    for value in [*np.random.default_rng(1).uniform(-180, 180, 200), -49.99999]:
        text = format_degrees(value, "lon", "NSLO")
        assert parse_degrees(text, "lon") == pytest.approx(value, abs=0.5 / 3600)


@pytest.mark.parametrize(
    "text",
    [
        "-26.925, -49.5",
        "-26.925,-49.5",
        "-26,925; -49,5",
        "-26,925, -49,5",
        "(-26.925 -49.5)",
        "26°55'30\"S 49°30'00\"W",
        "26°55'30\"S49°30'O",
        "W 49 30 S 26 55 30",
        "-26 55 30 -49 30 00",
    ],
)
def test_a_pair_in_one_text(text):
    assert parse_position(text) == pytest.approx((-26.925, -49.5))


def test_a_name_is_no_position_and_a_doubtful_pair_is_refused():
    assert parse_position("Blumenau, SC") is None
    with pytest.raises(InputError, match="more than one"):
        parse_position("26 55 49 30")


def test_utm_gives_the_definition_s_own_points():
    # Zone 22's meridian is 51° W. The meridian arc to 30° on GRS 80 is 3,320,113.398 m.
    northing = 10_000_000 - 0.9996 * 3_320_113.398
    for crs in ("EPSG:31982", "31982", "UTM 22S", "22J", "SIRGAS 2000 / UTM zone 22S"):
        assert from_projected(500_000, northing, crs) == pytest.approx((-30, -51), abs=1e-7)
    assert to_utm(-30, -51) == (pytest.approx(500_000), pytest.approx(northing, abs=0.01), "22S")


@pytest.mark.parametrize(
    ("x", "y"), [("692015,0", "7020997,0"), ("692.015", "7.020.997"), ("692 015 mE", "7,020,997.0")]
)
def test_projected_coordinates_with_any_marks(x, y):
    assert from_projected(x, y, "EPSG:31982") == from_projected(692015, 7020997, "EPSG:31982")


@pytest.mark.parametrize(
    ("x", "y", "crs", "said"),
    [
        (7020997, 692015, "EPSG:31982", "swapped"),
        (-49.06, -26.9, "EPSG:31982", "outside the area"),
        (692015, 7020997, "SIRGAS", "not a coordinate system"),
        (692015, 7020997, "EPSG:4674", "not a longitude"),
    ],
)
def test_wrong_projected_coordinates_are_refused(x, y, crs, said):
    with pytest.raises(InputError, match=said):
        from_projected(x, y, crs)


def test_a_lost_sign_or_a_swap_is_suggested():
    def covered(lat, lon):
        return -34 < lat < -25 and -58 < lon < -48

    assert "lost: try latitude -26.9, longitude -49.1" in likely_slip(-26.9, 49.1, covered)
    assert "swapped: try latitude -26.9, longitude -49.1" in likely_slip(-49.1, -26.9, covered)
    assert likely_slip(10, 10, covered) is None
