"""Writes results into a folder without ever losing what was there.

New files are made in a hidden staging folder, and moved into place only when all are whole. A
manifest records what regional wrote, so nothing else is replaced or removed.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from regional.errors import InputError, some
from regional.messages import message

MANIFEST = ".regional.json"
_STAGING = ".regional-staging-"
_PLAN = ".plan.json"
_LOCK = ".regional.lock"
_ELSEWHERE = "Move it, or choose another folder with --out"


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _manifest(folder: Path) -> dict[str, str]:
    """The digest of each file that regional wrote in the folder, by its name."""
    try:
        files = json.loads((folder / MANIFEST).read_bytes())
        return {
            name: digest
            for name, digest in files.items()
            if not Path(name).is_absolute() and ".." not in Path(name).parts
        }
    except (OSError, ValueError, AttributeError):
        return {}


def _ours(folder: Path, name: str, manifest: dict[str, str]) -> bool:
    """Whether regional wrote the file, and nobody has changed it since."""
    path = folder / name
    return path.is_file() and not path.is_symlink() and _digest(path) == manifest.get(name)


def _finish(folder: Path, staging: Path) -> None:
    """Carry out a staged plan. If this is cut short, the next run takes it up again."""
    if (staging / _PLAN).exists():
        plan = json.loads((staging / _PLAN).read_bytes())
        for name in plan["remove"]:
            (folder / name).unlink(missing_ok=True)
        for name in [*plan["move"], MANIFEST]:
            if (staging / name).exists():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (staging / name).replace(folder / name)
    shutil.rmtree(staging)


def refuse_foreign(folder: Path, names: Iterable[str], inputs: Iterable[Path] = ()) -> None:
    """Raise if writing these files would replace an input, or anything not left by regional."""
    manifest = _manifest(folder)
    read = {path.resolve() for path in inputs}
    present = [name for name in names if os.path.lexists(folder / name)]
    if clash := [name for name in present if (folder / name).resolve() in read]:
        raise InputError(
            "this input would be overwritten by a result", _ELSEWHERE, file=folder / clash[0]
        )
    if foreign := [name for name in present if not _ours(folder, name, manifest)]:
        cause = message(
            "regional did not write {names}, or it was edited since, so it is not overwritten",
            names=some(foreign),
        )
        raise InputError(cause, _ELSEWHERE, file=folder)


def _commit(
    folder: Path,
    staging: Path,
    inputs: list[Path],
    outdated: Callable[[str], bool],
    replacing: set[str],
) -> None:
    """Check that the staged files may move into place, and write the plan for `_finish`."""
    made = {
        p.relative_to(staging).as_posix(): _digest(p)
        for p in sorted(staging.rglob("*"))
        if p.is_file()
    }
    changed = [n for n in made if not (folder / n).is_file() or _digest(folder / n) != made[n]]
    refuse_foreign(folder, [n for n in changed if n not in replacing], inputs)
    if blocked := [p for n in changed for p in (folder / n).parents if p.is_file()]:
        raise InputError(
            "this file stands where a folder of results goes", _ELSEWHERE, file=blocked[0]
        )
    old = _manifest(folder)
    read = {path.resolve() for path in inputs}
    stale = [n for n in old if n not in made and outdated(n) and (folder / n).resolve() not in read]
    kept = {name: digest for name, digest in old.items() if name not in stale}
    (staging / MANIFEST).write_text(json.dumps(kept | made, indent=1))
    plan = {"move": changed, "remove": [name for name in stale if _ours(folder, name, old)]}
    # The plan appears whole or not at all.
    (staging / ".draft").write_text(json.dumps(plan))
    (staging / ".draft").replace(staging / _PLAN)


@contextmanager
def staged(
    folder: Path,
    inputs: Iterable[Path] = (),
    outdated: Callable[[str], bool] = lambda _: False,
    first: Iterable[str] = (),
    replacing: Iterable[str] = (),
) -> Iterator[Path]:
    """A folder to write into. On success its files move to `folder`, and `outdated` ones go.

    The names in `first` are checked at once, so that a long run is not refused at its end.
    Those in `replacing` were just read, and are written again whoever brought them here.
    """
    if folder.is_file():
        raise InputError(
            "this is a file, and results need a folder", "Choose another --out", file=folder
        )
    fresh = not folder.exists()
    inputs = list(inputs)
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(folder / _LOCK, timeout=0):
            for left in folder.glob(f"{_STAGING}*"):
                _finish(folder, left)
            refuse_foreign(folder, first, inputs)
            staging = Path(tempfile.mkdtemp(prefix=_STAGING, dir=folder))
            try:
                yield staging
                _commit(folder, staging, inputs, outdated, set(replacing))
            finally:
                _finish(folder, staging)
    except Timeout:
        raise InputError(
            "another run is writing here", "Wait for it, or choose another --out", file=folder
        ) from None
    finally:
        if fresh and {path.name for path in folder.iterdir()} <= {_LOCK}:
            shutil.rmtree(folder)
