"""The settings of a study, as study.toml gives them. Each description is the manual's entry."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

import pandas as pd
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PrivateAttr,
    ValidationError,
)

from regional.errors import InputError, suggest
from regional.frequency.distributions import family, non_exceedance
from regional.io.cells import Dialect
from regional.io.sources import one_source
from regional.series.durations import parse_duration
from regional.series.years import Rules


def _as_list(value: Any) -> Any:
    return list(value) if isinstance(value, list | tuple) else [value]


def _input(value: Any) -> Any:
    if not isinstance(value, str | os.PathLike | pd.DataFrame):
        raise InputError("this is not a file name", 'Write it in quotes, as in "stations.csv"')
    return value


def _duration(text: str) -> str:
    parse_duration(text)
    return text


def _period(years: float) -> float:
    non_exceedance([years])
    return years


def _distribution(name: str) -> str:
    return name if name == "auto" else family(name).name


def _shown(value: Any) -> str:
    return "(a table in memory)" if isinstance(value, pd.DataFrame) else str(value)


Input = Annotated[Any, AfterValidator(_input), PlainSerializer(_shown)]
Inputs = Annotated[list[Input], BeforeValidator(_as_list)]
Text = Annotated[str, BeforeValidator(lambda v: str(v) if isinstance(v, int | float) else v)]
Texts = Annotated[list[Text], BeforeValidator(_as_list)]
DurationText = Annotated[str, AfterValidator(_duration)]
DurationList = Annotated[
    list[DurationText], BeforeValidator(lambda v: v.split(",") if isinstance(v, str) else v)
]
Periods = Annotated[
    list[Annotated[float, AfterValidator(_period)]], BeforeValidator(_as_list), Field(min_length=1)
]
ScalingFit = Literal["kruskal-wallis", "least-squares", "least-absolute"]


def _is(default: Any, description: str, **limits: Any) -> Any:
    return Field(default, description=description, **limits)


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Data(Section):
    stations: Inputs = _is([], "Tables or vector files of gauge positions; an inventory will do")
    maxima: Inputs = _is([], "Tables of annual maxima")
    series: Inputs = _is([], "Raw records: files, folders, patterns or archives")
    lmoments: Inputs = _is([], "Tables of L-moments")
    source: str = _is("", "Credit and period of the data, shown with the results")
    duration: DurationText | None = _is(None, "The duration of tables that do not name one")
    step: DurationText | None = _is(
        None, "The clock step behind a table's sliding maxima, if they are uncorrected"
    )
    durations: DurationList = _is([], "Durations to use; by default, all that the data give")
    min_years: int = _is(10, "The shortest record that is used", ge=5)
    year_start: int | Literal["auto"] = _is(
        1, "The month that opens the year; `auto` is each gauge's driest"
    )
    max_missing: float = _is(0.1, "The share of a year, or month, that may be missing", ge=0, le=1)
    completeness: Literal["year", "month", "wet-months", "basso", "wmo", "complete"] = _is(
        "year", "The rule for a usable year"
    )
    months: list[int] = _is(list(range(1, 13)), "The season from which maxima are taken")
    doubtful: bool = _is(False, "Use readings that the agency marks as doubtful")
    correction: Literal["none", "weiss"] = _is(
        "weiss", "Raise maxima of clock steps to sliding ones"
    )
    reading_hour: float = _is(7, "The local hour at which daily gauges are read", ge=0, le=24)
    utc_offset: float | None = _is(None, "Local time less UTC, for records in UTC", ge=-12, le=14)
    date_order: Literal["auto", "dmy", "mdy"] = _is("auto", "Day or month first")
    decimal: Literal["auto", "point", "comma"] = _is("auto", "The decimal mark")
    units: Literal["auto", "mm", "in"] = _is("auto", "The unit of depths whose column names none")
    missing: Texts = _is([], "Further codes for a missing value")

    def rules(self) -> Rules:
        chosen = self.model_dump(include=set(Rules.__dataclass_fields__))
        return Rules(**chosen | {"months": tuple(self.months)})

    def dialect(self) -> Dialect:
        return Dialect(self.date_order, self.decimal, self.units, tuple(self.missing))


class Screening(Section):
    keep: Texts = _is(
        [], "Values or gauges to keep, as `station`, `station:year` or `station:year:duration`"
    )
    exclude: Texts = _is([], "Values or gauges to leave out, written the same way")
    automatic: bool = _is(True, "Leave out what is clearly wrong; `false` only flags it")


class Area(Section):
    boundary: Input | None = _is(
        None, "Polygons of the study area; by default, a buffered hull of the gauges"
    )
    elevation: Input | None = _is(None, "A raster of heights in metres")
    drift: Inputs = _is([], "Rasters that the index may follow, such as mean annual rainfall")
    resolution_km: float | None = _is(
        None, "The cell size; by default, about 250 cells a side", gt=0
    )
    crs: Text = _is("EPSG:4326", "The CRS of the maps and vector files")
    places: Input | None = _is(
        None, "Points or polygons that get a table, and that the explorer can search"
    )


class Regions(Section):
    method: Literal["ward", "kmeans", "ward+kmeans"] = _is("ward", "How gauges are clustered")
    count: int | None = _is(None, "The number of regions; by default, chosen from the data", ge=1)
    weights: dict[str, float] = _is(
        {"lat": 1, "lon": 1, "elevation": 0.5, "mean": 0.5},
        "Weights of the site characteristics; any numeric column of the stations will do",
    )
    contiguous: bool = _is(True, "Keep each region in one piece")
    column: str | None = _is(None, "Your own regions: a column of the stations, or of `polygons`")
    polygons: Input | None = _is(None, "Your own regions, as polygons")
    refine: bool | None = _is(
        None,
        "Move, split and merge until homogeneous; by default, unless you gave the regions or their count",
    )
    min_gauges: int = _is(7, "The smallest region that is made automatically", ge=1)
    simulations: int = _is(500, "Replicates for H, Z and the bounds", ge=50, le=100_000)


class Growth(Section):
    method: Literal["auto", "regions", "influence", "smooth", "forgex", "gamlss"] = _is(
        "auto", "How growth curves are pooled; `auto` cross-validates the next three"
    )
    distribution: Annotated[str, AfterValidator(_distribution)] = _is(
        "auto",
        "`gev`, `glo`, `gno`, `pe3`, `gpa`, `gum`, `exp`, `gam`, `kap` or `wak`; `auto` is by Z for regions, and GEV otherwise",
    )
    family: Literal[
        "auto", "logistic", "normal", "gumbel", "gamma", "weibull", "inverse-gaussian", "lognormal"
    ] = _is("auto", "The GAMLSS family; `auto` is by AIC")
    segments: int = _is(5, "Segments of the FORGEX curve", ge=1, le=30)


class Index(Section):
    statistic: Literal["mean", "median"] = _is("mean", "The index rainfall")
    method: Literal["kriging", "ordinary", "idw"] = _is(
        "kriging", "Kriging with an error per gauge, PyKrige's, or inverse distance"
    )
    variogram: Literal["exponential", "spherical", "gaussian"] = _is(
        "exponential", "The model for `ordinary`"
    )


class Idf(Section):
    ratios: Literal[
        "cetesb",
        "isozones",
        "revised-isozones",
        "bell",
        "bell-local",
        "chen",
        "pfafstetter",
        "equation",
        "table",
        "koutsoyiannis",
    ] = _is("cetesb", "Where durations come from when no recording gauge gives them")
    zone: str | None = _is(None, "The isozone, revised isozone or Bell region")
    zones: Input | None = _is(None, "Polygons of such zones")
    zone_column: str | None = _is(None, "The attribute that names each zone")
    parameters: dict[str, float | list[float]] = _is(
        {}, "The method's coefficients, or the `table` of durations and ratios to 24 h"
    )
    daily_factor: float | None = _is(
        None, "The 24 h depth over the 1-day one; by default, the method's", ge=1, le=2
    )
    as_published: bool = _is(False, "Leave the isozones' inconsistencies in")
    learn: bool = _is(
        True, "Learn short durations from recording gauges; `false` uses the ratios alone"
    )
    scaling_fit: ScalingFit = _is("kruskal-wallis", "How θ and η are fitted")


class Gridded(Section):
    files: Inputs = _is([], "NetCDF files or a Zarr store of rainfall")
    variable: str | None = _is(None, "The variable, if there are several")
    units: str | None = _is(None, "Its units, if the file's are missing or wrong")
    use: Literal["drift", "index", "series"] = _is(
        "drift", "As a drift, as the index field, or as extra series where no gauge is near"
    )
    day_ends: float | None = _is(
        None, "The UTC hour at which sub-daily steps are summed to days", ge=0, le=24
    )
    max_bias: float = _is(
        10, "With `series`, the largest bias in per cent at the nearest gauge", gt=0
    )


class Output(Section):
    durations: DurationList = _is(
        [], "Durations to map; by default, the best observed one, 1h and 24h"
    )
    return_periods: Periods = _is([2, 5, 10, 25, 50, 100], "Return periods to map and tabulate")
    vector_format: Literal["gpkg", "geojson", "shp"] = _is(
        "gpkg", "The format of isohyets, and of a copy of the regions"
    )
    figures: list[Literal["png", "svg", "pdf"]] = _is(["png"], "Formats of the publication figures")
    spreadsheet: Literal["international", "brazilian"] = _is(
        "international", "`brazilian` writes CSV with semicolons and decimal commas"
    )


class Site(Section):
    station: Text | None = _is(None, "The gauge; by default, the one with the longest record")
    lat: float | None = _is(None, "Its latitude, if the files give none", ge=-90, le=90)
    lon: float | None = _is(None, "Its longitude", ge=-360, le=360)
    distribution: str = _is(
        "auto",
        "A candidate such as `gev`, `gamma3` or `gumbel:likelihood`; `auto` is by Anderson-Darling, `fechine` by the fit indices",
    )
    shape: float | None = _is(None, "A fixed GEV shape k", gt=-1, lt=1)
    series: Literal["annual", "partial"] = _is("annual", "Annual maxima, or peaks over a threshold")
    threshold: float | None = _is(None, "The threshold in mm; by default, CPRM's", gt=0)
    per_year: float | None = _is(None, "Peaks a year, in place of a threshold", gt=0)
    periods: Literal["annual", "partial"] = _is(
        "annual", "The kind of return period: F = 1 − 1/T, or exp(−1/T)"
    )
    model: Literal["separate", "koutsoyiannis"] = _is(
        "separate", "Fit each duration, or all at once"
    )
    position: Literal["weibull", "blom", "cunnane", "gringorten", "hazen"] = _is(
        "gringorten", "The plotting position"
    )
    form: Literal["power", "shifted", "log", "talbot", "pfafstetter", "koutsoyiannis"] = _is(
        "power", "The equation's form"
    )
    objective: Literal["log", "rmse", "percent", "wilken", "weighted"] = _is(
        "log", "What the equation's fit minimises"
    )
    segments: int | None = _is(
        None, "The equation's segments; by default, the fewest within 10 %", ge=1, le=3
    )
    durations: DurationList = _is([], "Durations of the table and equation")
    return_periods: Periods = _is([2, 5, 10, 25, 50, 100], "Their return periods")


class Study(Section):
    """Paths are relative to the study file, or to the working folder for a study made in Python."""

    name: Text = _is("Rainfall atlas", "The title")
    language: Literal["en", "pt"] = _is("en", "The language of the report, explorer and plots")
    seed: int = _is(1, "The seed of every simulation", ge=0, lt=2**32)
    data: Data
    screening: Screening = Screening()
    area: Area = Area()
    regions: Regions = Regions()
    growth: Growth = Growth()
    index: Index = Index()
    idf: Idf = Idf()
    gridded: Gridded = Gridded()
    output: Output = Output()
    site: Annotated[list[Site], BeforeValidator(_as_list)] = []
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
