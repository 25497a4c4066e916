"""A commented study.toml for some files, and the manual's table of settings."""

from __future__ import annotations

import json
import os
import textwrap
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from regional.settings.sections import Section
from regional.settings.study import Study, sections

_EXAMPLES = {
    "stations": "stations.csv",
    "maxima": "maxima.csv",
    "series": ["downloads/*.zip"],
    "lmoments": "lmoments.csv",
    "duration": "1day",
    "step": "1h",
    "durations": ["1h", "24h"],
    "min_years": 10,
    "utc_offset": -3,
    "missing": ["-1"],
    "keep": ["02854003:1972"],
    "exclude": ["02854003"],
    "boundary": "state.gpkg",
    "elevation": "dem.tif",
    "drift": ["annual_rainfall.tif"],
    "resolution_km": 5,
    "places": "towns.csv",
    "count": 4,
    "column": "zone",
    "polygons": "zones.gpkg",
    "refine": True,
    "zone": "D",
    "zones": "isozones.shp",
    "zone_column": "zone",
    "parameters": {"b": 12, "c": 0.75},
    "daily_factor": 1.14,
    "files": ["grids/*.nc"],
    "variable": "precipitation",
    "units": "mm/day",
    "day_ends": 12,
}


def as_toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {as_toml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def meaning(field: FieldInfo) -> str:
    choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
    return f"{field.description}" + (
        f" ({', '.join(f'`{c}`' for c in choices)})" if choices else ""
    )


def _relative(path: str, folder: Path) -> str:
    try:
        near = Path(os.path.relpath(path, folder))
    except ValueError:  # on another drive
        return Path(path).resolve().as_posix()
    return (Path(path).resolve() if near.parts[:3] == ("..",) * 3 else near).as_posix()


def study_text(files: dict[str, list[str]], folder: Path, data: dict[str, Any]) -> str:
    """Every setting with its meaning. Only the files, by kind, and `data` are not commented out."""
    paths = {kind: [_relative(path, folder) for path in found] for kind, found in files.items()}
    given: dict[str, dict[str, Any]] = {
        "data": data
        | {k: paths[k] for k in ("stations", "maxima", "series", "lmoments") if k in paths},
        "area": {k: paths[k][0] for k in ("boundary", "elevation") if k in paths},
        "gridded": {"files": paths["gridded"]} if "gridded" in paths else {},
    }
    lines = [
        "# Paths are relative to this file. A commented line shows the default, or an example."
    ]
    for name in ("name", "language"):
        lines.append(f"{name} = {as_toml(Study.model_fields[name].default)}")
    for section, kind in sections().items():
        if section == "site":
            continue
        lines += ["", f"[{section}]"]
        for name, field in kind.model_fields.items():
            lines += textwrap.wrap(
                meaning(field).replace("`", ""), 96, initial_indent="## ", subsequent_indent="## "
            )
            if name in given.get(section, {}):
                lines.append(f"{name} = {as_toml(given[section][name])}")
            else:
                unset = field.default is None or field.default in ([], {})
                lines.append(f"# {name} = {as_toml(_EXAMPLES[name] if unset else field.default)}")
    return "\n".join(lines) + "\n"


def settings_manual() -> str:
    """The settings as Markdown tables."""
    lines = [
        "# Settings",
        "",
        "A study is a TOML file. Only `[data]` is needed, and paths are relative to the file.",
        "Each `[[site]]` entry adds a single-gauge study to `regional run`.",
    ]
    kinds: dict[str, type[Section]] = {"": Study, **sections()}
    for section, kind in kinds.items():
        title = (
            "Top of the file"
            if not section
            else "`[[site]]`"
            if section == "site"
            else f"`[{section}]`"
        )
        lines += ["", f"## {title}", "", "| Setting | Default | Meaning |", "| --- | --- | --- |"]
        for name, field in kind.model_fields.items():
            if field.description:
                unset = field.default is None or field.default in ([], {}, "")
                lines.append(
                    f"| `{name}` | {'' if unset else f'`{as_toml(field.default)}`'} | "
                    f"{meaning(field)} |"
                )
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(settings_manual(), end="")
