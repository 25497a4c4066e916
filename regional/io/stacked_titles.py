"""Titles that are written on two lines, such as a variable above its unit."""

from __future__ import annotations

import re

from regional.io.cells import is_number
from regional.io.dates import looks_dated
from regional.io.headers import PERHAPS_RAIN, is_unit, recognise

_NEAR = 2  # characters between a title and the word under it


def _in_brackets(unit: str) -> str:
    return f"({unit.strip('()[]')})"


def _is_bare_unit(text: str) -> bool:
    """Whether a text is like 'mm' or 'h', and not a duration such as '24h'."""
    return is_unit(text) and not recognise(text).duration


def with_row_above(titles: list[str], above: list[str]) -> list[str]:
    """Titles completed by the row above, where they are blank, alike or say too little.

    >>> with_row_above(["Data", "Máx", "Mín", "mm"], ["", "Temperatura", "", "Chuva"])
    ['Data', 'Temperatura Máx', 'Temperatura Mín', 'Chuva (mm)']
    """
    above = (above + [""] * len(titles))[: len(titles)]
    # A lone cell at the left is a caption, and no part of the titles.
    stacked = any(above[1:]) and not any(":" in cell or is_number(cell) for cell in above)
    completed, spanning = [], ""
    for title, upper in zip(titles, above, strict=True):
        header, spanning = recognise(title), upper or spanning  # a merged cell spans its blanks
        vague = header.role == "" or header.rank == PERHAPS_RAIN
        vague = vague and bool(title) and not (header.name or header.duration)
        if not title and recognise(upper).role and not recognise(upper).name:
            title = upper
        elif upper and _is_bare_unit(title) and (stacked or titles.count(title) > 1):
            title = f"{upper} {_in_brackets(title)}"
        elif upper and header.role == "depth" and titles.count(title) > 1:
            unit = re.search(r"[(\[].*[)\]]", title)
            title = f"{upper} {unit[0]}" if unit else upper
        elif stacked and vague and recognise(spanning).role in ("depth", "other", "intensity"):
            title = f"{spanning} {title}"
        completed.append(title)
    return completed


def with_cell_below(title: str, cell: str) -> str:
    """A title with the unit under it; or, if it is blank, the title that is written there."""
    if is_unit(cell):
        return f"{title} {_in_brackets(cell)}" if title else title
    return title or (cell if recognise(cell).role else "")


def _is_mostly_units(line: str) -> bool:
    words = line.split()
    return bool(words) and 2 * sum(map(_is_bare_unit, words)) >= len(words)


def are_titles_over_units(upper: str, lower: str) -> bool:
    """Whether two lines of a text in aligned columns make one header."""
    words = [*upper.split(), *lower.split()]
    has_data = any(is_number(word) or looks_dated(word) or ":" in word for word in words)
    return len(upper.split()) > 1 and _is_mostly_units(lower) and not has_data


def merged_by_position(upper: str, lower: str) -> str:
    """One line of titles, each with the word that stands under it.

    >>> merged_by_position("       RAIN  EVAP", "DATE   (in)  (mm)")
    'DATE RAIN(in) EVAP(mm)'
    """
    tops, bottoms = (list(re.finditer(r"\S+", line.expandtabs())) for line in (upper, lower))
    titles = {top.start(): top[0] for top in tops}
    for number, word in enumerate(bottoms):
        top = min(tops, key=lambda top: abs(sum(top.span()) - sum(word.span())))
        if len(tops) == len(bottoms):
            top = tops[number]
        elif max(top.start(), word.start()) - min(top.end(), word.end()) >= _NEAR:
            titles[word.start()] = word[0]
            continue
        titles[top.start()] += _in_brackets(word[0]) if is_unit(word[0]) else f"_{word[0]}"
    return " ".join(titles[start] for start in sorted(titles))
