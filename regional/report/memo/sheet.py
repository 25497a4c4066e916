"""One memorandum for a whole sheet of structures."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
import shapely

from regional.atlas.atlas import Atlas
from regional.design.comparison import THEIRS, sliding_minutes
from regional.design.discharge import RATIONAL_KM2
from regional.design.sheet_reading import Sheet
from regional.figures.locator import locator_map
from regional.geography import CREDIT
from regional.geography.location import Location
from regional.language import Translator
from regional.language.translation import separated
from regional.notices import places as places_notices
from regional.report.document.blocks import (
    Block,
    Document,
    Facts,
    Formula,
    Heading,
    Paragraph,
    Table,
)
from regional.report.memo import atlas_basis, evidence
from regional.report.memo.calculation import Calculation, bears_on
from regional.report.memo.comparison import comparison_section
from regional.report.memo.contents import (
    atlas_steps,
    finished,
    reading_the_results,
    warnings_section,
)
from regional.report.memo.factors import factor_section
from regional.report.memo.pictures import figure_of
from regional.report.memo.seasons import months_of, season_facts
from regional.report.memo.wording import in_plain_words


def _location(atlas: Atlas, rows: pd.DataFrame, _: Translator) -> tuple[list[Block], pd.DataFrame]:
    """The section with the map, and the gauges around the middle of the structures."""
    shape = shapely.multipoints(rows[["lon", "lat"]].to_numpy(float))
    middle = Location(shape.centroid.y, shape.centroid.x)
    gauges = atlas_basis.gauges_around(atlas, middle)
    chart = locator_map(
        replace(middle, shape=shape), gauges, _("Structure"), _, rows["point"].tolist()
    )
    caption = _("The structures, and the gauges around their centre, which are listed under Data.")
    caption += " " + _("Base map: {credit}.", credit=CREDIT)
    return [Heading(_("Location")), figure_of(chart, caption)], gauges


def _rational_method(_: Translator) -> list[Block]:
    text = _(
        "The storm lasts the catchment's time of concentration. Where that is not given, it is "
        "Kirpich's, in minutes, for a stream of L km that drops H m. The peak flow in m³/s is that "
        "of the rational method, for a runoff coefficient C, an intensity i in mm/h and an area A "
        "of up to {most:g} km². No routing or hydraulics is done:",
        most=RATIONAL_KM2,
    )
    formulas = ("tc = 57 (L^3 / H)^0.385", "Q = C i A / 3.6")
    return [
        Heading(_("Discharge"), 2),
        Paragraph(text),
        *(Formula(_.decimals(f)) for f in formulas),
    ]


def _structures(table: pd.DataFrame, sheet: Sheet, _: Translator) -> list[Block]:
    """Two tables, so that each fits a page's width: what was given, and what follows from it."""
    requests = [sheet.requests[row] for row in table.index]
    minutes = sliding_minutes(table["duration"])
    used = table.get("adopted_mm", table["depth_mm"])

    def own(name: str) -> list[Any]:
        return [getattr(request.drainage, name, None) for request in requests]

    def made(caption: str, columns: dict[str, tuple[Any, int | None]], note: str = "") -> Table:
        kept = {head: one for head, one in columns.items() if pd.Series(one[0]).notna().any()}
        texts = [
            [v if isinstance(v, str) else _.number(v, digits) for v in values]
            for values, digits in kept.values()
        ]
        rows = [list(row) for row in zip(table["point"].astype(str), *texts, strict=True)]
        return Table(caption, [_("Structure"), *kept], rows, note=note)

    given = {
        _("Latitude"): (table["lat"], 5),
        _("Longitude"): (table["lon"], 5),
        "A (km²)": ([request.location and request.location.km2 for request in requests], None),
        "C": (own("coefficient"), None),
        "L (km)": (own("length_km"), None),
        "H (m)": (own("drop_m"), None),
        "tc (min)": (own("found_min"), 2),
    }
    bounds = zip(table["lower_mm"], table["upper_mm"], strict=True)
    results = {
        _("T (years)"): (table["return_period"].astype(float), None),
        _("Duration"): (table["duration"].map(_.duration).where(table["depth_mm"] >= 0, "–"), None),
        _("Depth (mm)"): (table["depth_mm"], 1),
        _("90 % interval"): (
            [f"{_.number(a, 0)}–{_.number(b, 0)}" if a > 0 else "–" for a, b in bounds],
            None,
        ),
        _("The other (mm)"): (table.get("compared_mm"), 1),
        _("Adopted (mm)"): (used if THEIRS in set(table.get("adopted", ())) else None, 1),
        "i (mm/h)": (used * 60 / minutes, 1),
        "Q (m³/s)": (table.get("discharge_m3_s"), 3),
    }
    note = _(
        "Depths and intensities hold the areal factor. The warnings give the reason for a dash."
    )
    return [
        Heading(_("The structures")),
        made(_("The structures, as given."), given),
        made(_("Design rainfall and discharge of each structure."), results, note),
    ]


