"""Writes the one memorandum of a sheet, and its workbook."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from regional.atlas.atlas import Atlas
from regional.cli.console import _, warn, words
from regional.cli.idf import warn_of_blank_rows
from regional.cli.results import deliver
from regional.cli.where import Where
from regional.design.discharge import Drainage
from regional.design.places import curves_at
from regional.design.sheet_answers import Question, depth_table
from regional.design.sheet_reading import Request, Sheet
from regional.design.structures import with_discharge, with_times
from regional.design.units import with_minutes
from regional.errors import InputError
from regional.exports.single_file import replacing
from regional.report.memo.calculation import Brief, Calculation
from regional.report.memo.files import WRITERS
from regional.report.memo.sheet import sheet_memorandum

_WITHOUT_DURATION = "24h"  # as the storm of one place's memorandum


def _filled(request: Request, sheet: Sheet, brief: Brief) -> Request:
    """The request with one duration and one return period."""
    usual = None if "duration" in sheet.roles else _WITHOUT_DURATION
    duration, years = (
        request.duration or brief.duration or usual,
        request.period or brief.return_period,
    )
    fault = request.fault
    if not fault and years is None:
        fault = InputError("the return period is missing", "Give --return-period, in years")
    if not fault and duration is None:
        fault = InputError("the storm's length is missing", "Give --duration, as in 2h")
    return request._replace(duration=duration, period=years, fault=fault)


def write_sheet_memo(
    atlas: Atlas,
    sheet: Sheet,
    where: Where,
    climate: Mapping[str, Any],
    brief: Brief,
    drainage: Drainage,
    out: Path,
    compared: Path | None,
) -> None:
    """Write the document to `out`, and beside it a workbook of the same name."""
    warn(sheet.notices)
    sheet = with_times(sheet, drainage, brief.duration)
    sheet = replace(sheet, requests=[_filled(one, sheet, brief) for one in sheet.requests])
    table = with_minutes(depth_table(atlas, sheet, Question(None, None, where.reduction, climate)))
    table = with_discharge(brief.comparison.beside(table) if brief.comparison else table, sheet)
    warn(table["note"].unique())
    warn_of_blank_rows(sheet, table)
    if table.get("adopted_mm", table["depth_mm"]).isna().all():
        raise InputError("no row gets a number", "See the warnings", file=sheet.name)

    def calculation_of(row: int) -> Calculation:
        request = sheet.requests[row]
        assert request.location is not None
        own = replace(
            brief,
            return_period=request.period,
            duration=request.duration,
            drainage=request.drainage,
        )
        return Calculation(curves_at(atlas, request.location, where.reduction, **climate), own)

    document = sheet_memorandum(atlas, sheet, table, calculation_of, words())
    with replacing(out) as partial:  # so that a refusal of either file leaves both as they were
        partial.write_bytes(WRITERS[out.suffix.lower()](document))
        deliver(table, sheet, where, "table", out.with_suffix(".xlsx"), compared)
    print(_("Open {file}.", file=out))
