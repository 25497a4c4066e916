"""The atlas file: NetCDF-4 with the gauges' statistics, and the model as compressed JSON."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from regional.errors import InputError

FORMAT_VERSION = 2
_PARTS = ("model", "findings")
_DAMAGED = "Restore it from a copy, or fit the study again"


def check_version(version: int, path: Path) -> None:
    if version > FORMAT_VERSION:
        raise InputError(
            f"it has format {version}, from a newer version of regional; this one reads "
            f"up to {FORMAT_VERSION}",
            "Upgrade regional-idf",
            file=path,
        )


def _digest(about: str, parts: dict[str, bytes]) -> str:
    return hashlib.sha256(b"".join([about.encode(), *(parts[name] for name in _PARTS)])).hexdigest()


def write_atlas(
    path: Path, about: dict[str, Any], parts: dict[str, bytes], series: pd.DataFrame
) -> None:
    """`series` is the table of L-moments, written as plain variables for other programs."""
    import xarray as xr

    variables: dict[str, Any] = {
        name: (f"{name}_byte", np.frombuffer(parts[name], np.uint8)) for name in _PARTS
    }
    for name, column in series.items():
        numeric = pd.api.types.is_numeric_dtype(column)
        variables[str(name)] = ("series", column.to_numpy() if numeric else column.to_numpy(str))
    text = json.dumps(about)
    attributes = {
        "title": about["settings"]["name"],
        "format_version": FORMAT_VERSION,
        "seed": about["settings"]["seed"],
    }
    attributes |= {key: json.dumps(about[key]) for key in ("settings", "checksums")}
    dataset = xr.Dataset(
        variables, attrs=attributes | {"about": text, "sha256": _digest(text, parts)}
    )
    # Built in memory, since HDF5 does not survive a full disk.
    path.write_bytes(dataset.to_netcdf(engine="h5netcdf"))


def read_atlas(path: Path) -> tuple[dict[str, Any], dict[str, bytes]]:
    import h5py

    if not path.is_file():
        raise InputError(
            "there is no atlas here", "Give the folder that `regional fit` wrote", file=path
        )
    try:
        with path.open("rb") as stream, h5py.File(stream, "r") as file:
            if "format_version" not in file.attrs:
                raise InputError(
                    "this is not an atlas", "Give the atlas.nc that `regional fit` wrote", file=path
                )
            check_version(int(np.ravel(file.attrs["format_version"])[0]), path)
            about, digest = file.attrs["about"], file.attrs["sha256"]
            parts = {name: file[name][:].tobytes() for name in _PARTS}
    except (OSError, KeyError, RuntimeError, UnicodeError) as error:
        raise InputError(
            f"the atlas is truncated or damaged ({error})", _DAMAGED, file=path
        ) from None
    if _digest(about, parts) != digest:
        raise InputError("the atlas is damaged: its checksum does not match", _DAMAGED, file=path)
    return json.loads(about), parts
