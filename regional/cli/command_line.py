"""The running command as a user would type it, for documents to quote."""

from __future__ import annotations

import re

from typer import Context

from regional.cli.console import words


def _quoted(word: str) -> str:
    """A word as it is typed, in quotes that work in Windows' cmd and in a Unix shell."""
    return word if re.fullmatch(r"[\w.:/-]+", word) else '"' + word.replace('"', '\\"') + '"'


def command_line(context: Context) -> str:
    """The command that is running, with every option that was given, and the language."""
    typed = ["regional", context.info_name or ""]
    for parameter in sorted(context.command.params, key=lambda one: one.name == "out"):
        value = context.params.get(parameter.name or "")
        if value is None or value == parameter.default:
            continue
        for one in value if isinstance(value, tuple | list) else [value]:
            if parameter.param_type_name == "option":
                typed.append(parameter.opts[0])
            if one is not True:
                typed.append(f"{one:.10g}" if isinstance(one, float) else str(one))
    return " ".join(map(_quoted, [*typed, "--language", words().language]))
