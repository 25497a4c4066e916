"""Numbers as people write them."""

from __future__ import annotations

import math
import re
import unicodedata

from regional.messages import message

MISSING_CODES = (-99999, -9999.9, -9999, -999.9, -999, -99.9, -99, 9999, 9999.9, 99999)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[+-]?\d{1,3}(?:([.,' ])\d{3})(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")


class CellError(ValueError):
    """A cell that cannot be read. Its table turns this into an InputError with the place."""

    def __init__(self, text: str, cause: str, remedy: str) -> None:
        self.text, self.cause, self.remedy = text, cause, remedy


def tidy(text: str) -> str:
    """A cell in lower case, with plain signs, digits and spaces."""
    if not text.isascii():
        text = re.sub(r"[\uff01-\uff5e]", lambda c: unicodedata.normalize("NFKC", c[0]), text)
        text = text.replace("−", "-").replace("\xa0", " ").replace("\u202f", " ")
    return text.lower().removeprefix("'").strip()


def is_number(text: str) -> bool:
    """Whether a cell is a plain number, with either decimal mark."""
    return bool(_NUMBER.fullmatch(tidy(text).replace(",", ".")))


def decimal_mark(text: str) -> str:
    """The decimal mark that this cell proves, if any. 1.234 and 1,234 prove nothing."""
    if _EITHER.fullmatch(text) or not re.fullmatch(r"[+-]?[\d.,]*[.,]\d+", text):
        return ""
    mark = max(".,", key=text.rfind)
    return mark if text.count(mark) == 1 else ""


def number(text: str, mark: str) -> float:
    """The value of a tidy cell. `mark` is the table's decimal mark, or empty if unknown.

    >>> number("1.234,5", ""), number("1,234", ","), number("1,234", ".")
    (1234.5, 1.234, 1234.0)
    """
    digits = text
    if _EITHER.fullmatch(text):
        if "," in text and not mark:
            raise CellError(
                text,
                message("the comma in '{text}' may mark decimals or thousands", text=text),
                message('Set decimal = "comma" or "point" (--decimal)'),
            )
        digits = text if text[-4] == (mark or ".") else text[:-4] + text[-3:]
    elif (grouped := _GROUPED.fullmatch(text)) and not _NUMBER.fullmatch(text.replace(",", ".")):
        digits = text.replace(grouped[1], "")
    digits = digits.replace(",", ".")
    if not _NUMBER.fullmatch(digits) or not math.isfinite(float(digits)):
        raise CellError(
            text,
            message("'{text}' is not a number", text=text[:40]),
            message("Correct it, leave the cell empty, or list it under missing (--missing)"),
        )
    return float(digits)


def ungrouped(text: str) -> str:
    """A count of minutes or years without its mark of thousands, and with a decimal point.

    >>> ungrouped("1.440"), ungrouped("10,000"), ungrouped("7,5")
    ('1440', '10000', '7.5')
    """
    return re.sub(r"^([1-9]\d?)[.,](\d{3})$", r"\1\2", text).replace(",", ".")


def whole_number(text: str) -> float:
    """The value of a tidy cell, in which a lone mark before three digits groups thousands."""
    return number(text, decimal_mark(text) or ("," if "." in text else "."))
