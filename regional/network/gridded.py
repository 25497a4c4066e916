"""Gridded rainfall beside gauges: its maxima and its skill (Basso 2019, 4.5)."""

from __future__ import annotations

import numpy as np
import pandas as pd
import xarray as xr

from regional.arrays import Array
from regional.errors import InputError
from regional.io.gridded import Cube
from regional.messages import message
from regional.parallel import compute
from regional.progress import track
from regional.series.durations import DAY, Duration, parse_duration, sliding_factor
from regional.series.time_series import Series
from regional.series.years import Rules
from regional.sphere import unwrap

_HALF_CELL = 0.501  # a little over, so that rounding loses no gauge on the grid's edge
_ROUNDING = 1e-9
_FEWEST_PAIRS = 3  # two always correlate perfectly
_LAGS_DAYS = (0, 1, -1)  # a reading may be dated by the day on which it began or ended


def to_days(cube: Cube, day_ends: float) -> Cube:
    """Sums up to this UTC hour, dated by the day on which they end. A day with a gap is missing.

    Parameters
    ----------
    cube
        The grid, from `open_gridded`.
    day_ends
        The UTC hour at which a day ends.

    Returns
    -------
    Cube
        Daily depths in mm. A daily grid is returned as it is.
    """
    if cube.step_min == DAY:
        return cube
    minute = cube.depth["time"].to_numpy().astype("M8[m]").astype(int)
    starts = np.flatnonzero((minute - day_ends * 60) % DAY == 0)
    if not len(starts) or len(minute) - starts[0] < DAY // cube.step_min:
        raise InputError(
            message("the grid has no whole day that ends at {hour:g} h UTC", hour=day_ends),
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
    """Annual maxima by year, lat and lon; NaN where too much of the year is missing.

    Parameters
    ----------
    cube
        The grid, from `open_gridded`.
    duration
        Whole steps of the grid, as in "1day" or "3h".
    rules
        When the year starts, and how much of it may be missing.

    Returns
    -------
    DataArray
        Depths in mm.
    """
    wanted, rules = parse_duration(duration), rules or Rules()
    steps = wanted.minutes / cube.step_min
    if wanted.fixed != (cube.step_min == DAY) or not steps.is_integer():
        cause = message(
            "steps of {step} do not give {duration}",
            step=Duration(cube.step_min, cube.step_min == DAY),
            duration=wanted,
        )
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
        of_year = np.flatnonzero(labels == year)
        depth = cube.depth[of_year[0] : of_year[-1] + 1]
        if len(rules.months) < 12:
            depth = depth.where(depth["time"].dt.month.isin(rules.months))
        filled, count = depth.fillna(0).data, len(depth) - int(steps) + 1
        if count < 1:
            continue
        sums = sum(filled[lag : lag + count] for lag in range(int(steps)))
        largest, read = compute(sums.max(axis=0), depth.count("time").data)  # type: ignore[union-attr]
        missing = 1 - read * cube.step_min / DAY / days.month.isin(rules.months).sum()
        maxima[year] = np.where(
            (missing <= rules.max_missing + _ROUNDING) & (read > 0), largest, np.nan
        )
    factor = sliding_factor(steps) if rules.correction == "weiss" and not wanted.fixed else 1
    axes = {"year": list(maxima), "lat": cube.depth["lat"], "lon": cube.depth["lon"]}
    values = np.reshape(list(maxima.values()), (-1, *cube.depth.shape[1:])) * factor
    return xr.DataArray(
        values, axes, tuple(axes), "depth", {"units": "mm", "duration": str(wanted)}
    )


def cells_at(grid: xr.DataArray, stations: pd.DataFrame) -> tuple[pd.Index, Array, Array]:
    """The gauges that the grid covers, and the row and column of each."""
    lat, lon = grid["lat"].to_numpy(), grid["lon"].to_numpy()
    off_y = np.abs(stations["lat"].to_numpy()[:, None] - lat)
    off_x = np.abs(unwrap(stations["lon"], lon.mean())[:, None] - lon)
    in_rows = off_y.min(axis=1) <= _HALF_CELL * (lat[1] - lat[0])
    in_columns = off_x.min(axis=1) <= _HALF_CELL * (lon[1] - lon[0])
    covered = in_rows & in_columns
    if not covered.any():
        raise InputError(
            "the grid covers none of the gauges", "Check its extent, and their positions"
        )
    return stations.index[covered], off_y[covered].argmin(axis=1), off_x[covered].argmin(axis=1)


def series_at(cube: Cube, stations: pd.DataFrame) -> list[Series]:
    """The record of the cell that holds each gauge. Gauges off the grid have none.

    Parameters
    ----------
    cube
        The grid, from `open_gridded`.
    stations
        lat and lon in degrees, indexed by station.

    Returns
    -------
    list of Series
        Depths in mm, under the gauges' codes.
    """
    codes, rows, columns = cells_at(cube.depth, stations)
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

    Parameters
    ----------
    gauge, grid
        Depths in mm at the same times, NaN where missing.

    Returns
    -------
    dict
        pairs, nse, r, bias_pct and mae_mm.

    Examples
    --------
    >>> skill(np.array([1.0, 2, 3]), np.array([2.0, 3, 4]))
    {'pairs': 3, 'nse': -0.5, 'r': 1.0, 'bias_pct': 50.0, 'mae_mm': 1.0}
    """
    both = ~np.isnan(gauge + grid)
    x, y = gauge[both], grid[both]
    if len(x) < _FEWEST_PAIRS or not (np.ptp(x) and np.ptp(y)):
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
        for lag in _LAGS_DAYS
    ]
    return max(tables, key=lambda table: np.nan_to_num(table["r"].mean()) if len(table) else 0)
