"""Reads the files that a study names, into a screened network."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from regional.errors import InputError, notice, some
from regional.io.places import STATION_COLUMNS, read_points, read_stations, same_codes
from regional.io.records import read_records, stations_of
from regional.io.sources import find_files
from regional.io.statistics import read_lmoments, read_maxima
from regional.network.network import FEWEST_GAUGES, Network
from regional.network.quality_control import screen_values, screening_notices, usable_lmoments
from regional.series.durations import parse_duration, sliding_factor
from regional.series.maxima import COLUMNS, annual_maxima, usual_durations
from regional.series.plausibility import EXCLUDED
from regional.series.time_series import Series
from regional.settings.sections import Data
from regional.settings.study import Study
from regional.spatial.grid import Grid
from regional.spatial.terrain import Surface
from regional.spatial.zones import Zones, buffered_hull, inside
from regional.sphere import Plane, unwrap

_HEIGHTS_AGREE_M = 300


@dataclass
class Gathered:
    """A study's tables as they were read, with one spelling of each station's code."""

    stations: pd.DataFrame
    maxima: pd.DataFrame
    lmoments: pd.DataFrame
    records: list[Series]
    notices: list[str]


@dataclass
class Loaded:
    network: Network
    screening: pd.DataFrame
    notices: list[str]
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)


def maxima_of_records(records: list[Series], data: Data, multiday: bool = True) -> pd.DataFrame:
    """Each record's maxima, at those of the wanted durations that its time step can give."""
    wanted, parts = [parse_duration(text) for text in data.durations], []
    for series in records:
        if data.utc_offset is not None:
            series = replace(series, utc_offset=data.utc_offset)
        usual = usual_durations(series, multiday)
        able = [
            d for d in wanted if d.minutes % series.step_min == 0 and (d.fixed or not series.daily)
        ]
        if not any(d.fixed for d in usual):
            able = [d for d in able if not d.fixed]
        if durations := able if wanted else usual:
            parts.append(annual_maxima([series], durations, data.rules()))
    return pd.concat(parts, ignore_index=True) if parts else annual_maxima([])


def _corrected(maxima: pd.DataFrame, data: Data) -> pd.DataFrame:
    """Raise a table's sliding maxima for the clock steps that they were summed from."""
    unknown = pd.Series(np.nan, maxima.index)
    step = maxima.get("step_min", unknown).fillna(
        parse_duration(data.step).minutes if data.step else np.nan
    )
    durations = {text: parse_duration(text) for text in maxima["duration"].unique()}
    steps = (
        maxima["duration"].map({k: np.nan if d.fixed else d.minutes for k, d in durations.items()})
        / step
    )
    if (steps < 1).any():
        cause = f"{maxima['duration'][steps < 1].iloc[0]} is shorter than the step"
        raise InputError(cause, "Correct the step", place="data.step")
    done = maxima.get("factor", unknown).fillna(1)
    factor = steps.map(sliding_factor).where((done == 1) & (data.correction == "weiss")).fillna(1)
    return maxima.assign(depth_mm=maxima["depth_mm"] * factor, factor=done * factor)


def _once(table: pd.DataFrame, keys: list[str], notices: list[str]) -> pd.DataFrame:
    if (again := table.duplicated(keys)).any():
        names = some(table["station"][again].unique())
        notices.append(
            notice(f"{again.sum()} values are given twice, and the first is used: {names}.")
        )
    return table[~again].reset_index(drop=True)


