"""What the sections of study.toml are made of: kinds of value, and their checks."""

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
)

from regional.errors import InputError
from regional.frequency.distributions import family, non_exceedance
from regional.series.durations import parse_duration


def as_list(value: Any) -> Any:
    """A list, for a setting that may also be given as a single value."""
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


def _tile_address(text: str) -> str:
    fields = set(re.findall(r"\{-?(\w*)\}", text)) - {"s", "r"}
    if text and not (re.match(r"https?://\S+$", text) and fields == {"x", "y", "z"}):
        raise InputError(
            "this is not a tile address", "Give a web address with z, x and y in braces"
        )
    return text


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
DistributionName = Annotated[str, AfterValidator(_distribution)]
TileAddress = Annotated[str, AfterValidator(_tile_address)]
ScalingFit = Literal["kruskal-wallis", "least-squares", "least-absolute"]


def setting(default: Any, description: str, **limits: Any) -> Any:
    """Declare a setting. Its description is its entry in the manual."""
    return Field(default, description=description, **limits)


class Section(BaseModel):
    """A group of settings, which refuses unknown names and numbers that are not finite."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)
