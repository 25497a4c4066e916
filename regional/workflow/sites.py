"""The job that studies single gauges."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from regional.atlas.atlas import ATLAS_FILE, Atlas
from regional.errors import InputError
from regional.exports.file_names import slug
from regional.exports.folder import finish_interrupted, staged
from regional.network.checksums import input_files
from regional.settings.study import Study, StudyLike, load_study
from regional.workflow.folders import Folder, is_result

if TYPE_CHECKING:
    from regional.site.study import SiteStudy


def run_site(
    study: StudyLike, out: Folder, atlas: Atlas | None = None, command: str = ""
) -> list[SiteStudy]:
    """Study single gauges, and write the report, tables and equation of each.

    Parameters
    ----------
    study : Study, dict, str or path
        The settings, or the study.toml that holds them. Its [site] section names the gauges.
    out : str or path
        The folder for the results. Several gauges each get their own under sites/.
    atlas : Atlas, optional
        The atlas that each gauge is joined to; by default, `brazil` for a gauge in Brazil.
    command : str, optional
        What the report should quote as the way to reproduce the study.

    Returns
    -------
    list of SiteStudy
        One for each gauge.
    """
    settings = load_study(study)
    if atlas is not None and not isinstance(atlas, Atlas):
        raise InputError("this is not an atlas", "Give the result of Atlas.open", place="atlas")
    finish_interrupted(Path(out))
    if (Path(out) / ATLAS_FILE).exists():
        raise InputError(
            "this folder holds an atlas", "Choose another --out for the gauge", file=out
        )
    first = ["report.html", "maxima.csv"]
    with staged(Path(out), input_files(settings), is_result, first) as into:
        return write_sites(settings, atlas, into, settings.language, nested=False, command=command)


def write_sites(
    study: Study, atlas: Atlas | None, into: Path, language: str, nested: bool, command: str = ""
) -> list[SiteStudy]:
    """Study the gauges and write their files: under sites/ if there are several, or if `nested`."""
    from regional.report.site_report import write_site
    from regional.site.building import study_sites

    sites = study_sites(study, atlas)
    taken: set[str] = set()
    for number, site in enumerate(sites, 1):
        name = slug(site.model.station)
        if name in taken:
            name = f"{name}-{number}"
        taken.add(name)
        folder = into / "sites" / name if nested or len(sites) > 1 else into
        write_site(site, study, folder, language, command)
    return sites
