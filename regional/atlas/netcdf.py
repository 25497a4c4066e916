"""Groups of named arrays as a NetCDF-4 file, each group with a checksum."""

from __future__ import annotations

import hashlib
import io
import itertools
import json
from collections.abc import Iterator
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
    """The file's content. It is built in memory, since HDF5 does not survive a full disk.

    NetCDF-4 is HDF5 with a few conventions for dimensions, which are followed here. h5netcdf writes
    the same, but takes several times as long over an atlas's many small variables.
    """
    import h5py

    buffer, numbers = io.BytesIO(), itertools.count()
    # NetCDF lists groups, variables and attributes in the order in which they were made.
    with h5py.File(buffer, "w", track_order=True) as file:
        file.attrs["_NCProperties"] = np.bytes_(f"version=2,hdf5={h5py.version.hdf5_version}")
        for path, group in groups.items():
            target = file
            for name in filter(None, path.split("/")):
                target = target.get(name) or target.create_group(name, track_order=True)
            target.attrs.update(group.attributes | {"sha256": group.checksum()})
            _write_arrays(target, group, numbers)
    return buffer.getvalue()


def _write_arrays(target: h5py.Group, group: Group, numbers: Iterator[int]) -> None:
    """The group's dimensions and variables. Each dimension takes the file's next number."""
    from h5py import h5ds

    sizes: dict[str, int] = {}
    for name, array in group.arrays.items():
        sizes.update(zip(group.layout[name][0], array.shape, strict=True))
    scales = {}
    for name, size in sizes.items():
        if name in group.arrays:  # a variable that is named as its dimension stands for it
            scales[name] = _write_variable(target, name, group)
            scales[name].make_scale(name)
        else:
            # NetCDF's only empty dimensions are those that may grow.
            options = {} if size else {"maxshape": (None,)}
            scales[name] = target.create_dataset(name, (size,), ">f4", **options)
            scales[name].make_scale(f"{_DIMENSION_MARK.decode()}.{size:10}")
        scales[name].attrs["_Netcdf4Dimid"] = np.int32(next(numbers))
    for name in group.arrays:
        if name not in scales:
            variable = _write_variable(target, name, group)
            for axis, dimension in enumerate(group.layout[name][0]):
                h5ds.attach_scale(variable.id, scales[dimension].id, axis)


def _write_variable(target: h5py.Group, name: str, group: Group) -> h5py.Dataset:
    array = group.arrays[name]
    options: dict[str, Any] = {}
    if array.nbytes >= _COMPRESSED_FROM:
        options = _COMPRESSION | {"chunks": array.shape}  # it is always read whole
    elif not array.size:
        options = {"maxshape": [size or None for size in array.shape]}
    variable = target.create_dataset(name, data=array, **options)
    if attributes := group.layout[name][1]:
        variable.attrs.update(attributes)
    return variable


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
    # A query reads over a thousand small arrays, and h5py's lower level is much quicker at it.
    from h5py import h5d, h5o, h5s

    group = Group(read_attributes(stored))
    names: list[bytes] = []
    stored.id.links.iterate(names.append)
    for name in names:
        item = h5o.open(stored.id, name)
        if isinstance(item, h5d.DatasetID) and not _is_dimension(item):
            array = group.arrays[name.decode()] = np.zeros(item.shape, item.dtype)
            item.read(h5s.ALL, h5s.ALL, array)
    if group.attributes.pop("sha256") != group.checksum():
        raise ChecksumError(stored.name)
    return group


def _is_dimension(item: h5py.h5d.DatasetID) -> bool:
    import h5py

    if item.get_storage_size():
        return False
    # Only a variable without values is as empty as a dimension, so the mark is seldom needed.
    return 0 not in item.shape or _DIMENSION_MARK in h5py.Dataset(item).attrs.get("NAME", b"")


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
