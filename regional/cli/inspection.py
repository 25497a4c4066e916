"""The command that shows how files are read."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from regional.cli import options
from regional.cli.console import _
from regional.cli.option_groups import with_groups
from regional.cli.reading_options import Reading
from regional.errors import InputError, some
from regional.messages import joined, message

if TYPE_CHECKING:
    from regional.io.account import Account
    from regional.io.inspection import Inspection


_SHORTEST_RUN = 5  # of numbered columns, from which only the first and the last are named


def _listed(labels: list[str]) -> str:
    """The labels with commas, or as in Dia1 … Dia31 if they only count upwards."""
    parts = [re.fullmatch(r"(\D*)(\d+)(\D*)", label) for label in labels]
    numbered = [part for part in parts if part]
    if len(numbered) == len(labels) >= _SHORTEST_RUN:
        # In a run, each number is as far from the first as its column is.
        runs = {(part[1], int(part[2]) - place, part[3]) for place, part in enumerate(numbered)}
        if len(runs) == 1:
            return f"{labels[0]} … {labels[-1]}"
    return ", ".join(labels)


def _account_lines(account: Account) -> list[str]:
    lines = []
    if account.format:
        lines.append(_("Format: {text}", text=account.format))
    if account.layout:
        lines.append(_("Layout: {text}", text=account.layout))
    by_use: dict[str, list[str]] = {}
    for label, use in account.columns():
        by_use.setdefault(_(use), []).append(_(joined([label])))
    lines += [f"  {_listed(labels)}: {use}" for use, labels in by_use.items()]
    lines += [_("Unit: {text}", text=text) for text in account.units]
    if account.clock:
        lines.append(_("Times: {text}", text=account.clock))
    return lines


def _print_inspection(found: Inspection, described: dict[tuple[str, ...], str]) -> None:
    """`described` gathers the accounts that were printed, each with its first file."""
    from regional.io.account import notices_of

    if found.error:
        print(f"{found.file}\n  " + _("Refused: {text}", text=found.error.message))
        return
    print(f"{found.file}: {_(found.kind)}")
    # Sheets and blocks that are read alike are described once.
    alike: dict[tuple[str, ...], list[str]] = {}
    for account in found.accounts:
        alike.setdefault(tuple(_account_lines(account)), []).append(account.sheet)
    for lines, sheets in alike.items():
        if any(sheets):
            print("  " + _("Sheets: {text}", text=", ".join(dict.fromkeys(sheets))))
        if lines in described:
            print("  " + _("Read in the same way as {file}", file=described[lines]))
        elif lines:
            described[lines] = found.file
            print("\n".join(f"  {line}" for line in lines))
    for text in [*found.contents, *notices_of(found.accounts)]:
        print(f"  {_(text)}")


@with_groups
def inspect(files: options.Files, reading: Reading, duration: options.TableDuration = None) -> None:
    """Show how each file is read: its layout, columns, unit, times, gaps and largest values."""
    from regional.io.inspection import inspect_files

    refused, read = [], 0
    described: dict[tuple[str, ...], str] = {}
    for found in inspect_files(files, reading.dialect(), duration):
        _print_inspection(found, described)
        if found.error:
            refused.append(found)
        else:
            read += 1
    if refused and not read:
        errors = [found.error.message for found in refused if found.error]
        raise InputError(message("no file can be read: {text}", text=some(errors, 1)))
    if refused:
        names = some(found.file for found in refused)
        print("\n" + _("Refused: {text}", text=names))
