"""The options that say where, which `idf`, `storm`, `lookup` and `memo` share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from regional.cli import options
from regional.errors import InputError

if TYPE_CHECKING:
    from regional.atlas.atlas import Atlas
    from regional.design.sheet_reading import Sheet
    from regional.geography.location import Location

_WAYS = "Give --lat and --lon, or --place, or --x, --y and --crs, or --points, or --area"


@dataclass(frozen=True)
class Where:
    """One place or a file of them, and the area that the depths are for."""

    place: Annotated[
        str | None, Option(help='A town, as in "Blumenau, SC", or a pair of coordinates.')
    ] = None
    lat: Annotated[str | None, Option(help="As in -26.9194, -26,9194 or 26°55'10\"S.")] = None
    lon: Annotated[str | None, Option(help="As in -49.0661, -49,0661 or 49°03'58\"W.")] = None
    x: Annotated[str | None, Option("--x", help="The easting, in the system of --crs.")] = None
    y: Annotated[str | None, Option("--y", help="The northing.")] = None
    crs: Annotated[
        str | None, Option(help="The system of x and y, as in EPSG:31982 or 'UTM 22S'.")
    ] = None
    elevation: options.Elevation = None
    points: Annotated[
        Path | None,
        Option(help="A sheet or a vector file. Rows may have a duration, return period and area."),
    ] = None
    area: Annotated[
        Path | None, Option(help="A vector file of catchments, to average over and reduce.")
    ] = None
    area_km2: Annotated[
        str | None, Option(help="The area of a catchment around the point, to reduce for.")
    ] = None
    reduction: Annotated[
        str, Option(help="The areal factor: leclerc-schaake, dnit, koutsoyiannis, arr or none.")
    ] = "leclerc-schaake"

    @property
    def file(self) -> Path | None:
        return self.points or self.area

    @property
    def km2(self) -> float | None:
        """The number given to --area-km2."""
        from regional.idf.areal import checked_area

        if self.area_km2 is None:
            return None
        return float(checked_area(options.number(self.area_km2, "--area-km2")))

    def _ways(self) -> list[tuple[Any, ...]]:
        """The values of each way of saying where that was begun."""
        ways = [(self.place,), (self.lat, self.lon), (self.x, self.y), (self.points,), (self.area,)]
        return [way for way in ways if any(value is not None for value in way)]

    def refuse_position(self, source: str) -> None:
        """A gauge's study is for the gauge's own place."""
        if self._ways() or self.elevation is not None:
            raise InputError(
                "this is the study of one gauge, which has no other points",
                "Leave the position out",
                file=source,
            )

    def check(self) -> None:
        """Refuse options that give no place or two, or that would have no effect."""
        from regional.idf.areal import DEFAULT_REDUCTION, formula_named

        ways = self._ways()
        if len(ways) != 1 or None in ways[0]:
            raise InputError("the place is missing, or given twice", _WAYS)
        if self.file and self.elevation is not None:
            raise InputError("one elevation cannot suit a whole file", "Give it a column there")
        if self.x is not None and self.crs is None:
            raise InputError(
                "x and y need their coordinate system", "Add one, as in --crs EPSG:31982"
            )
        if self.crs and (self.place or self.area):
            raise InputError(
                "--crs is for the coordinates of --x and --y, or of a sheet", "Leave it out"
            )
        if self.area and self.area_km2:
            raise InputError("a polygon has its own area", "Leave --area-km2 out")
        formula_named(self.reduction)
        if self.reduction not in (DEFAULT_REDUCTION, "none") and not (self.file or self.area_km2):
            raise InputError("an areal reduction needs an area", "Add --area-km2, or give --area")

    def _location(self, atlas: Atlas) -> Location:
        from regional.design.places import countries_of
        from regional.geography.coordinates import from_projected, parse_crs, parse_degrees
        from regional.geography.location import Location

        if self.place is not None:
            return Location.named(self.place, countries_of(atlas))
        x, y = self.x or self.lon or "", self.y or self.lat or ""
        if self.crs:
            return Location(
                *from_projected(x, y, self.crs), projected=(x, y, parse_crs(self.crs).name)
            )
        return Location(parse_degrees(y, "lat"), parse_degrees(x, "lon"))

    def sheet(self, atlas: Atlas) -> Sheet:
        """The places as a sheet, which has one row unless a file was given."""
        from regional.design.places import countries_of
        from regional.design.sheet_answers import with_area
        from regional.design.sheet_reading import Sheet, read_sheet

        if self.file:
            sheet = read_sheet(self.file, self.crs, countries_of(atlas), self.area is not None)
        else:
            sheet = Sheet.of(replace(self._location(atlas), elevation=self.elevation))
        return with_area(sheet, self.km2) if self.km2 else sheet
