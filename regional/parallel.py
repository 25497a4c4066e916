"""Independent pieces of work, run by Dask on this machine's cores or on a cluster.

Every piece does its linear algebra on one thread, so the numbers do not depend on the workers.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar
from uuid import uuid4

from regional.errors import InputError
from regional.messages import message
from regional.progress import track, watched_by

T = TypeVar("T")
R = TypeVar("R")

_CONNECT_SECONDS = 10
_TASKS_PER_THREAD = 8  # at a time: enough to keep threads busy, and few enough to hold in memory

_client: ContextVar[Any] = ContextVar("client", default=None)
_threads: ContextVar[int | None] = ContextVar("threads", default=None)
_task = threading.local()


@cache
def _libraries() -> Any:
    import scipy.linalg  # noqa: F401  # its BLAS must be loaded to be found
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_thread() -> Any:
    """A context in which BLAS uses one thread."""
    return _libraries().limit(limits=1)


@contextmanager
def computing(scheduler: str | None = None, workers: int | None = None) -> Iterator[None]:
    """Choose where the work inside a `with` block runs. The numbers do not depend on it.

    Parameters
    ----------
    scheduler
        The address of a Dask scheduler; by default, the work runs on this machine.
    workers
        The number of local threads; by default, one for each core.

    Returns
    -------
    context manager
        It restores the earlier choice on leaving.

    Examples
    --------
    >>> with computing(workers=1):
    ...     pass  # fit, map or validate here
    """
    with ExitStack() as stack:
        stack.callback(_threads.reset, _threads.set(workers))
        if scheduler:
            from distributed import Client

            try:
                client = stack.enter_context(
                    Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
                )
            except (OSError, ValueError) as error:
                raise InputError(
                    message("no Dask scheduler answers at {address}", address=scheduler),
                    "Check the address, or leave it out to compute on this machine",
                ) from error
            stack.callback(_client.reset, _client.set(client))
        yield


def _run(work: list[Callable[[T], R]], item: T) -> R:
    """One task. It reports no progress, and any `each` inside it runs in turn."""
    one_thread()  # never undone here: other tasks share the process
    _task.running = True
    try:
        with watched_by(None):
            return work[0](item)
    finally:
        _task.running = False


def _cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def _where() -> dict[str, Any]:
    """The arguments that tell `dask.compute` where to run."""
    if client := _client.get():
        return {"scheduler": client}
    return {"scheduler": "threads", "num_workers": _threads.get() or _cores()}


def compute(*lazy: Any) -> tuple[Any, ...]:
    """The values of Dask collections, computed wherever the other work is."""
    import dask

    return dask.compute(*lazy, **_where())


def each(work: Callable[[T], R], items: Sequence[T], description: str) -> Iterator[R]:
    """`work(item)` for each item, in order. Only a few results are held at a time."""
    client, threads = _client.get(), _threads.get() or _cores()
    if len(items) < 2 or getattr(_task, "running", False) or (threads == 1 and not client):
        for item in track(items, description):
            with one_thread():
                result = work(item)
            yield result
        return
    import dask

    def opaque(value: object) -> Any:
        """The value as Dask data, which Dask neither hashes nor searches."""
        return dask.delayed(value, name=uuid4().hex, traverse=False)

    # The list keeps Dask from taking the function for a task of its own.
    shared = opaque([work])
    size = _TASKS_PER_THREAD * (max(sum(client.nthreads().values()), 1) if client else threads)
    results: tuple[R, ...] = ()
    for at in track(range(len(items)), description):
        if at % size == 0:
            tasks = [dask.delayed(_run)(shared, opaque(item)) for item in items[at : at + size]]
            with one_thread():
                results = compute(*tasks)
        yield results[at % size]
