"""What the lines above a table, and its sheet's name, say of its year, gauge and variable."""

from __future__ import annotations

import re
from pathlib import PurePath

from regional.errors import some
from regional.io.dates import YEAR
from regional.io.headers import PERHAPS_RAIN, recognise
from regional.io.tables import Table
from regional.io.vocabulary import MONTHS, ROLES, WORDS, mentions, opening_role, words_of
from regional.messages import message
from regional.notices import reading as reading_notices

_YEARS = re.compile(rf"(?<![\d.,/-])({YEAR})(?:\s?[-/]\s?(\d{{4}}|\d\d))?(?![\d/]|[.,]\d)")
_YEAR_WORDS = "|".join(name for name, (role, _) in ROLES.items() if role == "year") + "|año|année"
_YEAR_LABEL = re.compile(rf"(?i)\b(?:{_YEAR_WORDS})\b[^\d]{{0,15}}{YEAR}(?:[-/]\d+)?")
_VARIABLE_LABEL = r"(?i)^\s*(?:vari[aá](?:ble|vel)|par[aâá]met\w+|elemento?)\s*:"


def year_of(table: Table) -> tuple[int, bool]:
    """The year of a table that has no column of years, and whether it is like 2001/02."""
    labelled = [label[0] for line in table.caption if (label := _YEAR_LABEL.search(line))]
    free = [line for line in table.caption if opening_role(line) in ("", "month")]
    for texts in (
        labelled,
        table.titles[:1],
        [table.account.sheet],
        free[-1:],
        free,
        [PurePath(table.name).stem],
    ):
        found = {match for text in texts for match in _YEARS.findall(text.replace("_", " "))}
        if len(found) == 1:
            first, second = found.pop()
            if not second or int(second) % 100 == (int(first) + 1) % 100:
                return int(first), bool(second)
    cause = message("the table does not say which year it holds")
    raise table.error(
        cause, message("Add a column of years, or a line such as 'Year: 2001' above it")
    )


def _names_other_variable(text: str) -> bool:
    """Whether a heading is like 'Horas de sol 2001', and not like 'Posto Vento Sul'."""
    text = _YEARS.sub("", re.sub(_VARIABLE_LABEL, "", text))
    header, words = recognise(text), set(words_of(text))
    measured = not words.isdisjoint(WORDS["other"] - WORDS["bookkeeping"])
    if mentions(text, "rain"):
        return (
            header.role == "other"
            and not (measured or header.name)
            and bool(words & {"dias", "days"})
        )
    unknown = set(header.name.split()) - WORDS["default_sheets"]
    return measured and header.role in ("other", "") and not unknown


def other_variable(table: Table) -> str:
    """The sheet's name or the caption that gives the table to another variable than rain, if any.

    A column that is titled as rain prevails, as do the settings `sheets` and `rain_columns`.
    """
    titled = any(table.header(c).rank < PERHAPS_RAIN for c in table.columns("depth"))
    if titled or table.dialect.rain_columns:
        return ""
    for heading in (
        *reversed(table.caption),
        *([] if table.dialect.sheets else [table.account.sheet]),
    ):
        if _names_other_variable(heading):
            return heading
        if mentions(heading, "rain"):
            break
    return ""


def says_rain(table: Table) -> bool:
    """Whether the table's caption or its sheet's name says that it holds rain."""
    return any(mentions(line, "rain") for line in (*table.caption, table.account.sheet))


def _gauge_in(text: str) -> str:
    """A caption or a sheet's name, less its years; empty if nothing that names a gauge is left."""
    text = _YEARS.sub("", text.replace("_", " ")).strip(" -:;,")
    words = {word.rstrip("0123456789") for word in words_of(text)}
    idle = (
        WORDS["default_sheets"] | WORDS["page"] | WORDS["rain"] | WORDS["fillers"] | WORDS["annual"]
    )
    if words - {""} and words <= idle | set(MONTHS) | {"", "mm"}:
        return ""
    return text


def _stated_gauge(table: Table) -> str:
    """The gauge in a line such as 'Posto: Iraí' of the table's caption."""
    for line in table.caption:
        if opening_role(line) in ("station", "name"):
            label_and_name = re.split(
                ":" if ":" in line else " ", _YEAR_LABEL.sub("", line), maxsplit=1
            )
            return _gauge_in(label_and_name[-1])
    return ""


def name_gauges(tables: list[Table]) -> None:
    """Where a file has a sheet or a block for each gauge, give each table its gauge's name."""
    names: list[str] = []
    for table in tables:
        previous = names[-1] if names else ""  # a name holds until the next
        names.append(_stated_gauge(table) or previous)
    by_sheet = [_gauge_in(table.account.sheet) for table in tables]
    by_caption = [_gauge_in(" ".join(table.caption[-1:])) for table in tables]
    for option in (names, by_sheet, by_caption if all(by_caption) else []):
        if len(set(option)) > 1:
            for table, name in zip(tables, option, strict=True):
                table.station = name or table.station
            return


def tell_gauges(tables: list[Table]) -> None:
    """Say so if sheets or blocks were read as separate gauges."""
    unnamed = [
        table for table in tables if not {"station", "gauge"} & set(table.account.roles.values())
    ]
    if len(names := dict.fromkeys(table.station for table in unnamed)) > 1:
        tables[0].account.tell(
            reading_notices.GAUGE_PER_TABLE(file=tables[0].name, gauges=some(names))
        )
