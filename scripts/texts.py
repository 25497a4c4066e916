"""Finds every text that users may read."""

from __future__ import annotations

import ast
import inspect
import tomllib
from collections.abc import Iterator
from pathlib import Path

import jinja2
import typer
from jinja2 import nodes

import regional
from regional.cli import app
from regional.language.catalogues import COLUMN, EXAMPLE, Key
from regional.language.labels import COLUMNS
from regional.language.translation import has_words
from regional.notices import KINDS
from regional.settings.study import Study

PACKAGE = Path(regional.__file__).parent

# By function: the positions and keywords of the arguments that are translated.
_TEXT_ARGUMENTS: dict[str, tuple[int | str, ...]] = {
    "_": (0,),
    "message": (0,),
    "InputError": (0, 1, "cause", "remedy"),
    "track": (1, "description"),
    "each": (2, "description"),
}


def all_texts() -> dict[Key, str]:
    """Each text, with a place where it is used."""
    found: dict[Key, str] = {}
    for text, place in [*_in_code(), *_in_notices(), *_in_templates(), *_in_help()]:
        if has_words(text):
            found.setdefault((None, text), place)
    for name in COLUMNS:
        found[COLUMN, name] = "regional/language/labels.py"
    found[EXAMPLE, Study.model_fields["name"].default] = "regional/settings/study.py"
    for path in sorted(PACKAGE.glob("data/*/study.toml")):
        study = tomllib.loads(path.read_text("utf-8"))
        for text in (study["name"], study["data"]["source"]):
            found[EXAMPLE, text] = _place(path)
    return found


def assembled_texts() -> list[str]:
    """Texts for users that are built with an f-string, `+` or the like, and so stay English."""
    return [
        f"{place}: {ast.unparse(value)}"
        for value, place in _text_arguments(also=("place",))
        if _is_assembled(value)
    ]


def _is_assembled(value: ast.expr) -> bool:
    if isinstance(value, ast.Call) and isinstance(value.func, ast.Attribute):
        return value.func.attr in ("format", "join") and isinstance(value.func.value, ast.Constant)
    return isinstance(value, ast.JoinedStr | ast.BinOp)


def _place(path: Path) -> str:
    return path.relative_to(PACKAGE.parent).as_posix()


def _in_code() -> Iterator[tuple[str, str]]:
    for value, place in _text_arguments():
        if isinstance(value, ast.Constant) and isinstance(value.value, str):
            yield value.value, place


def _text_arguments(also: tuple[str, ...] = ()) -> Iterator[tuple[ast.expr, str]]:
    """What the package passes as text to the functions above, and as the keywords `also`."""
    for path in sorted(PACKAGE.rglob("*.py")):
        module = ast.parse(path.read_text("utf-8"))
        constants = _assignments(module.body)
        for definition in _definitions(module):
            variables = constants | _assignments(list(ast.walk(definition)))
            for call in ast.walk(definition):
                if isinstance(call, ast.Call):
                    for argument in _arguments(call, also):
                        for value in _possible_values(argument, variables):
                            yield value, f"{_place(path)}:{call.lineno}"


def _definitions(module: ast.Module) -> Iterator[ast.stmt]:
    """A module's statements, with each method apart, since each has its own variables."""
    for statement in module.body:
        if isinstance(statement, ast.ClassDef):
            yield from statement.body
        else:
            yield statement


def _assignments(statements: list) -> dict[str, list[ast.expr]]:
    found: dict[str, list[ast.expr]] = {}
    for node in statements:
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            found.setdefault(node.targets[0].id, []).append(node.value)
    return found


def _arguments(call: ast.Call, also: tuple[str, ...]) -> list[ast.expr]:
    name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
    wanted = _TEXT_ARGUMENTS.get(name, ())
    if name == "InputError":
        wanted += also
    given = [*enumerate(call.args), *((keyword.arg, keyword.value) for keyword in call.keywords)]
    return [value for key, value in given if key in wanted]


def _possible_values(node: ast.expr, variables: dict[str, list[ast.expr]]) -> Iterator[ast.expr]:
    """An argument's values, looking through variables and both sides of a choice."""
    if isinstance(node, ast.IfExp):
        yield from _possible_values(node.body, variables)
        yield from _possible_values(node.orelse, variables)
    elif isinstance(node, ast.BoolOp):
        for value in node.values:
            yield from _possible_values(value, variables)
    elif isinstance(node, ast.Name):
        others = {name: values for name, values in variables.items() if name != node.id}
        for value in variables.get(node.id, []):
            yield from _possible_values(value, others)
    else:
        yield node


def _in_notices() -> Iterator[tuple[str, str]]:
    for kind in KINDS.values():
        for text in (kind.text, kind.remedy):
            yield text, f"regional/notices ({kind.code})"


def _in_templates() -> Iterator[tuple[str, str]]:
    for path in sorted(PACKAGE.rglob("*.html")):
        for call in jinja2.Environment().parse(path.read_text("utf-8")).find_all(nodes.Call):
            is_translation = isinstance(call.node, nodes.Name) and call.node.name == "_"
            if is_translation and isinstance(call.args[0], nodes.Const):
                yield call.args[0].value, f"{_place(path)}:{call.lineno}"


def _in_help() -> Iterator[tuple[str, str]]:
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        for part in (command, *command.params):
            yield inspect.cleandoc(part.help or ""), f"regional {name} --help"
