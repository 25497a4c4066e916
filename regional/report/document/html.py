"""Writes a document as one HTML file that needs no network and prints on A4."""

from __future__ import annotations

import base64

from markupsafe import Markup

from regional.report.document.blocks import Document
from regional.report.document.formulas import as_mathml
from regional.report.templating import TEMPLATES

TEMPLATES.filters["mathml"] = lambda text: Markup(as_mathml(text))
TEMPLATES.filters["base64"] = lambda content: base64.b64encode(content).decode()


def as_html(document: Document) -> bytes:
    """The content of the .html file."""
    blocks = [(type(block).__name__, label, block) for label, block in document.numbered()]
    page = TEMPLATES.get_template("document.html").render(document=document, blocks=blocks)
    return page.encode()
