"""Gridded rainfall beside gauges: its maxima, skill, and use in a study (Basso 2019, 4.5)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely
import xarray as xr

from regional.arrays import Array
from regional.errors import InputError, notice
from regional.io.gridded import Cube, open_gridded
from regional.network.network import CELL_PREFIX, Network
from regional.network.quality_control import usable_lmoments
from regional.parallel import compute
from regional.progress import track
from regional.series.durations import DAY, Duration, parse_duration, sliding_factor
from regional.series.plausibility import as_log
from regional.series.time_series import Series
from regional.series.years import Rules
from regional.settings.study import Study
from regional.spatial.terrain import Surface
from regional.spatial.zones import inside, spacing_km
from regional.sphere import KM_PER_DEGREE, cartesian, nearest, unwrap


def to_days(cube: Cube, day_ends: float) -> Cube:
    """Sums up to this UTC hour, dated by the day on which they end. A day with a gap is missing."""
    if cube.step_min == DAY:
        return cube
    minute = cube.depth["time"].to_numpy().astype("M8[m]").astype(int)
    starts = np.flatnonzero((minute - day_ends * 60) % DAY == 0)
    if not len(starts) or len(minute) - starts[0] < DAY // cube.step_min:
        raise InputError(
            f"the grid has no whole day that ends at {day_ends:g} h UTC",
            "Set day_ends (--day-ends)",
        )
    days = (
        cube.depth[starts[0] :]
        .coarsen(time=DAY // cube.step_min, boundary="trim", coord_func="max")
        .reduce(np.sum)
    )
    return Cube(days.assign_coords(time=days["time"].dt.floor("D")), DAY, cube.notices)


def cell_maxima(
    cube: Cube, duration: str | Duration = "1day", rules: Rules | None = None
) -> xr.DataArray:
    """Annual maxima by year, lat and lon; NaN where too much of the year is missing."""
    wanted, rules = parse_duration(duration), rules or Rules()
    steps = wanted.minutes / cube.step_min
    if wanted.fixed != (cube.step_min == DAY) or not steps.is_integer():
        cause = f"steps of {Duration(cube.step_min, cube.step_min == DAY)} do not give {wanted}"
        raise InputError(cause, "Ask for whole steps; day_ends (--day-ends) sums them to days")
    if rules.year_start == "auto":
        raise InputError(
            "a grid needs one start of the year for all cells", "Set year_start to a month"
        )
    time, maxima = cube.depth["time"].to_index(), {}
    labels = time.year - (time.month < rules.year_start)
    for year in track(sorted(set(labels)), "Reading the grid"):
        first = pd.Timestamp(year, int(rules.year_start), 1)
        days = pd.date_range(first, first + pd.DateOffset(years=1), inclusive="left")
        depth = cube.depth[
            np.flatnonzero(labels == year)[0] : np.flatnonzero(labels == year)[-1] + 1
        ]
        if len(rules.months) < 12:
            depth = depth.where(depth["time"].dt.month.isin(rules.months))
        filled, count = depth.fillna(0).data, len(depth) - int(steps) + 1
        if count < 1:
            continue
        sums = sum(filled[lag : lag + count] for lag in range(int(steps)))
        largest, read = compute(sums.max(axis=0), depth.count("time").data)  # type: ignore[union-attr]
        missing = 1 - read * cube.step_min / DAY / days.month.isin(rules.months).sum()
        maxima[year] = np.where((missing <= rules.max_missing + 1e-9) & (read > 0), largest, np.nan)
    factor = sliding_factor(steps) if rules.correction == "weiss" and not wanted.fixed else 1
    axes = {"year": list(maxima), "lat": cube.depth["lat"], "lon": cube.depth["lon"]}
    values = np.reshape(list(maxima.values()), (-1, *cube.depth.shape[1:])) * factor
    return xr.DataArray(
        values, axes, tuple(axes), "depth", {"units": "mm", "duration": str(wanted)}
    )


def _cells(grid: xr.DataArray, stations: pd.DataFrame) -> tuple[pd.Index, Array, Array]:
    """The gauges that the grid covers, and the row and column of each."""
    lat, lon = grid["lat"].to_numpy(), grid["lon"].to_numpy()
    off_y = np.abs(stations["lat"].to_numpy()[:, None] - lat)
    off_x = np.abs(unwrap(stations["lon"], lon.mean())[:, None] - lon)
    covered = (off_y.min(axis=1) <= 0.501 * (lat[1] - lat[0])) & (
        off_x.min(axis=1) <= 0.501 * (lon[1] - lon[0])
    )
    if not covered.any():
        raise InputError(
            "the grid covers none of the gauges", "Check its extent, and their positions"
        )
    return stations.index[covered], off_y[covered].argmin(axis=1), off_x[covered].argmin(axis=1)


def series_at(cube: Cube, stations: pd.DataFrame) -> list[Series]:
    """The record of the cell that holds each gauge. Gauges off the grid have none."""
    codes, rows, columns = _cells(cube.depth, stations)
    whole = cube.depth.data.rechunk({1: -1, 2: -1})
    (values,) = compute(
        whole.map_blocks(
            lambda block: block[:, rows, columns],
            drop_axis=2,
            chunks=(whole.chunks[0], len(rows)),
            dtype=np.float32,
        )
    )
    start = (
        cube.depth["time"]
        .to_numpy()[0]
        .astype("M8[D]" if cube.step_min == DAY else "M8[m]")
        .astype("M8[m]")
    )
    status, utc = np.zeros(len(values), np.uint8), cube.step_min < DAY
    return [
        Series(code, start, cube.step_min, column.astype(float), status, utc=utc)
        for code, column in zip(codes, values.T, strict=True)
    ]


def skill(gauge: Array, grid: Array) -> dict[str, float]:
    """Nash-Sutcliffe efficiency, r, per cent bias and MAE, over the pairs that have both.

    >>> skill(np.array([1.0, 2, 3]), np.array([2.0, 3, 4]))
    {'pairs': 3, 'nse': -0.5, 'r': 1.0, 'bias_pct': 50.0, 'mae_mm': 1.0}
    """
    both = ~np.isnan(gauge + grid)
    x, y = gauge[both], grid[both]
    if len(x) < 3 or not (np.ptp(x) and np.ptp(y)):
        return {"pairs": len(x)} | dict.fromkeys(("nse", "r", "bias_pct", "mae_mm"), np.nan)
    nse, r = 1 - ((y - x) ** 2).mean() / x.var(), np.corrcoef(x, y)[0, 1]
    values = {
        "nse": nse,
        "r": r,
        "bias_pct": 100 * (y.sum() / x.sum() - 1),
        "mae_mm": np.abs(y - x).mean(),
    }
    return {"pairs": len(x)} | {name: round(float(value), 6) for name, value in values.items()}


def compare_days(cells: list[Series], records: list[Series], rules: Rules) -> pd.DataFrame:
    """Daily skill at each gauge. `lag_days` is the one shift of the grid that fits them best."""

    def dated(series: Series) -> pd.Series:
        days = series.to_daily(rules.reading_hour, rules.utc_offset)
        return pd.Series(
            days.usable(), days.time(np.arange(len(days.depth))).astype("M8[D]").astype(int)
        )

    gauges = {series.station: series for series in records}
    pairs = {
        cell.station: (dated(gauges[cell.station]), dated(cell))
        for cell in cells
        if cell.station in gauges
    }
    tables = [
        pd.DataFrame(
            [
                {"station": code, "compared": "days", "lag_days": lag}
                | skill(x.to_numpy(), y.reindex(x.index - lag).to_numpy())
                for code, (x, y) in pairs.items()
            ]
        )
        for lag in (0, 1, -1)
    ]
    return max(tables, key=lambda table: np.nan_to_num(table["r"].mean()) if len(table) else 0)


def _compare_maxima(maxima: xr.DataArray, network: Network, duration: str) -> pd.DataFrame:
    wide = network.series(duration).pivot(index="year", columns="station", values="depth_mm")
    wide, values = wide.reindex(maxima["year"].to_numpy()), maxima.to_numpy()
    return pd.DataFrame(
        [
            {"station": code, "compared": "annual maxima"}
            | skill(wide[code].to_numpy(float), values[:, row, column])
            for code, row, column in zip(*_cells(maxima, network.stations), strict=True)
            if code in wide
        ]
    )


def _extra_series(
    network: Network, maxima: xr.DataArray, mean: Surface, scores: pd.DataFrame, study: Study
) -> tuple[Network, str]:
    """Cells far from any gauge, whose nearest gauge passed, raised to the gauges' level."""
    duration, compared = (
        maxima.attrs["duration"],
        scores.dropna(subset="bias_pct") if len(scores) else scores,
    )
    if compared.empty:
        raise InputError(
            "no gauge shares years with the grid, so its bias is unknown", 'Set use = "drift"'
        )
    gauges, judges = network.gauges(duration), network.stations.loc[compared["station"]]
    xyz = cartesian(gauges["lat"], gauges["lon"])
    factor = np.exp(
        np.nanmean(
            np.log(gauges["mean"]) - mean.sample(gauges["lat"].to_numpy(), gauges["lon"].to_numpy())
        )
    )
    gap = max(float(np.median(spacing_km(xyz))), mean.dy * KM_PER_DEGREE)
    every = round(gap / (mean.dy * KM_PER_DEGREE))
    cells = maxima[:, ::every, ::every].stack(cell=("lat", "lon"))
    lat, lon = cells["lat"].to_numpy(), cells["lon"].to_numpy()
    passed = compared["passed"].to_numpy()[
        nearest(cartesian(judges["lat"], judges["lon"]), cartesian(lat, lon))[1][:, 0]
    ]
    wanted = (
        passed
        & (nearest(xyz, cartesian(lat, lon))[0][:, 0] > gap)
        & inside(network.boundary, lat, lon)
    )
    codes = pd.Index(
        [f"{CELL_PREFIX}{y:.3f},{x:.3f}" for y, x in zip(lat[wanted], lon[wanted], strict=True)],
        name="station",
    )
    wide = pd.DataFrame(
        cells.to_numpy()[:, wanted].astype(float) * factor,
        pd.Index(cells["year"], name="year"),
        codes,
    )
    added = wide.stack().dropna().rename("depth_mm").reset_index().assign(duration=duration)
    lmoments = usable_lmoments(added, network.lmoments[:0], as_log([]), study.data.long_years)[0]
    places = pd.DataFrame({"name": "", "lat": lat[wanted], "lon": lon[wanted]}, codes).loc[
        lmoments["station"]
    ]
    if len(places):
        network = replace(
            network,
            stations=pd.concat([network.stations, places.rename_axis("station")]),
            lmoments=pd.concat([network.lmoments, lmoments], ignore_index=True),
            maxima=pd.concat(
                [network.maxima, added[added["station"].isin(places.index)]], ignore_index=True
            ),
        )
    return network, notice(
        f"{len(places)} grid cells serve as extra series, multiplied by {factor:.2f} to "
        "match the gauges."
    )


