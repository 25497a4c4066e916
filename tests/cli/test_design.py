import io

import numpy as np
import pandas as pd
import pytest

from regional.design.nearby import greatest_in, greatest_near
from regional.errors import InputError
from regional.idf.forms import FORMS
from regional.io.equations import read_other
from tests.synthetic import daily_rain, hidroweb

ATLAS = "southern-brazil"
PLACE = ("--lat", -27.4, "--lon", -53.4)
CURITIBA = "1239,0.15,20,0.74"


def table(cli, *words):
    result = cli("idf", ATLAS, *words, "--format", "csv")
    assert result.status == 0, result.err
    return pd.read_csv(io.StringIO(result.out))


@pytest.mark.parametrize(
    "text",
    [
        "point,lat,lon,area_km2,runoff_coefficient,length_km,drop_m\n"
        "a,-27,-52,1.5,0.6,2,40\nb,-27,-52,0.1,0.5,0.3,30\nc,-27,-52,1,0.5,2,\n",
        "Bueiro;lat;lon;Área (ha);C;L (m);H (m)\n"
        "a;-27;-52;150;0,6;2000;40\nb;-27;-52;10;0,5;300;30\nc;-27;-52;100;0,5;2000;\n",
    ],
)
def test_each_row_gets_its_time_and_its_discharge(cli, tmp_path, text):
    (sheet := tmp_path / "s.csv").write_text(text, "utf-8")
    rows = table(cli, "--points", sheet, "--return-periods", 25, "--min-tc", "10min")
    assert rows["tc_min"][:2].tolist() == [30.67, 10]
    expected = rows["intensity_mm_h"][:2] * [0.6 * 1.5, 0.5 * 0.1] / 3.6
    assert rows["discharge_m3_s"][:2].tolist() == pytest.approx(expected.tolist(), rel=1e-4)
    assert "time of concentration is missing" in rows["note"][2]


def test_rows_with_their_own_values_get_the_numbers_of_a_point_alone(cli, tmp_path):
    random, count = np.random.default_rng(1), 150
    columns = {
        "lat": (-29, -27),
        "lon": (-54, -50),
        "area_km2": (1, 300),
        "duration (min)": (5, 900),
    }
    sheet = pd.DataFrame(
        {name: random.uniform(*ends, count).round(2) for name, ends in columns.items()}
    )
    sheet.assign(TR=random.integers(2, 500, count)).to_csv(tmp_path / "s.csv", index=False)
    rows = table(cli, "--points", tmp_path / "s.csv", "--warming", 3)
    for _, row in rows[::37].iterrows():
        where = ("--lat", row["lat"], "--lon", row["lon"], "--area-km2", row["area_km2"])
        asked = ("--durations", row["duration"], "--return-periods", row["return_period"])
        alone = table(cli, *where, *asked, "--warming", 3).iloc[0].drop(["point", "note"])
        pd.testing.assert_series_equal(row[alone.index], alone, check_names=False, rtol=1e-4)


def test_the_other_equation_is_set_beside_ours(cli):
    asked = ("--durations", "1h,1day", "--return-periods", 10, "--compare-years", "1961-1990")
    rows = table(cli, *PLACE, *asked, "--compare", "2000,0.15,20,0.74", "--adopt", "greater")
    hour, day = rows.to_dict("records")
    assert (
        hour["adopted_mm"]
        == hour["compared_mm"]
        == pytest.approx(2000 * 10**0.15 / 80**0.74, abs=1e-3)
    )
    assert hour["within_interval"] == "no"
    warmer = (1 + hour["rate_pct_per_c"] / 100) ** (hour["warming_c"] - 0.35)
    assert hour["climate_pct"] == pytest.approx(100 * (warmer - 1), abs=1.5)
    assert np.isnan(day["compared_mm"]) and day["adopted"] == "ours"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1239,0,15,20,0,74", "semicolons"),
        ("1239,0.15,20", "count of numbers is 3"),
        ("1239,0.15,0.74,20", "exponent c is 20"),
        ("1239,15,20,0.74", "exponent a is 15"),
        ("20.6,0.15,20,0.74", "multiply K by 60"),
        ("-1239,0.15,20,0.74", "must be positive"),
        ("1239,O.15,20,0.74", "no clear number"),
        ("powr:1239,0.15,20,0.74", "no equation form"),
        ("missing.csv", "no such file"),
    ],
)
def test_a_mistyped_equation_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_other(text)


