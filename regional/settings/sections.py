"""The sections of study.toml. Each description is the manual's entry."""

from __future__ import annotations

import os
import re
from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    model_validator,
)

from regional.errors import InputError
from regional.frequency.distributions import family, non_exceedance
from regional.idf.rates import checked_rate
from regional.idf.warming import Climate
from regional.io.dialect import Dialect
from regional.series.durations import parse_duration
from regional.series.years import Rules

USUAL_LONG_YEARS = 10  # the customary least record for L-moment ratios
FEWEST_YEARS_FOR_RATIOS = 5  # the fifth L-moment needs five values


def as_list(value: Any) -> Any:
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
Inputs = Annotated[list[Input], BeforeValidator(as_list)]
Text = Annotated[str, BeforeValidator(lambda v: str(v) if isinstance(v, int | float) else v)]
Texts = Annotated[list[Text], BeforeValidator(as_list)]
DurationText = Annotated[str, AfterValidator(_duration)]
DurationList = Annotated[
    list[DurationText], BeforeValidator(lambda v: v.split(",") if isinstance(v, str) else v)
]
Periods = Annotated[
    list[Annotated[float, AfterValidator(_period)]], BeforeValidator(as_list), Field(min_length=1)
]
ScalingFit = Literal["kruskal-wallis", "least-squares", "least-absolute"]


def setting(default: Any, description: str, **limits: Any) -> Any:
    return Field(default, description=description, **limits)


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Data(Section):
    stations: Inputs = setting(
        [], "Tables or vector files of gauge positions; an inventory will do"
    )
    maxima: Inputs = setting([], "Tables of annual maxima")
    series: Inputs = setting([], "Raw records: files, folders, patterns or archives")
    lmoments: Inputs = setting([], "Tables of L-moments")
    source: str = setting("", "Credit and period of the data, shown with the results")
    duration: DurationText | None = setting(None, "The duration of tables that do not name one")
    step: DurationText | None = setting(
        None, "The clock step behind a table's sliding maxima, if they are uncorrected"
    )
    durations: DurationList = setting([], "Durations to use; by default, all that the data give")
    min_years: int | None = setting(
        None,
        "The shortest record that is used; by default, an atlas uses all, and `site` needs 10",
        ge=1,
    )
    year_start: int | Literal["auto"] = setting(
        1, "The month that opens the year; `auto` is each gauge's driest"
    )
    max_missing: float = setting(
        0.1, "The share of a year, or month, that may be missing", ge=0, le=1
    )
    completeness: Literal[
        "auto", "storms", "year", "month", "wet-months", "basso", "wmo", "complete"
    ] = setting(
        "auto", "The rule for a usable year; `auto` is `storms`, or `year` in a classical `site`"
    )
    months: list[int] = setting(list(range(1, 13)), "The season from which maxima are taken")
    doubtful: bool = setting(False, "Use readings that the agency marks as doubtful")
    correction: Literal["none", "weiss"] = setting(
        "weiss", "Raise maxima of clock steps to sliding ones"
    )
    reading_hour: float = setting(7, "The local hour at which daily gauges are read", ge=0, le=24)
    utc_offset: float | None = setting(
        None, "Local time less UTC, for records in UTC", ge=-12, le=14
    )
    date_order: Literal["auto", "dmy", "mdy"] = setting("auto", "Day or month first")
    decimal: Literal["auto", "point", "comma"] = setting("auto", "The decimal mark")
    units: Literal[
        "auto", "mm", "in", "tenths", "hundredths", "cm", "m", "mm/h", "mm/min", "in/h"
    ] = setting(
        "auto", "The unit of a file that states none; tenths of a mm, hundredths of an inch"
    )
    force_units: bool = setting(False, "Use `units` even where a file states another unit")
    missing: Texts = setting([], "Further codes for a missing value")
    rain_columns: Texts = setting([], "The columns of rain, by title or number")
    date_column: Text | None = setting(None, "The column of dates")
    station_column: Text | None = setting(None, "The column of station codes")
    sheets: Texts = setting([], "The sheets to read; by default, all that fit")
    layout: str = setting("auto", "As in `dated-rows`, `day-by-month` or `monthly-maxima`")
    stamps: Literal["auto", "start", "end"] = setting("auto", "Which end of its step a time marks")
    totals: Literal["auto", "step", "running"] = setting(
        "auto", "Each step's own rain, or running totals"
    )
    presumed_zeros: bool = setting(False, "Take NOAA's presumed zeros as dry days")
    encoding: str | None = setting(None, "The code page of text that is not Unicode")

    @property
    def long_years(self) -> int:
        """The years from which a record's own spread and shape are used."""
        if self.min_years is None or self.min_years < FEWEST_YEARS_FOR_RATIOS:
            return USUAL_LONG_YEARS
        return self.min_years

    def rules(self) -> Rules:
        chosen = self.model_dump(include=set(Rules.__dataclass_fields__))
        chosen["months"] = tuple(self.months)
        if self.completeness == "auto":
            chosen["completeness"] = "storms"
        return Rules(**chosen)

    def dialect(self) -> Dialect:
        return Dialect(**self.model_dump(include=set(Dialect.__dataclass_fields__)))


