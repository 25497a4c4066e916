"""Writes a document as an A4 .docx, with real styles, tables and equations to edit."""

from __future__ import annotations

import datetime
import io
import math
import re
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from regional.exports.single_file import WRITER
from regional.report.document import blocks
from regional.report.document.formulas import as_office_math

_TEXT_WIDTH_CM = 16.5
_INK, _GREY = RGBColor(0x1F, 0x3A, 0x56), RGBColor(0x44, 0x44, 0x44)
_HEAD_FILL, _MARK_FILL, _RULE = "E6ECF2", "FFF2C4", "C8D0D8"
_LOCALES = {"en": "en-GB", "pt": "pt-BR"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_PROPERTY = 255
# A bold digit of the widest font that may stand in for Calibri is 0.65 of the type's size.
_LETTER_CM_PER_POINT = 0.65 * 2.54 / 72
_CELL_MARGINS_CM = 0.2  # both sides together
_LONGEST_UNBROKEN, _LONGEST_UNWRAPPED = 24, 40  # letters
_SMALLEST_POINTS = 5
_ROWS_ON_A_PAGE = 40  # a longer table may break across pages

# Each style's size, and the space before and after it, in points.
_STYLES = {
    "Normal": (10.5, 0, 6),
    "Title": (20, 0, 10),
    "Subtitle": (12, 0, 2),
    "Heading 1": (13, 14, 4),
    "Heading 2": (11, 8, 3),
    "Caption": (9.5, 6, 4),
    "List Bullet": (10.5, 0, 3),
    "Footer": (8, 0, 0),
    "Cell": (9, 1, 1),
    "Fact": (10, 1.5, 1.5),
    "Note": (8.5, 3, 6),
    "Reference": (9.5, 0, 3),
    "Command": (8.5, 0, 6),
}
_PARAGRAPH_STYLES = {"body": "Normal", "note": "Note", "reference": "Reference", "code": "Command"}


def _clean(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def _element(tag: str, **attributes: object) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def _set_styles(file: Any, language: str) -> None:
    for name, (size, before, after) in _STYLES.items():
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        style = file.styles[name]
        # The template's theme fonts would overrule the one that is named.
        for fonts in style.element.xpath(".//w:rFonts"):
            fonts.getparent().remove(fonts)
        style.font.name = "Consolas" if name == "Command" else "Calibri"
        style.font.size = Pt(size)
        style.paragraph_format.space_before = Pt(before)
        style.paragraph_format.space_after = Pt(after)
        style.paragraph_format.line_spacing = 1.1 if name in ("Normal", "List Bullet") else 1.0
    for name in ("Title", "Subtitle", "Heading 1", "Heading 2"):
        file.styles[name].font.color.rgb = _INK
    for name in ("Note", "Footer"):
        file.styles[name].font.color.rgb = _GREY
    file.styles["Subtitle"].font.italic = False
    file.styles["Caption"].font.bold = False
    file.styles["Caption"].font.color.rgb = RGBColor(0, 0, 0)
    hanging = file.styles["Reference"].paragraph_format
    hanging.left_indent, hanging.first_line_indent = Cm(0.6), Cm(-0.6)
    for setting in file.styles.element.xpath("w:docDefaults//w:lang"):
        setting.set(qn("w:val"), _LOCALES[language])


def _set_page(file: Any, footer: str) -> None:
    page = file.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.top_margin = page.bottom_margin = page.right_margin = Cm(2)
    page.left_margin, page.footer_distance = Cm(2.5), Cm(1)
    stops = file.styles["Footer"].paragraph_format.tab_stops
    stops.clear_all()
    stops.add_tab_stop(Cm(_TEXT_WIDTH_CM), WD_TAB_ALIGNMENT.RIGHT)
    line = page.footer.paragraphs[0]
    for text, field in ((f"{_clean(footer)}\t", "PAGE"), (" / ", "NUMPAGES")):
        line.add_run(text)
        counter = _element("w:fldSimple", instr=field)
        counter.append(line.add_run("1").element)
        line._p.append(counter)


def _new_table(file: Any, rows: int, widths: list[float], ruled: bool = True) -> list[list[Any]]:
    """The cells of a new table as wide as the text, whose columns share it as `widths` do."""
    table = file.add_table(rows, len(widths))
    table.autofit = False
    if ruled:
        borders = _element("w:tblBorders")
        for side in ("top", "bottom", "insideH"):
            borders.append(_element(f"w:{side}", val="single", sz=4, color=_RULE))
        table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(borders)
    margins = _element("w:tblCellMar")
    for side in ("left", "right"):
        margins.append(_element(f"w:{side}", w=Cm(_CELL_MARGINS_CM / 2).twips, type="dxa"))
    table._tbl.tblPr.find(qn("w:tblLayout")).addnext(margins)
    sizes = [Cm(_TEXT_WIDTH_CM * width / sum(widths)) for width in widths]
    for column, size in zip(table.columns, sizes, strict=True):
        column.width = size
    cells = [list(row.cells) for row in table.rows]
    for row, own in zip(table.rows, cells, strict=True):
        row._tr.get_or_add_trPr().append(_element("w:cantSplit"))
        for cell, size in zip(own, sizes, strict=True):
            cell.width = size
    return cells


def _fill(cell: Any, text: str, style: Any, bold: bool = False, shade: str = "") -> Any:
    """Put text in a cell, and return its paragraph. A second line is set smaller."""
    paragraph = cell.paragraphs[0]
    paragraph._p.style = style.style_id  # ten times quicker than by name
    first, _, second = _clean(text).partition("\n")
    paragraph.add_run(first).bold = bold or None
    if second:
        font = paragraph.add_run(f"\n{second}").font
        font.size, font.color.rgb = Pt(7.5), _GREY
    if shade:
        cell._tc.get_or_add_tcPr().append(_element("w:shd", val="clear", fill=shade))
    cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
    return paragraph


def _caption(file: Any, label: str, text: str) -> Any:
    paragraph = file.add_paragraph(style="Caption")
    paragraph.add_run(f"{label}. ").bold = True
    paragraph.add_run(_clean(text))
    return paragraph


def _column_widths(table: blocks.Table) -> tuple[list[float], float]:
    """Widths in cm, and the size of type in points, at which no word or number has to break."""
    least, wished = [], []
    for at, (head, *cells) in enumerate(zip(table.heads, *table.rows, strict=True)):
        lines = [line for cell in cells for line in cell.split("\n")]
        whole = (
            [word for line in lines for word in line.split(" ")]
            if at in table.text_columns
            else lines
        )
        least.append(min(max(map(len, [*head.split(" "), *whole])), _LONGEST_UNBROKEN))
        wished.append(max(least[-1], min(max(map(len, lines), default=0), _LONGEST_UNWRAPPED)))
    room = _TEXT_WIDTH_CM - len(least) * _CELL_MARGINS_CM
    size = min(_STYLES["Cell"][0], math.floor(2 * room / (sum(least) * _LETTER_CM_PER_POINT)) / 2)
    size = max(size, _SMALLEST_POINTS)
    letter = size * _LETTER_CM_PER_POINT
    spare = max(room - sum(least) * letter, 0)
    more = [b - a + 1 for a, b in zip(least, wished, strict=True)]
    pairs = zip(least, more, strict=True)
    return [_CELL_MARGINS_CM + a * letter + spare * b / sum(more) for a, b in pairs], size


def _add_table(file: Any, label: str, table: blocks.Table) -> None:
    _caption(file, label, table.caption).paragraph_format.keep_with_next = True
    widths, size = _column_widths(table)
    cells = _new_table(file, len(table.rows) + 1, widths)
    cells[0][0]._tc.getparent().get_or_add_trPr().append(_element("w:tblHeader"))
    style, whole = file.styles["Cell"], len(table.rows) <= _ROWS_ON_A_PAGE
    for row, texts in enumerate([table.heads, *table.rows]):
        for column, text in enumerate(texts):
            marked = (row - 1, column) in table.marked
            shade = _HEAD_FILL if row == 0 else _MARK_FILL if marked else ""
            paragraph = _fill(cells[row][column], text, style, bool(shade), shade)
            for run in paragraph.runs if size < _STYLES["Cell"][0] else ():
                run.font.size = min(run.font.size or Pt(size), Pt(size))
            paragraph.paragraph_format.keep_with_next = whole or row == 0
            if column not in table.text_columns:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    _add_note(file, table.note)


def _add_note(file: Any, text: str) -> None:
    """The small print under a table. Without any, a low line parts the table from what follows."""
    spacing = file.add_paragraph(_clean(text), "Note").paragraph_format
    if not text:
        spacing.line_spacing, spacing.space_before, spacing.space_after = Pt(6), 0, 0


def _add_facts(file: Any, facts: blocks.Facts) -> None:
    style = file.styles["Fact"]
    for cells, (name, value) in zip(
        _new_table(file, len(facts.rows), [1, 2]), facts.rows, strict=True
    ):
        _fill(cells[0], name, style, bold=True).paragraph_format.keep_with_next = True
        _fill(cells[1], value, style).paragraph_format.keep_with_next = True
    _add_note(file, "")


def _add_figure(file: Any, label: str, figure: blocks.Figure) -> None:
    paragraph = file.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    paragraph.paragraph_format.keep_with_next = True
    paragraph.paragraph_format.space_after = 0
    picture = paragraph.add_run().add_picture(io.BytesIO(figure.png), Cm(figure.width_cm))
    picture._inline.docPr.set("descr", _clean(figure.caption))
    _caption(file, label, figure.caption)


def _add_signature(file: Any, signature: blocks.Signature) -> None:
    rows = _new_table(file, (len(signature.labels) + 1) // 2, [1, 1], ruled=False)
    for at, label in enumerate(signature.labels):
        paragraph = _fill(rows[at // 2][at % 2], f"{'_' * 44}\n{label}", file.styles["Cell"])
        paragraph.paragraph_format.space_before = Pt(26)
        paragraph.paragraph_format.keep_with_next = True
    _add_note(file, "")


def _add(file: Any, label: str, block: blocks.Block) -> None:
    match block:
        case blocks.Heading():
            file.add_heading(_clean(f"{label}  {block.text}".strip()), block.level)
        case blocks.Paragraph():
            leads_on = block.text.endswith(":") or block.style == "code"
            paragraph = file.add_paragraph(_clean(block.text), _PARAGRAPH_STYLES[block.style])
            paragraph.paragraph_format.keep_with_next = leads_on or None
        case blocks.Bullets():
            for item in block.items:
                file.add_paragraph(_clean(item), "List Bullet")
        case blocks.Formula():
            typeset = file.add_paragraph()
            typeset._p.append(parse_xml(as_office_math(block.text)))
            typeset.paragraph_format.keep_with_next, typeset.paragraph_format.space_after = True, 0
            # LibreOffice without its Math part shows nothing for the line above.
            file.add_paragraph(_clean(block.text), "Note").alignment = WD_ALIGN_PARAGRAPH.CENTER
        case blocks.Facts():
            _add_facts(file, block)
        case blocks.Table():
            _add_table(file, label, block)
        case blocks.Figure():
            _add_figure(file, label, block)
        case blocks.Signature():
            _add_signature(file, block)


def as_docx(document: blocks.Document) -> bytes:
    """The content of the .docx file."""
    file = docx.Document()
    _set_styles(file, document.language)
    _set_page(file, document.footer)
    about = file.core_properties
    about.title = _clean(document.title)[:_LONGEST_PROPERTY]
    about.author, about.comments, about.last_modified_by = "", "", WRITER
    about.created = about.modified = datetime.datetime.now(datetime.UTC)
    file.add_paragraph(_clean(document.kind), "Subtitle")
    file.add_paragraph(_clean(document.title), "Title")
    for label, block in document.numbered():
        _add(file, label, block)
    file.save(content := io.BytesIO())
    return content.getvalue()
