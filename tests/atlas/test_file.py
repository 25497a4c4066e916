import hashlib
import json
import pickle
import re
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import regional
from regional import Atlas, InputError
from regional.atlas.file import FORMAT_VERSION
from tests.synthetic import World, study

MANUAL = (Path(__file__).parents[2] / "docs/atlas-file.md").read_text("utf-8")


def test_xarray_reads_its_settings_statistics_and_maxima(results):
    with xr.open_datatree(results / "atlas.nc") as stored:
        assert (stored.attrs["format_version"], stored.attrs["seed"]) == (3, 1)
        assert json.loads(stored.attrs["settings"])["regions"]["count"] == 2
        digest = hashlib.sha256((results.parent / "maxima.csv").read_bytes()).hexdigest()
        assert json.loads(stored.attrs["checksums"])["maxima.csv"] == digest
        assert stored["mean"].size == 30 + 3 * 5
        maxima = stored["findings/maxima"].to_dataset(inherit=False).to_dataframe()
        index = stored["model/fields/log_index_0/value"].to_numpy()
    given = pd.read_csv(results.parent / "maxima.csv", dtype={"station": str})
    assert len(maxima.merge(given)) == len(given)
    means = given.query("duration == '1day'").groupby("station")["depth_mm"].mean()
    assert np.exp(index) == pytest.approx(means.to_numpy(), rel=0.05)


@pytest.mark.parametrize("name", ["smooth", "regions"])
def test_the_manual_names_every_variable_and_attribute(name, tmp_path):
    path = Atlas.open(Path(__file__).parent / "format_1" / f"{name}.nc").save(tmp_path)
    used = set()
    for group in xr.open_groups(path).values():
        used |= set(group.attrs) | (set() if "columns" in group.attrs else set(group.variables))
        group.close()
    assert len(used) > 60
    assert not used - set(re.findall(r"`(\w+)`", MANUAL))


def test_saving_keeps_every_table_notice_and_odd_column(tmp_path):
    stations, maxima = World().network(12)
    stations["a/b °"] = ["São João", None, ""] * 4
    stations["row"] = stations["name_character"] = "x"
    maxima.loc[0, "depth_mm"] = 1900
    before = regional.fit(study(stations, maxima, regions={"simulations": 50}, name=""))
    before.validate()
    after = pickle.loads(pickle.dumps(Atlas.open(before.save(tmp_path))))
    for name in ("stations", "regions", "screening", "validation"):
        pd.testing.assert_frame_equal(
            getattr(after, name), getattr(before, name), check_dtype=False
        )
    for name in ("stations", "lmoments", "maxima"):
        tables = (getattr(atlas.findings.network, name) for atlas in (after, before))
        pd.testing.assert_frame_equal(*tables, check_dtype=False, check_index_type=False)
    assert after.notices == before.notices
    left_out = next(notice for notice in after.notices if notice.code == "maxima_left_out")
    assert (left_out.values, left_out.severity) == ({"count": 1}, "warning")
    assert "screening.keep" in left_out.remedy
    assert after.screening["reason"][0].code == before.screening["reason"][0].code


def test_truncated_altered_newer_and_foreign_files_are_refused_with_the_cause(atlas, tmp_path):
    path = atlas.save(tmp_path)
    whole = path.read_bytes()
    path.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(InputError, match="truncated"):
        Atlas.open(path)
    path.write_bytes(whole)
    with h5py.File(path, "a") as file:
        file["model/fields/log_index_0/value"][3] += 0.1
    with pytest.raises(InputError, match="checksum"):
        Atlas.open(path)
    with h5py.File(path, "a") as file:
        file.attrs["format_version"] = FORMAT_VERSION + 1
    with pytest.raises(InputError, match="newer version"):
        Atlas.open(path)
    xr.Dataset({"a": 1}).to_netcdf(path, engine="h5netcdf")
    with pytest.raises(InputError, match="not an atlas"):
        atlas.save(path)
