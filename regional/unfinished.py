"""Recognises a folder whose results were being replaced when a run stopped.

`exports/folder.py` keeps a plan in its staging folder for just as long as files are moving.
Whatever reads results asks here first, so that half of a run never answers for the whole.
"""

from __future__ import annotations

from pathlib import Path

from regional.errors import InputError

STAGING_PREFIX = ".regional-staging-"
PLAN = ".plan.json"
_GAUGE_STUDIES = "sites"  # a run's gauge studies lie in sites/NAME, and move with it


def is_half_moved(folder: Path) -> bool:
    """Whether a run has begun to move its results into the folder, and has not ended."""
    return any(folder.glob(f"{STAGING_PREFIX}*/{PLAN}"))


def refuse_half_moved(folder: Path) -> None:
    """Raise if the folder, or the run that it is part of, holds only some of its results."""
    candidates = [folder]
    parent = folder.resolve().parent
    if parent.name == _GAUGE_STUDIES:
        candidates.append(parent.parent)
    for candidate in candidates:
        if is_half_moved(candidate):
            raise InputError(
                "a run has replaced only some of the results here",
                "Wait if it is still running. If not, close the folder's files and run it again",
                file=candidate,
            )
