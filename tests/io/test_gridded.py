import h5netcdf
import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray as xr

import regional
from regional.io.rasters import read_surface

HOURS = pd.date_range("2021-01-01", "2021-01-20", freq="h")
# Metres in the hour that ends then: 60 mm in the second half of the 10th.
STORM = pd.Series(0.005 * ((HOURS > "2021-01-10 12:00") & (HOURS <= "2021-01-11")), HOURS)


def grid(path, values, time, name="pr", group=None, **attributes):
    cube = np.tile(np.asarray(values, "f4")[:, None, None], (1, 2, 2))
    axes = {"time": time, "lat": [0, 1], "lon": [0, 1]}
    xr.Dataset({name: (tuple(axes), cube, attributes)}, axes).to_netcdf(
        path, group=group, engine="h5netcdf"
    )
    return path


@pytest.mark.parametrize("running", [False, True])
def test_era5_stamps_the_end_of_the_hour_and_era5_land_adds_up(tmp_path, running):
    values = STORM.groupby((HOURS - pd.Timedelta("1h")).floor("D")).cumsum() if running else STORM
    cube = regional.open_gridded(grid(tmp_path / "a.nc", values, HOURS, "tp", units="m"))
    days = regional.to_days(cube, 0).depth[:, 0, 0].to_series()
    assert (days["2021-01-10"], days.sum()) == pytest.approx((60, 60), abs=1e-3)


def test_every_sixth_hour_of_era5_is_refused(tmp_path):
    with pytest.raises(regional.InputError, match="every hour"):
        regional.open_gridded(grid(tmp_path / "a.nc", STORM[::6], HOURS[::6], "tp", units="m"))


@pytest.mark.parametrize(("calendar", "days"), [("noleap", 365), ("360_day", 360), ("julian", 366)])
def test_calendars_groups_and_invalid_values(tmp_path, calendar, days):
    values = np.zeros(days)
    values[[58, 59, 100, 200]] = 30, 30, 1500, 9.96921e36
    time = ("time", np.arange(days), {"units": "days since 2020-01-01", "calendar": calendar})
    path = grid(
        tmp_path / "a.nc", values, time, group="Grid", units="mm/day", valid_range=[0.0, 1000]
    )
    assert regional.cell_maxima(regional.open_gridded(path), "2day")[0, 0, 0] == 60


@pytest.mark.parametrize(
    ("name", "variable"), [("ntoum_era5_data.nc", "precip"), ("rr_0.25deg_reg_1950-2016.nc", "rr")]
)
def test_real_grids_give_the_maxima_that_xarray_finds(shared, name, variable):
    path = shared / "data/world/gridded" / name
    found = regional.cell_maxima(regional.open_gridded(path)).dropna("year")
    expected = xr.open_dataset(path)[variable].sortby("latitude").groupby("time.year").max()
    assert len(found) >= 21
    np.testing.assert_allclose(found, expected.sel(year=found["year"]), rtol=1e-6)


def test_undeclared_voids_of_a_projected_raster_are_not_blended_in(tmp_path):
    heights = np.full((60, 60), 500, "i2")
    heights[20:25, 20:25] = -32768
    transform = rasterio.Affine(1000, 0, 400_000, 0, -1000, 6_700_000)
    profile = {"width": 60, "height": 60, "count": 1, "dtype": "int16", "transform": transform}
    with rasterio.open(tmp_path / "a.tif", "w", crs="EPSG:31982", **profile) as raster:
        raster.write(heights, 1)
    surface, notices = read_surface(tmp_path / "a.tif", (-52, -30.3, -51.5, -29.9))
    assert (np.nanmin(surface.values), np.nanmax(surface.values)) == pytest.approx((500, 500))
    assert notices[0].code == "raster_voids"


@pytest.mark.parametrize("name", ["avg_tprate", "mtpr"])
def test_era5s_mean_rate_is_of_one_hour(tmp_path, name):
    rate = STORM * 1000 / 3600
    cube = regional.open_gridded(grid(tmp_path / "a.nc", rate, HOURS, name, units="kg m**-2 s**-1"))
    assert regional.to_days(cube, 0).depth.sel(time="2021-01-10")[0, 0] == pytest.approx(60)
    for every in (slice(0, None, 3), slice(15, None, 24)):
        path = grid(tmp_path / f"{every.step}.nc", rate[every], HOURS[every], name, units="mm/s")
        with pytest.raises(regional.InputError, match="every hour"):
            regional.open_gridded(path)


@pytest.mark.parametrize(("note", "day"), [({}, 10), ({"cell_methods": "time: sum"}, 11)])
def test_era5_lands_total_at_midnight_is_of_the_day_before(tmp_path, note, day):
    days = HOURS[::24]
    path = grid(tmp_path / "a.nc", 0.06 * (days.day == 11), days, "tp", units="m", **note)
    assert regional.open_gridded(path).depth[:, 0, 0].to_series().idxmax().day == day


def test_steps_whose_bounds_leave_time_between_them_are_refused(tmp_path):
    hours = 3 * np.arange(40)
    time = ("time", hours, {"units": "hours since 2021-01-01", "bounds": "edges"})
    rain = (("time", "lat", "lon"), np.ones((40, 2, 2)), {"units": "mm/h"})
    xr.Dataset(
        {"pr": rain, "edges": (("time", "two"), np.c_[hours, hours + 1])},
        {"time": time, "lat": [0, 1], "lon": [0, 1]},
    ).to_netcdf(tmp_path / "a.nc", engine="h5netcdf")
    with pytest.raises(regional.InputError, match="only a part"):
        regional.open_gridded(tmp_path / "a.nc")


@pytest.mark.parametrize(
    ("cells", "cause"), [(2_000_000, "limit is 10000 million"), (19_000, "fewer cells")]
)
def test_a_raster_that_only_declares_its_cells_is_refused(tmp_path, cells, cause):
    head = f"ncols {cells}\nnrows {cells}\nxllcorner -56\nyllcorner -33\ncellsize {8 / cells:f}\n"
    (tmp_path / "a.asc").write_text(head + "1 2 3\n")
    with pytest.raises(regional.InputError, match=cause):
        read_surface(tmp_path / "a.asc", (-55, -32, -49, -26))


def test_the_limit_of_a_raster_counts_the_cells_around_the_study(tmp_path):
    (tmp_path / "a.vrt").write_text(
        '<VRTDataset rasterXSize="80000" rasterYSize="80000"><SRS>EPSG:4326</SRS><GeoTransform>'
        '-80,0.001,0,20,0,-0.001</GeoTransform><VRTRasterBand dataType="Byte"/></VRTDataset>'
    )
    with pytest.raises(regional.InputError, match="limit is 400 million"):
        read_surface(tmp_path / "a.vrt", (-75, -34, -34, 5))
    assert read_surface(tmp_path / "a.vrt", (-52, -30, -52, -30))[0].dx == pytest.approx(0.001)


def test_a_grid_that_only_declares_its_steps_is_refused(tmp_path):
    with h5netcdf.File(tmp_path / "a.nc", "w") as file:
        file.dimensions = {"time": 4_000_000_000}
        file.create_variable("time", ("time",), float, chunks=(1000,))
    with pytest.raises(regional.InputError, match="limit is 20 million"):
        regional.open_gridded(tmp_path / "a.nc")
