"""Seasons through the commands, for an atlas and for one gauge."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import regional
from regional.io.dialect import Dialect
from regional.io.monthly import read_monthly_maxima
from regional.series.durations import parse_duration
from regional.series.monthly import monthly_maxima
from tests import seasonal

HERE = "--lat", -18, "--lon", -50
DRY = [5, 6, 7, 8, 9]
REAL = Path(__file__).parents[3] / "shared/data/brazil/raw_ana/Chuvas_csv_2024/2041046_Chuvas.csv"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("seasons")
    return seasonal.fitted(*seasonal.network(1, 12, 20)).save(out).parent


@pytest.fixture
def record(tmp_path):
    seasonal.daily_record(2).to_csv(tmp_path / "gauge.csv", index=False)
    return tmp_path / "gauge.csv"


def table_of(done):
    assert done.status == 0, done.err
    return pd.read_csv(io.StringIO(done.out))


def test_an_incomplete_month_is_unknown_and_a_dry_one_is_zero():
    depth = np.zeros(90)
    depth[[30, 31, 40]], depth[45:55] = (20, 30, 5), np.nan
    series = regional.Series("A", np.datetime64("2021-01-01T00:00"), 1440, depth, np.zeros(90, int))
    found = monthly_maxima(series, parse_duration("2day"), regional.Rules())
    assert found[["month", "depth_mm"]].to_numpy().tolist() == [[1, 20], [3, 0]]


def test_a_table_may_have_a_line_or_a_column_for_each_month(tmp_path):
    names = ["jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez"]
    depths = ["80,5", "60", "", "30", "0", "0", "0", "2", "15", "40", "70", "90"]
    lines = (f"A;2001;{name};{mm}" for name, mm in zip(names, depths, strict=True))
    texts = {
        "long.csv": "\n".join(["posto;ano;mês;máxima (mm)", *lines]),
        "wide.csv": f"posto;ano;{';'.join(names)}\nA;2001;{';'.join(depths)}",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text, "cp1252")
        found = read_monthly_maxima(tmp_path / name, "1day", Dialect())[0].set_index("month")
        assert found["depth_mm"].loc[[1, 5, 12]].tolist() == [80.5, 0, 90]
        assert 3 not in found.index


@pytest.mark.parametrize(
    "command",
    [
        ("idf",),
        ("idf", "--equation"),
        ("storm", "--duration", "1h", "--return-period", 10),
        ("lookup", "--duration", "1day", "--depth", 40),
    ],
)
def test_every_table_names_its_months(cli, folder, command):
    words = command[0], folder, *HERE, *command[1:], "--months", "nov-mar"
    assert set(table_of(cli(*words, "--format", "csv"))["months"]) == {"nov-mar"}
    assert "For November to March only" in cli(*words).out


def test_lookup_undoes_idf(cli, folder):
    common = folder, *HERE, "--months", "5-9", "--format", "csv"
    depth = table_of(cli("idf", *common, "--durations", "1day", "--return-periods", 25))
    found = table_of(cli("lookup", *common, "--duration", "1day", "--depth", depth["depth_mm"][0]))
    assert found["return_period"][0] == pytest.approx(25, rel=0.01)


def test_the_memorandum_and_the_explanation_name_the_season(cli, folder, tmp_path):
    asked = folder, *HERE, "--months", "mai,jun", "--duration", "1h", "--return-period", 10
    assert "Season factor" in cli("explain", *asked).out
    assert cli("memo", *asked, "--out", tmp_path / "m.html").status == 0
    text = (tmp_path / "m.html").read_text("utf-8")
    assert "For May to June only" in text
    assert "When the heavy rain comes" in text


def test_a_seasons_maps_have_their_own_folder(cli, folder):
    asked = "--durations", "1day", "--return-periods", 10, "--resolution-km", 40
    assert (
        cli("map", folder, *asked).status == cli("map", folder, *asked, "--months", 7).status == 0
    )
    year, july = (xr.load_dataset(folder / name / "depths.nc") for name in ("maps", "maps-jul"))
    assert july["depth"].attrs["months"] == "jul"
    assert float((july["depth"] / year["depth"]).max()) < 0.5


def test_the_safest_months_are_named(cli, folder):
    assert "Safest: May to September" in cli("seasons", folder, *HERE, "--length", 5).out


@pytest.mark.parametrize("joined", [True, False])
def test_a_gauges_season_is_near_its_truth(cli, folder, record, tmp_path, joined):
    out, atlas = tmp_path / "out", folder if joined else "none"
    done = cli("site", record, *HERE, "--atlas", atlas, "--months", "5-9", "--out", out)
    assert ("and the atlas's the rest" if joined else "stands alone") in done.err
    assert "May to September" in (out / "report.html").read_text("utf-8")
    estimates = pd.read_csv(out / "estimates.csv").query("duration == '1day'")
    assert estimates.query("return_period == 2")["depth_mm"].max() < 35  # the year's is over 70
    assert json.loads((out / "equation.json").read_text())["months"] == "may-sep"
    assert all("months" in pd.read_csv(path) for path in out.glob("*.csv"))
    asked = "idf", out, "--durations", "1day", "--return-periods", 5, "--format", "csv"
    written = pd.read_csv(out / "idf.csv").query("duration == '1day' and return_period == 5")
    assert table_of(cli(*asked))["depth_mm"][0] == written["depth_mm"].item()
    for months, more in ((DRY, ()), ([12, 1, 2], ("--months", "dec-feb"))):
        true = seasonal.true_depth(-18, -50, "1day", months, 5)
        assert table_of(cli(*asked, *more))["depth_mm"][0] == pytest.approx(true, rel=0.2)


def test_a_named_procedure_takes_the_seasons_own_maxima(cli, record, tmp_path):
    out = tmp_path / "out"
    done = cli("site", record, "--distribution", "gev", "--months", "nov-mar", "--out", out)
    assert "The gauge stands alone" in done.err
    days = pd.read_csv(record, parse_dates=["date"]).set_index("date")["rain_mm"]
    maxima = pd.read_csv(out / "maxima.csv").set_index("year")["depth_mm"]
    seasons = [days[f"{year}-11" : f"{year + 1}-03"].max() for year in range(1990, 2019)]
    assert maxima.loc[1990:2018].tolist() == seasons
    assert set(table_of(cli("idf", out, "--format", "csv"))["months"]) == {"nov-mar"}
    assert "November to March only" in cli("idf", out, "--months", "7").err


def test_months_are_not_ignored_for_a_table_of_maxima(cli, folder, tmp_path):
    table = seasonal.annual(seasonal.network(3, 1)[1])
    table.to_csv(tmp_path / "maxima.csv", index=False)
    asked = "site", tmp_path / "maxima.csv", *HERE, "--months", "5-9", "--out", tmp_path / "out"
    assert "in which months they fell" in cli(*asked, "--atlas", "none").err
    assert "weigh 0 %" in cli(*asked, "--atlas", folder).err


@pytest.mark.skipif(not REAL.exists(), reason="the real records are absent")
def test_a_real_gauges_dry_season_is_near_its_record():
    (study,) = regional.study_sites({"data": {"series": str(REAL), "months": DRY}})
    own = regional.annual_maxima(
        regional.read_records([REAL])[0], "7day", regional.Rules(months=DRY)
    )
    median = own.query("complete")["depth_mm"].median()
    assert study.curves.table("7day", 2)["depth_mm"].item() == pytest.approx(median, rel=0.15)


def test_brazil_has_a_dry_winter_in_the_centre_and_none_in_the_south():
    table = regional.example("brazil").idf([-15.8, -30], [-47.9, -51.2], None, "1day", 10, months=7)
    assert table["season_factor"][0] < 0.25 < 0.6 < table["season_factor"][1]
