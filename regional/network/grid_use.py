"""Puts gridded rainfall to use in a study: as a drift, as the index, or as extra series."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from regional.arrays import Array
from regional.errors import InputError
from regional.io.gridded import Cube, open_gridded
from regional.messages import message
from regional.network.area import extent
from regional.network.gridded import cell_maxima, cells_at, compare_days, series_at, skill, to_days
from regional.network.network import CELL_PREFIX, Network
from regional.network.usable_series import usable_lmoments
from regional.notices import study as study_notices
from regional.series.durations import DAY, Duration, parse_duration
from regional.series.quality_log import as_log
from regional.series.time_series import Series
from regional.series.years import Rules
from regional.settings.sections import GriddedSettings
from regional.settings.study import located
from regional.spatial.terrain import Surface
from regional.spatial.zones import inside, spacing_km
from regional.sphere import KM_PER_DEGREE, cartesian, nearest

_DEGREES_PER_HOUR = 15
_LEAST_MEAN_MM = 0.1  # keeps the logarithm of a rainless cell finite


def _gauge_day_end(cube: Cube, network: Network, rules: Rules) -> float:
    """The UTC hour of the grid's step that is nearest the gauges' daily reading."""
    offset = rules.utc_offset
    if offset is None:
        offset = round(network.boundary.centroid.x / _DEGREES_PER_HOUR)
    return round((rules.reading_hour - offset) * 60 / cube.step_min) * cube.step_min / 60


def _log_mean_maxima(maxima: xr.DataArray, least_years: int) -> Surface:
    """The logarithm of each cell's mean annual maximum, where it has enough years."""
    years = maxima.count("year").to_numpy()
    if years.max() < least_years:
        cause = message(
            "the grid has {years} complete years, and {needed} are needed",
            years=years.max(),
            needed=least_years,
        )
        raise InputError(cause, "Give a longer record", place="gridded.files")
    means = np.where(years >= least_years, maxima.sum("year") / years.clip(1), np.nan)
    dy = float(np.diff(maxima["lat"]).mean())
    dx = float(np.diff(maxima["lon"]).mean())
    west = float(maxima["lon"][0]) - dx / 2
    north = float(maxima["lat"][-1]) + dy / 2
    return Surface(np.log(means.clip(_LEAST_MEAN_MM))[::-1], west, north, dx, dy)


def _compare_maxima(maxima: xr.DataArray, network: Network, duration: str) -> pd.DataFrame:
    """The grid's skill at each gauge, where only annual maxima can be compared."""
    gauges = network.series(duration).pivot(index="year", columns="station", values="depth_mm")
    gauges = gauges.reindex(maxima["year"].to_numpy())
    cells = maxima.to_numpy()
    return pd.DataFrame(
        [
            {"station": code, "compared": "annual maxima"}
            | skill(gauges[code].to_numpy(float), cells[:, row, column])
            for code, row, column in zip(*cells_at(maxima, network.stations), strict=True)
            if code in gauges
        ]
    )


def _cells_in_gaps(
    maxima: xr.DataArray, cell_km: float, network: Network, gauge_xyz: Array, scores: pd.DataFrame
) -> xr.DataArray:
    """Cells at the gauges' spacing, far from any gauge, whose nearest compared gauge passed."""
    gap_km = max(float(np.median(spacing_km(gauge_xyz))), cell_km)
    every = round(gap_km / cell_km)
    cells = maxima[:, ::every, ::every].stack(cell=("lat", "lon"))
    lat, lon = cells["lat"].to_numpy(), cells["lon"].to_numpy()
    xyz = cartesian(lat, lon)
    judges = network.stations.loc[scores["station"]]
    judge = nearest(cartesian(judges["lat"], judges["lon"]), xyz)[1][:, 0]
    far = nearest(gauge_xyz, xyz)[0][:, 0] > gap_km
    return cells[:, scores["passed"].to_numpy()[judge] & far & inside(network.boundary, lat, lon)]


def _with_cells_as_gauges(
    network: Network, maxima: xr.DataArray, log_mean: Surface, scores: pd.DataFrame
) -> tuple[Network, str]:
    """The network with cells in its gaps as extra series, raised to the gauges' level."""
    if scores.empty or scores["bias_pct"].isna().all():
        raise InputError(
            "no gauge shares years with the grid, so its bias is unknown", 'Set use = "drift"'
        )
    duration = maxima.attrs["duration"]
    gauges = network.gauges(duration)
    lat, lon = gauges["lat"].to_numpy(), gauges["lon"].to_numpy()
    factor = np.exp(np.nanmean(np.log(gauges["mean"]) - log_mean.sample(lat, lon)))
    compared = scores.dropna(subset="bias_pct")
    cell_km = log_mean.dy * KM_PER_DEGREE
    cells = _cells_in_gaps(maxima, cell_km, network, cartesian(lat, lon), compared)

    places = pd.DataFrame({"name": "", "lat": cells["lat"].data, "lon": cells["lon"].data})
    codes = [f"{CELL_PREFIX}{cell.lat:.3f},{cell.lon:.3f}" for cell in places.itertuples()]
    places.index = pd.Index(codes, name="station")
    years = pd.Index(cells["year"], name="year")
    depths = pd.DataFrame(cells.to_numpy().astype(float) * factor, years, places.index)
    added = depths.stack().dropna().rename("depth_mm").reset_index().assign(duration=duration)
    lmoments = usable_lmoments(added, network.lmoments[:0], as_log([]), network.long_years)[0]
    places = places.loc[lmoments["station"]]
    if len(places):
        added = added[added["station"].isin(places.index)]
        network = replace(
            network,
            stations=pd.concat([network.stations, places.rename_axis("station")]),
            lmoments=pd.concat([network.lmoments, lmoments], ignore_index=True),
            maxima=pd.concat([network.maxima, added], ignore_index=True),
        )
    return network, study_notices.GRID_CELLS_AS_SERIES(count=len(places), factor=factor)


def with_gridded(
    network: Network, series: list[Series], settings: GriddedSettings, rules: Rules, folder: Path
) -> tuple[Network, pd.DataFrame, list[str]]:
    """The network with the grid put to its use, the grid's skill at each gauge, and notices."""
    files = [located(given, folder) for given in settings.files]
    bounds = extent(network.stations, network.boundary)
    cube = open_gridded(
        files, settings.variable, settings.units, bounds, settings.stamps, settings.totals
    )
    day_ends = settings.day_ends
    if day_ends is None:
        day_ends = _gauge_day_end(cube, network, rules)
    days = to_days(cube, day_ends)

    duration = parse_duration(network.durations()[0])
    if not duration.fixed and cube.step_min == DAY:  # a daily grid has no sliding windows
        duration = Duration(np.ceil(duration.minutes / DAY) * DAY, True)
    maxima = cell_maxima(days if duration.fixed else cube, duration, rules)
    log_mean = _log_mean_maxima(maxima, network.long_years)

    scores = pd.DataFrame()
    if series:
        scores = compare_days(series_at(days, network.stations), series, rules)
    if scores.empty:
        scores = _compare_maxima(maxima, network, str(duration))
    notices = list(cube.notices)
    if len(scores):
        scores["passed"] = scores["bias_pct"].abs() <= settings.max_bias
        passed = scores["passed"].sum()
        notices.append(
            study_notices.GRID_BIAS(limit=settings.max_bias, passed=passed, count=len(scores))
        )

    if settings.use != "series":
        return replace(network, drifts=[*network.drifts, log_mean]), scores, notices
    network, added = _with_cells_as_gauges(network, maxima, log_mean, scores)
    return network, scores, [*notices, added]
