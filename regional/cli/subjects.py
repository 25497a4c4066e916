"""Turns a folder and the options that say where into curves, for the commands that need them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from regional.cli.console import _, warn
from regional.cli.queries import open_atlas, open_gauge
from regional.cli.where import Where
from regional.errors import InputError
from regional.notices import places as places_notices

if TYPE_CHECKING:
    import pandas as pd

    from regional.atlas.atlas import Atlas
    from regional.design.sheet_reading import Request, Sheet
    from regional.geography.location import Location
    from regional.idf.curves import Curves

Answer = TypeVar("Answer")
_LONGEST_NAME = 60  # characters of a place in a file's name, since Windows limits paths


@dataclass(frozen=True)
class Subject:
    """One place and its curves. A gauge has no `atlas`. `request` is its row of the sheet."""

    request: Request
    place: Location
    curves: Curves
    atlas: Atlas | None = None


def gauge_subject(source: str, where: Where, climate: Mapping[str, Any]) -> Subject | None:
    """The gauge whose study is in the folder; None if it holds none."""
    from regional.design.sheet_reading import Request
    from regional.geography.location import Location
    from regional.idf.catchments import over_area

    if (gauge := open_gauge(source)) is None:
        return None
    where.refuse_position(source)
    place = Location(gauge.lat, gauge.lon, gauge.station, km2=where.km2)
    curves = gauge.curves.in_climate(**climate)
    if where.km2:
        curves = over_area(curves, where.km2, where.reduction)
    return Subject(Request(gauge.station, place), place, curves)


def answer_each(
    source: str,
    where: Where,
    climate: Mapping[str, Any],
    answer: Callable[[Subject], Answer],
    opened: tuple[Atlas, Sheet] | None = None,
) -> tuple[Sheet, dict[int, Answer]]:
    """The sheet of places, and the answer for each row that has one. The others get a warning.

    `opened` has the atlas and the sheet, if they were read already.
    """
    from regional.design.places import curves_at
    from regional.design.sheet_reading import Sheet
    from regional.progress import track

    if gauge := gauge_subject(source, where, climate):
        return Sheet([gauge.request]), {0: answer(gauge)}
    where.check()
    atlas = opened[0] if opened else open_atlas(source)
    sheet, answers, faults = opened[1] if opened else where.sheet(atlas), {}, {}
    warn([*sheet.notices, *(note for request in sheet.requests for note in request.notes)])
    for row, request in enumerate(track(sheet.requests, "Estimating")):
        try:
            if request.fault or request.location is None:
                raise request.fault or InputError("the point has no position")
            place = request.location
            if where.file and not place.name:
                place = replace(place, name=request.point)
            curves = curves_at(atlas, place, where.reduction, **climate)
            answers[row] = answer(Subject(request, place, curves, atlas))
        except InputError as error:
            faults[request.line] = error
    if not answers:
        raise next(iter(faults.values())).at(sheet.name)
    warn(
        places_notices.ROW_REFUSED(row=line, reason=error.message) for line, error in faults.items()
    )
    return sheet, answers


def place_line(place: Location) -> str:
    """The place as it was taken, so that the user can check it."""
    import numpy as np

    if np.isnan(place.lat):
        return place.name
    position = _("latitude {lat:g}, longitude {lon:g}", lat=place.lat, lon=place.lon)
    return f"{place.name}, {position}" if place.name else position


def area_line(place: Location, reduction: str) -> str:
    """The area that the depths are for, and the source of their reduction."""
    from regional.idf.areal import formula_named

    if not place.km2:
        return _("Area: a point.")
    return _(
        "Area: the mean over {area:.5g} km². Areal factor: {source}.",
        area=place.km2,
        source=formula_named(reduction).source,
    )


def stacked(tables: dict[int, pd.DataFrame]) -> pd.DataFrame:
    """The rows' tables one under another, indexed by the sheet's rows."""
    import pandas as pd

    return pd.concat(tables).droplevel(1)


def path_for(out: Path, sheet: Sheet, request: Request) -> Path:
    """The file of one place. With several places, each adds its name: memo-BU-007.docx."""
    if len(sheet.requests) == 1:
        return out

    def safe(name: str) -> str:
        return re.sub(r"[^\w-]+", "_", name)[:_LONGEST_NAME]

    name = safe(request.point)
    # Windows ignores case in the names of files.
    if sum(safe(other.point).lower() == name.lower() for other in sheet.requests) > 1:
        name = f"{name}.{request.line}"
    return out.with_name(f"{out.stem}-{name}{out.suffix}")