class Screening(Section):
    keep: Texts = setting(
        [], "Values or gauges to keep, as `station`, `station:year` or `station:year:duration`"
    )
    exclude: Texts = setting(
        [], "Values or gauges to leave out, written the same way; `*:1954-1968` works too"
    )
    automatic: bool = setting(True, "Leave out what is clearly wrong; `false` only flags it")


class Area(Section):
    boundary: Input | None = setting(
        None, "Polygons of the study area; by default, the land in a buffered hull of the gauges"
    )
    elevation: Input | None = setting(None, "A raster of heights in metres")
    drift: Inputs = setting([], "Rasters that the index may follow, such as mean annual rainfall")
    resolution_km: float | None = setting(
        None, "The cell size; by default, about 250 cells a side", gt=0
    )
    crs: Text = setting("EPSG:4326", "The CRS of the maps and vector files")
    places: Input | None = setting(
        None, "Points or polygons that get a table, and that the explorer can search"
    )


class Regions(Section):
    method: Literal["ward", "kmeans", "ward+kmeans"] = setting("ward", "How gauges are clustered")
    count: int | None = setting(
        None, "The number of regions; by default, chosen from the data", ge=1
    )
    weights: dict[str, float] = setting(
        {"lat": 1, "lon": 1, "elevation": 0.5, "mean": 0.5},
        "Weights of the site characteristics; any numeric column of the stations will do",
    )
    contiguous: bool = setting(True, "Keep each region in one piece")
    column: str | None = setting(
        None, "Your own regions: a column of the stations, or of `polygons`"
    )
    polygons: Input | None = setting(None, "Your own regions, as polygons")
    refine: bool | None = setting(
        None,
        "Move, split and merge until homogeneous; by default, unless you gave the "
        "regions or their count",
    )
    min_gauges: int = setting(7, "The smallest region that is made automatically", ge=1)
    simulations: int = setting(500, "Replicates for H, Z and the bounds", ge=50, le=100_000)


class Growth(Section):
    method: Literal["auto", "regions", "influence", "smooth", "forgex", "gamlss"] = setting(
        "auto", "How growth curves are pooled; `auto` cross-validates the next three"
    )
    distribution: Annotated[str, AfterValidator(_distribution)] = setting(
        "auto",
        "`gev`, `glo`, `gno`, `pe3`, `gpa`, `gum`, `exp`, `gam`, `kap` or `wak`; "
        "`auto` is by Z for regions, and GEV otherwise",
    )
    family: Literal[
        "auto", "logistic", "normal", "gumbel", "gamma", "weibull", "inverse-gaussian", "lognormal"
    ] = setting("auto", "The GAMLSS family; `auto` is by AIC")
    segments: int = setting(5, "Segments of the FORGEX curve", ge=1, le=30)


class Index(Section):
    statistic: Literal["mean", "median"] = setting("mean", "The index rainfall")
    method: Literal["kriging", "ordinary", "idw"] = setting(
        "kriging", "Kriging with an error per gauge, PyKrige's, or inverse distance"
    )
    variogram: Literal["exponential", "spherical", "gaussian"] = setting(
        "exponential", "The model for `ordinary`"
    )


class Idf(Section):
    ratios: Literal[
        "cetesb",
        "brazil",
        "isozones",
        "revised-isozones",
        "bell",
        "bell-local",
        "chen",
        "pfafstetter",
        "equation",
        "table",
        "koutsoyiannis",
    ] = setting("cetesb", "Where durations come from when no recording gauge gives them")
    zone: str | None = setting(None, "The isozone, revised isozone or Bell region")
    zones: Input | None = setting(None, "Polygons of such zones")
    zone_column: str | None = setting(None, "The attribute that names each zone")
    parameters: dict[str, float | list[float]] = setting(
        {}, "The method's coefficients, or the `table` of durations and ratios to 24 h"
    )
    daily_factor: float | None = setting(
        None, "The 24 h depth over the 1-day one; by default, the method's", ge=1, le=2
    )
    as_published: bool = setting(False, "Leave the isozones' inconsistencies in")
    learn: bool = setting(
        True, "Learn short durations from recording gauges; `false` uses the ratios alone"
    )
    scaling_fit: ScalingFit = setting("kruskal-wallis", "How θ and η are fitted")


class Warming(Section):
    rate: Annotated[Any, AfterValidator(checked_rate)] = setting(
        "learned",
        "How fast depths rise with global warming: `learned` from the records, `arr` for "
        "Australian Rainfall and Runoff's rates, or a number in % per °C",
    )
    common: bool | None = setting(
        None,
        "Move old and new records to one climate before mapping them; by default, with `kriging`",
    )
    sums: Inputs = setting(
        [], "The `trend_sums.csv` of an earlier run, to learn the rate from when data are L-moments"
    )


