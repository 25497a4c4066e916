"""Writes docs/api.md from the docstrings: `python -m scripts.api_reference`."""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer

import regional
from regional.cli import app

PAGE = Path(__file__).resolve().parents[1] / "docs" / "api.md"
_INTRODUCTION = """# Python API and commands

These names and commands are the released interface; anything else may change. Each name is an \
attribute of `regional`. This page is generated from the docstrings, which `help()` shows too.
"""
# The page's sections, and the packages whose names each holds.
_SUBJECTS = {
    "Studies and atlases": ("workflow", "atlas", "site", "settings"),
    "Reading files": ("io", "geography"),
    "Maxima and their quality": ("series", "network"),
    "L-moments and distributions": ("frequency",),
    "Regions and kriging": ("regions", "spatial", "model"),
    "Durations, equations and storms": ("idf", "design"),
    "Plots and documents": ("figures", "report", "exports"),
    "Errors, notices and computing": ("errors", "notices", "parallel"),
}


def public_objects() -> Iterator[tuple[str, Any]]:
    """Each public function and class by name, and after a class its own public methods."""
    for name in regional.__all__[1:]:
        value = getattr(regional, name)
        yield name, value
        if inspect.isclass(value):
            for method, member in inspect.getmembers(value, inspect.isroutine):
                ours = str(getattr(member, "__module__", "")).startswith("regional")
                if ours and callable(member) and not method.startswith("_"):
                    yield f"{name}.{method}", member


def sections(value: Any) -> dict[str, str]:
    """A numpydoc docstring by its headings. The text before the first is under ""."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(value) or "", flags=re.M)
    return {"": parts[0].strip()} | {
        title: text.strip("\n") for title, text in zip(parts[1::2], parts[2::2], strict=True)
    }


def entries(section: str) -> list[tuple[str, str]]:
    """The names in a section such as Parameters, each with its description on one line."""
    found = re.findall(r"^(\S.*)((?:\n(?: .*)?)*)", section, flags=re.M)
    return [(name.split(" : ")[0], " ".join(text.split())) for name, text in found]


def arguments(value: Any) -> list[inspect.Parameter]:
    """The arguments that a caller gives."""
    return [p for p in inspect.signature(value).parameters.values() if p.name != "self"]


def _call(name: str, value: Any) -> str:
    shown = []
    for argument in arguments(value):
        plain = isinstance(argument.default, str | int | float | None)
        default = argument.default if plain and len(repr(argument.default)) < 30 else argument.empty
        text = str(argument.replace(annotation=argument.empty, default=default))
        elided = default is argument.empty and argument.default is not argument.empty
        shown.append(f"{text}=…" if elided else text)
    return f"{name}({', '.join(shown)})"


def _properties(value: Any) -> list[tuple[str, str]]:
    found = []
    for name in sorted(dir(value)) if inspect.isclass(value) else ():
        member = inspect.getattr_static(value, name, None)
        getter = getattr(member, "fget", None) or getattr(member, "func", None)
        if getter and getter.__module__.startswith("regional") and not name.startswith("_"):
            found.append((name, " ".join((getter.__doc__ or "").split())))
    return found


def _entry(name: str, value: Any) -> str:
    parts = sections(value)
    lines = [f"{'####' if '.' in name else '###'} `{_call(name, value)}`", "", parts[""], ""]
    lines += [f"- `{key}`: {text}" for key, text in entries(parts.get("Parameters", ""))]
    for key, text in entries(parts.get("Attributes", "")) + _properties(value):
        lines.append(f"- Attribute `{key}`: {text}")
    for key, text in entries(parts.get("Returns", "")):
        lines.append(f"- **Returns** `{key}`: {text}")
    if "Examples" in parts:
        lines += ["", "```pycon", textwrap.dedent(parts["Examples"]).strip(), "```"]
    return "\n".join(lines).rstrip() + "\n"


def api_reference() -> str:
    """The whole page."""
    subject_of = {package: title for title, packages in _SUBJECTS.items() for package in packages}
    by_subject: dict[str, list[str]] = {title: [] for title in _SUBJECTS}
    for name, value in public_objects():
        package = getattr(regional, name.split(".")[0]).__module__.split(".")[1]
        by_subject[subject_of[package]].append(_entry(name, value))
    page = [_INTRODUCTION, "## Commands\n\n| Command | Does |\n| --- | --- |"]
    for name, command in typer.main.get_command(app).commands.items():  # type: ignore[attr-defined]
        page.append(f"| `{name}` | {command.help.splitlines()[0]} |")
    page.append("")
    for title, texts in by_subject.items():
        page += [f"## {title}\n", *texts]
    return "\n".join(page)


if __name__ == "__main__":
    PAGE.write_text(api_reference(), "utf-8")
