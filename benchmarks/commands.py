"""Whole commands on all cores, each in a new process: wall time and peak memory."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import measure
from regional.atlas.examples import example, example_folder
from tests.synthetic import World

BRAZIL = Path(__file__).resolve().parents[2] / "shared" / "data" / "brazil"
CUBE_CAP_MB = 600


def row(work, found, ratio=""):
    return work, str(found), "", ratio


def growth(few, many):
    return f"{many.wall / few.wall:.1f}× the time, {many.cpu / few.cpu:.1f}× the CPU"


def start(folder):
    yield row("`regional --help`", measure("--help", repeats=5))
    yield row("`regional demo`", measure("demo", "--out", folder / "demo"))


def brazil(folder):
    out = folder / "brazil"
    yield row(
        "`regional run`, Brazil, 5 km maps",
        measure("run", example_folder("brazil") / "study.toml", "--out", out),
    )
    yield row(
        "`regional idf`, Brazil, one point, cold start",
        measure("idf", out, "--lat", -15.8, "--lon", -47.9, repeats=5),
    )
    if (towns := BRAZIL / "geo" / "municipios.csv").exists():
        yield row(
            "`regional idf --equation`, 5,571 municipalities",
            measure("idf", out, "--points", towns, "--equation", "--format", "csv"),
        )
    else:
        yield "5,571 municipalities", "needs ../shared", "", ""


def reading(folder):
    work = "`regional maxima`, 830 FUNCEME files, 6 million values"
    if (archive := BRAZIL / "ceara_daily" / "postos.zip").exists():
        yield row(work, measure("maxima", archive))
    else:
        yield work, "needs ../shared", "", ""


def _generated(folder, gauges):
    folder.mkdir()
    stations, maxima = World(size=30, south=-30, west=-65).network(gauges, correlation=0)
    stations.to_csv(folder / "stations.csv", index=False)
    maxima.to_csv(folder / "maxima.csv", index=False)
    (folder / "study.toml").write_text(
        '[data]\nstations = "stations.csv"\nmaxima = "maxima.csv"\n[area]\nresolution_km = 10\n'
    )
    return folder / "study.toml"


def many_gauges(folder):
    few, many = (
        measure("run", _generated(folder / f"g{n}", n), "--out", folder / f"g{n}" / "out")
        for n in (3800, 38_000)
    )
    yield row("`regional run`, 3,800 generated gauges", few)
    yield row("`regional run`, 38,000 generated gauges", many, growth(few, many))


def many_cells(folder):
    example("brazil").save(out := folder / "cells")
    few, many = (measure("map", out, "--resolution-km", km) for km in (5, 5 / np.sqrt(10)))
    yield row("`regional map`, Brazil, 5 km", few)
    yield row("`regional map`, Brazil, ten times the cells", many, growth(few, many))


def cube(folder):
    import xarray as xr

    rng, axis = np.random.default_rng(0), np.arange(300) / 10
    for year in range(2001, 2016):
        days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
        values = rng.standard_exponential((len(days), 300, 300), np.float32)
        xr.DataArray(
            values, {"time": days, "lat": -axis, "lon": axis}, name="precip", attrs={"units": "mm"}
        ).to_netcdf(folder / f"cube{year}.nc")
    size = sum(path.stat().st_size for path in folder.glob("cube*.nc")) / 1e6
    found = measure(
        "gridded",
        folder / "cube*.nc",
        "--duration",
        "2day",
        "--out",
        folder / "cube",
        "--workers",
        2,
    )
    verdict = "under" if found.megabytes < CUBE_CAP_MB else "OVER"
    yield row(
        f"`regional gridded`, a generated cube of {size:,.0f} MB",
        found,
        f"{verdict} the {CUBE_CAP_MB} MB cap",
    )


CASES = (start, brazil, reading, cube, many_cells, many_gauges)
