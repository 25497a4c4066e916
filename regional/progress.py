"""Lets long loops report progress without knowing who, if anyone, is watching."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
Watcher = Callable[[Sequence[Any], str], Iterable[Any]]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def track(items: Sequence[T], description: str) -> Iterable[T]:
    """Iterate over the items, through the current watcher if there is one."""
    watcher = _watcher.get()
    return watcher(items, description) if watcher else items


@contextmanager
def watched_by(watcher: Watcher | None) -> Iterator[None]:
    """Send every tracked loop inside the block to `watcher`; None silences them."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
