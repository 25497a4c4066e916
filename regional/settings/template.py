"""A commented study.toml for some files."""

from __future__ import annotations

import json
import os
import textwrap
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from regional.settings.study import Study, sections
from regional.settings.values import Section

_COMMENT_WIDTH = 96
# Shown for the settings that have no default.
_EXAMPLES = {
    "stations": "stations.csv",
    "maxima": "maxima.csv",
    "series": ["downloads/*.zip"],
    "lmoments": "lmoments.csv",
    "monthly_maxima": "monthly_maxima.csv",
    "monthly_statistics": "monthly_statistics.csv",
    "duration": "1day",
    "step": "1h",
    "durations": ["1h", "24h"],
    "min_years": 10,
    "utc_offset": -3,
    "missing": ["-1"],
    "rain_columns": ["chuva"],
    "date_column": "data",
    "station_column": "posto",
    "sheets": ["Dados"],
    "tip": 0.2,
    "dry": ["blank"],
    "flags": ["4=total"],
    "encoding": "cp1250",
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
    "common": True,
    "sums": "trend_sums.csv",
    "files": ["grids/*.nc"],
    "variable": "precipitation",
    "units": "mm/day",
    "day_ends": 12,
}


def as_toml(value: Any) -> str:
    """A setting's value as it is written in TOML."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {as_toml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def is_unset(default: Any) -> bool:
    """Whether a setting's default is nothing at all."""
    return default is None or default in ([], {})


def meaning(field: FieldInfo) -> str:
    """A setting's description, with its choices if it has a fixed list of them."""
    if get_origin(field.annotation) is not Literal:
        return str(field.description)
    choices = ", ".join(f"`{choice}`" for choice in get_args(field.annotation))
    return f"{field.description} ({choices})"


def _relative(path: str, folder: Path) -> str:
    """The path from the study's folder, or from the root if the two lie far apart."""
    try:
        near = Path(os.path.relpath(path, folder))
    except ValueError:  # on another drive
        return Path(path).resolve().as_posix()
    if near.parts[:3] == ("..", "..", ".."):
        return Path(path).resolve().as_posix()
    return near.as_posix()


def _section_lines(name: str, kind: type[Section], given: dict[str, Any]) -> list[str]:
    lines = ["", f"[{name}]"]
    for key, field in kind.model_fields.items():
        text = meaning(field).replace("`", "")
        lines += textwrap.wrap(text, _COMMENT_WIDTH, initial_indent="## ", subsequent_indent="## ")
        if key in given:
            lines.append(f"{key} = {as_toml(given[key])}")
        else:
            shown = _EXAMPLES[key] if is_unset(field.default) else field.default
            lines.append(f"# {key} = {as_toml(shown)}")
    return lines


def study_text(files: dict[str, list[str]], folder: Path, data: dict[str, Any]) -> str:
    """Every setting with its meaning. Only the files, by kind, and `data` are not commented out."""
    paths = {kind: [_relative(path, folder) for path in found] for kind, found in files.items()}
    tables = {k: paths[k] for k in ("stations", "maxima", "series", "lmoments") if k in paths}
    given: dict[str, dict[str, Any]] = {
        "data": data | tables,
        "area": {k: paths[k][0] for k in ("boundary", "elevation") if k in paths},
        "climate": {"sums": paths["sums"]} if "sums" in paths else {},
        "gridded": {"files": paths["gridded"]} if "gridded" in paths else {},
    }
    lines = [
        "# Paths are relative to this file. A commented line shows the default, or an example."
    ]
    for name in ("name", "language"):
        lines.append(f"{name} = {as_toml(Study.model_fields[name].default)}")
    for section, kind in sections().items():
        if section != "site":
            lines += _section_lines(section, kind, given.get(section, {}))
    return "\n".join(lines) + "\n"
