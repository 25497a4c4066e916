"""The `regional` command. Commands import what they need when run, so that help is instant."""

from __future__ import annotations

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

from regional.cli import atlases, gauge_files, queries, sites
from regional.cli.console import progress_bars, say, warn
from regional.errors import InputError
from regional.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for _command in (
    *(
        atlases.demo,
        gauge_files.init,
        atlases.run,
        atlases.fit,
        atlases.validate,
        atlases.map,
        atlases.report,
    ),
    *(queries.idf, queries.storm, queries.lookup, sites.site, queries.equation),
    *(gauge_files.maxima, gauge_files.peaks, gauge_files.gridded, gauge_files.homogeneity),
):
    app.command(short_help=_command.__doc__)(_command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Regional frequency analysis of rainfall: from gauge files to maps and IDF curves anywhere.

    Start with `regional demo --out out`.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    # Sweeping the libraries' objects, as they load and again at exit, costs a third of a query.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        with progress_bars(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn([str(message)])
            app(arguments, "regional")
    except InputError as error:
        say(f"Error: {error}")
        sys.exit(2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        say(
            f"Error: {where}{error.strerror or error}. Check the free space and "
            "permissions; earlier results are unchanged."
        )
        sys.exit(2)
