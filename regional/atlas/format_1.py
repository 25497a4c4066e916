"""Reads the atlases and gauge studies of format 1, for the frozen evaluator.

That format is compressed JSON: a list of objects, each a class name of release 1.0 and its fields
in order. Its warnings are English sentences. Only the classes listed here are ever built.
"""

from __future__ import annotations

import base64
import hashlib
import json
import re
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely

from regional.atlas.contents import About, PartsInMemory
from regional.atlas.netcdf import ChecksumError
from regional.frequency.distributions import Distribution
from regional.idf import disaggregation as ratios
from regional.idf.ratios import Ratios
from regional.legacy.anchored import Anchored, AnchoredGrowth
from regional.legacy.field import Field
from regional.legacy.model import OldModel
from regional.messages import Message, message
from regional.model.climate import climate_of_old_atlas
from regional.model.findings import Findings, Partition, Region
from regional.network.network import Network
from regional.notices import study as study_notices
from regional.regions.bounds import GrowthError
from regional.regions.dependence import Correlation, Dependence
from regional.regions.empirical import Forgex, Gamlss
from regional.regions.heterogeneity import Heterogeneity, RegionalTests
from regional.spatial.covariance import Covariance
from regional.spatial.growth import RatioGrowth, RegionGrowth
from regional.spatial.kriging import Kriging
from regional.spatial.ordinary import Ordinary
from regional.spatial.patches import PatchKriging
from regional.spatial.scaled_drift import ScaledDrift
from regional.spatial.sites import Sites
from regional.spatial.terrain import Covariate, Surface, Terrain
from regional.spatial.weighting import Weighted
from regional.spatial.zones import Zones
from regional.sphere import Plane

if TYPE_CHECKING:
    import h5py

# Format 1 trusted every gauge of a duration alike: this far, or three median spacings.
_TRUSTED_KM = 200


def _field(duration: str, index: Any, growth: Any, xyz: Any, spacing: Any, years: Any) -> Field:
    """The years of each record are in the findings, so `read_atlas` adds them."""
    radius = max(_TRUSTED_KM, 3 * np.median(spacing)) if len(xyz) > 4 else _TRUSTED_KM
    trusted = np.full(len(xyz), float(radius))
    return Field(duration, xyz, spacing, years, np.empty(0), index, growth, trusted)


# Each class by its stored name, and what builds today's from its fields in their stored order.
_BUILDERS: dict[str, Callable[..., Any]] = {
    "Plane": Plane,
    "Distribution": Distribution,
    "GrowthError": GrowthError,
    "Correlation": Correlation,
    "Records": Dependence,
    "Forgex": Forgex,
    "Gamlss": Gamlss,
    "Heterogeneity": Heterogeneity,
    "RegionalTests": RegionalTests,
    "Anchored": Anchored,
    "ScaledDrift": ScaledDrift,
    "Covariance": Covariance,
    "AnchoredGrowth": AnchoredGrowth,
    "RatioGrowth": RatioGrowth,
    "RegionGrowth": RegionGrowth,
    "Kriging": Kriging,
    "Ordinary": Ordinary,
    "PatchKriging": PatchKriging,
    "Sites": Sites,
    "Covariate": Covariate,
    "Surface": Surface,
    "Terrain": Terrain,
    "Weighted": Weighted,
    "Zones": Zones,
    "Bell": ratios.Bell,
    "Cetesb": ratios.Cetesb,
    "Chen": ratios.Chen,
    "Isozone": ratios.Isozone,
    "LocalBell": ratios.LocalBell,
    "Pfafstetter": ratios.Pfafstetter,
    "PowerShape": ratios.PowerShape,
    "RatioTable": ratios.RatioTable,
    "RevisedIsozone": ratios.RevisedIsozone,
    "ScalingShape": ratios.ScalingShape,
    "Ratios": Ratios,
    "Field": _field,
    "Model": lambda *fields: fields,
    "Network": Network,
    "Partition": Partition,
    "Region": Region,
    "Findings": Findings,
    "SiteModel": lambda *fields: fields,
}


def _column(stored: Any) -> Any:
    if not isinstance(stored, dict):
        return stored
    if "whole" in stored:
        return pd.array(stored["whole"], "Int64")
    return np.array([*stored["texts"], None], object)[stored["codes"]]