def _notices(table: pd.DataFrame, _: Translator) -> dict[str, str]:
    """Each notice once, after the structures that it concerns; with its severity."""
    names: dict[str, list[str]] = defaultdict(list)
    for row in table.to_dict("records"):
        for notice in separated(row["note"]):
            if bears_on(notice, row.get("areal_factor", 1)):
                names[notice].append(row["point"])
    found = {}
    for notice, points in names.items():
        text = in_plain_words(notice, _)
        if len(points) < table["depth_mm"].count() or table["depth_mm"].count() == 1:
            text = f"{', '.join(points)}: {text}"
        found[text] = getattr(notice, "severity", "")
    return found


def sheet_memorandum(
    atlas: Atlas,
    sheet: Sheet,
    table: pd.DataFrame,
    calculation_of: Callable[[int], Calculation],
    _: Translator,
) -> Document:
    """The document on a `table` with one answer for each row of the sheet.

    `calculation_of` gives a row's own calculation, for the worked example.
    """
    answered = table[table.get("adopted_mm", table["depth_mm"]).notna()]
    flows = answered.filter(["discharge_m3_s"]).dropna()
    row = (flows if len(flows) else answered).index[0]
    example, request = calculation_of(row), sheet.requests[row]
    assert request.location is not None
    brief = example.brief
    location, gauges = _location(atlas, answered, _)
    about_sheet = [
        n for n in sheet.notices if getattr(n, "code", "") != places_notices.COLUMNS_TAKEN.code
    ]
    about_sheet += brief.comparison.other.notices if brief.comparison else []
    notices = {in_plain_words(n, _): getattr(n, "severity", "") for n in about_sheet} | _notices(
        table, _
    )
    facts = [
        (_("Structures"), str(len(table))),
        (_("Without a result"), str(len(table) - len(answered))),
        (_("Climate"), _(example.curves.climate.title)),
        *season_facts(example, _),
        (_("Worked example"), request.point),
        (_("Warnings"), str(sum(severity != "info" for severity in notices.values()))),
    ]
    worked = [
        *atlas_steps(atlas, request.location, example, _),
        *comparison_section(example, _),
        *factor_section(example, request.location.shape is not None, _, with_table=False),
    ]
    body = [
        Heading(_("Summary")),
        Facts(facts),
        *location,
        Heading(_("Data")),
        *atlas_basis.data_blocks(atlas, gauges, _),
        Heading(_("Method")),
        *atlas_basis.method_blocks(atlas, request.location, _),
        reading_the_results(_),
        *(_rational_method(_) if "tc_min" in table else []),
        *evidence.error_blocks(atlas, answered, _),
        Heading(_("Worked example: {name}", name=request.point)),
        *(replace(block, level=2) if isinstance(block, Heading) else block for block in worked),
        *_structures(table, sheet, _),
        *evidence.nearby_blocks(atlas, answered, _),
        *warnings_section(notices, brief, _),
    ]
    provenance = [atlas_basis.provenance(atlas_basis.describe_atlas(atlas), _)]
    return finished(body, example.brief, Path(sheet.name).stem, provenance, months_of(example), _)
