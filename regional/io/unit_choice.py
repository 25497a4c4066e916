"""Settles a column's unit, from its title, the table's notes, its agency and the settings."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from regional.errors import InputError, some
from regional.io.account import Account
from regional.io.dialect import Dialect
from regional.io.tables import Table
from regional.io.units import (
    MILLIMETRES,
    NAMED_UNITS,
    Unit,
    rain_unit,
    size_in,
    unit_in,
    units_in_notes,
)
from regional.io.vocabulary import WORDS, mentions, words_of
from regional.messages import message
from regional.notices import reading as reading_notices

_BY_TITLE, _BY_AGENCY = message("the title"), message("the agency's convention")
_BY_TIP, _BY_SIZE = message("the setting tip"), message("the depth of one count in the title")
_TIP_WORDS = WORDS["tips"] - {"event", "events", "evento", "eventos"}  # an event may be a storm
_MAY_BE_COUNTS = message("the file gives the depth of one count, and the values are whole numbers")
_TIP_OR_UNITS = message("If they are counts, set tip (--tip); if not, set units (--units)")
SET_TIP = message("Set tip (--tip) to the mm of one tip, which the gauge's label gives")


class Settled(NamedTuple):
    """A unit, and whether it was "stated" by the file, "set" by the user or "assumed"."""

    unit: Unit
    ground: str
    by_tip: bool = False

    @property
    def suffix(self) -> str:
        """The unit as a cell may repeat it."""
        return next((name for name, unit in NAMED_UNITS.items() if unit == self.unit), "")


def _listed_unit(table: Table) -> Unit | None:
    """The unit in a column of units."""
    if (column := table.take("unit")) is None:
        return None
    texts = table.rows[column].drop_duplicates()
    first_lines = {unit_in(f"({text})"): line for line, text in texts[::-1].items()}
    units = [unit for unit in first_lines if unit]
    if len(units) > 1:
        line = max(first_lines[unit] for unit in units)
        raise table.error(
            message("the unit changes"), message("Use one in each file"), line, column
        )
    return units[0] if units else None


def _all_whole(table: Table, *columns: int) -> bool:
    """Whether the readings may be counts. A code such as 999.9 is no reading."""
    found = [v for v in map(table.numbers_if_any, columns) if v is not None]
    return not any(((v > 0) & (v % 1 > 0) & (v != 999.9)).any() for v in found)


def counted_unit(table: Table, column: int) -> tuple[Unit, str] | None:
    """The unit of a column whose title speaks of tips or of a multiplier, and its origin.

    Such a title may stand over counts or over depths. Counts are whole numbers.
    """
    title, tip = table.titles[column], table.dialect.tip
    size, spelled = size_in(title), rain_unit(title)
    if size is None:
        if _TIP_WORDS.isdisjoint(words_of(title)) or not _all_whole(table, column):
            return None
        if tip:
            return Unit(tip), _BY_TIP
        if table.dialect.units != "auto" and not spelled:
            return None
        raise table.error(message("the values count a bucket's tips"), SET_TIP, column=column)
    of_tips = size.form == "tip" or mentions(title, "tips")
    if not of_tips and spelled and spelled.mm != size.unit.mm:
        return None  # tenths or hundredths
    whole = _all_whole(table, column)
    rate = spelled.per_min if spelled else None
    own = unit_in(size.rest) if size.form != "times" else None  # as in 'Rain (mm), 0.01 in/tip'
    if own and whole and not tip and table.dialect.units == "auto":
        raise table.error(_MAY_BE_COUNTS, _TIP_OR_UNITS, column=column)
    if size.form != "times" and (not whole or (own and not tip)):
        return own or Unit(size.unit.mm, rate), _BY_TITLE
    if not whole or (size.form == "times" and size.number > 1):
        cause = message("the title has a multiplier, which may or may not have been applied")
        remedy = message("Convert the values to mm, and write only mm in the title")
        raise table.error(cause, remedy, column=column)
    if tip and not np.isclose(tip, size.mm, rtol=0.02):
        cause = message(
            "the title gives {mm:g} mm for one count, but tip is {tip:g}", mm=size.mm, tip=tip
        )
        remedy = message("Correct the title, or set tip (--tip {mm:g})", mm=size.mm)
        raise table.error(cause, remedy, column=column)
    return Unit(tip or size.mm, rate), _BY_TIP if tip else _BY_SIZE


def _noted_counts(table: Table, column: int) -> bool:
    """Whether a note gives the depth of a count, over whole numbers that may be such counts."""
    for note in (*table.caption, *table.notes):
        size, spelled = size_in(note[:500]), unit_in(note[:500])
        if not size or size.form == "bare" or size.mm == 1:
            continue
        if size.form == "tip" or (spelled and spelled.mm == size.unit.mm):
            alone = table.header(column).role == "depth"
            return _all_whole(table, *([column] if alone else range(len(table.titles))))
    return False


def _stated(table: Table, column: int) -> tuple[Unit | None, str]:
    """The unit that the file states, and where."""
    if not table.convention.unit and (counted := counted_unit(table, column)):
        return counted
    title = table.titles[column]
    titled, listed = rain_unit(title), _listed_unit(table)
    if titled and listed and titled != listed:
        cause = message("the title and the column of units disagree")
        raise table.error(cause, message("Correct one of them"), column=column)
    if titled or listed:
        return (titled, _BY_TITLE) if titled else (listed, message("the column of units"))
    if table.convention.unit:
        return table.convention.unit, _BY_AGENCY
    unconvertible = table.header(column).role == "depth" and mentions(title, "unknown_units")
    if table.dialect.tip and mentions(title, "tips"):
        return Unit(table.dialect.tip), _BY_TIP
    if unconvertible and table.dialect.units == "auto":
        if mentions(title, "tips"):
            raise table.error(message("the values count a bucket's tips"), SET_TIP, column=column)
        cause = message("this unit cannot be turned into mm")
        raise table.error(
            cause, message("Convert the values, or set units (--units)"), column=column
        )
    if table.dialect.units == "auto" and _noted_counts(table, column):
        if table.dialect.tip:
            return Unit(table.dialect.tip), _BY_TIP
        raise table.error(_MAY_BE_COUNTS, _TIP_OR_UNITS, column=column)
    sheet = table.account.sheet
    noted = (
        units_in_notes(table.caption, title)
        or units_in_notes([sheet] if mentions(sheet, "rain", "intensity") else [], title)
        or units_in_notes(table.notes, title)
    )
    if len(noted) > 1 and table.dialect.units == "auto":
        cause = message("the notes give several units: {notes}", notes=some(noted.values(), 3))
        raise table.error(cause, message("Set units (--units)"))
    if len(noted) != 1:
        return None, ""
    ((unit, words),) = noted.items()
    return unit, message("the note '{words}'", words=words[:60])


def against_settings(
    account: Account,
    dialect: Dialect,
    stated: Unit | None,
    origin: str = _BY_AGENCY,
    usual: Unit = MILLIMETRES,
) -> Settled:
    """The unit to use, given what the file states. Only `force_units` overrules a file."""
    given = NAMED_UNITS.get(dialect.units)
    if given and (stated is None or dialect.force_units):
        settled, origin = Settled(given, "set"), message("the setting units")
    elif stated is None:
        settled, origin = Settled(usual, "assumed"), message("custom, since the file states none")
        account.tell(reading_notices.UNIT_ASSUMED(file=account.file, unit=usual.name))
    else:
        settled = Settled(stated, "set" if given == stated else "stated")
        if given and given != stated:
            account.tell(
                reading_notices.UNIT_KEPT(file=account.file, unit=stated.name, given=dialect.units)
            )
        elif origin != _BY_TITLE and stated != MILLIMETRES:
            account.tell(
                reading_notices.UNIT_FOUND(file=account.file, unit=stated.name, origin=origin)
            )
    text = message("{unit}, from {origin}", unit=settled.unit.name, origin=origin)
    if text not in account.units:
        account.units.append(text)
    return settled


def settle_unit(table: Table, column: int, usual: Unit = MILLIMETRES) -> Settled:
    """The column's unit. `usual` is taken if neither the file nor the settings give one."""
    stated, origin = (None, "") if table.dialect.force_units else _stated(table, column)
    settled = against_settings(table.account, table.dialect, stated, origin, usual)
    return settled._replace(by_tip=origin == _BY_TIP)


def doubted(table: Table, settled: Settled, evidence: str, likely: str) -> InputError:
    """The refusal of values that make no sense in their unit.

    `likely` is the choice of `units` that the values bear out, or empty if they bear out none.
    """
    if not likely:
        cause = message(
            "in {unit}, {evidence}, and no usual unit explains that",
            unit=settled.unit.name,
            evidence=evidence,
        )
        return table.error(cause, message("Check at the source what the values are"))
    cause = message(
        "in {unit}, {evidence}, so the values may be in {likely}",
        unit=settled.unit.name,
        evidence=evidence,
        likely=NAMED_UNITS[likely].name,
    )
    if settled.ground == "assumed":
        remedy = message("If the source confirms that, set units (--units {likely})", likely=likely)
    else:
        remedy = message(
            "If the source confirms that, set units and force_units (--units {likely} "
            "--force-units)",
            likely=likely,
        )
    return table.error(cause, remedy)
