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
from scripts.api_reference import PAGE, api_reference, arguments, entries, public_objects, sections

ROOT = Path(__file__).resolve().parents[1]
REQUIRED = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
COMMANDS = typer.main.get_command(app).commands


def interface():
    """Every public function, method and command, with its arguments in order."""
    found = {name: list(inspect.signature(value).parameters) for name, value in public_objects()}
    for name, command in COMMANDS.items():
        found[f"regional {name}"] = [option.opts[0] for option in command.params]
    return found


def test_the_released_interface_is_still_there():
    now = interface()
    for name, released in json.loads((ROOT / "tests/released.json").read_text()).items():
        if name.startswith("regional "):
            assert set(released) <= set(now[name]), name
        else:
            assert now[name][: len(released)] == released, name


def test_every_public_function_documents_its_arguments_and_result():
    faults = []
    for name, value in public_objects():
        parts = sections(value)
        described = {
            one.strip("* ")
            for names, text in entries(parts.get("Parameters", ""))
            for one in names.split(",")
            if text
        }
        given = {argument.name for argument in arguments(value)}
        faults += [f"{name}: argument {one}" for one in given ^ described]
        result = inspect.signature(value).return_annotation
        if inspect.isroutine(value) and result != "None" and not {"Returns", "Yields"} & set(parts):
            faults.append(f"{name}: result")
        if not parts[""]:
            faults.append(f"{name}: purpose")
    assert not faults, "\n".join(faults)


def test_the_main_functions_have_an_example():
    main = "fit example load_study study_sites Atlas.idf annual_maxima screen lmoment_table"
    main += " fit_distribution regional_tests growth_curve krige fit_equation"
    found = dict(public_objects())
    assert [name for name in main.split() if "Examples" not in sections(found[name])] == []


def test_the_api_page_is_current():
    assert PAGE.read_text("utf-8") == api_reference(), "Run `make docs`."


def test_the_settings_page_is_current():
    assert (ROOT / "docs/settings.md").read_text("utf-8") == settings_manual()


def test_links_in_the_documentation_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("d*/*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page, target)


def test_conda_and_pip_ask_for_the_same_versions():
    conda = re.findall(r"^ +- (\S+>=\S+)", (ROOT / "environment.yml").read_text(), re.M)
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
        owners[name][0].lower().replace("_", "-")
        for name in imported - set(sys.stdlib_module_names) - {"regional", "distributed"}
    }
    assert used == {re.match(r"[\w-]+", requirement)[0] for requirement in REQUIRED}


def test_the_citation_has_the_version():
    assert f"\nversion: {regional.__version__}\n" in (ROOT / "CITATION.cff").read_text()
