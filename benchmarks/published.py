"""The `brazil` atlas against published IDF equations, for docs/accuracy.md.

python -m benchmarks.published SOURCE TABLES

SOURCE holds the Brazilian records (see data/README.md), and TABLES those of CPRM's 2018 atlas.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import regional
from benchmarks.common import PART_OF_STATE, PARTS, markdown
from data import sources
from regional.io.vocabulary import plain

MINUTES, PERIODS = (10, 60, 1440), (2, 10)


def at_towns(table, name, state, source):
    """The table's rows whose name is a municipality, placed at its seat."""
    towns = pd.read_csv(source / "geo" / "mean_rainfall.csv")
    towns = towns.assign(key=towns["name"].map(plain), lat=towns.seat_lat, lon=towns.seat_lon)
    table = table.assign(key=table[name].map(plain), uf=table[state])
    return table.merge(towns[["key", "uf", "lat", "lon"]], on=["key", "uf"])


def recording_gauges(source):
    table = sources.equations(source)
    depths = {(t, T): sources.equation_depth(table, t, T) for t in MINUTES for T in PERIODS}
    return table, pd.DataFrame(depths)


def cprm(source, tables):
    sheets = pd.read_csv(tables / "cprm_2018_stations.csv")
    sheets = at_towns(sheets, "municipality", "state", source).set_index("sheet")
    printed = pd.read_csv(tables / "cprm_2018_idf_tables.csv")
    depths = printed.pivot_table("depth_mm", "sheet", ["duration_min", "return_period_yr"])
    return sheets, depths.reindex(sheets.index)


def pfafstetter(source):
    table = pd.read_csv(source / "idf_equations" / "pfafstetter_98.csv")
    table = at_towns(table, "descricao", "estado", source)
    formulas = [
        regional.Pfafstetter(r.a, r.b, r.c, (r.beta5min, r.beta15min, r.beta30min, r.beta1h_6dias))
        for r in table.itertuples()
    ]
    # His return periods are those of a partial-duration series.
    depths = {
        (t, T): [float(one.depth(t, -1 / np.log(1 - 1 / T))) for one in formulas]
        for t in MINUTES
        for T in PERIODS
    }
    return table, pd.DataFrame(depths)


def log_errors(atlas, places, published):
    """The logarithm of the atlas's depth over the published one, by duration and period."""
    ours = atlas.depths(places["lat"], places["lon"], None, [f"{t}min" for t in MINUTES], PERIODS)
    columns = pd.MultiIndex.from_product([MINUTES, PERIODS])
    return np.log(ours.depth.reshape(len(places), -1) / published.reindex(columns=columns))


def comparisons(atlas, source, tables):
    """Each set of published depths, by name, as log errors."""
    places, depths = recording_gauges(source)
    errors = log_errors(atlas, places, depths)
    found = {"Recording gauges": errors}
    for part in PARTS:
        found[f"… {part}"] = errors[places["uf"].map(PART_OF_STATE) == part]
    places, depths = cprm(source, tables)
    errors = log_errors(atlas, places, depths)
    found["CPRM, from recording gauges"] = errors[places["source_type"] == "pluviograph"]
    found["CPRM, disaggregated"] = errors[places["source_type"] == "disaggregation"]
    found["Pfafstetter"] = log_errors(atlas, *pfafstetter(source))
    return found


def summary(found):
    rows = []
    for name, errors in found.items():
        row = {"Equations": name, "Places": len(errors)}
        for (t, years), column in errors.items():
            duration = f"{t} min" if t < 60 else f"{t // 60} h"
            row[f"{duration}, {years} years"] = (
                f"{100 * column.abs().mean():.1f} ({100 * column.mean():+z.0f})"
            )
        rows.append(row)
    return pd.DataFrame(rows)


if __name__ == "__main__":
    print(markdown(summary(comparisons(regional.example("brazil"), *map(Path, sys.argv[1:3])))))
