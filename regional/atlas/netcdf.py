"""Groups of named arrays as a NetCDF-4 file, each group with a checksum."""

from __future__ import annotations

import hashlib
import io
import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from regional.arrays import Array

if TYPE_CHECKING:
    import h5py

ROOT = "/"
_COMPRESSED_FROM = 1000  # bytes: a smaller array grows, by the index of its chunks
_COMPRESSION = {"compression": "gzip", "compression_opts": 4, "shuffle": True}
# NetCDF stores a dimension as an empty variable with this mark.
_DIMENSION_MARK = b"This is a netCDF dimension but not a netCDF variable"


class ChecksumError(ValueError):
    """A group does not hold what was written."""


@dataclass
class Group:
    """Attributes, which are text or numbers, and arrays. `layout` is needed only for writing."""

    attributes: dict[str, Any] = field(default_factory=dict)
    arrays: dict[str, Array] = field(default_factory=dict)
    layout: dict[str, tuple[list[str], dict[str, str]]] = field(default_factory=dict)

    def put(self, name: str, dimensions: str, values: ArrayLike, units: str = "") -> None:
        """Add numbers, whose `dimensions` are named in one string, as in "gauge drift"."""
        array = np.asarray(values)
        if array.dtype.kind in "iu" and array.dtype != np.uint8:
            # R has no wider integer.
            array = array.astype(np.int32 if np.abs(array).max(initial=0) < 2**31 else np.int64)
        self.arrays[name] = array.astype(np.int8) if array.dtype == bool else array
        self.layout[name] = dimensions.split(), {"units": units} if units else {}

    def put_texts(self, name: str, dimension: str, texts: Any) -> None:
        """Add texts as rows of UTF-8 characters, which compress where NetCDF's strings do not."""
        encoded = np.array([text.encode("utf-8", "replace") for text in texts], "S")
        self.arrays[name] = encoded.view("S1").reshape(len(encoded), encoded.itemsize)
        self.layout[name] = [dimension, f"{name}_character"], {"_Encoding": "utf-8"}

    def __getitem__(self, name: str) -> Array:
        array = self.arrays[name]
        return array.astype(np.int64) if array.dtype == np.int32 else array

    def texts(self, name: str) -> Array:
        """The texts that `put_texts` added."""
        characters = np.ascontiguousarray(self.arrays[name])
        rows = characters.view(f"S{characters.shape[1]}").ravel()
        distinct, place = np.unique(rows, return_inverse=True)
        return np.array([text.decode() for text in distinct], object)[place]

    def checksum(self) -> str:
        """The SHA-256 of the attributes and arrays."""
        digest = hashlib.sha256(json.dumps(self.attributes, sort_keys=True).encode())
        for name, array in sorted(self.arrays.items()):
            digest.update(f"{name}{array.shape}".encode())
            digest.update(array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes())
        return digest.hexdigest()


# Groups by their path in the file.
Groups = dict[str, Group]


def to_bytes(groups: Groups) -> bytes:
    """The file's content. It is built in memory, since HDF5 does not survive a full disk."""
    import h5netcdf

    buffer = io.BytesIO()
    with h5netcdf.File(buffer, "w") as file:
        for path, group in groups.items():
            target = file if path == ROOT else file.create_group(path)
            target.attrs.update(group.attributes | {"sha256": group.checksum()})
            sizes: dict[str, int] = {}
            for name, array in group.arrays.items():
                sizes.update(zip(group.layout[name][0], array.shape, strict=True))
            target.dimensions = sizes
            for name, array in group.arrays.items():
                dimensions, attributes = group.layout[name]
                options = _COMPRESSION if array.nbytes >= _COMPRESSED_FROM else {}
                variable = target.create_variable(name, dimensions, data=array, **options)
                variable.attrs.update(attributes)
    return buffer.getvalue()


def read_attributes(stored: h5py.Group) -> dict[str, Any]:
    """A group's own attributes, as plain text and numbers."""
    found = {}
    for name, value in stored.attrs.items():
        if not name.startswith("_"):
            value = np.ravel(value)[0] if isinstance(value, np.ndarray) else value
            value = value.item() if isinstance(value, np.generic) else value
            found[name] = value.decode() if isinstance(value, bytes) else value
    return found


def read_group(stored: h5py.Group) -> Group:
    """A group, without those inside it. Raises ChecksumError if it was altered."""
    import h5py

    group = Group(read_attributes(stored))
    for name, item in stored.items():
        if isinstance(item, h5py.Dataset) and not _is_dimension(item):
            group.arrays[name] = item[()]
    if group.attributes.pop("sha256") != group.checksum():
        raise ChecksumError(stored.name)
    return group


def _is_dimension(item: h5py.Dataset) -> bool:
    return bool(item.is_scale) and item.attrs.get("NAME", b"").startswith(_DIMENSION_MARK)


def read_groups(file: h5py.File, path: str) -> Groups:
    """Every group that was written under `path`."""
    import h5py

    stored = file[path]
    if "sha256" in stored.attrs:
        return {path: read_group(stored)}
    found: Groups = {}
    for name in stored:
        if stored.get(name, getclass=True) is h5py.Group:
            found |= read_groups(file, f"{path}/{name}")
    return found
