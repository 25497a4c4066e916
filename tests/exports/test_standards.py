"""The GIS files, as programs other than ours read them."""

import json
import shutil
import subprocess
from xml.etree import ElementTree

import geopandas as gpd
import h5py
import numpy as np
import pytest
import rasterio
import shapely
import xarray as xr

from regional.atlas.atlas import atlas_maps
from regional.exports.rasters import write_maps
from regional.exports.styles import category_style
from regional.exports.vectors import write_features

DURATIONS = ["24h", "1day", "1h"]


@pytest.fixture(scope="module", params=["EPSG:4326", "EPSG:31982"])
def folder(request, atlas, tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    write_maps(atlas_maps(atlas, DURATIONS, [2.5, 100], 25, request.param), folder, "pt")
    return folder


def test_gdal_tells_every_band_of_the_netcdf_apart(folder):
    names = {"1440": "24h", "-1440": "1day", "60": "1h"}
    with rasterio.open(f"netcdf:{folder / 'depths.nc'}:depth") as cube:
        assert cube.count == 6
        for band in cube.indexes:
            tags = cube.tags(band)
            code, years = tags["NETCDF_DIM_duration"], tags["NETCDF_DIM_return_period"]
            assert f"{code} is {names[code]}" in tags["durations"].split(", ")
            with rasterio.open(folder / f"depth_{names[code]}_T{years}.tif") as single:
                assert cube.transform.almost_equals(single.transform)
                expected = single.read(1, masked=True).filled(np.nan)
            np.testing.assert_array_equal(cube.read(band), expected)


def test_xarray_selects_a_duration_by_its_name(folder):
    with xr.open_dataset(folder / "depths.nc") as stored:
        assert stored["duration"].to_numpy().tolist() == DURATIONS
        found = stored["depth"].sel(duration="1day", return_period=100).load()
    assert (found["duration_min"].item(), found["basis"].item()) == (1440, "observed")
    with rasterio.open(folder / "depth_1day_T100.tif") as raster:
        np.testing.assert_array_equal(found, raster.read(1, masked=True).filled(np.nan))


def test_cf_coordinate_variables_are_numbers_in_order(folder):
    with h5py.File(folder / "depths.nc") as file:
        axes = [v for v in file.values() if v.is_scale and v.ndim == 1 and "units" in v.attrs]
        assert len(axes) == 3
        for axis in axes:
            assert len(set(np.sign(np.diff(axis)))) == 1
            assert "_FillValue" not in axis.attrs
        assert (file["duration"].dtype, file["duration"].ndim) == ("S1", 2)


@pytest.mark.skipif(not shutil.which("compliance-checker"), reason="needs compliance-checker")
def test_the_cf_checker_finds_nothing(folder):
    command = ["compliance-checker", "--test=cf:1.8", "--criteria=strict", folder / "depths.nc"]
    assert "All tests passed" in subprocess.run(command, capture_output=True, text=True).stdout


def test_each_rasters_style_covers_its_values(folder):
    for path in folder.glob("*.tif"):
        with rasterio.open(path) as raster:
            values = raster.read(1, masked=True).compressed()
        renderer = ElementTree.parse(path.with_suffix(".qml")).find("pipe/rasterrenderer")
        if path.stem in ("region", "extrapolated"):
            assert set(values) <= {float(e.get("value")) for e in renderer.iter("paletteEntry")}
            continue
        tops = [float(item.get("value")) for item in renderer.iter("item")]
        assert tops == sorted(set(tops))
        assert float(renderer.get("classificationMin")) <= values.min()
        assert float(renderer.get("classificationMax")) >= values.max()
        if path.stem.startswith("depth"):
            assert len(set(np.searchsorted(tops, values))) >= 4
    assert "Ao alcance dos postos" in (folder / "extrapolated.qml").read_text("utf-8")


def test_a_regions_name_stays_text_in_its_style():
    style = ElementTree.fromstring(category_style(['<a & "b">\x01', "Região"], first=1))
    assert [entry.get("label") for entry in style.iter("paletteEntry")] == ['<a & "b">', "Região"]


def as_geojson(shapes, path):
    features = gpd.GeoDataFrame({"h": np.full(len(shapes), np.nan)}, geometry=shapes, crs=4326)
    write_features(features, path, "EPSG:31982")
    written = json.loads(path.read_text("utf-8"), parse_constant=pytest.fail)
    assert "crs" not in written
    return [shapely.geometry.shape(feature["geometry"]) for feature in written["features"]]


@pytest.mark.parametrize(("west", "parts"), [(-52, 1), (177, 2), (-183, 2), (180, 1), (185, 1)])
def test_geojson_follows_rfc_7946(tmp_path, west, parts):
    clockwise = shapely.box(west, -20, west + 6, -14, ccw=False)
    area = clockwise.difference(shapely.box(west + 1, -18, west + 2, -17))
    line = shapely.LineString([(west, -20), (west + 6, -14)])
    (region,) = as_geojson([area], tmp_path / "regions.geojson")
    (isohyet,) = as_geojson([line], tmp_path / "isohyets.geojson")
    assert (region.area, isohyet.length) == pytest.approx((35, line.length))
    for shape in (region, isohyet):
        assert len(shape.geoms) == parts
        assert np.abs(shapely.get_coordinates(shape)[:, 0]).max() <= 180
    assert region.contains(shapely.Point((west + 5 + 180) % 360 - 180, -15))
    assert all(polygon.exterior.is_ccw for polygon in region.geoms)
    assert [hole.is_ccw for polygon in region.geoms for hole in polygon.interiors] == [False]
