"""Damages sample files at random and reads them: `python -m benchmarks.mutations FOLDER SECONDS`.

A reader may refuse a file. Any other exception, or a slow reading, is printed with the file kept.
"""

from __future__ import annotations

import faulthandler
import random
import sys
import tempfile
import time
import traceback
from pathlib import Path

from regional import Dialect, InputError
from regional.io.inspection import inspect_files

_SLOW_SECONDS = 20  # of processor time
_HUNG_SECONDS = 120
_MOST_LINES = 500
_PIECES = [
    b"",
    b",",
    b";",
    b"\t",
    b'"',
    b"\n",
    b" ",
    b"-",
    b".",
    b"0",
    b"9999",
    b"1e999",
    b"\x00",
    b"\xe7",
    b"Total",
    b"Jan",
    b"2001",
    b"31/02/2001",
    b"mm/h",
    b"0min",
    b"Ano: 2002\n",
]


def mutated(data: bytes, rng: random.Random) -> bytes:
    """The file with a few bytes or lines lost, repeated, moved or replaced."""
    if b"\x00" not in data[:200]:
        data = b"\n".join(data.split(b"\n")[:_MOST_LINES])
    for _ in range(rng.randint(1, 4)):
        # Headers decide the most, so half of the damage goes there.
        at = rng.randrange(min(len(data), rng.choice([300, len(data)])) + 1)
        lines = data.split(b"\n")
        line = data.count(b"\n", 0, at)
        data = rng.choice(
            [
                data[:at] + rng.choice(_PIECES) + data[at + rng.randint(0, 12) :],
                data[:at] + rng.randbytes(1) + data[at + 1 :],
                data[: rng.choice([at, len(data)])],
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join([*lines[:line], rng.choice(lines), *lines[line:]]),
            ]
        )
    return data


def main(folder: Path, seconds: float) -> int:
    samples = sorted(path for path in folder.rglob("*") if path.is_file())
    scratch, rng = Path(tempfile.mkdtemp()), random.Random(int(seconds))
    end, count, faults = time.monotonic() + seconds, 0, 0
    while time.monotonic() < end:
        sample, count = rng.choice(samples), count + 1
        path = scratch / f"{count}{sample.suffix}"
        path.write_bytes(mutated(sample.read_bytes(), rng))
        start, fault = time.process_time(), ""
        faulthandler.dump_traceback_later(_HUNG_SECONDS, exit=True)
        try:
            list(inspect_files([str(path)], Dialect(), "1day"))
        except InputError:
            pass
        except Exception:
            fault = traceback.format_exc(-4)
        if fault or time.process_time() - start > _SLOW_SECONDS:
            faults += 1
            print(path, fault or "is slow", flush=True)
        else:
            path.unlink()
    print(f"{count} files, {faults} faults")
    return faults


if __name__ == "__main__":
    sys.exit(bool(main(Path(sys.argv[1]), float(sys.argv[2]))))
