"""The [data] section of study.toml: which files to read, how, and which years to use."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from regional.io.dialect import Dialect
from regional.series.months import Season, runs_in, season_of
from regional.series.years import Rules
from regional.settings.values import (
    DurationList,
    DurationText,
    Inputs,
    Section,
    Text,
    Texts,
    setting,
)

USUAL_LONG_YEARS = 10  # the customary least record for L-moment ratios
FEWEST_YEARS_FOR_RATIOS = 5  # the fifth L-moment needs five values


class DataSettings(Section):
    stations: Inputs = setting(
        [], "Tables or vector files of gauge positions; an inventory will do"
    )
    maxima: Inputs = setting([], "Tables of annual maxima")
    series: Inputs = setting([], "Raw records: files, folders, patterns or archives")
    lmoments: Inputs = setting([], "Tables of L-moments")
    monthly_maxima: Inputs = setting(
        [], "Tables of each month's maximum, for seasons; a month that is absent is unknown"
    )
    monthly_statistics: Inputs = setting([], "Tables of statistics that stand in for those")
    source: str = setting("", "Credit and period of the data, shown with the results")
    duration: DurationText | None = setting(None, "The duration of tables that do not name one")
    step: DurationText | None = setting(
        None, "The clock step behind a table's sliding maxima, if they are uncorrected"
    )
    durations: DurationList = setting([], "Durations to use; by default, all that the data give")
    min_years: int | None = setting(
        None,
        "The shortest record that is used; by default, an atlas uses all, and `site` needs 10, "
        "or at the least 5",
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
    months: list[int] = setting(list(range(1, 13)), "Take maxima from these months of raw records")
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
    totals: Literal["auto", "step", "running", "moving"] = setting(
        "auto", "Each step's own rain, running totals, or moving sums"
    )
    tip: float | None = setting(None, "The mm of one tip, for files that list or count tips", gt=0)
    flags: Texts = setting([], "What a file's flags mean, as in `4=total`")
    presumed_zeros: bool = setting(False, "Take NOAA's presumed zeros as dry days")
    dry: Texts = setting([], "What stands for no rain: `blank`, `dash`, `absent` or `none`")
    encoding: str | None = setting(None, "The code page of text that is not Unicode")

    @property
    def long_years(self) -> int:
        """The years from which a record's own spread and shape are used."""
        if self.min_years is None or self.min_years < FEWEST_YEARS_FOR_RATIOS:
            return USUAL_LONG_YEARS
        return self.min_years

    @property
    def site_years(self) -> int:
        """The years that the study of one gauge needs."""
        return max(self.min_years or USUAL_LONG_YEARS, FEWEST_YEARS_FOR_RATIOS)

    @property
    def season(self) -> Season | None:
        """The months from which maxima are taken; None for the whole year."""
        return season_of(self.rules().months)

    def rules(self) -> Rules:
        chosen = self.model_dump(include=set(Rules.__dataclass_fields__))
        chosen["months"] = tuple(self.months)
        if self.completeness == "auto":
            chosen["completeness"] = "storms"
        rules = Rules(**chosen)
        season = season_of(rules.months)
        if season and self.year_start == 1 and {12, 1} <= set(season):
            # The year opens with a season that crosses January, so that none is cut in two.
            return replace(rules, year_start=runs_in(season)[-1][0])
        return rules

    def dialect(self) -> Dialect:
        return Dialect(**self.model_dump(include=set(Dialect.__dataclass_fields__)))
