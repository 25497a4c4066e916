"""What the jobs share about a folder of results."""

from __future__ import annotations

import os

Folder = str | os.PathLike[str]


def is_result(name: str) -> bool:
    """Whether a file is a result, and not the study or an input that a demo left there."""
    return name != "study.toml" and not name.startswith("inputs/")
