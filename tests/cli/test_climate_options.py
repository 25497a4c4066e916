import io

import pandas as pd
import pytest

import regional
from regional.idf.warming import this_year

PLACE = (-27.4, -53.4)


def test_the_commands_take_a_climate(cli):
    where = ("southern-brazil", "--lat", PLACE[0], "--lon", PLACE[1])
    when = ("--year", 2050, "--scenario", "ssp2-4.5")
    future = regional.example("southern-brazil").at(*PLACE, year=2050, scenario="ssp2-4.5")
    depth = future.depths("2h", [25]).depth.item()

    def table(*words):
        return pd.read_csv(io.StringIO(cli(*words, "--format", "csv").out))

    found = table("idf", *where, *when, "--durations", "2h", "--return-periods", 25)
    assert found["depth_mm"][0] == pytest.approx(depth, abs=0.01)
    found = table("storm", *where, *when, "--duration", "2h", "--return-period", 25)
    assert found["depth_mm"].sum() == pytest.approx(depth, abs=0.1)
    found = table("lookup", *where, *when, "--duration", "2h", "--depth", depth)
    assert found["return_period"][0] == pytest.approx(25, rel=0.01)
    found = table("lookup", *where, *when[2:], "--duration", "2h", "--life", 30, "--risk", "20%")
    assert (found["life_from"][0], found["risk"][0]) == (this_year(), pytest.approx(0.2))
    assert "climate of 2050 under SSP2-4.5" in cli("idf", *where, *when, "--equation").out
    assert "clima dos registros" in cli("idf", *where, "--language", "pt").out
    refused = cli("idf", *where, "--year", 2101, *when[2:])
    assert refused.status != 0
    assert "2100" in refused.err


def test_a_catchment_s_factors_multiply(cli):
    where = ("idf", "southern-brazil", "--place", "Pelotas", "--durations", "2h", "--format", "csv")
    point = pd.read_csv(io.StringIO(cli(*where).out))
    both = pd.read_csv(io.StringIO(cli(*where, "--area-km2", 200, "--warming", 3).out))
    expected = point["depth_mm"] * both["areal_factor"] * both["climate_factor"]
    assert both["depth_mm"].tolist() == pytest.approx(expected, rel=2e-4)
    assert (both["climate_factor"] > 1.1).all()


def test_a_life_on_the_screen_says_which_years_it_spans(cli):
    asked = ("lookup", "southern-brazil", "--place", "Pelotas", "--duration", "1day", "--life", 40)
    changing = cli(*asked, "--risk", 0.3, "--year", 2040, "--scenario", "ssp3-7.0")
    assert "from 2040 to 2079" in changing.out
    steady = cli(*asked, "--depth", 180)
    assert "climate of the records" in steady.out
    assert "--scenario" in steady.err


def test_init_knows_the_trend_sums_beside_lmoments(cli, tmp_path):
    done = cli("init", regional.example_folder("southern-brazil") / "inputs", "--out", tmp_path)
    assert done.status == 0, done.err
    study = regional.load_study(tmp_path / "study.toml")
    assert [study.path(one).name for one in study.climate.sums] == ["trend_sums.csv"]
    assert len(study.data.stations) == 1
