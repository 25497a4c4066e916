"""CSV and xlsx, in which a user's text can never become a formula."""

from __future__ import annotations

import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

_MOST_ROWS = 1_000_000  # Excel's sheets end at 1,048,576
# What a spreadsheet would run: text that starts with =, @, a tab or a sign, and is no number.
_FORMULA = r"^\s*(?:[=@]|[+-](?![\d.,]*$))|^[\t\r]"


def as_csv(table: pd.DataFrame, brazilian: bool = False) -> str:
    """Text that a spreadsheet would run gets an apostrophe, which regional's readers take off."""
    table = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool", "datetime"]):
        distinct = pd.Series(table[name].dropna().unique()).astype(str)
        if risky := distinct[distinct.str.contains(_FORMULA)].tolist():
            table[name] = table[name].replace({text: f"'{text}" for text in risky})
    titles = [f"'{name}" if re.search(_FORMULA, str(name)) else name for name in table.columns]
    marks = {"sep": ";", "decimal": ","} if brazilian else {}
    return table.to_csv(
        index=False, header=titles, lineterminator="\n", float_format="%.10g", **marks
    )


def rounded(table: pd.DataFrame) -> pd.DataFrame:
    """Depths to a micrometre, and other numbers to six decimals."""
    decimals = {
        name: 3 if str(name).endswith(("_mm", "_mm_h", "_pct")) else 6
        for name in table.select_dtypes("float")
    }
    return table.round(decimals)


def by_period(idf: pd.DataFrame, values: ArrayLike) -> pd.DataFrame:
    """A value for each row of one place's table, with durations down and return periods across."""
    wide = idf.assign(value=values).pivot(index="duration", columns="return_period", values="value")
    basis = idf.groupby("duration")["basis"].first()
    return wide.reindex(idf["duration"].unique()).join(basis).reset_index()


def write_csv(table: pd.DataFrame, path: Path, brazilian: bool = False) -> None:
    """A `brazilian` file has semicolons, decimal commas, and the mark that tells Excel of UTF-8."""
    path.write_text(as_csv(rounded(table), brazilian), "utf-8-sig" if brazilian else "utf-8")


def write_workbook(tables: Mapping[str, pd.DataFrame], path: Path) -> None:
    """A sheet for each table, or several for one that is too long."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for name, table in tables.items():
        for start in range(0, len(table), _MOST_ROWS):
            _fill(book.create_sheet(name), rounded(table.iloc[start : start + _MOST_ROWS]))
    content = io.BytesIO()
    book.save(content)
    path.write_bytes(content.getvalue())


def _fill(sheet: Any, table: pd.DataFrame) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    def as_text(value: str) -> Any:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", str(value)))
        cell.data_type = "s"  # else a leading = would make it a formula
        return cell

    for number, name in enumerate(table.columns, 1):  # so that no title is cut short
        sheet.column_dimensions[get_column_letter(number)].width = max(len(str(name)) + 2, 11)
    sheet.freeze_panes = "A2"
    sheet.append([as_text(name) for name in table.columns])
    for row in table.astype(object).where(table.notna(), None).to_numpy().tolist():
        sheet.append([as_text(value) if isinstance(value, str) else value for value in row])
