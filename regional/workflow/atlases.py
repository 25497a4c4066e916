"""The jobs that make an atlas, or add to its folder."""

from __future__ import annotations

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from regional.atlas.atlas import ATLAS_FILE, Atlas
from regional.atlas.building import fit
from regional.atlas.examples import example_folder
from regional.exports.folder import finish_interrupted, staged
from regional.exports.tables import fit_tables
from regional.idf.warming import RECORDS
from regional.language import translator
from regional.network.checksums import input_files
from regional.settings.study import Study, StudyLike, load_study
from regional.workflow.folders import Folder, is_result
from regional.workflow.sites import write_sites
from regional.workflow.steps import STEPS, check_step, do_steps, maps_folder, write_tables

# What people open and save again, and so what most often stands in a run's way.
_OPENED_AFTER_FIT = (ATLAS_FILE, "stations.csv", "screening.csv", "regions.csv")
_OPENED_AFTER_STEP = {"map": ("regions.gpkg",), "report": ("report.html", "tables.xlsx")}
# When a step is done again, its earlier files whose names start like this are removed.
_REDONE_BY_STEP = {"validate": "validation.csv", "map": "maps/", "report": "figures/"}


def run(
    study: StudyLike, out: Folder, steps: Sequence[str] = STEPS, language: str | None = None
) -> Atlas:
    """Fit a study, validate, map and report it, and write it all to a folder.

    Results of an earlier fit in that folder are removed, so none can be taken for this one's.
    If the run fails, the folder stays as it was.

    Parameters
    ----------
    study : Study, dict, str or path
        The settings, or the study.toml that holds them.
    out : str or path
        The folder for the results. It is made if need be.
    steps : sequence of {"validate", "map", "report"}
        What to do after the fit; by default, all. A report needs the validation, and makes it.
    language : {"en", "pt"}, optional
        The language of the pages and figures. By default, the study's.

    Returns
    -------
    Atlas
        The fitted atlas, which is also in the folder as atlas.nc.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as out:
    ...     atlas = run(example_folder("cariri") / "study.toml", out, steps=[])
    ...     Atlas.open(out).name
    'Cariri'
    """
    settings = load_study(study)
    steps = [steps] if isinstance(steps, str) else list(steps)
    language = translator(language or settings.language).language  # refused before a long fit
    first = list(_OPENED_AFTER_FIT)
    for step in steps:
        check_step(step)
        first += _OPENED_AFTER_STEP.get(step, ())
    with staged(Path(out), input_files(settings), is_result, first) as into:
        return _fit_and_write(settings, into, steps, language)


def update(
    folder: Folder,
    step: str,
    language: str | None = None,
    output: Mapping[str, Any] | None = None,
    **grid: Any,
) -> Atlas:
    """Do one of the steps for the atlas in a folder.

    `language` and `output` overrule the study's for this once. `grid` takes the arguments of
    `Atlas.grid`.
    """
    check_step(step)
    path = Path(folder)
    out = path if path.is_dir() else path.parent
    finish_interrupted(out)
    atlas = Atlas.open(folder)
    overruled = {name: value for name, value in (output or {}).items() if value}
    atlas.study = atlas.study.changed(output=overruled)
    # The folder's atlas.nc may be replaced only if it is the file that was just read.
    replacing = [ATLAS_FILE] if path.is_dir() or path.name == ATLAS_FILE else []
    redone = _REDONE_BY_STEP[step]
    if step == "map":
        redone = maps_folder(atlas, grid.get("climate", RECORDS)) + "/"
    with staged(
        out,
        outdated=lambda name: name.startswith(redone),
        replacing=replacing,
    ) as into:
        do_steps(atlas, into, [step], language or atlas.study.language, **grid)
    return atlas


def demo(example: str, out: Folder, language: str = "en") -> Atlas:
    """Run a bundled example, and leave its study.toml and inputs in the folder."""
    source = example_folder(example)
    text = (source / "study.toml").read_text("utf-8")
    text = text.replace('language = "en"', f'language = "{language}"')
    first = [ATLAS_FILE, "study.toml", "stations.csv"]
    with staged(Path(out), outdated=lambda name: True, first=first) as into:
        shutil.copytree(source / "inputs", into / "inputs", copy_function=shutil.copyfile)
        (into / "study.toml").write_text(text, "utf-8")
        return _fit_and_write(load_study(into / "study.toml"), into, STEPS, language)


def _fit_and_write(study: Study, into: Path, steps: Sequence[str], language: str) -> Atlas:
    atlas = fit(study)
    if "validate" not in steps:  # which saves it, with its scores
        atlas.save(into / ATLAS_FILE)
    write_tables(atlas, fit_tables(atlas), into)
    do_steps(atlas, into, steps, language)
    if study.site and "report" in steps:
        write_sites(study, atlas, into, language, nested=True)
    return atlas
