"""Independent pieces of work, run by Dask on this machine's cores or on a cluster.

Every piece does its linear algebra on one thread, so the numbers do not depend on the workers.
Threads start at once, but take turns at running Python. So the long loops of a large study go to
other processes instead (`processes.py`).
"""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from contextvars import ContextVar, copy_context
from functools import cache, partial
from typing import Any, TypeVar
from uuid import uuid4

from regional.errors import InputError
from regional.messages import message
from regional.progress import track, watched_by

T = TypeVar("T")
R = TypeVar("R")

_CONNECT_SECONDS = 10
_TASKS_PER_THREAD = 8  # at a time: enough to keep threads busy, and few enough to hold in memory
_LARGE_NETWORK = 1500  # gauges: from here on, processes repay the seconds that they take to start
_MOST_PROCESSES = 4  # unless more are asked for, since each holds its own copy of the study

_client: ContextVar[Any] = ContextVar("client", default=None)
_threads: ContextVar[int | None] = ContextVar("threads", default=None)
_abandoned: ContextVar[threading.Event | None] = ContextVar("abandoned", default=None)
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
        The number of local threads or processes; by default, one for each core.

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


def is_large(gauges: int) -> bool:
    """Whether the work on a network of this size is best done `apart`."""
    return gauges >= _LARGE_NETWORK


def _in_turn() -> bool:
    """Whether work must stay in this thread: it is a task already, or the only worker."""
    alone = (_threads.get() or _cores()) == 1 and not _client.get()
    return alone or getattr(_task, "running", False)


@contextmanager
def alongside(job: Callable[[], R], worthwhile: bool = True) -> Iterator[Callable[[], R]]:
    """Do a job while the block runs, so that no core waits. The block gets a call for its result.

    The job has ended when the block is left, and its error is raised there. If the block fails,
    the job stops at its next piece of work. If it is not `worthwhile`, the job is done first.
    """
    if not worthwhile or _in_turn():
        result = job()
        yield lambda: result
        return
    abandoned = threading.Event()

    def quietly() -> R:
        _abandoned.set(abandoned)
        with watched_by(None):
            return job()

    with one_thread(), ThreadPoolExecutor(1) as thread:
        future = thread.submit(copy_context().run, quietly)
        try:
            yield future.result
            future.result()
        finally:
            abandoned.set()


def each(
    work: Callable[[T], R], items: Sequence[T], description: str, apart: bool = False
) -> Iterator[R]:
    """`work(item)` for each item, in order. Only a few results are held at a time.

    Work that is long enough to go `apart`, to other processes, sees and returns copies.
    """
    if len(items) < 2 or _in_turn():
        results = _one_by_one(work, items)
    elif apart and not _client.get():
        from regional.processes import in_processes

        count = _threads.get() or min(_cores(), _MOST_PROCESSES)
        results = in_processes(partial(_run, [work]), items, count, partial(_one_by_one, work))
    else:
        results = _by_dask(work, items)
    abandoned = _abandoned.get()
    with closing(results):
        for _ in track(range(len(items)), description):
            if abandoned and abandoned.is_set():
                raise CancelledError
            yield next(results)


def _one_by_one(work: Callable[[T], R], items: Sequence[T]) -> Generator[R]:
    for item in items:
        with one_thread():
            result = work(item)
        yield result


def _by_dask(work: Callable[[T], R], items: Sequence[T]) -> Generator[R]:
    import dask

    def opaque(value: object) -> Any:
        """The value as Dask data, which Dask neither hashes nor searches."""
        return dask.delayed(value, name=uuid4().hex, traverse=False)

    client, threads = _client.get(), _threads.get() or _cores()
    # The list keeps Dask from taking the function for a task of its own.
    shared = opaque([work])
    size = _TASKS_PER_THREAD * (max(sum(client.nthreads().values()), 1) if client else threads)
    for start in range(0, len(items), size):
        tasks = [dask.delayed(_run)(shared, opaque(item)) for item in items[start : start + size]]
        with one_thread():
            results = compute(*tasks)
        yield from results
