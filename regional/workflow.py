"""Whole jobs that end in a folder of results. Each leaves the folder as it was if it fails."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from regional.atlas.atlas import ATLAS_FILE, Atlas, atlas_maps
from regional.atlas.building import fit
from regional.atlas.examples import example_folder
from regional.atlas.maps import Maps
from regional.errors import InputError, suggest
from regional.exports.folder import finish_interrupted, staged
from regional.exports.spreadsheets import write_csv, write_workbook
from regional.exports.tables import fit_tables, place_tables
from regional.language import translator
from regional.messages import message
from regional.network.checksums import input_files
from regional.notices import products as products_notices
from regional.parallel import alongside
from regional.series.durations import parse_duration
from regional.series.maxima import COLUMNS, annual_maxima
from regional.series.years import Rules
from regional.settings.study import Study, load_study

# Maps, figures and pages are imported where they are made, so that a fit alone starts quickly.
if TYPE_CHECKING:
    import pandas as pd

    from regional.io.gridded import Cube
    from regional.report.overview import Overview
    from regional.series.time_series import Series
    from regional.site.study import SiteStudy

StudyLike = Study | Mapping[str, Any] | str | os.PathLike[str]
Folder = str | os.PathLike[str]
STEPS = ("validate", "map", "report")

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
        _check_step(step)
        first += _OPENED_AFTER_STEP.get(step, ())
    with staged(Path(out), input_files(settings), _is_result, first) as into:
        return _fit_and_write(settings, into, steps, language)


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
    with staged(Path(out), input_files(settings), _is_result, first) as into:
        return _write_sites(settings, atlas, into, settings.language, nested=False, command=command)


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
    _check_step(step)
    path = Path(folder)
    out = path if path.is_dir() else path.parent
    finish_interrupted(out)
    atlas = Atlas.open(folder)
    overruled = {name: value for name, value in (output or {}).items() if value}
    atlas.study = atlas.study.changed(output=overruled)
    # The folder's atlas.nc may be replaced only if it is the file that was just read.
    replacing = [ATLAS_FILE] if path.is_dir() or path.name == ATLAS_FILE else []
    with staged(
        out,
        outdated=lambda name: name.startswith(_REDONE_BY_STEP[step]),
        replacing=replacing,
    ) as into:
        _do_steps(atlas, into, [step], language or atlas.study.language, **grid)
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


def run_gridded(
    cube: Cube,
    out: Folder,
    duration: str,
    rules: Rules,
    day_ends: float,
    stations: Path | None,
    records: list[str] | None,
) -> list[str]:
    """Write a grid's annual maxima by cell, at gauges, and its skill at them. Returns notices."""
    from regional.network import gridded

    notices = list(cube.notices)
    days = gridded.to_days(cube, day_ends)
    if parse_duration(duration).fixed:
        cube = days
    places, series, read_notices = _read_gauges(stations, records)
    with staged(Path(out), [stations] if stations else []) as into:
        maxima = gridded.cell_maxima(cube, duration, rules)
        (into / "cell_maxima.nc").write_bytes(maxima.to_netcdf(engine="h5netcdf"))
        if not maxima.count():
            notices.append(products_notices.GRID_WITHOUT_MAXIMA(percent=100 * rules.max_missing))
        if stations or records:
            cells = gridded.series_at(cube, places)
            table = annual_maxima(cells, [duration], rules)
            write_csv(table[table["complete"]][COLUMNS], into / "maxima.csv")
            if off_grid := len(places) - len(cells):
                notices.append(products_notices.GAUGES_OFF_GRID(count=off_grid, total=len(places)))
        if series:
            daily_cells = cells if cube is days else gridded.series_at(days, places)
            write_csv(gridded.compare_days(daily_cells, series, rules), into / "skill.csv")
    return notices + read_notices


def _read_gauges(
    stations: Path | None, records: list[str] | None
) -> tuple[pd.DataFrame, list[Series], list[str]]:
    """The gauges that have a position, their series under the same codes, and notices."""
    from regional.io.places import read_stations, same_codes
    from regional.io.rain_series import read_records, stations_of

    series, notices = read_records(records) if records else ([], [])
    places, place_notices = read_stations(stations) if stations else (stations_of(series), [])
    spelling = same_codes(places.index, [one.station for one in series])
    places = places.dropna(subset=["lat", "lon"]).rename(spelling)
    series = [replace(one, station=spelling[one.station]) for one in series]
    return places, series, notices + place_notices


def _check_step(step: str) -> None:
    if step not in STEPS:
        raise InputError(message("there is no step '{step}'", step=step), suggest(str(step), STEPS))


