"""Runs pieces of work in other processes of this machine.

They come from loky, which starts them alike on every system and never runs the user's script again.
They are kept for the next loop, and end by themselves once idle.
"""

from __future__ import annotations

import gc
import pickle
import signal
import threading
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, TypeVar
from uuid import uuid4

import cloudpickle
import loky

T = TypeVar("T")
R = TypeVar("R")

_IDLE_SECONDS = 20  # longer than the gaps between a run's loops
_TASKS_AHEAD = 3  # for each process: enough to keep it busy, and few enough to hold in memory
_KEPT_WORKS = 2  # a run has at most two loops going at once
_OBJECTS_BETWEEN_SWEEPS = 200_000  # as on the command line
_PICKLING_RETRIES = 20  # a clash is rare, and each cache is filled only once
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

# In a worker: the latest loops' functions, with whatever these have solved and cached so far.
_works: dict[str, Callable[[Any], Any]] = {}
# In the main process: the pool by its number of processes. Loops on all threads share it.
_pools: dict[int, loky.ProcessPoolExecutor] = {}
_choosing_pool = threading.Lock()


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the main process to answer
    gc.set_threshold(_OBJECTS_BETWEEN_SWEEPS)


def _task(loop: str, pickled_work: bytes, pickled_item: bytes) -> Any:
    work = _works.pop(loop, None) or pickle.loads(pickled_work)
    _works[loop] = work
    for earlier in list(_works)[:-_KEPT_WORKS]:
        del _works[earlier]
    return work(pickle.loads(pickled_item))


def _pickled(value: object) -> bytes:
    """The value as bytes. It fails if another thread caches something in it meanwhile."""
    for _ in range(_PICKLING_RETRIES):
        with suppress(RuntimeError):  # "dictionary changed size during iteration"
            return cloudpickle.dumps(value)
    return cloudpickle.dumps(value)


def _pool(count: int) -> loky.ProcessPoolExecutor:
    # loky warns when it replaces a worker that was idle or has grown. No work is lost by that.
    warnings.filterwarnings("ignore", "A worker ", UserWarning, "loky")
    # loky's own reusable pool is one for each thread, which would double the memory.
    with _choosing_pool:
        if count not in _pools:
            _pools[count] = loky.ProcessPoolExecutor(
                count, timeout=_IDLE_SECONDS, initializer=_start_worker, env=_ONE_THREAD
            )
        return _pools[count]


def _results(work: Callable[[T], R], items: Sequence[T], count: int) -> Iterator[R]:
    loop, pickled_work = uuid4().hex, _pickled(work)
    waiting: deque[Future[R]] = deque()
    pool = _pool(count)
    try:
        for item in items:
            waiting.append(pool.submit(_task, loop, pickled_work, _pickled(item)))
            if len(waiting) >= _TASKS_AHEAD * count:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except (KeyboardInterrupt, loky.BrokenProcessPool):
        _pools.pop(count, None)  # the next loop starts another
        pool.shutdown(wait=False, kill_workers=True)
        raise
    finally:
        for future in waiting:
            future.cancel()


def in_processes(
    work: Callable[[T], R],
    items: Sequence[T],
    count: int,
    otherwise: Callable[[Sequence[T]], Iterator[R]],
) -> Generator[R]:
    """`work(item)` for each item, in order, on `count` processes.

    If they cannot start, or one is killed, the items that are left go to `otherwise`.
    """
    done = 0
    try:
        for result in _results(work, items, count):
            yield result
            done += 1
    # loky asserts that it is not inside a process that may have no children.
    except (loky.BrokenProcessPool, OSError, NotImplementedError, AssertionError):
        yield from otherwise(items[done:])
