"""CSV and xlsx, in which a user's text can never become a formula."""

from __future__ import annotations

import io
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from numpy.typing import ArrayLike

_MOST_ROWS = 1_000_000
_FORMULA = r"^\s*(?:[=@]|[+-](?![\d.]*$))|^[\t\r]"


def as_csv(table: pd.DataFrame, brazilian: bool = False) -> str:
    """Text that a spreadsheet would run gets an apostrophe, which regional's readers take off."""
    table = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool", "datetime"]):
        distinct = pd.Series(table[name].dropna().unique()).astype(str)
        if risky := distinct[distinct.str.contains(_FORMULA)].tolist():
            table[name] = table[name].replace({text: f"'{text}" for text in risky})
    marks = {"sep": ";", "decimal": ","} if brazilian else {}
    return table.to_csv(index=False, lineterminator="\n", float_format="%.10g", **marks)


def rounded(table: pd.DataFrame) -> pd.DataFrame:
    """Depths to a micrometre, and other numbers to six decimals."""
    return table.round(
        {
            c: 3 if str(c).endswith(("_mm", "_mm_h", "_pct")) else 6
            for c in table.select_dtypes("float")
        }
    )


def by_period(idf: pd.DataFrame, values: ArrayLike) -> pd.DataFrame:
    """A value for each row of one place's table, with durations down and return periods across."""
    wide = idf.assign(value=values).pivot(index="duration", columns="return_period", values="value")
    basis = idf.groupby("duration")["basis"].first()
    return wide.reindex(idf["duration"].unique()).join(basis).reset_index()


def write_csv(table: pd.DataFrame, path: Path, brazilian: bool = False) -> None:
    path.write_text(as_csv(rounded(table), brazilian), "utf-8-sig" if brazilian else "utf-8")


def write_workbook(tables: Mapping[str, pd.DataFrame], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = Workbook(write_only=True)
    for name, table in tables.items():
        for start in range(0, len(table), _MOST_ROWS):
            sheet = book.create_sheet(name)
            sheet.freeze_panes = "A2"
            part = rounded(table.iloc[start : start + _MOST_ROWS])
            for row in [
                list(map(str, part.columns)),
                *part.astype(object).where(part.notna(), None).to_numpy().tolist(),
            ]:
                for at, value in enumerate(row):
                    if isinstance(value, str):
                        row[at] = cell = WriteOnlyCell(
                            sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value)
                        )
                        cell.data_type = "s"
                sheet.append(row)
    book.save(content := io.BytesIO())
    path.write_bytes(content.getvalue())
