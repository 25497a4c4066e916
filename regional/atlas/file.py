"""Writes and reads atlas.nc. `schema/` has its layout, and `format_*.py` the older ones."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from regional.atlas import format_2, netcdf
from regional.atlas.contents import About, Parts
from regional.atlas.netcdf import ROOT, ChecksumError
from regional.atlas.schema.findings import findings_groups, read_findings
from regional.atlas.schema.model import model_groups, read_model
from regional.atlas.schema.texts import as_record, as_records, from_record, from_records
from regional.errors import InputError
from regional.legacy.model import OldModel
from regional.messages import message
from regional.model.findings import Findings
from regional.unfinished import refuse_half_moved

if TYPE_CHECKING:
    import h5py

FORMAT_VERSION = 3
_DAMAGED = message("Restore it from a copy, or fit the study again")


def check_version(version: int, path: Path) -> None:
    """Refuse an atlas or gauge study of a later format."""
    if version > FORMAT_VERSION:
        cause = message(
            "it has format {found}, from a newer version of regional; this one reads up to {known}",
            found=version,
            known=FORMAT_VERSION,
        )
        raise InputError(cause, "Upgrade regional-idf", file=path)


def _about_attributes(about: About) -> dict[str, Any]:
    return {
        "title": about.settings["name"] or " ",  # NetCDF has no empty attribute
        "version": about.version,
        "seed": about.settings["seed"],
        "settings": json.dumps(about.settings),
        "checksums": json.dumps(about.checksums),
        "growth_method": about.growth_method,
        "notices": json.dumps(as_records(about.notices)),
        "verdicts": json.dumps(as_records(about.verdicts)),
        "error_summary": json.dumps(as_record(about.error_summary)),
    }


def _about(attributes: dict[str, Any]) -> About:
    return About(
        version=attributes["version"],
        settings=json.loads(attributes["settings"]),
        checksums=json.loads(attributes["checksums"]),
        growth_method=attributes["growth_method"],
        notices=from_records(json.loads(attributes["notices"])),
        verdicts=from_records(json.loads(attributes["verdicts"])),
        error_summary=from_record(json.loads(attributes["error_summary"])),
    )


def write_atlas(path: Path, about: About, parts: Parts) -> None:
    """Write an atlas in place of any that is there, whole or not at all."""
    if path.exists():
        read_atlas(path)  # anything else is not ours to replace
    groups = findings_groups(parts.findings)
    if isinstance(parts.model, OldModel):
        groups, version = groups | format_2.model_groups(parts.model), 2
    else:
        groups, version = groups | model_groups(parts.model), FORMAT_VERSION
    groups[ROOT].attributes |= {"format_version": version} | _about_attributes(about)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        partial.write_bytes(netcdf.to_bytes(groups))
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def _opened(content: bytes, path: Path) -> Iterator[h5py.File]:
    """The file, with any fault in reading it told as damage."""
    import h5py

    try:
        with h5py.File(io.BytesIO(content), "r") as file:
            yield file
    except InputError:
        raise
    except ChecksumError:
        cause = message("the atlas is damaged: its checksum does not match")
        raise InputError(cause, _DAMAGED, file=path) from None
    except (OSError, KeyError, RuntimeError, ValueError, TypeError, OverflowError) as error:
        cause = message("the atlas is truncated or damaged ({detail})", detail=error)
        raise InputError(cause, _DAMAGED, file=path) from None


class _StoredParts:
    """The parts of a file. A query needs no findings, so they wait until they are asked for."""

    def __init__(self, file: h5py.File, root: netcdf.Group, content: bytes, path: Path) -> None:
        read = format_2.read_model if root.attributes["format_version"] == 2 else read_model
        self.model = read(netcdf.read_groups(file, "model") | {ROOT: root})
        self._root, self._content, self._path = root, content, path

    @cached_property
    def findings(self) -> Findings:
        with _opened(self._content, self._path) as file:
            groups = netcdf.read_groups(file, "findings")
            return read_findings(groups | {ROOT: self._root}, self.model)


def read_atlas(path: Path) -> tuple[About, Parts]:
    """Read an atlas of any released format. The file may change afterwards without harm."""
    refuse_half_moved(path.parent)
    if not path.is_file():
        raise InputError(
            "there is no atlas here", "Give the folder that `regional fit` wrote", file=path
        )
    content = path.read_bytes()
    with _opened(content, path) as file:
        if "format_version" not in file.attrs:
            raise InputError(
                "this is not an atlas", "Give the atlas.nc that `regional fit` wrote", file=path
            )
        version = netcdf.read_attributes(file)["format_version"]
        check_version(version, path)
        if version == 1:
            from regional.atlas import format_1

            return format_1.read_atlas(file)
        root = netcdf.read_group(file)
        return _about(root.attributes), _StoredParts(file, root, content, path)
