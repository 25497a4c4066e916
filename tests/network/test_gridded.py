"""The cubes here are generated: the real samples are too short for statistics."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import regional
from regional import InputError
from tests.synthetic import World, study

WORLD = World(size=2, mean_spread=0.3)
LAT, LON = np.arange(-28.1, -25.8, 0.1), np.arange(-54.1, -51.8, 0.1)


@pytest.fixture(scope="module")
def cube():
    """Twelve years of days, in proportion to the world's index."""
    time = pd.date_range("2009-01-01", "2020-12-31")
    lon, lat = np.meshgrid(LON, LAT)
    level = WORLD.depth(lat.ravel(), lon.ravel(), [0.57]).reshape(lat.shape) / 7.5
    values = np.random.default_rng(0).exponential(1, (len(time), 1, 1)) * level
    return xr.DataArray(
        values.astype("f4"),
        {"time": time, "lat": LAT, "lon": LON},
        name="precip",
        attrs={"units": "mm/day"},
    )


def test_layouts_units_and_files_give_the_same_maxima(cube, tmp_path):
    odd = (cube / 86400).assign_attrs(units="kg m-2 s-1").assign_coords(lon=LON + 360)[:, ::-1]
    odd = odd.rename(lat="latitude", lon="longitude").transpose("longitude", "time", "latitude")
    for name, part in (("b", slice("2009", "2014")), ("a", slice("2015", "2020"))):
        odd.sel(time=part).to_netcdf(tmp_path / f"{name}.nc")
    cube.to_zarr(tmp_path / "z.zarr", consolidated=False)
    expected = cube.groupby("time.year").map(lambda year: year.rolling(time=3).sum().max("time"))
    for files in (tmp_path / "*.nc", tmp_path / "z.zarr"):
        found = regional.cell_maxima(regional.open_gridded(files), "3day")
        np.testing.assert_allclose(found, expected, rtol=1e-4)
        np.testing.assert_allclose(found["lon"], LON)


def test_rates_are_summed_to_the_reading_day_and_a_gap_is_not_dry(tmp_path):
    time = pd.date_range("2020-01-01", periods=48 * 4, freq="30min")
    rate = xr.DataArray(
        np.zeros((len(time), 2, 2)),
        {"time": time, "lat": [0, 1], "lon": [0, 1]},
        name="p",
        attrs={"units": "mm/hr"},
    )
    rate.loc["2020-01-02 11:30":"2020-01-02 12:00"] = [[[4]], [[10]]]
    rate.drop_sel(time="2020-01-04 01:00").to_netcdf(tmp_path / "a.nc")
    days = regional.to_days(regional.open_gridded(tmp_path / "a.nc"), 12).depth[:, 0, 0].to_series()
    assert days.index.day.tolist() == [2, 3, 4]
    assert days.tolist() == pytest.approx([2, 5, np.nan], nan_ok=True)


def test_unknown_units_name_the_setting(cube, tmp_path):
    cube[:3].drop_attrs().to_netcdf(tmp_path / "a.nc")
    with pytest.raises(InputError, match="Set units"):
        regional.open_gridded(tmp_path / "a.nc")


def test_the_command_scores_the_grid_against_a_gauge_read_a_day_later(cube, tmp_path, cli):
    cube.to_netcdf(tmp_path / "a.nc")
    gauge = 1.25 * cube[:, 3, 5].to_series().shift(1, "D").rename("depth_mm").rename_axis("date")
    gauge.reset_index().assign(station="A", lat=LAT[3], lon=LON[5]).to_csv(
        tmp_path / "g.csv", index=False
    )
    assert (
        cli(
            "gridded", tmp_path / "a.nc", "--records", tmp_path / "g.csv", "--out", tmp_path / "o"
        ).status
        == 0
    )
    row = pd.read_csv(tmp_path / "o/skill.csv").iloc[0]
    assert row[["lag_days", "r", "bias_pct"]].tolist() == pytest.approx([1, 1, -20], abs=0.01)
    assert pd.read_csv(tmp_path / "o/maxima.csv")["depth_mm"].tolist() == pytest.approx(
        cube[:, 3, 5].groupby("time.year").max(), abs=1e-3
    )


@pytest.mark.parametrize("use", ["drift", "index", "series"])
def test_a_good_grid_improves_a_network_that_covers_half_the_area(cube, tmp_path, use):
    import geopandas as gpd
    import shapely

    cube.to_netcdf(tmp_path / "a.nc")
    gpd.GeoSeries([shapely.box(-54, -28, -52, -26)], crs=4326).to_file(tmp_path / "area.gpkg")
    stations, maxima = WORLD.network(40, (40, 45), correlation=0)
    given = study(
        stations[stations["lon"] < -53.2], maxima, area={"boundary": tmp_path / "area.gpkg"}
    )
    lat, lon = WORLD.places(200, 1)
    errors = []
    for gridded in ({}, {"files": tmp_path / "a.nc", "use": use, "max_bias": 30}):
        atlas = regional.fit(given | {"gridded": gridded})
        errors.append(
            np.abs(
                atlas.depths(lat, lon, None, "1day", 2).depth[:, 0] / WORLD.depth(lat, lon, [0.5])
                - 1
            ).mean()
        )
    assert errors[1] < 0.6 * errors[0]
    assert atlas.validate()["gauges"].max() == len(given["data"]["stations"])


@pytest.mark.parametrize(
    ("name", "steps"), [("PREC.IMERG.20200701.20201031.nc", 123), ("MERGE_CPTEC_20220131.nc", 1)]
)
def test_the_real_samples_read(shared, name, steps):
    path = shared / "data/brazil/gridded" / name
    found = regional.open_gridded(path).depth
    assert found.sizes["time"] == steps
    assert float(found.max()) == pytest.approx(float(xr.open_dataset(path)["prec"].max()))
    assert -90 < found["lon"].mean() < -30