def _value(stored: Any, objects: list[Any]) -> Any:
    """A plain value, or one tagged with its kind. `objects` are those built so far."""
    if not isinstance(stored, dict):
        return stored
    ((kind, content),) = stored.items()
    if kind == "object":
        return objects[content]
    if kind == "array":
        dtype, shape, data = content
        return np.frombuffer(base64.b64decode(data), dtype).reshape(shape)
    if kind == "table":
        index, columns = content[0], _value(content[1], objects)
        table = pd.DataFrame({name: _column(column) for name, column in columns.items()})
        return table.set_index(index) if index else table
    if kind == "shape":
        return shapely.from_wkb(base64.b64decode(content))
    if kind == "dict":
        return {key: _value(item, objects) for key, item in content.items()}
    items = [_value(item, objects) for item in content]
    return tuple(items) if kind == "tuple" else items


def _decode(data: bytes) -> Any:
    stored = json.loads(zlib.decompress(data))
    objects: list[Any] = []
    for name, fields in stored["objects"]:
        values = {key: _value(item, objects) for key, item in fields.items()}
        if "notices" in values:
            values["notices"] = _notices(values["notices"])
        objects.append(_BUILDERS[name](*values.values()))
    return _value(stored["root"], objects)


def read_atlas(file: h5py.File) -> tuple[About, PartsInMemory]:
    """The atlas in an open file."""
    text = file.attrs["about"]
    packed = [file[name][:].tobytes() for name in ("model", "findings")]
    if hashlib.sha256(b"".join([text.encode(), *packed])).hexdigest() != file.attrs["sha256"]:
        raise ChecksumError
    (terrain, stored_fields, zones, assumed), findings = map(_decode, packed)
    fields = [
        replace(field, record_years=findings.network.gauges(field.duration)["n"].to_numpy(float))
        for field in stored_fields
    ]
    log = findings.tables["screening"]
    log["reason"] = pd.Series(_notices(log["reason"]), log.index, object)
    stored = json.loads(text)
    about = About(
        stored["version"],
        stored["settings"],
        stored["checksums"],
        stored["growth_method"],
        _notices(stored["notices"]),
        _notices(stored.get("verdicts", [])),
        _recognised(stored.get("error_summary", "")),
    )
    climate = climate_of_old_atlas(findings.network.lmoments, len(findings.network.maxima) > 0)
    return about, PartsInMemory(OldModel(terrain, fields, zones, assumed, climate), findings)


def read_site(stored: dict[str, Any]) -> tuple[Any, ...]:
    """From the content of a site.json: station, lat, lon, years, durations, distributions,
    factors, deviations, ratios, and whether its return periods are of a partial series.
    """
    return _decode(base64.b64decode(stored["model"]))


