"""Typesets an equation from the one line in which every other output prints it.

So a document cannot show other coefficients than the command line does. In that line, ^ raises,
a slash between spaces makes a fraction, and a slash without them stays on the line.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.sax.saxutils import escape

_TOKEN = re.compile(r"(?<=\^)-\d+(?:[.,]\d+)?|\d+(?:[.,]\d+)?(?:e[+-]\d+)?|[^\W\d]+| / |\S")
_CLOSING = {"(": ")", "[": "]"}
_ENDS_A_TERM = frozenset("=+−;")
_THIN_SPACE = "\u2009"


class Node(NamedTuple):
    """`kind` is number, variable, function, sign, group, power or fraction.

    A group's `text` is its opening bracket. `parts` are the rows of nodes within.
    """

    kind: str
    text: str = ""
    parts: tuple[list[Node], ...] = ()


def _leaf(token: str) -> Node:
    token = token.replace("-", "−")
    if token[-1].isdecimal():
        return Node("number", token)
    if token[0].isalpha():
        return Node("variable" if len(token.rstrip("₀")) == 1 else "function", token)
    return Node("sign", token)


def _bare(row: list[Node]) -> list[Node]:
    """A row without the brackets that a fraction's bar or a raised position makes needless."""
    return row[0].parts[0] if len(row) == 1 and row[0].kind == "group" else row


def _with_fractions(row: list[Node]) -> list[Node]:
    bar = next((at for at, node in enumerate(row) if node.text == " / "), None)
    if bar is None:
        return row
    ends = [at for at, node in enumerate(row) if node.text in _ENDS_A_TERM]
    start = max((at + 1 for at in ends if at < bar), default=0)
    stop = min((at for at in ends if at > bar), default=len(row))
    fraction = Node("fraction", parts=(_bare(row[start:bar]), _bare(row[bar + 1 : stop])))
    return [*row[:start], fraction, *_with_fractions(row[stop:])]


def _atom(token: str, tokens: Iterator[str]) -> Node:
    if token in _CLOSING:
        return Node("group", token, (_row(tokens, _CLOSING[token]),))
    return _leaf(token)


def _row(tokens: Iterator[str], until: str = "") -> list[Node]:
    row: list[Node] = []
    for token in tokens:
        if token == until:
            break
        if token == "^":
            exponent = _bare([_atom(next(tokens), tokens)])
            row[-1] = Node("power", parts=([row[-1]], exponent))
        else:
            row.append(_atom(token, tokens))
    return _with_fractions(row)


def parse(text: str) -> list[Node]:
    """The nodes of a one-line equation.

    >>> [node.kind for node in parse("i = 900 T^0.2 / (t + 10)^0.7")]
    ['variable', 'sign', 'fraction']
    """
    return _row(iter(_TOKEN.findall(text)))


def _spaced(row: list[Node]) -> Iterator[Node]:
    """The row with a thin space between factors, as in 900 T and ln T."""
    for before, node in zip([Node("sign"), *row], row, strict=False):
        called = before.kind == "function" and node.kind == "group"
        if "sign" not in (before.kind, node.kind) and not called:
            yield Node("space", _THIN_SPACE)
        yield node


def _mathml(row: list[Node]) -> str:
    written = []
    for node in _spaced(row):
        inside = "".join(map(_mathml, node.parts))
        if node.kind == "group":
            inside = f"<mo>{node.text}</mo>{inside}<mo>{_CLOSING[node.text]}</mo>"
        tag = {
            "number": "mn",
            "sign": "mo",
            "space": "mtext",
            "group": "mrow",
            "power": "msup",
            "fraction": "mfrac",
        }.get(node.kind, "mi")
        written.append(f"<{tag}>{inside or escape(node.text)}</{tag}>")
    return f"<mrow>{''.join(written)}</mrow>"


def as_mathml(text: str) -> str:
    """The equation for a browser."""
    return f'<math display="block" alttext="{escape(text)}">{_mathml(parse(text))}</math>'


def _office(row: list[Node]) -> str:
    written = []
    for node in _spaced(row):
        parts = [_office(part) for part in node.parts]
        if node.kind == "group":
            ends = f'<m:begChr m:val="{node.text}"/><m:endChr m:val="{_CLOSING[node.text]}"/>'
            written.append(f"<m:d><m:dPr>{ends}</m:dPr><m:e>{parts[0]}</m:e></m:d>")
        elif node.kind == "power":
            written.append(f"<m:sSup><m:e>{parts[0]}</m:e><m:sup>{parts[1]}</m:sup></m:sSup>")
        elif node.kind == "fraction":
            written.append(f"<m:f><m:num>{parts[0]}</m:num><m:den>{parts[1]}</m:den></m:f>")
        else:
            # As plain text, a decimal comma gets no space after it and a slash stays a slash.
            plain = node.kind in ("number", "function", "space") or node.text in "/;"
            style = "<m:rPr><m:nor/></m:rPr>" if plain else ""
            font = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
            run = f'<m:t xml:space="preserve">{escape(node.text)}</m:t>'
            written.append(f"<m:r>{style}{font}{run}</m:r>")
    return "".join(written)


def as_office_math(text: str) -> str:
    """The equation in Office Math Markup, which Word and LibreOffice can edit."""
    spaces = (
        'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
        'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    )
    return f"<m:oMathPara {spaces}><m:oMath>{_office(parse(text))}</m:oMath></m:oMathPara>"
