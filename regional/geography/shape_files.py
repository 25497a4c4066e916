"""The compact files in which the map layers ship."""

from __future__ import annotations

import io
import lzma
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
import shapely

from regional.arrays import Array

DATA = Path(__file__).parent / "data"
# About 100 m, which is finer than the sources are drawn.
STEP_DEGREES = 1e-3


def write_shapes(layer: str, shapes: Sequence[shapely.Geometry], codes: Sequence[str] = ()) -> None:
    """Store polygons, or lines, as the whole steps from each point to the next."""
    snapped = shapely.set_precision(np.array(shapes, object), STEP_DEGREES)
    kept = ~shapely.is_empty(snapped)
    kind, points, offsets = shapely.to_ragged_array(snapped[kept])
    steps = np.diff(np.round(points / STEP_DEGREES), axis=0, prepend=0).astype(np.int32)
    names = np.array(codes if len(codes) else [""] * len(shapes))[kept]
    content = io.BytesIO()
    np.savez(content, *offsets, kind=int(kind), steps=steps, codes=names)
    (DATA / f"{layer}.npz.xz").write_bytes(lzma.compress(content.getvalue(), preset=9))


@cache
def read_shapes(layer: str) -> tuple[Array, Array]:
    """A layer's shapes in longitude and latitude, and the code of each."""
    content = np.load(io.BytesIO(lzma.decompress((DATA / f"{layer}.npz.xz").read_bytes())))
    offsets = [content[name] for name in sorted(content) if name.startswith("arr_")]
    points = np.cumsum(content["steps"], axis=0) * STEP_DEGREES
    kind = shapely.GeometryType(int(content["kind"]))
    return shapely.from_ragged_array(kind, points, offsets), content["codes"]