def gather(study: Study, multiday: bool = True) -> Gathered:
    data, notices = study.data, list[str]()

    def read(reader: Any, files: list[Any], *settings: Any) -> Iterator[pd.DataFrame]:
        for given in map(study.path, files):
            for one in [given] if isinstance(given, pd.DataFrame) else find_files([given]):
                table, texts = reader(one, *settings, data.dialect())
                notices.extend(texts)
                yield table

    if not (data.maxima or data.series or data.lmoments):
        raise InputError(
            "there are no rainfall data", "Set maxima, series or lmoments", place="data"
        )
    places = [table.reset_index() for table in read(read_stations, data.stations)]
    maxima = [_corrected(table, data) for table in read(read_maxima, data.maxima, data.duration)]
    lmoments = list(read(read_lmoments, data.lmoments, data.duration))
    records: list[Series] = []
    if data.series:
        records, texts = read_records([study.path(given) for given in data.series], data.dialect())
        notices += texts
        maxima.append(maxima_of_records(records, data, multiday))
        if idle := sorted({series.station for series in records} - set(maxima[-1]["station"])):
            notices.append(notice(f"These records give none of the durations: {some(idle)}."))
        places.append(stations_of(records).reset_index())
    listed = [code for table in places[: len(data.stations)] for code in table["station"]]
    spelling = same_codes(
        listed, *(table["station"].unique() for table in places + maxima + lmoments)
    )

    def joined(tables: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
        table = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=columns)
        if data.durations and "duration" in table:
            table = table[table["duration"].isin([str(parse_duration(d)) for d in data.durations])]
        return table.assign(station=table["station"].map(spelling).astype(str))

    values, given = (
        _once(joined(maxima, COLUMNS), COLUMNS[:3], notices),
        joined(lmoments, COLUMNS[::2]),
    )
    if len(given):
        both = pd.concat([values[COLUMNS[::2]].drop_duplicates(), given]) if len(values) else given
        given = _once(both, COLUMNS[::2], notices).dropna(subset="n").astype({"n": int})
    if (values.get("factor", pd.Series()) > 1).any():
        notices.append(
            notice("Maxima of clock steps were raised to sliding ones by Weiss's factors.")
        )
    # The first table that knows something about a gauge prevails.
    stations = joined(places, ["station", *STATION_COLUMNS]).replace({"name": {"": None}})
    codes = pd.Index(sorted({*values["station"], *given["station"]}), name="station")
    stations = stations[stations["station"].isin(codes)].groupby("station").first().reindex(codes)
    stations = stations.astype(dict.fromkeys(STATION_COLUMNS[1:], float))
    stations["name"] = stations["name"].fillna("").astype(str)
    return Gathered(
        stations, values, given, [replace(s, station=spelling[s.station]) for s in records], notices
    )


def read_zones(study: Study, given: Any, column: str | None) -> Zones | None:
    if given is None:
        return None
    from regional.io.vectors import read_polygons

    shapes = read_polygons(study.path(given), column)
    return Zones(list(shapes), shapes=list(shapes.values()))


def _boundary(study: Study, stations: pd.DataFrame) -> shapely.Geometry:
    lat, lon = stations["lat"].to_numpy(), stations["lon"].to_numpy()
    if (zones := read_zones(study, study.area.boundary, None)) is None:
        return buffered_hull(lat, lon)
    centre = Plane.around(lat, lon).lon
    parts = shapely.transform(zones.shapes, lambda xy: np.c_[unwrap(xy[:, 0], centre), xy[:, 1]])
    boundary = shapely.union_all(shapely.make_valid(parts)).buffer(0)
    if not inside(boundary.envelope.buffer(1), lat, lon).any():
        cause = "no gauge is in or near the boundary"
        raise InputError(
            cause, "Check its CRS, and the signs of the positions", file=study.area.boundary
        )
    return boundary


def _surface(
    study: Study, given: Any, stations: pd.DataFrame, boundary: shapely.Geometry, notices: list[str]
) -> Surface:
    from regional.io.rasters import read_surface

    lat, lon = stations["lat"].to_numpy(), stations["lon"].to_numpy()
    reach = shapely.multipoints(np.c_[unwrap(lon, boundary.centroid.x), lat]).union(
        boundary.envelope
    )
    surface, texts = read_surface(study.path(given), reach.bounds)
    notices += texts
    if (off := np.isnan(surface.sample(lat, lon))).all():
        raise InputError(
            "the raster covers none of the gauges", "Check its CRS and extent", file=given
        )
    if off.any():
        notices.append(notice(f"{off.sum()} gauges lie outside {Path(given).name}."))
    return surface


