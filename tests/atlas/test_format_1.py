"""Files that release 1.0 wrote, and the answers that it gave."""

import shutil
from pathlib import Path

import h5py
import pandas as pd
import pytest

import regional
from regional import Atlas, InputError
from regional.language import translator
from regional.site.file import read_site, site_json

FORMAT_1 = Path(__file__).parent / "format_1"


@pytest.mark.parametrize("saved_again", [False, True])
@pytest.mark.parametrize("name", ["smooth", "regions"])
def test_an_atlas_opens_whole_and_gives_its_answers(name, saved_again, tmp_path):
    atlas, expected = Atlas.open(FORMAT_1 / f"{name}.nc"), pd.read_csv(FORMAT_1 / f"{name}.csv")
    if saved_again:
        atlas = Atlas.open(atlas.save(tmp_path))
    points = expected.drop_duplicates("point")
    found = atlas.idf(points["lat"], points["lon"], None, expected["duration"].unique(), [2, 100])
    for column in ("depth_mm", "lower_mm", "upper_mm"):
        assert found[column].tolist() == pytest.approx(expected[column].tolist(), rel=1e-6)
    assert found["basis"].tolist() == expected["basis"].tolist()
    assert len(atlas.stations) == 12
    assert atlas.study.growth.method == {"smooth": "smooth", "regions": "gamlss"}[name]
    assert len(atlas.regions) == 2
    assert len(atlas.validation) > 0


def test_its_sentences_keep_their_words_and_are_translated():
    summary = Atlas.open(FORMAT_1 / "smooth.nc").error_summary
    assert summary.startswith("At 12 gauges left out in turn, 1day depths differ")
    portuguese = translator("pt")(summary)
    assert portuguese.startswith("Em 12 postos retirados")
    assert "." not in portuguese[:-1]


@pytest.mark.slow
def test_report_and_map_run_on_it(tmp_path, cli):
    shutil.copy(FORMAT_1 / "regions.nc", tmp_path / "atlas.nc")
    assert cli("map", tmp_path, "--resolution-km", 20, "--return-periods", "2,10").status == 0
    assert cli("report", tmp_path, "--language", "pt").status == 0
    assert "Em 12 postos retirados" in (tmp_path / "report.html").read_text("utf-8")


def test_an_altered_atlas_is_refused(tmp_path):
    path = shutil.copy(FORMAT_1 / "smooth.nc", tmp_path)
    with h5py.File(path, "a") as file:
        file["model"][100] ^= 1
    with pytest.raises(InputError, match="checksum"):
        Atlas.open(path)


def test_a_study_file_opens():
    assert regional.load_study(FORMAT_1 / "study.toml").site[0].distribution == "gev"


def test_a_gauge_study_gives_its_answers_before_and_after_saving(tmp_path):
    expected = pd.read_csv(FORMAT_1 / "site.csv")["depth_mm"].tolist()
    (tmp_path / "site.json").write_text(site_json(read_site(FORMAT_1 / "site.json")))
    for folder in (FORMAT_1, tmp_path):
        found = read_site(folder / "site.json").curves.table("1h,1day", [10])["depth_mm"]
        assert found.tolist() == pytest.approx(expected, rel=1e-6)
