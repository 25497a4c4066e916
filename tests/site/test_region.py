"""Which estimate a gauge gets."""

import numpy as np
import pandas as pd
import pytest

import regional
from regional.site.file import read_site
from tests.synthetic import World, daily_rain, hidroweb

DEPTHS = np.random.default_rng(0).gumbel(90, 24, 30).round(1)


def study(station="X", **sections):
    maxima = pd.DataFrame({"year": 1990 + np.arange(30), "duration": "1day", "depth_mm": DEPTHS})
    return {"data": {"maxima": maxima.assign(station=station)}} | sections


def one(settings, atlas=None):
    return regional.study_sites(settings, atlas)[0]


def test_a_known_code_gives_the_name_the_position_and_the_national_atlas():
    found = one(study("2854003"))
    assert (found.name, round(found.model.lat, 2)) == ("2854003 GIRUA", -28.05)
    assert found.recommended == "joined"
    assert found.estimates["estimate"].unique().tolist() == ["joined", "gauge", "atlas"]
    assert found.idf.set_index("duration")["basis"]["1h"].iloc[0] == "observed"


@pytest.mark.parametrize(
    ("site", "code"), [({}, "no_position_to_join"), ({"lat": 48, "lon": 11}, None)]
)
def test_without_an_atlas_the_shape_is_shrunk(site, code):
    found = one(study(site=site))
    assert (found.recommended, found.chosen) == ("gauge", "gev:shrunk")
    assert ("no_position_to_join" in {notice.code for notice in found.notices}) == bool(code)


def test_named_ratios_change_only_the_durations_that_the_gauge_lacks():
    plain, named = (one(study("2854003", **idf)) for idf in ({}, {"idf": {"ratios": "cetesb"}}))
    assert named.recommended == "joined"
    day = plain.curves.table("1day", 100)["depth_mm"].item()
    table = named.curves.table("1day,24h,1h", 100)
    assert table["depth_mm"].tolist() == pytest.approx([day, 1.14 * day, 1.14 * 0.42 * day])
    assert table["basis"].tolist() == ["observed", "cetesb", "cetesb"]


def test_a_named_procedure_gives_what_release_1_0_gave():
    found = one(study("2854003", site={"distribution": "anderson-darling"}))
    assert (found.recommended, found.chosen) == ("gauge", "glo:lmoments")
    depths = found.curves.table("1h,1day", 100)["depth_mm"].tolist()
    assert depths == pytest.approx([139.1052214228, 290.5288667979], rel=1e-9)


def test_a_stored_study_answers_with_the_joined_curves(atlas, tmp_path):
    (found,) = regional.run_site(study(site={"lat": -26, "lon": -52}), tmp_path, atlas)
    stored = read_site(tmp_path / "site.json").curves.table()
    pd.testing.assert_frame_equal(stored, found.curves.table())
    expected = atlas.with_gauge(-26, -52, found.maxima).table()
    assert stored["depth_mm"].tolist() == pytest.approx(expected["depth_mm"].tolist())


def test_a_gauge_outside_the_given_atlas_stands_alone_and_says_so(atlas):
    lat, lon = World().south + 9, World().west
    found = one(study(site={"lat": lat, "lon": lon}), atlas)
    assert found.recommended == "gauge"
    assert "gauge_outside_atlas" in {notice.code for notice in found.notices}


@pytest.mark.parametrize("option", [("--return-periods", "25"), ("--durations", "1day")])
def test_one_return_period_or_duration_still_has_an_equation(cli, tmp_path, option):
    (tmp_path / "a.csv").write_text(hidroweb(daily_rain()), "latin-1")
    done = cli("site", tmp_path / "a.csv", "--out", tmp_path / "out", "--atlas", "none", *option)
    assert done.status == 0, done.err
    assert "5 to 1440 min, 2 to 100 years" in done.out
    asked = cli("idf", tmp_path / "out", "--equation", *option)
    assert "5 to 1440 min, 2 to 100 years" in asked.out


def test_an_atlas_gives_an_equation_for_one_return_period(atlas, cli):
    usual, single = (atlas.equations(-26, -52, return_periods=given) for given in (None, 25))
    pd.testing.assert_frame_equal(single, usual)
    asked = cli(
        "idf", "southern-brazil", "--lat", -28, "--lon", -53, "--equation", "--return-periods", 25
    )
    assert "2 to 100 years" in asked.out, asked.err


def test_faulty_years_do_not_set_the_headline(shared):
    path = shared / "data/brazil/raw_ana/chuvas_C_csv/chuvas_C_02854003.csv"
    found = one({"data": {"series": path}, "site": {"atlas": "none"}})
    assert not found.maxima["year"].between(1954, 1968).any()
    assert found.curves.table("1day", 2)["depth_mm"][0] == pytest.approx(98, rel=0.03)


@pytest.mark.parametrize("spread", [10, 35, 60])
def test_allowing_for_the_error_raises_the_depths_only_a_little(spread):
    depths = np.random.default_rng(spread).gumbel(70, spread, 25).clip(12)
    maxima = pd.DataFrame({"year": 1990 + np.arange(25), "duration": "1day", "depth_mm": depths})
    found = one({"data": {"maxima": maxima.assign(station="X")}})
    best = found.model.distributions[0].quantile([0.5, 0.9, 0.99])
    raised = found.curves.depths("1day", [2, 10, 100]).depth[0, 0] / best
    assert raised == pytest.approx([1, 1.01, 1.04], abs=0.035)


@pytest.mark.parametrize(
    ("station", "lat", "lon", "doubt"),
    [
        ("2854003", -28.05, -54.36, None),
        ("2854003", -27.05, -54.36, "112 km from"),
        ("2854003", 28.05, -54.36, "latitude -28.05"),
        ("X", 28.05, -54.36, "try latitude -28.05, longitude -54.36"),
        ("X", 8, -63, None),  # Venezuela, though a minus sign would bring it into Brazil
    ],
)
def test_a_doubtful_position_gets_a_warning(station, lat, lon, doubt):
    found = one(study(station, site={"lat": lat, "lon": lon, "atlas": "none"}))
    doubts = [notice for notice in found.notices if notice.code.startswith("position_")]
    assert [doubt in notice for notice in doubts] == ([True] if doubt else [])


def test_a_given_position_is_compared_with_that_in_the_files():
    settings = study(site={"lat": 48, "lon": 11})
    settings["data"]["stations"] = pd.DataFrame({"station": ["X"], "lat": [50.0], "lon": [11.0]})
    assert any("222 km from" in notice for notice in one(settings).notices)


def test_a_short_download_is_told_to_bring_more_years():
    settings = study()
    settings["data"]["maxima"] = settings["data"]["maxima"][:3]
    with pytest.raises(regional.InputError, match="files of more years"):
        one(settings)
