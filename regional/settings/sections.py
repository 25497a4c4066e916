"""The sections of study.toml that shape an atlas. Each description is the manual's entry."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
)

from regional.idf.rates import checked_rate
from regional.settings.values import (
    DistributionName,
    DurationList,
    Input,
    Inputs,
    Periods,
    ScalingFit,
    Section,
    Text,
    Texts,
    TileAddress,
    setting,
)


class ScreeningSettings(Section):
    keep: Texts = setting(
        [], "Values or gauges to keep, as `station`, `station:year` or `station:year:duration`"
    )
    exclude: Texts = setting(
        [], "Values or gauges to leave out, written the same way; `*:1954-1968` works too"
    )
    automatic: bool = setting(True, "Leave out what is clearly wrong; `false` only flags it")


class AreaSettings(Section):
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


class RegionsSettings(Section):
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


class GrowthSettings(Section):
    method: Literal["auto", "regions", "influence", "smooth", "forgex", "gamlss"] = setting(
        "auto",
        "How growth curves are pooled; `auto` is `smooth`, or `regions` for a kappa or Wakeby",
    )
    distribution: DistributionName = setting(
        "auto",
        "`gev`, `glo`, `gno`, `pe3`, `gpa`, `gum`, `exp`, `gam`, `kap` or `wak`; "
        "`auto` is by Z for regions, and GEV otherwise",
    )
    family: Literal[
        "auto", "logistic", "normal", "gumbel", "gamma", "weibull", "inverse-gaussian", "lognormal"
    ] = setting("auto", "The GAMLSS family; `auto` is by AIC")
    segments: int = setting(5, "Segments of the FORGEX curve", ge=1, le=30)


class IndexSettings(Section):
    statistic: Literal["mean", "median"] = setting("mean", "The index rainfall")
    method: Literal["kriging", "ordinary", "idw"] = setting(
        "kriging", "Kriging with an error per gauge, PyKrige's, or inverse distance"
    )
    variogram: Literal["exponential", "spherical", "gaussian"] = setting(
        "exponential", "The model for `ordinary`"
    )


class IdfSettings(Section):
    ratios: Literal[
        "auto",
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
    ] = setting(
        "auto",
        "Where durations come from when no recording gauge gives them. `auto` is a smooth curve: "
        "in Brazil, of the ratios that the `brazil` atlas learned, and elsewhere of CETESB's",
    )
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


class ClimateSettings(Section):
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


class GriddedSettings(Section):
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


class OutputSettings(Section):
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
    tiles: TileAddress = setting(
        "", "A tile address with {z}, {x} and {y}, for streets under the explorer's map"
    )
    tiles_credit: Text = setting("", "The credit that the tiles' provider asks for")
