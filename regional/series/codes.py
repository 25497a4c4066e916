"""Which spellings of a gauge's code are the same gauge."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache


@lru_cache(maxsize=65_536)
def code_key(code: str) -> str:
    """What two spellings of a code share: all but case, accents, spacing and leading zeros.

    >>> code_key("São  João") == code_key("SAO_JOAO"), code_key("0101") == code_key("101")
    (True, True)
    """
    if code.isdigit():
        return code.zfill(20)
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", code.casefold()))
    # A hyphen before a digit may be the sign in a position.
    return re.sub(r"(?:[\s_]|-(?!\d))+", " ", letters).strip(" .")


def same_codes(*groups: Iterable[str]) -> dict[str, str]:
    """Each code's spelling: that of the first group, or else the fullest.

    Two that the first group tells apart, as 01 and 1, stay apart.
    """
    tables = [set(group) for group in groups]
    spellings: dict[str, set[str]] = {}
    for code in set().union(*tables):
        spellings.setdefault(code_key(code), set()).add(code)

    def merit(code: str) -> tuple[int, bool, bool, str]:
        return len(code) * code.isdigit(), code in tables[0], not code.isascii(), code.swapcase()

    return {
        code: code if len(alike & tables[0]) > 1 else max(alike, key=merit)
        for alike in spellings.values()
        for code in alike
    }
