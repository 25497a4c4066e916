"""Settles a column's unit, from its title, the table's notes, its agency and the settings."""

from __future__ import annotations

from typing import NamedTuple

from regional.errors import InputError, some
from regional.io.account import Account
from regional.io.dialect import Dialect
from regional.io.tables import Table
from regional.io.units import MILLIMETRES, NAMED_UNITS, Unit, rain_unit, unit_in, units_in_notes
from regional.io.vocabulary import mentions
from regional.messages import message
from regional.notices import reading as reading_notices

_BY_TITLE, _BY_AGENCY = message("the title"), message("the agency's convention")
SET_TIP = message("Set tip (--tip) to the mm of one tip, which the gauge's label gives")


class Settled(NamedTuple):
    """A unit, and whether it was "stated" by the file, "set" by the user or "assumed"."""

    unit: Unit
    ground: str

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


def _stated(table: Table, column: int) -> tuple[Unit | None, str]:
    """The unit that the file states, and where."""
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
        return Unit(table.dialect.tip), message("the setting tip")
    if unconvertible and table.dialect.units == "auto":
        if mentions(title, "tips"):
            raise table.error(message("the values count a bucket's tips"), SET_TIP, column=column)
        cause = message("this unit cannot be turned into mm")
        raise table.error(
            cause, message("Convert the values, or set units (--units)"), column=column
        )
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
    return against_settings(table.account, table.dialect, stated, origin, usual)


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
