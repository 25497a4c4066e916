"""The documentation and packaging agree with the code."""

import ast
import inspect
import json
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import typer

import regional
from regional.cli import app
from regional.settings.manual import settings_manual

ROOT = Path(__file__).resolve().parents[1]
REQUIRED = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
COMMANDS = typer.main.get_command(app).commands


def interface():
    """Every public function, method and command, with its arguments in order."""
    found = {}
    for name in regional.__all__[1:]:
        value = getattr(regional, name)
        members = {name: value}
        if inspect.isclass(value):
            own = (m for m in inspect.getmembers(value, inspect.isroutine) if m[0][0] != "_")
            members |= {
                f"{name}.{k}": v
                for k, v in own
                if getattr(v, "__module__", "").startswith("regional") and callable(v)
            }
        found |= {
            key: list(inspect.signature(member).parameters) for key, member in members.items()
        }
    return found | {
        f"regional {name}": [p.opts[0] for p in command.params]
        for name, command in COMMANDS.items()
    }


def test_the_released_interface_is_still_there():
    now = interface()
    for name, released in json.loads((ROOT / "tests/released.json").read_text()).items():
        if name.startswith("regional "):
            assert set(released) <= set(now[name]), name
        else:
            assert now[name][: len(released)] == released, name


def test_the_api_page_lists_every_public_name_and_command():
    cells = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/api.md").read_text("utf-8"), re.M)
    assert set(re.findall(r"`(\w+)`", " ".join(cells))) == {*regional.__all__[1:], *COMMANDS}


def test_the_settings_page_is_current():
    assert (ROOT / "docs/settings.md").read_text("utf-8") == settings_manual()


def test_links_in_the_documentation_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("d*/*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page, target)


def test_conda_and_pip_ask_for_the_same_versions():
    conda = re.findall(r"^  - (\S+>=\S+)", (ROOT / "environment.yml").read_text(), re.M)
    assert {c.replace("-base", "") for c in conda} == {
        "python>=3.11",
        *(re.sub(r"\[.*\]", "", r) for r in REQUIRED),
    }


def test_the_dependencies_are_exactly_those_that_are_used():
    imported = {"pyarrow", "zarr"}  # behind pandas' Parquet and xarray's Zarr
    for path in (ROOT / "regional").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported.add((getattr(node, "module", None) or node.names[0].name).split(".")[0])
    owners = packages_distributions()
    used = {
        owners[name][0].lower()
        for name in imported - set(sys.stdlib_module_names) - {"regional", "distributed"}
    }
    assert used == {re.match(r"[\w-]+", requirement)[0] for requirement in REQUIRED}


def test_the_citation_has_the_version():
    assert f"\nversion: {regional.__version__}\n" in (ROOT / "CITATION.cff").read_text()