def _notices(sentences: Any) -> list[str]:
    return [study_notices.STORED_SENTENCE(sentence=_recognised(sentence)) for sentence in sentences]


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    """Each sentence as a pattern, the longest and so the most exact first."""
    return [
        (re.compile(re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.*?)", re.escape(template)), re.S), template)
        for template in sorted(_SENTENCES, key=len, reverse=True)
    ]


@cache
def _recognised(sentence: str) -> str:
    """The same words as a message, so that a report can show them in its language."""
    for pattern, template in _patterns():
        if found := pattern.fullmatch(sentence):
            values = {name: _quoted(value) for name, value in found.groupdict().items()}
            return Message(str(template), values)
    return sentence


def _quoted(value: str) -> str:
    """A value in a sentence: a decimal number, another sentence, or the user's own text."""
    if found := re.fullmatch(r"-?(?:0|[1-9]\d{0,5})\.(\d{1,6})", value):
        return Message(f"{{number:.{len(found[1])}f}}", {"number": float(value)})
    return _recognised(value)


# Every sentence that an atlas of format 1 can hold.
_SENTENCES = (
    message("The isozone ratios are held constant beyond their return periods."),
    message(
        "The published isozone ratios were mended so that depth rises with return period and "
        "intensity falls with duration."
    ),
    message("A published ratio was mended so that depth rises with duration."),
    message("{a} is read as inches, for its two decimals; units (--units) overrules that."),
    message("The grid has one time step, which is taken as a day."),
    message("{a} time steps of the grid are missing."),
    message("daily readings, which do not slide"),
    message("no station code"),
    message("{a}: {b} impossible heights are ignored, from line {c}."),
    message("{a}: {b} readings such as {c} (line {d}) count as missing."),
    message("{a} looks like a running total. Each line must hold only its own rain."),
    message("{a} reads {b} mm {c} times. If that means no reading, list it under missing."),
    message("{a} has no CRS, and is read as longitude and latitude."),
    message("{a} was averaged over blocks of {b} cells a side."),
    message("{a}: {b} cells such as {c} count as missing."),
    message("{a} has no reading for {b}."),
    message("Skipped {a}"),
    message("Skipped {a} HidroWeb files that hold no rainfall."),
    message("a footer"),
    message("{a}: only the sheet '{b}' was read."),
    message("no depth"),
    message("{a}: {b} repeated lines count once."),
    message("{a}: rainfall is read from '{b}', not {c}."),
    message("{a}: lines left out ({b}): {c}."),
    message("No three-parameter distribution passes Z, so {a} is used."),
    message("No {a} has these ratios, so another distribution is used."),
    message("The chosen {a} fails the test: Z = {b}."),
    message("No Wakeby has these ratios, so the curve is a generalized Pareto."),
    message("Discordancy needs {a} gauges, and there are {b}."),
    message(
        "The ratios lie above the generalized logistic line, where no kappa exists, so H and Z "
        "were simulated from the generalized logistic."
    ),
    message("Discordancy is undefined, because the gauges' ratios lie in one plane."),
    message(
        "The L-kurtosis is too low for a kappa, so H and Z were simulated from the generalized "
        "Pareto."
    ),
    message("Unusually high or low series are in use. Check their units: {a}."),
    message("Series far from their neighbours' level were left out: {a}."),
    message("its usual maximum is {a} times its neighbours'"),
    message("its usual maximum, {a} mm, is rare in any climate"),
    message("the window has a gap, so the depth is a lower bound"),
    message("a doubtful or accumulated reading of {a} mm is left out"),
    message("the agency marks the reading as estimated or doubtful"),
    message("the depth is negative or beyond the world record"),
    message("the depth is {a} times the gauge's median, and no neighbour supports it"),
    message("the depth is below that of {a}, {b} mm"),
    message("the gauge has no position"),
    message("the position is latitude 0, longitude 0"),
    message("the position is not on the globe"),
    message("latitude and longitude look swapped, or a sign is lost"),
    message("it stands at the same place as {a}"),
    message("the depth is {a} times the gauge's median"),
    message("three or more years in a row have this same depth"),
    message("{a} of its {b} maxima are the same as at {c}"),
    message("the nearest gauge is {a} km away"),
    message(
        "The files of {a} disagree on {b} readings; those of the file that ends last are used."
    ),
    message(
        "The correlation between gauges is assumed, since there are too few common years "
        "to compare."
    ),
    message("{a} values are given twice, and the first is used: {b}."),
    message("Maxima of clock steps were raised to sliding ones by Weiss's factors."),
    message("{a} gauges lie outside {b}."),
    message("{a} of {b} gauges were left out; screening.csv says why."),
    message("These records give none of the durations: {a}."),
    message(
        "The elevation grid is typically {a} m off the gauges' heights. Check that both are in "
        "metres."
    ),
    message("Possibly heterogeneous regions (1 ≤ H < 2): {a}."),
    message("Heterogeneous regions (H ≥ 2): {a}."),
    message("Region {a}: {b}"),
    message("Some durations rest on the {a} ratios, which were made for Brazil."),
    message("{a} gauges are in none of the given regions, and join the nearest: {b}."),
    message("{a} grid cells serve as extra series, multiplied by {b} to match the gauges."),
    message("The grid is within {a} % of {b} of {c} gauges."),
    message("{a} annual maxima were left out; screening.csv says why."),
    message("{a} % of the year is missing"),
    message("the study's settings leave it out"),
    message("the record has {a} years, and {b} are needed"),
    message("every year has the same depth"),
    message("the L-moments are missing or impossible"),
    message("most years have no rain, so the median is no index"),
    message(
        "At {a} gauges left out in turn, {duration} depths differ from the gauges' own by {c} % on "
        "average (inverse distance: {d} %), and the 90 % intervals hold {e} % of them."
    ),
    message("The map is flat: at {a} it is no better than one value for the whole area."),
    message("In spatial blocks the estimate loses to the baseline {a}."),
    message("The 90 % intervals held only {a} % of the gauges left out."),
    message("At {a} the estimate loses to the baseline {b}."),
    message("idw"),
    message("nearest"),
    message("ordinary-kriging"),
    message("network-mean"),
)
