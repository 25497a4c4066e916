"""Whole jobs that end in a folder of results. Each leaves the folder as it was if it fails."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from regional.atlas.atlas import ATLAS_FILE, Atlas
from regional.atlas.building import fit
from regional.atlas.examples import example_folder
from regional.atlas.maps import Maps
from regional.errors import InputError, notice, suggest
from regional.exports.folder import staged
from regional.exports.spreadsheets import write_csv, write_workbook
from regional.exports.tables import fit_tables, place_tables
from regional.network.loading import input_files
from regional.series.durations import parse_duration
from regional.series.maxima import COLUMNS, annual_maxima
from regional.series.years import Rules
from regional.settings.study import Study, load_study

if TYPE_CHECKING:
    from regional.io.gridded import Cube
    from regional.report.overview import Overview
    from regional.site.study import SiteStudy

StudyLike = Study | Mapping[str, Any] | str | os.PathLike[str]
Folder = str | os.PathLike[str]
STEPS = ("validate", "map", "report")
# What people open and save again, and so what most often stands in a run's way.
_OPENED = {"map": ("regions.gpkg",), "report": ("report.html", "tables.xlsx")}


def _is_result(name: str) -> bool:
    return name != "study.toml" and not name.startswith("inputs/")


def _brazilian(atlas: Atlas) -> bool:
    return atlas.study.output.spreadsheet == "brazilian"


def _map(atlas: Atlas, maps: Maps, overview: Overview, into: Path) -> None:
    from regional.exports import vectors
    from regional.exports.rasters import write_maps

    write_maps(maps, into / "maps")
    crs, kind, regions = (
        maps.grid.crs,
        atlas.study.output.vector_format,
        vectors.region_features(atlas),
    )
    vectors.write_features(regions, into / "regions.gpkg", crs)
    vectors.write_features(vectors.gauge_features(atlas), into / "regions.gpkg", crs, "gauges")
    layers = [
        overview.layer("depth", duration, years)
        for duration in maps.durations
        for years in maps.periods
    ]
    vectors.write_features(
        vectors.isohyets(layers, atlas.findings.network.boundary),
        into / "maps" / f"isohyets.{kind}",
        crs,
    )
    if kind != "gpkg":
        vectors.write_features(regions, into / f"regions.{kind}", crs)


def _report(atlas: Atlas, overview: Overview, into: Path, language: str) -> None:
    from regional.report.atlas_report import scaling_equations, write_report
    from regional.report.explorer import write_explorer

    scaling = scaling_equations(atlas)
    write_report(atlas, overview, scaling, into, language)
    write_explorer(atlas, overview, into / "explorer.html", language)
    added = place_tables(atlas, bool(overview.maps.fitted))
    if len(scaling):
        added["koutsoyiannis"] = scaling
    for name, table in added.items():
        write_csv(table, into / f"{name}.csv", _brazilian(atlas))
    write_workbook(
        fit_tables(atlas) | {"validation": atlas.validation} | added, into / "tables.xlsx"
    )


def _residual_map(atlas: Atlas, into: Path) -> None:
    from regional.figures.maps import MAP_SIZE, plot_residuals
    from regional.figures.style import new_axes
    from regional.report.pages import picture

    ax = plot_residuals(atlas, None, new_axes(MAP_SIZE), atlas.study.language)
    picture(ax, [into / "figures" / f"residuals.{kind}" for kind in atlas.study.output.figures])


def _products(
    atlas: Atlas, into: Path, steps: Sequence[str], language: str | None = None, **grid: Any
) -> None:
    maps = Maps.of(atlas, **grid) if "map" in steps else None
    if "validate" in steps or ("report" in steps and atlas.validation is None):
        write_csv(atlas.validate(), into / "validation.csv", _brazilian(atlas))
        write_csv(atlas.findings.tables["residuals"], into / "residuals.csv", _brazilian(atlas))
        atlas.save(into / ATLAS_FILE)
        if "report" not in steps:
            _residual_map(atlas, into)
    if maps or "report" in steps:
        from regional.report.overview import Overview

        overview = Overview.of(atlas, maps)
        if maps:
            _map(atlas, maps, overview, into)
        if "report" in steps:
            _report(atlas, overview, into, language or atlas.study.language)


def _sites(study: Study, atlas: Atlas | None, into: Path, nested: bool) -> list[SiteStudy]:
    from regional.exports.rasters import slug
    from regional.report.site_report import atlas_beside, write_site
    from regional.site.study import study_sites

    sites, names = study_sites(study), list[str]()
    for site in sites:
        name = slug(site.model.station)
        names.append(f"{name}-{len(names) + 1}" if name in names else name)
        folder = into / "sites" / names[-1] if nested or len(sites) > 1 else into
        beside = atlas_beside(site, atlas)
        if atlas and beside is None:
            site.notices.append(
                notice("The atlas does not cover this gauge, or its position is unknown.")
            )
        write_site(site, folder, study.language, beside, study.output.spreadsheet == "brazilian")
    return sites


def _run(study: Study, into: Path, steps: Sequence[str]) -> Atlas:
    atlas = fit(study)
    atlas.save(into / ATLAS_FILE)
    for name, table in fit_tables(atlas).items():
        write_csv(table, into / f"{name}.csv", _brazilian(atlas))
    _products(atlas, into, steps)
    if study.site and "report" in steps:
        _sites(study, atlas, into, nested=True)
    return atlas


def run(study: StudyLike, out: Folder, steps: Sequence[str] = STEPS) -> Atlas:
    """Fit a study, do the `steps` (validate, map, report), and write it all to a folder.

    Results of an earlier fit in that folder are removed, so none can be taken for this one's.
    """
    settings = load_study(study)
    first = [ATLAS_FILE, "stations.csv", "screening.csv", "regions.csv"]
    first += [name for step in steps for name in _OPENED.get(step, ())]
    with staged(Path(out), input_files(settings), _is_result, first) as into:
        return _run(settings, into, steps)


def update(
    folder: Folder,
    step: str,
    language: str | None = None,
    output: Mapping[str, Any] | None = None,
    **grid: Any,
) -> Atlas:
    """Do one of the steps for the atlas in a folder.

    `output` overrules those settings for this once. `grid` takes the arguments of `Atlas.grid`.
    """
    if step not in STEPS:
        raise InputError(f"there is no step '{step}'", suggest(step, STEPS))
    atlas, path = Atlas.open(folder), Path(folder)
    atlas.study = atlas.study.changed(output={k: v for k, v in (output or {}).items() if v})
    owned = {"validate": "validation.csv", "map": "maps/", "report": "figures/"}[step]
    with staged(
        path if path.is_dir() else path.parent,
        outdated=lambda name: name.startswith(owned),
        replacing=[ATLAS_FILE] * (path.is_dir() or path.name == ATLAS_FILE),
    ) as into:
        _products(atlas, into, [step], language, **grid)
    return atlas


def run_site(study: StudyLike, out: Folder, atlas: Atlas | None = None) -> list[SiteStudy]:
    """Study single gauges, and write their reports. An `atlas` is shown beside each."""
    settings = load_study(study)
    if (Path(out) / ATLAS_FILE).exists():
        raise InputError(
            "this folder holds an atlas", "Choose another --out for the gauge", file=out
        )
    with staged(
        Path(out), input_files(settings), _is_result, ["report.html", "maxima.csv"]
    ) as into:
        return _sites(settings, atlas, into, nested=False)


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
    from regional.io.places import read_stations, same_codes
    from regional.io.records import read_records, stations_of
    from regional.network import gridded as satellite

    days, notices = satellite.to_days(cube, day_ends), list(cube.notices)
    cube = days if parse_duration(duration).fixed else cube
    series, texts = read_records(records) if records else ([], [])
    places, more = read_stations(stations) if stations else (stations_of(series), [])
    spelling = same_codes(places.index, [one.station for one in series])
    places = places.dropna(subset=["lat", "lon"]).rename(spelling)
    with staged(Path(out), [stations] if stations else []) as into:
        maxima = satellite.cell_maxima(cube, duration, rules)
        (into / "cell_maxima.nc").write_bytes(maxima.to_netcdf(engine="h5netcdf"))
        if not maxima.count():
            notices.append(
                "No year of the grid is complete enough, so it has no maxima (--max-missing)."
            )
        if stations or records:
            cells = satellite.series_at(cube, places)
            table = annual_maxima(cells, [duration], rules)
            write_csv(table[table["complete"]][COLUMNS], into / "maxima.csv")
            notices += [f"{len(places) - len(cells)} gauges lie off the grid."] * (
                len(cells) < len(places)
            )
        if series:
            series = [replace(one, station=spelling[one.station]) for one in series]
            cells = cells if cube is days else satellite.series_at(days, places)
            write_csv(satellite.compare_days(cells, series, rules), into / "skill.csv")
    return notices + texts + more


def demo(example: str, out: Folder, language: str = "en") -> Atlas:
    """Run a bundled example, and leave its study.toml and inputs in the folder."""
    source = example_folder(example)
    with staged(
        Path(out), outdated=lambda _: True, first=[ATLAS_FILE, "study.toml", "stations.csv"]
    ) as into:
        shutil.copytree(source / "inputs", into / "inputs", copy_function=shutil.copyfile)
        text = (
            (source / "study.toml")
            .read_text("utf-8")
            .replace('language = "en"', f'language = "{language}"')
        )
        (into / "study.toml").write_text(text, "utf-8")
        return _run(load_study(into / "study.toml"), into, STEPS)
