"""The parts of a document. All their text is final: translated, and with no markup."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Heading:
    """Level 1 opens a numbered section."""

    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    """`style` is "body", "note" for small print, "reference", or "code" for a command."""

    text: str
    style: str = "body"


@dataclass(frozen=True)
class Bullets:
    items: list[str]


@dataclass(frozen=True)
class Facts:
    """Names and their values, side by side."""

    rows: list[tuple[str, str]]


@dataclass(frozen=True)
class Table:
    """A numbered table. A cell's second line, such as an interval, is set smaller.

    `text_columns` are set flush left, and the others hold figures. `marked` cells, given as row
    and column, are stressed.
    """

    caption: str
    heads: list[str]
    rows: list[list[str]]
    text_columns: tuple[int, ...] = (0,)
    marked: tuple[tuple[int, int], ...] = ()
    note: str = ""


@dataclass(frozen=True)
class Figure:
    """A numbered picture, as PNG."""

    caption: str
    png: bytes
    width_cm: float


@dataclass(frozen=True)
class Formula:
    """An equation in the notation that `formulas.parse` reads."""

    text: str


@dataclass(frozen=True)
class Signature:
    """The labels of lines that are left blank, to be filled in by hand."""

    labels: list[str]


Block = Heading | Paragraph | Bullets | Facts | Table | Figure | Formula | Signature


@dataclass(frozen=True)
class Document:
    """`table_word` and `figure_word` begin the captions, and `footer` is on every page."""

    language: str
    kind: str
    title: str
    footer: str
    table_word: str
    figure_word: str
    blocks: list[Block] = field(default_factory=list)

    def numbered(self) -> Iterator[tuple[str, Block]]:
        """Each block with its label, such as "3" for a section or "Table 2"; most have none."""
        sections = tables = figures = 0
        for block in self.blocks:
            label = ""
            if isinstance(block, Heading) and block.level == 1:
                sections += 1
                label = str(sections)
            elif isinstance(block, Table):
                tables += 1
                label = f"{self.table_word} {tables}"
            elif isinstance(block, Figure):
                figures += 1
                label = f"{self.figure_word} {figures}"
            yield label, block


def texts_of(block: Block) -> list[str]:
    """All the words of a block."""
    match block:
        case Bullets():
            return block.items
        case Facts():
            return [text for row in block.rows for text in row]
        case Table():
            cells = [cell for row in block.rows for cell in row]
            return [block.caption, *block.heads, *cells, block.note]
        case Figure():
            return [block.caption]
        case Signature():
            return block.labels
    return [block.text]
