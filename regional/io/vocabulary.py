"""The words of `vocabulary.toml`, ready to be looked up."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from importlib.resources import files

_DATA = tomllib.loads((files("regional.io") / "vocabulary.toml").read_text("utf-8"))


def _meanings(section: str) -> dict[str, str]:
    return {word: key for key, words in _DATA[section].items() for word in words.split()}


# Each name's role, and its rank among the names of that role.
ROLES = {
    name: (role, rank)
    for role, names in _DATA["roles"].items()
    for rank, name in enumerate(names.split())
}
RAIN_RANKS = {word: rank for rank, word in enumerate(_DATA["words"]["rain"].split())}
WORDS = {kind: frozenset(words.split()) for kind, words in _DATA["words"].items()}
UNITS = _meanings("units")
DURATIONS = _meanings("durations")
NUMBERS = _meanings("numbers")
FLAGS = _meanings("flags")
MONTHS = {word: int(number) for word, number in _meanings("months").items()}
CELLS = {kind: frozenset(texts) for kind, texts in _DATA["cells"].items()}


def plain(text: str) -> str:
    """Lower case without accents.

    >>> plain(" Precipitação ")
    'precipitacao'
    """
    text = unicodedata.normalize("NFKD", text.casefold())
    text = text.translate({0x2044: "/", 0x2032: "'", 0x2019: "'", 0x2013: "-", 0xD7: "x"})
    return text.encode("ascii", "ignore").decode().strip()


def spaced(text: str) -> str:
    """Plain text, with a space wherever an underscore or a capital starts a word.

    >>> spaced("PrecipitationIn"), spaced("Rain_Tot")
    ('precipitation in', 'rain tot')
    """
    return plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", text))


def squeezed(text: str) -> str:
    """Plain text without the marks that part a title's words, since programs change those.

    >>> squeezed("Nível_Consistência"), squeezed("cod.estacao;valor medida")
    ('nivelconsistencia', 'codestacao;valormedida')
    """
    return re.sub(r"[ _.-]", "", plain(text))


def words_of(text: str) -> list[str]:
    """The plain words and numbers of a text."""
    return re.findall(r"[a-z0-9]+", spaced(text))


def mentions(text: str, *kinds: str) -> bool:
    """Whether the text has a word from any of these lists."""
    words = words_of(text)
    return any(not WORDS[kind].isdisjoint(words) for kind in kinds)


def month_number(text: str) -> int | None:
    """The month that a cell or title names, with any unit after it: 'Fev.' or 'Feb (mm)'."""
    words = [word for word in words_of(text) if word not in UNITS]
    return MONTHS.get(words[0]) if len(words) == 1 else None


def opening_role(line: str) -> str:
    """The role that a line's first word names, as "station" in 'Posto: Iraí'; or else ""."""
    words = words_of(line)
    return ROLES[words[0]][0] if words and words[0] in ROLES else ""
