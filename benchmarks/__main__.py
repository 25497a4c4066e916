"""Times regional beside its peers and an earlier release, and prints a Markdown table.

python -m benchmarks [--earlier CHECKOUT] [CASE ...]
"""

import argparse
import compileall
import os
import tempfile
from functools import partial
from pathlib import Path

# Ratios are on equal threads: one. Whole commands get the machine's own settings back.
MACHINE = dict(os.environ)
os.environ.update(
    dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
)


def main():
    from benchmarks import commands, explorer, kernels, measuring, release

    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("cases", nargs="*", help="by default, all")
    parser.add_argument("--earlier", type=Path, help="a checkout of the release to compare with")
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the results")
    given = parser.parse_args()
    cases = {case.__name__: case for case in (*kernels.CASES, *commands.CASES, *explorer.CASES)}
    if given.earlier:
        earlier = given.earlier.resolve()
        if not (earlier / release.STUDY).is_file():
            parser.error(f"{earlier} is no checkout of regional")
        cases = {case.__name__: partial(case, earlier=earlier) for case in release.CASES} | cases
    if unknown := set(given.cases) - set(cases):
        parser.error(f"no case {', '.join(unknown)}: give --earlier, or one of {', '.join(cases)}")
    # As an installation does. Otherwise every command may compile its modules again.
    for checkout in filter(None, (measuring.CHECKOUT, given.earlier)):
        compileall.compile_dir(checkout / "regional", quiet=1)
    measuring.ENVIRONMENT.update(MACHINE)
    print("| Work | regional | Beside | Ratio |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (given.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for name in given.cases or cases:
            for row in cases[name](folder):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
