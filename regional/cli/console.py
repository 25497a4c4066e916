"""The language of the command line, and what it says on standard error: warnings and progress."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from regional.language import Translator, system_language, translator
from regional.language.translation import separated
from regional.messages import Message
from regional.progress import watched_by

_MOST_WARNINGS = 20  # more would push the result off the screen

_chosen: ContextVar[str | None] = ContextVar("language", default=None)


@contextmanager
def speaking(language: str | None) -> Iterator[None]:
    """Use this language inside the block; None leaves it to the system."""
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


def chosen_language() -> str | None:
    """The language given with `--language`, if any. Only that overrules a study's own."""
    return _chosen.get()


def words() -> Translator:
    """The translator into the command line's language."""
    return translator(chosen_language() or system_language())


def _(text: str, /, **values: Any) -> str:
    """A message, or a template with its values, in the command line's language."""
    return words()(text, **values)


def say(text: str) -> None:
    """Print to standard error, which keeps standard output for results."""
    print(text, file=sys.stderr)


def warn(notices: Iterable[str]) -> None:
    """Say each distinct notice. Those that only inform come last, as notes."""
    distinct = dict.fromkeys(part for notice in notices for part in separated(notice))
    notes = [notice for notice in distinct if getattr(notice, "severity", "") == "info"]
    warnings = [notice for notice in distinct if notice not in notes]
    lines = [_("Warning: {text}", text=_(notice)) for notice in warnings]
    lines += [_("Note: {text}", text=_(notice)) for notice in notes]
    for line in lines[:_MOST_WARNINGS]:
        say(line)
    if len(lines) > _MOST_WARNINGS:
        say(_("And {count} more.", count=len(lines) - _MOST_WARNINGS))


def show_warning(warning: Warning | str, /, *where: Any, **more: Any) -> None:
    """Stands in for `warnings.showwarning`, leaving out the place in the code."""
    text = warning.args[0] if isinstance(warning, Warning) and warning.args else warning
    warn([text if isinstance(text, Message) else str(warning)])


@contextmanager
def progress_bars() -> Iterator[None]:
    """A bar for the outermost long loop on a terminal, and a line for each in a log."""
    busy = False

    def watch(items: Sequence[Any], description: str) -> Iterator[Any]:
        nonlocal busy
        if busy or len(items) < 2:
            yield from items
            return
        busy = True
        try:
            yield from _shown(items, _(description))
        finally:
            busy = False

    with watched_by(watch):
        yield


def _shown(items: Sequence[Any], description: str) -> Iterable[Any]:
    if not sys.stderr.isatty():
        say(f"{description} ({len(items)})")
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, description, console=Console(stderr=True), transient=True)
