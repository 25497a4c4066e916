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
from regional.messages import joined, message
from regional.settings.data import DataSettings
from regional.settings.sections import (
    AreaSettings,
    ClimateSettings,
    GriddedSettings,
    GrowthSettings,
    IdfSettings,
    IndexSettings,
    OutputSettings,
    RegionsSettings,
    ScreeningSettings,
)
from regional.settings.site import SiteSettings
from regional.settings.values import Section, Text, as_list, setting


class Study(Section):
    """A study's settings, checked. `load_study` makes one, and docs/settings.md lists them all.

    Paths are relative to the study file, or to the working folder for a study made in Python.

    Parameters
    ----------
    name, language, seed
        The title, the language of the pages, and the seed of every simulation.
    data, screening, area
        The rainfall files and how to read them, what to keep or leave out, and the study area.
    regions, growth, index, idf
        How regions are found, growth is pooled, the index is mapped, and durations are derived.
    gridded
        Gridded rainfall, and its use.
    output
        The durations, return periods and formats of the products.
    site
        The single gauges to study.
    climate
        How depths change with global warming.
    """

    name: Text = setting("Rainfall atlas", "The title")
    language: Literal["en", "pt"] = setting("en", "The language of the report, explorer and plots")
    seed: int = setting(1, "The seed of every simulation", ge=0, lt=2**32)
    data: DataSettings
    screening: ScreeningSettings = ScreeningSettings()
    area: AreaSettings = AreaSettings()
    regions: RegionsSettings = RegionsSettings()
    growth: GrowthSettings = GrowthSettings()
    index: IndexSettings = IndexSettings()
    idf: IdfSettings = IdfSettings()
    gridded: GriddedSettings = GriddedSettings()
    output: OutputSettings = OutputSettings()
    # Pydantic copies the list. A factory would show as None in the signature under pydantic 2.7.
    site: Annotated[list[SiteSettings], BeforeValidator(as_list)] = Field([])
    climate: ClimateSettings = ClimateSettings()
    _file: Path | None = PrivateAttr(None)

    @property
    def file(self) -> Path | None:
        """The study.toml that was read; None for a study made in Python."""
        return self._file

    @property
    def folder(self) -> Path:
        """The folder that the study's paths start from."""
        return self._file.parent if self._file else Path()

    def path(self, given: Any) -> Any:
        """Find a file that the study names.

        Parameters
        ----------
        given
            A path as the study writes it, or a table in memory.

        Returns
        -------
        pathlib.Path or pandas.DataFrame
            The path from the working folder, or the same table.
        """
        return located(given, self.folder)

    def changed(self, **sections: Any) -> Study:
        """Make a copy with some settings replaced.

        Parameters
        ----------
        **sections
            For each section, a dict of the settings to replace. The others are kept.

        Returns
        -------
        Study
            The copy, checked as a study file is.

        Examples
        --------
        >>> study = load_study({"data": {"maxima": "maxima.csv"}})
        >>> study.changed(growth={"method": "smooth"}).growth.method
        'smooth'
        """
        given: dict[str, Any] = dict(self)
        for key, value in sections.items():
            if isinstance(given.get(key), Section):
                # Defaults stay unset, since naming a setting can itself choose a procedure.
                section = given[key]
                given[key] = {name: getattr(section, name) for name in section.model_fields_set}
                given[key] |= value
            else:
                given[key] = value
        return _validated(given, self._file)


StudyLike = Study | Mapping[str, Any] | str | os.PathLike[str]


def located(given: Any, folder: Path) -> Any:
    """The path of a file that a study in `folder` names. A table in memory stays as it is."""
    if isinstance(given, pd.DataFrame):
        return given
    return folder / Path(given).expanduser()


def sections() -> dict[str, type[Section]]:
    """The class of each [section] of a study, by its name."""
    found = {}
    for name, field in Study.model_fields.items():
        # [[site]] is a list of sections.
        kind = (get_args(field.annotation) or [field.annotation])[0]
        if isinstance(kind, type) and issubclass(kind, Section):
            found[name] = kind
    return found


