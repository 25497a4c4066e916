"""Packs the page's arrays into one compressed block, which js/data.js unpacks."""

from __future__ import annotations

import base64
import zlib
from typing import Any, NamedTuple

import numpy as np
import shapely

from regional.arrays import Array

_SHAPE_STEP_DEGREES = 1e-4  # about 10 m


class Stepped(NamedTuple):
    """Values that change little from one to the next, to be kept as whole multiples of `step`."""

    values: Array
    step: float


class Packed(NamedTuple):
    """`tree` refers by number to `arrays`, which describes each part of `block`, in base 64."""

    tree: Any
    arrays: list[dict[str, Any]]
    block: str


def _stored(array: Array | Stepped) -> tuple[Array, float | None]:
    """A flat array of a type that JavaScript has, and the step if it holds differences."""
    if isinstance(array, Stepped):
        whole = np.round(np.ravel(array.values) / array.step).astype("<i4")
        change = np.diff(whole, prepend=np.int32(0))
        # Small negative numbers become small positive ones, so that their high bytes are zero.
        return (change << 1) ^ (change >> 31), array.step
    if array.dtype in (np.uint8, np.float32):
        return array.ravel(), None
    return array.astype("<f8" if array.dtype.kind == "f" else "<i4").ravel(), None


def pack(tree: Any) -> Packed:
    """Take the arrays out of nested dicts and lists. Equal arrays are stored once."""
    numbers: dict[tuple[str, float | None, bytes], int] = {}
    arrays: list[dict[str, Any]] = []

    def reference(array: Array | Stepped) -> dict[str, int]:
        flat, step = _stored(array)
        # Bytes of one rank are alike, and so compress better side by side.
        planes = np.ascontiguousarray(flat).view(np.uint8).reshape(-1, flat.itemsize).T.tobytes()
        key = flat.dtype.name, step, planes
        if key not in numbers:
            numbers[key] = len(arrays)
            arrays.append({"type": flat.dtype.name, "length": len(flat), "step": step})
        return {"$array": numbers[key]}

    def replaced(value: Any) -> Any:
        if isinstance(value, np.ndarray | Stepped):
            return reference(value)
        if isinstance(value, dict):
            return {name: replaced(item) for name, item in value.items()}
        if isinstance(value, list | tuple):
            return [replaced(item) for item in value]
        value = value.item() if isinstance(value, np.generic) else value
        return None if isinstance(value, float) and not np.isfinite(value) else value

    tree = replaced(tree)
    block = zlib.compress(b"".join(planes for _, _, planes in numbers))
    return Packed(tree, arrays, base64.b64encode(block).decode())


def paths(shape: shapely.Geometry, step: float = _SHAPE_STEP_DEGREES) -> dict[str, Any]:
    """The lines of a shape, or the rings of its polygons: all vertices, and where each one ends."""
    parts = shapely.get_parts(shape)
    if shapely.get_dimensions(shape) == 2:
        parts = shapely.get_rings(parts)
    lon, lat = shapely.get_coordinates(parts).T
    ends = np.cumsum(shapely.get_num_coordinates(parts), dtype=int)
    return {"lat": Stepped(lat, step), "lon": Stepped(lon, step), "ends": ends}
