"""Which spellings of a gauge's code are the same gauge."""

from __future__ import annotations

from collections.abc import Iterable


def code_key(code: str) -> str:
    """What two spellings of a code share when a spreadsheet has dropped leading zeros."""
    return code.zfill(20) if code.isdigit() else code


def same_codes(*groups: Iterable[str]) -> dict[str, str]:
    """Each code's fullest spelling. Two that one table tells apart, as 01 and 1, stay apart."""
    tables = [set(group) for group in groups]
    spellings: dict[str, set[str]] = {}
    for code in set().union(*tables):
        spellings.setdefault(code_key(code), set()).add(code)
    return {
        code: code if len(alike & tables[0]) > 1 else max(alike, key=len)
        for alike in spellings.values()
        for code in alike
    }
