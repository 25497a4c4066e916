"""The record of which files regional wrote in a folder, so that nothing else is replaced."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path

from regional.errors import InputError, some
from regional.messages import message

MANIFEST = ".regional.json"
ELSEWHERE = message("Move it, or choose another folder with --out")


def digest(path: Path) -> str:
    """The SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def stays_inside(name: str) -> bool:
    """Whether a name that was read from a file leads to a place inside the folder."""
    return not Path(name).anchor and ".." not in Path(name).parts


def read_manifest(folder: Path) -> dict[str, str]:
    """The digest of each file that regional wrote in the folder, by its name."""
    try:
        files = json.loads((folder / MANIFEST).read_bytes())
        return {name: value for name, value in files.items() if stays_inside(name)}
    except (OSError, ValueError, AttributeError):
        return {}


def is_ours(folder: Path, name: str, manifest: dict[str, str]) -> bool:
    """Whether regional wrote the file, and nobody has changed it since."""
    path = folder / name
    return path.is_file() and not path.is_symlink() and digest(path) == manifest.get(name)


def refuse_edited(folder: Path, names: Iterable[str], manifest: dict[str, str]) -> None:
    """Raise if any of these files is there, and is not as the manifest records it."""
    present = [name for name in names if os.path.lexists(folder / name)]
    if foreign := [name for name in present if not is_ours(folder, name, manifest)]:
        cause = message(
            "regional did not write {names}, or it was edited since, so it is not overwritten",
            names=some(foreign),
        )
        raise InputError(cause, ELSEWHERE, file=folder)


def refuse_foreign(folder: Path, names: Iterable[str], inputs: Iterable[Path] = ()) -> None:
    """Raise if writing these files would replace an input, or anything not left by regional."""
    read = {path.resolve() for path in inputs}
    present = [name for name in names if os.path.lexists(folder / name)]
    if clash := [name for name in present if (folder / name).resolve() in read]:
        raise InputError(
            "this input would be overwritten by a result", ELSEWHERE, file=folder / clash[0]
        )
    refuse_edited(folder, present, read_manifest(folder))
