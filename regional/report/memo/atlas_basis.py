"""What a memorandum says of an atlas: its records, its method and its measured error."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from regional.atlas.atlas import Atlas
from regional.geography.location import Location
from regional.language import Translator
from regional.messages import message
from regional.model.model import Model
from regional.network.network import CELL_PREFIX
from regional.report.document.blocks import Block, Paragraph, Table
from regional.report.memo.wording import DISTRIBUTIONS, ratios_named
from regional.series.durations import parse_duration
from regional.spatial.sites import Sites
from regional.sphere import cartesian

# How many of the nearest gauges are listed: daily ones, then recording ones.
_LISTED = {False: 6, True: 3}

# The bundled atlases end their credit so. Every document says the same under its warnings.
_NO_STANDARD = "This example is no official design standard."

_GROWTH = {
    "smooth": message(
        "The growth curve's spread and skewness are the gauges' L-moment ratios, interpolated to "
        "the place."
    ),
    "influence": message(
        "The growth curve is a generalized extreme value (GEV) distribution, fitted to the pooled "
        "L-moments of the gauges around the place: its region of influence (Burn 1990)."
    ),
    "regions": message(
        "The growth curve is that of the place's region, fitted to the pooled L-moments of the "
        "region's gauges."
    ),
    "forgex": message(
        "The growth curve is drawn through the pooled maxima of the place's region, by the method "
        "of Reed et al. (1999)."
    ),
    "gamlss": message(
        "The growth curve is a regression on the pooled maxima of the place's region, by the "
        "method of Rigby and Stasinopoulos (2005)."
    ),
}


def _series(atlas: Atlas) -> pd.DataFrame:
    """The atlas's series, each marked as of a recording gauge or of a daily one."""
    series = atlas.findings.network.lmoments
    sliding = {text: not parse_duration(text).fixed for text in series["duration"].unique()}
    return series.assign(recording=series["duration"].map(sliding).astype(bool))


def gauges_around(atlas: Atlas, place: Location) -> pd.DataFrame:
    """Every gauge with its record and its distance in `km`. The nearest have a `number`."""
    records = (
        _series(atlas)
        .sort_values(["recording", "n"])
        .groupby("station")[["recording", "n", "first", "last"]]
        .last()
    )
    gauges = atlas.findings.network.stations[["name", "lat", "lon"]].join(records, how="inner")
    apart = cartesian(gauges["lat"], gauges["lon"]) - cartesian(place.lat, place.lon)
    gauges = gauges.assign(km=np.linalg.norm(apart, axis=1)).sort_values("km")
    listed = gauges.groupby("recording").cumcount() < gauges["recording"].map(_LISTED)
    gauges["number"] = listed.cumsum().astype(str).where(listed, "")
    return gauges.reset_index(names="station")


def _period(first: float, last: float, known: bool) -> str:
    return f"{first:.0f}–{last:.0f}" if known else "–"


def _records_table(atlas: Atlas, known: bool, _: Translator) -> Table:
    series = _series(atlas)
    by_duration = series.groupby("duration").agg(
        gauges=("n", "size"), years=("n", "sum"), first=("first", "min"), last=("last", "max")
    )
    by_duration = by_duration.loc[sorted(by_duration.index, key=parse_duration)]
    rows = []
    for (gauges, years, first, last), own in by_duration.groupby(list(by_duration), sort=False):
        durations = _.duration("; ".join(own.index))
        counts = [_("{count:,}", count=int(count)) for count in (gauges, years)]
        rows.append([durations, *counts, _period(first, last, known)])
    heads = [_("Recorded durations"), _("Gauges"), _("Station-years"), _("Period")]
    note = _("Station-years are the years of record of all the gauges, added up.")
    return Table(_("The series of annual maxima in the atlas."), heads, rows, note=note)


def nearest_table(gauges: pd.DataFrame, known: bool, _: Translator) -> Table:
    """The numbered ones of `gauges_around`, with their periods if those are `known`."""
    rows = []
    for gauge in gauges[gauges["number"] != ""].to_dict("records"):
        code = gauge["station"]
        kind = _("recording") if gauge["recording"] else _("daily")
        if str(code).startswith(CELL_PREFIX):
            code, kind = "–", _("grid cell")
        name = "" if pd.isna(gauge["name"]) else gauge["name"]
        record = _.number(gauge["n"]), _period(gauge["first"], gauge["last"], known)
        rows.append([gauge["number"], str(code), name, kind, _.number(gauge["km"], 1), *record])
    heads = [_("No."), _("Code"), _("Name"), _("Kind"), _("Distance (km)"), _("Years"), _("Period")]
    note = _("Farther gauges also count, with less weight.")
    return Table(_("The gauges nearest to the place."), heads, rows, (1, 2, 3), note=note)


