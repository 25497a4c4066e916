"""Moves staged results into their folder: all of them, or none.

The earlier files are first set aside, which is where Windows refuses one that is open in Excel or
QGIS. Only then do the new ones come in, so the folder never mixes two runs. Every step is a
rename, and can be undone. The plan stays on disk meanwhile: if the process dies, it tells readers
not to answer, and tells the next run what is left to do.
"""

from __future__ import annotations

import json
import os
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from regional.errors import InputError
from regional.exports.manifest import MANIFEST, digest, refuse_edited, stays_inside
from regional.messages import message
from regional.unfinished import PLAN

_ASIDE = ".earlier"  # within the staging folder
# A virus scanner or an indexer holds a new file for a moment. Excel holds it for good.
_PAUSES_SECONDS = (0.05, 0.15, 0.4)


def _rename(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    for pause in _PAUSES_SECONDS:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


@dataclass(frozen=True)
class Move:
    """The files that come from `staging` into `folder`, and those that only leave it.

    `earlier` has the digests of the files that make way. Plans of release 1.0 have none.
    """

    folder: Path
    staging: Path
    arriving: list[str]
    leaving: list[str]
    earlier: dict[str, str] | None

    @classmethod
    def planned(cls, folder: Path, staging: Path, changed: list[str], stale: list[str]) -> Move:
        """The move of the `changed` files and the manifest, and the removal of the `stale`."""
        present = [name for name in [*changed, *stale] if (folder / name).is_file()]
        earlier = {name: digest(folder / name) for name in present}
        return cls(folder, staging, [*changed, MANIFEST], stale, earlier)

    @classmethod
    def interrupted(cls, folder: Path, staging: Path) -> Move:
        """The move whose plan a dead run left in its staging folder."""
        try:
            plan = json.loads((staging / PLAN).read_bytes())
            arriving = [name for name in plan["move"] if stays_inside(name)]
            leaving = [name for name in plan["remove"] if stays_inside(name)]
        except (ValueError, KeyError, TypeError):
            raise InputError(
                "the record of an unfinished run is damaged",
                "Choose another folder with --out",
                file=staging / PLAN,
            ) from None
        return cls(folder, staging, [*arriving, MANIFEST], leaving, plan.get("earlier"))

    def carry_out(self) -> None:
        """Move every file. On any failure, put everything back and raise it."""
        new_folders = [path for path in self._folders(self.arriving) if not path.exists()]
        try:
            self._write_plan()
            self._forward()
        except BaseException as error:
            if not (self.staging / PLAN).exists():
                raise  # nothing had moved yet, or everything had
            try:
                self._back(new_folders)
            except OSError as second:
                raise self._stuck(second) from error
            raise

    def resume(self) -> None:
        """Finish an interrupted move, unless that would lose a file that was edited since."""
        try:
            if self.earlier is not None:
                in_the_way = [name for name in self._in_the_way() if name != MANIFEST]
                refuse_edited(self.folder, in_the_way, self.earlier)
            self._forward()
        except OSError as error:
            raise self._stuck(error) from error

    def _write_plan(self) -> None:
        """The plan appears whole or not at all, and is on the disk before anything moves."""
        changed = [name for name in self.arriving if name != MANIFEST]
        draft = self.staging / ".draft"
        with draft.open("w", encoding="utf-8") as file:
            json.dump({"move": changed, "remove": self.leaving, "earlier": self.earlier}, file)
            file.flush()
            os.fsync(file.fileno())
        _rename(draft, self.staging / PLAN)

    def _drop_plan(self) -> None:
        _rename(self.staging / PLAN, self.staging / ".done")

    def _waiting(self) -> list[str]:
        """The new files that are still in the staging folder."""
        return [name for name in self.arriving if (self.staging / name).exists()]

    def _in_the_way(self) -> list[str]:
        """The earlier files that are still in the folder."""
        names = [*self._waiting(), *self.leaving]
        return [name for name in names if os.path.lexists(self.folder / name)]

    def _forward(self) -> None:
        for name in self._in_the_way():
            _rename(self.folder / name, self.staging / _ASIDE / name)
        for name in self._waiting():
            _rename(self.staging / name, self.folder / name)
        self._drop_plan()
        _remove_if_empty(self._folders(self.leaving))

    def _back(self, new_folders: list[Path]) -> None:
        waiting = set(self._waiting())
        for name in self.arriving:
            if name not in waiting:
                _rename(self.folder / name, self.staging / name)
        for name in [*self.arriving, *self.leaving]:
            if os.path.lexists(self.staging / _ASIDE / name):
                _rename(self.staging / _ASIDE / name, self.folder / name)
        _remove_if_empty(new_folders)
        self._drop_plan()

    def _folders(self, names: list[str]) -> list[Path]:
        """The subfolders that hold these files, each before its parent."""
        inner = {parent for name in names for parent in Path(name).parents[:-1]}
        return [self.folder / path for path in sorted(inner, reverse=True)]

    def _stuck(self, error: OSError) -> InputError:
        cause = message(
            "the results are only partly replaced, since {name} could not be moved",
            name=Path(error.filename or self.folder).name,
        )
        remedy = message(
            "Close it, check the free space and permissions, and run the command again"
        )
        return InputError(cause, remedy, file=self.folder)


def _remove_if_empty(folders: list[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()
