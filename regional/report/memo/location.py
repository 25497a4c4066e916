"""The memorandum's section on where the place is."""

from __future__ import annotations

import pandas as pd

from regional.figures.locator import locator_map
from regional.geography import CREDIT
from regional.geography.coordinates import format_degrees, to_utm
from regional.geography.location import Location
from regional.geography.towns import nearest_town
from regional.language import Translator
from regional.report.document.blocks import Block, Facts, Heading, Paragraph
from regional.report.memo.pictures import figure_of

_NEAR_A_TOWN_KM = 100
_UTM_LATITUDES = (-80, 84)


def place_name(place: Location, _: Translator) -> str:
    """The place's own name, or else its coordinates."""
    return place.name or "; ".join(_sexagesimal(place, _))


def _sexagesimal(place: Location, _: Translator) -> tuple[str, str]:
    sides = _("NSEW")
    return format_degrees(place.lat, "lat", sides), format_degrees(place.lon, "lon", sides)


def _facts(place: Location, _: Translator) -> list[tuple[str, str]]:
    rows = []
    if place.town:
        rows.append((_("Place"), _("{town} (the position of the town itself)", town=place.name)))
    else:
        town, km = nearest_town(place.lat, place.lon)
        if km < _NEAR_A_TOWN_KM:
            near = _("{town}, {km:.0f} km away", town=town.label, km=km)
            rows.append((_("Nearest town"), near))
    titles = _("Latitude"), _("Longitude")
    for title, value, spelled in zip(
        titles, (place.lat, place.lon), _sexagesimal(place, _), strict=True
    ):
        rows.append((title, f"{_.number(value, 5)}°  ({spelled})".replace("-", "−")))
    if place.projected:
        x, y, system = place.projected
        system = system.replace("UTM zone", _("UTM zone"))
        rows.append((_("Coordinates as given"), f"x = {x}; y = {y} ({system})"))
    elif _UTM_LATITUDES[0] < place.lat < _UTM_LATITUDES[1]:
        east, north, zone = to_utm(place.lat, place.lon)
        half = _("south") if zone[-1] == "S" else _("north")
        rows.append(
            (
                "UTM",
                _(
                    "E {east:,.0f} m; N {north:,.0f} m; zone {zone} {half}",
                    east=east,
                    north=north,
                    zone=zone[:-1],
                    half=half,
                ),
            )
        )
    rows.append((_("Datum"), _("WGS 84, which for this purpose is the same as SIRGAS 2000")))
    if place.elevation is not None:
        rows.append((_("Elevation"), f"{_.number(place.elevation, 0)} m"))
    if place.km2:
        rows.append((_("Catchment area"), area_text(place.km2, _)))
    return rows


def area_text(km2: float, _: Translator) -> str:
    """An area to four figures."""
    return f"{_.number(float(f'{km2:.4g}'))} km²"


def location_section(
    place: Location, gauges: pd.DataFrame, label: str, _: Translator
) -> list[Block]:
    """The coordinates and the map. See `locator_map` for `gauges` and `label`."""
    blocks: list[Block] = [Heading(_("Location")), Facts(_facts(place, _))]
    if place.shape is not None:
        blocks.append(Paragraph(_("The coordinates are those of the catchment's centre."), "note"))
    if len(gauges):
        caption = _(
            "Location, and the gauges used around it. Numbered gauges are listed under Data."
        )
    else:
        caption = _("Location.")
    caption += " " + _("Base map: {credit}.", credit=CREDIT)
    return [*blocks, figure_of(locator_map(place, gauges, label, _), caption)]
