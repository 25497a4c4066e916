"""What the HTML pages share: templates that escape all text, and pictures."""

from __future__ import annotations

import base64
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from PIL import Image

from regional.language import Translator
from regional.report.templating import TEMPLATES
from regional.version import __version__

_PAGE_DPI = 110
_PRINT_DPI = 250
_PADDING_INCHES = 0.1
_PNG_COMPRESSION = 3  # much quicker than the default, for slightly larger files


class Picture(NamedTuple):
    """A plot's title, and the plot as a PNG in base 64."""

    title: str
    png: str


def picture(ax: Axes, files: Sequence[Path] = ()) -> Picture:
    """The plot for a page. It is also saved, at print quality, to each of the files."""
    figure = ax.get_figure(root=True)
    assert figure is not None
    # The layout is worked out once, and the pixels are drawn once: both are slow.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    box = figure.get_tightbbox().padded(_PADDING_INCHES)
    drawn = io.BytesIO()
    figure.savefig(drawn, format="tiff", dpi=_PRINT_DPI, bbox_inches=box)  # not compressed
    pixels = Image.open(drawn).convert("RGB")
    for path in files:
        path.parent.mkdir(exist_ok=True)
        if path.suffix == ".png":
            pixels.save(path, dpi=(_PRINT_DPI, _PRINT_DPI), compress_level=_PNG_COMPRESSION)
        else:
            figure.savefig(path, dpi=_PRINT_DPI, bbox_inches=box)
    width, height = (round(side * _PAGE_DPI / _PRINT_DPI) for side in pixels.size)
    content = io.BytesIO()
    pixels.resize((width, height), Image.Resampling.HAMMING).save(content, "png")
    return Picture(ax.get_title(), base64.b64encode(content.getvalue()).decode())


def render(template: str, path: Path, _: Translator, **values: Any) -> None:
    """Write a page from one of the templates, which get the translator as `_`."""
    page = TEMPLATES.get_template(template).render(
        _=_, language=_.language, version=__version__, **values
    )
    path.write_text(page, "utf-8")
