import hashlib
import json
from pathlib import Path

import h5py
import pandas as pd
import pytest
import xarray as xr

import regional
from regional import Atlas, InputError
from regional.atlas import codec
from regional.site.model import SiteModel

FORMAT_1 = Path(__file__).parent / "format_1"


@pytest.mark.parametrize("name", ["smooth", "regions"])
def test_an_atlas_of_format_1_opens_whole_and_gives_its_answers(name):
    atlas, expected = Atlas.open(FORMAT_1 / f"{name}.nc"), pd.read_csv(FORMAT_1 / f"{name}.csv")
    points = expected.drop_duplicates("point")
    found = atlas.idf(points["lat"], points["lon"], None, expected["duration"].unique(), [2, 100])
    for column in ("depth_mm", "lower_mm", "upper_mm"):
        assert found[column].tolist() == pytest.approx(expected[column].tolist(), rel=1e-6)
    assert found["basis"].tolist() == expected["basis"].tolist()
    assert (len(atlas.stations), atlas.study.growth.method) == (
        12,
        "gamlss" if name == "regions" else name,
    )
    assert len(atlas.regions) == 2
    assert len(atlas.validation) > 0


def test_a_study_file_and_a_gauge_of_format_1_open():
    assert regional.load_study(FORMAT_1 / "study.toml").site[0].distribution == "gev"
    found = SiteModel.open(FORMAT_1 / "site.json").curves.table("1h,1day", [10])["depth_mm"]
    assert found.tolist() == pytest.approx(
        pd.read_csv(FORMAT_1 / "site.csv")["depth_mm"].tolist(), rel=1e-6
    )


def test_every_stored_class_keeps_its_fields():
    assert codec.stored_fields() == json.loads((FORMAT_1 / "fields.json").read_text())


def test_the_file_is_netcdf_with_its_version_settings_and_checksums(results):
    with xr.open_dataset(results / "atlas.nc") as stored:
        assert (stored.attrs["format_version"], stored.attrs["seed"]) == (1, 1)
        assert json.loads(stored.attrs["settings"])["regions"]["count"] == 2
        digest = hashlib.sha256((results.parent / "maxima.csv").read_bytes()).hexdigest()
        assert json.loads(stored.attrs["checksums"])["maxima.csv"] == digest
        assert stored["mean"].size == 30 + 3 * 5


def test_truncated_altered_newer_and_foreign_files_are_refused_with_the_cause(atlas, tmp_path):
    path = atlas.save(tmp_path)
    whole = path.read_bytes()
    path.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(InputError, match="truncated"):
        Atlas.open(path)
    path.write_bytes(whole)
    with h5py.File(path, "a") as file:
        file["model"][100] ^= 1
    with pytest.raises(InputError, match="checksum"):
        Atlas.open(path)
    with h5py.File(path, "a") as file:
        file.attrs["format_version"] = 2
    with pytest.raises(InputError, match="newer version"):
        Atlas.open(path)
    xr.Dataset({"a": 1}).to_netcdf(path, engine="h5netcdf")
    with pytest.raises(InputError, match="not an atlas"):
        atlas.save(path)
