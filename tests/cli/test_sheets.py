"""A sheet in, the same sheet out."""

import io

import geopandas as gpd
import pandas as pd
import pytest
from openpyxl import Workbook, load_workbook

import regional

ATLAS = "southern-brazil"
CULVERTS = """\
Bueiro;Município;Latitude;Longitude;Tc (min);TR (anos);Área (ha);Estaca;Lote;note
BU-000;Blumenau;-26,92;-49,07;37,5;25;;12,50;007;=1+1
BU-001;Gaspar;26°55'48"S;48°57'36"W;120;50;10000;1,25;008;ok
BU-002;Gaspar;;;30;10;;3;009;
BU-003;Gaspar;26,93;-48,96;30;10;;4;010;
BU-004;Gaspar;-26,93;-48,96;0,5;10;;5;011;
BU-005;Gaspar;-26,93;-48,96;30;dez;;6;012;
BU-006;Gaspar;-26,93;-48,96;;10;;7;013;
"""


@pytest.fixture
def culverts(tmp_path):
    path = tmp_path / "bueiros.csv"
    path.write_text(CULVERTS, "cp1252")
    return path


def printed(cli, path, *more):
    result = cli("idf", ATLAS, "--points", path, "--format", "csv", *more)
    assert result.status == 0, result.err
    return pd.read_csv(io.StringIO(result.out))


def written(tmp_path, text):
    (tmp_path / "points.csv").write_text(text, "utf-8")
    return tmp_path / "points.csv"


def test_each_row_gets_its_own_duration_period_and_area(cli, culverts):
    found, atlas = printed(cli, culverts), regional.example(ATLAS)
    assert found["point"].tolist() == [f"BU-00{number}" for number in range(7)]
    first = atlas.idf(-26.92, -49.07, None, "37.5min", 25)["depth_mm"][0]
    second = atlas.idf(-26.93, -48.96, None, "2h", 50)["depth_mm"][0]
    assert found["depth_mm"][:2].tolist() == pytest.approx(
        [first, second * regional.areal_factor(100, 120)], abs=1e-3
    )


def test_a_bad_row_gets_its_reason_and_no_number(cli, culverts):
    found = printed(cli, culverts)[2:]
    assert found["depth_mm"].isna().all()
    reasons = ["no position", "minus sign", "out of reach", "'dez'", "duration is blank"]
    for note, reason in zip(found["note"], reasons, strict=True):
        assert reason in note


def test_an_option_fills_only_the_blank_cells(cli, culverts):
    found = printed(cli, culverts, "--durations", "1h")
    assert found["duration"][[0, 6]].tolist() == ["37.5min", "1h"]
    assert len(found) == 7


def test_a_plain_list_gives_the_atlas_s_own_table_with_the_user_s_columns_last(cli, tmp_path):
    found = printed(cli, written(tmp_path, "point,lat,lon,owner\na,-27,-50,x\na,-28,-51,y\n"))
    expected = regional.example(ATLAS).idf([-27, -28], [-50, -51], names=["a", "a"])
    assert found.columns.tolist() == [*expected.columns, "owner"]
    assert found["depth_mm"].tolist() == pytest.approx(expected["depth_mm"], abs=1e-3)


def test_a_csv_file_is_the_same_sheet_with_more_columns(cli, culverts):
    cli(
        "idf",
        ATLAS,
        "--points",
        culverts,
        "--units",
        "l/s/ha",
        "--out",
        out := culverts.with_name("out.csv"),
    )
    given = pd.read_csv(culverts, sep=";", dtype=str, encoding="cp1252")
    back = pd.read_csv(out, sep=";", dtype=str, encoding="utf-8-sig")
    assert back.columns[:10].tolist() == [*given.columns[:9], "note_input"]
    pd.testing.assert_frame_equal(back.iloc[:, :9], given.iloc[:, :9])
    assert back["note_input"][0] == "'=1+1"
    rates = back.loc[0, ["intensity_mm_h", "intensity_l_s_ha"]].str.replace(",", ".").astype(float)
    assert rates.iloc[1] == pytest.approx(rates.iloc[0] * 10_000 / 3600, abs=0.01)


def test_a_workbook_keeps_codes_as_text_and_numbers_as_numbers(cli, culverts):
    out = culverts.with_suffix(".xlsx")
    for _ in range(2):  # the second run replaces the first's file
        assert cli("idf", ATLAS, "--points", culverts, "--out", out).status == 0
    titles, first = list(load_workbook(out).active.rows)[:2]
    cells = {title.value: cell for title, cell in zip(titles, first, strict=True)}
    assert [cells[name].value for name in ("Bueiro", "Estaca", "Lote")] == ["BU-000", 12.5, "007"]
    assert cells["note_input"].data_type == "s"


def test_a_geopackage_has_a_point_for_each_row_that_has_a_position(cli, culverts):
    cli("idf", ATLAS, "--points", culverts, "--out", out := culverts.with_suffix(".gpkg"))
    features = gpd.read_file(out)
    assert features.geometry.isna().tolist() == [False, False, True, False, False, False, False]
    assert (features.geometry[1].x, features.geometry[1].y) == pytest.approx((-48.96, -26.93))
    assert features["depth_mm"].dtype == float


