import json
import re
import shlex

import pandas as pd
import pytest

from regional.cli import main
from tests.portuguese import english_in, page_text
from tests.report.memo.test_memo import DESIGN, assert_no_internal_names, docx_text, prose
from tests.synthetic import daily_rain, hidroweb

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def gauge(tmp_path_factory):
    """The study of a HidroWeb file with a gap and a trend, joined to the southern atlas."""
    folder = tmp_path_factory.mktemp("gauge")
    rain = daily_rain()
    rain *= 1 + 0.04 * (rain.index.year - rain.index.year[0])
    rain["1985-01":"1985-11"] = float("nan")
    (folder / "chuvas.csv").write_text(hidroweb(rain.round(1)), "latin-1")
    words = ["site", folder / "chuvas.csv", "--atlas", "southern-brazil", "--out", folder / "out"]
    with pytest.raises(SystemExit):
        main([str(word) for word in [*words, "--lat", -27.4, "--lon", -53.4]])
    return folder / "out"


def test_a_gauge_s_memorandum_shows_its_record_tests_and_estimates(cli, gauge, tmp_path):
    cli("memo", gauge, *DESIGN, "--out", out := tmp_path / "m.docx")
    text = docx_text(out)
    for row in pd.read_csv(gauge / "maxima.csv").query("duration == '1day'").itertuples():
        assert f"\n{row.year}\n{row.depth_mm:.1f}\n" in text
    assert "Left out: 1985" in text
    assert re.search(r"Mann-Kendall\nTrend\n.*\n.*\nFailed. There is a trend of \+", text)
    estimates = pd.read_csv(gauge / "estimates.csv").query(
        "duration == '2h' and return_period == 2"
    )
    names = {"joined": "Gauge joined to the atlas", "gauge": "Gauge alone", "atlas": "Atlas alone"}
    assert len(estimates) == 3
    for row in estimates.itertuples():
        assert f"{names[row.estimate]}\n{row.depth_mm:.1f}\n" in text
    assert "The joined estimate is recommended" in text
    assert [shlex.split(line)[1] for line in re.findall("^regional \\w+ .*", text, re.M)] == [
        "site",
        "memo",
    ]
    assert_no_internal_names(prose(out))


def test_every_output_has_the_same_equation(cli, gauge, tmp_path):
    stored = json.loads((gauge / "equation.json").read_text())["segments"][0]["equation"]
    cli("memo", gauge, "--return-period", 200, "--out", out := tmp_path / "m.html")
    for text in (out.read_text("utf-8"), (gauge / "report.html").read_text("utf-8")):
        assert stored in text
    assert stored in cli("idf", gauge, "--equation").out


def test_the_report_has_nothing_to_sign_and_no_internal_names(gauge):
    text = page_text(gauge / "report.html")
    assert "Signature" not in text and "Mann-Kendall" in text
    assert_no_internal_names(text)


def test_a_study_in_english_gives_a_memorandum_in_portuguese(cli, gauge, tmp_path):
    cli(
        "memo",
        gauge,
        *DESIGN,
        "--area-km2",
        50,
        "--language",
        "pt",
        "--out",
        out := tmp_path / "m.docx",
    )
    assert not english_in(prose(out))


def test_a_study_without_its_record_says_what_to_do(cli, gauge, tmp_path):
    (tmp_path / "site.json").write_bytes((gauge / "site.json").read_bytes())
    assert (
        "Run `regional site` again"
        in cli("memo", tmp_path, *DESIGN, "--out", tmp_path / "m.docx").err
    )
    assert (
        "regional site FILE"
        in cli("memo", gauge / "maxima.csv", *DESIGN, "--out", tmp_path / "m.docx").err
    )
