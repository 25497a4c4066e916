"""The `regional` command. Commands import what they need when run, so that help is instant."""

from __future__ import annotations

import atexit
import errno
import gc
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Annotated, Literal

import typer

from regional.cli import (
    atlases,
    equations,
    explain,
    gauge_files,
    gridded,
    homogeneity,
    idf,
    inspection,
    lookup,
    memo,
    seasons,
    sites,
    storm,
    study_file,
    usage,
)
from regional.cli.console import _, progress_bars, say, show_warning, speaking
from regional.errors import InputError
from regional.messages import message
from regional.version import __version__

# In the order of the help. A new command needs only its line here.
COMMANDS = (
    atlases.demo,
    inspection.inspect,
    study_file.init,
    atlases.run,
    atlases.fit,
    atlases.validate,
    atlases.map,
    atlases.report,
    idf.idf,
    storm.storm,
    lookup.lookup,
    seasons.seasons,
    explain.explain,
    memo.memo,
    sites.site,
    equations.equation,
    gauge_files.maxima,
    gauge_files.peaks,
    gridded.gridded,
    homogeneity.homogeneity,
)

_BAD_INPUT = 2  # the exit status, as for a usage error
# Python words these in English on every system.
_SYSTEM_ERRORS = {
    errno.ENOSPC: message("No space left on device"),
    errno.EACCES: message("Permission denied"),
    errno.ENOENT: message("No such file or directory"),
    errno.EROFS: message("Read-only file system"),
}
# Sweeping the libraries' objects, as they load and again at exit, costs a third of a query.
_OBJECTS_BETWEEN_SWEEPS = 200_000


def _show_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


def _root(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
    language: Annotated[
        Literal["en", "pt"] | None,
        typer.Option(
            help="The language of messages, pages and plots; by default, the system's.",
            expose_value=False,
        ),
    ] = None,
) -> None:
    """Regional frequency analysis of rainfall: from gauge files to maps and IDF curves anywhere.

    Start with `regional demo --out out`.
    """
    if context.invoked_subcommand is None:
        say(context.get_help())
        raise typer.Exit(_BAD_INPUT)


def _application(commands: Sequence[Callable[..., None]]) -> typer.Typer:
    made = typer.Typer(
        cls=usage.Group, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False
    )
    made.callback(invoke_without_command=True)(_root)
    for command in commands:
        made.command(cls=usage.Command)(command)
    return made


app = _application(COMMANDS)


def _application_for(arguments: Sequence[str]) -> typer.Typer:
    """Only the command that was named, since preparing every option of the rest slows a query."""
    named = [command for command in COMMANDS if command.__name__ in arguments[:1]]
    return _application(named) if named else app


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line, and exit with its status."""
    gc.set_threshold(_OBJECTS_BETWEEN_SWEEPS)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    with speaking(usage.language_among(sys.argv[1:] if arguments is None else arguments)):
        sys.exit(_run(arguments))


def _run(arguments: Sequence[str] | None) -> int:
    """The command's exit status. A fault that the user can mend is told without a traceback."""
    try:
        with progress_bars(), warnings.catch_warnings():
            warnings.showwarning = show_warning  # type: ignore[assignment]
            chosen = _application_for(sys.argv[1:] if arguments is None else arguments)
            return chosen(arguments, "regional", standalone_mode=False) or 0
    except typer.TyperException as error:
        say(usage.explained(error))
    except InputError as error:
        say(_("Error: {text}", text=error.message))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        fault = InputError(
            _SYSTEM_ERRORS.get(error.errno or 0) or error.strerror or str(error),
            "Check the free space and permissions; earlier results are unchanged",
            file=error.filename or "",
        )
        say(_("Error: {text}", text=fault.message))
    return _BAD_INPUT