@pytest.mark.parametrize(
    ("text", "more"),
    [
        ("id;E (m);N (m)\n1;692.031,0;7.021.024,0\n", ("--crs", "EPSG:31982")),
        ("id,x,y,epsg\n1,692031,7021024,31982\n", ()),
        ("id;UTM X;UTM Y;fuso\n1;692031;7021024;22\n", ("--crs", "EPSG:31983")),
        ("id,lat,lon,crs\n1,-26.9194,-49.0661,SIRGAS2000\n", ()),
        ("id,cidade,uf\n1,blumenau,sc\n", ()),
        ('id,coordenadas\n1,"-26.9194, -49.0661"\n', ()),
    ],
)
def test_a_sheet_may_say_where_in_any_way(cli, tmp_path, text, more):
    found = printed(cli, written(tmp_path, text), *more)
    assert (found["lat"][0], found["lon"][0]) == pytest.approx((-26.9194, -49.0661), abs=1e-4)


def test_a_column_without_a_unit_is_never_taken_in_silence(cli, tmp_path):
    result = cli("idf", ATLAS, "--points", written(tmp_path, "lat,lon,tc,area\n-27,-50,30,500\n"))
    assert "'tc' names no unit" in result.err and "'area' names no unit" in result.err
    assert "areal_factor" not in result.out


def test_a_sheet_without_one_sound_row_is_an_error(cli, tmp_path):
    result = cli("idf", ATLAS, "--points", written(tmp_path, "x,y\n692031,7021024\n"))
    assert result.status == 2
    assert "line 2" in result.err and "--crs" in result.err


def test_equations_keep_the_rows_and_their_areas(cli, culverts):
    found = printed(cli, culverts, "--equation").set_index("Bueiro")
    expected = regional.over_area(regional.example(ATLAS).at(-26.93, -48.96), 100).equation()
    assert found["equation"]["BU-001"] == str(expected.segments[0])
    assert pd.isna(found["equation"]["BU-002"])


def test_neither_the_input_nor_other_work_is_overwritten(cli, culverts):
    Workbook().save(other := culverts.with_name("budget.xlsx"))
    for out in (culverts, other):
        before = out.read_bytes()
        assert cli("idf", ATLAS, "--points", culverts, "--out", out).status == 2
        assert out.read_bytes() == before


def test_each_sound_row_gets_its_own_storm_file(cli, culverts):
    result = cli("storm", ATLAS, "--points", culverts, "--out", culverts.with_name("rain.dat"))
    assert sorted(path.name for path in culverts.parent.glob("*.dat")) == [
        "rain-BU-000.dat",
        "rain-BU-001.dat",
    ]
    assert "Row 4 gets no number" in result.err


def test_a_thousands_mark_does_not_turn_a_column_of_numbers_into_text(cli, tmp_path):
    rows = "lat;lon;custo;obs\n-26,9;-49,1;35,2;1.250,0\n-26,8;-49,1;1.250,0;ver\n"
    asked = "--durations", "1h", "--return-periods", "10", "--out", tmp_path / "out.xlsx"
    assert cli("idf", ATLAS, "--points", written(tmp_path, rows), *asked).status == 0
    found = pd.read_excel(tmp_path / "out.xlsx", engine="openpyxl", dtype=object)
    assert found["custo"].tolist() == [35.2, 1250]
    assert found["obs"].tolist() == ["1.250,0", "ver"]


def test_the_rows_without_a_number_are_named_together(cli, culverts):
    said = cli("idf", ATLAS, "--points", culverts, "--format", "csv").err
    assert "Rows that get no number: 4, 5, 6, 7, 8 (5 of 7)." in said


def test_a_workbook_has_its_notes_in_the_readers_language(cli, culverts, tmp_path):
    for name in ("out.xlsx", "out.csv"):
        cli("idf", ATLAS, "--points", culverts, "--out", tmp_path / name, "--language", "pt")
    book = pd.read_excel(tmp_path / "out.xlsx", engine="openpyxl")
    assert "o ponto não tem posição" in book["aviso"][2]
    assert "Parece faltar um sinal de menos" in book["aviso"][3]
    assert book["note_input"][1] == "ok"
    assert "the point has no position" in (tmp_path / "out.csv").read_text("utf-8")


def test_a_title_is_not_written_back_as_a_formula(cli, tmp_path):
    path = written(tmp_path, "point,lat,lon,=3+3,@x\nA,-26.92,-49.07,1,2\n")
    assert {"'=3+3", "'@x"} <= set(printed(cli, path, "--durations", "1h"))


def test_a_title_may_name_the_hemisphere(cli, tmp_path):
    path = written(tmp_path, "point,Lat (S),Long (W)\nA,26.92,49.07\n")
    assert printed(cli, path, "--durations", "1h").loc[0, ["lat", "lon"]].tolist() == [
        -26.92,
        -49.07,
    ]
