import io
import re

import pandas as pd
import pytest
from swmm.toolkit import solver

import regional
from tests.idf.test_storms import MODEL

STORM = (
    "storm",
    "southern-brazil",
    "--place",
    "Criciúma",
    "--duration",
    "24h",
    "--return-period",
    25,
)


@pytest.mark.parametrize(("flow", "units", "mm"), [("CMS", "mm", 1), ("CFS", "in", 25.4)])
@pytest.mark.parametrize("pattern", ["alternating", "huff2", "nrcs-ii"])
def test_swmm_reports_the_total_in_either_system(cli, tmp_path, flow, units, mm, pattern):
    out = tmp_path / "storm.dat"
    cli(
        *STORM,
        "--step",
        "10min",
        "--pattern",
        pattern,
        "--units",
        units,
        "--language",
        "pt",
        "--out",
        out,
    )
    (tmp_path / "m.inp").write_text(MODEL.format(out).replace("CMS", flow))
    solver.swmm_run(*(str(tmp_path / f"m.{kind}") for kind in ("inp", "rpt", "out")))
    total = re.search(r"Total Precipitation \.+ +\S+ +(\S+)", (tmp_path / "m.rpt").read_text())[1]
    town = regional.find_town("Criciúma")
    depth = regional.example("southern-brazil").idf(town.lat, town.lon, None, "24h", 25)[
        "depth_mm"
    ][0]
    assert float(total) == pytest.approx(depth / mm, abs=0.002)


@pytest.mark.parametrize("format", ["table", "swmm"])
def test_a_storm_says_what_it_is_for(cli, format):
    text = cli(*STORM, "--pattern", "huff", "--format", format).out
    for said in (
        "Criciúma, SC",
        "25 years",
        "third quartile",
        "climate of the records",
        "Basis: observed",
    ):
        assert said in text


def test_a_storm_s_table_keeps_its_first_columns_and_adds_the_rest(cli):
    found = pd.read_csv(io.StringIO(cli(*STORM, "--format", "csv").out))
    assert found.columns[:5].tolist() == [
        "start_min",
        "end_min",
        "depth_mm",
        "intensity_mm_h",
        "cumulative_mm",
    ]
    assert found.loc[0, ["point", "return_period", "pattern"]].tolist() == [
        "Criciúma, SC",
        25,
        "alternating",
    ]


def test_the_suffix_chooses_the_file(cli, tmp_path):
    for name in ("a.png", "a.csv"):
        assert cli(*STORM, "--out", tmp_path / name).status == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert len(pd.read_csv(tmp_path / "a.csv")) == 48
    assert ".dat" in cli(*STORM, "--out", tmp_path / "a.doc").err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.csv", "a.png"]