def describe_atlas(atlas: Atlas) -> dict[str, Any]:
    """What a document needs to credit an atlas, as plain values that a gauge's study can keep."""
    about = {"name": atlas.name, "source": atlas.source, "version": atlas.version}
    return about | {"years_known": atlas.model.climate.years_known}


def credit(about: dict[str, Any], _: Translator) -> Paragraph:
    """Whose records the atlas of `describe_atlas` holds."""
    name = _("The atlas is “{name}”.", name=_.study_text(about["name"]))
    source = _.study_text(about["source"])
    if about["source"].endswith(_NO_STANDARD):
        source = source.rpartition(". ")[0] + "."
    return Paragraph(f"{name} {source}".strip())


def provenance(about: dict[str, Any], _: Translator) -> tuple[str, str]:
    """The line that identifies the atlas of `describe_atlas`."""
    name, version = _.study_text(about["name"]), about["version"]
    return _("Atlas"), _("{name}, fitted with version {version}", name=name, version=version)


def data_blocks(atlas: Atlas, gauges: pd.DataFrame, _: Translator) -> list[Block]:
    """The atlas's credits, its series, and the nearest of `gauges_around`."""
    about = describe_atlas(atlas)
    known = about["years_known"]
    return [credit(about, _), _records_table(atlas, known, _), nearest_table(gauges, known, _)]


def _region(atlas: Atlas, place: Location, _: Translator) -> str:
    """A sentence on the region's curve and its test of homogeneity."""
    zones = atlas.model.zones
    name = zones.names[zones.locate(Sites.at([place.lat], [place.lon]))[0]]
    table = atlas.regions
    row = table[(table["region"] == name) & (table["duration"] == atlas.durations[0])].iloc[0]
    text = _("By the heterogeneity test, that region is: {result}.", result=_.label(row["verdict"]))
    family = row["curve"].partition("(")[0].lower()
    if family in DISTRIBUTIONS:
        text += " " + _("Its distribution is: {name}.", name=DISTRIBUTIONS[family])
    return text


def _index(atlas: Atlas, _: Translator) -> str:
    """How the index rainfall reaches a place without a gauge."""
    study = atlas.study
    text = _(
        "The index rainfall is interpolated between the gauges by kriging, which gives more "
        "weight to near gauges and to long records."
    )
    if study.index.method == "ordinary":
        text = _("The index rainfall is interpolated between the gauges by ordinary kriging.")
    elif study.index.method == "idw":
        text = _("The index rainfall is interpolated between the gauges by inverse distance.")
    if study.gridded.files:
        text += " " + _("It also draws on a grid of rainfall.")
    return text


def _over_duration(model: Model, _: Translator) -> str:
    """How the present model ties its durations together."""
    text = _(
        "The index, the spread and the skewness each follow one smooth curve over duration, fitted "
        "to all the recorded durations. Records of different years are first brought to one "
        "climate, that of the most recent."
    )
    if model.named:
        text += " " + _("At the recorded durations, the method named above overrules that curve.")
    if not model.ratios.named:
        return (
            text
            + " "
            + _(
                "Where no gauge nearby records a duration, the curve follows the usual ratios "
                "between durations."
            )
        )
    source = ratios_named(model.ratios.methods[0].name)
    return text + " " + _("Durations beyond the recorded ones come from {source}.", source=source)


def method_blocks(atlas: Atlas, place: Location, _: Translator) -> list[Block]:
    """How the atlas gives a depth where there is no gauge."""
    growth = _(_GROWTH[atlas.growth_method])
    if atlas.growth_method not in ("smooth", "influence"):
        growth += " " + _region(atlas, place, _)
    return [
        Paragraph(
            _(
                "The atlas follows regional frequency analysis (Hosking and Wallis 1997). A depth "
                "is the product of the index rainfall, which is the typical annual maximum at the "
                "place, and a growth factor, which rises with the return period."
            )
        ),
        Paragraph(
            _index(atlas, _)
            + f" {growth} "
            + _("L-moments are statistics of a series that one extreme year disturbs little.")
        ),
        *([Paragraph(_over_duration(atlas.model, _))] if isinstance(atlas.model, Model) else []),
    ]
