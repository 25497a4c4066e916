"""A study's settings, read from study.toml, with each mistake explained."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

import pandas as pd
from pydantic import (
    BeforeValidator,
    Field,
    PrivateAttr,
    ValidationError,
)

from regional.errors import InputError, suggest
from regional.io.sources import one_source
from regional.settings.sections import (
    Area,
    Data,
    Gridded,
    Growth,
    Idf,
    Index,
    Output,
    Regions,
    Screening,
    Section,
    Site,
    Text,
    as_list,
    setting,
)


class Study(Section):
    """Paths are relative to the study file, or to the working folder for a study made in Python."""

    name: Text = setting("Rainfall atlas", "The title")
    language: Literal["en", "pt"] = setting("en", "The language of the report, explorer and plots")
    seed: int = setting(1, "The seed of every simulation", ge=0, lt=2**32)
    data: Data
    screening: Screening = Screening()
    area: Area = Area()
    regions: Regions = Regions()
    growth: Growth = Growth()
    index: Index = Index()
    idf: Idf = Idf()
    gridded: Gridded = Gridded()
    output: Output = Output()
    site: Annotated[list[Site], BeforeValidator(as_list)] = Field(default_factory=list)
    _file: Path | None = PrivateAttr(None)

    @property
    def file(self) -> Path | None:
        return self._file

    def path(self, given: Any) -> Any:
        if isinstance(given, pd.DataFrame):
            return given
        return (self._file.parent if self._file else Path()) / Path(given).expanduser()

    def changed(self, **sections: Any) -> Study:
        """A copy with some settings replaced, as in `changed(growth={"method": "smooth"})`."""
        given: dict[str, Any] = dict(self)
        for key, value in sections.items():
            given[key] = dict(given[key]) | value if isinstance(given.get(key), Section) else value
        return _validated(given, self._file)


def sections() -> dict[str, type[Section]]:
    found = {
        name: (get_args(f.annotation) or [f.annotation])[0]
        for name, f in Study.model_fields.items()
    }
    return {
        name: kind
        for name, kind in found.items()
        if isinstance(kind, type) and issubclass(kind, Section)
    }


def _explained(error: Mapping[str, Any], file: object) -> InputError:
    path = [part for part in error["loc"] if isinstance(part, str)][:2]
    place, value = ".".join(path), error["input"]
    if isinstance(cause := error.get("ctx", {}).get("error"), InputError):
        return cause.at(file, place)
    if error["type"] == "extra_forbidden":
        elsewhere = [name for name, kind in sections().items() if path[-1] in kind.model_fields]
        valid = (sections()[path[0]] if len(path) > 1 else Study).model_fields
        remedy = f"Move it under [{elsewhere[0]}]" if elsewhere else suggest(path[-1], valid)
        if path[-1] in Study.model_fields:
            remedy = "Move it to the top of the file"
        return InputError("there is no such setting", remedy, file=file, place=place)
    if error["type"] == "missing":
        return InputError(
            f"[{place}] is missing", "Add it; `regional init` writes an example", file=file
        )
    if error["type"] == "literal_error":
        remedy = suggest(str(value), error["ctx"]["expected"].split("'")[1::2])
    else:
        remedy = error["msg"].replace("Input", "It")
    return InputError(f"{value!r} is not allowed", remedy, file=file, place=place)


def _validated(given: Mapping[str, Any], file: Path | None) -> Study:
    try:
        study = Study.model_validate(given)
        study.data.rules()
    except ValidationError as invalid:
        errors = sorted(invalid.errors(), key=lambda error: error["type"] != "extra_forbidden")
        raise _explained(errors[0], file or "") from None
    except InputError as error:
        raise error.at(file or "", "data") from None
    study._file = file
    return study


def load_study(given: Study | Mapping[str, Any] | str | os.PathLike[str]) -> Study:
    """The study in a TOML file, or in a dict of the same shape whose tables may be DataFrames."""
    if isinstance(given, Study):
        return given
    if isinstance(given, Mapping):
        return _validated(given, None)
    try:
        return _validated(tomllib.loads(one_source(Path(given)).text), Path(given))
    except tomllib.TOMLDecodeError as error:
        remedy = "Put text in quotes, and write paths with /"
        raise InputError(f"this is not valid TOML: {error}", remedy, file=given) from None
