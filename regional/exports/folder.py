"""Writes results into a folder without ever losing what was there.

New files are made in a hidden staging folder, and moved into place only when all are whole.
`manifest.py` says which files may be replaced, and `move.py` replaces all of them or none.
"""

from __future__ import annotations

import json
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from regional.errors import InputError, some
from regional.exports.manifest import (
    ELSEWHERE,
    MANIFEST,
    digest,
    is_ours,
    read_manifest,
    refuse_foreign,
)
from regional.exports.move import Move
from regional.messages import message
from regional.unfinished import PLAN, STAGING_PREFIX, is_half_moved

_LOCK = ".regional.lock"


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
        with _locked(folder):
            _tidy(folder)
            with _naming_open_files(folder):
                _refuse_open(folder, filter(outdated, read_manifest(folder)))
                refuse_foreign(folder, first, inputs)
            with _staging_folder(folder) as staging:
                yield staging
                with _naming_open_files(folder):
                    _plan(folder, staging, inputs, outdated, set(replacing)).carry_out()
    finally:
        if fresh and {path.name for path in folder.iterdir()} <= {_LOCK}:
            shutil.rmtree(folder, ignore_errors=True)


def finish_interrupted(folder: Path) -> None:
    """Complete the move that a dead run left half done, for a job that reads before it writes."""
    if is_half_moved(folder):
        with _locked(folder):
            _tidy(folder)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    try:
        with FileLock(folder / _LOCK, timeout=0):
            yield
    except Timeout:
        raise InputError(
            "another run is writing here", "Wait for it, or choose another --out", file=folder
        ) from None


def _tidy(folder: Path) -> None:
    """Clear away what dead runs left, after finishing any move that they had begun."""
    for staging in list(folder.glob(f"{STAGING_PREFIX}*")):
        if (staging / PLAN).exists():
            Move.interrupted(folder, staging).resume()
        shutil.rmtree(staging, ignore_errors=True)


@contextmanager
def _staging_folder(folder: Path) -> Iterator[Path]:
    # Not from tempfile: its folders are private, and on Windows a moved file stays so.
    staging = folder / f"{STAGING_PREFIX}{secrets.token_hex(4)}"
    staging.mkdir()
    try:
        yield staging
    finally:
        # With its plan still there, it holds the only copy of some results.
        if not (staging / PLAN).exists():
            shutil.rmtree(staging, ignore_errors=True)


def _in_use(folder: Path, names: list[str]) -> InputError:
    cause = message(
        "cannot replace what is open in another program, or protected: {names}", names=some(names)
    )
    remedy = message(
        "Close it in Excel, QGIS or wherever it is open, and run again. No result was changed"
    )
    return InputError(cause, remedy, file=folder)


def _refuse_open(folder: Path, names: Iterable[str]) -> None:
    """Name all the open files before a long run: Windows will not even rename one to itself."""
    held = []
    for name in names:
        try:
            (folder / name).rename(folder / name)
        except PermissionError:
            held.append(name)
        except OSError:
            continue  # it is gone, or this file system cannot tell
    if held:
        raise _in_use(folder, held)


@contextmanager
def _naming_open_files(folder: Path) -> Iterator[None]:
    """Tell a refusal by the system as the result that the user must close."""
    try:
        yield
    except PermissionError as error:
        paths = [Path(path) for path in (error.filename, error.filename2) if path]
        names = [p.relative_to(folder).as_posix() for p in paths if p.is_relative_to(folder)]
        if results := [name for name in names if not name.startswith(STAGING_PREFIX)]:
            raise _in_use(folder, results[:1]) from error
        raise


def _plan(
    folder: Path,
    staging: Path,
    inputs: list[Path],
    outdated: Callable[[str], bool],
    replacing: set[str],
) -> Move:
    """Check that the staged files may move into place, and stage the manifest that lists them."""
    files = [path for path in sorted(staging.rglob("*")) if path.is_file()]
    made = {path.relative_to(staging).as_posix(): digest(path) for path in files}
    changed = [n for n in made if not (folder / n).is_file() or digest(folder / n) != made[n]]
    refuse_foreign(folder, [name for name in changed if name not in replacing], inputs)
    if blocked := [p for name in changed for p in (folder / name).parents if p.is_file()]:
        raise InputError(
            "this file stands where a folder of results goes", ELSEWHERE, file=blocked[0]
        )
    old = read_manifest(folder)
    read = {path.resolve() for path in inputs}
    stale = [n for n in old if n not in made and outdated(n) and (folder / n).resolve() not in read]
    kept = {name: value for name, value in old.items() if name not in stale}
    (staging / MANIFEST).write_text(json.dumps(kept | made, indent=1))
    return Move.planned(folder, staging, changed, [n for n in stale if is_ours(folder, n, old)])
