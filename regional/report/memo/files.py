"""Writes a memorandum to the kind of file that its name asks for."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path

from regional.atlas.atlas import Atlas
from regional.design.places import countries_of, curves_at
from regional.exports.single_file import checked_suffix, replacing
from regional.geography.coordinates import parse_degrees
from regional.geography.location import Location
from regional.language import translator
from regional.report.document.blocks import Document
from regional.report.document.html import as_html
from regional.report.document.word import as_docx
from regional.report.memo.calculation import Brief, Calculation
from regional.report.memo.contents import atlas_place, memorandum_of

WRITERS = {".docx": as_docx, ".html": as_html, ".htm": as_html}


def write_document(document: Document, path: Path) -> None:
    """Write .docx or .html. A .docx that someone has edited is never replaced."""
    content = WRITERS[checked_suffix(path, WRITERS)](document)
    with replacing(path) as partial:
        partial.write_bytes(content)


def write_memorandum(
    atlas: Atlas,
    place: str | tuple[float, float],
    path: str | os.PathLike[str],
    return_period: float,
    duration: str | None = None,
    area_km2: float | None = None,
    title: str = "",
    language: str = "en",
    year: int | None = None,
    scenario: str | None = None,
    warming: float | None = None,
) -> Path:
    """Write the calculation memorandum of a place. `regional memo` has further choices.

    Parameters
    ----------
    atlas
        A fitted atlas.
    place
        A town such as "Blumenau, SC", or a latitude and a longitude in degrees.
    path
        The file to write, ending in .docx or .html.
    return_period
        The design return period in years.
    duration
        The design duration, such as "2h". Without one, the design storm lasts a day.
    area_km2
        The area of a catchment around the place, to reduce the depths for.
    title
        The project's title; by default, the place.
    language : {"en", "pt"}
        The document's language.
    year, scenario, warming
        The climate, as in `Curves.in_climate`. By default, that of the records.

    Returns
    -------
    pathlib.Path
        The file that was written.
    """
    if isinstance(place, str):
        location = Location.named(place, countries_of(atlas))
    else:
        location = Location(parse_degrees(place[0], "lat"), parse_degrees(place[1], "lon"))
    _ = translator(language)
    location = replace(location, km2=area_km2)
    curves = curves_at(atlas, location, year=year, scenario=scenario, warming=warming)
    calculation = Calculation(curves, Brief(return_period, duration, title))
    basis = atlas_place(atlas, location, calculation, _)
    write_document(memorandum_of(basis, calculation, _), Path(path))
    return Path(path)
