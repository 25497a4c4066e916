"""Bytes to text, in whatever encoding they were saved."""

from __future__ import annotations

import codecs
import re
import unicodedata
from typing import NamedTuple

from regional.errors import InputError
from regional.io.records import as_table
from regional.messages import message

WESTERN = "cp1252"
_OLD_WESTERN = ("cp850", "mac_roman")  # of DOS and of old Macs
_FOREIGN = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "gb18030", "cp932", "cp949"]
_FEWEST_LETTERS = 40  # outside ASCII; with fewer, any code page seems to fit
_SAMPLE_BYTES = 300_000
_MOST_NULS = 0.02  # fixed-width exports pad with a few; more mark a binary file
# Western text has no runs of accented letters, and no symbols inside its words.
_LETTERS = r"\xc0-\xc5\xc7-\xcf\xd1-\xd6\xd8-\xdc\xdf-\xef\xf1-\xf6\xf8-\xfcœ"
_SYMBOL = rf"[^\x00-\x7f{_LETTERS}ºª°²³´’‘“”–—µ·\xa0«»]"
_GARBLED = re.compile(
    rf"[\xc0-\xff]{{4}}|[A-Za-z]{_SYMBOL}|{_SYMBOL}[A-Za-z\x80-\uffff]|[a-z][\xc0-\xde][a-z]"
)


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(WESTERN, "replace"), error.end


codecs.register_error("regional.cp1252", _as_western)


class Decoded(NamedTuple):
    """A text and its encoding. If that was `guessed`, names may be garbled.

    `container` is "JSON" or "XML" if the text is a table that was made from one.
    """

    text: str
    encoding: str
    guessed: bool = False
    container: str = ""


def _wide_encoding(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if head.count(0) > len(head) / 3:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _code_page(data: bytes) -> tuple[str, bool]:
    """The code page of text that is not Unicode, and whether that is a guess."""
    cells = re.split(rb"[\r\n;,\t]", data[:_SAMPLE_BYTES])
    sample = b"\n".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    for encoding in (WESTERN, *_OLD_WESTERN):
        if not _GARBLED.search(sample.decode(encoding, "replace")):
            return encoding, encoding != WESTERN
    if sum(byte > 127 for byte in sample) >= _FEWEST_LETTERS:
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=[WESTERN, *_FOREIGN]).best():
            return best.encoding, True
    return WESTERN, True


def _decoded(data: bytes, given: str | None) -> Decoded:
    if wide := _wide_encoding(data[:400]):
        return Decoded(data.decode(wide), wide)
    try:
        return Decoded(data.decode(), "utf-8")
    except UnicodeDecodeError:
        if given:
            return Decoded(data.decode(given), given)
    # UTF-8 with a stray byte of another code page must not garble the rest.
    sample = data[:_SAMPLE_BYTES].decode(errors="replace")
    accented = len(re.findall(r"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", sample))
    if data.startswith(codecs.BOM_UTF8) or 4 * accented > sample.count("\ufffd"):
        return Decoded(data.decode(errors="regional.cp1252"), "utf-8")
    encoding, guessed = _code_page(data)
    return Decoded(data.decode(encoding, "replace"), encoding, guessed)


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """The text, with plain line ends. `encoding` is used only if the bytes are not Unicode."""
    not_text = InputError("this is not a text file", "Give CSV, a spreadsheet or Parquet")
    try:
        found = _decoded(data, encoding)
    except UnicodeError:
        if encoding:
            cause = message("the text is not in {encoding}", encoding=encoding)
            raise InputError(cause, "Set another encoding (--encoding)") from None
        raise not_text from None
    text = found.text.rstrip("\0\x1a")
    if "\0" in text:
        # A NUL among digits is damage, which must not join them into another number.
        if text.count("\0") > _MOST_NULS * len(text) or re.search(r"[\d.]\0+[\d.]", text):
            raise not_text
        text = text.replace("\0", "")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.replace("\ufeff", ""))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text, container = as_table(text)
    return found._replace(text=text, container=container)
