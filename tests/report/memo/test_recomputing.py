"""A checking engineer's spreadsheet, which knows nothing but the memorandum's table of steps."""

import io
import math
import re
from pathlib import Path

import docx
import pandas as pd
import pytest
import shapely
from scipy import stats

from tests.report.memo.test_memo import docx_text
from tests.synthetic import daily_rain, hidroweb

FUNCTIONS = {"ln": math.log, "log10": math.log10, "exp": math.exp, "max": max, "min": min}
FUNCTIONS |= {"gamma_inverse": stats.gamma.ppf, "normal_inverse": stats.norm.ppf}
SPELLING = {
    "−": "-",
    "×": "*",
    "^": "**",
    ";": ",",
    "G⁻¹": "gamma_inverse",
    "Φ⁻¹": "normal_inverse",
}
FLOW = ("--runoff-coefficient", 0.6, "--length-km", 2, "--drop-m", 40, "--return-period", 50)
AREA = ("--area-km2", 1.5)
PLACE = ("--lat", -27.4, "--lon", -53.4)
OLD = Path(__file__).parents[2] / "atlas" / "format_2"


def evaluate(text, known):
    for old, new in SPELLING.items():
        text = text.replace(old, new)
    return eval(text, {"__builtins__": {}}, FUNCTIONS | known)


def recomputed(path):
    """Each symbol's value. Only inputs are read; every result is carried forward unrounded."""
    tables = [[[c.text for c in row.cells] for row in t.rows] for t in docx.Document(path).tables]
    (steps,) = [table for table in tables if table[0][0] == "Step"]
    known = {}
    for _name, formula, numbers, result in steps[1:]:
        symbol, _equals, printed = result.split()[:3]
        printed = evaluate(printed, {})
        if formula.startswith("Σ"):
            (cells,) = [table for table in tables if table[0][0] == "a (%)"]
            flat = [float(text) for row in cells[1:] for text in row if text]
            value = sum(a * depth for a, depth in zip(flat[::2], flat[1::2], strict=True)) / 100
        elif numbers:
            assert evaluate(numbers, {}) == pytest.approx(printed, rel=1e-3)
            symbols = set(re.findall(r"[^\W\d]\w*", formula.replace("⁻¹", ""))) - {
                *FUNCTIONS,
                "G",
                "Φ",
            }
            chained = formula and symbols <= set(known)
            value = evaluate(formula, known) if chained else evaluate(numbers, {})
        else:
            value = printed
        known[symbol] = value
    return known


def check(cli, tmp_path, *words):
    result = cli("memo", *words, *FLOW, "--out", out := tmp_path / "m.docx")
    assert result.status == 0, result.err
    asked = [str(word).replace("--return-period", "--return-periods") for word in (*words, *FLOW)]
    row = pd.read_csv(io.StringIO(cli("idf", *asked, "--format", "csv").out)).iloc[0]
    known = recomputed(out)
    assert known["tc"] == pytest.approx(30.67, abs=0.005)
    assert known["P"] == pytest.approx(row["depth_mm"], rel=1e-3)
    depth = known.get("Pa", known["P"])
    flow = 0.6 * (depth * 60 / known["tc"]) * row["area_km2"] / 3.6
    assert [flow, known["Q"]] == pytest.approx([row["discharge_m3_s"]] * 2, rel=1e-3)
    text = docx_text(out)
    assert str(tmp_path) not in text
    return text


def test_a_point_in_a_future_climate(cli, tmp_path):
    check(cli, tmp_path, "southern-brazil", *PLACE, *AREA, "--year", 2070, "--scenario", "ssp245")


@pytest.mark.slow
@pytest.mark.parametrize("reduction", ["dnit", "koutsoyiannis", "arr"])
def test_another_equation_that_is_adopted(cli, tmp_path, reduction):
    other = ("--compare", "1239,0.15,20,0.74", "--adopt", "theirs", "--reduction", reduction)
    text = check(cli, tmp_path, "southern-brazil", *PLACE, "--area-km2", 40, *other)
    assert f"io\u00a0=\u00a0{1239 * 50**0.15 / 50.67**0.74:.5g}" in text
    assert "too large for the rational method" in text


