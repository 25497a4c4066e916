"""Runs the command in a new process, and measures it together with the processes that it starts."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

CHECKOUT = Path(__file__).resolve().parents[1]
ENVIRONMENT = {}  # the machine's own, before the benchmarks limit their threads
_SECONDS_BETWEEN_LOOKS = 0.2


class Cost(NamedTuple):
    """Seconds on the clock, seconds of all processors (user + system), and peak megabytes."""

    wall: float
    cpu: float
    megabytes: float

    def __str__(self):
        return f"{self.wall:.3g} s ({self.cpu:.3g} s of CPU), {self.megabytes:,.0f} MB"

    def over(self, other):
        return f"{self.wall / other.wall:.2f} of the time, {self.cpu / other.cpu:.2f} of the CPU"


def _peak_megabytes(process, ended):
    """The most resident memory of a process and its workers together, until it has ended."""
    peak = 0
    while not ended.wait(_SECONDS_BETWEEN_LOOKS):
        with suppress(psutil.Error):
            members = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in members))
    return peak / 1e6


def _children_cpu():
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _once(words, checkout):
    with tempfile.TemporaryFile("w+") as errors, ThreadPoolExecutor(1) as thread:
        cpu, start, ended = _children_cpu(), time.perf_counter(), threading.Event()
        process = subprocess.Popen(
            [sys.executable, "-m", "regional", *map(str, words)],
            stdout=subprocess.DEVNULL,
            stderr=errors,
            cwd=checkout,  # which `-m` looks in first
            env=ENVIRONMENT or os.environ,
        )
        peak = thread.submit(_peak_megabytes, psutil.Process(process.pid), ended)
        try:
            process.wait()
        finally:
            ended.set()
        if process.returncode:
            errors.seek(0)
            sys.exit(errors.read())
    return Cost(time.perf_counter() - start, _children_cpu() - cpu, peak.result())


def _least(costs):
    wall, cpu, megabytes = zip(*costs, strict=True)
    return Cost(min(wall), min(cpu), max(megabytes))


def measure(*words, repeats=1):
    """The least time of `regional WORDS`, and its most memory."""
    return _least(_once(words, CHECKOUT) for _ in range(repeats))


def in_turns(commands, rounds):
    """As `measure`, for pairs of words and checkout. They take turns, since a machine drifts."""
    costs = [[_once(words, checkout) for words, checkout in commands] for _ in range(rounds)]
    return [_least(of_one) for of_one in zip(*costs, strict=True)]
