"""Results on standard output. Only tables for people follow the language; CSV and JSON never."""

from __future__ import annotations

import json
import math
import sys
import textwrap
from typing import TYPE_CHECKING, Any

from regional.cli.console import _, words
from regional.language.catalogues import ENGLISH
from regional.language.labels import DURATION_FIELDS, WORD_FIELDS
from regional.language.translation import separated

if TYPE_CHECKING:
    import pandas as pd

_NOTICE_COLUMNS = ("note", "remark")
WIDTH = 100  # columns of a terminal, or of a printed page


def _without_nan(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(value: Any) -> None:
    """Print strict JSON, in which a missing number is null."""
    print(json.dumps(_without_nan(value), indent=1, ensure_ascii=False, default=str))


def print_table(table: pd.DataFrame, format: str) -> None:
    """Print as "table", "csv", "csv-br" or "json"."""
    from regional.exports.spreadsheets import as_csv, rounded

    if format == "json":
        print_json(rounded(table).to_dict("records"))
    elif format == "table":
        print(_for_people(table))
    else:
        sys.stdout.write(as_csv(rounded(table), brazilian=format == "csv-br"))


def _number(value: float) -> str:
    return words().decimals(f"{value:.6g}" if abs(value) < 1 else f"{value:.2f}")


def _for_people(table: pd.DataFrame) -> str:
    """In English a table keeps the names and words of the CSV file. It fits WIDTH columns: notes
    go under it by number, and a wide one goes on below, with its first column again.
    """
    table, notes = table.copy(), list[str]()
    for name in table.columns.intersection(_NOTICE_COLUMNS):
        parts = [separated(note) if isinstance(note, str) else [] for note in table[name]]
        notes = list(dict.fromkeys([*notes, *(one for part in parts for one in part)]))
        number = {note: str(at) for at, note in enumerate(notes, 1)}
        table[name] = [" ".join(number[one] for one in part) for part in parts]
    table = translated(table)

    def text(columns: list[int]) -> str:
        part = table.iloc[:, columns]
        return part.to_string(
            index=False, float_format=_number, na_rep="", max_colwidth=WIDTH // 2 - 2
        )

    widths = [max(map(len, text([at]).splitlines())) + 2 for at in range(table.shape[1])]
    blocks = [[0]]
    for at in range(1, len(widths)):
        if sum(widths[one] for one in [*blocks[-1], at]) > WIDTH:
            blocks.append([0])
        blocks[-1].append(at)
    under = [wrapped(f"{at}: {_(note)}") for at, note in enumerate(notes, 1)]
    return "\n\n".join([*map(text, blocks), *(["\n".join(under)] if under else [])])


def wrapped(text: str) -> str:
    """A sentence on lines that fit WIDTH columns."""
    return textwrap.fill(text, WIDTH, subsequent_indent="   ", break_on_hyphens=False)


def translated(table: pd.DataFrame) -> pd.DataFrame:
    """A table for people: its titles, words and notes in their language."""
    if words().language == ENGLISH:
        return table
    table = table.copy()
    for name in table.columns:
        if name in WORD_FIELDS:
            table[name] = table[name].map(words().label, na_action="ignore")
        elif name in DURATION_FIELDS:
            table[name] = table[name].map(words().duration, na_action="ignore")
        elif name in _NOTICE_COLUMNS:
            table[name] = table[name].map(_, na_action="ignore")
    return table.rename(columns=words().column)


def _with_intervals(table: pd.DataFrame, unit: str, digits: int) -> list[str]:
    number = words().number
    rows = table[[f"depth_{unit}", f"lower_{unit}", f"upper_{unit}"]].to_numpy()
    return [
        f"{number(depth, digits)} ({number(lower, digits - 1)}-{number(upper, digits - 1)})"
        for depth, lower, upper in rows
    ]


def print_depths(table: pd.DataFrame, units: str = "mm") -> None:
    """One place's table as a hydrologist expects it: durations down, return periods across.

    For other `units` than mm, the table must have their columns.
    """
    from regional.exports.spreadsheets import by_period

    def figures(column: str, digits: int) -> list[str]:
        return [words().number(value, digits) for value in table[column]]

    if units == "in":
        parts = {_("Depth in inches, with its 90 % interval"): _with_intervals(table, "in", 2)}
        parts[_("Intensity in in/h")] = figures("intensity_in_h", 2)
    else:
        parts = {_("Depth in mm, with its 90 % interval"): _with_intervals(table, "mm", 1)}
        parts[_("Intensity in mm/h")] = figures("intensity_mm_h", 1)
    if units == "l/s/ha":
        parts[_("Intensity in l/(s·ha)")] = figures("intensity_l_s_ha", 1)
    if "areal_factor" in table:
        parts[_("Areal factor, which is already in the depths")] = figures("areal_factor", 3)
    headings = {years: words().years(years) for years in table["return_period"]}
    for title, values in parts.items():
        print(f"\n{title}")
        print(_for_people(by_period(table, values).rename(columns=headings)))
    if "station_years" in table:
        _print_support(table.drop_duplicates("duration"))


def print_beside(table: pd.DataFrame) -> None:
    """One place's comparison with another equation and its discharge, if the table has them."""
    which = ["duration", "return_period"]
    if "compared_mm" in table:
        print("\n" + _("Beside the other equation. The difference is how far ours lies above it."))
        shown = [*which, "depth_mm", *table.loc[:, "compared_mm":"adopted"]]
        print(
            _for_people(
                table.dropna(subset="compared_mm")[shown].dropna(axis=1, how="all").round(1)
            )
            if table["compared_mm"].notna().any()
            else "–"
        )
    if "tc_min" in table:
        print("\n" + _("Peak flow by the rational method"))
        print(_for_people(table[["return_period", "tc_min", "discharge_m3_s"]]))


def _print_support(table: pd.DataFrame) -> None:
    """The gauges behind each observed duration that the table rests on."""
    from regional.idf.support import SUPPORT_KM

    groups = table.groupby(["nearest_gauge_km", "station_years"], sort=False)["gauge_duration"]
    print("\n" + _("The gauges behind it"))
    for (km, years), durations in groups:
        line = _(
            "{durations}: the nearest is {km:.0f} km away; {years} station-years within "
            "{radius} km.",
            durations=", ".join(durations.unique()),
            km=km,
            years=years,
            radius=SUPPORT_KM,
        )
        print(wrapped(line))


def print_equations(rows: list[dict[str, Any]]) -> None:
    """Each of the `rows` of some equations: its point if any, formula, range and errors."""
    from regional.idf.equation import UNITS, validity

    for row in rows:
        if not isinstance(row.get("equation"), str):
            continue  # a point beyond the gauges has none
        formula = words().formula(row["equation"])
        print(f"{row['point']}: {formula}" if row.get("point") else formula)
        print(f"    {_(validity(row))}")
    print(_(UNITS))