def with_gridded(
    network: Network, records: list[Series], study: Study
) -> tuple[Network, pd.DataFrame, list[str]]:
    """The network with the grid put to its use, the grid's skill at each gauge, and notices."""
    chosen, rules, stations = study.gridded, study.data.rules(), network.stations
    points = shapely.multipoints(
        np.c_[unwrap(stations["lon"], network.boundary.centroid.x), stations["lat"]]
    )
    cube = open_gridded(
        map(study.path, chosen.files),
        chosen.variable,
        chosen.units,
        points.union(network.boundary.envelope).bounds,
    )
    duration = parse_duration(network.durations()[0])
    offset = (
        round(network.boundary.centroid.x / 15) if rules.utc_offset is None else rules.utc_offset
    )
    # Without a stated hour, the day ends at the step nearest the gauges' reading.
    hour = round((rules.reading_hour - offset) * 60 / cube.step_min) * cube.step_min / 60
    days = to_days(cube, hour if chosen.day_ends is None else chosen.day_ends)
    if not duration.fixed and cube.step_min == DAY:
        duration = Duration(np.ceil(duration.minutes / DAY) * DAY, True)
    maxima = cell_maxima(days if duration.fixed else cube, duration, rules)
    counts = maxima.count("year").to_numpy()
    if counts.max() < study.data.long_years:
        cause = (
            f"the grid has {counts.max()} complete years, and {study.data.long_years} are needed"
        )
        raise InputError(cause, "Give a longer record", place="gridded.files")
    logs = np.log(
        np.where(counts >= study.data.long_years, maxima.sum("year") / counts.clip(1), np.nan).clip(
            0.1
        )
    )
    dy, dx = (float(np.diff(maxima[axis]).mean()) for axis in ("lat", "lon"))
    mean = Surface(
        logs[::-1], float(maxima["lon"][0]) - dx / 2, float(maxima["lat"][-1]) + dy / 2, dx, dy
    )
    scores = compare_days(series_at(days, stations), records, rules) if records else pd.DataFrame()
    if scores.empty:
        scores = _compare_maxima(maxima, network, str(duration))
    notices = list(cube.notices)
    if len(scores):
        scores["passed"] = scores["bias_pct"].abs() <= chosen.max_bias
        notices.append(
            notice(
                f"The grid is within {chosen.max_bias:g} % of {scores['passed'].sum()} "
                f"of {len(scores)} gauges."
            )
        )
    if chosen.use != "series":
        return replace(network, drifts=[*network.drifts, mean]), scores, notices
    network, text = _extra_series(network, maxima, mean, scores, study)
    return network, scores, [*notices, text]
