"""What the HTML pages share: templates that escape all text, tables and pictures."""

from __future__ import annotations

import base64
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.axes import Axes

from regional.language import Translator
from regional.version import __version__

_PAGES = Environment(
    loader=PackageLoader("regional.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_MOST_ROWS = 300


class Shown(NamedTuple):
    """A table as text. `more` counts the rows that only the CSV file has."""

    heads: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    more: int


class Picture(NamedTuple):
    title: str
    png: str


def shown(table: pd.DataFrame, columns: Mapping[str, tuple[str, Any]], _: Translator) -> Shown:
    """`columns` gives each column's heading, and its decimals or a function that words it."""
    cells = []
    for name, (_heading, style) in columns.items():
        values = table[name].head(_MOST_ROWS)
        cells.append(
            [
                ("" if pd.isna(v) or v == "" else style(v))
                if callable(style)
                else _.number(v, style)
                for v in values
            ]
        )
    heads, styles = zip(*columns.values(), strict=True)
    return Shown(
        list(heads),
        list(map(list, zip(*cells, strict=True))),
        [not callable(s) for s in styles],
        max(len(table) - _MOST_ROWS, 0),
    )


def picture(ax: Axes, files: list[Path] | None = None) -> Picture:
    """The plot for a page. It is also saved, at print quality, to each of the files."""
    figure, content = ax.get_figure(root=True), io.BytesIO()
    assert figure is not None
    # The layout is worked out once, since that costs more than the drawing.
    figure.draw_without_rendering()
    figure.set_layout_engine(None)
    box = figure.get_tightbbox().padded(0.1)
    figure.savefig(content, format="png", dpi=110, bbox_inches=box)
    for path in files or ():
        path.parent.mkdir(exist_ok=True)
        quick: dict[str, Any] = (
            {"pil_kwargs": {"compress_level": 3}} if path.suffix == ".png" else {}
        )
        figure.savefig(path, dpi=250, bbox_inches=box, **quick)
    return Picture(ax.get_title(), base64.b64encode(content.getvalue()).decode())


def render(template: str, path: Path, _: Translator, **values: Any) -> None:
    page = _PAGES.get_template(template).render(
        _=_, language=_.language, version=__version__, **values
    )
    path.write_text(page, "utf-8")
