"""Which columns of a user's sheet say where each row is, and what it asks for."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from regional.errors import InputError
from regional.geography.coordinates import SIDES
from regional.messages import message

# Titles in lower case, without accents, units or small words. An earlier one wins.
_TITLES = {
    "lat": "lat latitude latitud",
    "lon": "lon longitude long lng longitud",
    "x": "x e easting este leste east",
    "y": "y n northing norte north",
    "crs": "crs epsg srid fuso",
    "position": "coordinates coordenadas position posicao latlon latlong",
    "town": "place town city municipio cidade municipality localidade local",
    "state": "uf state estado province",
    "elevation": "elevation altitude elev alt elevacao cota height",
    "duration": "duration duracao dur td duracaochuva tc tempoconcentracao timeconcentration "
    "concentrationtime",
    "period": "returnperiod periodoretorno temporetorno tr temporecorrencia periodorecorrencia "
    "recorrencia ari",
    "area": "area areabacia areadrenagem areacontribuicao catchmentarea drainagearea basinarea ad",
    "runoff": "runoffcoefficient runoffcoef runoff coeficienteescoamento coefescoamento "
    "coeficienteescoamentosuperficial coeficientedefluvio coefdefluvio coeficienterunoff "
    "coefrunoff coeficientec",
    "length": "streamlength comprimentotalvegue extensaotalvegue talvegue length comprimento",
    "drop": "drop streamdrop desniveltalvegue desnivel",
}
_ROLES = {
    title: (role, rank)
    for role, titles in _TITLES.items()
    for rank, title in enumerate(titles.split())
}
_UNITS = {
    "min": "min mins minutes minutos",
    "h": "h hr hours horas",
    "years": "years year yr anos",
    "km2": "km2 sqkm",
    "km": "km",
    "ha": "ha hectares",
    "m2": "m2",
    "m": "m metros metres meters",
    "ft": "ft feet",
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_SMALL_WORD = re.compile(
    "d[aeo]|of|em|in|utm|coord(enada)?|deg(rees)?|graus|dd|[dg]ms|decima(l|is)"
)
# But for T, a lone letter means something only with its unit: t (min), T (anos), A (km²).
_BY_UNIT = {
    ("t", "min"): "duration",
    ("t", "h"): "duration",
    ("t", "years"): "period",
    **{(title, unit): "area" for title in ("a", "bacia") for unit in ("km2", "ha", "m2")},
    **{("l", unit): "length" for unit in ("km", "m")},
    ("c", ""): "runoff",
}
_LAST_RANK = 99


class Column(NamedTuple):
    """A column's number, its title as written, and the unit that the title names."""

    number: int
    title: str
    unit: str


def _meaning(title: str) -> tuple[str, int, str]:
    """A title's role, its rank among those of the role, and its unit."""
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode().lower()
    words = re.findall(r"[a-z0-9]+", plain.replace("^", ""))
    unit = next((_UNIT_OF[word] for word in words if word in _UNIT_OF), "")
    words = [word for word in words if word not in _UNIT_OF and not _SMALL_WORD.fullmatch(word)]
    key = "".join(words)
    without_hemisphere = "".join(word for word in words if word not in SIDES)
    if _ROLES.get(without_hemisphere, ("",))[0] in ("lat", "lon"):
        key = without_hemisphere
    role, rank = _ROLES.get(key, (_BY_UNIT.get((key, unit), ""), _LAST_RANK))
    if re.fullmatch(r"[Δd]?H\W*m\W*", title.strip()):  # an h alone is the unit of hours
        role, unit = "drop", "m"
    if title.strip() == "T":
        role = "period"
    return role, rank, unit


def columns_by_role(titles: list[str]) -> dict[str, Column]:
    """The column for each role that the titles fill.

    >>> columns_by_role(["Bueiro", "Tc (min)", "Área da bacia (km²)"])["area"]
    Column(number=2, title='Área da bacia (km²)', unit='km2')
    """
    found: dict[str, Column] = {}
    ranks: dict[str, tuple[bool, int]] = {}
    for number, title in enumerate(titles):
        role, rank, unit = _meaning(title)
        merit = (role in ("area", "duration") and not unit, rank)
        if role and merit == ranks.get(role) and unit == found[role].unit:
            cause = message("'{a}' and '{b}' mean the same", a=found[role].title, b=title)
            raise InputError(cause, "Rename the one that is not to be used")
        if role and (role not in found or merit < ranks[role]):
            found[role], ranks[role] = Column(number, title, unit), merit
    return found
