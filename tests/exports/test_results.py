import geopandas as gpd
import numpy as np
import openpyxl
import pandas as pd
import pytest
import rasterio
import xarray as xr
from pyproj import Transformer

import regional
from regional.exports.spreadsheets import as_csv
from tests.conftest import HOSTILE


def test_gdal_reads_every_raster_with_its_crs_nodata_and_units(results):
    paths = list((results / "maps").glob("*.tif"))
    assert len(paths) == 2 * 3 * 3 + 5 + 5
    for path in paths:
        with rasterio.open(path) as raster:
            assert (raster.crs.to_epsg(), raster.nodata, raster.transform.e < 0) == (
                4326,
                -9999,
                True,
            )
            assert raster.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG"
            assert raster.units[0]
            assert 0.4 < raster.read(1, masked=True).count() / raster.width / raster.height < 1


def pixels(path):
    """Latitudes, longitudes and values of some pixels."""
    with rasterio.open(path) as raster:
        values = raster.read(1, masked=True)
        rows, columns = (at[::499] for at in np.nonzero(~values.mask))
        lon, lat = Transformer.from_crs(raster.crs, 4326, always_xy=True).transform(
            *raster.xy(rows, columns)
        )
        return lat, lon, values[rows, columns].data


def test_pixels_match_the_point_queries(results):
    atlas = regional.Atlas.open(results)
    for layer, column in (("depth", "depth_mm"), ("upper", "upper_mm")):
        lat, lon, values = pixels(results / f"maps/{layer}_1h_T10.tif")
        assert values == pytest.approx(
            atlas.idf(lat, lon, None, "1h", 10)[column].to_numpy(), rel=1e-5
        )
    lat, lon, values = pixels(results / "maps/equation_K.tif")
    assert values == pytest.approx(
        atlas.equations(lat, lon, return_periods=[2, 10, 100], segments=1)["K"].to_numpy(), rel=1e-3
    )


def test_the_netcdf_is_the_grid_and_is_consistent(results):
    with xr.open_dataset(results / "maps/depths.nc") as stored:
        np.testing.assert_array_equal(stored["depth"], regional.Atlas.open(results).grid()["depth"])
        assert stored["basis"].to_numpy().tolist() == ["observed", "observed"]
        assert stored["lat"].attrs["units"] == "degrees_north"
        assert stored["crs"].attrs["grid_mapping_name"] == "latitude_longitude"
        assert stored["depth"].diff("return_period").min() > 0
        assert (stored["upper"] - stored["depth"]).min() > 0


def test_maps_in_utm_and_as_shapefiles(atlas, tmp_path, cli):
    given = {"stations": atlas.stations, "maxima": atlas.findings.network.maxima}
    regional.run({"data": given, "output": {"vector_format": "shp"}}, tmp_path, steps=())
    assert (
        cli(
            "map",
            tmp_path,
            "--crs",
            "EPSG:31982",
            "--resolution-km",
            4,
            "--durations",
            "3h",
            "--return-periods",
            20,
        ).status
        == 0
    )
    lat, lon, values = pixels(tmp_path / "maps/depth_3h_T20.tif")
    stored = regional.Atlas.open(tmp_path)
    assert values == pytest.approx(
        stored.idf(lat, lon, None, "3h", 20)["depth_mm"].to_numpy(), rel=1e-5
    )
    lines = gpd.read_file(tmp_path / "maps/isohyets.shp")
    on = lines.interpolate(0.5, normalized=True).to_crs(4326)
    assert lines.crs.to_epsg() == gpd.read_file(tmp_path / "regions.shp").crs.to_epsg() == 31982
    assert stored.idf(on.y, on.x, None, "3h", 20)["depth_mm"].tolist() == pytest.approx(
        lines["depth_mm"].tolist(), rel=0.005
    )


def test_the_geopackage_has_regions_that_hold_their_gauges(results):
    regions, gauges = (
        gpd.read_file(results / "regions.gpkg", layer=name) for name in ("regions", "gauges")
    )
    joined = gauges.sjoin(regions)
    assert len(joined) == 30
    assert (joined["region_left"] == joined["region_right"]).all()


def test_users_text_stays_text(results):
    for page in ("report.html", "explorer.html"):
        assert HOSTILE[0] not in (results / page).read_text("utf-8")
    cell = openpyxl.load_workbook(results / "tables.xlsx")["stations"]["B3"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert pd.read_csv(results / "stations.csv")["name"][1] == "'=1+1"


def test_brazilian_csv_reads_back(tmp_path):
    table = pd.DataFrame(
        {"station": ["=1+1", "-5"], "year": 2000, "duration": "1day", "depth_mm": [1.5, 2.25]}
    )
    (tmp_path / "a.csv").write_text(text := as_csv(table, brazilian=True))
    assert text.splitlines()[1] == "'=1+1;2000;1day;1,5"
    assert regional.read_maxima(tmp_path / "a.csv")[0].to_dict("list") == table.to_dict("list")
