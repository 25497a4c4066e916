"""Equations and sheets of structures, as people type them."""

import pytest

from regional.design.sheet_reading import read_sheet
from regional.errors import InputError
from regional.io.equations import read_other


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Duration From Min,Duration To Min,Start Year,End Year", "5,120"),
        ("duration_from_min,duration_to_min,start_year,end_year", "5 min,120 min"),
    ],
)
def test_an_equation_keeps_its_range_and_years(tmp_path, titles, cells):
    (path := tmp_path / "equation.csv").write_text(
        f"K,a,b,c,{titles}\n1239.5,0.15,20,0.74,{cells},1950,1980\n"
    )
    other = read_other(str(path))
    assert other.segments[0].minutes == (5, 120) and other.years == (1950, 1980)


def test_a_cell_may_repeat_its_titles_unit_and_no_other(tmp_path):
    (path := tmp_path / "road.csv").write_text(
        "point,lat,lon,area_km2,C,length_km,drop_km\n"
        "B1,-27,-50,1,0.6,2 km,0.04\nB2,-27,-50.1,1,0.6,2 m,0.04\n"
    )
    good, bad = read_sheet(path).requests
    assert (good.drainage.length_km, good.drainage.drop_m) == pytest.approx((2, 40))
    assert isinstance(bad.fault, InputError)
