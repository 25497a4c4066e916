import numpy as np
import pandas as pd
import pytest

from regional.errors import InputError
from regional.idf.storms import hyetograph


def percent(minutes):
    return np.full(len(minutes), 100.0)


@pytest.mark.parametrize("quartile", [1, 2, 3, 4])
def test_huff_s_storms_are_the_published_ones(shared, quartile):
    published = pd.read_csv(shared / "data/world/storm_patterns/huff_point_median.csv")
    storm = hyetograph(percent, 200, 10, f"huff{quartile}")
    assert storm["cumulative_mm"].tolist() == published[f"q{quartile}"][1:].tolist()


@pytest.mark.parametrize(("minutes", "quartile"), [(360, 1), (720, 2), (1440, 3), (2880, 4)])
def test_the_usual_quartile_gets_the_most_rain(minutes, quartile):
    assert hyetograph(percent, minutes, minutes / 4, "huff")["depth_mm"].argmax() + 1 == quartile


def test_the_type_ii_storm_is_the_published_one(shared):
    published = pd.read_csv(shared / "data/world/storm_patterns/nrcs_type_ii.csv")
    storm = hyetograph(percent, 1440, 6, "nrcs-ii")
    assert storm["cumulative_mm"].tolist() == pytest.approx(
        100 * published["cumulative_fraction"][1:]
    )


def test_a_shorter_type_ii_storm_is_its_wettest_part_and_says_so(atlas):
    curves = atlas.at(-26, -52)
    storm = curves.storm("6h", 25, "6min", "nrcs-ii")
    assert storm["depth_mm"].sum() == pytest.approx(curves.table("6h", 25)["depth_mm"][0], abs=1e-3)
    # The wettest 6 minutes hold 13.7 % of the day, and the wettest 6 h about 70.7 %.
    assert storm["depth_mm"].max() / storm["depth_mm"].sum() == pytest.approx(
        0.137 / 0.707, rel=0.01
    )
    assert "part_of_pattern" in [note.code for note in storm.attrs["notes"]]


def test_what_a_fixed_pattern_cannot_do_is_refused():
    with pytest.raises(InputError, match="its own peak"):
        hyetograph(percent, 120, 10, "huff1", peak=0.3)
    with pytest.raises(InputError, match="24 h at most"):
        hyetograph(percent, 2880, 60, "nrcs-ii")


def test_a_storm_of_an_odd_length_still_has_blocks_of_whole_seconds(atlas):
    storm = atlas.at(-26, -52).storm("47min", 10)
    assert (storm["end_min"] * 60).tolist() == pytest.approx(470 * np.arange(1, 7))
