"""Runs what the manual tells users to run, on generated files with the names that it uses."""

import re
import shlex
from pathlib import Path

import geopandas as gpd
import nbformat
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
import xarray as xr
from nbclient import NotebookClient

from tests.synthetic import World, daily_rain, hidroweb

ROOT = Path(__file__).resolve().parents[1]
pytestmark = pytest.mark.manual


@pytest.fixture
def user_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("REGIONAL_CACHE", str(tmp_path / "cache"))
    stations = World(size=1).network(12)[0].assign(station=range(2753001, 2753013))
    stations.to_csv("inventory.csv", index=False)
    stations.rename(columns={"station": "point"}).to_csv("towns.csv", index=False)
    for folder in ("downloads", "grids"):
        Path(folder).mkdir()
    for seed, code in enumerate(stations["station"]):
        Path(f"downloads/{code}.csv").write_text(
            hidroweb(daily_rain(20, seed), str(code)), "latin-1"
        )
    Path("chuvas.csv").write_text(hidroweb(daily_rain()), "latin-1")
    pd.DataFrame(
        {"time": pd.date_range("2024-05-01", periods=6, freq="h"), "rain": [3, 12, 48, 20, 6, 1]}
    ).to_csv("storm.csv", index=False)
    gpd.GeoSeries([shapely.box(-54, -28, -53, -27)], crs=4326).to_file("state.gpkg")
    place = {"crs": "EPSG:4326", "transform": rasterio.Affine(0.1, 0, -54.5, 0, -0.1, -26.5)}
    with rasterio.open("dem.tif", "w", "GTiff", 20, 20, 1, dtype="int16", **place) as raster:
        raster.write(np.arange(400).reshape(20, 20), 1)
    rain, axis = daily_rain(3), np.linspace(0, 1, 5)
    axes = {"time": rain.index, "lat": axis - 28, "lon": axis - 54}
    xr.DataArray(
        rain.to_numpy()[:, None, None] * np.ones((5, 5)), axes, name="precip", attrs={"units": "mm"}
    ).to_netcdf("grids/a.nc")


@pytest.mark.parametrize(
    "page",
    ["README.md", "docs/guide.md", "docs/design.md", "docs/climate.md", "docs/guia.md"],
)
def test_the_commands_run(page, user_files, cli):
    text = (ROOT / page).read_text("utf-8")
    commands = re.findall(
        r"^regional (.*)", "".join(re.findall(r"```sh\n(.*?)```", text, re.S)), re.M
    )
    assert commands
    for command in commands:
        done = cli(*shlex.split(command, comments=True))
        assert (done.status, bool(done.out)) == (0, True), (command, done.err)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(code, names)


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_the_notebook_runs_and_draws(path, monkeypatch, tmp_path):
    monkeypatch.delenv("MPLBACKEND")
    monkeypatch.setenv("REGIONAL_CACHE", str(tmp_path))
    notebook = NotebookClient(
        nbformat.read(path, 4), resources={"metadata": {"path": path.parent}}
    ).execute()
    assert any(
        "image/png" in output.get("data", {})
        for cell in notebook.cells
        for output in cell.get("outputs", [])
    )
