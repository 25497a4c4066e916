"""All that a document says about one gauge beside its curves, and record.json, which keeps it."""

from __future__ import annotations

import json
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import pandas as pd

from regional.atlas.schema.texts import as_record, from_record
from regional.errors import InputError
from regional.geography.location import Location
from regional.idf.warming import RECORDS
from regional.network.checksums import input_files
from regional.report.memo.atlas_basis import describe_atlas, gauges_around
from regional.settings.study import Study
from regional.site.comparison import side_by_side
from regional.site.study import SiteStudy

ACCOUNT_FILE = "record.json"
# The estimates are kept at every usual design period, and at enough short ones to draw a curve.
_PERIODS = (1.02, 1.1, 1.25, 1.5, 2, 3, 5, 10, 15, 20, 25, 30, 50, 100, 200, 500, 1000, 10_000)
_ON_THE_MAP = 1.8  # the map's corners are this many times as far as the farthest listed gauge


def _estimates(site: SiteStudy) -> pd.DataFrame:
    periods = sorted({*_PERIODS, *site.settings.return_periods})
    table = side_by_side(site.model, site.atlas, site.model.curves.table(None, periods), RECORDS)
    return table.round(3)


def _neighbours(site: SiteStudy) -> pd.DataFrame:
    if site.atlas is None:
        return pd.DataFrame(columns=["lat", "lon", "recording", "number"])
    gauges = gauges_around(site.atlas, Location(site.model.lat, site.model.lon))
    return gauges[gauges["km"] <= _ON_THE_MAP * gauges["km"][gauges["number"] != ""].max()]


@dataclass(frozen=True)
class GaugeAccount:
    """The parts of a `SiteStudy` of the same names, as plain values and tables.

    `peaks` has each duration's threshold and rate, and `scaling` Koutsoyiannis's θ and η. `files`,
    `source` and `year_start` say where the maxima came from, and `command` what made the study.
    `estimates` are in the climate of the records. `atlas` describes the one that covers the gauge,
    if any, and `neighbours` are its gauges nearby.
    """

    name: str
    chosen: str
    reason: str
    notices: list[str]
    settings: dict[str, Any]
    maxima: pd.DataFrame
    screening: pd.DataFrame
    tests: pd.DataFrame
    fits: pd.DataFrame
    peaks: dict[str, dict[str, float]]
    scaling: dict[str, float]
    estimates: pd.DataFrame
    atlas: dict[str, Any]
    neighbours: pd.DataFrame
    files: list[str]
    source: str
    year_start: str
    command: str

    @classmethod
    def of(cls, site: SiteStudy, study: Study, command: str) -> GaugeAccount:
        if study.file and not command:
            command = f'regional run "{study.file.name}" --out results'
        scaling = {"theta": site.scaling.theta, "eta": site.scaling.eta} if site.scaling else {}
        return cls(
            name=site.name,
            chosen=site.chosen,
            reason=site.reason,
            notices=site.notices,
            settings=site.settings.model_dump(mode="json"),
            maxima=site.maxima,
            screening=site.screening,
            tests=site.tests,
            fits=site.fits,
            peaks={d: {"threshold": p.threshold, "rate": p.rate} for d, p in site.peaks.items()},
            scaling=scaling,
            estimates=_estimates(site),
            atlas=describe_atlas(site.atlas) if site.atlas else {},
            neighbours=_neighbours(site),
            files=[path.name for path in input_files(study) if path != study.file],
            source=study.data.source,
            year_start=str(study.data.year_start) if study.data.series else "",
            command=command,
        )

    def save(self, folder: Path) -> None:
        content = {field.name: _stored(getattr(self, field.name)) for field in fields(self)}
        (folder / ACCOUNT_FILE).write_text(json.dumps(content, default=float), "utf-8")

    @classmethod
    def open(cls, folder: Path) -> GaugeAccount:
        path = folder / ACCOUNT_FILE
        try:
            content = json.loads(path.read_bytes())
            content["reason"] = from_record(content["reason"])
            content["notices"] = [from_record(notice) for notice in content["notices"]]
            for name in ("maxima", "screening", "tests", "fits", "estimates", "neighbours"):
                rows = [[from_record(cell) for cell in row] for row in content[name]["rows"]]
                table = pd.DataFrame(rows, columns=content[name]["columns"], dtype=object)
                # A column of pandas' own strings would forget the notices among the reasons.
                plain = table.columns.difference(["reason"])
                content[name] = table.assign(**table[plain].fillna(float("nan")).infer_objects())
            return cls(**content)
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            cause = "the gauge's record is missing or damaged, and a memorandum must show it"
            raise InputError(cause, "Run `regional site` again", file=path) from None


def _stored(value: Any) -> Any:
    if isinstance(value, pd.DataFrame):
        rows = value.astype(object).where(value.notna(), None).to_numpy().tolist()
        return {"columns": list(value), "rows": _stored(rows)}
    return [_stored(one) for one in value] if isinstance(value, list) else as_record(value)
