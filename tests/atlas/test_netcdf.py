import io

import h5py
import numpy as np
import xarray as xr

from regional.atlas import netcdf


def test_xarray_and_our_reader_both_find_what_was_written():
    group = netcdf.Group({"title": "região", "count": 3})
    group.put("xyz", "gauge axis", np.arange(900.0).reshape(300, 3), "km")
    group.put("axis", "axis", [4, 5, 6])
    group.put("none", "row axis", np.empty((0, 3)))
    group.put_texts("name", "axis", ["a", "São", ""])
    content = netcdf.to_bytes({netcdf.ROOT: netcdf.Group(), "model/inner": group})
    with xr.open_dataset(io.BytesIO(content), group="model/inner", engine="h5netcdf") as stored:
        assert dict(stored.sizes) == {"gauge": 300, "axis": 3, "row": 0}
        assert (stored["xyz"].sel(axis=5)[1].item(), stored["xyz"].units) == (4, "km")
        assert stored["name"].to_numpy().tolist() == ["a", "São", ""]
        assert stored.attrs["title"] == "região"
    with h5py.File(io.BytesIO(content)) as file:
        found = netcdf.read_groups(file, "model")["model/inner"]
    assert found.attributes == group.attributes
    np.testing.assert_equal(found.arrays, group.arrays)