@pytest.mark.slow
def test_a_season(cli, tmp_path):
    text = check(cli, tmp_path, "brazil", *PLACE, *AREA, "--months", "may-sep", "--year", 2020)
    assert "Season factor" in text


def test_a_sheets_own_durations_keep_their_season(cli, tmp_path):
    (sheet := tmp_path / "road.csv").write_text(
        "point,lat,lon,tc_min\nA,-27,-50,30\nB,-16,-48,90\n"
    )
    asked = "idf", "brazil", "--months", "jun-aug", "--return-periods", 25, "--format", "csv"
    rows = pd.read_csv(io.StringIO(cli(*asked, "--points", sheet).out))
    alone = cli(*asked, "--lat", -16, "--lon", -48, "--durations", "90min").out
    columns = ["depth_mm", "season_factor", "months"]
    assert rows.loc[1, columns].tolist() == pd.read_csv(io.StringIO(alone)).loc[0, columns].tolist()
    assert "whole year" in cli(*asked, "--points", sheet, "--compare", "1239,0.15,20,0.74").err


@pytest.mark.slow
def test_a_catchment(cli, tmp_path):
    outline = tmp_path / "basin.geojson"
    outline.write_text(shapely.to_geojson(shapely.Point(-49.3, -26.9).buffer(0.2)))
    check(cli, tmp_path, "southern-brazil", "--area", outline)


@pytest.mark.slow
@pytest.mark.parametrize(
    "how",
    [("--atlas", "southern-brazil"), ("--atlas", "none")]
    + [("--distribution", name) for name in ("gum", "gev", "glo", "gno", "pe3", "gam", "gpa")],
)
def test_a_gauge(cli, tmp_path, how):
    (record := tmp_path / "chuvas.csv").write_text(hidroweb(daily_rain().round(1)), "latin-1")
    assert cli("site", record, *PLACE, *how, "--out", tmp_path / "gauge").status == 0
    text = check(cli, tmp_path, tmp_path / "gauge", *AREA)
    if how[0] == "--distribution":
        assert "w\u00a0=\u00a01.14\n" in text and "0.42 × 0.74" in text


@pytest.mark.slow
def test_a_study_of_an_earlier_release(cli, tmp_path):
    assert "earlier release" in check(cli, tmp_path, OLD / "gauge", *AREA)


@pytest.mark.slow
def test_a_sheet_gives_one_document_and_one_workbook(cli, tmp_path):
    (sheet := tmp_path / "road.csv").write_text(
        "point,lat,lon,area_km2,runoff_coefficient,length_km,drop_m\n"
        "B1,-27,-50,1,60,2,40\nB2,-27,-50.1,1.5,0.6,2,40\nB3,-27.1,-50.2,3,0.4,1,200\n"
    )
    asked = ("--points", sheet, "--return-period", 25, "--min-tc", "10min")
    cli("memo", "southern-brazil", *asked, "--out", tmp_path / "m.docx")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["m.docx", "m.xlsx", "road.csv"]
    flows, text = (
        pd.read_excel(tmp_path / "m.xlsx")["discharge_m3_s"],
        docx_text(tmp_path / "m.docx"),
    )
    assert recomputed(tmp_path / "m.docx")["Q"] == pytest.approx(flows[1], rel=1e-3)
    assert f"\n{flows[2]:.3f}\n" in text and "B3: The area is over 2" in text
    assert "60 is no runoff coefficient" in text


@pytest.mark.slow
def test_an_error_measured_in_rio_is_not_quoted_as_local_at_manaus(cli, tmp_path):
    asked = ("--place", "Manaus", "--return-period", 25, "--duration", "1h")
    cli("memo", "brazil", *asked, "--out", out := tmp_path / "m.docx")
    assert "is not local" in docx_text(out)
    assert not re.search("loses to|This example", docx_text(out))
