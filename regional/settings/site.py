"""The [[site]] entries of study.toml, each the study of one gauge."""

from __future__ import annotations

from typing import Literal

from pydantic import (
    model_validator,
)

from regional.idf.warming import Climate
from regional.settings.values import (
    DurationList,
    Periods,
    Section,
    Text,
    setting,
)


class SiteSettings(Section):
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
    def _check_climate(self) -> SiteSettings:
        Climate.of(self.year, self.scenario, self.warming)
        return self