class Gridded(Section):
    files: Inputs = setting([], "NetCDF files or a Zarr store of rainfall")
    variable: str | None = setting(None, "The variable, if there are several")
    units: str | None = setting(None, "Its units, if the file's are missing or wrong")
    stamps: Literal["auto", "start", "end"] = setting("auto", "Which end of its step a time marks")
    totals: Literal["auto", "step", "running"] = setting(
        "auto", "Each step's own rain, or running totals"
    )
    use: Literal["drift", "index", "series"] = setting(
        "drift", "As a drift, as the index field, or as extra series where no gauge is near"
    )
    day_ends: float | None = setting(
        None, "The UTC hour at which sub-daily steps are summed to days", ge=0, le=24
    )
    max_bias: float = setting(
        10, "With `series`, the largest bias in per cent at the nearest gauge", gt=0
    )


def _tile_address(text: str) -> str:
    fields = set(re.findall(r"\{-?(\w*)\}", text)) - {"s", "r"}
    if text and not (re.match(r"https?://\S+$", text) and fields == {"x", "y", "z"}):
        raise InputError(
            "this is not a tile address", "Give a web address with z, x and y in braces"
        )
    return text


class Output(Section):
    durations: DurationList = setting(
        [], "Durations to map; by default, the best observed one, 1h and 24h"
    )
    return_periods: Periods = setting([2, 5, 10, 25, 50, 100], "Return periods to map and tabulate")
    vector_format: Literal["gpkg", "geojson", "shp"] = setting(
        "gpkg", "The format of isohyets, and of a copy of the regions"
    )
    figures: list[Literal["png", "svg", "pdf"]] = setting(
        ["png"], "Formats of the publication figures"
    )
    spreadsheet: Literal["international", "brazilian"] = setting(
        "international", "`brazilian` writes CSV with semicolons and decimal commas"
    )
    tiles: Annotated[str, AfterValidator(_tile_address)] = setting(
        "", "A tile address with {z}, {x} and {y}, for streets under the explorer's map"
    )
    tiles_credit: Text = setting("", "The credit that the tiles' provider asks for")


class Site(Section):
    station: Text | None = setting(None, "The gauge; by default, the one with the longest record")
    lat: float | None = setting(None, "Its latitude, if the files give none", ge=-90, le=90)
    lon: float | None = setting(None, "Its longitude", ge=-360, le=360)
    distribution: str = setting(
        "auto",
        "`auto` joins the gauge to an atlas, or else shrinks a GEV's shape. Or name a candidate "
        "such as `gev`, `gamma3` or `gumbel:likelihood`; or a rule, `anderson-darling` or "
        "`fechine`",
    )
    shape: float | None = setting(None, "A fixed GEV shape k", gt=-1, lt=1)
    series: Literal["annual", "partial"] = setting(
        "annual", "Annual maxima, or peaks over a threshold"
    )
    threshold: float | None = setting(None, "The threshold in mm; by default, CPRM's", gt=0)
    per_year: float | None = setting(None, "Peaks a year, in place of a threshold", gt=0)
    periods: Literal["annual", "partial"] = setting(
        "annual", "The kind of return period: F = 1 − 1/T, or exp(−1/T)"
    )
    model: Literal["separate", "koutsoyiannis"] = setting(
        "separate", "Fit each duration, or all at once"
    )
    position: Literal["weibull", "blom", "cunnane", "gringorten", "hazen"] = setting(
        "gringorten", "The plotting position"
    )
    form: Literal["power", "shifted", "log", "talbot", "pfafstetter", "koutsoyiannis"] = setting(
        "power", "The equation's form"
    )
    objective: Literal["log", "rmse", "percent", "wilken", "weighted"] = setting(
        "log", "What the equation's fit minimises"
    )
    segments: int | None = setting(
        None, "The equation's segments; by default, the fewest within 10 %", ge=1, le=3
    )
    durations: DurationList = setting([], "Durations of the table and equation")
    return_periods: Periods = setting([2, 5, 10, 25, 50, 100], "Their return periods")
    year: int | None = setting(
        None, "The year whose climate they are for; by default, the record's"
    )
    scenario: str | None = setting(
        None, "For a future year: `ssp1-2.6`, `ssp2-4.5`, `ssp3-7.0` or `ssp5-8.5`"
    )
    warming: float | None = setting(
        None, "Global warming in °C above 1850-1900, in place of a year"
    )
    atlas: str = setting(
        "auto",
        "The atlas that the gauge is joined to: a folder, an example or `none`; `auto` is the "
        "study's own, or `brazil` in Brazil",
    )

    @model_validator(mode="after")
    def _check_climate(self) -> Site:
        Climate.of(self.year, self.scenario, self.warming)
        return self
