"""Vector files of any CRS, read into longitude and latitude."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
import shapely

from regional.errors import InputError, suggest
from regional.io.headers import recognise
from regional.messages import message


def read_features(given: Any) -> gpd.GeoDataFrame:
    """The features of a file or GeoDataFrame, in EPSG:4326, with invalid shapes repaired."""
    name = given if isinstance(given, str | Path) else "the table"
    if isinstance(given, str | Path):
        if not Path(given).exists():
            raise InputError("there is no such file", "Check the path", file=name)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                layers = gpd.list_layers(given).dropna()["name"].tolist()
                given = gpd.read_file(given, layer=layers[0])
        except (RuntimeError, ValueError, IndexError) as error:
            cause = message("this is no readable vector file ({detail})", detail=error)
            raise InputError(cause, "Give a GeoPackage, shapefile or GeoJSON", file=name) from None
        if len(layers) > 1:
            raise InputError(
                message("the file has {count} layers", count=len(layers)),
                "Save the wanted one alone",
                file=name,
            )
    if given.empty:
        raise InputError("the file has no features", "Give one with data", file=name)
    if given.crs is None:
        raise InputError("the file has no CRS", "Assign one in a GIS, or add its .prj", file=name)
    features = given.to_crs(4326)
    return features.set_geometry(features.geometry.force_2d().make_valid())


def without_geometry(features: gpd.GeoDataFrame) -> pd.DataFrame:
    """The attributes, with lat and lon from the geometry: the centroid, or a point inside."""
    shapes = features.geometry.to_numpy()
    centres = shapely.centroid(shapes)
    outside = ~shapely.intersects(shapes, centres)
    centres[outside] = shapely.point_on_surface(shapes[outside])
    centres[shapely.is_empty(centres)] = None
    table = pd.DataFrame(features.drop(columns=features.geometry.name))
    table = table[[c for c in table if recognise(str(c)).role not in ("lat", "lon")]]
    return table.assign(lat=shapely.get_y(centres), lon=shapely.get_x(centres))


def read_polygons(given: Any, column: str | None = None) -> dict[str, shapely.Geometry]:
    """Polygons by the value of `column`; by default that is the first text column, or a count."""
    features = read_features(given)
    features = features[shapely.area(features.geometry.to_numpy()) > 0]
    if features.empty:
        raise InputError("the file has no polygons", "Give areas, not points or lines", file=given)
    titles = [str(c) for c in features if c != features.geometry.name]
    if column is not None and column not in titles:
        raise InputError(
            message("there is no attribute '{name}'", name=column),
            suggest(column, titles),
            file=given,
        )
    usual = [
        t for t in titles if t.lower() in ("region", "regiao", "região", "zone", "zona", "isozona")
    ]
    texts = [t for t in titles if not pd.api.types.is_numeric_dtype(features[t])]
    column = column or next(iter(usual + texts), None)
    names = features[column] if column else pd.Series(range(1, len(features) + 1), features.index)
    groups = features.geometry.groupby(names.map(str), sort=False)
    return {name: shapely.union_all(shapely.buffer(group.to_numpy(), 0)) for name, group in groups}