@pytest.mark.parametrize("form", FORMS)
def test_what_regional_prints_is_read_back(cli, tmp_path, form):
    (own := tmp_path / "idf.csv").write_text(
        cli("idf", ATLAS, *PLACE, "--durations", "10min,30min,1h,2h,6h,24h", "--format", "csv").out,
        "utf-8",
    )
    exact = pd.read_csv(own).query("duration == '1h' and return_period == 10")["depth_mm"].item()
    assert read_other(str(own)).intensity(60, 10) == pytest.approx(exact)
    found = []
    for format, name in (
        ("csv", "a.csv"),
        ("csv-br", "b.csv"),
        ("json", "c.json"),
        ("table", "d.txt"),
    ):
        printed = cli("equation", own, "--form", form, "--format", format).out
        (tmp_path / name).write_text(printed, "utf-8")
        found.append(read_other(str(tmp_path / name)).intensity([60, 60], [10, 500]))
    assert np.isnan(found)[:, 1].all()
    assert [one[0] for one in found] == pytest.approx([found[0][0]] * 4, rel=1e-3)
    assert found[0][0] == pytest.approx(exact, rel=0.25)


def _read(rows, tmp_path):
    rows.to_csv(tmp_path / "e.csv", index=False)
    return read_other(str(tmp_path / "e.csv"))


def test_cprm_s_equations_give_their_printed_tables(shared, tmp_path):
    folder = shared / "reference" / "published"
    printed, forms = pd.read_csv(folder / "cprm_2018_idf_tables.csv"), set()
    for sheet, rows in pd.read_csv(folder / "cprm_2018_equations.csv").groupby("sheet"):
        own = printed[(printed["sheet"] == sheet) & (printed["duration_min"] == 30)]
        if (rows["table_check"] == "exact").all() and len(own):
            found = _read(rows, tmp_path).intensity(30, own["return_period_yr"])
            assert found == pytest.approx(own["intensity_mm_h"].to_numpy(), abs=0.06)
            forms |= set(rows["form"])
    assert forms == {"power", "log"}


def test_the_other_published_forms(shared, tmp_path):
    def at_one_hour(name, rows):
        return _read(pd.read_csv(shared / name).iloc[rows], tmp_path).intensity(60, 10)

    fechine, brazil = (
        "reference/published/fechine_reference_idf_equations.csv",
        "data/brazil/idf_equations",
    )
    assert at_one_hour(fechine, [2]) == pytest.approx(60 * 36.16 * 9**0.154 / 86.94**0.864)
    assert at_one_hour(fechine, [3, 4]) == pytest.approx(60 * 16.66 * 9**0.134 / 60**0.737)
    bielenki = at_one_hour("reference/published/bielenki_idf_parameters.csv", [0])
    assert bielenki == pytest.approx(1315.36 * 10**0.08429 / 80.33**0.794, rel=1e-3)
    pfafstetter = 10 ** (0.156 + 0.08 / 10**0.25) * (0.2 + 25 * np.log10(21))
    assert at_one_hour(f"{brazil}/pfafstetter_98.csv", [0]) == pytest.approx(pfafstetter)
    assert at_one_hour(f"{brazil}/recording_gauges.csv", [0]) == pytest.approx(
        5775.73 * 10**0.18 / 90**1.02
    )
    assert at_one_hour(f"{brazil}/rio_de_janeiro_8.csv", [0]) == pytest.approx(
        711.3 * 10**0.186 / 67**0.687
    )


def test_the_greatest_depth_nearby_is_the_record_s(atlas):
    network = atlas.findings.network
    greatest = network.series("1day").sort_values("depth_mm").iloc[-1]
    lat, lon = network.stations.loc[greatest["station"], ["lat", "lon"]]
    near = greatest_near(greatest_in(atlas), lat + 0.1, lon, "1day").query("duration == '1day'")
    first = near.iloc[0]
    assert (first["depth_mm"], first["year"]) == (greatest["depth_mm"], greatest["year"])
    assert first["km"] == pytest.approx(11.1, abs=0.1)


@pytest.mark.parametrize("language", ["en", "pt"])
def test_printed_tables_fit_and_a_bound_reads_as_one(cli, language):
    out = cli(
        "lookup", ATLAS, *PLACE, "--depth", 900, "--duration", "24h", "--language", language
    ).out
    assert {"en": "over 10,000 years", "pt": "mais de 10.000 anos"}[language] in out
    out += cli("idf", ATLAS, *PLACE, "--compare", CURITIBA, "--language", language).out
    assert max(map(len, out.splitlines())) <= 100


def test_files_in_portuguese(cli, tmp_path):
    (record := tmp_path / "chuvas.csv").write_text(hidroweb(daily_rain().round(1)), "latin-1")
    for command in ("maxima", "peaks"):
        cli(command, record, "--language", "pt", "--out", out := tmp_path / "m.csv")
        assert out.read_bytes().startswith(b"\xef\xbb\xbfstation;")
        printed = pd.read_csv(io.StringIO(cli(command, record, "--language", "pt").out))
        assert pd.read_csv(out, sep=";", decimal=",")["depth_mm"].equals(printed["depth_mm"])
    cli("idf", ATLAS, *PLACE, "--durations", "2h", "--language", "pt", "--out", tmp_path / "i.xlsx")
    assert pd.read_excel(tmp_path / "i.xlsx", engine="openpyxl")["duração (min)"][0] == 120
