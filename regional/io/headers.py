"""What the columns of a plain table are called, in Portuguese and English."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from regional.errors import InputError
from regional.series.durations import Duration, parse_duration

# Within a role, an earlier name wins when a table has several.
_NAMES = {
    "station": "station stationid stationcode codigoestacao estacaocodigo codestacao codigoposto "
    "codposto codigo code cod siteid site gaugeid gauge estacao idestacao posto id",
    "point": "point ponto pointid codigoibge ibge local place",
    "name": "name nome stationname nomeestacao estacaonome nomeposto sitename municipio",
    "lat": "lat latitude latitud y",
    "lon": "lon longitude long lng longitud x",
    "elevation": "elevation altitude elev alt elevacao cota height",
    "year": "year ano anos wateryear anohidrologico hydrologicalyear yr",
    "month": "month mes meses",
    "day": "day dia",
    "date": "date data datetime datahora dataehora timestamp datamedicao dataleitura",
    "time": "time hora hour horario",
    "duration": "duration duracao dur",
    "depth": "depth chuva precipitacao precipitation rainfall rain precip prcp prec lluvia pluie "
    "niederschlag altura "
    "alturachuva max maxima maximo maximum pmax annualmax annualmaximum maximaanual valor value p",
    "period": "returnperiod periodoretorno temporetorno tr recorrencia",
    "intensity": "intensity intensidade i",
    "n": "n nyears nanos",
    "mean": "mean l1 media",
    "median": "median mediana",
    "l2": "l2",
    "t": "t lcv t2 cvl",
    "t3": "t3 lskew lskewness",
    "t4": "t4 lkurt lkurtosis",
    "t5": "t5",
}
_ROLES = {n: (role, rank) for role, names in _NAMES.items() for rank, n in enumerate(names.split())}
_UNITS = {
    **dict.fromkeys(("mm", "milimetros"), "mm"),
    **dict.fromkeys(("in", "inch", "inches", "pol", "polegadas"), "in"),
    **dict.fromkeys(("m", "metros", "metres", "meters"), "m"),
    **dict.fromkeys(("min", "minutes", "minutos"), "min"),
    **dict.fromkeys(("h", "hr", "hours", "horas"), "h"),
    **dict.fromkeys(("days", "dias"), "day"),
    **dict.fromkeys(("deg", "degrees", "graus", "dd", "decimal", "decimais"), "deg"),
    **dict.fromkeys(("years", "anos", "yr"), "yr"),
    **{unit: unit for unit in ("cm", "ft", "utc")},
    "feet": "ft",
}
_FILLERS = {"de", "da", "do", "of", "em"}
_RAIN = re.compile(r"(?:total)?(?:chuva|precip|rain|prcp|lluvia|pluie|niederschlag)")
_MAXIMUM = re.compile(r"p?max")
_NOT_RAIN = re.compile(
    r"temp|status|flag|attrib|days|dias|wind|vento|gust|flow|vazao|level|nivel|m3s|prob|quali|"
    r"type|anomal|hours|horas"
)
_DURATION = re.compile(
    r"(\d+(?:[.,]\d+)?)[ _-]?(min|h|d)(?:utes?|utos?|ours?|oras?|r|ays?|ias?)?(?![a-z])"
)


class Header(NamedTuple):
    """What a column holds, its units, and the duration that its title names, if any."""

    role: str
    rank: int = 0
    units: tuple[str, ...] = ()
    duration: Duration | None = None


def plain(text: str) -> str:
    """Lower case without accents."""
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower().strip()


def is_unit(cell: str) -> bool:
    """Whether a cell is blank or holds only units, as in a row under the header."""
    return not re.search(r"\d", cell) and set(re.findall(r"[a-z]+", plain(cell))) <= set(_UNITS)


@lru_cache(maxsize=4096)
def recognise(title: str) -> Header:
    """The meaning of a column's title; its role is empty if it has none.

    >>> recognise("Precipitação (mm)").role, str(recognise("max_1day_mm").duration)
    ('depth', '1day')
    """
    text, duration = plain(title), None
    if found := _DURATION.search(text):
        try:
            duration = parse_duration(found[1] + found[2])
            text = f"{text[: found.start()]} {text[found.end() :]}"
        except InputError:
            pass
    elif re.search(r"daily|diari[ao]", text):
        duration, text = parse_duration("1day"), re.sub(r"daily|diari[ao]", " ", text)
    words = [word for word in re.findall(r"[a-z0-9]+", text) if word not in _FILLERS]
    core = [word for word in words if word not in _UNITS]
    units = tuple(_UNITS[word] for word in words if word in _UNITS)
    other = "mm" not in units and _NOT_RAIN.search("".join(words))
    for key in ("".join(words), "".join(core)):
        if key in _ROLES and (not other if _ROLES[key][0] == "depth" else duration is None):
            return Header(*_ROLES[key], units, duration)
    key = "".join(core)
    rain = (_RAIN.match(key) or _MAXIMUM.match(key)) and not _NOT_RAIN.search("".join(words))
    if rain or (not key and (duration or units == ("mm",))):
        return Header("depth", 99, units, duration)
    return Header("", 0, units)


def aptness(title: str, annual: bool) -> tuple[bool, bool, bool]:
    """How well a column of depths suits a table of annual maxima, or of readings.

    >>> aptness("Máxima", annual=True) > aptness("Chuva", annual=True)
    True
    """
    text = plain(title)
    return text.startswith("depth"), ("max" in text) == annual, bool(_RAIN.search(text))
