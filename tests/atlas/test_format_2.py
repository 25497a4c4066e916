"""Files that release 1.1 wrote, and the answers that it gave."""

from pathlib import Path

import pandas as pd
import pytest

import regional
from regional.site.file import read_site

FORMAT_2 = Path(__file__).parent / "format_2"


@pytest.mark.parametrize("warming", [None, 2.5])
@pytest.mark.parametrize("name", ["smooth", "regions"])
def test_an_atlas_opens_whole_and_gives_its_answers(name, warming):
    atlas, stored = (
        regional.Atlas.open(FORMAT_2 / f"{name}.nc"),
        pd.read_csv(FORMAT_2 / f"{name}.csv"),
    )
    expected = stored[stored["asked"].fillna(0) == (warming or 0)]
    points = expected.drop_duplicates("lat")
    durations = expected["duration"].unique()
    found = atlas.idf(points["lat"], points["lon"], None, durations, [2, 100], warming=warming)
    for column in ("depth_mm", "lower_mm", "upper_mm"):
        assert found[column].tolist() == pytest.approx(expected[column].tolist(), rel=1e-6)
    assert found["basis"].tolist() == expected["basis"].tolist()
    assert (len(atlas.stations), len(atlas.regions), atlas.study.growth.method) == (20, 2, name)
    assert len(atlas.validation) > 0
    assert "short_records_used" in {notice.code for notice in atlas.notices}


def test_a_joined_gauge_gives_its_answers_and_its_memorandum(cli, tmp_path):
    expected = pd.read_csv(FORMAT_2 / "gauge.csv")
    found = read_site(FORMAT_2 / "gauge/site.json").curves.table("10min,1h,1day", [2, 100])
    for column in ("depth_mm", "upper_mm"):
        assert found[column].tolist() == pytest.approx(expected[column].tolist(), rel=1e-6)
    done = cli("memo", FORMAT_2 / "gauge", "--return-period", 25, "--out", tmp_path / "memo.html")
    assert done.status == 0, done.err


def test_a_study_file_opens():
    assert regional.load_study(FORMAT_2 / "study.toml").site[0].year == 2070
