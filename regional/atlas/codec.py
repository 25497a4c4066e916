"""Fitted objects as compressed JSON. Only the classes listed here are ever rebuilt: no pickles.

A class is stored by its name and fields, so renaming either needs a new format and a migration.
"""

from __future__ import annotations

import base64
import json
import zlib
from dataclasses import fields, is_dataclass
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd
import shapely

_CLASSES = {
    name: module
    for module, names in {
        "sphere": "Plane",
        "frequency.distributions": "Distribution",
        "regions.bounds": "GrowthError",
        "regions.dependence": "Correlation Dependence",
        "regions.empirical": "Forgex Gamlss",
        "regions.heterogeneity": "Heterogeneity RegionalTests",
        "spatial.anchored": "Anchored ScaledDrift",
        "spatial.covariance": "Covariance",
        "spatial.growth": "AnchoredGrowth RatioGrowth RegionGrowth",
        "spatial.kriging": "Kriging",
        "spatial.ordinary": "Ordinary",
        "spatial.patches": "PatchKriging",
        "spatial.sites": "Sites",
        "spatial.terrain": "Covariate Surface Terrain",
        "spatial.weighting": "Weighted",
        "spatial.zones": "Zones",
        "idf.disaggregation": "Bell BrazilRatios Cetesb Chen Isozone LocalBell Pfafstetter "
        "PowerShape RatioTable RevisedIsozone ScalingShape",
        "idf.ratios": "Ratios",
        "model.model": "Field Model",
        "network.network": "Network",
        "model.findings": "Partition Region Findings",
        "site.model": "SiteModel",
    }.items()
    for name in names.split()
}


def _class(name: str) -> Any:
    return getattr(import_module(f"regional.{_CLASSES[name]}"), name)


def stored_fields() -> dict[str, list[str]]:
    """The fields of each class that can be stored: the format's schema."""
    return {name: [field.name for field in fields(_class(name))] for name in _CLASSES}


def _column(values: pd.Series | pd.Index) -> Any:
    if isinstance(values.dtype, np.dtype) and values.dtype.kind in "biuf":
        return values.to_numpy()
    if isinstance(values.dtype, pd.Int64Dtype):
        return {"whole": values.to_numpy(float, na_value=np.nan)}
    codes, distinct = pd.factorize(values)
    return {"codes": codes.astype(np.int32), "texts": [str(text) for text in distinct]}


def _values(column: Any) -> Any:
    if not isinstance(column, dict):
        return column
    if "whole" in column:
        return pd.array(column["whole"], "Int64")
    return np.array([*column["texts"], None], object)[column["codes"]]


def encode(value: Any) -> bytes:
    objects: list[Any] = []
    seen: dict[int, int] = {}

    def plain(v: Any) -> Any:
        if is_dataclass(v) and type(v).__name__ in _CLASSES:
            # An object that several others share is stored once.
            if id(v) not in seen:
                objects.append(
                    [type(v).__name__, {f.name: plain(getattr(v, f.name)) for f in fields(v)}]
                )
                seen[id(v)] = len(objects) - 1
            return {"object": seen[id(v)]}
        if isinstance(v, np.ndarray):
            little = v.astype(v.dtype.newbyteorder("<"))
            return {
                "array": [little.dtype.str, v.shape, base64.b64encode(little.tobytes()).decode()]
            }
        if isinstance(v, pd.DataFrame):
            table = v.reset_index(drop=v.index.name is None)
            return {"table": [v.index.name, plain({c: _column(table[c]) for c in table})]}
        if isinstance(v, shapely.Geometry):
            return {"shape": base64.b64encode(v.wkb).decode()}
        if isinstance(v, dict):
            return {"dict": {key: plain(item) for key, item in v.items()}}
        if isinstance(v, list | tuple):
            return {"tuple" if isinstance(v, tuple) else "list": [plain(item) for item in v]}
        return v.item() if isinstance(v, np.generic) else v

    root = plain(value)
    return zlib.compress(json.dumps({"objects": objects, "root": root}).encode(), 3)


def decode(data: bytes) -> Any:
    stored, objects = json.loads(zlib.decompress(data)), list[Any]()

    def built(v: Any) -> Any:
        if not isinstance(v, dict):
            return v
        ((kind, content),) = v.items()
        if kind == "object":
            return objects[content]
        if kind == "array":
            return np.frombuffer(base64.b64decode(content[2]), content[0]).reshape(content[1])
        if kind == "table":
            table = pd.DataFrame({name: _values(c) for name, c in built(content[1]).items()})
            return table.set_index(content[0]) if content[0] else table
        if kind == "shape":
            return shapely.from_wkb(base64.b64decode(content))
        if kind == "dict":
            return {key: built(item) for key, item in content.items()}
        return {"list": list, "tuple": tuple}[kind](map(built, content))

    for name, values in stored["objects"]:
        name = "Dependence" if name == "Records" else name
        values = {"dependence" if k == "records" else k: v for k, v in values.items()}
        objects.append(_class(name)(**{key: built(item) for key, item in values.items()}))
    return built(stored["root"])
