"""The atlas: a fitted study that gives design rainfall at any point, without its inputs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from regional.atlas import codec
from regional.atlas.file import read_atlas, write_atlas
from regional.errors import InputError
from regional.idf.curves import (
    DURATIONS,
    EQUATION_DURATIONS,
    Curves,
    Depths,
    Durations,
    checked_periods,
)
from regional.io.places import check_points, off_land
from regional.model.model import BEYOND, TRUSTED_KM, Field, Model
from regional.parallel import one_thread
from regional.progress import track
from regional.spatial.sites import Sites

if TYPE_CHECKING:
    import xarray as xr

    from regional.model.findings import Findings
    from regional.settings.study import Study

ATLAS_FILE = "atlas.nc"
_POINTS_AT_A_TIME = 10_000


class Atlas:
    """Made by `regional.fit`, or read by `Atlas.open`."""

    def __init__(self, about: dict[str, Any], parts: Mapping[str, bytes]) -> None:
        self._about, self._parts = about, dict(parts)

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> Atlas:
        """Read atlas.nc, or the folder that holds it."""
        file = Path(path)
        return cls(*read_atlas(file / ATLAS_FILE if file.is_dir() else file))

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the atlas to a .nc file, or into a folder. An existing atlas is replaced whole."""
        file = Path(path) if Path(path).suffix == ".nc" else Path(path) / ATLAS_FILE
        if file.exists():
            read_atlas(file)  # anything else is not ours to replace
        file.parent.mkdir(parents=True, exist_ok=True)
        partial = file.with_name(f".{file.name}.{os.getpid()}")
        network = self.findings.network
        try:
            series = network.lmoments.join(
                network.stations[["lat", "lon", "elevation_m"]], on="station"
            )
            write_atlas(partial, self._about, self._parts, series)
            partial.replace(file)
        finally:
            partial.unlink(missing_ok=True)
        return file

    @cached_property
    def model(self) -> Model:
        model = codec.decode(self._parts["model"])
        if len(model.fields[0].record_years):
            return model
        return replace(model, fields=[self._from_format_1(field) for field in model.fields])

    def _from_format_1(self, field: Field) -> Field:
        """Add what a field of format 1 lacks, so that it answers as it did."""
        years = self.findings.network.gauges(field.duration)["n"].to_numpy(float)
        radius = max(TRUSTED_KM, 3 * np.median(field.spacing) if len(years) > 4 else 0)
        return replace(field, record_years=years, trusted_km=np.full(len(years), radius))

    @cached_property
    def findings(self) -> Findings:
        return codec.decode(self._parts["findings"])

    @cached_property
    def study(self) -> Study:
        """The settings that made it."""
        from regional.settings.study import load_study

        return load_study(self._about["settings"])

    @property
    def name(self) -> str:
        return self._about["settings"]["name"]

    @property
    def source(self) -> str:
        return self._about["settings"]["data"]["source"]

    @property
    def version(self) -> str:
        """The version of regional that fitted it."""
        return self._about["version"]

    @property
    def checksums(self) -> dict[str, str]:
        return self._about["checksums"]

    @property
    def growth_method(self) -> str:
        return self._about["growth_method"]

    @property
    def durations(self) -> list[str]:
        """The observed durations, best observed first."""
        return [field.duration for field in self.model.fields]

    @property
    def notices(self) -> list[str]:
        return self._about["notices"] + self.verdicts

    @property
    def verdicts(self) -> list[str]:
        """What the validation found wanting."""
        return self._about.get("verdicts", [])

    @property
    def error_summary(self) -> str:
        """The validated error in one sentence; empty before validation."""
        return self._about.get("error_summary", "")

    @property
    def regions(self) -> pd.DataFrame:
        """Each region's tests and growth curve, by duration."""
        return pd.DataFrame([region.row() for region in self.findings.regions])

    @property
    def stations(self) -> pd.DataFrame:
        """The gauges, with their region, L-moments and D at the best observed duration."""
        network, duration = self.findings.network, self.durations[0]
        table = network.stations[["name", "lat", "lon", "elevation_m"]]
        labels = self.findings.partition.labels_of(table)
        table = table.assign(region=np.array(self.model.zones.names)[labels])
        table = table.join(
            network.gauges(duration)[["duration", "n", "mean", "t", "t3", "t4", "t5"]]
        )
        table.loc[table["n"] < network.long_years, ["t", "t3", "t4", "t5"]] = np.nan
        regions = self.findings.regions_at(duration)
        table["D"] = table.index.map(
            {s: d for region in regions for s, d in region.tests.D.items()}
        )
        table["discordant"] = table.index.isin(
            [s for region in regions for s in region.tests.discordant]
        )
        return table.astype({"n": "Int64"}).reset_index()

    @property
    def screening(self) -> pd.DataFrame:
        """Every flag and exclusion, with its reason."""
        return self.findings.tables["screening"]

    @property
    def validation(self) -> pd.DataFrame | None:
        return self.findings.tables.get("validation")

    def validate(self) -> pd.DataFrame:
        """Measure the error at gauges left out, keep the result in the atlas, and return it."""
        from regional.model.validation import validate

        result = validate(self.model, self.findings.network, self.study, self.growth_method)
        self.findings.tables.update(validation=result.scores, residuals=result.residuals)
        self._parts["findings"] = codec.encode(self.findings)
        self._about |= {"verdicts": result.verdicts, "error_summary": result.summary}
        return result.scores

    def depths(
        self,
        lat: ArrayLike,
        lon: ArrayLike,
        elevation: ArrayLike | None = None,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        usual: str = DURATIONS,
    ) -> Depths:
        """As `idf`, but as arrays."""
        points = _points(lat, lon, elevation)
        sites = self.model.terrain.sites(points["lat"], points["lon"], points["elevation_m"])
        with one_thread():
            return self.model.depths(sites, durations, checked_periods(return_periods), usual)

    def idf(
        self,
        lat: ArrayLike,
        lon: ArrayLike,
        elevation: ArrayLike | None = None,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        names: ArrayLike | None = None,
    ) -> pd.DataFrame:
        """Depth, 90 % interval and intensity at one point or many. Heights are in metres."""
        parts = []
        for points in _batches(_points(lat, lon, elevation, names)):
            found = self.depths(
                points["lat"], points["lon"], points["elevation_m"], durations, return_periods
            )
            zones, sites = self.model.zones, Sites.at(points["lat"], points["lon"])
            region = np.where(
                found.notes[BEYOND][:, 0, 0], "", np.array(zones.names)[zones.locate(sites)]
            )
            table, each = found.table(), found.depth[0].size
            table.insert(6, "region", np.repeat(region, each))
            place = points[["point", "lat", "lon"]].iloc[np.repeat(np.arange(len(points)), each)]
            parts.append(place.reset_index(drop=True).join(table))
        return pd.concat(parts, ignore_index=True)

    def equations(
        self,
        lat: ArrayLike,
        lon: ArrayLike,
        elevation: ArrayLike | None = None,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        names: ArrayLike | None = None,
        form: str = "power",
        objective: str = "log",
        segments: int | None = None,
    ) -> pd.DataFrame:
        """A row for each segment of each point's equation, with its range and errors."""
        rows = []
        for points in _batches(_points(lat, lon, elevation, names)):
            place = points["lat"], points["lon"], points["elevation_m"]
            found = self.depths(*place, durations, return_periods, EQUATION_DURATIONS)
            notes = {text: where.sum(axis=(1, 2)) for text, where in found.notes.items()}
            fitted = zip(
                points[["point", "lat", "lon"]].to_dict("records"),
                found.equations(form, objective, segments),
                strict=True,
            )
            for at, (point, equation) in enumerate(fitted):
                note = [text for text, where in notes.items() if where[at]] + (
                    equation.notices if equation else []
                )
                about: dict[str, Any] = {
                    "basis": " ".join(dict.fromkeys(found.basis[at])),
                    "note": " ".join(note),
                }
                assert found.support is not None
                # An equation is as well supported as its worst duration.
                about |= {
                    "nearest_gauge_km": found.support.km[at].max().round(1),
                    "station_years": int(found.support.years[at].min()),
                }
                rows += [point | row | about for row in (equation.rows() if equation else [{}])]
        table = pd.DataFrame(rows)
        return table[[*table.columns.drop(list(about)), *about]]

    def at(self, lat: float, lon: float, elevation: float | None = None) -> Curves:
        """One point's curves, for its equation, return periods and design storms."""
        return Curves(
            lambda durations, periods, usual: self.depths(
                lat, lon, elevation, durations, periods, usual
            )
        )

    def grid(
        self,
        durations: Durations = None,
        return_periods: ArrayLike | None = None,
        resolution_km: float | None = None,
        crs: str | None = None,
    ) -> xr.Dataset:
        """Maps of depth, bounds, index, region and K, a, b, c; by default, the study's."""
        from regional.atlas.maps import Maps

        return Maps.of(self, durations, return_periods, resolution_km, crs).dataset()

    def __repr__(self) -> str:
        gauges, regions = len(self.model.fields[0].xyz), len(self.model.zones.names)
        return (
            f"<Atlas {self.name!r}: {gauges} gauges, {regions} regions, "
            f"{self.growth_method} growth>"
        )

    def _repr_html_(self) -> str:
        from html import escape

        table = self.regions.query("duration == @self.durations[0]").drop(columns="curve")
        return f"<p>{escape(repr(self)[1:-1])}</p>{table.round(2).to_html(index=False)}"


def _points(
    lat: ArrayLike, lon: ArrayLike, elevation: ArrayLike | None, names: ArrayLike | None = None
) -> pd.DataFrame:
    try:
        columns = np.broadcast_arrays(
            *(np.atleast_1d(np.asarray(v, float)) for v in (lat, lon, elevation))
        )
        points = pd.DataFrame(dict(zip(("lat", "lon", "elevation_m"), columns, strict=True)))
    except ValueError:
        raise InputError(
            "lat, lon and elevation do not pair up", "Give numbers, or lists of one length"
        ) from None
    if points.empty:
        raise InputError("there are no points", "Give at least one")
    check_points(points["lat"], points["lon"])
    if (odd := off_land(points["elevation_m"].to_numpy())).any():
        raise InputError(
            f"no land is at {points['elevation_m'][odd].iloc[0]:g} m",
            "Give metres, or no elevation",
        )
    return points.assign(
        point=np.arange(1, len(points) + 1).astype(str) if names is None else np.atleast_1d(names)
    )


def _batches(points: pd.DataFrame) -> Any:
    starts = range(0, len(points), _POINTS_AT_A_TIME)
    return track([points.iloc[a : a + _POINTS_AT_A_TIME] for a in starts], "Estimating")
