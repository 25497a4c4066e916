"""The files that a study reads, and their checksums."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

from regional.io.sources import find_files
from regional.settings.study import Study


def input_files(study: Study) -> list[Path]:
    """Every file that the study reads, itself included."""
    data, area = study.data, study.area
    named = [*data.stations, *data.maxima, *data.series, *data.lmoments]
    named += [*data.monthly_maxima, *data.monthly_statistics]
    named += [*area.drift, *study.gridded.files, *study.climate.sums]
    named += [area.boundary, area.elevation, area.places, study.regions.polygons, study.idf.zones]
    files = find_files([study.path(one) for one in named if isinstance(one, str | os.PathLike)])
    return [study.file, *files] if study.file else list(files)


def checksums(files: list[Path], folder: Path) -> dict[str, str]:
    """The SHA-256 of each file, by its path from the study's folder."""
    found, folder = {}, folder.resolve()
    for path in files:
        if path.resolve().is_relative_to(folder):
            name = path.resolve().relative_to(folder).as_posix()
        else:
            name = "/".join(path.parts[-2:])  # a whole path would publish the user's folders
        with path.open("rb") as file:
            found[name] = hashlib.file_digest(file, "sha256").hexdigest()
    return found