def _enough(lmoments: pd.DataFrame, log: pd.DataFrame) -> None:
    if (most := lmoments["duration"].value_counts().max() if len(lmoments) else 0) < FEWEST_GAUGES:
        out = log[(log["action"] == EXCLUDED) & log["year"].isna()].drop_duplicates("station")
        reasons = some((f"{row.station} ({row.reason})" for row in out.itertuples()), 3)
        raise InputError(
            f"{most} gauges are usable, and a region needs {FEWEST_GAUGES}"
            + (f"; left out: {reasons}" if reasons else ""),
            "Give positions under stations, lower min_years, or use `regional site` for one gauge",
            place="data",
        )


def load(study: Study) -> Loaded:
    found = gather(study)
    notices, tables = found.notices, {}
    maxima, log = screen_values(found.maxima, found.stations, study.screening, found.lmoments)
    min_years, long_years = study.data.min_years or 1, study.data.long_years
    lmoments, log = usable_lmoments(
        maxima, found.lmoments, log, min_years, study.index.statistic, long_years
    )
    _enough(lmoments, log)
    stations = found.stations[found.stations.index.isin(lmoments["station"])]
    if lost := len(found.stations) - len(stations):
        notices.append(
            notice(f"{lost} of {len(found.stations)} gauges were left out; screening.csv says why.")
        )
    notices += screening_notices(log, lmoments)
    if short := (lmoments["n"] < long_years).sum():
        notices.append(
            notice(
                f"{short} series have under {long_years} years. They count for what they know, "
                "with the region's spread and shape; min_years leaves them out."
            )
        )
    boundary, area = _boundary(study, stations), study.area
    Grid.over(boundary, area.resolution_km, area.crs)  # refuses an impossible map before the fit
    elevation = area.elevation and _surface(study, area.elevation, stations, boundary, notices)
    if elevation:
        gaps = elevation.sample(*stations[["lat", "lon"]].to_numpy().T) - stations["elevation_m"]
        if (usual := gaps.dropna().abs().median()) > _HEIGHTS_AGREE_M:
            notices.append(
                notice(
                    f"The elevation grid is typically {usual:.0f} m off the gauges' heights. "
                    "Check that both are in metres."
                )
            )
    drifts = [_surface(study, given, stations, boundary, notices) for given in area.drift]
    # The index is kriged as a logarithm, so a positive drift is taken as one too.
    drifts = [replace(d, values=np.log(d.values)) if np.nanmin(d.values) > 0 else d for d in drifts]
    if area.places is not None:
        tables["places"], texts = read_points(study.path(area.places), study.data.dialect())
        notices += texts
    network = Network(
        stations,
        lmoments,
        maxima[COLUMNS].merge(lmoments[["station", "duration"]])
        if len(maxima)
        else maxima[COLUMNS],
        boundary,
        elevation or None,
        drifts,
        read_zones(study, study.regions.polygons, study.regions.column),
        read_zones(study, study.idf.zones, study.idf.zone_column),
        long_years,
    )
    if study.gridded.files:
        from regional.network.gridded import with_gridded

        network, tables["gridded"], texts = with_gridded(network, found.records, study)
        notices += texts
    return Loaded(network, log, notices, tables)


def input_files(study: Study) -> list[Path]:
    """Every file that the study reads, itself included."""
    data, area = study.data, study.area
    named = [
        *data.stations,
        *data.maxima,
        *data.series,
        *data.lmoments,
        *area.drift,
        *study.gridded.files,
    ]
    named += [area.boundary, area.elevation, area.places, study.regions.polygons, study.idf.zones]
    paths = [study.path(given) for given in named if isinstance(given, str | os.PathLike)]
    return [*([study.file] if study.file else []), *find_files(paths)]


def checksums(study: Study) -> dict[str, str]:
    """SHA-256 of each input, by its path from the study."""
    found, folder = {}, study.path(".").resolve()
    for path in input_files(study):
        within = path.resolve().is_relative_to(folder)
        name = (
            path.resolve().relative_to(folder).as_posix() if within else "/".join(path.parts[-2:])
        )
        with path.open("rb") as file:
            found[name] = hashlib.file_digest(file, "sha256").hexdigest()
    return found