def _where_it_belongs(path: list[str]) -> str:
    """The remedy for a setting that its section does not have."""
    name = path[-1]
    if name in Study.model_fields:
        return message("Move it to the top of the file")
    for section, kind in sections().items():
        if name in kind.model_fields:
            return message("Move it under [{section}]", section=section)
    own = sections()[path[0]] if len(path) > 1 else Study
    return suggest(name, own.model_fields)


def _what_is_allowed(error: Mapping[str, Any]) -> str:
    """The remedy for a value that pydantic refused."""
    kind, limits = error["type"], error.get("ctx", {})
    if kind == "literal_error":
        return suggest(str(error["input"]), limits["expected"].split("'")[1::2])
    if "ge" in limits:
        return message("Give {limit:g} or more", limit=limits["ge"])
    if "gt" in limits:
        return message("Give more than {limit:g}", limit=limits["gt"])
    if "le" in limits:
        return message("Give {limit:g} or less", limit=limits["le"])
    if "lt" in limits:
        return message("Give less than {limit:g}", limit=limits["lt"])
    remedies = {
        "int": message("Give a whole number"),
        "float": message("Give a number"),
        "finite": message("Give a number"),
        "bool": message("Give true or false"),
        "string": message("Give text in quotes"),
        "list": message("Give a list, as in [1, 2]"),
        "too": message("Give at least one value"),
    }
    return remedies.get(kind.split("_")[0], message("See docs/settings.md for what it takes"))


def _explained(error: Mapping[str, Any], file: object) -> InputError:
    """One of pydantic's errors, in the words of study.toml."""
    path = [part for part in error["loc"] if isinstance(part, str)][:2]
    place = joined(path, ".")
    if isinstance(cause := error.get("ctx", {}).get("error"), InputError):
        return cause.at(file, place)
    if error["type"] == "extra_forbidden":
        remedy = _where_it_belongs(path)
        return InputError("there is no such setting", remedy, file=file, place=place)
    if error["type"] == "missing":
        cause = message("[{section}] is missing", section=place)
        return InputError(cause, "Add it; `regional init` writes an example", file=file)
    cause = message("{value} is not allowed", value=repr(error["input"]))
    return InputError(cause, _what_is_allowed(error), file=file, place=place)


def _validated(given: Mapping[str, Any], file: Path | None) -> Study:
    try:
        study = Study.model_validate(given)
        study.data.rules()
    except ValidationError as invalid:
        # A mistyped name is the likely cause of any other error, so it is told first.
        errors = sorted(invalid.errors(), key=lambda error: error["type"] != "extra_forbidden")
        raise _explained(errors[0], file or "") from None
    except InputError as error:
        raise error.at(file or "", "data") from None
    study._file = file
    return study


def load_study(given: StudyLike) -> Study:
    """Read and check a study's settings. Its data are not read yet.

    Parameters
    ----------
    given
        The path of a study.toml, or a dict of the same shape, whose tables may be DataFrames.

    Returns
    -------
    Study
        The settings, with the defaults filled in.

    Examples
    --------
    >>> load_study({"data": {"maxima": "maxima.csv"}, "regions": {"count": 3}}).regions.count
    3
    """
    if isinstance(given, Study):
        return given
    if isinstance(given, Mapping):
        return _validated(given, None)
    if not isinstance(given, str | os.PathLike):
        cause = message("a {kind} is not a study", kind=type(given).__name__)
        raise InputError(cause, 'Give a study.toml, or a dict such as {"data": {"maxima": table}}')
    try:
        return _validated(tomllib.loads(one_source(Path(given)).text), Path(given))
    except tomllib.TOMLDecodeError as error:
        cause = message("this is not valid TOML: {detail}", detail=error)
        raise InputError(cause, "Put text in quotes, and write paths with /", file=given) from None