def _is_result(name: str) -> bool:
    return name != "study.toml" and not name.startswith("inputs/")


def _write_tables(atlas: Atlas, tables: Mapping[str, pd.DataFrame], into: Path) -> None:
    brazilian = atlas.study.output.spreadsheet == "brazilian"
    for name, table in tables.items():
        write_csv(table, into / f"{name}.csv", brazilian)


def _fit_and_write(study: Study, into: Path, steps: Sequence[str], language: str) -> Atlas:
    atlas = fit(study)
    if "validate" not in steps:  # which saves it, with its scores
        atlas.save(into / ATLAS_FILE)
    _write_tables(atlas, fit_tables(atlas), into)
    _do_steps(atlas, into, steps, language)
    if study.site and "report" in steps:
        _write_sites(study, atlas, into, language, nested=True)
    return atlas


def _do_steps(atlas: Atlas, into: Path, steps: Sequence[str], language: str, **grid: Any) -> None:
    # The grid is laid out first, so that a wrong one is refused before a long validation.
    maps = atlas_maps(atlas, **grid) if "map" in steps else None

    def write_rasters() -> None:
        if maps:
            from regional.exports import rasters

            rasters.write_maps(maps, into / "maps", language)

    # Rasters need nothing from the other steps, and keep the cores busy while figures are drawn.
    with alongside(write_rasters, bool(maps and maps.is_large and len(steps) > 1)):
        _do_all_but_rasters(atlas, maps, into, steps, language)


def _do_all_but_rasters(
    atlas: Atlas, maps: Maps | None, into: Path, steps: Sequence[str], language: str
) -> None:
    reporting = "report" in steps
    if "validate" in steps or (reporting and atlas.validation is None):
        _write_validation(atlas, into)
        if not reporting:
            from regional.report.atlas_figures import write_residual_map

            write_residual_map(atlas, into, language)
    if maps or reporting:
        from regional.report.overview import Overview

        overview = Overview.of(atlas, maps)
        if maps:
            _write_vectors(atlas, maps, overview, into)
        if reporting:
            _write_pages(atlas, overview, into, language)


def _write_validation(atlas: Atlas, into: Path) -> None:
    scores = atlas.validate()
    tables = {"validation": scores, "residuals": atlas.findings.tables["residuals"]}
    if len(atlas.exceedances):
        tables["exceedances"] = atlas.exceedances
    _write_tables(atlas, tables, into)
    atlas.save(into / ATLAS_FILE)


def _write_vectors(atlas: Atlas, maps: Maps, overview: Overview, into: Path) -> None:
    from regional.exports import vectors

    (into / "maps").mkdir(exist_ok=True)
    crs, suffix = maps.grid.crs, atlas.study.output.vector_format
    regions = vectors.region_features(atlas)
    vectors.write_features(regions, into / "regions.gpkg", crs)
    vectors.write_features(vectors.gauge_features(atlas), into / "regions.gpkg", crs, "gauges")
    if suffix != "gpkg":
        vectors.write_features(regions, into / f"regions.{suffix}", crs)
    layers = [
        overview.layer("depth", duration, years)
        for duration in maps.durations
        for years in maps.periods
    ]
    isohyets = vectors.isohyets(layers, atlas.findings.network.boundary)
    vectors.write_features(isohyets, into / "maps" / f"isohyets.{suffix}", crs)


def _write_pages(atlas: Atlas, overview: Overview, into: Path, language: str) -> None:
    """The report, the explorer, the tables that go with them, and the workbook."""
    from regional.report.atlas_report import write_report
    from regional.report.explorer import write_explorer
    from regional.report.scaling_equations import scaling_equations

    scaling = scaling_equations(atlas)
    write_report(atlas, overview, scaling, into, language)
    write_explorer(atlas, overview, into / "explorer.html", language)
    added = place_tables(atlas, with_equations=bool(overview.maps.fitted))
    if len(scaling):
        added["koutsoyiannis"] = scaling
    _write_tables(atlas, added, into)
    sheets = fit_tables(atlas) | {"validation": atlas.validation} | added
    write_workbook(sheets, into / "tables.xlsx")


def _write_sites(
    study: Study, atlas: Atlas | None, into: Path, language: str, nested: bool, command: str = ""
) -> list[SiteStudy]:
    """Each gauge's files go under sites/, unless there is one gauge and they are not `nested`."""
    from regional.exports.rasters import slug
    from regional.report.site_report import write_site
    from regional.site.study import study_sites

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
