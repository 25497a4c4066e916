"""The steps that follow a fit: validation, maps and pages."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from regional.atlas.atlas import ATLAS_FILE, Atlas, atlas_maps
from regional.atlas.maps import Maps
from regional.errors import InputError, suggest
from regional.exports.spreadsheets import write_csv, write_workbook
from regional.exports.tables import fit_tables, place_tables
from regional.idf.warming import Climate
from regional.language import translator
from regional.messages import message
from regional.parallel import alongside

# Maps, figures and pages are imported where they are made, so that a fit alone starts quickly.
if TYPE_CHECKING:
    import pandas as pd

    from regional.report.overview import Overview

STEPS = ("validate", "map", "report")


def maps_folder(atlas: Atlas, climate: Climate) -> str:
    """Each season's maps have their own folder, such as maps-may-sep, beside the year's."""
    seasons = climate.season.values() if atlas.has_seasons else ()
    return "-".join(["maps", *seasons]).replace(",", "_")


def check_step(step: str) -> None:
    """Refuse a name that is not one of the STEPS."""
    if step not in STEPS:
        raise InputError(message("there is no step '{step}'", step=step), suggest(str(step), STEPS))


def write_tables(atlas: Atlas, tables: Mapping[str, pd.DataFrame], into: Path) -> None:
    """Write each table as NAME.csv, in the study's style of spreadsheet."""
    brazilian = atlas.study.output.spreadsheet == "brazilian"
    for name, table in tables.items():
        write_csv(table, into / f"{name}.csv", brazilian)


def do_steps(atlas: Atlas, into: Path, steps: Sequence[str], language: str, **grid: Any) -> None:
    """Write the results of these steps. `grid` takes the arguments of `atlas_maps`."""
    # The grid is laid out first, so that a wrong one is refused before a long validation.
    maps = atlas_maps(atlas, **grid) if "map" in steps else None
    reporting = "report" in steps
    if "validate" in steps or (reporting and atlas.validation is None):
        _write_validation(atlas, into)
        if not reporting:
            from regional.report.atlas_figures import write_residual_map

            write_residual_map(atlas, into, language)
    if maps or reporting:
        _write_maps_and_pages(atlas, maps, reporting, into, language)


def _write_maps_and_pages(
    atlas: Atlas, maps: Maps | None, reporting: bool, into: Path, language: str
) -> None:
    from regional.exports.rasters import write_maps
    from regional.report.overview import Overview

    def write_rasters() -> None:
        if maps:
            write_maps(maps, into / maps_folder(atlas, maps.climate), language)

    # Pages are drawn on one core, so the rasters are computed on the others meanwhile.
    with alongside(write_rasters, bool(maps and maps.is_large and reporting)):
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
    write_tables(atlas, tables, into)
    atlas.save(into / ATLAS_FILE)


def _write_vectors(atlas: Atlas, maps: Maps, overview: Overview, into: Path) -> None:
    from regional.exports import vectors

    folder = into / maps_folder(atlas, maps.climate)
    folder.mkdir(exist_ok=True)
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
    vectors.write_features(isohyets, folder / f"isohyets.{suffix}", crs)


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
    write_tables(atlas, added, into)
    sheets = fit_tables(atlas) | {"validation": atlas.validation} | added
    title = translator(language).column
    sheets = {name: t.rename(columns=title) for name, t in sheets.items() if t is not None}
    write_workbook(sheets, into / "tables.xlsx")
