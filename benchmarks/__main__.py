"""Times regional and its peers side by side, and prints a Markdown table.

python -m benchmarks [CASE ...]
"""

import os
import sys

# Ratios are on equal threads: one. Whole commands get the machine's own settings back.
MACHINE = dict(os.environ)
os.environ.update(
    dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
)


def main(names):
    import tempfile
    from pathlib import Path

    from benchmarks import commands, explorer, kernels

    commands.ENVIRONMENT.update(MACHINE)
    cases = {case.__name__: case for case in (*kernels.CASES, *commands.CASES, *explorer.CASES)}
    if unknown := set(names) - set(cases):
        sys.exit(f"No such case: {', '.join(unknown)}. Choose from {', '.join(cases)}.")
    print("| Work | regional | Peer | Ratio |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for name in names or cases:
            for row in cases[name](Path(folder)):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
