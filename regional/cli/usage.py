"""Help and usage errors in the user's language. Typer's own are in English only."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Sequence
from typing import Any

from typer import TyperException
from typer.core import TyperCommand, TyperGroup

from regional.cli.console import _
from regional.language import LANGUAGES
from regional.messages import Message, message

# Typer's words in a line of help.
_HELP_WORDS = {
    "[OPTIONS]": message("[OPTIONS]"),
    "COMMAND": message("COMMAND"),
    "[ARGS]": message("[ARGS]"),
    "default:": message("default:"),
    "required": message("required"),
    "<str>": message("<text>"),
    "<list[str]>": message("<text>..."),
    "<path>": message("<path>"),
    "<float>": message("<number>"),
    "<float range>": message("<number>"),
    "<int>": message("<integer>"),
    "<int range>": message("<integer>"),
}

# The commands' arguments, as usage lines name them.
_ARGUMENT_NAMES = {
    "DIR": message("DIR"),
    "example": message("example"),
    "files": message("files"),
    "folder": message("folder"),
    "study": message("study"),
    "table": message("table"),
}

# Typer's errors, and ours for each. One that is not here is shown as Typer words it.
_ERRORS: dict[str, Callable[..., Message]] = {
    r"Invalid value for (.+?): (.*)": lambda name, why: message(
        "Invalid value for {name}: {why}", name=name, why=_reworded(why)
    ),
    r"Input should be a valid number.*": lambda: message("give a number, as in -27.5."),
    r"Input should be a valid integer.*": lambda: message("give a whole number."),
    r"Input should be less than or equal to (\S+)": lambda limit: message(
        "give {limit} or less.", limit=limit
    ),
    r"Input should be greater than or equal to (\S+)": lambda limit: message(
        "give {limit} or more.", limit=limit
    ),
    r"(?:Value error, )?(.+) is not one of (.+)\.": lambda value, names: message(
        "{value} is not one of {names}.", value=value, names=names
    ),
    r"\w+ (.+) is not readable\.": lambda file: message("{file} is not readable.", file=file),
    r"Missing argument (\S+)\.": lambda name: message(
        "Missing argument {name}.", name=_with_argument_names(name)
    ),
    r"Missing option (.+)\.": lambda name: message("Missing option {name}.", name=name),
    r"Option (\S+) requires an argument\.": lambda name: message(
        "Option {name} requires a value.", name=name
    ),
    r"Option (\S+) does not take a value\.": lambda name: message(
        "Option {name} does not take a value.", name=name
    ),
    r"Got unexpected extra argument\S* \((.*)\)": lambda words: message(
        "Unexpected arguments: {words}", words=words
    ),
    r"No such option: (\S+) \(Possible options: (.*)\)": lambda name, close: message(
        "No such option: {name}. Did you mean {close}?", name=name, close=close
    ),
    r"No such option: (\S+)": lambda name: message("No such option: {name}.", name=name),
    r"No such command (.+)\. Did you mean (.+)\?": lambda name, close: message(
        "No such command {name}. Did you mean {close}?", name=name, close=close
    ),
    r"No such command (.+)\.": lambda name: message("No such command {name}.", name=name),
}


def language_among(arguments: Sequence[str]) -> str | None:
    """The last `--language`. It is looked for first, since help and errors come during parsing."""
    found = None
    for word, following in zip(arguments, [*arguments[1:], ""], strict=False):
        if word == "--":
            break
        if word == "--language":
            found = following
        elif word.startswith("--language="):
            found = word.removeprefix("--language=")
    return found if found in LANGUAGES else None


def explained(error: TyperException) -> str:
    """A usage error, under the command's usage line."""
    lines = []
    if context := getattr(error, "ctx", None):
        lines.append(context.get_usage())
        lines.append(_("Try '{command} --help' for help.", command=context.command_path) + "\n")
    lines.append(_("Error: {text}", text=_reworded(error.format_message())))
    return "\n".join(lines)


def _reworded(english: str) -> str:
    for pattern, ours in _ERRORS.items():
        if found := re.fullmatch(pattern, english, re.DOTALL):
            return ours(*found.groups())
    return english


def _with_our_words(text: str) -> str:
    for typers, ours in _HELP_WORDS.items():
        text = text.replace(typers, _(ours))
    return text


def _with_argument_names(text: str) -> str:
    for name, ours in _ARGUMENT_NAMES.items():
        text = re.sub(rf"\b{name}\b", _(ours), text)
    return text


def _description(command: Any) -> str:
    return _(inspect.cleandoc(command.help or ""))


def _write_usage(command: Any, context: Any, formatter: Any) -> None:
    pieces = _with_our_words(" ".join(command.collect_usage_pieces(context)))
    formatter.write_usage(
        context.command_path, _with_argument_names(pieces), prefix=_("Usage:") + " "
    )


def _parameter_rows(command: Any, context: Any, kind: str) -> list[tuple[str, str]]:
    """The name and the help of each "argument", or of each "option"."""
    rows = []
    for parameter in command.params:
        if parameter.param_type_name == kind:
            name, text = parameter.get_help_record(context)
            if kind == "argument":
                name = _with_argument_names(name)
            own = parameter.help or ""
            added_by_typer = text.removeprefix(own)
            rows.append((_with_our_words(name), _(own) + _with_our_words(added_by_typer)))
    return rows


def _write_help(command: Any, context: Any, formatter: Any) -> None:
    _write_usage(command, context, formatter)
    formatter.write_paragraph()
    with formatter.indentation():
        formatter.write_text(_description(command))
    options = _parameter_rows(command, context, "option")
    options.append(("--help", _("Show this message and exit.")))
    commands = getattr(command, "commands", {})
    sections = {
        _("Arguments"): _parameter_rows(command, context, "argument"),
        _("Options"): options,
        _("Commands"): [(name, _description(one)) for name, one in commands.items()],
    }
    for title, rows in sections.items():
        if rows:
            with formatter.section(title):
                formatter.write_dl(rows)


class Command(TyperCommand):
    """A command whose help is translated."""

    def format_usage(self, ctx: Any, formatter: Any) -> None:
        _write_usage(self, ctx, formatter)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_help(self, ctx, formatter)


class Group(TyperGroup):
    """`regional` itself. Its help is translated, and every command shares its `--language`."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        language = next(option for option in self.params if option.name == "language")
        for command in self.commands.values():
            command.params.append(language)

    def format_usage(self, ctx: Any, formatter: Any) -> None:
        _write_usage(self, ctx, formatter)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write_help(self, ctx, formatter)
